//! Proved solutions whose coordinates are each precise beside their own size, and that are proved to lie in a box.
//!
//! Refinement tells a coordinate from any number but its exact value: zero, say, or an end of the box. Such coordinates
//! get that value in the equations, and the exact solver takes on the smaller system. If one of its solutions lies in
//! the region of the certificate, which holds only one, it is the same solution.

use std::collections::HashMap;

use zeroset_impls::{Monomial, Rational, Rationals};
use zeroset_traits::{Context, Error, Result, RingExt, Solver};

use crate::algebra::exact::ExactSolver;
use crate::algebra::roots::{exactly, holds_zero, missing_bits, straddles_zero};
use crate::data::points::Disc;
use crate::data::region::{Side, holds, meet};
use crate::numeric::equations::Equations;
use crate::numeric::proof::Certificate;
use crate::problem::system::System;

/// The exact solver gets no system with a greater Bézout number. Up to here it takes about as long as the search did.
const MAX_EXACT_DEGREE: u64 = 512;

/// A side that holds a number with so many further bits, and is not proved to be that, is left as it is.
const MAX_EXTRA_BITS: u32 = 1 << 12;

/// A question to the exact solver.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Question {
    /// The value of each variable that is given one.
    values: Vec<Option<Rational>>,
    complex: bool,
    bits: u32,
}

/// Where a solution lies, as seen from a closed box.
pub(crate) enum Place {
    /// With an enclosure that lies in the box.
    Inside(Vec<Side>),
    Outside,
    /// With an enclosure that lies across its boundary.
    Unknown(Vec<Side>),
}

/// Refines the certificates of one system.
pub(crate) struct RelativeRefiner<'a> {
    equations: &'a Equations,
    context: &'a Context,
    /// The boxes of the exact solutions, in which a zero has equal ends. Empty where the exact solver cannot help.
    answers: HashMap<Question, Vec<Vec<Side>>>,
}

impl<'a> RelativeRefiner<'a> {
    pub fn new(equations: &'a Equations, context: &'a Context) -> Self {
        Self { equations, context, answers: HashMap::new() }
    }

    /// The certificate with no side above `2^-bits` times its own points, as far as the coefficients are exact;
    /// `None` if there is no solution after all. In a complex box that holds for the two sides of a coordinate together.
    pub fn refined(&mut self, mut certificate: Certificate, bits: u32) -> Result<Option<Certificate>> {
        let (mut goal, mut is_refined) = (bits, false);
        loop {
            let missing = self.missing_bits(&certificate.enclosure, bits);
            if missing == Some(0) || (is_refined && !(certificate.exists && self.equations.is_exact())) {
                return Ok(Some(certificate));
            }
            if is_refined {
                goal = match missing {
                    Some(missing) => goal.saturating_add(missing.max(goal / 4)).saturating_add(8),
                    None if self.prove_zeros(&mut certificate)? => continue,
                    None if goal - bits >= MAX_EXTRA_BITS => return Ok(Some(certificate)),
                    None => bits + 2 * (goal - bits).max(64),
                };
            }
            let Some(next) = certificate.refined(self.equations, goal, self.context)? else { return Ok(None) };
            (certificate, is_refined) = (next, true);
        }
    }

    /// Where the real solution of a `certificate` with so many `bits` lies.
    pub fn place(&mut self, mut certificate: Certificate, region: &[Side], bits: u32) -> Result<Place> {
        let mut extra = 0;
        while !holds(region, &certificate.enclosure) {
            if !meet(region, &certificate.enclosure) {
                return Ok(Place::Outside);
            }
            let crossed = |(side, bound): (&Side, &Side)| match () {
                () if side.lower < bound.lower => Some(bound.lower.clone()),
                () if side.upper > bound.upper => Some(bound.upper.clone()),
                () => (side.lower == side.upper).then(|| side.lower.clone()),
            };
            let ends: Vec<_> = certificate.enclosure.iter().zip(region).map(crossed).collect();
            if extra > 0 && self.same_solution(&certificate, ends.clone())?.is_some() {
                let known = certificate.enclosure.iter_mut().zip(ends).filter_map(|(side, end)| Some((side, end?)));
                known.for_each(|(side, end)| *side = exactly(end));
            } else if extra >= MAX_EXTRA_BITS || !self.equations.is_exact() {
                return Ok(Place::Unknown(certificate.enclosure));
            } else {
                extra = 2 * extra.max(64);
                let finer = certificate.refined(self.equations, bits.saturating_add(extra), self.context)?;
                let Some(finer) = finer else { return Ok(Place::Outside) };
                certificate = finer;
            }
        }
        Ok(Place::Inside(certificate.enclosure))
    }

    /// The most bits that a side lacks; `None` if one straddles zero.
    fn missing_bits(&self, sides: &[Side], bits: u32) -> Option<u32> {
        let unknowns = self.equations.variables.len();
        let missing = |(index, side): (usize, &Side)| {
            if holds_zero(side) || sides.len() == unknowns {
                return missing_bits(side, bits.into());
            }
            let other = &sides[(index + unknowns) % sides.len()];
            let margin = Rational::from(&other.upper - &other.lower) >> 1u32;
            let widened = Side { lower: side.lower.clone() - &margin, upper: margin + &side.upper };
            missing_bits(&widened, bits.into()).or(Some(i64::from(bits) + 64))
        };
        sides.iter().enumerate().map(missing).try_fold(0, |most, missing| Some(most.max(missing? as u32)))
    }

    /// Gives equal ends to the sides that the exact solver shows to be zero. Returns whether there were any.
    fn prove_zeros(&mut self, certificate: &mut Certificate) -> Result<bool> {
        let (unknowns, sides) = (self.equations.variables.len(), &certificate.enclosure);
        let zeros = (0..unknowns).map(|k| sides.iter().skip(k).step_by(unknowns).all(holds_zero).then(Rational::new));
        let Some(exact) = self.same_solution(certificate, zeros.collect())? else { return Ok(false) };
        let sides = certificate.enclosure.iter_mut().zip(exact);
        let proved = sides.filter(|(side, exact)| straddles_zero(side) && holds_zero(exact));
        Ok(proved.map(|(side, _)| *side = exactly(Rational::new())).count() > 0)
    }

    /// The exact solver's box of the solution of `certificate`, if that is proved to have these `values`.
    fn same_solution(&mut self, certificate: &Certificate, values: Vec<Option<Rational>>) -> Result<Option<Vec<Side>>> {
        let mut question = Question { complex: certificate.enclosure.len() > values.len(), values, bits: 128 };
        loop {
            if !self.answers.contains_key(&question) {
                let answer = self.exact_solutions(&question)?;
                self.answers.insert(question.clone(), answer);
            }
            let boxes = &self.answers[&question];
            if let Some(exact) = boxes.iter().find(|exact| holds(&certificate.region, exact)) {
                return Ok(Some(exact.clone()));
            }
            if !boxes.iter().any(|exact| meet(&certificate.enclosure, exact)) {
                return Ok(None);
            }
            question.bits *= 2;
        }
    }

    fn exact_solutions(&self, Question { values, complex, bits }: &Question) -> Result<Vec<Vec<Side>>> {
        let whole = self.equations.system();
        let (ring, is_free) = (whole.ring(), |power: &(usize, u32)| values[power.0].is_none());
        let restrict = |(monomial, c): &(Monomial, Rational)| {
            let given = monomial.powers().filter_map(|(k, e)| Some(Rationals.pow(values[k].as_ref()?, u64::from(e))));
            (Monomial::from_powers(monomial.powers().filter(is_free)), given.product::<Rational>() * c)
        };
        let mut equations: Vec<_> =
            whole.equations().iter().map(|f| ring.polynomial(f.terms().iter().map(restrict))).collect();
        let mut degrees: Vec<_> = equations.iter().filter_map(|f| f.degree()).collect();
        degrees.sort_unstable();
        let free = values.iter().filter(|value| value.is_none()).count();
        if degrees.iter().rev().take(free).fold(1, |product: u64, &d| product.saturating_mul(d)) > MAX_EXACT_DEGREE {
            return Ok(Vec::new());
        }
        let given =
            values.iter().enumerate().filter_map(|(k, value)| Some(ring.variable(k) - ring.constant(value.clone()?)));
        equations.extend(given);
        let system = System::new(ring.clone(), equations)?;
        let solver = ExactSolver::default().with_precision(*bits).with_complex(*complex).with_certification(true);
        let found = match solver.solve(&system, &self.context.muted()) {
            Err(Error::Undecided(_)) => return Ok(Vec::new()),
            found => found?,
        };
        let Some(all) = found.complex else { return Ok(found.real.into_iter().map(|real| real.sides).collect()) };
        let part = |center: &Rational, side| if center.is_zero() { exactly(Rational::new()) } else { side };
        let sides = |discs: &[Disc]| {
            let real = discs.iter().map(|disc| part(&disc.real, disc.real_side()));
            real.chain(discs.iter().map(|disc| part(&disc.imaginary, disc.imaginary_side()))).collect()
        };
        Ok(all.iter().map(|solution| sides(&solution.discs)).collect())
    }
}
