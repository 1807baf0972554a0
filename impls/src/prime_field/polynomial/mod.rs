//! The polynomial hooks of a prime field. Their thresholds come from the `kernels` benchmark.

mod columns;
mod euclid;
mod product;

pub(super) use columns::combine_columns;
pub(super) use euclid::{monic_gcd, remainders};
pub(super) use product::{matrix_product, product_part, taylor_shift};

/// See [`Ring::fast_product_length`](zeroset_traits::Ring::fast_product_length).
pub(super) const FAST_LENGTH: usize = 16;

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};
    use zeroset_traits::{Field, Ring, generic};

    use crate::{InstructionSet, PrimeField};

    /// Each path for one, two and three auxiliary primes, and for primes with few and many roots of unity.
    fn for_each_path(check: impl Fn(PrimeField, &mut dyn FnMut(usize) -> Vec<u32>)) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for modulus in [2, 3, 97, 65521, 998_244_353, 1_073_692_673, 1_073_741_827, 2_147_483_647] {
            for instructions in InstructionSet::available() {
                let field = PrimeField::new(modulus).unwrap().with_instructions(instructions);
                let draw = |random: &mut Xoshiro256PlusPlus, index| random.random_range(u32::from(index == 0)..modulus);
                check(field, &mut |length| (0..length).rev().map(|index| draw(&mut random, index)).collect());
                check(field, &mut |length| vec![modulus - 1; length]);
            }
        }
    }

    #[test]
    fn products_and_their_parts_equal_the_schoolbook() {
        for_each_path(|field, samples| {
            for (m, n) in [
                (0, 4),
                (1, 1),
                (5, 3),
                (17, 40),
                (200, 190),
                (512, 513),
                (513, 513),
                (700, 411),
                (700, 650),
                (600, 1050),
                (9000, 450),
            ] {
                let (a, b) = (samples(m), samples(n));
                let mut expected = generic::schoolbook_product(&field, &a, &b);
                assert_eq!(field.polynomial_product(&a, &b), expected, "{field:?} {m} {n}");
                assert_eq!(field.polynomial_product(&b, &b), generic::karatsuba_product(&field, &b, &b, 9));
                expected.resize(m + n + 9, 0);
                for part in [0..m, m.min(n)..m.max(n), m..m + n + 9, n / 2..n / 2 + 1, m + n..m + n + 2] {
                    assert_eq!(field.polynomial_product_part(&a, &b, part.clone()), expected[part]);
                }
            }
        });
    }

    #[test]
    fn matrix_products_equal_the_default() {
        for_each_path(|field, samples| {
            let left = [300, 310, 0, 290].map(&mut *samples);
            let right = [900, 1, 250, 0, 880, 0, 260, 0].map(samples);
            let (left, right) = (left.each_ref().map(Vec::as_slice), right.each_ref().map(Vec::as_slice));
            assert_eq!(
                field.polynomial_matrix_product(&left, &right, 2),
                generic::polynomial_matrix_product(&field, &left, &right, 2)
            );
        });
    }

    #[test]
    fn remainders_and_shifts_equal_the_default() {
        for_each_path(|field, samples| {
            for (m, n, length) in [(0, 0, 0), (3, 0, 0), (0, 3, 0), (2, 2, 0), (70, 20, 0), (33, 60, 7), (150, 149, 75)]
            {
                let (mut a, b) = (samples(m), samples(n));
                assert_eq!(
                    field.polynomial_remainders(&a, &b, length),
                    generic::classical_remainders(&field, &a, &b, length)
                );
                assert_eq!(Ok(field.monic_gcd(&a, &b)), generic::monic_gcd(&field, &a, &b));
                let mut expected = a.clone();
                generic::taylor_shift(&field, &mut expected, &field.integer(-5));
                field.taylor_shift(&mut a, &field.integer(-5));
                assert_eq!(a, expected);
            }
        });
    }
}
