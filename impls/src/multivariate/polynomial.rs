//! Sparse polynomials.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};

use zeroset_traits::{Ring, RingExt, generic};

use super::product::product;
use super::{Monomial, MonomialOrder, PolynomialRing};
use crate::Univariate;
use crate::formatting::write_sum;
use crate::operators::polynomial_operators;
use crate::sorting::Sorting;

/// A sparse polynomial of a [`PolynomialRing`], which also constructs it.
///
/// The operators take polynomials by value or by reference, and integers on either side.
///
/// ```
/// use zeroset_impls::{PolynomialRing, Rationals};
///
/// let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).unknowns();
/// let mut f = &x * (&x + &y) - 2 * y.pow(2);
/// f += 1;
/// assert_eq!(f.to_string(), "x^2+x*y-2*y^2+1");
/// ```
///
/// # Panics
/// An operator panics if its operands belong to different rings. `sum()` and `product()` panic on an empty iterator,
/// which does not tell the ring, unless they are asked for an `Option`; [`PolynomialRing::sum`] and
/// [`PolynomialRing::product`] take any number.
#[derive(Clone, PartialEq)]
pub struct Polynomial<R: Ring> {
    ring: PolynomialRing<R>,
    /// Nonzero, by decreasing lexicographic order.
    terms: Vec<(Monomial, R::Element)>,
}

impl<R: Ring> Polynomial<R> {
    pub(super) fn new(ring: PolynomialRing<R>, mut terms: Vec<(Monomial, R::Element)>) -> Self {
        let (base, variables) = (ring.base(), ring.variables().len());
        let known = |monomial: &Monomial| monomial.powers().next_back().is_none_or(|(last, _)| last < variables);
        assert!(terms.iter().all(|(monomial, _)| known(monomial)), "the ring has only {variables} variables");
        generic::canonicalize(base, terms.iter_mut().map(|term| &mut term.1));
        // The stable sort merges sorted runs in linear time.
        if !terms.is_sorted_by(|a, b| a.0 >= b.0) {
            terms.order_by(|a, b| b.0.cmp(&a.0));
        }
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                base.add_assign(&mut kept.1, &next.1);
            }
            same
        });
        terms.retain(|(_, coefficient)| !base.is_zero(coefficient));
        Self { ring, terms }
    }

    /// Another polynomial of the same ring, from nonzero terms that already decrease.
    pub(super) fn with_sorted(&self, terms: Vec<(Monomial, R::Element)>) -> Self {
        debug_assert!(terms.is_sorted_by(|a, b| a.0 > b.0));
        Self { ring: self.ring.clone(), terms }
    }

    /// The ring that the polynomial belongs to.
    pub fn ring(&self) -> &PolynomialRing<R> {
        &self.ring
    }

    /// The nonzero terms, by decreasing lexicographic order.
    pub fn terms(&self) -> &[(Monomial, R::Element)] {
        &self.terms
    }

    /// The nonzero terms, by decreasing lexicographic order.
    pub fn into_terms(self) -> Vec<(Monomial, R::Element)> {
        self.terms
    }

    /// The greatest term in `order`; `None` for the zero polynomial.
    pub fn leading_term(&self, order: &MonomialOrder) -> Option<&(Monomial, R::Element)> {
        self.terms.iter().max_by(|a, b| order.compare(&a.0, &b.0))
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The total degree; `None` for the zero polynomial.
    pub fn degree(&self) -> Option<u64> {
        self.terms.iter().map(|(monomial, _)| monomial.degree()).max()
    }

    /// The greatest exponent of `variable`; zero where it does not occur.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.terms.iter().map(|(monomial, _)| monomial.exponent(variable)).max().unwrap_or(0)
    }

    /// The least common multiple of the monomials: each variable that occurs, to its greatest exponent.
    pub fn degrees(&self) -> Monomial {
        let mut degrees = Monomial::one();
        self.terms.iter().for_each(|(monomial, _)| degrees.raise_to(monomial));
        degrees
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<R::Element> {
        match &self.terms[..] {
            [] => Some(self.ring.base().zero()),
            [(monomial, value)] if monomial.is_one() => Some(value.clone()),
            _ => None,
        }
    }

    /// The dense form, if no variable but `variable` occurs.
    pub fn to_univariate(&self, variable: usize) -> Option<Univariate<R>> {
        let base = self.ring.base();
        let alone = self.terms.iter().all(|(monomial, _)| monomial.powers().all(|power| power.0 == variable));
        let mut coefficients = alone.then(|| vec![base.zero(); self.degree_in(variable) as usize + 1])?;
        for (monomial, coefficient) in &self.terms {
            coefficients[monomial.exponent(variable) as usize] = coefficient.clone();
        }
        Some(Univariate::new(base.clone(), coefficients))
    }

    /// The polynomial of `ring` whose coefficients are the images under `image`.
    pub fn map<S: Ring>(
        &self,
        ring: &PolynomialRing<S>,
        mut image: impl FnMut(&R::Element) -> S::Element,
    ) -> Polynomial<S> {
        self.mapped(ring, &mut image)
    }

    /// The work of [`map`](Self::map), which is compiled once for all closures.
    fn mapped<S: Ring>(
        &self,
        ring: &PolynomialRing<S>,
        image: &mut dyn FnMut(&R::Element) -> S::Element,
    ) -> Polynomial<S> {
        let mut terms = Vec::with_capacity(self.terms.len());
        for (monomial, c) in &self.terms {
            terms.push((monomial.clone(), image(c)));
        }
        Polynomial::new(ring.clone(), terms)
    }

    /// The same polynomial in `ring`, whose variable `place(v)` stands for the variable `v` of this one.
    ///
    /// # Panics
    /// If `ring` lacks the place of a variable that occurs, or two variables of a term get one place.
    pub fn renumbered(&self, ring: &PolynomialRing<R>, place: &dyn Fn(usize) -> usize) -> Self {
        ring.polynomial(self.terms.iter().map(|(monomial, c)| (monomial.renumbered(place), c.clone())))
    }

    /// As [`map`](Self::map), for an image that may fail.
    pub fn try_map<S: Ring, E>(
        &self,
        ring: &PolynomialRing<S>,
        mut image: impl FnMut(&R::Element) -> Result<S::Element, E>,
    ) -> Result<Polynomial<S>, E> {
        let mut terms = Vec::with_capacity(self.terms.len());
        for (monomial, c) in &self.terms {
            let value = image(c)?;
            let value = ring.base().to_canonical(&value).unwrap_or(value);
            if !ring.base().is_zero(&value) {
                terms.push((monomial.clone(), value));
            }
        }
        // The terms keep their order, so only a ring of fewer variables has anything to check.
        let is_narrower = ring.variables().len() < self.ring.variables().len();
        Ok(if is_narrower { Polynomial::new(ring.clone(), terms) } else { Polynomial { ring: ring.clone(), terms } })
    }

    /// `factor · self`.
    pub fn scaled(&self, factor: &R::Element) -> Self {
        let factor = generic::canonical(self.ring.base(), factor);
        self.map(&self.ring, |c| self.ring.base().mul(c, &factor))
    }

    /// `self ^ exponent`.
    pub fn pow(&self, exponent: u32) -> Self {
        self.ring.pow(self, u64::from(exponent))
    }

    /// The partial derivative by `variable`.
    pub fn derivative(&self, variable: usize) -> Self {
        let (base, divisor) = (self.ring.base(), Monomial::power(variable, 1));
        self.ring.polynomial(self.terms.iter().filter_map(|(monomial, c)| {
            Some((monomial.divide(&divisor)?, base.mul(c, &base.integer(monomial.exponent(variable).into()))))
        }))
    }

    /// The value at `point`, which has one coordinate for each variable.
    pub fn evaluate(&self, point: &[R::Element]) -> R::Element {
        self.evaluate_in(self.ring.base(), Clone::clone, point)
    }

    /// The value at a `point` of another ring, into which `image` takes the coefficients.
    pub fn evaluate_in<S: Ring>(
        &self,
        ring: &S,
        mut image: impl FnMut(&R::Element) -> S::Element,
        point: &[S::Element],
    ) -> S::Element {
        assert_eq!(point.len(), self.ring.variables().len(), "a point needs one coordinate for each variable");
        let mut sum = ring.zero();
        for (monomial, coefficient) in &self.terms {
            let power =
                |(v, exponent): (usize, u32)| ring.pow(&generic::canonical(ring, &point[v]), u64::from(exponent));
            let powers = monomial.powers().map(power);
            ring.add_assign(&mut sum, &powers.fold(image(coefficient), |product, power| ring.mul(&product, &power)));
        }
        sum
    }

    /// The polynomial as text with its terms decreasing in `order`; `Display` uses grevlex.
    pub fn display<'a>(&'a self, order: &'a MonomialOrder) -> impl fmt::Display {
        Ordered { polynomial: self, order }
    }

    /// `self + image(other)`, where `combine(a, b)` is `a + image(b)`.
    fn merge(
        &self,
        other: &Self,
        combine: impl Fn(&R, &R::Element, &R::Element) -> R::Element,
        image: impl Fn(&R, &R::Element) -> R::Element,
    ) -> Self {
        self.assert_same_ring(other);
        let base = self.ring.base();
        let (mut a, mut b) = (&self.terms[..], &other.terms[..]);
        let mut terms = Vec::with_capacity(a.len() + b.len());
        while let (Some(x), Some(y)) = (a.first(), b.first()) {
            let ordering = x.0.cmp(&y.0);
            match ordering {
                Ordering::Greater => terms.push(x.clone()),
                Ordering::Less => terms.push((y.0.clone(), image(base, &y.1))),
                Ordering::Equal => {
                    let sum = combine(base, &x.1, &y.1);
                    if !base.is_zero(&sum) {
                        terms.push((x.0.clone(), sum));
                    }
                }
            }
            (a, b) = (&a[usize::from(ordering.is_ge())..], &b[usize::from(ordering.is_le())..]);
        }
        terms.extend_from_slice(a);
        for (monomial, c) in b {
            terms.push((monomial.clone(), image(base, c)));
        }
        self.with_sorted(terms)
    }

    /// An integer as a polynomial of the same ring.
    fn constant(&self, value: i64) -> Self {
        self.ring.integer(value)
    }

    pub(super) fn assert_same_ring(&self, other: &Self) {
        assert!(self.ring == other.ring, "polynomials of different rings: {:?} and {:?}", self.ring, other.ring);
    }
}

impl<R: Ring> Add for &Polynomial<R> {
    type Output = Polynomial<R>;

    fn add(self, other: Self) -> Polynomial<R> {
        self.merge(other, R::add, |_, c| c.clone())
    }
}

impl<R: Ring> Sub for &Polynomial<R> {
    type Output = Polynomial<R>;

    fn sub(self, other: Self) -> Polynomial<R> {
        self.merge(other, R::sub, R::neg)
    }
}

impl<R: Ring> Mul for &Polynomial<R> {
    type Output = Polynomial<R>;

    fn mul(self, other: Self) -> Polynomial<R> {
        self.assert_same_ring(other);
        self.with_sorted(product(self, other))
    }
}

impl<R: Ring> Neg for &Polynomial<R> {
    type Output = Polynomial<R>;

    fn neg(self) -> Polynomial<R> {
        self.map(&self.ring, |c| self.ring.base().neg(c))
    }
}

polynomial_operators!(Polynomial);

impl<R: Ring<Element: Eq>> Eq for Polynomial<R> {}

impl<R: Ring<Element: Hash>> Hash for Polynomial<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.terms.hash(state);
    }
}

struct Ordered<'a, R: Ring> {
    polynomial: &'a Polynomial<R>,
    order: &'a MonomialOrder,
}

impl<R: Ring> fmt::Display for Ordered<'_, R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Polynomial { ring, terms } = self.polynomial;
        let places = decreasing(self.order, &terms.iter().map(|(monomial, _)| monomial).collect::<Vec<_>>());
        let name = |(variable, exponent): (usize, u32)| (&*ring.variables()[variable], u64::from(exponent));
        write_sum(
            out,
            ring.base(),
            places.into_iter().map(|place| (&terms[place].1, terms[place].0.powers().map(name))),
        )
    }
}

/// The places of `monomials`, from the greatest to the least.
fn decreasing(order: &MonomialOrder, monomials: &[&Monomial]) -> Vec<usize> {
    let mut ranked: Vec<_> = monomials.iter().zip(0..).map(|(&m, place)| (order.rank(m), m, place)).collect();
    ranked.sort_unstable_by(|a, b| b.0.cmp(&a.0).then_with(|| order.compare(b.1, a.1)));
    ranked.into_iter().map(|(.., place)| place).collect()
}

impl<R: Ring> fmt::Display for Polynomial<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(&MonomialOrder::Grevlex).fmt(out)
    }
}

impl<R: Ring> fmt::Debug for Polynomial<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
