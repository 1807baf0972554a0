//! Polynomials in `y` over `Z[x]`.

use zeroset_impls::{Integers, Polynomial, Rational, Rationals, Univariate, UnivariateRing};
use zeroset_traits::{DensePoly, Error, Poly, Result, Ring, Sign};

use super::RealAlgebraic;

/// A polynomial in one variable over the integers.
pub(crate) type Dense = Univariate<Integers>;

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

/// A positive multiple of `f` with `value` for its outer variable.
pub(crate) fn substituted(f: &Plane, value: &Rational) -> Dense {
    let [numerator, denominator] = [value.numer(), value.denom()].map(|c| f.ring().constant(c.clone()));
    f.homogeneous_value(&numerator, &denominator)
}
