//! Products of dense polynomials, and the shift that rests on them.

use super::{add_shifted, taylor_shift};
use crate::Ring;

/// The length of the shorter factor from which Karatsuba's method pays on multi-word elements.
const KARATSUBA_LENGTH: usize = 16;

/// The default of [`Ring::polynomial_product`]. Karatsuba's method cancels terms, which would cost floats their
/// accuracy and intervals their tightness, so only rings of positive characteristic get it unasked.
pub fn polynomial_product<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    if a.len().min(b.len()) < KARATSUBA_LENGTH || ring.characteristic().is_zero() {
        return schoolbook_product(ring, a, b);
    }
    karatsuba_product(ring, a, b, KARATSUBA_LENGTH)
}

/// A product, term by term.
pub fn schoolbook_product<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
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

/// A product by Karatsuba's method, down to factors shorter than `threshold`.
pub fn karatsuba_product<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element], threshold: usize) -> Vec<R::Element> {
    if a.len().min(b.len()) < threshold.max(2) {
        return schoolbook_product(ring, a, b);
    }
    karatsuba_step(ring, a, b, |a, b| karatsuba_product(ring, a, b, threshold))
}

/// A product of nonempty factors from at most three calls of `product` on halves.
pub fn karatsuba_step<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    product: impl Fn(&[R::Element], &[R::Element]) -> Vec<R::Element>,
) -> Vec<R::Element> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let half = long.len().div_ceil(2);
    let mut result = product(&short[..half.min(short.len())], &long[..half]);
    if short.len() <= half {
        add_shifted(ring, &mut result, &product(short, &long[half..]), half);
        return result;
    }
    let high = product(&short[half..], &long[half..]);
    let [short, long] = [short, long].map(|f| {
        let mut sum = f[..half].to_vec();
        add_shifted(ring, &mut sum, &f[half..], 0);
        sum
    });
    let mut middle = product(&short, &long);
    for known in [&result, &high] {
        middle.iter_mut().zip(known).for_each(|(target, c)| *target = ring.sub(target, c));
    }
    add_shifted(ring, &mut result, &high, 2 * half);
    add_shifted(ring, &mut result, &middle, half);
    result
}

/// [`Ring::taylor_shift`] by products. Blocks of `block` coefficients go to the hook, which must not send them back.
pub fn halving_taylor_shift<R: Ring>(ring: &R, coefficients: &mut [R::Element], shift: &R::Element, block: usize) {
    if coefficients.len() <= block {
        return taylor_shift(ring, coefficients, shift);
    }
    coefficients.chunks_mut(block).for_each(|chunk| ring.taylor_shift(chunk, shift));
    // (x + shift)^size
    let mut power = vec![ring.zero(); block];
    power.push(ring.one());
    taylor_shift(ring, &mut power, shift);
    loop {
        let size = power.len() - 1;
        for pair in coefficients.chunks_mut(2 * size).filter(|pair| pair.len() > size) {
            let mut sum = ring.polynomial_product(&pair[size..], &power);
            add_shifted(ring, &mut sum, &pair[..size], 0);
            pair.swap_with_slice(&mut sum);
        }
        if 2 * size >= coefficients.len() {
            return;
        }
        power = ring.polynomial_product(&power, &power);
    }
}
