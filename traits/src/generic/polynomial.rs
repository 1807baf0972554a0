//! Dense polynomials as slices, constant first.

use std::ops::Range;

use crate::Ring;

/// Drops the leading zeros.
pub fn trim<R: Ring>(ring: &R, coefficients: &mut Vec<R::Element>) {
    while coefficients.last().is_some_and(|last| ring.is_zero(last)) {
        coefficients.pop();
    }
}

/// `target += source · x^shift`, where `target` grows as needed.
pub fn add_shifted<R: Ring>(ring: &R, target: &mut Vec<R::Element>, source: &[R::Element], shift: usize) {
    if target.len() < shift + source.len() {
        target.resize(shift + source.len(), ring.zero());
    }
    for (target, source) in target[shift..].iter_mut().zip(source) {
        ring.add_assign(target, source);
    }
}

/// The value at `point` by Horner's rule.
pub fn horner<R: Ring>(ring: &R, coefficients: &[R::Element], point: &R::Element) -> R::Element {
    let Some((leading, lower)) = coefficients.split_last() else { return ring.zero() };
    let mut value = leading.clone();
    lower.iter().rev().for_each(|coefficient| ring.mul_add_assign(&mut value, point, coefficient));
    value
}

/// The nonzero terms, as [`Poly::terms`](crate::Poly::terms) lists them.
pub fn dense_terms<R: Ring>(ring: &R, coefficients: &[R::Element]) -> impl Iterator<Item = (usize, R::Element)> {
    coefficients.iter().enumerate().filter(|(_, c)| !ring.is_zero(c)).map(|(exponent, c)| (exponent, c.clone()))
}

/// The default of [`Ring::polynomial_product_part`].
pub fn polynomial_product_part<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    part: Range<usize>,
) -> Vec<R::Element> {
    let mut product = ring.polynomial_product(&a[..a.len().min(part.end)], &b[..b.len().min(part.end)]);
    product.resize(part.end, ring.zero());
    product.drain(..part.start);
    product
}

/// The default of [`Ring::polynomial_matrix_product`]. Panics if `inner` is zero.
pub fn polynomial_matrix_product<R: Ring>(
    ring: &R,
    left: &[&[R::Element]],
    right: &[&[R::Element]],
    inner: usize,
) -> Vec<Vec<R::Element>> {
    let columns = right.len() / inner;
    let entry = |row: &[&[R::Element]], column: usize| {
        let mut sum = Vec::new();
        for (a, b) in row.iter().zip(right[column..].iter().step_by(columns)) {
            add_shifted(ring, &mut sum, &ring.polynomial_product(a, b), 0);
        }
        trim(ring, &mut sum);
        sum
    };
    left.chunks(inner).flat_map(|row| (0..columns).map(move |column| entry(row, column))).collect()
}

/// The default of [`Ring::taylor_shift`]: repeated synthetic division.
pub fn taylor_shift<R: Ring>(ring: &R, coefficients: &mut [R::Element], shift: &R::Element) {
    for finished in 0..coefficients.len() {
        for index in (finished + 1..coefficients.len()).rev() {
            let (lower, upper) = coefficients.split_at_mut(index);
            ring.add_product(&mut lower[index - 1], shift, &upper[0]);
        }
    }
}
