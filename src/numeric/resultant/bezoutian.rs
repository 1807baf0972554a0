//! The multivariate Bezoutian.

use std::collections::BTreeSet;

use zeroset_impls::{Matrix, Monomial, Polynomial, PolynomialRing};
use zeroset_traits::{Context, Error, Result, Ring};

use super::matrices::supports;

/// The most variables, and the most entries of the matrix.
const MAX_VARIABLES: usize = 10;
const MAX_ENTRIES: usize = 1 << 24;

/// The Bezoutian of `n + 1` polynomials in `n` variables: the determinant of the polynomials and their divided
/// differences between two copies `x` and `y` of the variables, written `Σ matrix[(i, j)] · rows[i](x) · columns[j](y)`.
///
/// Each maximal nonzero minor is a multiple of the resultant, also where base points make Macaulay's determinant vanish.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bezoutian<R: Ring> {
    /// The monomial of each row.
    pub rows: Vec<Monomial>,
    /// The monomial of each column.
    pub columns: Vec<Monomial>,
    /// The coefficients.
    pub matrix: Matrix<R>,
}

impl<R: Ring> Bezoutian<R> {
    /// The Bezoutian of `polynomials`.
    pub fn new(polynomials: &[Polynomial<R>], context: &Context) -> Result<Self> {
        let (_, n) = supports(polynomials, 1)?;
        if n > MAX_VARIABLES {
            return Err(Error::limit(format!("a Bezoutian takes at most {MAX_VARIABLES} variables")));
        }
        let base = polynomials[0].ring().base();
        let doubled = PolynomialRing::new(base.clone(), (0..2 * n).map(|k| format!("z{k}")));
        // Variables before `axis` come from y and those after it from x, and (x^e - y^e) / (x - y) = Σ x^k y^(e-1-k).
        let difference = |f: &Polynomial<R>, axis: usize| {
            doubled.polynomial(f.terms().iter().flat_map(|(monomial, c)| {
                let others = monomial
                    .powers()
                    .filter(move |&(v, _)| v != axis)
                    .map(move |(v, e)| (if v < axis { v + n } else { v }, e));
                let e = monomial.exponent(axis);
                (0..e).map(move |k| {
                    (Monomial::from_powers(others.clone().chain([(axis, k), (axis + n, e - 1 - k)])), c.clone())
                })
            }))
        };
        let row = |f: &Polynomial<R>| {
            [doubled.polynomial(f.terms().iter().cloned())]
                .into_iter()
                .chain((0..n).map(|axis| difference(f, axis)))
                .collect()
        };
        let terms = determinant(&doubled, &polynomials.iter().map(row).collect::<Vec<_>>(), context)?.into_terms();

        let part = |m: &Monomial, copy: usize| {
            Monomial::from_powers(m.powers().filter(|(v, _)| v / n == copy).map(|(v, e)| (v % n, e)))
        };
        let [rows, columns] =
            [0, 1].map(|copy| Vec::from_iter(terms.iter().map(|(m, _)| part(m, copy)).collect::<BTreeSet<_>>()));
        if rows.len() * columns.len() > MAX_ENTRIES {
            return Err(Error::limit(format!("the Bezoutian has more than {MAX_ENTRIES} entries")));
        }
        let mut matrix = Matrix::zero(base.clone(), rows.len(), columns.len());
        for (monomial, coefficient) in terms {
            let place = |list: &[Monomial], copy| list.partition_point(|other| *other < part(&monomial, copy));
            matrix[(place(&rows, 0), place(&columns, 1))] = coefficient;
        }
        Ok(Self { rows, columns, matrix })
    }
}

/// Laplace's expansion with one minor for each set of columns, which needs no division.
fn determinant<R: Ring>(ring: &R, rows: &[Vec<R::Element>], context: &Context) -> Result<R::Element> {
    let mut minors = vec![ring.one()];
    for set in 1..1usize << rows.len() {
        context.proceed()?;
        let (row, mut sum) = (&rows[set.count_ones() as usize - 1], ring.zero());
        for column in (0..rows.len()).filter(|column| set >> column & 1 == 1) {
            let term = ring.mul(&row[column], &minors[set ^ 1 << column]);
            sum = if (set >> column).count_ones() % 2 == 1 { ring.add(&sum, &term) } else { ring.sub(&sum, &term) };
        }
        minors.push(sum);
    }
    Ok(minors.pop().expect("the whole set"))
}
