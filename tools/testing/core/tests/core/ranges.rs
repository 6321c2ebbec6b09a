// SPDX-License-Identifier: GPL-2.0

use super::*;
use proptest::prelude::*;
use ras_core::range::{self, Range, Ranges};

fn bytes(span: Span) -> std::ops::Range<u32> {
    span.start.0..span.start.0 + span.len
}

/// An installation with this granule, or else a purge.
fn any_edit() -> impl Strategy<Value = (Span, Option<u32>)> {
    let kind = prop_oneof![Just(Some(0)), Just(Some(8)), Just(None)];
    (0..60u32, 1..3u32, kind).prop_map(|(at, len, kind)| (span(8 * at, 8 * len), kind))
}

proptest! {
    #![proptest_config(seeded())]

    /// The rules again, by a linear search and byte by byte.
    #[test]
    fn the_table_behaves_like_a_list(edits in prop::collection::vec(any_edit(), 0..80)) {
        let mut ranges = Ranges::default();
        let mut list: Vec<(Span, u32)> = Vec::new();
        for (new, granule) in edits {
            if let Some(granule) = granule {
                let overlaps = list.iter().flat_map(|it| bytes(it.0)).any(|byte| bytes(new).contains(&byte));
                let before = list.iter().filter(|it| it.0.start < new.start).count();
                let expected = match (overlaps, list.len()) {
                    (true, _) => Err(Error::Overlap),
                    (_, 16) => Err(Error::Invalid),
                    _ => Ok(()),
                };
                prop_assert_eq!(range::install(&mut ranges, new, granule), expected);
                if expected.is_ok() {
                    list.insert(before, (new, granule));
                }
            } else {
                let found = list.iter().position(|it| it.0 == new);
                prop_assert_eq!(range::purge(&mut ranges, new), found.map(|_| ()).ok_or(Error::NotFound));
                found.map(|at| list.remove(at));
            }
        }
        for pc in (0..500).step_by(2) {
            let bounds = list.iter().find(|it| bytes(it.0).contains(&pc)).map(|&(range, granule)| {
                if granule == 0 { bytes(range) } else { pc - pc % granule..pc - pc % granule + granule }
            });
            let expected = match bounds {
                None => Position::Outside,
                Some(it) if it.start == pc => at_start(Scheme::Range, it.start, it.end),
                Some(it) => inside(Scheme::Range, it.start, it.end),
            };
            prop_assert_eq!(range::locate(range::installed(&ranges), at(pc)), expected);
        }
    }

    #[test]
    fn a_restart_stays_in_its_range(start: u32, len in 0..4096u32, shift in 0..10u32, offset: u32) {
        let (whole, granule) = (span(start / 512 * 256, len / 8 * 8), (1 << shift) & !1);
        if range::validate(whole, granule, LIMIT).is_ok() {
            let pc = whole.start.0 + offset % whole.len;
            match range::locate(&[Range { span: whole.into(), granule }], at(pc)) {
                Position::Inside(to) => prop_assert!(whole.start <= to.start && to.start.0 < pc),
                other => prop_assert!(matches!(other, Position::AtStart(to) if to.start.0 == pc)),
            }
        }
    }
}
