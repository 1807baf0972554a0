//! The plan of a row reduction: its sparsity, without its coefficients.

use std::ops::Range;

/// Pairs of a position and a value. Values at the same position add up.
pub type SparseVector<E> = Vec<(u32, E)>;

/// Forward substitution in a sparse triangular matrix, as a list of [`Update`]s to a vector `x`.
///
/// Coefficients live apart, in dense blocks, so one plan serves every prime and one block serves every monomial
/// multiple of its polynomials. The result is the first [`outputs`](Self::outputs) entries of `x`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Substitution {
    length: usize,
    outputs: usize,
    targets: Vec<u32>,
    rows: Vec<UpdateRow>,
    steps: Vec<Step>,
    work: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Step {
    block: u32,
    offset: u32,
    rows: Range<usize>,
    targets: Range<usize>,
}

/// `x[targets[k]] -= x[row.source] · blocks[block][row.index][offset + k]` for every row and every `k`.
///
/// No target is a source, and a target repeats only where its coefficients are zero. So the update is a small matrix
/// product.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Update<'a> {
    /// The block that holds the coefficients.
    pub block: usize,
    /// The column of the block that belongs to the first target.
    pub offset: usize,
    /// The rows that are subtracted.
    pub rows: &'a [UpdateRow],
    /// The entries of `x` that change.
    pub targets: &'a [u32],
}

/// One row of an [`Update`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UpdateRow {
    /// The entry of `x` that multiplies the row.
    pub source: u32,
    /// The row's place in its block.
    pub index: u32,
}

impl Substitution {
    /// A plan without updates for vectors of `length` entries. Updates share ranges of `targets`.
    pub fn new(length: usize, outputs: usize, targets: Vec<u32>) -> Self {
        assert!(outputs <= length, "more outputs than entries");
        Self { length, outputs, targets, ..Self::default() }
    }

    /// Appends an [`Update`] whose targets are a range of those given to [`new`](Self::new).
    pub fn push(&mut self, block: u32, offset: u32, rows: impl IntoIterator<Item = UpdateRow>, targets: Range<usize>) {
        if targets.is_empty() {
            return;
        }
        let start = self.rows.len();
        self.rows.extend(rows);
        self.work += ((self.rows.len() - start) * targets.len()) as u64;
        self.steps.push(Step { block, offset, rows: start..self.rows.len(), targets });
    }

    /// The number of entries of `x`.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The number of entries of a result.
    pub fn outputs(&self) -> usize {
        self.outputs
    }

    /// The most multiplications that one vector can take.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The updates, in the order in which they run.
    pub fn updates(&self) -> impl ExactSizeIterator<Item = Update<'_>> {
        (0..self.steps.len()).map(|index| self.update(index))
    }

    /// One of the [`updates`](Self::updates).
    #[inline]
    pub fn update(&self, index: usize) -> Update<'_> {
        let step = &self.steps[index];
        Update {
            block: step.block as usize,
            offset: step.offset as usize,
            rows: &self.rows[step.rows.clone()],
            targets: &self.targets[step.targets.clone()],
        }
    }
}
