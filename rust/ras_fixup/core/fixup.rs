// SPDX-License-Identifier: GPL-2.0

//! From a thread's place in a sequence, and what happened to it, to what the kernel does.

use super::types::{Address, Position, Registers, Restart, Scheme};

/// Why the kernel is looking. The numbers are those of `enum ras_event`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Event {
    /// An interrupt handler is about to run.
    Interrupt = 0,
    /// The thread took a page fault.
    Fault = 1,
    /// The thread is back after another task ran.
    Resched = 2,
    /// The thread is about to look for a signal, and may stop for a tracer.
    Signal = 3,
    /// The thread is about to run task work and return to user mode.
    Work = 4,
    /// The thread made a misaligned access, which the kernel might emulate.
    Misaligned = 5,
}

/// What the kernel does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Nothing.
    None,
    /// Leave the registers for now, and raise [`Event::Work`] before user mode.
    Defer,
    /// Start the sequence again.
    Restart(Restart),
    /// Put this stack pointer back.
    RestoreStack(Address),
    /// Send `SIGBUS`.
    Refuse,
}

impl Action {
    /// The same without the rewind, which shows that the tests can fail.
    pub fn without_rewind(self) -> Self {
        match self {
            // Its store would fault for ever.
            Self::Restart(restart) if restart.scheme == Scheme::Tst => Self::Refuse,
            Self::Restart(restart) => Self::RestoreStack(restart.sp),
            other => other,
        }
    }
}

/// Combines the architecture's own scheme with the registered ranges.
///
/// A range may cover a gUSA region, so it is asked about the registers that result from `native`.
pub fn combine(
    regs: Registers,
    native: Position,
    ranges: impl FnOnce(Registers) -> Position,
) -> Position {
    let (pc, sp) = match native {
        Position::Inside(restart) => (restart.pc, restart.sp),
        Position::Leaving(sp) => (regs.pc, sp),
        Position::Outside | Position::AtStart => (regs.pc, regs.sp),
    };
    match (native, ranges(Registers { pc, sp, ..regs })) {
        (Position::Outside, range) | (_, range @ Position::Inside(_)) => range,
        _ => native,
    }
}

/// Decides about a thread at `position`.
///
/// Registers change only on the way out to user mode. Until then the kernel may be decoding or
/// emulating the instruction at the saved PC.
pub fn decide(event: Event, position: Position) -> Action {
    let leaving_kernel = matches!(event, Event::Signal | Event::Work);
    match position {
        // An emulated access is several accesses, with room for others in between.
        Position::AtStart | Position::Inside(_) if event == Event::Misaligned => Action::Refuse,
        Position::Inside(restart) if leaving_kernel => Action::Restart(restart),
        Position::Inside(_) => Action::Defer,
        Position::Leaving(sp) if leaving_kernel => Action::RestoreStack(sp),
        Position::Outside | Position::AtStart | Position::Leaving(_) => Action::None,
    }
}
