// SPDX-License-Identifier: GPL-2.0

use super::*;
use ras_core::fixup::{self, Action, Event};

const ENTERING: [Event; 3] = [Event::Interrupt, Event::Fault, Event::Resched];
const LEAVING: [Event; 2] = [Event::Signal, Event::Work];

fn site() -> Sequence {
    sequence(Scheme::Site, 8, 24)
}

fn decide(event: Event, position: Position) -> Action {
    emulate(event, position, 0)
}

fn emulate(event: Event, position: Position, next_pc: u32) -> Action {
    let mut thread = thread(0);
    thread.next_pc = Address(next_pc);
    fixup::respond(event, thread, position)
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
fn a_breakpoint_keeps_its_pc_unless_the_stack_is_not_real() {
    let mut thread = thread(12);
    thread.at_breakpoint = true;
    let (inside, restart) = (Position::Inside(site()), Action::Restart(site()));
    assert_eq!(fixup::respond(Event::Signal, thread, inside), Action::Defer);
    assert_eq!(fixup::respond(Event::Work, thread, inside), restart);
    let between = Position::BetweenStores(site());
    assert_eq!(fixup::respond(Event::Signal, thread, between), Action::Undo);
    thread.regs.sp = Address(-6i32 as u32);
    assert_eq!(fixup::respond(Event::Signal, thread, inside), restart);
}

#[test]
fn every_event_undoes_a_first_store_and_none_does_so_twice() {
    let between = Position::BetweenStores(site());
    let undone = Thread {
        undone: true,
        ..thread(0)
    };
    for event in ENTERING.into_iter().chain(LEAVING) {
        assert_eq!(decide(event, between), Action::Undo);
        assert_eq!(
            fixup::respond(event, undone, between),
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

/// With a helper, a two-store site at 0x104, and a range at 0x200 that has a site in it.
fn from_the_start(event: Event, thread: Thread, has_gusa: bool) -> Action {
    let (span, granule) = (span(0x200, 0x10).into(), 0);
    let space = TestSpace {
        has_gusa,
        slots: &[Owned::new(&[(0x104, 12 | TWO), (0x204, 8)])],
        ranges: &[Range { span, granule }],
        instruction_size: 4,
    };
    fixup::decide(event, thread, &space)
}

#[test]
fn every_scheme_is_on_the_path() {
    let signal = |thread, has_gusa| from_the_start(Event::Signal, thread, has_gusa);
    for (pc, scheme, start, end) in [
        (0xffff_0fc4, Scheme::Kuser, 0xffff_0fc0, 0xffff_0fcc),
        (0x108, Scheme::Site, 0x104, 0x110),
        (0x208, Scheme::Range, 0x200, 0x210),
    ] {
        let restart = Action::Restart(sequence(scheme, start, end));
        assert_eq!(signal(thread(pc), true), restart);
    }
    assert_eq!(signal(thread(0x10c), true), Action::Undo);

    let mut leaving = thread(0x1000);
    (leaving.regs.sp, leaving.regs.r1) = (Address(-6i32 as u32), STACK);
    assert_eq!(signal(leaving, true), Action::RestoreStack(STACK));
    assert_eq!(signal(leaving, false), Action::None);
}

#[test]
fn without_the_rewind_the_stack_still_comes_back() {
    for (event, pc, action) in [
        (Event::Signal, 0x108, Action::RestoreStack(STACK)),
        (Event::Fault, 0x108, Action::Defer),
        (Event::Fault, 0x10c, Action::Defer),
    ] {
        let mut thread = thread(pc);
        thread.rewinds = false;
        assert_eq!(from_the_start(event, thread, false), action);
    }
}

#[test]
fn a_range_around_a_sequence_has_the_last_word() {
    let regs = Registers {
        sp: Address(-4i32 as u32),
        ..at(0x108)
    };
    let range = |regs| Position::within(Scheme::Range, span(0x100, 0x10), regs);
    let whole = sequence(Scheme::Range, 0x100, 0x110);
    let part = sequence(Scheme::Site, 0x104, 0x10c);
    assert_eq!(
        Position::Inside(part).nest(regs, range),
        Position::Inside(whole)
    );
    assert_eq!(
        Position::Leaving(STACK).nest(regs, range),
        Position::Inside(whole)
    );
    assert_eq!(
        Position::BetweenStores(part).nest(regs, range),
        Position::BetweenStores(whole)
    );

    let region = inside(Scheme::Gusa, 0x100, 0x10c);
    assert_eq!(region.nest(regs, range), region);
    assert_eq!(region.nest(regs, |_| Position::Outside), region);
    assert_eq!(
        Position::Outside.nest(at(0x100), range),
        Position::AtStart(whole)
    );
}
