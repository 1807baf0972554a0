//! From the real roots of the eliminant to disjoint boxes around the solutions.

use std::ops::Range;

use rug::Complete;
use zeroset_impls::Integer;
use zeroset_traits::{Context, DensePoly, Result};

use super::RationalParametrization;
use crate::roots::{Ball, Bracket, Dyadic, SharedPowers, first_noise, isolate, signed_value, size, try_map};
use crate::{RealSolution, Side};

/// A real root of one factor, and the box that it has given at an accuracy of `bits`.
struct Candidate<'a> {
    factor: &'a [Integer],
    root: Bracket,
    bits: i64,
    solution: RealSolution,
}

/// The polynomials to evaluate at each root: `w'`, then the numerators of the coordinates that are not `t`.
struct Extraction<'a> {
    polynomials: Vec<&'a [Integer]>,
    /// The constant `c_i` of each of those numerators.
    constants: Vec<&'a Integer>,
    /// The coordinate that is `t`.
    parameter: Option<usize>,
}

impl RationalParametrization {
    /// The real solutions in lexicographic order, in pairwise disjoint closed boxes. No side exceeds
    /// `2^-precision_bits · max(1, |x|)`.
    pub fn real_solutions(&self, precision_bits: u32, context: &Context) -> Result<Vec<RealSolution>> {
        let derivative = self.eliminant().derivative();
        let extraction = Extraction::new(self, derivative.coefficients());
        let mut pending = Vec::new();
        for (factor, multiplicity) in self.factors() {
            let factor = factor.coefficients();
            pending.extend(isolate(factor, context)?.into_iter().map(|root| Candidate {
                factor,
                root,
                bits: precision_bits.into(),
                solution: RealSolution { sides: Vec::new(), multiplicity: *multiplicity },
            }));
        }
        let mut candidates = Vec::new();
        while !pending.is_empty() {
            context.report("coordinates", candidates.len() as u64, Some((candidates.len() + pending.len()) as u64))?;
            candidates.extend(try_map(pending, derivative.coefficients().len(), |mut candidate| {
                candidate.solution.sides = extraction.sides(&mut candidate, context)?;
                Ok(candidate)
            })?);
            let crowds = sort_apart(&mut candidates, |candidate| &candidate.solution.sides);
            pending = crowds.into_iter().rev().flat_map(|crowd| candidates.drain(crowd).collect::<Vec<_>>()).collect();
            pending.iter_mut().for_each(|candidate| candidate.bits = 2 * candidate.bits + 16);
        }
        Ok(candidates.into_iter().map(|candidate| candidate.solution).collect())
    }
}

/// Sorts boxes by their first sides, those whose sides overlap by the next, and so on. Returns the increasing ranges
/// of boxes that no side tells apart; any two other boxes are disjoint.
fn sort_apart<T>(items: &mut [T], sides: impl Fn(&T) -> &[Side]) -> Vec<Range<usize>> {
    let mut crowds: Vec<_> = std::iter::once(0..items.len()).filter(|all| all.len() > 1).collect();
    let dimension = items.first().map_or(0, |item| sides(item).len());
    // A box that leaves a crowd may have been all that joined it on an earlier axis, so the axes come round again.
    let (mut axes, mut idle) = ((0..dimension).cycle(), 0);
    while let Some(axis) = axes.next().filter(|_| idle < dimension && !crowds.is_empty()) {
        let before = crowds.len();
        for crowd in std::mem::take(&mut crowds) {
            items[crowd.clone()].sort_by(|a, b| sides(a)[axis].lower.cmp(&sides(b)[axis].lower));
            let (mut start, mut reach) = (crowd.start, &sides(&items[crowd.start])[axis].upper);
            for index in crowd.clone() {
                let side = &sides(&items[index])[axis];
                if side.lower > *reach {
                    crowds.push(start..index);
                    start = index;
                }
                reach = reach.max(&side.upper);
            }
            crowds.push(start..crowd.end);
        }
        idle = if crowds.len() == before { idle + 1 } else { 0 };
        crowds.retain(|crowd| crowd.len() > 1);
    }
    crowds
}

impl<'a> Extraction<'a> {
    fn new(parametrization: &'a RationalParametrization, derivative: &'a [Integer]) -> Self {
        let parameter = parametrization.parameter_coordinate();
        let others = parametrization.coordinates().iter().enumerate().filter(|&(index, _)| Some(index) != parameter);
        let (mut polynomials, constants): (Vec<_>, _) = others.map(|(_, (v, c))| (v.coefficients(), c)).unzip();
        polynomials.insert(0, derivative);
        Self { polynomials, constants, parameter }
    }

    fn sides(&self, candidate: &mut Candidate, context: &Context) -> Result<Vec<Side>> {
        let Candidate { factor, root, bits, .. } = candidate;
        root.refine_relative(factor, 16, context)?;
        let mut sides =
            if self.constants.is_empty() { Vec::new() } else { self.quotients(factor, root, *bits, context)? };
        if let Some(index) = self.parameter {
            root.refine_relative(factor, *bits + 2, context)?;
            sides.insert(index, root.side());
        }
        Ok(sides)
    }

    /// Encloses each `v_i / (c_i · w')` at `root`.
    fn quotients(&self, factor: &[Integer], root: &mut Bracket, bits: i64, context: &Context) -> Result<Vec<Side>> {
        let bound = if root.outer_end().is_zero() { Dyadic::new(1, 0) } else { root.outer_end().clone() };
        let powers = SharedPowers::new(&self.polynomials, &bound);
        let noises = self.constants.iter().zip(1..).map(|(c, index)| powers.noise(index, 0) - size(c));
        let noise = noises.fold(powers.noise(0, 0), i64::max);
        let derivative = self.polynomials[0];
        let slope = signed_value(derivative, root.lower(), first_noise(derivative, root.lower())).center;
        let cancellation = if slope.is_zero() { 0 } else { (noise - slope.size()).max(0) };
        let mut working = cancellation + bits + 12;
        loop {
            root.refine(factor, bound.size() - 1 - working, context)?;
            let values = powers.values(root.lower(), working);
            let sides = values[1..].iter().zip(&self.constants).map(|(value, c)| quotient(value, c, &values[0], bits));
            if let Some(sides) = sides.collect() {
                return Ok(sides);
            }
            working += working / 2;
        }
    }
}

/// An enclosure of `numerator / (constant · denominator)`, if the balls give one within `2^-bits · max(1, |x|)`.
fn quotient(numerator: &Ball, constant: &Integer, denominator: &Ball, bits: i64) -> Option<Side> {
    denominator.sign()?;
    let divisor = Dyadic::new((denominator.center.mantissa() * constant).complete(), denominator.center.exponent());
    // The quotient q of the centers is below 2^magnitude. With |d - d₀| ≤ |d₀| / 2, the true one differs from it by
    // at most 2 · (|n - n₀| / |c · d₀| + |q| · |d - d₀| / |d₀|).
    let magnitude = numerator.center.size() - divisor.size() + 1;
    let error = 3 + (numerator.noise - divisor.size()).max(magnitude + denominator.noise - denominator.center.size());
    // The side is 4 units wide: on either hand, 1/2 for that error and 3/2 for the division.
    let unit = (magnitude - 3).max(0) - bits - 2;
    if error >= unit {
        return None;
    }
    let middle = numerator.center.floor(divisor.exponent() + unit - 1) / divisor.mantissa() / 2u8;
    let end = |offset: i32| Dyadic::new((&middle + offset).complete(), unit).to_rational();
    Some(Side { lower: end(-2), upper: end(2) })
}
