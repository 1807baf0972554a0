//! Determinants without fractions.

use zeroset_traits::IntegralDomain;

use super::Matrix;

impl<R: IntegralDomain> Matrix<R> {
    /// The determinant over an exact integral domain, by Bareiss's elimination, in which every entry is a minor.
    /// Panics unless the matrix is square.
    pub fn fraction_free_determinant(mut self) -> R::Element {
        assert_eq!(self.rows(), self.columns(), "the matrix is not square");
        let (ring, size) = (self.ring().clone(), self.rows());
        let (mut previous, mut negated) = (ring.one(), false);
        for k in 0..size {
            let Some(pivot) = (k..size).find(|&row| !ring.is_zero(&self[(row, k)])) else { return ring.zero() };
            self.swap_rows(k, pivot);
            negated ^= pivot != k;
            for (i, j) in (k + 1..size).flat_map(|i| (k + 1..size).map(move |j| (i, j))) {
                let cross = ring.sub(&ring.mul(&self[(i, j)], &self[(k, k)]), &ring.mul(&self[(i, k)], &self[(k, j)]));
                self[(i, j)] = ring.divide_exact(&cross, &previous).expect("Sylvester's identity");
            }
            previous = self[(k, k)].clone();
        }
        if negated { ring.neg(&previous) } else { previous }
    }
}
