// SPDX-License-Identifier: GPL-2.0
//! Objects whose functions the compiler has left for the linker to compile.

use object::read::elf::SectionHeader;

use super::Elf;
use crate::error::Result;

/// GCC's header, in the section of this name, has a flag after two 16-bit version numbers.
const HEADER_SECTION: &[u8] = b".gnu.lto_.lto.";
const SLIM_FLAG: usize = 4;

impl Elf<'_> {
    /// A fat object has machine code as well, and does not count.
    pub(super) fn is_slim_lto(&self) -> Result<bool> {
        if !self.relocatable {
            return Ok(false);
        }
        for section in self.sections.iter() {
            let name = self.sections.section_name(self.order, section)?;
            if name.starts_with(HEADER_SECTION)
                && section.data(self.order, self.data)?.get(SLIM_FLAG) == Some(&1)
            {
                return Ok(true);
            }
        }
        // Before version 10 there is only this.
        Ok(self.symbol_named("__gnu_lto_slim")?.is_some())
    }
}
