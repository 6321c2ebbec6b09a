// SPDX-License-Identifier: GPL-2.0
//! The forms that `ras-inline` gives `ll`, `sc` and `rdhwr` on MIPS I.
//!
//! Each is several instructions, so none fits a delay slot, and the kernel knows a failed
//! `sc` by its exact words.

use crate::finding::{Finding, Rule};
use crate::image::Image;
use crate::isa::mips::{K0, K1};
use crate::isa::{Insn, Isa};

const RT: u32 = 0x001f_0000;
const OPCODE_AND_RT: u32 = 0xfc1f_0000;
/// With register 0 for rt: `lw`, `sw rt,0(k1)`, `addiu rt,zero,1` and `lui rt,0x34`.
const LOAD: u32 = 0x8c00_0000;
const STORE: u32 = 0xaf60_0000;
const SUCCEED: u32 = 0x2400_0001;
const THREAD_POINTER_PAGE: u32 = 0x3c00_0034;

/// What is wrong with the form that starts at `insn`, if one does.
pub fn defect(image: &Image, insn: &Insn) -> Option<Finding> {
    let (rt, next) = (insn.word & RT, image.insn(Isa::Mips, insn.end()));
    // An exception handler may store k0 through k1.
    let name = if insn.word == STORE | rt && !insn.reads.overlaps(K0) {
        if next.word != SUCCEED | rt {
            let message = "after an exception, this store through k1 raises SIGBUS";
            return Some(Rule::ConvertedForm.at(insn.address, message));
        }
        "sc"
    } else if insn.word & OPCODE_AND_RT == LOAD && next.writes == K1 {
        "ll"
    } else if insn.word == THREAD_POINTER_PAGE | rt && next.word == LOAD | (rt << 5) | rt {
        "rdhwr"
    } else {
        return None;
    };
    image.branch_before(insn.address).map(|_| {
        let message = format!("only the first word of this converted {name} is in the delay slot");
        Rule::ConvertedForm.at(insn.address, message)
    })
}
