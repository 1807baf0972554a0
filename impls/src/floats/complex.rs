//! Complex numbers as pairs of floats or of intervals.

use std::fmt;

use num_complex::Complex;
use zeroset_traits::{Field, FloatField, Inexact, Natural, NotInvertible, OrderedRing, Ring, RingExt, Sign};

/// The complex numbers over real floats, or rectangles that enclose them over intervals.
///
/// ```
/// use zeroset_impls::{Complex, Complexes, Doubles};
/// use zeroset_traits::{FloatField, Ring};
///
/// let complexes = Complexes::new(Doubles);
/// assert_eq!(complexes.sqrt(&complexes.integer(-4)), Complex::new(0.0, 2.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Complexes<R> {
    reals: R,
}

impl<R: Inexact + OrderedRing> Complexes<R> {
    /// The complex numbers whose parts lie in `reals`.
    pub const fn new(reals: R) -> Self {
        Self { reals }
    }

    /// The ring of the parts.
    pub fn reals(&self) -> &R {
        &self.reals
    }

    /// A real number as a complex one.
    pub fn real(&self, value: R::Element) -> Complex<R::Element> {
        Complex::new(value, self.reals.zero())
    }

    /// `|a|²`.
    pub fn norm_squared(&self, a: &Complex<R::Element>) -> R::Element {
        self.reals.add(&self.reals.mul(&a.re, &a.re), &self.reals.mul(&a.im, &a.im))
    }

    /// `a / 2^e` and `e`, such that the squares of the parts neither overflow nor both underflow.
    fn normalized(&self, a: &Complex<R::Element>) -> (Complex<R::Element>, i32) {
        let size = self.reals.magnitude(&a.re) + self.reals.magnitude(&a.im);
        if (1e-100..1e100).contains(&size) {
            return (a.clone(), 0);
        }
        let exponent = Some(self.log2_magnitude(a)).filter(|log| log.is_finite()).map_or(0, |log| log as i32);
        (self.times_power_of_two(a, -exponent), exponent)
    }
}

impl<R: Inexact + OrderedRing> Ring for Complexes<R> {
    type Element = Complex<R::Element>;

    fn integer(&self, value: i64) -> Self::Element {
        self.real(self.reals.integer(value))
    }

    fn natural(&self, value: &Natural) -> Self::Element {
        self.real(self.reals.natural(value))
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        self.reals.is_zero(&a.re) && self.reals.is_zero(&a.im)
    }

    #[inline]
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Complex::new(self.reals.add(&a.re, &b.re), self.reals.add(&a.im, &b.im))
    }

    #[inline]
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Complex::new(self.reals.sub(&a.re, &b.re), self.reals.sub(&a.im, &b.im))
    }

    #[inline]
    fn neg(&self, a: &Self::Element) -> Self::Element {
        Complex::new(self.reals.neg(&a.re), self.reals.neg(&a.im))
    }

    #[inline]
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let r = &self.reals;
        Complex::new(
            r.sub(&r.mul(&a.re, &b.re), &r.mul(&a.im, &b.im)),
            r.add(&r.mul(&a.re, &b.im), &r.mul(&a.im, &b.re)),
        )
    }

    fn invert(&self, a: &Self::Element) -> Result<Self::Element, NotInvertible<Self::Element>> {
        if self.is_zero(a) {
            return Err(NotInvertible::Zero);
        }
        let (r, (a, exponent)) = (&self.reals, self.normalized(a));
        let factor = r.invert(&self.norm_squared(&a)).map_err(|_| NotInvertible::Undecided)?;
        let inverse = Complex::new(r.mul(&a.re, &factor), r.neg(&r.mul(&a.im, &factor)));
        self.finite(self.times_power_of_two(&inverse, -exponent)).map_err(|_| NotInvertible::Undecided)
    }

    fn format(&self, a: &Self::Element, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [re, im] = [&a.re, &a.im].map(|part| self.reals.scalar(part.clone()).to_string());
        write!(out, "{re}{}{im}*I", if im.starts_with('-') { "" } else { "+" })
    }
}

impl<R: FloatField + OrderedRing> Field for Complexes<R> {
    fn divide_in_field(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        super::quotient::quotient(self, a, b)
    }
}

impl<R: Inexact + OrderedRing> Inexact for Complexes<R> {
    fn precision(&self) -> u32 {
        self.reals.precision()
    }

    fn double(&self, value: f64) -> Self::Element {
        self.real(self.reals.double(value))
    }

    fn magnitude(&self, a: &Self::Element) -> f64 {
        // The factor covers the rounding of `hypot`, so that the result bounds a rectangle.
        self.reals.magnitude(&a.re).hypot(self.reals.magnitude(&a.im)) * (1.0 + 2.0 * f64::EPSILON)
    }

    fn log2_magnitude(&self, a: &Self::Element) -> f64 {
        let square = self.reals.magnitude(&a.re).powi(2) + self.reals.magnitude(&a.im).powi(2);
        if square.is_normal() {
            return square.log2() / 2.0;
        }
        let [re, im] = [&a.re, &a.im].map(|part| self.reals.log2_magnitude(part));
        if re.is_infinite() && im.is_infinite() {
            return re.max(im);
        }
        re.max(im) + (1.0 + (-2.0 * (re - im).abs()).exp2()).log2() / 2.0
    }

    fn times_power_of_two(&self, a: &Self::Element, exponent: i32) -> Self::Element {
        Complex::new(self.reals.times_power_of_two(&a.re, exponent), self.reals.times_power_of_two(&a.im, exponent))
    }

    fn is_finite(&self, a: &Self::Element) -> bool {
        self.reals.is_finite(&a.re) && self.reals.is_finite(&a.im)
    }
}

impl<R: FloatField + OrderedRing> FloatField for Complexes<R> {
    fn to_doubles(&self, a: &Self::Element) -> [f64; 2] {
        [&a.re, &a.im].map(|part| self.reals.to_doubles(part)[0])
    }

    fn conjugate(&self, a: &Self::Element) -> Self::Element {
        Complex::new(a.re.clone(), self.reals.neg(&a.im))
    }

    fn abs(&self, a: &Self::Element) -> Self::Element {
        let (a, exponent) = self.normalized(a);
        self.real(self.reals.times_power_of_two(&self.reals.sqrt(&self.norm_squared(&a)), exponent))
    }

    fn sqrt(&self, a: &Self::Element) -> Self::Element {
        let r = &self.reals;
        // The larger part is √((|a| + |re|) / 2), which does not cancel.
        let larger = r.sqrt(&r.times_power_of_two(&r.add(&self.abs(a).re, &r.abs(&a.re)), -1));
        let Ok(smaller) = r.div(&r.times_power_of_two(&a.im, -1), &larger) else { return self.real(larger) };
        match (r.sign(&a.re), r.sign(&a.im)) {
            (Sign::Negative, Sign::Negative) => Complex::new(r.neg(&smaller), r.neg(&larger)),
            (Sign::Negative, _) => Complex::new(smaller, larger),
            _ => Complex::new(larger, smaller),
        }
    }
}
