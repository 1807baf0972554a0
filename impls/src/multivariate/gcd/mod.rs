//! Greatest common divisors, contents and primitive parts.

mod interpolation;
mod modular;
pub(super) mod number_field;

use zeroset_traits::{Context, Error, GcdDomain, Poly, Result, Ring};

use super::{Monomial, Polynomial, PolynomialRing};
use crate::sorting::Sorting;

/// A domain over which polynomials in several variables have greatest common divisors.
///
/// Z, Q and every finite field are such domains, with modular methods. An empty `impl` makes one of any other
/// [`GcdDomain`] of characteristic zero, which then uses subresultants.
///
/// ```
/// use zeroset_impls::{GcdCoefficients, Polynomial, PolynomialRing, Rationals};
///
/// fn are_coprime<R: GcdCoefficients>(f: &Polynomial<R>, g: &Polynomial<R>) -> bool {
///     f.gcd(g).degree() == Some(0)
/// }
/// let ring = PolynomialRing::new(Rationals, ["x", "y"]);
/// let (x, y) = (ring.variable(0), ring.variable(1));
/// assert!(are_coprime(&(&x + &y), &(&x - &y)));
/// assert!(!are_coprime(&(&x + &y), &(&x * &x - &y * &y)));
/// ```
pub trait GcdCoefficients: GcdDomain {
    /// Hook: the primitive part in `variable` of the GCD of two polynomials that have the same variables, `variable`
    /// among them. `None` leaves the work to subresultants.
    fn primitive_gcd(_a: &Polynomial<Self>, _b: &Polynomial<Self>, _variable: usize) -> Option<Polynomial<Self>> {
        None
    }

    /// Hook: primitive factors of `f`, which is square-free, primitive, and separable in `variable`. They need not be
    /// irreducible.
    fn split(f: &Polynomial<Self>, _variable: usize, _context: &Context) -> Result<Vec<Polynomial<Self>>> {
        Ok(vec![f.clone()])
    }

    /// Hook: the primitive irreducible factors of `f`, which is square-free, has no content in any variable, and is
    /// separable in `variable`. The default fails, since it cannot tell.
    fn irreducible_factors(
        f: &Polynomial<Self>,
        _variable: usize,
        _context: &Context,
    ) -> Result<Vec<Polynomial<Self>>> {
        Err(Error::undecided(format!(
            "no method finds irreducible factors over {:?}; `partial_factors` gives coprime square-free ones",
            f.ring().base()
        )))
    }

    /// In characteristic `p`, the `p`-th root of `value`. The default suits a prime field.
    fn inverse_frobenius(&self, value: &Self::Element) -> Self::Element {
        value.clone()
    }

    // The items below serve a domain that hands each whole problem to another, as one of rational functions does.

    /// Whether some element may have no `p`-th root in characteristic `p`.
    #[doc(hidden)]
    const MAY_BE_IMPERFECT: bool = false;

    /// [`Polynomial::gcd`] of two different polynomials of one ring, neither of which is zero.
    #[doc(hidden)]
    fn gcd_of(a: &Polynomial<Self>, b: &Polynomial<Self>) -> Polynomial<Self> {
        let ((m, a), (n, b), ring) = (a.split_monomial(), b.split_monomial(), a.ring());
        (gcd_without_monomials(&a, &b) * ring.polynomial([(m.gcd(&n), ring.base().one())])).canonical()
    }

    /// [`Polynomial::square_free_factors`].
    #[doc(hidden)]
    fn square_free_factors_of(f: &Polynomial<Self>) -> Vec<(Polynomial<Self>, u32)> {
        f.square_free_by_derivatives()
    }

    /// [`Polynomial::factors`].
    #[doc(hidden)]
    fn factors_of(f: &Polynomial<Self>, context: &Context) -> Result<Vec<(Polynomial<Self>, u32)>> {
        f.split_to_the_end(context)
    }

    /// [`Polynomial::partial_factors`].
    #[doc(hidden)]
    fn partial_factors_of(f: &Polynomial<Self>, context: &Context) -> Result<Vec<(Polynomial<Self>, u32)>> {
        f.split_briefly(context)
    }
}

impl<R: GcdDomain> Polynomial<R> {
    /// The associate whose first coefficient is canonical: one over a field, positive over Z.
    pub fn canonical(&self) -> Self {
        self.divided_by(&self.unit_part())
    }

    /// The greatest common divisor of the coefficients.
    pub fn content(&self) -> R::Element {
        let base = self.ring().base();
        let (mut content, one) = (base.zero(), base.one());
        for (_, coefficient) in self.terms() {
            content = base.gcd(&content, coefficient);
            if content == one {
                break;
            }
        }
        content
    }

    /// The canonical polynomial of content one of which this is a constant multiple.
    pub fn primitive_part(&self) -> Self {
        self.divided_by(&self.ring().base().mul(&self.content(), &self.unit_part()))
    }

    fn unit_part(&self) -> R::Element {
        let base = self.ring().base();
        self.terms().first().map_or_else(|| base.one(), |(_, first)| base.unit_part(first))
    }

    fn divided_by(&self, divisor: &R::Element) -> Self {
        let base = self.ring().base();
        match base.invert(divisor) {
            Ok(inverse) if inverse == base.one() => self.clone(),
            Ok(inverse) => self.scaled(&inverse),
            Err(_) => self.map(self.ring(), |c| base.divide_exact(c, divisor).expect("the content divides")),
        }
    }

    /// The greatest monomial that divides this polynomial, and the quotient.
    pub(super) fn split_monomial(&self) -> (Monomial, Self) {
        let mut monomials = self.terms().iter().rev().map(|(monomial, _)| monomial);
        let last = monomials.next().cloned().unwrap_or_default();
        let common = monomials.fold(last, |common, monomial| common.gcd(monomial));
        let terms = self.terms().iter().map(|(m, c)| (m.divide(&common).expect("a common divisor"), c.clone()));
        let quotient = self.with_sorted(terms.collect());
        (common, quotient)
    }
}

impl<R: GcdCoefficients> Polynomial<R> {
    /// The [`canonical`](Self::canonical) greatest common divisor. It is checked by division, so nothing rests on chance.
    pub fn gcd(&self, other: &Self) -> Self {
        self.assert_same_ring(other);
        if self.is_zero() || other.is_zero() || self == other {
            return if self.is_zero() { other.canonical() } else { self.canonical() };
        }
        R::gcd_of(self, other)
    }

    /// The greatest common divisor of the coefficients in `variable`.
    pub fn content_in(&self, variable: usize) -> Self {
        gcd_of_all(self.coefficients_in(variable).collect())
    }

    /// The canonical quotient by the content in `variable`; zero for zero.
    pub fn primitive_part_in(&self, variable: usize) -> Self {
        self.divide_exact(&self.content_in(variable)).map_or_else(|| self.clone(), |part| part.canonical())
    }

    /// The nonzero coefficients in `variable`, and a zero so that there is always one.
    fn coefficients_in(&self, variable: usize) -> impl Iterator<Item = Self> {
        let coefficients: Vec<_> = self.in_variable(variable).terms().map(|(_, coefficient)| coefficient).collect();
        coefficients.into_iter().chain([self.ring().zero()])
    }
}

fn gcd_of_all<R: GcdCoefficients>(mut polynomials: Vec<Polynomial<R>>) -> Polynomial<R> {
    polynomials.order_by_key(|polynomial| polynomial.terms().len());
    let ring = polynomials[0].ring();
    let (mut common, one) = (ring.zero(), ring.one());
    for polynomial in &polynomials {
        if common != one && polynomial.divide_exact(&common).is_none() {
            common = common.gcd(polynomial);
        }
    }
    common
}

#[inline(never)]
fn gcd_without_monomials<R: GcdCoefficients>(a: &Polynomial<R>, b: &Polynomial<R>) -> Polynomial<R> {
    let (ring, m, n) = (a.ring(), a.degrees(), b.degrees());
    let shared = m.gcd(&n);
    let common_content =
        |variable| gcd_of_all(a.coefficients_in(variable).chain(b.coefficients_in(variable)).collect());
    // Short leading coefficients keep the scaled GCD small, and the main variable's degree costs no points.
    let cost = |&(variable, degree): &(usize, u32)| {
        let head = |f: &Polynomial<R>, top: u32| f.terms().iter().filter(|t| t.0.exponent(variable) == top).count();
        (head(a, m.exponent(variable)).min(head(b, n.exponent(variable))), std::cmp::Reverse(degree))
    };
    let Some((variable, _)) = shared.powers().min_by_key(cost) else {
        return ring.constant(ring.base().gcd(&a.content(), &b.content()));
    };
    if let Some((lone, _)) = m.powers().chain(n.powers()).find(|power| shared.exponent(power.0) == 0) {
        return common_content(lone);
    }
    R::primitive_gcd(a, b, variable).unwrap_or_else(|| by_subresultants(a, b, variable)) * common_content(variable)
}

/// The primitive part of the GCD, which is that of the first subresultant that is not zero.
fn by_subresultants<R: GcdCoefficients>(a: &Polynomial<R>, b: &Polynomial<R>, variable: usize) -> Polynomial<R> {
    let (a, b) = (a.primitive_part_in(variable), b.primitive_part_in(variable));
    match a.subresultants(&b, variable).into_iter().find(|subresultant| !subresultant.is_zero()) {
        Some(first) => first.primitive_part_in(variable),
        None => std::cmp::min_by_key(a, b, |f| f.degree_in(variable)),
    }
}

impl<R: GcdCoefficients> GcdDomain for PolynomialRing<R> {
    fn gcd(&self, a: &Polynomial<R>, b: &Polynomial<R>) -> Polynomial<R> {
        a.gcd(b)
    }

    fn unit_part(&self, a: &Polynomial<R>) -> Polynomial<R> {
        self.constant(a.unit_part())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use zeroset_traits::laws;

    use super::super::tests::{Shape, build, ring, shape};
    use super::*;
    use crate::{Integers, PrimeField, Rationals};

    fn agrees_with_subresultants<R: GcdCoefficients>(base: R, shapes: &[Shape; 3]) {
        let ring = ring(base, 3);
        let [common, f, g] = shapes.each_ref().map(|shape| build(&ring, shape));
        let (a, b) = (&common * &f, &common * &g);
        let gcd = a.gcd(&b);
        assert!(gcd.is_zero() || gcd.divide_exact(&common).is_some());
        if a.degree_in(0) > 0 && b.degree_in(0) > 0 {
            let content = a.content_in(0).gcd(&b.content_in(0));
            assert_eq!(gcd, (by_subresultants(&a, &b, 0) * content).canonical());
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(48))]

        #[test]
        fn modular_methods_agree_with_subresultants(shapes in [shape(3, 2, 4), shape(3, 2, 4), shape(3, 2, 4)]) {
            agrees_with_subresultants(Integers, &shapes);
            agrees_with_subresultants(Rationals, &shapes);
            for p in [2, 3, 7, 257, 1031, 2_147_483_647] {
                agrees_with_subresultants(PrimeField::new(p).unwrap(), &shapes);
            }
        }

        #[test]
        fn polynomials_are_a_gcd_domain(shapes in prop::collection::vec(shape(4, 3, 4), 3)) {
            let ring = ring(Integers, 4);
            let samples: Vec<_> = shapes.iter().map(|shape| build(&ring, shape)).collect();
            prop_assert_eq!(laws::gcd_domain(&ring, &samples), Ok(()));
        }
    }

    #[test]
    fn long_coefficients_and_many_variables() {
        use zeroset_traits::RingExt;
        let ring = ring(Integers, 7);
        let weighted = |weight: i64| (0..7).fold(ring.one(), |sum, k| sum * ring.integer(weight) + ring.variable(k));
        let common = ring.pow(&weighted(2_147_483_647), 3);
        let (a, b) = (&common * &ring.pow(&weighted(5), 2), &common * &ring.pow(&weighted(-3), 2));
        assert_eq!(a.gcd(&b), common);
    }
}
