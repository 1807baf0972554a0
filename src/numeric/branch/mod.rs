//! Real solutions and optima by a search over boxes, with any functions and hundreds of variables.
//!
//! A problem becomes a `graph` of simple operations, and a `model` of ranges for some of them. A box is narrowed by
//! `propagation`, by `bernstein` reduction, by `newton`'s method and by the linear programs of a `relaxation`, and then
//! split (`bisection`). `prune` does that to find all solutions, which `refine` sorts out and `precise` narrows. `bound`
//! does it to find the least value of an objective, with feasible points from `local`. What has no bounds is the matter
//! of `charts`, and what exceeds the range of doubles that of `far`.
//!
//! Every step rounds outward, so a box that is dropped holds nothing, and a point that is given is proved.

mod asymptotic;
mod bernstein;
mod bisection;
mod bound;
mod charts;
mod far;
mod graph;
mod local;
mod model;
mod newton;
mod pointwise;
mod precise;
mod propagation;
mod prune;
mod refine;
mod refute;
mod relaxation;
mod series;
mod simplex;
#[cfg(test)]
mod tests;
mod unary;
mod wire;

use std::sync::Arc;

use zeroset_impls::{DoubleInterval as Interval, DoubleIntervals, Enclosures, Rational};
use zeroset_traits::{Context, Error, Result};

use self::bound::Bounding;
use self::charts::Atlas;
use self::model::Model;
pub(crate) use self::pointwise::Pointwise;
use self::propagation::Ranges;
use self::prune::Pruning;
pub(crate) use self::refute::Refuting;
use crate::data::ahead::side_by_side;
use crate::data::points::RealSolution;
use crate::data::region::Side;
use crate::numeric::search::LEAST_PARALLEL_TASKS;
use crate::problem::expr::Expr;
use crate::problem::formula::Formula;

/// The binary logarithms of the distances beyond which solutions are to be ruled out.
const RADII: [u32; 3] = [4, 12, 30];
/// The work for the far field at one radius, or for the first look at an unbounded optimum: a tenth of a second.
const FAR_WORK: u64 = 100_000_000;
/// An objective whose lower bound is below minus this may have none. A search in doubles ends near −10^308.
const BOTTOMLESS: f64 = 1e300;
/// A coordinate of a feasible point with more bits is widened, so that it shows as a decimal and not as a fraction.
const SHORT_BITS: u32 = 20;

/// A search for all solutions, which goes on with each allowance of work.
pub(crate) struct Solving {
    model: Arc<Model>,
    search: Option<Pruning>,
}

/// The solutions that are proved, and the boxes that may hold more.
pub(crate) struct Found {
    pub solutions: Vec<RealSolution>,
    pub undecided: Vec<Vec<Side>>,
}

impl Solving {
    /// Fails unless `formula` is a conjunction of comparisons.
    pub fn new(names: &[String], formula: &Formula) -> Result<Self> {
        Ok(Self { model: Arc::new(in_one_turn(names, formula, None)?), search: None })
    }

    /// Whether the equations are enough for isolated solutions.
    pub fn is_determined(&self) -> bool {
        self.model.equations >= self.model.variables()
    }

    /// Whether the conditions bound every unknown.
    pub fn is_bounded(&self) -> bool {
        unbounded_root(&self.model).is_none()
    }

    /// The solutions, in boxes of `bits` bits; `None` if that takes more than `allowance` of further work.
    pub fn run(&mut self, allowance: u64, bits: u32, context: &Context) -> Result<Option<Found>> {
        let search = match self.search.take() {
            Some(search) => search,
            None => Pruning::new(self.confined(context)?),
        };
        let Some(leaves) = self.search.insert(search).run(allowance, context)? else { return Ok(None) };
        let (solutions, undecided) = refine::solutions(&self.model, leaves, bits, context)?;
        let undecided = undecided.iter().map(|sides| sides.iter().map(exact).collect()).collect::<Option<_>>();
        Ok(Some(Found { solutions, undecided: undecided.ok_or_else(far_field)? }))
    }

    /// The model with bounds on all unknowns, if some are shown to lose no solution.
    fn confined(&self, context: &Context) -> Result<Arc<Model>> {
        let Some(sides) = unbounded_root(&self.model) else { return Ok(self.model.clone()) };
        let atlas = Atlas { model: &self.model, objective: None, sides: &sides };
        for radius in RADII.map(|bits| Rational::from(1) << bits) {
            let (charts, _) = atlas.far(&radius)?;
            let allowance = FAR_WORK / (charts.len() as u64).isqrt().max(1);
            let is_empty =
                |chart, context: &Context| Pruning::new(Arc::new(chart)).rules_out_solutions(allowance, context);
            let mut verdicts = side_by_side(context, charts.len() >= LEAST_PARALLEL_TASKS, charts, is_empty, |it| !it);
            if verdicts.pop().transpose()? == Some(false) {
                continue;
            }
            context.explain(|| format!("no solution has a coordinate beyond {radius}"));
            return atlas.near(&radius).map(Arc::new);
        }
        Ok(self.model.clone())
    }
}

/// A search for the least value of an objective, which goes on with each allowance of work.
pub(crate) struct Minimizing {
    model: Arc<Model>,
    objective: Expr,
    gap: f64,
    search: Bounding,
    /// The sides that the conditions leave, if one of them is unbounded and the far field has no charts yet.
    unbounded: Option<Vec<Interval>>,
    /// The same, once it has.
    charted: Option<Vec<Interval>>,
    /// Whether it is proved that the objective has no lower bound.
    pub is_bottomless: bool,
}

/// A feasible point, and bounds on the least value.
pub(crate) struct Best {
    /// It holds a feasible point.
    pub sides: Vec<Side>,
    /// No feasible point has a lower value than these, and that point has no higher one.
    pub value: Side,
}

impl Minimizing {
    /// The search ends when its bounds differ by `gap` of their size, or by `gap` itself below one.
    pub fn new(names: &[String], formula: &Formula, objective: Expr, gap: f64) -> Result<Self> {
        let model = Arc::new(in_one_turn(names, formula, Some(&objective))?);
        let (search, unbounded) = (Bounding::new(vec![model.clone()], gap), unbounded_root(&model));
        Ok(Self { model, objective, gap, search, unbounded, charted: None, is_bottomless: false })
    }

    /// Whether the gap has closed, nothing is feasible, or the objective [is bottomless](Self::is_bottomless), within
    /// `allowance` of further work.
    pub fn run(&mut self, allowance: u64, context: &Context) -> Result<bool> {
        if let Some(sides) = self.unbounded.take() {
            // The first feasible point often bounds the rest.
            match self.search.run(FAR_WORK, context) {
                Ok(_) | Err(Error::Undecided(_)) if self.finds_ray() => return Ok(true),
                Ok(true) => return Ok(true),
                Ok(false) if self.search.is_bounded() => {}
                Ok(false) | Err(Error::Undecided(_)) => self.chart(sides, context)?,
                Err(error) => return Err(error),
            }
        }
        match self.search.run(allowance, context) {
            Ok(true) | Err(Error::Undecided(_)) if self.finds_ray() => Ok(true),
            outcome => outcome,
        }
    }

    /// Whether the objective falls without end along a ray from the best point.
    fn finds_ray(&mut self) -> bool {
        let is_open = !self.model.is_rational && self.search.lower_bound() < -BOTTOMLESS;
        let sides = self.best_sides().filter(|_| is_open);
        self.is_bottomless = sides.is_some_and(|sides| far::is_unbounded_below(&self.model, &sides));
        self.is_bottomless
    }

    /// A box in the unknowns that holds the best point.
    fn best_sides(&self) -> Option<Vec<Interval>> {
        let found = &self.search.best.as_ref()?.sides;
        let atlas = self.charted.as_ref().map(|sides| Atlas { model: &self.model, objective: None, sides });
        Some(atlas.map_or_else(|| found.clone(), |atlas| atlas.restored(found)))
    }

    /// Whether some point is sure to have the least value.
    pub fn is_attained(&self) -> bool {
        Ranges::new(&self.model).is_some_and(|root| self.model.is_compact(root.sides()))
    }

    /// Starts again on the charts of the far field, and on what is left.
    fn chart(&mut self, sides: Vec<Interval>, context: &Context) -> Result<()> {
        let (atlas, radius) = (
            Atlas { model: &self.model, objective: Some(&self.objective), sides: &sides },
            Rational::from(1) << RADII[1],
        );
        let (mut charts, is_homogeneous) = atlas.far(&radius)?;
        // If nothing changes along a ray from the origin, the far field holds all values but that of the origin.
        charts.push(atlas.near(&if is_homogeneous { Rational::new() } else { radius })?);
        context.explain(|| format!("the unknowns have no bounds, so {} charts cover their space", charts.len()));
        self.search = Bounding::new(charts.into_iter().map(Arc::new).collect(), self.gap);
        self.charted = Some(sides);
        Ok(())
    }

    /// The best point so far. Fails while it or the lower bound is beyond the range of doubles.
    pub fn best(&self) -> Result<Option<Best>> {
        let Some((witness, sides)) = self.search.best.as_ref().zip(self.best_sides()) else { return Ok(None) };
        let shown = |side: &Interval| {
            let Side { lower, upper } = exact(side)?;
            let is_long = lower == upper && lower.denom().significant_bits() > SHORT_BITS;
            let margin = if is_long { lower.clone().abs() >> (2 * f64::MANTISSA_DIGITS) } else { Rational::new() };
            Some(Side { lower: lower - &margin, upper: upper + margin })
        };
        let sides = sides.iter().map(shown).collect::<Option<_>>();
        let value = exact(&Interval::new(self.search.lower_bound(), witness.value.upper()));
        let best = sides.zip(value).map(|(sides, value)| Some(Best { sides, value }));
        best.ok_or_else(|| Error::undecided("the optimum lies beyond the range of doubles, if there is one"))
    }
}

fn far_field() -> Error {
    Error::undecided("solutions far out cannot be ruled out; bound each unknown, as in 0 <= x <= 10")
}

/// The model in which each angle without a bound lies in (−π, π].
fn in_one_turn(names: &[String], formula: &Formula, objective: Option<&Expr>) -> Result<Model> {
    let model = Model::new(names, formula, objective)?;
    let angles: Vec<_> =
        names.iter().enumerate().filter(|(k, _)| model.is_periodic(*k)).map(|(_, name)| Expr::unknown(name)).collect();
    if angles.is_empty() {
        return Ok(model);
    }
    let bounds = angles.iter().flat_map(|angle| [angle.greater_than(-Expr::pi()), angle.at_most(Expr::pi())]);
    Model::new(names, &formula.clone().and(Formula::all(bounds)), objective)
}

/// The sides that the conditions leave, if one of them is unbounded.
fn unbounded_root(model: &Model) -> Option<Vec<Interval>> {
    Ranges::new(model)
        .map(|root| root.sides().to_vec())
        .filter(|sides| sides.iter().any(|side| side.magnitude().is_infinite()))
}

fn exact(side: &Interval) -> Option<Side> {
    DoubleIntervals.rational_bounds(side).map(|[lower, upper]| Side { lower, upper })
}
