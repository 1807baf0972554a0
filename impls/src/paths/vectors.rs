//! Doubles in the vectors of AVX2, AVX-512 and NEON.

#![allow(unsafe_code)]

#[cfg(target_arch = "aarch64")]
use std::arch::aarch64::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Lanes, MOST_LANES};
#[cfg(target_arch = "x86_64")]
use crate::simd::x86::{Avx2, Avx512};
#[cfg(target_arch = "aarch64")]
use crate::simd::{neon::Neon, token::both};
use crate::{Doubles, Rational, RealFloats};

/// The vectors of four lanes, on which double-doubles are built.
#[cfg(target_arch = "x86_64")]
pub(super) type FourLanes = Avx2;
#[cfg(target_arch = "aarch64")]
pub(super) type FourLanes = Neon;

/// Implements [`Lanes`] for the token of an instruction set, from its operations.
macro_rules! lanes {
    ($name:ident, $vector:ty, $count:literal;
     $(fn $operation:ident($($argument:ident: $type:ty),*) -> $output:ty = $body:expr;)+) => {
        impl Lanes for $name {
            type Real = $vector;
            const COUNT: usize = $count;

            fn precision(&self) -> u32 {
                f64::MANTISSA_DIGITS
            }

            #[inline(always)]
            fn run<T>(&self, work: impl FnOnce() -> T) -> T {
                self.enable(work)
            }

            fn rational(&self, value: &Rational) -> $vector {
                self.splat(Doubles.nearest(value))
            }

            $(
                #[inline(always)]
                fn $operation(&self, $($argument: $type),*) -> $output {
                    // SAFETY: `self` proves that the processor has the instructions, which touch no memory. A vector
                    // and an array of as many doubles have the same bytes.
                    unsafe { $body }
                }
            )+
        }
    };
}

#[cfg(target_arch = "x86_64")]
lanes! {
    Avx2, __m256d, 4;
    fn load(values: &[f64; MOST_LANES]) -> __m256d =
        transmute::<[f64; 4], __m256d>([values[0], values[1], values[2], values[3]]);
    fn store(a: &__m256d) -> [f64; MOST_LANES] = {
        let [a, b, c, d] = transmute::<__m256d, [f64; 4]>(*a);
        [a, b, c, d, 0.0, 0.0, 0.0, 0.0]
    };
    fn splat(value: f64) -> __m256d = _mm256_set1_pd(value);
    fn add(a: &__m256d, b: &__m256d) -> __m256d = _mm256_add_pd(*a, *b);
    fn sub(a: &__m256d, b: &__m256d) -> __m256d = _mm256_sub_pd(*a, *b);
    fn mul(a: &__m256d, b: &__m256d) -> __m256d = _mm256_mul_pd(*a, *b);
    fn div(a: &__m256d, b: &__m256d) -> __m256d = _mm256_div_pd(*a, *b);
    fn mul_add(a: &__m256d, b: &__m256d, c: &__m256d) -> __m256d = _mm256_fmadd_pd(*a, *b, *c);
    fn mul_sub(a: &__m256d, b: &__m256d, c: &__m256d) -> __m256d = _mm256_fnmadd_pd(*a, *b, *c);
    fn greater(a: &__m256d, b: &__m256d) -> u8 = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(*a, *b)) as u8;
    fn select(mask: u8, yes: &__m256d, no: &__m256d) -> __m256d = {
        let signs = _mm256_sllv_epi64(_mm256_set1_epi64x(mask.into()), _mm256_setr_epi64x(63, 62, 61, 60));
        _mm256_blendv_pd(*no, *yes, _mm256_castsi256_pd(signs))
    };
}

#[cfg(target_arch = "x86_64")]
lanes! {
    Avx512, __m512d, 8;
    fn load(values: &[f64; MOST_LANES]) -> __m512d = transmute::<[f64; 8], __m512d>(*values);
    fn store(a: &__m512d) -> [f64; MOST_LANES] = transmute::<__m512d, [f64; 8]>(*a);
    fn splat(value: f64) -> __m512d = _mm512_set1_pd(value);
    fn add(a: &__m512d, b: &__m512d) -> __m512d = _mm512_add_pd(*a, *b);
    fn sub(a: &__m512d, b: &__m512d) -> __m512d = _mm512_sub_pd(*a, *b);
    fn mul(a: &__m512d, b: &__m512d) -> __m512d = _mm512_mul_pd(*a, *b);
    fn div(a: &__m512d, b: &__m512d) -> __m512d = _mm512_div_pd(*a, *b);
    fn mul_add(a: &__m512d, b: &__m512d, c: &__m512d) -> __m512d = _mm512_fmadd_pd(*a, *b, *c);
    fn mul_sub(a: &__m512d, b: &__m512d, c: &__m512d) -> __m512d = _mm512_fnmadd_pd(*a, *b, *c);
    fn greater(a: &__m512d, b: &__m512d) -> u8 = _mm512_cmp_pd_mask::<_CMP_GT_OQ>(*a, *b);
    fn select(mask: u8, yes: &__m512d, no: &__m512d) -> __m512d = _mm512_mask_blend_pd(mask, *no, *yes);
}

#[cfg(target_arch = "aarch64")]
type Pair = [float64x2_t; 2];

/// The bit of each lane in a mask.
#[cfg(target_arch = "aarch64")]
// SAFETY: a vector and an array of as many words have the same bytes.
const LANE_BITS: [uint64x2_t; 2] = unsafe { transmute([1u64, 2, 4, 8]) };

#[cfg(target_arch = "aarch64")]
lanes! {
    Neon, Pair, 4;
    fn load(values: &[f64; MOST_LANES]) -> Pair =
        transmute::<[f64; 4], Pair>([values[0], values[1], values[2], values[3]]);
    fn store(a: &Pair) -> [f64; MOST_LANES] = {
        let [a, b, c, d] = transmute::<Pair, [f64; 4]>(*a);
        [a, b, c, d, 0.0, 0.0, 0.0, 0.0]
    };
    fn splat(value: f64) -> Pair = [vdupq_n_f64(value); 2];
    fn add(a: &Pair, b: &Pair) -> Pair = both!(vaddq_f64, a, b);
    fn sub(a: &Pair, b: &Pair) -> Pair = both!(vsubq_f64, a, b);
    fn mul(a: &Pair, b: &Pair) -> Pair = both!(vmulq_f64, a, b);
    fn div(a: &Pair, b: &Pair) -> Pair = both!(vdivq_f64, a, b);
    fn mul_add(a: &Pair, b: &Pair, c: &Pair) -> Pair = both!(vfmaq_f64, c, a, b);
    fn mul_sub(a: &Pair, b: &Pair, c: &Pair) -> Pair = both!(vfmsq_f64, c, a, b);
    fn greater(a: &Pair, b: &Pair) -> u8 = {
        let greater = both!(vcgtq_f64, a, b);
        let [first, second] = both!(vandq_u64, greater, LANE_BITS);
        vaddvq_u64(vorrq_u64(first, second)) as u8
    };
    fn select(mask: u8, yes: &Pair, no: &Pair) -> Pair = {
        let chosen = both!(vtstq_u64, [vdupq_n_u64(mask.into()); 2], LANE_BITS);
        both!(vbslq_f64, chosen, yes, no)
    };
}
