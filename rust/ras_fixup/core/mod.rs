// SPDX-License-Identifier: GPL-2.0

//! Every decision about restartable atomic sequences.
//!
//! On one CPU, a load-modify-store run is atomic if the thread goes back to its start whenever
//! something else may have run in the middle. Each scheme says where saved registers stand in
//! such a run, and `fixup` says what to do about it.
//!
//! This code is called from interrupt handlers and the scheduler. It does not allocate or panic,
//! it keeps no statics, and it is correct for any register values.

#![forbid(unsafe_code)]

pub mod exec;
pub mod fixup;
pub mod gusa;
pub mod k1_sc;
pub mod kuser;
pub mod lifetime;
pub mod position;
pub mod prctl;
pub mod range;
pub mod sites;
pub mod span;
pub mod tables;
pub mod thread_pointer;
pub mod tst;
pub mod two_stores;
pub mod types;
pub mod ucas;
