// SPDX-License-Identifier: GPL-2.0

//! Address errors on MIPS, which is how a store through k1 finds out that it was interrupted.

#![cfg(CONFIG_RAS_FIXUP_TST)]

use super::thread;
use crate::bindings;
use crate::decisions::k1_sc::{self, Code};
use crate::decisions::position::Scheme;
use crate::decisions::tst::{self, Access, Routine};
use crate::decisions::types::Address;

/// Decides about an address error in user mode.
///
/// # Safety
///
/// Both must be valid and the caller's own. The caller must be that thread, and able to sleep.
#[no_mangle]
unsafe extern "C" fn ras_core_address_error(
    thread: *mut bindings::ras_thread,
    error: *mut bindings::ras_address_error,
) -> bindings::ras_action {
    // SAFETY: By the safety requirements.
    let (thread, error) = unsafe { (&mut *thread, &mut *error) };
    let (magic, state) = (Address(error.magic), thread::read(thread));
    let access = Access {
        address: Address(error.address),
        write: error.write != 0,
    };

    let code = (error.may_be_sc != 0).then_some(Code {
        in_delay_slot: error.in_delay_slot != 0,
        traced: error.traced != 0,
        first: error.code[0],
        second: error.code[1],
    });
    if let Some(failure) = code.and_then(|code| k1_sc::decide(magic, state, access, code)) {
        thread.pc = failure.next_pc.0;
        thread.scheme = Scheme::Sc as u32;
        error.sc_register = failure.register;
        return bindings::ras_action_RAS_ACTION_RESTART;
    }

    let routine = Routine {
        magic,
        size: error.tst_size,
        page_offset_mask: error.page_offset_mask,
    };
    // SAFETY: By the safety requirements this runs in the thread, and may sleep.
    let is_device_page = |pc: Address| unsafe { bindings::ras_host_is_tst_page(pc.0) };
    thread::answer(thread, tst::decide(routine, state, access, is_device_page))
}
check_signature!(ras_core_address_error(_, _));
