// SPDX-License-Identifier: GPL-2.0

//! Addresses and errors.

use crate::bindings;

/// A user address, which the user may have set to anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address(pub u32);

/// Why a request failed. C turns these into the architecture's error numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Error {
    /// `EINVAL`
    Invalid = bindings::ras_error_RAS_EINVAL,
    /// `EEXIST`
    Overlap = bindings::ras_error_RAS_EEXIST,
    /// `ESRCH`
    NotFound = bindings::ras_error_RAS_ESRCH,
    /// `EOPNOTSUPP`
    Unsupported = bindings::ras_error_RAS_EOPNOTSUPP,
    /// `EFAULT`
    Fault = bindings::ras_error_RAS_EFAULT,
    /// `EINTR`
    Killed = bindings::ras_error_RAS_EINTR,
    /// `E2BIG`
    TooBig = bindings::ras_error_RAS_E2BIG,
    /// `EPERM`
    Denied = bindings::ras_error_RAS_EPERM,
    /// `ENXIO`
    WrongPlace = bindings::ras_error_RAS_ENXIO,
    /// There is nothing to do, and the caller sees success.
    AlreadyDone = bindings::ras_error_RAS_EALREADY,
}

/// A result with an [`Error`].
pub type Result<T = ()> = core::result::Result<T, Error>;
