// SPDX-License-Identifier: GPL-2.0
//! Recognises code that stands in for the code that the user meant.
//!
//! A veneer has no store to repeat, so it would pass. Following it would be no
//! better: the kernel would be given the veneer's range, not the real one.

use crate::image::Image;
use crate::isa::{Flags, Flow};
use crate::sequence::Sequence;
use crate::step::{Point, Step, follow};

/// Why there is no point in checking `range`, if it is such code.
pub(super) fn objection(image: &Image, range: &Sequence) -> Option<String> {
    let section = &image.code_at(range.start)?.name;
    if matches!(&**section, ".plt" | ".iplt" | ".MIPS.stubs") {
        return Some(
            "that is in the procedure linkage table; name the function in its own file".into(),
        );
    }
    if range.granule != 0 && range.granule != range.length {
        return None;
    }
    let target = destination(image, range)?.or_else(|| behind_veneer(image, range.start));
    let target = target.map_or("other code".to_owned(), |at| image.place(at).to_string());
    Some(format!(
        "that touches no memory and only leads to {target}, as a veneer does; name the real code"
    ))
}

/// `Some` if the range touches no memory and leads elsewhere; inside, where to, if known.
///
/// A veneer's symbol has the size of the function behind it, so the range may end too soon.
fn destination(image: &Image, range: &Sequence) -> Option<Option<u32>> {
    let inside = |pc| (range.start..range.end()).contains(&pc);
    let starts_function =
        |pc: u32| image.symbols.functions_in(pc, pc.saturating_add(1)).count() != 0;
    let (pc, flags) = (range.start, Flags::ANY);
    let (mut works, mut destination) = (false, None);
    let visit = |step: &Step, ()| {
        if step.loads() || step.store().is_some() {
            works |= inside(step.first.address);
            return None;
        }
        let next = step.next.map(|next| next.pc);
        let leads_away = match step.first.flow {
            _ if next.is_some_and(inside) => false,
            Flow::Computed => true,
            Flow::Jump(target) | Flow::Branch(target) if target == next => true,
            _ => next.is_some_and(starts_function),
        };
        if leads_away {
            destination = destination.or(Some(next));
        }
        (!leads_away).then_some(())
    };
    let seen_all = follow(image, range.isa, Point { pc, flags }, (), visit);
    destination.filter(|_| seen_all && !works)
}

/// GNU ld gives a Thumb function's name to its veneer, and calls the function `__real_NAME`.
fn behind_veneer(image: &Image, address: u32) -> Option<u32> {
    let name = String::from_utf8_lossy(image.symbol_at(address)?.name);
    let real = format!("__real_{name}");
    let function = image.symbols.named(&real).next();
    function.map(|function| function.address)
}
