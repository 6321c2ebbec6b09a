// SPDX-License-Identifier: GPL-2.0
//! The command line.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use ras_check::{Options, Report, Request, Rule, Spec, check_files, survey};

const AFTER_HELP: &str = "\
gUSA regions, sites, and ranges declared with the libras macros are found without being named.

SPEC is SYMBOL[+OFF][,LEN[,GRANULE]] or 0xADDR,LEN[,GRANULE]. LEN defaults to the rest of
the symbol, and GRANULE to 0, which means one sequence.

Given only directories, such as a root file system, it checks no sequence. It lists the traps,
kuser helper calls and libatomic users in each program and library, to show what they can gain.

Exit status: 0 if clean, 1 if there are findings, 2 if any part of an input could not be
checked.";

fn command() -> Command {
    let flag = |name, help| {
        Arg::new(name)
            .long(name)
            .help(help)
            .action(ArgAction::SetTrue)
    };
    let spec = |name, help| {
        let option = flag(name, help).action(ArgAction::Append);
        option.value_parser(|text: &str| text.parse::<Spec>())
    };
    Command::new(env!("CARGO_PKG_NAME"))
        .version(include_str!("../../../VERSION").trim_ascii_end())
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help(AFTER_HELP)
        .args([
            flag("json", "Write the report as JSON"),
            spec("range", "Check this range too").value_name("SPEC"),
            spec("tst", "Check this /dev/tst routine too").value_name("SYMBOL"),
            flag(
                "mips1",
                "Scan all code for MIPS I hazards and later instructions",
            ),
            flag("deny-traps", "Make findings of what --list-traps lists").requires("mips1"),
            flag("list-traps", "List ll, sc, sync and rdhwr by function"),
            Arg::new("allow")
                .long("allow")
                .value_name("RULE")
                .help("Only count the findings of this rule")
                .value_parser(Rule::ALL.map(Rule::id))
                .hide_possible_values(true)
                .action(ArgAction::Append),
            Arg::new("files")
                .value_name("FILE")
                .help("An ELF executable, shared object, object file or archive; or a directory")
                .value_parser(value_parser!(PathBuf))
                .action(ArgAction::Append)
                .required(true),
        ])
}

fn all<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> Vec<T> {
    matches
        .get_many(name)
        .into_iter()
        .flatten()
        .cloned()
        .collect()
}

fn print(report: &Report, as_json: bool) -> io::Result<()> {
    report.write_failures(&mut io::stderr())?;
    let mut out = BufWriter::new(io::stdout().lock());
    if as_json {
        report.write_json(&mut out)?;
    } else {
        report.write_text(&mut out)?;
    }
    out.flush()
}

fn check(paths: &[PathBuf], matches: &ArgMatches) -> Report {
    let ranges = all(matches, "range").into_iter().map(Request::range);
    let routines = all(matches, "tst").into_iter().map(Request::tst);
    let options = Options {
        requests: ranges.chain(routines).collect(),
        mips1: matches.get_flag("mips1"),
        deny_traps: matches.get_flag("deny-traps"),
        list_traps: matches.get_flag("list-traps"),
    };
    let mut report = check_files(paths, &options);
    let allowed: Vec<String> = all(matches, "allow");
    for rule in Rule::ALL {
        if allowed.iter().any(|id| id == rule.id()) {
            report.allow(rule);
        }
    }
    report
}

fn refuse_options_for_files(matches: &ArgMatches) {
    let is_given = |name: &&str| matches.value_source(name) == Some(ValueSource::CommandLine);
    let options = ["range", "tst", "mips1", "list-traps", "allow"];
    if let Some(name) = options.into_iter().find(is_given) {
        let message = format!("--{name} is for files, not for a directory");
        let conflict = clap::error::ErrorKind::ArgumentConflict;
        command().error(conflict, message).exit();
    }
}

fn main() -> ExitCode {
    let matches = command().get_matches();
    let paths: Vec<PathBuf> = all(&matches, "files");
    let report = if paths.iter().all(|path| path.is_dir()) {
        refuse_options_for_files(&matches);
        survey(&paths)
    } else {
        check(&paths, &matches)
    };
    match print(&report, matches.get_flag("json")) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            // If this fails too, the status is all that is left to say it with.
            let _ = writeln!(io::stderr(), "ras-check: error: cannot write: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::from(report.exit_status()),
    }
}
