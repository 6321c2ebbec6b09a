// SPDX-License-Identifier: GPL-2.0
//! The code of one ELF file, in one address space.

use std::collections::HashMap;

use object::{Endian, Endianness};

use crate::error::Error;
use crate::isa::{Flow, Insn, Isa};
use crate::symbols::{Contents, Symbol, Symbols};

/// An executable section, or an executable segment if there are no sections.
pub struct Code<'data> {
    pub name: String,
    /// In an object file all sections are at 0, so the loader spreads them out.
    pub start: u32,
    /// The address of `start` as objdump shows it.
    pub shown_start: u32,
    /// What `start` is sure to be a multiple of once linked, in an object file.
    pub alignment: Option<u32>,
    pub bytes: &'data [u8],
}

impl Code<'_> {
    /// The loader refuses code that would make this overflow.
    pub fn end(&self) -> u32 {
        self.start + self.bytes.len() as u32
    }

    /// Every address at which there is a whole aligned unit of `isa`.
    pub fn addresses(&self, isa: Isa) -> impl Iterator<Item = u32> + use<> {
        let unit = isa.unit();
        (self.start.div_ceil(unit)..self.end() / unit).map(move |index| index * unit)
    }

    /// Every aligned word, with its address.
    pub fn words(&self, order: Endianness) -> impl Iterator<Item = (u32, u32)> {
        let bytes = self.bytes.get(self.start.wrapping_neg() as usize % 4..);
        let words = bytes.unwrap_or_default().chunks_exact(4);
        let words = words.map(move |b| order.read_u32_bytes([b[0], b[1], b[2], b[3]]));
        self.addresses(Isa::Mips).zip(words)
    }
}

/// A record of the `ras_ranges` section.
pub struct Declaration {
    /// Bit 0 marks Thumb or MIPS16 code.
    pub start: u32,
    pub length: u32,
    pub granule: u32,
}

/// A record of a `ras_sites` section.
pub struct Site {
    /// Bit 0 marks Thumb or MIPS16 code.
    pub start: u32,
    pub length: u32,
    pub two_stores: bool,
}

/// The ELF note that says where the site table is.
pub enum Note {
    Absent,
    Sound,
    Faulty(Error),
}

/// What the linker will make of the target encoded in a branch.
#[derive(Clone, Copy)]
pub enum Retarget {
    /// Add this.
    Relative(u32),
    /// Add this to the low 28 bits.
    Absolute(u32),
    /// The target is not in this file.
    External,
}

pub struct Image<'data> {
    /// Never Thumb or MIPS16: that is a property of a place, not of a file.
    pub isa: Isa,
    pub code_order: Endianness,
    pub data_order: Endianness,
    pub built_for_mips1: bool,
    /// Whether the header says that some code is MIPS16 or microMIPS.
    pub has_compressed_mips: bool,
    pub has_micromips: bool,
    /// Whether some functions are here only in the compiler's own form.
    pub awaits_lto: bool,
    pub linked: bool,
    /// Whether `code` is only code. Segments hold headers and constants too.
    pub has_sections: bool,
    /// In order of address.
    pub code: Vec<Code<'data>>,
    pub symbols: Symbols<'data>,
    pub declarations: Vec<Declaration>,
    pub site_tables: Vec<Vec<Site>>,
    pub note: Note,
    pub retargets: HashMap<u32, Retarget>,
}

/// An address, as a person would look it up.
#[derive(Clone, Debug)]
pub struct Place {
    pub section: Option<String>,
    pub address: u32,
    pub symbol: Option<String>,
    /// From the symbol, or else from the section.
    pub offset: i64,
}

impl Image<'_> {
    pub fn code_at(&self, address: u32) -> Option<&Code<'_>> {
        let after = self.code.partition_point(|code| code.start <= address);
        self.code[..after]
            .last()
            .filter(|code| address < code.end())
    }

    pub fn symbol_at(&self, address: u32) -> Option<&Symbol<'_>> {
        self.symbols.covering(address, self.code_at(address)?.start)
    }

    pub fn contents_at(&self, address: u32) -> Contents {
        let floor = self.code_at(address).map_or(address, |code| code.start);
        self.symbols.contents_at(address, floor)
    }

    /// The instruction set at `address`, as far as the symbols say.
    pub fn isa_at(&self, address: u32) -> Isa {
        match self.contents_at(address) {
            Contents::Compressed => self.isa.compressed(),
            Contents::Ordinary | Contents::Data => self.isa,
        }
    }

    /// Whether the word at `address` may be MIPS16 or microMIPS. In a file that has
    /// such code, only a symbol can say that it is not.
    pub fn may_be_compressed_mips(&self, address: u32) -> bool {
        let is_ordinary = |symbol: &Symbol| {
            symbol.contents != Contents::Compressed && (symbol.size != 0 || self.symbols.has_locals)
        };
        self.has_compressed_mips && !self.symbol_at(address).is_some_and(is_ordinary)
    }

    /// The MIPS branch whose delay slot is at `address`.
    pub fn branch_before(&self, address: u32) -> Option<Flow> {
        let before = address.wrapping_sub(4);
        let flow = self.insn(Isa::Mips, before).delayed_flow();
        flow.filter(|_| !self.may_be_compressed_mips(before))
    }

    pub fn unit_at(&self, isa: Isa, address: u32) -> Option<u32> {
        let code = self.code_at(address)?;
        let bytes = code.bytes.get((address - code.start) as usize..)?;
        Some(match isa.unit() {
            2 => self.code_order.read_u16_bytes(*bytes.first_chunk()?).into(),
            _ => self.code_order.read_u32_bytes(*bytes.first_chunk()?),
        })
    }

    pub fn insn(&self, isa: Isa, address: u32) -> Insn {
        let decoded = isa.decode(address, |at| self.unit_at(isa, at));
        let mut insn = decoded.unwrap_or(Insn::missing(address));
        if let Flow::Jump(target) | Flow::Branch(target) | Flow::Call(target) = &mut insn.flow {
            *target = target.and_then(|encoded| match self.retargets.get(&address) {
                None => Some(encoded),
                Some(Retarget::Relative(by)) => Some(encoded.wrapping_add(*by)),
                Some(Retarget::Absolute(by)) => Some((encoded & 0x0fff_ffff).wrapping_add(*by)),
                Some(Retarget::External) => None,
            });
        }
        insn
    }

    /// The instructions that start in `start..end`, read straight through.
    pub fn insns(&self, isa: Isa, start: u32, end: u32) -> impl Iterator<Item = Insn> {
        let first = Some(self.insn(isa, start));
        std::iter::successors(first, move |last| Some(self.insn(isa, last.end())))
            .take_while(move |insn| insn.size != 0 && insn.address < end)
    }

    pub fn shown(&self, address: u32) -> u32 {
        let code = self.code_at(address);
        code.map_or(address, |code| code.shown_start + (address - code.start))
    }

    pub fn place(&self, address: u32) -> Place {
        self.place_by(address, address)
    }

    /// Names `address` after the symbol that covers `landmark`.
    pub fn place_by(&self, address: u32, landmark: u32) -> Place {
        let code = self.code_at(address);
        let floor = code.map(|code| code.start);
        let symbol = floor.and_then(|floor| self.symbols.covering(landmark, floor));
        let origin = symbol.map(|symbol| symbol.address).or(floor);
        Place {
            section: code.map(|code| code.name.clone()),
            address: self.shown(address),
            symbol: symbol.map(|symbol| String::from_utf8_lossy(symbol.name).into_owned()),
            offset: i64::from(address) - i64::from(origin.unwrap_or(address)),
        }
    }
}
