//! `zeroset curve`.

use clap::Args;
use serde::Serialize;
use zeroset::shape::{CurveGraph, VertexKind};
use zeroset::{Integer, Rational};

use super::common::Common;
use super::failure::Outcome;
use super::question::{Curve, Shape};
use super::shape::{answer, extension, warn_of};
use crate::answer::json::{Head, Lazy, Text, ends};

const EXAMPLES: &str = "\
Examples:
  zeroset curve -e '(x^2 + y^2)^3 = 4x^2 y^2' -o clover.svg
  zeroset curve -e 'x^2 + y^2 = 1' -e 'y = x^3' --box=-2:2 --method subdivision --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    question: Curve,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let ((job, system), space) = (self.common.start_shape()?, &self.question.space);
        let (format, dimension) = (extension(&job), system.variables().len());
        Shape::check_curve_format(&format, dimension)?;
        let graph = self.question.answer(&system, Shape::is_format(&format), &job.context)?;
        warn_of(space, &graph.undecided);
        answer(&job, Shape::Curve(&graph), space, &graph, Lazy(|| GraphJson::new(&graph, system.characteristic())))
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
