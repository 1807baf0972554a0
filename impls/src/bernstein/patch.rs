//! Tensor products: polynomials on a box.

use zeroset_traits::{Error, OrderedRing, Result, Ring, RingExt, Sign, generic};

use super::{Bernstein, Dimension, Dynamic, End};
use crate::intervals::Projections;
use crate::{DoubleInterval, Enclosures, InstructionSet, Polynomial};

/// The most control coefficients of a patch.
const MAX_CONTROL: usize = 1 << 24;

/// A polynomial in the tensor Bernstein basis of a box with `N` axes. Its values there lie between its least and its
/// greatest control coefficient.
///
/// A side of the box is the pair of its ends. Over intervals, an end is an enclosure of the true one.
///
/// # Panics
/// A method panics on an axis that the box lacks.
///
/// ```
/// use zeroset_impls::{End, Patch, PolynomialRing, Rationals, typenum::U2};
/// use zeroset_traits::{Ring, Sign};
///
/// let ring = PolynomialRing::new(Rationals, ["x", "y"]);
/// let (x, y) = (ring.variable(0), ring.variable(1));
/// let side = [0.into(), 2.into()];
/// let circle = Patch::<_, U2>::from_polynomial(&(&x * &x + &y * &y - ring.one()), &[side.clone(), side])?;
/// assert_eq!(circle.sign(), Sign::Unknown);
/// assert_eq!(circle.face(0, End::Upper).sign(), Sign::Positive);
/// assert_eq!(circle.face(0, End::Lower).to_patch().to_univariate()?.to_dense().to_string(), "x^2-1");
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Patch<R: Ring, N: Dimension = Dynamic> {
    pub(super) ring: R,
    pub(super) degrees: N::Array<usize>,
    pub(super) domain: N::Array<[R::Element; 2]>,
    pub(super) control: Vec<R::Element>,
}

impl<R: Ring, N: Dimension> Patch<R, N> {
    /// The patch with these control coefficients, of which those along the last axis are adjacent.
    /// Fails unless degrees, sides and coefficients fit each other and `N`.
    pub fn new(ring: R, degrees: &[usize], domain: &[[R::Element; 2]], control: Vec<R::Element>) -> Result<Self> {
        if degrees.len() != domain.len() || control.len() != control_count(degrees)? {
            return Err(Error::invalid("the degrees, the sides and the control coefficients of a patch do not fit"));
        }
        Ok(Self {
            ring,
            degrees: N::array(degrees.iter().copied())?,
            domain: N::array(domain.iter().cloned())?,
            control,
        })
    }

    /// `polynomial` on a box with one side for each variable.
    pub fn from_polynomial(polynomial: &Polynomial<R>, domain: &[[R::Element; 2]]) -> Result<Self> {
        let variables = 0..polynomial.ring().variables().len();
        let degrees: Vec<_> = variables.map(|variable| polynomial.degree_in(variable) as usize).collect();
        Self::with_degrees(polynomial, &degrees, domain)
    }

    /// As [`from_polynomial`](Self::from_polynomial), in a basis whose degrees may exceed those of `polynomial`.
    pub fn with_degrees(polynomial: &Polynomial<R>, degrees: &[usize], domain: &[[R::Element; 2]]) -> Result<Self> {
        let (ring, variables) = (polynomial.ring().base(), polynomial.ring().variables().len());
        if degrees.len() != variables || (0..variables).any(|v| polynomial.degree_in(v) as usize > degrees[v]) {
            return Err(Error::invalid("the degrees of the patch do not hold the polynomial"));
        }
        let mut patch = Self::new(ring.clone(), degrees, domain, vec![ring.zero(); control_count(degrees)?])?;
        for (monomial, coefficient) in polynomial.terms() {
            let place: usize = monomial.powers().map(|(axis, exponent)| patch.shape(axis)[1] * exponent as usize).sum();
            patch.control[place] = coefficient.clone();
        }
        for (&degree, side) in degrees.iter().zip(domain) {
            patch.control = convert_first_axis(ring, &patch.control, degree, side)?;
        }
        Ok(patch)
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The degree of the basis along each axis.
    pub fn degrees(&self) -> &[usize] {
        self.degrees.as_ref()
    }

    /// The sides of the box.
    pub fn domain(&self) -> &[[R::Element; 2]] {
        self.domain.as_ref()
    }

    /// The control coefficients; those along the last axis are adjacent.
    pub fn control(&self) -> &[R::Element] {
        &self.control
    }

    /// The number of control coefficients along `axis`, and the distance between two of them.
    pub(super) fn shape(&self, axis: usize) -> [usize; 2] {
        [self.degrees()[axis] + 1, self.degrees()[axis + 1..].iter().map(|degree| degree + 1).product()]
    }

    /// The patch over `ring` whose control coefficients and ends are the images under `image`.
    pub fn map<S: Ring>(&self, ring: S, image: impl Fn(&R::Element) -> S::Element) -> Patch<S, N> {
        let domain = N::array(self.domain().iter().map(|side| side.each_ref().map(&image))).expect("as many axes");
        Patch { ring, degrees: self.degrees.clone(), domain, control: self.control.iter().map(image).collect() }
    }

    /// The same polynomial below and above the parameter `t`, which runs from 0 to 1 along `axis`.
    pub fn split(mut self, axis: usize, t: &R::Element) -> (Self, Self) {
        let mut lower = self.clone();
        self.keep(End::Upper, axis, t, &mut lower.control);
        lower.domain.as_mut()[axis][1] = self.domain()[axis][0].clone();
        (lower, self)
    }

    /// Becomes its own part from the parameter `t` to one `end` of `axis`. The control coefficients of the other part
    /// are left in `rest`.
    #[doc(hidden)]
    pub fn keep(&mut self, end: End, axis: usize, t: &R::Element, rest: &mut Vec<R::Element>) {
        let (ring, shape) = (&self.ring, self.shape(axis));
        rest.resize(self.control.len(), ring.zero());
        ring.de_casteljau(&mut self.control, rest, shape, t);
        let [lower, upper] = &mut self.domain.as_mut()[axis];
        let middle = ring.add(&ring.mul(&ring.sub(&ring.one(), t), lower), &ring.mul(t, upper));
        match end {
            End::Upper => *lower = middle,
            End::Lower => {
                *upper = middle;
                std::mem::swap(&mut self.control, rest);
            }
        }
    }

    /// The same polynomial on the two halves of `axis`. Fails if 2 has no inverse.
    pub fn bisect(self, axis: usize) -> Result<(Self, Self)> {
        let half = self.ring.invert(&self.ring.integer(2))?;
        Ok(self.split(axis, &half))
    }

    /// The partial derivative along `axis`, on the same box. Fails unless the width of that side is a unit.
    pub fn derivative(&self, axis: usize) -> Result<Self> {
        let (ring, [length, stride], [start, end]) = (&self.ring, self.shape(axis), &self.domain()[axis]);
        let factor = ring.div(&ring.integer(length as i64 - 1), &ring.sub(end, start))?;
        if length == 1 {
            return Ok(Self { control: vec![ring.zero(); self.control.len()], ..self.clone() });
        }
        let neighbours = self.control.chunks(length * stride).flat_map(|block| block.iter().zip(&block[stride..]));
        let control = neighbours.map(|(near, far)| ring.mul(&factor, &ring.sub(far, near))).collect();
        let mut degrees = self.degrees.clone();
        degrees.as_mut()[axis] -= 1;
        Ok(Self { ring: ring.clone(), degrees, domain: self.domain.clone(), control })
    }

    /// The value at `point`. Fails unless it has one coordinate for each axis and the widths are units.
    pub fn evaluate(&self, point: &[R::Element]) -> Result<R::Element> {
        if point.len() != self.degrees().len() {
            return Err(Error::invalid("a point needs one coordinate for each axis"));
        }
        let (ring, mut control, mut scratch) = (&self.ring, self.control.clone(), self.control.clone());
        for (axis, (x, [start, end])) in point.iter().zip(self.domain()).enumerate() {
            let (t, shape) = (ring.div(&ring.sub(x, start), &ring.sub(end, start))?, self.shape(axis));
            ring.de_casteljau(&mut control, &mut scratch, shape, &t);
            control.truncate(shape[1]);
        }
        Ok(control.swap_remove(0))
    }

    /// `Σ weights[k] · patches[k]`. Fails unless there are patches, all in the same basis.
    #[doc(hidden)]
    pub fn combination(patches: &[Self], weights: &[R::Element]) -> Result<Self> {
        let fits = |first: &&Self| {
            let same = |other: &Self| {
                other.ring == first.ring && other.degrees == first.degrees && other.domain == first.domain
            };
            patches.len() == weights.len() && patches.iter().all(same)
        };
        let first = patches.first().filter(fits).ok_or_else(|| Error::invalid("the patches have no common basis"))?;
        let (ring, mut control) = (first.ring.clone(), vec![first.ring.zero(); first.control.len()]);
        patches.iter().zip(weights).for_each(|(patch, weight)| ring.add_scaled(&mut control, weight, &patch.control));
        Ok(Self { ring, degrees: first.degrees.clone(), domain: first.domain.clone(), control })
    }

    /// The patch as a polynomial in one variable. Fails unless there is exactly one axis, whose width is a unit.
    pub fn to_univariate(&self) -> Result<Bernstein<R>> {
        let [side] = self.domain() else { return Err(Error::invalid("the patch does not have exactly one axis")) };
        Bernstein::new(self.ring.clone(), self.control.clone(), side.clone())
    }
}

impl<R: OrderedRing, N: Dimension> Patch<R, N> {
    /// The sign that all control coefficients share, which the polynomial then has on the closed box.
    pub fn sign(&self) -> Sign {
        common_sign(&self.ring, &self.control)
    }
}

impl<R: Enclosures, N: Dimension> Patch<R, N> {
    /// Bounds on the values in the box.
    pub fn range(&self) -> DoubleInterval {
        self.control.iter().map(|b| self.ring.double_bounds(b)).reduce(DoubleInterval::hull).expect("a coefficient")
    }

    /// For each axis, the control coefficients of two polynomials in that variable alone, as lower and upper ends,
    /// between which the patch lies.
    #[doc(hidden)]
    pub fn projections(&self) -> Vec<Vec<DoubleInterval>> {
        let mut entries: Vec<_> = self.control.iter().map(|b| self.ring.double_bounds(b)).collect();
        tensor_projections(&mut entries, self.degrees())
    }
}

/// [`Patch::projections`] for bare control coefficients, which it overwrites.
#[doc(hidden)]
pub fn tensor_projections(entries: &mut [DoubleInterval], degrees: &[usize]) -> Vec<Vec<DoubleInterval>> {
    InstructionSet::current().run(Projections { entries, degrees })
}

pub(super) fn common_sign<'a, R: OrderedRing<Element: 'a>>(
    ring: &R,
    values: impl IntoIterator<Item = &'a R::Element>,
) -> Sign {
    let mut signs = values.into_iter().map(|value| ring.sign(value));
    signs.next().filter(|&first| first != Sign::Unknown && signs.all(|sign| sign == first)).unwrap_or(Sign::Unknown)
}

fn control_count(degrees: &[usize]) -> Result<usize> {
    let count = degrees.iter().fold(1usize, |count, degree| count.saturating_mul(degree.saturating_add(1)));
    if count > MAX_CONTROL {
        return Err(Error::limit(format!("a patch would have more than {MAX_CONTROL} control coefficients")));
    }
    Ok(count)
}

/// Takes the first axis from the monomial to the Bernstein basis by Horner's rule, and makes it the last axis.
fn convert_first_axis<R: Ring>(
    ring: &R,
    coefficients: &[R::Element],
    degree: usize,
    side: &[R::Element; 2],
) -> Result<Vec<R::Element>> {
    let stride = coefficients.len() / (degree + 1);
    let mut rows = coefficients.chunks(stride).rev();
    let mut control = rows.next().expect("a row").to_vec();
    for row in rows {
        crate::interruption::point();
        control = generic::bernstein_times_line(ring, &control, stride, side.each_ref())?;
        for sums in control.chunks_mut(stride) {
            sums.iter_mut().zip(row).for_each(|(sum, coefficient)| ring.add_assign(sum, coefficient));
        }
    }
    Ok((0..control.len()).map(|k| control[k % (degree + 1) * stride + k / (degree + 1)].clone()).collect())
}

#[cfg(test)]
mod tests {
    use typenum::{U2, U3};
    use zeroset_traits::{IntervalRing, Poly};

    use super::*;
    use crate::{BigIntervals, DoubleIntervals, End, PolynomialRing, Rational, Rationals};

    fn example() -> (Polynomial<Rationals>, Patch<Rationals, U3>) {
        let ring = PolynomialRing::new(Rationals, ["x", "y", "z"]);
        let [x, y, z] = [0, 1, 2].map(|index| ring.variable(index));
        let f = &x * &x * &x * &z - (&y * &y * &x).scaled(&(7, 3).into()) + &z * &y - ring.integer(5);
        let domain = [[-1, 2], [0, 3], [-4, -1]].map(|side| side.map(|end| Rational::from((end, 3))));
        let patch = Patch::from_polynomial(&f, &domain).unwrap();
        (f, patch)
    }

    #[test]
    fn parts_faces_and_derivatives_agree_with_the_polynomial() {
        let ((f, patch), point) = (example(), [(1, 7), (5, 2), (-2, 3)].map(Rational::from));
        let elevated = Patch::<_>::with_degrees(&f, &[4, 2, 3], patch.domain()).unwrap();
        assert_eq!(elevated.evaluate(&point).unwrap(), f.evaluate(&point));
        for axis in 0..3 {
            let (lower, upper) = patch.clone().split(axis, &(2, 5).into());
            assert_eq!(
                [lower.evaluate(&point).unwrap(), upper.evaluate(&point).unwrap()],
                [(); 2].map(|_| f.evaluate(&point))
            );
            let second = patch.derivative(axis).unwrap().derivative(2).unwrap();
            assert_eq!(second.evaluate(&point).unwrap(), f.derivative(axis).derivative(2).evaluate(&point));
            let face: Patch<_, U2> = lower.face(axis, End::Upper).to_patch();
            assert_eq!(face, upper.face(axis, End::Lower).to_patch());
            let (mut on_face, mut rest) = (point.clone(), point.to_vec());
            on_face[axis] = upper.domain()[axis][0].clone();
            rest.remove(axis);
            assert_eq!(face.evaluate(&rest).unwrap(), f.evaluate(&on_face));
        }
        assert!(Patch::<_, U2>::from_polynomial(&f, patch.domain()).is_err());
        assert!(Patch::<_>::with_degrees(&f, &[2, 2, 1], patch.domain()).is_err());
    }

    fn encloses<I: IntervalRing + Enclosures>(ring: I) {
        let (f, exact) = example();
        let domain: Vec<_> = exact.domain().iter().map(|side| side.each_ref().map(|end| ring.enclose(end))).collect();
        let rounded = Patch::<_>::from_polynomial(&f.map(&f.ring().over(ring.clone()), |c| ring.enclose(c)), &domain);
        let (rounded, exact) = (rounded.unwrap().bisect(1).unwrap().0, exact.bisect(1).unwrap().0);
        assert!(rounded.control().iter().zip(exact.control()).all(|(a, b)| ring.contains(a, &ring.enclose(b))));

        let point = [(1, 7), (1, 4), (-2, 3)].map(Rational::from);
        for (axis, projection) in rounded.projections().into_iter().enumerate() {
            let side = exact.domain()[axis].each_ref().map(|end| DoubleIntervals.enclose(end));
            let bounds = Bernstein::new(DoubleIntervals, projection, side).unwrap();
            let bounds = bounds.evaluate(&DoubleIntervals.enclose(&point[axis]));
            assert!(bounds.lower() <= f.evaluate(&point) && f.evaluate(&point) <= bounds.upper());
            assert!(bounds.width() <= rounded.range().width());
        }
    }

    #[test]
    fn intervals_and_projections_enclose() {
        encloses(DoubleIntervals);
        encloses(BigIntervals::new(100).unwrap());
    }
}
