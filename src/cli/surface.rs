//! `zeroset surface`.

use clap::Args;
use serde::Serialize;
use zeroset::shape::{Mesh, SurfaceSolver};
use zeroset::{Integer, Rational, Solver};

use super::bounds::Bounds;
use super::common::Common;
use super::failure::{Failure, Outcome};
use super::json::{Head, Lazy, Text, ends};
use super::shape::{InSpace, answer, extension};

const EXAMPLES: &str = "\
With -o FILE.obj, FILE.ply, FILE.stl or FILE.svg the mesh or its picture goes there, and the answer to standard output.

Examples:
  zeroset surface -e '(x^2 + y^2 + z^2 + 3)^2 = 16(x^2 + y^2)' --box=-4:4 -o torus.stl
  zeroset surface -e 'x^2 = y^2 z' --box=-1:1,-1:1,-1/2:1 --resolution 96 -o umbrella.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    bounds: Bounds,
    /// No triangle spans more than about 1/N of the box, for N up to 512 [default: 48]
    #[arg(long, value_name = "N")]
    resolution: Option<u32>,
    /// Close the mesh at the box, around the part where the equation's left side is below its right: a solid to print
    #[arg(long)]
    solid: bool,
    #[command(flatten)]
    space: InSpace,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let job = self.common.start_shape()?;
        let region =
            self.bounds.region(3)?.ok_or_else(|| Failure::usage("a surface needs a box, such as --box=-2:2"))?;
        let solver = SurfaceSolver::default().with_box(region).with_solid(self.solid);
        let solver = self.resolution.into_iter().fold(solver, SurfaceSolver::with_resolution);
        let solver = self.space.depth.into_iter().fold(solver, SurfaceSolver::with_depth);
        let solver = self.space.max_cells.into_iter().fold(solver, SurfaceSolver::with_max_cells);
        let mesh = solver.solve(&job.system, &job.context)?;
        let file = match extension(&job).as_str() {
            "obj" => Some(mesh.to_obj().into_bytes()),
            "ply" => Some(mesh.to_ply().into_bytes()),
            "stl" => Some(mesh.to_stl()?),
            "svg" => Some(mesh.to_svg_from(self.space.viewpoint()).into_bytes()),
            _ => None,
        };
        let singularities = (!mesh.singular_points.is_empty()).then_some("degenerate singular points");
        self.space
            .warn_of(&mesh.undecided, (!mesh.singular_edges.is_empty()).then_some("singular curves").or(singularities));
        answer(&job, file.as_deref(), &mesh, Lazy(|| MeshJson::new(&mesh, job.system.characteristic())))
    }
}

#[derive(Serialize)]
struct MeshJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    components: usize,
    euler_characteristic: i64,
    singular_points: Vec<[f64; 3]>,
    singular_curves: bool,
    triangles: usize,
    watertight: bool,
    #[serde(rename = "box")]
    region: Vec<[Text<&'a Rational>; 2]>,
    widened: bool,
    undecided: Vec<Vec<[Text<&'a Rational>; 2]>>,
}

impl<'a> MeshJson<'a> {
    fn new(mesh: &'a Mesh, characteristic: &'a Integer) -> Self {
        Self {
            head: Head::new(&mesh.variables, characteristic, mesh.guarantee),
            components: mesh.components(),
            euler_characteristic: mesh.euler_characteristic(),
            singular_points: mesh.singular_points.iter().map(|&vertex| mesh.vertices[vertex]).collect(),
            singular_curves: !mesh.singular_edges.is_empty(),
            triangles: mesh.triangles.len(),
            watertight: mesh.is_watertight(),
            region: mesh.region.sides().iter().map(ends).collect(),
            widened: mesh.is_widened,
            undecided: mesh.undecided.iter().map(|cell| cell.iter().map(ends).collect()).collect(),
        }
    }
}
