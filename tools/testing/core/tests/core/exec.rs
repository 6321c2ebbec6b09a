// SPDX-License-Identifier: GPL-2.0

use super::*;
use proptest::prelude::*;
use ras_core::bindings::{PR_RAS_FEATURE_K1_SC, PR_RAS_FEATURE_SITES, RAS_MAX_SITES};
use ras_core::exec::{check_loaded, check_note, find_note, next_notes, Note, Segment};

const NAME: u32 = 0x0053_4152;
const OURS: [u32; 8] = [4, 16, 2, NAME, 0x1010, 2, 0, 7];
const NOTE: Note = Note {
    table: 0x1010,
    count: 2,
    enable: 0,
    user: 7,
};

fn segment(type_: u32, alignment: u32) -> Segment {
    Segment {
        type_,
        offset: 0x300,
        address: 0x1000,
        file_size: 0x20,
        size: 0x1000,
        alignment,
        ..Segment::default()
    }
}

fn found(notes: &[u32]) -> Result<[u32; 4], Error> {
    find_note(notes, NAME).map(|note| [note.table, note.count, note.enable, note.user])
}

#[test]
fn only_notes_that_are_aligned_to_eight_are_read() {
    let segments = [segment(1, 8), segment(4, 4), segment(4, 8)];
    assert_eq!(next_notes(&segments), Ok(2));
    assert_eq!(next_notes(&segments[..2]), Err(Error::NotFound));
}

#[test]
fn our_note_is_found_after_others() {
    let others: [&[u32]; 5] = [
        &[],
        &[0, 0, 7, 7],
        &[4, 1, 2, NAME + 1, 0, 0],
        &[4, 4, 1, NAME, 0, 0],
        &[5, 9, 2, NAME, 0, 0, 0, 0, 0, 0],
    ];
    for other in others {
        assert_eq!(found(&[other, &OURS].concat()), Ok([0x1010, 2, 0, 7]));
        assert_eq!(found(other), Err(Error::NotFound));
    }
}

#[test]
fn only_our_note_can_be_wrong() {
    assert_eq!(found(&OURS[..7]), Err(Error::Invalid));
    assert_eq!(found(&[4, 20, 2, NAME, 0, 0, 0, 0, 0]), Err(Error::Invalid));
    for other in [[u32::MAX, 0, 0, 0], [4, u32::MAX, 0, 0], [4, 64, 0, 0]] {
        assert_eq!(found(&[&other[..], &OURS].concat()), Err(Error::NotFound));
    }
}

#[test]
fn the_table_comes_whole_from_the_file() {
    let place = |table, count| {
        let note = Note {
            table,
            count,
            ..NOTE
        };
        check_note(&note, &[segment(4, 8), segment(1, 0)], 0)
    };
    assert_eq!(place(0x1010, 2), Ok(0x310));
    assert_eq!(place(0x1000, 4), Ok(0x300));
    assert_eq!(place(5, 0), Ok(0));
    for (table, count) in [(0x1010, 3), (0xffc, 1), (0x1002, 1), (0xffff_fff8, 2)] {
        assert_eq!(place(table, count), Err(Error::Invalid));
    }
    assert_eq!(place(0x1000, RAS_MAX_SITES + 1), Err(Error::TooBig));
    assert_eq!(check_note(&NOTE, &[segment(4, 8)], 0), Err(Error::Invalid));
}

#[test]
fn features_are_as_for_prctl() {
    let with = |enable, built| check_note(&Note { enable, ..NOTE }, &[segment(1, 0)], built);
    assert_eq!(with(PR_RAS_FEATURE_K1_SC, u32::MAX), Ok(0x310));
    assert_eq!(with(PR_RAS_FEATURE_K1_SC, 0), Err(Error::Unsupported));
    assert_eq!(with(PR_RAS_FEATURE_SITES, u32::MAX), Err(Error::Invalid));
}

#[test]
fn the_code_is_in_the_file_too() {
    let check = |start, len| check_loaded(&[segment(1, 0)], Span::new(start, len));
    assert_eq!(check(0x1000, 0x20), Ok(()));
    assert_eq!(check(0xfff, 2), Err(Error::Invalid));
    assert_eq!(check(0x1000, 0x21), Err(Error::Invalid));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn words_without_our_name_have_no_note(words in prop::collection::vec(0..40u32, 0..64)) {
        prop_assert_eq!(found(&words), Err(Error::NotFound));
    }
}
