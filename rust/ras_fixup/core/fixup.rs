// SPDX-License-Identifier: GPL-2.0

//! From an event and a thread's saved registers to what the kernel does.

use super::gusa;
use super::kuser::{self, Helper};
use super::position::Scheme;
use super::position::{Position, Registers, Sequence};
use super::range::{self, Range};
use super::span::Spanned;
use super::tables::{self, Slot};
use super::two_stores;
use super::types::Address;

/// Why the kernel is looking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// An interrupt handler is about to run.
    Interrupt,
    /// The thread took a page fault in user mode.
    Fault,
    /// Another task is about to run, or ran before this one first did.
    Resched,
    /// The thread is about to look for a signal, or to act on one.
    Signal,
    /// The thread is about to run task work and return to user mode.
    Work,
    /// The thread made a misaligned access, which the kernel might emulate.
    Misaligned,
    /// The kernel is about to emulate an instruction that uses only registers.
    Emulate,
    /// The same for one that loads.
    EmulateLoad,
    /// The same for one that stores.
    EmulateStore,
    /// The kernel is about to have an instruction run at another address.
    OutOfLine,
}

/// What the kernel does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Nothing.
    None,
    /// Leave the registers for now, and raise [`Event::Work`] before user mode.
    Defer,
    /// Start the sequence again.
    Restart(Sequence),
    /// Put this stack pointer back.
    RestoreStack(Address),
    /// Put back the word that the first of two stores replaced, and ask again.
    Undo,
    /// Emulate this instruction and no more, so that a deferred restart comes before the next.
    Step,
    /// Do not stand in for the instruction.
    Refuse,
}

/// The thread to which the event happened.
#[derive(Clone, Copy, Debug)]
pub struct Thread {
    /// What it had in user mode.
    pub regs: Registers,
    /// Where it goes after an instruction that is to be emulated.
    pub next_pc: Address,
    /// It has made no store that is still to be undone, whatever its PC says.
    pub undone: bool,
    /// It is about to stop for its tracer, because of a breakpoint or a step.
    pub at_breakpoint: bool,
    /// False only on a kernel that a test has told to misbehave.
    pub rewinds: bool,
}

/// What tells the core where the thread's sequences are.
pub trait Space {
    /// The size of a store instruction.
    fn instruction_size(&self) -> u32;

    /// Whether a negative stack pointer marks a gUSA region.
    fn has_gusa(&self) -> bool;

    /// The kuser helpers that need restarts.
    fn helpers(&self) -> impl Iterator<Item = Helper>;

    /// The site tables.
    fn slots(&self) -> &[impl Slot];

    /// The registered ranges.
    fn ranges(&self) -> &[Range];
}

/// Decides what to do about an event. This is the only way from the one to the other.
pub fn decide(event: Event, thread: Thread, space: &impl Space) -> Action {
    respond(event, thread, locate(space, thread.regs))
}

/// Asks each scheme in turn. A sequence of a later one may surround that of an earlier one.
pub fn locate(space: &impl Space, regs: Registers) -> Position {
    Position::Outside
        .nest(regs, |regs| gusa::locate(space.has_gusa(), regs))
        .nest(regs, |regs| kuser::locate(space.helpers(), regs))
        .nest(regs, |regs| locate_site(space, regs))
        .nest(regs, |regs| range::locate(space.ranges(), regs))
}

fn locate_site(space: &impl Space, regs: Registers) -> Position {
    let Some(site) = tables::site_at(space.slots(), regs.pc) else {
        return Position::Outside;
    };
    if two_stores::is_between(site, regs.pc, space.instruction_size()) {
        return Position::BetweenStores(Sequence::new(Scheme::Site, site.span(), regs));
    }
    Position::within(Scheme::Site, site.span(), regs)
}

/// The rules, for a thread at `position`.
///
/// Registers change on the way out to user mode. Until then the kernel may be decoding or
/// emulating the instruction at the saved PC.
pub fn respond(event: Event, thread: Thread, position: Position) -> Action {
    use Event::*;

    let sequence = match (position, event) {
        (Position::Leaving(sp), Signal | Work) => return Action::RestoreStack(sp),
        (Position::Outside | Position::Leaving(_), _) => return Action::None,
        (Position::AtStart(_), Fault | Signal | Work) => return Action::None,
        (Position::AtStart(sequence) | Position::Inside(sequence), _) => sequence,
        // Before anyone else can look, and only once: by a second time they may have stored.
        (Position::BetweenStores(_), Interrupt | Fault | Resched | Signal | Work)
            if !thread.undone && thread.rewinds =>
        {
            return Action::Undo
        }
        (Position::BetweenStores(sequence), _) => sequence,
    };
    match event {
        // From the start on, as the kernel may be halfway through emulating the first load.
        Interrupt | Fault | Resched => Action::Defer,
        // A debugger gets nowhere without the true PC, but it needs a real stack even more.
        Signal if thread.at_breakpoint && thread.regs.sp == sequence.sp => Action::Defer,
        Signal | Work if !thread.rewinds => Action::RestoreStack(sequence.sp),
        Signal | Work => Action::Restart(sequence),
        // Emulation can be interrupted. That is harmless if a restart can still follow it.
        Emulate => Action::Step,
        EmulateLoad if sequence.start < thread.next_pc && thread.next_pc < sequence.end => {
            Action::Step
        }
        EmulateLoad | EmulateStore | Misaligned | OutOfLine => Action::Refuse,
    }
}
