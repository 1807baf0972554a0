//! Over Q: decompose modulo a prime, lift, reconstruct and check.

use rayon::prelude::*;
use zeroset_impls::{
    ChineseRemainder, Integer, Integers, IntegersModulo, Polynomial, PolynomialRing, PrimeField, Rational,
    TriangularRing,
};
use zeroset_traits::{Context, Guarantee, Result, TriangularSet};

use super::hensel::{Approximation, Equations};
use super::reconstruction::reconstruct;
use super::{Towers, assemble, over_residues, tails};
use crate::System;
use crate::chains::engine::{Members, all_vanish};
use crate::modular::{Image, Primes, Supply, Task, listed, until_lucky};

/// The longest Fourier transform that primes are chosen for.
const TRANSFORM_SIZE: usize = 1 << 12;

type Chains = Vec<Members<Integers>>;

/// The equiprojectable decomposition; `None` if there seem to be infinitely many solutions.
///
/// `equations` are those of `system` without denominators. `certification` insists on the exact check.
pub(in crate::chains) fn over_rationals(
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
        if chains.contains(&None) && !run.by_remaindering(&mut chains, &first, &witness, &mut primes)? {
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

fn same_degrees(a: &Towers<PrimeField>, b: &Towers<PrimeField>) -> bool {
    a.iter().map(TriangularSet::degrees).eq(b.iter().map(TriangularSet::degrees))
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
        self.image(fields.find(|&field| self.is_faithful(field)).expect("the primes have no end"))
    }

    fn image(&self, field: PrimeField) -> Result<Option<Towers<PrimeField>>> {
        Ok(over_residues(self.system, field, false, &self.context.muted())?.map(|(towers, _)| towers))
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

    /// Fills the gaps in `chains` from the images modulo many primes; false if those mostly disagree with `first`.
    fn by_remaindering(
        &self,
        chains: &mut [Option<Members<Integers>>],
        first: &Towers<PrimeField>,
        witness: &Towers<PrimeField>,
        primes: &mut Primes,
    ) -> Result<bool> {
        let flat = |towers: &Towers<PrimeField>| Image {
            field: *towers[0].base(),
            residues: towers.iter().flat_map(tails).flatten().collect(),
        };
        let replay = |field, _: &Context| {
            let towers = if self.is_faithful(field) { self.image(field)? } else { None };
            Ok(towers.filter(|towers| same_degrees(towers, witness)).as_ref().map(flat))
        };
        let degrees = || listed(witness.iter().map(|tower| listed(tower.degrees(), ",")), "\n");
        let definition = &|| format!("chains\n{}\n{}", self.system, degrees());
        let task = Task { definition, first: flat(first), transform_size: TRANSFORM_SIZE, replay: &replay };
        let mut supply = Supply::open(task, primes, self.context)?;
        while chains.iter().any(Option::is_none) {
            if !supply.grow(3)? {
                return Ok(false);
            }
            let (images, mut start) = (supply.images(), 0);
            let remainders = ChineseRemainder::new(&images.iter().map(|image| image.field).collect::<Vec<_>>())?;
            let combined =
                |k: usize| remainders.combine(&images.iter().map(|image| image.residues[k]).collect::<Vec<_>>());
            for (chain, witness) in chains.iter_mut().zip(witness) {
                let place = |tail: &Vec<u32>| {
                    start += tail.len();
                    start - tail.len()..start
                };
                let places: Vec<_> = tails(witness).iter().map(place).collect();
                if chain.is_none() {
                    let tails: Vec<_> = places.into_iter().map(|place| place.map(combined).collect()).collect();
                    let tower =
                        assemble(IntegersModulo::new(remainders.modulus().clone())?, witness.degrees(), &tails)?;
                    *chain = reconstruct(self.ring, &tower, witness)?;
                }
            }
        }
        Ok(true)
    }

    /// Whether the points are as many as a square system can have, so that none is missing.
    fn meets_bezout_bound(&self, towers: &Towers<PrimeField>) -> bool {
        self.equations.len() == self.ring.variables().len()
            && self.bezout_bound() == towers.iter().map(TriangularRing::size).sum::<usize>()
    }
}
