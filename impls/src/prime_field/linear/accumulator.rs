//! Sums of products in 64-bit lanes, reduced modulo p only at the end.

use crate::PrimeField;
use crate::simd::Simd;
pub(crate) use crate::simd::Wide;

/// Multiplication by a fixed residue, with Shoup's precomputed quotient.
#[derive(Clone, Copy)]
pub(crate) struct Factor<S: Simd> {
    simd: S,
    modulus: S::Vector,
    value: S::Vector,
    /// `⌊value · 2^32 / p⌋`.
    quotient: S::Vector,
}

impl<S: Simd> Factor<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, field: &PrimeField, value: u32) -> Self {
        let quotient = ((u64::from(value) << 32) / u64::from(field.modulus)) as u32;
        Self { simd, modulus: simd.splat(field.modulus), value: simd.splat(value), quotient: simd.splat(quotient) }
    }

    /// `value · words mod p`, for any words.
    #[inline(always)]
    pub(crate) fn times(&self, words: S::Vector) -> S::Vector {
        let simd = self.simd;
        let multiple = simd.mul_low(simd.mul_high(words, self.quotient), self.modulus);
        simd.reduce_once(simd.sub(simd.mul_low(words, self.value), multiple), self.modulus)
    }

    /// `a + b mod p`, for residues.
    #[inline(always)]
    pub(crate) fn add(&self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.reduce_once(self.simd.add(a, b), self.modulus)
    }
}

/// The arithmetic of delayed sums.
///
/// With K the multiple of p nearest to 2^31, a folded sum has a high word below K. Adding [`Self::budget`] products
/// leaves that word below both 2K and 2^32, so one conditional subtraction of K folds it again.
#[derive(Clone, Copy)]
pub(crate) struct Accumulator<S: Simd> {
    pub(crate) simd: S,
    pub(crate) budget: usize,
    /// K in the high words, zero in the low ones.
    bound: S::Vector,
    low: Factor<S>,
    high: Factor<S>,
}

impl<S: Simd> Accumulator<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, field: &PrimeField) -> Self {
        let p = u64::from(field.modulus);
        let bound = ((1 << 31) + p / 2) / p * p;
        let room = bound.min((1 << 32) - bound) << 32;
        Self {
            simd,
            budget: (room / ((p - 1) * (p - 1))).min(1 << 20) as usize,
            bound: simd.splat_wide(bound << 32),
            low: Factor::new(simd, field, 1),
            high: Factor::new(simd, field, field.reduce(1 << 32)),
        }
    }

    #[inline(always)]
    pub(crate) fn zero(&self) -> Wide<S> {
        [self.simd.splat(0); 2]
    }

    /// `words` as an operand of [`Self::add_product`].
    #[inline(always)]
    pub(crate) fn spread(&self, words: S::Vector) -> Wide<S> {
        self.simd.spread(words)
    }

    #[inline(always)]
    pub(crate) fn add_product(&self, sum: &mut Wide<S>, a: Wide<S>, b: Wide<S>) {
        *sum = self.simd.add_product(*sum, a, b);
    }

    #[inline(always)]
    pub(crate) fn fold(&self, sum: &mut Wide<S>) {
        for half in sum {
            *half = self.simd.reduce_once(*half, self.bound);
        }
    }

    /// The residues of a sum.
    #[inline(always)]
    pub(crate) fn residues(&self, sum: Wide<S>) -> S::Vector {
        self.add(self.low.times(self.simd.low_words(sum)), self.high.times(self.simd.high_words(sum)))
    }

    /// `a + b mod p`, for residues.
    #[inline(always)]
    pub(crate) fn add(&self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.low.add(a, b)
    }

    /// `-a mod p`, for residues.
    #[inline(always)]
    pub(crate) fn negate(&self, a: S::Vector) -> S::Vector {
        self.simd.reduce_once(self.simd.sub(self.low.modulus, a), self.low.modulus)
    }

    /// The inner loop of a pass: `tile[r] + Σ_k rows[k][at + r] · vectors[k]`, in registers. The result has yet to be
    /// folded.
    #[inline(always)]
    pub(crate) fn add_tile<const HEIGHT: usize, const WIDTH: usize>(
        &self,
        mut tile: [[Wide<S>; WIDTH]; HEIGHT],
        rows: &[&[u32]],
        at: usize,
        vectors: &[[Wide<S>; WIDTH]],
    ) -> [[Wide<S>; WIDTH]; HEIGHT] {
        let (mut rows, mut vectors) = (rows, &vectors[..rows.len()]);
        loop {
            let own;
            (own, rows) = rows.split_at(rows.len().min(self.budget));
            for (words, vector) in own.iter().zip(vectors) {
                let scalars = &words[at..at + HEIGHT].as_chunks::<HEIGHT>().0[0];
                for (row, sums) in tile.iter_mut().enumerate() {
                    let scalar = self.simd.splat_one_of(scalars, row);
                    for column in 0..WIDTH {
                        self.add_product(&mut sums[column], [scalar; 2], vector[column]);
                    }
                }
            }
            if rows.is_empty() {
                break;
            }
            vectors = &vectors[own.len()..];
            for sum in tile.as_flattened_mut() {
                self.fold(sum);
            }
        }
        tile
    }
}

/// The most words in a vector.
pub(crate) const MAX_WORDS: usize = 16;

/// Up to a vector of words, padded with zeros.
#[inline(always)]
pub(crate) fn load_padded<S: Simd>(simd: S, words: &[u32]) -> S::Vector {
    if words.len() >= S::WORDS {
        return simd.load(words);
    }
    let mut padded = [0; MAX_WORDS];
    padded[..words.len()].copy_from_slice(words);
    simd.load(&padded)
}

/// Stores as many words of `vector` as fit.
#[inline(always)]
pub(crate) fn store_clipped<S: Simd>(simd: S, words: &mut [u32], vector: S::Vector) {
    if words.len() >= S::WORDS {
        return simd.store(words, vector);
    }
    let mut padded = [0; MAX_WORDS];
    simd.store(&mut padded, vector);
    words.copy_from_slice(&padded[..words.len()]);
}
