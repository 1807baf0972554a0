//! Branch and prune: every solution of the equations in a box, each proved, and the proof that there is no other.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use zeroset_impls::DoubleInterval as Interval;
use zeroset_traits::{Context, Error, Result};

use super::bernstein::Dense;
use super::bisection::{halved, has_shrunk, ranking, split};
use super::far::is_excluded;
use super::model::Model;
use super::newton::{Isolation, Square};
use super::propagation::{Ranges, work};
use super::relaxation::Relaxation;
use super::wire::{Record, decode, encode, share};
use crate::algebra::modular::Jobs;
use crate::numeric::search::{Pace, Search, Step};

/// A side is not split below this share of its size. Doubles tell no two simple solutions apart that are much nearer.
const NARROW: f64 = 1e-9;
/// Below this share, a box is given up if doubles cannot tell its middle from a solution, as near a multiple one.
const BLURRED: f64 = 1e-5;
/// Newton's step is repeated on a box that has lost this share of a side.
const WORTH_REPEATING: f64 = 0.3;
/// So many undecided boxes are a curve of solutions, and so many solutions without bounds have no end.
const MOST_LEAVES: usize = 3000;
/// Curves that run side by side to infinity take ever more boxes to be told apart. A search without bounds gives up after
/// [`MOST_DISTANT`] boxes that lie this far out.
const DISTANT: f64 = 1e6;
const MOST_DISTANT: u64 = 20_000;
/// Enough tasks for the threads of a workstation, each long enough to be worth waking one.
const FIRST_PACE: Pace = Pace { tasks: 32, steps: 4 };
/// A long search takes rounds that occupy a cluster, and that outlast its messages.
const LAST_PACE: Pace = Pace { tasks: 2048, steps: 32 };
/// Between the two, there is a task for so many boxes that have been examined, and a step for so many.
const BOXES_PER_TASK: usize = 256;
const BOXES_PER_STEP: usize = 4096;

/// The kinds of record in the result of a job. It starts with one of its counts, and a solution takes two.
const OPEN: f64 = 0.0;
const UNDECIDED: f64 = 1.0;
const ISOLATED: f64 = 2.0;

pub(super) enum Leaf {
    Solution(Isolation),
    Undecided(Vec<Interval>),
}

/// A search that can be continued.
pub(super) struct Pruning {
    /// `None` if the conditions contradict each other at once.
    tests: Option<Tests>,
    search: Search<Vec<Interval>, Leaf>,
    examined: u64,
    /// Those of them that lie beyond [`DISTANT`].
    distant: u64,
}

struct Tests {
    model: Arc<Model>,
    /// The range of each node on the first box.
    root: Vec<Interval>,
    relaxation: Option<Relaxation>,
    dense: Vec<Dense>,
}

impl Pruning {
    pub fn new(model: Arc<Model>) -> Self {
        let root = Ranges::new(&model).map(|root| root.values);
        let search = Search::new(root.iter().flatten().copied().take(model.variables()).collect());
        let tests =
            root.map(|root| Tests { relaxation: Relaxation::new(&model), dense: Dense::all(&model), model, root });
        Self { tests, search, examined: 0, distant: 0 }
    }

    /// Whether `allowance` of work shows that there is no solution.
    pub fn rules_out_solutions(mut self, allowance: u64, context: &Context) -> Result<bool> {
        let (Some(tests), mut spent) = (&self.tests, 0) else { return Ok(true) };
        while !self.search.is_finished() && self.search.leaves.is_empty() && spent < allowance {
            let work = AtomicU64::new(0);
            self.search.round(Pace::SERIAL, &|sides| Ok(tests.examine(&sides, &work)), context)?;
            let work = work.into_inner();
            spent += work;
            context.charge(work)?;
        }
        Ok(self.search.is_finished() && self.search.leaves.is_empty())
    }

    /// The leaves, or `None` if they take more than `allowance` of further work.
    pub fn run(&mut self, allowance: u64, context: &Context) -> Result<Option<Vec<Leaf>>> {
        let Some(tests) = &self.tests else { return Ok(Some(Vec::new())) };
        let is_bounded = tests.root[..tests.model.variables()].iter().all(|side| side.width().is_finite());
        let work = |job: &[u8]| tests.explore(decode(job).remove(0), context).map(|records| encode(&records));
        let jobs = Jobs::open(None, &|| format!("prune {} {}", self.examined, tests.model.text()), &work, context)?;
        let (mut spent, mut cost) = (0, 0);
        while !self.search.is_finished() {
            if spent >= allowance {
                return Ok(None);
            }
            context.report("boxes", self.examined, None)?;
            let tasks = (self.examined as usize / BOXES_PER_TASK).clamp(FIRST_PACE.tasks, LAST_PACE.tasks);
            let steps = (self.examined as usize / BOXES_PER_STEP).clamp(FIRST_PACE.steps, LAST_PACE.steps);
            let cells = self.search.open.split_off(self.search.open.len().saturating_sub(tasks));
            let (before, count) = (spent, cells.len() as u64);
            let cells = cells.into_iter().map(|sides| (vec![steps as f64], sides));
            for records in share(&jobs, &work, cells.collect(), cost)? {
                let [work, examined, distant] = absorb(&mut self.search, records);
                (spent, self.examined, self.distant) = (spent + work, self.examined + examined, self.distant + distant);
            }
            cost = (spent - before) / count;
            context.charge(spent - before)?;
            if !is_bounded && self.distant > MOST_DISTANT {
                return Err(super::far_field());
            }
            let leaves = self.search.leaves.iter().filter(|leaf| !is_bounded || matches!(leaf, Leaf::Undecided(_)));
            if self.search.leaves.len() > MOST_LEAVES && leaves.count() > MOST_LEAVES {
                return Err(Error::undecided(match is_bounded {
                    true => "the solutions are not isolated, or too close for a search over boxes; --any finds one",
                    false => "the solutions seem to have no end; bound each unknown, as in 0 <= x <= 10",
                }));
            }
        }
        context.explain(|| format!("{} boxes were examined", self.examined));
        Ok(Some(std::mem::take(&mut self.search.leaves)))
    }
}

/// Takes in the result of a job, and gives its counts.
fn absorb(search: &mut Search<Vec<Interval>, Leaf>, records: Vec<Record>) -> [u64; 3] {
    let mut records = records.into_iter();
    let (counts, _) = records.next().expect("a result starts with its counts");
    while let Some((kind, sides)) = records.next() {
        match kind[..] {
            [OPEN] => search.open.push(sides),
            [UNDECIDED] => search.leaves.push(Leaf::Undecided(sides)),
            _ => {
                let (_, enclosure) = records.next().expect("a solution takes two records");
                search.leaves.push(Leaf::Solution(Isolation { unique_in: sides, enclosure }));
            }
        }
    }
    std::array::from_fn(|k| counts[k] as u64)
}

impl Tests {
    /// A job: some steps of the search of one box. It counts its work, its boxes, and those of them that are distant.
    fn explore(&self, (steps, sides): Record, context: &Context) -> Result<Vec<Record>> {
        let (work, [examined, distant]) = (AtomicU64::new(0), [0; 2].map(Cell::new));
        let test = |sides: Vec<Interval>| {
            let is_distant = sides.iter().any(|side| side.lower() > DISTANT || side.upper() < -DISTANT);
            examined.set(examined.get() + 1);
            distant.set(distant.get() + u64::from(is_distant));
            Ok(self.examine(&sides, &work))
        };
        let part = Search::explored(sides, steps[0] as usize, &test, context)?;
        let mut records =
            vec![([work.into_inner(), examined.get(), distant.get()].map(|count| count as f64).to_vec(), Vec::new())];
        records.extend(part.open.into_iter().map(|sides| (vec![OPEN], sides)));
        for leaf in part.leaves {
            match leaf {
                Leaf::Undecided(sides) => records.push((vec![UNDECIDED], sides)),
                Leaf::Solution(found) => {
                    records.extend([found.unique_in, found.enclosure].map(|it| (vec![ISOLATED], it)))
                }
            }
        }
        Ok(records)
    }

    fn examine(&self, sides: &[Interval], spent: &AtomicU64) -> Step<Vec<Interval>, Leaf> {
        let Some(mut ranges) = Ranges::within(&self.model, &self.root, sides) else { return Step::Discard };
        let step = self.contract(&mut ranges, sides);
        spent.fetch_add(ranges.work, Relaxed);
        step.unwrap_or(Step::Discard)
    }

    /// `None` if the box holds no solution.
    fn contract(&self, ranges: &mut Ranges, given: &[Interval]) -> Option<Step<Vec<Interval>, Leaf>> {
        let model = &*self.model;
        ranges.propagate()?;
        self.dense.iter().try_for_each(|polynomial| polynomial.contract(ranges))?;
        ranges.propagate()?;
        let (values, _) = model.graph.evaluate(ranges.sides())?;
        ranges.work += 3 * model.graph.nodes.iter().map(work).sum::<u64>();
        let weights: Vec<_> =
            model.rows.iter().map(|row| if row.holds_on(values[row.node]) { 0.0 } else { 1.0 }).collect();
        let order = ranking(model, ranges.sides(), &self.root, &model.gradients(&values), &weights);
        ranges.shave(&order)?;
        if let Some(isolation) = self.newton(ranges)? {
            return Some(Step::Keep(Leaf::Solution(isolation)));
        }
        if let Some(relaxation) = &self.relaxation {
            relaxation.contract(model, ranges, &order)?;
            ranges.propagate()?;
        }
        let sides = ranges.sides().to_vec();
        let is_wide = |variable: usize, share: f64| {
            let (side, unit) = (sides[variable], self.root[variable].magnitude().min(1.0));
            let is_spread = side.lower() * side.upper() > 0.0
                && side.magnitude() > 4.0 * side.lower().abs().min(side.upper().abs());
            (is_spread || side.width() >= share * side.magnitude().max(unit)) && split(side).is_some()
        };
        if is_excluded(model, ranges, f64::INFINITY) {
            return None;
        }
        let Some(variable) = order.iter().copied().find(|&k| is_wide(k, NARROW)) else {
            return Some(self.last_resort(sides));
        };
        if has_shrunk(given, &sides) {
            return Some(Step::Narrow(sides));
        }
        if !order.iter().any(|&k| is_wide(k, BLURRED)) && self.is_blurred(&sides) {
            return Some(self.last_resort(sides));
        }
        let parts = halved(&sides, variable)?;
        // The part nearer to zero goes first, where most solutions are.
        let [first, second] = parts;
        Some(Step::Split(if first[variable].magnitude() <= second[variable].magnitude() {
            [first, second]
        } else {
            [second, first]
        }))
    }

    /// Newton's steps while they gain much. Gives the proof if they close in on one solution.
    fn newton(&self, ranges: &mut Ranges) -> Option<Option<Isolation>> {
        let Some(square) = Square::whole(&self.model) else { return Some(None) };
        loop {
            let (before, mut sides) = (ranges.sides().to_vec(), ranges.sides().to_vec());
            ranges.work += square.work();
            let Some(linear) = square.linearize(&sides) else { return Some(None) };
            square.contract(&linear, &mut sides)?;
            let is_closing =
                |(old, new): (&Interval, &Interval)| new.width() <= 0.5 * old.width() + NARROW * old.magnitude();
            if before.iter().zip(&sides).all(is_closing) {
                ranges.work += 4 * square.work();
                if let Some(isolation) = square.isolate(&sides) {
                    return Some(Some(isolation));
                }
            }
            sides.iter().enumerate().try_for_each(|(variable, side)| ranges.restrict(variable, *side))?;
            ranges.propagate()?;
            let gains = |(old, new): (&Interval, &Interval)| {
                old.width() > NARROW * old.magnitude().max(NARROW)
                    && new.width() < (1.0 - WORTH_REPEATING) * old.width()
            };
            if !before.iter().zip(&sides).any(gains) {
                return Some(None);
            }
        }
    }

    fn is_blurred(&self, sides: &[Interval]) -> bool {
        let middle: Vec<_> = sides.iter().map(|side| Interval::point(side.midpoint())).collect();
        let found = self.model.graph.evaluate(&middle);
        found.is_some_and(|(values, _)| self.model.rows.iter().all(|row| row.outer().meet(values[row.node]).is_some()))
    }

    fn last_resort(&self, sides: Vec<Interval>) -> Step<Vec<Interval>, Leaf> {
        let isolation = Square::whole(&self.model).and_then(|square| square.isolate(&sides));
        Step::Keep(isolation.map_or(Leaf::Undecided(sides), Leaf::Solution))
    }
}
