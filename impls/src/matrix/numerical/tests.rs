use zeroset_traits::{FloatField, Inexact, Ring};

use super::*;
use crate::{Complexes, Doubles};

fn scrambled<F: Ring>(field: &F, rows: usize, columns: usize, seed: usize) -> Matrix<F> {
    Matrix::from_fn(field.clone(), rows, columns, |i, j| {
        field.integer(((seed + 7 * i * i + 3 * j).pow(3) % 101) as i64 - 50)
    })
}

fn assert_near<F: Inexact>(a: &Matrix<F>, b: &Matrix<F>) {
    let error = (a - b).entries().iter().map(|z| a.ring().log2_magnitude(z)).fold(f64::NEG_INFINITY, f64::max);
    assert!(error < 24.0 - f64::from(a.ring().precision()), "an error of 2^{error}");
}

fn check<F: Decompositions>(f: F) {
    let c = Complexes::new(f.clone());
    let complex = |a: &Matrix<F>| a.map(c.clone(), |entry| c.real(entry.clone()));
    let cycle = Matrix::from_fn(f.clone(), 6, 6, |i, j| f.integer(i64::from((i + 1) % 6 == j)));
    let nilpotent = Matrix::from_fn(f.clone(), 5, 5, |i, j| f.integer(i64::from(i == j + 1)));
    let squares = [0, 1, 2, 9].map(|size| scrambled(&f, size, size, 1));
    for a in squares.into_iter().chain([cycle, nilpotent, Matrix::zero(f.clone(), 3, 3)]) {
        let size = a.rows();
        for mut schur in [f.schur(&a).unwrap(), Schur::by_rotations(&a).unwrap()] {
            let before = schur.eigenvalues();
            schur.sort(&(0..size).rev().collect::<Vec<_>>());
            let column = |values| Matrix::new(c.clone(), size, 1, values);
            assert_near(&column(schur.eigenvalues()), &column(before.into_iter().rev().collect()));
            let (t, q) = (schur.triangle(), schur.vectors().transpose());
            assert!((0..size).all(|i| (0..i).all(|j| c.is_zero(&t[(i, j)]))));
            assert_near(&(&q * t * schur.vectors().map(c.clone(), |z| c.conjugate(z))), &complex(&a));
        }
        let sum = f.eigenvalues(&a).unwrap().iter().fold(c.zero(), |sum, z| c.add(&sum, z));
        assert!(c.magnitude(&(0..size).fold(sum, |rest, k| c.sub(&rest, &c.real(a[(k, k)].clone())))) < 1e-10);
    }

    let (a, b) = (scrambled(&f, 7, 7, 2), scrambled(&f, 7, 7, 30));
    let pairs = f.generalized_eigenpairs(&a, &b).unwrap();
    assert_eq!(pairs.len(), 7);
    for Eigenpair { value, vector } in pairs {
        let (v, value) = (Matrix::new(c.clone(), 7, 1, vector), Matrix::new(c.clone(), 1, 1, vec![value]));
        assert!(v.entries().iter().any(|z| c.magnitude(z) > 0.01));
        assert_near(&(complex(&a) * &v), &(complex(&b) * &v * value));
    }
    assert_near(&a.solve_pivoted(&(&a * &b)).unwrap(), &b);

    let (tall, x) = (scrambled(&f, 8, 4, 5), scrambled(&f, 4, 2, 9));
    assert_near(&tall.least_squares(&(&tall * &x)).unwrap(), &x);
    for Svd { values, vectors } in [f.svd(&tall).unwrap(), Svd::by_rotations(&tall).unwrap()] {
        assert!(values.is_sorted_by(|a, b| f.magnitude(a) >= f.magnitude(b)));
        let scaled = Matrix::from_fn(f.clone(), 4, 4, |i, j| f.mul(&values[i], &vectors[(i, j)]));
        assert_near(&(scaled.transpose() * &scaled), &(tall.transpose() * &tall));
    }

    let (spoilt, zero) = (a.map(f.clone(), |_| f.double(f64::NAN)), Matrix::zero(f.clone(), 7, 7));
    assert!(f.schur(&spoilt).is_err() && f.svd(&spoilt).is_err() && zero.solve_pivoted(&a).is_err());
}

#[test]
fn decompositions_multiply_back() {
    check(Doubles);
    check(BigFloats::new(150).unwrap());
}
