//! Resultants and real roots as counted work.

use zeroset_impls::{Integers, Polynomial, Rational, Univariate};
use zeroset_traits::{Context, DensePoly, Error, Result};

use super::RealAlgebraic;
use crate::algebra::chains::{Domain, evaluation_cost};

/// A polynomial with integer coefficients.
pub(crate) type Integral = Polynomial<Integers>;

/// The work that follows from each pair of words in a coefficient of a subresultant, by Ducos's method.
const DUCOS_COST: u64 = 40;

/// The first `count` subresultants in `variable`, as far as there are any. Both polynomials must have the variable.
pub(crate) fn subresultants(
    [f, g]: [&Integral; 2],
    variable: usize,
    count: usize,
    context: &Context,
) -> Result<Vec<Integral>> {
    let degrees = [f, g].map(|h| u64::from(h.degree_in(variable)));
    let count = count.min(degrees[0].min(degrees[1]) as usize);
    // The first pseudo-remainder cannot be stopped.
    let steps = degrees[0].abs_diff(degrees[1]) + 1;
    context.charge((DUCOS_COST * words(f)).saturating_mul(words(g)).saturating_mul(steps) + 5_000)?;
    // Sparsity cannot be foreseen, so Ducos's method runs until it has cost a part of what evaluation would.
    let evaluation = evaluation_cost(f, g, variable).unwrap_or(u64::MAX);
    let mut budget = evaluation / 4;
    let [a, b] = [f, g].map(|h| h.in_variable(variable).to_dense());
    let direct = a.try_subresultants(&b, |coefficient| {
        let cost = DUCOS_COST * coefficient.terms().len() as u64 * words(coefficient) + 1_000;
        budget = budget.checked_sub(cost).ok_or(None::<Error>)?;
        context.charge(cost).map_err(Some)
    });
    match direct {
        Ok(chain) => Ok(chain[..count].iter().map(|s| f.ring().from_recursive(s, variable)).collect()),
        Err(Some(error)) => Err(error),
        Err(None) => {
            context.charge(evaluation)?;
            Integers::evaluated_subresultants([f, g], variable, 0..count, &context.metered(0))
        }
    }
}

/// The resultant in `variable`, which both polynomials must have.
pub(crate) fn resultant(pair: [&Integral; 2], variable: usize, context: &Context) -> Result<Integral> {
    Ok(subresultants(pair, variable, 1, context)?.remove(0))
}

/// The words that the coefficients of `f` take.
pub(crate) fn words(f: &Integral) -> u64 {
    f.terms().iter().map(|(_, c)| 1 + u64::from(c.significant_bits()) / 64).sum()
}

/// The words that the coefficients of `f` take.
pub(super) fn dense_words(f: &Univariate<Integers>) -> u64 {
    f.coefficients().iter().map(|c| 1 + u64::from(c.significant_bits()) / 64).sum()
}

/// The distinct real roots of `f`, which is not zero, in increasing order.
pub(super) fn real_roots(f: &Univariate<Integers>, context: &Context) -> Result<Vec<RealAlgebraic>> {
    match f.coefficients() {
        [_] => Ok(Vec::new()),
        [constant, slope] => Ok(vec![(-Rational::from((constant, slope))).into()]),
        all => {
            let pass = dense_words(f) * all.len() as u64;
            context.charge(5_000 * all.len() as u64 + 30 * pass)?;
            Ok(RealAlgebraic::roots(f, &context.metered(pass / 4))?.into_iter().map(|(root, _)| root).collect())
        }
    }
}
