// SPDX-License-Identifier: GPL-2.0
//! The sites that the GCC plugin emits, from the macros that it emits them with.

use crate::harness::{
    ARM, MIPS1, MIPS16, MIPS32, SH, Scratch, THUMB, THUMB2, Target, list, verify_after,
};

const OPERATORS: [&str; 6] = ["add", "sub", "and", "or", "xor", "nand"];

/// What the plugin and the compiler choose for one instruction set.
struct Choices {
    target: Target,
    arch: &'static str,
    setup: &'static str,
    options: &'static str,
    memory: &'static [&'static str],
    /// The register of the first memory operand, which the kernel's undo uses too.
    address: &'static str,
    /// None is in a memory operand, or is one that the undo uses.
    registers: [&'static str; 6],
    constants: &'static [&'static str],
    has_eight_bytes: bool,
    leave: &'static str,
}

const FOR_SH: Choices = Choices {
    target: SH,
    arch: "sh",
    setup: "",
    options: "",
    memory: &["@r4"],
    registers: ["r1", "r9", "r2", "r7", "r3", "r12"],
    constants: &[],
    address: "r4",
    has_eight_bytes: true,
    leave: "rts; nop",
};
const FOR_ARM: Choices = Choices {
    target: ARM,
    arch: "arm",
    setup: "",
    options: "",
    memory: &["[r0]", "[sp, #-8]", "[r0, r1]"],
    registers: ["ip", "r3", "lr", "r2", "r8", "r5"],
    constants: &["#5", "#0xff00"],
    address: "r0",
    has_eight_bytes: true,
    leave: "bx lr",
};
const FOR_THUMB: Choices = Choices {
    target: THUMB,
    setup: ".set .Lras_compact, 1; .set .Lras_two_operands, 1",
    memory: &["[r0, #4]", "[r0, r1]"],
    registers: ["r2", "r3", "r4", "r5", "r6", "r7"],
    constants: &[],
    has_eight_bytes: false,
    ..FOR_ARM
};
const FOR_THUMB2: Choices = Choices {
    target: THUMB2,
    setup: ".set .Lras_compact, 1",
    memory: &["[r0]", "[sp, #-8]", "[r0, #4000]", "[r0, r1, lsl #2]"],
    constants: &["#5", "#0xff00", "#0x01010101"],
    has_eight_bytes: false,
    ..FOR_ARM
};
const FOR_MIPS32: Choices = Choices {
    target: MIPS32,
    arch: "mips",
    setup: ".set reorder",
    options: "",
    memory: &["0($4)", "-400($sp)"],
    registers: ["$3", "$9", "$5", "$16", "$7", "$25"],
    constants: &["5", "$0"],
    address: "$4",
    has_eight_bytes: true,
    leave: "jr $31",
};
const FOR_MIPS1: Choices = Choices {
    target: MIPS1,
    options: "--mips1",
    ..FOR_MIPS32
};
const FOR_MIPS16: Choices = Choices {
    target: MIPS16,
    setup: ".set reorder; .set .Lras_compact, 1; .set .Lras_two_operands, 1",
    memory: &["0($4)", "-4($4)", "4000($4)"],
    registers: ["$3", "$17", "$5", "$16", "$7", "$6"],
    constants: &[],
    has_eight_bytes: false,
    ..FOR_MIPS32
};

impl Choices {
    /// Each is a macro's name after `RAS_`, and its arguments after the site's name.
    fn shapes(&self) -> Vec<String> {
        let [old, new, a, b, c, d] = self.registers;
        let mut shapes = Vec::new();
        for (size, at) in [1, 2, 4]
            .iter()
            .flat_map(|size| self.memory.iter().map(move |at| (size, at)))
        {
            for op in OPERATORS {
                for operand in self.constants.iter().chain([&a]) {
                    shapes.push(format!(
                        "UPDATE {size}, {op}, \"{at}\", {old}, {new}, {operand}"
                    ));
                    shapes.push(format!(
                        "UPDATE {size}, {op}, \"{at}\", {old}, {old}, {operand}"
                    ));
                }
            }
            shapes.push(format!("EXCHANGE {size}, \"{at}\", {old}, {a}"));
            shapes.push(format!("COMPARE {size}, \"{at}\", {old}, {a}, {b}"));
        }
        if self.has_eight_bytes {
            shapes.extend(
                OPERATORS.map(|op| format!("UPDATE_8 {op}, {old}, {new}, {a}, {b}, {c}, {d}")),
            );
            shapes.push(format!("EXCHANGE_8 {old}, {a}, {b}"));
            shapes.push(format!("COMPARE_8 {old}, {a}, {b}, {c}, {d}"));
            shapes.push(format!("STORE_8 {a}, {b}"));
            shapes.push(format!("LOAD_8 {old}, {new}, {a}"));
        }
        shapes
    }

    /// The same with registers that no compiler may choose, so that an input is changed.
    fn faulty_shapes(&self) -> Vec<String> {
        let [old, new, a, b, ..] = self.registers;
        let (at, address) = (self.memory[0], self.address);
        let mut shapes = vec![
            format!("UPDATE 1, add, \"{at}\", {old}, {address}, {a}"),
            format!("EXCHANGE 2, \"{at}\", {address}, {a}"),
            format!("COMPARE 4, \"{at}\", {address}, {a}, {b}"),
        ];
        if self.has_eight_bytes {
            shapes.push(format!("LOAD_8 {a}, {new}, {a}"));
            shapes.push(format!("EXCHANGE_8 {address}, {a}, {b}"));
            shapes.push(format!(
                "UPDATE_8 xor, {old}, {address}, {a}, {b}, {new}, {new}"
            ));
        }
        shapes
    }

    fn source(&self, shapes: &[String]) -> String {
        let sites = shapes.iter().enumerate().map(|(index, shape)| {
            let (name, arguments) = shape.split_once(' ').unwrap();
            format!("RAS_{name} site{index}, {arguments}\n{}\n", self.leave)
        });
        format!("{}\n{}", self.setup, String::from_iter(sites))
    }
}

fn check(choices: &Choices) {
    let dir = Scratch::new();
    let macros = dir.site_macros(choices.target, choices.arch);
    let shapes = choices.shapes();
    for big_endian in 0..2 {
        let preamble = format!("{macros}\n.set .Lras_big_endian, {big_endian}");
        verify_after(
            choices.target,
            choices.options,
            &preamble,
            &choices.source(&shapes),
        );
    }

    let faulty = choices.faulty_shapes();
    dir.assemble(
        choices.target,
        "",
        "a.o",
        &format!("{macros}\n{}", choices.source(&faulty)),
    );
    let report = dir.json("a.o");
    let sites = list(&report, "sequences");
    assert_eq!(sites.len(), faulty.len());
    for (site, shape) in sites.iter().zip(faulty) {
        let mut rules = list(site, "findings")
            .iter()
            .map(|finding| &finding["rule"]);
        assert!(
            rules.any(|rule| rule == "input-clobbered"),
            "{shape}: {site:#}"
        );
    }
}

macro_rules! instruction_sets {
    ($($name:ident: $choices:expr,)*) => {$(
        #[test]
        fn $name() {
            check(&$choices);
        }
    )*};
}

instruction_sets! {
    sh: FOR_SH,
    arm: FOR_ARM,
    thumb: FOR_THUMB,
    thumb2: FOR_THUMB2,
    mips1: FOR_MIPS1,
    mips32: FOR_MIPS32,
    mips16: FOR_MIPS16,
}
