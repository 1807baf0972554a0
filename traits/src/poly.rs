//! Univariate polynomials, with view dispatch.
//!
//! A call finds the first implementation while seeing a polynomial as its own type, then as its concept, then as each
//! parent concept. The choice is made at compile time, also inside generic code.

use crate::{GcdDomain, IntegralDomain, NotInvertible, OrderedRing, Ring, RingExt, Sign, generic};

type Coefficient<P> = <<P as Poly>::Ring as Ring>::Element;

/// A quotient and a remainder, or why the leading coefficient of the divisor has no inverse.
type Divided<E> = Result<generic::Division<E>, NotInvertible<E>>;

/// A polynomial in one variable, in any representation.
///
/// The provided methods go to [`Poly::View`]; a type may override them. Those that end in `_slice` take the other
/// operand as its coefficients, constant first and without leading zeros. They are the hooks under the algorithms of
/// `algorithms::DensePolyExt`, which is what callers use.
///
/// ```
/// use zeroset_traits::{DenseSlice, Numbers, Poly};
///
/// fn vanishes_at_two(f: &impl Poly<Ring = Numbers<i64>>) -> bool {
///     f.evaluate(&2) == 0
/// }
/// assert!(vanishes_at_two(&DenseSlice::new(&Numbers::new(), &[-4, 0, 1])));
/// ```
pub trait Poly: Sized {
    /// The ring of the coefficients.
    type Ring: Ring;

    /// The most special concept as which the type can be seen.
    type View: PolyView<Self>;

    /// The ring of the coefficients.
    fn ring(&self) -> &Self::Ring;

    /// The nonzero terms in the monomial basis, as exponent and coefficient, by increasing exponent.
    fn terms(&self) -> impl Iterator<Item = (usize, Coefficient<Self>)>;

    /// The degree; `None` for the zero polynomial.
    fn degree(&self) -> Option<usize> {
        Self::View::degree(self)
    }

    /// The value at `point`.
    fn evaluate(&self, point: &Coefficient<Self>) -> Coefficient<Self> {
        Self::View::evaluate(self, point)
    }

    /// Hook: the quotient and the remainder. Fails unless the leading coefficient of `divisor` is a unit.
    fn div_rem_slice(&self, divisor: &[Coefficient<Self>]) -> Divided<Coefficient<Self>> {
        Self::View::div_rem_slice(self, divisor)
    }

    /// Hook: the greatest common divisor, whose leading coefficient is canonical.
    fn gcd_slice(&self, other: &[Coefficient<Self>]) -> Vec<Coefficient<Self>>
    where
        Self::Ring: GcdDomain,
    {
        Self::View::gcd_slice(self, other)
    }

    /// Hook: the resultant; zero if either polynomial is.
    fn resultant_slice(&self, other: &[Coefficient<Self>]) -> Coefficient<Self>
    where
        Self::Ring: IntegralDomain,
    {
        Self::View::resultant_slice(self, other)
    }
}

/// A polynomial that stores every coefficient of the monomial basis.
///
/// ```
/// use zeroset_traits::{DensePoly, DenseSlice, Numbers};
///
/// let ring = Numbers::<i64>::new();
/// assert_eq!(DenseSlice::new(&ring, &[1, 2, 0]).coefficients(), [1, 2]);
/// ```
pub trait DensePoly: Poly {
    /// The coefficients, constant first. The last is not zero.
    fn coefficients(&self) -> &[Coefficient<Self>];
}

/// A concept's implementations of the methods of [`Poly`]. What a view leaves out goes to its parent.
pub trait PolyView<P: Poly> {
    /// The view of the parent concept.
    type Parent: PolyView<P>;

    /// See [`Poly::degree`].
    fn degree(poly: &P) -> Option<usize> {
        Self::Parent::degree(poly)
    }

    /// See [`Poly::evaluate`].
    fn evaluate(poly: &P, point: &Coefficient<P>) -> Coefficient<P> {
        Self::Parent::evaluate(poly, point)
    }

    /// See [`Poly::div_rem_slice`].
    fn div_rem_slice(poly: &P, divisor: &[Coefficient<P>]) -> Divided<Coefficient<P>> {
        Self::Parent::div_rem_slice(poly, divisor)
    }

    /// See [`Poly::gcd_slice`].
    fn gcd_slice(poly: &P, other: &[Coefficient<P>]) -> Vec<Coefficient<P>>
    where
        P::Ring: GcdDomain,
    {
        Self::Parent::gcd_slice(poly, other)
    }

    /// See [`Poly::resultant_slice`].
    fn resultant_slice(poly: &P, other: &[Coefficient<P>]) -> Coefficient<P>
    where
        P::Ring: IntegralDomain,
    {
        Self::Parent::resultant_slice(poly, other)
    }
}

/// The root view, which works from the terms alone.
#[derive(Clone, Copy, Debug)]
pub struct AsPoly;

impl<P: Poly> PolyView<P> for AsPoly {
    type Parent = Self;

    fn degree(poly: &P) -> Option<usize> {
        poly.terms().last().map(|(exponent, _)| exponent)
    }

    fn evaluate(poly: &P, point: &Coefficient<P>) -> Coefficient<P> {
        let ring = poly.ring();
        let point = &*generic::canonical(ring, point);
        let (mut sum, mut power, mut reached) = (ring.zero(), ring.one(), 0);
        for (exponent, coefficient) in poly.terms() {
            power = ring.mul(&power, &ring.pow(point, (exponent - reached) as u64));
            reached = exponent;
            ring.add_product(&mut sum, &coefficient, &power);
        }
        sum
    }

    fn div_rem_slice(poly: &P, divisor: &[Coefficient<P>]) -> Divided<Coefficient<P>> {
        generic::polynomial_div_rem(poly.ring(), &dense_coefficients(poly), divisor)
    }

    fn gcd_slice(poly: &P, other: &[Coefficient<P>]) -> Vec<Coefficient<P>>
    where
        P::Ring: GcdDomain,
    {
        poly.ring().polynomial_gcd(&dense_coefficients(poly), other)
    }

    fn resultant_slice(poly: &P, other: &[Coefficient<P>]) -> Coefficient<P>
    where
        P::Ring: IntegralDomain,
    {
        generic::resultant(poly.ring(), &dense_coefficients(poly), other)
    }
}

/// Every coefficient of the monomial basis, constant first.
fn dense_coefficients<P: Poly>(poly: &P) -> Vec<Coefficient<P>> {
    let mut coefficients = Vec::new();
    for (exponent, coefficient) in poly.terms() {
        coefficients.resize(exponent, poly.ring().zero());
        coefficients.push(coefficient);
    }
    coefficients
}

/// The view of a [`DensePoly`], which works on its coefficients in place and evaluates by Horner's rule.
#[derive(Clone, Copy, Debug)]
pub struct AsDense;

impl<P: DensePoly> PolyView<P> for AsDense {
    type Parent = AsPoly;

    fn degree(poly: &P) -> Option<usize> {
        poly.coefficients().len().checked_sub(1)
    }

    fn evaluate(poly: &P, point: &Coefficient<P>) -> Coefficient<P> {
        generic::horner(poly.ring(), poly.coefficients(), &generic::canonical(poly.ring(), point))
    }

    fn div_rem_slice(poly: &P, divisor: &[Coefficient<P>]) -> Divided<Coefficient<P>> {
        generic::polynomial_div_rem(poly.ring(), poly.coefficients(), divisor)
    }

    fn gcd_slice(poly: &P, other: &[Coefficient<P>]) -> Vec<Coefficient<P>>
    where
        P::Ring: GcdDomain,
    {
        poly.ring().polynomial_gcd(poly.coefficients(), other)
    }

    fn resultant_slice(poly: &P, other: &[Coefficient<P>]) -> Coefficient<P>
    where
        P::Ring: IntegralDomain,
    {
        generic::resultant(poly.ring(), poly.coefficients(), other)
    }
}

/// Algorithms that every polynomial has and none overrides.
pub trait PolyExt: Poly {
    /// Whether this is the zero polynomial.
    fn is_zero(&self) -> bool {
        self.degree().is_none()
    }

    /// The sign of the value at `point`.
    fn sign_at(&self, point: &Coefficient<Self>) -> Sign
    where
        Self::Ring: OrderedRing,
    {
        self.ring().sign(&self.evaluate(point))
    }
}

impl<P: Poly> PolyExt for P {}

/// A borrowed slice seen as a dense polynomial.
#[derive(Clone, Debug)]
pub struct DenseSlice<'a, R: Ring> {
    ring: &'a R,
    coefficients: &'a [R::Element],
}

impl<'a, R: Ring> DenseSlice<'a, R> {
    /// Sees `coefficients`, constant first, as a polynomial.
    pub fn new(ring: &'a R, coefficients: &'a [R::Element]) -> Self {
        let length = coefficients.iter().rposition(|c| !ring.is_zero(c)).map_or(0, |last| last + 1);
        Self { ring, coefficients: &coefficients[..length] }
    }
}

impl<R: Ring> Poly for DenseSlice<'_, R> {
    type Ring = R;
    type View = AsDense;

    fn ring(&self) -> &R {
        self.ring
    }

    fn terms(&self) -> impl Iterator<Item = (usize, R::Element)> {
        generic::dense_terms(self.ring, self.coefficients)
    }
}

impl<R: Ring> DensePoly for DenseSlice<'_, R> {
    fn coefficients(&self) -> &[R::Element] {
        self.coefficients
    }
}
