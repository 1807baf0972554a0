//! Smaller boxes and equations for the same zeros, where the equations have more in common outside the box.
//!
//! Two patches of one cylinder or plane are of this kind: they share a border at most, but their formulas overlap.

use zeroset_impls::{Dynamic, Patch, Rational, Rationals};
use zeroset_traits::{Context, Result};

use super::locus::Equation;
use super::points::points_in;
use crate::data::region::Side;
use crate::problem::system::System;

/// Beyond this, a box has too many corners to try.
const MAX_DIMENSION: usize = 8;

/// A face of the box, or all of it, that holds every solution; `None` if there is plainly none.
///
/// An equation whose Bernstein coefficients do not change sign vanishes on whole faces only. If all the corners at which
/// it vanishes lie at one end of an axis, so do those faces.
pub(super) fn narrowed(system: &System, sides: &[Side]) -> Result<Option<Vec<Side>>> {
    let mut narrow = sides.to_vec();
    if sides.len() > MAX_DIMENSION || sides.iter().any(|side| side.lower == side.upper) {
        return Ok(Some(narrow));
    }
    let ends: Vec<_> = sides.iter().map(|side| [side.lower.clone(), side.upper.clone()]).collect();
    let corner = |bits: usize| ends.iter().enumerate().map(|(axis, ends)| ends[bits >> axis & 1].clone()).collect();
    let corners: Vec<Vec<_>> = (0..1 << sides.len()).map(corner).collect();
    for f in system.equations() {
        let values: Vec<_> = corners.iter().map(|corner| f.evaluate(corner)).collect();
        let zeros: Vec<_> = corners.iter().zip(&values).filter(|(_, value)| value.is_zero()).collect();
        if zeros.is_empty()
            || changes_sign(&values)
            || changes_sign(Patch::<Rationals, Dynamic>::from_polynomial(f, &ends)?.control())
        {
            continue;
        }
        for (axis, side) in narrow.iter_mut().enumerate() {
            let end = &zeros[0].0[axis];
            if zeros.iter().all(|(corner, _)| corner[axis] == *end) {
                if !(&side.lower..=&side.upper).contains(&end) {
                    return Ok(None);
                }
                *side = Side { lower: end.clone(), upper: end.clone() };
            }
        }
    }
    Ok(Some(narrow))
}

fn changes_sign(values: &[Rational]) -> bool {
    values.iter().any(Rational::is_positive) && values.iter().any(Rational::is_negative)
}

/// The equations without their common factor, if they have one that vanishes nowhere in the box.
pub(super) fn without_absent_factor(system: &System, sides: &[Side], context: &Context) -> Result<Option<System>> {
    let common = system.equations().iter().cloned().reduce(|common, f| common.gcd(&f));
    let Some(common) = common.filter(|f| f.degree() > Some(0) && system.equations().len() > 1) else { return Ok(None) };
    let alone = System::new(system.ring().clone(), vec![common.clone()])?;
    if points_in(&alone, sides, context)?.is_none_or(|(points, _)| !points.is_empty()) {
        return Ok(None);
    }
    let rest = |f: &Equation| f.divide_exact(&common).expect("a GCD divides");
    System::new(system.ring().clone(), system.equations().iter().map(rest).collect()).map(Some)
}
