// SPDX-License-Identifier: GPL-2.0

//! `struct ras_thread`, which carries a question to the core and its answer back.

#![cfg(CONFIG_RAS_FIXUP_SEQUENCES)]

use crate::bindings;
use crate::decisions::{
    fixup::{Action, Thread},
    position::Registers,
    types::Address,
};

pub(super) fn read(thread: &bindings::ras_thread) -> Thread {
    Thread {
        regs: Registers {
            pc: Address(thread.pc),
            sp: Address(thread.sp),
            r0: Address(thread.r0),
            r1: Address(thread.r1),
        },
        next_pc: Address(thread.next_pc),
        undone: thread.undone != 0,
        at_breakpoint: thread.at_breakpoint != 0,
        rewinds: thread.rewinds != 0,
    }
}

pub(super) fn answer(thread: &mut bindings::ras_thread, action: Action) -> bindings::ras_action {
    match action {
        Action::None => bindings::ras_action_RAS_ACTION_NONE,
        Action::Defer => bindings::ras_action_RAS_ACTION_DEFER,
        Action::Restart(sequence) => {
            thread.pc = sequence.start.0;
            thread.sp = sequence.sp.0;
            thread.scheme = sequence.scheme as u32;
            bindings::ras_action_RAS_ACTION_RESTART
        }
        Action::RestoreStack(sp) => {
            thread.sp = sp.0;
            bindings::ras_action_RAS_ACTION_RESTORE_STACK
        }
        Action::Undo => bindings::ras_action_RAS_ACTION_UNDO,
        Action::Step => bindings::ras_action_RAS_ACTION_STEP,
        Action::Refuse => bindings::ras_action_RAS_ACTION_REFUSE,
    }
}
