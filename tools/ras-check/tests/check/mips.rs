// SPDX-License-Identifier: GPL-2.0
//! Ranges of MIPS code.

use crate::harness::{MIPS1, MIPS32, cases};

const HASTY_INCREMENT: &str =
    "range 16; <load-delay> lw $v0,0($a0); addiu $v0,1; jr $ra; sw $v0,0($a0); end";

cases! { MIPS1, "";
    increment: "range 32; nop; nop; nop; lw $v0,0($a0); nop; addu $t0,$v0,$a1
        jr $ra; sw $t0,0($a0); end",
    compare_and_swap: "range; lw $v0,0($a0); nop; bne $v0,$a1,1f; nop; jr $ra; sw $a2,0($a0)
        1: jr $ra; nop; end",
    spin_from_the_start: "range; lw $v0,0($a0); nop; bnez $v0,8b; nop; sw $a1,0($a0); end",
    store_before_the_return: "range; lw $v0,0($a0); <restart-after-store> sw $a1,0($a0)
        jr $ra; nop; end",
    store_in_the_slot_of_an_inner_branch: "range; lw $v0,0($a0); b 1f
        <restart-after-store> sw $a1,0($a0); 1: nop; end",
    two_stores: "range; sw $a1,0($a0); jr $ra; <multiple-stores> sw $a2,4($a0); end",
    mismatch_reported_out_of_line: "range; lw $t1,0($a0); lw $t2,0($a1); nop; bne $t1,$t2,1f; nop
        jr $ra; sw $a2,0($a0); end; nop; 1: jr $ra; sw $t1,0($a1)",
    store_past_the_end: "range; lw $v0,0($a0); nop; end; <store-outside> sw $a1,0($a0)",

    adds_into_its_input: "range; lw $v0,0($a0); nop; <input-clobbered> addu $a1,$v0
        sw $a1,0($a0); end",
    lo_is_an_input: "range; mflo $t0; lw $v0,0($a0); nop; <input-clobbered> mult $v0,$t0
        sw $t0,0($a0); end",
    zero_is_no_input: "range; addu $t0,$zero,$a1; lw $zero,0($a0); sw $t0,0($a0); end",
    reads_k1: "range; move $k1,$a0; <kernel-register> sw $a1,0($k1); end",

    call: "range; lw $v0,0($a0); <call> jal 9f; nop; end; nop",
    system_call: "range; lw $v0,0($a0); <system-call> syscall; end",
    system_call_in_a_slot: "range; jr $ra; <system-call> break; end",
    computed_jump: "range; lw $v0,0($a0); <unsafe-branch> jr $t9; nop; end",
    jump_through_a_relocation: "range 16; <unsafe-branch> j 1f; nop; nop; nop
        lw $v0,0($a0); 1: nop; jr $ra; sw $a1,0($a0); end",
    granule_starts_with_a_slot: "range 8; nop; <unsafe-branch> beqz $a1,9f
        li $v0,1; nop; end; jr $ra; nop",
    unknown: "range; <unknown-instruction> mfc0 $t0,$12; nop; end",
    load_delay: HASTY_INCREMENT,
    load_delay_on_the_way_out: "range; <load-delay> lw $v0,0($a0); end; move $v1,$v0",
    hilo_hazard: "range; mult $a1,$a2; <hilo-hazard> mflo $t0; mult $t0,$a2; sw $t0,0($a0); end",
}

cases! { MIPS32, "";
    later_processors_wait_for_a_load: HASTY_INCREMENT.replace("<load-delay>", ""),
    likely_branch_annuls_its_slot: "range; lw $v0,0($a0); beql $v0,$a1,9f; sw $a2,0($a0); nop; end",
    conditional_move_keeps_the_input: "range; lw $v0,0($a0); <input-clobbered> movz $a1,$a2,$v0
        sw $a1,0($a0); end",
    micromips_is_unknown: ".set micromips; range; <unknown-instruction> nop; nop; end",
    bit_0_means_nothing_without_mips16:
        "site 1; lw $v0,0($a0); <input-clobbered> addu $a1,$v0; sw $a1,0($a0); end",
}

cases! { MIPS32, "--mips1";
    the_option_overrides_the_file_and_reports_once: HASTY_INCREMENT,
}
