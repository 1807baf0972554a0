//! Products and exact quotients of integer polynomials by Kronecker's substitution `x = 2^width`.

use rug::integer::Order;
use rug::{Complete, Integer};
use zeroset_traits::generic;

use super::Integers;

/// The length of the shorter factor from which packing pays.
const PACKED_LENGTH: usize = 10;

fn height(f: &[Integer]) -> usize {
    f.iter().map(Integer::significant_digits::<bool>).max().unwrap_or(0)
}

/// Whether packing with `width` bits beats the schoolbook, which gains from zeros and from a factor of small height.
fn packing_pays(a: &[Integer], b: &[Integer], width: usize) -> bool {
    let cost =
        |f: &[Integer]| f.iter().map(|c| if c.is_zero() { 1.0 } else { c.as_limbs().len() as f64 + 4.0 }).sum::<f64>();
    let limbs = ((a.len() + b.len()) * width) as f64 / 64.0;
    a.len().min(b.len()) >= PACKED_LENGTH && cost(a) * cost(b) > limbs * limbs.log2().powi(2)
}

/// The bits that hold any coefficient of `a · b` with its sign.
fn product_width(a: &[Integer], b: &[Integer]) -> usize {
    height(a) + height(b) + a.len().min(b.len()).max(1).ilog2() as usize + 2
}

pub(super) fn product(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    crate::interruption::point();
    let width = product_width(a, b);
    if !packing_pays(a, b, width) {
        return generic::schoolbook_product(&Integers, a, b);
    }
    let packed = if std::ptr::eq(a, b) { pack(a, width).square() } else { pack(a, width) * pack(b, width) };
    unpack(&packed, width, a.len() + b.len() - 1)
}

pub(super) fn quotient(a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    let length = (a.len() + 1).saturating_sub(b.len());
    let width = height(a).max(height(b)) + 64;
    if length.min(b.len()) >= 4 * PACKED_LENGTH && packing_pays(&a[..length], b, 2 * width) {
        if !a[a.len() - 1].is_divisible(&b[b.len() - 1]) || !a[0].is_divisible(&b[0]) {
            return None;
        }
        let (packed, remainder) = pack(a, width).div_rem(pack(b, width));
        if !remainder.is_zero() {
            return None;
        }
        // Polynomials whose coefficients fit the width are equal if their values are.
        let quotient = unpack(&packed, width, length);
        if product_width(&quotient, b) <= width && pack(&quotient, width) == packed {
            return Some(quotient);
        }
    }
    generic::polynomial_quotient(&Integers, a, b)
}

/// The value at `2^width`, which exceeds every magnitude.
fn pack(f: &[Integer], width: usize) -> Integer {
    let mut by_sign = [Vec::new(), Vec::new()];
    let mut digits = Vec::new();
    for (index, c) in f.iter().enumerate() {
        let limbs = &mut by_sign[usize::from(c.is_negative())];
        limbs.resize(f.len() * width / 64 + 2, 0u64);
        digits.resize(c.significant_digits::<u64>(), 0u64);
        c.write_digits(&mut digits, Order::Lsf);
        for (at, &digit) in (index * width / 64..).zip(&digits) {
            let shifted = u128::from(digit) << (index * width % 64);
            limbs[at] |= shifted as u64;
            limbs[at + 1] |= (shifted >> 64) as u64;
        }
    }
    let [positive, negative] = by_sign.map(|limbs| Integer::from_digits(&limbs, Order::Lsf));
    positive - negative
}

/// The lowest `length` digits in base `2^width`, each of least magnitude.
fn unpack(packed: &Integer, width: usize, length: usize) -> Vec<Integer> {
    let mut limbs = packed.to_digits::<u64>(Order::Lsf);
    limbs.resize(limbs.len().max(length * width / 64 + 1), 0);
    let base = (Integer::ONE << width).complete();
    let mut carry = false;
    let digit = |start: usize| {
        let mut digit =
            Integer::from_digits(&limbs[start / 64..(start + width).div_ceil(64)], Order::Lsf) >> (start % 64);
        digit.keep_bits_mut(width as u32);
        digit += u32::from(carry);
        carry = digit.significant_digits::<bool>() >= width;
        if carry {
            digit -= &base;
        }
        if packed.is_negative() { -digit } else { digit }
    };
    (0..length * width).step_by(width).map(digit).collect()
}

/// The length up to which a shift by additions alone beats one by products.
const ADDITIVE_LENGTH: usize = 1024;

pub(super) fn taylor_shift(coefficients: &mut [Integer], shift: &Integer) {
    if *shift == 1 && coefficients.len() <= ADDITIVE_LENGTH {
        for finished in 0..coefficients.len() {
            for index in (finished + 1..coefficients.len()).rev() {
                let (lower, upper) = coefficients.split_at_mut(index);
                lower[index - 1] += &upper[0];
            }
        }
    } else if !shift.is_zero() {
        generic::halving_taylor_shift(&Integers, coefficients, shift, ADDITIVE_LENGTH / 4);
    }
}

#[cfg(test)]
mod tests {
    use zeroset_traits::{IntegralDomain, Ring};

    use super::*;
    use crate::univariate::tests::random;

    #[test]
    fn packed_products_and_quotients_equal_the_schoolbook() {
        for (m, n, words) in [(12, 30, 1), (100, 90, 1), (130, 200, 3), (300, 150, 0)] {
            let a = (-random(&Integers, m, words, 1)).into_coefficients();
            let mut b = random(&Integers, n, words, 2).into_coefficients();
            b[3] = Integer::new();
            let mut expected = generic::schoolbook_product(&Integers, &a, &b);
            assert_eq!(product(&a, &b), expected);
            assert_eq!(product(&a, &a), generic::schoolbook_product(&Integers, &a, &a));
            assert_eq!(Integers.polynomial_quotient(&expected, &b), Some(a));
            expected[5] += 1;
            assert_eq!(Integers.polynomial_quotient(&expected, &b), None);
        }
    }

    #[test]
    fn shifts_equal_the_default() {
        for (degree, shift) in [(9, 1), (9, 0), (600, -3), (1030, 1)] {
            let mut tuned = random(&Integers, degree, 1, 1).into_coefficients();
            let mut default = tuned.clone();
            Integers.taylor_shift(&mut tuned, &shift.into());
            generic::taylor_shift(&Integers, &mut default, &shift.into());
            assert_eq!(tuned, default);
        }
    }
}
