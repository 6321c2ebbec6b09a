// SPDX-License-Identifier: GPL-2.0
//! What a path has learnt about the condition flags.
//!
//! Without this, `streq; strne` would count as two stores on one path.

use super::Regs;

/// A set of values of the flags: bit `NZCV` is set if that value is possible.
/// SuperH's T takes the place of Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flags(u16);

const N: u16 = 0xff00;
const Z: u16 = 0xf0f0;
const C: u16 = 0xcccc;
const V: u16 = 0xaaaa;

impl Flags {
    pub const ANY: Self = Self(u16::MAX);

    /// The values for which `condition` comes out as `holds`, if there are any.
    pub fn assuming(self, condition: Condition, holds: bool) -> Option<Self> {
        let values = self.0 & condition.or_opposite(!holds).values;
        (values != 0).then_some(Self(values))
    }

    pub fn after_writing(self, written: Regs) -> Self {
        if written.overlaps(Regs::NZCV | Regs::T) {
            Self::ANY
        } else {
            self
        }
    }
}

/// When an instruction takes effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    values: u16,
    pub reads: Regs,
}

impl Condition {
    pub const ALWAYS: Self = Self::new(u16::MAX, Regs::NONE);
    pub const T_SET: Self = Self::new(Z, Regs::T);

    const fn new(values: u16, reads: Regs) -> Self {
        Self { values, reads }
    }

    /// Decodes ARM's four-bit condition field.
    pub fn arm(field: u32) -> Self {
        let even = match field >> 1 {
            0 => Self::new(Z, Regs::Z),
            1 => Self::new(C, Regs::C),
            2 => Self::new(N, Regs::N),
            3 => Self::new(V, Regs::V),
            4 => Self::new(C & !Z, Regs::C | Regs::Z),
            5 => Self::new(!(N ^ V), Regs::N | Regs::V),
            6 => Self::new(!Z & !(N ^ V), Regs::NZ | Regs::V),
            _ => return Self::ALWAYS,
        };
        even.or_opposite(field & 1 != 0)
    }

    pub fn or_opposite(self, opposite: bool) -> Self {
        let values = if opposite { !self.values } else { self.values };
        Self { values, ..self }
    }
}
