// SPDX-License-Identifier: GPL-2.0
//! Sites that end in two stores.

use crate::harness::{ARM, MIPS1, MIPS32, SH, Scratch, THUMB, cases};

const SH_LOAD: &str = "pair; mov.l @r4,r0; mov.l @(4,r4),r1";

cases! { SH, "";
    sh_add: format!("{SH_LOAD}; mov r0,r2; mov r1,r3; clrt; addc r5,r2; addc r6,r3
        mov.l r2,@r4; mov.l r3,@(4,r4); end; rts; nop"),
    sh_second_in_a_delay_slot: format!("{SH_LOAD}; mov.l r5,@r4; rts; end; mov.l r6,@(4,r4)"),
    sh_compare_and_swap: format!("{SH_LOAD}; cmp/eq r0,r2; bf 9f; cmp/eq r1,r3; bf 9f
        mov.l r5,@r4; mov.l r6,@(4,r4); end; rts; movt r0"),
    sh_through_copies: "pair; mov r4,r2; mov.l @r2+,r3; mov r3,r0
        mov.l r5,@r4; mov.l r6,@r2; end",
    sh_old_value_is_the_sum: format!("{SH_LOAD}; add r5,r0
        <two-stores> mov.l r0,@r4; mov.l r1,@(4,r4); end"),
    sh_old_value_is_the_other_word: "pair; mov.l @(4,r4),r0
        <two-stores> mov.l r5,@r4; mov.l r6,@(4,r4); end",
    sh_old_value_is_a_halfword: "pair; mov.w @r4,r0; <two-stores> mov.l r5,@r4; mov.l r6,@(4,r4); end",
    sh_loaded_before_the_site: "mov.l @r4,r0; pair; <two-stores> mov.l r5,@r4; mov.l r6,@(4,r4); end",
    sh_stores_swapped: format!("{SH_LOAD}; <two-stores> mov.l r6,@(4,r4); mov.l r5,@r4; end"),
    sh_slot_inside_the_site: format!("{SH_LOAD}; mov.l r5,@r4; <two-stores> rts; mov.l r6,@(4,r4); end"),
    sh_second_is_narrow: format!("{SH_LOAD}; mov.l r5,@r4; <two-stores> mov.w r6,@r7; end"),
    sh_third_store: format!("{SH_LOAD}; <multiple-stores> mov.l r0,@r7
        <multiple-stores> mov.l r5,@r4; mov.l r6,@(4,r4); end"),
    sh_jump_to_the_slot: format!("{SH_LOAD}; tst r0,r0; <two-stores> bt 9f
        mov.l r5,@r4; rts; end; mov.l r6,@(4,r4); rts; nop"),
    sh_other_rules_still_hold: format!("{SH_LOAD}; <input-clobbered> add r0,r5
        mov.l r5,@r4; mov.l r6,@(4,r4); end"),
}

cases! { ARM, "";
    arm_load_multiple: "pair; ldm r0,{r1,ip}; adds r4,r1,r2; adc r5,ip,r3
        str r4,[r0]; str r5,[r0,#4]; end; bx lr",
    arm_doubleword_then_move: "pair; ldrd r4,r5,[r0]; mov r1,r4; str r2,[r0]; str r3,[r0,#4]; end",
    arm_address_moved_in_late: "pair; ldr r1,[ip]; mov r0,ip; str r2,[r0]; str r3,[r0,#4]; end",
    arm_predicated: "pair; ldm r0,{r1,ip}; cmp r1,r4; cmpeq ip,r5
        streq r2,[r0]; streq r3,[r0,#4]; end; bx lr",
    arm_old_value_is_second_in_the_list:
        "pair; mov r0,ip; ldm r0,{r0,r1}; mov r0,ip; <two-stores> str r2,[r0]; str r3,[r0,#4]; end",
    arm_old_value_of_another_object:
        "pair; ldr r1,[ip]; <two-stores> str r2,[r0]; str r3,[r0,#4]; end",
    arm_old_value_at_twice_the_address:
        "pair; ldr r1,[r0,r0]; <two-stores> str r2,[r0]; str r3,[r0,#4]; end",
    arm_address_changed_after_the_load:
        "pair; mov r0,ip; ldr r1,[r0]; add r0,r0,#8; <two-stores> str r2,[r0]; str r3,[r0,#4]; end",
    arm_skipped_store_is_undone_too:
        "pair; cmp r4,r5; ldreq r1,[r0]; <two-stores> streq r2,[r0]; streq r3,[r0,#4]; end",
    arm_write_back: "pair; ldr r1,[r0]; <two-stores> str r2,[r0],#4; str r3,[r0]; end",
    arm_first_is_a_byte: "pair; ldr r1,[r0]; <two-stores> strb r2,[r0]; str r3,[r0,#4]; end",
    arm_first_is_two_words: "pair; ldr r1,[r0]; <two-stores> stm r0,{r2,r3}; str r3,[r0,#8]; end",
    arm_first_alone: "pair; ldr r1,[r0]; cmp r1,r4
        str r2,[r0]; <two-stores> streq r3,[r0,#4]; end",
    arm_second_alone: "pair; ldr r1,[r0]; cmp r1,r4; streq r2,[r0]; <two-stores> str r3,[r0,#4]; end",
    arm_jump_from_inside: "pair; ldr r1,[r0]; cmp r1,r4; <two-stores> bne 1f
        streq r2,[r0]; 1: streq r3,[r0,#4]; end",
    arm_jump_from_before: ".type f,%function; f: bl elsewhere; cmp r2,#0; <two-stores> beq 1f
        pair; ldr r1,[r0]; str r2,[r0]; 1: str r3,[r0,#4]; end; bx lr; .size f,.-f",
}

cases! { THUMB, "";
    thumb_is_refused: "pair 1; <two-stores> ldr r1,[r0]; str r2,[r0]; str r3,[r0,#4]; end",
}

const MIPS_LOAD: &str = "pair; lw $v0,0($a0); lw $v1,4($a0)";

cases! { MIPS1, "";
    mips_exchange: format!("{MIPS_LOAD}; sw $a2,0($a0); jr $ra; end; sw $a3,4($a0)"),
    mips_compare_and_swap: format!("{MIPS_LOAD}; bne $v0,$t0,1f; nop; bne $v1,$t1,1f; nop
        sw $a2,0($a0); sw $a3,4($a0); end; 1: jr $ra; nop"),
    mips_first_in_the_slot_of_a_way_out: format!("{MIPS_LOAD}; bne $v0,$t0,1f
        <two-stores> sw $a2,0($a0); sw $a3,4($a0); end; 1: jr $ra; nop"),
    mips_old_value_lost_on_one_path: format!("{MIPS_LOAD}; bnez $v0,1f; nop; li $v0,1
        1: <two-stores> sw $a2,0($a0); sw $a3,4($a0); end"),
    mips_other_address_register: "pair; lw $v0,0($a1); <two-stores> sw $a2,0($a1); sw $a3,4($a1); end",
}

cases! { MIPS32, "";
    mips_slot_that_may_be_annulled: format!("{MIPS_LOAD}; sw $a2,0($a0); beql $v0,$v1,1f; end
        <two-stores> sw $a3,4($a0); 1: jr $ra; nop"),
}

#[test]
fn json_tells_them_from_other_sites() {
    let dir = Scratch::new();
    let source = "pair; ldr r1,[r0]; str r2,[r0]; str r3,[r0,#4]; end";
    dir.assemble(ARM, "", "a.o", source);
    let site = &dir.json("a.o")["sequences"][0];
    assert_eq!(site["kind"], "site");
    assert_eq!(site["length"], 12);
    assert_eq!(site["two_stores"], true);
}
