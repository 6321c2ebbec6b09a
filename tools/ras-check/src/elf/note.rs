// SPDX-License-Identifier: GPL-2.0
//! The note in which a linked file says where its site table is: `struct ras_note`.

use std::fmt::Display;

use object::read::elf::{FileHeader, ProgramHeader};
use object::{Endianness, elf};

use super::Elf;
use super::tables::{SITE_SIZE, Table};
use crate::error::{Error, Result};

const RAS_NOTE_NAME: &[u8] = b"RAS\0";
const RAS_NOTE_SITES: u32 = 2;
const RAS_NOTE_ALIGN: u32 = 8;
const HEADER_SIZE: usize = 12;
const DESCRIPTOR_SIZE: u32 = 16;
/// `PR_RAS_FEATURE_K1_SC` and `PR_RAS_FEATURE_THREAD_POINTER`.
const MAY_ENABLE: u32 = 3 << 9;

type Segment = elf::ProgramHeader32<Endianness>;

fn malformed(why: impl Display) -> Error {
    Error::new(format!("the RAS note is malformed: {why}"))
}

impl<'data> Elf<'data> {
    /// The table that the note gives, if there is a note.
    pub(super) fn noted_table(&self) -> Result<Option<Table<'data>>> {
        if self.relocatable {
            return Ok(None);
        }
        let segments = self.header.program_headers(self.order, self.data)?;
        let mut notes = Vec::new();
        for segment in segments {
            if segment.p_type(self.order) == elf::PT_NOTE {
                notes.extend(self.descriptors(segment)?);
            }
        }
        let [address, count, enable, _] = match notes[..] {
            [] => return Ok(None),
            [note] => note,
            _ => return Err(malformed("there is more than one")),
        };
        if enable & !MAY_ENABLE != 0 {
            let unknown = enable & !MAY_ENABLE;
            return Err(malformed(format!(
                "features {unknown:#x} cannot be enabled"
            )));
        }
        if count == 0 {
            return Ok(Some((&[], address)));
        }
        if address % 4 != 0 {
            return Err(malformed(format!(
                "its table, at {address:#x}, is misaligned"
            )));
        }
        let size = u64::from(count) * SITE_SIZE as u64;
        let mut loaded = segments
            .iter()
            .filter(|s| s.p_type(self.order) == elf::PT_LOAD);
        let bytes = loaded.find_map(|segment| {
            let bytes = segment.data_range(self.order, self.data, address.into(), size);
            bytes.ok().flatten()
        });
        let lost = || malformed(format!("no segment holds {count} sites at {address:#x}"));
        Ok(Some((bytes.ok_or_else(lost)?, address)))
    }

    /// As in the kernel, a damaged note of somebody else's only ends the search.
    fn descriptors(&self, segment: &Segment) -> Result<Vec<[u32; 4]>> {
        let alignment = match segment.p_align(self.order) {
            RAS_NOTE_ALIGN => RAS_NOTE_ALIGN.into(),
            _ => 4,
        };
        let notes = segment.data(self.order, self.data);
        let mut notes =
            notes.map_err(|()| Error::damaged("a segment of notes is not in the file"))?;
        let mut found = Vec::new();
        while let Some([name_size, size, kind]) = self.words(notes) {
            let name_end = HEADER_SIZE as u64 + u64::from(name_size);
            let descriptor = name_end.next_multiple_of(alignment);
            let from = |offset: u64| notes.get(offset.try_into().unwrap_or(usize::MAX)..);
            let name = notes[HEADER_SIZE..].get(..name_size as usize);
            if (name, kind) == (Some(RAS_NOTE_NAME), RAS_NOTE_SITES) {
                if size != DESCRIPTOR_SIZE {
                    return Err(malformed(format!(
                        "it has {size} bytes, not {DESCRIPTOR_SIZE}"
                    )));
                }
                let words = from(descriptor).and_then(|bytes| self.words(bytes));
                found.push(words.ok_or_else(|| malformed("its segment ends before it does"))?);
            }
            let next = (descriptor + u64::from(size)).next_multiple_of(alignment);
            notes = from(next).unwrap_or_default();
        }
        Ok(found)
    }
}
