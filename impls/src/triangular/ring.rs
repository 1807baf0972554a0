//! The quotient as a ring.

use std::fmt;
use std::ops::Range;

use zeroset_traits::{DensePoly, Natural, NotInvertible, Poly, Ring, TriangularSet, generic};

use super::{TriangularRing, TriangularSetExt};
use crate::{Bezout, PolynomialRing, Univariate};

type Element<R> = Vec<<R as Ring>::Element>;

impl<R: Ring> Ring for TriangularRing<R> {
    type Element = Element<R>;

    fn integer(&self, value: i64) -> Element<R> {
        self.padded(vec![self.base().integer(value)])
    }

    fn natural(&self, value: &Natural) -> Element<R> {
        self.padded(vec![self.base().natural(value)])
    }

    fn characteristic(&self) -> Natural {
        self.base().characteristic()
    }

    fn zero(&self) -> Element<R> {
        vec![self.base().zero(); self.size()]
    }

    fn is_zero(&self, a: &Element<R>) -> bool {
        a.iter().all(|c| self.base().is_zero(c))
    }

    fn add(&self, a: &Element<R>, b: &Element<R>) -> Element<R> {
        a.iter().zip(b).map(|(a, b)| self.base().add(a, b)).collect()
    }

    fn add_assign(&self, target: &mut Element<R>, a: &Element<R>) {
        generic::add_shifted(self.base(), target, a, 0);
    }

    fn sub(&self, a: &Element<R>, b: &Element<R>) -> Element<R> {
        a.iter().zip(b).map(|(a, b)| self.base().sub(a, b)).collect()
    }

    fn neg(&self, a: &Element<R>) -> Element<R> {
        a.iter().map(|c| self.base().neg(c)).collect()
    }

    fn mul(&self, a: &Element<R>, b: &Element<R>) -> Element<R> {
        TriangularSetExt::product(self, a, b)
    }

    fn invert(&self, a: &Element<R>) -> Result<Element<R>, NotInvertible<Element<R>>> {
        let Some(member) = self.0.top.as_ref().filter(|_| self.size() > 1) else {
            return self.base().invert(&a[0]).map(|inverse| vec![inverse]).map_err(|cause| cause.map(|c| vec![c]));
        };
        if self.is_zero(a) {
            return Err(NotInvertible::Zero);
        }
        let (base, lower) = (self.base(), member.ring());
        let inverse = if lower.size() == 1 {
            let [member, a] = [member.coefficients().concat(), a.clone()].map(|f| Univariate::new(base.clone(), f));
            invert_modulo(&member, &a, <[_]>::to_vec)
        } else {
            invert_modulo(member, &lower.chunked(a), <[_]>::concat)
        };
        inverse.map(|inverse| self.padded(inverse)).map_err(|cause| cause.map(|factor| self.padded(factor)))
    }

    fn format(&self, a: &Element<R>, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ring = PolynomialRing::new(self.base().clone(), (1..=self.degrees().len()).rev().map(|k| format!("x{k}")));
        fmt::Display::fmt(&self.polynomial(&ring, a), out)
    }

    fn polynomial_product(&self, a: &[Element<R>], b: &[Element<R>]) -> Vec<Element<R>> {
        let length = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
        self.polynomial_product_part(a, b, 0..length)
    }

    /// One product over the base ring, of which only the wanted coefficients are reduced.
    fn polynomial_product_part(&self, a: &[Element<R>], b: &[Element<R>], part: Range<usize>) -> Vec<Element<R>> {
        let (base, degrees) = (self.base(), self.degrees());
        let extents: Vec<_> = degrees.iter().map(|degree| 2 * degree - 1).collect();
        let size: usize = extents.iter().product();
        if a.is_empty() || b.is_empty() {
            return vec![self.zero(); part.len()];
        }
        let [a, b] = [a, b].map(|f| {
            let [from, to] = [degrees, &extents].map(|inner| [&[f.len()], inner].concat());
            let mut spread = generic::reshape(base, &f.concat(), &from, &to);
            generic::trim(base, &mut spread);
            spread
        });
        self.normal_forms(&base.polynomial_product_part(&a, &b, part.start * size..part.end * size), &extents)
    }

    fn add_scaled(&self, target: &mut [Element<R>], factor: &Element<R>, source: &[Element<R>]) {
        let products =
            self.polynomial_product_part(std::slice::from_ref(factor), source, 0..target.len().min(source.len()));
        target.iter_mut().zip(products).for_each(|(target, product)| self.add_assign(target, &product));
    }

    fn fast_product_length(&self) -> usize {
        if self.base().fast_product_length() == usize::MAX { usize::MAX } else { 4 }
    }
}

/// The inverse of `a`, or a zero divisor: the common factor with `member`, or one among the coefficients.
fn invert_modulo<S: Ring, E>(
    member: &Univariate<S>,
    a: &Univariate<S>,
    flatten: impl Fn(&[S::Element]) -> Vec<E>,
) -> Result<Vec<E>, NotInvertible<Vec<E>>> {
    let Bezout { gcd, right, .. } = member.extended_gcd(a).map_err(|cause| cause.map(|c| flatten(&[c])))?;
    match gcd.degree() {
        Some(0) => Ok(flatten(right.coefficients())),
        _ => Err(NotInvertible::ZeroDivisor(flatten(gcd.coefficients()))),
    }
}
