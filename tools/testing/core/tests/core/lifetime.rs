// SPDX-License-Identifier: GPL-2.0

use super::*;
use proptest::prelude::*;
use ras_core::lifetime::{next_loss, Loss};

/// As the kernel's C does.
fn unmap(slots: &mut [Owned], gone: Span) {
    let mut from = 0;
    while let Some(loss) = next_loss(&list(slots), gone, from) {
        assert!(loss.slot >= from);
        let slot = &mut slots[loss.slot];
        for site in loss.sites {
            slot.mapped[site / 32] &= !(1 << (site % 32));
        }
        slot.anchor = slot.anchor.filter(|_| !loss.anchor);
        slot.gone = loss.whole;
        from = loss.slot + 1;
    }
}

#[test]
fn a_table_goes_with_the_last_of_its_code() {
    let slots = [
        Owned::new(&[(0, 8), (16, 12 | TWO)]),
        Owned::new(&[(64, 8)]),
    ];
    let loss = |start, end| next_loss(&list(&slots), span(start, end - start), 0);
    let of = |slot, sites, whole| {
        Some(Loss {
            slot,
            sites,
            anchor: false,
            whole,
        })
    };
    assert_eq!(loss(0, 28), of(0, 0..2, true));
    assert_eq!(loss(0, 16), of(0, 0..1, false));
    assert_eq!(loss(8, 72), of(0, 1..2, false));
    assert_eq!(loss(28, 64), None);
    assert_eq!(loss(64, 72), of(1, 0..1, true));
    assert_eq!(loss(72, 100), None);
}

#[test]
fn a_table_that_is_only_near_loses_nothing() {
    let mut slots = [Owned::new(&[(100, 8)])];
    slots[0].anchor = Some(Address(200));
    for gone in [span(92, 8), span(108, 92), span(201, 8)] {
        assert_eq!(next_loss(&list(&slots), gone, 0), None);
    }
}

/// Tables of up to 80 sites, 400 bytes apart, with anchors anywhere.
fn any_tables() -> impl Strategy<Value = Vec<Owned>> {
    let shapes = prop::collection::vec((1..80u32, prop::option::of(1..2000u32)), 1..5);
    shapes.prop_map(|shapes| {
        let table = |(&(count, anchor), number): (&(u32, Option<u32>), u32)| {
            let words: Vec<_> = (0..count).map(|at| (400 * number + 5 * at, 4)).collect();
            Owned {
                anchor: anchor.map(Address),
                ..Owned::new(&words)
            }
        };
        shapes.iter().zip(0..).map(table).collect()
    })
}

proptest! {
    #![proptest_config(seeded())]

    /// The rule again, from the whole history.
    #[test]
    fn a_site_ends_once_its_code_and_anchor_have_gone(
        at_first in any_tables(),
        calls in prop::collection::vec((0..2000u32, 1..500u32), 0..12),
    ) {
        let mut slots = at_first.clone();
        for &(start, len) in &calls {
            unmap(&mut slots, span(start, len));
        }
        let has_gone = |byte| calls.iter().any(|&(start, len)| (start..start + len).contains(&byte));
        for (table, now) in at_first.iter().zip(&slots) {
            let anchored = table.anchor.is_some_and(|anchor| !has_gone(anchor.0));
            let in_force = |site: &Site| anchored || !(site.start..site.start + 4).any(has_gone);
            for site in &table.sites {
                let found = locate_site(&slots, at(site.start + 2), 2) != Position::Outside;
                prop_assert_eq!(found, in_force(site));
            }
            prop_assert_eq!(now.gone, !table.sites.iter().any(in_force));
        }
    }
}
