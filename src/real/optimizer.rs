//! The global optimum of a polynomial under equations and inequalities.
//!
//! Three methods take turns.
//!
//! - A covering of the system with one more variable `z = f(x)`, which is projected away last. The least `z` above
//!   which there are solutions is the infimum. That assumes nothing, so it is right at singular points and at infinity.
//! - Critical points of `f`. They are used only after it is proved that the infimum is reached on the closed set of
//!   the weak conditions, and only if a point that reaches it meets the strict ones too.
//! - The exact solver, if the equations have finitely many complex solutions. Only the best get their exact values.

use zeroset_impls::{Integer, Integers, Monomial, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, FloatEnvironment, Guarantee, Result, Ring, Solver};

use super::answer::RealSolutions;
use super::boxed::BoxedSolutions;
use super::boxes::Boxes;
use super::constraint::{Conjunction, Constraint, Signs};
use super::coverings::local::Infimum;
use super::coverings::search::Covering;
use super::critical::{Function, critical_points};
use super::linear::Reduction;
use super::methods::{Centers, FIRST_ALLOWANCE, Finiteness, Methods, Orders, conditions};
use super::samples::{Sample, are_equal};
use super::simplify::simplify;
use super::solver::{RealSolver, conjunction, integral};
use super::turns::{SAMPLING_CRITICAL_FACTOR, decide, samples_of_cells};
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::point::Point;
use crate::algebra::algebraic::resultant::Integral;
use crate::data::strategy::{in_turns, race};
use crate::problem::semialgebraic::SemialgebraicSystem;

/// Finds the global minimum or maximum of a polynomial on the real solutions of a system.
///
/// ```
/// use zeroset::real::{Optimizer, Outcome};
/// use zeroset::{Context, RealAlgebraic, SemialgebraicSystem, Solver, System};
///
/// let circle = SemialgebraicSystem::try_from(&"x^2 + y^2 = 1".parse::<System>()?)?;
/// let sum = circle.ring().variable(0) + circle.ring().variable(1);
/// let best = Optimizer::maximize(sum).solve(&circle, &Context::default())?;
/// assert_eq!((best.outcome, best.value), (Outcome::Attained, RealAlgebraic::from(2).nth_root(2)));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Optimizer {
    objective: Polynomial<Rationals>,
    is_maximum: bool,
    solver: RealSolver,
}

/// What kind of optimum a problem has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Some solution has the best value.
    Attained,
    /// Solutions come arbitrarily near a finite bound, and none reaches it.
    Approached,
    /// A search over boxes has bounds on the best value, and a solution that comes within them. Only a
    /// [`Question`](crate::Question) gets this outcome.
    Enclosed,
    /// There is no finite bound.
    Unbounded,
    /// The conditions have no real solution.
    Infeasible,
}

/// The answer of an [`Optimizer`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// What kind of optimum there is.
    pub outcome: Outcome,
    /// The best value or the bound, if it is attained or approached.
    pub value: Option<RealAlgebraic>,
    /// The points that reach the value.
    pub solutions: RealSolutions,
    /// What the answer rests on.
    pub guarantee: Guarantee,
}

impl Optimum {
    pub(super) fn without_points(outcome: Outcome, value: Option<RealAlgebraic>, guarantee: Guarantee) -> Self {
        Self { outcome, value, solutions: RealSolutions::none(guarantee), guarantee }
    }

    /// The last coordinate of each sample is the value.
    pub(super) fn attained(value: RealAlgebraic, mut samples: Vec<Sample>, guarantee: Guarantee) -> Self {
        samples.iter_mut().for_each(|sample| drop(sample.point.0.pop()));
        let solutions = RealSolutions::of_samples(samples, guarantee);
        Self { outcome: Outcome::Attained, value: Some(value), guarantee: solutions.guarantee, solutions }
    }
}

impl Optimizer {
    /// The solver for the least value of `objective`.
    pub fn minimize(objective: Polynomial<Rationals>) -> Self {
        Self { objective, is_maximum: false, solver: RealSolver::default() }
    }

    /// The solver for the greatest value of `objective`.
    pub fn maximize(objective: Polynomial<Rationals>) -> Self {
        Self { is_maximum: true, ..Self::minimize(objective) }
    }

    /// The optimizer with the methods of `solver`. Critical points alone decide only some problems.
    pub fn with_solver(self, solver: RealSolver) -> Self {
        Self { solver, ..self }
    }
}

impl Solver<SemialgebraicSystem> for Optimizer {
    type Answer = Optimum;

    fn name(&self) -> &str {
        if self.is_maximum { "maximize" } else { "minimize" }
    }

    fn solve(&self, system: &SemialgebraicSystem, context: &Context) -> Result<Optimum> {
        let _floats = FloatEnvironment::standard();
        if self.objective.ring() != system.ring() {
            return Err(Error::invalid(format!(
                "the objective {} has other variables than the system",
                self.objective
            )));
        }
        let objective = if self.is_maximum { -&self.objective } else { self.objective.clone() };
        let mut least = minimize(&objective, system, self.solver.methods, context)?;
        least.solutions.variables = system.variables().to_vec();
        Ok(Optimum { value: least.value.map(|value| if self.is_maximum { -&value } else { value }), ..least })
    }
}

fn minimize(
    f: &Polynomial<Rationals>,
    system: &SemialgebraicSystem,
    methods: Methods,
    context: &Context,
) -> Result<Optimum> {
    let infeasible = Optimum::without_points(Outcome::Infeasible, None, Guarantee::Proved);
    let (ring, z) = (system.ring().over(Integers), system.variables().len());
    let Some(feasible) = simplify(&conjunction(system.conditions(), &ring, context)?, context)? else {
        return Ok(infeasible);
    };

    let extended = PolynomialRing::new(Rationals, system.variables().iter().map(String::as_str).chain(["#value"]));
    let graph_ring = extended.over(Integers);
    let link = integral(&(extended.variable(z) - f.map(&extended, Clone::clone)), &graph_ring);
    let mut graph = conjunction(system.conditions(), &graph_ring, context)?;
    graph.constraints.push(Constraint::new(&link, Signs::ZERO, context)?);
    let Some(graph) = simplify(&graph, context)? else { return Ok(infeasible) };
    let Some(reduction) = Reduction::new(graph, Some(z)).eliminate(context)? else { return Ok(infeasible) };

    let last = reduction.variables().len() - 1;
    let (graph, multiple, mut finiteness) =
        (reduction.system(), integral(f, &ring), Finiteness::new(&feasible, methods));
    let (mut orders, mut centers) = (Orders::new(Some(last), methods), Centers::new(methods));
    let critical = |_, context: &Context| at_critical_points(&feasible, &multiple, &link, context);
    let found = in_turns(context, FIRST_ALLOWANCE, |round| {
        race(
            context,
            round,
            [
                orders.coverings(&graph, round, &Covering::infimum).map(Found::Infimum),
                centers.critical_points(SAMPLING_CRITICAL_FACTOR * round.allowance, &critical).map(Found::Optimum),
                finiteness.exact_solver(&feasible, round).map(Found::Boxed),
            ],
        )
    })?;
    let without_points = |outcome, value| Optimum::without_points(outcome, value, Guarantee::Proved);
    Ok(match found {
        Found::Optimum(optimum) => optimum,
        Found::Boxed(all) => among(all.meeting(&conditions(&feasible), context)?, f, context)?,
        Found::Infimum(Infimum::Infeasible) => without_points(Outcome::Infeasible, None),
        Found::Infimum(Infimum::Unbounded) => without_points(Outcome::Unbounded, None),
        Found::Infimum(Infimum::Approached(value)) => without_points(Outcome::Approached, Some(value)),
        Found::Infimum(Infimum::Attained(value, cells)) => {
            let level_set = at_value(&graph, last, &value, context)?;
            let restored = |sample: Sample| Ok(Sample { point: reduction.restore(sample.point, context)?, ..sample });
            let samples = samples_of_cells(&level_set, cells, context)?.into_iter().map(restored);
            Optimum::attained(value, samples.collect::<Result<_>>()?, Guarantee::Proved)
        }
    })
}

/// The answer of the method that finished first.
enum Found {
    Infimum(Infimum),
    Optimum(Optimum),
    Boxed(BoxedSolutions),
}

/// The minimum of `f` on finitely many points.
fn among(feasible: BoxedSolutions, f: &Polynomial<Rationals>, context: &Context) -> Result<Optimum> {
    let BoxedSolutions { points, mut guarantee } = feasible;
    let ranges = points.iter().map(|point| point.enclose(f)).collect::<Result<Vec<_>>>()?;
    let bound = ranges.iter().map(|range| &range.upper).min();
    let mut candidates = Vec::new();
    for (mut point, _) in points.into_iter().zip(&ranges).filter(|(_, range)| Some(&range.lower) <= bound) {
        let value = point.value(f, context)?;
        guarantee = guarantee.min(point.guarantee);
        candidates.push((value, point));
    }
    let Some(least) = candidates.iter().map(|candidate| &candidate.0).min().cloned() else {
        return Ok(Optimum::without_points(Outcome::Infeasible, None, guarantee));
    };
    let best = candidates.into_iter().filter(|candidate| candidate.0 == least).map(|candidate| candidate.1);
    let solutions = RealSolutions::of_boxed(best.collect(), guarantee, context)?;
    Ok(Optimum { outcome: Outcome::Attained, value: Some(least), guarantee: solutions.guarantee, solutions })
}

/// `system` with `variable` held at a root of the polynomial of `value`.
fn at_value(system: &Conjunction, variable: usize, value: &RealAlgebraic, context: &Context) -> Result<Conjunction> {
    let f = system.ring.from_univariate(&value.minimal_polynomial(context)?, variable);
    Ok(system.with([&system.constraints[..], &[Constraint::of_product([(f, 1)], Signs::ZERO)]].concat()))
}

/// The minimum of a positive multiple `f` of the objective, whose value `link` gives as one more variable.
fn at_critical_points(feasible: &Conjunction, f: &Integral, link: &Integral, context: &Context) -> Result<Optimum> {
    let weakened = feasible.constraints.iter().filter(|constraint| constraint.signs != Signs::NONZERO);
    let closed = feasible.with(weakened.map(|c| Constraint { signs: c.signs | Signs::ZERO, ..c.clone() }).collect());
    let compactness =
        is_coercive(&closed, f, context)?.ok_or_else(|| Error::undecided("the optimum may lie at infinity"))?;
    let (found, guarantee) = critical_points(&closed, Function::Polynomial(f), false, context)?;
    let (guarantee, z) = (guarantee.min(compactness), feasible.dimension());
    let mut candidates = Vec::new();
    for mut point in found.into_iter().map(|critical| critical.point) {
        point.0.extend(Point::origin(1).0);
        point.solve_linear(link, z, context)?;
        candidates.push(point);
    }
    // Only a value that doubles cannot rule out is worth a polynomial of its own.
    let bound = candidates.iter().map(|point| point.0[z].filter().upper()).fold(f64::INFINITY, f64::min);
    candidates.retain(|point| point.0[z].filter().lower() <= bound);
    let values = candidates.iter().map(|point| point.0[z].to_algebraic(context)).collect::<Result<Vec<_>>>()?;
    let Some(least) = values.iter().min() else {
        return Ok(Optimum::without_points(Outcome::Infeasible, None, guarantee));
    };
    let mut samples: Vec<Sample> = Vec::new();
    for (point, _) in candidates.into_iter().zip(&values).filter(|(_, value)| *value == least) {
        let mut is_new = Point(point.0[..z].to_vec()).satisfies(feasible, context)?;
        for known in &samples {
            is_new = is_new && !are_equal(&known.point, &point, context)?;
        }
        // Every minimum is a critical point, and those are finitely many.
        samples.extend(is_new.then_some(Sample { point, is_isolated: true }));
    }
    if samples.is_empty() {
        return Err(Error::undecided("the optimum lies where a strict condition fails"));
    }
    Ok(Optimum::attained(least.clone(), samples, guarantee))
}

/// What it rests on that `f` is bounded above only on bounded parts of the `closed` set; `None` if that is not shown.
///
/// Along solutions that go to infinity with `f` bounded above, some direction is a limit. In it the highest form of each
/// condition meets that condition, and that of `f` is not positive.
fn is_coercive(closed: &Conjunction, f: &Integral, context: &Context) -> Result<Option<Guarantee>> {
    if Boxes::new(closed).is_bounded() {
        return Ok(Some(Guarantee::Proved));
    }
    let polynomials: Vec<_> = closed.constraints.iter().map(|c| (c.polynomial(&closed.ring), c.signs)).collect();
    let polynomials = [&polynomials[..], &[(f.clone(), Signs::NONPOSITIVE)]].concat();
    // Any positive weights will do. The second ones give the highest powers of all variables the same degree.
    let degree = |variable| polynomials.iter().map(|(g, _)| g.degree_in(variable)).fold(1, u32::max);
    let degrees: Vec<_> = (0..closed.dimension()).map(degree).collect();
    let common = degrees.iter().fold(Integer::from(1), |common, &degree| common.lcm_u(degree));
    let mut choices =
        vec![vec![Integer::from(1); degrees.len()], degrees.iter().map(|&d| common.clone() / d).collect()];
    choices.dedup();
    for weights in choices {
        if let Some(guarantee) = has_no_direction(closed, &polynomials, &weights, context)? {
            return Ok(Some(guarantee));
        }
    }
    Ok(None)
}

/// What it rests on that the highest forms of `polynomials` have their signs at no point of the unit sphere.
fn has_no_direction(
    like: &Conjunction,
    polynomials: &[(Integral, Signs)],
    weights: &[Integer],
    context: &Context,
) -> Result<Option<Guarantee>> {
    let ring = &like.ring;
    let weight = |monomial: &Monomial| monomial.powers().map(|(v, e)| weights[v].clone() * e).sum::<Integer>();
    let highest_form = |(g, signs): &(Integral, Signs)| {
        let top = g.terms().iter().map(|term| weight(&term.0)).max().filter(|top| *top > 0);
        let terms = g.terms().iter().filter(|term| Some(weight(&term.0)) == top);
        Constraint::new(&ring.polynomial(terms.cloned()), *signs, context)
    };
    let squares = (0..like.dimension()).map(|variable| ring.variable(variable) * ring.variable(variable));
    let sphere = Constraint::new(&squares.fold(ring.integer(-1), |sum, square| sum + square), Signs::ZERO, context);
    let directions = like.with(polynomials.iter().map(highest_form).chain([sphere]).collect::<Result<_>>()?);
    match simplify(&directions, context)? {
        None => Ok(Some(Guarantee::Proved)),
        Some(directions) => Ok(decide(&directions, Methods::All, context)?.err()),
    }
}
