//! Dense polynomials as slices, constant first.

use crate::Ring;

/// The value at `point` by Horner's rule.
pub fn horner<R: Ring>(ring: &R, coefficients: &[R::Element], point: &R::Element) -> R::Element {
    let Some((leading, lower)) = coefficients.split_last() else { return ring.zero() };
    lower.iter().rev().fold(leading.clone(), |value, coefficient| ring.add(&ring.mul(&value, point), coefficient))
}

/// The nonzero terms, as [`Poly::terms`](crate::Poly::terms) lists them.
pub fn dense_terms<R: Ring>(ring: &R, coefficients: &[R::Element]) -> impl Iterator<Item = (usize, R::Element)> {
    coefficients.iter().enumerate().filter(|(_, c)| !ring.is_zero(c)).map(|(exponent, c)| (exponent, c.clone()))
}

/// The default of [`Ring::polynomial_product`].
pub fn polynomial_product<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return Vec::new();
    }
    let mut product = vec![ring.zero(); a.len() + b.len() - 1];
    for (shift, factor) in short.iter().enumerate() {
        ring.add_scaled(&mut product[shift..], factor, long);
    }
    product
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
