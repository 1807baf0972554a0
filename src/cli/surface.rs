//! `zeroset surface`.

use clap::Args;
use serde::Serialize;
use zeroset::shape::Mesh;
use zeroset::{Integer, Rational};

use super::common::Common;
use super::failure::Outcome;
use super::question::{Shape, Surface};
use super::shape::{answer, warn_of};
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
    question: Surface,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let ((job, system), space) = (self.common.start_shape()?, &self.question.space);
        let mesh = self.question.answer(&system, &job.context)?;
        warn_of(space, &mesh.undecided);
        answer(&job, Shape::Surface(&mesh), space, &mesh, Lazy(|| MeshJson::new(&mesh, system.characteristic())))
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
