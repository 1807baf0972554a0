//! Boxes from intervals, their clusters, and their simplest points.

use zeroset_impls::{Enclosures, Rational};

use crate::data::region::{Side, meet};

/// The exact box of some intervals; `None` if one is unbounded.
pub(crate) fn sides_of<R: Enclosures>(ring: &R, intervals: &[R::Element]) -> Option<Vec<Side>> {
    intervals
        .iter()
        .map(|interval| ring.rational_bounds(interval).map(|[lower, upper]| Side { lower, upper }))
        .collect()
}

/// Disjoint hulls of `boxes`, each of those that lie within their own size of each other.
pub(crate) fn clusters(boxes: Vec<Vec<Side>>) -> Vec<Vec<Side>> {
    let surroundings = |sides: &[Side]| -> Vec<Side> {
        let widths = || sides.iter().map(|side| side.upper.clone() - &side.lower);
        sides
            .iter()
            .zip(widths())
            .map(|(side, w)| Side { lower: side.lower.clone() - &w, upper: w + &side.upper })
            .collect()
    };
    let mut found: Vec<(Vec<Side>, Vec<Side>)> = Vec::new();
    for mut hull in boxes {
        let mut around = surroundings(&hull);
        while let Some(near) = found.iter().rposition(|(_, other)| meet(other, &around)) {
            for (side, other) in hull.iter_mut().zip(found.swap_remove(near).0) {
                *side = Side { lower: other.lower.min(side.lower.clone()), upper: other.upper.max(side.upper.clone()) };
            }
            around = surroundings(&hull);
        }
        found.push((hull, around));
    }
    found.into_iter().map(|(hull, _)| hull).collect()
}

/// The fraction of least denominator in `side`, if its continued fraction has at most `depth` terms.
pub(crate) fn simplest(side: &Side, depth: u32) -> Option<Rational> {
    let ceiling = side.lower.clone().ceil();
    if ceiling <= side.upper {
        return Some(ceiling.max(side.upper.clone().floor().min(Rational::new())));
    }
    let floor = ceiling - 1u32;
    let rest = Side { lower: (side.upper.clone() - &floor).recip(), upper: (side.lower.clone() - &floor).recip() };
    Some(simplest(&rest, depth.checked_sub(1)?)?.recip() + floor)
}
