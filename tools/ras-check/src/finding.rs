// SPDX-License-Identifier: GPL-2.0
//! The rules, and a breach of one.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rule {
    InputClobbered,
    MultipleStores,
    RestartAfterStore,
    StoreOutside,
    Call,
    SystemCall,
    UnsafeBranch,
    UnknownInstruction,
    BadRange,
    BadSite,
    TwoStores,
    GusaLength,
    GusaStack,
    KernelRegister,
    TstGuard,
    ConvertedForm,
    LoadDelay,
    HiLoHazard,
    NotMips1,
    EmulatedInstruction,
}

impl Rule {
    pub const ALL: [Self; 20] = [
        Self::InputClobbered,
        Self::MultipleStores,
        Self::RestartAfterStore,
        Self::StoreOutside,
        Self::Call,
        Self::SystemCall,
        Self::UnsafeBranch,
        Self::UnknownInstruction,
        Self::BadRange,
        Self::BadSite,
        Self::TwoStores,
        Self::GusaLength,
        Self::GusaStack,
        Self::KernelRegister,
        Self::TstGuard,
        Self::ConvertedForm,
        Self::LoadDelay,
        Self::HiLoHazard,
        Self::NotMips1,
        Self::EmulatedInstruction,
    ];

    /// The name that tools match on. It never changes.
    pub fn id(self) -> &'static str {
        self.text().0
    }

    pub fn help(self) -> &'static str {
        self.text().1
    }

    fn text(self) -> (&'static str, &'static str) {
        match self {
            Self::InputClobbered => (
                "input-clobbered",
                "compute in a scratch register, and leave every input alone until the commit",
            ),
            Self::MultipleStores => (
                "multiple-stores",
                "commit with one store; make the others before or after the sequence",
            ),
            Self::RestartAfterStore => (
                "restart-after-store",
                "make the store the last instruction: end the sequence there, pad at the \
                 front, or put it in the delay slot of the branch that leaves",
            ),
            Self::StoreOutside => (
                "store-outside",
                "keep the load and the store in one sequence: lengthen it or use a larger granule",
            ),
            Self::Call => ("call", "inline the callee, or call it before the sequence"),
            Self::SystemCall => ("system-call", "move it before or after the sequence"),
            Self::UnsafeBranch => (
                "unsafe-branch",
                "enter a sequence only at its start, and leave by a direct branch or a return",
            ),
            Self::UnknownInstruction => (
                "unknown-instruction",
                "use ordinary integer instructions, and keep data off the paths of the sequence",
            ),
            Self::BadRange => (
                "bad-range",
                "give a range of code that overlaps no other, with a granule of 0 or a power \
                 of two from 8 to 256 that divides its start and length",
            ),
            Self::BadSite => (
                "bad-site",
                "list sites of 1 to 256 bytes of code, in order of address and without \
                 overlap; the section flag \"o\" has the linker keep that order",
            ),
            Self::TwoStores => (
                "two-stores",
                "end the site with a word store through the address register and then the \
                 other, with the first word's old value still in its register (SuperH r4 and \
                 r0, ARM r0 and r1, MIPS a0 and v0)",
            ),
            Self::GusaLength => (
                "gusa-length",
                "write `mova 1f,r0; mov r15,r1; mov #(0f-1f),r15; 0: ...; 1:`, with 1: just \
                 past the store and on a multiple of 4",
            ),
            Self::GusaStack => (
                "gusa-stack",
                "put `mov r15,r1` before the region and `mov r1,r15` on every way out, and \
                 leave r0, r1 and r15 alone in between",
            ),
            Self::KernelRegister => (
                "kernel-register",
                "use another register; check a /dev/tst routine with --tst",
            ),
            Self::TstGuard => (
                "tst-guard",
                "copy the pointer to k1 before the load; after that only compare k1, and \
                 store through 0(k1)",
            ),
            Self::ConvertedForm => (
                "converted-form",
                "keep ll, sc and rdhwr out of delay slots; in place of sc, write \
                 `sw rt,0(k1); addiu rt,zero,1`",
            ),
            Self::LoadDelay => (
                "load-delay",
                "put a nop or an unrelated instruction after it, and keep it out of delay slots",
            ),
            Self::HiLoHazard => (
                "hilo-hazard",
                "put two other instructions between it and the next write of hi or lo",
            ),
            Self::NotMips1 => ("not-mips1", "build this code with -march=mips1"),
            Self::EmulatedInstruction => (
                "emulated-instruction",
                "use a restartable sequence for atomics, or allow traps by leaving out --deny-traps",
            ),
        }
    }

    pub fn at(self, address: u32, message: impl Into<String>) -> Finding {
        Finding {
            address,
            rule: self,
            message: message.into(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Finding {
    /// Of the offending instruction.
    pub address: u32,
    pub rule: Rule,
    pub message: String,
}

/// Orders findings, and keeps one of those that several paths led to.
pub fn tidy(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.sort_by_key(|finding| (finding.address, finding.rule));
    findings.dedup_by_key(|finding| (finding.address, finding.rule));
    findings
}
