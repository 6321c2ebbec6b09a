// SPDX-License-Identifier: GPL-2.0
//! Disassembly, for people to read. No verdict depends on it.

use capstone::{Arch, Capstone, Mode, NO_EXTRA_MODE};

use crate::image::Image;
use crate::isa::{Flow, Insn, Isa};
use crate::sequence::{Kind, Sequence};

/// A sequence of up to this many bytes is shown whole.
const WHOLE: u32 = 64;
/// How many units are shown on each side otherwise.
const CONTEXT: u32 = 3;

#[derive(Clone, Debug)]
pub struct Line {
    pub address: u32,
    pub text: String,
    pub offending: bool,
}

/// The code around `address`, where a finding in `sequence` is.
pub fn around(image: &Image, sequence: Option<&Sequence>, address: u32) -> Vec<Line> {
    let isa = sequence.map_or_else(|| image.isa_at(address), |sequence| sequence.isa);
    let Some(code) = image.code_at(address) else {
        return Vec::new();
    };
    let margin = CONTEXT * isa.unit();
    let nearby = address.saturating_sub(margin)..address.saturating_add(margin + 1);
    let whole = sequence
        .filter(|s| s.length <= WHOLE)
        .map(|s| match s.kind {
            // With its set-up and the instruction that restores r15.
            Kind::Gusa => s.start.saturating_sub(8)..s.end().saturating_add(2),
            _ => s.start..s.end(),
        });
    let span = match whole {
        Some(whole) if whole.start <= address && address <= whole.end => {
            whole.start..whole.end.max(address + 1)
        }
        _ => nearby,
    };

    let disassembler = disassembler(isa);
    let insns = image.insns(isa, span.start.max(code.start), span.end.min(code.end()));
    let lines = insns.map(|insn| {
        let shown = image.shown(insn.address);
        let text = (disassembler.as_ref()).and_then(|cs| disassemble(cs, isa, &insn, shown));
        let digits = 2 + 2 * insn.size as usize;
        Line {
            address: shown,
            text: text.unwrap_or_else(|| format!(".inst {:#0digits$x}", insn.word)),
            offending: (insn.address..insn.end()).contains(&address),
        }
    });
    lines.collect()
}

fn disassembler(isa: Isa) -> Option<Capstone> {
    let (arch, mode) = match isa {
        Isa::Sh => (Arch::SH, Mode::Sh4),
        Isa::Arm => (Arch::ARM, Mode::Arm),
        Isa::Thumb => (Arch::ARM, Mode::Thumb),
        Isa::Mips => (Arch::MIPS, Mode::Mips32),
        Isa::Mips16 => return None,
    };
    Capstone::new_raw(arch, mode, NO_EXTRA_MODE, None).ok()
}

fn disassemble(capstone: &Capstone, isa: Isa, insn: &Insn, address: u32) -> Option<String> {
    // Capstone's SuperH decoder is C that indexes tables by opcode bits, so it
    // is given only encodings known to be valid, all of which a test covers.
    if isa == Isa::Sh && insn.flow == Flow::Unknown {
        return None;
    }
    let word = match (isa, insn.size) {
        (Isa::Thumb, 4) => insn.word.rotate_left(16),
        _ => insn.word,
    };
    let bytes = &word.to_le_bytes()[..insn.size as usize];
    let decoded = capstone.disasm_count(bytes, address.into(), 1).ok()?;
    let first = decoded.first()?;
    let text = format!(
        "{} {}",
        first.mnemonic()?,
        first.op_str().unwrap_or_default()
    );
    Some(text.trim_end().to_owned())
}

#[cfg(test)]
mod tests;
