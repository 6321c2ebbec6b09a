// SPDX-License-Identifier: GPL-2.0
//! Checks files, and gathers the results into a [`Report`].

use std::collections::HashSet;
use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::find::{self, Found, Request};
use crate::finding::{Finding, Rule};
use crate::image::{Image, Note};
use crate::isa::Isa;
use crate::report::{Diagnostic, Failure, Report, Trap, Verdict};
use crate::sequence::{Kind, Sequence};
use crate::{elf, input, listing, mips1, rules};

#[derive(Default)]
pub struct Options {
    pub requests: Vec<Request>,
    pub mips1: bool,
    pub deny_traps: bool,
    pub list_traps: bool,
}

pub fn check_files(paths: &[PathBuf], options: &Options) -> Report {
    let mut report = Report::default();
    let mut met = HashSet::new();
    for path in paths {
        input::for_each_object(path, |file, data| {
            match data.and_then(|data| check_object(&file, data, options, &mut report)) {
                Ok(requests) => met.extend(requests),
                Err(error) => report.failures.push(Failure {
                    file: Some(file),
                    message: error.to_string(),
                }),
            }
        });
    }
    // A file that could not be read may well have had the missing symbols.
    if report.failures.is_empty() {
        let requests = options.requests.iter().enumerate();
        let unmet = requests.filter(|(index, _)| !met.contains(index));
        report.failures.extend(unmet.map(|(_, request)| Failure {
            file: None,
            message: format!("'{}' names no code in any input", request.text()),
        }));
    }
    report
}

/// Returns the indices of the requests that named something in this file.
fn check_object(
    file: &str,
    data: &[u8],
    options: &Options,
    report: &mut Report,
) -> Result<Vec<usize>> {
    let image = &elf::load(data)?;
    let scans = options.mips1 || options.list_traps;
    if scans {
        require_mips_sections(image)?;
    }
    let Found {
        sequences,
        met,
        refusals,
    } = find::sequences(image, &options.requests);
    let unexamined = blind_spots(image, scans).into_iter().chain(refusals);
    report.failures.extend(unexamined.map(|why| Failure {
        file: Some(file.to_owned()),
        message: why.to_string(),
    }));

    let valid = sequences.iter().filter(|s| s.defects.is_empty());
    let ranges: Vec<_> = valid.filter(|s| s.kind.is_range()).collect();
    let mips1 = options.mips1 || image.built_for_mips1;

    let mut reported = HashSet::new();
    for sequence in &sequences {
        let findings = rules::check(image, sequence, &ranges, mips1);
        reported.extend(findings.iter().map(|found| (found.address, found.rule)));
        report
            .verdicts
            .push(verdict(file, image, sequence, findings));
    }
    if options.mips1 {
        let findings = mips1::scan(image, options.deny_traps).into_iter();
        // The routine of /dev/tst stores through k1 under rules of its own.
        let in_routine = |address| {
            let mut routines = sequences.iter().filter(|s| s.kind == Kind::Tst);
            routines.any(|routine| (routine.start..routine.end()).contains(&address))
        };
        let fresh = findings
            .filter(|found| !reported.contains(&(found.address, found.rule)))
            .filter(|found| found.rule != Rule::ConvertedForm || !in_routine(found.address));
        let diagnostics = fresh.map(|found| diagnose(file, image, None, found));
        report.elsewhere.extend(diagnostics);
    }
    if options.list_traps {
        let traps = mips1::traps(image).into_iter();
        report.traps.extend(traps.map(|(address, mnemonic)| Trap {
            file: file.to_owned(),
            place: image.place(address),
            mnemonic,
        }));
    }
    Ok(met)
}

/// What cannot be seen in a file whose other parts can be checked.
fn blind_spots(image: &Image, scans: bool) -> Vec<Error> {
    let mut spots = Vec::new();
    if let Note::Faulty(why) = &image.note {
        spots.push(why.clone());
    }
    if !image.has_sections {
        spots.push(Error::new(match image.note {
            Note::Sound => "without section headers, ras_ranges cannot be found, nor any symbol; \
                 only sites, gUSA regions and ranges given by address were checked",
            _ => "without section headers, ras_ranges and ras_sites cannot be found, nor any symbol; \
                 only gUSA regions and ranges given by address were checked",
        }));
    }
    if image.awaits_lto {
        spots.push(Error::new(
            "what was compiled with -flto has no machine code yet; check the linked file",
        ));
    }
    let example = image.symbols.first_compressed();
    if scans && (example.is_some() || image.has_compressed_mips && !image.code.is_empty()) {
        let name = example.map(|symbol| String::from_utf8_lossy(symbol.name));
        let such_as = name.map(|name| format!(", such as {}", name.escape_debug()));
        spots.push(Error::new(format!(
            "cannot decode its MIPS16 or microMIPS code{}; only code with an ordinary symbol was scanned",
            such_as.unwrap_or_default()
        )));
    }
    spots
}

fn require_mips_sections(image: &Image) -> Result<()> {
    let need = match image.isa {
        Isa::Mips if image.has_sections => return Ok(()),
        Isa::Mips => "section headers, to tell code from data",
        _ => "a MIPS file",
    };
    Err(Error::new(format!("--mips1 and --list-traps need {need}")))
}

fn verdict(file: &str, image: &Image, sequence: &Sequence, findings: Vec<Finding>) -> Verdict {
    // A granule that is padded at the front is named after the function behind that.
    let mut functions = image.symbols.functions_in(sequence.start, sequence.end());
    let function = functions.next().filter(|_| sequence.granule != 0);
    let landmark = function.map_or(sequence.start, |function| function.address);
    Verdict {
        file: file.to_owned(),
        kind: sequence.kind.id(),
        place: image.place_by(sequence.start, landmark),
        length: sequence.length,
        granule: sequence.granule,
        two_stores: (sequence.kind.is_site()).then_some(sequence.kind == Kind::TwoStoreSite),
        diagnostics: (findings.into_iter())
            .map(|finding| diagnose(file, image, Some(sequence), finding))
            .collect(),
    }
}

fn diagnose(file: &str, image: &Image, within: Option<&Sequence>, finding: Finding) -> Diagnostic {
    Diagnostic {
        file: file.to_owned(),
        place: image.place(finding.address),
        listing: listing::around(image, within, finding.address),
        rule: finding.rule,
        message: finding.message,
    }
}
