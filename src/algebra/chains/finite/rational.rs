//! The equiprojectable decomposition over Q.
//!
//! 1. It is computed modulo two random primes: the first and the witness.
//! 2. The first is lifted, by Newton's method or from further primes, until its reconstruction reduces to the witness.
//! 3. The equations are reduced by the chains, which proves that their points are solutions.
//! 4. An upper bound on the number of solutions proves that none is missing.
//!
//! Reference: Dahan, Moreno Maza, Schost, Wu and Xie, *Lifting techniques for triangular decompositions*, 2005.

use zeroset_impls::{Integers, Polynomial, PolynomialRing, PrimeField, Rationals, TriangularRing, parallel};
use zeroset_traits::{Context, Guarantee, Result, TriangularSet};

use super::hensel::{Approximation, Equations};
use super::reconstruction::reconstruct;
use super::remaindering::{Remaindering, bezout_bound, likely_bits, same_degrees};
use super::{Towers, over_residues};
use crate::algebra::chains::engine::{Members, all_vanish};
use crate::algebra::groebner::proof::{SHORT_PROOF, check_count, refuted};
use crate::algebra::groebner::{F4, Ideal};
use crate::algebra::modular::{Primes, keeps_terms, until_lucky};
use crate::problem::system::System;

type Chains = Vec<Members<Integers>>;

/// The nanoseconds that Newton's method was measured to take for each product, and each coefficient that it has.
const NEWTON_COST: f64 = 2000.0;

/// The nanoseconds that lifting from primes takes at least, and for each variable and square of Bézout's bound.
const PRIMES_COST: (f64, f64) = (1e6, 2.0);

/// The equiprojectable decomposition; `None` if there seem to be infinitely many solutions.
///
/// `equations` are those of `system` without denominators. `certification` insists on a proof.
pub(in crate::algebra::chains) fn over_rationals(
    system: &System,
    ring: &PolynomialRing<Integers>,
    equations: &[Polynomial<Integers>],
    certification: bool,
    context: &Context,
) -> Result<Option<(Chains, Guarantee)>> {
    let run = RationalSystem { system, ring, equations, certification, context };
    let (mut primes, mut most_bits) = (Primes::new(context.seed(), system), likely_bits(ring, equations.iter()));
    until_lucky(|| {
        let mut fresh_image = || run.image(primes.next_for(system), &context.muted());
        let Some(first) = fresh_image()? else { return Ok(Some(None)) };
        let Some(witness) = fresh_image()?.filter(|witness| same_degrees(witness, &first)) else { return Ok(None) };
        let mut chains = run.by_newton(&first, &witness, most_bits)?;
        let image = &|field, context: &Context| match keeps_terms(system, field) {
            true => run.image(field, context),
            false => Ok(None),
        };
        let lifting = Remaindering { ring, definition: &|| format!("chains\n{system}"), image, context };
        if !lifting.fill(&mut chains, [&first, &witness], &mut primes, &mut most_bits)? {
            return Ok(None);
        }
        let chains: Chains = chains.into_iter().flatten().collect();
        let count = witness.iter().map(TriangularRing::size).sum();
        Ok(run.guarantee(&chains, count)?.map(|guarantee| Some((chains, guarantee))))
    })
}

struct RationalSystem<'a> {
    system: &'a System,
    ring: &'a PolynomialRing<Integers>,
    equations: &'a [Polynomial<Integers>],
    certification: bool,
    context: &'a Context,
}

impl RationalSystem<'_> {
    fn image(&self, field: PrimeField, context: &Context) -> Result<Option<Towers<PrimeField>>> {
        Ok(over_residues(self.system, field, false, context)?.map(|(towers, _)| towers))
    }

    /// Whether Newton's method is likely to gain digits faster than further Gröbner bases do.
    ///
    /// Its work follows the size of a product modulo each tower, and theirs the square of Bézout's bound.
    fn suits_newton(&self, towers: &Towers<PrimeField>) -> bool {
        let variables = self.ring.variables().len();
        let terms: usize = self.equations.iter().map(|f| f.terms().len()).sum();
        // Gaussian elimination on the Jacobian matrix, and the evaluation of the equations and their derivatives.
        let products = (variables as f64).powi(3) / 3.0 + 4.0 * terms as f64;
        let size = |tower: &TriangularRing<_>| tower.degrees().iter().map(|&d| (2 * d - 1) as f64).product::<f64>();
        let bound = bezout_bound(self.ring, self.equations.iter()).to_f64();
        NEWTON_COST * products * towers.iter().map(size).sum::<f64>()
            <= PRIMES_COST.0 + PRIMES_COST.1 * variables as f64 * bound.powi(2)
    }

    /// The chains that Newton's method suits: their points are simple solutions, and they need at most `most_bits`.
    fn by_newton(
        &self,
        first: &Towers<PrimeField>,
        witness: &Towers<PrimeField>,
        most_bits: u64,
    ) -> Result<Vec<Option<Members<Integers>>>> {
        if !self.suits_newton(first) {
            return Ok(vec![None; first.len()]);
        }
        let equations = Equations::new(self.ring, self.equations, self.context.seed());
        let lift = |(image, witness): (&TriangularRing<PrimeField>, &TriangularRing<PrimeField>)| {
            let mut known = Approximation::new(image)?;
            while let Some(finer) = equations.refine(&known, self.context)? {
                let bits = finer.tower.base().modulus().significant_bits().into();
                self.context.report("bits", bits, None)?;
                let chain = reconstruct(self.ring, &finer.tower, witness)?;
                if chain.is_some() || bits > most_bits {
                    return Ok(chain);
                }
                known = finer;
            }
            Ok(None)
        };
        parallel::try_map(first.iter().zip(witness), lift)
    }

    /// What `chains` with `count` points rest on; `None` if one of those is no solution.
    fn guarantee(&self, chains: &Chains, count: usize) -> Result<Option<Guarantee>> {
        let weaker = match self.vanish(chains, self.equations, self.context)? {
            Some(false) => return Ok(None),
            None => return Ok(Some(Guarantee::Probable)),
            Some(true) if chains.is_empty() => Guarantee::Probable,
            Some(true) => Guarantee::Verified,
        };
        // Modulo the witness the points are isolated solutions, and as many as Bézout's bound allows. That leaves no
        // solution at infinity there, so the bound is the degree over Q.
        let meets_bezout_bound = self.equations.len() == self.ring.variables().len()
            && self.system.inequations().is_empty()
            && bezout_bound(self.ring, self.equations.iter()) == count;
        let argument = |context: &Context| self.are_all(chains, count, context);
        let is_proved = match self.certification {
            _ if meets_bezout_bound => true,
            true => argument(self.context)?,
            false => self.context.muted().within(SHORT_PROOF, argument)? == Some(true),
        };
        Ok(Some(if is_proved { Guarantee::Proved } else { weaker }))
    }

    /// Whether it is proved that the `count` points of `chains`, which satisfy the equations, are all solutions.
    fn are_all(&self, chains: &Chains, count: usize, context: &Context) -> Result<bool> {
        let method = F4::default().with_certification(self.certification);
        let ideal = Ideal::of_system(self.system, Rationals, &method, context)?;
        if ideal.guarantee() < Guarantee::Proved {
            return Ok(false);
        }
        if !self.system.inequations().is_empty() {
            let integral = |f: &Polynomial<Rationals>| self.ring.polynomial(f.integer_multiple().into_terms());
            let saturation: Vec<_> = ideal.generators().iter().map(integral).collect();
            let Some(are_solutions) = self.vanish(chains, &saturation, context)? else { return Ok(false) };
            are_solutions.then_some(()).ok_or_else(refuted)?;
        }
        check_count(&ideal, count, context).map(|()| true)
    }

    /// Whether `polynomials` vanish on all chains; `None` if that would take long to tell, and need not be told.
    fn vanish(&self, chains: &Chains, polynomials: &[Polynomial<Integers>], context: &Context) -> Result<Option<bool>> {
        let checks = parallel::try_map(chains, |chain| all_vanish(chain, polynomials, self.certification, context))?;
        Ok(if checks.contains(&Some(false)) { Some(false) } else { (!checks.contains(&None)).then_some(true) })
    }
}
