//! Horner's rule in 128-bit fixed point.
//!
//! At the default precision, the sums of a well-conditioned polynomial fit two machine words, and GMP spends most of its
//! time on finding that out. As there, the sum that will be multiplied by `z^j` has a unit of its own, so that every
//! rounding error reaches the value with the same size.

use zeroset_impls::Integer;

use crate::algebra::roots::dyadic::{count_size, shifted};
use crate::algebra::roots::evaluation::Growth;

/// A step errs by less than so many units: by 3 in each of four products and by 1 in the coefficient.
const STEP_ERROR: usize = 10;

/// The bits that a sum leaves free: two for the slack in the bounds on powers, two to align a product, and one spare.
const HEADROOM: i64 = 5;

/// `f(z)` within `2^noise`, as its two parts and their unit; `None` if 128 bits are too few. The point is
/// `parts · 2^unit`, its parts are below `2^size`, and `growth` bounds its powers.
pub(super) fn value(
    f: &[Integer],
    (parts, unit, size): ([&Integer; 2], i64, i64),
    growth: Growth,
    noise: i64,
) -> Option<([i128; 2], i64)> {
    let target = noise - count_size(STEP_ERROR * f.len());
    if size - unit > 127 || growth.largest_term(f) + count_size(f.len()) + HEADROOM - target > 127 {
        return None;
    }
    // The point is (a + bi) · 2^(size - 127).
    let [a, b] = parts.map(|part| shifted(part, 127 - (size - unit)).to_i128_wrapping());
    let (mut real, mut imaginary, mut above) = (0i128, 0i128, growth.power(f.len()));
    for (power, coefficient) in f.iter().enumerate().rev() {
        // This sum is in units of 2^(target - scale). The modulus of the point is at least 2^(size - 1).
        let scale = growth.power(power);
        let lift = 1 + size - (above - scale);
        let (x, y) = (real << lift, imaginary << lift);
        real = high_product(x, a) - high_product(y, b) + scaled(coefficient, scale - target);
        imaginary = high_product(x, b) + high_product(y, a);
        above = scale;
    }
    Some(([real, imaginary], target))
}

/// `a · b / 2^128`, too small by less than 3.
fn high_product(a: i128, b: i128) -> i128 {
    let [(a_high, a_low), (b_high, b_low)] = [a, b].map(|x| (i128::from((x >> 64) as i64), i128::from(x as u64)));
    a_high * b_high + ((a_high * b_low) >> 64) + ((a_low * b_high) >> 64)
}

/// `⌊value · 2^shift⌋`, which fits.
fn scaled(value: &Integer, shift: i64) -> i128 {
    let short = match value.as_limbs() {
        &[limb] => Some(if value.is_negative() { -i128::from(limb) } else { i128::from(limb) }),
        _ => value.to_i128(),
    };
    match short {
        Some(short) if shift < 0 => short >> (-shift).min(127),
        Some(short) => short << shift.min(127),
        None => shifted(value, shift).to_i128_wrapping(),
    }
}
