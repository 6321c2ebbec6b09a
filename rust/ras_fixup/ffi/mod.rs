// SPDX-License-Identifier: GPL-2.0

//! What C calls, and what it supplies in return; `kernel/ras_fixup/core.h` is the other side.
//!
//! Only scalars cross this edge. The kernel's structures are reached through [`words::Words`].

/// Whether a Kconfig option is set.
#[cfg(not(target_arch = "wasm32"))]
macro_rules! enabled {
    ($option:ident) => {
        cfg!($option)
    };
}

/// This becomes `IS_ENABLED()` in the generated C, which thus suits every configuration.
#[cfg(target_arch = "wasm32")]
macro_rules! enabled {
    ($option:ident) => {{
        unsafe extern "C" {
            safe fn $option() -> u32;
        }
        $option() != 0
    }};
}

/// The index of a member in a structure of `ras_core.h`; without one, the structure's size.
macro_rules! member {
    ($structure:ident $(. $member:ident)?) => {
        const {
            crate::decisions::header::member(
                stringify!($structure),
                concat!("", $(stringify!($member))?),
            )
        }
    };
}

/// A constant of the C headers.
macro_rules! constant {
    ($name:ident) => {
        const { crate::decisions::header::constant(stringify!($name)) }
    };
}

mod hooks;
mod lists;
mod mips;
mod prctl;
mod tst;
mod ucas;
mod words;

use crate::decisions::types::Result;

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
