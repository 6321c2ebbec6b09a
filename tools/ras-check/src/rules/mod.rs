// SPDX-License-Identifier: GPL-2.0
//! The rules that a sequence must keep, one subject a file.

mod control;
mod gusa;
pub mod hazards;
mod inputs;
mod kernel_registers;
mod stores;
mod two_stores;

use crate::finding::{self, Finding};
use crate::graph::Graph;
use crate::image::Image;
use crate::isa::Isa;
use crate::sequence::{Kind, Sequence};

/// `ranges` holds the image's valid ranges, in order of address.
pub fn check(
    image: &Image,
    sequence: &Sequence,
    ranges: &[&Sequence],
    mips1: bool,
) -> Vec<Finding> {
    if !sequence.defects.is_empty() {
        return sequence.defects.clone();
    }
    let graph = Graph::new(image, sequence);
    let mut findings = Vec::new();
    inputs::check(&graph, &mut findings);
    stores::check(&graph, &mut findings);
    control::check(&graph, ranges, &mut findings);
    match sequence.kind {
        Kind::Gusa => gusa::check(&graph, &mut findings),
        Kind::TwoStoreSite => two_stores::check(&graph, &mut findings),
        _ => {}
    }
    if image.isa == Isa::Mips {
        kernel_registers::check(&graph, &mut findings);
    }
    if mips1 && sequence.isa == Isa::Mips {
        hazards::check(&graph, &mut findings);
    }
    finding::tidy(findings)
}
