// SPDX-License-Identifier: GPL-2.0

use super::*;
use proptest::prelude::*;
use ras_core::{fixup::Action, gusa, kuser, tst};

/// A body of six bytes at 0x1000.
fn in_region(pc: u32, r15: u32) -> Position {
    gusa::locate(Registers {
        pc: Address(pc),
        sp: Address(r15),
        r0: Address(0x1006),
        r1: STACK,
    })
}

#[test]
fn gusa_restarts_until_the_store_is_done() {
    for pc in [0x1000, 0x1002, 0x1004] {
        assert_eq!(in_region(pc, -6i32 as u32), inside(Scheme::Gusa, 0xffe));
    }
    assert_eq!(in_region(0x1006, -6i32 as u32), Position::Leaving(STACK));
}

#[test]
fn gusa_has_the_stock_kernels_bound() {
    assert_eq!(in_region(0x1006, 0xc000_0000), Position::Leaving(STACK));
    assert_eq!(in_region(0x1006, 0xbfff_ffff), Position::Outside);
}

#[test]
fn kuser_restarts_from_the_load_to_the_store() {
    let helpers = [(0xf6c, 0xf78), (0xfc0, 0xfc8)].map(|(load, store)| kuser::Helper {
        load: Address(load),
        store: Address(store),
    });
    for (pc, expected) in [
        (0xf68, Position::Outside),
        (0xf6c, Position::AtStart),
        (0xf78, inside(Scheme::Kuser, 0xf6c)),
        (0xf7c, Position::Outside),
        (0xfc4, inside(Scheme::Kuser, 0xfc0)),
        (0xfc8, inside(Scheme::Kuser, 0xfc0)),
        (0xfcc, Position::Outside),
    ] {
        assert_eq!(kuser::locate(at(pc), helpers.into_iter()), expected);
    }
}

const MAGIC: u32 = 0xffff_dead;

fn tst_fault(pc: u32, address: u32, write: bool, real_page: bool) -> Action {
    let routine = tst::Routine {
        magic: Address(MAGIC),
        size: 40,
        page_offset_mask: 0xfff,
    };
    let address = Address(address);
    tst::decide(routine, at(pc), tst::Access { address, write }, |_| {
        real_page
    })
}

#[test]
fn tst_restarts_only_its_own_store() {
    let again = Action::Restart(restart(Scheme::Tst, 0x30_0000));
    assert_eq!(tst_fault(0x30_001c, MAGIC, true, true), again);
    assert_eq!(tst_fault(0x30_001c, MAGIC, true, false), Action::None);
    assert_eq!(tst_fault(0x30_0028, MAGIC, true, true), Action::None);
    assert_eq!(tst_fault(0x30_0004, MAGIC, false, true), Action::Refuse);
    assert_eq!(tst_fault(0x30_001c, 0x1001, true, true), Action::Refuse);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn gusa_always_gives_back_r1(pc: u32, sp in 0xc000_0000u32.., r0: u32, r1: u32) {
        let [pc, sp, r0, r1] = [pc, sp, r0, r1].map(Address);
        match gusa::locate(Registers { pc, sp, r0, r1 }) {
            Position::Inside(restart) => prop_assert!(pc < r0 && restart.sp == r1),
            other => prop_assert_eq!(other, Position::Leaving(r1)),
        }
    }
}
