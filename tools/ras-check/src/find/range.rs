// SPDX-License-Identifier: GPL-2.0
//! Validates ranges as `PR_RAS_INSTALL` would, and splits them into granules.

use crate::finding::{Finding, Rule};
use crate::image::Image;
use crate::isa::Isa;
use crate::sequence::{Kind, Sequence};

/// `RAS_MIN_GRANULE` and `RAS_MAX_GRANULE`.
const GRANULES: std::ops::RangeInclusive<u32> = 8..=256;

pub(super) struct Range {
    whole: Sequence,
    /// Whether bit 0 of the start, as given, was set.
    marked_compressed: bool,
}

impl Range {
    pub fn new(image: &Image, kind: Kind, start: u32, length: u32, granule: u32) -> Self {
        let marked_compressed = image.isa != Isa::Sh && start & 1 != 0;
        let whole = Sequence {
            kind,
            isa: image.isa,
            start: start & !u32::from(marked_compressed),
            length,
            granule,
            defects: Vec::new(),
        };
        Self {
            whole,
            marked_compressed,
        }
    }

    fn isa_at(&self, image: &Image, address: u32) -> Isa {
        // The kernel ignores bit 0, so a stray one does not make ordinary code MIPS16.
        if self.marked_compressed && (image.isa == Isa::Arm || image.has_compressed_mips) {
            image.isa.compressed()
        } else {
            image.isa_at(address)
        }
    }

    fn part(&self, image: &Image, start: u32, length: u32) -> Sequence {
        Sequence {
            isa: self.isa_at(image, start),
            start,
            length,
            ..self.whole.clone()
        }
    }

    /// Undivided, and without regard to other ranges.
    pub fn to_sequence(&self, image: &Image) -> Sequence {
        Sequence {
            defects: Vec::from_iter(self.defect(image, false)),
            ..self.part(image, self.whole.start, self.whole.length)
        }
    }

    fn defect(&self, image: &Image, overlaps: bool) -> Option<Finding> {
        let Sequence {
            start,
            length,
            granule,
            ..
        } = self.whole;
        let Some(code) = image.code_at(start).filter(|c| length <= c.end() - start) else {
            return Some(Rule::BadRange.at(start, "the range is not within one section of code"));
        };
        if image.has_micromips && self.isa_at(image, start) != Isa::Mips {
            let message = "microMIPS is not modelled";
            return Some(Rule::UnknownInstruction.at(start, message));
        }
        let message = match granule {
            _ if length == 0 => "the range is empty".to_owned(),
            _ if overlaps => "the range overlaps another declared range".to_owned(),
            _ if start % self.isa_at(image, start).unit() != 0 => {
                "the range starts in the middle of an instruction".to_owned()
            }
            0 => return None,
            _ if !granule.is_power_of_two() || !GRANULES.contains(&granule) => {
                format!("the kernel refuses a granule of {granule}")
            }
            _ if start % granule != 0 || length % granule != 0 => {
                format!("the start and length are not both multiples of the granule, {granule}")
            }
            _ if code.alignment.is_some_and(|alignment| alignment < granule) => {
                format!("the section is not aligned to the granule, {granule}")
            }
            _ => return None,
        };
        Some(Rule::BadRange.at(start, message))
    }
}

pub(super) fn into_sequences(image: &Image, mut ranges: Vec<Range>) -> Vec<Sequence> {
    let bounds = |range: &Range| (range.whole.start, range.whole.length, range.whole.granule);
    ranges.sort_by_key(|range| (bounds(range), range.whole.kind));
    ranges.dedup_by_key(|range| (bounds(range), range.whole.kind.is_range()));

    let mut sequences = Vec::new();
    let mut declared_to = 0;
    for range in ranges {
        let (start, length, granule) = bounds(&range);
        let is_declared = range.whole.kind == Kind::Declared;
        if let Some(defect) = range.defect(image, is_declared && start < declared_to) {
            sequences.push(Sequence {
                defects: vec![defect],
                ..range.part(image, start, length)
            });
            continue;
        }
        if is_declared {
            declared_to = range.whole.end();
        }
        let size = if granule == 0 { length } else { granule };
        let starts = (start..range.whole.end()).step_by(size as usize);
        sequences.extend(starts.map(|start| range.part(image, start, size)));
    }
    sequences
}
