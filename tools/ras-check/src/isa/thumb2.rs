// SPDX-License-Identifier: GPL-2.0
//! The 32-bit Thumb instructions: branches, loads, stores and plain arithmetic.

use super::arm::{PC, account_for_pc};
use super::{Condition, Flow, Insn, Regs};

/// The first halfword is the upper half of the word.
pub(super) fn decode(i: Insn) -> Insn {
    operation(i).map_or(i.flow(Flow::Unknown), account_for_pc)
}

fn register(i: Insn, low: u32) -> Regs {
    Regs::general(i.field(low, 4))
}

fn operation(i: Insn) -> Option<Insn> {
    match i.field(25, 4) {
        0x4 if i.bit(22) => doubleword(i),
        0x4 => multiple(i),
        0x5 if !i.bit(15) => shifted_register(i),
        0x8..=0xb if i.bit(15) => control(i),
        // Only a constant that is rotated gives the shifter a carry.
        0x8 | 0xa => data_processing(i, i.bit(26) || i.bit(14)),
        0x9 | 0xb => plain_immediate(i),
        0xc => single(i),
        0xd => registers_only(i),
        _ => None,
    }
}

fn shifted_register(i: Insn) -> Option<Insn> {
    let shift = (i.field(12, 3) << 4) | i.field(4, 4);
    let rotates_through_carry = shift == 3;
    let i = i.reads(register(i, 0) | Regs::C.when(rotates_through_carry));
    data_processing(i, shift != 0)
}

/// With pc for the first operand these are moves, and for the result comparisons.
fn data_processing(i: Insn, shifter_carries: bool) -> Option<Insn> {
    let (opcode, sets_flags) = (i.field(21, 4), i.bit(20));
    let (first, result) = (register(i, 16), register(i, 8));
    let flags = match opcode {
        0x0..=0x4 => Regs::NZ | Regs::C.when(shifter_carries),
        0x8 | 0xa | 0xb | 0xd | 0xe => Regs::NZCV,
        _ => return None,
    };
    let compares = sets_flags && matches!(opcode, 0x0 | 0x4 | 0x8 | 0xd);
    let i = i.reads(first | Regs::C.when(matches!(opcode, 0xa | 0xb)));
    (result != PC || compares).then(|| i.writes((result - PC) | flags.when(sets_flags)))
}

fn plain_immediate(i: Insn) -> Option<Insn> {
    let (source, result) = (register(i, 16), register(i, 8));
    match i.field(20, 5) {
        _ if result == PC => None,
        0x00 | 0x0a => Some(i.reads(source).writes(result)),
        0x04 => Some(i.writes(result)),
        0x0c => Some(i.updates(result)),
        _ if i.bit(26) || i.bit(5) => None,
        0x14 | 0x1c => Some(i.reads(source).writes(result)),
        0x16 => Some(i.reads(source).updates(result)),
        _ => None,
    }
}

fn registers_only(i: Insn) -> Option<Insn> {
    let [n, addend, result, m] = [16, 12, 8, 0].map(|low| register(i, low));
    let i = i.reads(n | m).writes(result);
    match (i.field(20, 5), i.field(4, 4)) {
        _ if result == PC => None,
        (0x10, 0 | 1) => Some(i.reads(addend)),
        _ if addend != PC => None,
        (0x00..=0x07, 0) if i.bit(20) => Some(i.writes(Regs::NZ).may_write(Regs::C)),
        (0x00..=0x07, 0) | (0x00 | 0x01 | 0x04 | 0x05, 8..=0xb) => Some(i),
        // Reversals and clz name their operand twice.
        (0x09, 8..=0xb) | (0x0b, 8) if n == m => Some(i),
        _ => None,
    }
}

fn control(i: Insn) -> Option<Insn> {
    const NOP: u32 = 0xf3af_8000;
    let [sign, j1, j2] = [26, 13, 11].map(|number| i.field(number, 1));
    let jump = |upper: u32, width: u32| {
        let halfwords = ((upper << 11) | i.field(0, 11)) as i32 - ((sign as i32) << width);
        i.flow(Flow::Jump(i.relative(4 + 2 * halfwords)))
    };
    let condition = i.field(22, 4);
    if i.bit(14) {
        Some(i.flow(Flow::Call(None)))
    } else if i.bit(12) {
        let [i1, i2] = [j1, j2].map(|j| j ^ sign ^ 1);
        Some(jump((i1 << 11) | (i2 << 10) | i.field(16, 10), 23))
    } else if condition < 0xe {
        Some(jump((j2 << 7) | (j1 << 6) | i.field(16, 6), 19).only_if(Condition::arm(condition)))
    } else {
        (i.word == NOP).then_some(i)
    }
}

fn single(i: Insn) -> Option<Insn> {
    let (is_load, extends_sign, size) = (i.bit(20), i.bit(24), 1 << i.field(21, 2));
    let (base, data) = (register(i, 16), register(i, 12));
    // A narrow load into pc is a hint.
    if size == 8
        || extends_sign && (size == 4 || !is_load)
        || data == PC && (size != 4 || !is_load)
        || base == PC && !is_load
    {
        return None;
    }
    if i.bit(23) || base == PC {
        Some(i.transfers(is_load, data, base, i.field(0, 12) as i32))
    } else if i.field(6, 6) == 0 {
        Some(i.transfers(is_load, data, base | register(i, 0), 0))
    } else {
        indexed(i, data, i.field(0, 8), [10, 9, 8]).filter(|_| i.bit(11))
    }
}

/// Exclusive accesses and table branches have the addressing mode that `indexed` refuses.
fn doubleword(i: Insn) -> Option<Insn> {
    let data = register(i, 12) | register(i, 8);
    indexed(i, data, 4 * i.field(0, 8), [24, 23, 21]).filter(|_| !data.overlaps(PC))
}

fn indexed(i: Insn, data: Regs, distance: u32, mode_bits: [u32; 3]) -> Option<Insn> {
    let [before, upwards, writes_back] = mode_bits.map(|number| i.bit(number));
    let base = register(i, 16);
    let offset = match (before, upwards) {
        (false, _) => 0,
        (true, true) => distance as i32,
        (true, false) => -(distance as i32),
    };
    let i = i.transfers(i.bit(20), data, base, offset);
    (before || writes_back).then(|| i.writes(base.when(writes_back)))
}

fn multiple(i: Insn) -> Option<Insn> {
    let (base, list) = (register(i, 16), i.field(0, 16));
    let lowest = match i.field(23, 2) {
        1 => 0,
        2 => -4 * list.count_ones() as i32,
        _ => return None,
    };
    let i = i.transfers(i.bit(20), Regs::list(list), base, lowest);
    (list != 0).then(|| i.writes(base.when(i.bit(21))))
}
