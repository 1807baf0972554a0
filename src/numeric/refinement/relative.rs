//! Proved solutions whose coordinates are each precise beside their own size.
//!
//! Refinement does that for every coordinate but an exact zero, whose interval only shrinks around zero. Such
//! coordinates are set to zero in the equations, and the exact solver takes on the smaller system. If one of its
//! solutions lies in the region of the certificate, which holds only one, it is the same solution.

use std::collections::HashMap;

use zeroset_impls::Rational;
use zeroset_traits::{Context, Error, Result, Solver};

use crate::algebra::exact::ExactSolver;
use crate::algebra::roots::{exactly, holds_zero, missing_bits, straddles_zero};
use crate::data::points::Disc;
use crate::data::region::{Side, holds, meet};
use crate::numeric::equations::Equations;
use crate::numeric::proof::Certificate;
use crate::problem::system::System;

/// The exact solver gets no system with a greater Bézout number. Up to here it takes about as long as the search did.
const MAX_EXACT_DEGREE: u64 = 512;

/// A side that holds zero with so many further bits, and is not proved to be zero, is left as it is.
const MAX_EXTRA_BITS: u32 = 1 << 12;

/// A question to the exact solver.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Question {
    /// For each variable, whether it is set to zero.
    zeros: Vec<bool>,
    complex: bool,
    bits: u32,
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
        let (unknowns, sides) = (self.equations.variables.len(), &mut certificate.enclosure);
        let zeros = (0..unknowns).map(|k| sides.iter().skip(k).step_by(unknowns).all(holds_zero)).collect();
        let mut question = Question { zeros, complex: sides.len() > unknowns, bits: 128 };
        loop {
            if !self.answers.contains_key(&question) {
                let answer = self.exact_solutions(&question)?;
                self.answers.insert(question.clone(), answer);
            }
            let boxes = &self.answers[&question];
            if let Some(exact) = boxes.iter().find(|exact| holds(&certificate.region, exact)) {
                let proved =
                    sides.iter_mut().zip(exact).filter(|(side, exact)| straddles_zero(side) && holds_zero(exact));
                return Ok(proved.map(|(side, _)| *side = exactly(Rational::new())).count() > 0);
            }
            if !boxes.iter().any(|exact| meet(sides, exact)) {
                return Ok(false);
            }
            question.bits *= 2;
        }
    }

    fn exact_solutions(&self, Question { zeros, complex, bits }: &Question) -> Result<Vec<Vec<Side>>> {
        let mut restricted = self.equations.clone();
        for terms in &mut restricted.terms {
            terms.retain(|(monomial, _)| monomial.powers().all(|(variable, _)| !zeros[variable]));
        }
        let system = restricted.system();
        let mut degrees: Vec<_> = system.equations().iter().filter_map(|f| f.degree()).collect();
        degrees.sort_unstable();
        let free = zeros.iter().filter(|is_zero| !**is_zero).count();
        if degrees.iter().rev().take(free).fold(1, |product: u64, &d| product.saturating_mul(d)) > MAX_EXACT_DEGREE {
            return Ok(Vec::new());
        }
        let ring = system.ring();
        let vanishing = (0..zeros.len()).filter(|&k| zeros[k]).map(|k| ring.variable(k));
        let system = System::new(ring.clone(), system.equations().iter().cloned().chain(vanishing).collect())?;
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
