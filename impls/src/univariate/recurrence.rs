//! Linear recurrences.

use zeroset_traits::Field;

use super::Univariate;

impl<F: Field> Univariate<F> {
    /// A monic `m` of least degree with `Σ m[k] · sequence[i + k] = 0` wherever the terms exist.
    ///
    /// It is the minimal polynomial of a recurrent sequence if twice its degree in terms are given.
    ///
    /// ```
    /// use zeroset_impls::{PrimeField, Univariate};
    ///
    /// let fibonacci = Univariate::minimal_polynomial(PrimeField::new(101)?, &[1, 1, 2, 3, 5, 8]);
    /// assert_eq!(fibonacci.to_string(), "x^2+100*x+100");
    /// # Ok::<(), zeroset_traits::Error>(())
    /// ```
    pub fn minimal_polynomial(field: F, sequence: &[F::Element]) -> Self {
        // The cofactor t of a remainder r ≡ t · series (mod x^n) is a recurrence as soon as deg r < deg t.
        let series = Self::new(field.clone(), sequence.iter().rev().cloned().collect()).into_coefficients();
        let power = Self::monomial(field.clone(), field.one(), sequence.len()).into_coefficients();
        let recurrence =
            field.polynomial_remainders(&power, &series, sequence.len().div_ceil(2)).and_then(|mut state| {
                if state.remainders[1].len() >= state.cofactors[3].len() {
                    state.step(&field)?;
                }
                let [.., cofactor] = state.cofactors;
                Self::new(field, cofactor).monic()
            });
        recurrence.expect("the nonzero elements of a field are units")
    }
}
