//! Equations on cells, as Bernstein coefficients in intervals of doubles.

use zeroset_impls::{
    BigIntervals, Dimension, DoubleInterval, DoubleIntervals, Enclosures, Patch, Polynomial, Rational, Rationals,
};
use zeroset_traits::{Inexact, Result, Ring, Sign};

use super::cell::{Cell, Cuboid};

pub(crate) type CellPatch<C = Cell> = Patch<DoubleIntervals, <C as Cuboid>::Dimension>;

/// Coefficients are computed anew once their errors exceed this share of their size.
const MAX_NOISE: f64 = 1e-4;

/// The bits for computing coefficients, before those that the degree and the size of the cell cost.
const BASE_BITS: u32 = 100;

/// The bits allow for cancellation as at a point of up to this multiplicity.
const MAX_MULTIPLICITY: u32 = 8;

/// `equations` on `cell` in a common basis, each coefficient nearly as narrow as doubles allow.
pub(crate) fn enclose<C: Cuboid>(equations: &[Polynomial<Rationals>], cell: &C) -> Result<Vec<CellPatch<C>>> {
    let axes = 0..cell.sides().len();
    let is_flat = |axis: usize| cell.width(axis) == 0.0;
    let degree = |axis: usize| equations.iter().map(|f| f.degree_in(axis) as usize).max().unwrap_or(0);
    let degrees: Vec<_> = axes.clone().map(|axis| if is_flat(axis) { 0 } else { degree(axis) }).collect();
    // Near a point of multiplicity m the values shrink as the size to the power m.
    let total = degrees.iter().sum::<usize>() as u32;
    let ring = BigIntervals::new(BASE_BITS + 2 * total + total.min(MAX_MULTIPLICITY) * -cell.size().log2() as u32)?;
    let domain: Vec<_> = cell.sides().iter().map(|side| side.map(|end| ring.enclose_double(end))).collect();
    let on_cell = |f: &Polynomial<Rationals>| {
        let plane = axes.clone().find(|&axis| is_flat(axis));
        let f = plane.map_or_else(|| f.clone(), |axis| f.substitute(axis, &exact(cell.sides()[axis][0])));
        let f = f.map(&f.ring().over(ring), |c| ring.enclose(c));
        Ok(Patch::<_, C::Dimension>::with_degrees(&f, &degrees, &domain)?
            .map(DoubleIntervals, |b| ring.double_bounds(b)))
    };
    equations.iter().map(on_cell).collect()
}

pub(crate) fn exact(coordinate: f64) -> Rational {
    Rationals.enclose_double(coordinate)
}

/// The patches of the parts of `cell` below and above a plane.
pub(crate) fn split<C: Cuboid>(patches: Vec<CellPatch<C>>, cell: &C, axis: usize, at: f64) -> [Vec<CellPatch<C>>; 2] {
    let (ring, [lower, upper]) = (DoubleIntervals, cell.sides()[axis]);
    let length = |end: f64| ring.sub(&ring.double(end), &ring.double(lower));
    let t = ring.mul(&length(at), &ring.invert(&length(upper)).unwrap_or(DoubleInterval::WHOLE));
    let (below, above) = patches.into_iter().map(|patch| patch.split(axis, &t)).unzip();
    [below, above]
}

/// Whether rounding has taken so many bits that the coefficients should be computed anew.
pub(crate) fn has_lost_precision<N: Dimension>(patch: &Patch<DoubleIntervals, N>) -> bool {
    let noise = patch.control().iter().map(|b| b.width()).fold(0.0, f64::max);
    noise > MAX_NOISE * DoubleIntervals.magnitude(&patch.range())
}

/// Whether the polynomial is proved to have no zero in the closed cell.
pub(crate) fn has_no_zero<N: Dimension>(patch: &Patch<DoubleIntervals, N>) -> bool {
    matches!(patch.sign(), Sign::Positive | Sign::Negative)
}

/// The pairs of coefficients that are neighbours along `axis`.
fn steps<N: Dimension>(patch: &Patch<DoubleIntervals, N>, axis: usize) -> impl Iterator<Item = [&DoubleInterval; 2]> {
    let stride: usize = patch.degrees()[axis + 1..].iter().map(|degree| degree + 1).product();
    let blocks = patch.control().chunks(stride * (patch.degrees()[axis] + 1));
    blocks.flat_map(move |block| block.iter().zip(&block[stride..]).map(|(near, far)| [near, far]))
}

/// Whether the derivative along `axis` is proved to have no zero in the closed cell.
pub(crate) fn is_monotone<N: Dimension>(patch: &Patch<DoubleIntervals, N>, axis: usize) -> bool {
    patch.degrees()[axis] > 0
        && (steps(patch, axis).all(|[near, far]| near.upper() < far.lower())
            || steps(patch, axis).all(|[near, far]| near.lower() > far.upper()))
}

/// Bounds on the derivative along `axis`, up to a positive factor that depends only on the basis.
pub(crate) fn slope<N: Dimension>(patch: &Patch<DoubleIntervals, N>, axis: usize) -> DoubleInterval {
    let differences = steps(patch, axis).map(|[near, far]| DoubleIntervals.sub(far, near));
    differences.reduce(DoubleInterval::hull).unwrap_or(DoubleIntervals.zero())
}

/// `a[0] · b[1] - a[1] · b[0]`.
pub(crate) fn determinant(a: [DoubleInterval; 2], b: [DoubleInterval; 2]) -> DoubleInterval {
    let ring = DoubleIntervals;
    ring.sub(&ring.mul(&a[0], &b[1]), &ring.mul(&a[1], &b[0]))
}

/// The least size of a member.
pub(crate) fn least(interval: DoubleInterval) -> f64 {
    interval.lower().max(-interval.upper()).max(0.0)
}
