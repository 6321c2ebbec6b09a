// SPDX-License-Identifier: GPL-2.0
//! Finds the MIPS instructions that trap on some CPUs, with no help from symbols.
//!
//! Without section headers, constants lie among the code. MIPS16 code has none of these
//! instructions, but read as ordinary words it seems full of them. In such files a word
//! counts only if its neighbours bear it out.

use crate::image::Image;
use crate::isa::{Flow, Isa, mips};

const RD: u32 = 0x0000_f800;
const THREAD_POINTER: u32 = 29 << 11;
const BASE: u32 = 0x03e0_0000;
const RT: u32 = 0x001f_0000;
/// The bit in which the opcodes of `ll` and `sc` differ.
const LL_OR_SC: u32 = 1 << 29;
/// How many instructions apart an `ll` and its `sc` may be.
const PAIR_REACH: u32 = 64;
/// How many words after it are looked at, unless the code jumps away sooner.
const RUN: u32 = 8;

pub fn need_guessing(image: &Image) -> bool {
    !image.has_sections || image.has_compressed_mips
}

/// The mnemonic of each.
pub fn find<'a>(image: &'a Image) -> impl Iterator<Item = &'static str> + 'a {
    let words = image.code.iter().flat_map(|c| c.words(image.code_order));
    words.filter_map(|(address, word)| {
        let name = mips::emulated(word)?;
        let counts = match name {
            // These 27 bits are rare enough anywhere.
            "rdhwr" => word & RD == THREAD_POINTER,
            _ if !need_guessing(image) => true,
            "sync" => code_follows(image, address),
            _ => is_paired(image, address, word) && code_follows(image, address),
        };
        counts.then_some(name)
    })
}

/// Whether an `ll` has an `sc` of the same address nearby, or the other way round.
fn is_paired(image: &Image, address: u32, word: u32) -> bool {
    let is_partner = |at| {
        let other = image.unit_at(Isa::Mips, at);
        other.is_some_and(|other| (other ^ word) & !RT == LL_OR_SC)
    };
    let is_near =
        |n| is_partner(address.wrapping_add(4 * n)) || is_partner(address.wrapping_sub(4 * n));
    word & BASE != 0 && word & RT != 0 && (1..=PAIR_REACH).any(is_near)
}

/// Whether what comes after `address` is something that a compiler would write.
fn code_follows(image: &Image, address: u32) -> bool {
    let mut telling = 0;
    for step in 1..=RUN {
        let insn = image.insn(Isa::Mips, address.wrapping_add(4 * step));
        match insn.flow {
            Flow::Return | Flow::Computed => return !insn.reads.is_empty(),
            Flow::Jump(Some(to)) => return image.code_at(to).is_some(),
            Flow::Branch(Some(to)) | Flow::Call(Some(to)) if image.code_at(to).is_none() => {
                return false;
            }
            Flow::Unknown | Flow::Trap => {}
            Flow::Next if insn.word == 0 || mips::emulated(insn.word) == Some("sync") => {}
            Flow::Next if insn.changes().is_empty() && insn.store.is_none() => return false,
            // Small numbers and most addresses read as instructions with opcode 0.
            _ => telling += u32::from(insn.word >> 26 != 0),
        }
    }
    telling != 0
}
