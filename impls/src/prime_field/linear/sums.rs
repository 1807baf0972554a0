//! The vector `x` of a substitution for several inputs at once, and the kernels that update it.

use zeroset_traits::{MatrixView, Ring, SparseVector, Update};

use super::accumulator::{Accumulator, MAX_WORDS, Wide};
use crate::simd::{Kernel, Simd};
use crate::{InstructionSet, PrimeField};

/// The rows of an update that are applied in one sweep over its targets. Their factors stay in the first-level cache.
const ROWS_AT_ONCE: usize = 28;

/// The words of a cache line.
const LINE: usize = 16;

/// Each entry has a folded sum of 64 bits in each lane. The lanes fill one or two [`Wide`] vectors, or half of one: a pass
/// with short rows waits for memory, so it takes about as long as its entries are wide.
pub(super) struct Sums<'a> {
    field: &'a PrimeField,
    instructions: InstructionSet,
    shape: Shape,
    length: usize,
    /// The entries begin at `start`, where a cache line does.
    words: Vec<u32>,
    start: usize,
}

/// The layout of an entry.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) lanes: usize,
    /// The words of its [residues](Sums::residues), which are whole vectors.
    pub(super) width: usize,
    /// For each lane, the place of its residue among those, and that of the low half of its sum in the entry.
    pub(super) places: [[u8; 2]; 2 * MAX_WORDS],
}

impl Shape {
    /// The narrowest that has the `wanted` lanes, or else the widest.
    pub(super) fn new(instructions: InstructionSet, wanted: usize) -> Self {
        struct Choose(usize);

        impl Kernel for Choose {
            type Output = Shape;

            fn run<S: Simd>(self, _: S) -> Shape {
                let lanes = self.0.next_power_of_two().clamp(S::WORDS / 2, 2 * S::WORDS);
                let (width, mut places) = (lanes.max(S::WORDS), [[0; 2]; 2 * MAX_WORDS]);
                let all = (0..width).map(|word| [word, word / S::WORDS * 2 * S::WORDS + S::place(word % S::WORDS)]);
                places
                    .iter_mut()
                    .zip(all.filter(|own| own[1] < 2 * lanes))
                    .for_each(|(places, own)| *places = own.map(|place| place as u8));
                Shape { lanes, width, places }
            }
        }

        instructions.run(Choose(wanted.min(2 * MAX_WORDS)))
    }
}

impl<'a> Sums<'a> {
    /// So many zeros. They reuse `memory`.
    pub(super) fn new(
        field: &'a PrimeField,
        instructions: InstructionSet,
        shape: Shape,
        length: usize,
        mut memory: Vec<u32>,
    ) -> Self {
        memory.clear();
        memory.resize(2 * shape.lanes * length + LINE, 0);
        let start = memory.as_ptr().align_offset(4 * LINE).min(LINE);
        Self { field, instructions, shape, length, words: memory, start }
    }

    /// What makes other zeros of the same shape.
    pub(super) fn blank(&self) -> impl Fn() -> Self + Sync + use<'a> {
        let Self { field, instructions, shape, length, .. } = *self;
        move || Self::new(field, instructions, shape, length, Vec::new())
    }

    pub(super) fn field(&self) -> &'a PrimeField {
        self.field
    }

    pub(super) fn width(&self) -> usize {
        self.shape.width
    }

    pub(super) fn into_memory(self) -> Vec<u32> {
        self.words
    }

    /// Puts each of `inputs` into its lane of the zeros.
    pub(super) fn set(&mut self, inputs: &[SparseVector<u32>]) {
        let stride = 2 * self.shape.lanes;
        for (input, [_, low_word]) in inputs.iter().zip(self.shape.places) {
            let words = &mut self.words[self.start + usize::from(low_word)..];
            input
                .iter()
                .for_each(|(position, value)| self.field.add_assign(&mut words[stride * *position as usize], value));
        }
    }

    /// The residues in all lanes of the entries at `positions`, one entry after another.
    pub(super) fn residues(&self, positions: &[u32]) -> Vec<u32> {
        struct Read<'a>(&'a Sums<'a>, &'a [u32]);

        impl Kernel for Read<'_> {
            type Output = Vec<u32>;

            #[inline(always)]
            fn run<S: Simd>(self, simd: S) -> Vec<u32> {
                let Self(&Sums { field, shape: Shape { lanes, width, .. }, ref words, start, .. }, positions) = self;
                let (accumulator, mut residues) = (Accumulator::new(simd, field), vec![0; width * positions.len()]);
                for (residues, &position) in residues.chunks_exact_mut(width).zip(positions) {
                    let entry = &words[start + 2 * lanes * position as usize..][..2 * lanes];
                    for (residues, sum) in residues.chunks_exact_mut(S::WORDS).zip(entry.chunks(2 * S::WORDS)) {
                        let second = if lanes < width { simd.splat(0) } else { simd.load(&sum[S::WORDS..]) };
                        simd.store(residues, accumulator.residues([simd.load(sum), second]));
                    }
                }
                residues
            }
        }

        self.instructions.run(Read(self, positions))
    }

    /// Runs `updates`. If `sources` are given, they are the [residues](Self::residues) that multiply the rows, in place
    /// of the entries of this vector.
    pub(super) fn apply(&mut self, updates: &[Update<'_>], blocks: &[MatrixView<'_, u32>], sources: Option<&[u32]>) {
        let (field, lanes, words) = (self.field, self.shape.lanes, &mut self.words[self.start..]);
        self.instructions.run(Apply { field, lanes, words, updates, blocks, sources });
    }
}

struct Apply<'a> {
    field: &'a PrimeField,
    lanes: usize,
    words: &'a mut [u32],
    updates: &'a [Update<'a>],
    blocks: &'a [MatrixView<'a, u32>],
    sources: Option<&'a [u32]>,
}

impl Kernel for Apply<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        // A tile takes half of the registers, of which the widest vectors have twice as many.
        match (S::WORDS, 2 * self.lanes / S::WORDS) {
            (_, 1) => self.in_tiles::<S, 8, 1, 1>(simd),
            (MAX_WORDS, 2) => self.in_tiles::<S, 8, 1, 2>(simd),
            (MAX_WORDS, _) => self.in_tiles::<S, 4, 2, 4>(simd),
            (_, 2) => self.in_tiles::<S, 4, 1, 2>(simd),
            (_, _) => self.in_tiles::<S, 2, 2, 4>(simd),
        }
    }
}

impl Apply<'_> {
    #[inline(always)]
    fn in_tiles<S: Simd, const HEIGHT: usize, const WIDTH: usize, const VECTORS: usize>(self, simd: S) {
        let Self { field, words, updates, blocks, mut sources, .. } = self;
        let accumulator = Accumulator::new(simd, field);
        let mut x = Entries::<S, WIDTH, VECTORS> { accumulator, words };
        let (mut factors, mut rows) = ([[accumulator.zero(); WIDTH]; ROWS_AT_ONCE], [&[][..]; ROWS_AT_ONCE]);
        for update in updates {
            let (columns, mut count) = (update.offset..update.offset + update.targets.len(), 0);
            for (done, row) in (1..).zip(update.rows) {
                let factor = match sources.as_mut().and_then(|rest| rest.split_off(..WIDTH * S::WORDS)) {
                    Some(given) => x.given(given),
                    None => x.source(row.source),
                };
                if let Some(factor) = factor {
                    factors[count] = factor;
                    rows[count] = &blocks[update.block].row(row.index as usize)[columns.clone()];
                    count += 1;
                }
                if count == ROWS_AT_ONCE || done == update.rows.len() {
                    let (rows, factors) = (&rows[..count], &factors[..count]);
                    match count {
                        0 => {}
                        1 => x.add_few::<1>(update.targets, rows, factors),
                        2 => x.add_few::<2>(update.targets, rows, factors),
                        3 if accumulator.budget >= 3 => x.add_few::<3>(update.targets, rows, factors),
                        4 if accumulator.budget >= 4 => x.add_few::<4>(update.targets, rows, factors),
                        _ => {
                            let done = x.add_rows::<HEIGHT>(update.targets, 0, rows, factors);
                            x.add_rows::<1>(update.targets, done, rows, factors);
                        }
                    }
                    count = 0;
                }
            }
        }
    }
}

/// The words of [`Sums`] as `WIDTH` wide vectors for each entry, of which so many `VECTORS` are stored.
struct Entries<'a, S: Simd, const WIDTH: usize, const VECTORS: usize> {
    accumulator: Accumulator<S>,
    words: &'a mut [u32],
}

impl<S: Simd, const WIDTH: usize, const VECTORS: usize> Entries<'_, S, WIDTH, VECTORS> {
    const STRIDE: usize = VECTORS * S::WORDS;

    #[inline(always)]
    fn load(&self, position: u32) -> [Wide<S>; WIDTH] {
        let words = &self.words[position as usize * Self::STRIDE..(position as usize + 1) * Self::STRIDE];
        let mut sums = [self.accumulator.zero(); WIDTH];
        for (half, words) in sums.as_flattened_mut().iter_mut().zip(words.chunks_exact(S::WORDS)) {
            *half = self.accumulator.simd.load(words);
        }
        sums
    }

    #[inline(always)]
    fn store(&mut self, position: u32, sums: [Wide<S>; WIDTH]) {
        let words = &mut self.words[position as usize * Self::STRIDE..(position as usize + 1) * Self::STRIDE];
        for (half, words) in sums.as_flattened().iter().zip(words.chunks_exact_mut(S::WORDS)) {
            self.accumulator.simd.store(words, *half);
        }
    }

    /// `-x[position]` as factors, unless it is zero in every lane.
    #[inline(always)]
    fn source(&self, position: u32) -> Option<[Wide<S>; WIDTH]> {
        let sums = self.load(position);
        if self.are_zero(sums.as_flattened()) {
            return None;
        }
        let mut residues = [sums[0][0]; WIDTH];
        for k in 0..WIDTH {
            residues[k] = self.accumulator.residues(sums[k]);
        }
        self.negated(residues)
    }

    /// The same for the residues in `words`.
    #[inline(always)]
    fn given(&self, words: &[u32]) -> Option<[Wide<S>; WIDTH]> {
        let mut residues = [self.accumulator.simd.splat(0); WIDTH];
        for k in 0..WIDTH {
            residues[k] = self.accumulator.simd.load(&words[k * S::WORDS..]);
        }
        self.negated(residues)
    }

    #[inline(always)]
    fn negated(&self, residues: [S::Vector; WIDTH]) -> Option<[Wide<S>; WIDTH]> {
        let mut factors = [self.accumulator.zero(); WIDTH];
        for k in 0..WIDTH {
            factors[k] = self.accumulator.spread(self.accumulator.negate(residues[k]));
        }
        if self.are_zero(&residues) { None } else { Some(factors) }
    }

    #[inline(always)]
    fn are_zero(&self, vectors: &[S::Vector]) -> bool {
        let mut any = vectors[0];
        for vector in &vectors[1..] {
            any = self.accumulator.simd.or(any, *vector);
        }
        self.accumulator.simd.is_zero(any)
    }

    /// `x[targets[k]] += Σ factors[r] · rows[r][k]`, for rows that need one fold. Every prime allows two.
    #[inline(always)]
    fn add_few<const ROWS: usize>(&mut self, targets: &[u32], rows: &[&[u32]], factors: &[[Wide<S>; WIDTH]]) {
        let (accumulator, factors) = (self.accumulator, &factors[..ROWS]);
        let mut rows: [_; ROWS] = *rows.first_chunk().expect("there are so many rows");
        for row in &mut rows {
            *row = &row[..targets.len()];
        }
        for (k, &target) in targets.iter().enumerate() {
            let mut sums = self.load(target);
            for row in 0..ROWS {
                let scalar = accumulator.simd.splat(rows[row][k]);
                for column in 0..WIDTH {
                    accumulator.add_product(&mut sums[column], [scalar; 2], factors[row][column]);
                }
            }
            for sum in &mut sums {
                accumulator.fold(sum);
            }
            self.store(target, sums);
        }
    }

    /// The same for any number of rows, in whole tiles from `k = at`. Returns where they end.
    #[inline(always)]
    fn add_rows<const HEIGHT: usize>(
        &mut self,
        targets: &[u32],
        mut at: usize,
        rows: &[&[u32]],
        factors: &[[Wide<S>; WIDTH]],
    ) -> usize {
        let simd = self.accumulator.simd;
        for own in targets[at..].as_chunks::<HEIGHT>().0 {
            if HEIGHT > 1 && at.is_multiple_of(LINE) {
                for row in rows {
                    simd.prefetch(row, at + 2 * LINE);
                }
            }
            let mut tile = [[self.accumulator.zero(); WIDTH]; HEIGHT];
            for k in 0..HEIGHT {
                tile[k] = self.load(own[k]);
                if let Some(&later) = targets.get(at + k + 2 * HEIGHT) {
                    for line in 0..Self::STRIDE.div_ceil(LINE) {
                        simd.prefetch(self.words, later as usize * Self::STRIDE + line * LINE);
                    }
                }
            }
            tile = self.accumulator.add_tile(tile, rows, at, factors);
            for k in 0..HEIGHT {
                for sum in &mut tile[k] {
                    self.accumulator.fold(sum);
                }
                self.store(own[k], tile[k]);
            }
            at += HEIGHT;
        }
        at
    }
}
