//! Values and Jacobian matrices.

use zeroset_impls::{Matrix, Monomial};
use zeroset_traits::{FloatField, Result, Ring};

/// Polynomials that are evaluated together, from one table of powers.
#[derive(Clone, Debug)]
pub(crate) struct Evaluator<R: Ring> {
    ring: R,
    /// The greatest exponent of each variable.
    degrees: Vec<usize>,
    terms: Vec<Vec<(Monomial, R::Element)>>,
}

impl<R: Ring> Evaluator<R> {
    pub fn new(ring: R, unknowns: usize, terms: Vec<Vec<(Monomial, R::Element)>>) -> Self {
        let mut degrees = vec![0; unknowns];
        for (variable, exponent) in terms.iter().flatten().flat_map(|(monomial, _)| monomial.powers()) {
            degrees[variable] = degrees[variable].max(exponent as usize);
        }
        Self { ring, degrees, terms }
    }

    pub fn ring(&self) -> &R {
        &self.ring
    }

    pub fn unknowns(&self) -> usize {
        self.degrees.len()
    }

    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    pub fn terms(&self) -> &[Vec<(Monomial, R::Element)>] {
        &self.terms
    }

    fn powers(&self, point: &[R::Element]) -> Vec<Vec<R::Element>> {
        let powers = |(x, &degree): (&R::Element, &usize)| {
            let mut powers = Vec::with_capacity(degree + 2);
            powers.extend([self.ring.one(), x.clone()]);
            // Halving the exponent keeps the chains short, and each link widens a complex rectangle.
            (2..=degree).for_each(|k| powers.push(self.ring.mul(&powers[k / 2], &powers[k - k / 2])));
            powers
        };
        point.iter().zip(&self.degrees).map(powers).collect()
    }

    pub fn values(&self, point: &[R::Element]) -> Vec<R::Element> {
        let (ring, powers) = (&self.ring, self.powers(point));
        let value = |terms: &Vec<(Monomial, R::Element)>| {
            let mut sum = ring.zero();
            for (monomial, c) in terms {
                let term =
                    monomial.powers().fold(c.clone(), |product, (v, e)| ring.mul(&product, &powers[v][e as usize]));
                ring.add_assign(&mut sum, &term);
            }
            sum
        };
        self.terms.iter().map(value).collect()
    }

    pub fn jacobian(&self, point: &[R::Element]) -> Matrix<R> {
        let (ring, powers) = (&self.ring, self.powers(point));
        let slopes =
            |powers: &Vec<R::Element>| (1..).zip(powers).map(|(e, power)| ring.mul(&ring.integer(e), power)).collect();
        let slopes: Vec<Vec<_>> = powers.iter().map(slopes).collect();
        let mut jacobian = Matrix::zero(ring.clone(), self.terms.len(), self.unknowns());
        for (row, terms) in self.terms.iter().enumerate() {
            for (monomial, c) in terms {
                for (variable, exponent) in monomial.powers() {
                    let others = monomial.powers().filter(|&(other, _)| other != variable);
                    let factor = others.fold(c.clone(), |product, (v, e)| ring.mul(&product, &powers[v][e as usize]));
                    ring.add_product(&mut jacobian[(row, variable)], &factor, &slopes[variable][exponent as usize - 1]);
                }
            }
        }
        jacobian
    }
}

/// A left inverse of a matrix that is at least as tall as wide.
pub(crate) fn pseudo_inverse<F: FloatField>(matrix: &Matrix<F>) -> Result<Matrix<F>> {
    solve(matrix, &Matrix::identity(matrix.ring().clone(), matrix.rows()))
}

/// Solves a square system, or a tall one by least squares, after scaling its rows to like size.
pub(super) fn solve<F: FloatField>(matrix: &Matrix<F>, right: &Matrix<F>) -> Result<Matrix<F>> {
    let (field, mut matrix, mut right) = (matrix.ring(), matrix.clone(), right.clone());
    for row in 0..matrix.rows() {
        let size = matrix.row(row).iter().map(|entry| field.log2_magnitude(entry)).fold(f64::NEG_INFINITY, f64::max);
        // In a tall system a row may vanish at the solution, and must not be blown up.
        if size.is_finite() && (size > 0.0 || matrix.rows() == matrix.columns()) {
            let factor = field.times_power_of_two(&field.one(), -size as i32);
            [&mut matrix, &mut right].into_iter().for_each(|side| field.scale(side.row_mut(row), &factor));
        }
    }
    if matrix.rows() == matrix.columns() { matrix.solve_pivoted(&right) } else { matrix.least_squares(&right) }
}
