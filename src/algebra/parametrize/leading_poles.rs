//! A replay for multiple points that needs neither a radical nor a characteristic polynomial.
//!
//! Let `a` be a root of the minimal polynomial of `t`, of order `e`. The series of `x_i` and of 1 in Wiedemann's method
//! have poles there, whose leading coefficients are in the ratio `x_i(a)` if `(x_i - x_i(a)) · (t - a)^(e-1)` vanishes at
//! that solution. Most forms make it so, but not all. So this route is taken only if, modulo the first prime, it repeats
//! what the search has proved.
//!
//! The order `e` tends to tell the multiplicity as well. Where it does not, the solutions of that order are lifted
//! together, and [`unmixed`] tells them apart over the rationals.

use zeroset_impls::{Integers, PrimeField, Univariate};
use zeroset_traits::{Context, FiniteField, Poly, PolyExt, Result};

use super::finite::{Factors, FiniteParametrization, merged, square_free_part};
use super::rational::RationalParametrization;
use crate::algebra::groebner::quotient::Sequences;

/// Stands for the multiplicity at the roots of a factor where that is not the same for all.
pub(super) const MIXED: usize = 0;

/// For each order of a root of the minimal polynomial, the multiplicity of the solutions there.
pub(super) struct LeadingPoles(Vec<(usize, usize)>);

impl LeadingPoles {
    /// `None` unless the `sequences` of the form of `known` give its points.
    pub(super) fn learn<F: FiniteField>(sequences: &Sequences<F>, known: &FiniteParametrization<F>) -> Option<Self> {
        let multiplicity = |(factor, order)| (order, multiplicity_at(&factor, known).unwrap_or(MIXED));
        let poles = Self(sequences.minimal().square_free_factors().into_iter().map(multiplicity).collect());
        poles.replay(sequences, known.form.clone())?.has_points_of(known).then_some(poles)
    }

    /// Whether replays leave some multiplicities [`MIXED`].
    pub(super) fn mixes(&self) -> bool {
        self.0.iter().any(|&(_, multiplicity)| multiplicity == MIXED)
    }

    /// `None` if the roots of the minimal polynomial have other orders.
    pub(super) fn replay<F: FiniteField>(
        &self,
        sequences: &Sequences<F>,
        form: Vec<F::Element>,
    ) -> Option<FiniteParametrization<F>> {
        let found = sequences.minimal().square_free_factors();
        found.iter().map(|factor| factor.1).eq(self.0.iter().map(|pair| pair.0)).then_some(())?;
        let factors = merged(found.into_iter().zip(&self.0).map(|((factor, _), pair)| (factor, pair.1)).collect());
        let eliminant = square_free_part(sequences.minimal().ring(), &factors);
        let coordinates = sequences.ratios(&eliminant.derivative(), &eliminant)?;
        Some(FiniteParametrization { form, factors, eliminant, coordinates })
    }
}

/// The multiplicity that `known` has at all roots of `factor`, if that is one and the same.
fn multiplicity_at<F: FiniteField>(factor: &Univariate<F>, known: &FiniteParametrization<F>) -> Option<usize> {
    let holds = |(whole, _): &&(Univariate<F>, usize)| whole.rem(factor).is_ok_and(|rest| rest.is_zero());
    Some(known.factors.iter().find(holds)?.1)
}

/// `lifted` with true multiplicities, which are those of its image `known`; `None` if that is not its image.
///
/// The roots of an irreducible factor over the rationals are conjugate, so they have the same multiplicity.
pub(super) fn unmixed(
    lifted: RationalParametrization,
    known: &FiniteParametrization<PrimeField>,
    context: &Context,
) -> Result<Option<RationalParametrization>> {
    let Some(((mixed, MIXED), others)) = lifted.factors().split_first() else { return Ok(Some(lifted)) };
    let (field, mut factors): (_, Factors<Integers>) = (*known.eliminant.ring(), others.to_vec());
    for (factor, _) in mixed.factors(context)? {
        let Some(multiplicity) = multiplicity_at(&factor.map(field, |c| field.residue(c)), known) else {
            return Ok(None);
        };
        factors.push((factor, multiplicity));
    }
    Ok(Some(lifted.with_factors(merged(factors))))
}
