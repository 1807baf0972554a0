//! Curves in any number of variables, in a closed box.

use zeroset_impls::{Polynomial, Rational};
use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use super::arcs::{Arcs, Label};
use super::cell::{Cutter, ROUNDING};
use super::frame::Frame;
use super::narrowing::{narrowed, without_absent_factor};
use super::points::points_in;
use super::reduced::LinearRelation;
use super::tree::Subdivision;
use super::{SpaceCurveSolver, graph, regularity};
use crate::data::region::{Region, Side, middle};
use crate::problem::system::System;
use crate::shape::{CurveGraph, SweepSolver, VertexKind};

/// The part of a curve in a closed box, with what it takes to join it to others.
pub(crate) struct Part {
    pub graph: CurveGraph,
    pub sides: Vec<Side>,
    /// For each axis, a bound on the rounding error of a vertex on the boundary.
    pub errors: Vec<f64>,
}

impl Part {
    /// Every method finds a vertex on the boundary to a few more bits than a double has, as a share of the side. That
    /// share is rounded, and then the coordinate.
    pub fn new(graph: CurveGraph, sides: &[Side]) -> Self {
        let error = |side: &Side| 4.0 * ROUNDING * side.to_f64().into_iter().map(f64::abs).fold(0.0, f64::max);
        Self { graph, sides: sides.to_vec(), errors: sides.iter().map(error).collect() }
    }
}

impl SpaceCurveSolver {
    /// The zeros of any equations in a closed box. Fails if they are more than a curve.
    pub(crate) fn in_box(&self, system: &System, given: &[Side], context: &Context) -> Result<Part> {
        let empty = || CurveGraph::new(system.variables(), given.iter().map(Side::to_f64).collect(), Guarantee::Proved);
        let part = |graph| Part::new(graph, given);
        let equations: Vec<_> =
            system.equations().iter().filter(|f| !f.is_zero()).map(Polynomial::square_free_part).collect();
        let system = &System::new(system.ring().clone(), equations)?;
        if system.equations().iter().any(|f| f.as_constant().is_some()) {
            return Ok(part(empty()));
        }
        let Some(sides) = &narrowed(system, given)? else { return Ok(part(empty())) };
        if sides.len() > 1
            && !system.equations().is_empty()
            && let Some(relation) = LinearRelation::of_point(sides).or_else(|| LinearRelation::find(system))
        {
            let Some(others) = relation.sides(sides) else { return Ok(part(empty())) };
            return Ok(relation.restore(self.in_box(&relation.system(system)?, &others, context)?, part(empty())));
        }
        let wide: Vec<_> = sides.iter().filter(|side| side.lower < side.upper).collect();
        let count = system.equations().len();
        if count + 1 < wide.len() {
            return Err(Error::invalid("the equations have more than a curve in common"));
        }
        if count == 0 {
            return Ok(part(segment(empty(), sides)));
        }
        if count >= wide.len()
            && let Some((points, guarantee)) = points_in(system, sides, context)?
        {
            let mut graph = CurveGraph { guarantee, ..empty() };
            for point in points {
                let exact = point.iter().map(|side| (side.lower == side.upper).then(|| side.lower.clone().into()));
                graph.push_exact(point.iter().map(middle).collect::<Vec<_>>(), exact.collect(), VertexKind::Singular);
            }
            return Ok(part(graph));
        }
        if let Some(rest) = without_absent_factor(system, sides, context)? {
            return self.in_box(&rest, sides, context);
        }
        let region = Region::new(sides.to_vec())?;
        let graph = match sides.len() {
            2 => self.in_plane(system, region, context)?,
            3 => self.clone().with_box(region).solve(system, context)?,
            _ => self.by_subdivision(system, &region, context)?,
        };
        Ok(part(graph))
    }

    /// The common zeros of several equations are those of the sum of their squares.
    fn in_plane(&self, system: &System, region: Region, context: &Context) -> Result<CurveGraph> {
        let f = match system.equations() {
            [only] => only.clone(),
            all => all.iter().map(|f| f * f).reduce(|a, b| a + b).expect("there is an equation"),
        };
        let resolution = if self.limits.resolution > 1 { self.limits.resolution } else { 0 };
        let sweep = SweepSolver::default().with_box(region).with_resolution(resolution);
        sweep.solve(&System::new(system.ring().clone(), vec![f])?, context)
    }

    fn by_subdivision(&self, system: &System, region: &Region, context: &Context) -> Result<CurveGraph> {
        let arcs = Arcs::new(Frame::new(region.sides()), system.equations(), context);
        let (equations, cutter) = (arcs.sections.equations(), &Cutter::new(self.limits.resolution, context.seed()));
        let classify =
            &|_: &Vec<[f64; 2]>, patches: &[_]| Ok(regularity::in_any_dimension(patches)?.map(Label::Monotone));
        let cube = vec![[0.0, 1.0]; region.sides().len()];
        let tree = Subdivision { equations, cutter, classify, context }.whole(cube, &self.limits)?;
        graph(&arcs, &tree, system, Guarantee::Proved)
    }
}

/// Adds to an empty `graph` the whole box with these `sides`, which is a point or a segment.
fn segment(mut graph: CurveGraph, sides: &[Side]) -> CurveGraph {
    let is_long = sides.iter().any(|side| side.lower < side.upper);
    let kinds = [VertexKind::Boundary, VertexKind::Regular, VertexKind::Boundary];
    for (step, kind) in kinds.into_iter().enumerate().take(if is_long { 3 } else { 1 }) {
        let place = |side: &Side| Rational::from(&side.upper - &side.lower) * step / 2u32 + &side.lower;
        let point: Vec<_> = sides.iter().map(|side| place(side).to_f64()).collect();
        graph.push_exact(point, sides.iter().map(|side| Some(place(side).into())).collect(), kind);
        graph.edges.extend(step.checked_sub(1).map(|last| [last, step]));
    }
    graph
}
