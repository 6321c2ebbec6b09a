// SPDX-License-Identifier: GPL-2.0
//! Reads an object file's relocations, and works out where its branches go.

use std::collections::HashMap;

use object::read::elf::{Rel, Rela, SectionHeader};
use object::{SectionIndex, SymbolIndex, elf};

use super::Elf;
use crate::error::Result;
use crate::image::Retarget;
use crate::isa::Isa;

const R_MIPS16_PC16_S1: u32 = 113;

pub(super) struct Relocation {
    pub section: SectionIndex,
    pub offset: u32,
    pub kind: u32,
    /// The symbol plus any explicit addend, if the symbol is in this file's code.
    pub value: Option<u32>,
}

impl Elf<'_> {
    /// The relocations of the `wanted` sections. A linked file has none to apply.
    pub(super) fn relocations(
        &self,
        wanted: impl Fn(SectionIndex) -> bool,
    ) -> Result<Vec<Relocation>> {
        let (order, data) = (self.order, self.data);
        let mut found = Vec::new();
        if !self.relocatable {
            return Ok(found);
        }
        let symbols = self.sections.symbols(order, data, elf::SHT_SYMTAB)?;
        for header in self.sections.iter() {
            let section = header.info_link(order);
            if !wanted(section) {
                continue;
            }
            let mut add = |offset, kind, symbol: u32, addend| -> Result<()> {
                let value = match symbol {
                    0 => None,
                    _ => self.code_symbol_value(&symbols, SymbolIndex(symbol as usize))?,
                };
                found.push(Relocation {
                    section,
                    offset,
                    kind,
                    value: value.map(|value| value.wrapping_add_signed(addend)),
                });
                Ok(())
            };
            for r in header.rel(order, data)?.iter().flat_map(|table| table.0) {
                add(
                    r.r_offset(order),
                    Rel::r_type(r, order),
                    Rel::r_sym(r, order),
                    0,
                )?;
            }
            for r in header.rela(order, data)?.iter().flat_map(|table| table.0) {
                add(
                    r.r_offset(order),
                    r.r_type(order),
                    r.r_sym(order),
                    r.r_addend(order),
                )?;
            }
        }
        Ok(found)
    }

    pub(super) fn retargets(&self) -> Result<HashMap<u32, Retarget>> {
        let relocations = self.relocations(|section| self.code_start(section).is_some())?;
        let retargets = relocations.iter().filter_map(|relocation| {
            let start = self.code_start(relocation.section)?;
            let address = start.wrapping_add(relocation.offset);
            Some((address, self.retarget(relocation, address)?))
        });
        Ok(retargets.collect())
    }

    fn retarget(&self, relocation: &Relocation, address: u32) -> Option<Retarget> {
        let relative = |value: u32| Retarget::Relative((value & !1).wrapping_sub(address));
        let absolute = |value: u32| Retarget::Absolute(value & !1);
        let retarget = match (self.isa, relocation.kind) {
            (Isa::Mips, elf::R_MIPS_26) => relocation.value.map(absolute),
            (Isa::Mips, elf::R_MIPS_PC16 | R_MIPS16_PC16_S1)
            | (
                Isa::Arm,
                elf::R_ARM_PC24
                | elf::R_ARM_JUMP24
                | elf::R_ARM_THM_PC11
                | elf::R_ARM_THM_PC9
                | elf::R_ARM_THM_JUMP19
                | elf::R_ARM_THM_JUMP24,
            ) => relocation.value.map(relative),
            // SuperH's assembler resolves every branch itself, even when relaxing.
            _ => return None,
        };
        Some(retarget.unwrap_or(Retarget::External))
    }
}
