//! 64-bit lanes on AVX2 and on AVX-512 IFMA.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::lanes;
use crate::simd::token::{operations, token};

token!(Avx2, Avx2, "avx2", "bmi2");
token!(Ifma, Avx512, "avx512f", "avx512dq", "avx512vl", "avx512ifma", "bmi2");

lanes! {
    Avx2, __m256i, 4;
    fn splat(word: u64) -> __m256i = _mm256_set1_epi64x(word as i64);
    fn add(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
    fn and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
    fn or(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
    fn shift_left(a: __m256i, bits: usize) -> __m256i = _mm256_sllv_epi64(a, _mm256_set1_epi64x(bits as i64));
    fn shift_right(a: __m256i, bits: usize) -> __m256i = _mm256_srlv_epi64(a, _mm256_set1_epi64x(bits as i64));
    fn is_zero(a: __m256i) -> bool = _mm256_testz_si256(a, a) == 1;
    fn evens(a: __m256i, b: __m256i) -> __m256i = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_unpacklo_epi64(a, b));
    fn odds(a: __m256i, b: __m256i) -> __m256i = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_unpackhi_epi64(a, b));
}

lanes! {
    Ifma, __m512i, 8;
    fn splat(word: u64) -> __m512i = _mm512_set1_epi64(word as i64);
    fn add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
    fn and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
    fn or(a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
    fn shift_left(a: __m512i, bits: usize) -> __m512i = _mm512_sllv_epi64(a, _mm512_set1_epi64(bits as i64));
    fn shift_right(a: __m512i, bits: usize) -> __m512i = _mm512_srlv_epi64(a, _mm512_set1_epi64(bits as i64));
    fn is_zero(a: __m512i) -> bool = _mm512_test_epi64_mask(a, a) == 0;
    fn evens(a: __m512i, b: __m512i) -> __m512i = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b);
    fn odds(a: __m512i, b: __m512i) -> __m512i = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b);
}

impl Avx2 {
    operations! {
        /// The low and the high 32 bits of each lane, as operands of `add_narrow`.
        pub(crate) fn digits(a: __m256i) -> [__m256i; 2] = [a, _mm256_srli_epi64::<32>(a)];
        /// `sum` plus the product of the digits `a` and `b`.
        pub(crate) fn add_narrow(sum: __m256i, a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(sum, _mm256_mul_epu32(a, b));
    }
}

impl Ifma {
    operations! {
        /// `sum` plus the low half of the product of the low 52 bits of `a` and `b`.
        pub(crate) fn add_low(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52lo_epu64(sum, a, b);
        /// `sum` plus the high half of that product.
        pub(crate) fn add_high(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52hi_epu64(sum, a, b);
    }
}
