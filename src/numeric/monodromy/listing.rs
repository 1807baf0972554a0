//! From the proved solutions to boxes around the real ones, with their simple fractions exact.

use std::collections::{BTreeSet, HashSet};

use zeroset_impls::{Integer, Polynomial, Rational, Rationals, parallel};
use zeroset_traits::{Context, Result};

use super::Counted;
use crate::algebra::roots::{Dyadic, RECOGNITION_BITS, exactly, simple_fraction, size};
use crate::data::points::RealSolution;
use crate::data::region::Side;
use crate::numeric::proof::{Approximation, Ball, ScaledSystem};

/// The first approximation is precise enough for coordinates down to `2^-SMALL_VALUE_BITS`.
const SMALL_VALUE_BITS: i64 = 16;

/// At how many of the complex solutions a polynomial vanishes; `None` if that is not known.
pub(crate) type ZeroCount<'a> = dyn Fn(&Polynomial<Rationals>) -> Result<Option<usize>> + 'a;

/// Finitely many simple solutions, of which the real ones can be listed.
pub(crate) struct ProvedSolutions {
    equations: ScaledSystem,
    count: usize,
    real: Vec<RealPoint>,
}

struct RealPoint {
    ball: Ball,
    first: Approximation,
    /// The coordinates that are known exactly. The others are not zero.
    fractions: Vec<Option<Rational>>,
}

/// The places in `all` of the solutions at which `g` vanishes, if the count tells them.
fn zeros(g: &Polynomial<Rationals>, all: &[Ball], counted: &Counted) -> Result<Option<HashSet<usize>>> {
    let Some(may_vanish) = Ball::vanishing_test(g) else { return Ok(None) };
    let candidates: HashSet<_> = (0..all.len()).filter(|&place| may_vanish(&all[place])).collect();
    Ok(match if candidates.is_empty() { Some(0) } else { (counted.zero_count)(g)? } {
        Some(0) => Some(HashSet::new()),
        count => (count == Some(candidates.len())).then_some(candidates),
    })
}

impl ProvedSolutions {
    /// Those of `all` solutions that meet the `inequations`; `None` if an exact zero cannot be told from a small value.
    pub(super) fn new(
        equations: ScaledSystem,
        all: Vec<Ball>,
        counted: &Counted,
        inequations: &[Polynomial<Rationals>],
        precision: u32,
        context: &Context,
    ) -> Result<Option<Self>> {
        let mut removed = HashSet::new();
        for g in inequations {
            context.proceed()?;
            let Some(places) = zeros(g, &all, counted)? else { return Ok(None) };
            removed.extend(places);
        }
        let places: Vec<_> = (0..all.len()).filter(|place| all[*place].is_real() && !removed.contains(place)).collect();
        let real: Result<Vec<_>> = parallel::try_map(&places, |&place| {
            context.proceed().map(|()| RealPoint::new(all[place].clone(), &equations, precision.into()))
        });
        let mut real = real?;

        // Each guessed fraction is confirmed by substitution if the whole point is one, and otherwise by the count.
        let is_solution = |point: &RealPoint| {
            let values: Option<Vec<_>> = point.fractions.iter().cloned().collect();
            values.is_some_and(|values| {
                point.is_only(&values) && counted.equations.iter().all(|f| f.evaluate(&values).is_zero())
            })
        };
        let mut open: Vec<_> = places.iter().zip(&mut real).filter(|(_, point)| !is_solution(point)).collect();
        let guesses = open.iter().flat_map(|(_, point)| point.fractions.iter().cloned().enumerate());
        let guesses: BTreeSet<_> = guesses.filter_map(|(variable, value)| Some((variable, value?))).collect();
        let ring = counted.equations[0].ring();
        for (variable, value) in &guesses {
            context.proceed()?;
            let g = ring.variable(*variable) - ring.constant(value.clone());
            let Some(level_set) = zeros(&g, &all, counted)? else { return Ok(None) };
            for (_, point) in open.iter_mut().filter(|(place, _)| !level_set.contains(place)) {
                point.fractions[*variable].take_if(|guess| guess == value);
            }
        }
        Ok(Some(Self { count: all.len() - removed.len(), equations, real }))
    }

    /// The number of complex solutions.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The real solutions in no order, in boxes that need not be disjoint. No side exceeds `2^-bits · |x|`.
    pub fn boxes(&self, bits: u32, context: &Context) -> Result<Vec<RealSolution>> {
        parallel::try_map(&self.real, |point| {
            let mut sides = point.sides(&point.first, bits.into());
            let mut accuracy = point.first.accuracy;
            while sides.is_none() {
                context.proceed()?;
                accuracy += accuracy / 2;
                sides = point.sides(&point.ball.approximation(&self.equations, accuracy), bits.into());
            }
            Ok(RealSolution { sides: sides.unwrap_or_default(), multiplicity: 1 })
        })
    }
}

impl RealPoint {
    /// The point, with guesses for its fractions. A coordinate that may be zero gets that guess.
    fn new(ball: Ball, equations: &ScaledSystem, precision: i64) -> Self {
        let fine = precision.max(RECOGNITION_BITS);
        let first = ball.approximation(equations, fine + SMALL_VALUE_BITS);
        let fraction = |x: &Integer| {
            let unit = (size(x) - first.bits).max(0) - fine - 4;
            simple_fraction(&Dyadic::new(x, -first.bits).round(unit), unit)
        };
        Self { fractions: first.integers.iter().map(fraction).collect(), ball, first }
    }

    /// Whether `values` lie so near that no other solution can.
    fn is_only(&self, values: &[Rational]) -> bool {
        let discs = self.ball.center.iter().zip(self.ball.radii());
        values.iter().zip(discs).all(|(x, (z, radius))| (x.to_f64() - z.re).abs() <= 0.75 * radius)
    }

    /// The box, if the `approximation` is precise enough.
    fn sides(&self, Approximation { integers, bits, accuracy }: &Approximation, wanted: i64) -> Option<Vec<Side>> {
        let error = Integer::from(1) << (bits - accuracy) as u32;
        let side = |(x, fraction): (&Integer, &Option<Rational>)| match fraction {
            Some(value) => Some(exactly(value.clone())),
            None => (size(x) - size(&error) > wanted + 2).then(|| {
                let end = |end: Integer| Dyadic::new(end, -bits).to_rational();
                Side { lower: end(Integer::from(x - &error)), upper: end(Integer::from(x + &error)) }
            }),
        };
        integers.iter().zip(&self.fractions).map(side).collect()
    }
}
