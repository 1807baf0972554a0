//! From the complex roots of the eliminant to disjoint discs around the solutions.

use std::sync::atomic::{AtomicBool, Ordering};

use zeroset_impls::{Integer, Modulus, PrimeField, Univariate};
use zeroset_traits::{Context, DensePoly, FloatEnvironment, Guarantee, Poly, Result};

use super::RationalParametrization;
use super::boxes::Extraction;
use crate::algebra::modular::Primes;
use crate::algebra::roots::{
    ComplexRoot, Coordinates, Descartes, Factors, Gaussian, Place, RootCoordinate, Square, complex_solutions,
    count_size, exactly, size, square_on_axis,
};
use crate::data::points::ComplexSolution;
use crate::data::region::Side;

/// A prime can only merge values, so the greatest of several counts is taken.
const COUNTING_PRIMES: usize = 2;

impl RationalParametrization {
    /// All solutions, the real ones too. No diameter exceeds `2^-precision_bits` times the real or the imaginary part
    /// of its coordinate, unless that part is zero. The center then has a zero there too. All of this is proved.
    pub fn complex_solutions(&self, precision_bits: u32, context: &Context) -> Result<Vec<ComplexSolution>> {
        let _floats = FloatEnvironment::standard();
        Ok(self.discs(precision_bits, true, context)?.0)
    }

    /// The same, and what it rests on. Without `certification`, random primes show which parts are zero.
    pub(crate) fn discs(
        &self,
        precision_bits: u32,
        certification: bool,
        context: &Context,
    ) -> Result<(Vec<ComplexSolution>, Guarantee)> {
        let derivative = self.eliminant().derivative();
        let extraction = Extraction::new(self, &derivative);
        let coordinates = ComplexExtraction { extraction, certification, has_used_primes: false.into() };
        let found = complex_solutions(&Descartes, self.factors(), &coordinates, precision_bits.into(), context)?;
        Ok((found, if coordinates.has_used_primes.into_inner() { Guarantee::Probable } else { Guarantee::Proved }))
    }
}

struct ComplexExtraction<'a> {
    extraction: Extraction<'a>,
    certification: bool,
    /// Whether a count of values rests on random primes.
    has_used_primes: AtomicBool,
}

impl Coordinates for ComplexExtraction<'_> {
    fn real_sides(&self, root: &mut Place, bits: i64, context: &Context) -> Result<Vec<Side>> {
        self.extraction.sides(root, bits, context)
    }

    fn complex_sides(&self, root: &mut ComplexRoot, bits: i64, context: &Context) -> Result<Vec<Square>> {
        let squares = self.extraction.squares(root, bits, context)?;
        let parameter = || Ok(RootCoordinate.complex_sides(root, bits, context)?.remove(0));
        self.extraction.in_order(squares, |value| square_on_axis(exactly(value)), parameter)
    }

    fn zeros(&self, _: &Factors, coordinate: usize) -> usize {
        let found = self.extraction.parametrization;
        found.eliminant().gcd(&found.coordinates()[coordinate].0).degree().unwrap_or(0)
    }

    fn distinct_squares(&self, factors: &Factors, coordinate: usize, context: &Context) -> Result<usize> {
        let found = self.extraction.parametrization;
        if found.parameter_coordinate() == Some(coordinate) {
            return RootCoordinate.distinct_squares(factors, 0, context);
        }
        if self.certification {
            let minimal = found.minimal_polynomials(&[coordinate], true, context)?.0.remove(0);
            return RootCoordinate.distinct_squares(
                &minimal.into_iter().map(|f| (f, 1)).collect::<Vec<_>>(),
                0,
                context,
            );
        }
        self.has_used_primes.store(true, Ordering::Relaxed);
        // The constant in the denominator does not change which values are equal.
        let (w, v) = (found.eliminant(), &found.coordinates()[coordinate].0);
        let (mut primes, mut counts) = (Primes::new(context.seed(), &(w.coefficients(), v.coefficients())), Vec::new());
        while counts.len() < COUNTING_PRIMES {
            let field = primes.next();
            let [image, numerator] = [w, v].map(|f| f.map(field, |c| field.residue(c)));
            if image.degree() == w.degree() {
                counts.extend(distinct_squares(&image, &numerator, context)?);
            }
        }
        Ok(counts.into_iter().max().unwrap_or(0))
    }
}

/// The number of distinct nonzero values of `y = (v / w')²` at the roots of `w`; `None` unless `w` is square-free.
///
/// The sums of `y, y², y³, …` over the roots obey a linear recurrence whose order is that number.
fn distinct_squares(
    w: &Univariate<PrimeField>,
    v: &Univariate<PrimeField>,
    context: &Context,
) -> Result<Option<usize>> {
    let (degree, derivative) = (w.degree().unwrap_or(0), w.derivative());
    let (Ok(modulus), Ok(inverse)) = (Modulus::new(w), derivative.inverse_modulo(w)) else { return Ok(None) };
    let x = modulus.mul(v, &inverse);
    // The sum of u / w' over the roots is a fixed multiple of the highest coefficient of the remainder of u.
    let (y, mut numerator, mut sums) = (modulus.mul(&x, &x), derivative, Vec::new());
    for _ in 0..2 * degree {
        context.proceed()?;
        numerator = modulus.mul(&numerator, &y);
        sums.push(numerator.coefficient(degree - 1));
    }
    Ok(Univariate::minimal_polynomial(*w.ring(), &sums).degree())
}

impl Extraction<'_> {
    /// Encloses each `v_i / (c_i · w')` at `root`.
    fn squares(&self, root: &mut ComplexRoot, bits: i64, context: &Context) -> Result<Vec<Square>> {
        if self.polynomials.len() == 1 {
            return Ok(Vec::new());
        }
        root.refine(32, context)?;
        let growth = root.center.growth();
        // Moving by 2^-working · |z| moves the term of degree j by j · 2^-working times its size.
        let noise = |f: &[Integer]| growth.largest_term(f) + 2 * count_size(f.len()) + 1;
        let noises: Vec<_> = self.polynomials.iter().map(|f| noise(f)).collect();
        let worst = self.divisors().zip(&noises[1..]).map(|(c, noise)| noise - size(c)).fold(noises[0], i64::max);
        let mut working = 64;
        loop {
            root.refine(working, context)?;
            let value = |index: usize| {
                (root.center.value_of(self.polynomials[index], noises[index] - working - 1), noises[index] - working)
            };
            let slope = value(0);
            let needed = worst - slope.0.size() + bits + 16;
            let is_clear = !slope.0.is_zero() && slope.0.size() > slope.1 + 1;
            if is_clear && needed <= working + 4 {
                let squares = self.divisors().zip(1..).map(|(c, index)| quotient(&value(index), c, &slope, bits));
                if let Some(squares) = squares.collect() {
                    return Ok(squares);
                }
            }
            working = if is_clear { needed.max(working + 16) } else { 2 * working };
        }
    }
}

/// The square around `numerator / (constant · denominator)`, if it is narrow enough. Each value comes with its noise,
/// which for the denominator is at most half of it.
fn quotient(
    numerator: &(Gaussian, i64),
    constant: &Integer,
    denominator: &(Gaussian, i64),
    bits: i64,
) -> Option<Square> {
    let divisor = denominator.0.scaled(constant);
    // As on the real line, with one more bit of doubt in each modulus.
    let magnitude = numerator.0.size() - divisor.size() + 2;
    let error = 3 + (numerator.1 - divisor.size()).max(magnitude + denominator.1 - denominator.0.size());
    let unit = if numerator.0.is_zero() { 0 } else { (magnitude - 5).max(0) } - bits - 3;
    (error <= unit + 1).then(|| numerator.0.quotient(&divisor, unit).square(unit + 2))
}
