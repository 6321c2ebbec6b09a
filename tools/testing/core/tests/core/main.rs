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
use ras_core::table::{Cursor, Plan, Span, CONSTANT_STEPS};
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

/// The cursors of a test's lists are unlike their indices.
const FIRST: Cursor = Cursor(0x7000);
const STRIDE: u32 = 12;

fn element<T: Copy>(list: &[T], at: Cursor) -> T {
    assert_eq!((at.0 - FIRST.0) % STRIDE, 0);
    list[((at.0 - FIRST.0) / STRIDE) as usize]
}

/// Implements `Spans` for a wrapper of a slice, given an element's span.
macro_rules! impl_spans {
    ($list:ty, $span:expr) => {
        impl Spans for $list {
            const STRIDE: u32 = STRIDE;

            fn count(&self) -> u32 {
                self.0.len() as u32
            }

            fn plan(&self) -> Plan {
                let order = self.count().ilog2();
                Plan {
                    jump: (self.count() - (1 << order)) * STRIDE,
                    step: (STRIDE / 2) << order,
                    turns: order.checked_sub(CONSTANT_STEPS).unwrap_or(order),
                }
            }

            fn first(&self) -> Cursor {
                FIRST
            }

            fn start(&self, at: Cursor) -> Address {
                $span(element(self.0, at)).start
            }

            fn len(&self, at: Cursor) -> u32 {
                $span(element(self.0, at)).len
            }
        }
    };
}
use impl_spans;

fn at_start(scheme: Scheme, start: u32, end: u32) -> Position {
    Position::AtStart(sequence(scheme, start, end))
}
