//! AVX2 and AVX-512 vectors.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Kernel, Simd};

/// Defines a token that exists only where the processor has the features.
macro_rules! token {
    ($name:ident, $($feature:tt),+) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name(());

        impl $name {
            #[inline]
            pub(super) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&+).then_some(Self(()))
            }

            #[inline]
            pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
                $(#[target_feature(enable = $feature)])+
                fn enabled<K: Kernel>(simd: $name, kernel: K) -> K::Output {
                    kernel.run(simd)
                }
                // SAFETY: `self` proves that the processor has the features.
                unsafe { enabled(self, kernel) }
            }
        }
    };
}

token!(Avx2, "avx2", "fma");
token!(Avx512, "avx512f", "avx512dq", "avx512bw", "avx512vl");

/// Defines methods that touch registers only.
macro_rules! operations {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty = $body:expr;)+) => {$(
        $(#[$doc])*
        #[inline(always)]
        $visibility fn $name(self, $($argument: $type),*) -> $output {
            // SAFETY: `self` proves that the processor has the instructions, and they touch no memory.
            unsafe { $body }
        }
    )+};
}

pub(super) use operations;

/// Defines the methods that touch memory.
macro_rules! memory {
    ($load:ident, $store:ident) => {
        #[inline(always)]
        fn load(self, words: &[u32]) -> Self::Vector {
            // SAFETY: `self` proves the instruction, which needs no alignment, and the slice spans a vector.
            unsafe { $load(words[..Self::WORDS].as_ptr().cast()) }
        }

        #[inline(always)]
        fn store(self, words: &mut [u32], vector: Self::Vector) {
            // SAFETY: `self` proves the instruction, which needs no alignment, and the slice spans a vector.
            unsafe { $store(words[..Self::WORDS].as_mut_ptr().cast(), vector) }
        }
    };
}

impl Simd for Avx2 {
    type Vector = __m256i;
    const WORDS: usize = 8;

    memory!(_mm256_loadu_si256, _mm256_storeu_si256);

    operations! {
        fn splat(word: u32) -> __m256i = _mm256_set1_epi32(word as i32);
        fn add(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi32(a, b);
        fn sub(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi32(a, b);
        fn min(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu32(a, b);
        fn mul_low(a: __m256i, b: __m256i) -> __m256i = _mm256_mullo_epi32(a, b);
        fn mul_wide(a: __m256i, b: __m256i) -> __m256i = _mm256_mul_epu32(a, b);
        fn add_wide(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
        fn odd(a: __m256i) -> __m256i = _mm256_shuffle_epi32::<0b11_11_01_01>(a);
        fn even(a: __m256i) -> __m256i = _mm256_shuffle_epi32::<0b10_10_00_00>(a);
        fn blend(even: __m256i, odd: __m256i) -> __m256i = _mm256_blend_epi32::<0b1010_1010>(even, odd);
        fn or(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        fn is_zero(a: __m256i) -> bool = _mm256_testz_si256(a, a) == 1;
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;
    const WORDS: usize = 16;

    memory!(_mm512_loadu_si512, _mm512_storeu_si512);

    operations! {
        fn splat(word: u32) -> __m512i = _mm512_set1_epi32(word as i32);
        fn add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi32(a, b);
        fn sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi32(a, b);
        fn min(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu32(a, b);
        fn mul_low(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi32(a, b);
        fn mul_wide(a: __m512i, b: __m512i) -> __m512i = _mm512_mul_epu32(a, b);
        fn add_wide(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
        fn odd(a: __m512i) -> __m512i = _mm512_shuffle_epi32::<0b11_11_01_01>(a);
        fn even(a: __m512i) -> __m512i = _mm512_shuffle_epi32::<0b10_10_00_00>(a);
        fn blend(even: __m512i, odd: __m512i) -> __m512i = _mm512_mask_blend_epi32(0xaaaa, even, odd);
        fn or(a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
        fn is_zero(a: __m512i) -> bool = _mm512_test_epi32_mask(a, a) == 0;
    }
}
