//! Vectors of 64-bit lanes on AVX2 and on AVX-512 IFMA, for the primes of one word and more.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::x86::operations;

/// The lanes of the widest vector.
pub(crate) const MOST_LANES: usize = 8;

/// A proof that an instruction set is present, and its operations on 64-bit lanes. Sums wrap.
pub(crate) trait Lanes: Copy {
    type Vector: Copy;
    const COUNT: usize;

    /// Runs `work` compiled with the instructions. It and all that it calls on vectors must be `#[inline(always)]`.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;
    fn splat(self, word: u64) -> Self::Vector;
    /// The first `COUNT` words. Panics if there are fewer.
    fn load(self, words: &[u64]) -> Self::Vector;
    /// Overwrites the first `COUNT` words. Panics if there are fewer.
    fn store(self, words: &mut [u64], vector: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_left(self, a: Self::Vector, bits: usize) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, bits: usize) -> Self::Vector;
    fn is_zero(self, a: Self::Vector) -> bool;
    /// The lanes of `a` and then `b` that have an even place.
    fn evens(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Those that have an odd place.
    fn odds(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

/// Defines a token that exists only where the processor has the features, with its operations.
macro_rules! lanes {
    ($name:ident, $vector:ty, $count:literal, [$($feature:tt),+], $load:ident, $store:ident; $($operations:tt)+) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name(());

        impl $name {
            pub(crate) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&+).then_some(Self(()))
            }
        }

        impl Lanes for $name {
            type Vector = $vector;
            const COUNT: usize = $count;

            #[inline]
            fn run<T>(self, work: impl FnOnce() -> T) -> T {
                $(#[target_feature(enable = $feature)])+
                fn enabled<T>(work: impl FnOnce() -> T) -> T {
                    work()
                }
                // SAFETY: `self` proves that the processor has the features.
                unsafe { enabled(work) }
            }

            #[inline(always)]
            fn load(self, words: &[u64]) -> $vector {
                // SAFETY: `self` proves the instruction, which needs no alignment, and the slice spans a vector.
                unsafe { $load(words[..$count].as_ptr().cast()) }
            }

            #[inline(always)]
            fn store(self, words: &mut [u64], vector: $vector) {
                // SAFETY: `self` proves the instruction, which needs no alignment, and the slice spans a vector.
                unsafe { $store(words[..$count].as_mut_ptr().cast(), vector) }
            }

            operations! { $($operations)+ }
        }
    };
}

lanes! {
    Avx2, __m256i, 4, ["avx2", "bmi2"], _mm256_loadu_si256, _mm256_storeu_si256;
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
    Ifma, __m512i, 8, ["avx512f", "avx512dq", "avx512vl", "avx512ifma", "bmi2"], _mm512_loadu_si512, _mm512_storeu_si512;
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
        /// `sum` plus the product of the low 32 bits of `a` and `b`.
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
