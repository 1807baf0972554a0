//! Rational reconstruction by a half-GCD in Möller's form: every step subtracts, and keeps both numbers positive.

use rug::ops::RemRounding;
use rug::{Assign, Complete, Integer, Rational};

use super::Integers;

/// Up to this many bits, the half-GCD takes two words at a time and does not recurse.
const LEHMER_BITS: u32 = 2500;

impl Integers {
    /// The fraction `n / d ≡ residue` at the first quotient of at least `2^margin` in Euclid's algorithm.
    ///
    /// A fraction with `|n| · d · 2^(margin + 1) < modulus` gives such a quotient, however the bits are shared between
    /// `n` and `d`, and the search ends the sooner the smaller `d` is. Chance gives one about `log(modulus)` times in
    /// `2^margin`. If `residue` is wrong modulo a factor `m` of the modulus, that factor cancels, and the fraction is
    /// still found once the modulus is `m²` times as large. Panics if `modulus` is zero.
    ///
    /// ```
    /// use zeroset_impls::{Integer, Integers, Rational};
    ///
    /// let modulus = Integer::from(1_000_000_007);
    /// let fraction = Integers::reconstruct_rational(&333_333_335.into(), &modulus, 20);
    /// assert_eq!(fraction, Some(Rational::from((-2, 3))));
    /// ```
    pub fn reconstruct_rational(residue: &Integer, modulus: &Integer, margin: u32) -> Option<Rational> {
        let mut pair = [modulus.clone().abs(), residue.clone().rem_euc(modulus)];
        // pair[0] ≡ -row[1] · residue, and pair[1] ≡ row[0] · residue.
        let mut row = [Integer::from(1), Integer::new()];
        let mut window = 128;
        loop {
            let (large, small) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
            if (&pair[large] >> margin).complete() >= pair[small].clone().max(Integer::from(1)) {
                let numerator = if small == 0 { -pair[0].clone() } else { pair[1].clone() };
                return Some(Rational::from((numerator, &row[large])));
            }
            if pair[small].is_zero() {
                return None;
            }
            let bits = pair[large].significant_bits();
            // Leading parts know a ratio within two bits, so they leave each doubtful quotient to this loop.
            if let Some(matrix) = reduce_leading(&mut pair, bits.saturating_sub(window), margin.saturating_sub(3)) {
                multiply(&mut row, &matrix);
                window = if bits <= LEHMER_BITS { 128 } else { (2 * window).min(bits / 2) };
            } else {
                let (quotient, remainder) = pair[large].div_rem_ref(&pair[small]).complete();
                pair[large] = remainder;
                row[small] += quotient * &row[large];
            }
        }
    }
}

/// The nonnegative matrix of determinant one that takes a reduced pair back to the original.
type Matrix = [[Integer; 2]; 2];

/// `row *= matrix`.
fn multiply(row: &mut [Integer; 2], [[a, b], [c, d]]: &Matrix) {
    let first = (&row[0] * a).complete() + &row[1] * c;
    row[1] *= d;
    let [old, second] = row;
    *second += &*old * b;
    *old = first;
}

/// Reduces `pair` by the steps that its bits from `cut` on determine; `None` if there are none.
fn reduce_leading(pair: &mut [Integer; 2], cut: u32, gap: u32) -> Option<Matrix> {
    let mut high = pair.each_ref().map(|value| (value >> cut).complete());
    let matrix = halve(&mut high, gap)?;
    let [[a, b], [c, d]] = &matrix;
    pair.iter_mut().for_each(|value| value.keep_bits_mut(cut));
    let [first, second] = high.map(|value| value << cut);
    *pair = [first + d * &pair[0] - b * &pair[1], second + a * &pair[1] - c * &pair[0]];
    Some(matrix)
}

/// Reduces `pair` while both keep more than half their bits and their lengths differ by at most `gap`.
fn halve(pair: &mut [Integer; 2], gap: u32) -> Option<Matrix> {
    if let [Some(a), Some(b)] = pair.each_ref().map(Integer::to_u128) {
        let mut words = [a, b];
        let matrix = halve_words(&mut words, gap)?;
        pair.iter_mut().zip(words).for_each(|(value, word)| value.assign(word));
        return Some(matrix.map(|row| row.map(Integer::from)));
    }
    let start = pair[0].significant_bits().max(pair[1].significant_bits());
    let floor = start / 2 + 1;
    let window = if start <= LEHMER_BITS { 128 } else { start / 2 + 64 };
    let mut total: Option<Matrix> = None;
    loop {
        let (large, small) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
        let (bits, least) = (pair[large].significant_bits(), pair[small].significant_bits());
        if least <= floor || bits - least > gap {
            return total;
        }
        let step = reduce_leading(pair, bits - window.min(2 * (bits - floor)), gap).or_else(|| {
            let quotient = (&pair[large] - (Integer::from(1) << floor)) / &pair[small];
            pair[large] -= (&quotient * &pair[small]).complete();
            let mut matrix = [[1, 0], [0, 1]].map(|row| row.map(Integer::from));
            matrix[large][small] = quotient;
            (!matrix[large][small].is_zero()).then_some(matrix)
        });
        match (step, &mut total) {
            (None, _) => return total,
            (Some(step), Some(total)) => total.iter_mut().for_each(|row| multiply(row, &step)),
            (step, None) => total = step,
        }
    }
}

fn halve_words(pair: &mut [u128; 2], gap: u32) -> Option<[[u64; 2]; 2]> {
    let floor = 1 << ((128 - (pair[0] | pair[1]).leading_zeros()) / 2 + 1);
    let mut matrix = [[1, 0], [0, 1]];
    let (mut large, mut small) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
    while pair[small] >= floor && pair[large] - floor >= pair[small] && pair[large].ilog2() - pair[small].ilog2() <= gap
    {
        let quotient = (pair[large] - floor) / pair[small];
        pair[large] -= quotient * pair[small];
        matrix.iter_mut().for_each(|row| row[small] += quotient as u64 * row[large]);
        (large, small) = (small, large);
    }
    (matrix != [[1, 0], [0, 1]]).then_some(matrix)
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    fn classical(residue: &Integer, modulus: &Integer, margin: u32) -> Option<Rational> {
        let (mut earlier, mut later) = ((modulus.clone(), Integer::new()), (residue.clone(), Integer::from(1)));
        while !later.0.is_zero() {
            let quotient = (&earlier.0 / &later.0).complete();
            if quotient.significant_bits() > margin {
                return Some(Rational::from(later));
            }
            let next = (earlier.0 - &quotient * &later.0, earlier.1 - &quotient * &later.1);
            (earlier, later) = (later, next);
        }
        None
    }

    #[test]
    fn finds_balanced_and_unbalanced_fractions() {
        let modulus = Integer::from(1_000_003).pow(1000);
        for (top, bottom) in [(0, 0), (12_000, 0), (12_000, 30), (6000, 4000), (3, 8000), (100, 100)] {
            let fraction = Rational::from((-Integer::from(3).pow(top), Integer::from(5).pow(bottom)));
            let residue = fraction.denom().clone().invert(&modulus).unwrap() * fraction.numer();
            assert_eq!(Integers::reconstruct_rational(&residue, &modulus, 40), Some(fraction));
        }
        assert_eq!(Integers::reconstruct_rational(&Integer::new(), &modulus, 40), Some(Rational::new()));
    }

    #[test]
    fn stops_at_the_first_large_quotient() {
        for (size, margin) in [(1, 5), (3, 6), (20, 8), (400, 11), (400, 13), (400, 64)] {
            let modulus = (Integer::from(3).pow(size.min(20) * 9)).next_prime().pow(size.div_ceil(20));
            for base in 5..15 {
                let residue = Integer::from(base).pow_mod(&Integer::from(1 << 30), &modulus).unwrap();
                let expected = classical(&residue, &modulus, margin);
                assert_eq!(Integers::reconstruct_rational(&residue, &modulus, margin), expected, "{size} {base}");
            }
        }
    }
}
