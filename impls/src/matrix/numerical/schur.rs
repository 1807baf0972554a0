//! The complex Schur form, by plane rotations at any precision.

use zeroset_traits::{Error, FloatField, Inexact, Result, Ring, RingExt};

use crate::{Complex, Complexes, Matrix, RealFloats};

/// `A = Q · T · Q*` with `Q` unitary and `T` upper triangular.
#[derive(Clone, Debug)]
pub struct Schur<F: RealFloats> {
    triangle: Matrix<Complexes<F>>,
    /// The transpose of `Q`, so that each vector is contiguous.
    vectors: Matrix<Complexes<F>>,
}

/// The unitary matrix `[[cosine, sine], [-conj(sine), cosine]]`.
struct Rotation<F: RealFloats> {
    cosine: F::Element,
    sine: Complex<F::Element>,
}

impl<F: RealFloats> Rotation<F> {
    /// The rotation that takes `(a, b)` to a multiple of `(1, 0)`; `None` if there is nothing to do.
    fn clearing(c: &Complexes<F>, a: &Complex<F::Element>, b: &Complex<F::Element>) -> Option<Self> {
        let (size_a, size_b) = (c.abs(a), Some(c.abs(b)).filter(|size| !c.is_zero(size))?);
        let inverse = c.invert(&c.abs(&Complex::new(size_a.re.clone(), size_b.re))).ok()?;
        let phase = c.div(a, &size_a).unwrap_or_else(|_| c.one());
        Some(Self { cosine: c.mul(&size_a, &inverse).re, sine: c.mul(&c.mul(&phase, &c.conjugate(b)), &inverse) })
    }

    /// Rotates the pair of entries at `first` and `second`.
    #[inline]
    fn apply(&self, matrix: &mut Matrix<Complexes<F>>, first: (usize, usize), second: (usize, usize)) {
        let (c, r, x, y) = (matrix.ring(), matrix.ring().reals(), &matrix[first], &matrix[second]);
        let scaled = |z: &Complex<F::Element>| Complex::new(r.mul(&self.cosine, &z.re), r.mul(&self.cosine, &z.im));
        let pair = (c.add(&scaled(x), &c.mul(&self.sine, y)), c.sub(&scaled(y), &c.mul(&c.conjugate(&self.sine), x)));
        (matrix[first], matrix[second]) = pair;
    }
}

impl<F: RealFloats> Schur<F> {
    /// The default of [`Decompositions::schur`](super::Decompositions::schur): the QR algorithm with single shifts.
    pub fn by_rotations(matrix: &Matrix<F>) -> Result<Self> {
        assert_eq!(matrix.rows(), matrix.columns(), "the matrix is not square");
        matrix.check_finite()?;
        let (c, size) = (Complexes::new(matrix.ring().clone()), matrix.rows());
        let triangle = matrix.map(c.clone(), |entry| c.real(entry.clone()));
        let mut schur = Self { triangle, vectors: Matrix::identity(c, size) };
        for column in 0..size {
            (column + 1..size - 1).rev().for_each(|row| schur.clear_below(row, column, size));
        }
        schur.iterate()
    }

    /// The complex form of a real one, `q · t · qᵀ` with blocks of size one or two on the diagonal of `t`.
    pub fn from_real(q: &Matrix<F>, t: &Matrix<F>) -> Result<Self> {
        t.check_finite()?;
        let (c, size) = (Complexes::new(t.ring().clone()), t.rows());
        let entry = |i: usize, j: usize| if i <= j + 1 { c.real(t[(i, j)].clone()) } else { c.zero() };
        let vectors = Matrix::from_fn(c.clone(), size, size, |i, j| c.real(q[(j, i)].clone()));
        Self { triangle: Matrix::from_fn(c.clone(), size, size, entry), vectors }.iterate()
    }

    /// `T`.
    pub fn triangle(&self) -> &Matrix<Complexes<F>> {
        &self.triangle
    }

    /// The columns of `Q`, as rows. The first `k` span the invariant subspace of the first `k` eigenvalues.
    pub fn vectors(&self) -> &Matrix<Complexes<F>> {
        &self.vectors
    }

    /// The diagonal of `T`.
    pub fn eigenvalues(&self) -> Vec<Complex<F::Element>> {
        (0..self.triangle.rows()).map(|k| self.triangle[(k, k)].clone()).collect()
    }

    /// An eigenvector of eigenvalue number `index`.
    pub fn eigenvector(&self, index: usize) -> Vec<Complex<F::Element>> {
        let (c, t) = (self.triangle.ring(), &self.triangle);
        let (mut shares, mut vector) = (vec![c.one(); index + 1], self.vectors.row(index).to_vec());
        for row in (0..index).rev() {
            // Equal eigenvalues count as one rounding error apart.
            let inverse = c.invert(&c.sub(&t[(index, index)], &t[(row, row)]));
            let inverse = inverse.unwrap_or_else(|_| c.times_power_of_two(&c.one(), c.precision() as i32));
            shares[row] = c.mul(&c.dot(&t.row(row)[row + 1..], &shares[row + 1..]), &inverse);
            c.add_scaled(&mut vector, &shares[row], self.vectors.row(row));
        }
        vector
    }

    /// Sorts the eigenvalues by their `keys`, and keeps the order among equal keys.
    #[doc(hidden)]
    pub fn sort(&mut self, keys: &[usize]) {
        let (mut keys, c) = (keys.to_vec(), self.triangle.ring().clone());
        for next in 1..keys.len() {
            let place = keys[..next].partition_point(|&key| key <= keys[next]);
            keys[place..=next].rotate_right(1);
            for k in (place..next).rev() {
                let gap = c.sub(&self.triangle[(k + 1, k + 1)], &self.triangle[(k, k)]);
                if let Some(rotation) = Rotation::clearing(&c, &self.triangle[(k, k + 1)], &gap) {
                    self.rotate(&rotation, k, k, k + 2);
                    self.triangle[(k + 1, k)] = c.zero();
                }
            }
        }
    }

    /// The similarity by `rotation` in the plane `k, k + 1`, whose rows are zero before `from` and whose columns are
    /// zero from `until` on.
    fn rotate(&mut self, rotation: &Rotation<F>, k: usize, from: usize, until: usize) {
        let size = self.triangle.rows();
        let adjoint =
            Rotation { cosine: rotation.cosine.clone(), sine: self.triangle.ring().conjugate(&rotation.sine) };
        (from..size).for_each(|j| rotation.apply(&mut self.triangle, (k, j), (k + 1, j)));
        (0..until).for_each(|i| adjoint.apply(&mut self.triangle, (i, k), (i, k + 1)));
        (0..size).for_each(|j| adjoint.apply(&mut self.vectors, (k, j), (k + 1, j)));
    }

    fn clear_below(&mut self, row: usize, column: usize, until: usize) {
        let t = &self.triangle;
        if let Some(rotation) = Rotation::clearing(t.ring(), &t[(row, column)], &t[(row + 1, column)]) {
            self.rotate(&rotation, row, column, until);
        }
        self.triangle[(row + 1, column)] = self.triangle.ring().zero();
    }

    /// Takes a Hessenberg matrix to a triangle.
    fn iterate(mut self) -> Result<Self> {
        let c = self.triangle.ring().clone();
        let largest = self.triangle.entries().iter().map(|z| c.log2_magnitude(z)).fold(f64::NEG_INFINITY, f64::max);
        let bits = f64::from(c.precision());
        for last in (1..self.triangle.rows()).rev() {
            for sweep in 1.. {
                crate::interruption::point();
                let t = &self.triangle;
                // Small next to its neighbours keeps small eigenvalues accurate; small next to all is still stable.
                let negligible = |&k: &usize| {
                    let near = c.log2_magnitude(&t[(k, k)]).max(c.log2_magnitude(&t[(k - 1, k - 1)]));
                    c.log2_magnitude(&t[(k, k - 1)]) <= 1.0 - bits + if sweep > 20 { largest } else { near }
                };
                let first = (1..=last).rev().find(negligible).unwrap_or(0);
                if first > 0 {
                    self.triangle[(first, first - 1)] = c.zero();
                }
                if first == last {
                    break;
                }
                if sweep > 100 + 4 * c.precision() {
                    return Err(Error::undecided("the eigenvalue iteration does not converge"));
                }
                let t = &self.triangle;
                let top = c.sub(&t[(first, first)], &self.shift(last, sweep));
                if let Some(rotation) = Rotation::clearing(&c, &top, &t[(first + 1, first)]) {
                    self.rotate(&rotation, first, first, (first + 3).min(last + 1));
                }
                (first + 1..last).for_each(|row| self.clear_below(row, row - 1, (row + 3).min(last + 1)));
            }
        }
        Ok(self)
    }

    /// The eigenvalue of the last 2 × 2 block that is nearer to its last entry, and now and then one that breaks a cycle.
    fn shift(&self, last: usize, sweep: u32) -> Complex<F::Element> {
        let (c, t) = (self.triangle.ring(), &self.triangle);
        let (corner, below) = (&t[(last, last)], &t[(last, last - 1)]);
        if sweep.is_multiple_of(12) {
            return c.add(corner, &c.mul(&c.abs(below), &c.double(0.75)));
        }
        let half = c.times_power_of_two(&c.sub(&t[(last - 1, last - 1)], corner), -1);
        let product = c.mul(&t[(last - 1, last)], below);
        let root = c.sqrt(&c.add(&c.mul(&half, &half), &product));
        let (sum, difference) = (c.add(&half, &root), c.sub(&half, &root));
        let larger = if c.log2_magnitude(&sum) >= c.log2_magnitude(&difference) { sum } else { difference };
        c.div(&product, &larger).map_or_else(|_| corner.clone(), |step| c.sub(corner, &step))
    }
}
