// SPDX-License-Identifier: GPL-2.0

//! The compare-and-swap helpers in ARM's vector page (Pitre).

use super::types::{Address, Position, Registers, Scheme};

/// The part of a helper that must not be interrupted.
#[derive(Clone, Copy, Debug)]
pub struct Helper {
    /// The load of the current value.
    pub load: Address,
    /// The conditional store.
    pub store: Address,
}

/// Finds the thread's place in one of the `helpers`.
pub fn locate(regs: Registers, mut helpers: impl Iterator<Item = Helper>) -> Position {
    match helpers.find(|helper| helper.load <= regs.pc && regs.pc <= helper.store) {
        Some(helper) => Position::within(Scheme::Kuser, helper.load, regs),
        None => Position::Outside,
    }
}
