//! Interval propagation, and bisection on top of it. Either can only prove that a box holds no solution.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use zeroset_impls::{DoubleInterval, DoubleIntervals, Monomial, Program};
use zeroset_traits::{Context, Result};

use super::constraint::{Conjunction, Signs};
use crate::algebra::algebraic::point::enclose;
use crate::algebra::algebraic::resultant::Integral;
use crate::numeric::propagation::narrow;
use crate::numeric::search::{Pace, Search, Step};

/// The most passes over the constraints for one box. Later passes gain little.
const PASSES: usize = 6;
/// A pass is repeated if it leaves of some side less than this share.
const PROGRESS: f64 = 0.8;
/// Bisection gives up at a box this narrow beside its distance from zero, or this far out: a solution is likely there.
const NARROWEST: f64 = 1e-7;

/// A constraint, as a program in the variables that it has.
struct Contractor {
    variables: Vec<usize>,
    program: Program<DoubleIntervals>,
    signs: Signs,
}

impl Contractor {
    fn new(f: &Integral, signs: Signs) -> Self {
        let variables: Vec<_> = f.degrees().powers().map(|power| power.0).collect();
        let own = |(variable, exponent)| (variables.partition_point(|&other| other < variable), exponent);
        let terms: Vec<_> =
            f.terms().iter().map(|(m, c)| (Monomial::from_powers(m.powers().map(own)), enclose(c))).collect();
        Self { program: Program::from_terms(variables.len(), &[terms]), variables, signs }
    }

    /// Narrows `sides` to where the constraint can hold; `None` if that is nowhere.
    fn narrow(&self, sides: &mut [DoubleInterval]) -> Option<()> {
        let end = |sign: Signs, far: f64| if self.signs.includes(sign) { far } else { 0.0 };
        let range = DoubleInterval::new(end(Signs::NEGATIVE, f64::NEG_INFINITY), end(Signs::POSITIVE, f64::INFINITY));
        let mut own: Vec<_> = self.variables.iter().map(|&variable| sides[variable]).collect();
        let value = narrow(&self.program, range, &mut own)?;
        self.variables.iter().zip(own).for_each(|(&variable, side)| sides[variable] = side);
        (signs(value) & self.signs != Signs::NONE).then_some(())
    }
}

/// The search through boxes, which can be continued. A leaf is a box that bisection has given up.
pub(super) struct Boxes {
    propagation: Propagation,
    search: Search<Vec<DoubleInterval>, ()>,
}

/// The constraints of a conjunction, without those that only rule out zero.
pub(super) struct Propagation {
    constraints: Vec<Contractor>,
    dimension: usize,
    /// The variables that occur.
    used: Vec<usize>,
    /// The work of one pass, and that of the passes which are not charged yet.
    cost: u64,
    owed: AtomicU64,
}

/// The signs of the members of `x`.
pub(super) fn signs(x: DoubleInterval) -> Signs {
    let present = [
        (x.lower() < 0.0, Signs::NEGATIVE),
        (x.lower() <= 0.0 && x.upper() >= 0.0, Signs::ZERO),
        (x.upper() > 0.0, Signs::POSITIVE),
    ];
    present.into_iter().filter(|part| part.0).fold(Signs::NONE, |all, part| all | part.1)
}

impl Boxes {
    pub fn new(conjunction: &Conjunction) -> Self {
        let search = Search::new(vec![DoubleInterval::WHOLE; conjunction.dimension()]);
        Self { propagation: Propagation::new(conjunction), search }
    }

    /// Whether bisection proves that there is no solution.
    pub fn refute(&mut self, context: &Context) -> Result<bool> {
        while !self.search.is_finished() && self.search.leaves.is_empty() {
            self.search.round(Pace::SERIAL, &|sides| Ok(self.propagation.examine(sides)), context)?;
            // Between rounds, a spent budget loses no box.
            context.charge(self.propagation.owed.swap(0, Relaxed))?;
        }
        Ok(self.search.leaves.is_empty())
    }
}

impl Propagation {
    pub fn new(conjunction: &Conjunction) -> Self {
        let (mut constraints, mut cost) = (Vec::new(), 500);
        for constraint in conjunction.constraints.iter().filter(|c| c.signs != Signs::NONZERO) {
            let f = constraint.polynomial(&conjunction.ring);
            cost += f.terms().iter().map(|term| 40 + 100 * term.0.powers().len() as u64).sum::<u64>();
            constraints.push(Contractor::new(&f, constraint.signs));
        }
        let mut used: Vec<_> = constraints.iter().flat_map(|c| &c.variables).copied().collect();
        used.sort_unstable();
        used.dedup();
        Self { constraints, dimension: conjunction.dimension(), used, cost, owed: 0.into() }
    }

    /// A box around all solutions; `None` if there is none.
    pub fn bounds(&self) -> Option<Vec<DoubleInterval>> {
        self.contract(vec![DoubleInterval::WHOLE; self.dimension])
    }

    fn examine(&self, sides: Vec<DoubleInterval>) -> Step<Vec<DoubleInterval>, ()> {
        let Some(sides) = self.contract(sides) else { return Step::Discard };
        let width = |x: DoubleInterval| x.width() / x.lower().abs().min(x.upper().abs()).max(1.0);
        let widest = self.used.iter().copied().max_by(|&a, &b| width(sides[a]).total_cmp(&width(sides[b])));
        let Some((variable, middle)) = widest.and_then(|v| Some((v, middle(sides[v])?))) else { return Step::Keep(()) };
        Step::Split([sides[variable].upper(), sides[variable].lower()].map(|end| {
            let mut half = sides.clone();
            half[variable] = DoubleInterval::new(middle, end);
            half
        }))
    }

    fn contract(&self, mut sides: Vec<DoubleInterval>) -> Option<Vec<DoubleInterval>> {
        for _ in 0..PASSES {
            self.owed.fetch_add(self.cost, Relaxed);
            let before = sides.clone();
            self.constraints.iter().try_for_each(|constraint| constraint.narrow(&mut sides))?;
            let has_shrunk = |(new, old): (&DoubleInterval, &DoubleInterval)| {
                new != old && (old.width().is_infinite() || new.width() < PROGRESS * old.width())
            };
            if !sides.iter().zip(&before).any(has_shrunk) {
                break;
            }
        }
        Some(sides)
    }
}

/// Where to cut a side, unless it is too narrow or too far out.
fn middle(x: DoubleInterval) -> Option<f64> {
    let (lower, upper) = (x.lower(), x.upper());
    let middle = match (lower.is_finite(), upper.is_finite()) {
        (true, true) => x.midpoint(),
        _ if lower < 0.0 && upper > 0.0 => 0.0,
        (true, _) => 4.0 * lower + 1.0,
        _ => 4.0 * upper - 1.0,
    };
    (x.width() > NARROWEST * middle.abs().max(1.0) && middle.abs() * NARROWEST < 1e3).then_some(middle)
}
