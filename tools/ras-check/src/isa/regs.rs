// SPDX-License-Identifier: GPL-2.0
//! Sets of registers and flags, in one numbering for all architectures.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use super::Isa;

const FIRST_FLOAT: u32 = 32;
const FIRST_SPECIAL: u32 = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Regs(u128);

impl Regs {
    pub const NONE: Self = Self(0);
    pub const N: Self = Self::special(0);
    pub const Z: Self = Self::special(1);
    pub const C: Self = Self::special(2);
    pub const V: Self = Self::special(3);
    pub const T: Self = Self::special(4);
    pub const HI: Self = Self::special(5);
    pub const LO: Self = Self::special(6);
    pub const PR: Self = Self::special(7);
    pub const GBR: Self = Self::special(8);
    /// The two bits of state that SuperH's division steps keep.
    pub const MQ: Self = Self::special(9);
    /// The floating-point condition of MIPS.
    pub const FCC: Self = Self::special(10);

    pub const NZ: Self = Self(Self::N.0 | Self::Z.0);
    pub const NZCV: Self = Self(Self::NZ.0 | Self::C.0 | Self::V.0);
    pub const HI_LO: Self = Self(Self::HI.0 | Self::LO.0);

    const fn special(index: u32) -> Self {
        Self(1 << (FIRST_SPECIAL + index))
    }

    pub const fn general(number: u32) -> Self {
        Self(1 << (number % 32))
    }

    pub const fn float(number: u32) -> Self {
        Self(1 << (FIRST_FLOAT + number % 32))
    }

    /// The general registers whose bits are set in `mask`.
    pub const fn list(mask: u32) -> Self {
        Self(mask as u128)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn overlaps(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    /// `self` if `wanted`, else no register.
    pub fn when(self, wanted: bool) -> Self {
        if wanted { self } else { Self::NONE }
    }

    pub fn names(self, isa: Isa) -> String {
        let members = (0..u128::BITS).filter(|index| (self.0 >> index) & 1 != 0);
        let names: Vec<_> = members.map(|index| name(isa, index)).collect();
        names.join(", ")
    }
}

fn name(isa: Isa, index: u32) -> String {
    const MIPS: &str = "zero at v0 v1 a0 a1 a2 a3 t0 t1 t2 t3 t4 t5 t6 t7 \
                        s0 s1 s2 s3 s4 s5 s6 s7 t8 t9 k0 k1 gp sp fp ra";
    let pick = |names: &str, first| {
        let name = names.split(' ').nth((index - first) as usize);
        name.unwrap_or("?").to_owned()
    };
    match (isa, index) {
        (Isa::Sh, FIRST_SPECIAL..) => pick("N Z C V T mach macl pr gbr M/Q", FIRST_SPECIAL),
        (_, FIRST_SPECIAL..) => pick("N Z C V T hi lo pr gbr M/Q fcc", FIRST_SPECIAL),
        (_, FIRST_FLOAT..) => format!("f{}", index - FIRST_FLOAT),
        (Isa::Mips | Isa::Mips16, _) => pick(MIPS, 0),
        (Isa::Arm | Isa::Thumb, 9..) => pick("sb sl fp ip sp lr pc", 9),
        _ => format!("r{index}"),
    }
}

impl BitOr for Regs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Regs {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Regs {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Regs {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
