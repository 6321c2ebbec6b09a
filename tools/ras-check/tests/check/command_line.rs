// SPDX-License-Identifier: GPL-2.0
//! Options, output and exit status.

use serde_json::json;

use crate::harness::{ARM, SH, Scratch, findings, list};

/// One good function, then one whose store is not last.
fn two_increments() -> Scratch {
    let dir = Scratch::new();
    let source = "
        good: mov.l @r4,r0; add #1,r0; rts; mov.l r0,@r4; .size good,8
        bad: mov.l @r4,r0; add #1,r0; mov.l r0,@r4; rts; nop; .size bad,10
        unsized: nop";
    dir.assemble(SH, "", "a.o", source);
    dir
}

#[test]
fn text_shows_the_place_the_code_the_rule_and_the_mend() {
    let run = two_increments().run("--range good --range bad a.o");
    let expected = "\
a.o:bad+0x4: error: the sequence goes on after this store, so a restart can repeat it [restart-after-store]
            8:  mov.l @r4,r0
            a:  add #1,r0
  =>        c:  mov.l r0,@r4
            e:  rts
           10:  nop
  help: make the store the last instruction: end the sequence there, pad at the front, \
or put it in the delay slot of the branch that leaves

2 sequences, 1 finding
";
    assert_eq!((run.status, run.stdout.as_str()), (1, expected));
}

#[test]
fn json_has_a_sequence_for_each_granule() {
    let report = two_increments().json("--range good,16,8 a.o");
    let [good, bad] = list(&report, "sequences") else {
        panic!("{report:#}");
    };
    let expected = json!({
        "file": "a.o", "kind": "range", "section": ".text", "symbol": "good", "offset": 0,
        "address": 0, "length": 8, "granule": 8, "findings": [],
    });
    assert_eq!(good, &expected);
    assert_eq!(bad["symbol"], "bad");
    assert_eq!(bad["findings"][0]["instruction"], "mov.l r0,@r4");
    assert_eq!(findings(&report), [(12, "restart-after-store".to_owned())]);
}

#[test]
fn a_granule_is_named_after_the_function_behind_its_padding() {
    let dir = Scratch::new();
    let source = ".type f,%function; range 16; nop; nop; f: ldr r2,[r0]; str r1,[r0]; end";
    dir.assemble(ARM, "", "a.o", source);
    let sequence = &dir.json("a.o")["sequences"][0];
    assert_eq!(
        (&sequence["symbol"], &sequence["offset"]),
        (&json!("f"), &json!(-8))
    );
}

#[test]
fn an_allowed_rule_is_counted_and_other_rules_still_fail() {
    let dir = two_increments();
    let run = dir.run("--allow restart-after-store --range bad a.o");
    assert_eq!(
        (run.status, run.stdout.as_str()),
        (0, "1 sequence, 0 findings, 1 allowed\n")
    );
    assert_eq!(dir.run("--allow call --range bad a.o").status, 1);
}

#[test]
fn every_form_of_spec() {
    let dir = two_increments();
    for (spec, address, length, granule) in [
        ("bad", 8, 10, 0),
        ("bad+2", 10, 8, 0),
        ("bad,6", 8, 6, 0),
        ("good+0x8,0x8,8", 8, 8, 8),
        ("0x8,6", 8, 6, 0),
        ("0x0,8,8", 0, 8, 8),
    ] {
        let report = dir.json(&format!("--range {spec} a.o"));
        let bounds = ["address", "length", "granule"].map(|key| &report["sequences"][0][key]);
        assert_eq!(bounds, [address, length, granule], "{spec}");
    }
}

#[test]
fn requests_that_cannot_be_met() {
    let dir = two_increments();
    for (options, reason) in [
        ("--range missing", "names no code"),
        ("--range 0x4000,8", "names no code"),
        ("--range unsized", "give a length"),
        ("--range 0x8", "needs a length"),
        ("--range bad,six", "not a 32-bit number"),
        ("--range bad,8,8,8", "not a 32-bit number"),
        ("--range ,8", "a symbol or an address"),
        ("--allow everything", "possible values"),
        ("--tst good", "for MIPS"),
        ("--mips1", "a MIPS file"),
        ("--list-traps", "a MIPS file"),
        ("--deny-traps", "--mips1"),
    ] {
        dir.refuses(&format!("{options} a.o"), reason);
    }
}

#[test]
fn an_address_in_an_object_file_must_be_unambiguous() {
    let dir = Scratch::new();
    dir.assemble(SH, "", "a.o", "nop; .section .text.b,\"ax\"; nop");
    dir.refuses("--range 0x0,2 a.o", "several sections");
}

#[test]
fn an_unreadable_file_outranks_findings_and_hides_none() {
    let run = two_increments().run("--json --range bad missing.o a.o");
    let report = run.json();
    assert_eq!(run.status, 2);
    assert_eq!(report["errors"][0]["file"], "missing.o");
    assert_eq!(findings(&report).len(), 1);
}

#[test]
fn the_version_is_the_projects() {
    let version = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../VERSION"));
    let run = Scratch::new().run("--version");
    assert_eq!(run.stdout, format!("ras-check {}", version.unwrap()));
    // What Cargo takes for a package that states none.
    assert_eq!(env!("CARGO_PKG_VERSION"), "0.0.0");
}
