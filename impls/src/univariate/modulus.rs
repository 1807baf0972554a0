//! Arithmetic modulo one polynomial.

use zeroset_traits::{DensePoly, MatrixView, MatrixViewMut, Natural, NotInvertible, Poly, Ring, generic};

use super::Univariate;

/// A polynomial prepared for many reductions.
///
/// ```
/// use zeroset_impls::{Modulus, PrimeField, Univariate};
///
/// let field = PrimeField::new(7)?;
/// let modulus = Modulus::new(&Univariate::from_integers(field, &[1, 0, 1]))?;
/// assert_eq!(modulus.pow(&Univariate::from_integers(field, &[0, 1]), 7).to_string(), "6*x");
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Modulus<R: Ring> {
    monic: Univariate<R>,
    /// Present where Newton division is the faster.
    reciprocal: Option<Vec<R::Element>>,
}

impl<R: Ring> Modulus<R> {
    /// Prepares `polynomial`. Fails unless its leading coefficient is a unit.
    pub fn new(polynomial: &Univariate<R>) -> Result<Self, NotInvertible<R::Element>> {
        let monic = polynomial.monic()?;
        let (ring, degree) = (monic.ring(), monic.coefficients().len() - 1);
        let is_long = degree >= ring.fast_product_length();
        let reciprocal = is_long.then(|| generic::reciprocal(ring, monic.coefficients(), degree)).transpose()?;
        Ok(Self { monic, reciprocal })
    }

    /// The polynomial, made monic.
    pub fn polynomial(&self) -> &Univariate<R> {
        &self.monic
    }

    /// The remainder of `f`.
    pub fn reduce(&self, f: Univariate<R>) -> Univariate<R> {
        self.monic.assert_same_ring(&f);
        let (ring, divisor, f) = (self.monic.ring(), self.monic.coefficients(), f.into_coefficients());
        let (_, remainder) = match &self.reciprocal {
            Some(reciprocal) if f.len() > divisor.len() + 16 => {
                generic::div_rem_by_reciprocal(ring, f, divisor, reciprocal)
            }
            _ => generic::classical_div_rem(ring, f, divisor, &ring.one()),
        };
        self.monic.with(remainder)
    }

    /// The remainder of `a · b`.
    pub fn mul(&self, a: &Univariate<R>, b: &Univariate<R>) -> Univariate<R> {
        self.reduce(a * b)
    }

    /// The remainder of `base ^ exponent`.
    pub fn pow(&self, base: &Univariate<R>, exponent: impl Into<Natural>) -> Univariate<R> {
        let (exponent, base) = (exponent.into(), self.reduce(base.clone()));
        let one = self.reduce(base.with(vec![base.ring().one()]));
        (0..exponent.bits()).rev().fold(one, |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, &base) } else { square }
        })
    }

    /// The remainder of `outer(inner)`.
    pub fn compose(&self, outer: &Univariate<R>, inner: &Univariate<R>) -> Univariate<R> {
        self.substitution(inner, 1).apply(outer)
    }

    /// Prepares for about `uses` compositions with `inner`.
    pub(super) fn substitution(&self, inner: &Univariate<R>, uses: usize) -> Composer<R> {
        let (ring, degree) = (self.monic.ring(), self.monic.coefficients().len() - 1);
        let (count, inner) = ((degree * uses).isqrt().clamp(1, MOST_POWERS), self.reduce(inner.clone()));
        let (mut powers, mut power) = (Vec::with_capacity(count * degree), self.pow(&inner, 0));
        for row in 1..=count {
            powers.extend_from_slice(power.coefficients());
            powers.resize(row * degree, ring.zero());
            power = self.mul(&power, &inner);
        }
        Composer { modulus: self.clone(), count, powers, next: power }
    }
}

/// Bounds the memory of a [`Composer`].
const MOST_POWERS: usize = 512;

/// Brent and Kung's composition: blocks of the outer polynomial meet the powers of the inner one in a matrix product.
pub(super) struct Composer<R: Ring> {
    modulus: Modulus<R>,
    count: usize,
    /// The first `count` powers, one a row.
    powers: Vec<R::Element>,
    /// The power after them.
    next: Univariate<R>,
}

impl<R: Ring> Composer<R> {
    pub(super) fn apply(&self, outer: &Univariate<R>) -> Univariate<R> {
        let (ring, count, degree) = (outer.ring(), self.count, self.powers.len() / self.count);
        let rows = outer.coefficients().len().div_ceil(count);
        let mut blocks = outer.coefficients().to_vec();
        blocks.resize(rows * count, ring.zero());
        let mut values = vec![ring.zero(); rows * degree];
        let (left, right) = (MatrixView::new(&blocks, rows, count), MatrixView::new(&self.powers, count, degree));
        ring.add_matrix_product(MatrixViewMut::new(&mut values, rows, degree), left, right);
        let horner = |sum, value: &[R::Element]| self.modulus.mul(&sum, &self.next) + outer.with(value.to_vec());
        values.rchunks(degree.max(1)).fold(outer.with(Vec::new()), horner)
    }
}
