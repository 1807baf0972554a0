//! What is asked, and in which form the answer is wanted.

use std::sync::Arc;

use zeroset_impls::{Polynomial, Rationals};
use zeroset_plugin::Registry;
use zeroset_traits::{Context, Error, Result};

use crate::algebra::chains::ParametricSolver;
use crate::answer::Answer;
use crate::data::region::Region;
use crate::problem::expr::Expr;
use crate::problem::formula::Formula;
use crate::problem::statement::Problem;
use crate::problem::system::System;
use crate::real::RealSolver;

/// The bits of each coordinate where none are asked for.
pub(crate) const DEFAULT_BITS: u32 = 64;
/// The most bits that can be asked for. One such number takes megabytes.
pub(crate) const MOST_BITS: u32 = 1 << 24;

/// The relative width at which an enclosure of an optimum is enough, where none is asked for.
pub(crate) const DEFAULT_GAP: f64 = 1e-6;

/// Finds the solutions of a text, as `zeroset solve` does.
///
/// ```
/// let answer = zeroset::solve("x^2 + y^2 = 25, y = x + 1, x > 0")?;
/// assert_eq!(answer.real_points(), [[3.0, 4.0]]);
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn solve(text: &str) -> Result<Answer> {
    Question::solve(text.parse::<Problem>()?).answer(&Context::default())
}

/// What is wanted of the solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    All,
    /// All, by the methods for one variable.
    Roots,
    Any,
    Least,
    Greatest,
}

/// A [`Problem`], a goal, and the form in which the answer is wanted. Each flag of the command is a method here.
///
/// ```
/// use zeroset::{Context, Expr, Question};
///
/// let [x] = Expr::unknowns(["x"]);
/// let question = Question::solve((&x + 1).sqrt().equals(&x)).with_exact(true);
/// let answer = question.answer(&Context::default())?;
/// assert_eq!(answer.exact_points()[0][0].to_string(), "(1 + sqrt(5))/2");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Question {
    pub(super) problem: Problem,
    pub(super) goal: Goal,
    pub(super) region: Option<Region>,
    pub(super) precision: u32,
    pub(super) gap: f64,
    pub(super) complex: bool,
    pub(super) real: bool,
    pub(super) exact: bool,
    pub(super) parametrization: bool,
    pub(super) certification: bool,
    pub(super) imaginary_unit: Option<String>,
    pub(super) extension: Option<Polynomial<Rationals>>,
    pub(super) method: Option<String>,
    pub(super) options: Vec<(String, String)>,
    pub(super) real_solver: Option<RealSolver>,
    pub(super) registry: Option<Arc<Registry<System>>>,
}

impl Question {
    fn new(problem: Problem, goal: Goal) -> Self {
        Self {
            imaginary_unit: problem.imaginary_unit().map(str::to_owned),
            problem,
            goal,
            region: None,
            precision: DEFAULT_BITS,
            gap: DEFAULT_GAP,
            complex: false,
            real: false,
            exact: false,
            parametrization: false,
            certification: false,
            extension: None,
            method: None,
            options: Vec::new(),
            real_solver: None,
            registry: None,
        }
    }

    /// Asks for all solutions: as points, as samples of an infinite set, or as formulas in the parameters.
    pub fn solve(problem: impl Into<Problem>) -> Self {
        Self::new(problem.into(), Goal::All)
    }

    /// As [`solve`](Self::solve), for one unknown, by the methods that isolate the roots of a polynomial.
    pub fn roots(problem: impl Into<Problem>) -> Self {
        Self::new(problem.into(), Goal::Roots)
    }

    /// Asks for one real solution, or a proof that there is none.
    pub fn any(problem: impl Into<Problem>) -> Self {
        Self::new(problem.into(), Goal::Any)
    }

    /// Asks for the global minimum of the problem's objective.
    pub fn minimize(problem: Problem) -> Self {
        Self::new(problem, Goal::Least)
    }

    /// Asks for the global maximum of the problem's objective.
    pub fn maximize(problem: Problem) -> Self {
        Self::new(problem, Goal::Greatest)
    }

    /// Keeps the unknowns in a closed box, which has one side for each, or one for all.
    pub fn with_box(self, region: Region) -> Self {
        Self { region: Some(region), ..self }
    }

    /// No side of a solution's box exceeds `2^-bits · |x|`. The default is 64.
    pub fn with_precision(self, bits: u32) -> Self {
        Self { precision: bits, ..self }
    }

    /// An enclosure of the optimum is enough once its width is this share of its size, or this much below one. The
    /// default is 10^-6.
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Whether to enclose the solutions that are not real too.
    pub fn with_complex(self, complex: bool) -> Self {
        Self { complex, ..self }
    }

    /// Whether to examine the real ones among infinitely many complex solutions, however long that takes.
    pub fn with_real(self, real: bool) -> Self {
        Self { real, ..self }
    }

    /// Whether to give each coordinate [exactly](Answer::exact_points) too.
    pub fn with_exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Whether to give all solutions of the equations as functions of the roots of one polynomial too.
    pub fn with_parametrization(self, parametrization: bool) -> Self {
        Self { parametrization, ..self }
    }

    /// Whether to prove the whole answer, however long that takes.
    pub fn with_certification(self, certification: bool) -> Self {
        Self { certification, ..self }
    }

    /// Makes a name the imaginary unit.
    pub fn with_imaginary_unit(self, name: impl Into<String>) -> Self {
        Self { imaginary_unit: Some(name.into()), ..self }
    }

    /// Solves in the field that a root of `modulus` generates modulo the problem's characteristic. It must be
    /// irreducible and have one variable, which names that root.
    pub fn with_extension(self, modulus: Polynomial<Rationals>) -> Self {
        Self { extension: Some(modulus), ..self }
    }

    /// Names the method that solves the equations, in place of the plan's choice.
    pub fn with_method(self, name: impl Into<String>) -> Self {
        Self { method: Some(name.into()), ..self }
    }

    /// Passes a setting to the method, such as `tolerance`.
    pub fn with_option(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.options.push((name.into(), value.to_string()));
        self
    }

    /// Has this solver alone find the real solutions or the optimum.
    pub fn with_real_solver(self, solver: RealSolver) -> Self {
        Self { real_solver: Some(solver), ..self }
    }

    /// Takes the methods from `registry`, which may hold plugins and your own solvers, and not just the built-in ones.
    pub fn with_registry(self, registry: Arc<Registry<System>>) -> Self {
        Self { registry: Some(registry), ..self }
    }

    /// The polynomial equations behind the question, by which a [`Checkpoint`](crate::Checkpoint) knows it.
    pub fn equations(&self) -> Result<System> {
        let problem = self.posed()?;
        if problem.parameters().len() > self.constants().count() {
            return ParametricSolver::equations(&problem);
        }
        Ok(self.reduce(&problem)?.equations())
    }

    /// The problem with its box as further conditions. The imaginary unit and the generator of a field are parameters.
    pub(super) fn posed(&self) -> Result<Problem> {
        let mut problem = self.problem.clone();
        for name in self.constants().filter(|name| !self.problem.parameters().contains(name)) {
            problem = problem.with_parameters([name]);
        }
        let Some(region) = self.region_for(problem.variables().len())? else { return Ok(problem) };
        let bounds = problem.variables().iter().zip(region.sides()).flat_map(|(name, side)| {
            let unknown = Expr::unknown(name);
            [unknown.at_least(side.lower.clone()), unknown.at_most(side.upper.clone())]
        });
        let bounds = Formula::all(bounds.collect::<Vec<_>>());
        Ok(problem.and(bounds))
    }

    /// The names that stand for numbers of a larger field.
    pub(super) fn constants(&self) -> impl Iterator<Item = &String> {
        self.imaginary_unit.iter().chain(self.extension.iter().flat_map(|modulus| modulus.ring().variables()))
    }

    /// The box, with a side for each of `count` unknowns.
    pub(super) fn region_for(&self, count: usize) -> Result<Option<Region>> {
        let Some(region) = &self.region else { return Ok(None) };
        match region.sides() {
            [side] => Region::new(vec![side.clone(); count]).map(Some),
            sides if sides.len() == count => Ok(Some(region.clone())),
            sides => Err(Error::invalid(format!("--box has {} sides for {count} variables", sides.len()))),
        }
    }

    pub(super) fn has_option(&self, name: &str) -> bool {
        self.options.iter().any(|(given, _)| given == name)
    }

    /// Whether the asker has chosen another method than the exact one, or has settings for a method.
    pub(super) fn prescribes_method(&self) -> bool {
        self.method.as_ref().is_some_and(|name| name != super::EXACT) || !self.options.is_empty()
    }

    /// Whether the search over boxes is asked for by name.
    pub(super) fn names_boxes(&self) -> bool {
        self.method.as_deref() == Some(super::BOXES)
    }

    /// Whether a flag asks for real solutions alone.
    pub(super) fn asks_for_reals(&self) -> bool {
        self.real
            || self.region.is_some()
            || self.real_solver.is_some()
            || !matches!(self.goal, Goal::All | Goal::Roots)
    }
}
