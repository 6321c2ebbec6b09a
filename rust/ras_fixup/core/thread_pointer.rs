// SPDX-License-Identifier: GPL-2.0

//! A thread pointer that MIPS programs read with no trap.
//!
//! With one CPU there is one running thread, so one word at a fixed address serves them all.

use super::types::{Error, Result};

/// Accepts a request to map the word's page, given what is at its address.
///
/// Each shared object of a process asks, and nothing of the program's is ever replaced.
pub fn check_place(occupied: bool, by_the_page: bool) -> Result {
    match (occupied, by_the_page) {
        (false, _) => Ok(()),
        (true, true) => Err(Error::AlreadyDone),
        (true, false) => Err(Error::Overlap),
    }
}
