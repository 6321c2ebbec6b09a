// SPDX-License-Identifier: GPL-2.0

//! Site tables: each lists the sequences of one executable or shared object.
//!
//! A site is restarted like a range without a granule. It may end in two word stores; a thread
//! between those has left half an object in memory, and the kernel must put that half back.

use super::header::constant;
use super::table::{self, Span, Spans};
use super::types::{Address, Error, Position, Registers, Result, Scheme};

const MAX_TABLES: u32 = constant("RAS_MAX_TABLES");
const MAX_SITES: u32 = constant("RAS_MAX_SITES");
const MAX_SITE_LEN: u32 = constant("RAS_MAX_SITE_LEN");
const TWO_STORES: u32 = constant("RAS_SITE_TWO_STORES");

/// The size and the alignment of `struct ras_site`.
const RECORD_SIZE: u32 = 8;
const RECORD_ALIGNMENT: u32 = 4;

/// The kernel's copy of one table.
pub trait Records {
    /// How many there are.
    fn count(&self) -> u32;
    /// The first word at `index`: an offset until [`resolve`] has made it an address.
    fn start(&self, index: u32) -> u32;
    /// The second word: the length and the flag.
    fn len_and_flag(&self, index: u32) -> u32;
}

/// The tables of an address space, each by the span from its first site to its last.
pub trait Tables: Spans {
    /// The table at `index`.
    fn table(&self, index: u32) -> impl Records;
}

struct Sites<'a, T>(&'a T);

impl<T: Records> Spans for Sites<'_, T> {
    fn count(&self) -> u32 {
        self.0.count()
    }

    fn start(&self, index: u32) -> Address {
        Address(self.0.start(index))
    }

    fn len(&self, index: u32) -> u32 {
        self.0.len_and_flag(index) & !TWO_STORES
    }
}

/// Accepts a table of `count` records at `table` for reading.
pub fn validate(table: Address, count: u32) -> Result {
    match count {
        0 => Err(Error::AlreadyDone),
        1..=MAX_SITES if table.0 % RECORD_ALIGNMENT == 0 => Ok(()),
        1..=MAX_SITES => Err(Error::Invalid),
        _ => Err(Error::TooBig),
    }
}

/// Checks the record at `index` of a table that was read from `table`, and gives its site. The
/// records before it hold addresses already.
pub fn resolve(
    records: &impl Records,
    index: u32,
    table: Address,
    user_limit: Address,
    two_stores: bool,
) -> Result<Span> {
    let record = table.0.wrapping_add(index.wrapping_mul(RECORD_SIZE));
    let sites = Sites(records);
    let site = Span {
        start: Address(record.wrapping_add(records.start(index)) & !1),
        len: sites.len(index),
    };
    site.validate(user_limit)?;
    if !two_stores && records.len_and_flag(index) != site.len {
        return Err(Error::Unsupported);
    }
    let previous = index.checked_sub(1).map(|index| sites.span(index));
    if site.len > MAX_SITE_LEN || previous.is_some_and(|it| it.last() >= site.start) {
        return Err(Error::Invalid);
    }
    Ok(site)
}

fn same(one: &impl Records, other: &impl Records) -> bool {
    one.count() == other.count()
        && (0..one.count()).all(|index| {
            one.start(index) == other.start(index)
                && one.len_and_flag(index) == other.len_and_flag(index)
        })
}

/// Where a resolved table, which covers `span`, goes.
///
/// Threads may race to add the same one, and each must learn that it is in force.
pub fn place(tables: &impl Tables, span: Span, records: &impl Records) -> Result<u32> {
    let Some(index) = table::gap_for(tables, span) else {
        let twin = find(tables, span.start).is_ok_and(|at| same(&tables.table(at), records));
        return Err(if twin {
            Error::AlreadyDone
        } else {
            Error::Overlap
        });
    };
    let counts = (0..tables.count()).map(|index| tables.table(index).count());
    let sites = counts.fold(records.count(), u32::wrapping_add);
    if tables.count() >= MAX_TABLES || sites > MAX_SITES {
        return Err(Error::TooBig);
    }
    Ok(index)
}

/// Finds the table whose span has `address` in it.
pub fn find(tables: &impl Tables, address: Address) -> Result<u32> {
    table::containing(tables, address).ok_or(Error::NotFound)
}

/// Finds a table that has no code left once `start..end` is unmapped.
///
/// One that has some stays, as threads may still depend on it.
pub fn find_unmapped(tables: &impl Tables, start: Address, end: Address) -> Result<u32> {
    let below = start.0.checked_sub(1).map(Address);
    let index = below.map_or(0, |address| table::rank(tables, address));
    let gone = index < tables.count() && tables.span(index).last() < end;
    gone.then_some(index).ok_or(Error::NotFound)
}

/// Finds the thread's place in any of the sites.
pub fn locate(tables: &impl Tables, regs: Registers, instruction_size: u32) -> Position {
    let Some(table) = table::containing(tables, regs.pc) else {
        return Position::Outside;
    };
    let records = tables.table(table);
    let sites = Sites(&records);
    let Some(index) = table::containing(&sites, regs.pc) else {
        return Position::Outside;
    };
    match Position::within(Scheme::Site, sites.start(index), sites.len(index), regs) {
        Position::Inside(site)
            if records.len_and_flag(index) & TWO_STORES != 0
                && regs.pc.0.wrapping_add(instruction_size) == site.end.0 =>
        {
            Position::BetweenStores(site)
        }
        position => position,
    }
}
