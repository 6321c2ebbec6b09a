// SPDX-License-Identifier: GPL-2.0

//! The core of `CONFIG_RAS_FIXUP` and its edge towards C.
//!
//! This crate does not use the `kernel` crate, so that it also builds for architectures that have
//! no `CONFIG_RUST`. See `Documentation/ras_fixup/internals.rst`.

// Each architecture uses a part, and the host tests use all of it.
#[allow(dead_code, unreachable_pub)]
#[path = "core/mod.rs"]
mod decisions;
mod ffi;
