//! Clearing denominators.
//!
//! With `u = 1/d`, the polynomial `Σ c_k u^k` of degree `m` in `u` becomes `Σ c_k d^(m−k)`, and `d ≠ 0` is added. An
//! inequality is multiplied by an even power of `d`, which keeps its sign.

use zeroset_impls::{Integer, Monomial, Polynomial, Rational, Rationals, grouped};
use zeroset_traits::{Ring, RingExt};

use crate::problem::residues::with_residues;
use crate::problem::semialgebraic::{Condition, Relation};

/// Up to this many terms, a condition without denominators costs less than further variables. Beyond it lie sums of
/// many fractions, whose degree grows with each denominator while their helpers keep them quadrics.
pub(super) const SMALL_SIZE: f64 = 200.0;
/// The most terms of a condition that must lose its denominators.
pub(super) const LARGEST_SIZE: f64 = 1e6;
/// A term counts once more for each so many bits that a power of the denominator adds to its coefficient.
const BITS_PER_TERM: f64 = 1024.0;
/// The limit on degrees, as in the input.
const MAX_DEGREE: f64 = (1 << 24) as f64;

/// The number of monomials of `degree` in `variables` variables, or some number far above every limit.
pub(crate) fn monomial_count(variables: f64, degree: f64) -> f64 {
    let (small, large) = (degree.min(variables - 1.0), degree.max(variables - 1.0));
    (1..=small.min(100.0) as u32).map(f64::from).fold(1.0, |count, k| count * (large + k) / k)
}

/// The conditions without the variables of `inverses`, each of which comes with its denominator. `None` if a
/// condition may then exceed `size`.
pub(super) fn cleared(
    conditions: &[Condition],
    inverses: &[(usize, Polynomial<Rationals>)],
    size: f64,
    characteristic: &Integer,
) -> Option<Vec<Condition>> {
    let mut conditions = conditions.to_vec();
    conditions.extend(inverses.iter().map(|(_, denominator)| Condition::new(denominator.clone(), Relation::NotEqual)));
    let (first_own, mut is_changed) = (conditions.len() - inverses.len(), vec![false; conditions.len()]);
    // A denominator holds only earlier inverses, so the last goes first.
    for (variable, denominator) in inverses.iter().rev() {
        for (condition, is_changed) in conditions.iter_mut().zip(&mut is_changed) {
            let (degree, keeps_sign) = (condition.polynomial.degree_in(*variable), is_inequality(condition));
            if degree > 0 {
                let power = if keeps_sign { degree.next_multiple_of(2) } else { degree };
                let product = multiplied(&condition.polynomial, *variable, denominator, power, size)?;
                condition.polynomial = with_residues(product, characteristic);
                *is_changed = true;
            }
        }
    }
    // Denominators with a common factor leave that factor behind. A GCD over the rationals may not divide modulo a
    // prime; there the inequations alone remove what it would.
    let (asked, denominators) = conditions.split_at_mut(first_own);
    for (condition, is_changed) in asked.iter_mut().zip(is_changed) {
        if is_changed && condition.relation == Relation::Equal && characteristic.is_zero() {
            denominators.iter().for_each(|d| remove_common_factors(&mut condition.polynomial, &d.polynomial));
        }
    }
    Some(conditions)
}

pub(super) fn is_inequality(condition: &Condition) -> bool {
    !matches!(condition.relation, Relation::Equal | Relation::NotEqual)
}

/// `f · denominator^power`, where `variable` is the inverse of `denominator`. `None` if it may exceed `size`.
fn multiplied(
    f: &Polynomial<Rationals>,
    variable: usize,
    denominator: &Polynomial<Rationals>,
    power: u32,
    size: f64,
) -> Option<Polynomial<Rationals>> {
    let split = |(m, c): &(Monomial, Rational)| (m.exponent(variable), (m.without(variable), c.clone()));
    let coefficients = grouped(f.terms().iter().map(split).collect());
    let length = denominator.terms().len() as f64;
    let bits = denominator.terms().iter().map(|(_, c)| c.numer().significant_bits() + c.denom().significant_bits());
    let bits = f64::from(power) * (f64::from(bits.max()?) + length.log2());
    let degree = f.degree()? as f64 + f64::from(power) * (denominator.degree()? as f64 - 1.0).max(0.0);
    let products = coefficients.iter().map(|(k, c)| c.len() as f64 * monomial_count(length, (power - k).into()));
    let variables = (&f.degrees() * &denominator.degrees()).without(variable).powers().len() as f64;
    let terms = products.sum::<f64>().min(monomial_count(variables + 1.0, degree + f64::from(power)));
    if degree > MAX_DEGREE || terms * (1.0 + bits / BITS_PER_TERM) > size {
        return None;
    }
    // Horner's rule in the denominator.
    let ring = f.ring();
    let (mut sum, mut reached) = (ring.zero(), coefficients.first()?.0);
    for (exponent, terms) in coefficients {
        sum = sum * ring.pow(denominator, u64::from(exponent - reached)) + ring.polynomial(terms);
        reached = exponent;
    }
    Some(sum * ring.pow(denominator, u64::from(power - reached)))
}

fn remove_common_factors(f: &mut Polynomial<Rationals>, denominator: &Polynomial<Rationals>) {
    /// A GCD works on dense images, which a higher degree makes too long. The inequation still holds.
    const MAX_GCD_DEGREE: Option<u64> = Some(1000);
    while !f.is_zero() && !denominator.is_zero() && f.degree().max(denominator.degree()) <= MAX_GCD_DEGREE {
        let common = f.gcd(denominator);
        if common.as_constant().is_some() {
            return;
        }
        *f = f.divide_exact(&common).expect("a GCD divides");
    }
}
