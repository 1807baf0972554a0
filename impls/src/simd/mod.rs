//! Vectors of 32-bit words on each instruction set, so that a kernel is written once.

#[cfg(target_arch = "x86_64")]
pub(crate) mod lanes;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::LazyLock;

use zeroset_traits::{Error, Result};

/// The vector instructions that kernels may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum InstructionSet {
    /// Plain Rust, for any processor.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 F, DQ, BW and VL.
    Avx512,
}

impl InstructionSet {
    const NAMES: [(&str, Self); 3] = [("portable", Self::Portable), ("avx2", Self::Avx2), ("avx512", Self::Avx512)];

    /// The best set that the processor has and `ZEROSET_ISA` allows. An unknown cap allows the portable set alone.
    pub fn current() -> Self {
        static CURRENT: LazyLock<InstructionSet> =
            LazyLock::new(|| InstructionSet::cap().unwrap_or(InstructionSet::Portable).min(InstructionSet::detect()));
        *CURRENT
    }

    /// The cap that the environment variable `ZEROSET_ISA` sets: `portable`, `avx2` or `avx512`.
    pub fn cap() -> Result<Self> {
        let Some(name) = std::env::var_os("ZEROSET_ISA").filter(|name| !name.is_empty()) else {
            return Ok(Self::Avx512);
        };
        let known = Self::NAMES.iter().find(|(known, _)| name.eq_ignore_ascii_case(known));
        known
            .map(|&(_, set)| set)
            .ok_or_else(|| Error::invalid(format!("ZEROSET_ISA is {name:?}; it may be portable, avx2 or avx512")))
    }

    /// Every set up to [`current`](Self::current).
    #[cfg(test)]
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        Self::NAMES.into_iter().map(|(_, set)| set).filter(|&set| set <= Self::current())
    }

    fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if x86::Avx512::detect().is_some() {
            return Self::Avx512;
        } else if x86::Avx2::detect().is_some() {
            return Self::Avx2;
        }
        Self::Portable
    }

    /// Runs `kernel` compiled for this set, or for a lesser one if the processor lacks it.
    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = x86::Avx512::detect().filter(|_| self >= Self::Avx512) {
            return simd.run(kernel);
        } else if let Some(simd) = x86::Avx2::detect().filter(|_| self >= Self::Avx2) {
            return simd.run(kernel);
        }
        kernel.run(portable::Portable)
    }
}

/// Work that is compiled once for each instruction set.
///
/// `run` and all that it calls on vectors must be `#[inline(always)]`, and closures should not touch vectors:
/// code that is not inlined is compiled without the instructions.
pub(crate) trait Kernel {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// A proof that an instruction set is present, and its operations. All arithmetic wraps.
///
/// A vector holds `WORDS` 32-bit words. The `wide` operations see it as half as many 64-bit lanes, each with an even
/// word as its low half.
pub(crate) trait Simd: Copy {
    type Vector: Copy;
    const WORDS: usize;

    fn splat(self, word: u32) -> Self::Vector;
    /// The first `WORDS` words. Panics if there are fewer.
    fn load(self, words: &[u32]) -> Self::Vector;
    /// Overwrites the first `WORDS` words. Panics if there are fewer.
    fn store(self, words: &mut [u32], vector: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The unsigned minimum of each word.
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The low 32 bits of each product.
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The 64-bit products of the even words.
    fn mul_wide(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add_wide(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each odd word, in its own place and in the even place before it.
    fn odd(self, a: Self::Vector) -> Self::Vector;
    /// Each even word, in its own place and in the odd place after it.
    fn even(self, a: Self::Vector) -> Self::Vector;
    /// The even words of `even` and the odd words of `odd`.
    fn blend(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn is_zero(self, a: Self::Vector) -> bool;

    /// The high 32 bits of each product.
    #[inline(always)]
    fn mul_high(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.blend(self.odd(self.mul_wide(a, b)), self.mul_wide(self.odd(a), self.odd(b)))
    }

    /// `a - bound` in the words where `a ≥ bound`, and `a` in the others.
    #[inline(always)]
    fn reduce_once(self, a: Self::Vector, bound: Self::Vector) -> Self::Vector {
        self.min(a, self.sub(a, bound))
    }
}
