// SPDX-License-Identifier: GPL-2.0

use super::*;
use proptest::prelude::*;
use ras_core::{
    prctl::{parse, Edit, Features, Request},
    range::Range,
    table::{self, Editor, Table},
    types::{Error, Result},
};

#[derive(Default)]
struct Space {
    table: Option<Vec<Range>>,
    draft: Option<Vec<Range>>,
    out_of_memory: bool,
}

impl Table for Space {
    fn count(&self) -> u32 {
        self.table.as_ref().map_or(0, |table| table.len() as u32)
    }

    fn range(&self, index: u32) -> Range {
        self.table.as_ref().unwrap()[index as usize]
    }
}

impl Editor for Space {
    fn begin(&mut self) -> Result {
        self.draft = (!self.out_of_memory).then(Vec::new);
        self.draft.as_ref().map(|_| ()).ok_or(Error::NoMemory)
    }

    fn push(&mut self, range: Range) {
        self.draft.as_mut().unwrap().push(range);
    }

    fn commit(&mut self) {
        self.table = self.draft.take();
    }
}

fn range(start: u32, len: u32, granule: u32) -> Range {
    let start = Address(start);
    Range {
        start,
        len,
        granule,
    }
}

fn features(ranges: bool, gusa: bool, kuser: bool, tst: bool) -> Features {
    Features {
        ranges,
        gusa,
        kuser,
        tst,
    }
}

fn call(op: u32, start: u32, len: u32, granule: u32) -> Result<Request> {
    parse(
        op,
        range(start, len, granule),
        features(true, false, false, false),
        LIMIT,
    )
}

#[test]
fn install_checks_its_arguments() {
    let top = LIMIT.0 - 8;
    for (start, len, granule) in [(1, 1, 0), (top, 8, 8), (256, 512, 256)] {
        let install = Request::Edit(Edit::Install(range(start, len, granule)));
        assert_eq!(call(0, start, len, granule), Ok(install));
    }
    for (start, len, granule) in [
        (8, 0, 0),
        (top, 9, 0),
        (16, u32::MAX, 0),
        (0, 4, 4),
        (0, 512, 512),
        (0, 96, 24),
        (8, 16, 16),
        (16, 8, 16),
    ] {
        assert_eq!(call(0, start, len, granule), Err(Error::Invalid));
    }
}

#[test]
fn unused_arguments_must_be_zero() {
    let purge = Request::Edit(Edit::Purge(Address(8), 4));
    assert_eq!(call(1, 8, 4, 0), Ok(purge));
    assert_eq!(call(2, 0, 0, 0), Ok(Request::Edit(Edit::PurgeAll)));
    assert_eq!(call(3, 0, 0, 0), Ok(Request::Features));
    assert_eq!(call(4, 8, 0, 0), Ok(Request::Ucas(Address(8))));
    for (op, start, len, granule) in [
        (1, 8, 8, 8),
        (2, 1, 0, 0),
        (3, 0, 1, 0),
        (4, 8, 0, 1),
        (5, 0, 0, 0),
    ] {
        assert_eq!(call(op, start, len, granule), Err(Error::Invalid));
    }
}

#[test]
fn an_smp_kernel_has_ucas_alone() {
    let smp = features(false, false, false, false);
    for op in 0..3 {
        assert_eq!(
            parse(op, range(8, 8, 0), smp, LIMIT),
            Err(Error::Unsupported)
        );
    }
    assert_eq!(smp.mask(), 0b110);
    assert_eq!(features(true, true, false, false).mask(), 0b00_1111);
    assert_eq!(features(true, false, true, false).mask(), 0b01_0111);
    assert_eq!(features(true, false, false, true).mask(), 0b10_0111);
}

#[test]
fn a_failed_edit_changes_nothing() {
    let both = vec![range(8, 8, 0), range(32, 8, 0)];
    let mut space = Space {
        table: Some(both.clone()),
        draft: None,
        out_of_memory: true,
    };
    for edit in [Edit::Install(range(64, 8, 0)), Edit::Purge(Address(8), 8)] {
        assert_eq!(edit.apply(&mut space), Err(Error::NoMemory));
        assert_eq!(space.table.as_ref(), Some(&both));
    }
}

fn any_edit() -> impl Strategy<Value = Edit> {
    let granule = prop_oneof![Just(0), Just(8)];
    prop_oneof![
        40 => (0..60u32, 1..3u32, granule).prop_map(|(at, len, granule)| Edit::Install(range(8 * at, 8 * len, granule))),
        30 => (0..60u32, 1..3u32).prop_map(|(at, len)| Edit::Purge(Address(8 * at), 8 * len)),
        1 => Just(Edit::PurgeAll),
    ]
}

fn bytes(range: &Range) -> std::ops::Range<u32> {
    range.start.0..range.start.0 + range.len
}

/// The rules again, on a plain list and byte by byte.
fn apply_to_list(list: &mut Vec<Range>, edit: Edit) -> Result {
    match edit {
        Edit::Install(new) => {
            if list
                .iter()
                .flat_map(bytes)
                .any(|byte| bytes(&new).contains(&byte))
            {
                return Err(Error::Overlap);
            }
            if list.len() == 16 {
                return Err(Error::Invalid);
            }
            list.push(new);
        }
        Edit::Purge(start, len) => {
            let found = list.iter().position(|r| (r.start, r.len) == (start, len));
            list.remove(found.ok_or(Error::NotFound)?);
        }
        Edit::PurgeAll => list.clear(),
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_table_behaves_like_a_list(edits in prop::collection::vec(any_edit(), 0..80)) {
        let (mut space, mut list) = (Space::default(), Vec::new());
        for edit in edits {
            prop_assert_eq!(edit.apply(&mut space), apply_to_list(&mut list, edit));
            prop_assert_eq!(space.table.is_none(), list.is_empty());
        }
        for pc in (0..500).step_by(2) {
            let start = list.iter().find(|range| bytes(range).contains(&pc)).map(|range| {
                if range.granule == 0 { range.start.0 } else { pc - pc % range.granule }
            });
            let expected = match start {
                None => Position::Outside,
                Some(start) if start == pc => Position::AtStart,
                Some(start) => inside(Scheme::Range, start),
            };
            prop_assert_eq!(table::locate(&space, at(pc)), expected);
        }
    }

    #[test]
    fn a_restart_stays_in_its_range(start: u32, len in 0..4096u32, shift in 0..10u32, offset: u32) {
        let granule = (1 << shift) & !1;
        if let Ok(range) = range(start / 512 * 256, len / 8 * 8, granule).validate(LIMIT) {
            let pc = range.start.0 + offset % range.len;
            match range.locate(at(pc)) {
                Position::Inside(to) => prop_assert!(range.start <= to.pc && to.pc.0 < pc),
                other => prop_assert_eq!(other, Position::AtStart),
            }
        }
    }
}
