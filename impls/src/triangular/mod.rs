//! Arithmetic modulo a monic triangular set.

mod algorithms;
mod evaluation;
mod normal_form;
mod ring;
mod splitting;

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

use zeroset_traits::{DensePoly, Error, Poly, Result, Ring, TriangularSet};

pub use self::algorithms::TriangularSetExt;
use self::normal_form::Reducer;
use crate::multivariate::cube::sparse;
use crate::{Cube, Polynomial, PolynomialRing, Univariate};

/// The quotient of a polynomial ring by a monic [`TriangularSet`], which it also is.
///
/// An element is the cube of its normal form, with extents [`degrees`](TriangularSet::degrees). The variables are the
/// last ones of any [`PolynomialRing`] that it converts from or to. Over a field, an inversion that fails returns a
/// monic factor of a member of the set, along which the ring [splits](Self::split).
///
/// ```
/// use zeroset_impls::{Integers, PolynomialRing, TriangularRing};
/// use zeroset_traits::{Ring, RingExt};
///
/// let ring = PolynomialRing::new(Integers, ["y", "x"]);
/// let (y, x) = (ring.variable(0), ring.variable(1));
/// let quotient = TriangularRing::from_polynomials(Integers, &[ring.pow(&y, 3) + &x, &x * &x + ring.one()])?;
/// let product = quotient.mul(&quotient.element(&(&y * &y + &x))?, &quotient.element(&(&x * &y))?);
/// assert_eq!(quotient.polynomial(&ring, &product), ring.one() - y);
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone)]
pub struct TriangularRing<R: Ring>(Arc<Tower<R>>);

struct Tower<R: Ring> {
    base: R,
    degrees: Vec<usize>,
    size: usize,
    /// The greatest member, over the quotient by the others.
    top: Option<Univariate<TriangularRing<R>>>,
    reducer: OnceLock<Reducer<R>>,
    /// The normal form of the set of another type that this ring is the quotient by, if there is one.
    foreign: Option<AssertUnwindSafe<NormalForm<R::Element>>>,
}

/// [`TriangularSet::normal_form`] of one set.
type NormalForm<E> = Box<dyn Fn(&[E], &[usize]) -> Vec<E> + Send + Sync>;

impl<R: Ring> TriangularRing<R> {
    /// The quotient by the empty set, whose elements have one coefficient.
    pub fn new(base: R) -> Self {
        Self(Arc::new(Tower { base, degrees: Vec::new(), size: 1, top: None, reducer: OnceLock::new(), foreign: None }))
    }

    /// The quotient of the ring of `member` by it, in a new greatest variable.
    /// Fails if it is constant or its leading coefficient is no unit.
    pub fn extension(member: &Univariate<Self>) -> Result<Self> {
        if member.degree() < Some(1) {
            return Err(Error::invalid("a member of a triangular set must hold its main variable"));
        }
        let monic = member.monic().map_err(|_| Error::invalid("the initial of a member of the set has no inverse"))?;
        Ok(Self::above(monic))
    }

    fn above(monic: Univariate<Self>) -> Self {
        Self::reducing_by(monic, None)
    }

    fn reducing_by(monic: Univariate<Self>, foreign: Option<NormalForm<R::Element>>) -> Self {
        let foreign = foreign.map(AssertUnwindSafe);
        let (lower, degree) = (&monic.ring().0, monic.coefficients().len() - 1);
        let (base, degrees, size) = (lower.base.clone(), [&[degree], &lower.degrees[..]].concat(), degree * lower.size);
        Self(Arc::new(Tower { base, degrees, size, top: Some(monic), reducer: OnceLock::new(), foreign }))
    }

    /// The quotient by `members`, whose main variables are the last ones of their ring, greatest first.
    /// Fails unless each initial is a unit modulo the later members.
    pub fn from_polynomials(base: R, members: &[Polynomial<R>]) -> Result<Self> {
        members.iter().rev().try_fold(Self::new(base), |lower, member| Self::extension(&lower.univariate(member)?))
    }

    /// The monic and reduced members, greatest first. Panics if `ring` has too few variables.
    pub fn polynomials(&self, ring: &PolynomialRing<R>) -> Vec<Polynomial<R>> {
        self.members().map(|member| member.ring().recursive_polynomial(ring, member)).collect()
    }

    /// The number of coefficients of an element: the product of the degrees.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// The normal form of `f`. Fails if it holds a variable above the set.
    pub fn element(&self, f: &Polynomial<R>) -> Result<Vec<R::Element>> {
        let cube = self.cube(f, 0)?;
        Ok(self.normal_form(cube.coefficients(), &cube.extents()[cube.extents().len() - self.degrees().len()..]))
    }

    /// `f` as a polynomial in the variable just above the set. Fails if there is none or `f` holds a greater one.
    #[doc(hidden)]
    pub fn univariate(&self, f: &Polynomial<R>) -> Result<Univariate<Self>> {
        let cube = self.cube(f, 1)?;
        let extents = &cube.extents()[cube.extents().len() - self.degrees().len()..];
        Ok(Univariate::new(self.clone(), self.normal_forms(cube.coefficients(), extents)))
    }

    /// An element as a polynomial. Panics if `ring` has too few variables.
    pub fn polynomial(&self, ring: &PolynomialRing<R>, element: &[R::Element]) -> Polynomial<R> {
        sparse(ring, element, self.degrees())
    }

    /// The inverse of [`univariate`](Self::univariate). Panics if `ring` has too few variables.
    #[doc(hidden)]
    pub fn recursive_polynomial(&self, ring: &PolynomialRing<R>, f: &Univariate<Self>) -> Polynomial<R> {
        sparse(ring, &f.coefficients().concat(), &[&[f.coefficients().len()], self.degrees()].concat())
    }

    /// The element of a cube in the least variables that has this ring's extents in all but the first of them.
    fn padded(&self, mut coefficients: Vec<R::Element>) -> Vec<R::Element> {
        coefficients.resize(self.size(), self.base().zero());
        coefficients
    }

    /// Fails unless `element` has the length of an element.
    fn check(&self, element: &[R::Element]) -> Result<()> {
        if element.len() == self.size() {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "an element modulo the set has {} coefficients, not {}",
            self.size(),
            element.len()
        )))
    }

    /// The polynomial over this ring whose coefficients follow one another in `cube`.
    fn chunked(&self, cube: &[R::Element]) -> Univariate<Self> {
        Univariate::new(self.clone(), cube.chunks(self.size()).map(<[_]>::to_vec).collect())
    }

    /// The members, greatest first, each over the quotient by the later ones.
    fn members(&self) -> impl Iterator<Item = &Univariate<Self>> {
        std::iter::successors(self.0.top.as_ref(), |member| member.ring().0.top.as_ref())
    }

    /// The cube of `f`, which may hold `above` variables beyond those of the set.
    fn cube(&self, f: &Polynomial<R>, above: usize) -> Result<Cube<R>> {
        let first = f.ring().variables().len().checked_sub(self.degrees().len() + above);
        if f.ring().base() != self.base()
            || first.is_none_or(|first| f.main_variable().is_some_and(|main| main < first))
        {
            return Err(Error::invalid("the polynomial has other variables or coefficients than the triangular set"));
        }
        Cube::from_sparse(f)
    }
}

impl<R: Ring> TriangularSet for TriangularRing<R> {
    type Ring = R;

    fn base(&self) -> &R {
        &self.0.base
    }

    fn degrees(&self) -> &[usize] {
        &self.0.degrees
    }

    fn tail(&self, variable: usize) -> Vec<R::Element> {
        self.members().nth(variable).expect("a variable of the set").coefficients()[..self.degrees()[variable]].concat()
    }

    fn normal_form(&self, cube: &[R::Element], extents: &[usize]) -> Vec<R::Element> {
        assert_eq!((extents.len(), cube.len()), (self.degrees().len(), extents.iter().product()), "a cube of the set");
        self.reduce(cube, extents)
    }
}

impl<R: Ring> PartialEq for TriangularRing<R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.0.base == other.0.base && self.0.top == other.0.top)
    }
}

impl<R: Ring> fmt::Debug for TriangularRing<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?} modulo a triangular set of degrees {:?}", self.base(), self.degrees())
    }
}

#[cfg(test)]
mod tests {
    use zeroset_traits::{NotInvertible, RingExt, generic, laws};

    use super::*;
    use crate::PrimeField;
    use crate::multivariate::dense_tests::random;

    fn tower(modulus: u32, degrees: [usize; 3]) -> (PolynomialRing<PrimeField>, TriangularRing<PrimeField>) {
        let ring = PolynomialRing::new(PrimeField::new(modulus).unwrap(), ["z", "y", "x"]);
        let members =
            [0, 1, 2].map(|v| ring.pow(&ring.variable(v), degrees[v] as u64) + random(&ring, &degrees[v..], 1.0, 7));
        let quotient = TriangularRing::from_polynomials(*ring.base(), &members).unwrap();
        assert_eq!(quotient.polynomials(&ring), members);
        (ring, quotient)
    }

    #[test]
    fn newton_and_plain_normal_forms_agree() {
        for (modulus, degrees) in
            [(2, [3, 5, 4]), (65521, [1, 6, 1]), (998_244_353, [7, 6, 9]), (1_073_741_827, [2, 5, 90])]
        {
            let (ring, quotient) = tower(modulus, degrees);
            for extents in [[1, 1, 1], degrees.map(|d| 2 * d - 1), [20, 2, 3 * degrees[2]]] {
                let cube = Cube::from_sparse(&random(&ring, &extents, 1.0, 1)).unwrap();
                let plain = generic::normal_form(&quotient, cube.coefficients(), cube.extents());
                assert_eq!(quotient.normal_form(cube.coefficients(), cube.extents()), plain);
            }
        }
    }

    #[test]
    fn the_quotient_is_a_ring_that_splits_on_zero_divisors() {
        let mut splits = 0;
        for modulus in [2, 3, 5, 1_073_741_827] {
            let (ring, quotient) = tower(modulus, [3, 10, 2]);
            let samples: Vec<_> =
                (0..5).map(|seed| quotient.element(&random(&ring, &[3, 10, 2], 0.5, seed)).unwrap()).collect();
            laws::ring(&quotient, &samples).unwrap();
            for sample in &samples {
                if let Err(NotInvertible::ZeroDivisor(factor)) = quotient.invert(sample) {
                    let parts = quotient.split(&factor).unwrap();
                    assert_eq!(parts[0].size() + parts[1].size(), quotient.size());
                    assert!(parts.iter().all(|part| {
                        quotient.polynomials(&ring).iter().all(|t| part.is_zero(&part.element(t).unwrap()))
                    }));
                    splits += 1;
                }
            }
            assert!(quotient.split(&quotient.one()).is_err() && quotient.split(&quotient.zero()).is_err());
        }
        assert!(splits > 0);
    }
}
