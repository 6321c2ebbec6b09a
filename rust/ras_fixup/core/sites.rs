// SPDX-License-Identifier: GPL-2.0

//! Site tables: each lists the sequences of one executable or shared object.
//!
//! A site is restarted like a range without a granule. It may end in two word stores; a thread
//! between those has left half an object in memory, and the kernel must put that half back.

use super::header::constant;
use super::table::{self, Cursor, Span, Spans};
use super::types::{Address, Error, Position, Registers, Result, Scheme};

const MAX_TABLES: u32 = constant("RAS_MAX_TABLES");
const MAX_SITES: u32 = constant("RAS_MAX_SITES");
const MAX_SITE_LEN: u32 = constant("RAS_MAX_SITE_LEN");

/// The size and the alignment of `struct ras_site`.
const RECORD_SIZE: u32 = 8;
const RECORD_ALIGNMENT: u32 = 4;

/// The kernel's copy of one table. A start is an offset until [`resolve`] has made it an address.
pub trait Records: Spans {
    /// Whether that site ends in two stores.
    fn has_two_stores(&self, at: Cursor) -> bool;
}

/// The tables of an address space, each by the span from its first site to its last.
pub trait Tables: Spans {
    /// The table that has that span.
    fn table(&self, at: Cursor) -> impl Records;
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
    let at = records.cursor(index);
    let site = Span {
        start: Address(record.wrapping_add(records.start(at).0) & !1),
        len: records.len(at),
    };
    site.validate(user_limit)?;
    if !two_stores && records.has_two_stores(at) {
        return Err(Error::Unsupported);
    }
    let previous = index
        .checked_sub(1)
        .map(|index| records.span(records.cursor(index)));
    if site.len > MAX_SITE_LEN || previous.is_some_and(|it| it.last() >= site.start) {
        return Err(Error::Invalid);
    }
    Ok(site)
}

fn same(one: &impl Records, other: &impl Records) -> bool {
    one.count() == other.count()
        && (0..one.count()).all(|index| {
            let (here, there) = (one.cursor(index), other.cursor(index));
            one.span(here) == other.span(there)
                && one.has_two_stores(here) == other.has_two_stores(there)
        })
}

/// Where a resolved table, which covers `span`, goes.
///
/// Threads may race to add the same one, and each must learn that it is in force.
pub fn place(tables: &impl Tables, span: Span, records: &impl Records) -> Result<u32> {
    let Some(index) = table::gap_for(tables, span) else {
        let twin = table::containing(tables, span.start)
            .is_some_and(|index| same(&tables.table(tables.cursor(index)), records));
        return Err(if twin {
            Error::AlreadyDone
        } else {
            Error::Overlap
        });
    };
    let counts = (0..tables.count()).map(|index| tables.table(tables.cursor(index)).count());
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
    let index = below.map_or(0, |address| table::rank(*tables, address));
    let gone = index < tables.count() && tables.span(tables.cursor(index)).last() < end;
    gone.then_some(index).ok_or(Error::NotFound)
}

/// The site that contains `pc`: its table, and where it is in that.
#[inline(always)]
pub fn containing(tables: &impl Tables, pc: Address) -> Option<(impl Records + '_, Cursor)> {
    let records = tables.table(table::nearest(tables, pc)?);
    let at = table::nearest(&records, pc)?;
    records.span(at).contains(pc).then_some((records, at))
}

/// Finds the thread's place in the site that contains its PC, which may end in two stores.
#[inline(always)]
pub fn locate(site: Option<(Span, bool)>, regs: Registers, instruction_size: u32) -> Position {
    let Some((Span { start, len }, has_two_stores)) = site else {
        return Position::Outside;
    };
    match Position::within(Scheme::Site, start, len, regs) {
        Position::Inside(site)
            if has_two_stores && regs.pc.0.wrapping_add(instruction_size) == site.end.0 =>
        {
            Position::BetweenStores(site)
        }
        position => position,
    }
}
