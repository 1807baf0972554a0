//! Curves in three or more variables, and the subdivision of a box that surfaces share with them.
//!
//! 1. The box becomes the unit cube (`frame`), which is cut into cells (`tree`) until the curve is a graph over one axis
//!    in each (`regularity`).
//! 2. If a short attempt at that fails, exact algebra finds the singular points (`locus`), around which the curve is a
//!    cone (`cone`), and a thin curve gets a frame of its own (`thin`).
//! 3. The points on the faces of each cell (`sections`) are joined (`arcs`).
//! 4. A curve that still leaves a cell undecided goes to the exact method (`lifted`).
//!
//! Reference: Mourrain, Pavone, Trébuchet, Tsigaridas and Wintz, *SYNAPS* (2007), algorithm 2.4.

mod arcs;
pub(super) mod camera;
pub(super) mod cell;
mod closed_box;
pub(super) mod cone;
pub(super) mod frame;
mod lifted;
pub(super) mod locus;
pub(super) mod margin;
mod narrowing;
pub(super) mod patches;
pub(super) mod points;
mod poles;
mod reduced;
pub(super) mod regularity;
pub(super) mod sections;
pub(super) mod settings;
pub(super) mod thin;
pub(super) mod tree;
mod view;

use zeroset_impls::{Polynomial, Rational};
use zeroset_traits::{Context, Error, FloatEnvironment, Guarantee, Result, Solver};

use self::arcs::{Arcs, Label};
use self::cell::{Cell, Cuboid, Cutter};
pub(crate) use self::closed_box::Part;
use self::cone::Apex;
use self::frame::Frame;
use self::locus::{Equation, Locus};
use self::reduced::LinearRelation;
use self::sections::Sections;
use self::settings::subdivision_settings;
use self::tree::{Limits, Subdivision, Tree};
use super::input::{Equations, check_system, surface_equation};
use super::lifting::Effort;
use super::{CurveGraph, VertexKind};
use crate::data::region::{Region, Side, meet};
use crate::problem::system::System;

const MAX_RESOLUTION: u32 = 4096;

/// The topology of the curve of two or more equations in three variables. In more variables it takes a box and one
/// equation fewer than variables, and may leave the cells around singular points undecided.
///
/// The equations need not be reduced. The box is closed, and the curve may touch its faces or run in them. The points at
/// which an inequation fails are taken out; in more than three variables the solver fails if there are any.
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
    subdivision_settings! {
        /// Only the part in `region`. In three variables, the default is a box that holds the topology of the whole curve.
        with_box;
        /// No edge spans more than about `1 / resolution` of a side of the box. From 1, the default, to 4096.
        with_resolution;
    }

    /// The polar curve of the surface of one equation: its singular points, and those where the direction of the
    /// variable `axis` is tangent. That is its outline as seen along this direction.
    pub fn polar(&self, surface: &System, axis: usize, context: &Context) -> Result<CurveGraph> {
        let _floats = FloatEnvironment::standard();
        self.polar_curve(&Equations::of_system(surface)?, axis, context)
    }

    pub(super) fn polar_curve(&self, equations: &Equations, axis: usize, context: &Context) -> Result<CurveGraph> {
        let surface = &equations.system;
        let f = surface_equation(surface)?;
        let name = surface.variables().get(axis).ok_or_else(|| Error::invalid(format!("there is no axis {axis}")))?;
        if f.content_in(axis).degree() > Some(0) {
            return Err(Error::invalid(format!("the surface has a cylinder along {name}, so it has no polar curve")));
        }
        // A constant has no zero, and no derivative either.
        let slope = if f.degree_in(axis) == 0 { f.clone() } else { f.derivative(axis) };
        self.without_poles(
            &System::new(surface.ring().clone(), vec![f, slope])?,
            &equations.all_denominators(),
            context,
        )
    }

    /// The curve in a box, if a short subdivision decides it. Two surfaces that cross everywhere need no Gröbner basis.
    fn smooth(&self, arcs: &Arcs, system: &System, context: &Context) -> Result<Option<CurveGraph>> {
        let (equations, cutter) = (arcs.sections.equations(), &Cutter::new(self.limits.resolution, context.seed()));
        let subdivision =
            Subdivision { equations, cutter, classify: &|cell, patches| arcs.classify(cell, patches), context };
        subdivision
            .probe(Cell::UNIT, &self.limits)?
            .map(|tree| graph(arcs, &tree, system, Guarantee::Proved))
            .transpose()
            .map(|found| found.filter(|graph| graph.undecided.is_empty()))
    }

    /// The curve of any equations in space.
    fn general(&self, equations: &[Equation], system: &System, context: &Context) -> Result<CurveGraph> {
        let locus = Locus::new(equations, context)?;
        let (region, guarantee) = match &self.region {
            Some(region) => (region.clone(), locus.guarantee),
            None => (cube_around(&locus.landmarks(context)?)?, Guarantee::Probable),
        };
        let lifted = |effort| self.lifted([equations, &[]], &locus, (&region, guarantee), effort, context);
        let arcs = Arcs::new(Frame::new(region.sides()), &locus.curve, context);
        let is_clean = arcs.sections.around(&Cell::UNIT)?.are_clean()
            && !locus.isolated.iter().any(|point| touches_boundary(point, &region));
        if let Some(graph) = (!is_clean).then(|| lifted(Effort::Full)).transpose()?.flatten() {
            return Ok(graph);
        }
        let graph =
            self.with_cones((&locus, arcs), (&region, guarantee), &|| lifted(Effort::Modest), system, context)?;
        let exact = (is_clean && !graph.undecided.is_empty()).then(|| lifted(Effort::Full));
        Ok(exact.transpose()?.flatten().unwrap_or(graph))
    }

    /// The curve by a subdivision that knows its singular points, unless it is not smooth and `shortcut` gives it.
    fn with_cones<'a>(
        &self,
        (locus, mut arcs): (&Locus, Arcs<'a>),
        (region, guarantee): (&Region, Guarantee),
        shortcut: &dyn Fn() -> Result<Option<CurveGraph>>,
        system: &System,
        context: &'a Context,
    ) -> Result<CurveGraph> {
        let (frame, boundary) = (arcs.frame.clone(), arcs.sections.around(&Cell::UNIT)?);
        // Each component then lies wholly inside the box or wholly outside, so another frame may serve.
        let is_enclosed = !locus.curve.is_empty() && boundary.points.is_empty() && boundary.are_clean();
        // The proofs of cones favour the user's axes.
        let may_turn =
            is_enclosed && locus.isolated.is_empty() && Apex::within(&frame, &locus.singular, &[])?.is_empty();
        if let Some(graph) = may_turn.then(|| self.smooth(&arcs, system, context)).transpose()?.flatten() {
            return Ok(CurveGraph { guarantee: graph.guarantee.min(guarantee), ..graph });
        }
        if let Some(graph) = shortcut()? {
            return Ok(graph);
        }
        let thin = may_turn.then(|| thin::adapted_frame(&locus.curve, &frame, context)).transpose()?.flatten();
        if let Some(thin) = &thin {
            arcs.frame = margin::widened(&thin.frame, 0, context);
            arcs.sections = Sections::new(thin::conditioned(&locus.curve, &arcs.frame), context);
        }
        let equations = arcs.sections.equations();
        arcs.apexes = Apex::within(&arcs.frame, &locus.singular, equations)?;
        let cutter =
            &Cutter::new(self.limits.resolution, context.seed()).avoiding(arcs.apexes.iter().map(|apex| apex.unit));
        let subdivision =
            Subdivision { equations, cutter, classify: &|cell, patches| arcs.classify(cell, patches), context };
        let tree = if equations.is_empty() { Tree::Empty } else { subdivision.whole(Cell::UNIT, &self.limits)? };
        let mut graph = graph(&arcs, &tree, system, guarantee)?;
        if thin.is_some() {
            graph.keep_within(&frame.region()?, boundary.guarantee);
        }
        for isolated in Apex::within(&frame, &locus.isolated, &[])? {
            graph.push(isolated.point, VertexKind::Singular);
        }
        for point in locus.isolated.iter().filter(|point| touches_boundary(point, region)) {
            graph.leave_undecided(point.clone());
        }
        Ok(graph)
    }
}

impl Solver<System> for SpaceCurveSolver {
    type Answer = CurveGraph;

    fn name(&self) -> &str {
        "subdivision"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<CurveGraph> {
        let _floats = FloatEnvironment::standard();
        let equations = Equations::of_system(system)?;
        self.without_poles(&equations.system, &equations.all_denominators(), context)
    }
}

impl SpaceCurveSolver {
    /// Fails unless the limits are valid, and the equations and the box fit the number of variables.
    fn check(&self, system: &System) -> Result<()> {
        self.limits.check(MAX_RESOLUTION)?;
        let (dimension, count) = (system.variables().len(), system.equations().len());
        if dimension <= 3 {
            check_system(system, 3, "space curve")?;
            if count < 2 {
                return Err(Error::invalid("a space curve needs two or more equations; one defines a surface"));
            }
            return self.region.as_ref().map_or(Ok(()), |region| region.sides_of::<3>().map(drop));
        }
        check_system(system, dimension, "curve")?;
        if count + 1 != dimension {
            let needed = dimension - 1;
            return Err(Error::invalid(format!(
                "a curve in {dimension} variables needs {needed} equations, not {count}"
            )));
        }
        if self.region.as_ref().is_none_or(|region| region.sides().len() != dimension) {
            return Err(Error::invalid(format!("a curve in {dimension} variables needs a box with as many sides")));
        }
        Ok(())
    }

    /// All the zeros of a `system` that has been checked.
    fn closed_curve(&self, system: &System, context: &Context) -> Result<CurveGraph> {
        if let Some(region) = self.region.as_ref().filter(|region| region.sides().len() > 3) {
            return Ok(self.in_box(system, region.sides(), context)?.graph);
        }
        let equations = curve_equations(system)?;
        if let (Some(region), 2) = (&self.region, equations.len()) {
            if let Some(graph) =
                self.smooth(&Arcs::new(Frame::new(region.sides()), &equations, context), system, context)?
            {
                return Ok(graph);
            }
            // A curve in such a plane goes to the method for plane curves.
            if LinearRelation::find(system).is_some() {
                return Ok(self.in_box(system, region.sides(), context)?.graph);
            }
        }
        self.general(&equations, system, context)
    }
}

fn graph<C: Cuboid>(arcs: &Arcs, tree: &Tree<Label, C>, system: &System, guarantee: Guarantee) -> Result<CurveGraph> {
    let mut graph = CurveGraph::new(system.variables(), arcs.frame.region()?.bounds(), guarantee);
    arcs.connect(tree, &mut graph).map(|()| graph)
}

/// The square-free parts of the equations. Fails unless their zeros have dimension one at most.
fn curve_equations(system: &System) -> Result<Vec<Equation>> {
    let equations: Vec<_> = system.equations().iter().map(Polynomial::square_free_part).collect();
    let common = equations[1..].iter().fold(equations[0].clone(), |common, f| common.gcd(f));
    if common.degree() > Some(0) {
        return Err(Error::invalid(format!("the equations share the factor {common}, which defines a surface")));
    }
    Ok(equations)
}

/// Whether the small box around a `point` meets the boundary of `region`.
fn touches_boundary(point: &[Side], region: &Region) -> bool {
    let is_inner = |(inner, outer): (&Side, &Side)| outer.lower < inner.lower && inner.upper < outer.upper;
    meet(point, region.sides()) && !point.iter().zip(region.sides()).all(is_inner)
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
