//! Coefficients in a positive characteristic `p`, which a problem keeps as the rationals from 0 to `p − 1`.

use rug::ops::RemRoundingAssign;
use zeroset_impls::{Integer, Polynomial, Rational, Rationals};
use zeroset_traits::{Error, Result};

/// Fails if `divisor` is zero in this characteristic.
pub(crate) fn check_divisor(divisor: &Integer, characteristic: &Integer) -> Result<()> {
    match divisor.is_divisible(characteristic) {
        false => Ok(()),
        true if characteristic.is_zero() => Err(Error::invalid("division by zero")),
        true => Err(Error::invalid(format!("the characteristic {characteristic} divides this denominator"))),
    }
}

fn is_residue(value: &Rational, p: &Integer) -> bool {
    value.is_integer() && !value.is_negative() && value.numer() < p
}

/// `value` modulo `p`, or as it is if `p` is 0.
pub(super) fn residue(mut value: Rational, p: &Integer) -> Rational {
    if !p.is_zero() && !is_residue(&value, p) {
        value.mutate_numer_denom(|numerator, denominator| {
            if *denominator != 1 {
                denominator.invert_mut(p).expect("denominators are checked first");
                *numerator *= std::mem::replace(denominator, Integer::from(1));
            }
            numerator.rem_euc_assign(p);
        });
    }
    value
}

pub(super) fn has_residues(f: &Polynomial<Rationals>, p: &Integer) -> bool {
    p.is_zero() || f.terms().iter().all(|(_, c)| is_residue(c, p))
}

/// `f` with the [`residue`] of each coefficient.
pub(super) fn with_residues(f: Polynomial<Rationals>, p: &Integer) -> Polynomial<Rationals> {
    if has_residues(&f, p) {
        return f;
    }
    f.ring().clone().polynomial(f.into_terms().into_iter().map(|(monomial, c)| (monomial, residue(c, p))))
}
