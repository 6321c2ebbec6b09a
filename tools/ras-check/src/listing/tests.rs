// SPDX-License-Identifier: GPL-2.0
//! Holds our decoders against Capstone's, which were written independently.

use std::collections::BTreeSet;

use super::{disassemble, disassembler};
use crate::isa::{Flow, Insn, Isa, Regs};

fn words(text: &str) -> BTreeSet<String> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Every general register in the disassembly must be among the effects.
fn unaccounted(isa: Isa, insn: &Insn, text: &str) -> Vec<String> {
    let general = Regs::list(match isa {
        Isa::Sh => 0xffff,
        Isa::Arm | Isa::Thumb => 0x7fff,
        Isa::Mips | Isa::Mips16 => !1,
    });
    let ignored = general - (insn.reads | insn.changes());
    let (shown, ignored) = (words(text), words(&ignored.names(isa)));
    shown.intersection(&ignored).cloned().collect()
}

fn compare(isa: Isa, encodings: impl Iterator<Item = u32>) -> (usize, usize) {
    let capstone = disassembler(isa).unwrap();
    let (mut modelled, mut shown) = (0, 0);
    let decode = |word: u32| match isa {
        Isa::Thumb if word > 0xffff => isa.decode(0, |at| Some((word >> (16 - 8 * at)) & 0xffff)),
        _ => isa.decode(0, |at| (at == 0).then_some(word)),
    };
    for insn in encodings.filter_map(decode) {
        if insn.flow == Flow::Unknown {
            continue;
        }
        modelled += 1;
        let Some(text) = disassemble(&capstone, isa, &insn, 0) else {
            continue;
        };
        shown += 1;
        if let (Isa::Thumb, Flow::Jump(Some(target)) | Flow::Branch(Some(target))) =
            (isa, insn.flow)
        {
            let ends = [format!("#{target:#x}"), format!("#{target}")];
            assert!(
                ends.iter().any(|end| text.ends_with(end)),
                "{text}: {target:#x}"
            );
        }
        let missed = unaccounted(isa, &insn, &text);
        assert!(missed.is_empty() || insn.is_padding(), "{text}: {missed:?}");
    }
    (modelled, shown)
}

#[test]
fn every_16_bit_encoding() {
    for isa in [Isa::Sh, Isa::Thumb] {
        let (modelled, shown) = compare(isa, 0..=0xffff);
        assert_eq!(shown, modelled, "{isa:?}");
    }
}

#[test]
fn a_spread_of_32_bit_encodings() {
    for (isa, prefix) in [
        (Isa::Arm, 0),
        (Isa::Mips, 0),
        (Isa::Thumb, 0xe800_0000),
        (Isa::Thumb, 0xf000_0000),
    ] {
        let spread = (0..50_000u32).map(|index| prefix | index.wrapping_mul(0x9e37_79b9));
        let (modelled, shown) = compare(isa, spread);
        // Capstone is stricter about fields that ought to be zero.
        assert!(shown > modelled * 3 / 4, "{isa:?}: {shown} of {modelled}");
    }
}
