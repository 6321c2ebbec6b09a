// SPDX-License-Identifier: GPL-2.0
//! gUSA regions.

use crate::harness::{SH, Scratch, cases, findings, list};

/// A region with the usual set-up. `tail` starts where r0 points.
fn region_then(body: &str, tail: &str) -> String {
    let instructions = body.split(';').count();
    let padding = if instructions % 2 == 0 { "nop" } else { "" };
    format!("3: mova 1f,r0; {padding}; mov r15,r1; 4: mov #(0f-1f),r15; 0: {body}; 1: {tail}")
}

fn region(body: &str) -> String {
    region_then(body, "mov r1,r15; rts; mov r2,r0")
}

const SWAP: &str = "mov.l @r4,r2; mov.l r5,@r4";

cases! { SH, "";
    published_example_adds_into_its_input:
        region("mov.l @r4,r2; <input-clobbered> add r2,r5; mov.l r5,@r4"),
    published_example_mended: region("mov.l @r4,r2; add r5,r2; mov.l r2,@r4"),
    compare_and_swap: region("mov.l @r4,r2; cmp/eq r2,r5; bf 1f; mov.l r6,@r4"),
    carry_is_an_input: region("mov.l @r4,r2; <input-clobbered> addc r5,r2; mov.l r2,@r4"),
    two_stores: region("mov.l @r4,r2; mov.l r5,@r4; <multiple-stores> mov.l r2,@r6"),
    store_is_not_last: region("mov.l @r4,r2; <restart-after-store> mov.l r5,@r4; nop"),
    store_is_past_the_end:
        region_then("mov.l @r4,r2; add #1,r2", "<store-outside> mov.l r2,@r4; mov r1,r15"),
    call: region("mov.l @r4,r2; <call> jsr @r6; nop; mov.l r2,@r4"),
    system_call: region("mov.l @r4,r2; <system-call> trapa #16; mov.l r2,@r4"),
    unknown: region("mov.l @r4,r2; <unknown-instruction> mac.l @r6+,@r7+; mov.l r2,@r4"),

    retry_from_the_length: region("mov.l @r4,r2; tst r2,r2; bf 4b; mov.l r5,@r4"),
    retry_saves_a_negative_r15:
        region("mov.l @r4,r2; tst r2,r2; <unsafe-branch> bf 3b; mov.l r5,@r4"),
    early_exit_restores_for_itself: region_then(
        "mov.l @r4,r2; tst r2,r2; bf 2f; mov.l r5,@r4",
        "mov r1,r15; rts; nop; 2: rts; mov r1,r15",
    ),
    early_exit_skips_the_restore: region_then(
        "mov.l @r4,r2; tst r2,r2; bf 2f; mov.l r5,@r4",
        "mov r1,r15; 2: <gusa-stack> rts; nop",
    ),
    returns_from_inside: region("mov.l @r4,r2; <gusa-stack> rts; mov.l r5,@r4"),
    never_restored: region_then(SWAP, "<gusa-stack> rts; nop"),
    spins_unrestored: region_then(
        "mov.l @r4,r2; <gusa-stack> mov.l r5,@r4",
        ".rept 100; nop; .endr; mov r1,r15",
    ),
    result_set_before_the_restore: region_then(SWAP, "<gusa-stack> mov r2,r0; mov r1,r15"),
    loads_into_r0: region("<gusa-stack> mov.l @r4,r0; mov.l r5,@r4"),
    loads_into_r1: region("<gusa-stack> mov.l @r4,r1; mov.l r5,@r4"),
    uses_the_stack: region("<gusa-stack> mov.l @r15,r2; mov.l r2,@r4"),
    not_saved: format!("mova 1f,r0; <gusa-stack> mov #-4,r15; {SWAP}; 1: mov r1,r15"),
    saved_then_lost:
        format!("mova 1f,r0; mov r15,r1; mov #0,r1; <gusa-stack> mov #-4,r15; {SWAP}; 1: mov r1,r15"),
    length_too_short:
        format!("mova 1f,r0; nop; mov r15,r1; <gusa-length> mov #-2,r15; {SWAP}; 1: mov r1,r15"),
    length_too_long:
        format!("mova 1f,r0; nop; mov r15,r1; <gusa-length> mov #-6,r15; {SWAP}; 1: mov r1,r15"),
    r0_not_set: format!("mov r15,r1; <gusa-length> mov #-4,r15; {SWAP}; mov r1,r15"),
}

#[test]
fn a_constant_is_not_a_region() {
    let dir = Scratch::new();
    dir.assemble(SH, "", "a.o", "mov.w 1f,r0; rts; nop; 1: .word 0xeff8; nop");
    assert_eq!(dir.run("a.o").stdout, "0 sequences, 0 findings\n");
}

#[test]
fn what_gcc_emits_is_clean() {
    let operations = ["add", "sub", "and", "or", "xor", "nand"];
    let mut calls = vec![
        "__sync_val_compare_and_swap(p, v, v + 1)".to_owned(),
        "__atomic_exchange_n(p, v, 0)".to_owned(),
        "__atomic_test_and_set(p, 0)".to_owned(),
    ];
    calls.extend(operations.map(|op| format!("__atomic_fetch_{op}(p, v, 0)")));
    calls.extend(operations.map(|op| format!("__atomic_{op}_fetch(p, v, 0)")));
    let mut source = String::new();
    for ty in ["char", "short", "int"] {
        for (index, call) in calls.iter().enumerate() {
            source += &format!("{ty} {ty}{index}({ty} *p, {ty} v) {{ return {call}; }}\n");
        }
    }

    let dir = Scratch::new();
    dir.write("a.c", &source);
    for level in ["-O0", "-O2"] {
        dir.tool(SH, &format!("gcc {level} -matomic-model=soft-gusa -c a.c"));
        let report = dir.json("a.o");
        assert_eq!(list(&report, "sequences").len(), source.lines().count());
        assert_eq!(findings(&report), []);
    }
}

#[test]
fn glibc_is_clean_and_no_region_is_missed() {
    // It is where the cross tools are, which may be out of our sight.
    let dir = Scratch::new();
    dir.tool(SH, "objcopy /usr/sh4-linux-gnu/lib/libc.so.6 libc.so.6");
    // mov r15,r1; mov #-n,r15
    let opens_region = |bytes: &[u8]| matches!(bytes, [0xf3, 0x61, 0x80..=0xff, 0xef]);
    let file = dir.read("libc.so.6");
    let regions = file
        .windows(4)
        .step_by(2)
        .filter(|w| opens_region(w))
        .count();
    assert!(regions > 0);

    let report = dir.json("libc.so.6");
    assert_eq!(list(&report, "sequences").len(), regions);
    assert_eq!(findings(&report), []);
}
