// SPDX-License-Identifier: GPL-2.0
//! Reads the records that the libras macros leave in the `ras_ranges` section.

use std::collections::{BTreeSet, HashMap};

use object::read::elf::SectionHeader;
use object::{U32Bytes, elf};

use super::Elf;
use super::relocations::Relocation;
use crate::error::{Error, Result};
use crate::image::Declaration;
use crate::isa::Isa;

const SECTION: &[u8] = b"ras_ranges";
const R_MIPS_PC32: u32 = 248;

/// The distance from the record to the range, the length, and the granule.
type Record = [U32Bytes<object::Endianness>; 3];

impl Elf<'_> {
    pub(super) fn declarations(&self) -> Result<Vec<Declaration>> {
        // An object file has one such section for each section group.
        let mut tables = BTreeSet::new();
        for (index, section) in self.sections.enumerate() {
            if self.sections.section_name(self.order, section)? == SECTION {
                tables.insert(index.0);
            }
        }
        let relocations: HashMap<_, _> = self
            .relocations(|section| tables.contains(&section.0))?
            .into_iter()
            .map(|relocation| ((relocation.section.0, relocation.offset), relocation))
            .collect();

        let mut declarations = Vec::new();
        for &table in &tables {
            let section = self.sections.section(object::SectionIndex(table))?;
            let records: &[Record] = section
                .data_as_array(self.order, self.data)
                .map_err(|_| Error::damaged("ras_ranges is not a table of 12-byte records"))?;
            for (index, record) in records.iter().enumerate() {
                let offset = (index * size_of::<Record>()) as u32;
                let [distance, length, granule] = record.map(|word| word.get(self.order));
                let origin = if self.relocatable {
                    self.relocated_origin(relocations.get(&(table, offset)))?
                } else {
                    self.starts[table].wrapping_add(offset)
                };
                declarations.push(Declaration {
                    start: origin.wrapping_add(distance),
                    length,
                    granule,
                });
            }
        }
        Ok(declarations)
    }

    /// Until it is linked, a record's first word counts from a symbol.
    fn relocated_origin(&self, relocation: Option<&Relocation>) -> Result<u32> {
        let pc_relative = match self.isa {
            Isa::Sh => elf::R_SH_REL32,
            Isa::Arm | Isa::Thumb => elf::R_ARM_REL32,
            Isa::Mips => R_MIPS_PC32,
        };
        let relocation = relocation
            .filter(|relocation| relocation.kind == pc_relative)
            .ok_or_else(|| Error::new("a ras_ranges record has no PC-relative relocation"))?;
        relocation.value.ok_or_else(|| {
            Error::new("a ras_ranges record names code that is not here; check the linked file")
        })
    }
}
