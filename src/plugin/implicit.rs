//! Implicit curves and surfaces as dynamic shapes.

use zeroset_plugin::shape::{self as interface, Define, Definition, Graph, ImplicitShape, Interface, Shape, View};
use zeroset_traits::{Context, Result, Solver};

use super::definition::system;
use super::numbers::region;
use super::threads;
use crate::data::region::Region;
use crate::problem::system::System;
use crate::shape::{CurveGraph, Mesh, SpaceCurveSolver, SurfaceSolver, SweepSolver, VertexKind};

/// The curve of equations in `N` variables: for two their union, for three their common points.
#[derive(Clone, Debug)]
pub struct ImplicitCurve<const N: usize>(Zeros);

/// The surface of an equation in a box.
#[derive(Clone, Debug)]
pub struct ImplicitSurface(Zeros);

#[derive(Clone, Debug)]
struct Zeros {
    definition: Definition,
    system: System,
    region: Option<Region>,
}

impl Zeros {
    fn new(definition: &Definition, variables: usize) -> Result<Self> {
        let system = system(definition, variables, definition.formulas.iter().map(String::as_str))?;
        Ok(Self { definition: definition.clone(), system, region: region(&definition.region)? })
    }

    /// The answer of `solver`, confined to the box if there is one.
    fn solve<S>(&self, solver: S, with_box: fn(S, Region) -> S, context: &Context) -> Result<S::Answer>
    where
        S: Solver<System, Answer: Send> + Sync,
    {
        let solver = self.region.clone().into_iter().fold(solver, with_box);
        threads::run(context, || solver.solve(&self.system, context))
    }
}

impl<const N: usize> Shape for ImplicitCurve<N> {
    fn view(&self) -> View<'_> {
        View::ImplicitCurve(self)
    }
}

impl<const N: usize> Define for ImplicitCurve<N> {
    const INTERFACE: Interface = Interface::ImplicitCurve;
    const DIMENSION: usize = N;

    fn name() -> String {
        format!("algebraic-curve-{N}d")
    }

    fn define(definition: &Definition, _: &Context) -> Result<Self> {
        Zeros::new(definition, N).map(Self)
    }
}

impl<const N: usize> ImplicitShape for ImplicitCurve<N> {
    fn definition(&self) -> Result<Definition> {
        Ok(self.0.definition.clone())
    }
}

impl<const N: usize> interface::ImplicitCurve for ImplicitCurve<N> {
    fn graph(&self, resolution: u32, context: &Context) -> Result<Graph> {
        let found = if N == 2 {
            self.0.solve(SweepSolver::default().with_resolution(resolution), SweepSolver::with_box, context)
        } else {
            let solver = SpaceCurveSolver::default().with_resolution(resolution.max(1));
            self.0.solve(solver, SpaceCurveSolver::with_box, context)
        };
        found.map(graph)
    }
}

impl Shape for ImplicitSurface {
    fn view(&self) -> View<'_> {
        View::ImplicitSurface(self)
    }
}

impl Define for ImplicitSurface {
    const INTERFACE: Interface = Interface::ImplicitSurface;
    const DIMENSION: usize = 3;

    fn name() -> String {
        "algebraic-surface".to_owned()
    }

    fn define(definition: &Definition, _: &Context) -> Result<Self> {
        Zeros::new(definition, 3).map(Self)
    }
}

impl ImplicitShape for ImplicitSurface {
    fn definition(&self) -> Result<Definition> {
        Ok(self.0.definition.clone())
    }
}

impl interface::ImplicitSurface for ImplicitSurface {
    fn mesh(&self, resolution: u32, context: &Context) -> Result<interface::Mesh> {
        let solver = SurfaceSolver::default().with_resolution(resolution.max(1));
        let Mesh { guarantee, vertices, triangles, mut singular_edges, touching_edges, singular_points, .. } =
            self.0.solve(solver, SurfaceSolver::with_box, context)?;
        // The interface has one list for all curves.
        singular_edges.extend(touching_edges);
        Ok(interface::Mesh { guarantee, vertices, triangles, singular_edges, singular_points })
    }
}

pub(super) fn graph(CurveGraph { guarantee, vertices, edges, .. }: CurveGraph) -> Graph {
    let singular_points = (0..vertices.len()).filter(|&index| vertices[index].kind == VertexKind::Singular).collect();
    Graph { guarantee, vertices: vertices.into_iter().map(|vertex| vertex.point).collect(), edges, singular_points }
}
