// SPDX-License-Identifier: GPL-2.0

use super::*;
use proptest::prelude::*;
use ras_core::{
    types::Error,
    ucas::{self, Arguments, Cas, Machine, Tier, Width},
};

const STALL_NS: u32 = 1000;

/// Checks the order of the steps, and fails those that `troubles` says to.
#[derive(Default)]
struct Mock {
    word: u64,
    native: bool,
    cpus: u32,
    troubles: Vec<bool>,
    killed: bool,
    unmapped: bool,
    beyond_repair: bool,
    held: Vec<&'static str>,
    parked: bool,
    misses: u32,
    stores: u32,
    counted: Vec<Tier>,
}

impl Mock {
    fn works(&mut self) -> bool {
        !self.troubles.pop().unwrap_or(false)
    }

    fn take(&mut self, what: &'static str) {
        self.held.push(what);
    }

    fn give_back(&mut self, what: &'static str) {
        assert_eq!(self.held.pop(), Some(what));
    }

    fn assert_alone(&self) {
        assert_eq!(self.held.last(), Some(&"exclusive"));
        assert!(self.cpus == 1 || self.parked);
    }
}

impl Machine for Mock {
    fn killed(&self) -> bool {
        self.killed
    }

    fn pin(&mut self, _: Address) -> bool {
        assert!(self.held.is_empty());
        if !self.unmapped {
            self.take("page");
        }
        !self.unmapped
    }

    fn unpin(&mut self) {
        self.give_back("page");
    }

    fn fault_in(&mut self, _: Address) -> bool {
        assert!(self.held.is_empty());
        !self.beyond_repair
    }

    fn hold_cpus(&mut self) -> u32 {
        self.take("cpus");
        self.cpus
    }

    fn release_cpus(&mut self) {
        self.give_back("cpus");
    }

    fn forced_tier(&self) -> Option<Tier> {
        None
    }

    fn count(&mut self, tier: Tier) {
        self.counted.push(tier);
    }

    fn has_native(&self, _: Width) -> bool {
        self.native
    }

    fn native(&mut self, cas: Cas) -> Option<u64> {
        let found = self.works().then_some(self.word)?;
        if found == cas.expected {
            (self.word, self.stores) = (cas.desired, self.stores + 1);
        }
        Some(found)
    }

    fn enter_exclusive(&mut self) {
        self.take("exclusive");
    }

    fn leave_exclusive(&mut self) {
        self.give_back("exclusive");
    }

    fn load(&mut self, _: Cas) -> Option<u64> {
        self.assert_alone();
        self.works().then_some(self.word)
    }

    fn store(&mut self, cas: Cas) -> bool {
        self.assert_alone();
        let works = self.works();
        if works {
            (self.word, self.stores) = (cas.desired, self.stores + 1);
        }
        works
    }

    fn lock_gate(&mut self) -> bool {
        self.take("gate");
        true
    }

    fn close_gate(&mut self, patience_ns: u32) -> bool {
        assert_eq!(patience_ns, 1_000_000 << self.misses.min(6));
        self.take("closed");
        self.parked = self.works();
        self.misses += u32::from(!self.parked);
        self.parked
    }

    fn open_gate(&mut self) -> u32 {
        self.give_back("closed");
        self.parked = false;
        STALL_NS
    }

    fn unlock_gate(&mut self, rest_ns: u32) {
        self.give_back("gate");
        assert_eq!(rest_ns, 3 * STALL_NS);
    }
}

fn arguments(address: u64, size: u32) -> Arguments {
    Arguments {
        address,
        size,
        flags: 0,
        expected: 1,
        desired: 2,
    }
}

fn one_to_two() -> Cas {
    arguments(8, 8).validate(LIMIT).unwrap()
}

#[test]
fn arguments_are_checked() {
    let top = u64::from(LIMIT.0);
    let width = |arguments: Arguments| arguments.validate(LIMIT).map(|cas| cas.width);
    assert_eq!(width(arguments(top - 4, 4)), Ok(Width::U32));
    assert_eq!(width(arguments(top - 8, 8)), Ok(Width::U64));
    for (address, size) in [(top, 4), (2, 4), (4, 8), (0xffff_fff8, 8), (1 << 32, 4)] {
        assert_eq!(width(arguments(address, size)), Err(Error::Fault));
    }
    let word = arguments(8, 4);
    assert_eq!(
        width(Arguments {
            expected: u32::MAX.into(),
            ..word
        }),
        Ok(Width::U32)
    );
    for bad in [
        Arguments { size: 2, ..word },
        Arguments { flags: 1, ..word },
        Arguments {
            expected: 1 << 32,
            ..word
        },
        Arguments {
            desired: 1 << 32,
            ..word
        },
    ] {
        assert_eq!(width(bad), Err(Error::Invalid));
    }
}

#[test]
fn a_forced_tier_must_be_correct_here() {
    use Tier::{Gate, Native, Uniprocessor};
    assert_eq!(ucas::choose(true, 2, Some(Native)), Ok(Native));
    assert_eq!(ucas::choose(true, 1, Some(Uniprocessor)), Ok(Uniprocessor));
    assert_eq!(ucas::choose(true, 1, Some(Gate)), Ok(Gate));
    assert_eq!(
        ucas::choose(false, 1, Some(Native)),
        Err(Error::Unsupported)
    );
    assert_eq!(
        ucas::choose(true, 2, Some(Uniprocessor)),
        Err(Error::Unsupported)
    );
}

#[test]
fn failures_write_nothing_and_hold_nothing() {
    let base = || Mock {
        word: 1,
        cpus: 1,
        ..Mock::default()
    };
    for (mut mock, error) in [
        (
            Mock {
                unmapped: true,
                ..base()
            },
            Error::Fault,
        ),
        (
            Mock {
                killed: true,
                ..base()
            },
            Error::Killed,
        ),
        (
            Mock {
                beyond_repair: true,
                troubles: vec![true],
                ..base()
            },
            Error::Fault,
        ),
    ] {
        assert_eq!(ucas::run(&mut mock, one_to_two()), Err(error));
        assert!(mock.held.is_empty() && mock.stores == 0 && mock.counted.is_empty());
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn it_happens_once_whatever_goes_wrong(word in 0..3u64, native: bool, cpus in 1..4u32, troubles: Vec<bool>) {
        let mut mock = Mock { word, native, cpus, troubles, ..Mock::default() };
        prop_assert_eq!(ucas::run(&mut mock, one_to_two()), Ok(word));
        prop_assert_eq!((mock.word, mock.stores), if word == 1 { (2, 1) } else { (word, 0) });
        prop_assert!(mock.held.is_empty());
        let tier = match (native, cpus) {
            (true, _) => Tier::Native,
            (false, 1) => Tier::Uniprocessor,
            _ => Tier::Gate,
        };
        prop_assert_eq!(mock.counted, [tier]);
    }
}
