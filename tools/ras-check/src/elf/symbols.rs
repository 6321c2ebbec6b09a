// SPDX-License-Identifier: GPL-2.0
//! Reads the symbols that lie in code.

use object::read::elf::{Sym, SymbolTable};
use object::{Endianness, SymbolIndex, elf};

use super::{Elf, Header};
use crate::error::Result;
use crate::isa::Isa;
use crate::symbols::{Contents, Symbol, Symbols};

/// Set in `st_other` for both MIPS16 and microMIPS.
const STO_MIPS_COMPRESSED: u8 = 0x80;

impl<'data> Elf<'data> {
    /// The value of a symbol in the image, if it is defined in code. Bit 0 is as the
    /// linker will set it.
    pub(super) fn code_symbol_value(
        &self,
        table: &SymbolTable<'data, Header>,
        index: SymbolIndex,
    ) -> Result<Option<u32>> {
        let symbol = table.symbol(index)?;
        let section = table.symbol_section(self.order, symbol, index)?;
        let start = section.and_then(|section| self.code_start(section));
        let base = start.map(|start| if self.relocatable { start } else { 0 });
        let value = symbol.st_value(self.order) | u32::from(self.is_compressed_mips(symbol));
        Ok(base.map(|base| base.wrapping_add(value)))
    }

    fn is_compressed_mips(&self, symbol: &elf::Sym32<Endianness>) -> bool {
        self.isa == Isa::Mips && symbol.st_other() & STO_MIPS_COMPRESSED != 0
    }

    fn symbol_table(&self) -> Result<SymbolTable<'data, Header>> {
        let read = |kind| self.sections.symbols(self.order, self.data, kind);
        let full = read(elf::SHT_SYMTAB)?;
        Ok(if full.is_empty() {
            read(elf::SHT_DYNSYM)?
        } else {
            full
        })
    }

    /// Looks among all symbols, in code or not.
    pub(super) fn symbol_named(&self, name: &str) -> Result<Option<&'data elf::Sym32<Endianness>>> {
        let table = self.symbol_table()?;
        let is_wanted = |symbol: &&_| table.symbol_name(self.order, symbol) == Ok(name.as_bytes());
        Ok(table.iter().find(is_wanted))
    }

    pub(super) fn symbols(&self) -> Result<Symbols<'data>> {
        let table = self.symbol_table()?;
        let (mut symbols, mut mappings) = (Vec::new(), Vec::new());
        for (index, symbol) in table.enumerate().skip(1) {
            let Some(value) = self.code_symbol_value(&table, index)? else {
                continue;
            };
            let name = table.symbol_name(self.order, symbol)?;
            if name.is_empty() || symbol.st_type() == elf::STT_SECTION {
                continue;
            }
            if let (Isa::Arm, Some(contents)) = (self.isa, mapping(name)) {
                mappings.push((value, contents));
                continue;
            }
            let function = matches!(symbol.st_type(), elf::STT_FUNC | elf::STT_GNU_IFUNC);
            let compressed = match self.isa {
                Isa::Arm => function && value & 1 != 0,
                _ => self.is_compressed_mips(symbol),
            };
            let size = symbol.st_size(self.order);
            symbols.push(Symbol {
                name,
                address: value & !u32::from(compressed),
                size,
                global: !symbol.is_local(),
                function,
                resolver: symbol.st_type() == elf::STT_GNU_IFUNC,
                contents: match symbol.st_type() {
                    // The MIPS assembler calls every global label an object.
                    elf::STT_OBJECT if size != 0 && symbol.is_local() => Contents::Data,
                    _ if compressed => Contents::Compressed,
                    _ => Contents::Ordinary,
                },
            });
        }
        Ok(Symbols::new(symbols, mappings))
    }
}

fn mapping(name: &[u8]) -> Option<Contents> {
    match name.split(|&byte| byte == b'.').next()? {
        b"$a" => Some(Contents::Ordinary),
        b"$t" => Some(Contents::Compressed),
        b"$d" => Some(Contents::Data),
        _ => None,
    }
}
