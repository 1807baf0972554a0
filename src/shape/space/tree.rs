//! The subdivision that curves, surfaces and their plane sections share.

use std::sync::atomic::{AtomicU64, Ordering};

use zeroset_impls::{Polynomial, Rationals};
use zeroset_traits::{Context, Error, Result};

use super::cell::{Cell, Cutter};
use super::patches::{self, CellPatch};

/// What a cell at the size limit, or new coefficients, cost in ordinary cells.
const HEAVY: u64 = 25;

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
pub(crate) enum Tree<L> {
    Empty,
    Leaf(Cell, Option<L>),
    Split { axis: usize, at: f64, parts: Box<[Tree<L>; 2]> },
}

impl<L> Tree<L> {
    pub fn leaves(&self) -> Vec<(&Cell, Option<&L>)> {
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

/// The criteria that end a subdivision.
pub(crate) trait Judge: Sync {
    type Label: Send;

    fn judge(&self, cell: &Cell, patches: &[CellPatch]) -> Result<Verdict<Self::Label>>;
}

pub(crate) struct Subdivision<'a, J> {
    pub equations: &'a [Polynomial<Rationals>],
    pub cutter: &'a Cutter,
    pub judge: &'a J,
    pub context: &'a Context,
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

impl<J: Judge> Subdivision<'_, J> {
    /// The tree of `cell`, if a modest effort decides every leaf.
    pub fn probe(&self, cell: Cell, limits: &Limits) -> Result<Option<Tree<J::Label>>> {
        let allowed = limits.max_cells / 16;
        self.attempt(cell, &Budget::new(0.5f64.powi(limits.depth.min(22) as i32), allowed + 1, allowed))
    }

    /// The tree of the unit cube. Where the cells would be too many, the size limit is raised until they are not.
    pub fn whole(&self, limits: &Limits) -> Result<Tree<J::Label>> {
        for depth in std::iter::once(limits.depth).chain([14, 10, 8].into_iter().filter(|&d| d < limits.depth)) {
            let budget = Budget::new(0.5f64.powi(depth as i32), HEAVY, limits.max_cells);
            if let Some(tree) = self.attempt(Cell::UNIT, &budget)? {
                return Ok(tree);
            }
        }
        self.down_to(Cell::UNIT, 1.0)
    }

    /// The tree of `cell` with the size limit `smallest`, whatever it costs.
    pub fn down_to(&self, cell: Cell, smallest: f64) -> Result<Tree<J::Label>> {
        Ok(self.attempt(cell, &Budget::new(smallest, 0, u64::MAX))?.expect("the budget has no end"))
    }

    fn attempt(&self, cell: Cell, budget: &Budget) -> Result<Option<Tree<J::Label>>> {
        self.descend(cell, patches::enclose(self.equations, &cell)?, budget)
    }

    fn descend(&self, cell: Cell, mut patches: Vec<CellPatch>, budget: &Budget) -> Result<Option<Tree<J::Label>>> {
        self.context.proceed()?;
        if patches.iter().any(patches::has_no_zero) {
            return Ok(Some(Tree::Empty));
        }
        let mut cost = 0;
        if self.cutter.is_fine(&cell) {
            match self.judge.judge(&cell, &patches)? {
                Verdict::Empty => return Ok(Some(Tree::Empty)),
                Verdict::Known(label) => return Ok(Some(Tree::Leaf(cell, Some(label)))),
                Verdict::Unknown if cell.size() <= budget.smallest => {
                    return Ok(budget.spend(budget.undecided).then_some(Tree::Leaf(cell, None)));
                }
                Verdict::Unknown => cost = 1,
            }
        }
        if patches.iter().any(patches::is_blurred) {
            (patches, cost) = (patches::enclose(self.equations, &cell)?, cost * HEAVY);
        }
        if !budget.spend(cost) {
            return Ok(None);
        }
        let (axis, at) = self.cutter.cut(&cell);
        let ([below, above], [first, second]) = (cell.split(axis, at), patches::split(patches, &cell, axis, at));
        let (below, above) = rayon::join(|| self.descend(below, first, budget), || self.descend(above, second, budget));
        Ok(below?.zip(above?).map(|parts| Tree::Split { axis, at, parts: Box::new(parts.into()) }))
    }
}
