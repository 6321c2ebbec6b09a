// SPDX-License-Identifier: GPL-2.0
//! Finds the code and gives each piece an address of its own.

use object::read::elf::{FileHeader, ProgramHeader, SectionHeader, SectionTable};
use object::{Endianness, SectionIndex, elf};

use super::{Elf, Header};
use crate::error::{Error, Result};
use crate::image::Code;

/// Keeps one section from running on into the next, and is a multiple of every
/// granule, so that spreading sections out disturbs no alignment.
const GAP: u32 = 256;

fn is_code(section: &elf::SectionHeader32<Endianness>, order: Endianness) -> bool {
    section.sh_flags(order) & elf::SHF_EXECINSTR != 0
}

fn too_high() -> Error {
    Error::damaged("code reaches the end of the address space")
}

pub(super) fn section_starts(
    sections: &SectionTable<'_, Header>,
    order: Endianness,
    relocatable: bool,
) -> Result<Vec<u32>> {
    let mut free = GAP;
    let mut starts = Vec::new();
    for section in sections.iter() {
        if !relocatable {
            starts.push(section.sh_addr(order));
        } else if is_code(section, order) {
            starts.push(free);
            let end = free.checked_add(section.sh_size(order));
            let next = end.and_then(|end| (end / GAP + 2).checked_mul(GAP));
            free = next.ok_or_else(too_high)?;
        } else {
            starts.push(0);
        }
    }
    Ok(starts)
}

impl<'data> Elf<'data> {
    /// The address of a section, if it holds code.
    pub(super) fn code_start(&self, index: SectionIndex) -> Option<u32> {
        let section = self.sections.section(index).ok()?;
        is_code(section, self.order).then(|| self.starts[index.0])
    }

    pub(super) fn code(&self) -> Result<Vec<Code<'data>>> {
        let mut pieces = if self.sections.is_empty() {
            self.code_segments()?
        } else {
            self.code_sections()?
        };
        pieces.retain(|code| !code.bytes.is_empty());
        pieces.sort_by_key(|code| code.start);

        let mut free = 0;
        for code in &pieces {
            if code.start < free {
                return Err(Error::new("overlapping code is not supported"));
            }
            let end = code.start.checked_add(code.bytes.len() as u32);
            free = end.ok_or_else(too_high)?;
        }
        Ok(pieces)
    }

    pub(super) fn lacks_its_code(&self) -> bool {
        let mut code = self.sections.iter().filter(|s| is_code(s, self.order));
        code.any(|section| section.sh_type(self.order) == elf::SHT_NOBITS)
    }

    fn code_sections(&self) -> Result<Vec<Code<'data>>> {
        if self.lacks_its_code() {
            return Err(Error::new("the code has been removed from this file"));
        }
        let mut pieces = Vec::new();
        for (index, section) in self.sections.enumerate() {
            let Some(start) = self.code_start(index) else {
                continue;
            };
            let name = self.sections.section_name(self.order, section)?;
            pieces.push(Code {
                name: String::from_utf8_lossy(name).into_owned(),
                start,
                shown_start: if self.relocatable { 0 } else { start },
                alignment: self.relocatable.then(|| section.sh_addralign(self.order)),
                bytes: section.data(self.order, self.data)?,
            });
        }
        Ok(pieces)
    }

    fn code_segments(&self) -> Result<Vec<Code<'data>>> {
        let segments = self.header.program_headers(self.order, self.data)?;
        if segments.is_empty() {
            return Err(Error::damaged("there are no sections and no segments"));
        }
        let executable = segments.iter().filter(|segment| {
            segment.p_type(self.order) == elf::PT_LOAD
                && segment.p_flags(self.order) & elf::PF_X != 0
        });
        let pieces = executable.map(|segment| {
            let start = segment.p_vaddr(self.order);
            let bytes = segment.data(self.order, self.data);
            Ok(Code {
                name: "LOAD".to_owned(),
                start,
                shown_start: start,
                alignment: None,
                bytes: bytes.map_err(|()| Error::damaged("a segment is not in the file"))?,
            })
        });
        pieces.collect()
    }
}
