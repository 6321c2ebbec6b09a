// SPDX-License-Identifier: GPL-2.0
//! Scans all the code of a MIPS file, not only its sequences.

use std::ops::Range;

use crate::converted;
use crate::finding::{self, Finding, Rule};
use crate::image::Image;
use crate::isa::{Flow, Insn, Isa, mips};
use crate::rules::hazards::Position;
use crate::symbols::Contents;

/// Every word in the code sections, with what it is. One that cannot be told counts as data.
fn words<'a>(image: &'a Image) -> impl Iterator<Item = (Insn, Contents)> + 'a {
    image.code.iter().flat_map(move |code| {
        let mut table = 0..0;
        code.addresses(Isa::Mips).map(move |address| {
            let insn = image.insn(Isa::Mips, address);
            if table.contains(&address) {
                return (insn, Contents::Data);
            }
            let contents = image.contents_at(address);
            if !image.may_be_compressed_mips(address) {
                table = inline_table(image, &insn).unwrap_or(table.clone());
            } else if contents == Contents::Ordinary {
                return (insn, Contents::Data);
            }
            (insn, contents)
        })
    })
}

/// Start-up code finds its constants by `bal 1f; nop; .word ...; 1: lw t0,0(ra)`.
fn inline_table(image: &Image, insn: &Insn) -> Option<Range<u32>> {
    let target = mips::bal_target(insn)?;
    let reads_table = image.insn(Isa::Mips, target).load?.regs == mips::RA;
    reads_table.then(|| insn.address.saturating_add(8)..target)
}

/// The instructions that trap to the kernel on MIPS I, as address and mnemonic.
pub fn traps(image: &Image) -> Vec<(u32, &'static str)> {
    words(image)
        .filter(|&(_, contents)| contents == Contents::Ordinary)
        .filter_map(|(insn, _)| Some((insn.address, mips::emulated(insn.word)?)))
        .collect()
}

/// Whatever would go wrong on a MIPS I processor.
pub fn scan(image: &Image, deny_traps: bool) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut previous = Contents::Ordinary;
    for (insn, contents) in words(image) {
        match contents {
            Contents::Ordinary => {
                findings.extend(absence(&insn, deny_traps));
                findings.extend(hazards(image, insn));
                findings.extend(converted::defect(image, &insn));
            }
            Contents::Compressed if previous != contents => {
                findings.push(Rule::NotMips1.at(insn.address, "MIPS16 or microMIPS code"));
            }
            Contents::Compressed => {}
            Contents::Data => continue,
        }
        previous = contents;
    }
    finding::tidy(findings)
}

fn absence(insn: &Insn, deny_traps: bool) -> Option<Finding> {
    match mips::emulated(insn.word) {
        Some(name) if deny_traps => {
            let message = format!("{name} traps to the kernel on MIPS I");
            Some(Rule::EmulatedInstruction.at(insn.address, message))
        }
        None if !mips::is_mips1(insn) => {
            Some(Rule::NotMips1.at(insn.address, "MIPS I has no such instruction"))
        }
        _ => None,
    }
}

fn hazards(image: &Image, insn: Insn) -> impl Iterator<Item = Finding> {
    let in_line = Position {
        insn,
        branch: image.branch_before(insn.address),
    };
    // A delay slot that is jumped to runs on into the word after it.
    let jumped_to = match insn.flow {
        Flow::Jump(Some(target)) | Flow::Branch(Some(target)) => {
            image.branch_before(target).map(|_| Position {
                insn: image.insn(Isa::Mips, target),
                branch: None,
            })
        }
        _ => None,
    };
    let positions = std::iter::once(in_line).chain(jumped_to);
    positions.filter_map(|position| position.hazard(image))
}
