//! Row reduction with one input in each lane, so that every coefficient of a reducer is one broadcast.

use zeroset_traits::{MatrixView, Ring, SparseVector, Substitution, generic};

use super::accumulator::{Accumulator, MAX_WORDS, Wide};
use crate::simd::{Kernel, Simd};
use crate::{InstructionSet, PrimeField};

/// The rows of an update that are applied in one pass: each is a stream for the prefetcher.
const ROWS_AT_ONCE: usize = 28;

/// With more entries, the widest pass takes over ten megabytes. If rows are also short, it waits for memory, and half
/// the lanes are as fast.
const LONG_VECTOR: usize = 40_000;
const SHORT_ROW: u64 = 64;

pub(in crate::prime_field) fn reduce_rows(
    field: &PrimeField,
    plan: &Substitution,
    blocks: &[MatrixView<'_, u32>],
    mut inputs: &[SparseVector<u32>],
) -> Vec<u32> {
    if inputs.len() as u64 * (plan.work() + plan.length() as u64) < 256 {
        return generic::reduce_rows(field, plan, blocks, inputs);
    }
    let mut outputs = vec![0; inputs.len() * plan.outputs()];
    let (mut rest, mut scratch) = (&mut outputs[..], Vec::new());
    let is_scattered = plan.length() > LONG_VECTOR && plan.work() < SHORT_ROW * plan.length() as u64;
    while !inputs.is_empty() {
        let instructions =
            field.instructions.min(if inputs.len() <= 8 { InstructionSet::Avx2 } else { field.instructions });
        let first = if is_scattered { &inputs[..inputs.len().min(MAX_WORDS)] } else { inputs };
        let done = instructions.run(Pass { field, plan, blocks, inputs: first, outputs: rest, scratch: &mut scratch });
        (inputs, rest) = (&inputs[done..], &mut rest[done * plan.outputs()..]);
    }
    outputs
}

/// Reduces as many of the first inputs as there are lanes, and returns their number.
struct Pass<'a> {
    field: &'a PrimeField,
    plan: &'a Substitution,
    blocks: &'a [MatrixView<'a, u32>],
    inputs: &'a [SparseVector<u32>],
    outputs: &'a mut [u32],
    scratch: &'a mut Vec<u32>,
}

impl Kernel for Pass<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        match (S::WORDS, self.inputs.len() <= S::WORDS) {
            (16, true) => self.reduce::<S, 8, 1>(simd),
            (16, false) => self.reduce::<S, 4, 2>(simd),
            (_, true) => self.reduce::<S, 4, 1>(simd),
            (_, false) => self.reduce::<S, 2, 2>(simd),
        }
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn reduce<S: Simd, const HEIGHT: usize, const WIDTH: usize>(self, simd: S) -> usize {
        let Self { field, plan, blocks, inputs, outputs, scratch } = self;
        let inputs = &inputs[..inputs.len().min(WIDTH * S::WORDS)];
        let mut x = Lanes::<S, WIDTH>::new(Accumulator::new(simd, field), scratch, plan.length());
        for (lane, input) in inputs.iter().enumerate() {
            for (position, value) in input {
                field.add_assign(x.low_word(*position, lane), value);
            }
        }
        let (mut factors, mut rows) = (Vec::with_capacity(ROWS_AT_ONCE), Vec::with_capacity(ROWS_AT_ONCE));
        for update in plan.updates() {
            let columns = update.offset..update.offset + update.targets.len();
            for (count, row) in (1..).zip(update.rows) {
                if let Some(factor) = x.negated(row.source) {
                    factors.push(factor);
                    rows.push(&blocks[update.block].row(row.index as usize)[columns.clone()]);
                }
                if rows.len() == ROWS_AT_ONCE || (count == update.rows.len() && !rows.is_empty()) {
                    let done = x.add_rows::<HEIGHT>(update.targets, 0, &rows, &factors);
                    x.add_rows::<1>(update.targets, done, &rows, &factors);
                    factors.clear();
                    rows.clear();
                }
            }
        }
        x.read(inputs.len(), plan.outputs(), outputs);
        inputs.len()
    }
}

/// The vector `x` of a substitution, with `WIDTH` vectors of folded sums for each entry.
struct Lanes<'a, S: Simd, const WIDTH: usize> {
    accumulator: Accumulator<S>,
    words: &'a mut [u32],
}

impl<'a, S: Simd, const WIDTH: usize> Lanes<'a, S, WIDTH> {
    const STRIDE: usize = 2 * WIDTH * S::WORDS;

    #[inline(always)]
    fn new(accumulator: Accumulator<S>, scratch: &'a mut Vec<u32>, length: usize) -> Self {
        scratch.clear();
        scratch.resize(length * Self::STRIDE + MAX_WORDS, 0);
        let to_cache_line = scratch.as_ptr().align_offset(4 * MAX_WORDS).min(MAX_WORDS);
        Self { accumulator, words: &mut scratch[to_cache_line..] }
    }

    #[inline(always)]
    fn low_word(&mut self, position: u32, lane: usize) -> &mut u32 {
        &mut self.words[position as usize * Self::STRIDE + lane / S::WORDS * 2 * S::WORDS + S::place(lane % S::WORDS)]
    }

    #[inline(always)]
    fn load(&self, position: u32) -> [Wide<S>; WIDTH] {
        let words = &self.words[position as usize * Self::STRIDE..][..Self::STRIDE];
        let mut sums = [self.accumulator.zero(); WIDTH];
        for (half, words) in sums.as_flattened_mut().iter_mut().zip(words.chunks_exact(S::WORDS)) {
            *half = self.accumulator.simd.load(words);
        }
        sums
    }

    #[inline(always)]
    fn store(&mut self, position: u32, sums: [Wide<S>; WIDTH]) {
        let words = &mut self.words[position as usize * Self::STRIDE..][..Self::STRIDE];
        for (half, words) in sums.as_flattened().iter().zip(words.chunks_exact_mut(S::WORDS)) {
            self.accumulator.simd.store(words, *half);
        }
    }

    /// `-x[position]` as factors, unless it is zero in every lane.
    #[inline(always)]
    fn negated(&self, position: u32) -> Option<[Wide<S>; WIDTH]> {
        let (accumulator, simd) = (&self.accumulator, self.accumulator.simd);
        let mut sums = self.load(position);
        let mut any = simd.splat(0);
        for half in sums.as_flattened() {
            any = simd.or(any, *half);
        }
        if simd.is_zero(any) {
            return None;
        }
        any = simd.splat(0);
        for sum in &mut sums {
            *sum = accumulator.spread(accumulator.negate(accumulator.residues(*sum)));
            any = simd.or(any, sum[0]);
        }
        if simd.is_zero(any) { None } else { Some(sums) }
    }

    /// `x[targets[k]] += Σ factors[r] · rows[r][k]` for whole tiles from `k = at`. Returns where they end.
    #[inline(always)]
    fn add_rows<const HEIGHT: usize>(
        &mut self,
        targets: &[u32],
        mut at: usize,
        rows: &[&[u32]],
        factors: &[[Wide<S>; WIDTH]],
    ) -> usize {
        for targets in targets[at..].as_chunks::<HEIGHT>().0 {
            let mut tile = [[self.accumulator.zero(); WIDTH]; HEIGHT];
            for k in 0..HEIGHT {
                tile[k] = self.load(targets[k]);
            }
            let scalars = rows.iter().map_while(|row| row.get(at..at + HEIGHT)?.first_chunk());
            self.accumulator.add_tile(&mut tile, scalars, factors);
            for k in 0..HEIGHT {
                self.store(targets[k], tile[k]);
            }
            at += HEIGHT;
        }
        at
    }

    /// Writes the first `length` entries of each of the first `lanes` lanes as a row.
    #[inline(always)]
    fn read(&self, lanes: usize, length: usize, rows: &mut [u32]) {
        let mut square = [[0; 2 * MAX_WORDS]; MAX_WORDS];
        for first in (0..length).step_by(MAX_WORDS) {
            let count = MAX_WORDS.min(length - first);
            for (words, position) in square[..count].iter_mut().zip(first as u32..) {
                for (words, sum) in words.chunks_exact_mut(S::WORDS).zip(self.load(position)) {
                    self.accumulator.simd.store(words, self.accumulator.residues(sum));
                }
            }
            for lane in 0..lanes.min(2 * MAX_WORDS) {
                for (entry, words) in rows[lane * length + first..][..count].iter_mut().zip(&square) {
                    *entry = words[lane];
                }
            }
        }
    }
}
