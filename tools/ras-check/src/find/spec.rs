// SPDX-License-Identifier: GPL-2.0
//! Sequences that the user names on the command line.

use std::str::FromStr;

use super::range::Range;
use super::stub;
use crate::error::{Error, Result};
use crate::image::Image;
use crate::isa::Isa;
use crate::sequence::Kind;

#[derive(Clone, Debug)]
enum Origin {
    Address(u32),
    Symbol { name: String, offset: u32 },
}

/// `SYMBOL[+OFF][,LEN[,GRANULE]]` or `0xADDR,LEN[,GRANULE]`.
#[derive(Clone, Debug)]
pub struct Spec {
    text: String,
    origin: Origin,
    length: Option<u32>,
    granule: u32,
}

fn number(text: &str) -> Result<u32> {
    let parsed = match text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    parsed.map_err(|_| Error::new(format!("'{text}' is not a 32-bit number")))
}

impl FromStr for Spec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parts = text.splitn(3, ',');
        let first = parts.next().unwrap_or_default();
        let length = parts.next().map(number).transpose()?;
        let granule = parts.next().map_or(Ok(0), number)?;
        let (name, offset) = first.split_once('+').unwrap_or((first, "0"));
        let origin = match length {
            _ if name.is_empty() => return Err(Error::new("a symbol or an address is needed")),
            _ if !name.starts_with("0x") => Origin::Symbol {
                name: name.to_owned(),
                offset: number(offset)?,
            },
            Some(_) => Origin::Address(number(first)?),
            None => return Err(Error::new("an address needs a length: 0xADDR,LEN")),
        };
        Ok(Self {
            text: text.to_owned(),
            origin,
            length,
            granule,
        })
    }
}

/// A `--range` or `--tst` option.
#[derive(Clone, Debug)]
pub struct Request {
    kind: Kind,
    spec: Spec,
}

impl Request {
    pub fn range(spec: Spec) -> Self {
        let kind = Kind::Requested;
        Self { kind, spec }
    }

    pub fn tst(spec: Spec) -> Self {
        let kind = Kind::Tst;
        Self { kind, spec }
    }

    pub fn text(&self) -> &str {
        &self.spec.text
    }

    /// The ranges that this names in `image`; none if it is about another file.
    pub(super) fn resolve(&self, image: &Image) -> Result<Vec<Range>> {
        let refuse = |why: &str| Err(Error::new(format!("'{}': {why}", self.text())));
        let starts_and_sizes: Vec<_> = match &self.spec.origin {
            Origin::Address(address) => {
                let holders = image.code.iter().filter_map(|code| {
                    let offset = address.checked_sub(code.shown_start)?;
                    ((offset as usize) < code.bytes.len()).then(|| (code.start + offset, 0))
                });
                holders.collect()
            }
            Origin::Symbol { name, .. } if image.symbols.named(name).any(|s| s.resolver) => {
                return refuse("an IFUNC only chooses among functions; name each of those");
            }
            Origin::Symbol { name, offset } => (image.symbols.named(name))
                .map(|s| {
                    (
                        s.address.wrapping_add(*offset),
                        s.size.saturating_sub(*offset),
                    )
                })
                .collect(),
        };
        if matches!(self.spec.origin, Origin::Address(_)) && starts_and_sizes.len() > 1 {
            return refuse("several sections have that address; name a symbol");
        }

        let mut ranges = Vec::new();
        for (start, size) in starts_and_sizes {
            if self.spec.length.is_none() && size == 0 {
                return refuse("the symbol's size leaves nothing to check; give a length");
            }
            if self.kind == Kind::Tst && (image.isa != Isa::Mips || self.spec.granule != 0) {
                return refuse("--tst is for MIPS code, and takes no granule");
            }
            let length = self.spec.length.unwrap_or(size);
            let range = Range::new(image, self.kind, start, length, self.spec.granule);
            let whole = Some(range.to_sequence(image)).filter(|whole| whole.defects.is_empty());
            if let Some(why) = whole.and_then(|whole| stub::objection(image, &whole)) {
                return refuse(&why);
            }
            ranges.push(range);
        }
        Ok(ranges)
    }
}
