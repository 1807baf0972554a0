//! Curves in space, and the subdivision of a box that surfaces share with them.

mod arcs;
pub(super) mod camera;
pub(super) mod cell;
pub(super) mod cone;
pub(super) mod frame;
pub(super) mod locus;
pub(super) mod patches;
pub(super) mod sections;
pub(super) mod tree;
mod view;

use zeroset_impls::{Polynomial, Rational};
use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use self::arcs::{Arcs, Label};
use self::cell::{Cell, Cutter};
use self::cone::Apex;
use self::frame::Frame;
use self::locus::{Equation, Locus};
use self::sections::Sections;
use self::tree::{Limits, Subdivision, Tree};
use super::input::check_system;
use super::{CurveGraph, VertexKind};
use crate::data::region::{Region, Side};
use crate::data::system::System;

const MAX_RESOLUTION: u32 = 4096;

/// The topology of the curve of two or more equations in three variables, by subdivision.
///
/// The equations need not be reduced. If the curve touches the boundary of the box without crossing a face, the box
/// is widened by about a millionth; the graph's `bounds` are those that were used.
///
/// ```
/// use zeroset::prelude::*;
/// use zeroset::shape::SpaceCurveSolver;
///
/// let viviani: System = "x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1".parse()?;
/// let graph = SpaceCurveSolver::default().solve(&viviani, &Context::default())?;
/// assert_eq!((graph.components(), graph.loops(), graph.singular_points().len()), (1, 2, 1));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpaceCurveSolver {
    region: Option<Region>,
    limits: Limits,
}

impl Default for SpaceCurveSolver {
    fn default() -> Self {
        Self { region: None, limits: Limits::new(1) }
    }
}

impl SpaceCurveSolver {
    /// Only the part in `region`. By default the solver finds a box that holds the topology of the whole curve.
    pub fn with_box(self, region: Region) -> Self {
        Self { region: Some(region), ..self }
    }

    /// No edge spans more than about `1 / resolution` of a side of the box. From 1, the default, to 4096.
    pub fn with_resolution(self, resolution: u32) -> Self {
        Self { limits: Limits { resolution, ..self.limits }, ..self }
    }

    /// Leaves a cell undecided once it is below `2^-depth` of the box. At most 40, which is the default.
    pub fn with_depth(self, depth: u32) -> Self {
        Self { limits: Limits { depth, ..self.limits }, ..self }
    }

    /// The most cells to cut for the sake of the topology; beyond them the depth is lowered. The default is 300,000.
    pub fn with_max_cells(self, max_cells: u64) -> Self {
        Self { limits: Limits { max_cells, ..self.limits }, ..self }
    }

    /// The polar curve of the surface of one equation: its singular points, and those where the direction of the
    /// variable `axis` is tangent. That is its outline as seen along this direction.
    pub fn polar(&self, surface: &System, axis: usize, context: &Context) -> Result<CurveGraph> {
        let f = super::surface::equation(surface)?;
        let name = surface.variables().get(axis).ok_or_else(|| Error::invalid(format!("there is no axis {axis}")))?;
        if f.content_in(axis).degree() > Some(0) {
            return Err(Error::invalid(format!("the surface has a cylinder along {name}, so it has no polar curve")));
        }
        // A constant has no zero, and no derivative either.
        let slope = if f.degree_in(axis) == 0 { f.clone() } else { f.derivative(axis) };
        self.solve(&System::new(surface.ring().clone(), vec![f, slope])?, context)
    }

    fn subdivide<'a>(&self, arcs: &'a Arcs<'a>, cutter: &'a Cutter, context: &'a Context) -> Subdivision<'a, Arcs<'a>> {
        Subdivision { equations: arcs.sections.equations(), cutter, judge: arcs, context }
    }
}

impl Solver<System> for SpaceCurveSolver {
    type Answer = CurveGraph;

    fn name(&self) -> &str {
        "subdivision"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<CurveGraph> {
        let equations = curve_equations(system)?;
        self.limits.check(MAX_RESOLUTION)?;
        let cutter = Cutter::new(self.limits.resolution, context.seed());
        let graph = |arcs: &Arcs, tree: &Tree<Label>, guarantee| {
            let mut graph = CurveGraph::new(system.variables(), arcs.frame.region()?.bounds(), guarantee);
            arcs.connect(tree, &mut graph).map(|()| graph)
        };

        // Two surfaces that cross everywhere in the box need no Gröbner basis.
        if let (Some(region), 2) = (&self.region, equations.len()) {
            let arcs = framed(region, &equations, &[], context)?;
            if let Some(tree) = self.subdivide(&arcs, &cutter, context).probe(Cell::UNIT, &self.limits)? {
                return graph(&arcs, &tree, Guarantee::Proved);
            }
        }

        let locus = Locus::new(&equations, context)?;
        let (region, guarantee) = match &self.region {
            Some(region) => (region.clone(), locus.guarantee),
            None => (cube_around(&locus.landmarks(context)?)?, Guarantee::Probable),
        };
        let arcs = framed(&region, &locus.curve, &locus.singular, context)?;
        let cutter = cutter.avoiding(arcs.apexes.iter().map(|apex| apex.unit));
        let tree = match locus.curve.is_empty() {
            true => Tree::Empty,
            false => self.subdivide(&arcs, &cutter, context).whole(&self.limits)?,
        };
        let mut graph = graph(&arcs, &tree, guarantee)?;
        for isolated in Apex::within(&arcs.frame, &locus.isolated, &[])? {
            graph.push(isolated.point, VertexKind::Singular);
        }
        Ok(graph)
    }
}

/// The square-free parts of the equations. Fails unless their zeros have dimension one at most.
fn curve_equations(system: &System) -> Result<Vec<Equation>> {
    check_system(system, 3, "space curve")?;
    if system.equations().len() < 2 {
        return Err(Error::invalid("a space curve needs two or more equations; one defines a surface"));
    }
    let equations: Vec<_> = system.equations().iter().map(Polynomial::square_free_part).collect();
    let common = equations[1..].iter().fold(equations[0].clone(), |common, f| common.gcd(f));
    if common.degree() > Some(0) {
        return Err(Error::invalid(format!("the equations share the factor {common}, which defines a surface")));
    }
    Ok(equations)
}

/// The curve in `region`, or in a slightly wider box if it does not cross the boundary cleanly.
fn framed<'a>(region: &Region, curve: &[Equation], singular: &[Vec<Side>], context: &'a Context) -> Result<Arcs<'a>> {
    let sections = |frame: &Frame| Sections::new(curve.iter().map(|f| frame.pull_back(f)).collect(), context);
    let mut frame = Frame::new(region)?;
    if sections(&frame).around(&Cell::UNIT)?.guarantee == Guarantee::Numerical {
        frame = frame.widened(context);
    }
    let sections = sections(&frame);
    Ok(Arcs { apexes: Apex::within(&frame, singular, sections.equations())?, frame, sections })
}

/// A cube with short coordinates that has `points` well inside.
fn cube_around(points: &[Vec<Side>]) -> Result<Region> {
    let extent = |axis: usize| {
        let lower = points.iter().map(|point| &point[axis].lower).min().cloned().unwrap_or_default();
        [lower, points.iter().map(|point| &point[axis].upper).max().cloned().unwrap_or_default()]
    };
    let extents = [0, 1, 2].map(extent);
    let width = extents.iter().map(|[lower, upper]| (upper.clone() - lower).to_f64()).fold(0.0, f64::max);
    let width = if points.len() < 2 || width < 1e-40 { 4.0 } else { width };
    let step = Rational::from_f64(2f64.powf(width.log2().floor() - 3.0))
        .ok_or_else(|| Error::limit("the curve reaches beyond the range of doubles; give a box"))?;
    let reach = (0.5 * width / step.to_f64()).ceil() as i32 + 1;
    let side = |[lower, upper]: [Rational; 2]| {
        let center = (((lower + upper) >> 1u32) / &step).round();
        Side { lower: (center.clone() - reach) * &step, upper: (center + reach) * &step }
    };
    Region::new(extents.map(side).into())
}
