//! The methods take turns, each with the same allowance of counted work, which grows from round to round.
//!
//! No rule foresees which method or order of variables suits a problem, and they differ by orders of magnitude. Taking
//! turns costs a constant factor over the best choice, and gives the same answer on every machine.

use zeroset_impls::Sorting;
use zeroset_traits::{Error, Guarantee, Result};

use super::boxes::Boxes;
use super::critical::{Function, critical_points};
use super::linear::Reduction;
use super::samples::{Sample, are_equal, is_isolated, rational_nearby};
use super::witness::Search;
use crate::algebra::cylindrical::constraint::Conjunction;
use crate::algebra::cylindrical::covering::{Cell, Covering};
use crate::algebra::cylindrical::order::order;
use crate::algebra::cylindrical::point::Point;
use crate::data::work::Work;

/// The allowance of the first round, in which most small problems are decided.
const FIRST_ALLOWANCE: u64 = 2_000_000;
/// The factor by which the allowance grows. A smaller one repeats more work, and a larger one overshoots more.
const GROWTH: u64 = 3;
/// The number of orders of the variables that are kept through all rounds. Each round tries a new one besides.
const LASTING_ORDERS: u64 = 2;
/// After so many centers with infinitely many critical points, that is no chance.
const MOST_CENTERS: u64 = 8;

/// Which of the complete methods may be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Method {
    #[default]
    Both,
    Coverings,
    CriticalPoints,
}

/// Calls `round` with its number and allowance until it has an answer.
pub(super) fn in_rounds<T>(work: &Work, mut round: impl FnMut(u64, u64) -> Result<Option<T>>) -> Result<T> {
    let mut allowance = FIRST_ALLOWANCE;
    for number in 0.. {
        work.context().report("rounds", number, None)?;
        if let Some(answer) = round(number, allowance)? {
            return Ok(answer);
        }
        allowance = allowance.saturating_mul(GROWTH);
    }
    unreachable!("the rounds have no end")
}

/// The complete methods on one system, with what they keep from round to round.
pub(super) struct Contest {
    pub system: Conjunction,
    method: Method,
    coverings: Vec<Covering>,
    /// A variable that must be projected away last.
    last: Option<usize>,
    failed_centers: u64,
}

impl Contest {
    pub fn new(system: Conjunction, method: Method, last: Option<usize>) -> Self {
        Self { system, method, coverings: Vec::new(), last, failed_centers: 0 }
    }

    /// Gives each order of the variables a turn at `task`.
    pub fn cover<T>(
        &mut self,
        (round, allowance): (u64, u64),
        work: &Work,
        task: &dyn Fn(&mut Covering) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.method == Method::CriticalPoints {
            return Ok(None);
        }
        self.coverings.truncate(LASTING_ORDERS as usize);
        for rule in (0..LASTING_ORDERS).filter(|_| round == 0).chain([LASTING_ORDERS + round]) {
            let mut order = order(&self.system, rule, work.context().seed());
            order.order_by_key(|&variable| Some(variable) == self.last);
            if self.coverings.iter().all(|covering| covering.order() != order) {
                self.coverings.push(Covering::new(&self.system, order, work));
            }
        }
        for covering in &mut self.coverings {
            if let Some(answer) = work.attempt(allowance, || task(covering))? {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }

    /// Gives the critical points a turn at `task`, which gets the number of the center to use.
    pub fn by_critical_points<T>(
        &mut self,
        allowance: u64,
        work: &Work,
        task: &dyn Fn(&Conjunction, u64) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.method == Method::Coverings || self.failed_centers == MOST_CENTERS {
            return Ok(None);
        }
        match work.attempt(allowance, || task(&self.system, self.failed_centers)) {
            Err(Error::Undecided(cause)) => {
                self.failed_centers += 1;
                let is_hopeless = self.method == Method::CriticalPoints && self.failed_centers == MOST_CENTERS;
                if is_hopeless { Err(Error::Undecided(cause)) } else { Ok(None) }
            }
            other => other,
        }
    }
}

/// A solution, or what it rests on that there is none.
pub(super) type Decision = std::result::Result<Point, Guarantee>;

/// One system, of which it is asked whether it has a solution.
struct Case {
    reduction: Reduction,
    contest: Contest,
    search: Search,
    boxes: Boxes,
}

impl Case {
    fn new(reduction: Reduction, method: Method, work: &Work) -> Self {
        let system = reduction.system();
        let (search, boxes) = (Search::new(&system, work.context().seed()), Boxes::new(&system));
        Self { reduction, contest: Contest::new(system, method, None), search, boxes }
    }

    fn turn(&mut self, round: u64, allowance: u64, work: &Work) -> Result<Option<Decision>> {
        if self.contest.system.constraints.is_empty() {
            return Ok(Some(Ok(Point::origin(self.contest.system.dimension()))));
        }
        if self.contest.method == Method::Both {
            if work.attempt(allowance / 4, || self.boxes.refute(work))? == Some(true) {
                return Ok(Some(Err(Guarantee::Proved)));
            }
            if let Some(point) = work.attempt(allowance, || self.search.find(work))? {
                return Ok(Some(Ok(point)));
            }
        }
        if let Some(found) = self.contest.cover((round, allowance), work, &Covering::witness)? {
            return Ok(Some(found.ok_or(Guarantee::Proved)));
        }
        self.contest.by_critical_points(allowance / 2, work, &|system, attempt| {
            let (mut found, guarantee) = critical_points(system, Function::Distance { attempt }, true, work)?;
            Ok(found.pop().map(|critical| critical.point).ok_or(guarantee))
        })
    }
}

/// Cases whose solutions together are those of the problem.
struct View {
    open: Vec<Case>,
    /// What it rests on that the other cases have no solution.
    guarantee: Guarantee,
}

impl View {
    fn new(cases: Vec<Reduction>, method: Method, work: &Work) -> Self {
        Self {
            open: cases.into_iter().map(|case| Case::new(case, method, work)).collect(),
            guarantee: Guarantee::Proved,
        }
    }

    fn turn(&mut self, round: u64, allowance: u64, work: &Work) -> Result<Option<Decision>> {
        let share = allowance / self.open.len().max(1) as u64;
        for mut case in std::mem::take(&mut self.open) {
            match case.turn(round, share, work)? {
                Some(Ok(point)) => return case.reduction.restore(point, work).map(|point| Some(Ok(point))),
                Some(Err(guarantee)) => self.guarantee = self.guarantee.min(guarantee),
                None => self.open.push(case),
            }
        }
        Ok(self.open.is_empty().then_some(Err(self.guarantee)))
    }
}

/// Decides whether a simplified conjunction has a solution.
///
/// A substitution may make a system easier or harder, so it is seen in up to three ways: with the safe substitutions,
/// as it is, and split into cases.
pub(super) fn decide(conjunction: &Conjunction, method: Method, work: &Work) -> Result<Decision> {
    let whole = Reduction::new(conjunction.clone(), None);
    let Some(reduced) = whole.clone().eliminate(work)? else { return Ok(Err(Guarantee::Proved)) };
    let mut views = vec![(0, View::new(vec![reduced.clone()], method, work))];
    views.extend((reduced.system() != *conjunction).then(|| (0, View::new(vec![whole], method, work))));
    let mut is_split = false;
    in_rounds(work, |round, allowance| {
        if !is_split
            && round > 0
            && let Some(cases) = work.attempt(2 * allowance, || reduced.clone().cases(work))?
        {
            is_split = true;
            if !matches!(&cases[..], [only] if only.system() == reduced.system()) {
                views.insert(1, (round, View::new(cases, method, work)));
            }
        }
        for (first_round, view) in &mut views {
            if let Some(decision) = view.turn(round - *first_round, allowance, work)? {
                return Ok(Some(decision));
            }
        }
        Ok(None)
    })
}

/// Solutions of a simplified conjunction that meet every connected component, and what that rests on.
pub(super) fn sample(conjunction: &Conjunction, method: Method, work: &Work) -> Result<(Vec<Sample>, Guarantee)> {
    let none = |guarantee| Ok((Vec::new(), guarantee));
    let Some(reduction) = Reduction::new(conjunction.clone(), None).eliminate(work)? else {
        return none(Guarantee::Proved);
    };
    let (mut contest, mut boxes) = (Contest::new(reduction.system(), method, None), Boxes::new(&reduction.system()));
    let (samples, guarantee) = in_rounds(work, |round, allowance| {
        let dimension = contest.system.dimension();
        if contest.system.constraints.is_empty() {
            let only = Sample { point: Point::origin(dimension), is_isolated: dimension == 0 };
            return Ok(Some((vec![only], Guarantee::Proved)));
        }
        if method == Method::Both && work.attempt(allowance / 4, || boxes.refute(work))? == Some(true) {
            return none(Guarantee::Proved).map(Some);
        }
        if let Some(cells) = contest.cover((round, allowance), work, &Covering::cells)? {
            return Ok(Some((samples_of_cells(&contest.system, cells, work)?, Guarantee::Proved)));
        }
        let critical =
            |system: &Conjunction, attempt| critical_points(system, Function::Distance { attempt }, false, work);
        let Some((found, guarantee)) = contest.by_critical_points(2 * allowance, work, &critical)? else {
            return Ok(None);
        };
        let mut samples: Vec<Sample> = Vec::new();
        'next: for mut critical in found {
            let mut point = rational_nearby(&contest.system, &critical.point);
            let point = point.as_mut().unwrap_or(&mut critical.point);
            for known in &samples {
                if are_equal(&known.point, point, work)? {
                    continue 'next;
                }
            }
            let is_isolated = !critical.is_on_curve && is_isolated(&contest.system, point, work)?;
            samples.push(Sample { point: point.clone(), is_isolated });
        }
        Ok(Some((samples, guarantee)))
    })?;
    let restored = |sample: Sample| Ok(Sample { point: reduction.restore(sample.point, work)?, ..sample });
    Ok((samples.into_iter().map(restored).collect::<Result<_>>()?, guarantee))
}

/// The samples of the cells, without the points that lie on the boundary of another cell.
pub(super) fn samples_of_cells(system: &Conjunction, cells: Vec<Cell>, work: &Work) -> Result<Vec<Sample>> {
    let (is_finite, mut samples) = (cells.iter().all(|cell| cell.is_point), Vec::new());
    for Cell { sample: mut point, is_point } in cells {
        if !is_point || is_finite || is_isolated(system, &mut point, work)? {
            samples.push(Sample { point, is_isolated: is_point });
        }
    }
    Ok(samples)
}
