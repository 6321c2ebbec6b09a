// SPDX-License-Identifier: GPL-2.0

//! What a MIPS process can enable: `sc` through k1, and the thread pointer's page.

use super::{hooks::KernelThread, status};
use crate::decisions::{
    k1_sc, thread_pointer, tst,
    types::{Address, Error, Scheme},
};

#[no_mangle]
extern "C" fn ras_core_fail_sc(
    thread: KernelThread,
    address: Address,
    write: u32,
    magic: Address,
    in_delay_slot: u32,
    first: u32,
    second: u32,
) -> i32 {
    if !enabled!(CONFIG_RAS_FIXUP_K1_SC) || !super::hooks::rewinds() {
        return status(Err(Error::Unsupported));
    }
    let access = tst::Access {
        address,
        write: write != 0,
    };
    let code = k1_sc::Code {
        pc: thread.registers().pc,
        in_delay_slot: in_delay_slot != 0,
        first,
        second,
    };
    let failure = k1_sc::decide(magic, access, code).ok_or(Error::Fault);
    status(failure.map(|failure| {
        thread.go_to(Scheme::Sc, failure.next_pc);
        failure.register
    }))
}

#[no_mangle]
extern "C" fn ras_core_place_thread_pointer(occupied: u32, by_the_page: u32) -> i32 {
    if !enabled!(CONFIG_RAS_FIXUP_THREAD_POINTER) {
        return status(Err(Error::Unsupported));
    }
    status(thread_pointer::check_place(occupied != 0, by_the_page != 0).map(|()| 0))
}
