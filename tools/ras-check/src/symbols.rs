// SPDX-License-Identifier: GPL-2.0
//! Names for addresses in code, and what the symbol table says is there.

use std::cmp::Reverse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// ARM, or the only instruction set that the file has.
    Ordinary,
    /// Thumb, MIPS16 or microMIPS.
    Compressed,
    Data,
}

pub struct Symbol<'data> {
    pub name: &'data [u8],
    pub address: u32,
    pub size: u32,
    pub global: bool,
    pub function: bool,
    /// An IFUNC: the code here returns the address of the function.
    pub resolver: bool,
    pub contents: Contents,
}

impl Symbol<'_> {
    fn end(&self) -> u32 {
        self.address.saturating_add(self.size)
    }
}

#[derive(Default)]
pub struct Symbols<'data> {
    /// In order of address; the best name for an address comes last.
    all: Vec<Symbol<'data>>,
    /// Indices into `all`, without the local labels that lie inside functions.
    landmarks: Vec<usize>,
    /// ARM's `$a`, `$t` and `$d`, in order of address.
    mappings: Vec<(u32, Contents)>,
    /// Without them, a label of no size may seem to reach over other functions.
    pub has_locals: bool,
}

impl<'data> Symbols<'data> {
    pub fn new(mut all: Vec<Symbol<'data>>, mut mappings: Vec<(u32, Contents)>) -> Self {
        all.sort_by_key(|s| {
            (
                s.address,
                s.size != 0,
                Reverse(s.size),
                s.function,
                s.global,
            )
        });
        mappings.sort_by_key(|&(address, _)| address);
        let mut landmarks = Vec::new();
        let mut covered_to = 0;
        for (index, symbol) in all.iter().enumerate() {
            if symbol.size != 0 || symbol.function || symbol.address >= covered_to {
                landmarks.push(index);
            }
            if symbol.function {
                covered_to = covered_to.max(symbol.end());
            }
        }
        Self {
            has_locals: all.iter().any(|symbol| !symbol.global),
            all,
            landmarks,
            mappings,
        }
    }

    pub fn named(&self, name: &str) -> impl Iterator<Item = &Symbol<'data>> {
        self.all.iter().filter(move |s| s.name == name.as_bytes())
    }

    pub fn first_compressed(&self) -> Option<&Symbol<'data>> {
        self.all.iter().find(|s| s.contents == Contents::Compressed)
    }

    /// The symbol that `address` belongs to. One with no size reaches to the
    /// next, but not from before `floor`, where the section starts.
    pub fn covering(&self, address: u32, floor: u32) -> Option<&Symbol<'data>> {
        let after = self
            .landmarks
            .partition_point(|&index| self.all[index].address <= address);
        let symbol = &self.all[*self.landmarks[..after].last()?];
        (symbol.address >= floor && (symbol.size == 0 || address < symbol.end())).then_some(symbol)
    }

    /// The functions that start in `start..end`.
    pub fn functions_in(&self, start: u32, end: u32) -> impl Iterator<Item = &Symbol<'data>> {
        let first = self.all.partition_point(|s| s.address < start);
        let inside = self.all[first..]
            .iter()
            .take_while(move |s| s.address < end);
        inside.filter(|s| s.function)
    }

    pub fn contents_at(&self, address: u32, floor: u32) -> Contents {
        let after = self.mappings.partition_point(|&(at, _)| at <= address);
        match self.mappings[..after].last() {
            Some(&(at, contents)) if at >= floor => contents,
            _ => self
                .covering(address, floor)
                .map_or(Contents::Ordinary, |symbol| symbol.contents),
        }
    }
}
