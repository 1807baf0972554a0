//! Over Q: decompose modulo a prime, lift, reconstruct and check.

use rayon::prelude::*;
use zeroset_impls::{Integer, Integers, Polynomial, PolynomialRing, PrimeField, Rational, TriangularRing};
use zeroset_traits::{Context, Guarantee, Result, TriangularSet};

use super::hensel::{Approximation, Equations};
use super::reconstruction::reconstruct;
use super::remaindering::{Remaindering, TRANSFORM_SIZE, same_degrees};
use super::{Towers, over_residues};
use crate::algebra::chains::engine::{Members, all_vanish};
use crate::algebra::modular::{Primes, until_lucky};
use crate::data::system::System;

type Chains = Vec<Members<Integers>>;

/// The equiprojectable decomposition; `None` if there seem to be infinitely many solutions.
///
/// `equations` are those of `system` without denominators. `certification` insists on the exact check.
pub(in crate::algebra::chains) fn over_rationals(
    system: &System,
    ring: &PolynomialRing<Integers>,
    equations: &[Polynomial<Integers>],
    certification: bool,
    context: &Context,
) -> Result<Option<(Chains, Guarantee)>> {
    let all = system.equations().iter().chain(system.inequations());
    let coefficients: Vec<_> = all.flat_map(|f| f.terms().iter().map(|term| &term.1)).collect();
    let mut primes = Primes::new(context.seed(), &coefficients);
    let run = Run { system, ring, equations, coefficients: &coefficients, context };
    until_lucky(|| {
        let Some(first) = run.fresh_image(&mut primes)? else { return Ok(Some(None)) };
        let Some(witness) = run.fresh_image(&mut primes)?.filter(|witness| same_degrees(witness, &first)) else {
            return Ok(None);
        };
        let newton = Equations::new(ring, equations, context.seed());
        let lifted = first.par_iter().zip(&witness).map(|(image, witness)| match run.suits_newton(image) {
            true => run.by_newton(&newton, image, witness),
            false => Ok(None),
        });
        let mut chains: Vec<_> = lifted.collect::<Result<_>>()?;
        let image =
            &|field, context: &Context| if run.is_faithful(field) { run.image(field, context) } else { Ok(None) };
        let lifting = Remaindering { ring, definition: &|| format!("chains\n{system}"), image, context };
        if !lifting.fill(&mut chains, &first, &witness, &mut primes)? {
            return Ok(None);
        }
        let chains: Chains = chains.into_iter().flatten().collect();
        let checks = chains.par_iter().map(|chain| all_vanish(chain, equations, certification, context));
        let checks: Vec<_> = checks.collect::<Result<_>>()?;
        let guarantee = match checks.iter().all(Option::is_some) && !chains.is_empty() {
            _ if checks.contains(&Some(false)) => return Ok(None),
            true if run.meets_bezout_bound(&witness) => Guarantee::Proved,
            true => Guarantee::Verified,
            false => Guarantee::Probable,
        };
        Ok(Some(Some((chains, guarantee))))
    })
}

struct Run<'a> {
    system: &'a System,
    ring: &'a PolynomialRing<Integers>,
    equations: &'a [Polynomial<Integers>],
    coefficients: &'a [&'a Rational],
    context: &'a Context,
}

impl Run<'_> {
    /// Whether the system keeps all its terms modulo the prime.
    fn is_faithful(&self, field: PrimeField) -> bool {
        self.coefficients.iter().all(|c| field.residue(c.numer()) != 0 && field.residue(c.denom()) != 0)
    }

    fn fresh_image(&self, primes: &mut Primes) -> Result<Option<Towers<PrimeField>>> {
        let mut fields = std::iter::repeat_with(|| primes.next_fourier(TRANSFORM_SIZE));
        self.image(fields.find(|&field| self.is_faithful(field)).expect("the primes have no end"), self.context)
    }

    fn image(&self, field: PrimeField, context: &Context) -> Result<Option<Towers<PrimeField>>> {
        Ok(over_residues(self.system, field, false, &context.muted())?.map(|(towers, _)| towers))
    }

    /// The product of the greatest degrees, one for each variable.
    fn bezout_bound(&self) -> Integer {
        let mut degrees: Vec<_> = self.equations.iter().map(|f| f.degree().unwrap_or(0)).collect();
        degrees.sort_unstable();
        degrees.into_iter().rev().take(self.ring.variables().len()).map(Integer::from).product()
    }

    /// Whether Newton's method is likely to gain digits faster than further Gröbner bases do.
    ///
    /// Its work follows the number of points, and theirs the square of Bézout's bound. Both are in nanoseconds.
    fn suits_newton(&self, image: &TriangularRing<PrimeField>) -> bool {
        let variables = self.ring.variables().len() as f64;
        let terms = self.equations.iter().map(|f| f.terms().len()).sum::<usize>() as f64;
        let newton = 4000.0 * (variables.powi(3) / 3.0 + 4.0 * terms) * image.size() as f64;
        newton <= 1e6 + 2.0 * variables * self.bezout_bound().to_f64().powi(2)
    }

    /// `None` unless the points of `image` are simple solutions.
    fn by_newton(
        &self,
        equations: &Equations,
        image: &TriangularRing<PrimeField>,
        witness: &TriangularRing<PrimeField>,
    ) -> Result<Option<Members<Integers>>> {
        let mut known = Approximation::new(image)?;
        while let Some(finer) = equations.refine(&known, self.context)? {
            self.context.report("bits", finer.tower.base().modulus().significant_bits().into(), None)?;
            if let Some(chain) = reconstruct(self.ring, &finer.tower, witness)? {
                return Ok(Some(chain));
            }
            known = finer;
        }
        Ok(None)
    }

    /// Whether the points are as many as a square system can have, so that none is missing.
    fn meets_bezout_bound(&self, towers: &Towers<PrimeField>) -> bool {
        self.equations.len() == self.ring.variables().len()
            && self.bezout_bound() == towers.iter().map(TriangularRing::size).sum::<usize>()
    }
}
