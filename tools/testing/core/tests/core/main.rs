// SPDX-License-Identifier: GPL-2.0

//! Unit and property tests. The seed is fixed, so every run tries the same cases.

mod exec;
mod fixup;
mod lifetime;
mod mips;
mod prctl;
mod ranges;
mod schemes;
mod sites;
mod ucas;

use proptest::test_runner::{Config, RngSeed};
use ras_core::fixup::{Space, Thread};
use ras_core::kuser::Helper;
use ras_core::position::{Position, Registers, Scheme, Sequence};
use ras_core::range::Range;
use ras_core::sites::{Site, Table};
use ras_core::span::{Span, Spanned};
use ras_core::tables::{List, Slot};
use ras_core::types::{Address, Error};

const LIMIT: Address = Address(0x8000_0000);
const STACK: Address = Address(0x7fff_0000);

fn seeded() -> Config {
    Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn at(pc: u32) -> Registers {
    Registers {
        pc: Address(pc),
        sp: STACK,
        r0: Address(0),
        r1: Address(0),
    }
}

fn thread(pc: u32) -> Thread {
    Thread {
        regs: at(pc),
        next_pc: Address(0),
        undone: false,
        at_breakpoint: false,
        rewinds: true,
    }
}

fn span(start: u32, len: u32) -> Span {
    Span::new(start, len)
}

fn sequence(scheme: Scheme, start: u32, end: u32) -> Sequence {
    Sequence {
        scheme,
        start: Address(start),
        end: Address(end),
        sp: STACK,
    }
}

fn inside(scheme: Scheme, start: u32, end: u32) -> Position {
    Position::Inside(sequence(scheme, start, end))
}

fn at_start(scheme: Scheme, start: u32, end: u32) -> Position {
    Position::AtStart(sequence(scheme, start, end))
}

/// In the length of a site.
const TWO: u32 = 1 << 31;

fn records(words: &[(u32, u32)]) -> Vec<Site> {
    let site = |&(start, len)| Site { start, len };
    words.iter().map(site).collect()
}

/// A slot of the list, which owns its table.
#[derive(Clone)]
struct Owned {
    sites: Vec<Site>,
    anchor: Option<Address>,
    mapped: Vec<u32>,
    gone: bool,
}

impl Owned {
    fn new(words: &[(u32, u32)]) -> Self {
        let bits = |word: &[_]| u32::MAX >> (32 - word.len());
        Self {
            sites: records(words),
            anchor: None,
            mapped: words.chunks(32).map(bits).collect(),
            gone: false,
        }
    }
}

impl std::fmt::Debug for Owned {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (self.span(), self.anchor).fmt(f)
    }
}

impl Spanned for Owned {
    fn span(&self) -> Span {
        let (first, last) = (self.sites[0], self.sites[self.sites.len() - 1]);
        span(first.start, last.span().end().0 - first.start)
    }
}

impl Slot for Owned {
    fn table(&self) -> Option<Table<'_>> {
        (!self.gone).then_some(Table {
            sites: &self.sites,
            anchor: self.anchor,
            mapped: &self.mapped,
        })
    }
}

fn list(slots: &[Owned]) -> List<'_, Owned> {
    let there = || slots.iter().filter(|slot| !slot.gone);
    let reach = |slot: &Owned| Some(slot.anchor?.0.abs_diff(slot.span().start.0));
    List {
        slots,
        tables: there().count() as u32,
        sites: there().map(|slot| slot.sites.len() as u32).sum(),
        reach: there().filter_map(reach).max().unwrap_or(0),
    }
}

struct TestSpace<'a> {
    instruction_size: u32,
    has_gusa: bool,
    slots: &'a [Owned],
    ranges: &'a [Range],
}

impl Space for TestSpace<'_> {
    fn instruction_size(&self) -> u32 {
        self.instruction_size
    }

    fn has_gusa(&self) -> bool {
        self.has_gusa
    }

    fn helpers(&self) -> impl Iterator<Item = Helper> {
        let (load, store) = (Address(0xffff_0fc0), Address(0xffff_0fc8));
        [Helper { load, store }].into_iter()
    }

    fn slots(&self) -> &[impl Slot] {
        self.slots
    }

    fn ranges(&self) -> &[Range] {
        self.ranges
    }
}

fn locate_site(slots: &[Owned], regs: Registers, instruction_size: u32) -> Position {
    let space = TestSpace {
        instruction_size,
        has_gusa: false,
        slots,
        ranges: &[],
    };
    ras_core::fixup::locate(&space, regs)
}
