//! Matrix products on all threads.

use std::ops::Range;

use zeroset_impls::{Matrix, parallel};
use zeroset_traits::{Field, MatrixView, MatrixViewMut};

/// The multiplications that are worth a task of their own.
const PART_WORK: usize = 1 << 19;

/// The fewest rows, or terms of a sum, in a part of a product: two tiles of four.
const SHORTEST_PART: usize = 8;

/// `target += left · right`, shared between threads if it is large.
pub(super) fn add_product<F: Field>(
    field: &F,
    target: MatrixViewMut<F::Element>,
    left: MatrixView<F::Element>,
    right: MatrixView<F::Element>,
) {
    let parts = left.rows() * left.columns() * right.columns() / PART_WORK;
    let parts = if parts > 1 { parts.min(rayon::current_num_threads()) } else { 1 };
    add_product_in_parts(field, parts, target, left, right);
}

/// Each part reads all of one factor. So the rows are cut if they are many, and otherwise the sums.
fn add_product_in_parts<F: Field>(
    field: &F,
    parts: usize,
    mut target: MatrixViewMut<F::Element>,
    left: MatrixView<F::Element>,
    right: MatrixView<F::Element>,
) {
    let (rows, inner, columns) = (left.rows(), left.columns(), right.columns());
    let cuts_rows = rows >= inner || columns == 1;
    let half = (if cuts_rows { rows } else { inner } / 2).next_multiple_of(4);
    let part =
        |target: MatrixViewMut<_>, left, right| add_product_in_parts(field, parts.div_ceil(2), target, left, right);
    if parts < 2 || half < SHORTEST_PART {
        field.add_matrix_product(target, left, right);
    } else if cuts_rows {
        let (upper, lower) = target.split_rows(half);
        parallel::join(
            || part(upper, left.part(0..half, 0..inner), right),
            || part(lower, left.part(half..rows, 0..inner), right),
        );
    } else {
        let sum = |target: MatrixViewMut<_>, terms: Range<usize>| {
            part(target, left.part(0..rows, terms.clone()), right.part(terms, 0..columns))
        };
        let second = || {
            let mut product = Matrix::zero(field.clone(), rows, columns);
            sum(product.view_mut(), half..inner);
            product
        };
        let ((), second) = parallel::join(|| sum(target.reborrow(), 0..half), second);
        (0..rows).for_each(|row| field.add_scaled(target.row_mut(row), &field.one(), second.row(row)));
    }
}
