//! Characteristic polynomials through the Hessenberg form.

use zeroset_traits::{Field, Result};

use super::Matrix;
use crate::Univariate;

impl<F: Field> Matrix<F> {
    /// `det(x - self)`, by exact elimination in cubic time. Panics unless the matrix is square.
    pub fn characteristic_polynomial(&self) -> Result<Univariate<F>> {
        assert_eq!(self.rows(), self.columns(), "the matrix is not square");
        let (field, h) = (self.ring(), self.clone().hessenberg()?);
        // p_{k+1} = x · p_k - Σ_{i ≤ k} h_{i,k} · h_{i+1,i} ⋯ h_{k,k-1} · p_i for the leading minors p_k.
        let mut minors = vec![vec![field.one()]];
        for k in 0..self.rows() {
            let mut next: Vec<_> = [field.zero()].into_iter().chain(minors[k].iter().cloned()).collect();
            let mut product = field.neg(&field.one());
            for i in (0..=k).rev() {
                field.add_scaled(&mut next, &field.mul(&product, &h[(i, k)]), &minors[i]);
                if i == 0 || field.is_zero(&h[(i, i - 1)]) {
                    break;
                }
                product = field.mul(&product, &h[(i, i - 1)]);
            }
            minors.push(next);
        }
        Ok(Univariate::new(field.clone(), minors.swap_remove(self.rows())))
    }

    /// The determinant, by exact elimination. Panics unless the matrix is square.
    pub fn determinant(&self) -> Result<F::Element> {
        let constant = self.characteristic_polynomial()?.coefficient(0);
        Ok(if self.rows().is_multiple_of(2) { constant } else { self.ring().neg(&constant) })
    }

    /// A similar matrix that is zero below its subdiagonal.
    fn hessenberg(mut self) -> Result<Self> {
        let (field, size) = (self.ring().clone(), self.rows());
        for next in 1..size {
            let column = next - 1;
            let Some(pivot) = (next..size).find(|&row| !field.is_zero(&self[(row, column)])) else { continue };
            self.swap_rows(next, pivot);
            (0..size).for_each(|row| self.row_mut(row).swap(next, pivot));
            let inverse = field.invert(&self[(next, column)])?;
            let factors: Vec<_> = (next + 1..size).map(|row| field.mul(&self[(row, column)], &inverse)).collect();
            if factors.iter().all(|factor| field.is_zero(factor)) {
                continue;
            }
            let pivot_row = self.row(next)[column..].to_vec();
            for (row, factor) in (next + 1..).zip(&factors).filter(|(_, factor)| !field.is_zero(factor)) {
                field.add_scaled(&mut self.row_mut(row)[column..], &field.neg(factor), &pivot_row);
            }
            for row in 0..size {
                let correction = field.dot(&self.row(row)[next + 1..], &factors);
                field.add_assign(&mut self[(row, next)], &correction);
            }
        }
        Ok(self)
    }
}
