//! The plan of a row reduction: its sparsity, without its coefficients.

use std::ops::Range;

/// Pairs of a position and a value. Values at the same position add up.
pub type SparseVector<E> = Vec<(u32, E)>;

/// Forward substitution in a sparse triangular matrix, as a list of [`Update`]s to a vector `x`.
///
/// Coefficients live apart, in dense blocks, so one plan serves every prime and one block serves every monomial
/// multiple of its polynomials. The result is the first [`outputs`](Self::outputs) entries of `x`. An entry that has
/// been a source does not change again.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Substitution {
    length: usize,
    outputs: usize,
    /// They run one after another, and are apart so that threads can list them side by side.
    parts: Vec<Part>,
    work: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Part {
    targets: Vec<u32>,
    rows: Vec<UpdateRow>,
    steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Step {
    block: u32,
    offset: u32,
    rows: Range<u32>,
    targets: Range<u32>,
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
        Self { length, outputs, parts: vec![Part { targets, ..Part::default() }], work: 0 }
    }

    /// Appends an [`Update`] whose targets are a range of those given to [`new`](Self::new). Panics from the 2^32nd row
    /// or target on.
    #[inline]
    pub fn push(&mut self, block: u32, offset: u32, rows: impl IntoIterator<Item = UpdateRow>, targets: Range<usize>) {
        let Some(part) = self.parts.last_mut().filter(|_| !targets.is_empty()) else { return };
        let start = part.rows.len();
        part.rows.extend(rows);
        self.work += ((part.rows.len() - start) * targets.len()) as u64;
        let narrow = |place| u32::try_from(place).expect("the plan is too long");
        let (rows, targets) = (narrow(start)..narrow(part.rows.len()), narrow(targets.start)..narrow(targets.end));
        part.steps.push(Step { block, offset, rows, targets });
    }

    /// Appends the updates of a `later` plan for the same vectors. The targets of further updates are then among its own.
    pub fn append(&mut self, mut later: Self) {
        assert_eq!((self.length, self.outputs), (later.length, later.outputs), "the vectors differ");
        self.parts.append(&mut later.parts);
        self.work += later.work;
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
    #[inline]
    pub fn updates(&self) -> impl DoubleEndedIterator<Item = Update<'_>> + Clone {
        let wide = |range: &Range<u32>| range.start as usize..range.end as usize;
        self.parts.iter().flat_map(move |part| {
            part.steps.iter().map(move |step| Update {
                block: step.block as usize,
                offset: step.offset as usize,
                rows: &part.rows[wide(&step.rows)],
                targets: &part.targets[wide(&step.targets)],
            })
        })
    }
}
