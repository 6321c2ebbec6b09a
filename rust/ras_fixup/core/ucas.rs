// SPDX-License-Identifier: GPL-2.0

//! Compare-and-swap on user memory, after NetBSD's ucas(9) (Thorpe).
//!
//! The word is accessed at its user address, so aliasing caches need no flush. A pin does not keep
//! that address mapped, so each attempt runs with page faults off and may have to be repeated.
//!
//! Lock order: the set of online CPUs, then the gate. Neither is held across a page fault.

use super::types::{Address, Error, Result};
use crate::bindings;

/// After a stall the gate stays open this many times as long, whoever asks. That leaves the
/// machine at least three quarters of its time.
const REST_PER_STALL: u32 = 3;

/// How long the gate waits for the other CPUs at first. It doubles after each miss, because a
/// virtual CPU may be off its host for a whole time slice.
const FIRST_PATIENCE_NS: u32 = 1_000_000;
const MOST_PATIENCE_NS: u32 = 64_000_000;

/// A page that faults this often in a row is not going to stop, whatever the fault handler says.
const MOST_FAULTS: u32 = 100;

/// A way to keep others from the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Tier {
    /// The CPU has an instruction.
    Native = bindings::ras_tier_RAS_TIER_NATIVE,
    /// Nothing else runs on the only CPU.
    Uniprocessor = bindings::ras_tier_RAS_TIER_UNIPROCESSOR,
    /// The same, with every other CPU parked.
    Gate = bindings::ras_tier_RAS_TIER_GATE,
}

/// An operation as it is asked for: the fields of `struct ras_ucas`.
#[derive(Clone, Copy, Debug)]
pub struct Arguments {
    /// Where the word is.
    pub address: u64,
    /// Its size in bytes.
    pub size: u32,
    /// None is defined.
    pub flags: u32,
    /// The word changes only if it holds this.
    pub expected: u64,
    /// Its new value.
    pub desired: u64,
}

impl Arguments {
    /// Accepts an operation on a word below `user_limit`.
    pub fn validate(self, user_limit: Address) -> Result {
        let fit_u32 = self.expected.max(self.desired) <= u32::MAX.into();
        if !matches!((self.size, self.flags, fit_u32), (4, 0, true) | (8, 0, _)) {
            return Err(Error::Invalid);
        }
        let start = u32::try_from(self.address).map_err(|_| Error::Fault)?;
        let end = start.checked_add(self.size).ok_or(Error::Fault)?;
        if start & self.size.wrapping_sub(1) != 0 || Address(end) > user_limit {
            return Err(Error::Fault);
        }
        Ok(())
    }
}

/// What the choice of a tier depends on.
#[derive(Clone, Copy, Debug)]
pub struct Circumstances {
    /// The CPU has an instruction of this width.
    pub native: bool,
    /// How many CPUs are online.
    pub online_cpus: u32,
    /// The caller may stall the other CPUs.
    pub may_gate: bool,
    /// The tier that a debug option asks for.
    pub forced: Option<Tier>,
}

/// The kernel's steps for one valid operation. Accesses give `None` or `false` where they would
/// have faulted. The errors are [`Error::Killed`] on a fatal signal, and else [`Error::Fault`].
pub trait Machine {
    /// Pins the page for writing, which breaks copy-on-write, and keeps CPUs from coming or going.
    fn acquire(&mut self) -> Result<Circumstances>;
    /// Undoes [`Self::acquire`], and counts the tier that finished the operation, if one did.
    fn release(&mut self, finished: Option<Tier>);
    /// Handles the write fault that an access was refused.
    fn fault_in(&mut self) -> Result;

    /// Does it all with the CPU's instruction, and gives what was found.
    fn native(&mut self) -> Option<u64>;

    /// Stops anything else from running on this CPU, and reads the word.
    fn enter_and_load(&mut self) -> Option<u64>;
    /// Writes the desired value if told to, and lets other things run again.
    fn store_and_leave(&mut self, store: bool) -> bool;

    /// Waits for its turn and for the gate's rest to end, and parks the other CPUs. `false` if one
    /// did not come within `patience_ns`.
    fn close_gate(&mut self, patience_ns: u32) -> Result<bool>;
    /// Lets them go, however many came. The next turn waits so many times as long as they did.
    fn open_gate(&mut self, rest_per_stall: u32);
}

/// Picks a tier. One that is forced must still be correct on this machine.
pub fn choose(now: Circumstances) -> Result<Tier> {
    match now.forced {
        None | Some(Tier::Native) if now.native => Ok(Tier::Native),
        None | Some(Tier::Uniprocessor) if now.online_cpus == 1 => Ok(Tier::Uniprocessor),
        None | Some(Tier::Gate) if now.may_gate => Ok(Tier::Gate),
        None | Some(Tier::Gate) => Err(Error::Denied),
        Some(_) => Err(Error::Unsupported),
    }
}

enum Attempt {
    Found(u64),
    Faulted,
    Busy,
}

impl From<Option<u64>> for Attempt {
    fn from(found: Option<u64>) -> Self {
        found.map_or(Self::Faulted, Self::Found)
    }
}

fn exclusively(machine: &mut impl Machine, expected: u64) -> Attempt {
    let found = machine.enter_and_load();
    let stored = machine.store_and_leave(found == Some(expected));
    found.filter(|_| stored).into()
}

fn attempt(
    machine: &mut impl Machine,
    tier: Tier,
    expected: u64,
    patience_ns: u32,
) -> Result<Attempt> {
    if tier == Tier::Native {
        return Ok(machine.native().into());
    }
    let gated = tier == Tier::Gate;
    let attempt = if !gated || machine.close_gate(patience_ns)? {
        exclusively(machine, expected)
    } else {
        Attempt::Busy
    };
    if gated {
        machine.open_gate(REST_PER_STALL);
    }
    Ok(attempt)
}

/// Does the operation, and gives the value found whether or not it is the `expected` one.
pub fn run(machine: &mut impl Machine, expected: u64) -> Result<u64> {
    let (mut patience_ns, mut faults_left) = (FIRST_PATIENCE_NS, MOST_FAULTS);
    loop {
        let tier = choose(machine.acquire()?);
        let outcome = tier.and_then(|tier| attempt(machine, tier, expected, patience_ns));
        let finished = matches!(outcome, Ok(Attempt::Found(_)));
        machine.release(tier.ok().filter(|_| finished));
        match outcome? {
            Attempt::Found(value) => return Ok(value),
            // Pinning does not set the accessed and dirty bits that software keeps.
            Attempt::Faulted => {
                faults_left = faults_left.checked_sub(1).ok_or(Error::Fault)?;
                machine.fault_in()?;
            }
            Attempt::Busy => patience_ns = patience_ns.saturating_mul(2).min(MOST_PATIENCE_NS),
        }
    }
}
