//! Montgomery's reduction, for products of two vectors.

use crate::simd::{Simd, Wide};

/// Division by 2^32 modulo an odd prime below 2^31. Modulo 2, a value below 2^32 just loses all but its last bit.
#[derive(Clone, Copy)]
pub(super) struct Montgomery<S: Simd> {
    simd: S,
    modulus: u32,
    /// `1 / p` modulo 2^32.
    inverse: u32,
}

impl<S: Simd> Montgomery<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, modulus: u32) -> Self {
        let refine = |inverse: u32, _| inverse.wrapping_mul(2u32.wrapping_sub(modulus.wrapping_mul(inverse)));
        Self { simd, modulus, inverse: if modulus == 2 { 1 << 31 } else { (0..4).fold(modulus, refine) } }
    }

    /// `value / 2^32` for a `value` below `p · 2^32`.
    #[inline(always)]
    pub(super) fn scalar(self, value: u64) -> u32 {
        let excess = u64::from((value as u32).wrapping_mul(self.inverse)) * u64::from(self.modulus);
        let difference = ((value >> 32) as u32).wrapping_sub((excess >> 32) as u32);
        difference.min(difference.wrapping_add(self.modulus))
    }

    /// The high words of `sum`, and what to subtract from them, which is below `p`.
    #[inline(always)]
    pub(super) fn split(self, sum: Wide<S>) -> [S::Vector; 2] {
        let simd = self.simd;
        let quotient = simd.mul_wide(simd.spread_low_words(sum), [simd.splat(self.inverse); 2]);
        let excess = simd.mul_wide(simd.spread_low_words(quotient), [simd.splat(self.modulus); 2]);
        [simd.high_words(sum), simd.high_words(excess)]
    }

    /// The residues of `Σ a · b / 2^32`, for up to four pairs of residues.
    #[inline(always)]
    pub(super) fn sum_of_products<const PAIRS: usize>(self, pairs: [[S::Vector; 2]; PAIRS]) -> S::Vector {
        let (simd, modulus) = (self.simd, self.simd.splat(self.modulus));
        let mut sum = [simd.splat(0); 2];
        for [a, b] in pairs {
            sum = simd.add_product(sum, simd.spread(a), simd.spread(b));
        }
        let [high, excess] = self.split(sum);
        simd.sub_modulo(if PAIRS > 2 { simd.reduce_once(high, modulus) } else { high }, excess, modulus)
    }
}
