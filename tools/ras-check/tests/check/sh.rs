// SPDX-License-Identifier: GPL-2.0
//! Ranges of SuperH code.

use crate::harness::{SH, cases};

cases! { SH, "";
    obvious_increment_stores_before_its_return:
        "range 8; mov.l @r4,r0; add #1,r0; <restart-after-store> mov.l r0,@r4; rts; end; nop",
    obvious_increment_mended: "range 8; mov.l @r4,r0; add #1,r0; rts; mov.l r0,@r4; end",
    slot_past_the_end_still_commits: "range; mov.l @r4,r0; add #1,r0; rts; end; mov.l r0,@r4",
    compare_exchange_and_its_tail:
        "range 8; mov.l @r4,r0; cmp/eq r0,r6; bf 1f; mov.l r5,@r4; 1: rts; nop; nop; nop; end",
    conditional_branch_always_runs_its_slot:
        "range; mov.l @r4,r0; tst r0,r0; bt/s 9f; <restart-after-store> mov.l r5,@r4; nop; end",

    post_increment_changes_the_pointer:
        "range; <input-clobbered> mov.l @r4+,r0; mov.l r0,@r5; end",
    pre_decrement_at_the_commit: "range; mov.l @r5,r0; mov.l r0,@-r4; end",
    t_is_an_input: "range; movt r2; mov.l @r4,r0; <input-clobbered> tst r0,r0; mov.l r2,@r4; end",
    t_set_first: "range; clrt; mov.l @r4,r0; addc r5,r0; mov.l r0,@r4; end",
    input_changed_in_a_slot:
        "range; mov.l @r4,r0; bra 1f; <input-clobbered> add r0,r5; 1: mov.l r5,@r4; end",
    input_changed_on_the_way_out: "range; mov.l @r4,r0; rts; add r0,r4; end",
    preset_result: "range; mov.l @r4,r2; tst r2,r2; bf 9f; <input-clobbered> mov #1,r0
        mov.l r5,@r4; end; rts; nop",
    scratch_on_one_path: "range; mov.l @r4,r0; tst r0,r0; bf 9f; mov #1,r2
        mov.l r2,@r4; end; rts; nop",

    two_stores: "range; mov.l r5,@r4; <multiple-stores> tas.b @r6; end",
    one_store_on_each_path: "range; mov.l @r4,r0; tst r0,r0; bt 1f; rts; mov.l r5,@r4
        1: rts; mov.l r6,@r4; end",
    store_in_a_loop: "range; nop; 1: <multiple-stores> mov.l r5,@r4; bt 1b; end",
    store_in_the_next_granule: "range 8; nop; nop; mov.l @r4,r0; add #1,r0
        rts; <store-outside> mov.l r0,@r4; nop; nop; end",
    read_only: "range; mov.l @r4,r0; mov.l @(4,r4),r1; end; rts; mov.l r0,@r5",

    call: "range; mov.l @r4,r0; <call> bsr 9f; nop; end; rts; nop",
    system_call: "range; mov.l @r4,r0; <system-call> trapa #16; end",
    computed_jump: "range; mov.l @r4,r0; <unsafe-branch> jmp @r5; nop; end",
    branch_in_a_slot: "range; rts; <unsafe-branch> .word 0xa000; end",
    into_another_granule: "range 8; mov.l @r5,r0; <unsafe-branch> bra 1f; nop; nop
        mov.l @r4,r0; 1: add #1,r0; rts; mov.l r0,@r4; end",
    out_and_back_in: "range; mov.l @r4,r0; bt 2f; 1: mov.l r0,@r6; end; rts; nop
        2: <unsafe-branch> bra 1b; add #1,r0",
    unknown: "range; <unknown-instruction> fmov.s @r4,fr0; fmov.s fr0,@r5; end",
}
