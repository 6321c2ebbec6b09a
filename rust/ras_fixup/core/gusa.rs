// SPDX-License-Identifier: GPL-2.0

//! gUSA (Niibe, 2002).
//!
//! In a region, r15 is minus the length of the body, r0 is the address just past the committing
//! store and r1 is the real stack pointer.

use super::position::{Position, Registers, Scheme, Sequence};
use super::types::Address;

/// The bound that the entry code has always used: the top two bits are set.
const LOWEST_MARKER: Address = Address(0xc000_0000);

/// The instruction that makes r15 negative comes just before the body.
const ENTRY_SIZE: u32 = 2;

/// Finds the thread's place in a gUSA region.
///
/// Restarting at the instruction before the body, on the real stack, is right for every event.
pub fn locate(has_gusa: bool, regs: Registers) -> Position {
    if !has_gusa || regs.sp < LOWEST_MARKER {
        return Position::Outside;
    }
    if regs.pc >= regs.r0 {
        return Position::Leaving(regs.r1);
    }
    let body = regs.r0.0.wrapping_add(regs.sp.0);
    Position::Inside(Sequence {
        scheme: Scheme::Gusa,
        start: Address(body.wrapping_sub(ENTRY_SIZE)),
        end: regs.r0,
        sp: regs.r1,
    })
}
