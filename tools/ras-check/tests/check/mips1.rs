// SPDX-License-Identifier: GPL-2.0
//! `--mips1` and `--list-traps`, which look at all the code.

use crate::harness::{MIPS1, MIPS32, Scratch, cases};

cases! { MIPS1, "--mips1";
    load_then_use: "<load-delay> lbu $t0,0($a0); sw $t0,0($a1); lw $t0,0($a0); nop; jr $t0; nop",
    load_then_overwrite: "lw $t0,0($a0); li $t0,1",
    unaligned_pair: "lwl $t0,3($a0); <load-delay> lwr $t0,0($a0); move $v0,$t0",
    slot_then_target: "beqz $a1,1f; <load-delay> lw $t0,0($a0); nop; 1: move $v0,$t0",
    slot_then_next: "beqz $a1,1f; <load-delay> lw $t0,0($a0); move $v0,$t0; 1: nop",
    slot_then_neither: "beqz $a1,1f; lw $t0,0($a0); nop; 1: nop; move $v0,$t0",
    slot_of_a_jump_has_one_successor: "b 1f; lw $t0,0($a0); move $v0,$t0; 1: nop",
    slot_that_is_jumped_to: "b 2f; 1: <load-delay> lw $t0,0($a0); move $v0,$t0; 2: b 1b; nop",
    slot_of_a_return: "jr $ra; <load-delay> lw $v0,0($a0)",
    slot_of_a_call: "jal 1f; <load-delay> lw $a0,0($a0); jal 1f; lw $a1,0($a0); 1: move $v0,$a0",
    slot_of_a_call_to_another_section: "jal 1f; <load-delay> lw $a0,0($a0); nop
        .section .text.other,\"ax\"; 1: move $v0,$a0",
    slot_of_a_call_to_another_file: "jal elsewhere; <load-delay> lw $a0,0($a0); nop",
    coprocessor_moves: "<load-delay> mfc0 $t0,$12; move $v0,$t0; <load-delay> mfc1 $t0,$f0
        move $v0,$t0; <load-delay> mtc1 $t0,$f0; cvt.s.w $f2,$f0",
    half_of_a_double: "<load-delay> lwc1 $f1,0($a0); add.d $f2,$f0,$f0
        lwc1 $f1,0($a0); add.s $f2,$f0,$f0",
    compare_then_branch: "<load-delay> c.eq.s $f0,$f2; bc1t 1f; nop; 1: nop",
    multiply_too_soon: "<hilo-hazard> mfhi $t0; nop; mult $a0,$a1; mflo $t0; nop; nop; mult $a0,$a1",
    multiply_at_a_target: "<hilo-hazard> mflo $t0; nop; mtlo $a0; b 1f; <hilo-hazard> mflo $t0
        nop; nop; 1: divu $zero,$a0,$a1",
    other_half_is_free: "mfhi $t0; mtlo $a0; mflo $v0; jr $ra; nop",
    table_behind_a_bal: "bal 1f; nop; .word -1,-1; 1: lw $t0,0($ra); <not-mips1> .word -1",
    code_behind_a_bal: "bal 1f; nop; <not-mips1> .word -1; 1: jr $ra; nop",
    table_in_the_code: ".type table,@object; table: .word -1,-1; .size table,8; nop",
}

cases! { MIPS1, "--mips1 --deny-traps";
    converted_pair: "1: lw $0,4($a0); addiu $k1,$a0,4; lw $t0,4($a0); nop; addiu $t0,1
        sw $t0,0($k1); addiu $t0,$0,1; beqz $t0,1b; nop",
    converted_thread_pointer: "lui $v1,0x34; lw $v1,0($v1); nop",
    store_through_k1_alone: "<converted-form> sw $t0,0($k1); nop
        <converted-form> sw $t0,0($k1); addiu $t1,$0,1",
    converted_in_a_delay_slot: "beqz $a1,1f; <converted-form> sw $t0,0($k1); addiu $t0,$0,1
        beqz $a1,1f; <converted-form> lw $0,0($a0); move $k1,$a0
        beqz $a1,1f; <converted-form> lui $v1,0x34; lw $v1,0($v1); 1: nop",
    kernel_code_may_use_k1: "lui $k1,0x8000; lw $k0,0($k1); nop; sw $k0,0($k1); sw $sp,8($k1)",
}

const ATOMIC: &str = "ll $t0,0($a0); sc $t0,0($a0); sync; rdhwr $v1,$29";

cases! { MIPS32, "--mips1";
    later_instructions: "<not-mips1> mul $t0,$t1,$t2; <not-mips1> movn $t0,$t1,$t2
        <not-mips1> teq $t0,$zero; <not-mips1> rotr $t0,$t0,1; <not-mips1> ldc1 $f0,0($a0)
        <not-mips1> trunc.w.s $f0,$f2; <not-mips1> seb $t0,$t0; <not-mips1> beql $t0,$t1,1f; 1: nop",
    traps_are_allowed: ATOMIC,
}

cases! { MIPS32, "--mips1 --deny-traps";
    traps_are_denied: format!("<emulated-instruction> {}", ATOMIC.replace(';', "; <emulated-instruction>")),
}

#[test]
fn traps_are_listed_by_function() {
    let dir = Scratch::new();
    let source = "add: ll $t0,0($a0); addiu $t0,1; sc $t0,0($a0); quiet: nop; fence: sync";
    dir.assemble(MIPS32, "", "a.o", source);
    let run = dir.run("--list-traps a.o");
    let expected = "\
a.o:add: note: 2 instructions that MIPS I traps on
            0:  ll
            8:  sc
a.o:fence: note: 1 instruction that MIPS I traps on
           10:  sync
0 sequences, 0 findings
";
    assert_eq!((run.status, run.stdout.as_str()), (0, expected));
    let sc = &dir.json("--list-traps a.o")["traps"][1];
    assert_eq!(
        (&sc["symbol"], &sc["instruction"]),
        (&"add".into(), &"sc".into())
    );
}

#[test]
fn what_gcc_emits_for_mips1_is_clean_and_for_mips32_is_not() {
    let dir = Scratch::new();
    let source = "double f(int **p, double *d, int n) {
        double sum = 0;
        while (n--) sum += d[*p[n] * n / **p] < sum ? **p : d[n];
        return sum;
    }";
    dir.write("a.c", source);
    for (arch, status) in [("mips1", 0), ("mips32r2", 1)] {
        dir.tool(MIPS1, &format!("gcc -O2 -march={arch} -mfp32 -c a.c"));
        let run = dir.run("--mips1 a.o");
        assert_eq!(run.status, status, "{}", run.stdout);
    }
}
