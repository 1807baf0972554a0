//! Products, inverses and GCDs modulo any triangular set.
//!
//! The set becomes a [`TriangularRing`] that calls the set's own normal form, so there is one implementation of each.

use zeroset_traits::{Context, Error, NotInvertible, Result, Ring, TriangularSet, generic};

use super::{NormalForm, TriangularRing};
use crate::Univariate;

/// An element modulo `T`: the cube of its normal form.
type Element<T> = Vec<Coefficient<T>>;

type Coefficient<T> = <<T as TriangularSet>::Ring as Ring>::Element;

type Quotient<T> = TriangularRing<<T as TriangularSet>::Ring>;

/// Parts of a splitting of `T`, each with an answer.
type Cases<T, Answer> = Vec<(Quotient<T>, Answer)>;

/// The algorithms of every [`TriangularSet`]. A type makes them its own by overriding its normal form.
///
/// An element is the cube of its normal form, whose extents are the degrees of the set. The parts into which a set
/// splits are [`TriangularRing`]s.
///
/// ```
/// use zeroset_impls::algorithms::TriangularSetExt;
/// use zeroset_impls::{PolynomialRing, PrimeField, TriangularRing};
///
/// let field = PrimeField::new(7)?;
/// let [x] = PolynomialRing::new(field, ["x"]).unknowns();
/// let set = TriangularRing::from_polynomials(field, &[x.pow(2) - 2 * &x])?;
/// assert_eq!(set.product(&[0, 1], &[1, 1]), [0, 3]);
/// let cases = set.inverses(&[0, 1], &Default::default())?;
/// assert_eq!([&cases[0].1, &cases[1].1], [&None, &Some(vec![4])]);
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
pub trait TriangularSetExt: TriangularSet {
    /// The normal form of `a · b`. Panics unless both have the length of an element.
    fn product(&self, a: &[Coefficient<Self>], b: &[Coefficient<Self>]) -> Element<Self> {
        let (base, degrees) = (self.base(), self.degrees());
        let size: usize = degrees.iter().product();
        assert!(a.len() == size && b.len() == size, "an element modulo the set has {size} coefficients");
        for (constant, other) in [(a, b), (b, a)] {
            if constant[1..].iter().all(|c| base.is_zero(c)) {
                let mut product = other.to_vec();
                base.scale(&mut product, &constant[0]);
                return product;
            }
        }
        let (product, extents) = generic::cube_product(base, (a, degrees), (b, degrees));
        self.normal_form(&product, &extents)
    }

    /// The ring modulo the set, over which every generic algorithm runs. It reduces by the normal form of a clone of
    /// the set. Fails if a degree is zero, or a tail has the wrong length.
    fn quotient_ring(&self) -> Result<Quotient<Self>>
    where
        Self: Clone + Send + Sync + 'static,
    {
        let mut ring = TriangularRing::new(self.base().clone());
        for (variable, &degree) in self.degrees().iter().enumerate().rev() {
            let mut member = self.tail(variable);
            if degree == 0 || member.len() != degree * ring.size() {
                return Err(Error::invalid(format!(
                    "the tail of member {variable} does not fit the degrees of the set"
                )));
            }
            member.extend(ring.one());
            let normal_form = (variable == 0).then(|| -> NormalForm<_> {
                let set = self.clone();
                Box::new(move |cube, extents| set.normal_form(cube, extents))
            });
            ring = TriangularRing::reducing_by(ring.chunked(&member), normal_form);
        }
        Ok(ring)
    }

    /// A splitting of the set, with the inverse of `element` on each part, or `None` where it is zero. The base must
    /// be a field.
    fn inverses(&self, element: &[Coefficient<Self>], context: &Context) -> Result<Cases<Self, Option<Element<Self>>>>
    where
        Self: Clone + Send + Sync + 'static,
    {
        self.quotient_ring()?.by_cases(&[element.to_vec()], context, &|part, images| match part.invert(&images[0]) {
            Err(NotInvertible::Zero) => Ok(None),
            outcome => outcome.map(Some),
        })
    }

    /// The GCD, monic or zero, of two polynomials in a further variable, over each part of a splitting of the set.
    /// Their coefficients are elements, constant first. The base must be a field.
    fn regular_gcds(&self, pair: [&[Element<Self>]; 2], context: &Context) -> Result<Vec<Univariate<Quotient<Self>>>>
    where
        Self: Clone + Send + Sync + 'static,
    {
        let ring = self.quotient_ring()?;
        ring.gcds(pair.map(|f| Univariate::new(ring.clone(), f.to_vec())).each_ref(), context)
    }
}

impl<T: TriangularSet + ?Sized> TriangularSetExt for T {}
