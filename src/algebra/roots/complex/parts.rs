//! Which real and imaginary parts of the coordinates are exactly zero.
//!
//! No refinement shows that a number is zero, but a count does. Take one coordinate `x` of all solutions.
//!
//! 1. Once no more enclosures hold zero than there are solutions with `x = 0`, each of those is exactly zero.
//! 2. The other enclosures are reflected into the first quadrant, where they fall into disjoint groups. A group stands
//!    for at least one value of `x²`, and if it meets no axis for at least two, which are conjugate.
//! 3. Once that accounts for all distinct values of `x²`, each group that meets an axis has only one. That value is its
//!    own conjugate, so `x` lies on the axis.

use zeroset_impls::Rational;

use crate::algebra::roots::apart::sort_apart;
use crate::algebra::roots::relative::holds_zero;
use crate::data::region::Side;

/// The real and the imaginary side of the square around a disc.
pub(crate) type Square = [Side; 2];

pub(super) fn holds_origin(square: &Square) -> bool {
    square.iter().all(holds_zero)
}

/// The least number of distinct values `x²`, if each square holds a number `x ≠ 0` and conjugates are counted too.
pub(super) fn least_distinct_squares<'a>(squares: impl Iterator<Item = &'a Square>) -> usize {
    let mut reflected: Vec<Square> = squares.map(|square| square.each_ref().map(absolute)).collect();
    let crowds = sort_apart(&mut reflected, |square| square);
    let values = |group: &[Square]| if group.iter().flatten().any(holds_zero) { 1 } else { 2 };
    let (mut count, mut counted) = (0, 0);
    for crowd in crowds {
        count += reflected[counted..crowd.start].chunks(1).map(values).sum::<usize>();
        count += values(&reflected[crowd.clone()]);
        counted = crowd.end;
    }
    count + reflected[counted..].chunks(1).map(values).sum::<usize>()
}

/// The absolute values of the points of `side`.
fn absolute(side: &Side) -> Side {
    let [a, b] = [&side.lower, &side.upper].map(|end| end.clone().abs());
    let lower = if holds_zero(side) { Rational::new() } else { (&a).min(&b).clone() };
    Side { lower, upper: a.max(b) }
}
