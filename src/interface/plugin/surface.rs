//! From the concepts of parametric surfaces to their interfaces.

use zeroset_plugin::shape::{self as interface, Define, Definition, Graph, Interface, Shape, View};
use zeroset_traits::{Context, Result};

use super::definition::equation;
use super::implicit::graph;
use super::{Exposed, FromDefinition, threads};
use crate::shape::{AsParametric, AsRational, ParametricSurface, RationalSurface, RationalSurfaceExt};

/// A [`ParametricSurface`] as a dynamic shape, as a [`Curve`](super::Curve) is for curves.
#[derive(Clone, Debug)]
pub struct Surface<S>(S);

impl<S: ParametricSurface<View: Exposed<Self>> + FromDefinition> Shape for Surface<S> {
    fn view(&self) -> View<'_> {
        S::View::view(self)
    }
}

impl<S: ParametricSurface<View: Exposed<Self>> + FromDefinition> Define for Surface<S> {
    const INTERFACE: Interface = S::View::INTERFACE;
    const DIMENSION: usize = 3;

    fn name() -> String {
        S::NAME.to_owned()
    }

    fn define(definition: &Definition, context: &Context) -> Result<Self> {
        threads::run(context, || S::from_definition(definition).map(Self))
    }
}

impl<S: ParametricSurface> Exposed<Surface<S>> for AsParametric {
    const INTERFACE: Interface = Interface::ParametricSurface;

    fn view(surface: &Surface<S>) -> View<'_> {
        View::ParametricSurface(surface)
    }
}

impl<S: RationalSurface + Sync> Exposed<Surface<S>> for AsRational {
    const INTERFACE: Interface = Interface::RationalSurface;

    fn view(surface: &Surface<S>) -> View<'_> {
        View::RationalSurface(surface)
    }
}

impl<S: ParametricSurface> interface::ParametricSurface for Surface<S> {
    fn domain(&self) -> Result<[[f64; 2]; 2]> {
        Ok(self.0.domain().map(|side| side.to_f64()))
    }

    fn points(&self, parameters: &[[f64; 2]]) -> Result<Vec<[f64; 3]>> {
        Ok(parameters.iter().map(|&parameters| self.0.point(parameters)).collect())
    }

    fn bounding_box(&self) -> Result<[[f64; 2]; 3]> {
        Ok(self.0.bounding_box())
    }
}

impl<S: RationalSurface + Sync> interface::RationalSurface for Surface<S> {
    fn intersect_implicit(&self, implicit: &Definition, resolution: u32, context: &Context) -> Result<Graph> {
        let found = threads::run(context, || self.0.intersect_implicit(&equation(implicit, 3)?, resolution, context))?;
        let mut found = graph(found);
        found.vertices.iter_mut().for_each(|vertex| *vertex = self.0.point([vertex[0], vertex[1]]).into());
        Ok(found)
    }
}
