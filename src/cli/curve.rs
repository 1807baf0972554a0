//! `zeroset curve`.

use clap::{Args, ValueEnum, value_parser};
use serde::Serialize;
use zeroset::shape::{CurveGraph, VertexKind};
use zeroset::{Integer, Rational};

use super::common::{Common, Job};
use super::failure::{Failure, Outcome};
use super::json::{Head, Lazy, Text, ends};
use super::shape::{Bounds, answer, extension};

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
        let job = self.common.start()?;
        let (graph, picture) = self.plane(&job)?;
        answer(
            &job,
            picture.as_ref().map(String::as_bytes),
            &graph,
            Lazy(|| GraphJson::new(&graph, job.system.characteristic())),
        )
    }

    /// The graph, and the picture if `-o` names one.
    fn plane(&self, job: &Job) -> Outcome<(CurveGraph, Option<String>)> {
        let _ = (self.bounds.region(2)?, self.method, self.resolution, extension(job));
        Err(Failure::usage("plane curves are not available"))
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
