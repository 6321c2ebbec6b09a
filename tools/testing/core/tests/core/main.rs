// SPDX-License-Identifier: GPL-2.0

//! Unit and property tests. The seed is fixed, so every run tries the same cases.

mod fixup;
mod ranges;
mod schemes;
mod ucas;

use proptest::test_runner::{Config, RngSeed};
use ras_core::types::{Address, Position, Registers, Restart, Scheme};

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

fn restart(scheme: Scheme, pc: u32) -> Restart {
    Restart {
        scheme,
        pc: Address(pc),
        sp: STACK,
    }
}

fn inside(scheme: Scheme, pc: u32) -> Position {
    Position::Inside(restart(scheme, pc))
}
