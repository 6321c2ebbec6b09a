// SPDX-License-Identifier: GPL-2.0

//! Every decision about restartable atomic sequences.
//!
//! On one CPU, a load-modify-store run is atomic if the thread goes back to its start whenever
//! something else may have run in the middle. Each scheme says where saved registers stand in
//! such a run; [`fixup`] says what to do about it.
//!
//! This code is called from interrupt handlers and the scheduler. It does not allocate or panic,
//! and it is correct for any register values. It also gets to SuperH by way of WebAssembly
//! without memory, so it keeps no statics and indexes no arrays: the kernel supplies those
//! through traits.

#![forbid(unsafe_code)]

pub mod fixup;
pub mod gusa;
pub mod header;
pub mod k1_sc;
pub mod kuser;
pub mod prctl;
pub mod range;
pub mod sites;
pub mod table;
pub mod thread_pointer;
pub mod tst;
pub mod types;
pub mod ucas;
