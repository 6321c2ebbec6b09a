// SPDX-License-Identifier: GPL-2.0

use super::*;
use proptest::prelude::*;
use ras_core::{
    types::Result,
    ucas::{self, Arguments, Circumstances, Machine, Tier},
};

/// Checks the order of the steps, and fails those that `troubles` says to.
#[derive(Default)]
struct Mock {
    word: u64,
    native: bool,
    gate_refused: bool,
    killed_at_gate: bool,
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

    fn store(&mut self) {
        (self.word, self.stores) = (2, self.stores + 1);
    }
}

impl Machine for Mock {
    fn acquire(&mut self) -> Result<Circumstances> {
        assert!(self.held.is_empty());
        if self.killed || self.unmapped {
            return Err(if self.killed {
                Error::Killed
            } else {
                Error::Fault
            });
        }
        self.take("page and cpus");
        Ok(Circumstances {
            native: self.native,
            online_cpus: self.cpus,
            may_gate: !self.gate_refused,
            forced: None,
        })
    }

    fn release(&mut self, finished: Option<Tier>) {
        self.give_back("page and cpus");
        self.counted.extend(finished);
    }

    fn fault_in(&mut self) -> Result {
        assert!(self.held.is_empty());
        (!self.beyond_repair).then_some(()).ok_or(Error::Fault)
    }

    fn native(&mut self) -> Option<u64> {
        let found = self.works().then_some(self.word)?;
        if found == 1 {
            self.store();
        }
        Some(found)
    }

    fn enter_and_load(&mut self) -> Option<u64> {
        assert_eq!(self.cpus > 1, self.parked);
        self.take("exclusive");
        self.works().then_some(self.word)
    }

    fn store_and_leave(&mut self, store: bool) -> bool {
        self.give_back("exclusive");
        let works = !store || self.works();
        if store && works {
            self.store();
        }
        works
    }

    fn close_gate(&mut self, patience_ns: u32) -> Result<bool> {
        assert_eq!(patience_ns, 1_000_000 << self.misses.min(6));
        if self.killed_at_gate {
            return Err(Error::Killed);
        }
        self.take("gate");
        self.parked = self.works();
        self.misses += u32::from(!self.parked);
        Ok(self.parked)
    }

    fn open_gate(&mut self, rest_per_stall: u32) {
        self.give_back("gate");
        self.parked = false;
        assert_eq!(rest_per_stall, 3);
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

#[test]
fn arguments_are_checked() {
    let top = u64::from(LIMIT.0);
    let check = |arguments: Arguments| arguments.validate(LIMIT);
    assert_eq!(check(arguments(top - 4, 4)), Ok(()));
    assert_eq!(check(arguments(top - 8, 8)), Ok(()));
    for (address, size) in [(top, 4), (2, 4), (4, 8), (0xffff_fff8, 8), (1 << 32, 4)] {
        assert_eq!(check(arguments(address, size)), Err(Error::Fault));
    }
    let word = arguments(8, 4);
    assert_eq!(
        check(Arguments {
            expected: u32::MAX.into(),
            ..word
        }),
        Ok(())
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
        assert_eq!(check(bad), Err(Error::Invalid));
    }
}

#[test]
fn a_forced_tier_must_be_correct_here() {
    use Tier::{Gate, Native, Uniprocessor};
    let choose = |native, online_cpus, may_gate, tier| {
        let forced = Some(tier);
        ucas::choose(Circumstances {
            native,
            online_cpus,
            may_gate,
            forced,
        })
    };
    assert_eq!(choose(true, 2, false, Native), Ok(Native));
    assert_eq!(choose(true, 1, false, Uniprocessor), Ok(Uniprocessor));
    assert_eq!(choose(true, 1, true, Gate), Ok(Gate));
    assert_eq!(choose(true, 1, false, Gate), Err(Error::Denied));
    assert_eq!(choose(false, 1, true, Native), Err(Error::Unsupported));
    assert_eq!(choose(true, 2, true, Uniprocessor), Err(Error::Unsupported));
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
        (
            Mock {
                troubles: vec![true; 101],
                ..base()
            },
            Error::Fault,
        ),
        (
            Mock {
                cpus: 2,
                gate_refused: true,
                ..base()
            },
            Error::Denied,
        ),
        (
            Mock {
                cpus: 2,
                killed_at_gate: true,
                ..base()
            },
            Error::Killed,
        ),
    ] {
        assert_eq!(ucas::run(&mut mock, 1), Err(error));
        assert!(mock.held.is_empty() && mock.stores == 0 && mock.counted.is_empty());
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn it_happens_once_whatever_goes_wrong(word in 0..3u64, native: bool, cpus in 1..4u32, troubles: Vec<bool>) {
        let mut mock = Mock { word, native, cpus, troubles, ..Mock::default() };
        prop_assert_eq!(ucas::run(&mut mock, 1), Ok(word));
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
