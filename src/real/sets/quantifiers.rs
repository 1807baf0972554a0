//! Quantifier elimination: which methods take turns at a formula.
//!
//! The steps of `elimination` give up to three formulations, from the plainest to the boldest. In each round, coverings
//! try to describe the quantified parts that are left in each. The first formulation that is free of quantifiers is then
//! described once more, which makes it short.
//!
//! Each formulation has an engine of its own, so they can take their turns side by side, and beside the steps.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;
use zeroset_impls::Sorting;
use zeroset_traits::{Context, Guarantee, Result};

use super::description::{Task, describe, export};
use super::elimination::{Boldness, Eliminator};
use super::theory::Theory;
use crate::algebra::algebraic::point::Point;
use crate::data::strategy::{Method, Round, Turn, first, first_turn, in_turns};
use crate::real::coverings::partition::Oracle;
use crate::real::coverings::scope::Posed;
use crate::real::coverings::search::Covering;
use crate::real::methods::{FIRST_ALLOWANCE, Methods, Orders};
use crate::real::simplify::simplify;
use crate::real::tarski::{Table, Tarski};
use crate::real::turns::decide;

/// The steps get so many allowances, about as much as the coverings in all their orders. So does a sentence.
const STEPS_FACTOR: u64 = 3;
/// The allowance for describing the result of an inner quantifier with no, one or two free variables.
const INNER_ALLOWANCES: [u64; 3] = [20_000_000, 20_000_000, 4_000_000];
/// A result with no more conditions than this is short enough for the next quantifier.
const SHORT: usize = 2;
/// A formula without quantifiers is given as it is once the allowance reaches this much for each of its conditions, or
/// the limit. That is a few seconds in all.
const PATIENCE_PER_CONDITION: u64 = 5_000_000;
const MOST_PATIENCE: u64 = 400_000_000;

/// Eliminates the quantifiers of formulas, and keeps what it has learnt between rounds.
pub(super) struct Engine {
    pub table: Table,
    /// What it rests on that some sentences are false.
    pub guarantee: Cell<Guarantee>,
    described: RefCell<FxHashMap<Tarski, Tarski>>,
    /// For a formula that is not described yet: its coverings, and the greatest allowance that they have had.
    pending: RefCell<FxHashMap<Tarski, (Orders, u64)>>,
}

/// One way to state a formula, in the table of its own engine.
pub(super) struct Formulation {
    pub engine: Engine,
    pub formula: Tarski,
}

/// The steps, which go from the plainest to the boldest.
struct Steps {
    latest: Formulation,
    taken: usize,
}

impl Steps {
    /// The new formulations that the allowance of the round gives, the boldest first.
    fn take(&mut self, round: Round, context: &Context) -> Result<Vec<Formulation>> {
        let (Formulation { engine, formula: latest }, mut new) = (&mut self.latest, Vec::new());
        while let Some(&boldness) = [Boldness::Plain, Boldness::Cautious, Boldness::Eager].get(self.taken) {
            let reduce = |context: &Context| engine.reduce(latest, boldness, &context.muted()).map(Some);
            let name = format!("{boldness:?} substitutions").to_lowercase();
            let method = Method::new(&name, "they remove variables of low degree", reduce);
            let Some(reduced) = first(context, [method.within(STEPS_FACTOR * round.allowance)])? else { break };
            if self.taken == 0 || reduced != *latest {
                let bound = || reduced.bound_variables().count();
                context.explain(|| format!("left: {} conditions, {} bound variables", reduced.size(), bound()));
                new.insert(0, reduced.clone());
            }
            (*latest, self.taken) = (reduced, self.taken + 1);
        }
        Ok(new.into_iter().map(|formula| Formulation { engine: engine.fork(), formula }).collect())
    }
}

impl Formulation {
    /// An equivalent formula without quantifiers, which is short if that can be had.
    pub fn eliminated(self, context: &Context) -> Result<Self> {
        let (mut steps, mut formulations) = (Steps { latest: self, taken: 0 }, Vec::new());
        in_turns(context, FIRST_ALLOWANCE, |round| {
            let mut new = Vec::new();
            let mut by_steps = |context: &Context| {
                new = steps.take(round, context)?;
                Self::turns(None, &mut new, round, context)
            };
            if let Some(short) = Self::turns(Some(&mut by_steps), &mut formulations, round, context)? {
                return Ok(Some(short));
            }
            // Formulations often meet once some of their parts are described.
            for next in new.into_iter().chain(std::mem::take(&mut formulations)) {
                let is_same =
                    |known: &Self| known.engine.table.is_same(&known.formula, &next.engine.table, &next.formula);
                formulations.extend((!formulations.iter().any(is_same)).then_some(next));
            }
            let size = |place: &usize| formulations[*place].formula.size() as u64;
            let free = (0..formulations.len()).filter(|&place| !formulations[place].formula.has_quantifier());
            let patience = |place: &usize| (PATIENCE_PER_CONDITION * size(place)).min(MOST_PATIENCE);
            let shortest = free.min_by_key(size).filter(|place| round.allowance >= patience(place));
            Ok(shortest.map(|place| formulations.swap_remove(place)))
        })
    }

    /// The first answer of `before`, if there is one, and of some formulations.
    fn turns(before: Option<Turn<Self>>, all: &mut [Self], round: Round, context: &Context) -> Result<Option<Self>> {
        let mut own: Vec<_> = all.iter_mut().map(|it| move |context: &Context| it.turn(round, context)).collect();
        let turns = before.map(|turn| turn as Turn<_>).into_iter().chain(own.iter_mut().map(|turn| turn as Turn<_>));
        first_turn(context, round.is_long(), turns)
    }

    /// Describes as many quantified parts as the round allows. Gives a short formula once none is left.
    fn turn(&mut self, round: Round, context: &Context) -> Result<Option<Self>> {
        let Self { engine, formula } = self;
        let cover = |context: &Context| {
            let shared = Round { allowance: round.allowance / outer_quantifiers(formula).max(1).isqrt(), ..round };
            let improved = engine.improve(formula, &[], shared, &context.muted())?;
            *formula = Theory::new(&engine.table).simplify(&improved, context)?;
            context
                .explain(|| format!("left: {} conditions, {} quantifiers", formula.size(), outer_quantifiers(formula)));
            if formula.has_quantifier() { Ok(None) } else { engine.describe(formula, round, &context.muted()) }
        };
        let short = first(context, [Method::new("cylindrical coverings", "they describe every set", cover)])?;
        Ok(short.map(|formula| Self { engine: engine.fork(), formula }))
    }
}

impl Engine {
    pub fn new(table: Table) -> Self {
        Self {
            table,
            guarantee: Cell::new(Guarantee::Proved),
            described: RefCell::default(),
            pending: RefCell::default(),
        }
    }

    /// An engine that knows the same, without the coverings.
    fn fork(&self) -> Self {
        let afresh =
            |(formula, (_, tried)): (&Tarski, &(_, u64))| (formula.clone(), (Orders::new(None, Methods::All), *tried));
        let pending = RefCell::new(self.pending.borrow().iter().map(afresh).collect());
        Self {
            table: self.table.clone(),
            guarantee: self.guarantee.clone(),
            described: self.described.clone(),
            pending,
        }
    }

    /// The formula after the steps that need no covering of it.
    pub fn reduce(&self, formula: &Tarski, boldness: Boldness, context: &Context) -> Result<Tarski> {
        let shorten =
            |inner: &Tarski, context: &Context| match INNER_ALLOWANCES.get(self.table.free_variables(inner).len()) {
                Some(&allowance) if inner.has_quantifier() || inner.size() > SHORT => {
                    self.describe(inner, Round { number: 0, allowance }, context)
                }
                _ => Ok(None),
            };
        Eliminator::new(&self.table, boldness, &shorten, context).reduce(formula)
    }

    /// A formula that says the same wherever all of `guard` holds, with as many quantified parts described as the round
    /// allows. A part is described together with the known ones beside it, so that it is only looked at where it matters.
    fn improve(&self, formula: &Tarski, guard: &[Tarski], round: Round, context: &Context) -> Result<Tarski> {
        let is_and = !matches!(formula, Tarski::Junction { is_and: false, .. });
        let (mut open, mut known): (Vec<_>, Vec<_>) =
            formula.parts(is_and).iter().cloned().partition(Tarski::has_quantifier);
        open.order_by_key(|part| (part.bound_variables().count(), part.size()));
        let mut left = Vec::new();
        for part in open {
            let variables = self.table.free_variables(&part);
            let is_near = |other: &Tarski| self.table.free_variables(other).is_subset(&variables);
            let result = if let Tarski::Junction { .. } = part {
                let beside = known.iter().map(|other| if is_and { other.clone() } else { other.negated() });
                self.improve(&part, &guard.iter().cloned().chain(beside).collect::<Vec<_>>(), round, context)?
            } else {
                let joined = Tarski::junction(is_and, known.iter().filter(|it| is_near(it)).chain([&part]).cloned());
                let asked = Tarski::and(guard.iter().filter(|it| is_near(it)).cloned().chain([joined]));
                let described = self.describe(&asked, round, context)?;
                known.retain(|other| described.is_none() || !is_near(other));
                described.unwrap_or(part)
            };
            if result.as_constant() == Some(!is_and) {
                return Ok(result);
            }
            if result.has_quantifier() { &mut left } else { &mut known }.extend_from_slice(result.parts(is_and));
        }
        Ok(Tarski::junction(is_and, known.into_iter().chain(left)))
    }

    /// A short formula without quantifiers that says the same, if the allowance of the round is enough.
    fn describe(&self, formula: &Tarski, round: Round, context: &Context) -> Result<Option<Tarski>> {
        if let Some(known) = self.described.borrow().get(formula) {
            return Ok(Some(known.clone()));
        }
        if formula.as_constant().is_some() {
            return Ok(Some(formula.clone()));
        }
        let (mut orders, tried) =
            self.pending.borrow_mut().remove(formula).unwrap_or((Orders::new(None, Methods::All), 0));
        let outcome =
            if round.allowance > tried { self.attempt(formula, &mut orders, round, context) } else { Ok(None) };
        let Ok(Some(found)) = outcome else {
            let tried = if outcome.is_ok() { tried.max(round.allowance) } else { tried };
            self.pending.borrow_mut().insert(formula.clone(), (orders, tried));
            return outcome;
        };
        let is_longer = !formula.has_quantifier() && found.size() > formula.size();
        let found = if is_longer { formula.clone() } else { found };
        let mut described = self.described.borrow_mut();
        described.insert(formula.clone(), found.clone());
        described.insert(Theory::new(&self.table).simplify(&found, context)?, found.clone());
        Ok(Some(found))
    }

    fn attempt(
        &self,
        formula: &Tarski,
        orders: &mut Orders,
        round: Round,
        context: &Context,
    ) -> Result<Option<Tarski>> {
        let (table, variables): (_, Vec<_>) = (&self.table, self.table.free_variables(formula).into_iter().collect());
        if let (Tarski::Quantified { is_universal, bound, body }, []) = (formula, &variables[..])
            && let Some(conjunction) =
                table.conjunction_of(&if *is_universal { body.negated() } else { (**body).clone() })
        {
            let decision = context.within(STEPS_FACTOR * STEPS_FACTOR * round.allowance, |context| {
                let simple = simplify(&conjunction.in_order(bound), context)?;
                simple.map_or(Ok(Err(Guarantee::Proved)), |simple| decide(&simple, Methods::All, context))
            })?;
            if let Some(Err(guarantee)) = decision {
                self.guarantee.set(self.guarantee.get().min(guarantee));
            }
            return Ok(decision.map(|decision| Tarski::constant(decision.is_ok() != *is_universal)));
        }
        context.charge(20_000 * formula.size() as u64)?;
        let task = |covering: &mut Covering, context: &Context| {
            let task =
                Task { variables: covering.free(), oracle: &truth(covering), ignored: Some(0), is_generic: false };
            Ok(describe(covering, &task, context)?.pop().map_or(Tarski::constant(false), |part| part.formula))
        };
        let found = orders.turn(&Posed { table, formula, variables: &variables }, round, &task, context)?;
        found.map(|found| export(orders.winner(), &found, table, &variables)).transpose()
    }
}

/// The oracle whose label is one where the formula of the covering holds, and zero elsewhere.
pub(super) fn truth(covering: &Covering) -> Box<Oracle<'static>> {
    let whole = covering.whole();
    Box::new(move |covering: &mut Covering, level, point: &mut Point, context: &Context| {
        Ok(covering.evaluate(&whole, level, point, context)?.map(|reason| (usize::from(reason.is_feasible), reason)))
    })
}

/// The number of quantifiers that lie within no other.
fn outer_quantifiers(formula: &Tarski) -> u64 {
    match formula {
        Tarski::Atom(_) => 0,
        Tarski::Junction { parts, .. } => parts.iter().map(outer_quantifiers).sum(),
        Tarski::Quantified { .. } => 1,
    }
}
