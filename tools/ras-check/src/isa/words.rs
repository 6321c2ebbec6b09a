// SPDX-License-Identifier: GPL-2.0
//! Which register a load or store of whole words moves, and from or to where.

use super::{Insn, Isa, Regs};

#[derive(Clone, Copy)]
pub struct WordAccess {
    /// The register that goes with the lowest address.
    pub data: Regs,
    /// The register that holds that address, if nothing is added to it.
    pub pointer: Option<Regs>,
    /// Whether more words follow.
    pub several: bool,
}

impl Insn {
    /// `None` for bytes, halfwords, swaps, and all that does not touch memory.
    pub fn word_access(&self, isa: Isa) -> Option<WordAccess> {
        let operand = self.load.xor(self.store)?;
        let (data, indexed, several) = match isa {
            Isa::Sh => match (self.field(12, 4), self.field(0, 4)) {
                (0x1, _) | (0x2, 0x2 | 0x6) => (self.field(4, 4), false, false),
                (0x5, _) | (0x6, 0x2 | 0x6) => (self.field(8, 4), false, false),
                (0x0, 0x6) => (self.field(4, 4), true, false),
                (0x0, 0xe) => (self.field(8, 4), true, false),
                _ => return None,
            },
            Isa::Arm => match self.field(25, 3) {
                2 | 3 if !self.bit(22) => (self.field(12, 4), self.bit(25) && self.bit(24), false),
                0 if !self.bit(20) && self.field(6, 2) == 3 => {
                    (self.field(12, 4), !self.bit(22) && self.bit(24), true)
                }
                4 => {
                    let list = self.field(0, 16);
                    (list.trailing_zeros(), false, list.count_ones() > 1)
                }
                _ => return None,
            },
            Isa::Mips if matches!(self.field(26, 6), 0x23 | 0x2b) => {
                (self.field(16, 5), false, false)
            }
            Isa::Mips | Isa::Mips16 | Isa::Thumb => return None,
        };
        Some(WordAccess {
            data: Regs::general(data),
            pointer: (!indexed && operand.offset == 0).then_some(operand.regs),
            several,
        })
    }
}
