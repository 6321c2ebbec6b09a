// SPDX-License-Identifier: GPL-2.0
//! The report on a directory.

use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;

use serde_json::{Value, json};

use super::text::{counted, printable};
use crate::survey::{COLUMNS, Program, Survey};

const OURS: &[&str] = &["libras", "sites"];

fn meaning(column: &str) -> &'static str {
    match column {
        "ll" | "sc" => "traps on MIPS I and the R5900 (no llsc in /proc/cpuinfo)",
        "sync" => "traps on MIPS I",
        "rdhwr" => "reads the thread pointer; traps if there is no userlocal in /proc/cpuinfo",
        "kuser" => "calls one of the ARM kernel's helpers for atomic operations",
        "gusa" => "an atomic operation in SuperH's own form; does not trap",
        "libatomic" => "the file calls libatomic.so",
        "libras" => "the file already calls libras, or offers it to others",
        _ => "our restartable sequences, already in the file",
    }
}

impl Survey {
    fn listed(&self) -> impl Iterator<Item = &Program> {
        self.programs.iter().filter(|p| p.has_any(&COLUMNS))
    }

    fn total(&self, column: &str) -> usize {
        self.programs.iter().map(|p| p.count(column)).sum()
    }

    /// One clause for each thing that would help.
    fn cures(&self) -> Vec<String> {
        let is_our_libatomic = |program: &Program| {
            let name = program.path.file_name().unwrap_or_default();
            program.has_any(OURS) && name.as_bytes().starts_with(b"libatomic.so")
        };
        let mut cures = Vec::new();
        let mut offer = |columns: &[&str], unless: &[&str], cure: &str| {
            let gains = |p: &&Program| p.has_any(columns) && !p.has_any(unless);
            match self.programs.iter().filter(gains).count() {
                0 => {}
                files => cures.push(format!("{cure} {}", counted(files, "file"))),
            }
        };
        // libras keeps some traps and kuser calls for other kernels, but no rdhwr.
        offer(
            &["ll", "sc", "sync"],
            OURS,
            "on MIPS I, ras-inline would end the traps of",
        );
        offer(
            &["rdhwr"],
            &[],
            "without userlocal, ras-thread-pointer would end the rdhwr traps of",
        );
        offer(
            &["kuser"],
            OURS,
            "ras or ras-inline would shorten the compiler's atomic operations in",
        );
        offer(
            &["gusa"],
            OURS,
            "ras-inline would shorten the compiler's atomic operations in",
        );
        let libatomic = if self.programs.iter().any(is_our_libatomic) {
            "our libatomic.so.1 is here, and can serve"
        } else {
            "with no rebuild, our libatomic.so.1 can serve"
        };
        offer(&["libatomic"], OURS, libatomic);
        cures
    }

    fn advice(&self) -> String {
        let cures = self.cures();
        if !cures.is_empty() {
            cures.join("; ")
        } else if self.listed().next().is_some() {
            "each file that is listed has libras or sites already".into()
        } else if self.programs.is_empty() {
            "there is no program for 32-bit SuperH, ARM or MIPS here; name an unpacked root".into()
        } else {
            "nothing was found that ras_fixup would make faster".into()
        }
    }

    fn write_table(&self, out: &mut impl Write) -> io::Result<()> {
        let columns = Vec::from_iter(COLUMNS.into_iter().filter(|c| self.total(c) != 0));
        let row = |cell: &dyn Fn(&str) -> String| -> String {
            let padded = |name: &&str| format!("{:>1$} ", cell(name), name.len().max(6));
            columns.iter().map(padded).collect()
        };
        writeln!(out, "{} file", row(&str::to_owned))?;
        for program in self.listed() {
            let cells = row(&|column| match program.count(column) {
                0 => "-".to_owned(),
                count => count.to_string(),
            });
            let name = printable(&program.path.to_string_lossy());
            let mark = if program.approximate { " ~" } else { "" };
            writeln!(out, "{cells} {name}{mark}")?;
        }
        writeln!(out, "{} total\n", row(&|c| self.total(c).to_string()))?;
        for column in &columns {
            writeln!(out, "{column:10} {}", meaning(column))?;
        }
        if self.listed().any(|program| program.approximate) {
            let why = "no section headers, or MIPS16 code: ll, sc and sync are approximate";
            writeln!(out, "{:10} {why}", "~")?;
        }
        writeln!(
            out,
            "These are places in the code. They do not say how often each runs.\n"
        )
    }

    pub(super) fn write_text(&self, out: &mut impl Write, failures: usize) -> io::Result<()> {
        if self.listed().next().is_some() {
            self.write_table(out)?;
        }
        let examined = counted(self.programs.len(), "file");
        let listed = self.listed().count();
        write!(
            out,
            "{examined} examined, {listed} listed, {} passed over",
            self.passed_over
        )?;
        if failures != 0 {
            write!(out, ", {}", counted(failures, "error"))?;
        }
        writeln!(out, "\nAdvice: {}.", self.advice())
    }

    pub(super) fn to_json(&self) -> Value {
        let file = |program: &Program| {
            let mut object = Value::from_iter(COLUMNS.map(|c| (c, program.count(c))));
            object["file"] = json!(program.path.to_string_lossy());
            object["approximate"] = json!(program.approximate);
            object
        };
        json!({
            "files": Value::from_iter(self.listed().map(file)),
            "totals": Value::from_iter(COLUMNS.map(|c| (c, self.total(c)))),
            "examined": self.programs.len(),
            "passed_over": self.passed_over,
            "advice": self.advice(),
        })
    }
}
