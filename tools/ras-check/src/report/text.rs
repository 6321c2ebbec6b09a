// SPDX-License-Identifier: GPL-2.0
//! The report in the manner of a compiler.

use std::fmt;
use std::io::{self, Write};

use super::{Diagnostic, Failure, Report, Trap};
use crate::image::Place;

impl Place {
    fn owner(&self) -> Option<&str> {
        self.symbol.as_deref().or(self.section.as_deref())
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.offset < 0 { '-' } else { '+' };
        match self.owner() {
            // Names come from the file, and must not drive the terminal.
            Some(name) => write!(f, "{}{sign}{:#x}", name.escape_debug(), self.offset.abs()),
            None => write!(f, "{:#x}", self.address),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject = self.file.as_deref().unwrap_or("ras-check");
        write!(f, "{subject}: error: {}", self.message)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, place, rule) = (&self.file, &self.place, self.rule);
        writeln!(f, "{file}:{place}: error: {} [{}]", self.message, rule.id())?;
        for line in &self.listing {
            let mark = if line.offending { "=>" } else { "" };
            writeln!(f, "  {mark:2} {:8x}:  {}", line.address, line.text)?;
        }
        writeln!(f, "  help: {}", rule.help())
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// For names that come from a directory, and must not drive the terminal.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, "?")
}

impl Report {
    pub fn write_failures(&self, out: &mut impl Write) -> io::Result<()> {
        for failure in &self.failures {
            match self.survey {
                Some(_) => writeln!(out, "{}", printable(&failure.to_string()))?,
                None => writeln!(out, "{failure}")?,
            }
        }
        Ok(())
    }

    /// Writes all but the failures, which belong on standard error.
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        if let Some(survey) = &self.survey {
            return survey.write_text(out, self.failures.len());
        }
        for diagnostic in self.diagnostics() {
            writeln!(out, "{diagnostic}")?;
        }
        let same_function =
            |a: &Trap, b: &Trap| a.file == b.file && a.place.owner() == b.place.owner();
        for traps in self.traps.chunk_by(same_function) {
            let owner = traps[0].place.owner().unwrap_or_default().escape_debug();
            let count = counted(traps.len(), "instruction");
            writeln!(
                out,
                "{}:{owner}: note: {count} that MIPS I traps on",
                traps[0].file
            )?;
            for trap in traps {
                writeln!(out, "     {:8x}:  {}", trap.place.address, trap.mnemonic)?;
            }
        }
        let mut totals = vec![
            counted(self.verdicts.len(), "sequence"),
            counted(self.diagnostics().count(), "finding"),
        ];
        if self.allowed != 0 {
            totals.push(format!("{} allowed", self.allowed));
        }
        if !self.failures.is_empty() {
            let same_file = |a: &Failure, b: &Failure| a.file.is_some() && a.file == b.file;
            let inputs = self.failures.chunk_by(same_file).count();
            totals.push(counted(inputs, "input") + " not checked");
        }
        writeln!(out, "{}", totals.join(", "))
    }
}
