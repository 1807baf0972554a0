//! Shapes from their definitions.

use zeroset_impls::{Polynomial, Rational, Rationals};
use zeroset_plugin::Number;
use zeroset_plugin::shape::{Definition, Interface, View};
use zeroset_traits::{Error, Result};

use super::numbers::{rationals, region};
use crate::data::region::Region;
use crate::problem::system::System;
use crate::shape::{Nurbs, NurbsSurface, RationalArc, RationalPatch, SurfacePatches, bezier_knots};
use crate::text::Reader;

/// A type of a [shape concept](crate::shape) that a factory can make, as a [`Curve`](super::Curve) or a
/// [`Surface`](super::Surface).
pub trait FromDefinition: Sized + Send + Sync + 'static {
    /// The name of its factory. For a curve, the number of coordinates is appended.
    const NAME: &str;

    /// The shape of a definition.
    fn from_definition(definition: &Definition) -> Result<Self>;
}

/// A view, as the interface by which a host sees the wrapped shape `W`. A view of your own goes to its parent here.
pub trait Exposed<W> {
    /// The most special interface.
    const INTERFACE: Interface;

    /// The shape as that interface.
    fn view(shape: &W) -> View<'_>;
}

/// One equation for each of `formulas`, in the `count` variables of `definition`.
pub(super) fn system<'a>(
    definition: &Definition,
    count: usize,
    formulas: impl Iterator<Item = &'a str> + Clone,
) -> Result<System> {
    if definition.variables.len() != count {
        return Err(Error::invalid(format!(
            "the shape has {} variables, and needs {count}",
            definition.variables.len()
        )));
    }
    // The formulas are no equations to solve, so the reader's warnings, as of a constant one, do not apply.
    let reader = Reader::default().with_zeros(true).with_variables(&definition.variables);
    let system = reader.read_problem_all(formulas.clone())?.into_system()?;
    if system.equations().len() != formulas.count() || !system.inequations().is_empty() {
        return Err(Error::invalid("each formula of a shape must be one polynomial or one equation"));
    }
    Ok(system)
}

/// The one equation of an implicit shape with `count` coordinates.
pub(super) fn equation(implicit: &Definition, count: usize) -> Result<Polynomial<Rationals>> {
    match system(implicit, count, implicit.formulas.iter().map(String::as_str))?.equations() {
        [only] => Ok(only.clone()),
        all => Err(Error::invalid(format!("an intersection takes a shape of one equation, not {}", all.len()))),
    }
}

pub(super) fn array<T, const N: usize>(items: Vec<T>) -> Result<[T; N]> {
    items.try_into().map_err(|items: Vec<T>| Error::invalid(format!("there are {} coordinates, not {N}", items.len())))
}

type Quotients<const N: usize> = ([Polynomial<Rationals>; N], Polynomial<Rationals>, Region);

/// The numerators, the denominator and the domain of a shape with so many `parameters`.
fn quotients<const N: usize>(definition: &Definition, parameters: usize) -> Result<Quotients<N>> {
    let formulas = definition.formulas.iter().map(String::as_str);
    let all = system(definition, parameters, formulas.chain([definition.denominator.as_deref().unwrap_or("1")]))?;
    let (denominator, numerators) = all.equations().split_last().expect("there is a denominator");
    let domain = region(&definition.region)?.filter(|domain| domain.sides().len() == parameters);
    let domain = domain.ok_or_else(|| Error::invalid("the shape needs a range for each parameter"))?;
    Ok((array(numerators.to_vec())?, denominator.clone(), domain))
}

impl<const N: usize> FromDefinition for RationalArc<N> {
    const NAME: &str = "arc";

    fn from_definition(definition: &Definition) -> Result<Self> {
        let (numerators, denominator, domain) = quotients(definition, 1)?;
        let dense = |f: Polynomial<Rationals>| f.to_univariate(0).expect("there is one variable");
        Self::new(numerators.map(dense), dense(denominator), domain.sides()[0].clone())
    }
}

impl<const N: usize> FromDefinition for Nurbs<N> {
    const NAME: &str = "nurbs";

    fn from_definition(Definition { knots, points, weights, .. }: &Definition) -> Result<Self> {
        let (knots, weights) = (or(knots, bezier_knots(points.len())), or(weights, vec![1.into(); points.len()]));
        Self::new(knots, points.iter().map(|point| array(rationals(point))).collect::<Result<_>>()?, weights)
    }
}

fn or(given: &[Number], default: Vec<Rational>) -> Vec<Rational> {
    if given.is_empty() { default } else { rationals(given) }
}

impl FromDefinition for NurbsSurface {
    const NAME: &str = "nurbs-surface";

    fn from_definition(Definition { knots, row_knots, points, weights, columns, .. }: &Definition) -> Result<Self> {
        let (count, width) = (points.len(), columns.unwrap_or(points.len().isqrt()));
        if count.checked_rem(width) != Some(0) || (columns.is_none() && width * width != count) {
            return Err(Error::invalid(format!("{count} control points make no net; give the number of columns")));
        }
        let points = points.iter().map(|point| array(rationals(point))).collect::<Result<Vec<_>>>()?;
        let knots = [or(knots, bezier_knots(count / width)), or(row_knots, bezier_knots(width))];
        let weights = or(weights, vec![1.into(); count]).chunks(width).map(<[_]>::to_vec).collect();
        Self::new(knots, points.chunks(width).map(<[_]>::to_vec).collect(), weights)
    }
}

impl FromDefinition for RationalPatch {
    const NAME: &str = "patch";

    /// It takes formulas, or the control net of one patch.
    fn from_definition(definition: &Definition) -> Result<Self> {
        if definition.points.is_empty() {
            let (numerators, denominator, domain) = quotients(definition, 2)?;
            return Self::new(numerators, denominator, &domain);
        }
        match &NurbsSurface::from_definition(definition)?.patches()[..] {
            [only] => Ok(only.clone()),
            all => Err(Error::invalid(format!("the net has {} patches; ask for a spline-surface", all.len()))),
        }
    }
}
