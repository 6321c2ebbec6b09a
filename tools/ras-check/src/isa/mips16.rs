// SPDX-License-Identifier: GPL-2.0
//! MIPS16 and MIPS16e, without the 64-bit instructions.

use super::mips::RA;
use super::{Flow, Insn, Regs};

/// Where comparisons leave their result.
const T8: Regs = Regs::general(24);
const SP: Regs = Regs::general(29);

const JAL: u32 = 0x03;
const EXTEND: u32 = 0x1e;

/// Whether `halfword` is the first half of a 32-bit instruction.
pub(super) fn is_wide(halfword: u32) -> bool {
    matches!(halfword >> 11, JAL | EXTEND)
}

/// An extended instruction has its prefix in the upper half of the word.
pub(super) fn decode(i: Insn) -> Insn {
    if i.field(27, 5) == JAL {
        return i.writes(RA).delayed(Flow::Call(None));
    }
    let known = operation(i).filter(|_| !is_extended(i) || may_be_extended(i));
    known.unwrap_or(i.flow(Flow::Unknown))
}

fn is_extended(i: Insn) -> bool {
    i.size == 4
}

/// The prefix leaves some bits of the short immediate unused. MIPS16e2 makes other
/// instructions of those, `ll` and `sc` among them.
fn may_be_extended(i: Insn) -> bool {
    match (i.field(11, 5), i.field(8, 3)) {
        (0x02, _) => i.field(5, 6) == 0,
        (0x06, _) => i.field(2, 3) == 0 && i.field(16, 6) == 0,
        (0x08 | 0x10 | 0x11 | 0x13..=0x15 | 0x18 | 0x19 | 0x1b, _) | (0x0c, 4) => true,
        (0x0c, 5..) | (0x1c | 0x1d, _) => false,
        _ => i.field(5, 3) == 0,
    }
}

/// Three bits name s0, s1, or one of v0 to a3.
fn register(i: Insn, low: u32) -> Regs {
    let number = i.field(low, 3);
    Regs::general(if number < 2 { 16 + number } else { number })
}

fn extended_immediate(i: Insn) -> Option<i32> {
    let bits = (i.field(16, 5) << 11) | (i.field(21, 6) << 5) | i.field(0, 5);
    is_extended(i).then_some((bits as i16).into())
}

/// Only the short form is scaled.
fn offset(i: Insn, width: u32, scale: u32) -> i32 {
    extended_immediate(i).unwrap_or((i.field(0, width) * scale) as i32)
}

fn target(i: Insn, width: u32) -> Option<u32> {
    let halfwords = extended_immediate(i).unwrap_or(i.signed(width));
    i.relative(i.size as i32 + 2 * halfwords)
}

/// Unlike a jump, a branch has no delay slot.
fn branch(i: Insn, tested: Regs) -> Insn {
    i.reads(tested).flow(Flow::Branch(target(i, 8)))
}

fn operation(i: Insn) -> Option<Insn> {
    let [rx, ry, rz] = [8, 5, 2].map(|low| register(i, low));
    let is_load = !i.bit(14);
    Some(match i.field(11, 5) {
        0x00 => i.reads(SP).writes(rx),
        0x01 | 0x0d | 0x16 => i.writes(rx),
        0x02 => i.flow(Flow::Jump(target(i, 11))),
        0x04 | 0x05 => branch(i, rx),
        0x06 if i.field(0, 2) != 1 => i.reads(ry).writes(rx),
        0x08 if !i.bit(4) => i.reads(rx).writes(ry),
        0x09 => i.updates(rx),
        0x0a | 0x0b | 0x0e => i.reads(rx).writes(T8),
        0x0c => implied_registers(i)?,
        0x10 | 0x14 | 0x18 => i.transfers(is_load, ry, rx, offset(i, 5, 1)),
        0x11 | 0x15 | 0x19 => i.transfers(is_load, ry, rx, offset(i, 5, 2)),
        0x13 | 0x1b => i.transfers(is_load, ry, rx, offset(i, 5, 4)),
        0x12 | 0x1a => i.transfers(is_load, rx, SP, offset(i, 8, 4)),
        0x1c if i.bit(0) => i.reads(rx | ry).writes(rz),
        0x1d => two_registers(i, rx, ry)?,
        _ => return None,
    })
}

fn implied_registers(i: Insn) -> Option<Insn> {
    let any_register = |number| Regs::general(number) - Regs::general(0);
    Some(match i.field(8, 3) {
        0 | 1 => branch(i, T8),
        2 => i.stores(SP, offset(i, 8, 4)).reads(RA),
        3 => i.updates(SP),
        4 => save_or_restore(i),
        5 => match any_register((i.field(3, 2) << 3) | i.field(5, 3)) {
            Regs::NONE => i,
            to => i.copies(register(i, 0), to),
        },
        7 => i.copies(any_register(i.field(0, 5)), register(i, 5)),
        _ => return None,
    })
}

fn save_or_restore(i: Insn) -> Insn {
    let from_s2 = i.field(24, 3);
    let saved = RA.when(i.bit(6))
        | Regs::general(16).when(i.bit(5))
        | Regs::general(17).when(i.bit(4))
        | Regs::list(((1 << from_s2.min(6)) - 1) << 18)
        | Regs::general(30).when(from_s2 == 7);
    // Any of a0 to a3 stands for all four, which errs towards a finding.
    let arguments = Regs::list(0xf0).when(i.field(16, 4) != 0);
    if i.bit(7) {
        i.stores(SP, -4).reads(saved | arguments).writes(SP)
    } else {
        i.loads(SP, 0).writes(saved | SP).may_write(arguments)
    }
}

fn two_registers(i: Insn, rx: Regs, ry: Regs) -> Option<Insn> {
    Some(match (i.field(0, 5), i.field(5, 3)) {
        (0x00, _) => jump(i, rx)?,
        (0x01 | 0x05, _) => i.flow(Flow::Trap),
        (0x02 | 0x03 | 0x0a, _) => i.reads(rx | ry).writes(T8),
        (0x04 | 0x06 | 0x07, _) => i.reads(rx).updates(ry),
        (0x0b | 0x0f, _) => i.reads(ry).writes(rx),
        (0x0c..=0x0e, _) => i.reads(ry).updates(rx),
        (0x10, 0) => i.copies(Regs::HI, rx),
        (0x11, 0 | 1 | 4 | 5) => i.updates(rx),
        (0x12, 0) => i.copies(Regs::LO, rx),
        (0x18..=0x1b, _) => i.reads(rx | ry).writes(Regs::HI_LO),
        _ => return None,
    })
}

fn jump(i: Insn, rx: Regs) -> Option<Insn> {
    let (i, flow) = match i.field(5, 2) {
        0 => (i.reads(rx), Flow::Computed),
        1 if i.field(8, 3) == 0 => (i.reads(RA), Flow::Return),
        2 => (i.reads(rx).writes(RA), Flow::Call(None)),
        _ => return None,
    };
    let has_slot = !i.bit(7);
    Some(if has_slot {
        i.delayed(flow)
    } else {
        i.flow(flow)
    })
}
