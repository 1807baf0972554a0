//! The subdivision that curves, surfaces and their plane sections share.
//!
//! A cell is dropped if the Bernstein coefficients of an equation all have one sign. Once it is as small as the
//! resolution asks, a criterion classifies it, and it is cut again unless that tells the shape inside it.

use zeroset_impls::{Polynomial, Rationals};
use zeroset_traits::{Context, Error, Result};

use super::cell::{Cell, Cuboid, Cutter};
use super::patches::{self, CellPatch};
use crate::numeric::search::{Pace, Search, Step};

/// Enough tasks for many threads, each long enough to outweigh waking one.
const PACE: Pace = Pace { tasks: 64, steps: 32 };

/// What a cell at the size limit, or new coefficients, cost in ordinary cells.
const COSTLY_CELL: u64 = 25;

/// A first attempt gets one in so many of the cells, and goes no deeper than this. Smooth shapes need no more.
const PROBE_SHARE_INVERSE: u64 = 16;
const PROBE_DEPTH: u32 = 22;

/// The depths that are tried in turn where the cells would be too many.
const LOWER_DEPTHS: [u32; 3] = [14, 10, 8];

/// A proof that a cell is empty is given up after so many cuts. It is only ever a short cut.
const EMPTINESS_CUTS: u64 = 4000;

/// The size at which a cell around a singular point that no criterion covers is taken to be a cone.
pub(crate) const CONE_SIZE: f64 = 1.0 / 512.0;

/// What a subdivision is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// The least number of cells along a side.
    pub resolution: u32,
    /// No cell is cut below `2^-depth`.
    pub depth: u32,
    /// The most cells to cut beyond those of the resolution.
    pub max_cells: u64,
}

impl Limits {
    /// Cuts of smaller cells would not be generic in doubles.
    pub const MAX_DEPTH: u32 = 40;

    pub fn new(resolution: u32) -> Self {
        Self { resolution, depth: Self::MAX_DEPTH, max_cells: 300_000 }
    }

    pub fn check(&self, max_resolution: u32) -> Result<()> {
        if !(1..=max_resolution).contains(&self.resolution) {
            return Err(Error::invalid(format!("the resolution must be from 1 to {max_resolution}")));
        }
        if self.depth > Self::MAX_DEPTH {
            return Err(Error::invalid(format!("the depth must be at most {}", Self::MAX_DEPTH)));
        }
        Ok(())
    }
}

/// The subdivided cell. A leaf without a label is one that the size limit left undecided.
pub(crate) enum Tree<L, C = Cell> {
    Empty,
    Leaf(C, Option<L>),
    Split { axis: usize, at: f64, parts: Box<[Self; 2]> },
}

impl<L, C> Tree<L, C> {
    pub fn leaves(&self) -> Vec<(&C, Option<&L>)> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self]);
        while let Some(tree) = pending.pop() {
            match tree {
                Self::Empty => {}
                Self::Leaf(cell, label) => leaves.push((cell, label.as_ref())),
                Self::Split { parts, .. } => pending.extend(parts.iter().rev()),
            }
        }
        leaves
    }
}

pub(crate) enum Verdict<L> {
    /// The shape misses the cell.
    Empty,
    /// The shape in the cell follows from its boundary, as the label says.
    Known(L),
    Unknown,
}

impl<L> Verdict<L> {
    pub fn map<M>(self, label: impl FnOnce(L) -> M) -> Verdict<M> {
        match self {
            Self::Empty => Verdict::Empty,
            Self::Known(known) => Verdict::Known(label(known)),
            Self::Unknown => Verdict::Unknown,
        }
    }
}

/// What ends a subdivision: it classifies a cell from the patches of the equations on it.
pub(crate) type Criterion<'a, L, C> = dyn Fn(&C, &[CellPatch<C>]) -> Result<Verdict<L>> + Sync + 'a;

pub(crate) struct Subdivision<'a, L, C: Cuboid = Cell> {
    pub equations: &'a [Polynomial<Rationals>],
    pub cutter: &'a Cutter,
    pub classify: &'a Criterion<'a, L, C>,
    pub context: &'a Context,
}

/// Whether a short subdivision shows that `equations` have no common zero in `cell`. `excludes` may drop further cells.
pub(crate) fn is_empty(
    equations: &[Polynomial<Rationals>],
    cell: Cell,
    excludes: &(dyn Fn(&[CellPatch]) -> Result<bool> + Sync),
    context: &Context,
) -> Result<bool> {
    let classify =
        &|_: &Cell, patches: &[_]| Ok(if excludes(patches)? { Verdict::<()>::Empty } else { Verdict::Unknown });
    let subdivision = Subdivision { equations, cutter: &Cutter::new(1, context.seed()), classify, context };
    Ok(subdivision.decided(cell, PROBE_DEPTH, EMPTINESS_CUTS)?.is_some())
}

impl<L: Send, C: Cuboid> Subdivision<'_, L, C>
where
    CellPatch<C>: Send,
{
    /// The tree of `cell`, if a modest effort decides every leaf.
    pub fn probe(&self, cell: C, limits: &Limits) -> Result<Option<Tree<L, C>>> {
        self.decided(cell, limits.depth.min(PROBE_DEPTH), limits.max_cells / PROBE_SHARE_INVERSE)
    }

    /// The tree of `cell`, if so many `cuts` decide every leaf above this `depth`.
    fn decided(&self, cell: C, depth: u32, cuts: u64) -> Result<Option<Tree<L, C>>> {
        self.context.within(cuts, |budget| self.tree(cell, 0.5f64.powi(depth as i32), cuts + 1, Some(budget)))
    }

    /// The tree of `cell`. Where the cells would be too many, the size limit is raised until they are not.
    pub fn whole(&self, cell: C, limits: &Limits) -> Result<Tree<L, C>> {
        for depth in std::iter::once(limits.depth).chain(LOWER_DEPTHS.into_iter().filter(|&d| d < limits.depth)) {
            let attempt =
                |budget: &Context| self.tree(cell.clone(), 0.5f64.powi(depth as i32), COSTLY_CELL, Some(budget));
            if let Some(tree) = self.context.within(limits.max_cells, attempt)? {
                return Ok(tree);
            }
        }
        self.down_to(cell, 1.0)
    }

    /// The tree of `cell` with the size limit `smallest`, whatever it costs.
    pub fn down_to(&self, cell: C, smallest: f64) -> Result<Tree<L, C>> {
        self.tree(cell, smallest, 0, None)
    }

    /// The `budget` counts cuts beyond the resolution, and `undecided_cost` for each cell at the size limit.
    fn tree(&self, cell: C, smallest: f64, undecided_cost: u64, budget: Option<&Context>) -> Result<Tree<L, C>> {
        let charge = |cost: u64| budget.filter(|_| cost > 0).map_or(Ok(()), |budget| budget.charge(cost));
        let tests = |(cell, mut patches): (C, Vec<CellPatch<C>>)| {
            if patches.iter().any(patches::has_no_zero) {
                return Ok(Step::Discard);
            }
            let mut cost = 0;
            if self.cutter.is_fine(&cell) {
                match (self.classify)(&cell, &patches)? {
                    Verdict::Empty => return Ok(Step::Discard),
                    Verdict::Known(label) => return Ok(Step::Keep((cell, Some(label)))),
                    Verdict::Unknown if cell.size() <= smallest => {
                        return charge(undecided_cost).map(|()| Step::Keep((cell, None)));
                    }
                    Verdict::Unknown => cost = 1,
                }
            }
            if patches.iter().any(patches::has_lost_precision) {
                (patches, cost) = (patches::enclose(self.equations, &cell)?, cost * COSTLY_CELL);
            }
            charge(cost)?;
            let (axis, at) = self.cutter.cut(&cell);
            let ([below, above], [first, second]) = (cell.halves(axis, at), patches::split(patches, &cell, axis, at));
            Ok(Step::Split([(below, first), (above, second)]))
        };
        let search = Search::new((cell.clone(), patches::enclose(self.equations, &cell)?));
        Ok(self.arranged(&cell, search.finish(PACE, &tests, self.context)?))
    }

    /// The tree that has these `leaves` in `cell`. A cut depends on its cell alone, so it can be found again.
    fn arranged(&self, cell: &C, mut leaves: Vec<(C, Option<L>)>) -> Tree<L, C> {
        if let Some((cell, label)) = leaves.pop_if(|leaf| leaf.0.sides() == cell.sides()) {
            return Tree::Leaf(cell, label);
        }
        if leaves.is_empty() {
            return Tree::Empty;
        }
        let (axis, at) = self.cutter.cut(cell);
        let upper_leaves = leaves.extract_if(.., |leaf| leaf.0.sides()[axis][0] >= at).collect();
        let [below, above] = cell.halves(axis, at);
        Tree::Split { axis, at, parts: Box::new([self.arranged(&below, leaves), self.arranged(&above, upper_leaves)]) }
    }
}
