// SPDX-License-Identifier: GPL-2.0

//! Compare-and-swap on user memory, after NetBSD's ucas(9) (Thorpe).
//!
//! The word is accessed at its user address, so aliasing caches need no flush. A pin does not keep
//! that address mapped, so each attempt runs with page faults off and may have to be repeated.
//!
//! Lock order: the set of online CPUs, then the gate. Neither is held across a page fault.

use super::types::{Address, Error, Result};

/// After a stall the gate stays open this many times as long, whoever asks. That leaves the
/// machine at least three quarters of its time.
const REST_PER_STALL: u32 = 3;

/// How long the gate waits for the other CPUs at first. It doubles after each miss, because a
/// virtual CPU may be off its host for a whole time slice.
const FIRST_PATIENCE_NS: u32 = 1_000_000;
const MOST_PATIENCE_NS: u32 = 64_000_000;

/// The size of the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Width {
    /// Four bytes.
    U32 = 4,
    /// Eight bytes.
    U64 = 8,
}

/// A way to keep others from the word. The numbers are those of `enum ras_tier`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Tier {
    /// The CPU has an instruction.
    Native = 0,
    /// Nothing else runs on the only CPU.
    Uniprocessor = 1,
    /// The same, with every other CPU parked.
    Gate = 2,
}

/// One well-formed operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cas {
    /// Aligned, and in user space.
    pub address: Address,
    /// The size of the word.
    pub width: Width,
    /// The word changes only if it holds this.
    pub expected: u64,
    /// Its new value.
    pub desired: u64,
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
    /// See [`Cas::expected`].
    pub expected: u64,
    /// See [`Cas::desired`].
    pub desired: u64,
}

impl Arguments {
    /// Accepts an operation on a word below `user_limit`.
    pub fn validate(self, user_limit: Address) -> Result<Cas> {
        let fit_u32 = self.expected.max(self.desired) <= u32::MAX.into();
        let width = match (self.size, self.flags) {
            (4, 0) if fit_u32 => Width::U32,
            (8, 0) => Width::U64,
            _ => return Err(Error::Invalid),
        };
        let start = u32::try_from(self.address).map_err(|_| Error::Fault)?;
        let end = start.checked_add(self.size).ok_or(Error::Fault)?;
        if start & self.size.wrapping_sub(1) != 0 || Address(end) > user_limit {
            return Err(Error::Fault);
        }
        Ok(Cas {
            address: Address(start),
            width,
            expected: self.expected,
            desired: self.desired,
        })
    }
}

/// What the kernel supplies. Accesses give `None` or `false` where they would have faulted.
pub trait Machine {
    /// Whether a fatal signal is pending.
    fn killed(&self) -> bool;
    /// Pins the page for writing, which breaks copy-on-write.
    fn pin(&mut self, address: Address) -> bool;
    /// Undoes [`Self::pin`].
    fn unpin(&mut self);
    /// Handles the write fault that an access was refused.
    fn fault_in(&mut self, address: Address) -> bool;

    /// Keeps CPUs from coming or going, and says how many are online.
    fn hold_cpus(&mut self) -> u32;
    /// Undoes [`Self::hold_cpus`].
    fn release_cpus(&mut self);
    /// The tier that a debug option asks for.
    fn forced_tier(&self) -> Option<Tier>;
    /// Notes a finished operation.
    fn count(&mut self, tier: Tier);

    /// Whether [`Self::native`] works at this width.
    fn has_native(&self, width: Width) -> bool;
    /// Does it all with the CPU's instruction, and gives what was found.
    fn native(&mut self, cas: Cas) -> Option<u64>;

    /// Stops anything else from running on this CPU.
    fn enter_exclusive(&mut self);
    /// Undoes [`Self::enter_exclusive`].
    fn leave_exclusive(&mut self);
    /// Reads the word.
    fn load(&mut self, cas: Cas) -> Option<u64>;
    /// Writes the desired value.
    fn store(&mut self, cas: Cas) -> bool;

    /// Waits for its turn at the gate, and for the gate's rest to end. `false` if killed.
    fn lock_gate(&mut self) -> bool;
    /// Parks the other CPUs. `false` if one did not come within `patience_ns`.
    fn close_gate(&mut self, patience_ns: u32) -> bool;
    /// Lets them go, however many came, and says for how many nanoseconds they were held.
    fn open_gate(&mut self) -> u32;
    /// Gives up the turn. The next one starts no sooner than `rest_ns` from now.
    fn unlock_gate(&mut self, rest_ns: u32);
}

/// Picks a tier. One that is forced must still be correct on this machine.
pub fn choose(native: bool, online_cpus: u32, forced: Option<Tier>) -> Result<Tier> {
    let alone = online_cpus == 1;
    match forced {
        None | Some(Tier::Native) if native => Ok(Tier::Native),
        None | Some(Tier::Uniprocessor) if alone => Ok(Tier::Uniprocessor),
        None | Some(Tier::Gate) => Ok(Tier::Gate),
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

fn exclusively(machine: &mut impl Machine, cas: Cas) -> Attempt {
    machine.enter_exclusive();
    let found = machine.load(cas);
    let found = found.filter(|&found| found != cas.expected || machine.store(cas));
    machine.leave_exclusive();
    found.into()
}

fn behind_gate(machine: &mut impl Machine, cas: Cas, patience_ns: u32) -> Attempt {
    if !machine.lock_gate() {
        return Attempt::Busy;
    }
    let attempt = if machine.close_gate(patience_ns) {
        exclusively(machine, cas)
    } else {
        Attempt::Busy
    };
    let stall_ns = machine.open_gate();
    machine.unlock_gate(stall_ns.saturating_mul(REST_PER_STALL));
    attempt
}

fn attempt(
    machine: &mut impl Machine,
    cas: Cas,
    online_cpus: u32,
    patience_ns: u32,
) -> Result<Attempt> {
    let native = machine.has_native(cas.width);
    let tier = choose(native, online_cpus, machine.forced_tier())?;
    let attempt = match tier {
        Tier::Native => machine.native(cas).into(),
        Tier::Uniprocessor => exclusively(machine, cas),
        Tier::Gate => behind_gate(machine, cas, patience_ns),
    };
    if let Attempt::Found(_) = attempt {
        machine.count(tier);
    }
    Ok(attempt)
}

fn failure(machine: &impl Machine) -> Error {
    if machine.killed() {
        Error::Killed
    } else {
        Error::Fault
    }
}

/// Does the operation, and gives the value found whether or not it matched.
pub fn run(machine: &mut impl Machine, cas: Cas) -> Result<u64> {
    let mut patience_ns = FIRST_PATIENCE_NS;
    while !machine.killed() && machine.pin(cas.address) {
        let online_cpus = machine.hold_cpus();
        let outcome = attempt(machine, cas, online_cpus, patience_ns);
        machine.release_cpus();
        machine.unpin();
        match outcome? {
            Attempt::Found(value) => return Ok(value),
            // Pinning does not set the accessed and dirty bits that software keeps.
            Attempt::Faulted if !machine.fault_in(cas.address) => break,
            Attempt::Faulted => {}
            Attempt::Busy => patience_ns = patience_ns.saturating_mul(2).min(MOST_PATIENCE_NS),
        }
    }
    Err(failure(machine))
}
