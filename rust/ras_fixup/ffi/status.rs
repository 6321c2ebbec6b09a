// SPDX-License-Identifier: GPL-2.0

//! Results as C takes them.

use crate::decisions::types::Result;

/// A small number, or minus an `enum ras_error`.
pub(super) fn status(result: Result<u32>) -> i32 {
    match result {
        Ok(value) => value as i32,
        Err(error) => (error as i32).wrapping_neg(),
    }
}
