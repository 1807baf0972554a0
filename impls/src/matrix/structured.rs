//! Matrices that store less than all their entries.

use zeroset_traits::{Ring, generic};

use super::Matrix;

/// A matrix that stores only the nonzero entries of each row.
#[derive(Clone, Debug, PartialEq)]
pub struct SparseMatrix<R: Ring> {
    ring: R,
    columns: usize,
    rows: Vec<Vec<(usize, R::Element)>>,
}

impl<R: Ring> SparseMatrix<R> {
    /// The matrix whose rows are these pairs of a column and an entry. Entries of one place add up.
    /// Panics on a column that is not below `columns`.
    pub fn new(ring: R, columns: usize, mut rows: Vec<Vec<(usize, R::Element)>>) -> Self {
        assert!(rows.iter().flatten().all(|(column, _)| *column < columns), "an entry lies outside the matrix");
        generic::canonicalize(&ring, rows.iter_mut().flatten().map(|(_, entry)| entry));
        rows.iter_mut().for_each(|row| row.retain(|(_, entry)| !ring.is_zero(entry)));
        Self { ring, columns, rows }
    }

    /// The stored entries of each row.
    pub fn rows(&self) -> &[Vec<(usize, R::Element)>] {
        &self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The matrix over `ring` whose entries are the images under `image`.
    pub fn map<S: Ring>(&self, ring: S, image: impl Fn(&R::Element) -> S::Element) -> SparseMatrix<S> {
        let rows = self.rows.iter().map(|row| row.iter().map(|(column, entry)| (*column, image(entry))).collect());
        SparseMatrix::new(ring, self.columns, rows.collect())
    }

    /// `self · vector`. Panics unless it has one entry for each column.
    pub fn apply(&self, vector: &[R::Element]) -> Vec<R::Element> {
        assert_eq!(vector.len(), self.columns, "the vector does not fit the matrix");
        let dot = |row: &Vec<(usize, R::Element)>| {
            let mut sum = self.ring.zero();
            row.iter().for_each(|(column, entry)| self.ring.add_product(&mut sum, entry, &vector[*column]));
            sum
        };
        self.rows.iter().map(dot).collect()
    }

    /// The matrix with all its entries.
    pub fn to_dense(&self) -> Matrix<R> {
        let mut dense = Matrix::zero(self.ring.clone(), self.rows.len(), self.columns);
        for (index, row) in self.rows.iter().enumerate() {
            row.iter().for_each(|(column, entry)| self.ring.add_assign(&mut dense[(index, *column)], entry));
        }
        dense
    }
}

/// A matrix whose entry `(i, j)` depends only on `i + j`.
#[derive(Clone, Debug, PartialEq)]
pub struct Hankel<R: Ring> {
    ring: R,
    rows: usize,
    columns: usize,
    values: Vec<R::Element>,
}

impl<R: Ring> Hankel<R> {
    /// The matrix with the entries `entry(i + j)`.
    pub fn from_fn(ring: R, rows: usize, columns: usize, entry: impl FnMut(usize) -> R::Element) -> Self {
        let mut values: Vec<_> = (0..(rows + columns).saturating_sub(1)).map(entry).collect();
        generic::canonicalize(&ring, &mut values);
        Self { ring, rows, columns, values }
    }

    /// `self · vector`, as the middle of one polynomial product. Panics unless it has one entry for each column.
    pub fn apply(&self, vector: &[R::Element]) -> Vec<R::Element> {
        assert_eq!(vector.len(), self.columns, "the vector does not fit the matrix");
        let mut reversed: Vec<_> = vector.iter().rev().cloned().collect();
        generic::canonicalize(&self.ring, &mut reversed);
        let product = self.ring.polynomial_product(&self.values, &reversed).into_iter();
        product
            .skip(self.columns.saturating_sub(1))
            .chain(std::iter::repeat(self.ring.zero()))
            .take(self.rows)
            .collect()
    }

    /// The matrix with all its entries.
    pub fn to_dense(&self) -> Matrix<R> {
        Matrix::from_fn(self.ring.clone(), self.rows, self.columns, |i, j| self.values[i + j].clone())
    }
}

/// A matrix whose entry `(i, j)` depends only on `j - i`.
#[derive(Clone, Debug, PartialEq)]
pub struct Toeplitz<R: Ring> {
    upside_down: Hankel<R>,
}

impl<R: Ring> Toeplitz<R> {
    /// The matrix whose row `i` holds `band` from column `i` on, as far as it fits, and zeros elsewhere.
    pub fn banded(ring: R, rows: usize, columns: usize, band: &[R::Element]) -> Self {
        let entry = |offset: isize| usize::try_from(offset).ok().and_then(|k| band.get(k)).cloned();
        Self::from_fn(ring.clone(), rows, columns, |offset| entry(offset).unwrap_or_else(|| ring.zero()))
    }

    /// The matrix with the entries `entry(j - i)`.
    pub fn from_fn(ring: R, rows: usize, columns: usize, mut entry: impl FnMut(isize) -> R::Element) -> Self {
        Self { upside_down: Hankel::from_fn(ring, rows, columns, |sum| entry(sum as isize + 1 - rows as isize)) }
    }

    /// `self · vector`, as the middle of one polynomial product. Panics unless it has one entry for each column.
    pub fn apply(&self, vector: &[R::Element]) -> Vec<R::Element> {
        self.upside_down.apply(vector).into_iter().rev().collect()
    }

    /// The matrix with all its entries.
    pub fn to_dense(&self) -> Matrix<R> {
        let Hankel { ring, rows, columns, values } = &self.upside_down;
        Matrix::from_fn(ring.clone(), *rows, *columns, |i, j| values[rows - 1 - i + j].clone())
    }
}

#[cfg(test)]
mod tests {
    use zeroset_traits::Numbers;

    use super::*;

    #[test]
    fn products_agree_with_the_dense_ones() {
        let (ring, vector) = (Numbers::<i64>::new(), [3, -1, 4]);
        let times = |dense: Matrix<_>| (dense * Matrix::new(ring, 3, 1, vector.to_vec())).entries().to_vec();
        let hankel = Hankel::from_fn(ring, 4, 3, |k| (k * k) as i64 - 5);
        assert_eq!(hankel.apply(&vector), times(hankel.to_dense()));
        let toeplitz = Toeplitz::banded(ring, 2, 3, &[7, 2]);
        assert_eq!(toeplitz.to_dense().entries(), [7, 2, 0, 0, 7, 2]);
        assert_eq!(toeplitz.apply(&vector), times(toeplitz.to_dense()));
        let sparse = SparseMatrix::new(ring, 3, vec![vec![(2, 5), (0, 1), (2, 1)], vec![]]);
        assert_eq!((sparse.apply(&vector), times(sparse.to_dense())), (vec![27, 0], vec![27, 0]));
    }
}
