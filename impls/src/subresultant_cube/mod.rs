//! Subresultants over a finite field, kept as values and interpolated on demand.

mod integers;
mod lanes;
mod progression;
#[cfg(test)]
mod tests;

use std::ops::Range;

use zeroset_traits::{Context, DensePoly, Error, FiniteField, Result, Ring};

use self::progression::Progression;
use crate::multivariate::cube::{MOST_COEFFICIENTS, place, sparse, volume};
use crate::parallel;
use crate::{Matrix, Polynomial, PolynomialRing, Univariate, UnivariateRing};

/// The points that go through Euclid's algorithm together: whole vectors, in rows that fall in different cache sets.
const BLOCK: usize = 208;

/// The subresultants of two polynomials in one of their variables, as [`Polynomial::subresultants`] lists them.
///
/// Kronecker's substitution makes one variable of the others, and the chain is computed at enough of its values. Only
/// the coefficients that are asked for are interpolated. A field with too few elements, or a cube beyond 2^28 values,
/// gets the whole chain by Ducos's method instead.
///
/// ```
/// use zeroset_impls::{PolynomialRing, PrimeField, SubresultantCube};
/// use zeroset_traits::{Context, Ring};
///
/// let ring = PolynomialRing::new(PrimeField::new(101)?, ["y", "x"]);
/// let (y, x) = (ring.variable(0), ring.variable(1));
/// let (f, g) = (&x * &x + &y + ring.one(), &y * &y + &x + ring.one());
/// let mut cube = SubresultantCube::new(&f, &g, 0, &Context::default())?;
/// assert_eq!(cube.subresultant(0)?.to_string(), "x^4+2*x^2+x+2");
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SubresultantCube<F: Ring> {
    ring: PolynomialRing<F>,
    variable: usize,
    indices: Range<usize>,
    /// Bounds on every coefficient of every subresultant.
    extents: Vec<usize>,
    source: Source<F>,
}

#[derive(Clone, Debug)]
enum Source<F: Ring> {
    Values(Box<Values<F>>),
    Dense(Vec<Univariate<UnivariateRing<F>>>),
    Sparse(Vec<Univariate<PolynomialRing<F>>>),
}

#[derive(Clone, Debug)]
struct Values<F: Ring> {
    points: Progression<F>,
    degrees: [usize; 2],
    inputs: Inputs<F>,
    /// The indices whose values are at hand.
    window: Range<usize>,
    /// For each block of points and each index of the window, one row for each coefficient.
    blocks: Vec<Vec<Vec<F::Element>>>,
    context: Context,
}

/// One row for each coefficient of the first polynomial, then of the second.
#[derive(Clone, Debug)]
enum Inputs<F: Ring> {
    Values(Vec<Vec<F::Element>>),
    /// Where they are short, a matrix product evaluates them on each block for less than storing the values costs.
    Coefficients(Matrix<F>),
}

impl<F: FiniteField> Inputs<F> {
    fn new(field: &F, rows: Vec<Vec<F::Element>>, points: &Progression<F>) -> Self {
        let longest = rows.iter().map(Vec::len).max().unwrap_or(0);
        if longest > rows.len().min(256) {
            return Self::Values(parallel::map(rows, |row| points.evaluate(row)));
        }
        let entry = |row: usize, column| rows[row].get(column).cloned().unwrap_or_else(|| field.zero());
        Self::Coefficients(Matrix::from_fn(field.clone(), rows.len(), longest, entry))
    }

    /// The values at some points, row by row.
    fn at(&self, points: &Progression<F>, columns: Range<usize>) -> Vec<F::Element> {
        match self {
            Self::Values(rows) => rows.iter().map(|row| &row[columns.clone()]).collect::<Vec<_>>().concat(),
            Self::Coefficients(rows) => (rows * &points.vandermonde(rows.columns(), columns)).into_entries(),
        }
    }
}

impl<F: FiniteField> SubresultantCube<F> {
    /// Fails unless `f` and `g` belong to one ring and `variable` occurs in both.
    pub fn new(f: &Polynomial<F>, g: &Polynomial<F>, variable: usize, context: &Context) -> Result<Self> {
        let (ring, field) = (f.ring().clone(), f.ring().base());
        let [m, n] = [f, g].map(|f| f.degree_in(variable) as usize);
        if ring != *g.ring() || m.min(n) == 0 {
            return Err(Error::invalid("subresultants need two polynomials of one ring in which the variable occurs"));
        }
        let extent = |other| if other == variable { 1 } else { degree_bound(f, g, variable, other).saturating_add(1) };
        let extents: Vec<_> = (0..ring.variables().len()).map(extent).collect();
        let source = if let Some(count) = volume(&extents).filter(|&count| count <= MOST_COEFFICIENTS / (m + n + 2)) {
            let rows = [f, g].map(|f| substituted(f, variable, &extents));
            if let Some(points) = Progression::new(field, count) {
                let inputs = Inputs::new(field, rows.into_iter().flatten().collect(), &points);
                Source::Values(Box::new(Values {
                    points,
                    degrees: [m, n],
                    inputs,
                    window: 0..0,
                    blocks: Vec::new(),
                    context: context.clone(),
                }))
            } else {
                let dense = |row| Univariate::new(field.clone(), row);
                let [a, b] = rows.map(|rows| {
                    Univariate::new(UnivariateRing::new(field.clone()), rows.into_iter().map(dense).collect())
                });
                Source::Dense(a.try_subresultants(&b, |_| context.proceed())?)
            }
        } else {
            let [a, b] = [f, g].map(|f| f.in_variable(variable).to_dense());
            Source::Sparse(a.try_subresultants(&b, |_| context.proceed())?)
        };
        Ok(Self { ring, variable, indices: 0..m.min(n), extents, source })
    }

    /// The indices of the subresultants: those below both degrees. Index 0 is the resultant.
    pub fn indices(&self) -> Range<usize> {
        self.indices.clone()
    }

    /// The coefficient of a power of the variable in a subresultant; the principal one if `exponent` equals `index`.
    pub fn coefficient(&mut self, index: usize, exponent: usize) -> Result<Polynomial<F>> {
        if !self.indices.contains(&index) {
            return Err(Error::invalid(format!("the subresultants have indices {:?}, not {index}", self.indices)));
        }
        Ok(match &mut self.source {
            _ if exponent > index => self.ring.zero(),
            Source::Values(values) => {
                sparse(&self.ring, &values.interpolate(self.ring.base(), index, exponent)?, &self.extents)
            }
            Source::Dense(chain) => {
                sparse(&self.ring, chain[index].coefficient(exponent).coefficients(), &self.extents)
            }
            Source::Sparse(chain) => chain[index].coefficient(exponent),
        })
    }

    /// One subresultant.
    pub fn subresultant(&mut self, index: usize) -> Result<Polynomial<F>> {
        let coefficients = (0..=index).map(|exponent| self.coefficient(index, exponent)).collect::<Result<_>>()?;
        Ok(self.ring.from_recursive(&Univariate::new(self.ring.clone(), coefficients), self.variable))
    }
}

impl<F: FiniteField> Values<F> {
    fn interpolate(&mut self, field: &F, index: usize, exponent: usize) -> Result<Vec<F::Element>> {
        let count = self.points.points();
        if !self.window.contains(&index) {
            // Windows double, so a walk up the chain repeats little, within the memory of a few inputs.
            let [m, n] = self.degrees;
            let window = index..m.min(n).min(index + index.min(8 * (m + n) / (index + 1)).max(2));
            let block = |start: usize| {
                self.context.proceed()?;
                let columns = start..count.min(start + BLOCK);
                let values = self.inputs.at(&self.points, columns.clone());
                let (a, b) = values.split_at((m + 1) * columns.len());
                Ok(lanes::subresultants(field, a, b, columns.len(), window.clone()))
            };
            self.blocks = parallel::try_map((0..count).step_by(BLOCK), block)?;
            self.window = window;
        }
        let rows = self.blocks.iter().map(|block| &block[index - self.window.start]);
        let row: Vec<_> =
            rows.map(|rows| &rows[exponent * (rows.len() / (index + 1))..][..rows.len() / (index + 1)]).collect();
        Ok(self.points.interpolate(row.concat()))
    }
}

/// A bound on the degree in `other` of `f`, `g` and their subresultants in `variable`.
fn degree_bound<F: Ring>(f: &Polynomial<F>, g: &Polynomial<F>, variable: usize, other: usize) -> usize {
    let [m, n] = [f, g].map(|f| u128::from(f.degree_in(variable)));
    // The degree when `variable` has this weight: 0 gives Sylvester's bound and 1 gives Bézout's.
    let degree = |f: &Polynomial<F>, weight: u128| {
        f.terms()
            .iter()
            .map(|(t, _)| u128::from(t.exponent(other)) + weight * u128::from(t.exponent(variable)))
            .max()
            .unwrap_or(0)
    };
    let bound = |weight| n * degree(f, weight) + m * degree(g, weight) - weight * m * n;
    bound(0).min(bound(1)).try_into().unwrap_or(usize::MAX)
}

/// The coefficients in `variable`, after Kronecker's substitution.
fn substituted<F: Ring>(f: &Polynomial<F>, variable: usize, extents: &[usize]) -> Vec<Vec<F::Element>> {
    let mut rows = vec![Vec::new(); f.degree_in(variable) as usize + 1];
    for (monomial, c) in f.terms() {
        let (row, place) = (&mut rows[monomial.exponent(variable) as usize], place(monomial, extents));
        row.resize(row.len().max(place + 1), f.ring().base().zero());
        row[place] = c.clone();
    }
    rows
}
