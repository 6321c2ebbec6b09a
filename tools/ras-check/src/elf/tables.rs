// SPDX-License-Identifier: GPL-2.0
//! Reads the tables in which a program lists its sequences: `ras_ranges` and `ras_sites`.

use std::collections::{BTreeMap, HashMap};

use object::read::elf::{SectionHeader, Sym};
use object::{SectionIndex, elf};

use super::Elf;
use super::relocations::Relocation;
use crate::error::{Error, Result};
use crate::image::{Declaration, Note, Site};
use crate::isa::Isa;

const R_MIPS_PC32: u32 = 248;
const RAS_SITE_TWO_STORES: u32 = 1 << 31;
pub(super) const SITE_SIZE: usize = size_of::<Record<2>>();

/// The words of a record. The first, a distance in the file, has become an address.
type Record<const WORDS: usize> = [u32; WORDS];

/// Some bytes of the file, and their address.
pub(super) type Table<'data> = (&'data [u8], u32);

/// By the index of their section.
type Tables<'data> = BTreeMap<usize, Table<'data>>;

pub(super) struct Sites {
    pub tables: Vec<Vec<Site>>,
    pub note: Note,
}

/// Holds the table that exec will use against those that the linker made.
fn compare(noted: Table, linked: &Tables) -> Note {
    let extent = |&(bytes, address): &Table| (!bytes.is_empty()).then_some((bytes.len(), address));
    let extents: Vec<_> = linked.values().filter_map(extent).collect();
    if extents == extent(&noted).as_slice() {
        return Note::Sound;
    }
    let describe =
        |&(bytes, address): &Table| format!("{} at {address:#x}", bytes.len() / SITE_SIZE);
    let sections: Vec<_> = linked.values().map(describe).collect();
    Note::Faulty(Error::new(format!(
        "the RAS note and ras_sites disagree on the sites: the note has {}, and the section {}; \
         those of the section were checked",
        describe(&noted),
        sections.join(" and ")
    )))
}

impl<'data> Elf<'data> {
    pub(super) fn declarations(&self) -> Result<Vec<Declaration>> {
        let tables = self.find_tables("ras_ranges")?;
        let records = self
            .read_tables("ras_ranges", tables)?
            .into_iter()
            .flatten();
        let declarations = records.map(|[start, length, granule]| Declaration {
            start,
            length,
            granule,
        });
        Ok(declarations.collect())
    }

    pub(super) fn sites(&self) -> Result<Sites> {
        let site = |[start, length]: Record<2>| Site {
            start,
            length: length & !RAS_SITE_TWO_STORES,
            two_stores: length & RAS_SITE_TWO_STORES != 0,
        };
        let mut tables = self.find_tables("ras_sites")?;
        let note = match self.noted_table() {
            Ok(None) => Note::Absent,
            Ok(Some(noted)) if tables.is_empty() => {
                tables.insert(elf::SHN_UNDEF.into(), noted);
                Note::Sound
            }
            Ok(Some(noted)) => compare(noted, &tables),
            Err(why) => Note::Faulty(why),
        };
        let tables = self.read_tables("ras_sites", tables)?.into_iter();
        let tables = tables.map(|table| table.into_iter().map(site).collect());
        Ok(Sites {
            tables: tables.collect(),
            note,
        })
    }

    /// An object file has a table for each section group and each link order.
    fn find_tables(&self, name: &str) -> Result<Tables<'data>> {
        let mut tables = BTreeMap::new();
        for (index, section) in self.sections.enumerate() {
            if self.sections.section_name(self.order, section)? == name.as_bytes() {
                let bytes = section.data(self.order, self.data)?;
                if bytes.len() != section.sh_size(self.order) as usize {
                    return Err(Error::new(format!("{name} has no contents in this file")));
                }
                tables.insert(index.0, (bytes, self.starts[index.0]));
            }
        }
        if tables.is_empty() && !self.relocatable {
            tables.extend(self.table_between_symbols(name)?);
        }
        Ok(tables)
    }

    fn read_tables<const WORDS: usize>(
        &self,
        name: &str,
        tables: Tables,
    ) -> Result<Vec<Vec<Record<WORDS>>>> {
        let relocations: HashMap<_, _> = self
            .relocations(|section| tables.contains_key(&section.0))?
            .into_iter()
            .map(|relocation| ((relocation.section.0, relocation.offset), relocation))
            .collect();
        let read =
            |(index, table)| self.records(name, table, |offset| relocations.get(&(index, offset)));
        tables.into_iter().map(read).collect()
    }

    /// A linker script may have put the table into a section of another name.
    fn table_between_symbols(&self, name: &str) -> Result<Option<(usize, Table<'data>)>> {
        let find = |prefix| self.symbol_named(&format!("{prefix}{name}"));
        let (Some(start), Some(stop)) = (find("__start_")?, find("__stop_")?) else {
            return Ok(None);
        };
        let [from, to] = [start, stop].map(|symbol| symbol.st_value(self.order));
        if from == to {
            return Ok(None);
        }
        let index = SectionIndex(start.st_shndx(self.order).into());
        let bytes = self.sections.section(index).ok().and_then(|section| {
            let offset = |address: u32| address.wrapping_sub(self.starts[index.0]) as usize;
            let contents = section.data(self.order, self.data).ok()?;
            contents.get(offset(from)..offset(to))
        });
        let lost = || Error::new(format!("no section holds the table at __start_{name}"));
        Ok(Some((index.0, (bytes.ok_or_else(lost)?, from))))
    }

    fn records<'a, const WORDS: usize>(
        &self,
        name: &str,
        (bytes, address): Table,
        relocation_at: impl Fn(u32) -> Option<&'a Relocation>,
    ) -> Result<Vec<Record<WORDS>>> {
        let size = size_of::<Record<WORDS>>();
        if bytes.len() % size != 0 {
            let detail = format!("{name} is not a table of {size}-byte records");
            return Err(Error::damaged(detail));
        }
        let refuse = |why: &str| Error::new(format!("a {name} record {why}"));
        let mut records = Vec::new();
        for (bytes, offset) in bytes.chunks(size).zip((0..).step_by(size)) {
            let mut record: Record<WORDS> =
                self.words(bytes).ok_or_else(|| refuse("is cut short"))?;
            let origin = if self.relocatable {
                self.relocated_origin(relocation_at(offset))
                    .map_err(refuse)?
            } else {
                address.wrapping_add(offset)
            };
            // SuperH's assembler marks a length that relaxing may shorten, but works it out.
            let mut others = (1..WORDS as u32).filter_map(|word| relocation_at(offset + 4 * word));
            if others.any(|other| (self.isa, other.kind) != (Isa::Sh, elf::R_SH_SWITCH32)) {
                return Err(refuse("is completed by the linker; check the linked file"));
            }
            record[0] = origin.wrapping_add(record[0]);
            records.push(record);
        }
        Ok(records)
    }

    /// Until it is linked, a record's first word counts from a symbol.
    fn relocated_origin(
        &self,
        relocation: Option<&Relocation>,
    ) -> std::result::Result<u32, &'static str> {
        let pc_relative = match self.isa {
            Isa::Sh => elf::R_SH_REL32,
            Isa::Arm | Isa::Thumb => elf::R_ARM_REL32,
            Isa::Mips | Isa::Mips16 => R_MIPS_PC32,
        };
        relocation
            .filter(|relocation| relocation.kind == pc_relative)
            .ok_or("has no PC-relative relocation")?
            .value
            .ok_or("names code that is not here; check the linked file")
    }
}
