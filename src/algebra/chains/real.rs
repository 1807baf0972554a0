//! The real points of a chain of dimension zero, one coordinate after another.
//!
//! The chain is square-free and its initials do not vanish, so every root is simple, and some precision isolates all.
//! A coordinate whose side holds zero is zero once there are no more such sides than real points where it vanishes.

use zeroset_impls::{
    BigInterval, BigIntervals, Enclosures, Integer, Integers, Polynomial, Rational, Rationals, Sorting, Univariate,
    parallel,
};
use zeroset_traits::{
    Context, DensePoly, Error, FloatEnvironment, IntervalRing, OrderedRing, Poly, Result, Ring, Sign, Solver, generic,
};

use super::{RegularChain, Triangularize};
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::roots::{exactly, holds_zero, missing_bits, straddles_zero};
use crate::data::points::RealSolution;
use crate::data::region::Side;
use crate::problem::system::System;

impl RegularChain {
    /// The real points, in disjoint boxes whose sides are at most `2^-bits · |x|`, least variable first in
    /// their order. Each has multiplicity one. Fails unless the dimension and the characteristic are zero.
    ///
    /// ```
    /// use zeroset::chains::Triangularize;
    /// use zeroset::{Context, Solver, System};
    ///
    /// let (system, context): (System, _) = ("x^2 = y, y^2 = 2".parse()?, Context::default());
    /// let chain = &Triangularize::default().solve(&system, &context)?.chains[0];
    /// assert_eq!((chain.degree().to_u32(), chain.real_solutions(64, &context)?.len()), (Some(4), 2));
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn real_solutions(&self, bits: u32, context: &Context) -> Result<Vec<RealSolution>> {
        let _floats = FloatEnvironment::standard();
        if self.dimension() > 0 || !self.characteristic.is_zero() {
            return Err(Error::invalid("only a chain of dimension zero over the rationals has real points to list"));
        }
        let (mut accuracy, mut zeros) = (bits, vec![None; self.polynomials.len()]);
        loop {
            let mut boxes = self.real_boxes(accuracy, context)?;
            for (variable, zeros) in zeros.iter_mut().enumerate() {
                if boxes.iter().any(|sides| straddles_zero(&sides[variable])) {
                    *zeros = Some(zeros.map_or_else(|| self.real_zeros(variable, context), Ok)?);
                    let sides = boxes.iter_mut().map(|sides| &mut sides[variable]);
                    let at_zero: Vec<_> = sides.filter(|side| holds_zero(side)).collect();
                    if Some(at_zero.len()) == *zeros {
                        at_zero.into_iter().for_each(|side| *side = exactly(Rational::new()));
                    }
                }
            }
            if boxes.iter().flatten().all(|side| missing_bits(side, bits.into()) == Some(0)) {
                return Ok(boxes.into_iter().map(|sides| RealSolution { sides, multiplicity: 1 }).collect());
            }
            accuracy = accuracy.saturating_mul(2).saturating_add(64);
        }
    }

    /// The number of real points at which `variable` is zero.
    fn real_zeros(&self, variable: usize, context: &Context) -> Result<usize> {
        let zero = Rational::new();
        let equations = self.polynomials.iter().map(|f| f.substitute(variable, &zero));
        let system = System::new(self.ring.clone(), equations.chain([self.ring.variable(variable)]).collect())?;
        let found = Triangularize::default().with_certification(true).solve(&system, &context.muted())?;
        found.chains.iter().map(|chain| Ok(chain.real_boxes(0, context)?.len())).sum()
    }

    /// The real points, in disjoint boxes whose sides are at most `2^-bits · max(1, |x|)`.
    fn real_boxes(&self, bits: u32, context: &Context) -> Result<Vec<Vec<Side>>> {
        let Some((least, upper)) = self.polynomials.split_last() else { return Ok(vec![Vec::new()]) };
        let dense = least.integer_multiple().to_univariate(upper.len()).expect("no variable is less");
        let roots = RealAlgebraic::roots(&dense, context)?;
        let mut apart = bits.saturating_add(64);
        while !roots.is_sorted_by(|a, b| a.0.enclosure(apart).upper < b.0.enclosure(apart).lower) {
            apart = apart.saturating_mul(2);
        }
        let above = |(root, _): &(RealAlgebraic, usize)| {
            let mut precision = apart;
            loop {
                if let Some(boxes) = Fibres::new(precision, context)?.boxes(upper, root.enclosure(precision), bits)? {
                    return Ok(boxes);
                }
                precision = precision.saturating_mul(2);
            }
        };
        let boxes = parallel::try_map(&roots, above)?;
        Ok(boxes.into_iter().flatten().collect())
    }
}

/// The work at one precision. Each method answers `None` if that is too low.
struct Fibres<'a> {
    intervals: BigIntervals,
    precision: u32,
    context: &'a Context,
}

impl<'a> Fibres<'a> {
    fn new(precision: u32, context: &'a Context) -> Result<Self> {
        Ok(Self { intervals: BigIntervals::new(precision)?, precision, context })
    }

    /// The points of `members`, greatest first, above the root in `least`.
    fn boxes(&self, members: &[Polynomial<Rationals>], least: Side, bits: u32) -> Result<Option<Vec<Vec<Side>>>> {
        let mut boxes = vec![vec![least; members.len() + 1]];
        for (variable, member) in members.iter().enumerate().rev() {
            let dense = member.in_variable(variable).to_dense();
            for sides in std::mem::take(&mut boxes) {
                self.context.proceed()?;
                let point: Vec<_> = sides.iter().map(|side| self.enclose(side)).collect();
                let value =
                    |c: &Polynomial<Rationals>| c.evaluate_in(&self.intervals, |c| self.intervals.enclose(c), &point);
                let Some(roots) = self.roots(dense.coefficients().iter().map(value).collect())? else {
                    return Ok(None);
                };
                for root in roots {
                    boxes.push([&sides[..variable], &[root], &sides[variable + 1..]].concat());
                }
            }
        }
        let is_narrow = |Side { lower, upper }: &Side| {
            (Rational::from(upper - lower) << bits) <= lower.clone().abs().min(upper.clone().abs()).max(1.into())
        };
        Ok(boxes.iter().flatten().all(is_narrow).then_some(boxes))
    }

    fn enclose(&self, side: &Side) -> BigInterval {
        self.intervals.hull(&self.intervals.enclose(&side.lower), &self.intervals.enclose(&side.upper))
    }

    /// Disjoint intervals, each with one root of every polynomial within `coefficients`, and none outside them.
    fn roots(&self, mut coefficients: Vec<BigInterval>) -> Result<Option<Vec<Side>>> {
        let (ring, degree) = (&self.intervals, coefficients.len() - 1);
        let Ok(scale) = ring.invert(&coefficients[degree]) else { return Ok(None) };
        ring.scale(&mut coefficients, &scale);
        coefficients[degree] = ring.one();
        let Some(bounds) = coefficients.iter().map(|c| ring.rational_bounds(c)).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        if let [[lower, upper], _] = &bounds[..] {
            return Ok(Some(vec![Side { lower: -upper.clone(), upper: -lower.clone() }]));
        }
        // Scaled to integers, f is `lower` plus an error. Within Cauchy's bound, which holds all roots, that is below `error`.
        let scaled = |bound: &Rational| Rational::from(bound << self.precision).floor().into_numer_denom().0;
        let lower: Vec<_> = bounds.iter().map(|[lower, _]| scaled(lower)).collect();
        let widths: Vec<_> = bounds.iter().zip(&lower).map(|([_, upper], lower)| scaled(upper) - lower + 1).collect();
        let radius: Integer = bounds
            .iter()
            .flatten()
            .map(|bound| bound.clone().abs().ceil().into_numer_denom().0)
            .max()
            .unwrap_or_default()
            + 1;
        // The further factors leave room for the rounding in the tests of signs.
        let error = generic::horner(&Integers, &widths, &radius) * &radius * (16 * degree);
        let mut crossings = Vec::new();
        for (side, shift) in [-error.clone(), error].into_iter().enumerate() {
            let edge = Univariate::new(Integers, lower.clone()) + Univariate::new(Integers, vec![shift]);
            crossings.extend(
                RealAlgebraic::roots(&edge, self.context)?.into_iter().map(|(root, times)| (root, times, side)),
            );
        }
        crossings.order_by(|a, b| a.0.cmp(&b.0));
        // Between a crossing of each edge of the band, f changes sign if the bound holds there; monotone, it does so once.
        let derivative = Univariate::new(*ring, coefficients.clone()).derivative();
        let sign = |x: &Rational| ring.sign(&generic::horner(ring, &coefficients, &ring.enclose(x)));
        let root = |pair: &[(RealAlgebraic, usize, usize)]| {
            let [(first, 1, a), (last, 1, b)] = pair else { return None };
            let (lower, upper) = (first.enclosure(self.precision).lower, last.enclosure(self.precision).upper);
            let side = Side { lower, upper };
            let monotone =
                matches!(ring.sign(&derivative.evaluate(&self.enclose(&side))), Sign::Negative | Sign::Positive);
            (a != b && monotone && sign(&side.lower) * sign(&side.upper) == Sign::Negative).then_some(side)
        };
        let roots: Option<Vec<_>> = crossings.chunks(2).map(root).collect();
        Ok(roots.filter(|roots| roots.is_sorted_by(|a, b| a.upper < b.lower)))
    }
}
