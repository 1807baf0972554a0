//! Floats that carry their sensitivity to errors in the input.
//!
//! Each value comes with its derivatives along a few random directions in which all input coefficients change in
//! proportion to themselves. A value counts as zero if changes within the tolerance could make it so. That does not
//! depend on the units of the variables or of the equations, and no input coefficient ever counts as zero.
//!
//! Reference: Kenney and Laub, *Small-sample statistical condition estimates for general matrix functions* (1994).

use std::array;

use rand::RngExt;
use zeroset_impls::{Rational, RealFloats};
use zeroset_traits::{Field, Natural, NotInvertible, Ring};

use super::shadow::Shadowed;
use crate::data::random::Generator;
use crate::numeric::newton::log2_norm;

/// With four directions, about one sensitivity in ten thousand is underestimated tenfold.
pub(super) const DIRECTIONS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Sensitive<E> {
    /// The float and its residue, which tells an exact zero from a rounding error.
    pub value: (E, u32),
    pub derivatives: [E; DIRECTIONS],
}

/// The field of [`Sensitive`] values.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Perturbed<F>(pub Shadowed<F>);

impl<F: RealFloats> Perturbed<F> {
    /// An input coefficient.
    pub fn measured(&self, coefficient: &Rational, random: &mut Generator) -> Sensitive<F::Element> {
        let (floats, value) = (&self.0.floats, self.0.image(coefficient));
        let mut share = || floats.double(random.random_range(0.5..1.5) * if random.random() { 1.0 } else { -1.0 });
        Sensitive { derivatives: array::from_fn(|_| floats.mul(&value.0, &share())), value }
    }

    /// `log2 |a|`, or -∞ if changing the input by the fraction `2^level` moves `a` by as much as it is large.
    pub fn significant_size(&self, a: &Sensitive<F::Element>, level: f64) -> f64 {
        let size = self.0.size(&a.value);
        if size > level + log2_norm(&self.0.floats, &a.derivatives) { size } else { f64::NEG_INFINITY }
    }
}

impl<F: RealFloats> Ring for Perturbed<F> {
    type Element = Sensitive<F::Element>;

    fn integer(&self, value: i64) -> Self::Element {
        Sensitive { value: self.0.integer(value), derivatives: array::from_fn(|_| self.0.floats.zero()) }
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    /// A value that cancels exactly still passes on its sensitivity.
    fn is_zero(&self, a: &Self::Element) -> bool {
        self.0.is_zero(&a.value) && a.derivatives.iter().all(|derivative| self.0.floats.is_zero(derivative))
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let derivatives = array::from_fn(|k| self.0.floats.add(&a.derivatives[k], &b.derivatives[k]));
        let value = Some(self.0.add(&a.value, &b.value)).filter(|sum| !self.0.is_zero(sum));
        Sensitive { value: value.unwrap_or_else(|| self.0.zero()), derivatives }
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        Sensitive { value: self.0.neg(&a.value), derivatives: a.derivatives.each_ref().map(|d| self.0.floats.neg(d)) }
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let f = &self.0.floats;
        let derivative = |k: usize| f.add(&f.mul(&a.derivatives[k], &b.value.0), &f.mul(&a.value.0, &b.derivatives[k]));
        Sensitive { value: self.0.mul(&a.value, &b.value), derivatives: array::from_fn(derivative) }
    }

    fn invert(&self, a: &Self::Element) -> Result<Self::Element, NotInvertible<Self::Element>> {
        let (f, value) = (&self.0.floats, self.0.invert(&a.value).map_err(|_| NotInvertible::Undecided)?);
        let derivatives = a.derivatives.each_ref().map(|d| f.neg(&f.mul(&f.mul(d, &value.0), &value.0)));
        Ok(Sensitive { value, derivatives })
    }
}

impl<F: RealFloats> Field for Perturbed<F> {}
