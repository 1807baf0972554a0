//! The solver of semi-algebraic systems.

use zeroset_impls::{Integers, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, FloatEnvironment, Guarantee, Result, Solver};

use super::answer::RealSolutions;
use super::constraint::{Conjunction, Constraint, Signs};
use super::methods::Methods;
use super::simplify::simplify;
use super::turns::{Sampled, decide, sample};
use crate::algebra::algebraic::resultant::Integral;
use crate::problem::semialgebraic::{Condition, SemialgebraicSystem};

/// Finds the real solutions of equations and inequalities, in any dimension: that there is none, or all of finitely
/// many, or a sample in each connected component of infinitely many.
///
/// By default, several methods take turns by counted work, which [`Context::within`] can bound.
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
    pub(super) methods: Methods,
    any: bool,
}

impl RealSolver {
    /// The solver that uses cylindrical algebraic coverings alone. They suit few variables and many conditions, and
    /// their answers are proved.
    pub fn coverings() -> Self {
        Self { methods: Methods::Coverings, ..Self::default() }
    }

    /// The solver that finds its points as critical points alone. They suit many variables and few conditions.
    pub fn critical_points() -> Self {
        Self { methods: Methods::CriticalPoints, ..Self::default() }
    }

    /// Whether to stop at the first solution.
    pub fn with_any(self, any: bool) -> Self {
        Self { any, ..self }
    }
}

impl Solver<SemialgebraicSystem> for RealSolver {
    type Answer = RealSolutions;

    fn name(&self) -> &str {
        match self.methods {
            Methods::All => "real",
            Methods::Coverings => "coverings",
            Methods::CriticalPoints => "critical-points",
        }
    }

    fn solve(&self, system: &SemialgebraicSystem, context: &Context) -> Result<RealSolutions> {
        let _floats = FloatEnvironment::standard();
        let stated = conjunction(system.conditions(), &system.ring().over(Integers), context)?;
        let found = match simplify(&stated, context)? {
            None => RealSolutions::none(Guarantee::Proved),
            Some(simple) if self.any => {
                decide(&simple, self.methods, context)?.map_or_else(RealSolutions::none, RealSolutions::witness)
            }
            Some(simple) => match sample(&simple, self.methods, context)? {
                Sampled::Points(samples, guarantee) => RealSolutions::of_samples(samples, guarantee),
                Sampled::Boxed(found) => RealSolutions::of_boxed(found.points, found.guarantee, context)?,
            },
        };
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
    context: &Context,
) -> Result<Conjunction> {
    let constraint = |c: &Condition| Constraint::new(&integral(&c.polynomial, ring), Signs::from(c.relation), context);
    Ok(Conjunction { ring: ring.clone(), constraints: conditions.iter().map(constraint).collect::<Result<_>>()? })
}
