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
                Self::new(field.clone(), cofactor).monic()
            });
        // Only floats fail, where the inverse of a coefficient overflows.
        recurrence.unwrap_or_else(|_| Self::berlekamp_massey(field, sequence))
    }

    /// The same in quadratic time, with quotients in the place of inverses.
    fn berlekamp_massey(field: F, sequence: &[F::Element]) -> Self {
        // The recurrence so far, reversed. `spare` is the last that was too short, which missed a term by `miss`.
        let (mut current, mut spare, mut miss) = (vec![field.one()], vec![field.one()], field.one());
        let (mut degree, mut gap) = (0, 0);
        for place in 0..sequence.len() {
            gap += 1;
            let recent: Vec<_> = sequence[place - degree..=place].iter().rev().cloned().collect();
            let error = field.dot(&current, &recent);
            let Some(ratio) = field.divide_in_field(&error, &miss).filter(|_| !field.is_zero(&error)) else { continue };
            let former = current.clone();
            current.resize(current.len().max(spare.len() + gap), field.zero());
            field.add_scaled(&mut current[gap..], &field.neg(&ratio), &spare);
            if 2 * degree <= place {
                (spare, miss, degree, gap) = (former, error, place + 1 - degree, 0);
            }
        }
        current.resize(degree + 1, field.zero());
        current.reverse();
        Self::new(field, current)
    }
}
