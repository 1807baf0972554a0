//! Proofs that a shape is, in a cell, the cone from a singular point over its boundary.
//!
//! Put the point at the origin and give the coordinates weights `w`. The field `Σ wᵢ xᵢ ∂ᵢ` leads from the point
//! through nested boxes to the boundary of the cell. If `f` has the weighted order `m`, the field takes it to
//! `m f + e`, where the defect `e` has a higher order. One coordinate of the field, or two for a curve, can be
//! corrected to make it tangent to the shape. If the correction is too small to stop the field from leaving the
//! boxes, its flow is the cone structure. The test runs on the six pyramids `xᵢ = t^wᵢ qᵢ`, with `q` on a face,
//! where the powers of `t` that vanish at the point divide out.

use zeroset_impls::{
    BigIntervals, DoubleInterval, DoubleIntervals, Enclosures, Monomial, Patch, Polynomial, Rationals, Sorting,
};
use zeroset_traits::{Inexact, IntervalRing, Result, Ring, RingExt};

use super::cell::{Cell, Point, across};
use super::frame::Frame;
use super::locus::{Equation, pairs};
use super::patches::{CellPatch, determinant, has_no_zero, least};
use crate::data::region::Side;

/// An equation in coordinates around the singular point.
type Germ = Polynomial<DoubleIntervals>;

/// Enough for every simple singularity up to `x² + y³ + z⁵`.
const MAX_WEIGHT: u32 = 15;

/// The most pieces of a pyramid to test, and the most halvings.
const MAX_PIECES: usize = 1000;
const MAX_HALVINGS: usize = 40;

/// A singular point in the unit cube.
pub(crate) struct Apex {
    pub unit: Point,
    /// In the user's coordinates.
    pub point: Point,
    enclosure: [DoubleInterval; 3],
    model: Option<Model>,
}

/// The equations of a surface or curve through the shape, and weights in which their lowest terms are nondegenerate.
struct Model {
    germs: Vec<Germ>,
    weights: [u32; 3],
}

impl Apex {
    /// The user's `points` that lie in the frame. `equations` are in the unit cube, and singular at each point:
    /// one for a surface, two or more for a curve. Without any, no cone is ever proved.
    pub fn within(frame: &Frame, points: &[Vec<Side>], equations: &[Equation]) -> Result<Vec<Self>> {
        let mut apexes = Vec::new();
        for sides in points {
            let exact = frame.to_unit(sides);
            let unit = exact.each_ref().map(|side| side.lower.to_f64());
            if exact.iter().all(|side| side.upper >= 0 && side.lower <= 1) {
                let unit = unit.map(|x| x.clamp(0.0, 1.0));
                let enclosure = exact.each_ref().map(|side| between(&DoubleIntervals, side));
                let point = [0, 1, 2].map(|axis| rounded(&sides[axis]));
                apexes.push(Self { unit, point, enclosure, model: Model::find(equations, &exact)? });
            }
        }
        Ok(apexes)
    }

    /// Whether small enough cells around the point will pass [`is_cone`](Self::is_cone).
    pub fn is_provable(&self) -> bool {
        self.model.is_some()
    }

    pub fn is_cone(&self, cell: &Cell) -> Result<bool> {
        let ring = DoubleIntervals;
        let sides = [0, 1, 2].map(|i| cell.0[i].map(|end| ring.sub(&ring.double(end), &self.enclosure[i])));
        let is_inside = sides.iter().all(|[lower, upper]| lower.upper() < 0.0 && upper.lower() > 0.0);
        self.model.as_ref().filter(|_| is_inside).map_or(Ok(false), |model| model.is_cone(&sides))
    }
}

/// The double for a narrow interval.
pub(crate) fn rounded(side: &Side) -> f64 {
    let is_around_zero = side.lower <= 0 && side.upper >= 0;
    if is_around_zero { 0.0 } else { rug::Float::with_val(f64::MANTISSA_DIGITS, &side.lower).to_f64() }
}

fn between<R: Enclosures + IntervalRing>(ring: &R, side: &Side) -> R::Element {
    ring.hull(&ring.enclose(&side.lower), &ring.enclose(&side.upper))
}

/// One or two `equations` around a `point` where their Jacobian is not of full rank, without the terms known to vanish.
fn germs<R: Enclosures>(base: R, equations: &[&Equation], point: &[R::Element; 3]) -> Vec<Germ> {
    let ring = equations[0].ring().over(base.clone());
    let moved = [0, 1, 2].map(|i| ring.variable(i) + ring.constant(point[i].clone()));
    let mut local: Vec<_> =
        equations.iter().map(|f| f.evaluate_in(&ring, |c| ring.constant(base.enclose(c)), &moved)).collect();
    let linear = |f: &Polynomial<R>, axis: usize| {
        let term = f.terms().iter().find(|(monomial, _)| *monomial == Monomial::power(axis, 1));
        term.map_or_else(|| base.zero(), |(_, c)| c.clone())
    };
    // The lowest degree that each germ may have.
    let mut orders = vec![if local.len() == 1 { 2 } else { 1 }; local.len()];
    if local.len() == 2 {
        let size = |&(k, axis): &(usize, usize)| least(base.double_bounds(&linear(&local[k], axis)));
        let slopes = (0..2).flat_map(|k| (0..3).map(move |axis| (k, axis))).filter(|slope| size(slope) > 0.0);
        if let Some((k, axis)) = slopes.max_by(|a, b| size(a).total_cmp(&size(b))) {
            let (pivot, other) = (&local[k], &local[1 - k]);
            local[1 - k] = other.scaled(&linear(pivot, axis)) - pivot.scaled(&linear(other, axis));
            orders[1 - k] = 2;
        }
    }
    let germ = |(f, order): (&Polynomial<R>, u64)| {
        let kept = f.terms().iter().filter(|(monomial, _)| monomial.degree() >= order);
        ring.over(DoubleIntervals).polynomial(kept.map(|(monomial, c)| (monomial.clone(), base.double_bounds(c))))
    };
    local.iter().zip(orders).map(germ).collect()
}

impl Model {
    fn find(equations: &[Equation], point: &[Side; 3]) -> Result<Option<Self>> {
        // Other weights need to know that coefficients are zero, which only a rational point tells.
        let is_rational = point.iter().all(|side| side.lower == side.upper);
        let choices: Vec<Vec<_>> = match equations {
            [f] => vec![vec![f]],
            _ => pairs(equations).map(Vec::from).collect(),
        };
        let big = BigIntervals::new(256)?;
        for choice in choices {
            let germs = match is_rational {
                true => germs(Rationals, &choice, &point.each_ref().map(|side| side.lower.clone())),
                false => germs(big, &choice, &point.each_ref().map(|side| between(&big, side))),
            };
            let mut tried = Vec::new();
            for weights in weightings(if is_rational { MAX_WEIGHT } else { 1 }) {
                let lowest = Self { germs: germs.iter().map(|germ| lowest_terms(germ, weights)).collect(), weights };
                let occurs = |axis| lowest.germs.iter().any(|germ| germ.degree_in(axis) > 0);
                if (0..3).all(occurs) && !tried.contains(&lowest.germs) {
                    if lowest.is_cone(&[[-1.0, 1.0].map(|end| DoubleIntervals.double(end)); 3])? {
                        return Ok(Some(Self { germs, weights }));
                    }
                    tried.push(lowest.germs);
                }
            }
        }
        Ok(None)
    }

    /// The test in the box with these `sides` around the origin.
    fn is_cone(&self, sides: &[[DoubleInterval; 2]; 3]) -> Result<bool> {
        for (normal, end) in (0..3).flat_map(|normal| sides[normal].map(|end| (normal, end))) {
            let mut patches = Vec::new();
            for germ in &self.germs {
                patches.extend(self.on_pyramid(germ, sides, normal, end)?);
            }
            let (mut pending, mut tested) = (vec![(patches, 0)], 0);
            while let Some((patches, halvings)) = pending.pop() {
                tested += 1;
                if patches.iter().step_by(5).any(has_no_zero) || correction_is_small(&patches) {
                    continue;
                }
                if tested > MAX_PIECES || halvings == MAX_HALVINGS {
                    return Ok(false);
                }
                let (axis, half) = (across(normal)[halvings % 2], DoubleIntervals.double(0.5));
                let (below, above) = patches.into_iter().map(|patch| patch.split(axis, &half)).unzip();
                pending.extend([(below, halvings + 1), (above, halvings + 1)]);
            }
        }
        Ok(true)
    }

    /// The germ, its defect, and what the greatest safe correction of each coordinate does to it. The axis `normal`
    /// carries `t`.
    fn on_pyramid(
        &self,
        germ: &Germ,
        sides: &[[DoubleInterval; 2]; 3],
        normal: usize,
        end: DoubleInterval,
    ) -> Result<Vec<CellPatch>> {
        let (ring, weights, order) = (DoubleIntervals, self.weights, order(germ, self.weights));
        let excess = |monomial: &Monomial| weighted(monomial, weights) - order;
        let mut domain = *sides;
        domain[normal] = [ring.zero(), ring.one()];
        // `lost` is the weight that a derivative took from each term.
        let blown_up = |f: &Germ, lost: u32| {
            let terms = f.terms().iter().map(|(monomial, c)| {
                let mut exponents = [0, 1, 2].map(|axis| monomial.exponent(axis));
                let height = std::mem::replace(&mut exponents[normal], weighted(monomial, weights) + lost - order);
                (Monomial::from_exponents(&exponents), ring.mul(c, &ring.pow(&end, u64::from(height))))
            });
            Patch::from_polynomial(&f.ring().polynomial(terms), &domain)
        };
        let defect = germ.terms().iter().map(|(m, c)| (m.clone(), ring.mul(c, &ring.integer(excess(m).into()))));
        let corrected = |axis: usize| {
            let reach = ring.double(least(sides[axis][0]).min(least(sides[axis][1])));
            let speed = ring.mul(&reach, &ring.integer(weights[axis].into()));
            blown_up(&germ.derivative(axis).scaled(&speed), weights[axis])
        };
        let own = [blown_up(germ, 0), blown_up(&germ.ring().polynomial(defect), 0)];
        own.into_iter().chain((0..3).map(corrected)).collect()
    }
}

/// Whether the defects are the effect of a safe correction, by Cramer's rule. Each germ has five patches.
fn correction_is_small(patches: &[CellPatch]) -> bool {
    let ranges: Vec<_> = patches.iter().map(Patch::range).collect();
    let size = |interval| DoubleIntervals.magnitude(&interval);
    if let [_, defect, x, y, z] = ranges[..] {
        return [x, y, z].into_iter().any(|effect| size(defect) < least(effect));
    }
    let column = |k: usize| [ranges[k], ranges[5 + k]];
    [0, 1, 2].map(across).iter().any(|&[i, j]| {
        let [defect, a, b] = [1, 2 + i, 2 + j].map(column);
        size(determinant(defect, a)).max(size(determinant(defect, b))) < least(determinant(a, b))
    })
}

/// All weights up to `bound`, the small ones first.
fn weightings(bound: u32) -> Vec<[u32; 3]> {
    let mut all: Vec<_> = (0..bound.pow(3)).map(|k| [0, 1, 2].map(|i| 1 + k / bound.pow(i) % bound)).collect();
    all.order_by_key(|weights| weights.iter().sum::<u32>());
    all
}

fn weighted(monomial: &Monomial, weights: [u32; 3]) -> u32 {
    monomial.powers().map(|(axis, exponent)| weights[axis] * exponent).sum()
}

fn order(germ: &Germ, weights: [u32; 3]) -> u32 {
    germ.terms().iter().map(|(monomial, _)| weighted(monomial, weights)).min().unwrap_or(0)
}

fn lowest_terms(germ: &Germ, weights: [u32; 3]) -> Germ {
    let order = order(germ, weights);
    germ.ring().polynomial(germ.terms().iter().filter(|(monomial, _)| weighted(monomial, weights) == order).cloned())
}
