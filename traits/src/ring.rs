//! Commutative rings with unit.

use std::fmt::{self, Debug};
use std::ops::Range;

use crate::{Error, MatrixView, MatrixViewMut, Natural, Scalar, SparseVector, Substitution, generic};

/// A commutative ring with unit. The ring is a value that holds the modulus or the precision; elements are plain data.
///
/// The required methods are the arithmetic of single elements. The hooks on slices and matrices default to the
/// functions of [`generic`]; overriding them is how a ring becomes fast.
///
/// ```
/// use zeroset_traits::{Numbers, Ring};
///
/// fn norm_squared<R: Ring>(ring: &R, vector: &[R::Element]) -> R::Element {
///     ring.dot(vector, vector)
/// }
/// assert_eq!(norm_squared(&Numbers::<i64>::new(), &[3, 4]), 25);
/// ```
pub trait Ring: Clone + PartialEq + Debug + Send + Sync {
    /// The data of one element. In an exact ring, `==` is equality in the ring.
    type Element: Clone + PartialEq + Debug + Send + Sync;

    /// The image of an integer.
    fn integer(&self, value: i64) -> Self::Element;

    /// The least positive `n` with `n · 1 = 0`, or zero if there is none.
    fn characteristic(&self) -> Natural;

    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// `a · b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `1 / a`, or why there is none.
    fn invert(&self, a: &Self::Element) -> Result<Self::Element, NotInvertible<Self::Element>>;

    /// `0`.
    fn zero(&self) -> Self::Element {
        self.integer(0)
    }

    /// `1`.
    fn one(&self) -> Self::Element {
        self.integer(1)
    }

    /// The image of a natural number of any size.
    fn natural(&self, value: &Natural) -> Self::Element {
        generic::natural(self, value)
    }

    /// The element that `a` stands for, if `a` is not in the form that the ring computes with, as 9 modulo 7.
    /// Polynomials and matrices pass what they are given through it.
    #[inline]
    fn to_canonical(&self, _a: &Self::Element) -> Option<Self::Element> {
        None
    }

    /// Whether `a` is certainly zero.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// `target += a`.
    fn add_assign(&self, target: &mut Self::Element, a: &Self::Element) {
        *target = self.add(target, a);
    }

    /// `target += a · b`.
    fn add_product(&self, target: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        self.add_assign(target, &self.mul(a, b));
    }

    /// `target = target · a + b`, a step of Horner's rule.
    fn mul_add_assign(&self, target: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        *target = self.add(&self.mul(target, a), b);
    }

    /// Writes `a` for people to read.
    fn format(&self, a: &Self::Element, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Debug::fmt(a, out)
    }

    /// The elements that have names, as `x`, `t` and `a` do in `Q(a)(t)[x]`: its own first, then those of the ring
    /// that it is built on. Text and systems that are read in the ring take these names for constants.
    fn generators(&self) -> Vec<(String, Self::Element)> {
        Vec::new()
    }

    /// Hook: `a`, written in the generators with rational coefficients, with `values` in their place. `None` if the
    /// image of a denominator has no inverse, or if the ring does not write its elements so.
    fn specialize<T: Ring>(&self, _a: &Self::Element, _target: &T, _values: &[T::Element]) -> Option<T::Element> {
        None
    }

    /// Hook: the minimal polynomials of the algebraic generators, with `values` in the place of all generators. A ring
    /// that has this hook and [`specialize`](Self::specialize) gets the methods that work modulo primes.
    fn relations<T: Ring>(&self, _target: &T, _values: &[T::Element]) -> Option<Vec<T::Element>> {
        None
    }

    /// Hook: `Σ a[i] · b[i]` over the common length.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        generic::dot(self, a, b)
    }

    /// Hook: `target[i] += factor · source[i]` over the common length.
    fn add_scaled(&self, target: &mut [Self::Element], factor: &Self::Element, source: &[Self::Element]) {
        generic::add_scaled(self, target, factor, source);
    }

    /// Hook: `target[i] *= factor`.
    fn scale(&self, target: &mut [Self::Element], factor: &Self::Element) {
        generic::scale(self, target, factor);
    }

    /// Hook: `target[i] = scales[c] · target[i] + Σ factors[c] · source[i]`, where `c = i mod scales.len()` and
    /// `target` holds whole rows. It is one step of an algorithm that runs in each column; without terms and with one
    /// row, a pointwise product.
    fn combine_columns(
        &self,
        target: &mut [Self::Element],
        scales: &[Self::Element],
        terms: &[ColumnTerm<'_, Self::Element>],
    ) {
        generic::combine_columns(self, target, scales, terms);
    }

    /// Hook: the `a.len() + b.len() - 1` coefficients of a product, constant first; none if a factor has none.
    fn polynomial_product(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        generic::polynomial_product(self, a, b)
    }

    /// Hook: the coefficients of a product whose exponents lie in `part`, with zeros beyond its degree.
    fn polynomial_product_part(
        &self,
        a: &[Self::Element],
        b: &[Self::Element],
        part: Range<usize>,
    ) -> Vec<Self::Element> {
        generic::polynomial_product_part(self, a, b, part)
    }

    /// Hook: the product of two matrices of polynomials, each one row after another, with `inner` columns on the left.
    /// The entries of the result have no leading zeros.
    fn polynomial_matrix_product(
        &self,
        left: &[&[Self::Element]],
        right: &[&[Self::Element]],
        inner: usize,
    ) -> Vec<Vec<Self::Element>> {
        generic::polynomial_matrix_product(self, left, right, inner)
    }

    /// Hook: Euclid's algorithm on polynomials without leading zeros, up to the first remainder, from `b` on, that has
    /// at most `length` coefficients.
    fn polynomial_remainders(
        &self,
        a: &[Self::Element],
        b: &[Self::Element],
        length: usize,
    ) -> Result<generic::Remainders<Self::Element>, NotInvertible<Self::Element>> {
        generic::polynomial_remainders(self, a, b, length)
    }

    /// The length from which algorithms that rest on fast products, such as Newton division, beat the classical ones.
    fn fast_product_length(&self) -> usize {
        usize::MAX
    }

    /// Hook: replaces the coefficients of `f(x)`, constant first, by those of `f(x + shift)`.
    fn taylor_shift(&self, coefficients: &mut [Self::Element], shift: &Self::Element) {
        generic::taylor_shift(self, coefficients, shift);
    }

    /// Hook: subdivision of Bernstein control coefficients at the parameter `t`. `control` becomes the part above
    /// `t`, and `lower` the part below.
    ///
    /// With `shape = [length, stride]`, both are runs of blocks of `length` rows of `stride` entries, and each column
    /// of a block is one polynomial.
    fn de_casteljau(
        &self,
        control: &mut [Self::Element],
        lower: &mut [Self::Element],
        shape: [usize; 2],
        t: &Self::Element,
    ) {
        generic::de_casteljau(self, control, lower, shape, t);
    }

    /// Hook: `target += left · right`.
    fn add_matrix_product(
        &self,
        target: MatrixViewMut<'_, Self::Element>,
        left: MatrixView<'_, Self::Element>,
        right: MatrixView<'_, Self::Element>,
    ) {
        generic::add_matrix_product(self, target, left, right);
    }

    /// Hook: row reduction. Runs `plan` on each of `inputs` and returns the outputs, one row after another.
    fn reduce_rows(
        &self,
        plan: &Substitution,
        blocks: &[MatrixView<'_, Self::Element>],
        inputs: &[SparseVector<Self::Element>],
    ) -> Vec<Self::Element> {
        generic::reduce_rows(self, plan, blocks, inputs)
    }

    /// Hook: the inputs that are best given to [`reduce_rows`](Self::reduce_rows) at a time. It matters only for speed.
    fn rows_per_pass(&self) -> usize {
        16
    }

    /// Hook: [`reduce_rows`](Self::reduce_rows) for inputs that are too few to be divided, while so many `threads` are free.
    fn reduce_rows_together(
        &self,
        plan: &Substitution,
        blocks: &[MatrixView<'_, Self::Element>],
        inputs: &[SparseVector<Self::Element>],
        _threads: usize,
    ) -> Vec<Self::Element> {
        self.reduce_rows(plan, blocks, inputs)
    }
}

/// A term of [`Ring::combine_columns`].
#[derive(Clone, Copy, Debug)]
pub struct ColumnTerm<'a, E> {
    /// One factor for each column.
    pub factors: &'a [E],
    /// At least as many rows as the target has.
    pub source: &'a [E],
}

/// Why an element has no inverse.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotInvertible<E> {
    /// The element is zero.
    Zero,
    /// The element is neither zero nor a unit, as 2 among the integers.
    NotUnit,
    /// Inversion met this nonzero zero divisor, along which the ring splits.
    ZeroDivisor(E),
    /// The ring cannot tell, as for an interval around zero.
    Undecided,
}

impl<E> NotInvertible<E> {
    /// The same cause in a ring into which `image` takes the elements.
    pub fn map<T>(self, image: impl FnOnce(E) -> T) -> NotInvertible<T> {
        match self {
            Self::Zero => NotInvertible::Zero,
            Self::NotUnit => NotInvertible::NotUnit,
            Self::ZeroDivisor(divisor) => NotInvertible::ZeroDivisor(image(divisor)),
            Self::Undecided => NotInvertible::Undecided,
        }
    }
}

impl<E> From<NotInvertible<E>> for Error {
    fn from(cause: NotInvertible<E>) -> Self {
        match cause {
            NotInvertible::Zero => Self::invalid("division by zero"),
            NotInvertible::NotUnit => Self::invalid("division by an element that has no inverse"),
            NotInvertible::ZeroDivisor(_) => Self::invalid("division met a zero divisor: the ring is not a field"),
            NotInvertible::Undecided => Self::undecided("division by a value that may be zero"),
        }
    }
}

/// Algorithms that every ring has and none overrides.
///
/// ```
/// use zeroset_traits::{Numbers, RingExt};
///
/// assert_eq!(Numbers::<i64>::new().pow(&3, 4_u64), 81);
/// ```
pub trait RingExt: Ring {
    /// Whether `a` is certainly one.
    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    /// `base ^ exponent`.
    fn pow(&self, base: &Self::Element, exponent: impl Into<Natural>) -> Self::Element {
        let exponent = exponent.into();
        let Some(top) = exponent.bits().checked_sub(1) else { return self.one() };
        (0..top).rev().fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, base) } else { square }
        })
    }

    /// `a / b` for a unit `b`.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element, NotInvertible<Self::Element>> {
        Ok(self.mul(a, &self.invert(b)?))
    }

    /// `value` with operators and `Display`.
    fn scalar(&self, value: Self::Element) -> Scalar<'_, Self> {
        Scalar::new(self, value)
    }
}

impl<R: Ring> RingExt for R {}
