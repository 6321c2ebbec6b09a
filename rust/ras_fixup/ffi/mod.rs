// SPDX-License-Identifier: GPL-2.0

//! What C calls. `include/linux/ras_core.h` is the other side.
//!
//! Each function here turns C's pointers into references, asks the core, and hands back its answer.

/// Fails the build unless C declares the function as it is defined. Give a `_` for each parameter.
macro_rules! check_signature {
    ($name:ident($($parameter:ty),*)) => {
        const _: () = {
            let declared: unsafe extern "C" fn($($parameter),*) -> _ = crate::bindings::$name;
            let _ = [declared, $name];
        };
    };
}

#[cfg(CONFIG_RAS_FIXUP_TST)]
mod address_error;
#[cfg(CONFIG_RAS_FIXUP_SEQUENCES)]
mod fixup;
mod prctl;
#[cfg(CONFIG_RAS_FIXUP_SEQUENCES)]
mod ranges;
mod status;
#[cfg(CONFIG_RAS_FIXUP_SITES)]
mod tables;
#[cfg(CONFIG_RAS_FIXUP_SEQUENCES)]
mod thread;
#[cfg(CONFIG_RAS_FIXUP_THREAD_POINTER)]
mod thread_pointer;
#[cfg(CONFIG_RAS_FIXUP_TST)]
mod tst;
mod ucas;
