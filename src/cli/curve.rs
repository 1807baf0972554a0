//! `zeroset curve`.

use clap::{Args, ValueEnum, value_parser};
use serde::Serialize;
use zeroset::shape::{CurveGraph, PlaneSubdivisionSolver, SpaceCurveSolver, SweepSolver, VertexKind};
use zeroset::{Integer, Rational, Solver};

use super::bounds::Bounds;
use super::common::{Common, Job};
use super::failure::{Failure, Outcome};
use super::json::{Head, Lazy, Text, ends};
use super::shape::{InSpace, answer, extension};

const EXAMPLES: &str = "\
Examples:
  zeroset curve -e '(x^2 + y^2)^3 = 4x^2 y^2' -o clover.svg
  zeroset curve -e 'x^2 + y^2 = 1' -e 'y = x^3' --box=-2:2 --method subdivision --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    bounds: Bounds,
    /// How to find the topology of a plane curve [default: sweep]
    #[arg(long, value_enum, value_name = "NAME")]
    method: Option<Method>,
    /// No edge spans more than about 1/N of the box [default: 64 for a picture, else only what the topology needs]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=4096))]
    resolution: Option<u32>,
    /// For one equation in three variables: the polar curve of that surface, its outline as seen along this variable
    #[arg(long, value_name = "VARIABLE")]
    polar: Option<String>,
    #[command(flatten)]
    space: InSpace,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Method {
    /// A vertical line stops at each critical point; needs no box
    Sweep,
    /// The box is cut until the curve is simple in each cell
    Subdivision,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let job = self.common.start_shape()?;
        if matches!(&*extension(&job), "stl" | "ply") {
            return Err(Failure::usage("a curve has no faces for STL or PLY; write .svg or .obj"));
        }
        let (graph, picture) = if self.is_in_space(&job) { self.space(&job)? } else { self.plane(&job)? };
        let picture = picture.or_else(|| (extension(&job) == "obj").then(|| graph.to_obj()));
        answer(
            &job,
            picture.as_ref().map(String::as_bytes),
            &graph,
            Lazy(|| GraphJson::new(&graph, job.system.characteristic())),
        )
    }

    fn is_in_space(&self, job: &Job) -> bool {
        job.system.variables().len() >= 3 || self.polar.is_some()
    }

    fn space(&self, job: &Job) -> Outcome<(CurveGraph, Option<String>)> {
        if self.method == Some(Method::Sweep) {
            return Err(Failure::usage("the sweep is for plane curves; a space curve takes --method subdivision"));
        }
        let (system, extension) = (&job.system, extension(job));
        let dimension = system.variables().len().max(3);
        if dimension > 3 && matches!(&*extension, "svg" | "obj") {
            return Err(Failure::usage(format!(
                "a curve in {dimension} variables has no picture; --format json gives its graph"
            )));
        }
        let resolution = self.resolution.unwrap_or(if matches!(&*extension, "svg" | "obj") { 64 } else { 1 });
        let solver = SpaceCurveSolver::default().with_resolution(resolution);
        let solver = self.bounds.region(dimension)?.into_iter().fold(solver, SpaceCurveSolver::with_box);
        let solver = self.space.depth.into_iter().fold(solver, SpaceCurveSolver::with_depth);
        let solver = self.space.max_cells.into_iter().fold(solver, SpaceCurveSolver::with_max_cells);
        let graph = match &self.polar {
            None => solver.solve(system, &job.context)?,
            Some(name) => {
                let axis = system.variables().iter().position(|variable| variable == name);
                let axis = axis.ok_or_else(|| Failure::usage(format!("--polar: {name} is not a variable")))?;
                solver.polar(system, axis, &job.context)?
            }
        };
        let picture = (extension == "svg").then(|| graph.to_space_svg_from(self.space.viewpoint())).transpose()?;
        let singularities = (!graph.singular_points().is_empty()).then_some("degenerate singular points");
        self.space.warn_of(&graph.undecided, if dimension > 3 { Some("singular points") } else { singularities });
        Ok((graph, picture))
    }

    /// The graph, and the picture if `-o` names one.
    fn plane(&self, job: &Job) -> Outcome<(CurveGraph, Option<String>)> {
        let (Job { system, context, .. }, format) = (job, extension(job));
        if let count @ ..2 = system.variables().len() {
            let is_zero = system.equations().iter().all(|f| f.is_zero());
            let fault = format!("a curve needs 2 or more variables, not {count}; name them with --variables x,y");
            return Err(Failure::usage(if is_zero { "the zero polynomial defines no curve" } else { &fault }));
        }
        if self.space.is_given() {
            return Err(Failure::usage("--depth, --max-cells and --view are for curves in space"));
        }
        let resolution = self.resolution.unwrap_or(if matches!(&*format, "svg" | "obj") { 64 } else { 0 });
        let sweep = SweepSolver::default().with_resolution(resolution);
        let subdivision = PlaneSubdivisionSolver::default().with_resolution(resolution);
        let graph = match (self.method.unwrap_or(Method::Sweep), self.bounds.region(2)?) {
            (Method::Sweep, None) => sweep.solve(system, context)?,
            (Method::Sweep, Some(region)) => sweep.with_box(region).solve(system, context)?,
            (Method::Subdivision, None) => return Err(Failure::usage("--method subdivision needs --box")),
            (Method::Subdivision, Some(region)) => subdivision.with_box(region).solve(system, context)?,
        };
        let picture = (format == "svg").then(|| graph.to_plane_svg()).transpose()?;
        Ok((graph, picture))
    }
}

#[derive(Serialize)]
struct GraphJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    components: usize,
    loops: usize,
    bounds: &'a [[f64; 2]],
    vertices: Vec<VertexJson<'a>>,
    edges: &'a [[usize; 2]],
    undecided: Vec<Vec<[Text<&'a Rational>; 2]>>,
}

#[derive(Serialize)]
struct VertexJson<'a> {
    point: &'a [f64],
    kind: Text<VertexKind>,
}

impl<'a> GraphJson<'a> {
    fn new(graph: &'a CurveGraph, characteristic: &'a Integer) -> Self {
        Self {
            head: Head::new(&graph.variables, characteristic, graph.guarantee),
            components: graph.components(),
            loops: graph.loops(),
            bounds: &graph.bounds,
            vertices: graph.vertices.iter().map(|v| VertexJson { point: &v.point, kind: Text(v.kind) }).collect(),
            edges: &graph.edges,
            undecided: graph.undecided.iter().map(|cell| cell.iter().map(ends).collect()).collect(),
        }
    }
}
