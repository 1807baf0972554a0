//! Polynomials in the place of variables.

use zeroset_traits::{Error, Poly, Result, Ring};

use super::{Polynomial, Program};

impl<R: Ring> Polynomial<R> {
    /// The polynomial with `value` in the place of `variable`.
    ///
    /// # Panics
    /// If `value` is of another ring.
    pub fn substitute_polynomial(&self, variable: usize, value: &Self) -> Self {
        self.assert_same_ring(value);
        self.in_variable(variable).evaluate(value)
    }

    /// The polynomial with `values[i]` in the place of each variable `i`, all at once. The values may be in other
    /// variables. Fails unless there is one for each variable, and they share one ring with the same coefficients.
    ///
    /// ```
    /// use zeroset_impls::{PolynomialRing, Rationals};
    ///
    /// let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).unknowns();
    /// let [t] = PolynomialRing::new(Rationals, ["t"]).unknowns();
    /// assert!((x.pow(3) - y.pow(2)).compose(&[t.pow(2), t.pow(3)])?.is_zero());
    /// # Ok::<(), zeroset_traits::Error>(())
    /// ```
    pub fn compose(&self, values: &[Self]) -> Result<Self> {
        let (count, variables) = (values.len(), self.ring().variables().len());
        if count != variables {
            return Err(Error::invalid(format!("{count} polynomials cannot replace {variables} variables")));
        }
        let ring = values.first().unwrap_or(self).ring();
        if ring.base() != self.ring().base() || values.iter().any(|value| value.ring() != ring) {
            return Err(Error::invalid("the polynomials that replace the variables are of different rings"));
        }
        let horner = Program::from_polynomials(self.ring(), std::slice::from_ref(self));
        Ok(horner.evaluate_in(ring, |c| ring.constant(c.clone()), values).remove(0))
    }
}
