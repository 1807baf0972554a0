//! How each instruction set multiplies a coefficient of one or four words by a factor.
//!
//! A factor serves a whole row of coefficients, so work on it is cheap. Where that saves products, it comes with its
//! multiples by `2^32, 2^64, …` modulo the prime. Each 32-bit digit of the coefficient then meets its own multiple,
//! and the sum is hardly longer than the prime.

use crate::simd::lanes::{self, Lanes};

/// The most limbs of a sum, with the one above them that only takes carries.
pub(super) const MOST_LIMBS: usize = 12;

/// The limbs of a sum in each lane, least significant first.
pub(super) type Limbs<S> = [<S as Lanes>::Vector; MOST_LIMBS];

/// The multiplication of numbers of `N` words.
pub(super) trait Scheme<const N: usize>: Lanes {
    /// The bits of a limb, in factors and sums alike.
    const LIMB_BITS: usize;
    /// The multiples of a factor, itself included.
    const MULTIPLES: usize;
    /// The limbs of each multiple.
    const FACTOR_LIMBS: usize;
    /// The limbs of a sum that products reach.
    const SUM_LIMBS: usize;
    /// The products that are added between two carries. No limb may overflow, and their factors should fit the
    /// first-level cache.
    const BATCH: usize;

    /// A limb of a factor in the form that the multiplication reads.
    #[inline(always)]
    fn operand(self, limb: Self::Vector) -> Self::Vector {
        limb
    }

    /// `sum += coefficient · factor`, where `factor` holds the limbs of one multiple after another.
    fn add_product(self, sum: &mut Limbs<Self>, coefficient: [Self::Vector; N], factor: &[Self::Vector]);
}

/// `width` bits from bit `start` on of the number whose digits of `bits` bits are `digits`. The last may be longer.
#[inline(always)]
pub(super) fn bit_field<S: Lanes>(simd: S, digits: &[S::Vector], bits: usize, start: usize, width: usize) -> S::Vector {
    let mut field = simd.splat(0);
    for (index, &digit) in digits.iter().enumerate() {
        let place = index * bits;
        if place <= start && start < place + 64 {
            field = simd.or(field, simd.shift_right(digit, start - place));
        } else if start < place && place < start + width {
            field = simd.or(field, simd.shift_left(digit, place - start));
        }
    }
    if width == 64 { field } else { simd.and(field, simd.splat((1 << width) - 1)) }
}

/// Six multiplications: two digits, by limbs of 52 and 12 bits.
#[cfg(target_arch = "x86_64")]
impl Scheme<1> for lanes::Ifma {
    const LIMB_BITS: usize = 52;
    const MULTIPLES: usize = 2;
    const FACTOR_LIMBS: usize = 2;
    const SUM_LIMBS: usize = 2;
    const BATCH: usize = 32;

    #[inline(always)]
    fn add_product(self, sum: &mut Limbs<Self>, [word]: [Self::Vector; 1], factor: &[Self::Vector]) {
        let (low, high) = (self.and(word, self.splat(u32::MAX.into())), self.shift_right(word, 32));
        sum[0] = self.add_low(self.add_low(sum[0], low, factor[0]), high, factor[2]);
        sum[1] = self.add_high(self.add_high(sum[1], low, factor[0]), high, factor[2]);
        sum[1] = self.add_low(self.add_low(sum[1], low, factor[1]), high, factor[3]);
    }
}

/// Fifty multiplications: the schoolbook on five limbs, each product in two halves.
#[cfg(target_arch = "x86_64")]
impl Scheme<4> for lanes::Ifma {
    const LIMB_BITS: usize = 52;
    const MULTIPLES: usize = 1;
    const FACTOR_LIMBS: usize = 5;
    const SUM_LIMBS: usize = 10;
    const BATCH: usize = 32;

    #[inline(always)]
    fn add_product(self, sum: &mut Limbs<Self>, words: [Self::Vector; 4], factor: &[Self::Vector]) {
        // The instructions ignore what lies above 52 bits.
        let digits = [
            words[0],
            self.or(self.shift_right(words[0], 52), self.shift_left(words[1], 12)),
            self.or(self.shift_right(words[1], 40), self.shift_left(words[2], 24)),
            self.or(self.shift_right(words[2], 28), self.shift_left(words[3], 36)),
            self.shift_right(words[3], 16),
        ];
        for i in 0..5 {
            for j in 0..5 {
                sum[i + j] = self.add_low(sum[i + j], digits[i], factor[j]);
                sum[i + j + 1] = self.add_high(sum[i + j + 1], digits[i], factor[j]);
            }
        }
    }
}

/// For an instruction set that multiplies 32 bits by 32: each of the `2 · $words` digits by `$limbs` limbs of `$bits`
/// bits. A product has `32 + $bits` bits. The limbs are spelt out, since a loop would keep the sum in memory.
macro_rules! narrow_scheme {
    ($architecture:literal: $token:ident, $words:literal, $limbs:literal, $bits:literal, $batch:literal, [$($limb:literal)+]) => {
        #[cfg(target_arch = $architecture)]
        impl Scheme<$words> for lanes::$token {
            const LIMB_BITS: usize = $bits;
            const MULTIPLES: usize = 2 * $words;
            const FACTOR_LIMBS: usize = $limbs;
            const SUM_LIMBS: usize = $limbs;
            const BATCH: usize = $batch;

            #[inline(always)]
            fn operand(self, limb: Self::Vector) -> Self::Vector {
                self.digits(limb)[0]
            }

            #[inline(always)]
            fn add_product(self, sum: &mut Limbs<Self>, words: [Self::Vector; $words], factor: &[Self::Vector]) {
                for (word, multiples) in words.into_iter().zip(factor.chunks_exact(2 * $limbs)) {
                    let [low, high] = self.digits(word);
                    $(
                        sum[$limb] = self.add_narrow(sum[$limb], low, multiples[$limb]);
                        sum[$limb] = self.add_narrow(sum[$limb], high, multiples[$limbs..][$limb]);
                    )+
                }
            }
        }
    };
}

narrow_scheme!("x86_64": Avx2, 1, 3, 22, 32, [0 1 2]);
narrow_scheme!("x86_64": Avx2, 4, 11, 24, 12, [0 1 2 3 4 5 6 7 8 9 10]);
narrow_scheme!("aarch64": Neon, 1, 3, 22, 32, [0 1 2]);
