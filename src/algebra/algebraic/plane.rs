//! Polynomials in `x` and `y` at a point whose `x` is a real algebraic number.
//!
//! Subresultants in `y` are computed over `Z[x]`. They stay subresultants when `x` takes a value that keeps both
//! degrees, so only the signs of their coefficients are ever needed at that value.

use zeroset_impls::{BigIntervals, Enclosures, Integers, Polynomial, Rational, Rationals, Univariate, UnivariateRing};
use zeroset_traits::{Context, DensePoly, Error, IntervalRing, Poly, PolyExt, Result, Ring, Sign};

use super::RealAlgebraic;
use super::number::doubling;
use crate::data::region::Side;

/// A polynomial in `y` over `Z[x]`.
pub(crate) type Plane = Univariate<UnivariateRing<Integers>>;

/// A positive multiple of `f`, whose first variable is `x` and whose second is `y`.
pub(crate) fn plane(f: &Polynomial<Rationals>) -> Result<Plane> {
    if f.ring().variables().len() != 2 {
        return Err(Error::invalid(format!(
            "{f} belongs to a ring of {} variables, not 2",
            f.ring().variables().len()
        )));
    }
    let coefficients: Vec<_> = f.terms().iter().map(|(_, c)| c.clone()).collect();
    let mut rows = vec![Vec::new(); f.degree_in(1) as usize + 1];
    for ((monomial, _), c) in f.terms().iter().zip(Rationals::clear_denominators(&coefficients).1) {
        let (row, power) = (&mut rows[monomial.exponent(1) as usize], monomial.exponent(0) as usize);
        row.resize(row.len().max(power + 1), Integers.zero());
        row[power] = c;
    }
    Ok(Univariate::new(
        UnivariateRing::new(Integers),
        rows.into_iter().map(|row| Univariate::new(Integers, row)).collect(),
    ))
}

/// `f(y)`, with coefficients in `Z[x]`.
pub(super) fn in_y(f: &Univariate<Integers>) -> Plane {
    f.map(UnivariateRing::new(Integers), |c| Univariate::new(Integers, vec![c.clone()]))
}

/// `f` with its variables exchanged.
pub(crate) fn transposed(f: &Plane) -> Plane {
    let rows = f.coefficients();
    let column = |power| Univariate::new(Integers, rows.iter().map(|row| row.coefficient(power)).collect());
    let length = rows.iter().map(|row| row.coefficients().len()).max().unwrap_or(0);
    Univariate::new(*f.ring(), (0..length).map(column).collect())
}

/// `f` without the leading terms that vanish at `x`.
pub(crate) fn trimmed(f: &Plane, x: &RealAlgebraic) -> Plane {
    let length = f.coefficients().iter().rposition(|c| x.sign_of(c) != Sign::Zero).map_or(0, |last| last + 1);
    Univariate::new(*f.ring(), f.coefficients()[..length].to_vec())
}

/// The sign of `f(x, y)`.
pub(super) fn sign_at_height(f: &Plane, x: &RealAlgebraic, y: &Rational) -> Sign {
    let [numerator, denominator] = [y.numer(), y.denom()].map(|c| f.ring().constant(c.clone()));
    x.sign_of(&f.homogeneous_value(&numerator, &denominator))
}

/// A point `(x, y)`, where `y` is a simple root of `equation(x, ·)`, which has no other root in `interval`.
/// Equal ends give `y`, and unequal ones are no roots.
pub(super) struct PlanePoint<'a> {
    pub x: &'a RealAlgebraic,
    pub equation: &'a Plane,
    pub interval: &'a Side,
}

impl PlanePoint<'_> {
    /// The sign of `g` at the point. `enclose` gives `y` to a number of bits.
    pub fn sign_of(&self, g: &Plane, mut enclose: impl FnMut(u32) -> Side, context: &Context) -> Result<Sign> {
        if self.interval.lower == self.interval.upper {
            return Ok(sign_at_height(g, self.x, &self.interval.lower));
        }
        for (round, bits) in doubling(32).enumerate() {
            context.proceed()?;
            if round == 2 && self.is_root_of(g, context)? {
                break;
            }
            let ring = BigIntervals::new(bits as u32 + 32)?;
            let [x, y] = [self.x.enclosure(bits as u32), enclose(bits as u32)]
                .map(|side| ring.hull(&ring.enclose(&side.lower), &ring.enclose(&side.upper)));
            let at_x = |c: &Univariate<Integers>| c.map(ring, |c| ring.enclose(&c.into())).evaluate(&x);
            match g.map(ring, at_x).sign_at(&y) {
                Sign::Unknown => {}
                sign => return Ok(sign),
            }
        }
        Ok(Sign::Zero)
    }

    /// The GCD of `g` and the equation has at most one root in the interval, which is then `y` and simple.
    fn is_root_of(&self, g: &Plane, context: &Context) -> Result<bool> {
        let g = trimmed(g, self.x);
        let chain = self.equation.try_subresultants(&g, |_| context.proceed())?;
        let is_regular = |(index, s): &(usize, &Plane)| self.x.sign_of(&s.coefficient(*index)) != Sign::Zero;
        let lower = if g.degree() <= self.equation.degree() { &g } else { self.equation };
        let gcd = chain.iter().enumerate().find(is_regular).map_or(lower, |(_, s)| s);
        let [start, end] = [&self.interval.lower, &self.interval.upper].map(|y| sign_at_height(gcd, self.x, y));
        Ok(g.is_zero() || start != end)
    }
}

impl RealAlgebraic {
    /// The sign of `f(x, y)`. Fails unless the ring of `f` has two variables.
    pub fn sign_at_pair(f: &Polynomial<Rationals>, x: &Self, y: &Self, context: &Context) -> Result<Sign> {
        Self::sign_in_plane(&plane(f)?, x, y, context)
    }

    pub(crate) fn sign_in_plane(f: &Plane, x: &Self, y: &Self, context: &Context) -> Result<Sign> {
        let (equation, interval) = (in_y(&y.polynomial()), y.interval());
        PlanePoint { x, equation: &equation, interval: &interval }.sign_of(f, |bits| y.enclosure(bits), context)
    }
}
