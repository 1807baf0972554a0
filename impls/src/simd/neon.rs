//! NEON vectors.
//!
//! A vector is a pair of registers. The 32 registers then hold 16 vectors of eight words, as those of AVX2 do, so the
//! same tiles fill them, and every loop has two independent chains of instructions.

#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::token::{both, memory, operations, token};
use super::{Simd, Wide};

token!(Neon, Neon, "neon");

type Pair = [uint32x4_t; 2];

/// The 64-bit products of four words. The compiler fuses each half with the sum that follows, into `umlal`.
#[inline]
#[target_feature(enable = "neon")]
fn products(a: uint32x4_t, b: uint32x4_t) -> Pair {
    [vreinterpretq_u32_u64(vmull_u32(vget_low_u32(a), vget_low_u32(b))), vreinterpretq_u32_u64(vmull_high_u32(a, b))]
}

/// The same for words with a sign, which become `smlal`.
#[inline]
#[target_feature(enable = "neon")]
fn signed_products(a: uint32x4_t, b: uint32x4_t) -> Pair {
    let (a, b) = (vreinterpretq_s32_u32(a), vreinterpretq_s32_u32(b));
    [vreinterpretq_u32_s64(vmull_s32(vget_low_s32(a), vget_low_s32(b))), vreinterpretq_u32_s64(vmull_high_s32(a, b))]
}

impl Simd for Neon {
    type Vector = Pair;
    const WORDS: usize = 8;

    memory!(u32, 8);

    operations! {
        fn splat(word: u32) -> Pair = [vdupq_n_u32(word); 2];
        fn add(a: Pair, b: Pair) -> Pair = both!(vaddq_u32, a, b);
        fn sub(a: Pair, b: Pair) -> Pair = both!(vsubq_u32, a, b);
        fn min(a: Pair, b: Pair) -> Pair = both!(vminq_u32, a, b);
        fn mul_low(a: Pair, b: Pair) -> Pair = both!(vmulq_u32, a, b);
        fn or(a: Pair, b: Pair) -> Pair = both!(vorrq_u32, a, b);
        fn is_zero(a: Pair) -> bool = vmaxvq_u32(vorrq_u32(a[0], a[1])) == 0;
        fn splat_wide(lane: u64) -> Pair = [vreinterpretq_u32_u64(vdupq_n_u64(lane)); 2];
        fn add_wide(a: Pair, b: Pair) -> Pair = {
            let (a, b) = (both!(vreinterpretq_u64_u32, a), both!(vreinterpretq_u64_u32, b));
            let sums = both!(vaddq_u64, a, b);
            both!(vreinterpretq_u32_u64, sums)
        };
        fn mul_wide(a: Wide<Self>, b: Wide<Self>) -> Wide<Self> = both!(products, a[0], b[0]);
        fn mul_wide_signed(a: Wide<Self>, b: Wide<Self>) -> Wide<Self> = both!(signed_products, a[0], b[0]);
        fn low_words(a: Wide<Self>) -> Pair = [vuzp1q_u32(a[0][0], a[0][1]), vuzp1q_u32(a[1][0], a[1][1])];
        fn high_words(a: Wide<Self>) -> Pair = [vuzp2q_u32(a[0][0], a[0][1]), vuzp2q_u32(a[1][0], a[1][1])];
    }

    /// A product can take its factor from any word of a register, so one load serves up to four words.
    #[inline(always)]
    fn splat_one_of<const N: usize>(self, words: &[u32; N], index: usize) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions, and each load spans its array.
        let register = unsafe {
            let register = match words[index / 4 * 4..] {
                ref four @ [_, _, _, _, ..] => vld1q_u32(four.as_ptr()),
                ref two @ [_, _] => vcombine_u32(vld1_u32(two.as_ptr()), vdup_n_u32(0)),
                _ => return self.splat(words[index]),
            };
            match index % 4 {
                0 => vdupq_laneq_u32::<0>(register),
                1 => vdupq_laneq_u32::<1>(register),
                2 => vdupq_laneq_u32::<2>(register),
                _ => vdupq_laneq_u32::<3>(register),
            }
        };
        [register; 2]
    }
}
