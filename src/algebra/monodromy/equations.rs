//! The equations in doubles, with a bound on their rounding, and exactly.

use zeroset_impls::paths::{Program, Term};
use zeroset_impls::{Complex64, Integer, Polynomial, Rationals};

use crate::algebra::roots::{scaled_float, size};

/// Coefficients that differ by more bits would take doubles near the end of their range.
const MAX_SPREAD_BITS: i64 = 200;

/// Beyond this degree, the values at solutions of different size would.
const MAX_DEGREE: u64 = 64;

/// A complex number on a binary grid: its parts as multiples of the grid's step, which is given apart.
pub(super) type GridPoint = [Integer; 2];

/// Each equation is divided by a power of two, so that its largest coefficient is between 1/2 and 1.
pub(super) struct Equations {
    pub program: Program,
    /// The degree of each monomial of the program.
    pub degrees: Vec<u32>,
    /// The greatest of them.
    pub degree: u32,
    /// A value or a derivative, and a sum of their products with doubles, errs by at most this share of the sum of the
    /// sizes of its terms.
    pub rounding: f64,
    /// For each equation, its coefficients before the division, and the exponent of that power.
    integers: Vec<(Vec<Integer>, i64)>,
}

/// The terms of `f` with integer coefficients, and the bits of the largest; `None` if doubles do not suit them.
pub(super) fn integer_terms(f: &Polynomial<Rationals>) -> Option<(Polynomial<zeroset_impls::Integers>, i64)> {
    let f = Some(f).filter(|f| f.degree().is_some_and(|degree| degree <= MAX_DEGREE))?.integer_multiple();
    let sizes = || f.terms().iter().map(|(_, c)| size(c));
    let (least, most) = (sizes().min()?, sizes().max()?);
    (most - least <= MAX_SPREAD_BITS).then_some((f, most))
}

/// The share of [`Equations::rounding`] for sums of so many `terms` of this `degree`. A complex product errs by less
/// than `3u` and a sum by `u`, where `u = 2^-53`. Twice their total covers the coefficients and the higher orders.
pub(super) fn rounding(degree: u32, terms: usize) -> f64 {
    (3.0 * f64::from(degree) + terms as f64 + 12.0) * f64::EPSILON
}

impl Equations {
    /// `None` if doubles do not suit the `polynomials`, of which there is one for each variable.
    pub fn new(polynomials: &[Polynomial<Rationals>]) -> Option<Self> {
        let (variables, mut rounded, mut integers) = (polynomials.len(), Vec::new(), Vec::new());
        for f in polynomials {
            let (f, bits) = integer_terms(f)?;
            let terms = f.terms().iter();
            rounded.push(
                terms.map(|(m, c)| ((0..variables).map(|k| m.exponent(k)).collect(), scaled_float(c, -bits))).collect(),
            );
            integers.push((f.terms().iter().map(|(_, c)| c.clone()).collect::<Vec<_>>(), bits));
        }
        let program = Program::new(&rounded);
        let degrees = program.monomials(0, &vec![1; variables], |a, b| a + b);
        let (degree, terms) = (*degrees.iter().max()?, integers.iter().map(|(terms, _)| terms.len()).max()?);
        Some(Self { program, degrees, degree, rounding: rounding(degree, terms + variables), integers })
    }

    pub fn size(&self) -> usize {
        self.program.size()
    }

    /// The terms of each equation.
    pub fn terms(&self) -> impl Iterator<Item = &[Term]> {
        self.program.rows.iter().map(|row| &row[row.len() - 1][..])
    }

    /// For each equation, its derivatives at `point`, and then its value.
    pub fn linearized(&self, point: &[Complex64]) -> Vec<Vec<Complex64>> {
        let monomials = self.program.monomials(1.0.into(), point, |a, b| a * b);
        let sum = |terms: &Vec<Term>| terms.iter().map(|&(monomial, c)| monomials[monomial as usize] * c).sum();
        self.program.rows.iter().map(|row| row.iter().map(sum).collect()).collect()
    }

    /// The values at `point · 2^-bits`, times `2^gain`. They are computed exactly, and then rounded.
    pub fn exact_values(&self, point: &[GridPoint], bits: i64, gain: i64) -> Vec<Complex64> {
        let product =
            |[a, b]: &GridPoint, [c, d]: &GridPoint| [Integer::from(a * c) - b * d, Integer::from(a * d) + b * c];
        let monomials = self.program.monomials([1.into(), Integer::new()], point, product);
        let value = |(terms, (coefficients, scale)): (&[Term], &(Vec<Integer>, i64))| {
            let mut by_degree = vec![GridPoint::default(); self.degree as usize + 1];
            for (&(monomial, _), c) in terms.iter().zip(coefficients) {
                let sum = &mut by_degree[self.degrees[monomial as usize] as usize];
                sum.iter_mut().zip(&monomials[monomial as usize]).for_each(|(sum, part)| *sum += c * part);
            }
            let part = |k: usize| {
                let whole = by_degree.iter().fold(Integer::new(), |lower, sum| (lower << bits as u32) + &sum[k]);
                scaled_float(&whole, gain - scale - bits * i64::from(self.degree))
            };
            Complex64::new(part(0), part(1))
        };
        self.terms().zip(&self.integers).map(value).collect()
    }
}
