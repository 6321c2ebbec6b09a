// SPDX-License-Identifier: GPL-2.0
//! SuperH: the unprivileged integer instructions of SH-1 to SH-4, except `mac`.

use super::{Condition, Flow, Insn, Regs};

pub const R0: Regs = Regs::general(0);
pub const R1: Regs = Regs::general(1);
pub const R15: Regs = Regs::general(15);
const T: Regs = Regs::T;

/// `mov r15,r1`
pub const SAVE_STACK: u32 = 0x61f3;
/// `mov r1,r15`
pub const RESTORE_STACK: u32 = 0x6f13;

/// The `n` of `mov #-n,r15`.
pub fn gusa_length(word: u32) -> Option<u32> {
    (word & 0xff80 == 0xef80).then(|| 0x100 - (word & 0xff))
}

/// The address that `insn` puts in r0, if it is a `mova`.
pub fn mova_target(insn: &Insn) -> Option<u32> {
    let distance = 4 + 4 * insn.field(0, 8);
    (insn.field(8, 8) == 0xc7).then(|| (insn.address & !3).wrapping_add(distance))
}

pub(super) fn decode(i: Insn) -> Insn {
    let n = Regs::general(i.field(8, 4));
    let m = Regs::general(i.field(4, 4));
    let low = i.field(0, 4);
    match (i.field(12, 4), low) {
        (0x0, 0x4..=0x6) => i.stores(R0 | n, 0).reads(m),
        (0x0, 0x7) | (0x2, 0xe | 0xf) => i.reads(n | m).writes(Regs::LO),
        (0x0, 0xc..=0xe) => i.loads(R0 | m, 0).writes(n),
        (0x0, _) => control(i, n),
        (0x1, _) => i.stores(n, 4 * low as i32).reads(m),
        (0x2, 0x0..=0x2) => i.stores(n, 0).reads(m),
        (0x2, 0x4..=0x6) => i.stores(n, -(1 << (low - 4))).reads(m).writes(n),
        (0x2, 0x7) => i.reads(n | m).writes(T | Regs::MQ),
        (0x2, 0x8 | 0xc) | (0x3, 0x0 | 0x2 | 0x3 | 0x6 | 0x7) => i.reads(n | m).writes(T),
        // xor and sub of a register with itself do not depend on its value.
        (0x2, 0xa) | (0x3, 0x8) if n == m => i.writes(n),
        (0x2, 0x9..=0xb | 0xd) | (0x3, 0x8 | 0xc) | (0x4, 0xc | 0xd) => i.reads(m).updates(n),
        (0x3, 0x4) => i.reads(m).updates(n | T | Regs::MQ),
        (0x3, 0x5 | 0xd) => i.reads(n | m).writes(Regs::HI_LO),
        (0x3, 0xa | 0xe) => i.reads(m).updates(n | T),
        (0x3, 0xb | 0xf) => i.reads(m).updates(n).writes(T),
        (0x4, _) => one_register(i, n),
        (0x5, _) => i.loads(m, 4 * low as i32).writes(n),
        (0x6, 0x0..=0x2) => i.loads(m, 0).writes(n),
        (0x6, 0x3) => i.copies(m, n),
        (0x6, 0x4..=0x6) => i.loads(m, 0).writes(n | m),
        (0x6, 0xa) => i.reads(m).updates(T).writes(n),
        (0x6, _) => i.reads(m).writes(n),
        (0x7, _) => i.updates(n),
        (0x8, _) => short_displacement(i, m),
        (0x9 | 0xd | 0xe, _) => i.writes(n),
        (0xa, _) => i.delayed(Flow::Jump(i.relative(4 + 2 * i.signed(12)))),
        (0xb, _) => i.delayed(Flow::Call(None)),
        (0xc, _) => implied_r0(i),
        _ => i.flow(Flow::Unknown),
    }
}

/// mach, macl or pr, as `lds` and `sts` number them.
fn system_register(i: Insn) -> Regs {
    match i.field(4, 4) {
        0 => Regs::HI,
        1 => Regs::LO,
        _ => Regs::PR,
    }
}

fn control(i: Insn, n: Regs) -> Insn {
    match (i.field(8, 4), i.field(0, 8)) {
        (0, 0x08 | 0x18) => i.writes(T),
        (0, 0x09) => i,
        (0, 0x0b) => i.reads(Regs::PR).delayed(Flow::Return),
        (0, 0x19) => i.writes(T | Regs::MQ),
        (0, 0x28) => i.writes(Regs::HI_LO),
        (_, 0x03) => i.reads(n).delayed(Flow::Call(None)),
        (_, 0x0a | 0x1a | 0x2a) => i.copies(system_register(i), n),
        (_, 0x12) => i.copies(Regs::GBR, n),
        (_, 0x23) => i.reads(n).delayed(Flow::Computed),
        (_, 0x29) => i.copies(T, n),
        (_, 0xc3) => i.stores(n, 0).reads(R0),
        _ => i.flow(Flow::Unknown),
    }
}

fn one_register(i: Insn, n: Regs) -> Insn {
    match i.field(0, 8) {
        0x00 | 0x01 | 0x04 | 0x05 | 0x10 | 0x20 | 0x21 => i.updates(n).writes(T),
        0x02 | 0x12 | 0x22 => i.stores(n, -4).reads(system_register(i)).writes(n),
        0x06 | 0x16 | 0x26 => i.loads(n, 0).writes(n | system_register(i)),
        0x08 | 0x09 | 0x18 | 0x19 | 0x28 | 0x29 => i.updates(n),
        0x0a | 0x1a | 0x2a => i.copies(n, system_register(i)),
        0x0b => i.reads(n).delayed(Flow::Call(None)),
        0x11 | 0x15 => i.reads(n).writes(T),
        0x13 => i.stores(n, -4).reads(Regs::GBR).writes(n),
        0x17 => i.loads(n, 0).writes(n | Regs::GBR),
        0x1b => i.loads(n, 0).stores(n, 0).writes(T),
        0x1e => i.copies(n, Regs::GBR),
        0x24 | 0x25 => i.updates(n | T),
        0x2b => i.reads(n).delayed(Flow::Computed),
        _ => i.flow(Flow::Unknown),
    }
}

fn short_displacement(i: Insn, base: Regs) -> Insn {
    let offset = (i.field(0, 4) << i.field(8, 1)) as i32;
    let jump = Flow::Jump(i.relative(4 + 2 * i.signed(8)));
    let condition = Condition::T_SET.or_opposite(i.bit(9));
    match i.field(8, 4) {
        0x0 | 0x1 | 0x4 | 0x5 => i.transfers(i.bit(10), R0, base, offset),
        0x8 => i.reads(R0).writes(T),
        0x9 | 0xb => i.only_if(condition).flow(jump),
        0xd | 0xf => i.only_if(condition).delayed(jump),
        _ => i.flow(Flow::Unknown),
    }
}

fn implied_r0(i: Insn) -> Insn {
    let offset = (i.field(0, 8) << i.field(8, 2)) as i32;
    let indexed = R0 | Regs::GBR;
    match i.field(8, 4) {
        0x0..=0x2 | 0x4..=0x6 => i.transfers(i.bit(10), R0, Regs::GBR, offset),
        0x3 => i.flow(Flow::Trap),
        0x7 => i.writes(R0),
        0x8 => i.reads(R0).writes(T),
        0x9..=0xb => i.updates(R0),
        0xc => i.loads(indexed, 0).writes(T),
        _ => i.loads(indexed, 0).stores(indexed, 0),
    }
}
