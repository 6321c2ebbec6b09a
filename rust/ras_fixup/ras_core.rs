// SPDX-License-Identifier: GPL-2.0

//! The core of `CONFIG_RAS_FIXUP` and its edge towards C.
//!
//! Of the `kernel` crate this uses only the bindings, so that it also builds for kernels without
//! `CONFIG_RUST`. See `Documentation/ras_fixup/internals.rst`.

// Each configuration uses a part, and the host tests use all of it.
#[allow(dead_code, unreachable_pub)]
#[path = "core/mod.rs"]
mod decisions;
mod ffi;

#[cfg(not(target_arch = "wasm32"))]
use kernel::bindings;

#[cfg(target_arch = "wasm32")]
#[path = "wasm/bindings.rs"]
mod bindings;

/// Nothing defines the function, so the build fails if the core could panic.
#[cfg(target_arch = "wasm32")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn ras_core_must_not_panic() -> !;
    }
    ras_core_must_not_panic()
}
