// SPDX-License-Identifier: GPL-2.0

//! The kernel as a machine that ucas runs on.

use super::{status, words::Words};
use crate::decisions::{
    types::{Address, Error, Result},
    ucas::{self, Arguments, Circumstances, Machine, Tier},
};

/// The `struct ras_ucas_state` of an operation, which is ours during the call. Only C can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Operation(Words);

// The signatures are those of `core.h`. The functions are safe with a live handle whose request is
// valid, in the order that `Machine` lays down.
unsafe extern "C" {
    safe fn ras_host_acquire(op: Operation) -> i32;
    safe fn ras_host_release(op: Operation, finished: u32);
    safe fn ras_host_fault_in(op: Operation) -> i32;
    safe fn ras_host_native(op: Operation) -> u32;
    safe fn ras_host_enter_and_load(op: Operation) -> u32;
    safe fn ras_host_store_and_leave(op: Operation, store: u32) -> u32;
    safe fn ras_host_close_gate(patience_ns: u32) -> i32;
    safe fn ras_host_open_gate(rest_per_stall: u32);
}

/// These steps fail in two ways only.
fn checked(status: i32) -> Result<bool> {
    match status {
        0.. => Ok(status != 0),
        _ if status.unsigned_abs() == Error::Killed as u32 => Err(Error::Killed),
        _ => Err(Error::Fault),
    }
}

impl Operation {
    #[inline]
    fn get(self, member: u32) -> u32 {
        // SAFETY: The structure is live and ours.
        unsafe { self.0.get(member) }
    }

    #[inline]
    fn found_if(self, done: u32) -> Option<u64> {
        let high = u64::from(self.get(member!(ras_ucas_state.found_high)));
        let low = u64::from(self.get(member!(ras_ucas_state.found_low)));
        (done != 0).then_some((high << 32) | low)
    }
}

impl Machine for Operation {
    #[inline]
    fn acquire(&mut self) -> Result<Circumstances> {
        checked(ras_host_acquire(*self))?;
        Ok(Circumstances {
            native: self.get(member!(ras_ucas_state.native)) != 0,
            online_cpus: self.get(member!(ras_ucas_state.online_cpus)),
            may_gate: self.get(member!(ras_ucas_state.may_gate)) != 0,
            forced: match self.get(member!(ras_ucas_state.forced_tier)) {
                _ if !enabled!(CONFIG_RAS_FIXUP_DEBUG) => None,
                tier if tier == Tier::Native as u32 => Some(Tier::Native),
                tier if tier == Tier::Uniprocessor as u32 => Some(Tier::Uniprocessor),
                tier if tier == Tier::Gate as u32 => Some(Tier::Gate),
                _ => None,
            },
        })
    }

    #[inline]
    fn release(&mut self, finished: Option<Tier>) {
        let none = constant!(RAS_TIER_AUTO);
        ras_host_release(*self, finished.map_or(none, |tier| tier as u32));
    }

    #[inline]
    fn fault_in(&mut self) -> Result {
        checked(ras_host_fault_in(*self)).map(|_| ())
    }

    #[inline]
    fn native(&mut self) -> Option<u64> {
        self.found_if(ras_host_native(*self))
    }

    #[inline]
    fn enter_and_load(&mut self) -> Option<u64> {
        self.found_if(ras_host_enter_and_load(*self))
    }

    #[inline]
    fn store_and_leave(&mut self, store: bool) -> bool {
        ras_host_store_and_leave(*self, store.into()) != 0
    }

    #[inline]
    fn close_gate(&mut self, patience_ns: u32) -> Result<bool> {
        if !enabled!(CONFIG_RAS_FIXUP_GATE) {
            return Err(Error::Unsupported);
        }
        checked(ras_host_close_gate(patience_ns))
    }

    #[inline]
    fn open_gate(&mut self, rest_per_stall: u32) {
        if enabled!(CONFIG_RAS_FIXUP_GATE) {
            ras_host_open_gate(rest_per_stall);
        }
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
    let valid = arguments.validate(user_limit);
    status(valid.and_then(|()| ucas::run(&mut op, expected)).map(|_| 0))
}
