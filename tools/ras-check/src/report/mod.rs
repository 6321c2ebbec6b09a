// SPDX-License-Identifier: GPL-2.0
//! The results of a run, which outlive the files that they came from.

mod json;
mod survey;
mod text;

use crate::finding::Rule;
use crate::image::Place;
use crate::listing::Line;
use crate::survey::Survey;

/// A finding, with all that is needed to show it.
#[derive(Debug)]
pub struct Diagnostic {
    pub file: String,
    pub place: Place,
    pub rule: Rule,
    pub message: String,
    pub listing: Vec<Line>,
}

/// A sequence, and what is wrong with it.
#[derive(Debug)]
pub struct Verdict {
    pub file: String,
    pub kind: &'static str,
    pub place: Place,
    pub length: u32,
    pub granule: u32,
    /// For a site, whether it is marked as ending in two stores.
    pub two_stores: Option<bool>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug)]
pub struct Trap {
    pub file: String,
    pub place: Place,
    pub mnemonic: &'static str,
}

/// Something that could not be checked.
#[derive(Debug)]
pub struct Failure {
    pub file: Option<String>,
    pub message: String,
}

#[derive(Debug, Default)]
pub struct Report {
    pub verdicts: Vec<Verdict>,
    /// What `--mips1` found, other than what the verdicts hold.
    pub elsewhere: Vec<Diagnostic>,
    pub traps: Vec<Trap>,
    pub failures: Vec<Failure>,
    /// How many findings `--allow` has removed.
    pub allowed: usize,
    /// If the inputs were directories.
    pub survey: Option<Survey>,
}

impl Report {
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        let in_sequences = self.verdicts.iter().flat_map(|v| &v.diagnostics);
        in_sequences.chain(&self.elsewhere)
    }

    pub fn allow(&mut self, rule: Rule) {
        let in_sequences = self.verdicts.iter_mut().map(|v| &mut v.diagnostics);
        for diagnostics in in_sequences.chain([&mut self.elsewhere]) {
            let before = diagnostics.len();
            diagnostics.retain(|diagnostic| diagnostic.rule != rule);
            self.allowed += before - diagnostics.len();
        }
    }

    /// 0 if clean, 1 if there are findings, 2 if some input went unchecked.
    pub fn exit_status(&self) -> u8 {
        if self.failures.is_empty() {
            self.diagnostics().next().is_some().into()
        } else {
            2
        }
    }
}
