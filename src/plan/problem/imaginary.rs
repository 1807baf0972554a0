//! Equations whose coefficients hold the imaginary unit.
//!
//! The unit becomes one more unknown `u`, with `u² + 1 = 0`. That system has rational coefficients, and its solutions
//! are those asked for, at `u = i`, and their conjugates, at `u = −i`. The real ones are found a second time, as the
//! solutions of the real and imaginary parts of the equations, so that it is proved which they are.

use zeroset_impls::{Polynomial, PolynomialRing, Rational, Rationals, Sorting};
use zeroset_traits::{Context, Error, Result, Ring, Solver};

use super::ProblemSolver;
use crate::algebra::exact::ExactSolver;
use crate::algebra::solutions::Solutions;
use crate::data::points::{ComplexSolution, Disc, RealSolution};
use crate::problem::reduction::Reduction;
use crate::problem::system::System;

/// At this precision, the disc of the unit is on one side of the real axis.
const LEAST_BITS: u32 = 8;

impl ProblemSolver {
    /// All complex solutions of a problem whose only parameter is the imaginary unit.
    pub fn solve_imaginary(&self, reduction: &Reduction, context: &Context) -> Result<Solutions> {
        let system = reduction.equations();
        if reduction.parameters().len() != 1 || !system.characteristic().is_zero() {
            return Err(Error::invalid("the imaginary unit must be the only parameter, in characteristic 0"));
        }
        if reduction.is_real() {
            return Err(Error::invalid(
                "roots, absolute values, angles and inequalities are real, and do not go with an imaginary unit; \
                 name a root as an unknown, as in r^2 = 3",
            ));
        }
        let (both, parts) = (with_unit_relation(&system)?, real_and_imaginary_parts(&system)?);
        let mut bits = self.precision.max(LEAST_BITS);
        loop {
            let solver = ExactSolver::default().with_precision(bits).with_certification(self.certification);
            let mut found = solver.clone().with_complex(true).solve(&both, context)?;
            found.variables = reduction.variables().to_vec();
            (found.degree, found.distinct) = (found.degree / 2, found.distinct.map(|count| count / 2));
            if found.dimension != Some(0) {
                return Ok(found);
            }
            let mut all = found.complex.take().unwrap_or_default();
            all.retain_mut(|solution| solution.discs.pop().is_some_and(|unit| unit.imaginary.is_positive()));
            let real = solver.solve(&parts, context)?;
            if real.real.iter().all(|solution| mark_real(&mut all, solution)) {
                all.order_by_key(|solution| !solution.is_real);
                found.guarantee = found.guarantee.min(real.guarantee);
                found.set_complex(all);
                return Ok(found);
            }
            bits = bits.saturating_mul(2);
        }
    }
}

/// `system` with the equation `u² + 1 = 0` for its last variable.
pub(super) fn with_unit_relation(system: &System) -> Result<System> {
    let (ring, unit) = (system.ring(), system.ring().variable(system.variables().len() - 1));
    let equations = system.equations().iter().cloned().chain([&unit * &unit + ring.one()]);
    System::new(ring.clone(), equations.collect())?.with_inequations(system.inequations().to_vec())
}

/// The system without the unit that has the same real solutions.
fn real_and_imaginary_parts(system: &System) -> Result<System> {
    let unit = system.variables().len() - 1;
    let ring = PolynomialRing::new(Rationals, &system.variables()[..unit]);
    let parts = |f: &Polynomial<Rationals>| {
        [0, 1].map(|parity| {
            let terms = f.terms().iter().filter(|(monomial, _)| monomial.exponent(unit) % 2 == parity);
            ring.polynomial(
                terms.map(|(m, c)| (m.without(unit), if m.exponent(unit) % 4 < 2 { c.clone() } else { -c.clone() })),
            )
        })
    };
    let norms = system.inequations().iter().map(parts).map(|[a, b]| &a * &a + &b * &b).collect();
    System::new(ring.clone(), system.equations().iter().flat_map(parts).collect())?.with_inequations(norms)
}

/// Marks the one of `all` that is the `real` solution. Returns false while the boxes are too wide to tell.
fn mark_real(all: &mut [ComplexSolution], real: &RealSolution) -> bool {
    let discs = real.discs();
    let meet = |(a, b): (&Disc, &Disc)| {
        let distance =
            Rational::from(&a.real - &b.real).square() + Rational::from(&a.imaginary - &b.imaginary).square();
        distance <= Rational::from(&a.radius + &b.radius).square()
    };
    let mut met = all.iter_mut().filter(|solution| solution.discs.iter().zip(&discs).all(meet));
    let (Some(only), None) = (met.next(), met.next()) else { return false };
    (only.discs, only.is_real) = (discs, true);
    true
}
