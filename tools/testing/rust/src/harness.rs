// SPDX-License-Identifier: GPL-2.0
//! installed/check.h, for Rust.

use std::ffi::{c_char, c_int, c_void, CStr, CString};

#[repr(C)]
#[derive(Clone, Copy)]
pub enum Rivals {
    ThreadsAndHandlers,
    ProcessesAndHandlers,
}

/// Which of the kernel's counters must rise, by the variable that names it.
pub const NARROW: &CStr = c"RAS_NARROW";
pub const WIDE: &CStr = c"RAS_WIDE";

pub struct Race {
    pub name: &'static str,
    pub prepare: extern "C" fn(),
    pub step: extern "C" fn() -> bool,
    pub is_exact: extern "C" fn(u32) -> bool,
    pub counted_in: &'static CStr,
}

#[repr(C)]
struct CRace {
    name: *const c_char,
    rivals: Rivals,
    prepare: extern "C" fn(),
    step: extern "C" fn() -> bool,
    is_exact: extern "C" fn(u32) -> bool,
    counted_in: *const c_char,
}

extern "C" {
    fn map_pages(count: c_int, shared: bool) -> *mut c_void;
    fn check(right: bool, name: *const c_char);
    fn check_race(race: *const CRace);
    fn check_control(rivals: Rivals);
    fn checks_done() -> c_int;
}

/// A zeroed page that children share. It is never unmapped.
pub fn shared_page() -> *mut c_void {
    // SAFETY: It has no requirements.
    unsafe { map_pages(1, true) }
}

pub fn report(right: bool, name: &str) {
    let name = CString::new(name).expect("a name has no NUL");
    // SAFETY: The name ends in a NUL.
    unsafe { check(right, name.as_ptr()) }
}

/// Runs a control, which must lose updates, and then each race.
pub fn run(races: &[Race], rivals: Rivals, place: &str) {
    // SAFETY: It forks, and this process has one thread.
    unsafe { check_control(rivals) };
    for race in races {
        let name = CString::new(format!("{}_{place}", race.name)).expect("a name has no NUL");
        let race = CRace {
            name: name.as_ptr(),
            rivals,
            prepare: race.prepare,
            step: race.step,
            is_exact: race.is_exact,
            counted_in: race.counted_in.as_ptr(),
        };
        // SAFETY: As above, and both strings outlive the call.
        unsafe { check_race(&race) };
    }
}

pub fn finish() -> ! {
    // SAFETY: It has no requirements.
    std::process::exit(unsafe { checks_done() })
}
