// SPDX-License-Identifier: GPL-2.0
//! What an instruction does, in the few terms that the rules need.
//!
//! The decoders are ours because a verdict needs complete lists of what is read
//! and written, flag by flag, and needs to be told when there is no such list.

mod arm;
mod flags;
pub mod mips;
mod mips16;
mod regs;
pub mod sh;
mod thumb;
mod thumb2;
mod words;

pub use flags::{Condition, Flags};
pub use regs::Regs;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isa {
    Sh,
    Arm,
    Thumb,
    Mips,
    Mips16,
}

impl Isa {
    /// The size and alignment of the units that instructions are made of.
    pub fn unit(self) -> u32 {
        match self {
            Self::Sh | Self::Thumb | Self::Mips16 => 2,
            Self::Arm | Self::Mips => 4,
        }
    }

    /// The instruction set that bit 0 of an address selects.
    pub fn compressed(self) -> Self {
        match self {
            Self::Sh => Self::Sh,
            Self::Arm | Self::Thumb => Self::Thumb,
            Self::Mips | Self::Mips16 => Self::Mips16,
        }
    }

    /// What a caller may read after a return: the first word of the result, the
    /// stack pointer and the callee-saved registers.
    pub fn live_at_return(self) -> Regs {
        Regs::list(match self {
            Self::Sh => 0xff01,
            Self::Arm | Self::Thumb => 0x2ff1,
            Self::Mips | Self::Mips16 => 0x60ff_0004,
        })
    }

    /// Decodes the instruction at `address`, taking its units from `fetch`.
    pub fn decode(self, address: u32, fetch: impl Fn(u32) -> Option<u32>) -> Option<Insn> {
        let blank = Insn::blank(address, self.unit(), fetch(address)?);
        let wide = || {
            Some(Insn::blank(
                address,
                4,
                (blank.word << 16) | fetch(blank.end())?,
            ))
        };
        Some(match self {
            Self::Sh => sh::decode(blank),
            Self::Arm => arm::decode(blank),
            Self::Thumb if thumb::is_wide(blank.word) => thumb2::decode(wide()?),
            Self::Thumb => thumb::decode(blank),
            Self::Mips => mips::decode(blank),
            Self::Mips16 if mips16::is_wide(blank.word) => mips16::decode(wide()?),
            Self::Mips16 => mips16::decode(blank),
        })
    }
}

/// Where control goes after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Next,
    /// To this address; `None` if that is for the linker to say.
    Jump(Option<u32>),
    /// A `Jump` or `Next`, according to what is in registers.
    Branch(Option<u32>),
    Call(Option<u32>),
    Return,
    Computed,
    /// A system call or a deliberate exception.
    Trap,
    /// The instruction is not modelled.
    Unknown,
}

/// Whether the instruction after a branch runs before the branch takes effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    None,
    Always,
    IfTaken,
}

/// A memory operand: some registers, combined, plus an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operand {
    pub regs: Regs,
    pub offset: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Insn {
    pub address: u32,
    pub size: u32,
    pub word: u32,
    pub condition: Condition,
    pub reads: Regs,
    pub writes: Regs,
    /// Written in part, or for some values only: the old value may survive.
    pub may_write: Regs,
    /// Results that, on MIPS I, the next instruction cannot use yet.
    pub late: Regs,
    /// The register that a move reads.
    pub copy_of: Option<Regs>,
    /// Loads of literals are left out: they give the same value every time.
    pub load: Option<Operand>,
    pub store: Option<Operand>,
    pub flow: Flow,
    pub slot: Slot,
}

impl Insn {
    /// An instruction that does nothing, for a decoder to add effects to.
    fn blank(address: u32, size: u32, word: u32) -> Self {
        Self {
            address,
            size,
            word,
            condition: Condition::ALWAYS,
            reads: Regs::NONE,
            writes: Regs::NONE,
            may_write: Regs::NONE,
            late: Regs::NONE,
            copy_of: None,
            load: None,
            store: None,
            flow: Flow::Next,
            slot: Slot::None,
        }
    }

    /// Stands for an instruction that is not in the file.
    pub fn missing(address: u32) -> Self {
        Self::blank(address, 0, 0).flow(Flow::Unknown)
    }

    /// What is left of the instruction when its condition fails.
    pub fn skipped(self) -> Self {
        Self {
            slot: self.slot,
            ..Self::blank(self.address, self.size, self.word).reads(self.condition.reads)
        }
    }

    pub fn end(&self) -> u32 {
        self.address.wrapping_add(self.size)
    }

    pub fn changes(&self) -> Regs {
        self.writes | self.may_write
    }

    /// Where control goes after the delay slot, if there is one.
    pub fn delayed_flow(&self) -> Option<Flow> {
        (self.slot != Slot::None).then_some(self.flow)
    }

    pub fn is_padding(&self) -> bool {
        self.changes().is_empty() && self.store.is_none() && self.flow == Flow::Next
    }

    /// `width` bits of the encoding, from bit `low` up.
    fn field(&self, low: u32, width: u32) -> u32 {
        (self.word >> low) & ((1 << width) - 1)
    }

    fn bit(&self, number: u32) -> bool {
        self.field(number, 1) != 0
    }

    /// The low `width` bits of the encoding, sign-extended.
    fn signed(&self, width: u32) -> i32 {
        (self.word << (32 - width)) as i32 >> (32 - width)
    }

    fn relative(&self, distance: i32) -> Option<u32> {
        Some(self.address.wrapping_add_signed(distance))
    }

    fn reads(mut self, regs: Regs) -> Self {
        self.reads |= regs;
        self
    }

    fn writes(mut self, regs: Regs) -> Self {
        self.writes |= regs;
        self
    }

    fn updates(self, regs: Regs) -> Self {
        self.reads(regs).writes(regs)
    }

    /// A move. Assemblers pad with moves of a register to itself.
    fn copies(self, from: Regs, to: Regs) -> Self {
        if from == to {
            self
        } else {
            let copy_of = Some(from).filter(|from| !from.is_empty());
            Self { copy_of, ..self }.reads(from).writes(to)
        }
    }

    fn may_write(mut self, regs: Regs) -> Self {
        self.may_write |= regs;
        self
    }

    fn loads(mut self, regs: Regs, offset: i32) -> Self {
        self.load = Some(Operand { regs, offset });
        self.reads(regs)
    }

    fn stores(mut self, regs: Regs, offset: i32) -> Self {
        self.store = Some(Operand { regs, offset });
        self.reads(regs)
    }

    /// A load into `data`, or a store from it.
    fn transfers(self, is_load: bool, data: Regs, regs: Regs, offset: i32) -> Self {
        if is_load {
            self.loads(regs, offset).writes(data)
        } else {
            self.stores(regs, offset).reads(data)
        }
    }

    fn flow(self, flow: Flow) -> Self {
        Self { flow, ..self }
    }

    fn delayed(self, flow: Flow) -> Self {
        let slot = Slot::Always;
        Self { flow, slot, ..self }
    }

    fn only_if(self, condition: Condition) -> Self {
        Self { condition, ..self }.reads(condition.reads)
    }
}
