// SPDX-License-Identifier: GPL-2.0
//! Site tables: how they are found, and what the kernel would refuse.

use serde_json::json;

use crate::files::{BROKEN, build_all};
use crate::harness::{ARM, MIPS1, SH, Scratch, THUMB, cases, list, rules, verify_with};

cases! { SH, "";
    sh_byte_in_a_delay_slot: "site; mov.b @r4,r0; mov r0,r1; add r5,r1; rts; end; mov.b r1,@r4",
    sh_ignores_bit_0: "site 1; mov.l @r4,r0; <input-clobbered> add r0,r5; mov.l r5,@r4; end",
    sh_unmarked_pair: "site; mov.l @r4,r0; mov.l r5,@r4; <multiple-stores> mov.l r6,@(4,r4); end",
}

cases! { ARM, "";
    arm_test_before_the_load: "site; tst r0,#1; bne 1f; ldrh r3,[r0]; cmp r3,r1; strheq r2,[r0]
        end; bx lr; 1: bx lr",
    arm_store_after_an_eight_byte_load: "site; ldr r2,[r0]; ldr r3,[r0,#4]; end; str r1,[r0]",
    arm_eight_byte_load_over_its_address: "site; <input-clobbered> ldr r0,[r0]; ldr r1,[r0,#4]; end",
    arm_update_that_ends_too_soon: "site; ldr r2,[r0]; ldr r3,[r0,#4]; add r2,r2,r3; end
        <store-outside> str r2,[r0]",
    arm_loads_of_two_objects: "site; ldr r2,[r0]; ldr r3,[r1,#4]; end; <store-outside> str r3,[r0]",
    arm_jump_into_a_site: "site; ldr r3,[r1]; <unsafe-branch> b 1f; end
        site; ldr r2,[r0]; 1: add r2,r2,#1; str r2,[r0]; end",
}

cases! { THUMB, "";
    thumb_site: "site 1; ldr r2,[r0]; <input-clobbered> adds r1,r2; str r1,[r0]; end",
}

cases! { MIPS1, "";
    mips_load_delay: "site; <load-delay> lbu $v0,0($a0); or $t0,$v0,$a1; jr $ra; end; sb $t0,0($a0)",
}

#[test]
fn every_kind_of_file_gives_the_same_verdict() {
    for (target, source) in BROKEN {
        let source = (source.replace("range 0,1", "site 1"))
            .replace("range 16", "site")
            .replace("range", "site");
        let dir = Scratch::new();
        for file in build_all(&dir, target, &source) {
            let report = dir.json(file);
            assert_eq!(
                rules(&report),
                ["restart-after-store"],
                "{file}: {report:#}"
            );
            let site = &report["sequences"][0];
            let described = json!([site["kind"], site["granule"], site["two_stores"]]);
            assert_eq!(described, json!(["site", 0, false]), "{file}");
        }
    }
}

#[test]
fn lengths_and_overlaps() {
    for target in [SH, ARM, MIPS1] {
        for source in [
            "site; .rept 256 / UNIT; nop; .endr; end; site; nop; end",
            "site; <bad-site> .rept 256 / UNIT + 1; nop; .endr; end",
            "site; end; <bad-site> nop",
            "site 0, 0x40000000; <bad-site> nop; end",
            "site; nop; site; <bad-site> nop; end",
            "site; site; <bad-site> nop; end",
            ".section .text.short,\"ax\"; site 0, 200; <bad-site> nop; end",
            "pair; <bad-site> nop; end",
            "site 0, 0x80000001; <bad-site> nop; nop; end; nop",
        ] {
            let source = format!("1: nop; UNIT = . - 1b; {source}");
            verify_with(target, "", &source);
        }
    }
}

#[test]
fn unsorted_in_one_section() {
    for target in [SH, ARM, MIPS1] {
        let source = "1: <bad-site> nop; nop; 2: nop; nop
            .section ras_sites,\"a\"; .long 2b-., 4, 1b-., 4";
        verify_with(target, "", source);
    }
}

/// The linker puts `.text.unlikely` first.
const HOT_AND_COLD: &str = "SITE; nop; end
    .section .text.unlikely,\"ax\"; SITE; nop; end
    .section .text.inline,\"axG\",%progbits,inline,comdat; .weak inline; inline: SITE; nop; end";

#[test]
fn link_order_sorts_and_groups_drop_their_records() {
    for target in [SH, ARM, MIPS1] {
        let dir = Scratch::new();
        dir.assemble(target, "", "a.o", &HOT_AND_COLD.replace("SITE", "site"));
        dir.tool(target, "ld -shared -o a.so a.o a.o");
        dir.tool(target, "ld -r -o partial.o a.o a.o");
        for (file, count) in [("a.o", 3), ("a.so", 5), ("partial.o", 5)] {
            let run = dir.run(&format!("--json {file}"));
            assert_eq!(run.status, 0, "{file}: {}", run.stdout);
            assert_eq!(list(&run.json(), "sequences").len(), count, "{file}");
        }
    }
}

#[test]
fn without_link_order_only_the_linked_file_is_unsorted() {
    let dir = Scratch::new();
    let site = "8: .pushsection ras_sites,\"a\"; .long 8b-., 4; .popsection";
    dir.assemble(ARM, "", "a.o", &HOT_AND_COLD.replace("SITE", site));
    dir.tool(ARM, "ld -e 0 -o a.out a.o");
    assert_eq!(dir.run("a.o").status, 0);
    assert_eq!(rules(&dir.json("a.out")), ["bad-site"]);
}

#[test]
fn a_table_that_a_linker_script_has_moved_is_found_by_its_symbols() {
    let dir = Scratch::new();
    let source = "site; str r1,[r0]; nop; end; .section .rodata; .long 1";
    dir.assemble(ARM, "", "a.o", source);
    let script = "SECTIONS { .text : { *(.text) } .rodata : { *(.rodata)
        __start_ras_sites = .; *(ras_sites) __stop_ras_sites = .; } }";
    dir.write("script", script);
    dir.tool(ARM, "ld -e 0 -T script -o a.out a.o");
    assert_eq!(rules(&dir.json("a.out")), ["restart-after-store"]);
}
