// SPDX-License-Identifier: GPL-2.0

//! What `bindgen.sh` has made of the C headers, for a build that has no `kernel` crate.

#![allow(
    clippy::all,
    clippy::pedantic,
    clippy::undocumented_unsafe_blocks,
    dead_code,
    missing_docs,
    non_camel_case_types,
    non_upper_case_globals,
    unreachable_pub,
    unsafe_op_in_unsafe_fn
)]

include!(env!("RAS_BINDINGS"));
