//! Singular values by one-sided Jacobi rotations, at any precision.

use zeroset_traits::{Error, Result, RingExt, Sign};

use crate::sorting::Sorting;
use crate::{Matrix, RealFloats};

/// `A = U · diag(values) · vectors`, without `U`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Svd<F: RealFloats> {
    /// The singular values, largest first.
    pub values: Vec<F::Element>,
    /// The right singular vectors, as rows.
    pub vectors: Matrix<F>,
}

impl<F: RealFloats> Svd<F> {
    /// The default of [`Decompositions::svd`](super::Decompositions::svd).
    pub fn by_rotations(matrix: &Matrix<F>) -> Result<Self> {
        assert!(matrix.rows() >= matrix.columns(), "the matrix is wider than tall");
        matrix.check_finite()?;
        let (f, height, width) = (matrix.ring(), matrix.rows(), matrix.columns());
        // Each column is followed by its vector, so that one rotation moves both.
        let (transpose, identity) = (matrix.transpose(), Matrix::identity(f.clone(), width));
        let mut columns: Vec<_> = (0..width).map(|k| [transpose.row(k), identity.row(k)].concat()).collect();
        let noise = (height as f64).log2() + 1.0 - f64::from(f.precision());
        let floor = f.log2_magnitude(&f.dot(matrix.entries(), matrix.entries())) + 2.0 * noise;
        for _ in 0..100 {
            let mut orthogonal = true;
            for (i, j) in (0..width).flat_map(|j| (0..j).map(move |i| (i, j))) {
                let [xx, yy, xy] = [(i, i), (j, j), (i, j)].map(|(i, j)| f.dot(&columns[i][..height], &columns[j]));
                if f.log2_magnitude(&xy) <= floor.max((f.log2_magnitude(&xx) + f.log2_magnitude(&yy)) / 2.0 + noise) {
                    continue;
                }
                let hypotenuse = |x: &F::Element| f.sqrt(&f.add(&f.one(), &f.mul(x, x)));
                let cotangent = f.div(&f.sub(&yy, &xx), &f.add(&xy, &xy))?;
                let tangent = f.invert(&f.add(&f.abs(&cotangent), &hypotenuse(&cotangent)))?;
                let tangent = if f.sign(&cotangent) == Sign::Negative { f.neg(&tangent) } else { tangent };
                let (x, y, cosine) = (columns[i].clone(), columns[j].clone(), f.invert(&hypotenuse(&tangent))?);
                f.add_scaled(&mut columns[i], &f.neg(&tangent), &y);
                f.add_scaled(&mut columns[j], &tangent, &x);
                [i, j].into_iter().for_each(|k| f.scale(&mut columns[k], &cosine));
                orthogonal = false;
            }
            if orthogonal {
                let norm = |column: &Vec<F::Element>| f.sqrt(&f.dot(&column[..height], column));
                columns.order_by(|a, b| f.log2_magnitude(&norm(b)).total_cmp(&f.log2_magnitude(&norm(a))));
                let vectors = Matrix::from_fn(f.clone(), width, width, |k, entry| columns[k][height + entry].clone());
                return Ok(Self { values: columns.iter().map(norm).collect(), vectors });
            }
        }
        Err(Error::undecided("the singular value iteration does not converge"))
    }
}
