//! `zeroset surface`.

use clap::Args;
use serde::Serialize;
use zeroset::shape::{Mesh, SurfaceSettings};
use zeroset::{Integer, Rational};

use super::bounds::Bounds;
use super::common::Common;
use super::failure::Outcome;
use super::shape::{SpaceFlags, answer, file_format, start};
use crate::answer::json::{Head, Lazy, Text, ends};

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
    /// No triangle spans more than about 1/N of the box, for N up to 512 [default: 48, or 12 with --deviation]
    #[arg(long, value_name = "N")]
    resolution: Option<u32>,
    /// No triangle lies further than this from the surface; their size then follows the curvature
    #[arg(long, value_name = "DISTANCE")]
    deviation: Option<f64>,
    /// Close the mesh at the box, around the part where the equation's left side is below its right: a solid to print
    #[arg(long)]
    solid: bool,
    #[command(flatten)]
    space: SpaceFlags,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let Self { bounds, resolution, deviation, solid, space: flags, common } = self;
        let ((job, problem), space) = (start(&common)?, flags.settings());
        let settings = SurfaceSettings { sides: bounds.sides, resolution, deviation, is_solid: solid, space };
        let mesh = settings.answer(&problem, &job.context)?;
        flags.warn_of(&mesh.undecided);
        let file = file_format(&job).map(|format| mesh.to_file(format, space.view.unwrap_or_default())).transpose()?;
        answer(&job, file, &mesh, Lazy(|| MeshJson::new(&mesh, problem.characteristic())))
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
