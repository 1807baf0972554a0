//! Borrowed row-major matrices, the arguments of the matrix hooks.

use std::borrow::Cow;
use std::ops::Range;

/// A borrowed matrix whose rows lie `stride` entries apart.
#[derive(Debug)]
pub struct MatrixView<'a, E> {
    entries: &'a [E],
    shape: Shape,
}

/// A mutably borrowed matrix whose rows lie `stride` entries apart.
#[derive(Debug)]
pub struct MatrixViewMut<'a, E> {
    entries: &'a mut [E],
    shape: Shape,
}

#[derive(Clone, Copy, Debug)]
struct Shape {
    rows: usize,
    columns: usize,
    stride: usize,
}

impl Shape {
    fn packed(length: usize, rows: usize, columns: usize) -> Self {
        assert_eq!(length, rows * columns, "{length} entries do not make a {rows} × {columns} matrix");
        Self { rows, columns, stride: columns }
    }

    #[inline]
    fn row(self, index: usize) -> Range<usize> {
        index * self.stride..index * self.stride + self.columns
    }

    /// The entries that a part spans, and its shape.
    fn part(self, rows: Range<usize>, columns: Range<usize>) -> (Range<usize>, Self) {
        assert!(rows.end <= self.rows && columns.end <= self.columns, "the part lies outside the matrix");
        let shape = Self { rows: rows.len(), columns: columns.len(), ..self };
        if rows.is_empty() {
            return (0..0, shape);
        }
        (rows.start * self.stride + columns.start..(rows.end - 1) * self.stride + columns.end, shape)
    }
}

impl<E> Clone for MatrixView<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for MatrixView<'_, E> {}

impl<'a, E> MatrixView<'a, E> {
    /// Sees `entries`, one row after another, as a matrix. Panics unless there are `rows · columns` of them.
    pub fn new(entries: &'a [E], rows: usize, columns: usize) -> Self {
        Self { shape: Shape::packed(entries.len(), rows, columns), entries }
    }

    /// The number of rows.
    pub fn rows(self) -> usize {
        self.shape.rows
    }

    /// The number of columns.
    pub fn columns(self) -> usize {
        self.shape.columns
    }

    /// One row.
    #[inline]
    pub fn row(self, index: usize) -> &'a [E] {
        &self.entries[self.shape.row(index)]
    }

    /// One column, which is borrowed if its entries are adjacent.
    pub fn column(self, index: usize) -> Cow<'a, [E]>
    where
        E: Clone,
    {
        if self.shape.stride == 1 && index < self.shape.columns {
            return Cow::Borrowed(&self.entries[..self.shape.rows]);
        }
        (0..self.shape.rows).map(|row| self.row(row)[index].clone()).collect()
    }

    /// A rectangular part.
    pub fn part(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let (span, shape) = self.shape.part(rows, columns);
        Self { entries: &self.entries[span], shape }
    }
}

impl<'a, E> MatrixViewMut<'a, E> {
    /// Sees `entries`, one row after another, as a matrix. Panics unless there are `rows · columns` of them.
    pub fn new(entries: &'a mut [E], rows: usize, columns: usize) -> Self {
        Self { shape: Shape::packed(entries.len(), rows, columns), entries }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.shape.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.shape.columns
    }

    /// One row.
    #[inline]
    pub fn row_mut(&mut self, index: usize) -> &mut [E] {
        &mut self.entries[self.shape.row(index)]
    }

    /// The same view, for a while.
    pub fn reborrow(&mut self) -> MatrixViewMut<'_, E> {
        MatrixViewMut { entries: self.entries, shape: self.shape }
    }

    /// A rectangular part.
    pub fn part(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let (span, shape) = self.shape.part(rows, columns);
        Self { entries: &mut self.entries[span], shape }
    }
}
