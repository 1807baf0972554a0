//! Multiplication by a linear form, read from normal forms in the basis at hand.

use rayon::prelude::*;
use zeroset_impls::{Matrix, Monomial};
use zeroset_traits::{Context, Error, Field, MatrixView, MatrixViewMut, Result, RingExt, SparseVector};

use super::Quotient;
use crate::groebner::f4::{Basis, NormalForms};

/// The multiplications from which a product is shared between threads.
const PARALLEL_WORK: usize = 1 << 18;

/// The plan of the multiplication by the forms in some variables. It serves every basis with one skeleton.
///
/// It holds the normal forms of each variable, of the standard monomials, and of their multiples.
#[derive(Debug)]
pub(crate) struct Multiplication {
    forms: NormalForms,
    variables: usize,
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
        Ok(Self { forms: NormalForms::new(&basis.skeleton, monomials.iter(), context)?, variables: quotient.variables })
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
        Ok(Operator { shifts, sparse, dense_rows, dense, variables: self.forms.sparse(basis, &inputs, context)? })
    }
}

/// The matrix whose row for a standard monomial `m` is the normal form of `t · m`. The last monomial is 1.
pub(crate) struct Operator<F: Field> {
    /// The rows that are a single 1, with its column.
    pub(super) shifts: Vec<(u32, u32)>,
    /// The other rows that needed no reduction.
    pub(super) sparse: Vec<(u32, SparseVector<F::Element>)>,
    pub(super) dense_rows: Vec<u32>,
    pub(super) dense: Matrix<F>,
    /// The normal form of each variable.
    pub(super) variables: Vec<SparseVector<F::Element>>,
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

    /// Replaces linear functionals `ℓ`, the `width` columns of `values`, by `a ↦ ℓ(t · a)`.
    pub(super) fn pull_back(&self, values: &mut Vec<F::Element>, width: usize, scratch: &mut [Vec<F::Element>; 2]) {
        let (field, [next, products]) = (self.field(), scratch);
        let row = |index: u32| index as usize * width..(index as usize + 1) * width;
        next.resize(values.len(), field.zero());
        products.clear();
        products.resize(self.dense_rows.len() * width, field.zero());
        let multiply = |first: usize, products: &mut [F::Element]| {
            let count = products.len() / width;
            let rows = self.dense.view().part(first..first + count, 0..self.size());
            field.add_matrix_product(
                MatrixViewMut::new(products, count, width),
                rows,
                MatrixView::new(values, self.size(), width),
            );
        };
        if products.len() * self.size() < PARALLEL_WORK {
            multiply(0, products);
        } else {
            let share = self.dense_rows.len().div_ceil(rayon::current_num_threads());
            products.par_chunks_mut(share * width).enumerate().for_each(|(k, products)| multiply(k * share, products));
        }
        if width == 1 {
            self.shifts.iter().for_each(|&(to, from)| next[to as usize] = values[from as usize].clone());
            self.dense_rows.iter().zip(products.drain(..)).for_each(|(&to, product)| next[to as usize] = product);
        } else {
            self.shifts.iter().for_each(|&(to, from)| next[row(to)].clone_from_slice(&values[row(from)]));
            self.dense_rows
                .iter()
                .zip(products.chunks(width))
                .for_each(|(&to, product)| next[row(to)].clone_from_slice(product));
        }
        for (to, terms) in &self.sparse {
            next[row(*to)].fill(field.zero());
            terms.iter().for_each(|(from, c)| field.add_scaled(&mut next[row(*to)], c, &values[row(*from)]));
        }
        std::mem::swap(values, next);
    }

    pub(crate) fn matrix(&self) -> Matrix<F> {
        let mut matrix = Matrix::zero(self.field().clone(), self.size(), self.size());
        self.shifts.iter().for_each(|&(row, column)| matrix[(row as usize, column as usize)] = self.field().one());
        for (row, terms) in &self.sparse {
            terms.iter().for_each(|(column, c)| matrix[(*row as usize, *column as usize)] = c.clone());
        }
        for (index, &row) in self.dense_rows.iter().enumerate() {
            matrix.row_mut(row as usize).clone_from_slice(self.dense.row(index));
        }
        matrix
    }
}
