// SPDX-License-Identifier: GPL-2.0

use super::*;
use proptest::prelude::*;
use ras_core::{fixup::Action, gusa, kuser, tst};

/// A body of six bytes at 0x1000.
fn in_region(pc: u32, r15: u32) -> Position {
    gusa::locate(
        true,
        Registers {
            pc: Address(pc),
            sp: Address(r15),
            r0: Address(0x1006),
            r1: STACK,
        },
    )
}

#[test]
fn gusa_restarts_until_the_store_is_done() {
    for pc in [0x1000, 0x1002, 0x1004] {
        assert_eq!(
            in_region(pc, -6i32 as u32),
            inside(Scheme::Gusa, 0xffe, 0x1006)
        );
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
    const PAGE: u32 = 0xffff_0000;
    let helpers = [(0, 0xc), (0xfc0, 0xfc8)].map(|(load, store)| kuser::Helper {
        load: Address(PAGE + load),
        store: Address(PAGE + store),
    });
    let second = inside(Scheme::Kuser, PAGE + 0xfc0, PAGE + 0xfcc);
    for (pc, expected) in [
        (PAGE - 4, Position::Outside),
        (PAGE, at_start(Scheme::Kuser, PAGE, PAGE + 0x10)),
        (PAGE + 0xc, inside(Scheme::Kuser, PAGE, PAGE + 0x10)),
        (PAGE + 0x10, Position::Outside),
        (PAGE + 0xfbc, Position::Outside),
        (PAGE + 0xfc4, second),
        (PAGE + 0xfc8, second),
        (PAGE + 0xfcc, Position::Outside),
    ] {
        assert_eq!(kuser::locate(helpers.into_iter(), at(pc)), expected);
    }
}

const MAGIC: u32 = 0xffff_dead;

fn tst_fault(pc: u32, address: u32, write: bool, real_page: bool) -> Action {
    tst_fault_of(thread(pc), address, write, real_page)
}

fn tst_fault_of(thread: Thread, address: u32, write: bool, real_page: bool) -> Action {
    let routine = tst::Routine {
        magic: Address(MAGIC),
        size: 40,
        page_offset_mask: 0xfff,
    };
    let address = Address(address);
    tst::decide(routine, thread, tst::Access { address, write }, |_| {
        real_page
    })
}

#[test]
fn tst_restarts_only_its_own_store() {
    let again = Action::Restart(sequence(Scheme::Tst, 0x30_0000, 0x30_0028));
    assert_eq!(tst_fault(0x30_001c, MAGIC, true, true), again);
    assert_eq!(tst_fault(0x30_001c, MAGIC, true, false), Action::None);
    assert_eq!(tst_fault(0x30_0028, MAGIC, true, true), Action::None);
    assert_eq!(tst_fault(0x30_0004, MAGIC, false, true), Action::Refuse);
    assert_eq!(tst_fault(0x30_001c, 0x1001, true, true), Action::Refuse);
}

#[test]
fn without_the_rewind_the_tst_store_does_not_loop() {
    let mut thread = thread(0x30_001c);
    thread.rewinds = false;
    assert_eq!(tst_fault_of(thread, MAGIC, true, true), Action::Refuse);
}

#[test]
fn the_device_is_one_read_only_page_at_its_address() {
    assert_eq!(tst::check_open(false), Ok(()));
    assert_eq!(tst::check_open(true), Err(Error::Denied));
    let map = |address, pages, first| tst::check_mapping(Address(address), pages, first);
    assert_eq!(map(0x30_0000, 1, 0), Ok(()));
    assert_eq!(map(0x30_0000, 2, 0), Err(Error::Invalid));
    assert_eq!(map(0x30_0000, 1, 1), Err(Error::WrongPlace));
    assert_eq!(map(0x30_1000, 2, 0), Err(Error::WrongPlace));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn gusa_always_gives_back_r1(pc: u32, sp in 0xc000_0000u32.., r0: u32, r1: u32) {
        let [pc, sp, r0, r1] = [pc, sp, r0, r1].map(Address);
        match gusa::locate(true, Registers { pc, sp, r0, r1 }) {
            Position::Inside(restart) => prop_assert!(pc < r0 && restart.sp == r1),
            other => prop_assert_eq!(other, Position::Leaving(r1)),
        }
    }
}
