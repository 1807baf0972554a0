//! From the concepts of parametric surfaces to their interfaces.

use zeroset_plugin::Number;
use zeroset_plugin::shape::{self as interface, Define, Definition, Graph, Interface, Piece, Shape, View};
use zeroset_traits::{Context, Error, Result};

use super::curve::{arcs, plain};
use super::definition::{array, equation};
use super::implicit::graph;
use super::numbers::{ends, numbers, rationals};
use super::{Exposed, FromDefinition, threads};
use crate::shape::{
    AsParametric, AsRational, AsSpline, NurbsSurface, ParametricSurface, RationalPatch, RationalSurface,
    RationalSurfaceExt, Seam, SurfacePatches, intersect_patches, pierce,
};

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

/// The methods of the interface, which are the same for one patch and for a spline.
macro_rules! rational_surface {
    () => {
        fn intersect_implicit(&self, implicit: &Definition, resolution: u32, context: &Context) -> Result<Graph> {
            let found = || self.0.intersect_implicit(&equation(implicit, 3)?, resolution, context);
            let mut found = graph(threads::run(context, found)?);
            found.vertices.iter_mut().for_each(|vertex| *vertex = self.0.point([vertex[0], vertex[1]]).into());
            Ok(found)
        }

        fn patches(&self) -> Result<Vec<Definition>> {
            Ok(self.0.patches().iter().map(patch_definition).collect())
        }

        fn intersect_curve(&self, curve: &[Piece], context: &Context) -> Result<interface::Intersections> {
            threads::run(context, || pierce(&self.0.patches(), &arcs(curve)?, context).map(plain))
        }

        fn intersect_ray(&self, ray: &[[Number; 3]; 2], context: &Context) -> Result<interface::Intersections> {
            let (origin, direction) = (array(rationals(&ray[0]))?, array(rationals(&ray[1]))?);
            threads::run(context, || self.0.intersect_ray(&origin, &direction, context).map(plain))
        }

        fn intersect_surface(
            &self,
            other: &[Definition],
            resolution: u32,
            context: &Context,
        ) -> Result<interface::Seam> {
            seam(threads::run(context, || intersect_patches(&self.0, &patches(other)?, resolution, context))?)
        }

        fn self_intersection(&self, resolution: u32, context: &Context) -> Result<interface::Seam> {
            seam(threads::run(context, || self.0.self_intersection(resolution, context))?)
        }
    };
}

impl<S: RationalSurface + Sync> interface::RationalSurface for Surface<S> {
    rational_surface!();
}

impl interface::RationalSurface for Surface<NurbsSurface> {
    rational_surface!();
}

impl interface::SplineSurface for Surface<NurbsSurface> {
    fn control_net(&self) -> Result<Definition> {
        let (mut definition, net) = (Definition::default(), self.0.control_net());
        definition.points = net.iter().flatten().map(|point| numbers(point)).collect();
        definition.columns = net.first().map(Vec::len);
        [definition.knots, definition.row_knots] = self.0.knots().each_ref().map(|knots| numbers(knots));
        Ok(definition)
    }
}

impl Exposed<Surface<NurbsSurface>> for AsSpline {
    const INTERFACE: Interface = Interface::SplineSurface;

    fn view(surface: &Surface<NurbsSurface>) -> View<'_> {
        View::SplineSurface(surface)
    }
}

fn patch_definition(patch: &RationalPatch) -> Definition {
    let mut definition = Definition::default();
    definition.variables = patch.denominator().ring().variables().to_vec();
    definition.formulas = patch.numerators().iter().map(ToString::to_string).collect();
    definition.denominator = Some(patch.denominator().to_string());
    definition.region = patch.domain().iter().map(ends).collect();
    definition
}

fn patches(definitions: &[Definition]) -> Result<Vec<RationalPatch>> {
    if definitions.is_empty() {
        return Err(Error::invalid("a surface needs a patch"));
    }
    definitions.iter().map(RationalPatch::from_definition).collect()
}

fn seam(Seam { parameters, points, .. }: Seam) -> Result<interface::Seam> {
    let mut graph = graph(parameters);
    let parameters = std::mem::replace(&mut graph.vertices, points.into_iter().map(Vec::from).collect());
    Ok(interface::Seam { graph, parameters: parameters.into_iter().map(array).collect::<Result<_>>()? })
}
