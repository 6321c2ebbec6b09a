// SPDX-License-Identifier: GPL-2.0

//! The kernel as a machine that ucas runs on.

use super::status;
use crate::decisions::{
    types::Address,
    ucas::{self, Arguments, Cas, Machine, Tier, Width},
};
use core::ffi::c_void;

/// A live `struct ras_ucas_op`. Only C can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Operation(*mut c_void);

// The signatures are those of `core.h`. The functions are safe with a live handle and a
// validated user address, in the order that `Machine` lays down.
unsafe extern "C" {
    safe fn ras_host_killed() -> u32;
    safe fn ras_host_pin(op: Operation, address: Address) -> u32;
    safe fn ras_host_unpin(op: Operation);
    safe fn ras_host_fault_in(address: Address) -> u32;
    safe fn ras_host_hold_cpus() -> u32;
    safe fn ras_host_release_cpus();
    safe fn ras_host_forced_tier() -> u32;
    safe fn ras_host_count_tier(tier: Tier);
    safe fn ras_host_has_native(width: Width) -> u32;
    safe fn ras_host_native(op: Operation, at: Address, width: Width, old: u64, new: u64) -> u32;
    safe fn ras_host_enter_exclusive(op: Operation);
    safe fn ras_host_leave_exclusive(op: Operation);
    safe fn ras_host_load(op: Operation, address: Address, width: Width) -> u32;
    safe fn ras_host_store(address: Address, width: Width, value: u64) -> u32;
    safe fn ras_host_found(op: Operation) -> u64;
    safe fn ras_host_lock_gate() -> u32;
    safe fn ras_host_close_gate(patience_ns: u32) -> u32;
    safe fn ras_host_open_gate() -> u32;
    safe fn ras_host_unlock_gate(rest_ns: u32);
}

impl Machine for Operation {
    fn killed(&self) -> bool {
        ras_host_killed() != 0
    }

    fn pin(&mut self, address: Address) -> bool {
        ras_host_pin(*self, address) != 0
    }

    fn unpin(&mut self) {
        ras_host_unpin(*self);
    }

    fn fault_in(&mut self, address: Address) -> bool {
        ras_host_fault_in(address) != 0
    }

    fn hold_cpus(&mut self) -> u32 {
        ras_host_hold_cpus()
    }

    fn release_cpus(&mut self) {
        ras_host_release_cpus();
    }

    fn forced_tier(&self) -> Option<Tier> {
        if !cfg!(CONFIG_RAS_FIXUP_DEBUG) {
            return None;
        }
        match ras_host_forced_tier() {
            0 => Some(Tier::Native),
            1 => Some(Tier::Uniprocessor),
            2 => Some(Tier::Gate),
            _ => None,
        }
    }

    fn count(&mut self, tier: Tier) {
        ras_host_count_tier(tier);
    }

    fn has_native(&self, width: Width) -> bool {
        ras_host_has_native(width) != 0
    }

    fn native(&mut self, cas: Cas) -> Option<u64> {
        let done = ras_host_native(*self, cas.address, cas.width, cas.expected, cas.desired);
        (done != 0).then(|| ras_host_found(*self))
    }

    fn enter_exclusive(&mut self) {
        ras_host_enter_exclusive(*self);
    }

    fn leave_exclusive(&mut self) {
        ras_host_leave_exclusive(*self);
    }

    fn load(&mut self, cas: Cas) -> Option<u64> {
        (ras_host_load(*self, cas.address, cas.width) != 0).then(|| ras_host_found(*self))
    }

    fn store(&mut self, cas: Cas) -> bool {
        ras_host_store(cas.address, cas.width, cas.desired) != 0
    }

    fn lock_gate(&mut self) -> bool {
        ras_host_lock_gate() != 0
    }

    fn close_gate(&mut self, patience_ns: u32) -> bool {
        ras_host_close_gate(patience_ns) != 0
    }

    fn open_gate(&mut self) -> u32 {
        ras_host_open_gate()
    }

    fn unlock_gate(&mut self, rest_ns: u32) {
        ras_host_unlock_gate(rest_ns);
    }
}

/// On success the value found is the last one read into `op`.
#[no_mangle]
extern "C" fn ras_core_ucas(
    mut op: Operation,
    user_limit: Address,
    size: u32,
    flags: u32,
    address: u64,
    expected: u64,
    desired: u64,
) -> i32 {
    let arguments = Arguments {
        address,
        size,
        flags,
        expected,
        desired,
    };
    let cas = arguments.validate(user_limit);
    status(cas.and_then(|cas| ucas::run(&mut op, cas)).map(|_| 0))
}
