//! The solver of a [`Problem`]: reduce it, solve the equations exactly, keep the solutions that meet the
//! inequalities, and give them in the asker's unknowns.

mod complex;
mod constants;
mod forms;
mod imaginary;
mod listing;
mod parametric;
mod unknowns;

use zeroset_traits::{Context, Error, FloatEnvironment, Guarantee, Result, Solver};

pub use self::forms::{ExactForms, ExactValue};
pub(crate) use self::forms::{Form, Root};
use crate::algebra::exact::ExactSolver;
use crate::algebra::groebner::bezout_bound;
use crate::algebra::parametrize::meeting_by_boxes;
use crate::algebra::solutions::{Parametrization, Solutions};
use crate::data::points::RealSolution;
use crate::numeric::monodromy::LEAST_SOLUTIONS;
use crate::problem::reduction::Reduction;
use crate::problem::semialgebraic::{Condition, Relation};
use crate::problem::statement::Problem;
use crate::problem::system::System;

/// An angle is known a little less well than its cosine and its sine.
const GUARD_BITS: u32 = 8;

/// Solves a [`Problem`] exactly. No solution is false, and inequalities are decided on their boundaries too.
///
/// ```
/// use zeroset::problem::{Problem, ProblemSolver};
/// use zeroset::{Context, Solver};
///
/// let problem: Problem = "sqrt(x + 2) = x".parse()?;
/// let solutions = ProblemSolver::default().solve(&problem, &Context::default())?;
/// assert_eq!(solutions.real.len(), 1);
/// assert_eq!(solutions.real[0].sides[0].to_string(), "2");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProblemSolver {
    precision: u32,
    certification: bool,
    complex: bool,
}

impl Default for ProblemSolver {
    fn default() -> Self {
        Self { precision: 64, certification: false, complex: false }
    }
}

impl Solver<Problem> for ProblemSolver {
    type Answer = Solutions;

    fn name(&self) -> &str {
        "groebner"
    }

    /// If the problem [`is_real`](Problem::is_real), the answer lists all its solutions and counts no complex ones.
    fn solve(&self, problem: &Problem, context: &Context) -> Result<Solutions> {
        let _floats = FloatEnvironment::standard();
        let infinite = || Error::undecided("the equations have infinitely many complex solutions");
        self.solve_reduced(&problem.reduce()?, context)?.ok_or_else(infinite)
    }
}

impl ProblemSolver {
    /// The solver whose boxes have no side above `2^-bits · |x|`. The default is 64.
    pub fn with_precision(self, bits: u32) -> Self {
        Self { precision: bits, ..self }
    }

    /// Whether to enclose the complex solutions too. Every root and angle must then be a constant, and there must be no
    /// inequality.
    pub fn with_complex(self, complex: bool) -> Self {
        Self { complex, ..self }
    }

    /// As [`ExactSolver::with_certification`].
    pub fn with_certification(self, certification: bool) -> Self {
        Self { certification, ..self }
    }

    /// The solutions in the unknowns of the problem. `None` if it is real and its equations are too few or have
    /// infinitely many complex solutions, which says nothing about the real ones.
    pub fn solve_reduced(&self, reduction: &Reduction, context: &Context) -> Result<Option<Solutions>> {
        if !reduction.parameters().is_empty() {
            return Err(Error::invalid("this solver needs a value for each parameter"));
        }
        if self.complex {
            let solver = ExactSolver::default().with_certification(self.certification);
            let infinite =
                || Error::undecided("for some conjugate of the constants, there are infinitely many solutions");
            return complex::solve(reduction, solver, self.precision, context)?.ok_or_else(infinite).map(Some);
        }
        if let Some(solutions) = self.by_short_cut(reduction, context)? {
            return Ok(Some(solutions));
        }
        let Some(mut solutions) = self.in_unknowns(reduction, context)? else { return Ok(None) };
        (solutions.variables, solutions.parametrization) = (reduction.variables().to_vec(), None);
        Ok(Some(if reduction.is_real() { solutions.uncounted() } else { solutions }))
    }

    fn by_short_cut(&self, reduction: &Reduction, context: &Context) -> Result<Option<Solutions>> {
        if self.certification || reduction.constants.is_empty() {
            return Ok(None);
        }
        let found = constants::solve(reduction, self.precision, context)?;
        Ok(found.and_then(|found| reduction.in_unknowns(found, self.precision)).map(|pairs| {
            let (variables, real) = (reduction.variables().to_vec(), pairs.into_iter().map(|pair| pair.0).collect());
            Solutions { variables, real, ..Solutions::none(&reduction.equations(), Guarantee::Verified) }.uncounted()
        }))
    }

    /// The solutions of the reduced equations, with those of the problem as the real ones.
    fn in_unknowns(&self, reduction: &Reduction, context: &Context) -> Result<Option<Solutions>> {
        let solver = ExactSolver::default().with_certification(self.certification);
        if !reduction.is_real() && reduction.helper_count() == 0 {
            return solver.with_precision(self.precision).solve(&reduction.equations(), context).map(Some);
        }
        // Many solutions are found far sooner without a parametrization, and their boxes decide nearly every sign.
        let has_many = bezout_bound(reduction.equations().equations()) >= LEAST_SOLUTIONS as u64;
        let solver = solver.with_precision(self.precision.saturating_add(GUARD_BITS)).keeping_found_parametrization();
        for parametrization in [false, true].into_iter().skip(usize::from(!has_many)) {
            let solver = solver.clone().with_parametrization(parametrization);
            let Some(candidates) = Self::candidates(reduction, &solver, context)? else { return Ok(None) };
            if let Some(real) = self.admitted(reduction, &candidates, context)? {
                return Ok(Some(Solutions { real, ..candidates }));
            }
        }
        Err(Error::undecided("the solutions have no parametrization to decide their signs by"))
    }

    /// The solutions of the reduced equations, among which those of the problem are.
    fn candidates(reduction: &Reduction, solver: &ExactSolver, context: &Context) -> Result<Option<Solutions>> {
        let system = reduction.equations();
        if reduction.is_real() && system.equations().len() < system.variables().len() {
            return Ok(None);
        }
        let solutions = solver.solve(&system, context)?;
        if solutions.dimension <= Some(0) || !reduction.is_real() {
            return Ok(Some(solutions));
        }
        // A strict inequality removes the components on its boundary, as `x > 0` does with the plane `x = 0`.
        let is_strict = |c: &&Condition| matches!(c.relation, Relation::Less | Relation::Greater);
        let strict = reduction.system().conditions().iter().filter(is_strict).map(|c| c.polynomial.clone());
        let inequations: Vec<_> = system.inequations().iter().cloned().chain(strict).collect();
        if inequations.len() == system.inequations().len() {
            return Ok(None);
        }
        let solutions = solver.solve(&System::with_inequations(system, inequations)?, context)?;
        Ok(Some(solutions).filter(|solutions| solutions.dimension <= Some(0)))
    }

    /// The `candidates` that meet all conditions, in the unknowns of the problem. `None` if it takes a parametrization
    /// to tell, and they have none.
    fn admitted(
        &self,
        reduction: &Reduction,
        candidates: &Solutions,
        context: &Context,
    ) -> Result<Option<Vec<RealSolution>>> {
        let inequalities = reduction.inequalities();
        let (mut boxes, mut bits) = (candidates.real.clone(), self.precision.saturating_add(GUARD_BITS));
        let listed = |kept: Option<Vec<RealSolution>>| {
            Some(reduction.in_unknowns(kept?, self.precision)?.into_iter().map(|pair| pair.0).collect())
        };
        let found = match &candidates.parametrization {
            _ if boxes.is_empty() => return Ok(Some(Vec::new())),
            Some(Parametrization::Rational(found)) => found,
            _ => return Ok(listed(meeting_by_boxes(&inequalities, boxes, bits, context)?)),
        };
        loop {
            if let Some(solutions) = listed(found.meeting(&inequalities, boxes, bits, context)?) {
                return Ok(Some(solutions));
            }
            bits = bits.saturating_mul(2);
            boxes = found.real_solutions(bits, context)?;
        }
    }
}
