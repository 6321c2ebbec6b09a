// SPDX-License-Identifier: GPL-2.0

//! The ELF note in which a program or its interpreter names its site table and features.
//!
//! A file that has no such note must run as it does on any kernel. So whatever is wrong with
//! other notes is no error, and only ends the search among them.

use super::prctl;
use super::sites::{self, RECORD_SIZE};
use super::span::Span;
use super::types::{Address, Error, Result};
use crate::bindings::{self, RAS_NOTE_ALIGN, RAS_NOTE_SITES};

/// A program header.
pub type Segment = bindings::ras_segment;

/// The descriptor of our note.
pub type Note = bindings::ras_note;

const PT_LOAD: u32 = 1;
const PT_NOTE: u32 = 4;

const WORD: u32 = size_of::<u32>() as u32;
const NOTE_HEADER_SIZE: u32 = 3 * WORD;

/// The index of the first segment that may have our note in it.
///
/// Nearly every file has some note. The alignment spares exec the cost of reading those.
pub fn next_notes(segments: &[Segment]) -> Result<usize> {
    let may_be_ours = |s: &Segment| s.type_ == PT_NOTE && s.alignment == RAS_NOTE_ALIGN;
    segments.iter().position(may_be_ours).ok_or(Error::NotFound)
}

fn padded(size: u32) -> Option<u32> {
    size.checked_next_multiple_of(RAS_NOTE_ALIGN)
}

/// What comes after a note with a name and a descriptor of these sizes.
fn after_note(notes: &[u32], name_size: u32, size: u32) -> Option<&[u32]> {
    let whole = padded(name_size.checked_add(NOTE_HEADER_SIZE)?)?.checked_add(padded(size)?)?;
    notes.get((whole / WORD) as usize..)
}

/// Finds our note. Its `name` is one word long.
pub fn find_note(mut notes: &[u32], name: u32) -> Result<Note> {
    while let [name_size, size, kind, owner, ref descriptor @ ..] = *notes {
        if (name_size, owner, kind) == (WORD, name, RAS_NOTE_SITES) {
            return match *descriptor {
                [table, count, enable, user, ..] if size == size_of::<Note>() as u32 => Ok(Note {
                    table,
                    count,
                    enable,
                    user,
                }),
                _ => Err(Error::Invalid),
            };
        }
        notes = after_note(notes, name_size, size).unwrap_or(&[]);
    }
    Err(Error::NotFound)
}

/// The segment that gets all of `span` from the file.
fn loading(segments: &[Segment], span: Span) -> Result<&Segment> {
    let has_it = |segment: &&Segment| {
        let skipped = span.start.0.checked_sub(segment.address);
        let end = skipped.and_then(|skipped| skipped.checked_add(span.len));
        segment.type_ == PT_LOAD && end.is_some_and(|end| end <= segment.file_size)
    };
    segments.iter().find(has_it).ok_or(Error::Invalid)
}

/// Accepts a note in a kernel with the `built` features, and gives the table's place in the file.
pub fn check_note(note: &Note, segments: &[Segment], built: u32) -> Result<u32> {
    prctl::may_enable(built, note.enable)?;
    if note.count == 0 {
        return Ok(0);
    }
    sites::validate(Address(note.table), note.count)?;
    let table = Span::new(note.table, note.count.wrapping_mul(RECORD_SIZE));
    let segment = loading(segments, table)?;
    let skipped = note.table.wrapping_sub(segment.address);
    segment.offset.checked_add(skipped).ok_or(Error::Invalid)
}

/// Accepts the `span` of a table if it starts and ends in the file.
///
/// Its sites then stay in user space, wherever the file comes to lie.
pub fn check_loaded(segments: &[Segment], span: Span) -> Result {
    loading(segments, Span::new(span.start.0, 1))?;
    loading(segments, Span::new(span.end().0.wrapping_sub(1), 1)).map(drop)
}
