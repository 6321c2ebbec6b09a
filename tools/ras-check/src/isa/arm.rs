// SPDX-License-Identifier: GPL-2.0
//! ARM: the unprivileged integer instructions of ARMv5TE except the DSP ones,
//! and `nop`, `movw` and `movt`.

use super::{Condition, Flow, Insn, Regs};

pub(super) const SP: Regs = Regs::general(13);
pub(super) const LR: Regs = Regs::general(14);
pub(super) const PC: Regs = Regs::general(15);

pub(super) fn decode(i: Insn) -> Insn {
    match i.field(28, 4) {
        // andeq r0,r0,r0: what a linker fills gaps with.
        _ if i.word == 0 => i,
        0xf if i.field(25, 3) == 5 => i.flow(Flow::Call(None)),
        0xf => i.flow(Flow::Unknown),
        field => account_for_pc(operation(i)).only_if(Condition::arm(field)),
    }
}

/// Reading pc gives a constant, and writing it is a jump.
pub(super) fn account_for_pc(mut i: Insn) -> Insn {
    if i.writes.overlaps(PC) && i.flow == Flow::Next {
        let pops = i.load.is_some_and(|operand| operand.regs == SP);
        let copies_lr = i.load.is_none() && i.reads == LR;
        i.flow = if pops || copies_lr {
            Flow::Return
        } else {
            Flow::Computed
        };
    }
    i.load = i.load.filter(|operand| operand.regs != PC);
    i.reads = i.reads - PC;
    i.writes = i.writes - PC;
    i
}

fn register(i: Insn, low: u32) -> Regs {
    Regs::general(i.field(low, 4))
}

fn operation(i: Insn) -> Insn {
    // The encodings of comparisons that set no flags are used for other things.
    let is_miscellaneous = i.word & 0x0190_0000 == 0x0100_0000;
    match i.field(25, 3) {
        0 if i.field(4, 4) == 9 => multiply_or_swap(i),
        0 if i.bit(7) && i.bit(4) => halfword_or_doubleword(i),
        0 | 1 if is_miscellaneous => miscellaneous(i),
        0 | 1 => data_processing(i),
        2 => indexed(i, i.bit(20), register(i, 12), Regs::NONE, i.field(0, 12)),
        3 if !i.bit(4) => {
            let i = i.reads(Regs::C.when(rotates_through_carry(i)));
            indexed(i, i.bit(20), register(i, 12), register(i, 0), 0)
        }
        4 if !i.bit(22) && i.field(0, 16) != 0 => multiple(i),
        5 if i.bit(24) => i.flow(Flow::Call(None)),
        5 => i.flow(Flow::Jump(i.relative(8 + 4 * i.signed(24)))),
        7 if i.bit(24) => i.flow(Flow::Trap),
        _ => i.flow(Flow::Unknown),
    }
}

fn rotates_through_carry(i: Insn) -> bool {
    i.field(4, 8) == 0x06
}

fn data_processing(i: Insn) -> Insn {
    const MOV: u32 = 0xd;
    const MVN: u32 = 0xf;
    let opcode = i.field(21, 4);
    let (sets_flags, immediate) = (i.bit(20), i.bit(25));
    let (destination, last) = (register(i, 12), register(i, 0));
    let shifted = i.field(4, 8) != 0;
    if opcode == MOV && !sets_flags && !immediate && !shifted {
        return i.copies(last, destination).writes(destination & PC);
    }
    if destination == PC && (sets_flags || !matches!(opcode, 0x2 | 0x4)) {
        return i.flow(Flow::Unknown);
    }

    let shifts_by_register = !immediate && i.bit(4);
    let adds_carry = matches!(opcode, 0x5..=0x7);
    let i = i
        .reads(register(i, 16).when(!matches!(opcode, MOV | MVN)))
        .reads(last.when(!immediate) | register(i, 8).when(shifts_by_register))
        .reads(Regs::C.when(adds_carry || !immediate && rotates_through_carry(i)))
        .writes(destination.when(!matches!(opcode, 0x8..=0xb)));
    match opcode {
        _ if destination == PC => i.flow(Flow::Computed),
        _ if !sets_flags => i,
        0x2..=0x7 | 0xa | 0xb => i.writes(Regs::NZCV),
        // Logical operations take C from the shifter, if it shifts at all.
        _ if shifts_by_register => i.writes(Regs::NZ).may_write(Regs::C),
        _ if immediate => i.writes(Regs::NZ | Regs::C.when(i.field(8, 4) != 0)),
        _ => i.writes(Regs::NZ | Regs::C.when(shifted)),
    }
}

fn miscellaneous(i: Insn) -> Insn {
    let (destination, source) = (register(i, 12), register(i, 0));
    let is = |mask, value| i.word & mask == value;
    match i.word & 0x0fff_fff0 {
        0x012f_ff10 => i.reads(source).writes(PC),
        0x012f_ff30 => i.reads(source).flow(Flow::Call(None)),
        _ if is(0x0fff_ffff, 0x0320_f000) => i,
        _ if is(0x0ff0_00f0, 0x0120_0070) => i.flow(Flow::Trap),
        _ if destination == PC => i.flow(Flow::Unknown),
        _ if is(0x0fff_0ff0, 0x016f_0f10) => i.reads(source).writes(destination),
        _ if is(0x0fff_0fff, 0x010f_0000) => i.reads(Regs::NZCV).writes(destination),
        _ if is(0x0ff0_0000, 0x0300_0000) => i.writes(destination),
        _ if is(0x0ff0_0000, 0x0340_0000) => i.updates(destination),
        _ => i.flow(Flow::Unknown),
    }
}

fn multiply_or_swap(i: Insn) -> Insn {
    let (high, low) = (register(i, 16), register(i, 12));
    let accumulates = i.bit(21);
    // ARMv4 leaves C undefined after a multiplication that sets flags.
    let product = i
        .reads(register(i, 0) | register(i, 8))
        .writes(high | Regs::NZ.when(i.bit(20)))
        .may_write(Regs::C.when(i.bit(20)));
    match i.field(20, 5) {
        0x00..=0x03 => product.reads(low.when(accumulates)),
        0x08..=0x0f => product.reads((high | low).when(accumulates)).writes(low),
        0x10 | 0x14 => {
            let swap = i.loads(high, 0).stores(high, 0);
            swap.reads(register(i, 0)).writes(low)
        }
        _ => i.flow(Flow::Unknown),
    }
}

fn halfword_or_doubleword(i: Insn) -> Insn {
    let (index, distance) = if i.bit(22) {
        (Regs::NONE, (i.field(8, 4) << 4) | i.field(0, 4))
    } else {
        (register(i, 0), 0)
    };
    let first = i.field(12, 4);
    if i.bit(20) || !i.bit(6) {
        indexed(i, i.bit(20), Regs::general(first), index, distance)
    } else if first % 2 == 0 && first < 14 {
        indexed(i, !i.bit(5), Regs::list(3 << first), index, distance)
    } else {
        i.flow(Flow::Unknown)
    }
}

/// The addressing modes that all single loads and stores share.
fn indexed(i: Insn, is_load: bool, data: Regs, index: Regs, distance: u32) -> Insn {
    let base = register(i, 16);
    if !i.bit(24) {
        return i
            .transfers(is_load, data, base, 0)
            .reads(index)
            .writes(base);
    }
    let offset = distance as i32 * if i.bit(23) { 1 } else { -1 };
    i.transfers(is_load, data, base | index, offset)
        .writes(base.when(i.bit(21)))
}

fn multiple(i: Insn) -> Insn {
    let (base, list) = (register(i, 16), i.field(0, 16));
    let bytes = 4 * list.count_ones() as i32;
    let lowest = match (i.bit(23), i.bit(24)) {
        (true, false) => 0,
        (true, true) => 4,
        (false, false) => 4 - bytes,
        (false, true) => -bytes,
    };
    i.transfers(i.bit(20), Regs::list(list), base, lowest)
        .writes(base.when(i.bit(21)))
}
