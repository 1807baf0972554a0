//! Vectors as arrays, for any processor.
//!
//! Wide lanes are in the order of NEON, so tests on x86 find a kernel that relies on the order there.

use std::array::from_fn;

use super::{Simd, Wide};

#[derive(Clone, Copy)]
pub(super) struct Portable;

/// Four words are kept as two 64-bit lanes, since those are what the inner loops carry.
type Lanes = [u64; 2];

#[inline(always)]
fn split([a, b]: Lanes) -> [u32; 4] {
    [a as u32, (a >> 32) as u32, b as u32, (b >> 32) as u32]
}

#[inline(always)]
fn join(words: [u32; 4]) -> Lanes {
    from_fn(|i| u64::from(words[2 * i]) | u64::from(words[2 * i + 1]) << 32)
}

#[inline(always)]
fn by_words(a: Lanes, b: Lanes, operation: impl Fn(u32, u32) -> u32) -> Lanes {
    let (a, b) = (split(a), split(b));
    join(from_fn(|i| operation(a[i], b[i])))
}

impl Simd for Portable {
    type Vector = Lanes;
    const WORDS: usize = 4;

    #[inline(always)]
    fn splat(self, word: u32) -> Lanes {
        join([word; 4])
    }

    #[inline(always)]
    fn load(self, words: &[u32]) -> Lanes {
        let words = &words[..4];
        join(from_fn(|i| words[i]))
    }

    #[inline(always)]
    fn store(self, words: &mut [u32], vector: Lanes) {
        words[..4].copy_from_slice(&split(vector));
    }

    #[inline(always)]
    fn add(self, a: Lanes, b: Lanes) -> Lanes {
        by_words(a, b, u32::wrapping_add)
    }

    #[inline(always)]
    fn sub(self, a: Lanes, b: Lanes) -> Lanes {
        by_words(a, b, u32::wrapping_sub)
    }

    #[inline(always)]
    fn min(self, a: Lanes, b: Lanes) -> Lanes {
        by_words(a, b, u32::min)
    }

    #[inline(always)]
    fn mul_low(self, a: Lanes, b: Lanes) -> Lanes {
        by_words(a, b, u32::wrapping_mul)
    }

    #[inline(always)]
    fn or(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| a[i] | b[i])
    }

    #[inline(always)]
    fn is_zero(self, a: Lanes) -> bool {
        a == [0; 2]
    }

    #[inline(always)]
    fn splat_wide(self, lane: u64) -> Lanes {
        [lane; 2]
    }

    #[inline(always)]
    fn add_wide(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn mul_wide(self, [a, _]: Wide<Self>, [b, _]: Wide<Self>) -> Wide<Self> {
        let product = |i: usize| u64::from(split(a)[i]) * u64::from(split(b)[i]);
        [[product(0), product(1)], [product(2), product(3)]]
    }

    #[inline(always)]
    fn mul_wide_signed(self, [a, _]: Wide<Self>, [b, _]: Wide<Self>) -> Wide<Self> {
        let product = |i: usize| (i64::from(split(a)[i] as i32) * i64::from(split(b)[i] as i32)) as u64;
        [[product(0), product(1)], [product(2), product(3)]]
    }

    #[inline(always)]
    fn low_words(self, a: Wide<Self>) -> Lanes {
        join(from_fn(|i| a[i / 2][i % 2] as u32))
    }

    #[inline(always)]
    fn high_words(self, a: Wide<Self>) -> Lanes {
        join(from_fn(|i| (a[i / 2][i % 2] >> 32) as u32))
    }
}
