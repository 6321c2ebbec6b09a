// SPDX-License-Identifier: GPL-2.0

//! The kernel's memory, a word at a time.
//!
//! WebAssembly's own loads would be little-endian and relative to a memory of its own. So there
//! these are calls, which `wasm/runtime.h` turns back into plain accesses.

/// A pointer from C to a structure of `ras_core.h`, or to an array of them.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Words(*mut u32);

#[cfg(target_arch = "wasm32")]
unsafe extern "C" {
    #[link_name = "ras_host_read"]
    fn read(word: *const u32) -> u32;
    #[link_name = "ras_host_read_indexed"]
    fn read_indexed(base: *const u32, bytes: u32) -> u32;
    #[link_name = "ras_host_write"]
    fn write(word: *mut u32, value: u32);
}

#[cfg(not(target_arch = "wasm32"))]
use core::ptr::{read, write};

/// # Safety
///
/// That of [`read`], for the word that many `bytes` past `base`.
#[cfg(not(target_arch = "wasm32"))]
#[inline]
unsafe fn read_indexed(base: *const u32, bytes: u32) -> u32 {
    // SAFETY: By the safety requirements.
    unsafe { read(base.wrapping_byte_add(bytes as usize)) }
}

impl Words {
    /// Whether C passed `NULL`.
    pub(super) fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// The words at `address`, which has come from [`Self::address`] or from C.
    pub(super) fn at(address: u32) -> Self {
        Self(address as usize as *mut u32)
    }

    /// Every kernel that has sequences has 32-bit pointers.
    pub(super) fn address(self) -> u32 {
        self.0 as usize as u32
    }

    /// The words from `index` on.
    #[inline]
    pub(super) fn skip(self, index: u32) -> Self {
        Self(self.0.wrapping_add(index as usize))
    }

    /// # Safety
    ///
    /// The word at `index` must exist, and nobody else may be writing it.
    #[inline]
    pub(super) unsafe fn get(self, index: u32) -> u32 {
        // SAFETY: By the safety requirements.
        unsafe { read(self.skip(index).0) }
    }

    /// The word that many `bytes` on, by one instruction where the CPU has it.
    ///
    /// # Safety
    ///
    /// The word must exist, and nobody may write it until the core returns to C.
    #[inline]
    pub(super) unsafe fn get_unchanging(self, bytes: u32) -> u32 {
        // SAFETY: By the safety requirements.
        unsafe { read_indexed(self.0, bytes) }
    }

    /// # Safety
    ///
    /// The word at `index` must exist, and nobody else may be using it.
    pub(super) unsafe fn set(self, index: u32, value: u32) {
        // SAFETY: By the safety requirements.
        unsafe { write(self.skip(index).0, value) }
    }
}
