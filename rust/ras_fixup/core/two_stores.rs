// SPDX-License-Identifier: GPL-2.0

//! Sites that commit eight bytes with two word stores.
//!
//! A thread between those has left half an object in memory, and the kernel must put that half
//! back before anyone else can look.

use super::sites::Site;
use super::span::Spanned;
use super::types::Address;
use crate::bindings::RAS_SITE_TWO_STORES;

/// Whether a thread at `pc` has made the first store. The site's last instruction is the second.
pub fn is_between(site: &Site, pc: Address, instruction_size: u32) -> bool {
    site.len & RAS_SITE_TWO_STORES != 0
        && pc != site.span().start
        && pc.0.wrapping_add(instruction_size) == site.span().end().0
}
