// SPDX-License-Identifier: GPL-2.0
//! Tells the files that we can read from those that we cannot, and says why.

use object::read::elf::FileHeader;
use object::{Endianness, elf};

use super::Header;
use crate::error::{Error, Result};
use crate::isa::Isa;
use crate::linker_script;

pub const HEADER_SIZE: usize = size_of::<Header>();
const LLVM_BITCODE: &[u8] = b"BC\xc0\xde";

fn not_elf(data: &[u8]) -> Error {
    if data.starts_with(LLVM_BITCODE) {
        return Error::new(
            "LLVM bitcode, as -flto makes, has no machine code; check the linked file",
        );
    }
    let inputs = linker_script::inputs(data);
    if inputs.is_empty() {
        return Error::new("not an ELF file or an archive");
    }
    let names: Vec<_> = inputs
        .iter()
        .map(|name| name.escape_debug().to_string())
        .collect();
    Error::new(format!(
        "a linker script; check the files that it points to: {}",
        names.join(", ")
    ))
}

pub(super) fn identify(data: &[u8]) -> Result<(&Header, Endianness, Isa)> {
    let foreign = |what: &str| {
        Error::new(format!(
            "{what}; only 32-bit SuperH, ARM and MIPS programs can be checked"
        ))
    };
    let Some(rest) = data.strip_prefix(&elf::ELFMAG) else {
        return Err(not_elf(data));
    };
    if rest.first() == Some(&elf::ELFCLASS64) {
        return Err(foreign("a 64-bit ELF file"));
    }
    let header = Header::parse(data)?;
    let order = header.endian()?;
    let isa = match header.e_machine(order) {
        elf::EM_SH => Isa::Sh,
        elf::EM_ARM => Isa::Arm,
        elf::EM_MIPS => Isa::Mips,
        other => return Err(foreign(&format!("an ELF file for machine {other}"))),
    };
    if !matches!(
        header.e_type(order),
        elf::ET_REL | elf::ET_EXEC | elf::ET_DYN
    ) {
        return Err(foreign("not an executable, shared object or object file"));
    }
    if isa == Isa::Mips && header.e_flags(order) & elf::EF_MIPS_ARCH >= elf::EF_MIPS_ARCH_32R6 {
        return Err(Error::new("MIPS release 6 encodings are not modelled"));
    }
    Ok((header, order, isa))
}

/// Whether a file that starts so is an executable or shared object for one of our CPUs.
pub fn is_program(start: &[u8]) -> Result<bool> {
    match start.strip_prefix(&elf::ELFMAG) {
        None | Some([elf::ELFCLASS64, ..]) => return Ok(false),
        Some(_) => Header::parse(start)?,
    };
    Ok(identify(start).is_ok_and(|(header, order, _)| header.e_type(order) != elf::ET_REL))
}
