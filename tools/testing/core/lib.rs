// SPDX-License-Identifier: GPL-2.0

//! The same source that the kernel builds.

#![no_std]

#[path = "../../../rust/ras_fixup/wasm/bindings.rs"]
pub mod bindings;
#[path = "../../../rust/ras_fixup/core/mod.rs"]
mod decisions;

pub use decisions::*;
