// SPDX-License-Identifier: GPL-2.0

use super::*;
use proptest::prelude::*;
use ras_core::k1_sc::{decide, Code, Failure};
use ras_core::{thread_pointer::check_place, tst::Access};

const MAGIC: Address = Address(0xffff_dead);
const PC: u32 = 0x40_0000;
const STORE: Access = Access {
    address: MAGIC,
    write: true,
};
/// `sw $t0, 0($k1)` and `li $t0, 1`.
const PAIR: Code = Code {
    in_delay_slot: false,
    traced: false,
    first: 0xaf68_0000,
    second: 0x2408_0001,
};

#[test]
fn the_pair_is_a_failed_sc() {
    let failure = Failure {
        register: 8,
        next_pc: Address(0x40_0008),
    };
    assert_eq!(decide(MAGIC, thread(PC), STORE, PAIR), Some(failure));
}

#[test]
fn nothing_like_it_is() {
    let (write, address) = (false, Address(0x1001));
    for access in [Access { write, ..STORE }, Access { address, ..STORE }] {
        assert_eq!(decide(MAGIC, thread(PC), access, PAIR), None);
    }
    let mut misbehaving = thread(PC);
    misbehaving.rewinds = false;
    for thread in [thread(PC + 1), misbehaving] {
        assert_eq!(decide(MAGIC, thread, STORE, PAIR), None);
    }
    let in_delay_slot = true;
    let mut others = vec![Code {
        in_delay_slot,
        ..PAIR
    }];
    for bit in 0..32 {
        let (first, second) = (PAIR.first ^ (1 << bit), PAIR.second ^ (1 << bit));
        others.extend([Code { first, ..PAIR }, Code { second, ..PAIR }]);
    }
    for code in others {
        assert_eq!(decide(MAGIC, thread(PC), STORE, code), None, "{code:x?}");
    }
}

#[test]
fn a_breakpoint_may_hide_the_second_word_from_a_tracer() {
    let fails = |traced, second| {
        let code = Code {
            traced,
            second,
            ..PAIR
        };
        decide(MAGIC, thread(PC), STORE, code).is_some()
    };
    assert!(fails(true, 0x0005_000d) && fails(true, PAIR.second));
    assert!(!fails(false, 0x0005_000d));
    assert!(!fails(true, 0x0005_000c) && !fails(true, 0x0405_000d));
}

#[test]
fn the_thread_pointer_replaces_nothing() {
    assert_eq!(check_place(false, false), Ok(()));
    assert_eq!(check_place(true, true), Err(Error::AlreadyDone));
    assert_eq!(check_place(true, false), Err(Error::Overlap));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_register_fails_at_any_address(register in 0..32u32, word in 0..1u32 << 30) {
        let (first, second) = (0xaf60_0000 | (register << 16), 0x2400_0001 | (register << 16));
        let code = Code { first, second, ..PAIR };
        let next_pc = Address((word * 4).wrapping_add(8));
        prop_assert_eq!(decide(MAGIC, thread(word * 4), STORE, code), Some(Failure { register, next_pc }));
    }
}
