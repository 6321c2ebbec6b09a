// SPDX-License-Identifier: GPL-2.0
//! Finds where ARM and Thumb code gets the address of an atomic kuser helper.
//!
//! A stripped file does not say which code is Thumb, or what is data. So this starts from
//! the address, which is rare, and then looks for an instruction that uses it.

use crate::image::Image;
use crate::isa::Isa;

/// `__kuser_cmpxchg64`, `__kuser_memory_barrier` and `__kuser_cmpxchg`. Nothing of ours
/// replaces `__kuser_get_tls`.
const HELPERS: [u32; 3] = [0xffff_0f60, 0xffff_0fa0, 0xffff_0fc0];

/// With no condition, registers or immediate.
const MVN: u32 = 0x03e0_0000;
const SUB: u32 = 0x0240_0000;
const LDR_FROM_PC: u32 = 0x051f_0000;
const THUMB_LDR_FROM_PC: u32 = 0x4800;
const OFFSET_IS_ADDED: u32 = 1 << 23;
/// How many instructions after the `mvn` its `sub` may come.
const SUB_REACH: u32 = 8;

pub fn count(image: &Image) -> usize {
    let words = |order| image.code.iter().flat_map(move |code| code.words(order));
    let constants = words(image.data_order)
        .filter(|&(address, word)| HELPERS.contains(&word) && is_loaded(image, address));
    let computed =
        words(image.code_order).filter(|&(address, word)| computes(image, address, word));
    constants.count() + computed.count()
}

/// Whether a load relative to the PC reads the word at `address`.
fn is_loaded(image: &Image, address: u32) -> bool {
    let is_at = |isa, at, mask, load| image.unit_at(isa, at).is_some_and(|u| u & mask == load);
    let by_arm = |offset: u32| {
        let (base, load) = (address.wrapping_sub(8), LDR_FROM_PC | offset);
        let (before, after) = (base.wrapping_sub(offset), base.wrapping_add(offset));
        is_at(Isa::Arm, before, 0x0fff_0fff, load | OFFSET_IS_ADDED)
            || is_at(Isa::Arm, after, 0x0fff_0fff, load)
    };
    let by_thumb = |words: u32| {
        let (at, load) = (
            address.wrapping_sub(4 + 4 * words),
            THUMB_LDR_FROM_PC | words,
        );
        is_at(Isa::Thumb, at, 0xf8ff, load) || is_at(Isa::Thumb, at + 2, 0xf8ff, load)
    };
    (0..4096).step_by(4).any(by_arm) || (0..256).any(by_thumb)
}

/// glibc and Clang make the address in two steps, as in `mvn r3,#0xf000; sub pc,r3,#63`.
fn computes(image: &Image, address: u32, first: u32) -> bool {
    if first & 0x0fff_0000 != MVN {
        return false;
    }
    let immediate = |word: u32| (word & 0xff).rotate_right(2 * ((word >> 8) & 0xf));
    let sub = SUB | ((first & 0xf000) << 4);
    (1..=SUB_REACH)
        .filter_map(|step| image.unit_at(Isa::Arm, address.wrapping_add(4 * step)))
        .filter(|word| word & 0x0fff_0000 == sub)
        .any(|word| HELPERS.contains(&(!immediate(first)).wrapping_sub(immediate(word))))
}
