// SPDX-License-Identifier: GPL-2.0
//! Directories: what is counted, and which files are looked at.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use serde_json::{Value, json};

use crate::harness::{ARM, ARM_BE8, MIPS32, SH, Scratch, THUMB, Target, list};
use crate::note;

/// The cycle counter is not the thread pointer.
pub const TRAPS: &str = "
    f: sync; 1: ll $v0,4($a0); addiu $v1,$v0,1; sc $v1,4($a0); beqz $v1,1b; nop; sync
    rdhwr $v1,$29; rdhwr $v0,$2; jr $ra; nop";
/// As libgcc, glibc and Clang write them. The last two are of `__kuser_get_tls`.
pub const KUSER_CALLS: &str = "
    0: .word 0xffff0f60; ldr r3,0b; blx r3; ldr r3,=0xffff0fc0; blx r3
    mvn r3,#0xf000; mov lr,pc; sub pc,r3,#63
    mvn r0,#95; mov r1,#1; sub r0,r0,#0xf000; blx r0
    mvn r0,#0xf000; sub pc,r0,#31; ldr r3,=0xffff0fe0; bx r3";
const FORMS: [&str; 3] = ["root/sstripped", "root/stripped", "root/whole"];

/// Makes [`FORMS`], with the constants in the segment of the code.
pub fn link_library(dir: &Scratch, target: Target, order: usize, source: &str) {
    link_with(dir, target, order, source, "");
}

fn link_with(dir: &Scratch, target: Target, order: usize, source: &str, more: &str) {
    let (as_order, ld_order) = target.orders[order];
    let big = if ld_order == "--be8" { "-EB" } else { "" };
    fs::create_dir_all(dir.path("root")).unwrap();
    dir.assemble(target, as_order, "a.o", source);
    let options = "-shared -z noseparate-code -z max-page-size=256";
    dir.tool(
        target,
        &format!("ld {big} {ld_order} {options} -o root/whole a.o {more}"),
    );
    dir.tool(target, "strip -o root/stripped root/whole");
    dir.tool(
        target,
        "strip --strip-section-headers -o root/sstripped root/whole",
    );
}

/// The counts that are not 0.
fn counts(object: &Value) -> Value {
    let members = object.as_object().unwrap().clone().into_iter();
    members.filter(|(_, v)| v.as_u64() > Some(0)).collect()
}

fn names(report: &Value) -> Vec<&str> {
    let files = list(&report["survey"], "files").iter();
    files.map(|file| file["file"].as_str().unwrap()).collect()
}

#[track_caller]
fn each_form_has(dir: &Scratch, expected: &Value) -> Value {
    let run = dir.run("--json root");
    let report = run.json();
    assert_eq!((run.status, names(&report)), (0, FORMS.to_vec()));
    for file in list(&report["survey"], "files") {
        assert_eq!(&counts(file), expected, "{report:#}");
    }
    report
}

#[track_caller]
fn finds(target: Target, source: &str, expected: Value) {
    for order in 0..2 {
        let dir = Scratch::new();
        link_library(&dir, target, order, source);
        each_form_has(&dir, &expected);
    }
}

fn traps() -> Value {
    json!({"ll": 1, "sc": 1, "sync": 2, "rdhwr": 1})
}

#[test]
fn constants_that_read_as_traps_are_not_counted() {
    let source = format!(
        "{TRAPS}; .section .rodata; .long 14, 15, 16, 17, 15, 8, 15, 0, 0, 0, 0, 0, 0, 0, 0
        .double -2.0, -2.5, -3.3; .long 0xc0000000, 0xe0000000, 0xc0820000, 0x24020001, 0x03e00008"
    );
    finds(MIPS32, &source, traps());
}

#[test]
fn mips16_code_that_reads_as_traps_is_not_counted() {
    // These are sb and addu, whose top bits are those of ll and sc.
    let source = format!(
        ".set mips16; .rept 9; sb $2,1($16); sb $3,2($16); addu $2,$16,$3; addu $3,$16,$2; .endr
        jr $ra; nop; .set nomips16; .balign 4; {TRAPS}"
    );
    finds(MIPS32, &source, traps());
}

#[test]
fn kuser_helpers_from_arm_code() {
    let source = format!("{KUSER_CALLS}; .section .rodata; .word 0xffff0fc0");
    finds(ARM, &source, json!({"kuser": 4}));
    finds(ARM_BE8, &source, json!({"kuser": 4}));
}

#[test]
fn kuser_helpers_from_thumb_code() {
    let source = "ldr r3,=0xffff0fa0; blx r3; nop; ldr r7,=0xffff0fc0; bx r7";
    finds(THUMB, source, json!({"kuser": 2}));
}

#[test]
fn gusa_regions() {
    let source =
        "mova 1f,r0; nop; mov r15,r1; mov #-4,r15; mov.l @r4,r2; mov.l r5,@r4; 1: mov r1,r15";
    let constants = "rts; nop; .short 0xeffc, 0, 0, 0x6f13";
    finds(SH, &format!("{source}; {constants}"), json!({"gusa": 1}));
}

fn link_user(dir: &Scratch, library: &str, source: &str) {
    let provider = ".globl __atomic_load_8; .type __atomic_load_8,%function; __atomic_load_8: nop";
    dir.assemble(ARM, "", "lib.o", provider);
    dir.tool(
        ARM,
        &format!("ld -shared -soname {library} -o lib.so lib.o"),
    );
    link_with(dir, ARM, 0, source, "lib.so");
}

#[test]
fn a_user_of_libatomic_both_needs_and_calls_it() {
    let dir = Scratch::new();
    link_user(&dir, "libatomic.so.1", "bl __atomic_load_8");
    let report = each_form_has(&dir, &json!({"libatomic": 1}));
    let advice = "with no rebuild, our libatomic.so.1 can serve 3 files";
    assert_eq!(report["survey"]["advice"], advice);

    dir.assemble(
        ARM,
        "",
        "ours.o",
        ".data; .globl __ras_shared_v1; __ras_shared_v1: .long 0",
    );
    dir.tool(ARM, "ld -shared -o root/libatomic.so.1 ours.o");
    assert!(
        dir.run("root")
            .stdout
            .contains("our libatomic.so.1 is here")
    );
    fs::remove_file(dir.path("root/libatomic.so.1")).unwrap();

    link_user(&dir, "libras.so.1", "bl __atomic_load_8");
    each_form_has(&dir, &json!({"libras": 1}));

    link_user(&dir, "libatomic.so.1", "nop");
    let nothing = "3 files examined, 0 listed, 0 passed over\n\
        Advice: nothing was found that ras_fixup would make faster.\n";
    assert_eq!(dir.run("root").stdout, nothing);
}

#[test]
fn a_file_with_sites_is_left_out_of_the_advice() {
    let dir = Scratch::new();
    let source = format!("ldr r3,=0xffff0fc0; {}", note::ARM_SITE);
    note::link(&dir, ARM, 0, &source, note::SOUND);
    let report = dir.json(".");
    assert_eq!(names(&report), ["./a.out", "./bare"]);
    let survey = &report["survey"];
    assert_eq!(counts(&survey["totals"]), json!({"kuser": 2, "sites": 4}));
    assert_eq!(
        survey["advice"],
        "each file that is listed has libras or sites already"
    );

    note::link(&dir, ARM, 0, &source, &note::SOUND.replace("16,", "12,"));
    dir.refuses(".", "./bare: error: the RAS note is malformed");
}

#[test]
fn text_has_a_table_a_key_and_advice() {
    let dir = Scratch::new();
    link_library(&dir, MIPS32, 0, TRAPS);
    fs::rename(dir.path("root/whole"), dir.path("root/two\nlines")).unwrap();
    let expected = "    ll     sc   sync  rdhwr  file
     1      1      2      1  root/sstripped ~
     1      1      2      1  root/stripped
     1      1      2      1  root/two?lines
     3      3      6      3  total

ll         traps on MIPS I and the R5900 (no llsc in /proc/cpuinfo)
sc         traps on MIPS I and the R5900 (no llsc in /proc/cpuinfo)
sync       traps on MIPS I
rdhwr      reads the thread pointer; traps if there is no userlocal in /proc/cpuinfo
~          no section headers, or MIPS16 code: ll, sc and sync are approximate
These are places in the code. They do not say how often each runs.

3 files examined, 3 listed, 0 passed over
Advice: on MIPS I, ras-inline would end the traps of 3 files; \
without userlocal, ras-thread-pointer would end the rdhwr traps of 3 files.
";
    assert_eq!(dir.run("root").stdout, expected);
}

#[test]
fn no_link_is_followed_and_no_file_counts_twice() {
    let dir = Scratch::new();
    link_library(&dir, MIPS32, 0, TRAPS);
    fs::create_dir_all(dir.path("root/z")).unwrap();
    fs::copy(dir.path("root/whole"), dir.path("outside")).unwrap();
    fs::hard_link(dir.path("root/whole"), dir.path("root/z/hard")).unwrap();
    symlink(dir.path("outside"), dir.path("root/absolute")).unwrap();
    for (name, target) in [
        ("up", ".."),
        ("in", "whole"),
        ("loop", "loop"),
        ("lost", "none"),
    ] {
        symlink(target, dir.path("root").join(name)).unwrap();
    }
    each_form_has(&dir, &traps());

    symlink("root", dir.path("named")).unwrap();
    let report = dir.json("named root root/z");
    assert_eq!(names(&report), FORMS.map(|n| n.replace("root", "named")));
}

#[test]
fn other_files_are_passed_over() {
    const E_MACHINE: usize = 18;
    let dir = Scratch::new();
    link_library(&dir, MIPS32, 0, TRAPS);
    let mut i386 = dir.read("root/whole");
    i386[E_MACHINE] = 3;
    dir.write("root/i386", i386);
    dir.write("root/64-bit", b"\x7fELF\x02");
    dir.write("root/empty", "");
    dir.write("root/script", "#!/bin/sh\n");
    dir.write("root/module.ko", dir.read("a.o"));
    dir.tool(MIPS32, "ar rc root/lib.a a.o");
    dir.tool(MIPS32, "objcopy --only-keep-debug root/whole root/debug");
    let fifo = Command::new("mkfifo").arg(dir.path("root/fifo")).status();
    assert!(fifo.unwrap().success());
    let survey = &each_form_has(&dir, &traps())["survey"];
    assert_eq!([&survey["examined"], &survey["passed_over"]], [3, 7]);

    fs::create_dir(dir.path("none")).unwrap();
    assert!(dir.run("none").stdout.contains("no program for 32-bit"));
}

#[test]
fn a_damaged_file_is_named_and_hides_no_other() {
    let dir = Scratch::new();
    link_library(&dir, MIPS32, 0, TRAPS);
    dir.write("root/cut\x1b", &dir.read("root/whole")[..200]);
    dir.write("root/stub", &dir.read("root/whole")[..20]);
    for name in ["cut?", "stub"] {
        dir.refuses("root", &format!("root/{name}: error: truncated or damaged"));
    }
    let report = dir.json("root");
    assert_eq!(names(&report), FORMS);
    assert_eq!(list(&report, "errors").len(), 2);
}

#[test]
fn micromips_is_not_searched_in_silence() {
    let dir = Scratch::new();
    link_library(&dir, MIPS32, 0, ".set micromips; f: ll $2,0($4)");
    dir.refuses("root", "microMIPS code was not searched");
}

#[test]
fn files_and_directories_do_not_mix() {
    let dir = Scratch::new();
    link_library(&dir, MIPS32, 0, TRAPS);
    for option in [
        "--mips1",
        "--list-traps",
        "--range f",
        "--tst f",
        "--allow call",
    ] {
        dir.refuses(&format!("{option} root"), "is for files");
    }
    dir.refuses("a.o root", "to survey a directory, name no files");
    assert_eq!(dir.json("a.o").get("survey"), None);
}
