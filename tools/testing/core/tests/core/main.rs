// SPDX-License-Identifier: GPL-2.0

//! Unit and property tests. The seed is fixed, so every run tries the same cases.

mod fixup;
mod header;
mod mips;
mod prctl;
mod ranges;
mod schemes;
mod sites;
mod ucas;

use proptest::test_runner::{Config, RngSeed};
use ras_core::table::Span;
use ras_core::types::{Address, Error, Position, Registers, Scheme, Sequence};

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

fn span(start: u32, len: u32) -> Span {
    let start = Address(start);
    Span { start, len }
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
