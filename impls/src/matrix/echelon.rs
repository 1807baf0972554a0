//! Exact Gauss-Jordan elimination, as matrix products.

use zeroset_traits::{Error, Field, MatrixView, MatrixViewMut, Result, generic};

use super::Matrix;
use crate::parallel;

/// The multiplications from which an elimination is shared between threads.
const PARALLEL_WORK: usize = 1 << 18;

/// A growing row space in reduced echelon form, over an exact field.
///
/// Each row is 1 in its pivot column, zero before it, and zero in every other pivot column. Rows stay in the order
/// in which they were found.
#[derive(Clone, Debug)]
pub struct Echelon<F: Field> {
    field: F,
    columns: usize,
    entries: Vec<F::Element>,
    pivots: Vec<usize>,
}

impl<F: Field> Echelon<F> {
    /// The zero space of rows with `columns` entries.
    pub fn new(field: F, columns: usize) -> Self {
        Self { field, columns, entries: Vec::new(), pivots: Vec::new() }
    }

    /// The pivot column of each row; their number is the rank.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// One row.
    pub fn row(&self, index: usize) -> &[F::Element] {
        &self.entries[index * self.columns..][..self.columns]
    }

    /// Replaces `rows`, given one after another, by their remainders modulo the space.
    pub fn reduce(&self, rows: &mut [F::Element]) {
        generic::canonicalize(&self.field, &mut *rows);
        eliminate(&self.field, self.columns, rows, &self.entries, &self.pivots);
    }

    /// Adds `rows`, given one after another. Returns the places of those that the rows before them do not span.
    /// Fails unless the entries make whole rows.
    pub fn insert(&mut self, mut rows: Vec<F::Element>) -> Result<Vec<usize>> {
        if !rows.len().is_multiple_of(self.columns) {
            return Err(Error::invalid(format!("{} entries do not make rows of {}", rows.len(), self.columns)));
        }
        let (old_rank, mut independent) = (self.pivots.len(), Vec::new());
        self.reduce(&mut rows);
        let found = self.triangulate(&mut rows, 0, &mut independent)?;
        rows.truncate(found * self.columns);
        eliminate(&self.field, self.columns, &mut self.entries, &rows, &self.pivots[old_rank..]);
        self.entries.append(&mut rows);
        Ok(independent)
    }

    /// Brings `rows` to reduced echelon form by halves, nonzero rows first, and records and counts their pivots.
    fn triangulate(&mut self, rows: &mut [F::Element], first: usize, independent: &mut Vec<usize>) -> Result<usize> {
        let (columns, old_rank) = (self.columns, self.pivots.len());
        if rows.len() <= columns {
            let Some(pivot) = rows.iter().position(|entry| !self.field.is_zero(entry)) else { return Ok(0) };
            let inverse = self.field.invert(&rows[pivot])?;
            self.field.scale(&mut rows[pivot..], &inverse);
            // Rounding would leave it a little off one, and then clear its column only nearly.
            rows[pivot] = self.field.one();
            self.pivots.push(pivot);
            independent.push(first);
            return Ok(1);
        }
        let half = rows.len() / columns / 2;
        let (upper, lower) = rows.split_at_mut(half * columns);
        let above = self.triangulate(upper, first, independent)?;
        let upper = &mut upper[..above * columns];
        eliminate(&self.field, columns, lower, upper, &self.pivots[old_rank..]);
        let below = self.triangulate(lower, first + half, independent)?;
        eliminate(&self.field, columns, upper, &lower[..below * columns], &self.pivots[old_rank + above..]);
        rows[above * columns..(half + below) * columns].rotate_left((half - above) * columns);
        Ok(above + below)
    }
}

/// Clears the columns `pivots` of `rows` with the reduced rows `by`.
fn eliminate<F: Field>(field: &F, columns: usize, rows: &mut [F::Element], by: &[F::Element], pivots: &[usize]) {
    let Some(&first) = pivots.iter().min().filter(|_| !rows.is_empty()) else { return };
    crate::interruption::point();
    // A run of pivot columns at the start needs no arithmetic.
    let mut sorted = pivots.to_vec();
    sorted.sort_unstable();
    let start = first + sorted.iter().zip(first..).take_while(|&(&pivot, next)| pivot == next).count();
    let by = MatrixView::new(by, pivots.len(), columns).part(0..pivots.len(), start..columns);
    let clear = |rows: &mut [F::Element]| {
        let count = rows.len() / columns;
        let mut factors = Vec::with_capacity(count * pivots.len());
        for row in rows.chunks_mut(columns) {
            factors.extend(pivots.iter().map(|&pivot| field.neg(&row[pivot])));
            row[first..start].fill(field.zero());
        }
        let target = MatrixViewMut::new(rows, count, columns).part(0..count, start..columns);
        field.add_matrix_product(target, MatrixView::new(&factors, count, pivots.len()), by);
    };
    if rows.len() * pivots.len() < PARALLEL_WORK {
        return clear(rows);
    }
    let share = (rows.len() / columns).div_ceil(rayon::current_num_threads()).next_multiple_of(4);
    parallel::map(rows.chunks_mut(share * columns), clear);
}

impl<F: Field> Matrix<F> {
    /// The row space, by exact elimination.
    pub fn echelon(&self) -> Result<Echelon<F>> {
        let mut echelon = Echelon::new(self.ring().clone(), self.columns());
        echelon.insert(self.entries().to_vec())?;
        Ok(echelon)
    }

    /// A matrix whose rows are a basis of the solutions of `self · x = 0`, by exact elimination.
    pub fn kernel(&self) -> Result<Self> {
        let (field, echelon) = (self.ring(), self.echelon()?);
        let free: Vec<_> = (0..self.columns()).filter(|column| !echelon.pivots.contains(column)).collect();
        let mut kernel = Self::zero(field.clone(), free.len(), self.columns());
        for (vector, &column) in free.iter().enumerate() {
            kernel[(vector, column)] = field.one();
            for (row, &pivot) in echelon.pivots.iter().enumerate() {
                kernel[(vector, pivot)] = field.neg(&echelon.row(row)[column]);
            }
        }
        Ok(kernel)
    }

    /// A solution of `self · x = right` by exact elimination, if there is one. Panics unless the row counts agree.
    pub fn solve(&self, right: &Self) -> Result<Option<Self>> {
        assert_eq!(self.rows(), right.rows(), "both sides need the same number of rows");
        let (field, unknowns) = (self.ring(), self.columns());
        let mut echelon = Echelon::new(field.clone(), unknowns + right.columns());
        echelon
            .insert((0..self.rows()).flat_map(|row| self.row(row).iter().chain(right.row(row))).cloned().collect())?;
        let mut solution = Self::zero(field.clone(), unknowns, right.columns());
        for (row, &pivot) in echelon.pivots.iter().enumerate() {
            if pivot >= unknowns {
                return Ok(None);
            }
            solution.row_mut(pivot).clone_from_slice(&echelon.row(row)[unknowns..]);
        }
        Ok(Some(solution))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use zeroset_traits::{DensePoly, Ring};

    use crate::{Matrix, PrimeField};

    fn square_matrices() -> impl Strategy<Value = Matrix<PrimeField>> {
        (prop::sample::select(vec![2, 3, 2147483647]), 0..24usize).prop_flat_map(|(p, size)| {
            let entries = prop::collection::vec(prop_oneof![Just(0), 0..p], size * size);
            entries.prop_map(move |entries| Matrix::new(PrimeField::new(p).unwrap(), size, size, entries))
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 100, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn kernel_solution_and_determinant_agree(a in square_matrices()) {
            let (kernel, square) = (a.kernel().unwrap(), &a * &a);
            prop_assert!((&a * &kernel.transpose()).entries().iter().all(|&entry| entry == 0));
            prop_assert_eq!(kernel.rows() + a.transpose().echelon().unwrap().pivots().len(), a.rows());
            prop_assert_eq!(&(&a * &a.solve(&square).unwrap().unwrap()), &square);
            let determinant = a.determinant().unwrap();
            prop_assert_eq!(determinant == 0, kernel.rows() > 0);
            prop_assert_eq!(square.determinant().unwrap(), a.ring().mul(&determinant, &determinant));
        }

        #[test]
        fn a_matrix_satisfies_its_characteristic_polynomial(a in square_matrices()) {
            let (field, size) = (*a.ring(), a.rows());
            let scalar = |c: &u32| Matrix::identity(field, size).map(field, |entry| entry * c);
            let polynomial = a.characteristic_polynomial().unwrap();
            prop_assert_eq!(polynomial.coefficients().len(), size + 1);
            let value = polynomial.coefficients().iter().rev().fold(scalar(&0), |value, c| value * &a + scalar(c));
            prop_assert_eq!(value, scalar(&0));
        }
    }
}
