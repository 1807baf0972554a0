//! Vectors and matrices.

use crate::{MatrixView, MatrixViewMut, Ring, SparseVector, Substitution};

/// The default of [`Ring::dot`].
pub fn dot<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> R::Element {
    let mut sum = ring.zero();
    for (a, b) in a.iter().zip(b) {
        ring.add_product(&mut sum, a, b);
    }
    sum
}

/// The default of [`Ring::add_scaled`].
pub fn add_scaled<R: Ring>(ring: &R, target: &mut [R::Element], factor: &R::Element, source: &[R::Element]) {
    for (target, source) in target.iter_mut().zip(source) {
        ring.add_product(target, factor, source);
    }
}

/// The default of [`Ring::scale`].
pub fn scale<R: Ring>(ring: &R, target: &mut [R::Element], factor: &R::Element) {
    for target in target {
        *target = ring.mul(target, factor);
    }
}

/// The default of [`Ring::add_matrix_product`]. Panics if the shapes do not fit.
pub fn add_matrix_product<R: Ring>(
    ring: &R,
    mut target: MatrixViewMut<'_, R::Element>,
    left: MatrixView<'_, R::Element>,
    right: MatrixView<'_, R::Element>,
) {
    assert_eq!((target.rows(), left.columns(), target.columns()), (left.rows(), right.rows(), right.columns()));
    for row in 0..left.rows() {
        for (inner, factor) in left.row(row).iter().enumerate().filter(|(_, factor)| !ring.is_zero(factor)) {
            ring.add_scaled(target.row_mut(row), factor, right.row(inner));
        }
    }
}

/// The default of [`Ring::reduce_rows`]: one vector at a time.
pub fn reduce_rows<R: Ring>(
    ring: &R,
    plan: &Substitution,
    blocks: &[MatrixView<'_, R::Element>],
    inputs: &[SparseVector<R::Element>],
) -> Vec<R::Element> {
    let mut outputs = Vec::with_capacity(inputs.len() * plan.outputs());
    for input in inputs {
        let mut x = vec![ring.zero(); plan.length()];
        for (position, value) in input {
            ring.add_assign(&mut x[*position as usize], value);
        }
        for update in plan.updates() {
            for row in update.rows {
                if ring.is_zero(&x[row.source as usize]) {
                    continue;
                }
                let factor = ring.neg(&x[row.source as usize]);
                let coefficients = &blocks[update.block].row(row.index as usize)[update.offset..];
                for (&target, coefficient) in update.targets.iter().zip(coefficients) {
                    ring.add_product(&mut x[target as usize], &factor, coefficient);
                }
            }
        }
        outputs.extend(x.drain(..plan.outputs()));
    }
    outputs
}
