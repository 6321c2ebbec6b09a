// SPDX-License-Identifier: GPL-2.0
//! The pipeline hazards of MIPS I, which has no interlocks for them.

use crate::finding::{Finding, Rule};
use crate::graph::Graph;
use crate::image::Image;
use crate::isa::{Flow, Insn, Isa, Regs};

/// An instruction about to run, and the branch whose delay slot it is in.
#[derive(Clone, Copy)]
pub struct Position {
    pub insn: Insn,
    pub branch: Option<Flow>,
}

impl Position {
    /// What can run next. `None` stands for code that cannot be seen from here.
    fn successors(self, image: &Image) -> Vec<Option<Self>> {
        let at = |address, branch| Self {
            insn: image.insn(Isa::Mips, address),
            branch,
        };
        let visible = |target: Option<u32>| {
            let ordinary = target.filter(|&target| image.isa_at(target) == Isa::Mips);
            let position = ordinary.map(|target| at(target, None));
            position.filter(|position| position.insn.size != 0)
        };
        let next = Some(at(self.insn.end(), self.insn.delayed_flow()));
        match self.branch {
            None => vec![next],
            Some(Flow::Branch(target)) => vec![next, visible(target)],
            Some(Flow::Jump(target) | Flow::Call(target)) => vec![visible(target)],
            Some(_) => vec![None],
        }
    }

    /// Describes an instruction among the next `reach` that `conflicts`.
    fn conflict(
        self,
        image: &Image,
        reach: u32,
        conflicts: &impl Fn(&Insn) -> bool,
    ) -> Option<String> {
        self.successors(image)
            .into_iter()
            .find_map(|next| match next {
                None => Some("unseen code after the jump may".to_owned()),
                Some(next) if conflicts(&next.insn) => {
                    let address = image.shown(next.insn.address);
                    Some(format!("the instruction at {address:#x} will"))
                }
                Some(next) if reach > 1 => next.conflict(image, reach - 1, conflicts),
                Some(_) => None,
            })
    }

    pub fn hazard(self, image: &Image) -> Option<Finding> {
        let insn = self.insn;
        if !insn.late.is_empty() {
            let culprit = self.conflict(image, 1, &|next| next.reads.overlaps(insn.late))?;
            let names = insn.late.names(Isa::Mips);
            let message = format!("{culprit} read {names} before this result arrives on MIPS I");
            return Some(Rule::LoadDelay.at(insn.address, message));
        }
        let fetched = (insn.reads - insn.writes) & Regs::HI_LO;
        if fetched.is_empty() {
            return None;
        }
        let culprit = self.conflict(image, 2, &|next| next.writes.overlaps(fetched))?;
        let names = fetched.names(Isa::Mips);
        let message = format!("{culprit} overwrite {names} before this has read it on MIPS I");
        Some(Rule::HiLoHazard.at(insn.address, message))
    }
}

pub(super) fn check(graph: &Graph, findings: &mut Vec<Finding>) {
    for edge in &graph.edges {
        let branches = [None, edge.step.first.delayed_flow()];
        for (&insn, branch) in edge.step.insns().zip(branches) {
            findings.extend(Position { insn, branch }.hazard(graph.image));
        }
    }
}
