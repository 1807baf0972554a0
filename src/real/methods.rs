//! The methods that take turns, as rows for the tables in `turns` and `optimizer`, with what they keep between rounds.

use zeroset_impls::Sorting;
use zeroset_traits::{Context, Error, Result};

use super::boxes::Boxes;
use super::constraint::Conjunction;
use super::coverings::order::order;
use super::coverings::search::Covering;
use super::witness::Search;
use crate::algebra::algebraic::point::Point;
use crate::data::strategy::{Method, Round};

/// The allowance of the first round, in which most small problems are decided.
pub(super) const FIRST_ALLOWANCE: u64 = 2_000_000;
/// Intervals get one part in so many of an allowance: what they can refute at all, they mostly refute at once.
const INTERVAL_PARTS: u64 = 4;
/// The number of orders of the variables that are kept through all rounds. Each round tries a new one besides.
const LASTING_ORDERS: u64 = 2;
/// After so many centers with infinitely many critical points, that is no chance.
const MOST_CENTERS: u64 = 8;

/// Which methods may be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Methods {
    #[default]
    All,
    Coverings,
    CriticalPoints,
}

/// Answers only if there is no solution.
pub(super) fn intervals(boxes: &mut Boxes, round: Round) -> Method<'_, ()> {
    let refute = |context: &Context| Ok(boxes.refute(context)?.then_some(()));
    Method::new("interval propagation", "it may show cheaply that there is no solution", refute)
        .within(round.allowance / INTERVAL_PARTS)
}

/// Answers only if there is a solution.
pub(super) fn descent(search: &mut Search, round: Round) -> Method<'_, Point> {
    let find = |context: &Context| search.find(context).map(Some);
    Method::new("numerical descent", "one solution is enough, and it is checked exactly", find).within(round.allowance)
}

/// Coverings of one system in several orders of the variables. They keep their projections.
pub(super) struct Orders {
    coverings: Vec<Covering>,
    /// A variable that must be projected away last.
    last: Option<usize>,
    methods: Methods,
}

impl Orders {
    pub fn new(last: Option<usize>, methods: Methods) -> Self {
        Self { coverings: Vec::new(), last, methods }
    }

    /// Each order gets the allowance of the round for `task`.
    pub fn coverings<'a, T: 'a>(
        &'a mut self,
        system: &'a Conjunction,
        round: Round,
        task: &'a dyn Fn(&mut Covering, &Context) -> Result<T>,
    ) -> Method<'a, T> {
        let applies = self.methods != Methods::CriticalPoints;
        let cover = move |context: &Context| {
            self.renew(system, round.number, context.seed());
            let attempt = |covering| context.within(round.allowance, |context| task(covering, context)).transpose();
            self.coverings.iter_mut().find_map(attempt).transpose()
        };
        Method::new("cylindrical coverings", "they decide every system, and suit few variables", cover).when(applies)
    }

    fn renew(&mut self, system: &Conjunction, round: u64, seed: u64) {
        self.coverings.truncate(LASTING_ORDERS as usize);
        let lasting = if self.coverings.is_empty() { LASTING_ORDERS } else { 0 };
        for rule in (0..lasting).chain([LASTING_ORDERS + round]) {
            let mut order = order(system, rule, seed);
            order.order_by_key(|&variable| Some(variable) == self.last);
            if self.coverings.iter().all(|covering| covering.order() != order) {
                self.coverings.push(Covering::new(system, order));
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
        task: &'a dyn Fn(u64, &Context) -> Result<T>,
    ) -> Method<'a, T> {
        let applies = self.methods != Methods::Coverings && self.failed < MOST_CENTERS;
        let attempt = move |context: &Context| match task(self.failed, context) {
            Err(Error::Undecided(cause)) => {
                self.failed += 1;
                let is_hopeless = self.methods == Methods::CriticalPoints && self.failed == MOST_CENTERS;
                if is_hopeless { Err(Error::Undecided(cause)) } else { Ok(None) }
            }
            other => other.map(Some),
        };
        Method::new("critical points", "they suit many variables and few conditions", attempt)
            .when(applies)
            .within(allowance)
    }
}
