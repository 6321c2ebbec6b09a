// SPDX-License-Identifier: GPL-2.0

//! What C calls, and what it supplies in return; `kernel/ras_fixup/core.h` is the other side.
//!
//! Only scalars cross this edge. Pointers are handles that Rust hands back and never follows.

mod hooks;
mod prctl;
mod ranges;
mod ucas;

use crate::decisions::{prctl::Features, types::Result};

const FEATURES: Features = Features {
    ranges: cfg!(CONFIG_RAS_FIXUP_SEQUENCES),
    gusa: cfg!(CONFIG_RAS_FIXUP_GUSA),
    kuser: cfg!(CONFIG_RAS_FIXUP_KUSER),
    tst: cfg!(CONFIG_RAS_FIXUP_TST),
};

/// A small result, or minus an `enum ras_error`.
fn status(result: Result<u32>) -> i32 {
    match result {
        Ok(value) => value as i32,
        Err(error) => (error as i32).wrapping_neg(),
    }
}

/// Nothing defines the function, so the build fails if the core could panic.
#[cfg(target_arch = "wasm32")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn ras_core_must_not_panic() -> !;
    }
    ras_core_must_not_panic()
}
