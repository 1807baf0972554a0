//! The regions of the parameters in which the real solutions are alike.
//!
//! A covering of the parameters gets the label of each cell from the space of the unknowns above its sample. That is
//! complete, and suits few unknowns. With many, the `discriminant` variety tells where the label may change, and the
//! real solver counts the solutions at one sample in each cell.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use zeroset_impls::{Integer, Integers, PolynomialRing, Rationals, Sorting};
use zeroset_traits::{Context, Guarantee, Result, Ring, Sign};

use super::description::{Part, Task, describe, export};
use super::discriminant::discriminant_variety;
use super::quantifiers::truth;
use super::theory::Theory;
use super::{Ends, RealSet, ends};
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::point::Point;
use crate::algebra::algebraic::resultant::Integral;
use crate::data::strategy::{Method, Round, first, in_turns};
use crate::problem::expr::Expr;
use crate::problem::formula::Formula;
use crate::real::constraint::{Conjunction, Constraint, Signs};
use crate::real::coverings::line::Reason;
use crate::real::coverings::partition::{Oracle, Partition};
use crate::real::coverings::projection::Derived;
use crate::real::coverings::scope::Posed;
use crate::real::coverings::search::Covering;
use crate::real::linear::Reduction;
use crate::real::methods::{FIRST_ALLOWANCE, Methods, Orders, conditions, finite_solutions};
use crate::real::simplify::simplify;
use crate::real::tarski::{Table, Tarski};
use crate::real::turns::{Sampled, sample};

/// The discriminant variety gets so many allowances, since F4 counts far more work than it takes.
const DISCRIMINANT_FACTOR: u64 = 16;
/// It joins in this round, so that small systems keep the proofs of the coverings.
const FIRST_VARIETY_ROUND: u64 = 2;
/// Once the open regions are known, the special values get rounds up to this allowance: a few seconds in all.
const PATIENCE: u64 = 400_000_000;

/// The labels that are no finite counts.
const INFINITE: usize = usize::MAX;
const UNKNOWN: usize = usize::MAX - 1;

/// The number of real solutions in a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    /// The region consists of special values, which were too costly to examine.
    Unknown,
    /// So many.
    Finite(usize),
    /// Infinitely many.
    Infinite,
}

/// An end of an interval that depends on parameters.
#[derive(Clone, Debug, PartialEq)]
pub enum Branch {
    /// The value of this expression.
    Formula(Expr),
    /// The real root of a polynomial in the unknown that has this place among them, from zero for the least.
    Root(Expr, usize),
}

/// Values of the parameters at which the real solutions are alike.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParameterRegion {
    /// The condition on the parameters.
    pub formula: Formula,
    /// The number of real solutions.
    pub count: Count,
    /// For inequalities in one unknown, the intervals of solutions. Each end comes with whether it is a solution, and
    /// an infinite one is `None`.
    pub intervals: Option<Vec<Ends<Branch>>>,
    /// Whether it has inner points.
    pub is_open: bool,
}

type Regions = (Vec<ParameterRegion>, Guarantee);

fn count_of(label: usize) -> Count {
    match label {
        INFINITE => Count::Infinite,
        UNKNOWN => Count::Unknown,
        count => Count::Finite(count),
    }
}

/// The oracle that asks `label` once all free variables have their values, and only once for each.
fn at_points<'a>(
    label: impl Fn(&mut Covering, &mut Point, &Context) -> Result<(usize, Reason)> + 'a,
    first: usize,
) -> Box<Oracle<'a>> {
    let known: RefCell<BTreeMap<Vec<RealAlgebraic>, (usize, Reason)>> = RefCell::default();
    Box::new(move |covering: &mut Covering, level, point: &mut Point, context: &Context| {
        if level > first {
            return Ok(None);
        }
        let values = covering.values[first..].to_vec();
        let found = known.borrow().get(&values).cloned();
        let found = found.map_or_else(|| label(covering, point, context), Ok)?;
        Ok(Some(known.borrow_mut().entry(values).or_insert(found).clone()))
    })
}

impl RealSet {
    fn of_conjunction(conjunction: &Conjunction) -> Self {
        let table = Table::new(conjunction.ring.clone());
        Self { formula: table.formula_of(conjunction), table, variables: (0..conjunction.dimension()).collect() }
    }

    /// If the set is a conjunction that may have solutions: a system with as many above each value of its last so many
    /// variables, without the others that a linear equation gives.
    pub(super) fn system(&self, kept: usize, context: &Context) -> Result<Option<Conjunction>> {
        let Some(conjunction) = self.table.conjunction_of(&self.formula) else { return Ok(None) };
        let Some(simple) = simplify(&conjunction.in_order(&self.variables), context)? else { return Ok(None) };
        Ok(Reduction::new(simple, Some(self.variables.len() - kept)).eliminate(context)?.map(|it| it.system()))
    }

    /// The regions of the last so many variables, by the number of solutions in the others. Unless it `is_patient`,
    /// special values may be left unexamined.
    pub fn regions(mut self, parameters: usize, is_patient: bool, context: &Context) -> Result<Regions> {
        let (guarantee, system) = (self.reduce(context)?, self.system(parameters, context)?);
        self = system.as_ref().map_or(self, Self::of_conjunction);
        let (unknowns, data) = self.variables.split_at(self.variables.len() - parameters);
        let body = self.formula.clone();
        let formula = if unknowns.is_empty() {
            body
        } else {
            Tarski::Quantified { is_universal: false, bound: unknowns.to_vec(), body: Box::new(body) }
        };
        let count = |covering: &mut Covering, context: &Context| {
            let label = |covering: &mut Covering, point: &mut Point, context: &Context| {
                covering.count(point, context).map(|(count, reason)| (count.unwrap_or(INFINITE), reason))
            };
            let oracle = if unknowns.is_empty() { truth(covering) } else { at_points(label, covering.free().start) };
            let task = Task { variables: covering.free(), oracle: &*oracle, ignored: None, is_generic: false };
            describe(covering, &task, context)
        };
        let (posed, mut orders) =
            (Posed { table: &self.table, formula: &formula, variables: data }, Orders::new(None, Methods::All));
        let mut by_variety = system.filter(|_| !unknowns.is_empty()).map(|system| ByVariety::new(&self, system, data));
        let mut open = None;
        let (mut regions, own) = in_turns(context, FIRST_ALLOWANCE, |round| {
            if let Some(parts) = orders.turn(&posed, round, &count, context)? {
                let region =
                    |part: &Part| Ok(self.region(part, export(orders.winner(), &part.formula, &self.table, data)?));
                return Ok(Some((parts.iter().map(region).collect::<Result<_>>()?, Guarantee::Proved)));
            }
            if let Some(method) = by_variety.as_mut().filter(|_| open.is_none() && round.number >= FIRST_VARIETY_ROUND)
            {
                let reason = "it suits many unknowns and few parameters";
                open = first(
                    context,
                    [Method::new("the discriminant variety", reason, |context| method.turn(round, context))],
                )?;
            }
            let is_whole = |found: &Regions| found.0.iter().all(|region| region.count != Count::Unknown);
            Ok(open.take_if(|found| is_whole(found) || !is_patient && round.allowance >= PATIENCE))
        })?;
        regions.order_by_key(|region| (!region.is_open, std::cmp::Reverse(region.count)));
        Ok((regions, guarantee.min(own)))
    }

    fn region(&self, part: &Part, formula: Tarski) -> ParameterRegion {
        ParameterRegion {
            formula: self.written(&formula),
            count: count_of(part.label),
            intervals: None,
            is_open: part.is_open,
        }
    }

    /// The regions of all variables but the first, by the intervals of solutions in that one.
    pub fn cases(self, context: &Context) -> Result<Regions> {
        let ((set, guarantee), mut orders) = (self.without_quantifiers(context)?, Orders::new(Some(1), Methods::All));
        let ring = &set.table.ring;
        let task = |covering: &mut Covering, context: &Context| {
            let patterns: RefCell<Vec<Vec<Ends<Branch>>>> = RefCell::default();
            let label = |covering: &mut Covering, point: &mut Point, context: &Context| {
                let ((pattern, reason), mut known) = (pattern(ring, covering, point, context)?, patterns.borrow_mut());
                let label = known.iter().position(|other| *other == pattern).unwrap_or(known.len());
                if label == known.len() {
                    known.push(pattern);
                }
                Ok((label, reason))
            };
            let task = Task {
                variables: 1..covering.free().end,
                oracle: &*at_points(label, 1),
                ignored: None,
                is_generic: false,
            };
            let parts = describe(covering, &task, context)?;
            Ok((parts, patterns.take()))
        };
        let (parts, patterns) = in_turns(context, FIRST_ALLOWANCE, |round| orders.turn(&set, round, &task, context))?;
        let region = |part: &Part| {
            let intervals = patterns[part.label].clone();
            let is_finite = intervals.iter().all(|[lower, upper]| lower.is_some() && lower == upper);
            let count = if is_finite { Count::Finite(intervals.len()) } else { Count::Infinite };
            let formula = export(orders.winner(), &part.formula, &set.table, &set.variables)?;
            Ok(ParameterRegion { count, intervals: Some(intervals), ..set.region(part, formula) })
        };
        let mut regions = parts.iter().map(region).collect::<Result<Vec<_>>>()?;
        regions.order_by_key(|region| (!region.is_open, std::cmp::Reverse(region.count)));
        Ok((regions, guarantee))
    }
}

/// The intervals of solutions on the line of the first variable above `point`, and why their ends stay the same roots.
/// The ends are written in the variables of `ring`.
fn pattern(
    ring: &PolynomialRing<Integers>,
    covering: &mut Covering,
    point: &mut Point,
    context: &Context,
) -> Result<(Vec<Ends<Branch>>, Reason)> {
    let mut own: Vec<_> = covering.stated.clone().filter(|&id| covering.projection.level(id) == 0).collect();
    own.order_by_key(|&id| covering.projection.polynomial(id).main_degree());
    let truth = truth(covering);
    let oracle = |covering: &mut Covering, level, point: &mut Point, context: &Context| {
        let mut found = truth(covering, level, point, context)?;
        found.iter_mut().filter(|_| level == 0).for_each(|(_, reason)| reason.polynomials.extend(&own));
        Ok(found)
    };
    let mut partition = Partition::new(0..1, &oracle, false);
    let mut reason = partition.cover(covering, point, context)?;
    let mut branch_at = |value: RealAlgebraic| {
        for &id in &own {
            let mut f = (*covering.projection.polynomial(id)).clone();
            let roots = point.roots(&f, 0, context)?;
            let Some(place) = roots.values.iter().position(|root| *root == value).filter(|_| !roots.is_nullified)
            else {
                continue;
            };
            let leading = loop {
                reason
                    .polynomials
                    .extend(covering.projection.factors(Derived::Coefficient(id, f.main_degree()), context)?);
                match point.sign(&f.initial(), context)? {
                    Sign::Zero => f = f.tail(),
                    sign => break sign,
                }
            };
            let f = if leading == Sign::Negative { -f } else { f };
            let f = f.renumbered(ring, &|variable| covering.order[variable]);
            return Ok(branch(&f, place, roots.values.len()));
        }
        unreachable!("an end is the root of a condition")
    };
    let mut pattern = Vec::new();
    for interval in partition.intervals(1) {
        let [lower, upper] = ends(interval)
            .map(|end| end.map(|(value, is_closed)| branch_at(value).map(|it| (it, is_closed))).transpose());
        let (lower, upper): (Result<_>, Result<_>) = (lower, upper);
        pattern.push([lower?, upper?]);
    }
    Ok((pattern, reason))
}

/// The root at `place` among the `count` real ones of `f` in the first variable. Its leading coefficient is positive.
fn branch(f: &Integral, place: usize, count: usize) -> Branch {
    let expression = |g: &Integral| Expr::from(g.map(&g.ring().over(Rationals), |c| c.into()));
    let [c, b, a] = [0, 1, 2].map(|exponent| f.in_variable(0).coefficient(exponent));
    let fraction = |above: &Integral, below: &Integral| {
        let common = above.gcd(below);
        let common = if below.terms()[0].1.cmp0() == common.terms()[0].1.cmp0() { common } else { -common };
        let [above, below] = [above, below].map(|it| expression(&it.divide_exact(&common).expect("a GCD divides")));
        above / below
    };
    Branch::Formula(match f.main_degree() {
        1 => fraction(&-c, &b),
        2 if count == 1 => fraction(&-b, &a.scaled(&2.into())),
        2 => {
            // With an even b, the formula is shorter by halves.
            let two = f.ring().constant(Integer::from(2));
            let (b, a, c) = b
                .divide_exact(&two)
                .map_or_else(|| (b.clone(), &a * &two, &c * &two), |half| (half, a.clone(), c.clone()));
            let radical = expression(&(&b * &b - &a * &c)).sqrt();
            (expression(&-b) + if place == 0 { -radical } else { radical }) / expression(&a)
        }
        _ => return Branch::Root(expression(f), place),
    })
}

/// The regions by way of the discriminant variety, with what is kept between rounds.
struct ByVariety<'a> {
    set: &'a RealSet,
    system: Conjunction,
    parameters: &'a [usize],
    /// The condition that the parameters are off the variety, once that is known; `Some(None)` if there is none.
    general: Option<Option<Tarski>>,
    orders: Orders,
    /// For an order of the parameters and their values, the label and what it rests on. The orders run side by side, so
    /// none may use the work of another.
    counts: Mutex<BTreeMap<Vec<usize>, Counts>>,
    /// What the variety rests on.
    guarantee: Guarantee,
}

type Counts = BTreeMap<Vec<RealAlgebraic>, (usize, Guarantee)>;

impl<'a> ByVariety<'a> {
    fn new(set: &'a RealSet, system: Conjunction, parameters: &'a [usize]) -> Self {
        let (orders, guarantee) = (Orders::new(None, Methods::All), Guarantee::Proved);
        Self { set, system, parameters, general: None, orders, counts: Mutex::default(), guarantee }
    }

    fn turn(&mut self, round: Round, context: &Context) -> Result<Option<Regions>> {
        let Self { set, system, parameters, general, orders, counts, guarantee } = self;
        let (table, round) = (&set.table, Round { allowance: DISCRIMINANT_FACTOR * round.allowance, ..round });
        if general.is_none() {
            *general = context.within(round.allowance, |context| {
                let Some(variety) = discriminant_variety(system, parameters[0], context)? else { return Ok(None) };
                *guarantee = variety.guarantee;
                table.condition(&variety.polynomials.iter().collect::<Vec<_>>(), Signs::NONZERO, context).map(Some)
            })?;
        }
        let Some(Some(general)) = &*general else { return Ok(None) };
        // On a line the special values are points, and each is a sample.
        let is_generic = parameters.len() > 1;
        let counts = &*counts;
        let counts = || counts.lock().unwrap_or_else(PoisonError::into_inner);
        let label = |known: &RefCell<Counts>, covering: &mut Covering, point: &mut Point, context: &Context| {
            let reason = Reason { polynomials: covering.stated.clone().collect(), ..Reason::default() };
            for id in covering.stated.clone().filter(|_| is_generic) {
                if covering.sign(id, point, context)? == Sign::Zero {
                    return Ok((UNKNOWN, reason));
                }
            }
            let mut values = covering.values.clone();
            covering.order.iter().zip(&covering.values).for_each(|(&place, value)| values[place] = value.clone());
            let count = known.borrow().get(&values).copied();
            let count = count.map_or_else(|| count_at(system, &values, context), Ok)?;
            Ok((known.borrow_mut().entry(values).or_insert(count).0, reason))
        };
        let task = |covering: &mut Covering, context: &Context| {
            let known = RefCell::new(counts().remove(&covering.order).unwrap_or_default());
            let oracle = at_points(|covering, point, context| label(&known, covering, point, context), 0);
            let task = Task { variables: covering.free(), oracle: &*oracle, ignored: None, is_generic };
            let parts = describe(covering, &task, context);
            counts().insert(covering.order.clone(), known.take());
            parts
        };
        let posed = Posed { table, formula: general, variables: parameters };
        let found = orders.turn(&posed, round, &task, &context.muted());
        let Some(parts) = found.inspect_err(|_| counts().clear())? else { return Ok(None) };
        let formulas = parts.iter().map(|part| export(orders.winner(), &part.formula, table, parameters));
        let formulas = formulas.collect::<Result<Vec<_>>>()?;
        let used = formulas.iter().chain([general]).flat_map(Tarski::ids).filter(|_| is_generic).map(|id| (id, 1));
        let (off, mut theory) = (Tarski::product(used.collect(), Signs::NONZERO), Theory::new(table));
        let mut regions = Vec::new();
        for (part, formula) in parts.iter().zip(formulas) {
            regions.push(set.region(part, theory.simplify(&Tarski::and([formula, off.clone()]), context)?));
        }
        let special = theory.simplify(&off.negated(), context)?;
        let unknown =
            ParameterRegion { formula: set.written(&special), count: Count::Unknown, intervals: None, is_open: false };
        regions.extend((special.as_constant() != Some(false)).then_some(unknown));
        let own = counts()[&orders.winner().order].values().fold(*guarantee, |all, count| all.min(count.1));
        Ok(Some((regions, own)))
    }
}

/// The label for the number of solutions of `system` whose last variables have these `values`.
pub(super) fn count_at(
    system: &Conjunction,
    values: &[RealAlgebraic],
    context: &Context,
) -> Result<(usize, Guarantee)> {
    let (ring, mut constraints) = (&system.ring, system.constraints.clone());
    for (value, variable) in values.iter().zip(system.dimension() - values.len()..) {
        constraints.push(Constraint::new(&ring.from_univariate(&value.polynomial(), variable), Signs::ZERO, context)?);
        let side = value.interval();
        for (end, signs) in [(side.lower, Signs::NONNEGATIVE), (side.upper, Signs::NONPOSITIVE)] {
            let distance = ring.sub(&ring.variable(variable).scaled(end.denom()), &ring.constant(end.numer().clone()));
            constraints.push(Constraint::of_product([(distance, 1)], signs));
        }
    }
    let Some(simple) = simplify(&system.with(constraints), context)? else { return Ok((0, Guarantee::Proved)) };
    let Some(simple) = Reduction::new(simple, None).eliminate(context)?.map(|it| it.system()) else {
        return Ok((0, Guarantee::Proved));
    };
    if simple.constraints.iter().any(Constraint::is_equation)
        && let Some(all) = finite_solutions(&simple, &context.muted())?
    {
        return all.meeting(&conditions(&simple), context).map(|kept| (kept.points.len(), kept.guarantee));
    }
    Ok(match sample(&simple, Methods::All, &context.muted())? {
        Sampled::Points(all, guarantee) => {
            (if all.iter().all(|it| it.is_isolated) { all.len() } else { INFINITE }, guarantee)
        }
        Sampled::Boxed(all) => (all.points.len(), all.guarantee),
    })
}
