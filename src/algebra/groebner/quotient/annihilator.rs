//! Polynomials that vanish at `t`: its minimal and its characteristic polynomial.
//!
//! They differ where `t` takes one value at several solutions, and at multiple points that `t` does not generate. All
//! results here are proved: chance decides only how long they take.

use zeroset_impls::{Echelon, Matrix, PointTree, Univariate};
use zeroset_traits::{Context, DensePoly, Field, Poly, Result};

use super::Operator;
use super::operator::chain_from;

/// A minimal polynomial is *short* if its degree is below this share of the dimension. Looking for one then costs
/// about a hundredth of Wiedemann's method.
const SHORT_SHARE: usize = 32;

/// A degree up to this is short too, if it is at most a quarter of the dimension.
const ALWAYS_SHORT: usize = 16;

/// No longer one is short, because the search takes time quadratic in the degree.
const NEVER_SHORT: usize = 512;

/// Determinants give the characteristic polynomial if they take at most this many multiplications for each entry of
/// the matrix: about what Wiedemann's method takes after compression.
const DETERMINANT_WORK: f64 = 64.0;

impl<F: Field> Operator<F> {
    /// The minimal polynomial of `t` if its degree is far below the dimension: the first relation among its powers.
    pub(crate) fn short_minimal_polynomial(&self, context: &Context) -> Result<Option<Univariate<F>>> {
        let (field, size) = (self.field(), self.size());
        // A power of `t - a` vanishes at a multiple point once it exceeds the degree of all standard monomials. Twice
        // that degree leaves room for a few points.
        let limit = (size / SHORT_SHARE).clamp(ALWAYS_SHORT, NEVER_SHORT).min(size / 4).min(2 * self.levels.len());
        // Each row is a power of `t`, and then its combination of the powers.
        let (mut echelon, mut power) = (Echelon::new(field.clone(), size + limit + 1), self.one());
        for degree in 0..=limit {
            context.proceed()?;
            let mut row = power.clone();
            row.resize(size + limit + 1, field.zero());
            row[size + degree] = field.one();
            echelon.insert(row)?;
            if echelon.pivots()[degree] >= size {
                return Ok(Some(Univariate::new(field.clone(), echelon.row(degree)[size..].to_vec()).monic()?));
            }
            power = self.multiply(&power);
        }
        Ok(None)
    }

    /// The minimal polynomial of `t`, and the similar operator on which it was found.
    fn minimal_and_compressed(&self, context: &Context) -> Result<(Univariate<F>, Self)> {
        if let Some(short) = self.short_minimal_polynomial(context)? {
            return Ok((short, self.clone()));
        }
        let (field, operator) = (self.field(), self.clone().compressed(context)?);
        // Each round finds a divisor of what is missing. Until that is all, `rest = found(t)` is not zero.
        let (mut found, mut rest) = (Univariate::from_integers(field.clone(), &[1]), self.one());
        for stream in 0.. {
            let (missing, mut sequence) = (self.size() + 1 - found.coefficients().len(), Vec::new());
            let mut record = |values: &[F::Element]| sequence.push(field.dot(values, &rest));
            operator.iterate_functional(&operator.functional(stream, context), 2 * missing, &mut record, context)?;
            let factor = Univariate::minimal_polynomial(field.clone(), &sequence);
            found = &found * &factor;
            if found.degree() == Some(self.size()) {
                break;
            }
            rest = operator.apply(&factor, &rest, context)?;
            if rest.iter().all(|entry| field.is_zero(entry)) {
                break;
            }
        }
        Ok((found, operator))
    }

    /// The monic polynomial of least degree that vanishes at `t`.
    pub(crate) fn minimal_polynomial(&self, context: &Context) -> Result<Univariate<F>> {
        Ok(self.minimal_and_compressed(context)?.0)
    }

    /// The minimal polynomial, and the characteristic one if that takes no more than quadratic time.
    ///
    /// With `k` [chains](super::compression), the characteristic polynomial is a determinant of order `k`. Its quotient
    /// by the minimal polynomial is interpolated from values, for which the prime field must be large enough.
    pub(crate) fn minimal_and_characteristic(
        &self,
        context: &Context,
    ) -> Result<(Univariate<F>, Option<Univariate<F>>)> {
        let (field, size) = (self.field(), self.size());
        let (minimal, operator) = self.minimal_and_compressed(context)?;
        let missing = size + 1 - minimal.coefficients().len();
        if missing == 0 {
            return Ok((minimal.clone(), Some(minimal)));
        }
        let (order, dimension) = ((size - operator.shifts.len()) as f64, size as f64);
        let work = (missing + 1) as f64 * (order * dimension + 2.0 * order.powi(3));
        let lacks_points = field.characteristic().to_u64().is_some_and(|p| p != 0 && p <= size as u64);
        if lacks_points || work > DETERMINANT_WORK * dimension * dimension {
            return Ok((minimal, None));
        }
        let (relations, mut points, mut values) = (Relations::new(operator), Vec::new(), Vec::new());
        for point in (0..).map(|k| field.integer(k)) {
            context.proceed()?;
            let Ok(inverse) = field.invert(&minimal.evaluate(&point)) else { continue };
            values.push(field.mul(&relations.at(&point).determinant()?, &inverse));
            points.push(point);
            if points.len() > missing {
                break;
            }
        }
        let characteristic = PointTree::new(field.clone(), &points).interpolate(&values)? * &minimal;
        Ok((minimal, Some(characteristic)))
    }
}

/// For each chain, the relation `t^length · g_i = Σ_j P_ij(t) · g_j` between the bottoms `g` of the chains.
struct Relations<F: Field> {
    lengths: Vec<usize>,
    /// Row `i` holds the coefficients of `P_i0`, `P_i1`, and so on.
    rows: Matrix<F>,
}

impl<F: Field> Relations<F> {
    fn new(operator: Operator<F>) -> Self {
        let (field, size, below) = (operator.field().clone(), operator.size(), operator.below());
        let (tops, mut rows) = operator.into_top_rows();
        let chains: Vec<Vec<_>> = tops.iter().map(|&top| chain_from(top, &below).collect()).collect();
        let order: Vec<_> = chains.iter().flat_map(|chain| chain.iter().rev()).collect();
        for row in rows.chunks_mut(size) {
            row.clone_from_slice(&order.iter().map(|&&place| row[place].clone()).collect::<Vec<_>>());
        }
        Self { lengths: chains.iter().map(Vec::len).collect(), rows: Matrix::new(field, tops.len(), size, rows) }
    }

    /// `diag(t^length) - P` at `t = point`.
    fn at(&self, point: &F::Element) -> Matrix<F> {
        let (field, order) = (self.rows.ring(), self.lengths.len());
        let mut powers = vec![field.one()];
        for exponent in 0..self.lengths.iter().copied().max().unwrap_or(0) {
            powers.push(field.mul(&powers[exponent], point));
        }
        let mut matrix = Matrix::zero(field.clone(), order, order);
        for i in 0..order {
            let mut row = self.rows.row(i);
            for (j, &length) in self.lengths.iter().enumerate() {
                matrix[(i, j)] = field.neg(&field.dot(&row[..length], &powers[..length]));
                row = &row[length..];
            }
            field.add_assign(&mut matrix[(i, i)], &powers[self.lengths[i]]);
        }
        matrix
    }
}
