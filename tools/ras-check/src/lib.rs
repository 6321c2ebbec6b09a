// SPDX-License-Identifier: GPL-2.0
//! Checks that restartable atomic sequences can really be restarted.
//!
//! `input` and `elf` turn a file into an `image`; `find` picks out its sequences;
//! `graph` runs each down every path, with the effects that `isa` decodes; `rules`
//! judges the paths; and `report` says what came of it. `survey` counts what the
//! images in a directory would gain from such sequences.

mod check;
mod converted;
mod elf;
mod error;
mod find;
mod finding;
mod graph;
mod image;
mod input;
mod isa;
mod linker_script;
mod listing;
mod mips1;
mod report;
mod rules;
mod sequence;
mod step;
mod survey;
mod symbols;

pub use check::{Options, check_files};
pub use find::{Request, Spec};
pub use finding::Rule;
pub use report::Report;
pub use survey::survey;
