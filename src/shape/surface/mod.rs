//! Surfaces as meshes.
//!
//! 1. Factors whose surfaces do not meet are taken one at a time (`parts`).
//! 2. The box is cut until the surface is a graph over a plane in each cell, or a cone around a singular point (`cells`).
//!    A thin closed surface gets a frame of its own for that.
//! 3. Each rectangle in which two cells touch (`walls`) is traced once for both (`faces`), from exact roots on the edges
//!    of the cells (`lines`).
//! 4. The loops on the boundary of each cell are filled with triangles (`triangulation`).
//! 5. A singular surface, or one that touches the box, goes to the exact method of [`lifting`](super::lifting) instead,
//!    unless that costs too much.
//! 6. The triangles are given good shapes and brought near the surface (`remesh`).
//!
//! Reference: Mourrain, Pavone, Trébuchet, Tsigaridas and Wintz, *SYNAPS* (2007), algorithm 2.6.

mod cells;
mod faces;
mod formats;
mod lines;
mod mesh;
mod parts;
mod remesh;
mod solid;
mod triangulation;
mod view;
mod walls;

pub use mesh::Mesh;
use zeroset_impls::Rational;
use zeroset_traits::{Context, Error, FloatEnvironment, Guarantee, Result, Solver};

use self::cells::Singularities;
use self::faces::Tracer;
use self::lines::Lines;
use self::triangulation::Triangulation;
use super::input::{Equations, surface_equation, without_squares};
use super::lifting::{Effort, Fineness, beyond_limits, lift};
use super::space::cell::{Cell, Cuboid, Cutter};
use super::space::cone::Apex;
use super::space::frame::Frame;
use super::space::locus::{Equation, Locus, gradient};
use super::space::regularity::are_disjoint;
use super::space::sections::Sections;
use super::space::settings::subdivision_settings;
use super::space::tree::{Limits, Subdivision, is_empty};
use super::space::{margin, thin};
use crate::data::region::Region;
use crate::problem::system::System;

/// A cell whose faces lie in no plane of symmetry, on which the singular curve is sampled.
const SAMPLE_CELL: Cell = Cell([[0.0, 0.5123]; 3]);

const MAX_RESOLUTION: u32 = 512;

/// The products in one cut of a cell, as for degree 9 in each variable, beyond which splitting triangles is far cheaper.
const CHEAP_CUT: f64 = 10_000.0;

/// A mesh with the topology of the surface of one equation in a closed box.
///
/// The equation need not be square-free, and the surface may be singular in any way. Where neither subdivision nor the
/// exact method decides within the limits, the [`Mesh`] lists the cells. The points at which an inequation fails are
/// taken out, which leaves holes.
///
/// ```
/// use zeroset::prelude::*;
/// use zeroset::{Region, shape::SurfaceSolver};
///
/// let torus: System = "(x^2 + y^2 + z^2 + 3)^2 = 16(x^2 + y^2)".parse()?;
/// let solver = SurfaceSolver::default().with_box(Region::cube(-4, 4, 3)?).with_resolution(8);
/// let mesh = solver.solve(&torus, &Context::default())?;
/// assert_eq!((mesh.components(), mesh.euler_characteristic(), mesh.is_watertight()), (1, 0, true));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SurfaceSolver {
    region: Option<Region>,
    limits: Limits,
    is_solid: bool,
    deviation: Option<Rational>,
}

impl Default for SurfaceSolver {
    fn default() -> Self {
        Self { region: None, limits: Limits::new(48), is_solid: false, deviation: None }
    }
}

impl SurfaceSolver {
    subdivision_settings! {
        /// The closed box to cut, without which the solver fails.
        with_box;
        /// No triangle spans more than about `1 / resolution` of a side of the box. From 1 to 512; the default is 48.
        with_resolution;
    }

    /// Whether to close the mesh with flat caps on the faces of the box, as for printing. It is then the boundary of
    /// the solid in which the equation is negative, and its counts are those of that boundary. A factor of even
    /// multiplicity changes no sign, so it is no part of it.
    pub fn with_solid(self, is_solid: bool) -> Self {
        Self { is_solid, ..self }
    }

    /// Refines the mesh where it is further than `deviation` from the surface, so that the triangles follow the
    /// curvature. The distance is measured in doubles at four points of each triangle, with a margin; it is not proved.
    /// Flat parts keep the triangles of the resolution, so a low one saves many.
    pub fn with_deviation(self, deviation: f64) -> Self {
        Self { deviation: Some(Rational::from_f64(deviation).unwrap_or_default()), ..self }
    }

    fn fineness(&self) -> Fineness {
        let deviation = self.deviation.as_ref().map_or(f64::INFINITY, Rational::to_f64);
        Fineness { resolution: self.limits.resolution, deviation }
    }

    /// Cuts as fine as the resolution, or for a high degree coarser ones, whose triangles `remesh` then splits.
    fn cutter(&self, f: &Equation, context: &Context) -> Cutter {
        let sizes = [0, 1, 2].map(|axis| f64::from(f.degree_in(axis) + 1));
        let products = sizes.iter().product::<f64>() * sizes.iter().sum::<f64>() / 3.0;
        let coarsening = (products / CHEAP_CUT).sqrt().max(1.0);
        Cutter::new((f64::from(self.limits.resolution) / coarsening).ceil() as u32, context.seed())
    }

    /// The mesh of `f`, which crosses the boundary of `frame` cleanly.
    fn mesh_of_part(&self, f: &Equation, frame: &Frame, context: &Context) -> Result<Mesh> {
        if let Some(mesh) = self.smooth(f, frame, context)? {
            return Ok(mesh);
        }
        let (thin, region) = (thin_frame(f, frame, context)?, frame.region()?);
        if let Some(mesh) = thin.as_ref().map(|thin| self.smooth(f, thin, context)).transpose()?.flatten() {
            return Ok(mesh.within(region));
        }
        if let Some(mesh) = self.lifted(f, &[], &region, Effort::Modest, context)? {
            return Ok(mesh);
        }
        let mut best = self.singular(f, thin.as_ref().unwrap_or(frame), context)?;
        if thin.is_some() {
            best = best.within(region.clone());
            // The proofs of cones favour the user's axes.
            let upright = (!best.undecided.is_empty()).then(|| self.singular(f, frame, context)).transpose()?;
            best = upright.filter(|upright| upright.undecided.len() < best.undecided.len()).unwrap_or(best);
        }
        let exact = (!best.undecided.is_empty()).then(|| self.lifted(f, &[], &region, Effort::Full, context));
        Ok(exact.transpose()?.flatten().unwrap_or(best))
    }

    /// The mesh without the zeros of `denominators` by the exact method, unless that takes more than the `effort`.
    fn lifted(
        &self,
        f: &Equation,
        denominators: &[Equation],
        region: &Region,
        effort: Effort,
        context: &Context,
    ) -> Result<Option<Mesh>> {
        let polynomials = [std::slice::from_ref(f), denominators];
        Ok(lift(polynomials, region, self.fineness(), (&self.limits, effort), context)?.map(|mut complex| {
            complex.cut_holes();
            let mut mesh = Mesh {
                vertices: complex.vertices,
                triangles: complex.triangles,
                singular_points: complex.singular_points,
                singular_edges: complex.edges,
                touching_edges: complex.touching_edges,
                ..Mesh::empty(f.ring().variables(), region.clone())
            };
            mesh.retain(&complex.is_excluded.iter().map(|is_excluded| !is_excluded).collect::<Vec<_>>());
            mesh
        }))
    }

    /// The mesh, if a short subdivision decides it. A surface that is smooth in the box needs no Gröbner basis.
    fn smooth(&self, f: &Equation, frame: &Frame, context: &Context) -> Result<Option<Mesh>> {
        let equations = &[frame.pull_back(f)];
        let cutter = &self.cutter(&equations[0], context);
        let none = Singularities { apexes: Vec::new(), curve: Sections::new(Vec::new(), context) };
        let subdivision =
            Subdivision { equations, cutter, classify: &|cell, patches| none.classify(cell, patches), context };
        let tree = subdivision.probe(Cell::UNIT, &self.limits)?;
        tree.map(|tree| Triangulation::of(&tree, &tracer(equations, context), &none, frame)).transpose()
    }

    /// The mesh of any surface, whose cuts keep away from its singular points.
    fn singular(&self, f: &Equation, frame: &Frame, context: &Context) -> Result<Mesh> {
        let (equations, known) = (&[frame.pull_back(f)], singularities(f, frame, context)?);
        // A singular curve in a plane of the subdivision's kind shows that plane in its crossings.
        let avoided = known.apexes.iter().map(|apex| apex.unit).chain(known.curve.around(&SAMPLE_CELL)?.in_space());
        let cutter = &self.cutter(&equations[0], context).avoiding(avoided);
        let subdivision =
            Subdivision { equations, cutter, classify: &|cell, patches| known.classify(cell, patches), context };
        Triangulation::of(&subdivision.whole(Cell::UNIT, &self.limits)?, &tracer(equations, context), &known, frame)
    }
}

impl Solver<System> for SurfaceSolver {
    type Answer = Mesh;

    fn name(&self) -> &str {
        "subdivision"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<Mesh> {
        let _floats = FloatEnvironment::standard();
        self.mesh(&Equations::of_system(system)?, context)
    }
}

impl SurfaceSolver {
    pub(super) fn mesh(&self, equations: &Equations, context: &Context) -> Result<Mesh> {
        let (f, sign_factor) = (surface_equation(&equations.system)?, &equations.sign_factors[0]);
        self.limits.check(MAX_RESOLUTION)?;
        let region = self.region.as_ref().ok_or_else(|| Error::invalid("a surface needs a box"))?;
        if self.deviation.as_ref().is_some_and(|deviation| !deviation.is_positive()) {
            return Err(Error::invalid("the deviation must be a positive number"));
        }
        let frame = Frame::new(region.sides_of::<3>()?);
        if self.is_solid {
            // The sign changes at the odd factors of the numerator and of the denominator.
            let wall = without_squares(&(&equations.system.equations()[0] * sign_factor));
            let mut mesh = self.closed_surface(&wall, &wall, region, context)?;
            return mesh.close(&wall).map(|()| mesh);
        }
        let (signed, mut denominators) = (&f * sign_factor, Vec::new());
        for g in equations.all_denominators() {
            if !is_empty(&[frame.pull_back(&f), frame.pull_back(&g)], Cell::UNIT, &are_disjoint, context)? {
                denominators.push(g);
            }
        }
        if denominators.is_empty() {
            return self.closed_surface(&f, &signed, region, context);
        }
        let mut found = self.lifted(&f, &denominators, region, Effort::Full, context)?.ok_or_else(beyond_limits)?;
        found.remesh(&f, self.fineness(), context)?;
        let mut mesh = Mesh::empty(f.ring().variables(), region.clone());
        mesh.append(found, &f, &signed, context).map(|()| mesh)
    }

    /// All the zeros of a square-free `f`. The triangles face where its multiple `signed` is positive.
    fn closed_surface(&self, f: &Equation, signed: &Equation, region: &Region, context: &Context) -> Result<Mesh> {
        let mut frame = Frame::new(region.sides());
        let parts = parts::disjoint_parts(f, &margin::widened(&frame, 0, context), context)?;
        // The meshes of the parts that touch the boundary. If one cannot be had, the box is widened for all.
        let (mut touching, mut is_widened) = (vec![None; parts.len()], false);
        for (part, mesh) in parts.iter().zip(&mut touching) {
            // On the faces of the box, a thin surface may be too hard to tell from one that touches them.
            if !is_widened
                && !tracer(&[frame.pull_back(part)], context).crosses_boundary()?
                && thin_frame(part, &frame, context)?.is_none()
            {
                // Caps need clean crossings.
                *mesh = if self.is_solid { None } else { self.lifted(part, &[], region, Effort::Full, context)? };
                is_widened = mesh.is_none();
            }
        }
        let mut is_harmless = true;
        if is_widened {
            (frame, is_harmless) = margin::widened_for(&frame, &parts, Effort::Full.work(&self.limits), context)?;
        }
        let mut mesh = Mesh { is_widened, ..Mesh::empty(f.ring().variables(), frame.region()?) };
        if !is_harmless {
            mesh.guarantee = Guarantee::Numerical;
            mesh.undecided = margin::slabs(region, &mesh.region);
        }
        for (part, known) in parts.iter().zip(touching) {
            let known = known.filter(|_| !is_widened);
            let mut found = known.map_or_else(|| self.mesh_of_part(part, &frame, context), Ok)?;
            found.remesh(part, self.fineness(), context)?;
            mesh.append(found, part, signed, context)?;
        }
        Ok(mesh)
    }
}

/// A frame of its own for a thin surface that misses the boundary of `frame`. Each component in it then lies wholly
/// inside `frame` or wholly outside.
fn thin_frame(f: &Equation, frame: &Frame, context: &Context) -> Result<Option<Frame>> {
    let equations = [frame.pull_back(f)];
    let (tracer, mut crossings) = (tracer(&equations, context), 0);
    for (normal, face) in Cell::UNIT.faces() {
        crossings += tracer.crossings_of_sides(normal, &face)?;
    }
    let thin = (crossings == 0).then(|| thin::adapted_frame(std::slice::from_ref(f), frame, context)).transpose()?;
    let Some(thin) = thin.flatten() else { return Ok(None) };
    for (_, face) in Cell::UNIT.faces().into_iter().filter(|_| !thin.is_enclosed) {
        if !is_empty(&equations, face, &|_| Ok(false), context)? {
            return Ok(None);
        }
    }
    Ok(Some(margin::widened(&thin.frame, 0, context)))
}

fn tracer<'a>(equation: &'a [Equation; 1], context: &'a Context) -> Tracer<'a> {
    Tracer { equation, lines: Lines::new(&equation[0], context), context }
}

fn singularities<'a>(f: &Equation, frame: &Frame, context: &'a Context) -> Result<Singularities<'a>> {
    let locus = Locus::new(&[&[f.clone()][..], &gradient(f)].concat(), context)?;
    let apexes = Apex::within(frame, &[locus.singular, locus.isolated].concat(), &[frame.pull_back(f)])?;
    Ok(Singularities {
        apexes,
        curve: Sections::new(locus.curve.iter().map(|g| frame.pull_back(g)).collect(), context),
    })
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::data::random::generator;

    #[test]
    fn lifting_and_subdivision_agree_on_random_smooth_surfaces() {
        let ring = zeroset_impls::PolynomialRing::new(zeroset_impls::Rationals, ["x", "y", "z"]);
        let (region, context) = (Region::cube(-1, 1, 3).unwrap(), &Context::default());
        let (solver, mut compared) = (SurfaceSolver::default().with_resolution(3), 0);
        for seed in 0..16 {
            let mut random = generator(seed, 0);
            let mut term = |degree: usize| {
                let start = ring.constant(random.random_range(-99..100).into());
                (0..degree).fold(start, |term, _| term * ring.variable(random.random_range(0..3)))
            };
            let f = [1, 1, 2, 2, 2, 2, 3, 3, 3, 3].map(&mut term).into_iter().sum::<Equation>() * 9 + term(0);
            let Some(cut) = solver.smooth(&f, &Frame::new(region.sides()), context).unwrap() else { continue };
            let lifted = solver.lifted(&f, &[], &region, Effort::Full, context).unwrap().unwrap();
            let topology = |mesh: &Mesh| (mesh.components(), mesh.euler_characteristic(), mesh.singular_points.len());
            assert_eq!(topology(&lifted), topology(&cut), "{f}");
            compared += 1;
        }
        assert!(compared > 12);
    }
}
