//! Wiedemann's method: the sequences `ℓ(t^j)` and `ℓ(x_i · t^j)` of a random functional `ℓ`, and what they tell.

use rand::Rng;
use zeroset_impls::{Modulus, Univariate};
use zeroset_traits::{Context, DensePoly, Field, Poly, Result};

use super::Operator;
use crate::data::random::generator;

/// The generating series `Σ ℓ(a · t^j) / T^(j+1) = N_a(T) / w(T)` for `a = 1` and for each variable.
pub(crate) struct Sequences<F: Field> {
    /// `w`, which divides the minimal polynomial of `t`.
    minimal: Univariate<F>,
    size: usize,
    powers: Vec<F::Element>,
    variables: Vec<Vec<F::Element>>,
}

impl<F: Field> Operator<F> {
    /// The sequences of the functional that `stream` picks.
    pub(crate) fn sequences(self, stream: u64, context: &Context) -> Result<Sequences<F>> {
        let operator = self.compressed(context)?;
        let (field, size) = (operator.field(), operator.size());
        let mut random = generator(context.seed(), stream);
        // Small values keep the numbers small in characteristic zero.
        let shift = if field.characteristic().is_zero() { 48 } else { 1 };
        let mut values: Vec<_> = (0..size).map(|_| field.integer((random.next_u64() >> shift) as i64)).collect();
        let (mut powers, mut next) = (Vec::with_capacity(2 * size), values.clone());
        let mut variables = vec![Vec::new(); operator.variables.len()];
        for step in 0..2 * size {
            if step % 64 == 63 {
                context.report("Krylov sequence", step as u64, Some(2 * size as u64))?;
            }
            powers.push(values[size - 1].clone());
            for (sequence, tail) in variables.iter_mut().zip(&operator.variables).filter(|_| step < size) {
                sequence.push(field.dot(tail, &values[size - tail.len()..]));
            }
            operator.pull_back(&values, &mut next);
            std::mem::swap(&mut values, &mut next);
        }
        Ok(Sequences { minimal: Univariate::minimal_polynomial(field.clone(), &powers), size, powers, variables })
    }
}

impl<F: Field> Sequences<F> {
    pub(crate) fn minimal(&self) -> &Univariate<F> {
        &self.minimal
    }

    /// Whether `w` has full degree. That proves that the quotient is `F[T] / w`.
    pub(crate) fn is_cyclic(&self) -> bool {
        self.minimal.degree() == Some(self.size)
    }

    /// In a cyclic quotient, each variable as a polynomial in `t`.
    pub(crate) fn coordinates(&self) -> Option<Vec<Univariate<F>>> {
        let one = Univariate::from_integers(self.minimal.ring().clone(), &[1]);
        self.is_cyclic().then(|| self.ratios(&one, &self.minimal))?
    }

    /// `factor · N_(x_i) / N_1` modulo a `divisor` of `w`, for each variable. In a cyclic quotient that is `factor(t) · x_i`.
    pub(crate) fn ratios(&self, factor: &Univariate<F>, divisor: &Univariate<F>) -> Option<Vec<Univariate<F>>> {
        let (modulus, degree) = (Modulus::new(divisor).ok()?, self.minimal.degree().filter(|&degree| degree > 0)?);
        let numerator = |sequence: &[F::Element]| {
            let field = self.minimal.ring();
            let reversed: Vec<_> = sequence[..degree].iter().rev().cloned().collect();
            let polynomial_part =
                field.polynomial_product(&self.minimal.coefficients()[1..], &reversed).split_off(degree - 1);
            modulus.reduce(Univariate::new(field.clone(), polynomial_part))
        };
        let scale = modulus.mul(factor, &numerator(&self.powers).inverse_modulo(divisor).ok()?);
        Some(self.variables.iter().map(|sequence| modulus.mul(&scale, &numerator(sequence))).collect())
    }
}
