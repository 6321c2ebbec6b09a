// SPDX-License-Identifier: GPL-2.0

use super::*;
use ras_core::{sites, types::Result};
use std::cell::Cell;

const TABLE: u32 = 0x9000;
const FIRST: [(u32, u32); 2] = [(0, 8), (16, 12 | TWO)];

fn space() -> [Owned; 2] {
    [Owned::new(&FIRST), Owned::new(&[(64, 8)])]
}

/// For a second record, after a site from 0x100 to 0x108. Gives the second site.
fn resolve(start: u32, len: u32) -> Result<Span> {
    let first = (0x100u32.wrapping_sub(TABLE), 8 | TWO);
    let words = [first, (start.wrapping_sub(TABLE + 8), len)];
    let (mut together, mut apart) = (records(&words), records(&words));
    let whole = sites::resolve(&mut together, Address(TABLE), LIMIT, span(0, 0));

    let so_far = sites::resolve(&mut apart[..1], Address(TABLE), LIMIT, span(0, 0))?;
    assert_eq!(so_far, span(0x100, 8));
    let in_batches = sites::resolve(&mut apart[1..], Address(TABLE + 8), LIMIT, so_far);
    assert_eq!(in_batches, whole);

    let second = together[1].span();
    assert_eq!(whole?, span(0x100, second.end().0 - 0x100));
    Ok(second)
}

fn place(slots: &[Owned], words: &[(u32, u32)]) -> Result<usize> {
    let new = Owned::new(words);
    list(slots).place(new.span(), &new.sites, || ())
}

#[test]
fn a_record_is_relative_sorted_and_short() {
    assert_eq!(resolve(0x109, 256 | TWO), Ok(span(0x108, 256)));
    assert_eq!(resolve(LIMIT.0 - 4, 4), Ok(span(LIMIT.0 - 4, 4)));
    for (start, len) in [
        (0x106, 4),
        (0, 4),
        (0x108, 257),
        (0x108, TWO),
        (LIMIT.0 - 4, 5),
        (u32::MAX - 1, 4),
    ] {
        assert_eq!(resolve(start, len), Err(Error::Invalid));
    }
}

#[test]
fn a_site_that_wraps_around_does_not_let_the_next_start_over() {
    let words = [(0x100, 8), (u32::MAX - 17, 16), (0x200, 8)];
    let resolved = sites::resolve(&mut records(&words), Address(0), LIMIT, span(0, 0));
    assert_eq!(resolved, Err(Error::Invalid));
}

#[test]
fn only_a_twin_may_overlap() {
    assert_eq!(place(&space(), &[(28, 36)]), Ok(1));
    assert_eq!(place(&space(), &[(72, 4)]), Ok(2));
    assert_eq!(place(&space(), &FIRST), Err(Error::AlreadyDone));
    for records in [
        &[(0, 8)][..],
        &[(0, 8), (16, 12)],
        &[(0, 8), (18, 12 | TWO)],
        &[(27, 4)],
        &[(28, 37)],
    ] {
        assert_eq!(place(&space(), records), Err(Error::Overlap));
    }
}

#[test]
fn an_empty_slot_is_in_nobodys_way() {
    let mut slots = space();
    slots[0].gone = true;
    assert_eq!(place(&slots, &FIRST), Ok(0));
    assert_eq!(place(&slots, &[(4, 4), (68, 4)]), Err(Error::Overlap));
    assert_eq!(list(&slots).find(Address(4)), Err(Error::NotFound));
    assert_eq!(list(&slots).find(Address(71)), Ok(1));
    assert_eq!(list(&slots).find(Address(72)), Err(Error::NotFound));
    assert_eq!(locate_site(&slots, at(4), 4), Position::Outside);
}

#[test]
fn comparing_a_large_twin_lets_others_run() {
    let words: Vec<_> = (0..10_000).map(|index| (8 * index, 4)).collect();
    let (slots, pauses) = ([Owned::new(&words)], Cell::new(0));
    let pause = || pauses.set(pauses.get() + 1);
    let placed = list(&slots).place(slots[0].span(), &slots[0].sites, pause);
    assert_eq!((placed, pauses.get()), (Err(Error::AlreadyDone), 10));
}

#[test]
fn tables_and_sites_have_limits() {
    let words: Vec<_> = (1..1 << 20).map(|index| (8 * index, 4)).collect();
    let large = [Owned::new(&words)];
    assert_eq!(place(&large, &[(0, 2)]), Ok(0));
    assert_eq!(place(&large, &[(0, 2), (2, 2)]), Err(Error::TooBig));
    let many: Vec<_> = words.chunks(1).take(4096).map(Owned::new).collect();
    assert_eq!(place(&many[1..], &[(0, 2)]), Ok(0));
    assert_eq!(place(&many, &[(0, 2)]), Err(Error::TooBig));
}

#[test]
fn every_site_is_found_whatever_the_count() {
    for count in 1..300 {
        let words: Vec<_> = (1..=count).map(|index| (8 * index, 4)).collect();
        let many = words.chunks(1).map(Owned::new).collect();
        for slots in [vec![Owned::new(&words)], many] {
            for pc in (0..8 * count + 16).step_by(2) {
                let start = match locate_site(&slots, at(pc), 4) {
                    Position::AtStart(site) | Position::Inside(site) => Some(site.start.0),
                    _ => None,
                };
                let is_in = pc % 8 < 4 && (1..=count).contains(&(pc / 8));
                assert_eq!(start, is_in.then_some(pc / 8 * 8));
            }
        }
    }
}

#[test]
fn only_the_last_instruction_of_a_marked_site_is_between_stores() {
    let pair = sequence(Scheme::Site, 16, 28);
    for (pc, size, expected) in [
        (0, 4, at_start(Scheme::Site, 0, 8)),
        (4, 4, inside(Scheme::Site, 0, 8)),
        (8, 4, Position::Outside),
        (20, 4, Position::Inside(pair)),
        (24, 4, Position::BetweenStores(pair)),
        (24, 2, Position::Inside(pair)),
        (26, 2, Position::BetweenStores(pair)),
        (28, 4, Position::Outside),
        (68, 4, inside(Scheme::Site, 64, 72)),
    ] {
        assert_eq!(locate_site(&space(), at(pc), size), expected);
    }
}

#[test]
fn a_marked_site_of_one_instruction_has_made_no_store() {
    let slots = [Owned::new(&[(8, 4 | TWO)])];
    assert_eq!(locate_site(&slots, at(8), 4), at_start(Scheme::Site, 8, 12));
}
