//! Sets of real points that formulas with alternatives and quantifiers describe.
//!
//! | File | Job |
//! |---|---|
//! | `lowering` | From a [`Formula`] to one in the signs of polynomials, and back |
//! | `theory` | Simplification |
//! | `substitution`, `elimination` | The steps that remove a quantifier without a covering |
//! | `description`, `learning` | Short formulas for what a covering has found |
//! | `quantifiers` | The turns that those take |
//! | `regions`, `discriminant` | The solutions in each region of some parameters |
//! | `plane` | Sets and projections in two variables, for curves and pictures |
//!
//! References: Loos and Weispfenning, *Applying linear quantifier elimination* (1993); Weispfenning, *Quantifier
//! elimination for real algebra: the quadratic case and beyond* (1997); Dolzmann and Sturm, *Simplification of
//! quantifier-free formulae over ordered fields* (1997); Brown, *Solution formula construction for truth invariant
//! CAD's* (1999); Lazard and Rouillier, *Solving parametric polynomial systems* (2007).

mod description;
mod discriminant;
mod elimination;
mod learning;
mod lowering;
pub(crate) mod plane;
mod quantifiers;
pub(crate) mod regions;
mod substitution;
mod theory;

use zeroset_traits::{Context, Guarantee, Result};

use self::elimination::Boldness;
use self::quantifiers::{Engine, Formulation, truth};
use super::answer::{Location, RealSolutions};
use super::coverings::line::{Beside, Cut};
use super::coverings::local::Infimum;
use super::coverings::partition::Partition;
use super::coverings::scope::Posed;
use super::coverings::search::{Cell, Covering, Subject};
use super::methods::{FIRST_ALLOWANCE, Methods, Orders};
use super::optimizer::{Optimum, Outcome};
use super::samples::Sample;
use super::tarski::{Table, Tarski};
use crate::algebra::algebraic::RealAlgebraic;
use crate::data::strategy::{Round, in_turns};
use crate::problem::formula::Formula;

/// The ends of an interval, each with whether it belongs to it. An infinite one is `None`.
pub(crate) type Ends<T> = [Option<(T, bool)>; 2];

/// The points at which a formula in polynomials, fractions and roots holds.
pub(crate) struct RealSet {
    pub table: Table,
    pub formula: Tarski,
    /// The free variables, which are the first ones of the table.
    variables: Vec<usize>,
}

impl Subject for RealSet {
    fn covering(&self, rule: u64, seed: u64, last: Option<usize>) -> Covering {
        Posed { table: &self.table, formula: &self.formula, variables: &self.variables }.covering(rule, seed, last)
    }
}

/// What a covering of a whole formula looks for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    Witness,
    Samples,
    /// The least value of the last variable.
    Least,
}

/// The coverings of a set for one question, which keep their projections from round to round.
pub(crate) struct SetSearch {
    set: RealSet,
    wanted: Wanted,
    orders: Orders,
    is_reduced: bool,
}

pub(crate) enum SetAnswer {
    Solutions(RealSolutions),
    Optimum(Optimum),
}

impl RealSet {
    /// A short formula without quantifiers, and what it rests on.
    pub fn eliminated(self, context: &Context) -> Result<(Formula, Guarantee)> {
        self.described(context).map(|(set, guarantee)| (set.written(&set.formula), guarantee))
    }

    fn described(self, context: &Context) -> Result<(Self, Guarantee)> {
        let stated = Formulation { engine: Engine::new(self.table), formula: self.formula };
        let Formulation { engine, formula } = stated.eliminated(context)?;
        Ok((Self { table: engine.table, formula, variables: self.variables }, engine.guarantee.get()))
    }

    /// Takes the plain steps against the quantifiers, and tells what they rest on.
    fn reduce(&mut self, context: &Context) -> Result<Guarantee> {
        let engine = Engine::new(self.table.clone());
        let reduced = engine.reduce(&self.formula, Boldness::Plain, &context.muted());
        self.table = engine.table;
        self.formula = reduced?;
        Ok(engine.guarantee.get())
    }

    /// The same set without quantifiers, such as those of roots.
    pub fn without_quantifiers(self, context: &Context) -> Result<(Self, Guarantee)> {
        if self.formula.has_quantifier() { self.described(context) } else { Ok((self, Guarantee::Proved)) }
    }

    /// The maximal intervals of a set in one variable, in increasing order.
    pub fn intervals(mut self, context: &Context) -> Result<(Vec<Ends<RealAlgebraic>>, Guarantee)> {
        let (guarantee, mut orders) = (self.reduce(context)?, Orders::new(None, Methods::All));
        let task = |covering: &mut Covering, context: &Context| {
            let (oracle, mut origin) = (truth(covering), covering.origin());
            let mut partition = Partition::new(covering.free(), &*oracle, false);
            partition.cover(covering, &mut origin, context)?;
            Ok(partition.intervals(1))
        };
        let found = in_turns(context, FIRST_ALLOWANCE, |round| orders.turn(&self, round, &task, context))?;
        Ok((found.into_iter().map(ends).collect(), guarantee))
    }
}

fn ends([lower, upper]: [Cut; 2]) -> Ends<RealAlgebraic> {
    [(lower, Beside::Below), (upper, Beside::Above)].map(|(cut, outside)| match cut {
        Cut::At(value, side) => Some((value, side == outside)),
        _ => None,
    })
}

impl SetSearch {
    pub fn new(set: RealSet, wanted: Wanted) -> Self {
        let last = (wanted == Wanted::Least).then(|| set.variables.len() - 1);
        Self { set, wanted, orders: Orders::new(last, Methods::All), is_reduced: false }
    }

    /// The answer, if the allowance of the round is enough.
    pub fn turn(&mut self, round: Round, context: &Context) -> Result<Option<SetAnswer>> {
        if !self.is_reduced {
            let known = self.set.formula.clone();
            match context.within(round.allowance, |context| self.set.reduce(context))? {
                None => return Ok(None),
                Some(Guarantee::Proved) => {}
                Some(_) => self.set.formula = known,
            }
            self.is_reduced = true;
        }
        let (wanted, proved) = (self.wanted, Guarantee::Proved);
        let task = |covering: &mut Covering, context: &Context| {
            let without_points = |outcome, value| Optimum::without_points(outcome, value, proved);
            Ok(match wanted {
                Wanted::Witness => SetAnswer::Solutions(match covering.witness(context)? {
                    Some(point) => RealSolutions::witness(Location::Algebraic(point)),
                    None => RealSolutions::none(proved),
                }),
                Wanted::Samples => {
                    let cells = covering.cells(context)?;
                    SetAnswer::Solutions(RealSolutions::of_samples(samples(covering, cells, 0, context)?, proved))
                }
                Wanted::Least => SetAnswer::Optimum(match covering.infimum(context)? {
                    Infimum::Infeasible => without_points(Outcome::Infeasible, None),
                    Infimum::Unbounded => without_points(Outcome::Unbounded, None),
                    Infimum::Approached(value) => without_points(Outcome::Approached, Some(value)),
                    Infimum::Attained(value, cells) => {
                        Optimum::attained(value, samples(covering, cells, 1, context)?, proved)
                    }
                }),
            })
        };
        self.orders.turn(&self.set, round, &task, context)
    }
}

/// The samples of cells whose last `fixed` variables have the same values.
fn samples(covering: &mut Covering, cells: Vec<Cell>, fixed: usize, context: &Context) -> Result<Vec<Sample>> {
    let is_finite = cells.iter().all(|cell| cell.is_point);
    let sample = |Cell { sample: point, is_point }| {
        Ok(Sample { is_isolated: is_point && (is_finite || covering.is_isolated(&point, fixed, context)?), point })
    };
    cells.into_iter().map(sample).collect()
}
