// SPDX-License-Identifier: GPL-2.0
//! Counts what the programs and libraries in a directory would gain from sequences.

mod kuser;
mod traps;
mod walk;

use std::fs::{File, Metadata};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::elf::{self, Dynamic};
use crate::error::{Error, Result};
use crate::find;
use crate::image::{Image, Note};
use crate::isa::Isa;
use crate::report::{Failure, Report};
use crate::sequence::Kind;

/// What is counted. An instruction goes by its mnemonic.
pub const COLUMNS: [&str; 9] = [
    "ll",
    "sc",
    "sync",
    "rdhwr",
    "kuser",
    "gusa",
    "libatomic",
    "libras",
    "sites",
];

/// A program or shared library.
#[derive(Debug)]
pub struct Program {
    pub path: PathBuf,
    /// Whether its traps had to be told from data, or from MIPS16 code, by their looks.
    pub approximate: bool,
    counts: [usize; COLUMNS.len()],
}

fn position(column: &str) -> usize {
    let position = COLUMNS.iter().position(|&name| name == column);
    position.expect("a name from COLUMNS")
}

impl Program {
    pub fn count(&self, column: &str) -> usize {
        self.counts[position(column)]
    }

    pub fn has_any(&self, columns: &[&str]) -> bool {
        columns.iter().any(|column| self.count(column) != 0)
    }

    fn add(&mut self, column: &str, count: usize) {
        self.counts[position(column)] += count;
    }
}

#[derive(Debug, Default)]
pub struct Survey {
    /// In order of name.
    pub programs: Vec<Program>,
    /// How many regular files are not programs or shared libraries for our CPUs.
    pub passed_over: usize,
}

pub fn survey(directories: &[PathBuf]) -> Report {
    let mut survey = Survey::default();
    let mut failures = Vec::new();
    walk::for_each_file(directories, |path, metadata| {
        let outcome = metadata.and_then(|metadata| survey.add(path, &metadata));
        failures.extend(outcome.err().map(|error| Failure {
            file: Some(path.display().to_string()),
            message: error.to_string(),
        }));
    });
    Report {
        survey: Some(survey),
        failures,
        ..Report::default()
    }
}

impl Survey {
    /// A file that can be examined only in part is added, and gives an error too.
    fn add(&mut self, path: &Path, metadata: &Metadata) -> Result<()> {
        let Some(data) = read_program(path, metadata)? else {
            self.passed_over += 1;
            return Ok(());
        };
        let image = elf::load(&data)?;
        let program = examine(path, &image, &Dynamic::read(&data)?);
        self.programs.push(program);
        match image.note {
            Note::Faulty(why) => Err(why),
            _ if image.has_micromips => Err(Error::new("its microMIPS code was not searched")),
            _ => Ok(()),
        }
    }
}

/// Of any other file, this reads only the start.
fn read_program(path: &Path, metadata: &Metadata) -> Result<Option<Vec<u8>>> {
    // The files of /proc say that they are empty, and reading one may never end.
    if metadata.len() == 0 {
        return Ok(None);
    }
    let (mut file, mut data) = (File::open(path)?, Vec::new());
    let mut header = file.by_ref().take(elf::HEADER_SIZE as u64);
    header.read_to_end(&mut data)?;
    if !elf::is_program(&data)? {
        return Ok(None);
    }
    file.read_to_end(&mut data)?;
    Ok((!elf::lacks_its_code(&data)).then_some(data))
}

fn examine(path: &Path, image: &Image, dynamic: &Dynamic) -> Program {
    let mut program = Program {
        path: path.to_owned(),
        approximate: image.isa == Isa::Mips && traps::need_guessing(image),
        counts: Default::default(),
    };
    match image.isa {
        Isa::Mips | Isa::Mips16 => traps::find(image).for_each(|name| program.add(name, 1)),
        Isa::Arm | Isa::Thumb => program.add("kuser", kuser::count(image)),
        Isa::Sh => {
            let sequences = find::sequences(image, &[]).sequences;
            // One with a faulty set-up is most likely a constant.
            let regions = sequences
                .iter()
                .filter(|s| s.kind == Kind::Gusa && s.defects.is_empty());
            program.add("gusa", regions.count());
        }
    }
    // Many programs are linked with libatomic in case they need it, and call nothing there.
    let calls_libatomic = dynamic.needs("libatomic.so")
        && (dynamic.mentions("__atomic_") || dynamic.mentions("atomic_"));
    program.add("libatomic", calls_libatomic.into());
    let has_libras = dynamic.needs("libras.so") || dynamic.mentions("__ras_shared_v");
    program.add("libras", has_libras.into());
    program.add("sites", image.site_tables.iter().map(Vec::len).sum());
    program
}
