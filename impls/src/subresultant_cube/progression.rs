//! Evaluation and interpolation at `1, q, q², …` in one and two products (Bluestein; Bostan and Schost).

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use zeroset_traits::{FiniteField, Ring, generic};

use crate::Matrix;

/// The first `n` powers of an element of order above `n`.
#[derive(Clone, Debug)]
pub(super) struct Progression<F: Ring> {
    field: F,
    /// `q^C(k, 2)` for `k < 2n`. It turns `q^(i·k)` into a function of `i + k`.
    chirp: Vec<F::Element>,
    /// Its first `n` inverses.
    inverse_chirp: Vec<F::Element>,
    /// `Π (1 - q^i · x)` modulo `x^n`.
    denominator: Vec<F::Element>,
    /// The weights of Lagrange's formula.
    weights: Vec<F::Element>,
}

impl<F: FiniteField> Progression<F> {
    /// `None` if the field is too small for `count` points, which is positive.
    pub(super) fn new(field: &F, count: usize) -> Option<Self> {
        if field.cardinality().to_u64().is_some_and(|size| size <= count as u64 + 1) {
            return None;
        }
        // No result depends on the ratio, so neither does any depend on this seed.
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(0);
        (0..64).find_map(|_| Self::with_ratio(field, &field.random(&mut || generator.next_u64()), count))
    }

    fn with_ratio(field: &F, ratio: &F::Element, n: usize) -> Option<Self> {
        let running_products = |factors: &[F::Element]| {
            let mut products = vec![field.one()];
            factors.iter().for_each(|factor| products.push(field.mul(&products[products.len() - 1], factor)));
            products
        };
        let powers = generic::powers(field, ratio, 2 * n);
        // factorials[k] = Π (1 - q^t) for t from 1 to k
        let factorials =
            running_products(&powers[1..=n].iter().map(|power| field.sub(&field.one(), power)).collect::<Vec<_>>());
        let inverses = generic::invert_all(field, &factorials).ok()?;
        field.invert(ratio).ok()?;
        let chirp = running_products(&powers[..2 * n - 1]);
        let inverse_chirp = generic::invert_all(field, &chirp[..n]).ok()?;
        let alternating = |k: usize, value: F::Element| if k % 2 == 1 { field.neg(&value) } else { value };
        let term = |k: usize, top: usize, last: usize| {
            alternating(k, field.mul(&chirp[top], &field.mul(&inverses[k], &inverses[last - k])))
        };
        let mut denominator: Vec<_> = (0..n).map(|k| term(k, k, n)).collect();
        field.scale(&mut denominator, &factorials[n]);
        let mut weights: Vec<_> = (0..n).map(|i| term(i, n - 1 - i, n - 1)).collect();
        field.scale(&mut weights, &inverse_chirp[n - 1]);
        Some(Self { field: field.clone(), chirp, inverse_chirp, denominator, weights })
    }

    pub(super) fn points(&self) -> usize {
        self.weights.len()
    }

    /// The first `count` powers of some points, each power as a row.
    pub(super) fn vandermonde(&self, count: usize, columns: Range<usize>) -> Matrix<F> {
        let (field, width) = (&self.field, columns.len());
        let mut points = self.chirp[columns.start + 1..=columns.end].to_vec();
        field.combine_columns(&mut points, &self.inverse_chirp[columns], &[]);
        let mut entries = vec![field.one(); width];
        // Each round doubles the rows, and squares the factor that leads to the next ones.
        while entries.len() < count * width {
            let known = entries.len();
            entries.extend_from_within(..known.min(count * width - known));
            field.combine_columns(&mut entries[known..], &points, &[]);
            let factor = points.clone();
            field.combine_columns(&mut points, &factor, &[]);
        }
        Matrix::new(field.clone(), count, width, entries)
    }

    /// The values of a polynomial with at most one coefficient for each point.
    pub(super) fn evaluate(&self, mut coefficients: Vec<F::Element>) -> Vec<F::Element> {
        let (field, n) = (&self.field, self.points());
        let Some(degree) = coefficients.len().checked_sub(1) else { return vec![field.zero(); n] };
        field.combine_columns(&mut coefficients, &self.inverse_chirp[..=degree], &[]);
        coefficients.reverse();
        let mut values = field.polynomial_product_part(&coefficients, &self.chirp, degree..degree + n);
        field.combine_columns(&mut values, &self.inverse_chirp, &[]);
        values
    }

    /// The series of `Σ weight · value / (1 - q^i · x)` is itself a list of values, and its numerator is the answer reversed.
    pub(super) fn interpolate(&self, mut values: Vec<F::Element>) -> Vec<F::Element> {
        self.field.combine_columns(&mut values, &self.weights, &[]);
        let mut coefficients =
            self.field.polynomial_product_part(&self.evaluate(values), &self.denominator, 0..self.points());
        coefficients.reverse();
        coefficients
    }
}
