//! Branch and bound: an interval around the least value of an objective, and a feasible point that comes within it.
//!
//! The box with the least lower bound is examined first. It is narrowed to where the objective beats the best point by
//! more than the gap, and split. Several boxes are examined side by side against the same best point, so the outcome
//! does not depend on the number of threads or ranks.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use zeroset_impls::DoubleInterval as Interval;
use zeroset_traits::{Context, Error, Result};

use super::bernstein::Dense;
use super::bisection::{halved, has_shrunk, ranking, split};
use super::far::is_excluded;
use super::local::{Local, Witness};
use super::model::{Gradient, Model};
use super::propagation::{Ranges, work};
use super::relaxation::{Estimate, Relaxation};
use super::wire::{Record, decode, encode, share};
use crate::algebra::modular::Jobs;

/// The most boxes of a round of a small search. Each round takes a share of the open ones, so that a small search wastes none.
const MOST_TASKS: usize = 64;
/// A large search takes one in so many of its open boxes, which occupies a cluster.
const OPEN_PER_TASK: usize = 64;
/// A side is not split below this share of its size, where rounding errors outweigh it.
const NARROW: f64 = 1e-13;
/// So many boxes that can neither be split nor dropped show that the gap will not close.
const MOST_STUCK: usize = 1000;

/// A box of one of the models, with a lower bound of the objective on it.
struct Cell {
    bound: f64,
    /// Of boxes with the same bound, the newest goes first.
    number: u64,
    chart: usize,
    sides: Vec<Interval>,
}

impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}

/// The tests of one model.
struct Chart {
    model: Arc<Model>,
    /// The range of each node on the first box.
    root: Vec<Interval>,
    relaxation: Option<Relaxation>,
    dense: Vec<Dense>,
}

/// What became of a box.
#[derive(Default)]
struct Examined {
    bound: f64,
    parts: Vec<Vec<Interval>>,
    is_stuck: bool,
    witness: Option<Witness>,
    work: u64,
}

impl Examined {
    /// Its numbers, with the value of the witness if there is one; the box of that; and its parts.
    fn into_records(self) -> Vec<Record> {
        let (value, sides) = self.witness.map(|it| (vec![it.value], it.sides)).unwrap_or_default();
        let numbers = vec![self.bound, f64::from(self.is_stuck), self.work as f64];
        [(numbers, value)].into_iter().chain([sides].into_iter().chain(self.parts).map(|it| (Vec::new(), it))).collect()
    }

    fn from_records(mut records: Vec<Record>) -> Self {
        let parts = records.split_off(2).into_iter().map(|record| record.1).collect();
        let ((_, sides), (numbers, value)) = (records.remove(1), records.remove(0));
        let witness = value.first().map(|&value| Witness { sides, value });
        Self { bound: numbers[0], is_stuck: numbers[1] != 0.0, work: numbers[2] as u64, parts, witness }
    }
}

/// A search that can be continued, over models that together cover a problem.
pub(super) struct Bounding {
    charts: Arc<[Option<Chart>]>,
    gap: f64,
    open: BinaryHeap<Cell>,
    /// The least bound of the boxes that were given up, and their number.
    stuck: (f64, usize),
    examined: u64,
    pub best: Option<Witness>,
}

impl Bounding {
    /// Each model has an objective.
    pub fn new(models: Vec<Arc<Model>>, gap: f64) -> Self {
        let chart = |model: Arc<Model>| {
            Some(Chart {
                root: Ranges::new(&model)?.values,
                relaxation: Relaxation::new(&model),
                dense: Dense::all(&model),
                model,
            })
        };
        let charts: Vec<_> = models.into_iter().map(chart).collect();
        let first = |(chart, tests): (usize, &Option<Chart>)| {
            let sides = tests.as_ref().map(|tests| tests.root[..tests.model.variables()].to_vec())?;
            Some(Cell { bound: f64::NEG_INFINITY, number: 0, chart, sides })
        };
        let open = charts.iter().enumerate().filter_map(first).collect();
        Self { charts: charts.into(), gap, open, stuck: (f64::INFINITY, 0), examined: 0, best: None }
    }

    /// A value above this is within the gap of the best one.
    fn cutoff(&self) -> f64 {
        self.best
            .as_ref()
            .map_or(f64::INFINITY, |best| best.value.upper() - 0.99 * self.gap * best.value.upper().abs().max(1.0))
    }

    fn present_gap(&self) -> f64 {
        let best = self.best.as_ref().map(|best| best.value.upper());
        best.map_or(f64::INFINITY, |best| (best - self.lower_bound()) / best.abs().max(1.0))
    }

    /// Whether all that is left to search is bounded.
    pub fn is_bounded(&self) -> bool {
        self.stuck.1 == 0 && self.open.iter().flat_map(|cell| &cell.sides).all(|side| side.magnitude() < 1.0 / NARROW)
    }

    /// No feasible point has a lower value.
    pub fn lower_bound(&self) -> f64 {
        self.open.peek().map_or(f64::INFINITY, |cell| cell.bound).min(self.stuck.0).min(self.cutoff())
    }

    /// Whether the gap has closed, or it is proved that there is no feasible point, within `allowance` of further work.
    pub fn run(&mut self, allowance: u64, context: &Context) -> Result<bool> {
        let (charts, mut spent, mut cost) = (self.charts.clone(), 0, 0);
        let work = |job: &[u8]| {
            let (numbers, sides) = decode(job).remove(0);
            let [chart, bound, cutoff, best] = numbers[..] else { unreachable!("a job has four numbers") };
            let mut found = Examined { bound, ..Examined::default() };
            charts[chart as usize].as_ref().and_then(|chart| chart.examine(&sides, [cutoff, best], &mut found));
            context.proceed().map(|()| encode(&found.into_records()))
        };
        let texts = || charts.iter().flatten().map(|chart| chart.model.text()).collect::<String>();
        let jobs = Jobs::open(None, &|| format!("bound {} {}", self.examined, texts()), &work, context)?;
        loop {
            let (cutoff, open) = (self.cutoff(), self.open.len());
            let count = (open / 8).clamp(1, MOST_TASKS).max(open / OPEN_PER_TASK);
            if self.lower_bound() >= cutoff {
                context.explain(|| format!("{} boxes were examined", self.examined));
                return Ok(true);
            } else if self.stuck.1 > MOST_STUCK || self.open.peek().is_none_or(|cell| cell.bound >= cutoff) {
                return Err(Error::undecided(
                    "a search over boxes cannot close the gap; the objective may be unbounded or have a pole, or the unknowns may need bounds",
                ));
            } else if spent >= allowance {
                return Ok(false);
            }
            context.report(&format!("gap {:.0e}, boxes", self.present_gap()), self.examined, None)?;
            let cells: Vec<_> =
                std::iter::from_fn(|| self.open.pop()).take(count).filter(|cell| cell.bound < cutoff).collect();
            let best = self.best.as_ref().map_or(f64::INFINITY, |best| best.value.upper());
            let (places, before): (Vec<_>, _) = (cells.iter().map(|cell| cell.chart).collect(), spent);
            let cells = cells.into_iter().map(|cell| (vec![cell.chart as f64, cell.bound, cutoff, best], cell.sides));
            for (&chart, records) in places.iter().zip(share(&jobs, &work, cells.collect(), cost)?) {
                let found = Examined::from_records(records);
                spent += found.work;
                self.record(chart, found);
            }
            cost = (spent - before) / places.len() as u64;
            context.charge(spent - before)?;
        }
    }

    fn record(&mut self, chart: usize, Examined { bound, parts, is_stuck, witness, .. }: Examined) {
        self.examined += 1;
        if let Some(witness) =
            witness.filter(|new| self.best.as_ref().is_none_or(|old| new.value.upper() < old.value.upper()))
        {
            self.best = Some(witness);
        }
        if is_stuck {
            self.stuck = (self.stuck.0.min(bound), self.stuck.1 + 1);
        }
        let numbers = 2 * self.examined..;
        self.open.extend(parts.into_iter().zip(numbers).map(|(sides, number)| Cell { bound, number, chart, sides }));
    }
}

impl Chart {
    /// Fills in `found`, which has no parts if the box holds no point below the cutoff.
    fn examine(&self, sides: &[Interval], [cutoff, best]: [f64; 2], found: &mut Examined) -> Option<()> {
        let mut ranges = Ranges::within(&self.model, &self.root, sides)?;
        let outcome = self.contract(&mut ranges, Interval::new(found.bound, cutoff));
        let outcome = outcome.filter(|_| !is_excluded(&self.model, &mut ranges, cutoff));
        found.work += ranges.work;
        let (order, estimate) = outcome?;
        let narrowed = ranges.sides();
        found.bound = ranges.values[self.model.objective?].lower();

        let mut local = Local::new(&self.model);
        let start = estimate.map_or_else(|| narrowed.iter().map(|&side| inner_point(side)).collect(), |it| it.point);
        let worth = if best.is_finite() { 0.99 * best + 0.01 * cutoff } else { best };
        if let Some(probe) = local.project(start).filter(|probe| local.value(probe) < worth) {
            let first = local.prove(&probe);
            let probe = local.descend(probe);
            found.witness = local.prove(&probe).or(first).filter(|witness| witness.value.upper().is_finite());
        }
        found.work += local.work;

        let is_wide = |&k: &usize| {
            narrowed[k].width() >= NARROW * narrowed[k].magnitude().max(1e-30) && split(narrowed[k]).is_some()
        };
        if has_shrunk(sides, narrowed) {
            found.parts.push(narrowed.to_vec());
        } else if let Some(k) = order.into_iter().find(is_wide) {
            found.parts.extend(self.faces(narrowed, k).or_else(|| halved(narrowed, k))?);
        } else {
            found.is_stuck = true;
        }
        Some(())
    }

    /// Narrows to where the objective lies in `range`. Gives the variables in the order in which to split them.
    fn contract(&self, ranges: &mut Ranges, range: Interval) -> Option<(Vec<usize>, Option<Estimate>)> {
        let (model, root) = (&*self.model, &self.root);
        ranges.restrict(model.objective?, range)?;
        ranges.propagate()?;
        self.dense.iter().try_for_each(|polynomial| polynomial.contract(ranges))?;
        ranges.propagate()?;
        let (values, is_total) = model.graph.evaluate(ranges.sides())?;
        let gradients = model.gradients(&values);
        ranges.work += 6 * model.graph.nodes.iter().map(work).sum::<u64>();
        let is_open = |k: usize| !model.rows[k].holds_on(values[model.rows[k].node]);
        let mut weights: Vec<_> = (0..model.rows.len()).map(|k| if is_open(k) { 1.0 } else { 0.0 }).collect();
        if is_total {
            self.follow_slopes(ranges, &gradients, &weights)?;
        }
        let mut order = ranking(model, ranges.sides(), root, &gradients, &weights);
        order.retain(|&k| model.is_nonlinear[k]);
        ranges.shave(&order)?;
        let estimate = match &self.relaxation {
            Some(relaxation) => relaxation.contract(model, ranges, &order)?,
            None => None,
        };
        ranges.propagate()?;
        let gradients = model.gradients(&model.graph.evaluate(ranges.sides())?.0);
        if let Some(estimate) = &estimate {
            // A row counts by what its curvature on the box may cost the objective (Araya and Neveu).
            let cost = |(gradient, multiplier): (&Gradient, &f64)| {
                multiplier * gradient.iter().map(|&(k, slope)| slope.width() * ranges.values[k].width()).sum::<f64>()
            };
            let costs: Vec<_> = gradients.iter().zip(&estimate.multipliers).map(cost).collect();
            let (total, count): (f64, _) = (costs.iter().sum(), weights.len() as f64);
            if total.is_normal() {
                weights.iter_mut().zip(costs).for_each(|(weight, cost)| *weight = *weight * 0.3 / count + cost / total);
            }
        }
        Some((ranking(model, ranges.sides(), root, &gradients, &weights), estimate))
    }

    /// The two faces of a box across `variable`, if they hold the least value: the objective is concave along it, and no
    /// condition on it is open.
    fn faces(&self, sides: &[Interval], variable: usize) -> Option<[Vec<Interval>; 2]> {
        let (model, (values, is_total)) = (&*self.model, self.model.graph.evaluate(sides)?);
        let is_free =
            model.constraints().iter().all(|row| !row.nodes.contains(&variable) || row.holds_on(values[row.node]));
        let ends = ends(sides[variable]);
        let applies = is_total && is_free && ends[0].upper() < ends[1].lower() && sides[variable].width().is_finite();
        (applies && model.is_concave(model.rows.last()?, variable, &values)?)
            .then(|| ends.map(|end| [&sides[..variable], &[end], &sides[variable + 1..]].concat()))
    }

    /// Puts a variable on one end of its side if moving it there harms neither the objective nor an open condition.
    fn follow_slopes(&self, ranges: &mut Ranges, gradients: &[Gradient], weights: &[f64]) -> Option<()> {
        let mut may_move = vec![[true; 2]; self.model.variables()];
        for (k, (row, gradient)) in self.model.rows.iter().zip(gradients).enumerate().filter(|(k, _)| weights[*k] > 0.0)
        {
            let is_objective = k + 1 == gradients.len();
            let is_free = [row.outer().lower(), row.outer().upper()]
                .map(|end| end.is_infinite() && row.outer() != Interval::WHOLE);
            let [may_fall, may_rise] = if is_objective { [true, false] } else { is_free };
            for &(variable, slope) in gradient {
                let (rises, falls) = (slope.lower() >= 0.0, slope.upper() <= 0.0);
                may_move[variable][0] &= rises && may_fall || falls && may_rise;
                may_move[variable][1] &= rises && may_rise || falls && may_fall;
            }
        }
        for (variable, may_move) in may_move.into_iter().enumerate() {
            let ends = ends(ranges.values[variable]);
            if let Some(end) = (0..2).find(|&end| may_move[end] && ends[end].width().is_finite()) {
                ranges.restrict(variable, ends[end])?;
            }
        }
        ranges.propagate()
    }
}

/// The two ends of a side, with some room: they may lie just outside the bounds, which are rounded outward.
fn ends(side: Interval) -> [Interval; 2] {
    let (lower, upper) = (side.lower(), side.upper());
    [Interval::new(lower, lower.next_up().next_up()), Interval::new(upper.next_down().next_down(), upper)]
}

/// A point of `side` of moderate size.
fn inner_point(side: Interval) -> f64 {
    split(side).map_or(side.midpoint(), |[first, _]| first.upper())
}
