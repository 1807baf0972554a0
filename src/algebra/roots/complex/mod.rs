//! All complex roots, in proved and disjoint discs.

mod aberth;
mod point;
mod root;
mod start;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use zeroset_impls::{Integers, Rational, Univariate};
use zeroset_traits::{Context, DensePoly, Result};

pub(crate) use self::point::Gaussian;
pub(crate) use self::root::ComplexRoot;
use super::rational_roots::split_rational_roots;
use super::scheme::isolate;
use super::{Place, RootCounter, refine_apart};
use crate::data::points::{ComplexSolution, Disc};
use crate::data::region::Side;

/// What the roots of a polynomial stand for: points with some coordinates.
pub(crate) trait Coordinates: Sync {
    /// The sides of the point of a real root, at an accuracy of `bits`.
    fn real_sides(&self, root: &mut Place, bits: i64, context: &Context) -> Result<Vec<Side>>;

    /// For each coordinate of the point of a nonreal root, the two sides of the square around its disc.
    fn complex_sides(&self, root: &mut ComplexRoot, bits: i64, context: &Context) -> Result<Vec<[Side; 2]>>;
}

/// Each root stands for itself.
pub(crate) struct Itself;

impl Coordinates for Itself {
    fn real_sides(&self, root: &mut Place, bits: i64, context: &Context) -> Result<Vec<Side>> {
        Ok(vec![root.side(bits, context)?])
    }

    fn complex_sides(&self, root: &mut ComplexRoot, bits: i64, context: &Context) -> Result<Vec<[Side; 2]>> {
        root.refine(bits, context)?;
        Ok(vec![root.center.square(root.radius.expect("a settled root has a disc"))])
    }
}

enum Root {
    Real(Place),
    Nonreal(ComplexRoot),
}

/// The points of all roots of coprime square-free `factors`, sorted by the real and imaginary parts of each coordinate.
pub(crate) fn complex_solutions(
    counter: &impl RootCounter,
    factors: &[(Univariate<Integers>, usize)],
    coordinates: &impl Coordinates,
    bits: i64,
    context: &Context,
) -> Result<Vec<ComplexSolution>> {
    let mut roots = Vec::new();
    for (factor, multiplicity) in factors {
        roots.extend(all_roots(counter, factor, bits, context)?.into_iter().map(|root| (root, *multiplicity)));
    }
    let length = factors.iter().map(|(factor, _)| factor.coefficients().len()).sum();
    let boxed = refine_apart(roots, bits, length, |(root, _), bits| {
        let squares = match root {
            Root::Real(root) => coordinates.real_sides(root, bits, context)?.into_iter().map(square_on_axis).collect(),
            Root::Nonreal(root) => coordinates.complex_sides(root, bits, context)?,
        };
        Ok(squares.into_flattened())
    })?;
    let solution = |((root, multiplicity), sides): ((Root, usize), Vec<Side>)| ComplexSolution {
        discs: sides.as_chunks().0.iter().map(inscribed_disc).collect(),
        is_real: matches!(root, Root::Real(_)),
        multiplicity,
    };
    Ok(boxed.into_iter().map(solution).collect())
}

fn all_roots(counter: &impl RootCounter, f: &Univariate<Integers>, bits: i64, context: &Context) -> Result<Vec<Root>> {
    let (rational, rest) = split_rational_roots(f, context)?;
    let mut real = isolate(counter, &rest, context)?;
    let (upper, rest) = (aberth::upper_roots(&rest, &mut real, bits, context)?, Arc::new(rest));
    let irrational = real.into_iter().map(|bracket| Place::Irrational(Arc::clone(&rest), bracket));
    let nonreal = upper.into_iter().flat_map(|root| [root.conjugate(), root]).map(Root::Nonreal);
    Ok(rational.into_iter().map(Place::Rational).chain(irrational).map(Root::Real).chain(nonreal).collect())
}

fn half_width(side: &Side) -> Rational {
    (side.upper.clone() - &side.lower) >> 1u32
}

/// The square around the disc whose diameter is `side`.
pub(crate) fn square_on_axis(side: Side) -> [Side; 2] {
    let radius = half_width(&side);
    [side, Side { lower: -radius.clone(), upper: radius }]
}

fn inscribed_disc([real, imaginary]: &[Side; 2]) -> Disc {
    let radius = half_width(real);
    Disc { real: radius.clone() + &real.lower, imaginary: radius.clone() + &imaginary.lower, radius }
}
