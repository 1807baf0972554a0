//! The arcs in a cell where a curve is the graph of a function, from its points on the boundary.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use zeroset_impls::Rational;
use zeroset_traits::Result;

use super::builder::Builder;
use super::equation::{Equation, Run, between};
use crate::shape::VertexKind;
use crate::{RealAlgebraic, Side};

/// The exact points of the curves on the lines of a subdivision, which neighbouring cells share.
pub(super) struct Lines<'a> {
    curves: &'a [Equation],
    run: Run<'a>,
    /// By curve, fixed coordinate and its value.
    roots: HashMap<(usize, usize, Rational), Vec<RealAlgebraic>>,
}

impl<'a> Lines<'a> {
    pub fn new(curves: &'a [Equation], run: Run<'a>) -> Self {
        Self { curves, run, roots: HashMap::new() }
    }

    /// The points of `curve` in `cell` whose coordinate `axis` is `value`; none if that line lies on the curve.
    fn points(
        &mut self,
        curve: usize,
        cell: &[Side; 2],
        axis: usize,
        value: &Rational,
    ) -> Result<Vec<[RealAlgebraic; 2]>> {
        let roots = match self.roots.entry((curve, axis, value.clone())) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(self.run.distinct_roots(&self.curves[curve].on_line(axis, value))?),
        };
        let Side { lower, upper } = cell[1 - axis].clone();
        let range = RealAlgebraic::from(lower)..=upper.into();
        let point = |root: &RealAlgebraic| [0, 1].map(|k| if k == axis { value.clone().into() } else { root.clone() });
        Ok(roots.iter().filter(|&root| range.contains(root)).map(point).collect())
    }

    /// Adds the part of `curve` in `cell`, where it has at most one point for each value of the coordinate `axis`.
    pub fn add_cell(&mut self, builder: &mut Builder, curve: usize, cell: &[Side; 2], axis: usize) -> Result<()> {
        let mut points = Vec::new();
        for (fixed, side) in cell.iter().enumerate() {
            points.extend(self.points(curve, cell, fixed, &side.lower)?);
            points.extend(self.points(curve, cell, fixed, &side.upper)?);
        }
        points.sort_by(|a, b| a[axis].cmp(&b[axis]));
        points.dedup_by(|a, b| a[axis] == b[axis]);
        let vertices: Vec<_> = points.iter().map(|point| builder.shared(point.clone(), VertexKind::Regular)).collect();
        // Between two neighbours the curve is in the cell all the way or not at all, also where it only touches a side.
        for (pair, ends) in points.windows(2).zip(vertices.windows(2)) {
            if let Some(inner) = self.points(curve, cell, axis, &between(&pair[0][axis], &pair[1][axis]))?.first() {
                let inner = builder.graph.push(inner.each_ref().map(RealAlgebraic::to_f64), VertexKind::Regular);
                builder.join(&[ends[0], inner, ends[1]]);
            }
        }
        Ok(())
    }
}
