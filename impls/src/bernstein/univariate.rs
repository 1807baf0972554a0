//! One variable.

use zeroset_traits::{AsBernstein, BernsteinPoly, DensePoly, Error, Poly, Result, Ring, RingExt, generic};

use crate::Univariate;

/// A polynomial given by its control coefficients on an interval.
///
/// ```
/// use zeroset_impls::{Bernstein, Rationals, Univariate};
/// use zeroset_traits::BernsteinPoly;
///
/// let f = Univariate::from_integers(Rationals, &[-2, 0, 1]);
/// let (left, right) = Bernstein::from_dense(&f, [(-2).into(), 2.into()])?.bisect()?;
/// assert_eq!(right.control(), [-2, -2, 2]);
/// assert_eq!(left.sign_variations().exact(), Some(1));
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Bernstein<R: Ring> {
    ring: R,
    control: Vec<R::Element>,
    domain: [R::Element; 2],
    inverse_width: R::Element,
}

impl<R: Ring> Bernstein<R> {
    /// The polynomial with these control coefficients. Fails if there are none, or the width of `domain` is no unit.
    pub fn new(ring: R, mut control: Vec<R::Element>, mut domain: [R::Element; 2]) -> Result<Self> {
        generic::canonicalize(&ring, control.iter_mut().chain(&mut domain));
        if control.is_empty() {
            return Err(Error::invalid("a polynomial in the Bernstein basis needs a control coefficient"));
        }
        let inverse_width = ring.invert(&ring.sub(&domain[1], &domain[0]))?;
        Ok(Self { ring, control, domain, inverse_width })
    }

    /// `polynomial` on `domain`. Fails unless the width and the integers up to the degree are units.
    pub fn from_dense(polynomial: &impl DensePoly<Ring = R>, domain: [R::Element; 2]) -> Result<Self> {
        let ring = polynomial.ring();
        // Horner's rule takes only convex combinations, so nothing overflows or cancels needlessly.
        let mut coefficients = polynomial.coefficients().iter().rev();
        let mut control = vec![coefficients.next().cloned().unwrap_or_else(|| ring.zero())];
        for coefficient in coefficients {
            crate::interruption::point();
            control = generic::bernstein_times_line(ring, &control, 1, domain.each_ref())?;
            control.iter_mut().for_each(|b| ring.add_assign(b, coefficient));
        }
        Self::new(ring.clone(), control, domain)
    }

    /// The polynomial in the monomial basis.
    pub fn to_dense(&self) -> Univariate<R> {
        let coefficients =
            generic::bernstein_to_monomial(&self.ring, &self.control, &self.domain[0], &self.inverse_width);
        Univariate::new(self.ring.clone(), coefficients)
    }

    /// The polynomial over `ring` whose control coefficients and domain are the images under `image`.
    pub fn map<S: Ring>(&self, ring: S, image: impl Fn(&R::Element) -> S::Element) -> Result<Bernstein<S>> {
        Bernstein::new(ring, self.control.iter().map(&image).collect(), self.domain.each_ref().map(&image))
    }

    /// The same polynomial below and above the parameter `t`, which runs from 0 to 1 over the domain.
    /// Fails if the width of a part is no unit.
    pub fn split(&self, t: &R::Element) -> Result<(Self, Self)> {
        let (ring, [start, end]) = (&self.ring, self.domain.clone());
        let middle = generic::bernstein_value(ring, &self.domain, t);
        let (mut upper, mut lower) = (self.control.clone(), self.control.clone());
        ring.de_casteljau(&mut upper, &mut lower, [self.control.len(), 1], t);
        Ok((Self::new(ring.clone(), lower, [start, middle.clone()])?, Self::new(ring.clone(), upper, [middle, end])?))
    }

    /// The same polynomial on the two halves of the domain.
    pub fn bisect(&self) -> Result<(Self, Self)> {
        self.split(&self.ring.invert(&self.ring.integer(2))?)
    }

    /// The same polynomial with `steps` more control coefficients.
    pub fn elevated(&self, steps: usize) -> Result<Self> {
        let (one, mut control) = (self.ring.one(), self.control.clone());
        for _ in 0..steps {
            control = generic::bernstein_times_line(&self.ring, &control, 1, [&one, &one])?;
        }
        Ok(self.with(control))
    }

    /// The derivative, on the same domain.
    pub fn derivative(&self) -> Self {
        let (ring, degree) = (&self.ring, self.control.len() - 1);
        let factor = ring.mul(&ring.integer(degree as i64), &self.inverse_width);
        let slopes = self.control.windows(2).map(|pair| ring.mul(&factor, &ring.sub(&pair[1], &pair[0])));
        self.with(if degree == 0 { vec![ring.zero()] } else { slopes.collect() })
    }

    /// `self + other`. Fails unless ring and domain are the same.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        self.check_same_domain(other)?;
        let length = self.control.len().max(other.control.len());
        let (a, b) = (self.elevated(length - self.control.len())?, other.elevated(length - other.control.len())?);
        Ok(self.with(a.control.iter().zip(&b.control).map(|(a, b)| self.ring.add(a, b)).collect()))
    }

    /// `self · other`. Fails unless ring and domain are the same.
    pub fn product(&self, other: &Self) -> Result<Self> {
        self.check_same_domain(other)?;
        let ring = &self.ring;
        let weighted = |control: &[R::Element]| -> Vec<_> {
            control.iter().zip(generic::binomials(ring, control.len() - 1)).map(|(b, c)| ring.mul(b, &c)).collect()
        };
        let product = ring.polynomial_product(&weighted(&self.control), &weighted(&other.control));
        let control = product.iter().zip(generic::binomials(ring, product.len() - 1)).map(|(b, c)| ring.div(b, &c));
        Ok(self.with(control.collect::<Result<_, _>>()?))
    }

    fn check_same_domain(&self, other: &Self) -> Result<()> {
        if self.ring == other.ring && self.domain == other.domain {
            return Ok(());
        }
        Err(Error::invalid("the polynomials have different rings or domains"))
    }

    fn with(&self, control: Vec<R::Element>) -> Self {
        Self {
            ring: self.ring.clone(),
            control,
            domain: self.domain.clone(),
            inverse_width: self.inverse_width.clone(),
        }
    }
}

impl<R: Ring> Poly for Bernstein<R> {
    type Ring = R;
    type View = AsBernstein;

    fn ring(&self) -> &R {
        &self.ring
    }

    fn terms(&self) -> impl Iterator<Item = (usize, R::Element)> {
        self.to_dense().into_coefficients().into_iter().enumerate().filter(|(_, c)| !self.ring.is_zero(c))
    }
}

impl<R: Ring> BernsteinPoly for Bernstein<R> {
    fn control(&self) -> &[R::Element] {
        &self.control
    }

    fn domain(&self) -> [&R::Element; 2] {
        self.domain.each_ref()
    }

    fn inverse_width(&self) -> &R::Element {
        &self.inverse_width
    }
}

#[cfg(test)]
mod tests {
    use zeroset_traits::{IntervalRing, Sign, Variations, laws};

    use super::*;
    use crate::{DoubleIntervals, Enclosures, Rational, Rationals};

    fn on_domain(coefficients: &[i64]) -> (Univariate<Rationals>, Bernstein<Rationals>) {
        let dense = Univariate::from_integers(Rationals, coefficients);
        let bernstein = Bernstein::from_dense(&dense, [(-2, 3).into(), (7, 2).into()]).unwrap();
        (dense, bernstein)
    }

    #[test]
    fn operations_agree_with_the_monomial_basis() {
        let (g, c) = on_domain(&[4, 0, -1]);
        for coefficients in [&[][..], &[3], &[-6, 11, -6, 1], &[1, -9, 0, 5, 2, -7]] {
            let (f, b) = on_domain(coefficients);
            laws::poly(&b, &[0.into(), (22, 7).into(), 9.into()]).unwrap();
            let (lower, upper) = b.split(&(1, 5).into()).unwrap();
            assert!([&b, &lower, &upper, &b.elevated(3).unwrap()].iter().all(|same| same.to_dense() == f));
            assert_eq!(b.derivative().to_dense(), f.derivative());
            assert_eq!(b.sum(&c).unwrap().to_dense(), &f + &g);
            assert_eq!(b.product(&c).unwrap().to_dense(), &f * &g);
            assert!(b.product(&lower).is_err() && b.split(&Rational::new()).is_err());
        }
    }

    #[test]
    fn intervals_enclose_the_exact_control_coefficients() {
        let (f, exact) = on_domain(&[-6, 11, -6, 1]);
        let ring = DoubleIntervals;
        let rounded = Bernstein::from_dense(&f.map(ring, |c| ring.enclose(c)), exact.domain().map(|x| ring.enclose(x)));
        let (rounded, exact) = (rounded.unwrap().bisect().unwrap().1, exact.bisect().unwrap().1);
        assert!(rounded.control().iter().zip(exact.control()).all(|(a, b)| ring.contains(a, &ring.enclose(b))));
        assert_eq!(rounded.sign_variations().exact(), Some(2));
    }

    #[test]
    fn variations_range_over_every_choice_of_unknown_signs() {
        const SIGNS: [Sign; 4] = [Sign::Negative, Sign::Zero, Sign::Positive, Sign::Unknown];
        let sequence = |code: usize| (0..5).map(move |place| SIGNS[code >> (2 * place) & 3]);
        for code in 0..1 << 10 {
            let fits = |choice: &usize| {
                sequence(code).zip(sequence(*choice)).all(|(a, b)| b != Sign::Unknown && (a == b || a == Sign::Unknown))
            };
            let counts = (0..1 << 10).filter(fits).map(|choice| {
                let signs: Vec<_> = sequence(choice).filter(|&sign| sign != Sign::Zero).collect();
                signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
            });
            let expected = Variations { least: counts.clone().min().unwrap(), most: counts.max().unwrap() };
            assert_eq!(sequence(code).collect::<Variations>(), expected);
        }
    }
}
