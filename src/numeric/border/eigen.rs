//! The simultaneous Schur form of commuting multiplication matrices.

use rand::RngExt;
use zeroset_impls::{Complex, Complexes, Decompositions, Matrix, Schur, SparseMatrix};
use zeroset_traits::{FloatField, Result, Ring, RingExt};

use crate::data::random::Generator;
use crate::numeric::newton::Guess;

/// The Schur form of a random combination of the matrices. Its invariant subspaces are those of all of them.
pub(super) struct Spectrum<F: Decompositions> {
    pub schur: Schur<F>,
    complexes: Complexes<F>,
    /// Balanced as the combination is.
    multiplications: Vec<SparseMatrix<Complexes<F>>>,
}

impl<F: Decompositions> Spectrum<F> {
    pub fn new(field: &F, multiplications: &[SparseMatrix<F>], random: &mut Generator) -> Result<Self> {
        let (size, complexes) = (multiplications[0].columns(), Complexes::new(field.clone()));
        let mut combination = Matrix::zero(field.clone(), size, size);
        for matrix in multiplications {
            let weight = field.double(random.random_range(0.25..1.0) * if random.random() { 1.0 } else { -1.0 });
            for (i, row) in matrix.rows().iter().enumerate() {
                row.iter().for_each(|(j, entry)| field.add_product(&mut combination[(i, *j)], &weight, entry));
            }
        }
        let exponents = combination.balancing();
        let balanced = |matrix: &SparseMatrix<F>| {
            let row = |(row, own): (&Vec<(usize, F::Element)>, &i32)| {
                row.iter()
                    .map(|(j, entry)| (*j, complexes.real(field.times_power_of_two(entry, exponents[*j] - own))))
                    .collect()
            };
            SparseMatrix::new(complexes.clone(), size, matrix.rows().iter().zip(&exponents).map(row).collect())
        };
        let multiplications = multiplications.iter().map(balanced).collect();
        Ok(Self { schur: field.schur(&combination.balanced(&exponents))?, complexes, multiplications })
    }

    /// The point of eigenvalue number `index`, if that is simple.
    pub fn simple_point(&self, index: usize) -> Option<Guess<F>> {
        self.point(&[&self.schur.eigenvector(index)])
    }

    /// The mean eigenvalue of each matrix on an invariant subspace, whose `basis` is orthogonal and of equal lengths.
    pub fn point(&self, basis: &[&[Complex<F::Element>]]) -> Option<Guess<F>> {
        let c = &self.complexes;
        let (mut traces, mut weight) = (vec![c.zero(); self.multiplications.len()], c.zero());
        for vector in basis {
            let conjugate: Vec<_> = vector.iter().map(|z| c.conjugate(z)).collect();
            c.add_assign(&mut weight, &c.dot(&conjugate, vector));
            for (trace, matrix) in traces.iter_mut().zip(&self.multiplications) {
                c.add_assign(trace, &c.dot(&conjugate, &matrix.apply(vector)));
            }
        }
        traces.iter().map(|trace| c.div(trace, &weight).ok()).collect()
    }
}
