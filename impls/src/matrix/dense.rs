//! The type and its ring operations.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Index, IndexMut, Mul, Neg, Sub};

use zeroset_traits::{MatrixView, MatrixViewMut, Ring, RingExt, generic};

use crate::operators::owned_operators;

/// A dense matrix over `R`, indexed by `(row, column)`.
///
/// # Panics
/// An operator panics if the rings or the shapes of its operands do not fit.
///
/// ```
/// use zeroset_impls::{Matrix, PrimeField};
///
/// let a = Matrix::new(PrimeField::new(7)?, 2, 2, vec![1, 2, 3, 4]);
/// assert_eq!((&a * &a).entries(), [0, 3, 1, 1]);
/// assert_eq!(a.determinant()?, 5);
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<R: Ring> {
    ring: R,
    rows: usize,
    columns: usize,
    entries: Vec<R::Element>,
}

impl<R: Ring> Matrix<R> {
    /// The matrix with these entries, one row after another. Panics unless there are `rows · columns` of them.
    pub fn new(ring: R, rows: usize, columns: usize, mut entries: Vec<R::Element>) -> Self {
        assert_eq!(entries.len(), rows * columns, "the entries do not make a {rows} × {columns} matrix");
        generic::canonicalize(&ring, &mut entries);
        Self { ring, rows, columns, entries }
    }

    /// The matrix whose entries are `entry(row, column)`.
    pub fn from_fn(ring: R, rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> R::Element) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            for column in 0..columns {
                entries.push(entry(row, column));
            }
        }
        Self::new(ring, rows, columns, entries)
    }

    /// The zero matrix.
    pub fn zero(ring: R, rows: usize, columns: usize) -> Self {
        let entries = vec![ring.zero(); rows * columns];
        Self { ring, rows, columns, entries }
    }

    /// The identity matrix.
    pub fn identity(ring: R, size: usize) -> Self {
        Self::from_fn(ring.clone(), size, size, |row, column| ring.integer(i64::from(row == column)))
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entries, one row after another.
    pub fn entries(&self) -> &[R::Element] {
        &self.entries
    }

    /// The entries, one row after another.
    pub fn into_entries(self) -> Vec<R::Element> {
        self.entries
    }

    /// One row.
    pub fn row(&self, index: usize) -> &[R::Element] {
        &self.entries[index * self.columns..][..self.columns]
    }

    /// One row.
    pub fn row_mut(&mut self, index: usize) -> &mut [R::Element] {
        &mut self.entries[index * self.columns..][..self.columns]
    }

    /// The matrix as the hooks take it.
    pub fn view(&self) -> MatrixView<'_, R::Element> {
        MatrixView::new(&self.entries, self.rows, self.columns)
    }

    /// The matrix as the hooks take it.
    pub fn view_mut(&mut self) -> MatrixViewMut<'_, R::Element> {
        MatrixViewMut::new(&mut self.entries, self.rows, self.columns)
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.ring.clone(), self.columns, self.rows, |row, column| self[(column, row)].clone())
    }

    /// The matrix over `ring` whose entries are the images under `image`.
    pub fn map<S: Ring>(&self, ring: S, image: impl FnMut(&R::Element) -> S::Element) -> Matrix<S> {
        Matrix::new(ring, self.rows, self.columns, self.entries.iter().map(image).collect())
    }

    /// Exchanges two rows.
    pub(crate) fn swap_rows(&mut self, a: usize, b: usize) {
        (0..self.columns).for_each(|column| self.entries.swap(a * self.columns + column, b * self.columns + column));
    }

    fn zip_with(&self, other: &Self, operation: impl Fn(&R, &R::Element, &R::Element) -> R::Element) -> Self {
        assert_eq!((&self.ring, self.rows, self.columns), (&other.ring, other.rows, other.columns));
        let entries = self.entries.iter().zip(&other.entries).map(|(a, b)| operation(&self.ring, a, b));
        Self::new(self.ring.clone(), self.rows, self.columns, entries.collect())
    }
}

impl<R: Ring> Index<(usize, usize)> for Matrix<R> {
    type Output = R::Element;

    fn index(&self, (row, column): (usize, usize)) -> &R::Element {
        &self.row(row)[column]
    }
}

impl<R: Ring> IndexMut<(usize, usize)> for Matrix<R> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut R::Element {
        &mut self.row_mut(row)[column]
    }
}

impl<R: Ring> Add for &Matrix<R> {
    type Output = Matrix<R>;

    fn add(self, other: Self) -> Matrix<R> {
        self.zip_with(other, R::add)
    }
}

impl<R: Ring> Sub for &Matrix<R> {
    type Output = Matrix<R>;

    fn sub(self, other: Self) -> Matrix<R> {
        self.zip_with(other, R::sub)
    }
}

impl<R: Ring> Mul for &Matrix<R> {
    type Output = Matrix<R>;

    fn mul(self, other: Self) -> Matrix<R> {
        assert_eq!(self.ring, other.ring, "matrices over different rings");
        let mut product = Matrix::zero(self.ring.clone(), self.rows, other.columns);
        self.ring.add_matrix_product(product.view_mut(), self.view(), other.view());
        product
    }
}

impl<R: Ring> Neg for &Matrix<R> {
    type Output = Matrix<R>;

    fn neg(self) -> Matrix<R> {
        self.map(self.ring.clone(), |entry| self.ring.neg(entry))
    }
}

owned_operators!(Matrix);

impl<R: Ring<Element: Eq>> Eq for Matrix<R> {}

impl<R: Ring<Element: Hash>> Hash for Matrix<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.columns, &self.entries).hash(state);
    }
}

impl<R: Ring> fmt::Display for Matrix<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |entry: &R::Element| self.ring.scalar(entry.clone()).to_string();
        let row = |index| format!("[{}]", self.row(index).iter().map(text).collect::<Vec<_>>().join(", "));
        write!(out, "[{}]", (0..self.rows).map(row).collect::<Vec<_>>().join(", "))
    }
}
