//! Univariate polynomials in the Bernstein basis.

use crate::{AsPoly, OrderedRing, Poly, PolyView, Ring, Sign, generic};

type Coefficient<P> = <<P as Poly>::Ring as Ring>::Element;

/// A polynomial `Σ b[i] · C(d, i) · t^i · (1 - t)^(d - i)`, where `t = (x - lower) / (upper - lower)`.
///
/// ```
/// use zeroset_traits::{BernsteinPoly, OrderedRing};
///
/// fn has_no_root_inside(f: &impl BernsteinPoly<Ring: OrderedRing>) -> bool {
///     f.sign_variations().most == 0 && f.degree().is_some()
/// }
/// ```
pub trait BernsteinPoly: Poly {
    /// The control coefficients `b`. There is at least one.
    fn control(&self) -> &[Coefficient<Self>];

    /// The lower and the upper end of the domain.
    fn domain(&self) -> [&Coefficient<Self>; 2];

    /// `1 / (upper - lower)`.
    fn inverse_width(&self) -> &Coefficient<Self>;

    /// The value of `t` at `point`.
    fn parameter(&self, point: &Coefficient<Self>) -> Coefficient<Self> {
        self.ring().mul(&self.ring().sub(point, self.domain()[0]), self.inverse_width())
    }

    /// The sign variations of the control coefficients. They exceed the number of roots in the open domain, counted
    /// with multiplicity, by an even number.
    fn sign_variations(&self) -> Variations
    where
        Self::Ring: OrderedRing,
    {
        self.control().iter().map(|b| self.ring().sign(b)).collect()
    }
}

/// The view of a [`BernsteinPoly`], which evaluates by de Casteljau's algorithm.
#[derive(Clone, Copy, Debug)]
pub struct AsBernstein;

impl<P: BernsteinPoly> PolyView<P> for AsBernstein {
    type Parent = AsPoly;

    fn evaluate(poly: &P, point: &Coefficient<P>) -> Coefficient<P> {
        generic::bernstein_value(poly.ring(), poly.control(), &poly.parameter(point))
    }
}

/// The number of sign changes in a sequence, over all choices for its unknown signs. Zeros are skipped.
///
/// So `+ ? -` has one, `+ ? +` at most two and `? ?` at most one.
///
/// ```
/// use zeroset_traits::Sign::{Negative, Positive, Unknown};
/// use zeroset_traits::Variations;
///
/// assert_eq!(Variations::from_iter([Positive, Unknown, Negative]).exact(), Some(1));
/// assert_eq!(Variations::from_iter([Positive, Unknown, Positive]), Variations { least: 0, most: 2 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variations {
    /// The fewest that a choice gives.
    pub least: usize,
    /// The most that a choice gives.
    pub most: usize,
}

impl Variations {
    /// The number, if it is the same for every choice.
    pub fn exact(self) -> Option<usize> {
        (self.least == self.most).then_some(self.most)
    }
}

impl FromIterator<Sign> for Variations {
    fn from_iter<I: IntoIterator<Item = Sign>>(signs: I) -> Self {
        let (mut least, mut most, mut unknown, mut last) = (0, 0, 0, None);
        for sign in signs {
            match sign {
                Sign::Zero => {}
                Sign::Unknown => unknown += 1,
                _ => {
                    // The unknown signs alternate, and the known ones around them fix the parity.
                    let change = usize::from(last.is_some_and(|last| last != sign));
                    most += if last.is_none() { unknown } else { unknown + (unknown + change) % 2 };
                    (least, unknown, last) = (least + change, 0, Some(sign));
                }
            }
        }
        Self { least, most: most + if last.is_some() { unknown } else { unknown.saturating_sub(1) } }
    }
}
