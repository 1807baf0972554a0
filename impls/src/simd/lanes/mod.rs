//! Vectors of 64-bit lanes, for the primes of one word and more.

#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(target_arch = "x86_64")]
mod x86;

#[cfg(target_arch = "x86_64")]
pub(crate) use self::x86::{Avx2, Ifma};
#[cfg(target_arch = "aarch64")]
pub(crate) use super::neon::Neon;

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

/// Implements [`Lanes`] for a token, from its operations on registers.
macro_rules! lanes {
    ($token:ident, $vector:ty, $count:literal; $($operations:tt)+) => {
        impl super::Lanes for $token {
            type Vector = $vector;
            const COUNT: usize = $count;

            #[inline]
            fn run<T>(self, work: impl FnOnce() -> T) -> T {
                self.enable(work)
            }

            crate::simd::token::memory!(u64, $count);
            crate::simd::token::operations! { $($operations)+ }
        }
    };
}

use lanes;
