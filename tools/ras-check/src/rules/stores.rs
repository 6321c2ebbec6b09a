// SPDX-License-Identifier: GPL-2.0
//! One store commits the sequence, and is the last thing that can be restarted.

use std::collections::HashSet;

use crate::finding::{Finding, Rule};
use crate::graph::Graph;
use crate::isa::{Operand, Regs};
use crate::sequence::Kind;
use crate::step::follow;

pub(super) fn check(graph: &Graph, findings: &mut Vec<Finding>) {
    for edge in &graph.edges {
        let Some(store) = edge.step.store() else {
            continue;
        };
        if edge.stored && graph.sequence.kind != Kind::TwoStoreSite {
            let message = "a second store on one path; a restart here repeats the first";
            findings.push(Rule::MultipleStores.at(store.address, message));
        }
        if graph.may_restart_after(edge) && !edge.store_ahead {
            let message = "the sequence goes on after this store, so a restart can repeat it";
            findings.push(Rule::RestartAfterStore.at(store.address, message));
        }
    }
    if !is_eight_byte_load(graph) {
        check_stores_outside(graph, findings);
    }
}

/// A site that only loads two adjacent words is complete: it keeps them together, and
/// a later store to them is another operation.
fn is_eight_byte_load(graph: &Graph) -> bool {
    let insns = graph.edges.iter().flat_map(|edge| edge.step.insns());
    let work = insns.filter(|insn| !insn.is_padding());
    let loads: Vec<_> = work
        .map(|insn| {
            insn.load
                .filter(|_| insn.word_access(graph.sequence.isa).is_some())
        })
        .collect();
    let [Some(one), Some(other)] = loads[..] else {
        return false;
    };
    graph.sequence.kind == Kind::Site
        && one.regs == other.regs
        && one.offset.abs_diff(other.offset) == 4
}

/// The words that the sequence loads and still has the address of.
fn loaded_words(graph: &Graph) -> HashSet<Operand> {
    let insns = graph.edges.iter().flat_map(|edge| edge.step.insns());
    insns
        .filter_map(|insn| insn.load.filter(|word| !insn.changes().overlaps(word.regs)))
        .collect()
}

/// A sequence may be read-only, so having no store is no fault in itself. Writing
/// the loaded word back after the protection has ended is.
fn check_stores_outside(graph: &Graph, findings: &mut Vec<Finding>) {
    let stores = graph
        .edges
        .iter()
        .filter_map(|edge| edge.step.store()?.store);
    let committed_to: HashSet<_> = stores.collect();
    let has_store = !committed_to.is_empty();
    // Other words are only operands, like the expected value that C11 writes back.
    let mut words = loaded_words(graph);
    words.retain(|word| !has_store || committed_to.contains(word));
    for (edge, next) in graph.exits() {
        // What a program does after a failed compare-and-swap is its own affair.
        let gave_up = has_store && next.pc == graph.sequence.end();
        if edge.committed() || gave_up || !(edge.loaded || edge.step.loads()) {
            continue;
        }
        let (image, isa) = (graph.image, graph.sequence.isa);
        follow(image, isa, next, Regs::NONE, |step, mut stale| {
            for insn in step.insns() {
                let is_loaded = |word: &Operand| words.contains(word) && !stale.overlaps(word.regs);
                if let Some(reloaded) = insn.load.filter(is_loaded) {
                    stale |= reloaded.regs;
                } else if insn.store.as_ref().is_some_and(is_loaded) {
                    let message = "stores to the word that the sequence loaded, after leaving it";
                    findings.push(Rule::StoreOutside.at(insn.address, message));
                    return None;
                }
                stale |= insn.changes();
            }
            Some(stale)
        });
    }
}
