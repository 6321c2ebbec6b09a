// SPDX-License-Identifier: GPL-2.0

//! The ranges of one address space.
//!
//! A table is sorted, free of overlaps and never edited. A change builds a new one, so that the
//! hooks can read without a lock.

use super::range::Range;
use super::types::{Address, Error, Position, Registers, Result};

/// How many ranges a table holds.
pub const MAX_RANGES: u32 = 16;

/// A table that the kernel stores.
pub trait Table {
    /// How many ranges there are.
    fn count(&self) -> u32;
    /// The range at `index`, which is below [`Self::count`].
    fn range(&self, index: u32) -> Range;
}

/// An address space whose table nobody else can change meanwhile.
pub trait Editor: Table {
    /// Starts an empty table with room for [`MAX_RANGES`].
    fn begin(&mut self) -> Result;
    /// Appends to the new table.
    fn push(&mut self, range: Range);
    /// Puts the new table in place of the old, or no table if none was begun.
    fn commit(&mut self);
}

/// How many ranges start at or below `address`.
fn rank(table: &impl Table, address: Address) -> u32 {
    let (mut low, mut high) = (0, table.count());
    while low < high {
        let middle = low.wrapping_add(high) / 2;
        if table.range(middle).start <= address {
            low = middle.wrapping_add(1);
        } else {
            high = middle;
        }
    }
    low
}

/// Finds the thread's place in any of the ranges.
pub fn locate(table: &impl Table, regs: Registers) -> Position {
    match rank(table, regs.pc).checked_sub(1) {
        Some(index) => table.range(index).locate(regs),
        None => Position::Outside,
    }
}

fn copy(editor: &mut impl Editor, from: u32, to: u32) {
    for index in from..to {
        editor.push(editor.range(index));
    }
}

/// Adds a valid range.
pub fn install(editor: &mut impl Editor, range: Range) -> Result {
    let count = editor.count();
    if (0..count).any(|index| editor.range(index).overlaps(range)) {
        return Err(Error::Overlap);
    }
    if count >= MAX_RANGES {
        return Err(Error::Invalid);
    }
    let place = rank(editor, range.start);
    editor.begin()?;
    copy(editor, 0, place);
    editor.push(range);
    copy(editor, place, count);
    editor.commit();
    Ok(())
}

/// Removes the range with exactly this `start` and `len`.
pub fn purge(editor: &mut impl Editor, start: Address, len: u32) -> Result {
    let (count, next) = (editor.count(), rank(editor, start));
    let index = next.checked_sub(1).ok_or(Error::NotFound)?;
    let found = editor.range(index);
    if found.start != start || found.len != len {
        return Err(Error::NotFound);
    }
    if count > 1 {
        editor.begin()?;
        copy(editor, 0, index);
        copy(editor, next, count);
    }
    editor.commit();
    Ok(())
}
