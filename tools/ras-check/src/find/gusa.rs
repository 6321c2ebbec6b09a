// SPDX-License-Identifier: GPL-2.0
//! Finds gUSA regions, and checks how they are set up.
//!
//! SuperH keeps constants among its code, and one halfword in 512 reads as
//! `mov #-n,r15`. So that alone is not a region; but a region with a faulty
//! set-up must still be found. It is one if the rest of the pattern is partly there.

use crate::finding::{Finding, Rule};
use crate::image::Image;
use crate::isa::sh::{self, R0, R1, R15, RESTORE_STACK, SAVE_STACK};
use crate::isa::{Condition, Flow, Insn, Isa, Regs};
use crate::sequence::{Kind, Sequence};

/// How many instructions before a region may hold its set-up.
const SET_UP_REACH: u32 = 16;

pub(super) fn regions(image: &Image) -> Vec<Sequence> {
    let addresses = image.code.iter().flat_map(|code| code.addresses(Isa::Sh));
    addresses.filter_map(|entry| region(image, entry)).collect()
}

fn region(image: &Image, entry: u32) -> Option<Sequence> {
    let length = sh::gusa_length(image.unit_at(Isa::Sh, entry)?)?;
    let start = entry + 2;
    let end = start.wrapping_add(length);

    let set_up = straight_line_before(image, entry);
    let last_to_change = |regs: Regs| set_up.iter().find(|insn| insn.changes().overlaps(regs));
    let r0 = last_to_change(R0).and_then(sh::mova_target);
    let saved = last_to_change(R1 | R15).is_some_and(|insn| insn.word == SAVE_STACK);

    let restores_at = |address| image.unit_at(Isa::Sh, address) == Some(RESTORE_STACK);
    let is_region = set_up.iter().any(|insn| insn.word == SAVE_STACK)
        || r0.is_some_and(|r0| r0 == end || restores_at(r0))
        || restores_at(end);
    if !is_region {
        return None;
    }

    let mut defects = Vec::from_iter(length_defect(entry, length, r0));
    if !saved {
        let message = "r1 does not hold the stack pointer when the region starts";
        defects.push(Rule::GusaStack.at(entry, message));
    }
    Some(Sequence {
        kind: Kind::Gusa,
        isa: Isa::Sh,
        start,
        length,
        granule: 0,
        defects,
    })
}

/// The instructions that lead to `address` without a jump, nearest first.
fn straight_line_before(image: &Image, address: u32) -> Vec<Insn> {
    (1..=SET_UP_REACH)
        .map(|count| image.insn(Isa::Sh, address.wrapping_sub(2 * count)))
        .take_while(|insn| insn.flow == Flow::Next || insn.condition != Condition::ALWAYS)
        .collect()
}

fn length_defect(entry: u32, length: u32, r0: Option<u32>) -> Option<Finding> {
    let message = match r0.map(|r0| r0.wrapping_sub(entry + 2) as i32) {
        None => "r0 is not set by a mova before the region, so its end is unknown".to_owned(),
        Some(distance) if distance == length as i32 => return None,
        Some(distance) => format!(
            "r15 says that the region has {length} bytes, but r0 says {distance}, \
             so a restart goes to the wrong place"
        ),
    };
    Some(Rule::GusaLength.at(entry, message))
}
