// SPDX-License-Identifier: GPL-2.0
//! The 16-bit Thumb instructions, except `it`, whose state a restart cannot put back.

use super::arm::{LR, PC, SP, account_for_pc};
use super::{Condition, Flow, Insn, Regs};

/// Whether `halfword` is the first half of a 32-bit instruction.
pub(super) fn is_wide(halfword: u32) -> bool {
    halfword >= 0xe800
}

pub(super) fn decode(i: Insn) -> Insn {
    account_for_pc(operation(i))
}

fn operation(i: Insn) -> Insn {
    let [d, n, m, upper] = [0, 3, 6, 8].map(|low| Regs::general(i.field(low, 3)));
    let is_load = i.bit(11);
    let scaled = |scale: u32| (i.field(6, 5) * scale) as i32;
    match i.field(11, 5) {
        0x00 if i.field(6, 5) == 0 => i.copies(n, d).reads(n).writes(Regs::NZ),
        0x00..=0x02 => i.reads(n).writes(d | Regs::NZ | Regs::C),
        0x03 => i.reads(n | m.when(!i.bit(10))).writes(d | Regs::NZCV),
        0x04 => i.writes(upper | Regs::NZ),
        0x05 => i.reads(upper).writes(Regs::NZCV),
        0x06 | 0x07 => i.updates(upper).writes(Regs::NZCV),
        0x08 if i.bit(10) => high_registers(i),
        0x08 => arithmetic(i.reads(n), d),
        0x09 | 0x14 => i.writes(upper),
        0x0a | 0x0b => i.transfers(i.field(9, 3) > 2, d, n | m, 0),
        0x0c | 0x0d => i.transfers(is_load, d, n, scaled(4)),
        0x0e | 0x0f => i.transfers(is_load, d, n, scaled(1)),
        0x10 | 0x11 => i.transfers(is_load, d, n, scaled(2)),
        0x12 | 0x13 => i.transfers(is_load, upper, SP, 4 * i.field(0, 8) as i32),
        0x15 => i.reads(SP).writes(upper),
        0x16 | 0x17 => miscellaneous(i),
        0x18 | 0x19 if i.field(0, 8) == 0 => i.flow(Flow::Unknown),
        0x18 | 0x19 => {
            let list = Regs::list(i.field(0, 8));
            i.transfers(is_load, list, upper, 0).writes(upper)
        }
        0x1a | 0x1b => match i.field(8, 4) {
            0xe => i.flow(Flow::Unknown),
            0xf => i.flow(Flow::Trap),
            field => i
                .only_if(Condition::arm(field))
                .flow(Flow::Jump(i.relative(4 + 2 * i.signed(8)))),
        },
        _ => i.flow(Flow::Jump(i.relative(4 + 2 * i.signed(11)))),
    }
}

fn arithmetic(i: Insn, d: Regs) -> Insn {
    match i.field(6, 4) {
        0x0 | 0x1 | 0xc | 0xe => i.updates(d).writes(Regs::NZ),
        0x2..=0x4 | 0x7 | 0xd => i.updates(d).writes(Regs::NZ).may_write(Regs::C),
        0x5 | 0x6 => i.updates(d | Regs::C).writes(Regs::NZCV),
        0x8 => i.reads(d).writes(Regs::NZ),
        0x9 => i.writes(d | Regs::NZCV),
        0xa | 0xb => i.reads(d).writes(Regs::NZCV),
        _ => i.writes(d | Regs::NZ),
    }
}

fn high_registers(i: Insn) -> Insn {
    let d = Regs::general((i.field(7, 1) << 3) | i.field(0, 3));
    let m = Regs::general(i.field(3, 4));
    match i.field(8, 2) {
        0 => i.reads(m).updates(d),
        1 => i.reads(d | m).writes(Regs::NZCV),
        2 => i.copies(m, d).writes(d & PC),
        _ if i.field(0, 3) != 0 => i.flow(Flow::Unknown),
        _ if i.bit(7) => i.reads(m).flow(Flow::Call(None)),
        _ => i.reads(m).writes(PC),
    }
}

fn miscellaneous(i: Insn) -> Insn {
    let list = Regs::list(i.field(0, 8));
    let [d, m] = [0, 3].map(|low| Regs::general(i.field(low, 3)));
    match i.field(8, 4) {
        0x0 => i.updates(SP),
        0x1 | 0x3 | 0x9 | 0xb => {
            let halfwords = (i.field(9, 1) << 5) | i.field(3, 5);
            i.reads(d)
                .flow(Flow::Branch(i.relative(4 + 2 * halfwords as i32)))
        }
        0x2 => i.reads(m).writes(d),
        0xa if i.field(6, 2) != 2 => i.reads(m).writes(d),
        0x4 | 0xc if list.is_empty() => i.flow(Flow::Unknown),
        0x4 | 0x5 => {
            let bytes = 4 * i.field(0, 9).count_ones() as i32;
            let pushed = list | LR.when(i.bit(8));
            i.stores(SP, -bytes).reads(pushed).writes(SP)
        }
        0xc | 0xd => i.loads(SP, 0).writes(SP | list | PC.when(i.bit(8))),
        0xe => i.flow(Flow::Trap),
        0xf if list.is_empty() => i,
        _ => i.flow(Flow::Unknown),
    }
}
