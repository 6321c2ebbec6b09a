// SPDX-License-Identifier: GPL-2.0
//! The ELF note that says where the site table is.

use crate::harness::{ARM, MIPS1, MIPS16, SH, Scratch, THUMB, Target, findings, list, rules};

/// The size, type, name and descriptor of a sound note for [`link`]'s table.
pub const SOUND: &str = "16, 2; .asciz \"RAS\"; .long 0x2000, 2, 0, 0";
pub const ARM_SITE: &str = "site; ldr r2,[r0]; str r1,[r0]; nop; end";

/// Makes `a.out`, with `site` and a clean one in a table at 0x2000, and `bare`, which is
/// the same without section headers. Somebody else's note comes first.
pub fn link(dir: &Scratch, target: Target, order: usize, site: &str, note: &str) {
    let source = format!(
        "{site}; site; nop; end; .section .note.ras.sites,\"a\",%note; .balign 8
        .long 6, 4, 2; .asciz \"Other\"; .balign 8; .long 0; .balign 8; .long 4, {note}"
    );
    let (as_order, ld_order) = target.orders[order];
    dir.assemble(target, as_order, "a.o", &source);
    let script =
        "SECTIONS { . = 0x1e00; .note.ras.sites : { *(.note.ras.sites) } .text : { *(.text) }
        ras_sites 0x2000 : { *(ras_sites) } }";
    dir.write("script", script);
    dir.tool(
        target,
        &format!("ld {ld_order} -e 0 -z max-page-size=256 -T script -o a.out a.o"),
    );
    dir.tool(target, "strip --strip-section-headers -o bare a.out");
}

#[test]
fn the_table_is_found_without_section_headers() {
    for (target, site) in [
        (SH, "site; mov.l @r4,r0; mov.l r5,@r4; nop; end"),
        (ARM, ARM_SITE),
        (
            THUMB,
            "site 1; ldr r2,[r0]; str r1,[r0]; nop; end; .arm; .balign 4",
        ),
        (MIPS1, "site; lw $v0,0($a0); sw $a1,0($a0); nop; end"),
        (
            MIPS16,
            "site 1; lw $v0,0($a0); sw $a1,0($a0); nop; end; .balign 4; .set nomips16",
        ),
    ] {
        for order in 0..2 {
            let dir = Scratch::new();
            link(&dir, target, order, site, SOUND);
            let (whole, bare) = (dir.json("a.out"), dir.json("bare"));
            assert_eq!(rules(&whole), ["restart-after-store"], "{whole:#}");
            assert!(list(&whole, "errors").is_empty(), "{whole:#}");
            assert_eq!(findings(&bare), findings(&whole), "{bare:#}");
            assert_eq!(list(&bare, "sequences").len(), 2);
            dir.refuses("bare", "headers, ras_ranges cannot be found");
        }
    }
}

#[test]
fn the_table_is_found_in_a_section_of_another_name() {
    let dir = Scratch::new();
    link(&dir, ARM, 0, ARM_SITE, SOUND);
    dir.tool(ARM, "objcopy --rename-section ras_sites=.rodata a.out");
    let run = dir.run("--json a.out");
    assert_eq!(rules(&run.json()), ["restart-after-store"]);
    assert_eq!(run.status, 1);
}

#[test]
fn a_note_that_disagrees_with_the_section() {
    for (table, told) in [
        ("0x2000, 1", "1 at 0x2000"),
        ("0x2008, 1", "1 at 0x2008"),
        ("0x1ff8, 2", "2 at 0x1ff8"),
        ("0, 0", "0 at 0x0"),
    ] {
        let dir = Scratch::new();
        link(&dir, ARM, 0, ARM_SITE, &SOUND.replace("0x2000, 2", table));
        dir.refuses(
            "a.out",
            &format!("the note has {told}, and the section 2 at 0x2000"),
        );
        assert_eq!(rules(&dir.json("a.out")), ["restart-after-store"]);
    }
}

#[test]
fn malformed_notes() {
    for (note, reason) in [
        (SOUND.replace("16,", "12,"), "it has 12 bytes, not 16"),
        (
            SOUND.replace(", 0, 0", ""),
            "its segment ends before it does",
        ),
        (
            SOUND.replace("0x2000", "0x2002"),
            "its table, at 0x2002, is misaligned",
        ),
        (
            SOUND.replace("0x2000", "0x9000"),
            "no segment holds 2 sites at 0x9000",
        ),
        (
            SOUND.replace("0, 2,", "0, 0x20000002,"),
            "no segment holds 536870914 sites",
        ),
        (
            SOUND.replace("2, 0,", "2, 0x601,"),
            "features 0x1 cannot be enabled",
        ),
        (format!("{SOUND}, 4, {SOUND}"), "there is more than one"),
    ] {
        let dir = Scratch::new();
        link(&dir, ARM, 0, ARM_SITE, &note);
        for file in ["a.out", "bare"] {
            dir.refuses(file, &format!("the RAS note is malformed: {reason}"));
        }
        assert_eq!(rules(&dir.json("a.out")), ["restart-after-store"]);
    }
}

#[test]
fn other_notes_are_passed_over() {
    for note in [
        SOUND.replace("16, 2", "16, 1"),
        SOUND.replace("RAS", "GNU"),
        "-1, 2; .asciz \"GNU\"".to_owned(),
    ] {
        let dir = Scratch::new();
        link(&dir, ARM, 0, ARM_SITE, &note);
        assert_eq!(dir.run("a.out").status, 1);
        dir.refuses("bare", "ras_ranges and ras_sites");
    }
}

#[test]
fn clean_sites_do_not_vouch_for_a_range_that_sstrip_has_hidden() {
    let dir = Scratch::new();
    let source = "range; str r1,[r0]; nop; end; site; nop; end";
    link(&dir, ARM, 0, source, SOUND);
    assert_eq!(rules(&dir.json("a.out")), ["restart-after-store"]);
    let run = dir.run("bare");
    let totals = "2 sequences, 0 findings, 1 input not checked\n";
    assert_eq!((run.status, &*run.stdout), (2, totals));
}
