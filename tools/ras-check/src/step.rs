// SPDX-License-Identifier: GPL-2.0
//! Runs code one step at a time, down every path.
//!
//! A step is what happens between two places where the kernel can see the PC.
//! An exception in a delay slot reports the branch, so the two are one step.

use std::collections::{HashSet, VecDeque};
use std::hash::Hash;

use crate::image::Image;
use crate::isa::{Flags, Flow, Insn, Isa, Regs, Slot};

/// How many places [`follow`] visits. A bound keeps the whole run linear.
const LOOKAHEAD: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    pub pc: u32,
    pub flags: Flags,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub first: Insn,
    pub slot: Option<Insn>,
    /// Where the path goes on, if that is known and is not a call.
    pub next: Option<Point>,
}

impl Step {
    pub fn insns(&self) -> impl DoubleEndedIterator<Item = &Insn> {
        std::iter::once(&self.first).chain(&self.slot)
    }

    /// The registers whose values from before the step are used.
    pub fn reads(&self) -> Regs {
        let in_slot = self.slot.map_or(Regs::NONE, |slot| slot.reads);
        self.first.reads | (in_slot - self.first.writes)
    }

    pub fn writes(&self) -> Regs {
        self.insns().fold(Regs::NONE, |all, insn| all | insn.writes)
    }

    pub fn changes(&self) -> Regs {
        self.insns()
            .fold(Regs::NONE, |all, insn| all | insn.changes())
    }

    pub fn store(&self) -> Option<&Insn> {
        self.insns().find(|insn| insn.store.is_some())
    }

    pub fn loads(&self) -> bool {
        self.insns().any(|insn| insn.load.is_some())
    }
}

/// The steps that can be taken from `from`.
pub fn steps(image: &Image, isa: Isa, from: Point) -> Vec<Step> {
    let insn = image.insn(isa, from.pc);
    let mut steps = Vec::with_capacity(2);
    for executes in [true, false] {
        let Some(flags) = from.flags.assuming(insn.condition, executes) else {
            continue;
        };
        let first = if executes { insn } else { insn.skipped() };
        if first.flow != Flow::Next {
            steps.push(step(image, isa, first, true, flags));
        }
        if matches!(first.flow, Flow::Next | Flow::Branch(_)) {
            steps.push(step(image, isa, first, false, flags));
        }
    }
    steps
}

fn step(image: &Image, isa: Isa, first: Insn, taken: bool, flags: Flags) -> Step {
    let (runs_slot, fall_through) = match first.slot {
        Slot::None => (false, first.end()),
        kind => (
            kind == Slot::Always || taken,
            first.end().wrapping_add(isa.unit()),
        ),
    };
    let slot = runs_slot.then(|| image.insn(isa, first.end()));
    let pc = match first.flow {
        _ if slot.is_some_and(|slot| slot.flow != Flow::Next) => None,
        _ if !taken => Some(fall_through),
        Flow::Jump(target) | Flow::Branch(target) => target,
        _ => None,
    };
    let mut step = Step {
        first,
        slot,
        next: None,
    };
    let flags = flags.after_writing(step.changes());
    step.next = pc.map(|pc| Point { pc, flags });
    step
}

/// Shows `visit` the steps from `from` on, nearest first. It returns the state
/// to go on with, or `None` to end that path. False if the paths went on too long.
pub fn follow<State: Copy + Eq + Hash>(
    image: &Image,
    isa: Isa,
    from: Point,
    state: State,
    mut visit: impl FnMut(&Step, State) -> Option<State>,
) -> bool {
    let mut seen = HashSet::new();
    let mut queue = VecDeque::from([(from, state)]);
    while let Some((point, state)) = queue.pop_front() {
        if !seen.insert((point, state)) {
            continue;
        }
        if seen.len() > LOOKAHEAD {
            return false;
        }
        for step in steps(image, isa, point) {
            queue.extend(step.next.zip(visit(&step, state)));
        }
    }
    true
}
