// SPDX-License-Identifier: GPL-2.0

//! The compare-and-swap helpers in ARM's vector page (Pitre).

use super::position::{Position, Registers, Scheme};
use super::span::Span;
use super::types::Address;

/// The page that holds the helpers.
const VECTORS: Address = Address(0xffff_0000);

const INSTRUCTION_SIZE: u32 = 4;

/// The part of a helper that must not be interrupted.
#[derive(Clone, Copy, Debug)]
pub struct Helper {
    /// The load of the current value.
    pub load: Address,
    /// The conditional store.
    pub store: Address,
}

/// Finds the thread's place in one of the `helpers`.
pub fn locate(mut helpers: impl Iterator<Item = Helper>, regs: Registers) -> Position {
    if regs.pc < VECTORS {
        return Position::Outside;
    }
    match helpers.find(|helper| helper.load <= regs.pc && regs.pc <= helper.store) {
        Some(Helper { load, store }) => {
            let len = store.0.wrapping_sub(load.0).wrapping_add(INSTRUCTION_SIZE);
            Position::within(Scheme::Kuser, Span { start: load, len }, regs)
        }
        None => Position::Outside,
    }
}
