//! 64-bit lanes in pairs of NEON registers.

#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::{Neon, lanes};
use crate::simd::token::{both, operations};

type Pair = [uint64x2_t; 2];

lanes! {
    Neon, Pair, 4;
    fn splat(word: u64) -> Pair = [vdupq_n_u64(word); 2];
    fn add(a: Pair, b: Pair) -> Pair = both!(vaddq_u64, a, b);
    fn and(a: Pair, b: Pair) -> Pair = both!(vandq_u64, a, b);
    fn or(a: Pair, b: Pair) -> Pair = both!(vorrq_u64, a, b);
    fn shift_left(a: Pair, bits: usize) -> Pair = both!(vshlq_u64, a, [vdupq_n_s64(bits as i64); 2]);
    fn shift_right(a: Pair, bits: usize) -> Pair = both!(vshlq_u64, a, [vdupq_n_s64(-(bits as i64)); 2]);
    fn is_zero(a: Pair) -> bool = vmaxvq_u32(vreinterpretq_u32_u64(vorrq_u64(a[0], a[1]))) == 0;
    fn evens(a: Pair, b: Pair) -> Pair = [vuzp1q_u64(a[0], a[1]), vuzp1q_u64(b[0], b[1])];
    fn odds(a: Pair, b: Pair) -> Pair = [vuzp2q_u64(a[0], a[1]), vuzp2q_u64(b[0], b[1])];
}

impl Neon {
    operations! {
        /// The low and the high 32 bits of each lane, as operands of `add_narrow`: all four in the first register.
        pub(crate) fn digits(a: Pair) -> [Pair; 2] = {
            let [first, second] = both!(vreinterpretq_u32_u64, a);
            [[vreinterpretq_u64_u32(vuzp1q_u32(first, second)); 2], [vreinterpretq_u64_u32(vuzp2q_u32(first, second)); 2]]
        };
        /// `sum` plus the product of the digits `a` and `b`.
        pub(crate) fn add_narrow(sum: Pair, a: Pair, b: Pair) -> Pair = {
            let (a, b) = (vreinterpretq_u32_u64(a[0]), vreinterpretq_u32_u64(b[0]));
            [vmlal_u32(sum[0], vget_low_u32(a), vget_low_u32(b)), vmlal_high_u32(sum[1], a, b)]
        };
    }
}
