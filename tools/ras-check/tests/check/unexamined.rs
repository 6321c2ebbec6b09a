// SPDX-License-Identifier: GPL-2.0
//! What was not examined is named, and never passes.

use crate::files::BROKEN;
use crate::harness::{ARM, MIPS1, MIPS32, SH, Scratch, THUMB, list, rules};

#[test]
fn the_veneer_of_an_exported_thumb_function() {
    let dir = Scratch::new();
    let source = ".globl f; .type f,%function; f: ldr r2,[r0]; str r1,[r0]; bx lr; nop; .size f,8";
    dir.assemble(THUMB, "-march=armv4t", "a.o", source);
    dir.tool(ARM, "ld -shared -o a.so a.o");
    dir.refuses("--range f a.so", "__real_f");
    assert_eq!(
        rules(&dir.json("--range __real_f,8 a.so")),
        ["restart-after-store"]
    );
    dir.tool(ARM, "strip a.so");
    dir.refuses("--range f a.so", "only leads to other code");
}

#[test]
fn a_function_that_only_jumps() {
    for (target, jump) in [
        (SH, "mov #1,r5; bra real; nop"),
        (ARM, "cmp r0,#0; bxeq lr; b real"),
        (THUMB, "b real"),
        (MIPS1, "j real; li $a1,1"),
        (MIPS1, "lui $t9,1; addiu $t9,$t9,4"),
    ] {
        let dir = Scratch::new();
        let source = format!("f: {jump}; .size f,.-f; .type real,%function; real: nop");
        dir.assemble(target, "", "a.o", &source);
        dir.refuses("--range f a.o", "leads to real+0x0");
    }
    let dir = Scratch::new();
    dir.assemble(MIPS1, "", "a.o", "f: j elsewhere; nop; .size f,8");
    dir.refuses("--tst f a.o", "only leads to other code");
}

#[test]
fn a_sequence_may_leave_by_a_jump_or_do_nothing() {
    let dir = Scratch::new();
    let source = "f: ldr r2,[r0]; b g; .size f,8; g: mov r0,#0; bx lr; .size g,8";
    dir.assemble(ARM, "", "a.o", source);
    for spec in ["f", "g", "g,4"] {
        let run = dir.run(&format!("--range {spec} a.o"));
        assert_eq!(run.status, 0, "{spec}: {}{}", run.stdout, run.stderr);
    }
}

#[test]
fn a_plt_entry() {
    let dir = Scratch::new();
    dir.assemble(SH, "", "a.o", ".balign 4; .long elsewhere@PLT");
    dir.tool(
        SH,
        "ld -shared -Ttext=0x2000 --section-start=.plt=0x1000 -o a.so a.o",
    );
    dir.refuses("--range 0x101c,4 a.so", "procedure linkage table");
    dir.refuses("--range elsewhere a.so", "names no code");
}

#[test]
fn an_ifunc_symbol() {
    let dir = Scratch::new();
    let source = ".globl f; .type f,%gnu_indirect_function; f: adr r0,real; bx lr; .size f,8
        real: range; str r1,[r0]; bx lr; end";
    dir.assemble(ARM, "", "a.o", source);
    dir.tool(ARM, "ld -shared -s -o a.so a.o");
    for file in ["a.o", "a.so"] {
        dir.refuses(&format!("--range f {file}"), "IFUNC");
        let report = dir.json(&format!("--range f {file}"));
        assert_eq!(rules(&report), ["restart-after-store"]);
    }
}

#[test]
fn no_section_headers() {
    for (target, source) in BROKEN {
        let dir = Scratch::new();
        dir.assemble(target, "", "a.o", source);
        dir.tool(target, "ld -e 0 -o a.out a.o");
        dir.tool(target, "strip --strip-section-headers a.out");
        dir.refuses("a.out", "ras_ranges and ras_sites");
    }
}

#[test]
fn section_headers_that_describe_nothing() {
    const E_SHNUM: usize = 48;
    let dir = Scratch::new();
    dir.assemble(SH, "", "a.o", BROKEN[0].1);
    dir.tool(SH, "ld -e 0 -s -o a.out a.o");
    let mut bytes = dir.read("a.out");
    // Keep the null header and the last, that of the section names.
    let count = usize::from(bytes[E_SHNUM]);
    let end = bytes.len();
    bytes.drain(end - 40 * (count - 1)..end - 40);
    bytes[E_SHNUM..][..4].copy_from_slice(&[2, 0, 1, 0]);
    dir.write("a.out", bytes);
    dir.refuses("a.out", "ras_ranges and ras_sites");
}

#[test]
fn segments_are_still_read_without_section_headers() {
    let dir = Scratch::new();
    dir.assemble(ARM, "", "a.o", "str r1,[r0]; bx lr");
    dir.tool(ARM, "ld -e 0 -Ttext=0x10000 -o a.out a.o");
    dir.tool(ARM, "strip --strip-section-headers a.out");
    let run = dir.run("--json --range 0x10000,8 a.out");
    assert_eq!(rules(&run.json()), ["restart-after-store"]);
    assert_eq!(run.status, 2);
}

#[test]
fn objects_for_link_time_optimisation() {
    let dir = Scratch::new();
    dir.write(
        "a.c",
        "int f(int *p) { return __sync_fetch_and_add(p, 1); }",
    );
    dir.tool(SH, "gcc -O2 -flto -ffat-lto-objects -c -o fat.o a.c");
    dir.tool(SH, "gcc -O2 -flto -c -o slim.o a.c");
    dir.tool(SH, "objcopy -N __gnu_lto_slim slim.o unmarked.o");
    dir.tool(SH, "ar rc lib.a fat.o slim.o");
    dir.write("llvm.o", b"BC\xc0\xde\x35\x14\0\0");
    for file in ["slim.o", "unmarked.o", "lib.a", "llvm.o"] {
        dir.refuses(file, "-flto");
    }
    let run = dir.run("fat.o");
    assert_eq!((run.status, &*run.stdout), (0, "1 sequence, 0 findings\n"));
}

#[test]
fn mips16_and_micromips() {
    for (mode, body) in [("micromips", "ll $2,0($4)"), ("mips16", "nop")] {
        let dir = Scratch::new();
        let source = format!(
            "plain: sync; .set {mode}; .ent small; small: {body}; .end small
            .set no{mode}; .balign 4; after: nop"
        );
        dir.assemble(MIPS32, "", "a.o", &source);
        dir.tool(MIPS32, "ld -e 0 -s -o stripped a.o");
        for option in ["--list-traps", "--mips1 --allow not-mips1"] {
            dir.refuses(&format!("{option} a.o"), "code, such as small");
            dir.refuses(&format!("{option} stripped"), "cannot decode");
        }
        assert_eq!(list(&dir.json("--list-traps a.o"), "traps").len(), 1);
        assert_eq!(dir.run("a.o").status, 0);
    }
}

#[test]
fn a_scan_does_not_take_mips16_for_ordinary_code() {
    // As MIPS32, the words in `small` are ll, a bal over `plain`, and jr ra.
    let source = ".globl first, plain; first: nop
        .set mips16; .ent small; small: nop; nop; .word 0xc0820000, 0x04110005, 0x03e00008; .end small
        .set nomips16; .ent plain; plain: lw $v0,0($a0); sync; jr $ra; nop; lw $v0,0($ra); nop
        .end plain";
    let dir = Scratch::new();
    dir.assemble(MIPS32, "", "a.o", source);
    dir.tool(MIPS32, "ld -shared -s -o stripped.so a.o");
    for (file, expected) in [("a.o", &["not-mips1"][..]), ("stripped.so", &[])] {
        let report = dir.json(&format!("--mips1 --list-traps {file}"));
        assert_eq!(rules(&report), expected, "{report:#}");
        let traps = list(&report, "traps")
            .iter()
            .map(|trap| &trap["instruction"]);
        assert_eq!(Vec::from_iter(traps), ["sync"], "{report:#}");
        assert_eq!(list(&report, "errors").len(), 1, "{report:#}");
    }
}

#[test]
fn a_linker_script_names_its_files() {
    let dir = Scratch::new();
    let script = "/* GNU ld script: use INPUT(this) */\nOUTPUT_FORMAT(elf32-sh-linux)
        GROUP ( /lib/libc.so.6 libc_nonshared.a  AS_NEEDED ( /lib/ld-linux.so.2 ) )
        INPUT(-lgcc,\"a b.o\")";
    dir.write("libc.so", script);
    let files = "/lib/libc.so.6, libc_nonshared.a, /lib/ld-linux.so.2, -lgcc, a b.o\n";
    dir.refuses("libc.so", &format!("points to: {files}"));
    dir.write("notes", "INPUT is a word (of English)");
    dir.refuses("notes", "not an ELF file");
}

#[test]
fn an_empty_archive() {
    let dir = Scratch::new();
    for magic in ["!<arch>\n", "!<thin>\n"] {
        dir.write("lib.a", magic);
        dir.refuses("lib.a", "no members");
    }
}

#[test]
fn an_archive_in_an_archive() {
    let dir = Scratch::new();
    dir.assemble(SH, "", "a.o", BROKEN[0].1);
    dir.tool(SH, "ar rc inner.a a.o");
    dir.tool(SH, "ar rc outer.a inner.a");
    dir.refuses("outer.a", "archive inside an archive");
}

#[test]
fn an_object_of_data_alone_has_been_examined() {
    let dir = Scratch::new();
    dir.assemble(MIPS1, "", "a.o", ".data; .long 1");
    assert_eq!(dir.run("--mips1 --list-traps a.o").status, 0);
}

#[test]
fn the_total_counts_each_input_once() {
    let dir = Scratch::new();
    dir.assemble(ARM, "", "a.o", "f: b f+8; g: b g+8; nop; nop");
    let run = dir.run("--range f,4 --range g,4 a.o");
    assert_eq!(run.stderr.lines().count(), 2);
    assert_eq!(run.stdout, "0 sequences, 0 findings, 1 input not checked\n");
}
