//! Real solutions in any dimension.

use clap::{Args, ValueEnum};
use zeroset::problem::{Coordinate, Reduction};
use zeroset::real::{Extent, RealSolutions, RealSolver};
use zeroset::{
    Condition, Context, Error, Guarantee, Region, Relation, Result, SemialgebraicSystem, Solutions, Solver, System,
};

use crate::cli::ranks;

/// The work that is spent on real solutions that nobody asked for: some tens of milliseconds.
const BUDGET: u64 = 60_000_000;
/// With more variables or a higher degree, that budget is hardly ever enough, and is not spent.
const LARGEST_UNASKED: (usize, u32) = (8, 100);

#[derive(Args, Clone, Default)]
pub struct RealFlags {
    /// Examine the real solutions of a system with infinitely many complex ones, however long that takes
    #[arg(long)]
    pub real: bool,
    /// Stop at the first real solution, or at the proof that there is none
    #[arg(long)]
    pub any: bool,
    /// Use only this method for real solutions [default: all take turns]
    #[arg(long, value_enum, value_name = "NAME")]
    pub real_method: Option<RealMethod>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum RealMethod {
    Coverings,
    CriticalPoints,
}

pub(super) fn solver(method: Option<RealMethod>) -> RealSolver {
    match method {
        None => RealSolver::default(),
        Some(RealMethod::Coverings) => RealSolver::coverings(),
        Some(RealMethod::CriticalPoints) => RealSolver::critical_points(),
    }
}

pub(super) fn check_characteristic(system: &System) -> Result<()> {
    if system.characteristic().is_zero() { Ok(()) } else { Err(Error::invalid("real solutions need characteristic 0")) }
}

/// The conditions of `reduction`, and those that keep its unknowns in `region`.
pub(super) fn conditions(reduction: &Reduction, region: Option<&Region>) -> Result<SemialgebraicSystem> {
    if ranks::is_helper() {
        // There are no primes to share.
        return Err(Error::Cancelled);
    }
    let (ring, mut conditions) = (reduction.system().ring(), reduction.system().conditions().to_vec());
    for (coordinate, side) in reduction.coordinates().iter().zip(region.map_or(&[][..], Region::sides)) {
        let &Coordinate::Variable(variable) = coordinate else {
            return Err(Error::invalid("here --box cannot bound an angle; bound its sine and its cosine"));
        };
        for (end, relation) in [(&side.lower, Relation::GreaterOrEqual), (&side.upper, Relation::LessOrEqual)] {
            conditions.push(Condition::new(ring.variable(variable) - ring.constant(end.clone()), relation));
        }
    }
    SemialgebraicSystem::new(ring.clone(), conditions)
}

impl RealFlags {
    pub(super) fn flags(&self) -> [(&'static str, bool); 3] {
        [("--any", self.any), ("--real-method", self.real_method.is_some()), ("--real", self.real)]
    }

    /// Whether the complex solutions are not to be looked at first.
    pub(super) fn is_direct(&self) -> bool {
        self.any || self.real_method.is_some()
    }

    /// The real solutions of a problem, however long they take.
    pub(super) fn solve(
        &self,
        reduction: &Reduction,
        region: Option<&Region>,
        context: &Context,
    ) -> Result<RealSolutions> {
        solver(self.real_method).with_any(self.any).solve(&conditions(reduction, region)?, context)
    }

    /// The real ones among infinitely many `complex` solutions, if they were asked for or cost little.
    pub(super) fn examine(
        &self,
        system: &System,
        reduction: Option<&Reduction>,
        complex: &Solutions,
        context: &Context,
    ) -> Result<Option<RealSolutions>> {
        let is_small = complex.variables.len() <= LARGEST_UNASKED.0 && complex.degree <= LARGEST_UNASKED.1;
        let is_open = complex.dimension > Some(0) && complex.characteristic.is_zero() && !ranks::is_helper();
        if !is_open || !(self.real || is_small) {
            return Ok(None);
        }
        let system = reduction.map_or_else(|| system.try_into(), |reduction| Ok(reduction.system().clone()))?;
        match self.real {
            true => RealSolver::default().solve(&system, context).map(Some),
            false => RealSolver::default().with_budget(BUDGET).solve_within_budget(&system, context),
        }
    }
}

/// The value of the field `real`.
pub fn extent_name(extent: Extent) -> &'static str {
    match extent {
        Extent::Empty => "none",
        Extent::Finite => "finite",
        Extent::Infinite => "infinite",
        _ => "some",
    }
}

/// `none` or `finite`, if every real solution has a box.
pub fn real_extent(solutions: &Solutions) -> Option<&'static str> {
    let is_complete = solutions.characteristic.is_zero()
        && solutions.dimension <= Some(0)
        && solutions.guarantee > Guarantee::Numerical
        && solutions.region.is_none()
        && solutions.undecided.is_empty()
        && solutions.approximate.is_empty();
    is_complete.then_some(if solutions.real.is_empty() { "none" } else { "finite" })
}
