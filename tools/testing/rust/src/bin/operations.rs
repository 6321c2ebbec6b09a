// SPDX-License-Identifier: GPL-2.0
//! What each atomic operation costs, in the lines that bench/measure.h describes.
//!
//! It is built for our target with std's `AtomicU64`, and for rustc's own with that of the
//! crate portable-atomic.

use std::ffi::c_long;
use std::hint::black_box;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

#[cfg(not(target_has_atomic = "64"))]
use portable_atomic::AtomicU64;
#[cfg(target_has_atomic = "64")]
use std::sync::atomic::AtomicU64;

static WIDE: AtomicU64 = AtomicU64::new(0);
static WORD: AtomicU32 = AtomicU32::new(0);

extern "C" {
    fn time_per_iteration(run: extern "C" fn(c_long)) -> f64;
}

/// The time of one turn of a loop round the expression, whose result is kept.
macro_rules! time {
    ($operation:expr) => {{
        extern "C" fn run(count: c_long) {
            for _ in 0..count {
                black_box($operation);
            }
        }
        // SAFETY: The function only calls `run` and reads the clock.
        unsafe { time_per_iteration(run) }
    }};
}

fn main() {
    let (nothing, word, wide) = (time!(()), time!(0u32), time!(0u64));
    let times = [
        ("u32-fetch_add", time!(WORD.fetch_add(1, SeqCst)) - word),
        ("load", time!(WIDE.load(SeqCst)) - wide),
        ("store", time!(WIDE.store(0, SeqCst)) - nothing),
        // It always matches, and so always stores.
        (
            "compare_exchange",
            time!(WIDE.compare_exchange(0, 0, SeqCst, SeqCst).is_ok()) - word,
        ),
        ("swap", time!(WIDE.swap(1, SeqCst)) - wide),
        ("fetch_add", time!(WIDE.fetch_add(1, SeqCst)) - wide),
        ("fetch_sub", time!(WIDE.fetch_sub(1, SeqCst)) - wide),
        ("fetch_and", time!(WIDE.fetch_and(5, SeqCst)) - wide),
        ("fetch_or", time!(WIDE.fetch_or(5, SeqCst)) - wide),
        ("fetch_xor", time!(WIDE.fetch_xor(5, SeqCst)) - wide),
        ("fetch_nand", time!(WIDE.fetch_nand(5, SeqCst)) - wide),
        ("fetch_min", time!(WIDE.fetch_min(5, SeqCst)) - wide),
        ("fetch_max", time!(WIDE.fetch_max(5, SeqCst)) - wide),
    ];
    for (name, time) in times {
        println!("{name} {time:.2}");
    }
}
