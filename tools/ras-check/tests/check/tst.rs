// SPDX-License-Identifier: GPL-2.0
//! The /dev/tst routine, which k1 restarts.

use crate::harness::{MIPS1, cases};

/// The routine, with pieces of it replaced.
fn routine(edits: &[(&str, &str)]) -> String {
    let original = "tst: move $k1,$a0; lw $v0,0($a0); nop; bnez $v0,2f; nop
        bne $k1,$a0,tst; nop; sw $a1,0($k1); 2: jr $ra; nop; .size tst,.-tst";
    edits
        .iter()
        .fold(original.to_owned(), |source, (old, new)| {
            assert!(source.contains(old));
            source.replace(old, new)
        })
}

const STORE: &str = "sw $a1,0($k1)";

cases! { MIPS1, "--mips1 --tst tst";
    as_published: routine(&[]),
    anything_may_follow_the_store: routine(&[("jr $ra; nop", "li $a0,0; jr $ra; li $a1,0")]),
    store_through_the_pointer: routine(&[(STORE, "<tst-guard> sw $a1,0($a0)")]),
    store_past_the_magic_address: routine(&[(STORE, "<tst-guard> sw $a1,4($k1)")]),
    k1_set_again: routine(&[(STORE, "<tst-guard> move $k1,$a0; sw $a1,0($k1)")]),
    k1_never_set: routine(&[("move $k1,$a0", "<tst-guard> nop")]),
    load_through_k1: routine(&[("lw $v0,0($a0)", "<tst-guard> lw $v0,0($k1)")]),
    second_store: routine(&[(STORE, "sw $a1,0($k1); <multiple-stores> sw $a1,0($k1)")]),
    input_changed: routine(&[(STORE, "<input-clobbered> addiu $a1,1; sw $a1,0($k1)")]),
    k0_used: routine(&[(STORE, "move $k0,$a1; <kernel-register> sw $k0,0($k1)")]),
    load_delay: routine(&[("lw $v0,0($a0); nop", "<load-delay> lw $v0,0($a0)")]),
}

cases! { MIPS1, "--range tst";
    is_not_a_range: routine(&[
        ("bne $k1", "<kernel-register> bne $k1"),
        ("sw", "<kernel-register> <restart-after-store> sw"),
    ]),
}
