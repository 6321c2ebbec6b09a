// SPDX-License-Identifier: GPL-2.0

use super::*;
use ras_core::fixup::{combine, decide, Action, Event};

#[test]
fn registers_change_only_on_the_way_out() {
    let again = restart(Scheme::Range, 8);
    let leaving = Position::Leaving(STACK);
    for event in [Event::Interrupt, Event::Fault, Event::Resched] {
        assert_eq!(decide(event, Position::Inside(again)), Action::Defer);
        assert_eq!(decide(event, leaving), Action::None);
        assert_eq!(decide(event, Position::AtStart), Action::None);
    }
    for event in [Event::Signal, Event::Work] {
        assert_eq!(
            decide(event, Position::Inside(again)),
            Action::Restart(again)
        );
        assert_eq!(decide(event, leaving), Action::RestoreStack(STACK));
        assert_eq!(decide(event, Position::AtStart), Action::None);
        assert_eq!(decide(event, Position::Outside), Action::None);
    }
}

#[test]
fn misaligned_accesses_are_refused_from_the_first_instruction() {
    let refused = |position| decide(Event::Misaligned, position) == Action::Refuse;
    assert!(refused(Position::AtStart) && refused(inside(Scheme::Gusa, 8)));
    assert!(!refused(Position::Outside) && !refused(Position::Leaving(STACK)));
}

#[test]
fn without_the_rewind_the_stack_still_comes_back() {
    let again = Action::Restart(restart(Scheme::Gusa, 8));
    assert_eq!(again.without_rewind(), Action::RestoreStack(STACK));
    assert_eq!(Action::Defer.without_rewind(), Action::Defer);
}

#[test]
fn without_the_rewind_the_tst_store_does_not_loop() {
    let again = Action::Restart(restart(Scheme::Tst, 0x30_0000));
    assert_eq!(again.without_rewind(), Action::Refuse);
}

#[test]
fn a_range_around_a_region_has_the_last_word() {
    let regs = Registers {
        sp: Address(-4i32 as u32),
        ..at(0x108)
    };
    let range = |regs| Position::within(Scheme::Range, Address(0x100), regs);
    let whole = inside(Scheme::Range, 0x100);
    assert_eq!(combine(regs, inside(Scheme::Gusa, 0x104), range), whole);
    assert_eq!(combine(regs, Position::Leaving(STACK), range), whole);

    let region = inside(Scheme::Gusa, 0x100);
    assert_eq!(combine(regs, region, range), region);
    assert_eq!(combine(regs, region, |_| Position::Outside), region);
    assert_eq!(
        combine(at(0x100), Position::Outside, range),
        Position::AtStart
    );
}
