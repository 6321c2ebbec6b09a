// SPDX-License-Identifier: GPL-2.0
//! Control stays in known code, and enters a sequence only where a restart does.

use crate::finding::{Finding, Rule};
use crate::graph::Graph;
use crate::image::Image;
use crate::isa::{Flow, Insn, Isa};
use crate::sequence::Sequence;
use crate::step::{Step, follow};

pub(super) fn check(graph: &Graph, ranges: &[&Sequence], findings: &mut Vec<Finding>) {
    for edge in &graph.edges {
        findings.extend(check_flow(&edge.step.first));
        findings.extend(
            edge.step
                .slot
                .and_then(|slot| check_slot(graph.sequence.isa, &slot)),
        );
    }
    for (edge, next) in graph.exits() {
        findings.extend(check_landing(graph, ranges, &edge.step, next.pc));
        follow(graph.image, graph.sequence.isa, next, (), |step, ()| {
            let (sequence, here) = (graph.sequence, step.first.address);
            if here == sequence.start || sequence.rewinds(here) {
                return None;
            }
            if step
                .next
                .is_some_and(|to| skips_work(graph.image, sequence, to.pc))
            {
                let message = "comes back into the middle of the sequence; nothing restarts \
                               the thread while it is out here";
                findings.push(Rule::UnsafeBranch.at(here, message));
            }
            Some(())
        });
    }
    check_entries(graph, findings);
}

fn check_flow(insn: &Insn) -> Option<Finding> {
    let (rule, message) = match insn.flow {
        Flow::Call(_) => (
            Rule::Call,
            "a call; nothing restarts the thread in the callee",
        ),
        Flow::Trap => (
            Rule::SystemCall,
            "a system call or trap; a restart repeats it",
        ),
        Flow::Computed => (
            Rule::UnsafeBranch,
            "a computed jump, which may land anywhere",
        ),
        Flow::Unknown if insn.size == 0 => (Rule::UnknownInstruction, "the code ends here"),
        Flow::Unknown => (
            Rule::UnknownInstruction,
            "the effects of this are not modelled",
        ),
        Flow::Next | Flow::Jump(_) | Flow::Branch(_) | Flow::Return => return None,
    };
    Some(rule.at(insn.address, message))
}

fn check_slot(isa: Isa, slot: &Insn) -> Option<Finding> {
    match slot.flow {
        Flow::Jump(_) | Flow::Branch(_) | Flow::Return => {
            Some(Rule::UnsafeBranch.at(slot.address, "a branch in a delay slot"))
        }
        Flow::Next if slot.size > isa.unit() => {
            let message = "an extended instruction in a delay slot has no defined effect";
            Some(Rule::UnknownInstruction.at(slot.address, message))
        }
        _ => check_flow(slot),
    }
}

/// Whether a thread that enters `sequence` at `pc` would, on a restart, run
/// instructions that it was meant to skip.
fn skips_work(image: &Image, sequence: &Sequence, pc: u32) -> bool {
    let mut skipped = image.insns(sequence.isa, sequence.start, pc);
    sequence.rewinds(pc) && !skipped.all(|insn| insn.is_padding())
}

fn check_landing(graph: &Graph, ranges: &[&Sequence], step: &Step, pc: u32) -> Option<Finding> {
    let before = ranges.partition_point(|range| range.start <= pc);
    let other = ranges[..before].last()?;
    let message = format!(
        "goes into the middle of the sequence at {:#x}, and a restart runs that from its start",
        graph.image.shown(other.start)
    );
    skips_work(graph.image, other, pc).then(|| Rule::UnsafeBranch.at(step.first.address, message))
}

/// Catches two functions packed into one granule.
fn check_entries(graph: &Graph, findings: &mut Vec<Finding>) {
    let (image, sequence) = (graph.image, graph.sequence);
    for function in image.symbols.functions_in(sequence.start, sequence.end()) {
        if skips_work(image, sequence, function.address) {
            let message = "a function starts here, but a restart sends it to the code before";
            findings.push(Rule::UnsafeBranch.at(function.address, message));
        }
    }
}
