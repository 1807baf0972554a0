//! Montgomery's reduction, for products of two vectors.

use crate::simd::Simd;

/// Division by 2^32 modulo an odd prime below 2^31.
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
        Self { simd, modulus, inverse: (0..4).fold(modulus, refine) }
    }

    /// `value / 2^32` for a `value` below `p · 2^32`.
    #[inline(always)]
    pub(super) fn scalar(self, value: u64) -> u32 {
        let excess = u64::from((value as u32).wrapping_mul(self.inverse)) * u64::from(self.modulus);
        let difference = ((value >> 32) as u32).wrapping_sub((excess >> 32) as u32);
        difference.min(difference.wrapping_add(self.modulus))
    }

    /// For the lanes of the even and the odd words: their high words, and what to subtract, which is below `p`.
    #[inline(always)]
    pub(super) fn split(self, [even, odd]: [S::Vector; 2]) -> [S::Vector; 2] {
        let simd = self.simd;
        let (modulus, inverse) = (simd.splat(self.modulus), simd.splat(self.inverse));
        let excess =
            [simd.mul_wide(simd.mul_wide(even, inverse), modulus), simd.mul_wide(simd.mul_wide(odd, inverse), modulus)];
        [simd.blend(simd.odd(even), odd), simd.blend(simd.odd(excess[0]), excess[1])]
    }

    /// The residues of `Σ a · b / 2^32`, for up to four pairs of residues.
    #[inline(always)]
    pub(super) fn sum_of_products<const PAIRS: usize>(self, pairs: [[S::Vector; 2]; PAIRS]) -> S::Vector {
        let (simd, modulus) = (self.simd, self.simd.splat(self.modulus));
        let (mut even, mut odd) = (simd.splat(0), simd.splat(0));
        for [a, b] in pairs {
            even = simd.add_wide(even, simd.mul_wide(a, b));
            odd = simd.add_wide(odd, simd.mul_wide(simd.odd(a), simd.odd(b)));
        }
        let [high, excess] = self.split([even, odd]);
        let difference = simd.sub(if PAIRS > 2 { simd.reduce_once(high, modulus) } else { high }, excess);
        simd.min(difference, simd.add(difference, modulus))
    }
}
