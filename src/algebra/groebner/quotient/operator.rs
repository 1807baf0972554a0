//! The matrix of the multiplication by a linear form `t`.
//!
//! Its row for a standard monomial `m` is the normal form of `t · m`. If `t` is the last variable, most such products
//! are standard again, and their rows hold a single 1. So rows are stored in three kinds: shifts, sparse and dense.

use std::ops::Range;

use zeroset_impls::{Matrix, Monomial, Univariate, parallel};
use zeroset_traits::{Context, DensePoly, Error, Field, MatrixView, MatrixViewMut, Result, RingExt, SparseVector};

use super::Quotient;
use crate::algebra::groebner::f4::{Basis, NormalForms};

/// The matrix and its Krylov sequence take about the cube of their size, over this, in counted work.
const CUBE_PER_UNIT: u64 = 32;

/// A sparse entry costs about 20 dense ones, and sparse rows are not compressed. So rows are kept sparse only if fewer
/// than one entry in this many is nonzero.
const SPARSITY: usize = 64;

/// The rows whose normal forms are computed to judge that: one pass of the widest kernel.
const SAMPLE: usize = 32;

/// Below this dimension dense rows are cheap in any case, and no sample is taken.
const SAMPLED_DIMENSION: usize = 1024;

/// The most entries of the dense rows: 16 GiB over a prime field of one word.
const MAX_ENTRIES: u64 = 1 << 32;

/// The multiplications that are worth a task of their own.
const PIECE_WORK: usize = 1 << 19;

/// The pieces of a product are whole vectors of the widest kernel.
const PIECE_STEP: usize = 16;

/// The plan of the multiplication by the forms in some variables. It serves every basis with one skeleton.
///
/// It holds the normal forms of each variable, of the standard monomials, and of their multiples.
#[derive(Debug)]
pub(crate) struct Multiplication {
    forms: NormalForms,
    variables: usize,
    /// The coordinates of the monomials of each degree, from 0 up.
    levels: Vec<Range<usize>>,
    /// Whether the normal forms have so few terms that they are best stored sparse.
    is_sparse: bool,
}

impl Multiplication {
    /// The plan for the forms in which only the variables `used` occur.
    pub(crate) fn new<F: Field>(
        basis: &Basis<F>,
        quotient: &Quotient,
        used: &[usize],
        context: &Context,
    ) -> Result<Self> {
        context.charge((quotient.dimension() as u64).pow(3) / CUBE_PER_UNIT)?;
        let variables: Vec<_> = (0..quotient.variables).map(|variable| Monomial::power(variable, 1)).collect();
        let mut monomials = variables.clone();
        for standard in &quotient.standard {
            monomials.push(standard.clone());
            monomials.extend(used.iter().map(|&variable| standard * &variables[variable]));
        }
        let forms = NormalForms::new(&basis.skeleton, monomials.iter(), context)?;
        let (degrees, mut end) =
            (forms.standard().chunk_by(|a, b| a.degree() == b.degree()).rev(), quotient.dimension());
        let level = |monomials: &[Monomial]| {
            end -= monomials.len();
            end..end + monomials.len()
        };
        let levels = degrees.map(level).collect();
        let plan = Self { levels, forms, variables: quotient.variables, is_sparse: false };
        let sample = plan.sample(used.len());
        if sample.is_empty() {
            return Ok(plan);
        }
        let ones = |positions: &&[u32]| positions.iter().map(|&position| (position, basis.field.one())).collect();
        let rows = plan.forms.sparse(basis, &sample.iter().map(ones).collect::<Vec<_>>(), context)?;
        let terms: usize = rows.iter().map(Vec::len).sum();
        Ok(Self { is_sparse: SPARSITY * terms < rows.len() * quotient.dimension(), ..plan })
    }

    /// The positions of the products in some evenly spread rows that need a reduction; none for a small matrix.
    fn sample(&self, used: usize) -> Vec<&[u32]> {
        let size = self.standard().len();
        if size < SAMPLED_DIMENSION {
            return Vec::new();
        }
        let rows = self.forms.positions()[self.variables..].chunks(used + 1).map(|positions| &positions[1..]);
        let reducible: Vec<_> = rows.filter(|row| row.iter().any(|&column| column as usize >= size)).collect();
        let step = reducible.len().div_ceil(SAMPLE).max(1);
        reducible.into_iter().step_by(step).collect()
    }

    /// The basis of the quotient, decreasing.
    pub(crate) fn standard(&self) -> &[Monomial] {
        self.forms.standard()
    }

    /// The multiplication by the form with these `weights` on the variables of the plan.
    pub(crate) fn operator<F: Field>(
        &self,
        basis: &Basis<F>,
        weights: &[F::Element],
        context: &Context,
    ) -> Result<Operator<F>> {
        let (field, size) = (&basis.field, self.standard().len());
        let (variables, products) = self.forms.positions().split_at(self.variables);
        let (mut shifts, mut sparse, mut dense_rows, mut inputs) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for positions in products.chunks(weights.len() + 1) {
            let (row, terms) = (positions[0], positions[1..].iter().copied().zip(weights.iter().cloned()));
            match positions[1..] {
                [column] if (column as usize) < size && field.is_one(&weights[0]) => shifts.push((row, column)),
                ref columns if columns.iter().all(|&column| (column as usize) < size) => {
                    sparse.push((row, terms.collect()))
                }
                _ => {
                    dense_rows.push(row);
                    inputs.push(terms.collect());
                }
            }
        }
        if self.is_sparse {
            sparse.extend(dense_rows.drain(..).zip(self.forms.sparse(basis, &std::mem::take(&mut inputs), context)?));
        }
        if inputs.len() as u64 * size as u64 > MAX_ENTRIES {
            return Err(Error::limit(format!(
                "a multiplication matrix for {size} solutions has more than 2^32 entries"
            )));
        }
        let dense = self.forms.dense(basis, &inputs, context)?;
        let inputs: Vec<_> = variables.iter().map(|&position| vec![(position, field.one())]).collect();
        let span = |terms: SparseVector<F::Element>| {
            let start = terms.first().map_or(0, |term| term.0 as usize);
            let mut span = vec![field.zero(); terms.last().map_or(0, |term| term.0 as usize + 1) - start];
            terms.into_iter().for_each(|(column, c)| span[column as usize - start] = c);
            (start, span)
        };
        let variables = self.forms.sparse(basis, &inputs, context)?.into_iter().map(span).collect();
        Ok(Operator { levels: self.levels.clone(), shifts, sparse, dense_rows, dense, variables })
    }
}

/// The matrix whose row for a standard monomial `m` is the normal form of `t · m`. The last monomial is 1.
#[derive(Clone)]
pub(crate) struct Operator<F: Field> {
    /// The coordinates of the monomials of each degree, from 0 up.
    pub(super) levels: Vec<Range<usize>>,
    /// The rows that are a single 1, with its column.
    pub(super) shifts: Vec<(u32, u32)>,
    /// The other rows with few terms, each after its number.
    pub(super) sparse: Vec<(u32, SparseVector<F::Element>)>,
    /// The number of each row of `dense`.
    pub(super) dense_rows: Vec<u32>,
    pub(super) dense: Matrix<F>,
    /// The coordinates of each variable, from the first that is not zero to the last, after the place of the first.
    pub(super) variables: Vec<(usize, Vec<F::Element>)>,
}

/// The coordinates of a [chain](super::compression) from its `top` down, where each has the next [`below`](Operator::below) it.
pub(super) fn chain_from(top: usize, below: &[Option<u32>]) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(top), |&above| Some(below[above]? as usize))
}

/// Calls `add` on pieces of a vector of `sums`, each of so many `terms`. Threads share the pieces if that is much work.
fn in_pieces<E: Send>(sums: &mut [E], terms: usize, add: &(dyn Fn(Range<usize>, &mut [E]) + Sync)) {
    let pieces = sums.len() * terms / PIECE_WORK;
    if pieces < 2 {
        return add(0..sums.len(), sums);
    }
    let length = sums.len().div_ceil(pieces.min(rayon::current_num_threads())).next_multiple_of(PIECE_STEP);
    parallel::map(sums.chunks_mut(length).zip((0..).step_by(length)), |(piece, start)| {
        add(start..start + piece.len(), piece)
    });
}

impl<F: Field> Operator<F> {
    pub(crate) fn field(&self) -> &F {
        self.dense.ring()
    }

    pub(crate) fn size(&self) -> usize {
        self.dense.columns()
    }

    /// For each coordinate, the one that a shift moves to it.
    pub(super) fn below(&self) -> Vec<Option<u32>> {
        let mut below = vec![None; self.size()];
        self.shifts.iter().for_each(|&(from, to)| below[to as usize] = Some(from));
        below
    }

    /// The numbers of the rows that are no shifts, and those rows in full, one after another.
    pub(super) fn into_top_rows(self) -> (Vec<usize>, Vec<F::Element>) {
        let (zero, size) = (self.field().zero(), self.size());
        let tops =
            self.dense_rows.iter().chain(self.sparse.iter().map(|(row, _)| row)).map(|&top| top as usize).collect();
        let mut rows = self.dense.into_entries();
        for (_, terms) in self.sparse {
            let start = rows.len();
            rows.resize(start + size, zero.clone());
            terms.into_iter().for_each(|(column, c)| rows[start + column as usize] = c);
        }
        (tops, rows)
    }

    /// The coordinates of 1.
    pub(crate) fn one(&self) -> Vec<F::Element> {
        (1..=self.size()).map(|place| self.field().integer((place == self.size()).into())).collect()
    }

    /// The coordinates of `t · a` from those of `a`.
    pub(crate) fn multiply(&self, a: &[F::Element]) -> Vec<F::Element> {
        let field = self.field();
        let mut product = vec![field.zero(); self.size()];
        for &(row, column) in &self.shifts {
            field.add_assign(&mut product[column as usize], &a[row as usize]);
        }
        for (row, terms) in self.sparse.iter().filter(|(row, _)| !field.is_zero(&a[*row as usize])) {
            terms
                .iter()
                .for_each(|(column, c)| field.add_product(&mut product[*column as usize], c, &a[*row as usize]));
        }
        let factors: Vec<_> = self.dense_rows.iter().map(|&row| a[row as usize].clone()).collect();
        if factors.iter().any(|factor| !field.is_zero(factor)) {
            let terms = factors.len();
            in_pieces(&mut product, terms, &|columns, piece| {
                let (target, strip) =
                    (MatrixViewMut::new(piece, 1, columns.len()), self.dense.view().part(0..terms, columns));
                field.add_matrix_product(target, MatrixView::new(&factors, 1, terms), strip);
            });
        }
        product
    }

    /// The coordinates of `f(t) · a`, by Horner's rule.
    pub(crate) fn apply(&self, f: &Univariate<F>, a: &[F::Element], context: &Context) -> Result<Vec<F::Element>> {
        let mut value = vec![self.field().zero(); self.size()];
        for coefficient in f.coefficients().iter().rev() {
            context.proceed()?;
            value = self.multiply(&value);
            self.field().add_scaled(&mut value, coefficient, a);
        }
        Ok(value)
    }

    /// The [shifts](Self::shifts) as runs of consecutive rows, each with its first column.
    pub(super) fn runs(&self) -> Vec<(Range<usize>, usize)> {
        let runs = self.shifts.chunk_by(|a, b| (a.0 + 1, a.1 + 1) == *b);
        runs.map(|run| (run[0].0 as usize..run[0].0 as usize + run.len(), run[0].1 as usize)).collect()
    }

    /// What the coordinates in the given `part` of so many `parts` add to the products of the dense rows with `values`.
    pub(super) fn dense_products(&self, values: &[F::Element], part: usize, parts: usize) -> Vec<F::Element> {
        let columns = self.size() * part / parts..self.size() * (part + 1) / parts;
        let values = MatrixView::new(&values[columns.clone()], columns.len(), 1);
        let mut products = vec![self.field().zero(); self.dense_rows.len()];
        in_pieces(&mut products, columns.len(), &|rows, piece| {
            let (target, band) =
                (MatrixViewMut::new(piece, rows.len(), 1), self.dense.view().part(rows, columns.clone()));
            self.field().add_matrix_product(target, band, values);
        });
        products
    }

    /// The values on the basis of the functional `a ↦ ℓ(t · a)`, from the `values` of `ℓ`, their `products` with the dense
    /// rows, and the [`runs`](Self::runs).
    pub(super) fn pull_back(
        &self,
        values: &[F::Element],
        products: Vec<F::Element>,
        runs: &[(Range<usize>, usize)],
        next: &mut [F::Element],
    ) {
        let field = self.field();
        self.dense_rows.iter().zip(products).for_each(|(&row, product)| next[row as usize] = product);
        for (rows, column) in runs {
            match &mut next[rows.clone()] {
                [only] => only.clone_from(&values[*column]),
                run => run.clone_from_slice(&values[*column..][..rows.len()]),
            }
        }
        for (row, terms) in &self.sparse {
            next[*row as usize] = field.zero();
            terms
                .iter()
                .for_each(|(column, c)| field.add_product(&mut next[*row as usize], c, &values[*column as usize]));
        }
    }

    /// By dense elimination, in time cubic in the size.
    pub(crate) fn characteristic_polynomial(&self) -> Result<Univariate<F>> {
        let mut matrix = Matrix::zero(self.field().clone(), self.size(), self.size());
        self.shifts.iter().for_each(|&(row, column)| matrix[(row as usize, column as usize)] = self.field().one());
        for (row, terms) in &self.sparse {
            terms.iter().for_each(|(column, c)| matrix[(*row as usize, *column as usize)] = c.clone());
        }
        for (index, &row) in self.dense_rows.iter().enumerate() {
            matrix.row_mut(row as usize).clone_from_slice(self.dense.row(index));
        }
        matrix.characteristic_polynomial()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_hold_each_sum_once_and_at_its_place() {
        for threads in [1, 2, 3, 7] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            for (length, terms) in [(0, PIECE_WORK), (1, 5 * PIECE_WORK), (100, 1), (100, PIECE_WORK), (1025, 2000)] {
                let mut sums = vec![0; length];
                let add = |places: Range<usize>, piece: &mut [usize]| {
                    assert_eq!(places.len(), piece.len());
                    piece.iter_mut().zip(places).for_each(|(sum, place)| *sum += place + 1);
                };
                pool.install(|| in_pieces(&mut sums, terms, &add));
                assert_eq!(sums, (1..=length).collect::<Vec<_>>());
            }
        }
    }
}
