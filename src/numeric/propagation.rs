//! Forward and backward propagation of intervals through a program.
//!
//! The forward pass encloses every value. The backward pass then bounds the operands of each step by its result and by
//! each other, down to the variables.
//!
//! Reference: Benhamou, Goualard, Granvilliers and Puget, *Revising hull and box consistency* (1999), where it is HC4.

use zeroset_impls::{DoubleInterval, DoubleIntervals, Operand, Output, Parts, Program, Step};
use zeroset_traits::{Inexact, IntervalRing, OrderedRing, Ring, RingExt, Sign};

/// Narrows `sides` to where the only output of `program` can lie in `range`. Returns an enclosure of that output on the
/// box as it was given, or `None` if there is no such point.
pub(crate) fn narrow(
    program: &Program<DoubleIntervals>,
    range: DoubleInterval,
    sides: &mut [DoubleInterval],
) -> Option<DoubleInterval> {
    let (ring, Parts { constants, steps, terms, outputs }) = (DoubleIntervals, program.parts());
    let mut pass = Pass { values: Vec::with_capacity(sides.len() + steps.len()), is_narrowed: Vec::new() };
    pass.values.extend_from_slice(sides);
    for &step in steps {
        pass.values.push(match step {
            Step::Power { base, exponent, .. } => power(pass.at(base), exponent),
            step => step.apply(&ring, constants, &pass.values),
        });
    }
    pass.is_narrowed.resize(pass.values.len(), false);
    let enclosure = match &outputs[0] {
        Output::Value(value) => {
            let enclosure = pass.at(*value);
            pass.restrict(*value, range)?;
            enclosure
        }
        Output::Sum(places) => pass.restrict_sum(&terms[places.clone()], constants, range)?,
    };
    for (place, &step) in steps.iter().enumerate().rev() {
        if pass.is_narrowed[sides.len() + place] {
            pass.invert(step, pass.values[sides.len() + place])?;
        }
    }
    sides.copy_from_slice(&pass.values[..sides.len()]);
    Some(enclosure)
}

/// The values of a program during the backward pass. Its methods give `None` if one becomes empty.
struct Pass {
    values: Vec<DoubleInterval>,
    is_narrowed: Vec<bool>,
}

impl Pass {
    fn at(&self, operand: Operand) -> DoubleInterval {
        self.values[operand.place()]
    }

    fn restrict(&mut self, operand: Operand, range: DoubleInterval) -> Option<()> {
        let narrower = DoubleIntervals.intersection(&self.at(operand), &range)?;
        self.is_narrowed[operand.place()] |= narrower != self.at(operand);
        self.values[operand.place()] = narrower;
        Some(())
    }

    /// Bounds each of `terms` by the `range` of their sum and by the others. Returns an enclosure of the sum.
    fn restrict_sum(
        &mut self,
        terms: &[zeroset_impls::Term],
        constants: &[DoubleInterval],
        mut range: DoubleInterval,
    ) -> Option<DoubleInterval> {
        let ring = DoubleIntervals;
        // Each term, with the sum of those after it.
        let (mut summands, mut sum) = (Vec::with_capacity(terms.len()), ring.zero());
        for &(constant, operand) in terms.iter().rev() {
            let summand = ring.mul(&constants[constant as usize], &self.at(operand));
            summands.push((summand, sum));
            sum = ring.add(&sum, &summand);
        }
        ring.intersection(&sum, &range)?;
        for (&(constant, operand), (summand, later)) in terms.iter().zip(summands.iter().rev()) {
            let allowed = ring.intersection(&ring.sub(&range, later), summand)?;
            if allowed != *summand {
                self.restrict(operand, quotient(allowed, constants[constant as usize]))?;
            }
            range = ring.sub(&range, summand);
        }
        Some(sum)
    }

    /// Bounds the operands of `step` by its `result`.
    fn invert(&mut self, step: Step, result: DoubleInterval) -> Option<()> {
        let ring = DoubleIntervals;
        match step {
            Step::One | Step::Constant(_) => Some(()),
            Step::Add(a, b) => {
                self.restrict(a, ring.sub(&result, &self.at(b)))?;
                self.restrict(b, ring.sub(&result, &self.at(a)))
            }
            Step::Sub(a, b) => {
                self.restrict(a, ring.add(&result, &self.at(b)))?;
                self.restrict(b, ring.sub(&self.at(a), &result))
            }
            Step::Mul(a, b) => {
                self.restrict(a, quotient(result, self.at(b)))?;
                self.restrict(b, quotient(result, self.at(a)))
            }
            Step::Times(a, factor) => self.restrict(a, quotient(result, ring.integer(factor.into()))),
            Step::Power { base, exponent, .. } => self.restrict(base, with_power_in(self.at(base), exponent, result)?),
        }
    }
}

fn power(x: DoubleInterval, exponent: u32) -> DoubleInterval {
    let x = if exponent.is_multiple_of(2) { DoubleIntervals.abs(&x) } else { x };
    DoubleIntervals.pow(&x, u64::from(exponent))
}

/// Doubles around the real root of `y` of this `order`, with the sign of `y`.
fn root(y: f64, order: u32) -> DoubleInterval {
    if order == 1 || y == 0.0 || !y.is_finite() {
        return DoubleInterval::new(y, y);
    }
    let guess = y.abs().powf(f64::from(order).recip());
    let raised = |x: f64| power(DoubleIntervals.double(x), order);
    let lower = [guess, guess * (1.0 - 1e-12)].into_iter().find(|&x| raised(x).upper() <= y.abs()).unwrap_or(0.0);
    let upper = [guess, guess * (1.0 + 1e-12)].into_iter().find(|&x| raised(x).lower() >= y.abs());
    DoubleInterval::new(lower.copysign(y), upper.unwrap_or(f64::INFINITY).copysign(y))
}

/// The members of `x` whose power lies in `range`.
fn with_power_in(x: DoubleInterval, exponent: u32, range: DoubleInterval) -> Option<DoubleInterval> {
    let ring = DoubleIntervals;
    let range = ring.intersection(&range, &power(x, exponent))?;
    let roots = root(range.lower(), exponent).hull(root(range.upper(), exponent));
    let mirrored = exponent.is_multiple_of(2).then(|| ring.neg(&roots));
    [roots].into_iter().chain(mirrored).filter_map(|part| ring.intersection(&x, &part)).reduce(DoubleInterval::hull)
}

/// The `y` with `y · divisor` in `product`, as far as one interval can tell.
fn quotient(product: DoubleInterval, divisor: DoubleInterval) -> DoubleInterval {
    let ring = DoubleIntervals;
    let inverse = ring.invert(&divisor).ok().or_else(|| {
        // A divisor that only ends at zero still bounds the quotient on one side, if the product is not zero.
        let end = [divisor.lower(), divisor.upper()].into_iter().find(|&end| end != 0.0)?;
        let is_one_sided = divisor.lower() == 0.0 || divisor.upper() == 0.0;
        let nearest = ring.invert(&ring.double(end)).ok()?;
        let is_nonzero = matches!(ring.sign(&product), Sign::Positive | Sign::Negative);
        (is_one_sided && is_nonzero).then(|| nearest.hull(ring.double(f64::INFINITY.copysign(end))))
    });
    inverse.map_or(DoubleInterval::WHOLE, |inverse| ring.mul(&product, &inverse))
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::data::random::generator;
    use crate::problem::system::System;
    use zeroset_impls::Enclosures;

    /// The polynomial as a sum of terms, and by Horner's rule.
    fn programs(text: &str) -> [Program<DoubleIntervals>; 2] {
        let system: System = text.parse().unwrap();
        let sum = Program::from_terms(system.variables().len(), &[system.equations()[0].terms()]);
        [sum, Program::from_polynomials(system.ring(), system.equations())]
            .map(|it| it.map(|c| DoubleIntervals.enclose(c)))
    }

    #[test]
    fn an_equation_bounds_its_variables() {
        let [sum, _] = programs("x^2 + y^4 = 16");
        let mut sides = [DoubleInterval::WHOLE; 2];
        narrow(&sum, DoubleIntervals.zero(), &mut sides).unwrap();
        assert!((4.0..4.001).contains(&sides[0].upper()) && (2.0..2.001).contains(&-sides[1].lower()));
        assert!(narrow(&sum, DoubleInterval::new(-20.0, -17.0), &mut sides).is_none());
    }

    #[test]
    fn no_point_in_the_range_is_lost() {
        let (ring, mut random) = (DoubleIntervals, generator(1, 0));
        for program in programs("x^3*y - 2*x*y^2*z + z^4 - x/3 + 1") {
            for _ in 0..500 {
                let point = [(); 3].map(|()| f64::from(random.random_range(-8..8)) / 4.0);
                let mut sides = point.map(|x| DoubleInterval::new(x - f64::from(random.random_range(0..3)), x + 0.5));
                let point = point.map(|x| ring.double(x));
                narrow(&program, program.evaluate(&ring, &point)[0], &mut sides).unwrap();
                assert!(sides.iter().zip(&point).all(|(side, x)| ring.contains(side, x)));
            }
        }
    }
}
