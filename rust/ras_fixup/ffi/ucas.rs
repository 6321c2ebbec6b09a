// SPDX-License-Identifier: GPL-2.0

//! The kernel as a machine that ucas runs on.

use super::status::status;
use crate::bindings;
use crate::decisions::{
    types::{Address, Error, Result},
    ucas::{self, Arguments, Circumstances, Machine, Tier},
};

/// # Invariants
///
/// It points to the state of a valid request, which is ours, and only [`ucas::run`] gets to use it.
/// That takes the steps in the order that [`Machine`] lays down.
struct Operation(*mut bindings::ras_ucas_state);

/// These steps fail in two ways only.
fn checked(status: i32) -> Result<bool> {
    match status {
        0.. => Ok(status != 0),
        _ if status.unsigned_abs() == Error::Killed as u32 => Err(Error::Killed),
        _ => Err(Error::Fault),
    }
}

impl Operation {
    fn state(&self) -> &bindings::ras_ucas_state {
        // SAFETY: By the type invariants. C writes to it only in a step, which takes `&mut self`.
        unsafe { &*self.0 }
    }

    fn found(&self) -> u64 {
        (u64::from(self.state().found_high) << 32) | u64::from(self.state().found_low)
    }
}

impl Machine for Operation {
    fn acquire(&mut self) -> Result<Circumstances> {
        // SAFETY: By the type invariants.
        checked(unsafe { bindings::ras_host_acquire(self.0) })?;
        let state = self.state();
        Ok(Circumstances {
            native: state.native != 0,
            online_cpus: state.online_cpus,
            may_gate: state.may_gate != 0,
            forced: match state.forced_tier {
                bindings::ras_tier_RAS_TIER_NATIVE => Some(Tier::Native),
                bindings::ras_tier_RAS_TIER_UNIPROCESSOR => Some(Tier::Uniprocessor),
                bindings::ras_tier_RAS_TIER_GATE => Some(Tier::Gate),
                _ => None,
            },
        })
    }

    fn release(&mut self, finished: Option<Tier>) {
        let tier = finished.map_or(bindings::ras_tier_RAS_TIER_AUTO, |tier| tier as u32);
        // SAFETY: By the type invariants.
        unsafe { bindings::ras_host_release(self.0, tier) }
    }

    fn fault_in(&mut self) -> Result {
        // SAFETY: By the type invariants.
        checked(unsafe { bindings::ras_host_fault_in(self.0) }).map(|_| ())
    }

    fn native(&mut self) -> Option<u64> {
        // SAFETY: By the type invariants.
        unsafe { bindings::ras_host_native(self.0) }.then(|| self.found())
    }

    fn enter_and_load(&mut self) -> Option<u64> {
        // SAFETY: By the type invariants.
        unsafe { bindings::ras_host_enter_and_load(self.0) }.then(|| self.found())
    }

    fn store_and_leave(&mut self, store: bool) -> bool {
        // SAFETY: By the type invariants.
        unsafe { bindings::ras_host_store_and_leave(self.0, store) }
    }

    fn close_gate(&mut self, patience_ns: u32) -> Result<bool> {
        // SAFETY: By the type invariants.
        checked(unsafe { bindings::ras_host_close_gate(patience_ns) })
    }

    fn open_gate(&mut self, rest_per_stall: u32) {
        // SAFETY: By the type invariants.
        unsafe { bindings::ras_host_open_gate(rest_per_stall) }
    }
}

/// Compares and swaps. On success, the value found is the last one read into `state`.
///
/// # Safety
///
/// `state` must be the caller's own, and belong to a request with these very arguments. The caller
/// must be able to sleep.
#[no_mangle]
unsafe extern "C" fn ras_core_ucas(
    state: *mut bindings::ras_ucas_state,
    user_limit: u32,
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
    let valid = arguments.validate(Address(user_limit));
    // INVARIANT: By the safety requirements, and as the request is valid.
    let found = valid.and_then(|()| ucas::run(&mut Operation(state), expected));
    status(found.map(|_| 0))
}
check_signature!(ras_core_ucas(_, _, _, _, _, _, _));
