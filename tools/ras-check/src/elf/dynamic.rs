// SPDX-License-Identifier: GPL-2.0
//! Reads the names that the dynamic linker sees. Like it, this needs no section headers.

use object::elf;
use object::read::elf::{FileHeader, ProgramHeader};

use crate::error::{Error, Result};

#[derive(Default)]
pub struct Dynamic<'data> {
    strings: &'data [u8],
    /// Offsets into `strings`.
    needed: Vec<u32>,
}

impl<'data> Dynamic<'data> {
    /// A static program has no names.
    pub fn read(data: &'data [u8]) -> Result<Self> {
        let file = super::parse(data)?;
        let order = file.order;
        let segments = file.header.program_headers(order, data)?;
        let of_type = |kind| segments.iter().filter(move |s| s.p_type(order) == kind);
        let Some(segment) = of_type(elf::PT_DYNAMIC).next() else {
            return Ok(Self::default());
        };
        let lost = || Error::damaged("the dynamic linker's tables are not in the file");
        let bytes = segment.data(order, data).map_err(|()| lost())?;
        let entries = bytes.chunks(8).map_while(|entry| file.words(entry));
        let entries = entries.take_while(|&[tag, _]| tag != elf::DT_NULL);
        let values = |wanted| {
            let entries = entries.clone();
            entries.filter_map(move |[tag, value]| (tag == wanted).then_some(value))
        };
        let address = values(elf::DT_STRTAB).next().ok_or_else(lost)?;
        let size = values(elf::DT_STRSZ).next().ok_or_else(lost)?;
        let strings = of_type(elf::PT_LOAD).find_map(|s| {
            s.data_range(order, data, address.into(), size.into())
                .ok()?
        });
        Ok(Self {
            strings: strings.ok_or_else(lost)?,
            needed: values(elf::DT_NEEDED).collect(),
        })
    }

    /// Whether it needs a library whose name starts so.
    pub fn needs(&self, prefix: &str) -> bool {
        let mut names = (self.needed.iter()).filter_map(|&at| self.strings.get(at as usize..));
        names.any(|name| name.starts_with(prefix.as_bytes()))
    }

    /// Whether it imports or exports a name that starts so.
    pub fn mentions(&self, prefix: &str) -> bool {
        let mut names = self.strings.split(|&byte| byte == 0);
        names.any(|name| name.starts_with(prefix.as_bytes()))
    }
}
