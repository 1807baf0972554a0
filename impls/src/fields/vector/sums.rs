//! A vector whose entries are unreduced sums of products, one in each lane.

use super::schemes::{Limbs, MOST_LIMBS, Scheme, bit_field};
use crate::fields::residues::FixedWidth;
use crate::simd::lanes::MOST_LANES;

/// The most words of a sum: those of a product of four words by four, and one for carries.
const MOST_WORDS: usize = 9;

/// An element for each lane. Those beyond the lanes of the instruction set are not used.
pub(super) type Elements<F> = [<F as zeroset_traits::Ring>::Element; MOST_LANES];

/// The sums, over a field of `N` words. Each has room for 2^32 products.
pub(super) struct Sums<'a, F: FixedWidth, S: Scheme<N>, const N: usize> {
    field: &'a F,
    simd: S,
    /// The limbs of one entry after another. Only the last limb of an entry exceeds `LIMB_BITS`.
    limbs: Vec<S::Vector>,
    /// The element 2^32.
    digit: F::Element,
}

impl<'a, F: FixedWidth, S: Scheme<N>, const N: usize> Sums<'a, F, S, N> {
    const ENTRY: usize = S::SUM_LIMBS + 1;
    /// The vectors of a factor.
    pub(super) const FACTOR: usize = S::MULTIPLES * S::FACTOR_LIMBS;

    #[inline(always)]
    pub(super) fn new(field: &'a F, simd: S, length: usize) -> Self {
        Self { field, simd, limbs: vec![simd.splat(0); length * Self::ENTRY], digit: field.integer(1 << 32) }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.limbs.fill(self.simd.splat(0));
    }

    /// Appends to `factors` the factor that has these `elements` in its lanes.
    #[inline(always)]
    pub(super) fn push_factor(&self, factors: &mut Vec<S::Vector>, mut elements: Elements<F>) {
        for multiple in 0..S::MULTIPLES {
            if multiple > 0 {
                self.field.scale(&mut elements[..S::COUNT], &self.digit);
            }
            let words = self.load(&elements);
            for limb in 0..S::FACTOR_LIMBS {
                factors.push(self.simd.operand(bit_field(self.simd, &words, 64, limb * S::LIMB_BITS, S::LIMB_BITS)));
            }
        }
    }

    /// Each word of the first `elements`, one element in a lane.
    #[inline(always)]
    pub(super) fn load(&self, elements: &[F::Element]) -> [S::Vector; N] {
        let (simd, mut flat) = (self.simd, [[0; N]; MOST_LANES]);
        for (words, element) in flat.iter_mut().zip(&elements[..S::COUNT]) {
            words.copy_from_slice(F::words(element));
        }
        let mut words = [simd.splat(0); N];
        for (vector, part) in words.iter_mut().zip(flat.as_flattened().chunks_exact(S::COUNT)) {
            *vector = simd.load(part);
        }
        // Sorting by even and odd places log2 N times transposes.
        for _ in 0..N.ilog2() {
            let before = words;
            for pair in 0..N / 2 {
                words[pair] = simd.evens(before[2 * pair], before[2 * pair + 1]);
                words[N / 2 + pair] = simd.odds(before[2 * pair], before[2 * pair + 1]);
            }
        }
        words
    }

    /// Adds a sum of at most `BATCH` products to the entry at `position`, and carries.
    #[inline(always)]
    pub(super) fn add(&mut self, position: usize, sum: &Limbs<S>) {
        let (simd, entry) = (self.simd, &mut self.limbs[position * Self::ENTRY..][..Self::ENTRY]);
        let (mask, mut carry) = (simd.splat((1 << S::LIMB_BITS) - 1), simd.splat(0));
        for limb in 0..S::SUM_LIMBS {
            let total = simd.add(simd.add(entry[limb], sum[limb]), carry);
            (entry[limb], carry) = (simd.and(total, mask), simd.shift_right(total, S::LIMB_BITS));
        }
        entry[S::SUM_LIMBS] = simd.add(entry[S::SUM_LIMBS], carry);
    }

    /// Adds the value of each lane of the entry at `position` to `elements`.
    #[inline(always)]
    pub(super) fn add_to(&self, position: usize, elements: &mut [F::Element]) {
        let (simd, entry) = (self.simd, &self.limbs[position * Self::ENTRY..][..Self::ENTRY]);
        let mut any = simd.splat(0);
        for &limb in entry {
            any = simd.or(any, limb);
        }
        if simd.is_zero(any) {
            return;
        }
        let mut lanes = [[0; MOST_LANES]; MOST_WORDS];
        for (word, lanes) in lanes[..=2 * N].iter_mut().enumerate() {
            simd.store(lanes, bit_field(simd, entry, S::LIMB_BITS, 64 * word, 64));
        }
        for (lane, element) in elements.iter_mut().take(S::COUNT).enumerate() {
            let mut words = [0; MOST_WORDS];
            for word in 0..=2 * N {
                words[word] = lanes[word][lane];
            }
            self.field.add_assign(element, &self.field.settle_words(&words[..=2 * N]));
        }
    }

    /// `entry[targets[k]] += Σ factors[r] · rows[r][k]`, for at most `BATCH` rows.
    #[inline(always)]
    pub(super) fn add_rows<const TILE: usize>(
        &mut self,
        targets: &[u32],
        rows: &[&[F::Element]],
        factors: &[S::Vector],
    ) {
        let done = self.add_tiles::<TILE>(targets, 0, rows, factors);
        if TILE > 1 {
            self.add_tiles::<1>(targets, done, rows, factors);
        }
    }

    /// The same for whole tiles from `k = at` on, whose sums stay in registers. Returns where they end.
    #[inline(always)]
    fn add_tiles<const TILE: usize>(
        &mut self,
        targets: &[u32],
        mut at: usize,
        rows: &[&[F::Element]],
        factors: &[S::Vector],
    ) -> usize {
        let simd = self.simd;
        for targets in targets[at..].as_chunks::<TILE>().0 {
            let mut tile = [[simd.splat(0); MOST_LIMBS]; TILE];
            for (row, factor) in rows.iter().zip(factors.chunks_exact(Self::FACTOR)) {
                for (sum, coefficient) in tile.iter_mut().zip(&row[at..at + TILE]) {
                    let mut words = [simd.splat(0); N];
                    for (vector, &word) in words.iter_mut().zip(F::words(coefficient)) {
                        *vector = simd.splat(word);
                    }
                    simd.add_product(sum, words, factor);
                }
            }
            for (sum, &target) in tile.iter().zip(targets) {
                self.add(target as usize, sum);
            }
            at += TILE;
        }
        at
    }
}
