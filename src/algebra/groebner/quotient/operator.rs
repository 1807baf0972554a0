//! Multiplication by a linear form, read from normal forms in the basis at hand.

use std::ops::Range;

use zeroset_impls::{Matrix, Monomial, Univariate};
use zeroset_traits::{Context, Error, Field, MatrixView, MatrixViewMut, Result, RingExt, SparseVector};

use super::Quotient;
use crate::algebra::groebner::f4::{Basis, NormalForms};

/// The multiplications from which a product is shared between threads.
const PARALLEL_WORK: usize = 1 << 21;

/// The plan of the multiplication by the forms in some variables. It serves every basis with one skeleton.
///
/// It holds the normal forms of each variable, of the standard monomials, and of their multiples.
#[derive(Debug)]
pub(crate) struct Multiplication {
    forms: NormalForms,
    variables: usize,
    levels: Vec<Range<usize>>,
}

impl Multiplication {
    pub(crate) fn new<F: Field>(
        basis: &Basis<F>,
        quotient: &Quotient,
        used: &[usize],
        context: &Context,
    ) -> Result<Self> {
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
        Ok(Self { levels: degrees.map(level).collect(), forms, variables: quotient.variables })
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
        if inputs.len() * size > 1 << 32 {
            return Err(Error::limit(format!(
                "a multiplication matrix for {size} solutions has more than 2^32 entries"
            )));
        }
        let dense = self.forms.dense(basis, &inputs, context)?;
        let inputs: Vec<_> = variables.iter().map(|&position| vec![(position, field.one())]).collect();
        let tail = |terms: SparseVector<F::Element>| {
            let start = terms.first().map_or(size, |term| term.0 as usize);
            let mut tail = vec![field.zero(); size - start];
            terms.into_iter().for_each(|(column, c)| tail[column as usize - start] = c);
            tail
        };
        let variables = self.forms.sparse(basis, &inputs, context)?.into_iter().map(tail).collect();
        Ok(Operator { levels: self.levels.clone(), shifts, sparse, dense_rows, dense, variables })
    }
}

/// The matrix whose row for a standard monomial `m` is the normal form of `t · m`. The last monomial is 1.
pub(crate) struct Operator<F: Field> {
    /// The coordinates of the monomials of each degree, from 0 up.
    pub(super) levels: Vec<Range<usize>>,
    /// The rows that are a single 1, with its column.
    pub(super) shifts: Vec<(u32, u32)>,
    /// The other rows that needed no reduction.
    pub(super) sparse: Vec<(u32, SparseVector<F::Element>)>,
    pub(super) dense_rows: Vec<u32>,
    pub(super) dense: Matrix<F>,
    /// The coordinates of each variable, from the first that is not zero.
    pub(super) variables: Vec<Vec<F::Element>>,
}

impl<F: Field> Operator<F> {
    pub(crate) fn field(&self) -> &F {
        self.dense.ring()
    }

    pub(crate) fn size(&self) -> usize {
        self.dense.columns()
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
        for (row, terms) in &self.sparse {
            terms
                .iter()
                .for_each(|(column, c)| field.add_product(&mut product[*column as usize], c, &a[*row as usize]));
        }
        for (index, &row) in self.dense_rows.iter().enumerate().filter(|(_, row)| !field.is_zero(&a[**row as usize])) {
            field.add_scaled(&mut product, &a[row as usize], self.dense.row(index));
        }
        product
    }

    /// The values on the basis of the functional `a ↦ ℓ(t · a)`, from those of `ℓ`.
    pub(super) fn pull_back(&self, values: &[F::Element], next: &mut [F::Element]) {
        let field = self.field();
        let mut products = vec![field.zero(); self.dense_rows.len()];
        add_product(
            field,
            MatrixViewMut::new(&mut products, self.dense_rows.len(), 1),
            self.dense.view(),
            MatrixView::new(values, self.size(), 1),
        );
        self.dense_rows.iter().zip(products).for_each(|(&row, product)| next[row as usize] = product);
        self.shifts.iter().for_each(|&(row, column)| next[row as usize] = values[column as usize].clone());
        for (row, terms) in &self.sparse {
            next[*row as usize] = field.zero();
            terms
                .iter()
                .for_each(|(column, c)| field.add_product(&mut next[*row as usize], c, &values[*column as usize]));
        }
    }

    /// Takes time cubic in the size.
    pub(crate) fn characteristic_polynomial(&self) -> Result<Univariate<F>> {
        if self.size() > 1 << 14 {
            let size = self.size();
            return Err(Error::limit(format!(
                "{size} solutions that no linear form tells apart exceed the limit of 2^14"
            )));
        }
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

/// `target += left · right`, shared between threads if it is large.
pub(super) fn add_product<F: Field>(
    field: &F,
    target: MatrixViewMut<F::Element>,
    left: MatrixView<F::Element>,
    right: MatrixView<F::Element>,
) {
    fn share<F: Field>(
        field: &F,
        threads: usize,
        target: MatrixViewMut<F::Element>,
        left: MatrixView<F::Element>,
        right: MatrixView<F::Element>,
    ) {
        if threads < 2 || left.rows() < 16 {
            return field.add_matrix_product(target, left, right);
        }
        let half = (left.rows() / 2).next_multiple_of(4);
        let (upper, lower) = target.split_rows(half);
        let part = |target, rows| share(field, threads / 2, target, left.part(rows, 0..left.columns()), right);
        rayon::join(|| part(upper, 0..half), || part(lower, half..left.rows()));
    }
    let is_large = left.rows() * left.columns() * right.columns() >= PARALLEL_WORK;
    share(field, if is_large { rayon::current_num_threads() } else { 1 }, target, left, right);
}
