// SPDX-License-Identifier: GPL-2.0
//! The report for tools.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Diagnostic, Failure, Report, Trap, Verdict};
use crate::image::Place;

/// Adds to `object` the members that say where it is.
fn located(mut object: Value, file: &str, place: &Place) -> Value {
    object["file"] = json!(file);
    object["section"] = json!(place.section);
    object["symbol"] = json!(place.symbol);
    object["offset"] = json!(place.offset);
    object["address"] = json!(place.address);
    object
}

fn finding(diagnostic: &Diagnostic) -> Value {
    let offender = diagnostic.listing.iter().find(|line| line.offending);
    let object = json!({
        "rule": diagnostic.rule.id(),
        "message": diagnostic.message,
        "help": diagnostic.rule.help(),
        "instruction": offender.map(|line| &line.text),
    });
    located(object, &diagnostic.file, &diagnostic.place)
}

fn sequence(verdict: &Verdict) -> Value {
    let mut object = json!({
        "kind": verdict.kind,
        "length": verdict.length,
        "granule": verdict.granule,
        "findings": Value::from_iter(verdict.diagnostics.iter().map(finding)),
    });
    if let Some(two_stores) = verdict.two_stores {
        object["two_stores"] = json!(two_stores);
    }
    located(object, &verdict.file, &verdict.place)
}

fn trap(trap: &Trap) -> Value {
    located(
        json!({"instruction": trap.mnemonic}),
        &trap.file,
        &trap.place,
    )
}

fn error(failure: &Failure) -> Value {
    json!({"file": failure.file, "message": failure.message})
}

impl Report {
    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let mut document = json!({
            "sequences": Value::from_iter(self.verdicts.iter().map(sequence)),
            "findings": Value::from_iter(self.elsewhere.iter().map(finding)),
            "traps": Value::from_iter(self.traps.iter().map(trap)),
            "allowed": self.allowed,
            "errors": Value::from_iter(self.failures.iter().map(error)),
        });
        if let Some(survey) = &self.survey {
            document["survey"] = survey.to_json();
        }
        writeln!(out, "{document:#}")
    }
}
