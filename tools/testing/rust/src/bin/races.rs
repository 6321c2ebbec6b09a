// SPDX-License-Identifier: GPL-2.0
//! Every method of `AtomicU64` and `AtomicI64`, contended by threads, processes and
//! signal handlers. With the argument `threads`, processes are left out.

#[path = "../harness.rs"]
mod harness;

use std::sync::atomic::{Ordering::SeqCst, *};

use harness::{Race, Rivals, NARROW, WIDE};

/// Both halves of each multiple of this are equal, so a torn value shows.
const STEP: u64 = (1 << 32) | 1;
/// Adding this carries into the upper half nearly every time.
const CARRYING_STEP: u64 = 0xffff_fff1;

#[repr(C)]
struct Shared {
    unsigned: AtomicU64,
    signed: AtomicI64,
    word: AtomicU32,
    /// What the steps claim to have done, counted in words.
    claimed: AtomicU32,
    is_spoilt: AtomicBool,
}

static PAGE: AtomicPtr<Shared> = AtomicPtr::new(std::ptr::null_mut());

extern "C" fn prepare() {
    PAGE.store(harness::shared_page().cast(), SeqCst);
}

fn shared() -> &'static Shared {
    // SAFETY: `prepare` has put a page there that stays, and zeros are a valid `Shared`.
    unsafe { &*PAGE.load(Ordering::Relaxed) }
}

fn whole(value: u64) -> u64 {
    if value >> 32 != value & 0xffff_ffff {
        shared().is_spoilt.store(true, SeqCst);
    }
    value
}

/// A race on one field. The step says whether it counted, and the total is then checked.
macro_rules! race {
    ($name:expr, $counter:expr, $object:ident = $field:ident, $step:expr, $steps:ident => $total:expr) => {{
        extern "C" fn step() -> bool {
            let $object = &shared().$field;
            $step
        }
        extern "C" fn is_exact($steps: u32) -> bool {
            let $object = &shared().$field;
            $total && !shared().is_spoilt.load(SeqCst)
        }
        Race {
            name: $name,
            prepare,
            step,
            is_exact,
            counted_in: $counter,
        }
    }};
}

/// The races of one type.
macro_rules! races {
    ($field:ident, $type:ty) => {{
        fn times(steps: u32, step: u64) -> $type {
            u64::from(steps).wrapping_mul(step) as $type
        }
        fn next(value: $type) -> $type {
            whole(value as u64).wrapping_add(STEP) as $type
        }
        /// For the methods that take a bit as a lock: a plain count under it.
        fn count_unguarded() {
            let claimed = &shared().claimed;
            claimed.store(std::hint::black_box(claimed.load(SeqCst)) + 1, SeqCst);
        }
        fn claimed(steps: u32) -> bool {
            shared().claimed.load(SeqCst) == steps
        }
        const BITS: $type = STEP as $type;
        macro_rules! named {
            ($method:literal) => {
                concat!(stringify!($field), "_", $method)
            };
        }
        [
            race!(named!("add"), WIDE, at = $field, {
                at.fetch_add(CARRYING_STEP as $type, SeqCst);
                true
            }, steps => at.load(SeqCst) == times(steps, CARRYING_STEP)),
            race!(named!("sub"), WIDE, at = $field, {
                at.fetch_sub(CARRYING_STEP as $type, SeqCst);
                true
            }, steps => at.load(SeqCst) == times(steps, CARRYING_STEP.wrapping_neg())),
            race!(named!("compare_exchange"), WIDE, at = $field, {
                let old = at.load(SeqCst);
                at.compare_exchange(old, next(old), SeqCst, SeqCst).is_ok()
            }, steps => at.load(SeqCst) == times(steps, STEP)),
            race!(named!("compare_exchange_weak"), WIDE, at = $field, {
                let old = at.load(SeqCst);
                at.compare_exchange_weak(old, next(old), SeqCst, SeqCst).is_ok()
            }, steps => at.load(SeqCst) == times(steps, STEP)),
            race!(named!("update"), WIDE, at = $field, {
                at.fetch_update(SeqCst, SeqCst, |old| Some(next(old))).is_ok()
            }, steps => at.load(SeqCst) == times(steps, STEP)),
            race!(named!("load_store"), WIDE, at = $field, {
                at.store(next(at.load(SeqCst)), SeqCst);
                true
            }, _steps => whole(at.load(SeqCst) as u64) > 0),
            race!(named!("swap"), WIDE, at = $field, {
                whole(at.swap(BITS, SeqCst) as u64) == 0 && {
                    count_unguarded();
                    at.swap(0, SeqCst) == BITS
                }
            }, steps => claimed(steps) && at.load(SeqCst) == 0),
            race!(named!("or_and"), WIDE, at = $field, {
                whole(at.fetch_or(BITS, SeqCst) as u64) == 0 && {
                    count_unguarded();
                    at.fetch_and(!BITS, SeqCst) == BITS
                }
            }, steps => claimed(steps) && at.load(SeqCst) == 0),
            // Each step flips the object. The flips to set and to clear must take turns.
            race!(named!("xor"), WIDE, at = $field, {
                tally(whole(at.fetch_xor(BITS, SeqCst) as u64) == 0)
            }, steps => claimed(steps % 2) && at.load(SeqCst) == times(steps % 2, STEP)),
            race!(named!("nand"), WIDE, at = $field, {
                tally(whole(at.fetch_nand(!0, SeqCst) as u64) == 0)
            }, steps => claimed(steps % 2) && at.load(SeqCst) == times(steps % 2, u64::MAX)),
            race!(named!("max"), WIDE, at = $field, {
                let old = at.load(SeqCst);
                at.fetch_max(next(old), SeqCst) == old
            }, steps => at.load(SeqCst) == times(steps, STEP)),
            // It counts down from all ones, which is the largest unsigned value and -1.
            race!(named!("min"), WIDE, at = $field, {
                let _ = at.compare_exchange(0, !0, SeqCst, SeqCst);
                let old = at.load(SeqCst);
                at.fetch_min(!next(!old), SeqCst) == old
            }, steps => !at.load(SeqCst) == times(steps, STEP)),
        ]
    }};
}

fn tally(up: bool) -> bool {
    shared()
        .claimed
        .fetch_add(if up { 1 } else { u32::MAX }, SeqCst);
    true
}

/// The races never cross zero, where the signed and unsigned comparisons differ.
macro_rules! check_extremes {
    ($($atomic:ident $type:ident),*) => {$({
        let is_right = |old: $type, operand: $type| {
            let (least, most) = std::hint::black_box(($atomic::new(old), $atomic::new(old)));
            let found = (least.fetch_min(operand, SeqCst), most.fetch_max(operand, SeqCst));
            let left = (least.into_inner(), most.into_inner());
            found == (old, old) && left == (old.min(operand), old.max(operand))
        };
        let values = [$type::MIN, $type::MAX, $type::MAX / 2 + 1, 0, 1, !0];
        let right = values.iter().all(|&old| values.iter().all(|&new| is_right(old, new)));
        harness::report(right, concat!("extremes_of_", stringify!($type)));
    })*};
}

fn main() {
    check_extremes!(AtomicU64 u64, AtomicI64 i64, AtomicU32 u32, AtomicI32 i32);
    // On MIPS these are LLVM's own inline code, which gets the unsigned ones wrong.
    #[cfg(target_arch = "arm")]
    check_extremes!(AtomicU16 u16, AtomicI16 i16, AtomicU8 u8, AtomicI8 i8);

    let word = race!("word_add", NARROW, at = word, {
        at.fetch_add(1, SeqCst);
        true
    }, steps => at.load(SeqCst) == steps);
    let mut races = vec![word];
    races.extend(races!(unsigned, u64));
    races.extend(races!(signed, i64));
    harness::run(&races, Rivals::ThreadsAndHandlers, "in_threads");
    if std::env::args().nth(1).as_deref() != Some("threads") {
        harness::run(&races, Rivals::ProcessesAndHandlers, "in_processes");
    }
    harness::finish()
}
