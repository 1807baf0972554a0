//! The methods that take turns, as rows for the tables in `turns` and `optimizer`, with what they keep between rounds.

use zeroset_impls::Rationals;
use zeroset_traits::{Context, Error, Result, Solver};

use super::boxed::{BoxedSolutions, FIRST_BITS};
use super::boxes::Boxes;
use super::constraint::Conjunction;
use super::coverings::search::{Covering, Subject};
use super::finite::counted;
use super::witness::Search;
use crate::algebra::algebraic::point::Point;
use crate::algebra::algebraic::resultant::Integral;
use crate::algebra::exact::ExactSolver;
use crate::data::ahead::side_by_side;
use crate::data::strategy::{Method, Rival, Round, first};
use crate::problem::semialgebraic::{Condition, Relation};
use crate::problem::system::System;

/// The allowance of the first round, in which most small problems are decided.
pub(super) const FIRST_ALLOWANCE: u64 = 2_000_000;
/// Intervals get one part in so many of an allowance: what they can refute at all, they mostly refute at once.
const INTERVAL_PARTS: u64 = 4;
/// The number of orders of the variables that are kept through all rounds. Each round tries a new one besides.
const LASTING_ORDERS: u64 = 2;
/// After so many centers with infinitely many critical points, that is no chance.
const MOST_CENTERS: u64 = 8;
/// The exact solver gets so many allowances. Where it applies it mostly wins by far, and the others then only delay it.
const EXACT_FACTOR: u64 = 16;
/// It joins in this round, so that small systems keep the proofs and the exact points that the others give at once.
const FIRST_EXACT_ROUND: u64 = 1;

const COVERINGS: &str = "cylindrical coverings";
const COVERINGS_REASON: &str = "they decide every system, and suit few variables";

/// Which methods may be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Methods {
    #[default]
    All,
    Coverings,
    CriticalPoints,
}

/// Answers only if there is no solution.
pub(super) fn intervals(boxes: &mut Boxes, round: Round) -> Rival<'_, ()> {
    let refute = |context: &Context| Ok(boxes.refute(context)?.then_some(()));
    Rival::new("interval propagation", "it may show cheaply that there is no solution", refute)
        .within(round.allowance / INTERVAL_PARTS)
}

/// Answers only if there is a solution.
pub(super) fn descent(search: &mut Search, round: Round) -> Rival<'_, Point> {
    let find = |context: &Context| search.find(context).map(Some);
    Rival::new("numerical descent", "one solution is enough, and it is checked exactly", find).within(round.allowance)
}

/// What is asked of the covering in each order.
type Task<'a, T> = dyn Fn(&mut Covering, &Context) -> Result<T> + Sync + 'a;

/// Coverings of one system in several orders of the variables. They keep their projections.
pub(super) struct Orders {
    coverings: Vec<Covering>,
    /// The variables from this one on must be projected away last.
    last: Option<usize>,
    methods: Methods,
}

impl Orders {
    pub fn new(last: Option<usize>, methods: Methods) -> Self {
        Self { coverings: Vec::new(), last, methods }
    }

    /// The row for a table of methods. Each order gets the allowance of the round for `task`.
    pub fn coverings<'a, T: Send + 'a>(
        &'a mut self,
        system: &'a Conjunction,
        round: Round,
        task: &'a Task<'a, T>,
    ) -> Rival<'a, T> {
        let applies = self.methods != Methods::CriticalPoints;
        Rival::new(COVERINGS, COVERINGS_REASON, move |context| self.cover(system, round, task, context)).when(applies)
    }

    /// The same where coverings are the only method.
    pub fn turn<T: Send>(
        &mut self,
        subject: &dyn Subject,
        round: Round,
        task: &Task<T>,
        context: &Context,
    ) -> Result<Option<T>> {
        first(context, [Method::new(COVERINGS, COVERINGS_REASON, |context| self.cover(subject, round, task, context))])
    }

    /// The covering that has just answered.
    pub fn winner(&self) -> &Covering {
        self.coverings.last().expect("one has answered")
    }

    fn cover<T: Send>(
        &mut self,
        subject: &dyn Subject,
        round: Round,
        task: &Task<T>,
        context: &Context,
    ) -> Result<Option<T>> {
        self.renew(subject, round.number, context.seed());
        let attempt = |covering, context: &Context| context.within(round.allowance, |context| task(covering, context));
        let mut outcomes = side_by_side(context, round.is_long(), &mut self.coverings, attempt, Option::is_some);
        let outcome = outcomes.pop().expect("there is an order");
        // How far the others have got depends on the threads.
        self.coverings.truncate(outcomes.len() + usize::from(outcome.is_ok()));
        outcome
    }

    fn renew(&mut self, system: &dyn Subject, round: u64, seed: u64) {
        self.coverings.truncate(LASTING_ORDERS as usize);
        for rule in (self.coverings.len() as u64..LASTING_ORDERS).chain([LASTING_ORDERS + round]) {
            let new = system.covering(rule, seed, self.last);
            if !self.coverings.iter().any(|covering| covering.has_order_of(&new)) {
                self.coverings.push(new);
            }
        }
    }
}

/// The random centers from which distances have been measured in vain.
pub(super) struct Centers {
    failed: u64,
    methods: Methods,
}

impl Centers {
    pub fn new(methods: Methods) -> Self {
        Self { failed: 0, methods }
    }

    /// `task` gets the number of the center to use, and fails with [`Error::Undecided`] if it does not do.
    pub fn critical_points<'a, T: 'a>(
        &'a mut self,
        allowance: u64,
        task: &'a (dyn Fn(u64, &Context) -> Result<T> + Sync),
    ) -> Rival<'a, T> {
        let applies = self.methods != Methods::Coverings && self.failed < MOST_CENTERS;
        let attempt = move |context: &Context| match task(self.failed, context) {
            Err(Error::Undecided(cause)) => {
                self.failed += 1;
                let is_hopeless = self.methods == Methods::CriticalPoints && self.failed == MOST_CENTERS;
                if is_hopeless { Err(Error::Undecided(cause)) } else { Ok(None) }
            }
            other => other.map(Some),
        };
        Rival::new("critical points", "they suit many variables and few conditions", attempt)
            .when(applies)
            .within(allowance)
    }
}

/// The hope that the equations of a system have finitely many complex solutions.
pub(super) struct Finiteness {
    is_possible: bool,
}

impl Finiteness {
    pub fn new(system: &Conjunction, methods: Methods) -> Self {
        let equations = system.constraints.iter().filter(|constraint| constraint.is_equation()).count();
        Self { is_possible: methods == Methods::All && equations >= system.dimension() }
    }

    /// Answers with the real solutions of the equations, which [`conditions`] are yet to be asked of.
    pub fn exact_solver<'a>(&'a mut self, system: &'a Conjunction, round: Round) -> Rival<'a, BoxedSolutions> {
        let applies = self.is_possible && round.number >= FIRST_EXACT_ROUND;
        let solve = move |context: &Context| {
            let found = match finite_solutions(system, context) {
                // A spent budget or an observer fails again here. Any other limit is the solver's own.
                Err(Error::Limit(_) | Error::Undecided(_)) => context.charge(0).map(|()| None)?,
                found => found?,
            };
            self.is_possible = found.is_some();
            Ok(found)
        };
        Rival::new("the exact solver", "there are enough equations for finitely many complex solutions", solve)
            .when(applies)
            .within(round.allowance.saturating_mul(EXACT_FACTOR))
    }
}

/// The real solutions of the equations, if the complex ones are finitely many.
pub(super) fn finite_solutions(conjunction: &Conjunction, context: &Context) -> Result<Option<BoxedSolutions>> {
    let (ring, solver) = (conjunction.ring.over(Rationals), ExactSolver::default().with_precision(FIRST_BITS));
    let rational = |f: &Integral| f.map(&ring, |c| c.into());
    let equations = conjunction.constraints.iter().filter(|constraint| constraint.is_equation());
    let equations: Vec<_> = equations.map(|constraint| constraint.polynomial(&conjunction.ring)).collect();
    let solve = |system: System| {
        let found = counted(&equations, context, |context| solver.solve(&system, context))?;
        Ok((found.dimension <= Some(0)).then(|| BoxedSolutions::new(system, &solver, &found, FIRST_BITS, context)))
    };
    let system = System::new(ring.clone(), equations.iter().map(rational).collect())?;
    let strict = conjunction.constraints.iter().filter(|constraint| constraint.signs.is_strict());
    let nonzero: Vec<_> = strict.flat_map(|constraint| &constraint.factors).map(|factor| rational(&factor.0)).collect();
    match solve(system.clone())? {
        // A strict condition removes the components on its boundary, as `x > 0` does with the plane `x = 0`.
        None if !nonzero.is_empty() => solve(system.with_inequations(nonzero)?),
        found => Ok(found),
    }
}

/// The constraints that are not equations.
pub(super) fn conditions(conjunction: &Conjunction) -> Vec<Condition> {
    let ring = conjunction.ring.over(Rationals);
    let conditions = conjunction.constraints.iter().filter_map(|constraint| {
        let relation = constraint.signs.relation().filter(|&relation| relation != Relation::Equal)?;
        Some(Condition::new(constraint.polynomial(&conjunction.ring).map(&ring, |c| c.into()), relation))
    });
    conditions.collect()
}
