//! Division of dense polynomials. Arguments and results have no leading zeros, except power series.

use super::trim;
use crate::{IntegralDomain, NotInvertible, Ring, RingExt};

/// A quotient and a remainder.
pub type Division<E> = (Vec<E>, Vec<E>);

/// The first `length` coefficients of the power series `1 / f`, by Newton's iteration.
pub fn series_inverse<R: Ring>(
    ring: &R,
    f: &[R::Element],
    length: usize,
) -> Result<Vec<R::Element>, NotInvertible<R::Element>> {
    if length <= 1 {
        return Ok(vec![ring.invert(f.first().ok_or(NotInvertible::Zero)?)?; length]);
    }
    let known = length.div_ceil(2);
    let mut inverse = series_inverse(ring, f, known)?;
    let error = ring.polynomial_product_part(f, &inverse, known..length);
    let correction = ring.polynomial_product_part(&inverse, &error, 0..length - known);
    inverse.extend(correction.iter().map(|c| ring.neg(c)));
    Ok(inverse)
}

/// The quotient and remainder by a polynomial whose leading coefficient is a unit.
pub fn polynomial_div_rem<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
) -> Result<Division<R::Element>, NotInvertible<R::Element>> {
    let length = (a.len() + 1).saturating_sub(b.len());
    if length.min(b.len()) / 4 >= ring.fast_product_length() {
        let reciprocal = reciprocal(ring, b, length.div_ceil(2).min(b.len()))?;
        return Ok(div_rem_by_reciprocal(ring, a.to_vec(), b, &reciprocal));
    }
    let inverse = ring.invert(b.last().ok_or(NotInvertible::Zero)?)?;
    Ok(classical_div_rem(ring, a.to_vec(), b, &inverse))
}

/// Long division by a nonzero `b`, given the inverse of its leading coefficient.
pub fn classical_div_rem<R: Ring>(
    ring: &R,
    mut a: Vec<R::Element>,
    b: &[R::Element],
    inverse: &R::Element,
) -> Division<R::Element> {
    let degree = b.len() - 1;
    for shift in (0..a.len().saturating_sub(degree)).rev() {
        let (lower, upper) = a[shift..].split_at_mut(degree);
        if !ring.is_zero(&upper[0]) {
            upper[0] = ring.mul(&upper[0], inverse);
            ring.add_scaled(lower, &ring.neg(&upper[0]), &b[..degree]);
        }
    }
    let quotient = a.split_off(degree.min(a.len()));
    trim(ring, &mut a);
    (quotient, a)
}

/// The quotient of `x^(deg b + length - 1)` by `b`, which has `length` coefficients.
pub fn reciprocal<R: Ring>(
    ring: &R,
    b: &[R::Element],
    length: usize,
) -> Result<Vec<R::Element>, NotInvertible<R::Element>> {
    let reversed: Vec<_> = b.iter().rev().take(length.max(1)).cloned().collect();
    let mut inverse = series_inverse(ring, &reversed, length)?;
    inverse.reverse();
    Ok(inverse)
}

/// Division by `b` through a nonempty [`reciprocal`], whose length is how much of the quotient two products find.
pub fn div_rem_by_reciprocal<R: Ring>(
    ring: &R,
    mut a: Vec<R::Element>,
    b: &[R::Element],
    reciprocal: &[R::Element],
) -> Division<R::Element> {
    let degree = b.len() - 1;
    let mut quotient = vec![ring.zero(); a.len().saturating_sub(degree)];
    while a.len() > degree {
        let length = reciprocal.len().min(a.len() - degree);
        let top = a.split_off(a.len() - length);
        let block =
            ring.polynomial_product_part(&top, &reciprocal[reciprocal.len() - length..], length - 1..2 * length - 1);
        let shift = a.len() - degree;
        for (target, c) in a[shift..].iter_mut().zip(ring.polynomial_product_part(&block, b, 0..degree)) {
            *target = ring.sub(target, &c);
        }
        quotient[shift..shift + length].clone_from_slice(&block);
    }
    trim(ring, &mut a);
    (quotient, a)
}

/// The `q` and `r` with `lc(b)^(deg a - deg b + 1) · a = q · b + r`, or `(0, a)` if `deg a < deg b`. Panics if `b` is zero.
pub fn pseudo_div_rem<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Division<R::Element> {
    let (leading, lower) = b.split_last().expect("pseudo-division by zero");
    let mut remainder = a.to_vec();
    let mut quotient = Vec::new();
    // Coefficients below the window of the divisor take their power of lc(b) when they enter it.
    let mut power = ring.one();
    for shift in (0..a.len().saturating_sub(lower.len())).rev() {
        if !quotient.is_empty() {
            power = ring.mul(&power, leading);
            remainder[shift] = ring.mul(&remainder[shift], &power);
        }
        let top = remainder.remove(shift + lower.len());
        ring.scale(&mut remainder[shift..], leading);
        ring.add_scaled(&mut remainder[shift..], &ring.neg(&top), lower);
        quotient.push(top);
    }
    quotient.reverse();
    power = ring.one();
    for c in quotient.iter_mut().skip(1) {
        power = ring.mul(&power, leading);
        *c = ring.mul(c, &power);
    }
    trim(ring, &mut quotient);
    trim(ring, &mut remainder);
    (quotient, remainder)
}

/// The default of [`IntegralDomain::polynomial_quotient`]: long division.
pub fn polynomial_quotient<R: IntegralDomain>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Option<Vec<R::Element>> {
    let (leading, lower) = b.split_last()?;
    let mut a = a.to_vec();
    for shift in (0..a.len().saturating_sub(lower.len())).rev() {
        let (window, upper) = a[shift..].split_at_mut(lower.len());
        if !ring.is_one(leading) {
            upper[0] = ring.divide_exact(&upper[0], leading)?;
        }
        ring.add_scaled(window, &ring.neg(&upper[0]), lower);
    }
    let quotient = a.split_off(lower.len().min(a.len()));
    a.iter().all(|c| ring.is_zero(c)).then_some(quotient)
}
