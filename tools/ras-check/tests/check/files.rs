// SPDX-License-Identifier: GPL-2.0
//! The kinds of file that are read, and those that are refused.

use crate::harness::{ARM, MIPS1, MIPS16, SH, Scratch, THUMB, Target, findings, list, rules};

/// For each instruction set, a declared range whose store is not last.
pub const BROKEN: [(Target, &str); 5] = [
    (
        SH,
        "range; mov.l @r4,r0; mov.l r5,@r4; bra 9f; nop; end; rts; nop",
    ),
    (
        ARM,
        "range 16; ldr r2,[r0]; str r1,[r0]; b 9f; nop; end; bx lr",
    ),
    (
        THUMB,
        "range 0,1; ldr r2,[r0]; str r1,[r0]; nop; end; bx lr",
    ),
    (
        MIPS1,
        "range; lw $v0,0($a0); sw $a1,0($a0); b 9f; nop; end; jr $ra; nop",
    ),
    (
        MIPS16,
        "range 0,1; lw $v0,400($a0); sw $a1,400($a0); nop; end; jr $ra; nop",
    ),
];

/// Makes a file of each kind from `source`, and returns their names.
pub fn build_all(dir: &Scratch, target: Target, source: &str) -> [&'static str; 7] {
    dir.assemble(target, "", "a.o", &format!("f: {source}; .size f,.-f"));
    for line in [
        "ld -e 0 -z max-page-size=256 -o a.out a.o",
        "ld -shared -z max-page-size=256 -o a.so a.o",
        "ld -r -o partial.o a.o",
        "strip -o stripped a.out",
        "ar rc a.a a.o",
        "ar rcT thin.a a.o",
    ] {
        dir.tool(target, line);
    }
    [
        "a.o",
        "a.out",
        "a.so",
        "partial.o",
        "stripped",
        "a.a",
        "thin.a",
    ]
}

#[test]
fn every_kind_of_file_gives_the_same_verdict() {
    for (target, source) in BROKEN {
        let dir = Scratch::new();
        for file in build_all(&dir, target, source) {
            let report = dir.json(file);
            assert_eq!(
                rules(&report),
                ["restart-after-store"],
                "{file}: {report:#}"
            );
        }
    }
}

#[test]
fn archive_members_are_named_and_a_bad_one_stops_nothing() {
    let dir = Scratch::new();
    dir.assemble(SH, "", "a.o", BROKEN[0].1);
    dir.write("notes.txt", "text");
    dir.tool(SH, "ar rc lib.a notes.txt a.o");
    let report = dir.json("lib.a");
    assert_eq!(report["errors"][0]["file"], "lib.a(notes.txt)");
    assert_eq!(report["sequences"][0]["file"], "lib.a(a.o)");
}

#[test]
fn gusa_is_found_without_section_headers() {
    let dir = Scratch::new();
    let source =
        "mova 1f,r0; mov r15,r1; nop; mov #-4,r15; mov.l @r4,r2; mov.l r5,@r4; 1: mov r1,r15";
    dir.assemble(SH, "", "a.o", source);
    dir.tool(SH, "ld -e 0 -o a.out a.o");
    dir.tool(SH, "strip --strip-section-headers a.out");
    let report = dir.json("a.out");
    assert_eq!(list(&report, "sequences").len(), 1);
    assert_eq!(report["sequences"][0]["section"], "LOAD");
}

#[test]
fn branches_left_for_a_relaxing_linker_are_followed() {
    let dir = Scratch::new();
    let source = "range; bra 1f; nop; rts; nop; 1: mov.l r5,@r4; rts; nop; end";
    dir.assemble(SH, "-relax", "a.o", source);
    assert_eq!(
        findings(&dir.json("a.o")),
        [(8, "restart-after-store".to_owned())]
    );
}

#[test]
fn an_unaligned_section_cannot_promise_a_granule() {
    let dir = Scratch::new();
    let source = ".section .text.b,\"ax\"; range 8; nop; nop; nop; nop; end";
    dir.assemble(SH, "", "a.o", source);
    assert_eq!(findings(&dir.json("a.o")), [(0, "bad-range".to_owned())]);
}

#[test]
fn files_that_cannot_be_read() {
    let dir = Scratch::new();
    build_all(&dir, MIPS1, BROKEN[3].1);
    let object = dir.read("a.o");
    let with_byte = |offset: usize, value| {
        let mut bytes = object.clone();
        bytes[offset] = value;
        bytes
    };
    let archive = dir.read("a.a");
    for (contents, reason) in [
        (Vec::new(), "not an ELF file"),
        (b"#!/bin/sh\n".to_vec(), "not an ELF file"),
        (object[..20].to_vec(), "truncated"),
        (object[..object.len() - 1].to_vec(), "truncated"),
        (archive[..archive.len() / 2].to_vec(), "truncated"),
        (with_byte(4, 2), "64-bit"),
        (with_byte(16, 4), "not an executable"),
        (with_byte(18, 3), "machine 3"),
        (with_byte(39, 0x90), "release 6"),
    ] {
        dir.write("bad", contents);
        dir.refuses("bad", reason);
    }
    dir.refuses("/dev/null", "not a regular file");
    dir.tool(MIPS1, "objcopy --only-keep-debug a.out a.debug");
    dir.refuses("a.debug", "code has been removed");
    dir.tool(MIPS1, "strip --strip-section-headers a.out");
    dir.refuses("--mips1 a.out", "section headers");
}

#[test]
fn records_that_cannot_be_read() {
    let dir = Scratch::new();
    for (table, record, reason) in [
        ("ranges", "1b-., 4", "12-byte records"),
        ("ranges", "1b, 4, 0", "no PC-relative relocation"),
        ("ranges", "elsewhere-., 4, 0", "not here"),
        ("sites", "1b-., 4, 0", "8-byte records"),
        ("sites", "elsewhere-., 4", "not here"),
        ("sites", "1b-., length + 4", "completed by the linker"),
    ] {
        let source = format!("1: nop; .section ras_{table},\"a\"; .long {record}");
        dir.assemble(ARM, "", "a.o", &source);
        dir.refuses("a.o", reason);
    }
}
