//! Turns the guesses of an eigenvalue method into an answer.
//!
//! The solutions are first counted modulo a prime. The method then offers guesses, in balanced units and from as many
//! attempts as it takes. A wrong guess fails its proof, and the answer is complete when it matches the count.

use zeroset_impls::{Complex, Complex64, Complexes, Doubles, Rational, RealFloats, Schur, Sorting};
use zeroset_traits::{Context, Error, Guarantee, Inexact, Result, Ring};

use super::{SolutionCount, multiple_solutions, primes_for};
use crate::algebra::roots::{exactly, holds_zero};
use crate::algebra::solutions::Solutions;
use crate::data::points::ApproximateSolution;
use crate::data::region::{Side, meet};
use crate::numeric::equations::Equations;
use crate::numeric::newton::{Guess, log2_norm};
use crate::numeric::precision::{Float, Precision};
use crate::numeric::proof::{Certificate, Prover};
use crate::numeric::refinement::discs;
use crate::numeric::units::Units;
use crate::problem::system::System;

/// Two points are taken for the same if they agree in this share of the bits.
const AGREEMENT_SHARE: f64 = 0.25;

/// The center of a cluster is a solution if its residual vanishes in this share of the bits.
const RESIDUAL_SHARE: f64 = 0.7;

/// A coordinate of a multiple solution that vanishes in this share of the bits is zero, or needs more of them.
const ZERO_SHARE: f64 = 1.0 / 3.0;

/// A solution of a combination of too many equations is kept if it satisfies them all with so many bits.
const OVERDETERMINED_BITS: u32 = 256;

/// What the user of an eigenvalue method may set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EigenvalueSettings {
    pub precision: u32,
    pub max_precision: u32,
    pub complex: bool,
}

impl Default for EigenvalueSettings {
    fn default() -> Self {
        Self { precision: 64, max_precision: 2048, complex: false }
    }
}

impl EigenvalueSettings {
    /// The solutions of `system`, from the guesses that `search` offers for the balanced equations.
    pub fn solve(
        self,
        system: &System,
        context: &Context,
        search: &dyn Fn(&Equations, &mut Collector<'_>) -> Result<()>,
    ) -> Result<Solutions> {
        let original = Equations::of_system(system)?;
        let field = primes_for(system, context.seed()).next().expect("primes without end");
        let (count, units) = (SolutionCount::of(system, &field, context)?, Units::of(&original));
        let equations = units.balance(&original);
        let mut collector = Collector { equations: &equations, count, simple: Vec::new(), multiple: Vec::new() };
        search(&equations, &mut collector)?;
        collector.finish(self, &original, &units, context)
    }
}

/// The solutions found so far.
pub(crate) struct Collector<'a> {
    equations: &'a Equations,
    count: SolutionCount,
    /// Each with its enclosure as a complex box; those are disjoint.
    simple: Vec<(Certificate, Vec<Side>)>,
    multiple: Vec<ApproximateSolution>,
}

impl Collector<'_> {
    pub fn degree(&self) -> usize {
        self.count.degree()
    }

    pub fn lacks_simple(&self) -> bool {
        self.simple.len() < self.count.simple
    }

    pub fn lacks_multiple(&self) -> bool {
        self.multiple.len() < self.count.multiple.len()
    }

    pub fn is_complete(&self) -> bool {
        !self.lacks_simple() && !self.lacks_multiple()
    }

    /// Polishes the guesses, and keeps those that are proved to be new simple solutions, with their conjugates.
    pub fn offer<P: Precision>(
        &mut self,
        ring: P,
        guesses: impl Iterator<Item = Guess<P::Floats>>,
        context: &Context,
    ) -> Result<()> {
        let (floats, prover) = (ring.floats(), Prover::for_points(self.equations, ring));
        let (rounded, unknowns) = (self.equations.rounded(floats).complex(), self.equations.variables.len());
        for guess in guesses {
            context.report("solutions", self.simple.len() as u64, Some(self.count.simple as u64))?;
            if !self.lacks_simple() && self.equations.is_square() {
                break;
            }
            let Some(point) = rounded.polish(guess) else { continue };
            let parts = point.iter().map(|z| &z.re).chain(point.iter().map(|z| &z.im));
            let exact = parts.map(|x| floats.to_rational(x).map(exactly));
            if exact.collect::<Option<Vec<_>>>().is_none_or(|exact| self.knows(&exact)) {
                continue;
            }
            for certificate in prover.prove_near(&point) {
                if certificate.enclosure.len() > unknowns {
                    self.keep(conjugate(&certificate), context)?;
                }
                self.keep(certificate, context)?;
            }
        }
        Ok(())
    }

    fn knows(&self, sides: &[Side]) -> bool {
        self.simple.iter().any(|(_, known)| meet(known, sides))
    }

    fn keep(&mut self, certificate: Certificate, context: &Context) -> Result<()> {
        let mut sides = certificate.enclosure.clone();
        sides.resize(2 * self.equations.variables.len(), exactly(Rational::new()));
        if self.knows(&sides) {
            return Ok(());
        }
        // A combination of too many equations has further zeros, which more bits expose.
        let genuine = if certificate.exists {
            Some(certificate)
        } else {
            certificate.refined(self.equations, OVERDETERMINED_BITS, context)?
        };
        self.simple.extend(genuine.map(|certificate| (certificate, sides)));
        Ok(())
    }

    /// Keeps the multiple solutions among the eigenvalues of `schur`, if they are all that the count lists.
    pub fn offer_clusters<P: Precision>(
        &mut self,
        ring: P,
        schur: &Schur<P::Floats>,
        locate: impl Fn(&[&[Complex<Float<P>>]]) -> Option<Guess<P::Floats>>,
    ) {
        let (rounded, bits) = (self.equations.rounded(ring.floats()).complex(), f64::from(ring.precision()));
        let c = Complexes::new(ring.floats());
        let allowed = |members: &[usize]| self.count.multiple.contains(&members.len());
        let is_solution = |point: &Guess<P::Floats>| rounded.residual(point) <= (-RESIDUAL_SHARE * bits).exp2();
        let mut clusters = multiple_solutions(&c, schur, allowed, |basis| locate(basis).filter(is_solution));
        let mut zeros = vec![0; self.count.multiple_zeros.len()];
        for point in clusters.iter_mut().map(|cluster| &mut cluster.point) {
            let noise = log2_norm(&c, point).max(0.0) - ZERO_SHARE * bits;
            for (z, zeros) in point.iter_mut().zip(&mut zeros).filter(|(z, _)| c.log2_magnitude(z) < noise) {
                (*z, *zeros) = (c.zero(), *zeros + 1);
            }
        }
        clusters.order_by_key(|cluster| cluster.members.len());
        let apart = |a: &Guess<P::Floats>, b: &Guess<P::Floats>| {
            let gap: Vec<_> = a.iter().zip(b).map(|(a, b)| c.sub(a, b)).collect();
            log2_norm(&c, &gap) > log2_norm(&c, a).max(0.0) - AGREEMENT_SHARE * bits
        };
        let distinct = (0..clusters.len()).all(|j| (0..j).all(|i| apart(&clusters[i].point, &clusters[j].point)));
        let sizes = clusters.iter().map(|cluster| cluster.members.len());
        if distinct && zeros == self.count.multiple_zeros && sizes.eq(self.count.multiple.iter().copied()) {
            let approximate = clusters.iter().map(|cluster| {
                rounded.approximation(&cluster.point, cluster.members.len(), AGREEMENT_SHARE * bits + 1.0)
            });
            self.multiple = approximate.collect();
        }
    }

    /// The answer in the units of the `original` equations.
    fn finish(
        self,
        settings: EigenvalueSettings,
        original: &Equations,
        units: &Units,
        context: &Context,
    ) -> Result<Solutions> {
        let (count, unknowns) = (&self.count, self.equations.variables.len());
        if self.simple.len() != count.simple || self.lacks_multiple() {
            let (found, all) = (self.simple.len() + self.multiple.len(), count.simple + count.multiple.len());
            return Err(Error::undecided(format!(
                "the method could not decide: within its limits of size and precision it found {found} of {all} solutions"
            )));
        }
        let mut solutions = Solutions::none(&original.system(), Guarantee::Verified);
        solutions.approximate = self.multiple;
        let rounded = self.equations.rounded(Doubles).complex();
        let mut proved = Vec::new();
        for (certificate, _) in self.simple {
            if certificate.exists && (settings.complex || certificate.enclosure.len() == unknowns) {
                proved.push(units.restore_certificate(&certificate));
                continue;
            }
            let middle = |side: &Side| Doubles.nearest(&((side.lower.clone() + &side.upper) >> 1u32));
            let part = |k: usize| certificate.enclosure.get(k).filter(|side| !holds_zero(side)).map_or(0.0, middle);
            let point: Vec<_> = (0..unknowns).map(|k| Complex64::new(part(k), part(unknowns + k))).collect();
            if !certificate.exists {
                solutions.guarantee = Guarantee::Numerical;
            }
            solutions.approximate.push(rounded.approximation(&point, 1, f64::INFINITY));
        }
        if !count.multiple.is_empty() {
            solutions.guarantee = Guarantee::Numerical;
        }
        solutions.set_complex(discs(proved, original, settings.precision, context)?);
        solutions.complex.take_if(|_| !settings.complex);
        units.restore_approximations(&mut solutions.approximate, original);
        solutions.approximate.order_by(ApproximateSolution::order);
        solutions.dimension = (count.degree() > 0).then_some(0);
        solutions.distinct = solutions.dimension.map(|_| count.simple + count.multiple.len());
        solutions.degree = count.degree().into();
        Ok(solutions)
    }
}

fn conjugate(certificate: &Certificate) -> Certificate {
    let mut mirror = certificate.clone();
    for sides in [&mut mirror.region, &mut mirror.enclosure] {
        let half = sides.len() / 2;
        sides[half..]
            .iter_mut()
            .for_each(|side| *side = Side { lower: -side.upper.clone(), upper: -side.lower.clone() });
    }
    mirror
}
