//! Surfaces as meshes.

mod cells;
mod faces;
mod formats;
mod lines;
mod mesh;
mod stitch;
mod view;
mod walls;

pub use mesh::Mesh;
use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use self::cells::Singularities;
use self::faces::Tracer;
use self::lines::Lines;
use self::stitch::Stitcher;
use super::input::check_system;
use super::space::cell::{Cell, Cutter};
use super::space::cone::Apex;
use super::space::frame::Frame;
use super::space::locus::{Equation, Locus, gradient};
use super::space::sections::Sections;
use super::space::tree::{Limits, Subdivision};
use crate::data::region::Region;
use crate::data::system::System;

const MAX_RESOLUTION: u32 = 512;

/// A mesh with the topology of the surface of one equation in a box, by subdivision.
///
/// The equation need not be square-free. The topology is proved for a surface that is smooth, or has isolated singular
/// points such as nodes; the [`Mesh`] lists the cells where it is not.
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
}

impl Default for SurfaceSolver {
    fn default() -> Self {
        Self { region: None, limits: Limits::new(48) }
    }
}

impl SurfaceSolver {
    /// The closed box to cut, without which the solver fails.
    pub fn with_box(self, region: Region) -> Self {
        Self { region: Some(region), ..self }
    }

    /// No triangle spans more than about `1 / resolution` of a side of the box. From 1 to 512; the default is 48.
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
}

impl Solver<System> for SurfaceSolver {
    type Answer = Mesh;

    fn name(&self) -> &str {
        "subdivision"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<Mesh> {
        let f = equation(system)?;
        self.limits.check(MAX_RESOLUTION)?;
        let mut frame = Frame::new(self.region.as_ref().ok_or_else(|| Error::invalid("a surface needs a box"))?)?;
        let is_widened = !tracer(&[frame.pull_back(&f)], context).crosses_boundary()?;
        if is_widened {
            frame = frame.widened(context);
        }
        let (equations, cutter) = (&[frame.pull_back(&f)], &Cutter::new(self.limits.resolution, context.seed()));

        // A surface that is smooth in the box needs no Gröbner basis.
        let mut judge = Singularities { apexes: Vec::new(), curve: Sections::new(Vec::new(), context) };
        let smooth = Subdivision { equations, cutter, judge: &judge, context }.probe(Cell::UNIT, &self.limits)?;
        let tree = match smooth {
            Some(tree) => tree,
            None => {
                judge = singularities(&f, &frame, context)?;
                // A singular curve in a plane of the subdivision's kind shows that plane in its crossings.
                let crossings = judge.curve.around(&Cell([[0.0, 0.5123]; 3]))?.points;
                let cutter = &cutter.avoiding(judge.apexes.iter().map(|apex| apex.unit).chain(crossings));
                Subdivision { equations, cutter, judge: &judge, context }.whole(&self.limits)?
            }
        };
        let mesh = Mesh {
            variables: system.variables().to_vec(),
            guarantee: Guarantee::Proved,
            region: frame.region()?,
            is_widened,
            vertices: Vec::new(),
            triangles: Vec::new(),
            singular_points: Vec::new(),
            singular_edges: Vec::new(),
            undecided: Vec::new(),
        };
        Stitcher::new(&tracer(equations, context), &judge, &frame, mesh).run(&tree)
    }
}

/// The square-free part of the one equation. It has the sign of the equation where that has no square factor.
pub(super) fn equation(system: &System) -> Result<Equation> {
    check_system(system, 3, "surface")?;
    let [f] = system.equations() else {
        return Err(Error::invalid(format!("a surface needs one equation, not {}", system.equations().len())));
    };
    let part = f.square_free_part();
    Ok(if part.terms()[0].1.is_positive() == f.terms()[0].1.is_positive() { part } else { -part })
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
