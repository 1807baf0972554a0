//! The decompositions of doubles, on nalgebra. Where its iterations stall, the defaults take over.

use nalgebra::{DMatrix, linalg};
use zeroset_traits::Result;

use super::{Decompositions, Schur, Svd};
use crate::{Doubles, Matrix};

fn export(matrix: &Matrix<Doubles>) -> Result<DMatrix<f64>> {
    matrix.check_finite()?;
    Ok(DMatrix::from_row_slice(matrix.rows(), matrix.columns(), matrix.entries()))
}

fn import(matrix: &DMatrix<f64>) -> Matrix<Doubles> {
    Matrix::from_fn(Doubles, matrix.nrows(), matrix.ncols(), |row, column| matrix[(row, column)])
}

impl Decompositions for Doubles {
    fn schur(&self, matrix: &Matrix<Self>) -> Result<Schur<Self>> {
        if matrix.rows() < 3 {
            return Schur::by_rotations(matrix);
        }
        let real =
            linalg::Schur::try_new(export(matrix)?, f64::EPSILON, 6 * matrix.rows() + 30).map(linalg::Schur::unpack);
        real.and_then(|(q, t)| Schur::from_real(&import(&q), &import(&t)).ok())
            .map_or_else(|| Schur::by_rotations(matrix), Ok)
    }

    fn svd(&self, matrix: &Matrix<Self>) -> Result<Svd<Self>> {
        if matrix.columns() < 3 || matrix.rows() < matrix.columns() {
            return Svd::by_rotations(matrix);
        }
        match linalg::SVD::try_new(export(matrix)?, false, true, 5.0 * f64::EPSILON, 30 * matrix.columns()) {
            Some(linalg::SVD { v_t: Some(vectors), singular_values, .. }) => {
                Ok(Svd { values: singular_values.as_slice().to_vec(), vectors: import(&vectors) })
            }
            _ => Svd::by_rotations(matrix),
        }
    }
}
