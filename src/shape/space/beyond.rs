//! Curves in any number of variables, in a closed box.

use zeroset_impls::Polynomial;
use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use super::arcs::Label;
use super::cell::Cutter;
use super::narrowing::{narrowed, without_absent_factor};
use super::points::points_in;
use super::reduced::Tie;
use super::tree::Subdivision;
use super::{SpaceCurveSolver, framed, graph, regularity};
use crate::data::region::{Region, Side};
use crate::problem::system::System;
use crate::shape::input::check_system;
use crate::shape::{CurveGraph, SweepSolver, VertexKind};

impl SpaceCurveSolver {
    /// The curve of one equation fewer than variables, of which there are more than three.
    pub(super) fn beyond_space(&self, system: &System, context: &Context) -> Result<CurveGraph> {
        let (dimension, count) = (system.variables().len(), system.equations().len());
        check_system(system, dimension, "curve")?;
        if count + 1 != dimension {
            return Err(Error::invalid(format!(
                "a curve in {dimension} variables needs {} equations, not {count}",
                dimension - 1
            )));
        }
        let region = self.region.as_ref().filter(|region| region.sides().len() == dimension);
        let region = region.ok_or_else(|| {
            Error::invalid(format!("a curve in {dimension} variables needs a box with as many sides"))
        })?;
        Ok(self.in_box(system, region.sides(), context)?.0)
    }

    /// The zeros of any equations in a box, and whether that had to be widened. Fails if they are more than a curve.
    pub(crate) fn in_box(&self, system: &System, sides: &[Side], context: &Context) -> Result<(CurveGraph, bool)> {
        let empty = || CurveGraph::new(system.variables(), sides.iter().map(Side::to_f64).collect(), Guarantee::Proved);
        let equations: Vec<_> =
            system.equations().iter().filter(|f| !f.is_zero()).map(Polynomial::square_free_part).collect();
        let system = &System::new(system.ring().clone(), equations)?;
        if system.equations().iter().any(|f| f.as_constant().is_some()) {
            return Ok((empty(), false));
        }
        let Some(sides) = &narrowed(system, sides)? else { return Ok((empty(), false)) };
        if sides.len() > 1
            && !system.equations().is_empty()
            && let Some(tie) = Tie::of_point(sides).or_else(|| Tie::find(system))
        {
            let Some(others) = tie.sides(sides) else { return Ok((empty(), false)) };
            let (mut graph, is_widened) = self.in_box(&tie.system(system)?, &others, context)?;
            tie.restore(&mut graph, system, sides);
            return Ok((if is_widened { graph } else { CurveGraph { bounds: empty().bounds, ..graph } }, is_widened));
        }
        let wide: Vec<_> = sides.iter().filter(|side| side.lower < side.upper).collect();
        let count = system.equations().len();
        if count + 1 < wide.len() {
            return Err(Error::invalid("the equations have more than a curve in common"));
        }
        if count == 0 {
            return Ok((segment(empty(), !wide.is_empty()), false));
        }
        if count >= wide.len()
            && let Some((points, guarantee)) = points_in(system, sides, context)?
        {
            let mut graph = CurveGraph { guarantee, ..empty() };
            points.into_iter().for_each(|point| _ = graph.push(point, VertexKind::Singular));
            return Ok((graph, false));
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
        let is_widened = graph.bounds != empty().bounds;
        Ok((graph, is_widened))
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
        let arcs = framed(region, system.equations(), context)?;
        let (equations, cutter) = (arcs.sections.equations(), &Cutter::new(self.limits.resolution, context.seed()));
        let classify =
            &|_: &Vec<[f64; 2]>, patches: &[_]| Ok(regularity::in_any_dimension(patches)?.map(Label::Monotone));
        let cube = vec![[0.0, 1.0]; region.sides().len()];
        let tree = Subdivision { equations, cutter, classify, context }.whole(cube, &self.limits)?;
        graph(&arcs, &tree, system, Guarantee::Proved)
    }
}

/// The whole box of an empty `graph`, which is a point or, if it `is_long`, a segment.
fn segment(mut graph: CurveGraph, is_long: bool) -> CurveGraph {
    let kinds = [VertexKind::Boundary, VertexKind::Regular, VertexKind::Boundary];
    for (step, kind) in kinds.into_iter().enumerate().take(if is_long { 3 } else { 1 }) {
        let point: Vec<_> =
            graph.bounds.iter().map(|&[lower, upper]| [lower, lower.midpoint(upper), upper][step]).collect();
        graph.push(point, kind);
        graph.edges.extend(step.checked_sub(1).map(|last| [last, step]));
    }
    graph
}
