// SPDX-License-Identifier: GPL-2.0
//! Builds test programs, and runs the checker on them.
//!
//! A statement that should draw a finding starts with the rule in angle brackets:
//! `<call> bsr f`. A test passes if exactly those findings are reported.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

use object::{Object, ObjectSymbol};
use serde_json::Value;

#[derive(Clone, Copy)]
pub struct Target {
    triple: &'static str,
    flags: &'static [&'static str],
    prelude: &'static str,
    /// The assembler's and the linker's option for each byte order.
    pub orders: [(&'static str, &'static str); 2],
}

pub const SH: Target = Target {
    triple: "sh4-linux-gnu",
    flags: &[],
    prelude: "",
    orders: [("--little", "-EL"), ("--big", "-EB")],
};
pub const ARM: Target = Target {
    triple: "arm-linux-gnueabi",
    flags: &["-march=armv5te"],
    prelude: ".syntax unified",
    orders: [("-EL", "-EL"), ("-EB", "-EB")],
};
pub const THUMB: Target = Target {
    prelude: ".syntax unified; .thumb",
    ..ARM
};
pub const THUMB2: Target = Target {
    flags: &["-march=armv7-a"],
    ..THUMB
};
pub const ARM_BE8: Target = Target {
    flags: &["-march=armv6", "-EB"],
    orders: [("-EB", "--be8"); 2],
    ..ARM
};
pub const MIPS1: Target = Target {
    triple: "mipsel-linux-gnu",
    flags: &["-march=mips1", "-mfp32"],
    prelude: ".set noreorder; .set noat",
    ..ARM
};
pub const MIPS32: Target = Target {
    // Debian's assembler otherwise puts a sync before each ll.
    flags: &["-march=mips32r2", "-mno-fix-loongson3-llsc"],
    ..MIPS1
};
pub const MIPS16: Target = Target {
    prelude: ".set noreorder; .set noat; .set mips16; MIPS16 = 1",
    ..MIPS32
};

/// `range GRANULE` ... `end` declares a range as libras does. `site` ... `end` lists
/// a site, and `pair` ... `end` one with two stores. `keep_even` parts a label from
/// the next instruction, which would set its bit 0 if it were MIPS16.
const MACROS: &str = "
    .macro keep_even
    .ifdef MIPS16
    .byte
    .endif
    .endm
    .macro range granule=0, mark=0
    .pushsection ras_ranges, \"a\"
    .balign 4
    .long 8f + \\mark - ., 9f - 8f, \\granule
    .popsection
8:  keep_even
    .endm
    .macro site mark=0, flags=0
.Lsite\\@: keep_even
    .pushsection ras_sites, \"ao?\", %progbits, .Lsite\\@
    .balign 4
    .long .Lsite\\@ + \\mark - ., 9f - .Lsite\\@ + \\flags
    .popsection
    .endm
    .macro pair mark=0
    site \\mark, 0x80000000
    .endm
    .macro end
9:  keep_even
    .endm
    .text
    .balign 256";

/// A cross tool that is not on PATH comes from the repository's toolchain.
fn cross_tool(words: &[&str], directory: &Path) -> io::Result<Output> {
    const IN_TOOLCHAIN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts/in-toolchain");
    static ANNOUNCE: Once = Once::new();
    let run = |program, arguments| {
        Command::new(program)
            .args(arguments)
            .current_dir(directory)
            .output()
    };
    match run(words[0], &words[1..]) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            // Not eprintln!, whose output the test harness would hold back.
            let notice = b"note: using scripts/in-toolchain for the cross tools; its first run downloads them\n";
            ANNOUNCE.call_once(|| io::stderr().write_all(notice).unwrap());
            run(IN_TOOLCHAIN, words)
        }
        outcome => outcome,
    }
}

/// A directory for one test's files, which goes away with it.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!(
            "{}-{}",
            std::process::id(),
            COUNT.fetch_add(1, Ordering::Relaxed)
        );
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// Runs a command line of the target's binutils or GCC, without the prefix.
    pub fn tool(&self, target: Target, line: &str) {
        let line = format!("{}-{line}", target.triple);
        let words: Vec<_> = line.split_whitespace().collect();
        let output = cross_tool(&words, &self.0).unwrap_or_else(|error| panic!("{line}: {error}"));
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{line}: {errors}");
    }

    /// Expands the library's `sites.inc`, which has the sequences of the GCC plugin.
    pub fn site_macros(&self, target: Target, arch: &str) -> String {
        let library = concat!(env!("CARGO_MANIFEST_DIR"), "/../lib/ras");
        // A link, since the checkout's path may have spaces.
        std::os::unix::fs::symlink(library, self.path("lib")).unwrap();
        let source = format!("lib/arch/{arch}/sites.inc");
        self.tool(
            target,
            &format!("gcc -E -P -x assembler-with-cpp -Ilib/include -o macros.s {source}"),
        );
        String::from_utf8(self.read("macros.s")).unwrap()
    }

    /// Makes the object file `name`. Later `flags` override the target's.
    pub fn assemble(&self, target: Target, flags: &str, name: &str, source: &str) {
        self.write("in.s", format!("{}\n{MACROS}\n{source}\n", target.prelude));
        let defaults = target.flags.join(" ");
        self.tool(target, &format!("as {defaults} {flags} -o {name} in.s"));
    }

    pub fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ras-check"));
        command.args(arguments.split_whitespace());
        let output = command.current_dir(&self.0).output().unwrap();
        Run {
            status: output.status.code().expect("killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    pub fn json(&self, arguments: &str) -> Value {
        self.run(&format!("--json {arguments}")).json()
    }

    /// Asserts that the input is refused, with a message that has `reason` in it.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, reason: &str) {
        let run = self.run(arguments);
        assert_eq!(run.status, 2, "{arguments}: {}", run.stdout);
        assert!(run.stderr.contains(reason), "{arguments}: {}", run.stderr);
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // A failed test leaves its files to be looked at.
        if !std::thread::panicking() {
            fs::remove_dir_all(&self.0).unwrap();
        }
    }
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}", self.stderr))
    }
}

pub fn list<'a>(object: &'a Value, member: &str) -> &'a [Value] {
    object[member].as_array().unwrap()
}

/// Every finding of a report, as address and rule, in order.
pub fn findings(report: &Value) -> Vec<(u64, String)> {
    let holders = list(report, "sequences").iter().chain([report]);
    let mut all: Vec<_> = holders
        .flat_map(|holder| list(holder, "findings"))
        .map(|f| {
            (
                f["address"].as_u64().unwrap(),
                f["rule"].as_str().unwrap().to_owned(),
            )
        })
        .collect();
    all.sort();
    all
}

pub fn rules(report: &Value) -> Vec<String> {
    findings(report).into_iter().map(|(_, rule)| rule).collect()
}

/// Turns each `<rule>` into a label, so that the tools work out its address.
fn label_expectations(source: &str) -> String {
    let mut pieces = source.split('<');
    let mut labelled = pieces.next().unwrap().to_owned();
    for (index, piece) in pieces.enumerate() {
        let (rule, rest) = piece.split_once('>').unwrap();
        labelled += &format!("expect.{index}.{}:{rest}", rule.replace('-', "_"));
    }
    labelled
}

fn expectations(file: &[u8]) -> Vec<(u64, String)> {
    let file = object::File::parse(file).unwrap();
    let labels = file.symbols().filter_map(|symbol| {
        let (_, rule) = symbol
            .name()
            .ok()?
            .strip_prefix("expect.")?
            .split_once('.')?;
        Some((symbol.address() & !1, rule.replace('_', "-")))
    });
    let mut all: Vec<_> = labels.collect();
    all.sort();
    all
}

/// Checks `source` in both byte orders, before and after linking.
#[track_caller]
pub fn verify_with(target: Target, options: &str, source: &str) {
    verify_after(target, options, "", source);
}

/// The same, after a `preamble` in which angle brackets mean nothing special.
#[track_caller]
pub fn verify_after(target: Target, options: &str, preamble: &str, source: &str) {
    let dir = Scratch::new();
    let labelled = format!("{preamble}\n{}", label_expectations(source));
    for (as_order, ld_order) in target.orders {
        dir.assemble(target, as_order, "a.o", &labelled);
        let big = if ld_order == "--be8" { "-EB" } else { "" };
        let link = "-e 0 --unresolved-symbols=ignore-all -o a.out a.o";
        dir.tool(target, &format!("ld {big} {ld_order} {link}"));
        for file in ["a.o", "a.out"] {
            let expected = expectations(&dir.read(file));
            assert_eq!(expected.len(), source.matches('<').count());
            let run = dir.run(&format!("--json {options} {file}"));
            let report = run.json();
            let context = format!("{file} {as_order}\n{source}\n{report:#}");
            assert_eq!(findings(&report), expected, "{context}");
            assert_eq!(run.status, i32::from(!expected.is_empty()), "{context}");
            let checked = options.contains("--mips1") || !list(&report, "sequences").is_empty();
            assert!(checked, "no sequence was found: {context}");
        }
    }
}

/// Makes a test of each `name: source`.
macro_rules! cases {
    ($target:expr, $options:expr; $($name:ident: $source:expr,)*) => {$(
        #[test]
        fn $name() {
            crate::harness::verify_with($target, $options, &$source);
        }
    )*};
}
pub(crate) use cases;
