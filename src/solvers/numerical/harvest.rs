//! Turns the guesses of an eigenvalue method into an answer.

use zeroset_impls::{Complex, Complex64, Complexes, Doubles, Rational, RealFloats, Schur};
use zeroset_traits::{Context, Error, Guarantee, Result, Ring};

use super::certificate::discs;
use super::{Census, Certificate, Equations, Float, Guess, Precision, Prover, log2_norm, multiple_solutions};
use crate::data::points::ApproximateSolution;
use crate::data::region::{Side, meet};
use crate::data::system::System;
use crate::solvers::solutions::Solutions;

/// The solutions found so far. Guesses may come from many attempts: a wrong one fails its proof, and the answer is
/// complete when it matches the census.
pub(crate) struct Harvest<'a> {
    equations: &'a Equations,
    census: Census,
    /// Each with its enclosure as a complex box; those are disjoint.
    simple: Vec<(Certificate, Vec<Side>)>,
    multiple: Vec<ApproximateSolution>,
}

impl<'a> Harvest<'a> {
    pub fn new(equations: &'a Equations, census: Census) -> Self {
        Self { equations, census, simple: Vec::new(), multiple: Vec::new() }
    }

    pub fn degree(&self) -> usize {
        self.census.degree()
    }

    pub fn lacks_simple(&self) -> bool {
        self.simple.len() < self.census.simple
    }

    pub fn lacks_multiple(&self) -> bool {
        self.multiple.len() < self.census.multiple.len()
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
        let (floats, prover) = (ring.floats(), Prover::new(self.equations, ring));
        let (rounded, unknowns) = (self.equations.rounded(floats).complex(), self.equations.variables.len());
        for guess in guesses {
            context.report("solutions", self.simple.len() as u64, Some(self.census.simple as u64))?;
            if !self.lacks_simple() && self.equations.is_square() {
                break;
            }
            let Some(point) = rounded.polish(guess) else { continue };
            let parts: Vec<_> = point.iter().map(|z| z.re.clone()).chain(point.iter().map(|z| z.im.clone())).collect();
            let exact = parts.iter().map(|x| floats.to_rational(x).map(|x| Side { lower: x.clone(), upper: x }));
            if exact.collect::<Option<Vec<_>>>().is_none_or(|exact| self.knows(&exact)) {
                continue;
            }
            let start: Vec<_> = parts.iter().map(|x| ring.point(x)).collect();
            let noise = log2_norm(&floats, &parts).max(0.0) - f64::from(ring.precision()) / 4.0;
            let real =
                (log2_norm(&floats, &parts[unknowns..]) < noise).then(|| prover.prove(&start[..unknowns])).flatten();
            if let Some(certificate) = real {
                self.keep(certificate, context)?;
            }
            if let Some(certificate) = self.off_the_reals(&floats, &parts).then(|| prover.prove(&start)).flatten()
                && certificate.enclosure[unknowns..].iter().any(|side| side.lower > 0 || side.upper < 0)
            {
                self.keep(conjugate(&certificate), context)?;
                self.keep(certificate, context)?;
            }
        }
        Ok(())
    }

    /// Whether the imaginary parts of a point are more than rounding errors.
    fn off_the_reals<F: RealFloats>(&self, floats: &F, parts: &[F::Element]) -> bool {
        log2_norm(floats, &parts[parts.len() / 2..]) > log2_norm(floats, parts) + 4.0 - f64::from(floats.precision())
    }

    fn knows(&self, sides: &[Side]) -> bool {
        self.simple.iter().any(|(_, known)| meet(known, sides))
    }

    fn keep(&mut self, certificate: Certificate, context: &Context) -> Result<()> {
        let mut sides = certificate.enclosure.clone();
        sides.resize(2 * self.equations.variables.len(), Side { lower: Rational::new(), upper: Rational::new() });
        if self.knows(&sides) {
            return Ok(());
        }
        // A combination of too many equations has further zeros, which more bits expose.
        let genuine =
            if certificate.exists { Some(certificate) } else { certificate.refined(self.equations, 256, context)? };
        self.simple.extend(genuine.map(|certificate| (certificate, sides)));
        Ok(())
    }

    /// Keeps the multiple solutions among the eigenvalues of `schur`, if they are all that the census lists.
    pub fn offer_clusters<P: Precision>(
        &mut self,
        ring: P,
        schur: &Schur<P::Floats>,
        locate: impl Fn(&[&[Complex<Float<P>>]]) -> Option<Guess<P::Floats>>,
    ) {
        let (rounded, bits) = (self.equations.rounded(ring.floats()).complex(), f64::from(ring.precision()));
        let c = Complexes::new(ring.floats());
        let allowed = |size| self.census.multiple.contains(&size);
        let mut clusters = multiple_solutions(schur, &rounded, (-0.7 * bits).exp2(), allowed, locate);
        clusters.sort_by_key(|cluster| cluster.members.len());
        let apart = |a: &Guess<P::Floats>, b: &Guess<P::Floats>| {
            let gap: Vec<_> = a.iter().zip(b).map(|(a, b)| c.sub(a, b)).collect();
            log2_norm(&c, &gap) > log2_norm(&c, a).max(0.0) - bits / 4.0
        };
        let distinct = (0..clusters.len()).all(|j| (0..j).all(|i| apart(&clusters[i].point, &clusters[j].point)));
        if distinct && clusters.iter().map(|cluster| cluster.members.len()).eq(self.census.multiple.iter().copied()) {
            let approximate = clusters
                .iter()
                .map(|cluster| rounded.approximation(&cluster.point, cluster.members.len(), bits / 4.0 + 1.0));
            self.multiple = approximate.collect();
        }
    }

    pub fn finish(self, system: &System, bits: u32, complex: bool, context: &Context) -> Result<Solutions> {
        let (census, unknowns) = (&self.census, self.equations.variables.len());
        if self.simple.len() != census.simple || self.lacks_multiple() {
            let (found, all) = (self.simple.len() + self.multiple.len(), census.simple + census.multiple.len());
            return Err(Error::undecided(format!(
                "the method could not decide: within its limits of size and precision it found {found} of {all} solutions"
            )));
        }
        let mut solutions = Solutions::none(system, Guarantee::Verified);
        solutions.approximate = self.multiple;
        let rounded = self.equations.rounded(Doubles).complex();
        let mut proved = Vec::new();
        for (certificate, sides) in self.simple {
            if certificate.exists && (complex || certificate.enclosure.len() == unknowns) {
                proved.push(certificate);
                continue;
            }
            let middle = |side: &Side| Doubles.nearest(&((side.lower.clone() + &side.upper) >> 1u32));
            let point: Vec<_> =
                (0..unknowns).map(|k| Complex64::new(middle(&sides[k]), middle(&sides[unknowns + k]))).collect();
            if !certificate.exists {
                solutions.guarantee = Guarantee::Numerical;
            }
            solutions.approximate.push(rounded.approximation(&point, 1, f64::INFINITY));
        }
        if !census.multiple.is_empty() {
            solutions.guarantee = Guarantee::Numerical;
        }
        solutions.set_complex(discs(proved, self.equations, bits, context)?);
        solutions.complex.take_if(|_| !complex);
        solutions.approximate.sort_by(ApproximateSolution::order);
        solutions.dimension = (census.degree() > 0).then_some(0);
        solutions.distinct = solutions.dimension.map(|_| census.simple + census.multiple.len());
        solutions.degree = census.degree().into();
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
