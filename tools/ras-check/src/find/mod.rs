// SPDX-License-Identifier: GPL-2.0
//! Finds the sequences in an image.

mod gusa;
mod range;
mod site;
mod spec;
mod stub;

pub use spec::{Request, Spec};

use crate::error::Error;
use crate::image::Image;
use crate::isa::Isa;
use crate::sequence::{Kind, Sequence};
use range::Range;

pub struct Found {
    /// In order of address.
    pub sequences: Vec<Sequence>,
    /// The indices of the requests that named something here.
    pub met: Vec<usize>,
    /// Why some of those cannot be checked.
    pub refusals: Vec<Error>,
}

pub fn sequences(image: &Image, requests: &[Request]) -> Found {
    let declared = image.declarations.iter();
    let mut ranges: Vec<_> = declared
        .map(|d| Range::new(image, Kind::Declared, d.start, d.length, d.granule))
        .collect();
    let (mut met, mut refusals) = (Vec::new(), Vec::new());
    for (index, request) in requests.iter().enumerate() {
        match request.resolve(image) {
            Ok(found) if found.is_empty() => continue,
            Ok(found) => ranges.extend(found),
            Err(refusal) => refusals.push(refusal),
        }
        met.push(index);
    }

    let mut sequences = range::into_sequences(image, ranges);
    sequences.extend(site::sites(image));
    if image.isa == Isa::Sh {
        sequences.extend(gusa::regions(image));
    }
    sequences.sort_by_key(|sequence| sequence.start);
    Found {
        sequences,
        met,
        refusals,
    }
}
