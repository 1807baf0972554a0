//! Which factors of a univariate image belong together, by linear algebra on logarithmic derivatives.
//!
//! On a line, the polynomial is `f(x, t)`, and each factor of `f(x, 0)` lifts to a power series `g` in `t`. For a true
//! factor `h`, the quotient `f · h' / h` is a polynomial whose degree in `t` is at most that of `f`, and it is the sum
//! of `f · g' / g` over the `g` that divide `h`. So the 0-1 vector of `h` solves the linear equations which say that
//! the higher powers of `t` cancel. From the precision `2 · deg_x f · deg_t f` on, these vectors span all solutions.
//! See Belabas, van Hoeij, Klüners and Steel, "Factoring polynomials over global fields" (2009).

use zeroset_traits::{Context, DensePoly, Error, Field, Poly, Result};

use super::lifting::lift_series;
use crate::multivariate::images::Terms;
use crate::{Matrix, Univariate};

/// Products of `parts`, such that the image of every factor of the polynomial is a product of them.
///
/// `parts` are the factors of a square-free image of full degree at `line[0]`, and `line[1]` is a direction. The
/// equations come from up to `powers` powers of `t`.
pub(super) fn blocks_on_line<F: Field>(
    terms: &Terms<F>,
    line: [&[F::Element]; 2],
    parts: &[Univariate<F>],
    powers: usize,
    context: &Context,
) -> Result<Vec<Univariate<F>>> {
    let field = parts[0].ring();
    let rows = restriction(field, terms, line);
    let degree = rows[0].coefficients().len() - 1;
    let powers = powers.min(2 * degree * rows.len());
    let mut sums = Vec::with_capacity(parts.len());
    for part in parts {
        context.proceed()?;
        let no_lift =
            || Error::invalid("the factors of a square-free polynomial are not coprime: the ring is no field");
        let [factor, cofactor] = lift_series(&rows, part, rows.len() + powers).ok_or_else(no_lift)?;
        let slopes: Vec<_> = factor.iter().map(Univariate::derivative).collect();
        let at = |power: usize| (0..=power).map(|k| &slopes[k] * &cofactor[power - k]).sum::<Univariate<F>>();
        sums.push((rows.len()..rows.len() + powers).map(at).collect::<Vec<_>>());
    }
    let entry = |row: usize, part: usize| sums[part][row / degree].coefficient(row % degree);
    let solutions = Matrix::from_fn(field.clone(), powers * degree, parts.len(), entry).kernel()?.transpose();
    // Parts that have the same coefficient in every solution have it in the vector of every true factor.
    let mut blocks: Vec<(&[F::Element], Univariate<F>)> = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        match blocks.iter_mut().find(|(coefficients, _)| *coefficients == solutions.row(index)) {
            Some((_, block)) => *block *= part,
            None => blocks.push((solutions.row(index), part.clone())),
        }
    }
    Ok(blocks.into_iter().map(|(_, block)| block).collect())
}

/// The coefficient of each power of `t` at `point + t · direction`, as a polynomial in the main variable.
fn restriction<F: Field>(field: &F, terms: &Terms<F>, [point, direction]: [&[F::Element]; 2]) -> Vec<Univariate<F>> {
    let constant = |c: F::Element| Univariate::new(field.clone(), vec![c]);
    let mut powers = vec![vec![constant(field.one())]; point.len()];
    let mut columns = Vec::new();
    for (exponents, c) in terms {
        let mut value = constant(c.clone());
        for (variable, powers) in powers.iter_mut().enumerate() {
            let exponent = exponents[variable + 1] as usize;
            while powers.len() <= exponent {
                let coordinate = value.with(vec![point[variable].clone(), direction[variable].clone()]);
                powers.push(coordinate * &powers[powers.len() - 1]);
            }
            value *= &powers[exponent];
        }
        columns.resize(columns.len().max(exponents[0] as usize + 1), constant(field.zero()));
        columns[exponents[0] as usize] += value;
    }
    let length = columns.iter().map(|column| column.coefficients().len()).max().unwrap_or(0);
    let row = |power| Univariate::new(field.clone(), columns.iter().map(|column| column.coefficient(power)).collect());
    (0..length).map(row).collect()
}
