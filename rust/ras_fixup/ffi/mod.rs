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

mod address_error;
mod exec;
mod fixup;
mod prctl;
mod ranges;
mod status;
mod tables;
mod thread;
mod thread_pointer;
mod tst;
mod ucas;
