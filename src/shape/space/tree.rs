//! The subdivision that curves, surfaces and their plane sections share.
//!
//! A cell is dropped if the Bernstein coefficients of an equation all have one sign. Once it is as small as the
//! resolution asks, a criterion classifies it, and it is cut again unless that tells the shape inside it.

use std::sync::atomic::{AtomicU64, Ordering};

use zeroset_impls::{Polynomial, Rationals, parallel};
use zeroset_traits::{Context, Error, Result};

use super::cell::{Cell, Cuboid, Cutter};
use super::patches::{self, CellPatch};

/// What a cell at the size limit, or new coefficients, cost in ordinary cells.
const HEAVY: u64 = 25;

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
    let budget = Budget::new(0.5f64.powi(PROBE_DEPTH as i32), EMPTINESS_CUTS + 1, EMPTINESS_CUTS);
    Ok(subdivision.attempt(cell, &budget)?.is_some())
}

/// The state of one attempt.
struct Budget {
    /// The size limit.
    smallest: f64,
    /// What a cell at that limit costs.
    undecided: u64,
    allowed: u64,
    spent: AtomicU64,
}

impl Budget {
    fn new(smallest: f64, undecided: u64, allowed: u64) -> Self {
        Self { smallest, undecided, allowed, spent: AtomicU64::new(0) }
    }

    /// Only the total decides whether an attempt fails, so the order of the threads does not matter.
    fn spend(&self, cost: u64) -> bool {
        self.spent.fetch_add(cost, Ordering::Relaxed) + cost <= self.allowed
    }
}

impl<L: Send, C: Cuboid> Subdivision<'_, L, C>
where
    CellPatch<C>: Send,
{
    /// The tree of `cell`, if a modest effort decides every leaf.
    pub fn probe(&self, cell: C, limits: &Limits) -> Result<Option<Tree<L, C>>> {
        let allowed = limits.max_cells / PROBE_SHARE_INVERSE;
        self.attempt(cell, &Budget::new(0.5f64.powi(limits.depth.min(PROBE_DEPTH) as i32), allowed + 1, allowed))
    }

    /// The tree of `cell`. Where the cells would be too many, the size limit is raised until they are not.
    pub fn whole(&self, cell: C, limits: &Limits) -> Result<Tree<L, C>> {
        for depth in std::iter::once(limits.depth).chain(LOWER_DEPTHS.into_iter().filter(|&d| d < limits.depth)) {
            let budget = Budget::new(0.5f64.powi(depth as i32), HEAVY, limits.max_cells);
            if let Some(tree) = self.attempt(cell.clone(), &budget)? {
                return Ok(tree);
            }
        }
        self.down_to(cell, 1.0)
    }

    /// The tree of `cell` with the size limit `smallest`, whatever it costs.
    pub fn down_to(&self, cell: C, smallest: f64) -> Result<Tree<L, C>> {
        Ok(self.attempt(cell, &Budget::new(smallest, 0, u64::MAX))?.expect("the budget has no end"))
    }

    fn attempt(&self, cell: C, budget: &Budget) -> Result<Option<Tree<L, C>>> {
        self.descend(cell.clone(), patches::enclose(self.equations, &cell)?, budget)
    }

    fn descend(&self, cell: C, mut patches: Vec<CellPatch<C>>, budget: &Budget) -> Result<Option<Tree<L, C>>> {
        self.context.proceed()?;
        if patches.iter().any(patches::has_no_zero) {
            return Ok(Some(Tree::Empty));
        }
        let mut cost = 0;
        if self.cutter.is_fine(&cell) {
            match (self.classify)(&cell, &patches)? {
                Verdict::Empty => return Ok(Some(Tree::Empty)),
                Verdict::Known(label) => return Ok(Some(Tree::Leaf(cell, Some(label)))),
                Verdict::Unknown if cell.size() <= budget.smallest => {
                    return Ok(budget.spend(budget.undecided).then_some(Tree::Leaf(cell, None)));
                }
                Verdict::Unknown => cost = 1,
            }
        }
        if patches.iter().any(patches::has_lost_precision) {
            (patches, cost) = (patches::enclose(self.equations, &cell)?, cost * HEAVY);
        }
        if !budget.spend(cost) {
            return Ok(None);
        }
        let (axis, at) = self.cutter.cut(&cell);
        let ([below, above], [first, second]) = (cell.halves(axis, at), patches::split(patches, &cell, axis, at));
        let (below, above) =
            parallel::join(|| self.descend(below, first, budget), || self.descend(above, second, budget));
        Ok(below?.zip(above?).map(|parts| Tree::Split { axis, at, parts: Box::new(parts.into()) }))
    }
}
