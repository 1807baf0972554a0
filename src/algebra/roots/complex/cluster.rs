//! A leap toward a cluster of roots, which Aberth's iteration would approach only linearly.
//!
//! Seen from afar, `m` close roots are one root of multiplicity `m`, and so a simple root of the derivative of order
//! `m - 1`. One Newton step on that derivative gives the center of the cluster, and the Taylor coefficients there give
//! its radius. The `m` approximations around it are then drawn in to that radius.

use zeroset_impls::{Integer, Integers, Univariate};
use zeroset_traits::DensePoly;

use super::point::Gaussian;
use crate::algebra::roots::dyadic::count_size;

/// Points form a group if all others are `2^ISOLATION_BITS` times as far away, so that a Newton step gains some bits.
const ISOLATION_BITS: i64 = 8;

/// A leap that gains fewer bits than this is left to the iteration.
const LEAST_GAIN: i64 = 3;

/// Approximations that lie far from all others. Distances are binary logarithms.
pub(super) struct Group {
    /// The places of the approximations.
    pub members: Vec<usize>,
    diameter: i64,
    /// The distance to the nearest other approximation.
    clearance: i64,
}

impl Group {
    /// The smallest group with `points[index]` and at least one more. It may be all points.
    pub fn around(points: &[Gaussian], index: usize) -> Self {
        let others = (0..points.len()).filter(|&other| other != index);
        let mut others: Vec<_> = others.map(|other| ((&points[index] - &points[other]).size(), other)).collect();
        others.sort_unstable();
        let last = others.windows(2).position(|pair| pair[1].0 >= pair[0].0 + ISOLATION_BITS);
        let (inside, outside) = others.split_at(last.map_or(others.len(), |last| last + 1));
        let diameter = inside.last().expect("there is a conjugate").0 + 2;
        // With no other roots, the step is exact, and may go as far again as the group has come.
        let clearance = outside.first().map_or(points[index].size().max(diameter + 64), |nearest| nearest.0);
        Self { members: inside.iter().map(|other| other.1).chain([index]).collect(), diameter, clearance }
    }

    /// The members drawn in around the roots of `f` among them, if those are as many and much closer together.
    /// A group that `is_symmetric` about the real axis stays so.
    pub fn contracted(
        &self,
        f: &Univariate<Integers>,
        points: &[Gaussian],
        is_symmetric: bool,
    ) -> Option<Vec<Gaussian>> {
        let (m, gain) = (self.members.len(), self.clearance - self.diameter);
        // A cluster is small beside its distance from zero: about zero, the Newton polygon has placed the points.
        if self.diameter > points[self.members[0]].size() - LEAST_GAIN {
            return None;
        }
        // Newton's step leaves an error of about diameter² / clearance.
        let least_radius = self.diameter - gain;
        let unit = least_radius - 32;
        let mut mean = Gaussian { real: Integer::new(), imaginary: Integer::new(), unit };
        for point in self.members.iter().map(|&member| points[member].on_grid(unit)) {
            mean.real += point.real;
            mean.imaginary += point.imaginary;
        }
        mean.real /= m;
        mean.imaginary = if is_symmetric { Integer::new() } else { mean.imaginary / m };

        // The Taylor coefficient of order k at a point is the value there of f^(k) / k!.
        let mut taylor = vec![f.clone()];
        for k in 1..=m {
            taylor.push(taylor[k - 1].derivative().map(Integers, |c| c.clone().div_exact_u(k as u32)));
        }
        let leading = mean.significant_value(taylor[m].coefficients(), gain + 32, None)?;
        let value = |point: &Gaussian, k: usize| {
            let noise = leading.size() + (m - k) as i64 * least_radius - 32;
            (point.value_of(taylor[k].coefficients(), noise), noise)
        };
        let step = value(&mean, m - 1).0.quotient(&leading.scaled(&m.into()), unit);
        let center = &mean - &step;
        if step.size() > self.diameter + 1 || center.is_zero() {
            return None;
        }
        // Fujiwara's bound on the roots of the Taylor polynomial of degree m.
        let bound = |k: usize| {
            let (value, noise) = value(&center, k);
            (if value.is_zero() { noise } else { value.size().max(noise) } - leading.size()) / (m - k) as i64
        };
        let radius = (0..m).map(bound).fold(least_radius, i64::max) + count_size(m).min(2);
        let shrink = self.diameter - 1 - radius;
        let moved = |&member: &usize| {
            let mut inward = &mean - &points[member];
            inward.unit -= shrink;
            &center - &inward
        };
        (shrink >= LEAST_GAIN).then(|| self.members.iter().map(moved).collect())
    }
}
