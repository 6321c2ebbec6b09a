// SPDX-License-Identifier: GPL-2.0

//! `ll` and `sc` for MIPS CPUs that have neither, by the trick of [`super::tst`].
//!
//! In place of `ll`, a program puts the address in k1. In place of `sc`, it stores through k1 and
//! sets the register to 1. If the kernel was entered in between, k1 holds the magic address and
//! the store faults, which is an `sc` that failed.

use super::fixup::Thread;
use super::tst::Access;
use super::types::Address;

/// `sw $0, 0($k1)` and `addiu $0, $0, 1`, each of which names its register in `RT`.
const STORE: u32 = 0xaf60_0000;
const SUCCEED: u32 = 0x2400_0001;
const RT: u32 = 31 << RT_SHIFT;
const RT_SHIFT: u32 = 16;
const PAIR_SIZE: u32 = 8;

/// `break`, and the bits that hold its code.
const BREAK: u32 = 0x0000_000d;
const BREAK_CODE: u32 = 0x03ff_ffc0;

/// The instruction that raised an address error, and the word after it.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    /// If so, the saved PC is that of a branch.
    pub in_delay_slot: bool,
    /// If so, the second word may be under a breakpoint.
    pub traced: bool,
    /// The word at the saved PC.
    pub first: u32,
    /// The next one.
    pub second: u32,
}

/// What makes the pair an `sc` that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    /// The number of the register to clear, which is below 32.
    pub register: u32,
    /// Where the thread goes on.
    pub next_pc: Address,
}

/// Decides about an address error in a process that has asked for this.
///
/// Bit 0 of the thread's PC is set in MIPS16 and microMIPS code.
pub fn decide(magic: Address, thread: Thread, access: Access, code: Code) -> Option<Failure> {
    let pc = thread.regs.pc.0;
    let rt = code.first & RT;
    // A debugger steps over the store by putting a breakpoint on the next word.
    let is_hidden = code.traced && code.second & !BREAK_CODE == BREAK;
    let is_pair = code.first == STORE | rt && (code.second == SUCCEED | rt || is_hidden);
    let runs_here = !code.in_delay_slot && pc % 4 == 0;
    let stores_to_magic = access.write && access.address == magic;
    (stores_to_magic && is_pair && runs_here && thread.rewinds).then_some(Failure {
        register: rt >> RT_SHIFT,
        next_pc: Address(pc.wrapping_add(PAIR_SIZE)),
    })
}
