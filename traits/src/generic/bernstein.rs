//! Control coefficients in the Bernstein basis, as slices.

use crate::{NotInvertible, Ring};

/// The default of [`Ring::de_casteljau`].
pub fn de_casteljau<R: Ring>(
    ring: &R,
    control: &mut [R::Element],
    lower: &mut [R::Element],
    [length, stride]: [usize; 2],
    t: &R::Element,
) {
    let s = ring.sub(&ring.one(), t);
    for (block, lower) in control.chunks_exact_mut(length * stride).zip(lower.chunks_exact_mut(length * stride)) {
        for (level, row) in lower.chunks_exact_mut(stride).enumerate() {
            row.clone_from_slice(&block[..stride]);
            for index in 0..(length - 1 - level) * stride {
                let mut value = ring.mul(&s, &block[index]);
                ring.add_product(&mut value, t, &block[index + stride]);
                block[index] = value;
            }
        }
    }
}

/// The value at the parameter `t`.
pub fn bernstein_value<R: Ring>(ring: &R, control: &[R::Element], t: &R::Element) -> R::Element {
    let (mut upper, mut lower) = (control.to_vec(), control.to_vec());
    ring.de_casteljau(&mut upper, &mut lower, [control.len(), 1], t);
    upper.swap_remove(0)
}

/// The control coefficients, one row more, of the products with the line that takes the values `ends` on the domain.
/// Each of the `stride` columns is one polynomial. Fails unless the former number of rows is a unit.
pub fn bernstein_times_line<R: Ring>(
    ring: &R,
    control: &[R::Element],
    stride: usize,
    [first, last]: [&R::Element; 2],
) -> Result<Vec<R::Element>, NotInvertible<R::Element>> {
    let degree = control.len() / stride;
    let inverse = ring.invert(&ring.integer(degree as i64))?;
    let weight = |end: &R::Element, share: usize| {
        if share == degree { end.clone() } else { ring.mul(&ring.mul(end, &ring.integer(share as i64)), &inverse) }
    };
    let mut product = vec![ring.zero(); control.len() + stride];
    for (index, row) in control.chunks(stride).enumerate() {
        let (near, far) = (weight(first, degree - index), weight(last, index + 1));
        for (place, b) in (index * stride..).zip(row).filter(|(_, b)| !ring.is_zero(b)) {
            ring.add_product(&mut product[place], &near, b);
            ring.add_product(&mut product[place + stride], &far, b);
        }
    }
    Ok(product)
}

/// The coefficients in the monomial basis, constant first, for the domain that starts at `lower`.
pub fn bernstein_to_monomial<R: Ring>(
    ring: &R,
    control: &[R::Element],
    lower: &R::Element,
    inverse_width: &R::Element,
) -> Vec<R::Element> {
    // The coefficient of t^k is C(d, k) times the k-th forward difference at 0.
    let mut coefficients = control.to_vec();
    for order in 1..control.len() {
        for index in (order..control.len()).rev() {
            coefficients[index] = ring.sub(&coefficients[index], &coefficients[index - 1]);
        }
    }
    let mut power = ring.one();
    for (coefficient, binomial) in coefficients.iter_mut().zip(binomials(ring, control.len() - 1)) {
        *coefficient = ring.mul(coefficient, &ring.mul(&binomial, &power));
        power = ring.mul(&power, inverse_width);
    }
    ring.taylor_shift(&mut coefficients, &ring.neg(lower));
    coefficients
}

/// `C(degree, 0), …, C(degree, degree)`.
pub fn binomials<R: Ring>(ring: &R, degree: usize) -> Vec<R::Element> {
    let mut row = vec![ring.one(); degree + 1];
    for level in 2..=degree {
        for index in (1..level).rev() {
            row[index] = ring.add(&row[index], &row[index - 1]);
        }
    }
    row
}
