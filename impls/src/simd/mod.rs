//! Vectors of 32-bit words on each instruction set, so that a kernel is written once.

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(crate) mod lanes;
#[cfg(target_arch = "aarch64")]
pub(crate) mod neon;
mod portable;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(crate) mod token;
#[cfg(target_arch = "x86_64")]
pub(crate) mod x86;

use std::sync::LazyLock;

use zeroset_traits::{Error, Result};

/// The vector instructions that kernels may use, in the order of the width of their registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum InstructionSet {
    /// Plain Rust, for any processor.
    Portable,
    /// NEON, which every 64-bit Arm processor has.
    Neon,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 F, DQ, BW and VL.
    Avx512,
}

impl InstructionSet {
    const NAMES: [(&str, Self); 4] =
        [("portable", Self::Portable), ("neon", Self::Neon), ("avx2", Self::Avx2), ("avx512", Self::Avx512)];

    /// The best set that the processor has and `ZEROSET_ISA` allows. An unknown cap allows the portable set alone.
    pub fn current() -> Self {
        static CURRENT: LazyLock<InstructionSet> =
            LazyLock::new(|| InstructionSet::cap().map_or(InstructionSet::Portable, InstructionSet::best_within));
        *CURRENT
    }

    /// The cap that the environment variable `ZEROSET_ISA` sets: `portable`, `neon`, `avx2` or `avx512`.
    pub fn cap() -> Result<Self> {
        let Some(name) = std::env::var_os("ZEROSET_ISA").filter(|name| !name.is_empty()) else {
            return Ok(Self::Avx512);
        };
        let known = Self::NAMES.iter().find(|(known, _)| name.eq_ignore_ascii_case(known));
        known
            .map(|&(_, set)| set)
            .ok_or_else(|| Error::invalid(format!("ZEROSET_ISA is {name:?}; it may be portable, neon, avx2 or avx512")))
    }

    /// Every set that the processor has, up to [`current`](Self::current).
    #[cfg(test)]
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        Self::NAMES.into_iter().map(|(_, set)| set).filter(|&set| set <= Self::current() && set.best_within() == set)
    }

    /// The best set that the processor has, up to this one.
    fn best_within(self) -> Self {
        #[cfg(target_arch = "x86_64")]
        if x86::Avx512::detect(self).is_some() {
            return Self::Avx512;
        } else if x86::Avx2::detect(self).is_some() {
            return Self::Avx2;
        }
        #[cfg(target_arch = "aarch64")]
        if neon::Neon::detect(self).is_some() {
            return Self::Neon;
        }
        Self::Portable
    }

    /// Runs `kernel` compiled for this set, or for a lesser one if the processor lacks it.
    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        macro_rules! run_if_present {
            ($architecture:literal, $token:ty) => {
                #[cfg(target_arch = $architecture)]
                if let Some(simd) = <$token>::detect(self) {
                    return simd.enable(
                        #[inline(always)]
                        move || kernel.run(simd),
                    );
                }
            };
        }
        run_if_present!("x86_64", x86::Avx512);
        run_if_present!("x86_64", x86::Avx2);
        run_if_present!("aarch64", neon::Neon);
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

/// A 64-bit lane for each word of a vector, in an order that depends on the instruction set; or words that are
/// [spread](Simd::spread) for a product into such lanes.
pub(crate) type Wide<S> = [<S as Simd>::Vector; 2];

/// A proof that an instruction set is present, and its operations. All arithmetic wraps.
///
/// A vector holds `WORDS` 32-bit words. The `wide` operations see it as half as many 64-bit lanes.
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
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn is_zero(self, a: Self::Vector) -> bool;
    fn splat_wide(self, lane: u64) -> Self::Vector;
    fn add_wide(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The 64-bit products of two [spread](Self::spread) vectors.
    fn mul_wide(self, a: Wide<Self>, b: Wide<Self>) -> Wide<Self>;
    /// The same for words with a sign.
    fn mul_wide_signed(self, a: Wide<Self>, b: Wide<Self>) -> Wide<Self>;
    /// The low half of each lane, in the order of the words.
    fn low_words(self, a: Wide<Self>) -> Self::Vector;
    /// The high half of each lane, in the order of the words.
    fn high_words(self, a: Wide<Self>) -> Self::Vector;

    /// `words[index]` in every word, for a caller that takes each of `words` in turn.
    #[inline(always)]
    fn splat_one_of<const N: usize>(self, words: &[u32; N], index: usize) -> Self::Vector {
        self.splat(words[index])
    }

    /// `words` as an operand of [`mul_wide`](Self::mul_wide). The first vector is `words`. Only x86 reads the second,
    /// and needs each odd word in the even place before it. So a splat, twice, is spread already.
    #[inline(always)]
    fn spread(self, words: Self::Vector) -> Wide<Self> {
        [words; 2]
    }

    /// The low half of each lane, as an operand of [`mul_wide`](Self::mul_wide).
    #[inline(always)]
    fn spread_low_words(self, a: Wide<Self>) -> Wide<Self> {
        self.spread(self.low_words(a))
    }

    /// Where the low half of the lane of `word` lies, when the two vectors of a [`Wide`] are stored in a row.
    #[inline(always)]
    fn place(word: usize) -> usize {
        2 * word
    }

    /// `sum + a · b` in 64-bit lanes, for [spread](Self::spread) vectors `a` and `b`.
    #[inline(always)]
    fn add_product(self, sum: Wide<Self>, a: Wide<Self>, b: Wide<Self>) -> Wide<Self> {
        let product = self.mul_wide(a, b);
        [self.add_wide(sum[0], product[0]), self.add_wide(sum[1], product[1])]
    }

    /// A hint that `words[at]` will be read soon. It may lie outside the slice.
    #[inline(always)]
    fn prefetch(self, _words: &[u32], _at: usize) {}

    /// The high 32 bits of each product.
    #[inline(always)]
    fn mul_high(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.high_words(self.mul_wide(self.spread(a), self.spread(b)))
    }

    /// `a - bound` in the words where `a ≥ bound`, and `a` in the others.
    #[inline(always)]
    fn reduce_once(self, a: Self::Vector, bound: Self::Vector) -> Self::Vector {
        self.min(a, self.sub(a, bound))
    }

    /// `a - b` modulo `modulus`, for words below it.
    #[inline(always)]
    fn sub_modulo(self, a: Self::Vector, b: Self::Vector, modulus: Self::Vector) -> Self::Vector {
        let difference = self.sub(a, b);
        self.min(difference, self.add(difference, modulus))
    }
}
