// SPDX-License-Identifier: GPL-2.0
//! Turns the bytes of an ELF file into an [`Image`].

mod dynamic;
mod header;
mod layout;
mod lto;
mod note;
mod relocations;
mod symbols;
mod tables;

use object::read::elf::{FileHeader, SectionHeader, SectionTable};
use object::{Endian, Endianness, elf};

pub use dynamic::Dynamic;
pub use header::{HEADER_SIZE, is_program};

use crate::error::Result;
use crate::image::Image;
use crate::isa::Isa;

const EF_MIPS_ARCH_ASE_M16: u32 = 0x0400_0000;
const EF_MIPS_ARCH_ASE_MICROMIPS: u32 = 0x0200_0000;

type Header = elf::FileHeader32<Endianness>;

struct Elf<'data> {
    data: &'data [u8],
    header: &'data Header,
    order: Endianness,
    isa: Isa,
    relocatable: bool,
    sections: SectionTable<'data, Header>,
    /// The address that each section has in the image.
    starts: Vec<u32>,
}

impl Elf<'_> {
    /// The first words of `bytes`, if it has that many.
    fn words<const COUNT: usize>(&self, bytes: &[u8]) -> Option<[u32; COUNT]> {
        let bytes = bytes.get(..4 * COUNT)?;
        Some(std::array::from_fn(|word| {
            let bytes = std::array::from_fn(|byte| bytes[4 * word + byte]);
            self.order.read_u32_bytes(bytes)
        }))
    }
}

fn parse(data: &[u8]) -> Result<Elf<'_>> {
    let (header, order, isa) = header::identify(data)?;
    let relocatable = header.e_type(order) == elf::ET_REL;
    let mut sections = header.sections(order, data)?;
    // A table that describes nothing in memory is as good as none.
    let is_loaded =
        |section: &elf::SectionHeader32<_>| section.sh_flags(order) & elf::SHF_ALLOC != 0;
    if !relocatable && !sections.iter().any(is_loaded) {
        sections = SectionTable::default();
    }
    Ok(Elf {
        data,
        header,
        order,
        isa,
        relocatable,
        sections,
        starts: layout::section_starts(&sections, order, relocatable)?,
    })
}

/// Whether this is only the debugging information of a program.
pub fn lacks_its_code(data: &[u8]) -> bool {
    parse(data).is_ok_and(|file| file.lacks_its_code())
}

pub fn load(data: &[u8]) -> Result<Image<'_>> {
    let file = parse(data)?;
    let (order, isa) = (file.order, file.isa);
    let flags = file.header.e_flags(order);
    let swaps_only_data = isa == Isa::Arm && flags & elf::EF_ARM_BE8 != 0;
    let has_ase = |mask| isa == Isa::Mips && flags & mask != 0;
    let sites = file.sites()?;
    Ok(Image {
        isa,
        code_order: if swaps_only_data {
            Endianness::Little
        } else {
            order
        },
        data_order: order,
        built_for_mips1: isa == Isa::Mips && flags & elf::EF_MIPS_ARCH == elf::EF_MIPS_ARCH_1,
        has_compressed_mips: has_ase(EF_MIPS_ARCH_ASE_M16 | EF_MIPS_ARCH_ASE_MICROMIPS),
        has_micromips: has_ase(EF_MIPS_ARCH_ASE_MICROMIPS),
        awaits_lto: file.is_slim_lto()?,
        linked: !file.relocatable,
        has_sections: !file.sections.is_empty(),
        code: file.code()?,
        symbols: file.symbols()?,
        declarations: file.declarations()?,
        site_tables: sites.tables,
        note: sites.note,
        retargets: file.retargets()?,
    })
}
