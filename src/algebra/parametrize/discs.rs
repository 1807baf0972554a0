//! From the complex roots of the eliminant to disjoint discs around the solutions.

use zeroset_impls::Integer;
use zeroset_traits::{Context, Result};

use super::RationalParametrization;
use super::boxes::{Extraction, exactly};
use crate::algebra::roots::{
    ComplexRoot, Coordinates, Descartes, Gaussian, Itself, Place, complex_solutions, count_size, size, square_on_axis,
};
use crate::data::points::ComplexSolution;
use crate::data::region::Side;

impl RationalParametrization {
    /// All solutions, the real ones too. No diameter exceeds `2^-precision_bits · max(1, |x|)`.
    pub fn complex_solutions(&self, precision_bits: u32, context: &Context) -> Result<Vec<ComplexSolution>> {
        let derivative = self.eliminant().derivative();
        complex_solutions(
            &Descartes,
            self.factors(),
            &Extraction::new(self, &derivative),
            precision_bits.into(),
            context,
        )
    }
}

impl Coordinates for Extraction<'_> {
    fn real_sides(&self, root: &mut Place, bits: i64, context: &Context) -> Result<Vec<Side>> {
        self.sides(root, bits, context)
    }

    fn complex_sides(&self, root: &mut ComplexRoot, bits: i64, context: &Context) -> Result<Vec<[Side; 2]>> {
        let squares = self.squares(root, bits, context)?;
        let parameter = || Ok(Itself.complex_sides(root, bits, context)?.remove(0));
        self.in_order(squares, |value| square_on_axis(exactly(value)), parameter)
    }
}

impl Extraction<'_> {
    /// Encloses each `v_i / (c_i · w')` at `root`.
    fn squares(&self, root: &mut ComplexRoot, bits: i64, context: &Context) -> Result<Vec<[Side; 2]>> {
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
) -> Option<[Side; 2]> {
    let divisor = denominator.0.scaled(constant);
    // As on the real line, with one more bit of doubt in each modulus.
    let magnitude = numerator.0.size() - divisor.size() + 2;
    let error = 3 + (numerator.1 - divisor.size()).max(magnitude + denominator.1 - denominator.0.size());
    let unit = if numerator.0.is_zero() { 0 } else { (magnitude - 5).max(0) } - bits - 3;
    (error <= unit + 1).then(|| numerator.0.quotient(&divisor, unit).square(unit + 2))
}
