//! Systems in which each variable has a few known values, such as `x² = x`, solved by backtracking.
//!
//! 1. Order the variables so that conditions are complete, and can prune the search, as early as possible.
//! 2. Estimate the size of the search tree from random paths (Knuth, *Estimating the efficiency of backtrack programs*,
//!    1975), and leave the system to Gröbner bases if it is too large.
//! 3. Walk the tree. Each condition is kept with the values so far substituted, so a step touches only the terms that
//!    hold its variable.
//!
//! The arithmetic is in machine integers that provably do not overflow, so the result is proved. An ideal that holds a
//! square-free polynomial in each variable is radical, so every multiplicity is 1.

use std::collections::HashMap;

use rand::RngExt;
use zeroset_impls::{Integer, Polynomial, Rational, Rationals};
use zeroset_traits::{Context, Result};

use super::parts::{MAX_LISTED, check_count};
use crate::data::points::Point;
use crate::data::random::generator;
use crate::problem::system::System;

/// The multiplications that a search may be expected to take: about half a second. F4 does no better on systems of that
/// size, unless they are nearly linear.
const BUDGET: f64 = (1 << 28) as f64;

/// The further multiplications that each solution pays for. Finding it by a Gröbner basis would take more.
const CREDIT: f64 = 4096.0;

/// The factor by which the search may exceed that before it is given up, as the estimate is rough.
const OVERRUN: f64 = 4.0;

/// The random paths of the estimate.
const PATHS: usize = 64;

/// The bits that a sum may have, with room for the rounding of its bound.
const SUM_BITS: f64 = 125.0;

/// What giving one variable its value does to the *slots*. A slot holds the coefficient, in one condition, of one
/// monomial in the variables that have no value yet.
#[derive(Default)]
struct Level {
    variable: usize,
    /// The slot of `x^e · m`, the slot of `m`, and `e`.
    updates: Vec<(usize, usize, u32)>,
    /// For each value `a` of the variable, the `a^e` of each update; none for zero.
    powers: Vec<Vec<i128>>,
    /// The slot of each condition that is now a number, and whether it must be zero.
    checks: Vec<(usize, bool)>,
}

struct Backtracking {
    levels: Vec<Level>,
    slots: Vec<i128>,
    /// The characteristic, if a sum can reach it.
    modulus: Option<i128>,
}

/// The solutions of `system` at which each variable has one of its `values`; `None` if the search would be too long, or
/// its numbers too large.
pub(super) fn enumerate(
    system: &System,
    values: &[Vec<Rational>],
    context: &Context,
) -> Result<Option<Vec<Point<Rational>>>> {
    let Some(mut search) = Backtracking::new(system, values) else { return Ok(None) };
    let (work, solutions) = search.estimate(context.seed());
    if work > BUDGET + CREDIT * solutions.min(MAX_LISTED as f64) {
        return Ok(None);
    }
    let Some(found) = search.walk(context)? else { return Ok(None) };
    let point = |choices: &[u32]| {
        let coordinates = choices.iter().zip(values).map(|(&choice, values)| values[choice as usize].clone()).collect();
        Point { coordinates, multiplicity: 1 }
    };
    Ok(Some(found.chunks(values.len()).map(point).collect()))
}

/// The integer of least size that equals `value` in this characteristic.
fn smallest(value: &Integer, characteristic: &Integer) -> Option<i128> {
    if characteristic.is_zero() {
        value.to_i128()
    } else {
        value.clone().div_rem_round(characteristic.clone()).1.to_i128()
    }
}

/// The variables, each chosen as the one that brings the conditions closest to being complete.
fn variable_order(supports: &[Vec<usize>], values: &[Vec<Rational>]) -> Vec<usize> {
    let (mut order, mut is_open) = (Vec::new(), vec![true; values.len()]);
    while order.len() < values.len() {
        let mut scores = vec![0.0; values.len()];
        for support in supports {
            let open = support.iter().filter(|&&variable| is_open[variable]).count() as f64;
            support.iter().for_each(|&variable| scores[variable] += 1.0 / (open * open).max(1.0));
        }
        // A variable with one value costs nothing.
        let score = |&variable: &usize| if values[variable].len() == 1 { f64::MAX } else { scores[variable] };
        let best = (0..values.len()).filter(|&variable| is_open[variable]).max_by(|a, b| score(a).total_cmp(&score(b)));
        order.extend(best.inspect(|&variable| is_open[variable] = false));
    }
    order
}

impl Backtracking {
    /// `None` unless all values are integers, and no sum can overflow.
    fn new(system: &System, values: &[Vec<Rational>]) -> Option<Self> {
        let p = system.characteristic();
        let integer = |value: &Rational| value.is_integer().then(|| smallest(value.numer(), p))?;
        let integers: Vec<Vec<_>> =
            values.iter().map(|all| all.iter().map(integer).collect()).collect::<Option<_>>()?;
        let largest: Vec<_> =
            integers.iter().map(|all| all.iter().fold(1.0, |m, &a| (a as f64).abs().max(m))).collect();
        let conditions: Vec<_> = system
            .equations()
            .iter()
            .map(|f| (f, true))
            .chain(system.inequations().iter().map(|g| (g, false)))
            .collect();
        let support = |(f, _): &(&Polynomial<Rationals>, bool)| f.degrees().powers().map(|power| power.0).collect();
        let order = variable_order(&conditions.iter().map(support).collect::<Vec<_>>(), values);
        let mut depths = vec![0; order.len()];
        order.iter().enumerate().for_each(|(depth, &variable)| depths[variable] = depth);

        let mut levels: Vec<_> = order.iter().map(|&variable| Level { variable, ..Level::default() }).collect();
        let mut slots = Vec::new();
        for (f, must_vanish) in conditions {
            let (constant, mut last, mut bound) = (slots.len(), 0, 0.0);
            slots.push(0);
            // The slot of `x^e · m`, by the slot of `m`, the depth of `x` and `e`.
            let mut multiples = HashMap::new();
            let coefficients =
                Rationals::clear_denominators(&f.terms().iter().map(|t| t.1.clone()).collect::<Vec<_>>()).1;
            for ((monomial, _), coefficient) in f.terms().iter().zip(coefficients) {
                let mut powers: Vec<_> = monomial.powers().map(|(variable, e)| (depths[variable], e)).collect();
                powers.sort_unstable();
                let mut slot = constant;
                for &(depth, exponent) in powers.iter().rev() {
                    last = last.max(depth);
                    slot = *multiples.entry((slot, depth, exponent)).or_insert_with(|| {
                        levels[depth].updates.push((slots.len(), slot, exponent));
                        slots.push(0);
                        slots.len() - 1
                    });
                }
                slots[slot] = smallest(&coefficient, p)?;
                let size: f64 = monomial.powers().map(|(variable, e)| largest[variable].powf(e.into())).product();
                bound += (slots[slot] as f64).abs().max(1.0) * size;
            }
            (f64::log2(bound) < SUM_BITS).then_some(())?;
            levels.get_mut(last)?.checks.push((constant, must_vanish));
        }
        for level in &mut levels {
            let powers = |&a: &i128| level.updates.iter().filter(|_| a != 0).map(|update| a.pow(update.2)).collect();
            level.powers = integers[level.variable].iter().map(powers).collect();
        }
        Some(Self { levels, slots, modulus: p.to_i128().filter(|&p| p != 0) })
    }

    /// Gives the variable at `depth` a value, and tells whether the conditions that this completes hold.
    fn assign(&mut self, depth: usize, choice: usize) -> bool {
        let Level { updates, powers, checks, .. } = &self.levels[depth];
        for (&(source, target, _), power) in updates.iter().zip(&powers[choice]) {
            self.slots[target] += self.slots[source] * power;
        }
        let is_zero = |sum: i128| match (self.modulus.map(i64::try_from), i64::try_from(sum)) {
            // A division of single words is several times as fast.
            (Some(Ok(p)), Ok(sum)) => sum % p == 0,
            _ => self.modulus.map_or(sum, |p| sum % p) == 0,
        };
        checks.iter().all(|&(slot, must_vanish)| is_zero(self.slots[slot]) == must_vanish)
    }

    /// Undoes [`Self::assign`].
    fn retract(&mut self, depth: usize, choice: usize) {
        let Level { updates, powers, .. } = &self.levels[depth];
        for (&(source, target, _), power) in updates.iter().zip(&powers[choice]) {
            self.slots[target] -= self.slots[source] * power;
        }
    }

    /// The multiplications of assigning and retracting a value.
    fn cost(&self, depth: usize, choice: usize) -> f64 {
        /// Those that the bookkeeping of a step is worth.
        const STEP: usize = 8;
        (2 * self.levels[depth].powers[choice].len() + STEP) as f64
    }

    /// The expected work and number of solutions. A node on a random path stands for as many nodes as the product of the
    /// numbers of choices above it.
    fn estimate(&mut self, seed: u64) -> (f64, f64) {
        let (initial, mut random, mut work, mut solutions) = (self.slots.clone(), generator(seed, 0), 0.0, 0.0);
        for _ in 0..PATHS {
            let mut nodes = 1.0 / PATHS as f64;
            for depth in 0..self.levels.len() {
                let mut viable = Vec::new();
                for choice in 0..self.levels[depth].powers.len() {
                    viable.extend(self.assign(depth, choice).then_some(choice));
                    self.retract(depth, choice);
                    work += nodes * self.cost(depth, choice);
                }
                nodes *= viable.len() as f64;
                if viable.is_empty() {
                    break;
                }
                self.assign(depth, viable[random.random_range(0..viable.len())]);
            }
            solutions += nodes;
            self.slots.clone_from(&initial);
        }
        (work, solutions)
    }

    /// The choice for each variable, in one solution after another; `None` if the work overruns.
    fn walk(&mut self, context: &Context) -> Result<Option<Vec<u32>>> {
        let (variables, mut found, mut path) = (self.levels.len(), Vec::new(), Vec::<usize>::new());
        let (mut next, mut credit) = (0, OVERRUN * BUDGET);
        for step in 0_u64.. {
            if step % 4096 == 0 {
                context.proceed()?;
                if credit < 0.0 {
                    return Ok(None);
                }
            }
            let depth = path.len();
            if depth == variables {
                let start = found.len();
                found.resize(start + variables, 0);
                self.levels
                    .iter()
                    .zip(&path)
                    .for_each(|(level, &choice)| found[start + level.variable] = choice as u32);
                check_count((found.len() / variables).into())?;
                credit += OVERRUN * CREDIT;
            } else if next < self.levels[depth].powers.len() {
                credit -= self.cost(depth, next);
                path.push(next);
                if self.assign(depth, std::mem::take(&mut next)) {
                    continue;
                }
            }
            let Some(choice) = path.pop() else { break };
            self.retract(path.len(), choice);
            next = choice + 1;
        }
        Ok(Some(found))
    }
}
