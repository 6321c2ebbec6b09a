// SPDX-License-Identifier: GPL-2.0
//! Sites of MIPS16 code.

use crate::files::BROKEN;
use crate::harness::{MIPS16, Scratch, cases, rules, verify_with};

cases! { MIPS16, "";
    increment: "site 1; lbu $v0,3($a0); addu $v1,$v0,$a1; sb $v1,3($a0); end; jrc $ra",
    extended: "site 1; lhu $v0,-2($a0); addiu $v0,1000; sh $v0,-2($a0); end; jrc $ra",
    compare_and_swap: "site 1; lw $v0,0($a0); cmp $v0,$a1; btnez 1f; sw $a2,0($a0); end; 1: jrc $ra",
    store_in_the_slot_of_the_return: "site 1; lw $v0,0($a0); jr $ra; sw $a1,0($a0); end",
    known_by_its_symbol: ".type f,@function; f: nop
        site; lw $v0,0($a0); <input-clobbered> addu $a1,$v0; sw $a1,0($a0); end",
    record_that_names_a_symbol: ".globl f; .type f,@function
        f: lw $v0,0($a0); <restart-after-store> sw $a1,0($a0); nop; nop
        .section ras_sites,\"a\"; .long f+1-., 4",

    t8_is_an_input: "site 1; lw $v0,0($a0); bteqz 1f; <input-clobbered> cmpi $v0,1
        sw $a2,0($a0); end; 1: jrc $ra",
    reads_k0: "site 1; <kernel-register> move $v0,$k0; sw $v0,0($a0); end",
    store_is_not_last: "site 1; lw $v0,0($a0); <restart-after-store> sw $a1,0($a0); jrc $ra; end",
    compact_return_has_no_slot: "site 1; lw $v0,0($a0); jrc $ra; end; sw $a1,0($a0)",
    branch_has_no_slot: "site 1; lw $v0,0($a0); b 1f; li $a0,0; 1: sw $a1,0($a0); end",
    two_stores: "site 1; sw $a1,0($a0); <multiple-stores> sw $a2,4($sp); end",
    save_is_a_store: "site 1; save 8,$ra; <multiple-stores> sw $a1,0($a0); end",
    only_short_offsets_are_scaled: "site 1; lw $v0,8($a0); end; sw $a1,2($a0)
        <store-outside> sw.e $a1,8($a0)",
    two_store_site: "pair 1; <two-stores> lw $v0,0($a0); sw $a1,0($a0); sw $a2,4($a0); end",

    call: "site 1; lw $v0,0($a0); <call> jal 1f; nop; end; .balign 4; 1: jrc $ra",
    call_by_register: "site 1; lw $v0,0($a0); <call> jalrc $v0; end",
    breakpoint: "site 1; lw $v0,0($a0); <system-call> break; end",
    computed_jump: "site 1; lw $v0,0($a0); <unsafe-branch> jr $v0; nop; end",
    spin_from_the_start: "site 1; 1: lw $v0,0($a0); bnez $v0,1b; sw $a1,0($a0); end",
    loop_back_over_the_store: "site 1; lw $v0,0($a0); 1: <multiple-stores>
        sw $a1,0($a0); bnez $v0,1b; end",
    back_into_the_middle: "site 1; lw $v0,0($a0); 1: sw $a1,0($a0); end; <unsafe-branch> bnez $v0,1b",
    far_back_into_another_site: "site 1; lw $v0,0($a0); 1: sw $a1,0($a0); end; jrc $ra; .skip 5000
        site 1; lw $v0,0($a1); <unsafe-branch> beqz $v0,1b; end",
    branch_through_a_relocation: ".globl inner; site 1; lw $v0,0($a1); <unsafe-branch> b inner; end
        site 1; lw $v0,0($a0); inner: sw $a1,0($a0); end",
    extended_in_a_slot: "site 1; jr $ra; <unknown-instruction> sw $a1,400($a0); end",
    mips16e2_is_unknown: ".set mips16e2; site 1; <unknown-instruction> ll $v0,0($a0); end",
}

#[test]
fn each_way_to_change_an_input() {
    let changes = "addiu $a1,1; addiu $a1,$v0,1; addiu $a1,$sp,4; addiu $a1,$pc,4; li $a1,1000
        addu $a1,$v0,$v0; subu $a1,$v0,$v0; and $a1,$v0; or $a1,$v0; xor $a1,$v0; not $a1,$v0
        neg $a1,$v0; sll $a1,$v0,1; sra $a1,$v0,20; srlv $a1,$v0; zeb $a1; seh $a1; mflo $a1
        move $a1,$t0; move $t1,$v0; lb $a1,0($v0); lh $a1,0($v0); lw $a1,0($sp); lw $a1,0($pc)
        mult $v0,$v0; slt $v0,$v0; sltiu $v0,1; addiu $sp,8; restore 8,$s0";
    let reads = "move $v0,$a1; move $v0,$t1; mfhi $v0; move $v0,$t8; move $v0,$sp";
    let sites = changes.split([';', '\n']).map(|change| {
        format!("site 1; {reads}; <input-clobbered> {change}; sw $v0,0($a0); end; jrc $ra\n")
    });
    verify_with(MIPS16, "", &String::from_iter(sites));
}

#[test]
fn an_extended_instruction_is_listed_whole() {
    let dir = Scratch::new();
    dir.assemble(MIPS16, "", "a.o", BROKEN[4].1);
    let report = dir.json("a.o");
    assert_eq!(rules(&report), ["restart-after-store"]);
    let finding = &report["sequences"][0]["findings"][0];
    assert_eq!(finding["instruction"], ".inst 0xf180dcb0");
}
