// SPDX-License-Identifier: GPL-2.0
//! Ranges of ARM and Thumb code.

use crate::harness::{ARM, ARM_BE8, THUMB, THUMB2, cases};

cases! { ARM, "";
    padded_at_the_front: "range 16; nop; ldr r2,[r0]; add r2,r2,r1; str r2,[r0]
        mov r0,r2; bx lr; nop; nop; end",
    return_after_the_store:
        "range 16; ldr r2,[r0]; add r2,r2,r1; <restart-after-store> str r2,[r0]; bx lr; end",
    conditional_commit: "range; ldr r3,[r0]; cmp r3,r1; streq r2,[r0]; end; mov r0,r3; bx lr",
    conditional_store_then_more: "range; ldr r3,[r0]; cmp r3,r1
        <restart-after-store> streq r2,[r0]; mov r0,r3; end",
    opposite_stores_are_not_two: "range; ldr r3,[r0]; cmp r3,r1
        <restart-after-store> streq r2,[r0]; strne r1,[r0]; end",
    store_that_never_runs: "range; ldr r3,[r0]; cmp r3,r1; bxne lr; strgt r1,[r0]; str r2,[r0]; end",
    overlapping_conditions: "range; cmp r3,r1; strge r2,[r0]; <multiple-stores> strgt r1,[r0]; end",
    doubleword_is_one_store:
        "range; ldrd r4,r5,[r0]; adds r4,r4,r2; adc r5,r5,r3; strd r4,r5,[r0]; end",
    multiple_is_one_store:
        "range; ldm r0,{r4,r5}; cmp r4,r2; cmpeq r5,r3; stmeq r0,{r6,r7}; end; bx lr",
    push_is_a_store: "range; push {r4}; ldr r4,[r0]; <multiple-stores> str r4,[r1]; end",
    swap_is_a_store: "range; <restart-after-store> swp r2,r1,[r0]; bx lr; end",
    store_past_the_end: "range; ldr r2,[r0,#4]; add r2,r2,#1; end; <store-outside> str r2,[r0,#4]",
    store_out_of_line: "range; ldr r2,[r0]; cmp r2,#0; beq 1f; str r1,[r0]; end; bx lr
        1: <store-outside> str r3,[r0]",

    adds_into_its_input: "range; ldr r2,[r0]; <input-clobbered> add r1,r1,r2; str r1,[r0]; end",
    loads_over_its_pointer: "range; mov r3,r0; <input-clobbered> ldr r0,[r3]; str r1,[r3]; end",
    write_back: "range; <input-clobbered> ldr r2,[r0],#4; str r2,[r1]; end",
    second_half_of_a_pair: "range; <input-clobbered> ldrd r2,r3,[r3]; str r2,[r1]; end",
    carry_is_an_input: "range; ldr r2,[r0]; <input-clobbered> adcs r2,r2,r1; str r2,[r0]; end",
    carry_survives_a_logical_operation:
        "range; ldr r2,[r0]; adc r2,r2,r1; tst r2,r3; strne r2,[r0]; end",
    carry_lost_to_the_shifter:
        "range; ldr r2,[r0]; rrx r2,r2; <input-clobbered> tst r2,r3,lsl #1; strne r2,[r0]; end",
    condition_is_an_input: "range; ldr r2,[r0]; addeq r2,r2,#1; <input-clobbered> cmp r2,r1
        strne r2,[r0]; end",
    conditional_scratch: "range; ldr r2,[r0]; cmp r2,r1; addeq r3,r2,#1; streq r3,[r0]; end; bx lr",
    conditional_write_of_an_input:
        "range; ldr r2,[r0]; cmp r2,r1; <input-clobbered> moveq r3,#1; str r3,[r0]; end",
    preset_result: "range; ldr r2,[r0]; cmp r2,r1; <input-clobbered> moveq r3,#1; streq r4,[r0]
        end; mov r0,r3; bx lr",
    tail_that_depends_only_on_flags: "range; moveq r0,#1; bx lr; end",

    call: "range; ldr r2,[r0]; <call> blne elsewhere; str r2,[r0]; end",
    system_call: "range; ldr r2,[r0]; <system-call> svc #0; end",
    computed_jump: "range; ldr r2,[r0]; <unsafe-branch> add pc,pc,r2,lsl #2; end",
    ways_to_return: "range; ldr r2,[r0]; cmp r2,#0; moveq pc,lr; popmi {r4,pc}; bx lr; end",
    branch_through_a_relocation: ".globl inner; range 16; ldr r3,[r1]; <unsafe-branch> b inner; nop; nop
        ldr r2,[r0]; inner: add r2,r2,#1; nop; str r2,[r0]; end",
    branch_over_padding: "range 16; b 1f; nop; nop; nop; nop; nop; 1: ldr r2,[r0]; str r1,[r0]; end",
    two_functions_in_a_granule: ".type second,%function; range 16; ldr r0,[r1]; bx lr
        second: <unsafe-branch> ldr r2,[r0]; str r1,[r0]; end",
    function_that_another_runs_into: ".type second,%function; range 16; mov r3,#1
        second: <unsafe-branch> ldr r2,[r0]; add r2,r2,r3; str r2,[r0]; end",
    unknown: "range; ldr r2,[r0]; <unknown-instruction> mcr p15,0,r2,c7,c10,5; end",
}

cases! { ARM_BE8, "";
    be8_code_is_little_endian: "range; ldr r2,[r0]; <input-clobbered> add r1,r1,r2; str r1,[r0]; end",
}

cases! { THUMB, "";
    thumb_increment: "range 8,1; nop; ldr r2,[r0]; adds r2,r2,r1; str r2,[r0]; end; bx lr",
    thumb_known_by_mapping_symbol: "range; ldr r2,[r0]; <input-clobbered> adds r1,r2; str r1,[r0]; end",
    thumb_compare_and_swap: "range 0,1; ldr r3,[r0]; cmp r3,r1; bne 9f; str r2,[r0]; end; bx lr",
    thumb_carry: "range 0,1; ldr r2,[r0]; <input-clobbered> adcs r2,r1; str r2,[r0]; end",
    thumb_load_multiple: "range 0,1; <input-clobbered> ldm r0!,{r2,r3}; stm r1!,{r2,r3}; end",
    thumb_two_stores: "range 0,1; strb r1,[r0,r2]; <multiple-stores> push {lr}; end",
    thumb_late_return: "range 0,1; ldr r2,[r0]; <restart-after-store> strh r1,[r0]; pop {pc}; end",
    thumb_store_past_the_end: "range 0,1; ldr r2,[r0]; adds r2,#1; end; <store-outside> str r2,[r0]",
    thumb_call: "range 0,1; ldr r2,[r0]; <call> bl 9f; end; bx lr",
    thumb_system_call: "range 0,1; ldr r2,[r0]; <system-call> svc #0; end",
    thumb_computed_jump: "range 0,1; ldr r2,[r0]; <unsafe-branch> bx r2; end",
}

cases! { THUMB2, "";
    wide_update: "site 1; ldrh r8,[r0,#2000]; orr ip,r8,#0xff00; strh ip,[r0,#2000]; end; bx lr",
    wide_adds_into_its_input: "site 1; ldr r8,[r0]; <input-clobbered> add.w r9,r9,r8; str r9,[r0]; end",
    wide_write_back: "site 1; <input-clobbered> ldr r2,[r0,#4]!; str r2,[r1]; end",
    wide_pair_over_an_input: "site 1; <input-clobbered> ldrd r2,r8,[r8]; strd r2,r3,[r1]; end",
    wide_index_is_an_input: "site 1; <input-clobbered> ldr r8,[r0,r8,lsl #2]; str r8,[r1]; end",
    wide_upper_half: "site 1; ldr r2,[r0]; <input-clobbered> movt r1,#1; str r1,[r0]; end",
    wide_carry_survives: "site 1; ldr r8,[r0]; adc r8,r8,r1; tst r8,#1; str r8,[r0]; end",
    wide_carry_lost_to_the_shifter:
        "site 1; ldr r8,[r0]; adc r8,r8,r1; <input-clobbered> tst r8,#0x100; str r8,[r0]; end",
    wide_store_is_not_last: "site 1; ldr r8,[r0]; <restart-after-store> str r9,[r0]; nop.w; end",
    wide_push_is_a_store: "site 1; push {r4,r8}; <multiple-stores> str r9,[r0]; end",
    wide_store_past_the_end: "site 1; ldr r8,[r0,#-4]; end; <store-outside> str r9,[r0,#-4]",
    wide_returns: "site 1; ldr r2,[r0]; cbz r2,1f; pop {r8,pc}; 1: ldr pc,[sp],#4; end",
    wide_branches_through_relocations: ".globl inner; site 1; ldr r3,[r1]; cmp r3,#0
        <unsafe-branch> beq.w inner; <unsafe-branch> b.w inner; end
        site 1; ldr r2,[r0]; inner: adds r2,#1; str r2,[r0]; end",
    wide_exclusive_is_unknown: "site 1; <unknown-instruction> ldrex r2,[r0]; end",
    it_block_is_unknown: "site 1; ldr r3,[r0]; cmp r3,r1; <unknown-instruction> it eq; streq r2,[r0]; end",
}
