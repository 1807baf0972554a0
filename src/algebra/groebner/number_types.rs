//! Gröbner bases over `num-traits` number types.
//!
//! Over a type that rounds, a row that should cancel may leave a small rest, which F4 takes for a new polynomial.
//! Such a basis is only numerical, and the basis `1`, which is where such rests mostly lead, is refused.

use zeroset_impls::FieldOf;
use zeroset_traits::{Context, Error, Field, Guarantee, Result};

use super::{F4, GroebnerBasis, GroebnerField, Ideal, LeadingIdeal};

impl<T, const EXACT: bool> GroebnerField for FieldOf<T, EXACT>
where
    Self: Field,
{
    fn groebner_basis(method: &F4, ideal: &Ideal<Self>, context: &Context) -> Result<GroebnerBasis<Self>> {
        let basis = method.direct_basis(ideal, context)?;
        let leading = labelled(basis.leading_ideal().clone(), EXACT)?;
        Ok(basis.with_guarantee(leading.guarantee()))
    }

    fn leading_ideal(method: &F4, ideal: &Ideal<Self>, context: &Context) -> Result<LeadingIdeal> {
        labelled(method.direct_leading_ideal(ideal, context)?, EXACT)
    }
}

/// `leading` with the guarantee that the arithmetic allows.
fn labelled(leading: LeadingIdeal, is_exact: bool) -> Result<LeadingIdeal> {
    match leading.dimension() {
        _ if is_exact => Ok(leading),
        Some(_) => Ok(leading.with_guarantee(Guarantee::Numerical)),
        None => Err(Error::undecided(
            "the basis came out as 1, which rounding alone can cause; use exact numbers, or a border basis with a tolerance",
        )),
    }
}
