//! Linear systems with rounding.

use zeroset_traits::{Error, FloatField, Inexact, Result};

use crate::Matrix;

impl<R: Inexact> Matrix<R> {
    /// Fails if overflow or NaN has spoilt an entry.
    pub(crate) fn check_finite(&self) -> Result<()> {
        let spoilt = self.entries().iter().find(|entry| !self.ring().is_finite(entry));
        spoilt.map_or(Ok(()), |entry| self.ring().finite(entry.clone()).map(drop))
    }

    /// Exponents `e` for which the entries `self[(i, j)] · 2^(e[j] - e[i])` of a square matrix make rows and columns
    /// of like size. That matrix has the same eigenvalues, which are often far less sensitive.
    #[doc(hidden)]
    pub fn balancing(&self) -> Vec<i32> {
        let size = self.rows();
        let mut sizes: Vec<_> = self.entries().iter().map(|entry| self.ring().magnitude(entry)).collect();
        let mut exponents = vec![0; size];
        for _ in 0..32 {
            let mut settled = true;
            for k in 0..size {
                let others = || (0..size).filter(|&other| other != k);
                let row: f64 = others().map(|other| sizes[k * size + other]).sum();
                let column: f64 = others().map(|other| sizes[other * size + k]).sum();
                let ratio = (row + sizes[k * size + k]) / (column + sizes[k * size + k]);
                if !ratio.is_normal() || (0.25..4.0).contains(&ratio) {
                    continue;
                }
                let step = (ratio.log2() / 2.0) as i32;
                let factor = 2f64.powi(step);
                for other in others() {
                    sizes[k * size + other] /= factor;
                    sizes[other * size + k] *= factor;
                }
                (exponents[k], settled) = (exponents[k] + step, false);
            }
            if settled {
                break;
            }
        }
        exponents
    }

    /// The entries `self[(i, j)] · 2^(exponents[j] - exponents[i])`.
    #[doc(hidden)]
    pub fn balanced(&self, exponents: &[i32]) -> Self {
        let entry = |i: usize, j: usize| self.ring().times_power_of_two(&self[(i, j)], exponents[j] - exponents[i]);
        Self::from_fn(self.ring().clone(), self.rows(), self.columns(), entry)
    }
}

impl<F: FloatField> Matrix<F> {
    /// The solution of `self · x = right`, by elimination with the largest pivot of each column.
    /// Fails if a pivot vanishes. Panics unless the matrix is square and as tall as `right`.
    pub fn solve_pivoted(&self, right: &Self) -> Result<Self> {
        assert!(self.rows() == self.columns() && self.rows() == right.rows(), "the shapes do not fit");
        let (field, size, width) = (self.ring(), self.rows(), self.rows() + right.columns());
        let mut rows: Vec<_> = (0..size).map(|row| [self.row(row), right.row(row)].concat()).collect();
        for k in 0..size {
            let sizes = (k..size).map(|row| (row, field.log2_magnitude(&rows[row][k])));
            let pivot = sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(k, |(row, _)| row);
            rows.swap(k, pivot);
            let (pivot, below) = rows[k..].split_first_mut().expect("a row");
            let inverse = field.invert(&pivot[k]).map_err(|_| singular())?;
            field.scale(&mut pivot[k..], &inverse);
            for row in below.iter_mut().filter(|row| !field.is_zero(&row[k])) {
                let factor = field.neg(&row[k]);
                field.add_scaled(&mut row[k + 1..], &factor, &pivot[k + 1..]);
            }
        }
        Self::back_substitute(field, rows, width - size)
    }

    /// The `x` that makes `self · x - right` least, by modified Gram-Schmidt on the columns of both.
    /// Fails if the columns are dependent. Panics unless the row counts agree.
    pub fn least_squares(&self, right: &Self) -> Result<Self> {
        assert_eq!(self.rows(), right.rows(), "both sides need the same number of rows");
        let (field, unknowns) = (self.ring(), self.columns());
        let column = |matrix: &Self, k| (0..matrix.rows()).map(|row| matrix[(row, k)].clone()).collect::<Vec<_>>();
        let (left, rights) = ((0..unknowns).map(|k| column(self, k)), (0..right.columns()).map(|k| column(right, k)));
        let mut columns: Vec<_> = left.chain(rights).collect();
        let mut rows = vec![vec![field.zero(); columns.len()]; unknowns];
        for (k, row) in rows.iter_mut().enumerate() {
            let (pivot, later) = columns[k..].split_first_mut().expect("a column");
            let conjugate: Vec<_> = pivot.iter().map(|entry| field.conjugate(entry)).collect();
            let inverse = field.invert(&field.dot(&conjugate, pivot)).map_err(|_| singular())?;
            for (share, column) in row[k + 1..].iter_mut().zip(later) {
                *share = field.mul(&field.dot(&conjugate, column), &inverse);
                field.add_scaled(column, &field.neg(share), pivot);
            }
        }
        Self::back_substitute(field, rows, right.columns())
    }

    /// Solves rows that hold a triangle with an implied unit diagonal and then `count` right-hand sides.
    fn back_substitute(field: &F, mut rows: Vec<Vec<F::Element>>, count: usize) -> Result<Self> {
        let size = rows.len();
        for k in (0..size).rev() {
            let (solved, above) = rows[..=k].split_last_mut().expect("a row");
            for row in above.iter_mut().filter(|row| !field.is_zero(&row[k])) {
                let factor = field.neg(&row[k]);
                field.add_scaled(&mut row[size..], &factor, &solved[size..]);
            }
        }
        let entries = rows.into_iter().flat_map(|row| row.into_iter().skip(size)).collect();
        let solution = Self::new(field.clone(), size, count, entries);
        solution.check_finite().map(|()| solution)
    }
}

fn singular() -> Error {
    Error::undecided("a matrix is singular at this precision")
}
