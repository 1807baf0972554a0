//! Sparse FGLM: the search for a linear form whose powers span the quotient, or else its radical.
//!
//! A form is accepted only when its minimal polynomial has full degree, which proves that it separates the solutions.

use rand::RngExt;
use zeroset_traits::{Context, FiniteField, Guarantee, Poly, Result};

use super::FiniteParametrization;
use super::algebra::{Algebra, Form, coordinate, square_free_part};
use super::leading_poles::LeadingPoles;
use crate::algebra::groebner::quotient::{Multiplication, Sequences};
use crate::data::random::generator;

/// The forms tried on one algebra.
const ATTEMPTS: u64 = 40;

/// How large the coefficients of a form should be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weights {
    /// As small as will do: over the rationals, each of their bits lengthens every coefficient of the result.
    Small,
    /// Large at once, so that the second form tried is likely the last.
    Any,
}

/// The choices that led to a parametrization, to be repeated modulo other primes.
pub(super) struct Recipe {
    /// The forms by which the algebra was flattened, in turn.
    flattenings: Vec<Form>,
    pub(super) form: Form,
    /// The multiplication by the form in the original algebra.
    plan: Multiplication,
    poles: Option<LeadingPoles>,
}

/// What the search found.
pub(super) enum Found<F: FiniteField> {
    Parametrization(FiniteParametrization<F>, Box<Recipe>, Guarantee),
    /// The radical, whose solutions no form that was tried separates.
    Radical(Algebra<F>),
}

pub(super) fn search<F: FiniteField>(algebra: &Algebra<F>, weights: Weights, context: &Context) -> Result<Found<F>> {
    let variables = algebra.variables();
    let (mut current, mut flattenings, mut is_radical) = (algebra.clone(), Vec::new(), false);
    // Where the field is small beside the number of solutions, more forms would rarely help.
    let is_small = algebra.field().characteristic().to_u64().is_some_and(|p| p < algebra.dimension() as u64);
    let attempts = if is_small { 3 } else { ATTEMPTS };
    'smaller: loop {
        for attempt in 0..attempts {
            let form = candidate(attempt, variables, weights, context);
            let plan = current.plan(&form, context)?;
            let sequences = current.operator(&plan, &form, context)?.sequences(attempt, context)?;
            if sequences.is_cyclic() {
                let plan = if flattenings.is_empty() { plan } else { algebra.plan(&form, context)? };
                let recipe = Recipe { flattenings, form, plan, poles: None };
                let parametrization = recipe.assemble(algebra, &recipe.plan, &sequences, context)?;
                let parametrization = parametrization.expect("a cyclic quotient has a parametrization");
                return Ok(Found::Parametrization(parametrization, Box::new(recipe), current.guarantee()));
            }
            // A repeated factor shows a nilpotent element.
            if attempt >= 2 && sequences.minimal().square_free_factors().iter().any(|factor| factor.1 > 1) {
                current = current.flattened(&form, context)?;
                flattenings.push(form);
                continue 'smaller;
            }
        }
        if is_radical {
            return Ok(Found::Radical(current));
        }
        for form in (0..variables).map(|variable| coordinate(variable, variables)) {
            current = current.flattened(&form, context)?;
            flattenings.push(form);
        }
        is_radical = true;
    }
}

/// The last variable, whose matrix is the sparsest; then random forms with growing coefficients.
fn candidate(attempt: u64, variables: usize, weights: Weights, context: &Context) -> Form {
    let mut random = generator(context.seed(), attempt);
    let bound = match weights {
        _ if attempt == 0 => 0,
        Weights::Small => ((variables as f64) * 1.5f64.powi(attempt as i32)).min(1e8) as i64,
        Weights::Any => 1 << 60,
    };
    (1..=variables).map(|place| if place == variables { 1 } else { random.random_range(-bound..=bound) }).collect()
}

impl Recipe {
    /// The parametrization of an algebra with the skeleton of the one searched; `None` if the form fails there.
    pub(super) fn replay<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        let Some(poles) = &self.poles else { return self.follow(algebra, &self.plan, context) };
        Ok(poles.replay(&self.sequences(algebra, context)?, self.form_in(algebra.field())))
    }

    /// Spares replays the flattening, if they can do without. `found` is what the search of `algebra` gave.
    pub(super) fn shorten<F: FiniteField>(
        &mut self,
        algebra: &Algebra<F>,
        found: &FiniteParametrization<F>,
        context: &Context,
    ) -> Result<()> {
        if !self.flattenings.is_empty() {
            self.poles = LeadingPoles::learn(&self.sequences(algebra, context)?, found);
        }
        Ok(())
    }

    fn sequences<F: FiniteField>(&self, algebra: &Algebra<F>, context: &Context) -> Result<Sequences<F>> {
        algebra.operator(&self.plan, &self.form, context)?.sequences(0, context)
    }

    fn form_in<F: FiniteField>(&self, field: &F) -> Vec<F::Element> {
        self.form.iter().map(|&weight| field.integer(weight)).collect()
    }

    /// The same for an algebra with any skeleton.
    pub(super) fn repeat<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        self.follow(algebra, &algebra.plan(&self.form, context)?, context)
    }

    fn follow<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        plan: &Multiplication,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        let current =
            self.flattenings.iter().try_fold(algebra.clone(), |current, form| current.flattened(form, context))?;
        let smaller = (!self.flattenings.is_empty()).then(|| current.plan(&self.form, context)).transpose()?;
        let sequences =
            current.operator(smaller.as_ref().unwrap_or(plan), &self.form, context)?.sequences(0, context)?;
        self.assemble(algebra, plan, &sequences, context)
    }

    /// The roots of the characteristic polynomial of a separating form have the multiplicities of the solutions.
    fn assemble<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        plan: &Multiplication,
        sequences: &Sequences<F>,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        let field = algebra.field();
        let factors = if sequences.minimal().degree() == Some(algebra.dimension()) {
            sequences.minimal().square_free_factors()
        } else if sequences.is_cyclic() {
            algebra.operator(plan, &self.form, context)?.characteristic_polynomial()?.square_free_factors()
        } else {
            return Ok(None);
        };
        let eliminant = square_free_part(field, &factors);
        let form = self.form_in(field);
        let coordinates =
            sequences.is_cyclic().then(|| sequences.ratios(&eliminant.derivative(), &eliminant)).flatten();
        Ok(coordinates.map(|coordinates| FiniteParametrization { form, factors, eliminant, coordinates }))
    }
}
