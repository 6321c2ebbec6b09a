// SPDX-License-Identifier: GPL-2.0
//! MIPS: all of MIPS I, and the integer instructions that MIPS32 release 2 adds.

use super::{Flow, Insn, Regs, Slot};

pub const K0: Regs = Regs::general(26);
pub const K1: Regs = Regs::general(27);
pub const RA: Regs = Regs::general(31);

pub(super) fn decode(i: Insn) -> Insn {
    let known = mips1(i).or_else(|| later(i));
    known.unwrap_or(i.flow(Flow::Unknown))
}

pub fn is_mips1(insn: &Insn) -> bool {
    mips1(*insn).is_some()
}

/// Where `insn` goes, if it is a `bal`.
pub fn bal_target(insn: &Insn) -> Option<u32> {
    relative_target(insn).filter(|_| insn.field(16, 16) == 0x0411)
}

fn relative_target(insn: &Insn) -> Option<u32> {
    insn.relative(4 + 4 * insn.signed(16))
}

/// The mnemonic of an instruction that Linux emulates where the CPU lacks it.
pub fn emulated(word: u32) -> Option<&'static str> {
    match word >> 26 {
        0x30 => Some("ll"),
        0x38 => Some("sc"),
        _ if word & 0xffff_f83f == 0x0000_000f => Some("sync"),
        _ if word & 0xffe0_07ff == 0x7c00_003b => Some("rdhwr"),
        _ => None,
    }
}

/// The rs, rt and rd fields. Register 0 is a constant, so it is no register.
fn operands(i: Insn) -> [Regs; 3] {
    [21, 16, 11].map(|low| Regs::general(i.field(low, 5)) - Regs::general(0))
}

fn late(i: Insn) -> Insn {
    let late = i.changes();
    Insn { late, ..i }
}

fn branch(i: Insn, always: bool) -> Insn {
    let target = relative_target(&i);
    i.delayed(if always {
        Flow::Jump(target)
    } else {
        Flow::Branch(target)
    })
}

fn mips1(i: Insn) -> Option<Insn> {
    let [rs, rt, _] = operands(i);
    let ft = Regs::float(i.field(16, 5));
    let offset = i.signed(16);
    let absolute = Some((i.end() & 0xf000_0000) | (i.field(0, 26) << 2));
    Some(match i.field(26, 6) {
        0x00 => special(i)?,
        0x01 => match i.field(16, 5) {
            0x00 | 0x01 => branch(i.reads(rs), i.bit(16) && rs.is_empty()),
            0x10 | 0x11 => i.reads(rs).writes(RA).delayed(Flow::Call(None)),
            _ => return None,
        },
        0x02 => i.delayed(Flow::Jump(absolute)),
        0x03 => i.writes(RA).delayed(Flow::Call(absolute)),
        0x04 => branch(i.reads(rs | rt), rs == rt),
        0x05..=0x07 => branch(i.reads(rs | rt), false),
        0x08 | 0x09 | 0x0d if offset == 0 => i.copies(rs, rt),
        0x08..=0x0e => i.reads(rs).writes(rt),
        0x0f if rs.is_empty() => i.writes(rt),
        0x10 => system_coprocessor(i, rt)?.flow(Flow::Unknown),
        0x11 => floating_point(i, rt)?,
        0x20 | 0x21 | 0x23..=0x25 => late(i.loads(rs, offset).writes(rt)),
        // lwl and lwr merge into rt, and may do so straight after a load of it.
        0x22 | 0x26 => late(i.loads(rs, offset).may_write(rt)),
        0x28..=0x2b | 0x2e => i.stores(rs, offset).reads(rt),
        0x31 => late(i.loads(rs, offset).writes(ft)),
        0x39 => i.stores(rs, offset).reads(ft),
        _ => return None,
    })
}

fn special(i: Insn) -> Option<Insn> {
    let [rs, rt, rd] = operands(i);
    Some(match i.field(0, 6) {
        0x00 | 0x02 | 0x03 if rs.is_empty() => i.reads(rt).writes(rd),
        0x0c | 0x0d => i.flow(Flow::Trap),
        // Later revisions tell their rotations and barriers by this field.
        _ if i.field(6, 5) != 0 => return None,
        0x08 if rs == RA => i.reads(rs).delayed(Flow::Return),
        0x08 => i.reads(rs).delayed(Flow::Computed),
        0x09 => i.reads(rs).writes(rd).delayed(Flow::Call(None)),
        0x10 => i.copies(Regs::HI, rd),
        0x11 => i.copies(rs, Regs::HI),
        0x12 => i.copies(Regs::LO, rd),
        0x13 => i.copies(rs, Regs::LO),
        0x18..=0x1b => i.reads(rs | rt).writes(Regs::HI_LO),
        0x21 | 0x25 if rt.is_empty() => i.copies(rs, rd),
        0x04 | 0x06 | 0x07 | 0x20..=0x27 | 0x2a | 0x2b => i.reads(rs | rt).writes(rd),
        _ => return None,
    })
}

fn system_coprocessor(i: Insn, rt: Regs) -> Option<Insn> {
    match (i.field(21, 5), i.field(0, 11)) {
        (0x00, 0) => Some(late(i.writes(rt))),
        (0x04, 0) => Some(i.reads(rt)),
        (0x10, 0x01 | 0x02 | 0x06 | 0x08 | 0x10) => Some(i),
        _ => None,
    }
}

fn floating_point(i: Insn, rt: Regs) -> Option<Insn> {
    const SINGLE: u32 = 0x10;
    const DOUBLE: u32 = 0x11;
    const WORD: u32 = 0x14;
    let format = i.field(21, 5);
    let register = |low, double| {
        let number = i.field(low, 5);
        Regs::float(number) | Regs::float(number + 1).when(double)
    };
    let [ft, fs, fd] = [16, 11, 6].map(|low| register(low, format == DOUBLE));
    Some(match (format, i.field(0, 6)) {
        (0x00, 0) => late(i.copies(fs, rt)),
        (0x02, 0) => late(i.copies(Regs::FCC, rt)),
        (0x04, 0) => late(i.copies(rt, fs)),
        // ctc1 also sets the rounding mode, which nothing here follows.
        (0x06, 0) => late(i.copies(rt, Regs::FCC)).flow(Flow::Unknown),
        (0x08, _) if i.field(17, 4) == 0 => branch(i.reads(Regs::FCC), false),
        (SINGLE | DOUBLE, 0x00..=0x03) => i.reads(fs | ft).writes(fd),
        (SINGLE | DOUBLE, 0x05..=0x07) => i.reads(fs).writes(fd),
        (DOUBLE | WORD, 0x20) | (SINGLE | DOUBLE, 0x24) => i.reads(fs).writes(register(6, false)),
        (SINGLE | WORD, 0x21) => i.reads(fs).writes(register(6, true)),
        (SINGLE | DOUBLE, 0x30..) if i.field(6, 5) == 0 => late(i.reads(fs | ft).writes(Regs::FCC)),
        _ => return None,
    })
}

fn later(i: Insn) -> Option<Insn> {
    let [rs, rt, rd] = operands(i);
    let likely = |i| Insn {
        slot: Slot::IfTaken,
        ..branch(i, false)
    };
    Some(match (i.field(26, 6), i.field(0, 6)) {
        (0x00, 0x02) if i.field(21, 5) == 1 => i.reads(rt).writes(rd),
        (0x00, 0x06) if i.field(6, 5) == 1 => i.reads(rs | rt).writes(rd),
        (0x00, 0x0a | 0x0b) => i.reads(rs | rt).may_write(rd),
        (0x00, 0x0f) => i,
        (0x00, 0x30..=0x34 | 0x36) => i.reads(rs | rt).flow(Flow::Trap),
        (0x01, _) if matches!(i.field(16, 5), 0x02 | 0x03) => likely(i.reads(rs)),
        (0x14..=0x17, _) => likely(i.reads(rs | rt)),
        (0x1c, 0x00 | 0x01 | 0x04 | 0x05) => i.reads(rs | rt).updates(Regs::HI_LO),
        (0x1c, 0x02) => i.reads(rs | rt).writes(rd).may_write(Regs::HI_LO),
        (0x1c, 0x20 | 0x21) => i.reads(rs).writes(rd),
        (0x1f, 0x00) => i.reads(rs).writes(rt),
        (0x1f, 0x04) => i.reads(rs).updates(rt),
        (0x1f, 0x20) if matches!(i.field(6, 5), 0x02 | 0x10 | 0x18) => i.reads(rt).writes(rd),
        (0x30, _) => i.loads(rs, i.signed(16)).writes(rt),
        (0x38, _) => i.stores(rs, i.signed(16)).updates(rt),
        _ => return None,
    })
}
