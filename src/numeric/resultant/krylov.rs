//! The few finite eigenvalues of a large pencil, by Arnoldi's method.

use zeroset_impls::{Complex, Complexes, Decompositions, Eigenpair, Matrix};
use zeroset_traits::{Result, Ring};

/// An eigenvalue with its eigenvector.
pub(super) type Pair<F> = (Complex<<F as Ring>::Element>, Vec<Complex<<F as Ring>::Element>>);

/// All eigenpairs of `a - u b`.
pub(super) fn all_pairs<F: Decompositions>(a: &Matrix<F>, b: &Matrix<F>) -> Result<Vec<Pair<F>>> {
    let pairs = a.ring().generalized_eigenpairs(a, b)?;
    Ok(pairs.into_iter().map(|Eigenpair { value, vector, .. }| (value, vector)).collect())
}

/// Approximate eigenpairs of `a - u b` from a Krylov space of dimension `steps`.
///
/// The infinite eigenvalues are zeros of `(a - σ b)⁻¹ b`, so its powers soon leave only the finite ones.
pub(super) fn leading_pairs<F: Decompositions>(a: &Matrix<F>, b: &Matrix<F>, steps: usize) -> Result<Vec<Pair<F>>> {
    let (field, c, size) = (a.ring(), Complexes::new(a.ring().clone()), a.rows());
    let (shift, operator) = a.shift_and_invert(b)?;
    let columns = operator.transpose();
    let mut hessenberg = Matrix::zero(field.clone(), steps + 1, steps);
    let mut basis: Vec<Vec<F::Element>> = Vec::new();
    let mut next: Vec<_> = (1..=size).map(|k| field.double((k as f64).sqrt().fract() - 0.4)).collect();
    for step in 0..steps {
        let norm = field.sqrt(&field.dot(&next, &next));
        let Ok(inverse) = field.invert(&norm) else { break };
        field.scale(&mut next, &inverse);
        if step > 0 {
            hessenberg[(step, step - 1)] = norm;
        }
        basis.push(std::mem::replace(&mut next, vec![field.zero(); size]));
        basis[step].iter().enumerate().for_each(|(k, share)| field.add_scaled(&mut next, share, columns.row(k)));
        // The second pass restores the orthogonality that cancellation takes from the first.
        for (row, vector) in basis.iter().enumerate().chain(basis.iter().enumerate()) {
            let share = field.dot(vector, &next);
            field.add_scaled(&mut next, &field.neg(&share), vector);
            field.add_assign(&mut hessenberg[(row, step)], &share);
        }
    }
    let schur =
        field.schur(&Matrix::from_fn(field.clone(), basis.len(), basis.len(), |i, j| hessenberg[(i, j)].clone()))?;
    let pair = |(index, inverse): (usize, &Complex<F::Element>)| {
        let [mut re, mut im] = [(); 2].map(|()| vec![field.zero(); size]);
        for (share, vector) in schur.eigenvector(index).iter().zip(&basis) {
            field.add_scaled(&mut re, &share.re, vector);
            field.add_scaled(&mut im, &share.im, vector);
        }
        let vector = re.into_iter().zip(im).map(|(re, im)| Complex::new(re, im)).collect();
        Some((c.add(&c.real(shift.clone()), &c.invert(inverse).ok()?), vector))
    };
    Ok(schur.eigenvalues().iter().enumerate().filter_map(pair).collect())
}
