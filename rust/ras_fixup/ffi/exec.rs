// SPDX-License-Identifier: GPL-2.0

//! The notes of a file that exec is about to load.

#![cfg(CONFIG_RAS_FIXUP_SITES)]

use super::status::status;
use crate::bindings;
use crate::decisions::exec;
use crate::decisions::span::Span;
use core::slice;

/// Gives the index of the first segment that may have our note in it.
///
/// # Safety
///
/// That many `segments` must be valid for reading.
#[no_mangle]
unsafe extern "C" fn ras_core_next_notes(
    segment: *const bindings::ras_segment,
    segments: u32,
) -> i32 {
    // SAFETY: By the safety requirements.
    let segments = unsafe { slice::from_raw_parts(segment, segments as usize) };
    status(exec::next_notes(segments).map(|at| at as u32))
}
check_signature!(ras_core_next_notes(_, _));

/// Looks for our note among `notes`, checks it, and fills in `file`.
///
/// # Safety
///
/// `file` must be valid and the caller's own. Its segments, and that many `words` of `notes`, must
/// be valid for reading.
#[no_mangle]
unsafe extern "C" fn ras_core_read_notes(
    file: *mut bindings::ras_file,
    notes: *const u32,
    words: u32,
) -> i32 {
    // SAFETY: By the safety requirements.
    let (file, notes) = unsafe { (&mut *file, slice::from_raw_parts(notes, words as usize)) };
    // SAFETY: By the safety requirements.
    let segments = unsafe { slice::from_raw_parts(file.segment, file.segments as usize) };
    status(exec::find_note(notes, file.note_name).and_then(|note| {
        file.table_offset = exec::check_note(&note, segments, file.built)?;
        file.note = note;
        Ok(0)
    }))
}
check_signature!(ras_core_read_notes(_, _, _));

/// Accepts the span of the table of `file`.
///
/// # Safety
///
/// `file` and its segments must be valid for reading.
#[no_mangle]
unsafe extern "C" fn ras_core_check_loaded(
    file: *const bindings::ras_file,
    start: u32,
    len: u32,
) -> i32 {
    // SAFETY: By the safety requirements.
    let segments = unsafe { slice::from_raw_parts((*file).segment, (*file).segments as usize) };
    status(exec::check_loaded(segments, Span::new(start, len)).map(|()| 0))
}
check_signature!(ras_core_check_loaded(_, _, _));
