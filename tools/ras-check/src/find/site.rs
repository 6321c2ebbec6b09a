// SPDX-License-Identifier: GPL-2.0
//! Validates site tables as `PR_RAS_ADD_SITES` would.

use super::range::Range;
use crate::finding::{Finding, Rule};
use crate::image::{Image, Site};
use crate::isa::Isa;
use crate::sequence::{Kind, Sequence};

const RAS_MAX_SITES: usize = 1 << 20;
const RAS_MAX_SITE_LEN: u32 = 256;

pub(super) fn sites(image: &Image) -> Vec<Sequence> {
    let mut sites: Vec<Sequence> = Vec::new();
    for table in &image.site_tables {
        let first = sites.len();
        for record in table {
            let mut site = sequence(image, record);
            if sites.len() == RAS_MAX_SITES {
                refuse(&mut site, "the kernel takes no more sites from here on");
            }
            if sites[first..]
                .last()
                .is_some_and(|previous| out_of_order(image, previous, &site))
            {
                refuse(&mut site, "the table lists this site after a later one");
            }
            sites.push(site);
        }
    }

    // Whichever tables they are in now, they will be in one.
    sites.sort_by_key(|site| site.start);
    let mut covered_to = 0;
    for site in sites.iter_mut().filter(|site| site.defects.is_empty()) {
        if site.start < covered_to {
            refuse(site, "the site overlaps another");
        }
        covered_to = covered_to.max(site.end());
    }
    sites
}

fn refuse(site: &mut Sequence, message: &str) {
    if site.defects.is_empty() {
        site.defects.push(Rule::BadSite.at(site.start, message));
    }
}

/// The order of an object file's sections is for the linker to choose.
fn out_of_order(image: &Image, previous: &Sequence, site: &Sequence) -> bool {
    let comparable = match (image.code_at(previous.start), image.code_at(site.start)) {
        (Some(one), Some(other)) => image.linked || one.start == other.start,
        _ => false,
    };
    comparable && site.start < previous.start
}

fn sequence(image: &Image, record: &Site) -> Sequence {
    let kind = if record.two_stores {
        Kind::TwoStoreSite
    } else {
        Kind::Site
    };
    // The kernel ignores bit 0 even where it can mark nothing.
    let start = record.start & !u32::from(image.isa == Isa::Sh);
    let mut site = Range::new(image, kind, start, record.length, 0).to_sequence(image);
    if let Some(defect) = length_defect(&site) {
        site.defects = vec![defect];
    }
    for defect in &mut site.defects {
        if defect.rule == Rule::BadRange {
            defect.rule = Rule::BadSite;
        }
    }
    site
}

fn length_defect(site: &Sequence) -> Option<Finding> {
    let (length, unit) = (site.length, site.isa.unit());
    let (rule, message) = match site.kind {
        _ if !(1..=RAS_MAX_SITE_LEN).contains(&length) => (
            Rule::BadSite,
            format!("the kernel refuses a site of {length} bytes"),
        ),
        Kind::TwoStoreSite if site.isa == Isa::Thumb => (
            Rule::TwoStores,
            "Thumb code cannot end in two stores".to_owned(),
        ),
        Kind::TwoStoreSite if site.isa == Isa::Mips16 => (
            Rule::TwoStores,
            "MIPS16 or microMIPS code cannot end in two stores".to_owned(),
        ),
        Kind::TwoStoreSite if length % unit != 0 || length < 2 * unit => (
            Rule::BadSite,
            format!("a site of {length} bytes cannot end in two whole instructions"),
        ),
        _ => return None,
    };
    Some(rule.at(site.start, message))
}
