//! Deterministic primality below 2^32.

use zeroset_traits::Ring;

use super::PrimeField;

/// Whether the modulus of `candidate` is prime. No composite below 2^32 passes Miller-Rabin to bases 2, 7 and 61.
pub(super) fn is_field(candidate: &PrimeField) -> bool {
    let modulus = candidate.modulus;
    match [2, 3, 5, 7, 11, 13, 17, 19, 23, 61].into_iter().find(|&small| modulus.is_multiple_of(small)) {
        Some(small) => modulus == small,
        None => [2, 7, 61].into_iter().all(|base| is_strong_probable_prime(candidate, base % modulus)),
    }
}

fn is_strong_probable_prime(ring: &PrimeField, base: u32) -> bool {
    let minus_one = ring.modulus - 1;
    let mut power = 1;
    // Left to right through the exponent n - 1 = odd · 2^twos, watching the last squarings.
    let twos = minus_one.trailing_zeros();
    for bit in (1..=minus_one.ilog2()).rev() {
        power = ring.mul(&power, &power);
        if minus_one >> bit & 1 == 1 {
            power = ring.mul(&power, &base);
        }
        if (bit == twos && power == 1) || (bit <= twos && power == minus_one) {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use rug::Integer;
    use rug::integer::IsPrime;

    use super::PrimeField;

    #[test]
    fn agrees_with_gmp() {
        let pseudoprimes = [1_373_653, 25_326_001, 161_304_001, 960_946_321, 1_157_839_381];
        for n in (0..5000).chain((1 << 31) - 3000..1 << 31).chain(pseudoprimes) {
            assert_eq!(PrimeField::new(n).is_ok(), Integer::from(n).is_probably_prime(30) != IsPrime::No, "{n}");
        }
    }
}
