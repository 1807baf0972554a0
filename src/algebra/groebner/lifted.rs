//! Gröbner bases over the rationals, from their images modulo primes.
//!
//! 1. One prime learns the trace of F4 in an order by degree, and of the change to the order that is asked for.
//! 2. A second prime, the witness, runs F4 without the trace. If it finds other monomials, all starts again.
//! 3. Further primes replay both traces. Only the polynomials that are asked for are lifted.

use zeroset_impls::Rationals;
use zeroset_traits::{Context, Guarantee, Result};

use super::f4::Strategy;
use super::modular_ideal::{LearntBasis, ModularIdeal};
use super::reduced::{Interreduction, Reduced};
use super::{F4, GroebnerBasis, Ideal, LeadingIdeal, MonomialIdeal};
use crate::algebra::modular::{Primes, until_lucky};

impl F4 {
    /// The basis, which is probable.
    pub(super) fn lifted_basis(&self, ideal: &Ideal<Rationals>, context: &Context) -> Result<GroebnerBasis<Rationals>> {
        let (method, modular) = (self.clone().with_certification(false), ModularIdeal::new(ideal));
        let mut primes = modular.primes(context);
        until_lucky(|| method.try_lifting(&modular, &mut primes, context))
    }

    /// `None` if a prime was unlucky.
    fn try_lifting(
        &self,
        modular: &ModularIdeal,
        primes: &mut Primes,
        context: &Context,
    ) -> Result<Option<GroebnerBasis<Rationals>>> {
        let (learnt, trace) = self.input(&modular.fresh_image(primes)?).learn(context)?;
        let plan = Interreduction::new(&learnt.skeleton, context)?;
        let (shape, conversion) = self.convert(&learnt, &|| plan.run(&learnt, context), Strategy::Learning, context)?;
        let (field, graded) = (learnt.field, MonomialIdeal::leading(&learnt.skeleton));

        let independent = self.graded_basis(&modular.fresh_image(primes)?, context)?;
        if graded != MonomialIdeal::leading(&independent.skeleton) {
            return Ok(None);
        }
        let reduce = &|| Reduced::of(&independent, context);
        let witness = match conversion.suits_any_skeleton() {
            true => conversion.replay(&independent, reduce, context)?,
            false => Some(self.finish(&independent, context)?),
        };
        let Some(witness) = witness.and_then(|found| found.image(&shape, independent.field)) else { return Ok(None) };
        drop((learnt, independent));

        let replay = &|field, context: &Context| {
            let Some(basis) = modular.replay(&trace, field, context)? else { return Ok(None) };
            conversion.replay(&basis, &|| plan.run(&basis, context), context)
        };
        let learnt = LearntBasis { field, shape, order: self.order(), replay, witness: Some(witness) };
        let Some(reduced) = modular.lift(learnt, primes, context)? else { return Ok(None) };
        let ring = modular.ideal().ring();
        let polynomials = reduced.polynomials(ring);
        let leading = LeadingIdeal::new(self.order(), reduced.leads, graded, reduced.guarantee);
        Ok(Some(GroebnerBasis::new(ring, polynomials, leading)))
    }
}

/// The leading ideal on which two calls of `modulo_a_prime` agree.
pub(super) fn agreed_leading_ideal(modulo_a_prime: &mut dyn FnMut() -> Result<LeadingIdeal>) -> Result<LeadingIdeal> {
    let mut leading = || modulo_a_prime().map(|leading| leading.with_guarantee(Guarantee::Probable));
    until_lucky(|| {
        let (first, second) = (leading()?, leading()?);
        Ok((first == second).then_some(first))
    })
}
