//! Whether a polynomial vanishes on all, some or none of the components of a chain.

use std::sync::atomic::{AtomicBool, Ordering};

use zeroset_impls::Polynomial;
use zeroset_traits::{Context, Guarantee, Result, Ring};

use super::chain::Chain;
use super::domain::Domain;
use super::probe::Guess;
use crate::data::random::generator;

/// The products of words that one division may take before images are believed instead.
pub(crate) const PROOF_BUDGET: u64 = 20_000_000;

/// What a polynomial is on a chain.
pub(super) enum Verdict<R: Domain> {
    /// It vanishes on every component.
    Zero,
    /// It vanishes on no component.
    Regular,
    /// The test met this proper factor of the member with the same main variable. Its initial is regular.
    Factor(Polynomial<R>),
}

/// Decides by images where they prove something, and otherwise by pseudo-remainders and subresultants.
pub(super) struct Judge<'a> {
    pub(super) context: &'a Context,
    certification: bool,
    believed: AtomicBool,
}

impl<'a> Judge<'a> {
    pub(super) fn new(certification: bool, context: &'a Context) -> Self {
        Self { context, certification, believed: AtomicBool::new(false) }
    }

    /// What the verdicts so far rest on.
    pub(super) fn guarantee(&self) -> Guarantee {
        if self.believed.load(Ordering::Relaxed) { Guarantee::Probable } else { Guarantee::Proved }
    }

    /// Whether images may stand in for a proof. If so, notes that they do.
    pub(super) fn believe(&self) -> bool {
        self.believed.fetch_or(!self.certification, Ordering::Relaxed);
        !self.certification
    }

    /// Whether `polynomial`, of which an image gave `guess`, reduces to zero.
    ///
    /// Over Q a proof can take far longer than all other work. Then a second prime and point may stand in for it.
    pub(super) fn vanishes<R: Domain>(
        &self,
        chain: &Chain<R>,
        polynomial: &Polynomial<R>,
        guess: Guess,
    ) -> Result<bool> {
        if matches!(guess, Guess::Regular | Guess::ZeroDivisor) {
            return Ok(false);
        }
        if guess == Guess::Zero && !self.certification && polynomial.ring().characteristic().is_zero() {
            if let Some(remainder) = chain.reduce(polynomial, PROOF_BUDGET, self.context)? {
                return Ok(remainder.is_zero());
            }
            let second = R::probe(polynomial.ring(), &mut generator(self.context.seed(), 1));
            if chain.guess_from(second, polynomial, self.context)? == Guess::Zero {
                return Ok(self.believe());
            }
        }
        Ok(chain.reduce(polynomial, u64::MAX, self.context)?.is_some_and(|remainder| remainder.is_zero()))
    }

    pub(super) fn test<R: Domain>(&self, chain: &Chain<R>, polynomial: &Polynomial<R>) -> Result<Verdict<R>> {
        let guess = chain.guess(polynomial, self.context)?;
        if guess == Guess::Regular {
            return Ok(Verdict::Regular);
        }
        if self.vanishes(chain, polynomial, guess)? {
            return Ok(Verdict::Zero);
        }
        let simple = chain.simplify(polynomial, self.context)?;
        let Some(variable) = simple.main_variable() else {
            return Ok(if simple.is_zero() { Verdict::Zero } else { Verdict::Regular });
        };
        let Some(member) = chain.member(variable) else {
            return match self.test(chain, &simple.initial())? {
                Verdict::Zero => self.test(chain, &simple.tail()),
                verdict => Ok(verdict),
            };
        };
        if member.polynomial.main_degree() == 1 {
            return self.test(chain, &member.reduce(simple, self.context)?);
        }
        let elimination = member.eliminate(simple, self.context)?;
        match self.test(chain, elimination.resultant())? {
            Verdict::Zero => {}
            verdict => return Ok(verdict),
        }
        for index in 1..elimination.end() {
            let Some(candidate) = elimination.candidate(index, self.context)? else { continue };
            match self.test(chain, &candidate.initial())? {
                Verdict::Zero => {}
                Verdict::Regular => return Ok(Verdict::Factor(candidate.clone())),
                factor => return Ok(factor),
            }
        }
        Ok(Verdict::Zero)
    }
}
