//! The decompositions of doubles, on the LAPACK of the system's OpenBLAS.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::Once;

use zeroset_traits::{Error, Result};

use super::{Decompositions, Eigenpair, Schur, Svd};
use crate::{Complex64, Doubles, Matrix};

#[link(name = "openblas")]
unsafe extern "C" {
    safe fn openblas_set_num_threads(count: c_int);
}

/// The entries column by column, as LAPACK takes them, and the numbers of rows and columns.
fn export(matrix: &Matrix<Doubles>) -> Result<(Vec<f64>, [i32; 2])> {
    // Threads of its own would ignore the caller's pool and make the rounding depend on their number.
    static ONE_THREAD: Once = Once::new();
    ONE_THREAD.call_once(|| openblas_set_num_threads(1));
    matrix.check_finite()?;
    if matrix.entries().len() > 1 << 28 {
        return Err(Error::limit("the matrix is too large for LAPACK's indices"));
    }
    Ok((matrix.transpose().entries().to_vec(), [matrix.rows() as i32, matrix.columns() as i32]))
}

fn export_square(matrix: &Matrix<Doubles>) -> Result<(Vec<f64>, i32)> {
    assert_eq!(matrix.rows(), matrix.columns(), "the matrix is not square");
    export(matrix).map(|(entries, [size, _])| (entries, size))
}

fn import_square(entries: &[f64], size: usize) -> Matrix<Doubles> {
    Matrix::from_fn(Doubles, size, size, |row, column| entries[column * size + row])
}

/// Calls a routine with its work array, that array's length and its status: first to ask for the length, then to work.
fn run(mut routine: impl FnMut(&mut [f64], i32, &mut i32)) -> Result<()> {
    let (mut wanted, mut status) = ([0.0], 0);
    routine(&mut wanted, -1, &mut status);
    let length = (wanted[0] as i32).max(1);
    routine(&mut vec![0.0; length as usize], length, &mut status);
    if status == 0 { Ok(()) } else { Err(Error::undecided(format!("LAPACK did not converge (status {status})"))) }
}

impl Decompositions for Doubles {
    fn schur(&self, matrix: &Matrix<Self>) -> Result<Schur<Self>> {
        let ((mut t, n), size) = (export_square(matrix)?, matrix.rows());
        let (mut q, mut re, mut im, stride) = (t.clone(), vec![0.0; size], vec![0.0; size], n.max(1));
        // SAFETY: `t` and `q` have n² entries, `re` and `im` have n, and without sorting no flags are touched.
        run(|work, length, status| unsafe {
            lapack::dgees(
                b'V',
                b'N',
                None,
                n,
                &mut t,
                stride,
                &mut 0,
                &mut re,
                &mut im,
                &mut q,
                stride,
                work,
                length,
                &mut [0],
                status,
            )
        })?;
        Schur::from_real(&import_square(&q, size), &import_square(&t, size))
    }

    fn eigenvalues(&self, matrix: &Matrix<Self>) -> Result<Vec<Complex64>> {
        let (mut a, n) = export_square(matrix)?;
        let (mut re, mut im) = (vec![0.0; matrix.rows()], vec![0.0; matrix.rows()]);
        // SAFETY: `a` has n² entries, `re` and `im` have n, and no vectors are asked for.
        run(|work, length, status| unsafe {
            lapack::dgeev(
                b'N',
                b'N',
                n,
                &mut a,
                n.max(1),
                &mut re,
                &mut im,
                &mut [0.0],
                1,
                &mut [0.0],
                1,
                work,
                length,
                status,
            )
        })?;
        Ok(re.into_iter().zip(im).map(|(re, im)| Complex64::new(re, im)).collect())
    }

    fn generalized_eigenpairs(&self, a: &Matrix<Self>, b: &Matrix<Self>) -> Result<Vec<Eigenpair<Self>>> {
        assert_eq!(a.rows(), b.rows(), "the matrices of a pencil differ in size");
        let (size, (mut a, n), (mut b, _)) = (a.rows(), export_square(a)?, export_square(b)?);
        let ([mut re, mut im, mut scale], mut right, stride) = ([(); 3].map(|_| vec![0.0; size]), a.clone(), n.max(1));
        // SAFETY: `a`, `b` and `right` have n² entries, the three lists have n, and no left vectors are asked for.
        run(|work, length, status| unsafe {
            lapack::dggev(
                b'N',
                b'V',
                n,
                &mut a,
                stride,
                &mut b,
                stride,
                &mut re,
                &mut im,
                &mut scale,
                &mut [0.0],
                1,
                &mut right,
                stride,
                work,
                length,
                status,
            )
        })?;
        // A conjugate pair shares two columns: the real and the imaginary part of the first vector.
        let entry = |k: usize, row: usize| match im[k] {
            0.0 => Complex64::from(right[k * size + row]),
            0.0.. => Complex64::new(right[k * size + row], right[(k + 1) * size + row]),
            _ => Complex64::new(right[(k - 1) * size + row], -right[k * size + row]),
        };
        let pair = |k| Eigenpair {
            value: Complex64::new(re[k], im[k]) / scale[k],
            vector: (0..size).map(|row| entry(k, row)).collect(),
        };
        Ok((0..size).map(pair).filter(|pair: &Eigenpair<Self>| pair.value.is_finite()).collect())
    }

    fn svd(&self, matrix: &Matrix<Self>) -> Result<Svd<Self>> {
        assert!(matrix.rows() >= matrix.columns(), "the matrix is wider than tall");
        let ((mut a, [m, n]), width) = (export(matrix)?, matrix.columns());
        let (mut values, mut vectors) = (vec![0.0; width], vec![0.0; width * width]);
        // SAFETY: `a` has m · n entries, `values` has n ≤ m, `vectors` has n², and no left vectors are asked for.
        run(|work, length, status| unsafe {
            lapack::dgesvd(
                b'N',
                b'A',
                m,
                n,
                &mut a,
                m.max(1),
                &mut values,
                &mut [0.0],
                1,
                &mut vectors,
                n.max(1),
                work,
                length,
                status,
            )
        })?;
        Ok(Svd { values, vectors: import_square(&vectors, width) })
    }
}
