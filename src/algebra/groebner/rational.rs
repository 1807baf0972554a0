//! Gröbner bases over the rationals: lifted from primes, and then proved if that is cheap or asked for.

use zeroset_impls::{MonomialOrder, Polynomial, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Result, Ring};

use super::lifted::agreed_leading_ideal;
pub(crate) use super::modular_ideal::ModularIdeal;
use super::proof::{self, SHORT_PROOF};
use super::{F4, GroebnerBasis, GroebnerField, Ideal, LeadingIdeal, MonomialIdeal};
use crate::algebra::modular::Primes;
use crate::problem::system::System;

impl GroebnerField for Rationals {
    fn groebner_basis(method: &F4, ideal: &Ideal<Self>, context: &Context) -> Result<GroebnerBasis<Self>> {
        if is_principal(ideal) {
            return principal_basis(ideal, method.order());
        }
        let basis = method.lifted_basis(ideal, context)?;
        let argument = |context: &Context| proof::check_basis(ideal, method.target(), &basis, context);
        let guarantee = proof::attempt(ideal, method.certifies(), context, &argument)?;
        Ok(basis.with_guarantee(guarantee))
    }

    fn leading_ideal(method: &F4, ideal: &Ideal<Self>, context: &Context) -> Result<LeadingIdeal> {
        if is_principal(ideal) {
            return Ok(principal_basis(ideal, method.order())?.leading_ideal().clone());
        }
        let modulo_primes = || {
            let modular = ModularIdeal::new(ideal);
            let mut primes = modular.primes(context);
            agreed_leading_ideal(&mut || method.direct_leading_ideal(&modular.fresh_image(&mut primes)?, context))
        };
        let through_basis =
            |context: &Context| Ok(Self::groebner_basis(method, ideal, context)?.leading_ideal().clone());
        method.leading_ideal_by(&modulo_primes, &through_basis, ideal.generators(), context)
    }
}

/// A single generator is its own basis.
fn is_principal(ideal: &Ideal<Rationals>) -> bool {
    ideal.generators().len() <= 1
}

fn principal_basis(ideal: &Ideal<Rationals>, order: &MonomialOrder) -> Result<GroebnerBasis<Rationals>> {
    let (mut polynomials, mut leads, mut graded) = (Vec::new(), Vec::new(), Vec::new());
    for f in ideal.generators() {
        let Some((lead, coefficient)) = f.leading_term(order) else { continue };
        polynomials.push(f.scaled(&Rationals.invert(coefficient)?));
        leads.push(lead.clone());
        graded.extend(f.leading_term(&MonomialOrder::Grevlex).map(|term| term.0.clone()));
    }
    let graded = MonomialIdeal::new(ideal.ring().variables().len(), graded);
    Ok(GroebnerBasis::new(ideal.ring(), polynomials, LeadingIdeal::new(order, leads, graded, ideal.guarantee())))
}

impl F4 {
    /// The leading monomials for a `system` over the rationals, saturated by its inequations and without its first
    /// `eliminated` variables. They show the dimension long before [`Ideal::of_system`] has its generators.
    ///
    /// ```
    /// use zeroset::{Context, groebner::F4};
    ///
    /// let leading = F4::default().leading_ideal_of(&"x*y*z = x, x != 0".parse()?, 1, &Context::default())?;
    /// assert_eq!((leading.dimension(), leading.degree().to_u32()), (Some(1), Some(2)));
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn leading_ideal_of(&self, system: &System, eliminated: usize, context: &Context) -> Result<LeadingIdeal> {
        if !system.characteristic().is_zero() {
            return Err(Error::invalid(format!("the system is modulo {}, not rational", system.characteristic())));
        }
        let exactly = |context: &Context| self.leading_ideal_over(Rationals, system, eliminated, context);
        if eliminated == 0 && system.inequations().is_empty() || system.equations().is_empty() {
            return exactly(context);
        }
        let modulo_primes = || {
            let mut primes = Primes::new(context.seed(), system);
            agreed_leading_ideal(&mut || self.leading_ideal_over(primes.next_for(system), system, eliminated, context))
        };
        self.leading_ideal_by(&modulo_primes, &exactly, system.equations(), context)
    }

    fn leading_ideal_over<F: GroebnerField>(
        &self,
        field: F,
        system: &System,
        eliminated: usize,
        context: &Context,
    ) -> Result<LeadingIdeal> {
        let ideal = Ideal::of_system(system, field, self, context)?;
        self.leading_ideal(&if eliminated > 0 { ideal.eliminate(eliminated, self, context)? } else { ideal }, context)
    }

    /// A proof of leading monomials needs the whole basis. So that is lifted only with certification, or if it is short.
    fn leading_ideal_by(
        &self,
        modulo_primes: &dyn Fn() -> Result<LeadingIdeal>,
        through_basis: &dyn Fn(&Context) -> Result<LeadingIdeal>,
        generators: &[Polynomial<Rationals>],
        context: &Context,
    ) -> Result<LeadingIdeal> {
        if self.certifies() {
            return through_basis(context);
        }
        let probable = modulo_primes()?;
        let proved = context.muted().within(2 * SHORT_PROOF, |context| {
            proof::charge_for_size(generators, context)?;
            proof::charge_for_monomials(probable.monomials().len(), context)?;
            through_basis(context)
        })?;
        Ok(proved.filter(|leading| leading.guarantee() == Guarantee::Proved).unwrap_or(probable))
    }
}
