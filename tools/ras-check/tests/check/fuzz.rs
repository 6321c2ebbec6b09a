// SPDX-License-Identifier: GPL-2.0
//! Damaged files and arbitrary code must end in a report, never in a panic.
//!
//! `FUZZ_ROUNDS` and `FUZZ_SEED` in the environment make a longer or another run.

use std::collections::BTreeSet;
use std::io;

use ras_check::{Options, Report, Request, check_files, survey};

use crate::files::{BROKEN, build_all};
use crate::harness::{ARM, MIPS1, MIPS16, MIPS32, SH, Scratch, THUMB};
use crate::note;
use crate::survey::{KUSER_CALLS, TRAPS, link_library};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// A linear congruential generator, of which only the high bits are used.
struct Random(u64);

impl Random {
    fn new() -> Self {
        Self(setting("FUZZ_SEED", 1))
    }

    fn word(&mut self) -> u32 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 32) as u32
    }

    fn below(&mut self, limit: usize) -> usize {
        self.word() as usize % limit
    }

    fn damage(&mut self, bytes: &mut Vec<u8>) {
        const EDGES: [u32; 6] = [0, 1, 8, 0x7fff_ffff, 0xffff_ff00, u32::MAX];
        for _ in 0..=self.below(6) {
            let at = self.below(bytes.len() - 4);
            match self.below(3) {
                0 => bytes[at] ^= 1 << self.below(8),
                1 => bytes[at] = self.word() as u8,
                _ => {
                    let value = EDGES[self.below(EDGES.len())];
                    bytes[at & !3..][..4].copy_from_slice(&value.to_le_bytes());
                }
            }
        }
        if self.below(16) == 0 {
            bytes.truncate(self.below(bytes.len()));
        }
    }
}

fn check_and_print(dir: &Scratch, file: &str, options: &Options) -> Report {
    let report = check_files(&[dir.path(file)], options);
    report.write_text(&mut io::sink()).unwrap();
    report.write_json(&mut io::sink()).unwrap();
    report
}

#[test]
fn damaged_files() {
    let mut random = Random::new();
    let gusa =
        "mova 1f,r0; nop; mov r15,r1; mov #-4,r15; mov.l @r4,r2; mov.l r5,@r4; 1: mov r1,r15";
    let pair = "pair; ldr r1,[r0]; str r2,[r0]; str r3,[r0,#4]; end";
    for (target, source) in BROKEN.into_iter().chain([(SH, gusa), (ARM, pair)]) {
        let dir = Scratch::new();
        let is_mips = source.contains('$');
        let mut statuses = BTreeSet::new();
        // A damaged thin archive would name files outside the test's own.
        for file in build_all(&dir, target, source)
            .into_iter()
            .filter(|&f| f != "thin.a")
        {
            let original = dir.read(file);
            for round in 0..setting("FUZZ_ROUNDS", 100) {
                let mut bytes = original.clone();
                random.damage(&mut bytes);
                dir.write("damaged", bytes);
                let request = if is_mips {
                    Request::tst
                } else {
                    Request::range
                };
                // A scan of MIPS16 code always ends in an error.
                let scans = is_mips && round % 4 < 2;
                let options = Options {
                    requests: Vec::from_iter(
                        (round % 2 == 0).then(|| request("f".parse().unwrap())),
                    ),
                    mips1: scans,
                    deny_traps: scans,
                    list_traps: scans,
                };
                statuses.insert(check_and_print(&dir, "damaged", &options).exit_status());
            }
        }
        // Otherwise the damage was too light, or too heavy to get past the header.
        assert!(
            statuses.contains(&1) && statuses.contains(&2),
            "{statuses:?}"
        );
    }
}

#[test]
fn damaged_notes() {
    const NOTES_SIZE: usize = 64;
    let mut random = Random::new();
    let dir = Scratch::new();
    note::link(&dir, ARM, 0, note::ARM_SITE, note::SOUND);
    let mut messages = String::new();
    for file in ["a.out", "bare"] {
        let original = dir.read(file);
        let notes = original
            .windows(5)
            .position(|name| name == b"Other")
            .unwrap()
            - 12;
        // Damage to the whole file would seldom reach the notes or the program headers.
        for part in [notes..notes + NOTES_SIZE, 0..notes, 0..original.len()] {
            for _ in 0..setting("FUZZ_ROUNDS", 100) {
                let mut damaged = original[part.clone()].to_vec();
                random.damage(&mut damaged);
                let mut bytes = original.clone();
                bytes.splice(part.clone(), damaged);
                dir.write("damaged", bytes);
                let report = check_and_print(&dir, "damaged", &Options::default());
                messages.extend(report.failures.into_iter().map(|failure| failure.message));
            }
        }
    }
    assert!(messages.contains("the RAS note is malformed"));
}

#[test]
fn damaged_files_in_a_directory() {
    let mut random = Random::new();
    for (target, source) in [(MIPS32, TRAPS), (ARM, KUSER_CALLS)] {
        let dir = Scratch::new();
        link_library(&dir, target, 0, source);
        let originals = [dir.read("root/stripped"), dir.read("root/sstripped")];
        let mut statuses = BTreeSet::new();
        for round in 0..4 * setting("FUZZ_ROUNDS", 100) as usize {
            let mut bytes = originals[round % 2].clone();
            random.damage(&mut bytes);
            dir.write("root/damaged", bytes);
            let report = survey(&[dir.path("root")]);
            report.write_text(&mut io::sink()).unwrap();
            report.write_json(&mut io::sink()).unwrap();
            statuses.insert(report.exit_status());
        }
        assert_eq!(statuses, BTreeSet::from([0, 2]));
    }
}

#[test]
fn arbitrary_code() {
    let mut random = Random::new();
    let granules = setting("FUZZ_ROUNDS", 100) as usize * 4;
    for (target, mark) in [(SH, 0), (ARM, 0), (THUMB, 1), (MIPS1, 0), (MIPS16, 1)] {
        let dir = Scratch::new();
        let words: Vec<_> = (0..granules * 8)
            .map(|_| random.word().to_string())
            .collect();
        // The instruction is what makes the header say MIPS16.
        let source = format!("range 32,{mark}; .long {}; end; nop", words.join(","));
        dir.assemble(target, "", "a.o", &source);
        let report = check_and_print(&dir, "a.o", &Options::default());
        let declared = report.verdicts.iter().filter(|v| v.kind == "declared");
        assert_eq!(declared.count(), granules);
        assert_eq!(report.exit_status(), 1);
    }
}
