//! All complex roots, in proved and disjoint discs.
//!
//! 1. The real roots are isolated as always, and `aberth` finds those above the real axis.
//! 2. [`Coordinates`] encloses the point that each root stands for.
//! 3. `parts` decides which real and imaginary parts are exactly zero.
//! 4. Each root is refined until the other parts have the precision asked for, and the discs are disjoint.
//!
//! Reference: Bini, *Numerical computation of polynomial zeros by means of Aberth's method* (1996).

mod aberth;
mod cluster;
mod parts;
mod point;
mod root;
mod short;
mod start;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use zeroset_impls::{Integer, Integers, Rational, Univariate};
use zeroset_traits::{Context, DensePoly, Poly, Result};

pub(crate) use self::parts::Square;
use self::parts::{holds_origin, least_distinct_squares};
pub(crate) use self::point::Gaussian;
pub(crate) use self::root::ComplexRoot;
use super::rational_roots::split_rational_roots;
use super::relative::{exactly, holds_zero, missing_bits, straddles_zero};
use super::scheme::isolate;
use super::{Bracket, Place, RootCounter, refine_apart, try_map};
use crate::data::points::{ComplexSolution, Disc};
use crate::data::region::Side;

/// The first enclosures have so many bits more than asked for, so that parts down to 1/1000 need no second ones.
const SPARE_BITS: i64 = 12;

/// Coprime square-free polynomials, each with the multiplicity of its roots.
pub(crate) type Factors = [(Univariate<Integers>, usize)];

/// What the roots of a polynomial stand for: points with some coordinates.
pub(crate) trait Coordinates: Sync {
    /// The sides of the point of a real root, each at most `2^-bits` times its coordinate.
    fn real_sides(&self, root: &mut Place, bits: i64, context: &Context) -> Result<Vec<Side>>;

    /// For each coordinate `x` of the point of a nonreal root, a square whose sides are at most `2^-bits · max(1, |x|)`.
    fn complex_sides(&self, root: &mut ComplexRoot, bits: i64, context: &Context) -> Result<Vec<Square>>;

    /// The number of roots of `factors` at which `coordinate` is zero.
    fn zeros(&self, factors: &Factors, coordinate: usize) -> usize;

    /// The number of distinct nonzero values that the square of `coordinate` takes at the roots of `factors`.
    fn distinct_squares(&self, factors: &Factors, coordinate: usize, context: &Context) -> Result<usize>;
}

/// The points whose one coordinate is the root.
pub(crate) struct RootCoordinate;

impl Coordinates for RootCoordinate {
    fn real_sides(&self, root: &mut Place, bits: i64, context: &Context) -> Result<Vec<Side>> {
        Ok(vec![root.side(bits, context)?])
    }

    fn complex_sides(&self, root: &mut ComplexRoot, bits: i64, context: &Context) -> Result<Vec<Square>> {
        root.refine(bits, context)?;
        Ok(vec![root.center.square(root.radius.expect("a settled root has a disc"))])
    }

    fn zeros(&self, factors: &Factors, _: usize) -> usize {
        factors.iter().filter(|(factor, _)| factor.coefficient(0).is_zero()).count()
    }

    fn distinct_squares(&self, factors: &Factors, _: usize, _: &Context) -> Result<usize> {
        let f = Univariate::product(Integers, &factors.iter().map(|(factor, _)| factor.clone()).collect::<Vec<_>>());
        let signed = |(power, c): (usize, &Integer)| if power % 2 == 0 { c.clone() } else { -c.clone() };
        let mirrored = Univariate::new(Integers, f.coefficients().iter().enumerate().map(signed).collect());
        // The common roots of f(x) and f(-x) are zero, which does not count, and pairs with one square.
        Ok(f.degree().unwrap_or(0) - f.gcd(&mirrored).degree().unwrap_or(0).div_ceil(2))
    }
}

enum Root {
    Real(Place),
    Nonreal(ComplexRoot),
}

/// A root, with what is known of its point.
struct Enclosed {
    root: Root,
    multiplicity: usize,
    squares: Vec<Square>,
    /// The accuracy at which the squares were computed.
    bits: i64,
    /// For each coordinate, whether its real part and its imaginary part are known to be zero.
    zero_parts: Vec<[bool; 2]>,
}

impl Enclosed {
    fn is_real(&self) -> bool {
        matches!(self.root, Root::Real(_))
    }

    fn enclose(&mut self, coordinates: &dyn Coordinates, bits: i64, context: &Context) -> Result<()> {
        if bits > self.bits {
            self.squares = match &mut self.root {
                Root::Real(root) => {
                    coordinates.real_sides(root, bits, context)?.into_iter().map(square_on_axis).collect()
                }
                Root::Nonreal(root) => coordinates.complex_sides(root, bits, context)?,
            };
            self.zero_parts.resize(self.squares.len(), [false, self.is_real()]);
            self.bits = bits;
        }
        Ok(())
    }

    /// The sides of all parts, each at most `2^-bits` times its own part. That of a zero is centered on it.
    fn sides(&mut self, coordinates: &dyn Coordinates, bits: i64, context: &Context) -> Result<Vec<Side>> {
        self.enclose(coordinates, bits, context)?;
        while !self.is_real() {
            let parts = self.squares.as_flattened().iter().zip(self.zero_parts.as_flattened());
            let missing = parts.filter(|(_, is_zero)| !**is_zero).map(|(side, _)| missing_bits(side, bits));
            match missing.map(|missing| missing.unwrap_or(self.bits)).max() {
                Some(missing @ 1..) => {
                    self.enclose(coordinates, self.bits + (missing + 4).max(self.bits / 2), context)?
                }
                _ => break,
            }
        }
        // Moving the center of a disc onto an axis brings it nearer to every point of that axis.
        let centered = |([real, imaginary], zero_parts): (&Square, &[bool; 2])| match zero_parts {
            [true, true] => square_on_axis(exactly(Rational::new())),
            [true, false] => [around_zero(real), imaginary.clone()],
            [false, true] => [real.clone(), around_zero(imaginary)],
            [false, false] => [real.clone(), imaginary.clone()],
        };
        Ok(self.squares.iter().zip(&self.zero_parts).flat_map(centered).collect())
    }
}

/// The points of all roots of `factors`, sorted by the real and imaginary parts of each coordinate.
///
/// A disc is centered on an axis if and only if its coordinate lies on that axis. Its diameter is at most `2^-bits`
/// times each part that is not zero.
pub(crate) fn complex_solutions(
    counter: &impl RootCounter,
    factors: &Factors,
    coordinates: &dyn Coordinates,
    bits: i64,
    context: &Context,
) -> Result<Vec<ComplexSolution>> {
    solutions_with(&|f| isolate(counter, f, context), factors, coordinates, bits, context)
}

/// Isolates the real roots of a square-free polynomial without rational roots.
type Isolation<'a> = dyn Fn(&Univariate<Integers>) -> Result<Vec<Bracket>> + 'a;

/// All that does not depend on the counter.
fn solutions_with(
    isolate: &Isolation<'_>,
    factors: &Factors,
    coordinates: &dyn Coordinates,
    bits: i64,
    context: &Context,
) -> Result<Vec<ComplexSolution>> {
    let mut points = Vec::new();
    for &(ref factor, multiplicity) in factors {
        let unknown = |root| Enclosed { root, multiplicity, squares: Vec::new(), bits: -1, zero_parts: Vec::new() };
        points.extend(all_roots(isolate, factor, bits + SPARE_BITS, context)?.into_iter().map(unknown));
    }
    let length = factors.iter().map(|(factor, _)| factor.coefficients().len()).sum();
    let enclose_all = |points: &mut [Enclosed], bits| {
        try_map(points.iter_mut().collect(), length, |point| point.enclose(coordinates, bits, context)).map(drop)
    };
    let mut accuracy = bits + SPARE_BITS;
    enclose_all(&mut points, accuracy)?;

    for k in 0..points.first().map_or(0, |point| point.squares.len()) {
        let (mut zeros, mut distinct_squares) = (None, None);
        loop {
            let squares = || points.iter().map(|point| &point.squares[k]);
            let nonreal = points.iter().filter(|point| !point.is_real()).map(|point| &point.squares[k]);
            let doubtful: Vec<_> = nonreal.filter(|square| square.iter().any(straddles_zero)).collect();
            if doubtful.is_empty() {
                break;
            }
            let at_origin = squares().filter(|square| holds_origin(square)).count();
            if at_origin == 0 || at_origin == *zeros.get_or_insert_with(|| coordinates.zeros(factors, k)) {
                if doubtful.iter().all(|square| holds_origin(square)) {
                    break;
                }
                let all = distinct_squares.map_or_else(|| coordinates.distinct_squares(factors, k, context), Ok)?;
                if least_distinct_squares(squares().filter(|square| !holds_origin(square))) >= all {
                    break;
                }
                distinct_squares = Some(all);
            }
            accuracy *= 2;
            enclose_all(&mut points, accuracy)?;
        }
        points.iter_mut().for_each(|point| point.zero_parts[k] = point.squares[k].each_ref().map(holds_zero));
    }

    let boxed = refine_apart(points, bits, length, |point, bits| point.sides(coordinates, bits, context))?;
    let solution = |(point, sides): (Enclosed, Vec<Side>)| ComplexSolution {
        discs: sides.as_chunks().0.iter().map(inscribed_disc).collect(),
        is_real: point.is_real(),
        multiplicity: point.multiplicity,
    };
    Ok(boxed.into_iter().map(solution).collect())
}

fn all_roots(isolate: &Isolation<'_>, f: &Univariate<Integers>, bits: i64, context: &Context) -> Result<Vec<Root>> {
    let (rational, rest) = split_rational_roots(f, context)?;
    let mut real = isolate(&rest)?;
    let (upper, rest) = (aberth::upper_roots(&rest, &mut real, bits, context)?, Arc::new(rest));
    let irrational = real.into_iter().map(|bracket| Place::Irrational(Arc::clone(&rest), bracket));
    let nonreal = upper.into_iter().flat_map(|root| [root.conjugate(), root]).map(Root::Nonreal);
    Ok(rational.into_iter().map(Place::Rational).chain(irrational).map(Root::Real).chain(nonreal).collect())
}

fn half_width(side: &Side) -> Rational {
    (side.upper.clone() - &side.lower) >> 1u32
}

/// The side of the same width whose middle is zero.
fn around_zero(side: &Side) -> Side {
    let radius = half_width(side);
    Side { lower: -radius.clone(), upper: radius }
}

/// The square around the disc whose diameter is `side`.
pub(crate) fn square_on_axis(side: Side) -> Square {
    let imaginary = around_zero(&side);
    [side, imaginary]
}

fn inscribed_disc([real, imaginary]: &Square) -> Disc {
    let radius = half_width(real);
    Disc { real: radius.clone() + &real.lower, imaginary: radius.clone() + &imaginary.lower, radius }
}
