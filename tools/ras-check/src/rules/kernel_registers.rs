// SPDX-License-Identifier: GPL-2.0
//! On MIPS, any exception overwrites k0 and k1.
//!
//! That makes them useless to a sequence, except in the /dev/tst routine, which is
//! built on it: k1 becomes an address that faults, and the fault is the restart.
//! So there the store must go through a k1 that was set before the load.

use crate::finding::{Finding, Rule};
use crate::graph::{Edge, Graph};
use crate::isa::mips::{K0, K1};
use crate::isa::{Flow, Insn, Isa, Operand, Regs};
use crate::sequence::Kind;

const THROUGH_K1: Operand = Operand {
    regs: K1,
    offset: 0,
};

pub(super) fn check(graph: &Graph, findings: &mut Vec<Finding>) {
    let is_tst = graph.sequence.kind == Kind::Tst;
    for edge in &graph.edges {
        for insn in edge.step.insns() {
            let volatile = insn.reads & (K0 | K1.when(!is_tst));
            if !volatile.is_empty() {
                let names = volatile.names(Isa::Mips);
                let message = format!("reads {names}, which any exception overwrites");
                findings.push(Rule::KernelRegister.at(insn.address, message));
            }
            if let Some(message) = guard_breach(edge, insn).filter(|_| is_tst) {
                findings.push(Rule::TstGuard.at(insn.address, message));
            }
        }
    }
    if is_tst && graph.live_at_start(|_| Regs::NONE).overlaps(K1) {
        let message = "a path from here uses k1 without setting it";
        findings.push(Rule::TstGuard.at(graph.sequence.start, message));
    }
}

fn guard_breach(edge: &Edge, insn: &Insn) -> Option<&'static str> {
    if let Some(operand) = insn.store {
        let message = "this store does not go through 0(k1), so an interruption cannot stop it";
        return (operand != THROUGH_K1).then_some(message);
    }
    if insn.changes().overlaps(K1) && (edge.loaded || insn.load.is_some()) && edge.store_ahead {
        return Some("sets k1 after a load, which hides an interruption between the two");
    }
    let compares = matches!(insn.flow, Flow::Branch(_));
    (insn.reads.overlaps(K1) && !compares)
        .then_some("uses k1, which may be the magic address by now")
}
