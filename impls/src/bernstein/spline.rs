//! B-splines.

use zeroset_traits::{Error, OrderedRing, Poly, Result, RingExt, Sign, Variations};

use super::Bernstein;

/// A piecewise polynomial function, given by knots and control coefficients and worked on through its Bézier pieces.
///
/// With `n` control coefficients and degree `d` there are `n + d + 1` knots, and the domain runs from knot `d` to
/// knot `n`.
///
/// ```
/// use zeroset_impls::{BSpline, Doubles};
///
/// let hat = BSpline::new(Doubles, vec![0.0, 0.0, 1.0, 2.0, 2.0], vec![0.0, 4.0, 0.0])?;
/// assert_eq!((hat.degree(), hat.pieces()?.len(), hat.evaluate(&1.5)?), (1, 2, 2.0));
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct BSpline<R: OrderedRing> {
    ring: R,
    knots: Vec<R::Element>,
    control: Vec<R::Element>,
}

impl<R: OrderedRing> BSpline<R> {
    /// The spline with these knots and control coefficients, whose numbers fix the degree. Fails unless the knots
    /// certainly do not decrease and the domain is more than a point.
    pub fn new(ring: R, knots: Vec<R::Element>, control: Vec<R::Element>) -> Result<Self> {
        let (count, spline) = (control.len(), Self { ring, knots, control });
        if !(count + 1..=2 * count).contains(&spline.knots.len()) {
            let cause = format!("{count} control coefficients need from {} to {} knots", count + 1, 2 * count);
            return Err(Error::invalid(cause));
        }
        let out_of_order = |&index: &usize| !matches!(spline.step(index), Sign::Zero | Sign::Positive);
        if let Some(index) = (0..spline.knots.len() - 1).find(out_of_order) {
            return Err(Error::invalid(format!("knot {} may lie before knot {index}", index + 1)));
        }
        if spline.spans().next().is_none() {
            return Err(Error::invalid("the domain of the spline is a single point"));
        }
        Ok(spline)
    }

    /// The degree of the basis.
    pub fn degree(&self) -> usize {
        self.knots.len() - self.control.len() - 1
    }

    /// The knots.
    pub fn knots(&self) -> &[R::Element] {
        &self.knots
    }

    /// The control coefficients.
    pub fn control(&self) -> &[R::Element] {
        &self.control
    }

    /// The sign variations of the control coefficients, which bound the sign changes of the function.
    pub fn sign_variations(&self) -> Variations {
        self.control.iter().map(|c| self.ring.sign(c)).collect()
    }

    /// The polynomial between each two distinct knots of the domain, from left to right.
    pub fn pieces(&self) -> Result<Vec<Bernstein<R>>> {
        self.spans().map(|span| self.piece(span)).collect()
    }

    /// The value at `point`; at a jump, the limit from the right. Fails outside the domain, or if the piece is unknown.
    pub fn evaluate(&self, point: &R::Element) -> Result<R::Element> {
        let side = |knot: usize| self.ring.sign(&self.ring.sub(point, &self.knots[knot]));
        if side(self.degree()) == Sign::Negative || side(self.control.len()) == Sign::Positive {
            return Err(Error::invalid("the point lies outside the domain of the spline"));
        }
        let span = self.spans().filter(|&span| matches!(side(span), Sign::Zero | Sign::Positive)).last();
        match span.filter(|span| side(span + 1) != Sign::Unknown) {
            Some(span) => Ok(self.piece(span)?.evaluate(point)),
            None => Err(Error::undecided("the point may lie on either side of a knot")),
        }
    }

    /// The derivative between the knots.
    pub fn derivative(&self) -> Result<Self> {
        let (ring, degree) = (&self.ring, self.degree());
        if degree == 0 {
            return Ok(Self { control: vec![ring.zero(); self.control.len()], ..self.clone() });
        }
        let slope = |index: usize| {
            let width = ring.sub(&self.knots[index + degree], &self.knots[index]);
            let rise =
                ring.mul(&ring.integer(degree as i64), &ring.sub(&self.control[index], &self.control[index - 1]));
            if ring.is_zero(&width) { Ok(width) } else { ring.div(&rise, &width) }
        };
        let control = (1..self.control.len()).map(slope).collect::<Result<_, _>>()?;
        Self::new(ring.clone(), self.knots[1..self.knots.len() - 1].to_vec(), control)
    }

    fn step(&self, knot: usize) -> Sign {
        let [this, next] = [&self.knots[knot], &self.knots[knot + 1]];
        if this == next { Sign::Zero } else { self.ring.sign(&self.ring.sub(next, this)) }
    }

    /// The knots at which a piece starts.
    fn spans(&self) -> impl Iterator<Item = usize> {
        (self.degree()..self.control.len()).filter(|&knot| self.step(knot) == Sign::Positive)
    }

    /// Control coefficient `i` of a piece is the blossom at `d - i` copies of its start and `i` of its end.
    fn piece(&self, span: usize) -> Result<Bernstein<R>> {
        let (ring, degree) = (&self.ring, self.degree());
        let blossom = |copies_of_end: usize| {
            let mut values = self.control[span - degree..=span].to_vec();
            for level in 1..=degree {
                let argument = &self.knots[span + usize::from(level <= copies_of_end)];
                for index in (level..=degree).rev() {
                    let (left, right) = (&self.knots[span - degree + index], &self.knots[span + 1 + index - level]);
                    let mut sum = ring.mul(&ring.sub(right, argument), &values[index - 1]);
                    ring.add_product(&mut sum, &ring.sub(argument, left), &values[index]);
                    values[index] = ring.div(&sum, &ring.sub(right, left))?;
                }
            }
            Ok(values.swap_remove(degree))
        };
        let control = (0..=degree).map(blossom).collect::<Result<_>>()?;
        Bernstein::new(ring.clone(), control, [self.knots[span].clone(), self.knots[span + 1].clone()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Rational, Rationals, Univariate};

    fn spline(knots: &[i32], control: &[i32]) -> Result<BSpline<Rationals>> {
        let [knots, control] = [knots, control].map(|values| values.iter().copied().map(Rational::from).collect());
        BSpline::new(Rationals, knots, control)
    }

    #[test]
    fn the_uniform_cubic_has_its_known_pieces() {
        let bump = spline(&[-3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7], &[0, 0, 0, 6, 0, 0, 0]).unwrap();
        let expected = [[0, 0, 0, 1], [4, -12, 12, -3], [-44, 60, -24, 3], [64, -48, 12, -1]];
        let expected = expected.map(|piece| Univariate::from_integers(Rationals, &piece));
        let dense = |spline: &BSpline<_>| spline.pieces().unwrap().iter().map(Bernstein::to_dense).collect::<Vec<_>>();
        assert_eq!(dense(&bump), expected);
        assert_eq!(dense(&bump.derivative().unwrap()), expected.map(|piece| piece.derivative()));
        assert_eq!([2, 4].map(|x| bump.evaluate(&x.into()).unwrap()), [4, 0]);
        assert!(bump.evaluate(&5.into()).is_err());
    }

    #[test]
    fn repeated_knots_make_jumps_and_bad_knots_fail() {
        let jump = spline(&[0, 0, 1, 1, 2, 2], &[0, 1, 5, 7]).unwrap();
        assert_eq!(jump.evaluate(&1.into()).unwrap(), 5);
        assert_eq!(jump.derivative().unwrap().evaluate(&(3, 2).into()).unwrap(), 2);
        assert!(spline(&[0, 2, 1, 3], &[1, 1]).is_err() && spline(&[0, 1, 1, 2], &[1, 1]).is_err());
        assert!(spline(&[0], &[]).is_err());
    }
}
