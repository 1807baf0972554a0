//! `curve` and `surface`.

use clap::{Args, ValueEnum};
use zeroset::shape::{
    CurveGraph, Mesh, PlaneSubdivisionSolver, SpaceCurveSolver, SurfaceSolver, SweepSolver, Viewpoint,
};
use zeroset::{Context, Error, ExactSolver, Result, Solver, System};

use crate::cli::bounds::Bounds;

/// The resolution of a curve that is to be drawn.
const PICTURE_RESOLUTION: u32 = 64;
/// The resolution of a surface whose deviation is given, which alone then decides where it is finer.
const COARSE_RESOLUTION: u32 = 12;
/// A finer curve shows nothing more on any screen.
const MOST_RESOLUTION: u32 = 4096;

/// The flags for shapes in three or more variables.
#[derive(Args, Clone, Default)]
pub struct InSpace {
    /// In space: leave a cell unproved once it is below 2^-BITS of the box [default: 40, the most]
    #[arg(long, value_name = "BITS")]
    pub depth: Option<u32>,
    /// In space: the most cells to cut for the sake of the topology; beyond them the depth is lowered [default: 300000]
    #[arg(long, value_name = "N")]
    pub max_cells: Option<u64>,
    /// In space: draw from this direction, in degrees around the third axis and above the first two [default: 33,24]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", allow_hyphen_values = true, value_parser = viewpoint)]
    pub view: Option<Viewpoint>,
}

fn viewpoint(text: &str) -> Result<Viewpoint> {
    let angles = text.split_once(',').and_then(|(a, b)| Some((a.trim().parse().ok()?, b.trim().parse().ok()?)));
    let (azimuth, elevation) = angles.ok_or_else(|| Error::invalid("write two angles in degrees, such as 30,20"))?;
    Viewpoint::new(azimuth, elevation)
}

/// The equations of a `system` whose inequations are its denominators. A shape is closed, so it holds the points where
/// one of those is zero, and a warning says so.
pub fn closure(system: System, context: &Context) -> Result<System> {
    if !system.characteristic().is_zero() {
        return Ok(system);
    }
    let (ring, equations) = (system.ring(), system.equations());
    for denominator in system.inequations() {
        let poles = System::new(ring.clone(), equations.iter().chain([denominator]).cloned().collect())?;
        let poles = ExactSolver::default().solve(&poles, context)?;
        if poles.dimension > Some(0) || !poles.real.is_empty() {
            context.warn(&format!("the shape is drawn with its points where {denominator} = 0"));
        }
    }
    System::new(ring.clone(), equations.to_vec())
}

#[derive(Args, Clone, Default)]
pub struct Curve {
    #[command(flatten)]
    pub bounds: Bounds,
    /// How to find the topology of a plane curve [default: sweep]
    #[arg(long, value_enum, value_name = "NAME")]
    pub method: Option<PlaneMethod>,
    /// No edge spans more than about 1/N of the box [default: 64 for a picture, else only what the topology needs]
    #[arg(long, value_name = "N")]
    pub resolution: Option<u32>,
    /// For one equation in three variables: the polar curve of that surface, its outline as seen along this variable
    #[arg(long, value_name = "VARIABLE")]
    pub polar: Option<String>,
    #[command(flatten)]
    pub space: InSpace,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PlaneMethod {
    /// A vertical line stops at each critical point; needs no box
    Sweep,
    /// The box is cut until the curve is simple in each cell
    Subdivision,
}

impl Curve {
    fn is_in_space(&self, system: &System) -> bool {
        system.variables().len() >= 3 || self.polar.is_some()
    }

    /// The graph of the curve. One that `is_drawn` has more vertices than its topology needs.
    pub fn answer(&self, system: &System, is_drawn: bool, context: &Context) -> Result<CurveGraph> {
        if self.resolution.is_some_and(|resolution| !(1..=MOST_RESOLUTION).contains(&resolution)) {
            return Err(Error::invalid(format!("--resolution must be from 1 to {MOST_RESOLUTION}")));
        }
        let resolution = self.resolution.or(is_drawn.then_some(PICTURE_RESOLUTION));
        match self.is_in_space(system) {
            true => self.in_space(system, resolution.unwrap_or(1), context),
            false => self.in_plane(system, resolution.unwrap_or(0), context),
        }
    }

    fn in_space(&self, system: &System, resolution: u32, context: &Context) -> Result<CurveGraph> {
        if self.method == Some(PlaneMethod::Sweep) {
            return Err(Error::invalid("the sweep is for plane curves; a space curve takes --method subdivision"));
        }
        let solver = SpaceCurveSolver::default().with_resolution(resolution);
        let region = self.bounds.region(system.variables().len().max(3))?;
        let solver = region.into_iter().fold(solver, SpaceCurveSolver::with_box);
        let solver = self.space.depth.into_iter().fold(solver, SpaceCurveSolver::with_depth);
        let solver = self.space.max_cells.into_iter().fold(solver, SpaceCurveSolver::with_max_cells);
        let Some(name) = &self.polar else { return solver.solve(system, context) };
        let axis = system.variables().iter().position(|variable| variable == name);
        solver.polar(system, axis.ok_or_else(|| Error::invalid(format!("--polar: {name} is not a variable")))?, context)
    }

    fn in_plane(&self, system: &System, resolution: u32, context: &Context) -> Result<CurveGraph> {
        if let count @ ..2 = system.variables().len() {
            let is_zero = system.equations().iter().all(|f| f.is_zero());
            let fault = format!("a curve needs 2 or more variables, not {count}; name them with --variables x,y");
            return Err(Error::invalid(if is_zero { "the zero polynomial defines no curve" } else { &fault }));
        }
        if self.space.depth.is_some() || self.space.max_cells.is_some() || self.space.view.is_some() {
            return Err(Error::invalid("--depth, --max-cells and --view are for curves in space"));
        }
        let sweep = SweepSolver::default().with_resolution(resolution);
        let subdivision = PlaneSubdivisionSolver::default().with_resolution(resolution);
        match (self.method.unwrap_or(PlaneMethod::Sweep), self.bounds.region(2)?) {
            (PlaneMethod::Sweep, None) => sweep.solve(system, context),
            (PlaneMethod::Sweep, Some(region)) => sweep.with_box(region).solve(system, context),
            (PlaneMethod::Subdivision, None) => Err(Error::invalid("--method subdivision needs --box")),
            (PlaneMethod::Subdivision, Some(region)) => subdivision.with_box(region).solve(system, context),
        }
    }
}

#[derive(Args, Clone, Default)]
pub struct Surface {
    #[command(flatten)]
    pub bounds: Bounds,
    /// No triangle spans more than about 1/N of the box, for N up to 512 [default: 48, or 12 with --deviation]
    #[arg(long, value_name = "N")]
    pub resolution: Option<u32>,
    /// No triangle lies further than this from the surface; their size then follows the curvature
    #[arg(long, value_name = "DISTANCE")]
    pub deviation: Option<f64>,
    /// Close the mesh at the box, around the part where the equation's left side is below its right: a solid to print
    #[arg(long)]
    pub solid: bool,
    #[command(flatten)]
    pub space: InSpace,
}

impl Surface {
    pub fn answer(&self, system: &System, context: &Context) -> Result<Mesh> {
        let region =
            self.bounds.region(3)?.ok_or_else(|| Error::invalid("a surface needs a box, such as --box=-2:2"))?;
        let solver = SurfaceSolver::default().with_box(region).with_solid(self.solid);
        let resolution = self.resolution.or(self.deviation.and(Some(COARSE_RESOLUTION)));
        let solver = resolution.into_iter().fold(solver, SurfaceSolver::with_resolution);
        let solver = self.deviation.into_iter().fold(solver, SurfaceSolver::with_deviation);
        let solver = self.space.depth.into_iter().fold(solver, SurfaceSolver::with_depth);
        let solver = self.space.max_cells.into_iter().fold(solver, SurfaceSolver::with_max_cells);
        solver.solve(system, context)
    }
}

/// What can be written as a picture or a mesh.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Curve(&'a CurveGraph),
    Surface(&'a Mesh),
}

impl Shape<'_> {
    /// Whether a file with this extension gets the picture or the mesh.
    pub fn is_format(extension: &str) -> bool {
        matches!(extension, "svg" | "obj" | "ply" | "stl")
    }

    /// Fails unless a curve in so many variables can be written in the `format`.
    pub fn check_curve_format(format: &str, dimension: usize) -> Result<()> {
        match format {
            "ply" | "stl" => Err(Error::invalid("a curve has no faces for STL or PLY; write .svg or .obj")),
            "svg" | "obj" if dimension > 3 => Err(Error::invalid(format!(
                "a curve in {dimension} variables has no picture; --format json gives its graph"
            ))),
            _ => Ok(()),
        }
    }

    /// The content of a file whose extension is `format`.
    pub fn file(self, format: &str, view: Option<Viewpoint>) -> Result<Vec<u8>> {
        if let Self::Curve(graph) = self {
            Self::check_curve_format(format, graph.variables.len())?;
        }
        let text = match (self, format) {
            (Self::Curve(graph), "svg") if graph.variables.len() < 3 => graph.to_plane_svg()?,
            (Self::Curve(graph), "svg") => graph.to_space_svg_from(view.unwrap_or_default())?,
            (Self::Curve(graph), "obj") => graph.to_obj(),
            (Self::Surface(mesh), "svg") => mesh.to_svg_from(view.unwrap_or_default()),
            (Self::Surface(mesh), "obj") => mesh.to_obj(),
            (Self::Surface(mesh), "ply") => mesh.to_ply(),
            (Self::Surface(mesh), "stl") => return mesh.to_stl(),
            _ => return Err(Error::invalid(format!("there is no format {format:?}; write .svg, .obj, .ply or .stl"))),
        };
        Ok(text.into_bytes())
    }
}
