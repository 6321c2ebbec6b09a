// SPDX-License-Identifier: GPL-2.0

//! From a thread's place in a sequence, and what happened to it, to what the kernel does.

use super::header::constant;
use super::types::{Address, Position, Registers, Scheme, Sequence};

/// Why the kernel is looking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
#[repr(u32)]
pub enum Event {
    /// An interrupt handler is about to run.
    Interrupt = constant("RAS_EVENT_INTERRUPT"),
    /// The thread took a page fault in user mode.
    Fault = constant("RAS_EVENT_FAULT"),
    /// Another task is about to run, or ran before this one first did.
    Resched = constant("RAS_EVENT_RESCHED"),
    /// The thread is about to look for a signal, and may stop for a tracer.
    Signal = constant("RAS_EVENT_SIGNAL"),
    /// The thread is about to run task work and return to user mode.
    Work = constant("RAS_EVENT_WORK"),
    /// The thread made a misaligned access, which the kernel might emulate.
    Misaligned = constant("RAS_EVENT_MISALIGNED"),
    /// The kernel is about to emulate an instruction that uses only registers.
    Emulate = constant("RAS_EVENT_EMULATE"),
    /// The same for one that loads.
    EmulateLoad = constant("RAS_EVENT_EMULATE_LOAD"),
    /// The same for one that stores.
    EmulateStore = constant("RAS_EVENT_EMULATE_STORE"),
    /// The kernel is about to have an instruction run at another address.
    OutOfLine = constant("RAS_EVENT_OUT_OF_LINE"),
}

impl Event {
    /// False if the kernel only asks whether it may stand in for an instruction.
    fn interrupts(self) -> bool {
        self < Self::Misaligned
    }
}

/// What is known about the thread, beyond its position.
#[derive(Clone, Copy, Debug)]
pub struct Thread {
    /// Its first store has been undone since it was last in user mode.
    pub undone: bool,
    /// Where it goes after an instruction that is to be emulated.
    pub next_pc: Address,
}

/// What the kernel does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A tag of its own takes far less code to test than one that hides in the sequence.
#[repr(u32)]
pub enum Action {
    /// Nothing.
    None,
    /// Put back the word that the first of two stores replaced, and ask again.
    Undo,
    /// Leave the registers for now, and raise [`Event::Work`] before user mode.
    Defer,
    /// Start the sequence again.
    Restart(Sequence),
    /// Put this stack pointer back.
    RestoreStack(Address),
    /// Emulate this instruction and no more, so that a deferred restart comes before the next.
    Step,
    /// Do not stand in for the instruction.
    Refuse,
}

impl Action {
    /// The same without the rewind, which shows that the tests can fail.
    pub fn without_rewind(self) -> Self {
        match self {
            // Its store would fault for ever.
            Self::Restart(sequence) if sequence.scheme == Scheme::Tst => Self::Refuse,
            Self::Restart(sequence) => Self::RestoreStack(sequence.sp),
            Self::Undo => Self::None,
            other => other,
        }
    }
}

/// Combines the position in one scheme with that in another, which may surround it.
///
/// The `outer` one is asked about the registers that result from the `inner`.
#[inline(always)]
pub fn combine(
    regs: Registers,
    inner: Position,
    outer: impl FnOnce(Registers) -> Position,
) -> Position {
    use Position::{AtStart, BetweenStores, Inside, Leaving, Outside};
    let (pc, sp) = match inner {
        Inside(sequence) | BetweenStores(sequence) => (sequence.start, sequence.sp),
        Leaving(sp) => (regs.pc, sp),
        Outside | AtStart(_) => (regs.pc, regs.sp),
    };
    match (inner, outer(Registers { pc, sp, ..regs })) {
        (BetweenStores(_), Inside(whole)) => BetweenStores(whole),
        (Outside, whole) | (_, whole @ (Inside(_) | BetweenStores(_))) => whole,
        _ => inner,
    }
}

/// What a site settles by itself, with no register but the PC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glance {
    /// There is nothing to do.
    Nothing,
    /// Go back to this address now.
    Restart(Address),
    /// It takes [`decide`].
    Undecided,
}

/// Spares the usual events a deferral, for a thread at `position` in a site that nothing surrounds.
///
/// `pc_is_free` if nothing is going to decode the instruction at the saved PC. Unless the kernel
/// has `stepped` through a sequence of this process, it is not halfway through a first load.
#[inline(always)]
pub fn glance(
    event: Event,
    position: Position,
    pc_is_free: bool,
    stepped: impl Fn() -> bool,
) -> Glance {
    match position {
        Position::Inside(site) if pc_is_free => Glance::Restart(site.start),
        Position::AtStart(_) if event.interrupts() && !stepped() => Glance::Nothing,
        _ => Glance::Undecided,
    }
}

/// Decides about a thread at `position`.
///
/// Registers change on the way out to user mode. Until then the kernel may be decoding or
/// emulating the instruction at the saved PC.
#[inline(always)]
pub fn decide(event: Event, position: Position, thread: Thread) -> Action {
    use Event::*;
    use Position::{AtStart, BetweenStores, Inside, Leaving, Outside};
    let sequence = match (position, event) {
        (Leaving(sp), Signal | Work) => return Action::RestoreStack(sp),
        (Outside | Leaving(_), _) | (AtStart(_), Fault | Signal | Work) => return Action::None,
        // Before anyone else can look, and only once: by a second time they may have stored.
        (BetweenStores(_), _) if event.interrupts() && !thread.undone => return Action::Undo,
        (AtStart(sequence) | Inside(sequence) | BetweenStores(sequence), _) => sequence,
    };
    match event {
        // From the start on, as the kernel may be halfway through emulating the first load.
        Interrupt | Fault | Resched => Action::Defer,
        Signal | Work => Action::Restart(sequence),
        // Emulation can be interrupted. That is harmless if a restart can still follow it.
        Emulate => Action::Step,
        EmulateLoad if sequence.start < thread.next_pc && thread.next_pc < sequence.end => {
            Action::Step
        }
        EmulateLoad | EmulateStore | Misaligned | OutOfLine => Action::Refuse,
    }
}
