//! The linear hooks of a ring that adds up products first and reduces them once.

use std::ops::Range;

use zeroset_traits::{MatrixView, MatrixViewMut, Ring, SparseVector, Substitution};

/// The rows that meet a sum between its load and its store.
const ROWS_AT_ONCE: usize = 4;
/// The right factor of a matrix product is read by columns up to this width.
const NARROW_COLUMNS: usize = 8;

/// A ring whose reduction costs more than its product.
pub(super) trait Delayed: Ring {
    /// A sum of products that is not reduced. It has room for 2^63 of them.
    type Sum: Clone + PartialEq;

    fn empty_sum(&self) -> Self::Sum;

    /// `sum += a · b`.
    fn accumulate(&self, sum: &mut Self::Sum, a: &Self::Element, b: &Self::Element);

    /// The value of `sum`.
    fn settle(&self, sum: &Self::Sum) -> Self::Element;
}

/// Overrides the linear hooks, inside an `impl Ring` of a [`Delayed`] type.
macro_rules! delayed_hooks {
    () => {
        fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
            super::delayed::sum_of_products(self, a.iter().zip(b))
        }

        fn add_matrix_product(
            &self,
            target: zeroset_traits::MatrixViewMut<'_, Self::Element>,
            left: zeroset_traits::MatrixView<'_, Self::Element>,
            right: zeroset_traits::MatrixView<'_, Self::Element>,
        ) {
            super::delayed::add_matrix_product(self, target, left, right);
        }

        fn reduce_rows(
            &self,
            plan: &zeroset_traits::Substitution,
            blocks: &[zeroset_traits::MatrixView<'_, Self::Element>],
            inputs: &[zeroset_traits::SparseVector<Self::Element>],
        ) -> Vec<Self::Element> {
            super::delayed::reduce_rows(self, plan, blocks, inputs)
        }
    };
}

pub(super) use delayed_hooks;

/// A factor, and the row that it multiplies.
type ScaledRow<'a, E> = (E, &'a [E]);

#[inline]
pub(super) fn sum_of_products<'a, R: Delayed<Element: 'a>>(
    ring: &R,
    pairs: impl IntoIterator<Item = (&'a R::Element, &'a R::Element)>,
) -> R::Element {
    let mut sum = ring.empty_sum();
    pairs.into_iter().for_each(|(a, b)| ring.accumulate(&mut sum, a, b));
    ring.settle(&sum)
}

/// The schoolbook product, with one reduction for each coefficient.
pub(super) fn polynomial_product<R: Delayed>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let length = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    polynomial_product_part(ring, a, b, 0..length)
}

/// The coefficients in `part` of the schoolbook product.
pub(super) fn polynomial_product_part<R: Delayed>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    part: Range<usize>,
) -> Vec<R::Element> {
    let coefficient = |exponent: usize| {
        let first = (exponent + 1).saturating_sub(b.len());
        sum_of_products(ring, a[first.min(a.len())..].iter().zip(b[..exponent + 1 - first].iter().rev()))
    };
    part.map(coefficient).collect()
}

/// `sums[targets[k]] += Σ factor · row[k]`.
fn add_rows<R: Delayed>(ring: &R, sums: &mut [R::Sum], targets: &[u32], rows: &[ScaledRow<'_, R::Element>]) {
    let (groups, rest) = rows.as_chunks::<ROWS_AT_ONCE>();
    groups.iter().for_each(|group| add_group(ring, sums, targets, group));
    rest.iter().for_each(|row| add_group(ring, sums, targets, std::array::from_ref(row)));
}

#[inline]
fn add_group<R: Delayed, const ROWS: usize>(
    ring: &R,
    sums: &mut [R::Sum],
    targets: &[u32],
    group: &[ScaledRow<'_, R::Element>; ROWS],
) {
    let group = group.each_ref().map(|(factor, row)| (factor, &row[..targets.len()]));
    for (column, &target) in targets.iter().enumerate() {
        let slot = &mut sums[target as usize];
        let mut sum = std::mem::replace(slot, ring.empty_sum());
        for (factor, row) in group {
            ring.accumulate(&mut sum, factor, &row[column]);
        }
        *slot = sum;
    }
}

pub(super) fn add_matrix_product<R: Delayed>(
    ring: &R,
    mut target: MatrixViewMut<'_, R::Element>,
    left: MatrixView<'_, R::Element>,
    right: MatrixView<'_, R::Element>,
) {
    assert_eq!((target.rows(), left.columns(), target.columns()), (left.rows(), right.rows(), right.columns()));
    let columns: Vec<u32> = (0..right.columns() as u32).collect();
    let (mut sums, mut rows) = (Vec::new(), Vec::new());
    for index in 0..left.rows() {
        let (factors, entries) = (left.row(index).iter().enumerate(), target.row_mut(index));
        if entries.len() <= NARROW_COLUMNS {
            for (column, entry) in entries.iter_mut().enumerate() {
                let pairs = factors.clone().map(|(inner, factor)| (factor, &right.row(inner)[column]));
                ring.add_assign(entry, &sum_of_products(ring, pairs));
            }
            continue;
        }
        rows.extend(factors.filter(|(_, c)| !ring.is_zero(c)).map(|(inner, c)| (c.clone(), right.row(inner))));
        if !rows.is_empty() {
            sums.resize(entries.len(), ring.empty_sum());
            add_rows(ring, &mut sums, &columns, &rows);
            entries.iter_mut().zip(sums.drain(..)).for_each(|(entry, sum)| ring.add_assign(entry, &ring.settle(&sum)));
            rows.clear();
        }
    }
}

pub(super) fn reduce_rows<R: Delayed>(
    ring: &R,
    plan: &Substitution,
    blocks: &[MatrixView<'_, R::Element>],
    inputs: &[SparseVector<R::Element>],
) -> Vec<R::Element> {
    let (empty, one) = (ring.empty_sum(), ring.one());
    let (mut x, mut rows) = (vec![empty.clone(); plan.length()], Vec::new());
    let mut outputs = Vec::with_capacity(inputs.len() * plan.outputs());
    for input in inputs {
        input.iter().for_each(|(position, value)| ring.accumulate(&mut x[*position as usize], value, &one));
        for update in plan.updates() {
            for row in update.rows.iter().filter(|row| x[row.source as usize] != empty) {
                let factor = ring.settle(&x[row.source as usize]);
                if !ring.is_zero(&factor) {
                    rows.push((ring.neg(&factor), &blocks[update.block].row(row.index as usize)[update.offset..]));
                }
            }
            add_rows(ring, &mut x, update.targets, &rows);
            rows.clear();
        }
        outputs.extend(x[..plan.outputs()].iter().map(|sum| ring.settle(sum)));
        x.iter_mut().for_each(|sum| sum.clone_from(&empty));
    }
    outputs
}
