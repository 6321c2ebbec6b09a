// SPDX-License-Identifier: GPL-2.0

use super::*;
use ras_core::{
    sites::{self, Records, Tables},
    table::Spans,
    types::Result,
};

const TWO: u32 = 1 << 31;
const TABLE: u32 = 0x9000;

/// The two words of each record.
#[derive(Clone, Copy)]
struct Table<'a>(&'a [(u32, u32)]);

impl_spans!(Table<'_>, |(start, len): (u32, u32)| span(
    start,
    len & !TWO
));

impl Records for Table<'_> {
    fn has_two_stores(&self, at: Cursor) -> bool {
        element(self.0, at).1 & TWO != 0
    }
}

impl Table<'_> {
    fn whole(self) -> Span {
        let (first, last) = (self.0[0], self.0[self.0.len() - 1]);
        span(first.0, last.0 + (last.1 & !TWO) - first.0)
    }
}

#[derive(Clone, Copy)]
struct Space<'a>(&'a [Table<'a>]);

impl_spans!(Space<'_>, Table::whole);

impl Tables for Space<'_> {
    fn table(&self, at: Cursor) -> impl Records {
        element(self.0, at)
    }
}

const SPACE: Space = Space(&[Table(&[(0, 8), (16, 12 | TWO)]), Table(&[(64, 8)])]);

/// For a second record, after a site from 0x100 to 0x108.
fn resolve(start: u32, len: u32, two_stores: bool) -> Result<Span> {
    let records = [(0x100, 8 | TWO), (start.wrapping_sub(TABLE + 8), len)];
    sites::resolve(&Table(&records), 1, Address(TABLE), LIMIT, two_stores)
}

fn locate(space: &Space, regs: Registers, instruction_size: u32) -> Position {
    let site = sites::containing(space, regs.pc)
        .map(|(records, at)| (records.span(at), records.has_two_stores(at)));
    sites::locate(site, regs, instruction_size)
}

fn place(space: &Space, records: &[(u32, u32)]) -> Result<u32> {
    sites::place(space, Table(records).whole(), &Table(records))
}

#[test]
fn a_record_is_relative_sorted_and_short() {
    assert_eq!(resolve(0x109, 256 | TWO, true), Ok(span(0x108, 256)));
    assert_eq!(resolve(LIMIT.0 - 4, 4, false), Ok(span(LIMIT.0 - 4, 4)));
    assert_eq!(resolve(0x108, 8 | TWO, false), Err(Error::Unsupported));
    for (start, len) in [
        (0x106, 4),
        (0, 4),
        (0x108, 257),
        (0x108, TWO),
        (LIMIT.0 - 4, 5),
    ] {
        assert_eq!(resolve(start, len, true), Err(Error::Invalid));
    }
}

#[test]
fn only_a_twin_may_overlap() {
    assert_eq!(place(&SPACE, &[(28, 36)]), Ok(1));
    assert_eq!(place(&SPACE, &[(72, 4)]), Ok(2));
    assert_eq!(place(&SPACE, SPACE.0[0].0), Err(Error::AlreadyDone));
    for records in [
        &[(0, 8)][..],
        &[(0, 8), (16, 12)],
        &[(0, 8), (18, 12 | TWO)],
        &[(27, 4)],
        &[(28, 37)],
    ] {
        assert_eq!(place(&SPACE, records), Err(Error::Overlap));
    }
}

#[test]
fn tables_and_sites_have_limits() {
    let records: Vec<_> = (1..1 << 20).map(|index| (8 * index, 4)).collect();
    let large = [Table(&records)];
    assert_eq!(place(&Space(&large), &[(0, 2)]), Ok(0));
    assert_eq!(place(&Space(&large), &[(0, 2), (2, 2)]), Err(Error::TooBig));
    let many: Vec<_> = records.chunks(1).take(4096).map(Table).collect();
    assert_eq!(place(&Space(&many[1..]), &[(0, 2)]), Ok(0));
    assert_eq!(place(&Space(&many), &[(0, 2)]), Err(Error::TooBig));
}

#[test]
fn a_table_goes_with_the_last_of_its_code() {
    let gone = |start, end| sites::find_unmapped(&SPACE, Address(start), Address(end)).ok();
    assert_eq!(gone(0, 28), Some(0));
    assert_eq!(gone(0, 27), None);
    assert_eq!(gone(1, 72), Some(1));
    assert_eq!(gone(64, 72), Some(1));
    assert_eq!(gone(65, 100), None);
    assert_eq!(sites::find(&SPACE, Address(71)), Ok(1));
    assert_eq!(sites::find(&SPACE, Address(72)), Err(Error::NotFound));
}

#[test]
fn every_site_is_found_whatever_the_count() {
    for count in 1..300 {
        let records: Vec<_> = (1..=count).map(|index| (8 * index, 4)).collect();
        let (one, many) = ([Table(&records)], records.chunks(1).map(Table));
        for space in [Space(&one), Space(&many.collect::<Vec<_>>())] {
            for pc in (0..8 * count + 16).step_by(2) {
                let found = sites::containing(&space, Address(pc));
                let start = found.map(|(records, at)| records.start(at).0);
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
        assert_eq!(locate(&SPACE, at(pc), size), expected);
    }
}
