//! A frame in which a thin shape is about as thick as it is wide.
//!
//! Cells have sides along the axes. So a slanted shape of thickness `t` needs cells of size `t` all over, although a
//! change of coordinates would make it round. That change is found in rounds:
//!
//! 1. A coarse subdivision finds the cells of the present frame that the shape may meet.
//! 2. The principal axes of their centers give new directions.
//! 3. The least box along those directions that holds the cells is the next frame.
//!
//! Each frame provably holds all that the first one held of the shape. It may hold more, beyond the first one's boundary.

use zeroset_impls::{Decompositions, Doubles, Matrix, Rational};
use zeroset_traits::{Context, Result};

use super::cell::{Cell, Cutter, Point, across, centroid};
use super::frame::{Frame, normalized};
use super::locus::Equation;
use super::patches::exact;
use super::regularity::are_disjoint;
use super::tree::{Subdivision, Verdict};
use crate::data::region::{Side, meet};
use crate::shape::vector::{cross, dot};

/// The cells along a side in each round. A round then thins the frame about eightfold.
const RESOLUTION: u32 = 32;

/// With so many rounds, the frame is about as thin as doubles can tell from flat.
const MAX_ROUNDS: usize = 16;

/// A round that leaves more than this share of the volume ends the search.
const MAX_VOLUME_SHARE: f64 = 0.7;

/// Subdivision copes with a shape whose box has more than this share of the volume of a cube around it.
const THIN_SHARE: f64 = 1.0 / 12.0;

/// Directions and ends are multiples of this, which keeps the exact coefficients short.
const GRAIN: f64 = 1.0 / 1024.0;

pub(crate) struct ThinFrame {
    pub frame: Frame,
    /// Whether the cells have shown that the shape misses the boundary of the first frame.
    pub is_enclosed: bool,
}

/// A frame around the part in `frame` of the common zeros of `equations`, if that part is thin.
pub(crate) fn adapted_frame(equations: &[Equation], frame: &Frame, context: &Context) -> Result<Option<ThinFrame>> {
    let unit = vec![Side { lower: 0.into(), upper: 1.into() }; 3];
    let (cutter, mut inner) = (&Cutter::new(RESOLUTION, context.seed()), Frame::new(&unit));
    let classify =
        &|_: &Cell, patches: &[_]| Ok(if are_disjoint(patches)? { Verdict::Empty } else { Verdict::Known(()) });
    let mut is_enclosed = false;
    for _ in 0..MAX_ROUNDS {
        let equations = &conditioned(equations, &frame.around(&inner));
        let tree = Subdivision { equations, cutter, classify, context }.down_to(Cell::UNIT, 1.0)?;
        let cells = tree.leaves().into_iter().map(|(&cell, _)| cell);
        let cells: Vec<_> = cells.filter(|cell| meet(&inner.sides(cell), &unit)).collect();
        is_enclosed = cells.iter().flat_map(|cell| inner.sides(cell)).all(|side| side.lower > 0 && side.upper < 1);
        let upright = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let boxes =
            principal_axes(&cells).into_iter().flat_map(|axes| [upright, axes]).map(|axes| box_along(axes, &cells));
        match boxes.map(|next| (determinant(next.edges()), next)).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((volume, next)) if volume <= MAX_VOLUME_SHARE => inner = inner.around(&next),
            _ => break,
        }
    }
    let longest = inner.edges().map(|edge| dot(edge, edge).sqrt()).into_iter().fold(0.0, f64::max);
    Ok((determinant(inner.edges()) < THIN_SHARE * longest.powi(3))
        .then(|| ThinFrame { frame: frame.around(&inner), is_enclosed }))
}

/// Equations in the unit cube of `frame` with the same zeros, and nearly orthogonal coefficients.
///
/// In a thin frame, two surfaces that nearly touch have nearly the same equation, and doubles would lose the difference.
pub(crate) fn conditioned(equations: &[Equation], frame: &Frame) -> Vec<Equation> {
    let product = |f: &Equation, g: &Equation| -> f64 {
        let partner = |monomial| g.terms().iter().find(|(other, _)| other == monomial).map_or(0.0, |(_, c)| c.to_f64());
        f.terms().iter().map(|(monomial, c)| c.to_f64() * partner(monomial)).sum()
    };
    let mut done: Vec<Equation> = Vec::new();
    for mut f in equations.iter().map(|f| frame.pull_back(f)) {
        // The second pass removes what the rounded weights of the first have left.
        for g in done.iter().chain(&done) {
            let weight = Rational::from_f64(product(&f, g) / product(g, g)).unwrap_or_default();
            f = Some(&f - &g.scaled(&weight)).filter(|rest| !rest.is_zero()).map_or(f, |rest| normalized(&rest));
        }
        done.push(f);
    }
    done
}

fn determinant([a, b, c]: [Point; 3]) -> f64 {
    dot(cross(a, b), c)
}

/// Nearly orthogonal and right-handed directions along which the cells spread most and least; `None` for no cell.
fn principal_axes(cells: &[Cell]) -> Option<[Point; 3]> {
    let centers: Vec<_> = cells.iter().map(Cell::center).collect();
    let mean = (!cells.is_empty()).then(|| centroid(&centers))?;
    let moment = |i: usize, j: usize| centers.iter().map(|p| (p[i] - mean[i]) * (p[j] - mean[j])).sum();
    let vectors = Doubles.svd(&Matrix::from_fn(Doubles, 3, 3, moment)).ok()?.vectors;
    let [a, b] = [0, 1].map(|k| [0, 1, 2].map(|i| vectors[(k, i)]));
    Some([a, b, cross(a, b)].map(|axis| axis.map(|x| (x / GRAIN).round() * GRAIN)))
}

/// A box along `axes` that has `cells` in its interior.
fn box_along(axes: [Point; 3], cells: &[Cell]) -> Frame {
    let side = |k: usize| {
        let [i, j] = across(k);
        let form = cross(axes[i], axes[j]).map(|x| x / determinant(axes));
        let ends = |cell: &Cell| {
            let reach: f64 =
                cell.0.iter().zip(form).map(|([lower, upper], weight)| 0.5 * (upper - lower) * weight.abs()).sum();
            [-reach, reach].map(|offset| dot(form, cell.center()) + offset)
        };
        let [lower, upper] = cells.iter().map(ends).fold([f64::MAX, f64::MIN], |[a, b], [c, d]| [a.min(c), b.max(d)]);
        // One more grain covers the rounding errors.
        Side {
            lower: exact(((lower / GRAIN).floor() - 1.0) * GRAIN),
            upper: exact(((upper / GRAIN).ceil() + 1.0) * GRAIN),
        }
    };
    Frame::linear(axes).around(&Frame::new(&[0, 1, 2].map(side)))
}
