//! A reduction whose one parameter, its last variable, is the imaginary unit.

use std::sync::OnceLock;

use zeroset_impls::{Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Error, Result, Ring};

use super::{Bound, Reduction};
use crate::problem::lower::Helper;
use crate::problem::semialgebraic::Condition;
use crate::problem::system::System;

impl Reduction {
    /// The equations, with `u² + 1 = 0` for the imaginary unit if there is one.
    pub(crate) fn with_unit_relation(&self) -> Result<System> {
        let (system, ring) = (&self.equations, self.equations.ring());
        if self.parameters().is_empty() {
            return Ok(system.clone());
        }
        let unit = ring.variable(ring.variables().len() - 1);
        let equations = system.equations().iter().cloned().chain([&unit * &unit + ring.one()]);
        System::new(ring.clone(), equations.collect())?.with_inequations(system.inequations().to_vec())
    }

    /// The reduction without the unit that has the same real solutions. Fails if the unit stands in an inequality, a
    /// root or an absolute value.
    pub(crate) fn real_and_imaginary_parts(&self) -> Result<Self> {
        let (system, unit) = (&self.equations, self.origins.len() - 1);
        let ring = PolynomialRing::new(Rationals, &system.variables()[..unit]);
        let refusal = || {
            Error::invalid(
                "the imaginary unit has no place in an inequality, an objective, a root or an absolute value",
            )
        };
        let mut complex = vec![self.origins[unit]];
        for (origin, helper) in &self.definitions {
            if helper.operand().is_some_and(|f| complex.iter().any(|&variable| f.degree_in(variable) > 0)) {
                complex.push(
                    Some(*origin)
                        .filter(|it| matches!(helper, Helper::Inverse(_)) && !self.origins.contains(it))
                        .ok_or_else(refusal)?,
                );
            }
        }
        let parts = |f: &Polynomial<Rationals>| {
            [0, 1].map(|parity| {
                let terms = f.terms().iter().filter(|(monomial, _)| monomial.exponent(unit) % 2 == parity);
                ring.polynomial(
                    terms
                        .map(|(m, c)| (m.without(unit), if m.exponent(unit) % 4 < 2 { c.clone() } else { -c.clone() })),
                )
            })
        };
        let real = |f: &Polynomial<Rationals>| match f.degree_in(unit) {
            0 => Ok(f.map(&ring, Clone::clone)),
            _ => Err(refusal()),
        };
        let equations = system.equations().iter().flat_map(parts).filter(|f| !f.is_zero()).collect();
        let norms =
            system.inequations().iter().map(parts).map(|[a, b]| if b.is_zero() { a } else { &a * &a + &b * &b });
        let inequalities = self.inequalities.iter().map(|c| Ok(Condition::new(real(&c.polynomial)?, c.relation)));
        let bounds = self.bounds.iter().map(|bound| Ok(Bound { rest: real(&bound.rest)?, ..bound.clone() }));
        Ok(Self {
            equations: System::new(ring.clone(), equations)?.with_inequations(norms.collect())?,
            inequalities: inequalities.collect::<Result<_>>()?,
            system: OnceLock::new(),
            objective: self.objective.as_ref().map(real).transpose()?,
            bounds: bounds.collect::<Result<_>>()?,
            constants: self.constants.iter().map(|(variable, f)| Ok((*variable, real(f)?))).collect::<Result<_>>()?,
            origins: self.origins[..unit].to_vec(),
            parameter_count: 0,
            is_real: true,
            ..self.clone()
        })
    }
}
