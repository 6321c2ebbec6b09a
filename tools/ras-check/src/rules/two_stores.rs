// SPDX-License-Identifier: GPL-2.0
//! A site that ends in two word stores.
//!
//! The kernel decodes nothing. Whenever it finds the PC on the site's last
//! instruction, it stores one fixed register through another, and restarts. So
//! on every path to there, that must put back exactly what the first store changed.

use std::collections::HashSet;
use std::ops::ControlFlow::{self, Break, Continue};

use crate::finding::{Finding, Rule};
use crate::graph::{Edge, Graph};
use crate::isa::{Flags, Flow, Insn, Isa, Regs};
use crate::step::{Point, steps};

/// How many instructions of the enclosing function are searched for a way in.
const FUNCTION_REACH: usize = 4096;

/// Where the ABI puts things.
struct Ending {
    first: Insn,
    /// The second store, or the branch before it.
    last: Insn,
    second: Insn,
    pointer: Regs,
    old: Regs,
}

impl Ending {
    fn of(graph: &Graph) -> Self {
        let isa = graph.sequence.isa;
        let at = |address| graph.image.insn(isa, address);
        let last = at(graph.sequence.end() - isa.unit());
        let [pointer, old] = match isa {
            Isa::Sh => [4, 0],
            Isa::Arm | Isa::Thumb => [0, 1],
            Isa::Mips | Isa::Mips16 => [4, 2],
        }
        .map(Regs::general);
        Self {
            first: at(last.address - isa.unit()),
            last,
            second: last.delayed_flow().map_or(last, |_| at(last.end())),
            pointer,
            old,
        }
    }

    fn is_between(&self, point: Point) -> bool {
        point.pc == self.last.address || point.pc == self.second.address
    }
}

pub(super) fn check(graph: &Graph, findings: &mut Vec<Finding>) {
    let ending = Ending::of(graph);
    let misshapen = check_shape(graph.sequence.isa, &ending);
    if !misshapen.is_empty() {
        return findings.extend(misshapen);
    }
    for edge in &graph.edges {
        findings.extend(check_store(&ending, edge));
        findings.extend(check_arrival(graph, &ending, edge));
    }
    findings.extend(jumps_from_outside(graph, &ending).into_iter().map(jump));
}

fn check_shape(isa: Isa, ending: &Ending) -> Vec<Finding> {
    let word_store = |insn: &Insn| {
        let access = insn.store.and(insn.word_access(isa));
        access.filter(|access| !access.several)
    };
    let (first, second) = (&ending.first, &ending.second);
    let pointer = ending.pointer.names(isa);
    let mut findings = Vec::new();
    if word_store(first).is_none_or(|access| access.pointer != Some(ending.pointer)) {
        let message = format!("the kernel takes this for a word store to offset 0 of {pointer}");
        findings.push(Rule::TwoStores.at(first.address, message));
    } else if first.changes().overlaps(ending.pointer) {
        let message = format!("changes {pointer}, through which the kernel undoes this store");
        findings.push(Rule::TwoStores.at(first.address, message));
    }
    if word_store(second).is_none() {
        let message = "the kernel takes this for the second word store";
        findings.push(Rule::TwoStores.at(second.address, message));
    }
    findings
}

/// A path makes both stores or neither, and no other.
fn check_store(ending: &Ending, edge: &Edge) -> Option<Finding> {
    let step = &edge.step;
    let at_last = step.first.address == ending.last.address;
    let (address, message) = match step.store().map(|store| store.address) {
        None if at_last && edge.stored => (
            ending.second.address,
            "a path makes the first store and not this one",
        ),
        None => return None,
        Some(_) if at_last && edge.stored => return None,
        Some(address) if at_last => (address, "a path makes this store and not the first"),
        Some(address) if address != ending.first.address || edge.stored => {
            let message = "a store that the kernel does not undo; a restart repeats it";
            return Some(Rule::MultipleStores.at(address, message));
        }
        Some(_) if step.next.is_some_and(|to| to.pc == ending.last.address) => return None,
        Some(address) => (address, "a path makes this store and not the second"),
    };
    Some(Rule::TwoStores.at(address, message))
}

fn jump(address: u32) -> Finding {
    Rule::TwoStores.at(address, "jumps between the two stores")
}

/// An ARM store whose condition fails is "undone" too, so its path is no exception.
fn check_arrival(graph: &Graph, ending: &Ending, edge: &Edge) -> Option<Finding> {
    let (step, isa) = (&edge.step, graph.sequence.isa);
    let next = step.next.filter(|&next| ending.is_between(next))?;
    let past_first = step.insns().any(|i| i.address == ending.first.address);
    if !past_first || next.pc != ending.last.address {
        return Some(jump(step.first.address));
    }
    let (word, pointer) = (ending.old, ending.pointer);
    let claim = Claim::Loaded { word, pointer };
    if graph.holds_after(edge, claim, |insn, claim| claim.before(isa, insn)) {
        return None;
    }
    let [word, pointer] = [word, pointer].map(|regs| regs.names(isa));
    let message = format!(
        "the kernel undoes this store from {word}, but on some path that is not the word \
         that the site loaded from offset 0 of {pointer}"
    );
    Some(Rule::TwoStores.at(ending.first.address, message))
}

/// What has to be true at some point for the undo to be right.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Claim {
    /// `word` holds what this attempt loaded through `pointer`.
    Loaded {
        word: Regs,
        pointer: Regs,
    },
    Equal(Regs, Regs),
}

impl Claim {
    /// What has to be true before `insn` for this to be true after it.
    fn before(self, isa: Isa, insn: &Insn) -> ControlFlow<bool, Self> {
        let source = |register: Regs| match insn.copy_of {
            _ if !insn.changes().overlaps(register) => Continue(register),
            Some(source) => Continue(source),
            None => Break(false),
        };
        let equal = |one, other| {
            if one == other {
                Break(true)
            } else {
                Continue(Self::Equal(one, other))
            }
        };
        match self {
            Self::Equal(one, other) => equal(source(one)?, source(other)?),
            Self::Loaded { word, pointer } => {
                let load = insn.load.and(insn.word_access(isa));
                match load
                    .filter(|load| load.data == word)
                    .and_then(|l| l.pointer)
                {
                    Some(base) => equal(base, source(pointer)?),
                    None => Continue(Self::Loaded {
                        word: source(word)?,
                        pointer: source(pointer)?,
                    }),
                }
            }
        }
    }
}

/// The branches elsewhere in the site's function that land between the stores.
///
/// Only what can be reached counts, because constants in the code can look like branches.
fn jumps_from_outside(graph: &Graph, ending: &Ending) -> Vec<u32> {
    let (image, site) = (graph.image, graph.sequence);
    let function = image.symbol_at(site.start);
    let mut pending = Vec::from_iter(function.map(|function| function.address));
    pending.extend(graph.exits().map(|(_, next)| next.pc));
    let in_function = |pc| image.symbol_at(pc).map(|s| s.address) == function.map(|s| s.address);
    let (mut seen, mut jumps) = (HashSet::new(), Vec::new());
    while let Some(pc) = pending.pop().filter(|_| seen.len() < FUNCTION_REACH) {
        let flags = Flags::ANY;
        let inside = pc == site.start || site.rewinds(pc) || pc == ending.second.address;
        if inside || !in_function(pc) || !seen.insert(pc) {
            continue;
        }
        for step in steps(image, site.isa, Point { pc, flags }) {
            match step.next {
                Some(next) if ending.is_between(next) => jumps.push(pc),
                Some(next) => pending.push(next.pc),
                None if matches!(step.first.flow, Flow::Call(_) | Flow::Trap) => {
                    pending.push(step.slot.unwrap_or(step.first).end());
                }
                None => {}
            }
        }
    }
    jumps
}
