//! Vectors as arrays, for any processor.

use std::array::from_fn;

use super::Simd;

#[derive(Clone, Copy)]
pub(super) struct Portable;

type Words = [u32; 4];

#[inline(always)]
fn lane(words: Words, index: usize) -> u64 {
    u64::from(words[2 * index]) | u64::from(words[2 * index + 1]) << 32
}

#[inline(always)]
fn from_lanes([a, b]: [u64; 2]) -> Words {
    [a as u32, (a >> 32) as u32, b as u32, (b >> 32) as u32]
}

impl Simd for Portable {
    type Vector = Words;
    const WORDS: usize = 4;

    #[inline(always)]
    fn splat(self, word: u32) -> Words {
        [word; 4]
    }

    #[inline(always)]
    fn load(self, words: &[u32]) -> Words {
        let words = &words[..4];
        from_fn(|i| words[i])
    }

    #[inline(always)]
    fn store(self, words: &mut [u32], vector: Words) {
        words[..4].copy_from_slice(&vector);
    }

    #[inline(always)]
    fn add(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn sub(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(always)]
    fn min(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].min(b[i]))
    }

    #[inline(always)]
    fn mul_low(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_mul(b[i]))
    }

    #[inline(always)]
    fn mul_wide(self, a: Words, b: Words) -> Words {
        from_lanes(from_fn(|i| u64::from(a[2 * i]) * u64::from(b[2 * i])))
    }

    #[inline(always)]
    fn add_wide(self, a: Words, b: Words) -> Words {
        from_lanes(from_fn(|i| lane(a, i).wrapping_add(lane(b, i))))
    }

    #[inline(always)]
    fn odd(self, a: Words) -> Words {
        [a[1], a[1], a[3], a[3]]
    }

    #[inline(always)]
    fn even(self, a: Words) -> Words {
        [a[0], a[0], a[2], a[2]]
    }

    #[inline(always)]
    fn blend(self, even: Words, odd: Words) -> Words {
        [even[0], odd[1], even[2], odd[3]]
    }

    #[inline(always)]
    fn or(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i] | b[i])
    }

    #[inline(always)]
    fn is_zero(self, a: Words) -> bool {
        a == [0; 4]
    }
}
