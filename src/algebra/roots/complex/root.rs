//! One approximation of a nonreal root, and the disc that it proves.
//!
//! For a polynomial of degree `n`, the disc of radius `n · |f(z) / f'(z)|` around `z` holds a root.

use std::sync::Arc;

use zeroset_impls::{Complex64, Integer, Integers, Univariate};
use zeroset_traits::{Context, DensePoly, Result};

use super::point::Gaussian;
use crate::algebra::roots::dyadic::count_size;

/// A point counts as converging if its error is below `2^-CONVERGING_BITS` times its gap.
const CONVERGING_BITS: i64 = 8;

/// The bits that a sum in doubles can be trusted with.
const DOUBLE_BITS: i64 = 48;

/// Rounding stays so many bits below the error that a step is expected to leave.
const STEP_GUARD_BITS: i64 = 16;

/// The last center is so many bits finer than its disc must be, to leave room for the slack in the bound on the radius.
const GOAL_GUARD_BITS: i64 = 12;

/// A polynomial and its derivative.
pub(super) type Equation = Arc<[Univariate<Integers>; 2]>;

/// A point on its way to a root. All distances are binary logarithms.
#[derive(Clone, Debug)]
pub(crate) struct ComplexRoot {
    equation: Equation,
    pub center: Gaussian,
    /// A root is at most so far from the center, where that is known.
    pub radius: Option<i64>,
    /// Every other approximation, the conjugate too, is at least so far from the center.
    pub(super) gap: i64,
    /// About the distance to the root.
    error: i64,
    /// About the size of the derivative, once it has been computed.
    slope: Option<i64>,
}

impl ComplexRoot {
    pub(super) fn new(equation: Equation, center: Gaussian) -> Self {
        let size = center.size();
        Self { equation, center, radius: None, gap: size, error: size + 4 - DOUBLE_BITS, slope: None }
    }

    pub(super) fn conjugate(&self) -> Self {
        Self { center: self.center.conjugate(), ..self.clone() }
    }

    /// Starts anew from `center`, which is about as far from the root as from the other approximations.
    pub(super) fn restart(&mut self, mut center: Gaussian) {
        center.imaginary.abs_mut();
        if center.imaginary.is_zero() {
            center.imaginary = Integer::from(1);
        }
        (self.center, self.radius, self.slope) = (center, None, None);
    }

    /// Moves the point by `offset` times its gap, unless it is already converging to a root.
    pub(super) fn shake(&mut self, offset: Complex64) {
        if self.error >= self.gap - CONVERGING_BITS {
            self.center = &self.center - &Gaussian::from_float(offset, self.gap);
            self.center.imaginary.abs_mut();
            self.radius = None;
        }
    }

    fn degree_bits(&self) -> i64 {
        count_size(self.equation[0].coefficients().len())
    }

    /// The radius that gives `bits` relative bits, and from which Newton's method stays with its root.
    fn goal(&self, bits: i64) -> i64 {
        (self.center.size() - 2 - bits).min(self.gap - 4 - self.degree_bits())
    }

    pub(super) fn is_settled(&self, bits: i64) -> bool {
        self.radius.is_some_and(|radius| radius <= self.goal(bits))
    }

    /// Shrinks the disc of a settled root to a diameter of `2^-bits` times the modulus of the center.
    pub fn refine(&mut self, bits: i64, context: &Context) -> Result<()> {
        while !self.is_settled(bits) {
            context.proceed()?;
            self.step(bits, Complex64::ZERO);
        }
        Ok(())
    }

    /// Proves a disc, and unless it is small enough takes Aberth's step. `pull` is `2^gap · Σ 1 / (z - other)`.
    pub(super) fn step(&mut self, bits: i64, pull: Complex64) {
        self.error = self.error.min(self.gap);
        // The step squares the error, measured in gaps. The grid of the new center is finer than that, and no finer
        // than the goal needs.
        let finest = self.goal(bits) - self.degree_bits() - GOAL_GUARD_BITS;
        let unit = (2 * self.error - self.gap - STEP_GUARD_BITS).min(self.gap - DOUBLE_BITS).max(finest);
        let Some(slope) = self.slope((self.error - unit).max(0) + STEP_GUARD_BITS) else {
            // At a root of the derivative there is no step, and any small move helps.
            self.center = &self.center - &Gaussian::from_float(Complex64::new(0.7, 0.0), self.gap - 8);
            return;
        };
        let noise = slope.size() + unit - 2;
        let value = self.center.value_of(self.equation[0].coefficients(), noise);
        let value_size = if value.is_zero() { noise } else { noise.max(value.size() + 1) };
        // |f| ≤ 2^(value_size + 1) and |f'| ≥ 2^(size - 2).
        self.radius = Some(self.degree_bits() + value_size + 3 - slope.size());
        if self.is_settled(bits) {
            self.error = value_size - slope.size();
            return;
        }
        let newton = value.quotient(&slope, unit);
        let ratio = newton.to_float(self.gap.max(newton.size() - 100));
        let product = ratio * pull;
        // Near the root, doubles carry only the small difference from Newton's step.
        let next = if product.norm() < 0.5 && newton.size() < self.gap + 100 {
            &(&self.center - &newton) - &Gaussian::from_float(ratio * product / (1.0 - product), self.gap)
        } else {
            let step = Some(ratio / (1.0 - product)).filter(|step| step.is_finite()).unwrap_or(Complex64::ONE);
            &self.center - &Gaussian::from_float(step, self.gap)
        };
        self.error = (2 * newton.size() - self.gap).min(self.gap).max(unit);
        self.center = next.on_grid(unit);
        if self.center.imaginary.is_zero() {
            self.center.imaginary = Integer::from(1);
        }
        self.radius = None;
    }

    /// The derivative at the center with `bits` right bits; `None` if it is zero.
    fn slope(&mut self, bits: i64) -> Option<Gaussian> {
        let slope = self.center.significant_value(self.equation[1].coefficients(), bits, self.slope)?;
        self.slope = Some(slope.size());
        Some(slope)
    }
}
