// SPDX-License-Identifier: GPL-2.0
//! While r15 is negative, the kernel relies on r0, r1 and r15.

use crate::finding::{Finding, Rule};
use crate::graph::Graph;
use crate::isa::sh::{R0, R1, R15, RESTORE_STACK};
use crate::isa::{Flow, Insn, Isa};
use crate::step::{Step, follow};

pub(super) fn check(graph: &Graph, findings: &mut Vec<Finding>) {
    for edge in &graph.edges {
        findings.extend(edge.step.insns().filter_map(misuse));
        // Other rules have reported the calls, traps and unknowns in the region.
        let reported = edge.step.first.flow != Flow::Return && edge.step.next.is_none();
        if edge.leaves() && !reported {
            check_way_out(graph, &edge.step, findings);
        }
    }
}

fn misuse(insn: &Insn) -> Option<Finding> {
    let changed = insn.changes() & (R0 | R1 | R15);
    let message = if insn.word == RESTORE_STACK {
        return None;
    } else if !changed.is_empty() {
        let names = changed.names(Isa::Sh);
        format!("changes {names}, which the kernel relies on until r15 is restored")
    } else if insn.reads.overlaps(R15) {
        "uses r15 while it holds the region's length".to_owned()
    } else {
        return None;
    };
    Some(Rule::GusaStack.at(insn.address, message))
}

/// Follows a path that has left the region up to where it restores r15.
fn check_way_out(graph: &Graph, exit: &Step, findings: &mut Vec<Finding>) {
    let (true, Some(next)) = (goes_on_unrestored(graph, exit, findings), exit.next) else {
        return;
    };
    let ended = follow(graph.image, Isa::Sh, next, (), |step, ()| {
        if let Some(finding) = step.insns().find_map(misuse) {
            findings.push(finding);
            return None;
        }
        goes_on_unrestored(graph, step, findings).then_some(())
    });
    if !ended {
        let message = "r15 is not restored soon after this leaves the region";
        findings.push(Rule::GusaStack.at(exit.first.address, message));
    }
}

fn goes_on_unrestored(graph: &Graph, step: &Step, findings: &mut Vec<Finding>) -> bool {
    let region = graph.sequence;
    let (rule, message) = match step.next {
        _ if graph.ends_region(step) => return false,
        Some(next) if next.pc >= region.end() => return true,
        // A retry from the `mov #-n,r15` or the load is what a restart does.
        Some(next) if next.pc >= region.start - 2 => return false,
        Some(_) => (
            Rule::UnsafeBranch,
            "goes to code below r0 with r15 negative, where the kernel still restarts the region",
        ),
        None if step.insns().any(|insn| insn.flow == Flow::Unknown) => (
            Rule::GusaStack,
            "r15 is still negative at an instruction that is not modelled",
        ),
        None => (Rule::GusaStack, "leaves with r15 still negative"),
    };
    findings.push(rule.at(step.first.address, message));
    false
}
