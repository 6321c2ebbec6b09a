// SPDX-License-Identifier: GPL-2.0

use super::*;
use ras_core::fixup::{self, combine, Action, Event, Glance, Thread};

const ENTERING: [Event; 3] = [Event::Interrupt, Event::Fault, Event::Resched];
const LEAVING: [Event; 2] = [Event::Signal, Event::Work];

fn site() -> Sequence {
    sequence(Scheme::Site, 8, 24)
}

fn decide(event: Event, position: Position) -> Action {
    emulate(event, position, 0)
}

fn emulate(event: Event, position: Position, next_pc: u32) -> Action {
    let (undone, next_pc) = (false, Address(next_pc));
    fixup::decide(event, position, Thread { undone, next_pc })
}

#[test]
fn registers_change_only_on_the_way_out() {
    let leaving = Position::Leaving(STACK);
    for event in ENTERING {
        assert_eq!(decide(event, Position::Inside(site())), Action::Defer);
        // A fault in user mode is never halfway through an emulation.
        let at_start = if event == Event::Fault {
            Action::None
        } else {
            Action::Defer
        };
        assert_eq!(decide(event, Position::AtStart(site())), at_start);
        assert_eq!(decide(event, leaving), Action::None);
    }
    for event in LEAVING {
        assert_eq!(
            decide(event, Position::Inside(site())),
            Action::Restart(site())
        );
        assert_eq!(decide(event, leaving), Action::RestoreStack(STACK));
        assert_eq!(decide(event, Position::AtStart(site())), Action::None);
        assert_eq!(decide(event, Position::Outside), Action::None);
    }
}

#[test]
fn a_glance_restarts_a_site_only_if_nothing_reads_the_pc() {
    for event in ENTERING {
        let glance = |position, pc_is_free| fixup::glance(event, position, pc_is_free, || false);
        let inside = Position::Inside(site());
        assert_eq!(glance(inside, true), Glance::Restart(Address(8)));
        assert_eq!(glance(inside, false), Glance::Undecided);
        let between = Position::BetweenStores(site());
        assert_eq!(glance(between, true), Glance::Undecided);
    }
}

#[test]
fn a_glance_lets_the_start_be_unless_an_emulator_may_be_there() {
    let glance = |event, stepped| fixup::glance(event, Position::AtStart(site()), true, || stepped);
    for event in ENTERING.into_iter().chain(LEAVING) {
        assert_eq!(glance(event, false), Glance::Nothing);
        assert_eq!(glance(event, true), Glance::Undecided);
    }
    for event in [Event::Misaligned, Event::EmulateStore, Event::OutOfLine] {
        assert_eq!(glance(event, false), Glance::Undecided);
    }
}

#[test]
fn every_event_undoes_a_first_store_and_none_does_so_twice() {
    let between = Position::BetweenStores(site());
    let undone = Thread {
        undone: true,
        next_pc: Address(0),
    };
    for event in ENTERING.into_iter().chain(LEAVING) {
        assert_eq!(decide(event, between), Action::Undo);
        assert_eq!(
            fixup::decide(event, between, undone),
            decide(event, Position::Inside(site()))
        );
    }
}

#[test]
fn the_kernel_stands_in_only_where_a_restart_can_follow() {
    for place in [Position::AtStart, Position::Inside, Position::BetweenStores] {
        let position = place(site());
        assert_eq!(emulate(Event::Emulate, position, 24), Action::Step);
        assert_eq!(emulate(Event::EmulateLoad, position, 20), Action::Step);
        for next_pc in [0, 8, 24, 28] {
            assert_eq!(
                emulate(Event::EmulateLoad, position, next_pc),
                Action::Refuse
            );
        }
        for event in [Event::EmulateStore, Event::Misaligned, Event::OutOfLine] {
            assert_eq!(emulate(event, position, 20), Action::Refuse);
            assert_eq!(decide(event, Position::Outside), Action::None);
            assert_eq!(decide(event, Position::Leaving(STACK)), Action::None);
        }
    }
}

#[test]
fn without_the_rewind_the_stack_still_comes_back() {
    assert_eq!(
        Action::Restart(site()).without_rewind(),
        Action::RestoreStack(STACK)
    );
    assert_eq!(Action::Defer.without_rewind(), Action::Defer);
    assert_eq!(Action::Undo.without_rewind(), Action::None);
}

#[test]
fn without_the_rewind_the_tst_store_does_not_loop() {
    let again = Action::Restart(sequence(Scheme::Tst, 0x30_0000, 0x30_0028));
    assert_eq!(again.without_rewind(), Action::Refuse);
}

#[test]
fn a_range_around_a_sequence_has_the_last_word() {
    let regs = Registers {
        sp: Address(-4i32 as u32),
        ..at(0x108)
    };
    let range = |regs| Position::within(Scheme::Range, Address(0x100), 0x10, regs);
    let whole = sequence(Scheme::Range, 0x100, 0x110);
    let part = sequence(Scheme::Site, 0x104, 0x10c);
    assert_eq!(
        combine(regs, Position::Inside(part), range),
        Position::Inside(whole)
    );
    assert_eq!(
        combine(regs, Position::Leaving(STACK), range),
        Position::Inside(whole)
    );
    assert_eq!(
        combine(regs, Position::BetweenStores(part), range),
        Position::BetweenStores(whole)
    );

    let region = inside(Scheme::Gusa, 0x100, 0x10c);
    assert_eq!(combine(regs, region, range), region);
    assert_eq!(combine(regs, region, |_| Position::Outside), region);
    assert_eq!(
        combine(at(0x100), Position::Outside, range),
        Position::AtStart(whole)
    );
}
