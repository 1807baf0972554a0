//! The search for a linear form that separates the solutions, and for its parametrization.
//!
//! 1. Try the last variable, and then random forms. A form whose minimal polynomial has the dimension of the algebra as
//!    its degree generates the algebra. That proves that it separates the solutions, and the exponents of the factors
//!    are their multiplicities.
//! 2. At some multiple points, such as that of `x² = y² = 0`, no form generates the algebra. A repeated factor in a
//!    minimal polynomial gives a nilpotent element: divide it out, and start again in the smaller algebra.
//! 3. The multiplicities then come from the characteristic polynomial of the form in the original algebra.
//!
//! Reference: Faugère and Mou, *Sparse FGLM algorithms*, 2017.

use rand::RngExt;
use zeroset_impls::Univariate;
use zeroset_traits::{Context, FiniteField, Guarantee, Poly, Result};

use super::algebra::{Algebra, CUBIC_DIMENSION, Form, coordinate};
use super::finite::{FiniteParametrization, square_free_part};
use super::leading_poles::LeadingPoles;
use crate::algebra::groebner::quotient::{Multiplication, Operator, Sequences};
use crate::algebra::thresholds::UNSPLIT_DEGREE;
use crate::data::random::generator;

/// The forms tried on one algebra. Small weights have grown to eight digits by then.
const ATTEMPTS: u64 = 40;

/// The same in a field with fewer elements than there are solutions, where more forms would rarely help.
const ATTEMPTS_IN_SMALL_FIELDS: u64 = 3;

/// The forms that may fail to generate the algebra, by chance, before nilpotent elements are divided out.
const PATIENCE: u64 = 2;

/// How large the coefficients of a form should be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weights {
    /// As small as will do: over the rationals, each of their bits lengthens every coefficient of the result.
    Small,
    /// Large at once, so that the second form tried is likely the last.
    Any,
}

/// The settings of a search.
pub(super) struct Search<'a, F: FiniteField> {
    pub(super) weights: Weights,
    /// The number of variables, at the front, that the form must not use.
    pub(super) hidden: usize,
    /// Whether to stop, given the minimal polynomial of a variable with few values, so that the caller splits there.
    pub(super) splits: &'a dyn Fn(&Univariate<F>) -> Result<bool>,
}

/// The choices that led to a parametrization, to be repeated modulo other primes.
pub(super) struct SearchTrace {
    /// The forms whose minimal polynomials were made square-free, in turn.
    reductions: Vec<Form>,
    pub(super) form: Form,
    /// The multiplication by the form in the original algebra.
    plan: Multiplication,
    /// What lets a replay do without the reductions.
    poles: Option<LeadingPoles>,
}

/// What the search found.
pub(super) enum Found<F: FiniteField> {
    Parametrization(FiniteParametrization<F>, Box<SearchTrace>, Guarantee),
    /// The radical, whose solutions no form that was tried separates.
    Radical(Algebra<F>),
    /// See [`Search::splits`].
    Splits,
}

/// What one form has shown.
enum Attempt<F: FiniteField> {
    /// It generates the algebra.
    Generates(Box<Multiplication>, Sequences<F>),
    /// It does not. This divides its minimal polynomial, and is all of that if that `is_short`.
    Fails {
        minimal: Univariate<F>,
        is_short: bool,
    },
    Splits,
}

/// What to do about a minimal polynomial of far less than full degree.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Short {
    /// Look for one, and let the caller split there. Only the first form of a search may.
    MaySplit,
    Sought,
    /// There will be none.
    Unsought,
}

impl<F: FiniteField> Search<'_, F> {
    /// Tries the `form` with this `number`.
    fn attempt(
        &self,
        form: &Form,
        number: u64,
        short: Short,
        algebra: &Algebra<F>,
        context: &Context,
    ) -> Result<Attempt<F>> {
        let plan = algebra.plan(form, context)?;
        let operator = algebra.operator(&plan, form, context)?;
        let minimal = if short == Short::Unsought { None } else { short_minimal_polynomial(&operator, context)? };
        Ok(match minimal {
            Some(minimal) if short == Short::MaySplit && (self.splits)(&minimal)? => Attempt::Splits,
            Some(minimal) => Attempt::Fails { minimal, is_short: true },
            None => match operator.sequences(number, context)? {
                sequences if sequences.is_cyclic() => Attempt::Generates(Box::new(plan), sequences),
                sequences => Attempt::Fails { minimal: sequences.minimal().clone(), is_short: false },
            },
        })
    }

    /// Searches an `algebra` that has solutions.
    pub(super) fn run(&self, algebra: &Algebra<F>, context: &Context) -> Result<Found<F>> {
        let variables = algebra.variables();
        let (mut current, mut reductions, mut is_radical) = (algebra.clone(), Vec::new(), false);
        let is_small = algebra.field().characteristic().to_u64().is_some_and(|p| p < algebra.dimension() as u64);
        let attempts = if is_small { ATTEMPTS_IN_SMALL_FIELDS } else { ATTEMPTS };
        'smaller: loop {
            let mut short = if reductions.is_empty() { Short::MaySplit } else { Short::Sought };
            for attempt in 0..attempts {
                let form = self.candidate(attempt, &current, context);
                match self.attempt(&form, attempt, short, &current, context)? {
                    Attempt::Splits => return Ok(Found::Splits),
                    Attempt::Generates(plan, sequences) => {
                        let plan = if reductions.is_empty() { *plan } else { algebra.plan(&form, context)? };
                        let search_trace = SearchTrace { reductions, form, plan, poles: None };
                        let found = search_trace.assemble(algebra, &sequences, context)?;
                        let found = found.expect("a form that generates an algebra parametrizes it");
                        return Ok(Found::Parametrization(found, Box::new(search_trace), current.guarantee()));
                    }
                    Attempt::Fails { minimal, is_short } => {
                        if (attempt >= PATIENCE || is_short) && has_repeated_factor(&minimal) {
                            current = current.square_free_in(&form, context)?;
                            reductions.push(form);
                            continue 'smaller;
                        }
                        // A form with large random weights has a minimal polynomial as long as any.
                        short =
                            if is_short || self.weights == Weights::Small { Short::Sought } else { Short::Unsought };
                    }
                }
            }
            if is_radical {
                return Ok(Found::Radical(current));
            }
            let dimension = current.dimension();
            for form in (0..variables).map(|variable| coordinate(variable, variables)) {
                current = current.square_free_in(&form, context)?;
                reductions.push(form);
            }
            if current.dimension() == dimension {
                return Ok(Found::Radical(current));
            }
            is_radical = true;
        }
    }

    /// The parametrization by one of the first two forms, if all solutions are simple and nothing splits.
    pub(super) fn simple(&self, algebra: &Algebra<F>, context: &Context) -> Result<Option<FiniteParametrization<F>>> {
        for (attempt, short) in [(0, Short::MaySplit), (1, Short::Sought)] {
            let form = self.candidate(attempt, algebra, context);
            match self.attempt(&form, attempt, short, algebra, context)? {
                Attempt::Generates(plan, sequences) => {
                    let search_trace = SearchTrace { reductions: Vec::new(), form, plan: *plan, poles: None };
                    let found = search_trace.assemble(algebra, &sequences, context)?;
                    return Ok(found.filter(|found| found.eliminant.degree() == Some(algebra.dimension())));
                }
                Attempt::Fails { minimal, .. } if !has_repeated_factor(&minimal) => {}
                _ => break,
            }
        }
        Ok(None)
    }

    /// The last variable, whose matrix is the sparsest; then random forms with growing coefficients.
    ///
    /// A checkpoint serves only the form that it was made with, so this order must not change without need.
    fn candidate(&self, attempt: u64, algebra: &Algebra<F>, context: &Context) -> Form {
        let variables = algebra.variables();
        if attempt == 0 {
            // A constant separates nothing, which a small algebra finds out cheaply enough.
            let last = algebra.quotient().last_standard_variable();
            let last = last.filter(|&last| last >= self.hidden && algebra.dimension() > UNSPLIT_DEGREE);
            return coordinate(last.unwrap_or(variables.saturating_sub(1)), variables);
        }
        let bound = match self.weights {
            Weights::Small => ((variables as f64) * 1.5f64.powi(attempt as i32)).min(1e8) as i64,
            Weights::Any => 1 << 60,
        };
        let mut random = generator(context.seed(), attempt);
        let weight = |variable| match variable {
            _ if variable + 1 == variables => 1,
            _ if variable < self.hidden => 0,
            _ => random.random_range(-bound..=bound),
        };
        (0..variables).map(weight).collect()
    }
}

fn has_repeated_factor<F: FiniteField>(f: &Univariate<F>) -> bool {
    f.square_free_factors().iter().any(|factor| factor.1 > 1)
}

/// A minimal polynomial of far less than full degree, in an algebra so large that it pays to look for one.
fn short_minimal_polynomial<F: FiniteField>(t: &Operator<F>, context: &Context) -> Result<Option<Univariate<F>>> {
    if t.size() > UNSPLIT_DEGREE { t.short_minimal_polynomial(context) } else { Ok(None) }
}

impl SearchTrace {
    /// Whether the multiplicities in `algebra` may have come from the Gröbner bases of its local parts.
    pub(super) fn needs_local_bases<F: FiniteField>(&self, algebra: &Algebra<F>) -> bool {
        !self.reductions.is_empty() && algebra.dimension() > CUBIC_DIMENSION
    }

    /// Lets replays do without the reductions, if they can. `found` is what the search of `algebra` gave.
    pub(super) fn shorten<F: FiniteField>(
        &mut self,
        algebra: &Algebra<F>,
        found: &FiniteParametrization<F>,
        context: &Context,
    ) -> Result<()> {
        if !self.reductions.is_empty() {
            self.poles = LeadingPoles::learn(&self.sequences(algebra, &self.plan, context)?, found);
        }
        Ok(())
    }

    /// The parametrization of an algebra with the skeleton of the one searched; `None` if the form fails there.
    ///
    /// After [`Self::shorten`] it may leave multiplicities [`MIXED`](super::leading_poles::MIXED).
    pub(super) fn replay<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        self.replay_along(algebra, &self.plan, context)
    }

    /// The same for an algebra with any skeleton.
    pub(super) fn replay_anew<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        self.replay_along(algebra, &algebra.plan(&self.form, context)?, context)
    }

    fn replay_along<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        plan: &Multiplication,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        if let Some(poles) = &self.poles {
            return Ok(poles.replay(&self.sequences(algebra, plan, context)?, self.form_in(algebra.field())));
        }
        if !self.reductions.is_empty() {
            return self.repeat(algebra, context);
        }
        self.assemble(algebra, &algebra.operator(plan, &self.form, context)?.sequences(0, context)?, context)
    }

    /// The parametrization of any algebra by all the steps of the search, which prove it.
    pub(super) fn repeat<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        let reduced =
            self.reductions.iter().try_fold(algebra.clone(), |current, form| current.square_free_in(form, context))?;
        let operator = reduced.operator(&reduced.plan(&self.form, context)?, &self.form, context)?;
        self.assemble(algebra, &operator.sequences(0, context)?, context)
    }

    /// What a replay gives for `algebra`, of which `proved` is the parametrization; `None` if they differ in more than
    /// mixed multiplicities.
    pub(super) fn as_replayed<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        proved: &FiniteParametrization<F>,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        if !self.poles.as_ref().is_some_and(LeadingPoles::mixes) {
            return Ok(Some(proved.clone()));
        }
        Ok(self.replay_anew(algebra, context)?.filter(|replayed| replayed.has_points_of(proved)))
    }

    /// The sequences of the form in an algebra that it need not generate.
    fn sequences<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        plan: &Multiplication,
        context: &Context,
    ) -> Result<Sequences<F>> {
        let operator = algebra.operator(plan, &self.form, context)?;
        match short_minimal_polynomial(&operator, context)?.and_then(|short| short.degree()) {
            Some(degree) => operator.sequences_to_degree(degree, 0, context),
            None => operator.sequences(0, context),
        }
    }

    fn form_in<F: FiniteField>(&self, field: &F) -> Vec<F::Element> {
        self.form.iter().map(|&weight| field.integer(weight)).collect()
    }

    /// The parametrization of `algebra`, from the `sequences` of the form after the reductions.
    fn assemble<F: FiniteField>(
        &self,
        algebra: &Algebra<F>,
        sequences: &Sequences<F>,
        context: &Context,
    ) -> Result<Option<FiniteParametrization<F>>> {
        if !sequences.is_cyclic() {
            return Ok(None);
        }
        let factors = if sequences.minimal().degree() == Some(algebra.dimension()) {
            sequences.minimal().square_free_factors()
        } else {
            algebra.characteristic_factors(&self.form, context)?
        };
        let (form, eliminant) = (self.form_in(algebra.field()), square_free_part(algebra.field(), &factors));
        let coordinates = sequences.ratios(&eliminant.derivative(), &eliminant);
        Ok(coordinates.map(|coordinates| FiniteParametrization { form, factors, eliminant, coordinates }))
    }
}
