// SPDX-License-Identifier: GPL-2.0
//! Runs ras-check on programs that the cross assemblers make as the tests run.

mod arm;
mod command_line;
mod files;
mod fuzz;
mod gusa;
mod harness;
mod inline;
mod mips;
mod mips1;
mod mips16;
mod note;
mod ranges;
mod sh;
mod sites;
mod survey;
mod tst;
mod two_stores;
mod unexamined;
