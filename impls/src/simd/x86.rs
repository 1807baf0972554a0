//! AVX2 and AVX-512 vectors.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::token::{memory, operations, token};
use super::{Simd, Wide};

token!(Avx2, Avx2, "avx2", "fma");
token!(Avx512, Avx512, "avx512f", "avx512dq", "avx512bw", "avx512vl");

/// Defines the wide operations. The instructions `$product` and `$signed` multiply the even words, so the first
/// vector of a [`Wide`] belongs to those, and the second to the odd ones.
macro_rules! even_and_odd {
    ($product:ident, $signed:ident, $shuffle:ident) => {
        operations! {
            fn spread(words: Self::Vector) -> Wide<Self> = [words, $shuffle::<0b11_11_01_01>(words)];
            fn mul_wide(a: Wide<Self>, b: Wide<Self>) -> Wide<Self> = [$product(a[0], b[0]), $product(a[1], b[1])];
            fn mul_wide_signed(a: Wide<Self>, b: Wide<Self>) -> Wide<Self> = [$signed(a[0], b[0]), $signed(a[1], b[1])];
            fn low_words(a: Wide<Self>) -> Self::Vector = Self::blend(a[0], $shuffle::<0b10_10_00_00>(a[1]));
            fn high_words(a: Wide<Self>) -> Self::Vector = Self::blend($shuffle::<0b11_11_01_01>(a[0]), a[1]);
        }

        #[inline(always)]
        fn spread_low_words(self, a: Wide<Self>) -> Wide<Self> {
            a
        }

        #[inline(always)]
        fn prefetch(self, words: &[u32], at: usize) {
            // SAFETY: every x86-64 has the instruction, and it reads nothing, whatever the address.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(words.as_ptr().wrapping_add(at).cast()) }
        }

        #[inline(always)]
        fn place(word: usize) -> usize {
            word % 2 * Self::WORDS + word / 2 * 2
        }
    };
}

impl Avx2 {
    /// The even words of `even` and the odd words of `odd`.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn blend(even: __m256i, odd: __m256i) -> __m256i {
        _mm256_blend_epi32::<0b1010_1010>(even, odd)
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;
    const WORDS: usize = 8;

    memory!(u32, 8);
    even_and_odd!(_mm256_mul_epu32, _mm256_mul_epi32, _mm256_shuffle_epi32);

    operations! {
        fn splat(word: u32) -> __m256i = _mm256_set1_epi32(word as i32);
        fn add(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi32(a, b);
        fn sub(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi32(a, b);
        fn min(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu32(a, b);
        fn mul_low(a: __m256i, b: __m256i) -> __m256i = _mm256_mullo_epi32(a, b);
        fn or(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        fn is_zero(a: __m256i) -> bool = _mm256_testz_si256(a, a) == 1;
        fn splat_wide(lane: u64) -> __m256i = _mm256_set1_epi64x(lane as i64);
        fn add_wide(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
    }
}

impl Avx512 {
    /// The even words of `even` and the odd words of `odd`.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn blend(even: __m512i, odd: __m512i) -> __m512i {
        _mm512_mask_blend_epi32(0xaaaa, even, odd)
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;
    const WORDS: usize = 16;

    memory!(u32, 16);
    even_and_odd!(_mm512_mul_epu32, _mm512_mul_epi32, _mm512_shuffle_epi32);

    operations! {
        fn splat(word: u32) -> __m512i = _mm512_set1_epi32(word as i32);
        fn add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi32(a, b);
        fn sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi32(a, b);
        fn min(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu32(a, b);
        fn mul_low(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi32(a, b);
        fn or(a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
        fn is_zero(a: __m512i) -> bool = _mm512_test_epi32_mask(a, a) == 0;
        fn splat_wide(lane: u64) -> __m512i = _mm512_set1_epi64(lane as i64);
        fn add_wide(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
    }
}
