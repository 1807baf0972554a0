//! The solver of semi-algebraic systems.

use zeroset_impls::{Integers, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, FloatEnvironment, Guarantee, Result, Solver};

use super::answer::RealSolutions;
use super::simplify::simplify;
use super::turns::{Method, decide, sample};
use crate::algebra::cylindrical::constraint::{Conjunction, Constraint, Integral, Signs};
use crate::data::work::Work;
use crate::problem::semialgebraic::{Condition, SemialgebraicSystem};

/// The search goes one level deeper for each variable.
const STACK_BYTES: usize = 64 << 20;

/// Finds the real solutions of equations and inequalities, in any dimension: that there is none, or all of finitely
/// many, or a sample in each connected component of infinitely many.
///
/// By default, cheap tests, cylindrical algebraic coverings and critical points take turns by counted work.
///
/// ```
/// use zeroset::real::{Extent, RealSolver};
/// use zeroset::{Context, SemialgebraicSystem, Solver, System};
///
/// // A curve with one point beside it.
/// let system = SemialgebraicSystem::try_from(&"y^2 = x^3 - x^2".parse::<System>()?)?;
/// let found = RealSolver::default().solve(&system, &Context::default())?;
/// assert_eq!(found.extent, Extent::Infinite);
/// assert!(found.points[0].is_isolated());
/// assert_eq!(found.points[0].coordinates(&Context::default())?, [0.into(), 0.into()]);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RealSolver {
    pub(super) method: Method,
    any: bool,
    budget: Option<u64>,
}

impl RealSolver {
    /// The solver that uses cylindrical algebraic coverings alone. They suit few variables and many conditions, and
    /// their answers are proved.
    pub fn coverings() -> Self {
        Self { method: Method::Coverings, ..Self::default() }
    }

    /// The solver that finds its points as critical points alone. They suit many variables and few conditions.
    pub fn critical_points() -> Self {
        Self { method: Method::CriticalPoints, ..Self::default() }
    }

    /// Whether to stop at the first solution.
    pub fn with_any(self, any: bool) -> Self {
        Self { any, ..self }
    }

    /// The solver that fails with [`Error::Limit`] after so much counted work. A unit is about one operation on words.
    /// Unlike a limit on time, this gives the same outcome on every machine.
    pub fn with_budget(self, units: u64) -> Self {
        Self { budget: Some(units), ..self }
    }

    /// The answer, or `None` where [`solve`](Solver::solve) would fail because the budget is spent.
    pub fn solve_within_budget(
        &self,
        system: &SemialgebraicSystem,
        context: &Context,
    ) -> Result<Option<RealSolutions>> {
        match self.solve(system, context) {
            Err(error) if error == Work::exhausted() => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs `task` with this solver's budget. The polls of other solvers count as work, and only on a single thread is
    /// their number always the same.
    pub(super) fn run<T: Send>(&self, context: &Context, task: impl FnOnce(&Work) -> Result<T> + Send) -> Result<T> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|error| Error::external(format!("cannot start a thread: {error}")))?;
        pool.install(|| task(&Work::new(context, self.budget)))
    }
}

impl Solver<SemialgebraicSystem> for RealSolver {
    type Answer = RealSolutions;

    fn name(&self) -> &str {
        match self.method {
            Method::Both => "real",
            Method::Coverings => "coverings",
            Method::CriticalPoints => "critical-points",
        }
    }

    fn solve(&self, system: &SemialgebraicSystem, context: &Context) -> Result<RealSolutions> {
        let _floats = FloatEnvironment::standard();
        let found = self.run(context, |work| {
            let stated = conjunction(system.conditions(), &system.ring().over(Integers), work)?;
            let Some(simple) = simplify(&stated, work)? else { return Ok(RealSolutions::none(Guarantee::Proved)) };
            if !self.any {
                let (samples, guarantee) = sample(&simple, self.method, work)?;
                return Ok(RealSolutions::of_samples(samples, guarantee));
            }
            Ok(decide(&simple, self.method, work)?.map_or_else(RealSolutions::none, RealSolutions::witness))
        })?;
        Ok(RealSolutions { variables: system.variables().to_vec(), ..found })
    }
}

/// A positive multiple of `f` in `ring`.
pub(super) fn integral(f: &Polynomial<Rationals>, ring: &PolynomialRing<Integers>) -> Integral {
    let multiple = ring.polynomial(f.integer_multiple().into_terms());
    if f.terms().first().is_some_and(|(_, first)| *first < 0) { -multiple } else { multiple }
}

/// The `conditions`, factored, in a `ring` that begins with their variables.
pub(super) fn conjunction(
    conditions: &[Condition],
    ring: &PolynomialRing<Integers>,
    work: &Work,
) -> Result<Conjunction> {
    let constraint = |c: &Condition| Constraint::new(&integral(&c.polynomial, ring), Signs::from(c.relation), work);
    Ok(Conjunction { ring: ring.clone(), constraints: conditions.iter().map(constraint).collect::<Result<_>>()? })
}
