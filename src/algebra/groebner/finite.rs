//! Bases that are wanted only of ideals with finitely many solutions.

use zeroset_impls::Polynomial;
use zeroset_traits::{Context, Field, Guarantee, Result};

use super::{F4, Ideal, MonomialIdeal};

impl F4 {
    /// The reduced basis, by increasing leading monomial. `None`, before any change of order, in positive dimension.
    pub(crate) fn basis_if_finite<F: Field>(
        &self,
        ideal: &Ideal<F>,
        context: &Context,
    ) -> Result<Option<(Vec<Polynomial<F>>, Guarantee)>> {
        let graded = self.graded_basis(ideal, context)?;
        let leading = MonomialIdeal::leading(&graded.skeleton);
        if !leading.is_unit() && !leading.is_zero_dimensional() {
            return Ok(None);
        }
        let reduced = self.finish(&graded, context)?;
        Ok(Some((reduced.polynomials(ideal.ring()), reduced.guarantee)))
    }
}
