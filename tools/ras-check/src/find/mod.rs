// SPDX-License-Identifier: GPL-2.0
//! Finds the sequences in an image.

mod gusa;
mod range;
mod site;
mod spec;

pub use spec::{Request, Spec};

use crate::error::Result;
use crate::image::Image;
use crate::isa::Isa;
use crate::sequence::{Kind, Sequence};
use range::Range;

/// The sequences of `image` in order of address, and which `requests` it met.
pub fn sequences(image: &Image, requests: &[Request]) -> Result<(Vec<Sequence>, Vec<usize>)> {
    let declared = image.declarations.iter();
    let mut ranges: Vec<_> = declared
        .map(|d| Range::new(image, Kind::Declared, d.start, d.length, d.granule))
        .collect();
    let mut met = Vec::new();
    for (index, request) in requests.iter().enumerate() {
        let found = request.resolve(image)?;
        if !found.is_empty() {
            met.push(index);
        }
        ranges.extend(found);
    }

    let mut sequences = range::into_sequences(image, ranges);
    sequences.extend(site::sites(image));
    if image.isa == Isa::Sh {
        sequences.extend(gusa::regions(image));
    }
    sequences.sort_by_key(|sequence| sequence.start);
    Ok((sequences, met))
}
