//! The arcs in a cell where each curve is the graph of a function, from their points on the boundary.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use zeroset_impls::{Rational, Sorting};
use zeroset_traits::{Result, Sign};

use super::builder::Builder;
use super::equation::{Equation, RootFinder, between};
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::region::Side;
use crate::shape::VertexKind;

/// Far more than the bits of a double: only a coordinate that is zero needs them all.
const MAX_BISECTIONS: usize = 128;

/// At least one coordinate is rational.
type Point = [RealAlgebraic; 2];

/// The exact points of the curves on the lines of a subdivision, which neighbouring cells share.
pub(super) struct Lines<'a> {
    curves: &'a [Equation],
    finder: RootFinder<'a>,
    /// By curve, fixed coordinate and its value.
    roots: HashMap<(usize, usize, Rational), Vec<RealAlgebraic>>,
}

impl<'a> Lines<'a> {
    pub fn new(curves: &'a [Equation], finder: RootFinder<'a>) -> Self {
        Self { curves, finder, roots: HashMap::new() }
    }

    /// The points of `curve` in `cell` whose coordinate `axis` is `value`; none if that line lies on the curve.
    fn points(&mut self, curve: usize, cell: &[Side; 2], axis: usize, value: &Rational) -> Result<Vec<Point>> {
        let roots = match self.roots.entry((curve, axis, value.clone())) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(self.finder.distinct_roots(&self.curves[curve].on_line(axis, value))?),
        };
        let Side { lower, upper } = cell[1 - axis].clone();
        let range = RealAlgebraic::from(lower)..=upper.into();
        let point = |root: &RealAlgebraic| [0, 1].map(|k| if k == axis { value.clone().into() } else { root.clone() });
        Ok(roots.iter().filter(|&root| range.contains(root)).map(point).collect())
    }

    /// Adds the content of a [regular](super::cells::Content::Regular) cell.
    pub fn add_cell(&mut self, builder: &mut Builder, cell: &[Side; 2], graphs: &[(usize, usize)]) -> Result<()> {
        let mut crossing = None;
        for &(curve, axis) in graphs {
            let other = graphs.iter().map(|graph| graph.0).find(|&other| other != curve);
            let points = self.rim(curve, cell, axis)?;
            let side = |point| other.map_or(Sign::Positive, |other| self.sign(other, point));
            let signs: Vec<_> = points.iter().map(side).collect();
            let kind = |sign| if sign == Sign::Zero { VertexKind::Singular } else { VertexKind::Regular };
            let vertices: Vec<_> =
                points.iter().zip(&signs).map(|(p, &sign)| builder.shared(p.clone(), kind(sign))).collect();
            // Between two neighbours the curve is in the cell all the way or not at all, also where it only touches a side.
            for (index, ends) in points.windows(2).enumerate() {
                let Some(inner) = self.halfway(curve, cell, axis, ends)? else { continue };
                let inner = match (other.filter(|_| signs[index] * signs[index + 1] == Sign::Negative), crossing) {
                    (None, _) => builder.graph.push(rounded(&inner), VertexKind::Regular),
                    (Some(_), Some(known)) => known,
                    (Some(other), None) => {
                        let point = self.crossing([curve, other], cell, axis, ends.to_vec())?;
                        *crossing.insert(builder.graph.push(point, VertexKind::Singular))
                    }
                };
                builder.join(&[vertices[index], inner, vertices[index + 1]]);
            }
        }
        Ok(())
    }

    /// The points of `curve` on the boundary of `cell`, by increasing coordinate `axis`.
    fn rim(&mut self, curve: usize, cell: &[Side; 2], axis: usize) -> Result<Vec<Point>> {
        let mut points = Vec::new();
        for (fixed, side) in cell.iter().enumerate() {
            points.extend(self.points(curve, cell, fixed, &side.lower)?);
            points.extend(self.points(curve, cell, fixed, &side.upper)?);
        }
        points.order_by(|a, b| a[axis].cmp(&b[axis]));
        points.dedup_by(|a, b| a[axis] == b[axis]);
        Ok(points)
    }

    /// The point of `curve` in `cell` about halfway between two `ends` along `axis`, if there is one.
    fn halfway(&mut self, curve: usize, cell: &[Side; 2], axis: usize, ends: &[Point]) -> Result<Option<Point>> {
        Ok(self.points(curve, cell, axis, &between(&ends[0][axis], &ends[1][axis]))?.pop())
    }

    fn sign(&self, curve: usize, point: &Point) -> Sign {
        let (axis, value) =
            (0..2).find_map(|axis| Some((axis, point[axis].as_rational()?))).expect("a point is on a line");
        point[1 - axis].sign_of(&self.curves[curve].on_line(axis, value))
    }

    /// Where `other` changes sign on the arc of `curve` between two `ends`, by bisection.
    fn crossing(
        &mut self,
        [curve, other]: [usize; 2],
        cell: &[Side; 2],
        axis: usize,
        mut ends: Vec<Point>,
    ) -> Result<[f64; 2]> {
        let start = self.sign(other, &ends[0]);
        for _ in 0..MAX_BISECTIONS {
            let inner = self.halfway(curve, cell, axis, &ends)?.expect("the arc is in the cell");
            match self.sign(other, &inner) {
                Sign::Zero => return Ok(rounded(&inner)),
                sign => ends[usize::from(sign != start)] = inner,
            }
            if rounded(&ends[0]) == rounded(&ends[1]) {
                break;
            }
        }
        let [first, last] = [&ends[0], &ends[1]].map(rounded);
        Ok([0, 1].map(|axis| if (first[axis] < 0.0) == (last[axis] < 0.0) { first[axis] } else { 0.0 }))
    }
}

fn rounded(point: &Point) -> [f64; 2] {
    point.each_ref().map(RealAlgebraic::to_f64)
}
