// SPDX-License-Identifier: GPL-2.0
//! A second attempt must start from the same registers as the first.

use crate::finding::{Finding, Rule};
use crate::graph::Graph;
use crate::isa::{Flow, Regs, mips, sh};
use crate::sequence::Kind;
use crate::step::{Step, follow};

pub(super) fn check(graph: &Graph, findings: &mut Vec<Finding>) {
    let read = graph.live_at_start(|_| Regs::NONE);
    // A register that one path sets and another passes through is an input too,
    // but only if two attempts can take different paths, which takes a load.
    let passed_through = if graph.edges.iter().any(|edge| edge.step.loads()) {
        graph.live_at_start(|exit| used_after(graph, exit))
    } else {
        Regs::NONE
    };
    // These have stricter rules of their own.
    let reserved = match graph.sequence.kind {
        Kind::Gusa => sh::R0 | sh::R1 | sh::R15,
        Kind::Tst => mips::K1,
        _ => Regs::NONE,
    };

    let exposed = |edge: &&_| graph.may_restart_after(edge);
    for edge in graph
        .edges
        .iter()
        .filter(exposed)
        .filter(|e| !e.committed())
    {
        for insn in edge.step.insns() {
            let changed = insn.changes() - reserved;
            let (lost, consequence) = if changed.overlaps(read) {
                (changed & read, "which the sequence reads as an input")
            } else {
                (
                    changed & passed_through,
                    "which another path leaves for later code to read",
                )
            };
            if !lost.is_empty() {
                let names = lost.names(graph.sequence.isa);
                let message =
                    format!("changes {names}, {consequence}; a restart does not undo that");
                findings.push(Rule::InputClobbered.at(insn.address, message));
            }
        }
    }
}

/// The registers that the code after `exit` is seen to use.
fn used_after(graph: &Graph, exit: &Step) -> Regs {
    let isa = graph.sequence.isa;
    let for_caller = |step: &Step| isa.live_at_return().when(step.first.flow == Flow::Return);
    let mut used = for_caller(exit);
    if let Some(next) = exit.next {
        follow(graph.image, isa, next, Regs::NONE, |step, overwritten| {
            used |= step.reads() - overwritten;
            let overwritten = overwritten | step.writes();
            used |= for_caller(step) - overwritten;
            Some(overwritten)
        });
    }
    used
}
