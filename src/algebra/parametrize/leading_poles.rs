//! A replay for fat points that needs neither a radical nor a characteristic polynomial.
//!
//! At a root `a` of the minimal polynomial of `t`, of multiplicity `e`, the series of `x_i` and of 1 have leading poles
//! in the ratio `x_i(a)` if `(x_i - x_i(a)) · (t - a)^(e-1)` vanishes there. Most forms make it so, but not all. So the
//! route is taken only if it repeats what the search has proved modulo the first prime.

use zeroset_impls::Univariate;
use zeroset_traits::{FiniteField, Poly, PolyExt};

use super::FiniteParametrization;
use super::algebra::square_free_part;
use crate::algebra::groebner::quotient::Sequences;

/// For each multiplicity of a root of the minimal polynomial, that of the solutions there.
pub(super) struct LeadingPoles(Vec<(usize, usize)>);

impl LeadingPoles {
    /// `None` unless the `sequences` of the form of `known` give it.
    pub(super) fn learn<F: FiniteField>(sequences: &Sequences<F>, known: &FiniteParametrization<F>) -> Option<Self> {
        let multiplicity = |(factor, order): (Univariate<F>, usize)| {
            let whole = known.factors.iter().find(|(whole, _)| whole.rem(&factor).is_ok_and(|rest| rest.is_zero()));
            Some((order, whole?.1))
        };
        let poles =
            Self(sequences.minimal().square_free_factors().into_iter().map(multiplicity).collect::<Option<_>>()?);
        (poles.replay(sequences, known.form.clone())? == *known).then_some(poles)
    }

    /// `None` if the minimal polynomial has another shape.
    pub(super) fn replay<F: FiniteField>(
        &self,
        sequences: &Sequences<F>,
        form: Vec<F::Element>,
    ) -> Option<FiniteParametrization<F>> {
        let found = sequences.minimal().square_free_factors();
        found.iter().map(|factor| factor.1).eq(self.0.iter().map(|pair| pair.0)).then_some(())?;
        let mut factors: Vec<_> = found.into_iter().zip(&self.0).map(|((factor, _), pair)| (factor, pair.1)).collect();
        factors.sort_by_key(|factor| factor.1);
        factors.dedup_by(|next, kept| {
            let is_same = next.1 == kept.1;
            if is_same {
                kept.0 = &kept.0 * &next.0;
            }
            is_same
        });
        let eliminant = square_free_part(sequences.minimal().ring(), &factors);
        let coordinates = sequences.ratios(&eliminant.derivative(), &eliminant)?;
        Some(FiniteParametrization { form, factors, eliminant, coordinates })
    }
}
