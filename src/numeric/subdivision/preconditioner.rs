//! Combinations of the equations that exclude more than the equations do. Any weights are sound, so floats pick them.

use zeroset_impls::{Decompositions, Doubles, Matrix};
use zeroset_traits::{Inexact, Ring};

use super::cell::Cell;
use crate::numeric::map::PolynomialMap;
use crate::numeric::newton::pseudo_inverse;
use crate::numeric::precision::Precision;

/// Rows of weights that make the coefficients orthogonal.
pub(super) fn global<P: Precision>(cell: &Cell<P>) -> Option<Matrix<P>> {
    let (ring, count, length) = (cell.ring, cell.forms.len(), cell.forms[0].coefficients.len());
    let scales: Vec<_> = cell.forms.iter().map(|form| 1.0 / form.range().width().max(1e-200)).collect();
    let entry = |row: usize, k: usize| ring.double_bounds(&cell.forms[k].coefficients[row]).midpoint() * scales[k];
    let svd = (length >= count).then(|| Doubles.svd(&Matrix::from_fn(Doubles, length, count, entry)))?.ok()?;
    Some(Matrix::from_fn(ring, count, count, |row, k| ring.double(svd.vectors[(row, k)] * scales[k])))
}

/// Rows of weights that make combination `k` nearly the parameter along axis `k`, plus a constant.
pub(super) fn jacobian<P: Precision>(cell: &Cell<P>, equations: &PolynomialMap<P::Floats>) -> Option<Matrix<P>> {
    let (ring, floats) = (cell.ring, equations.ring());
    let point: Vec<_> = cell.sample(0).iter().map(|x| ring.middle(x)).collect();
    let widths: Vec<_> = cell.domain.iter().map(|[start, end]| ring.middle(&ring.sub(end, start))).collect();
    let slopes = (cell.forms.len() >= point.len()).then(|| equations.jacobian(&point))?;
    let entry = |k: usize, axis: usize| {
        floats.times_power_of_two(&floats.mul(&slopes[(k, axis)], &widths[axis]), -cell.exponents[k])
    };
    let inverse = pseudo_inverse(&Matrix::from_fn(*floats, slopes.rows(), slopes.columns(), entry)).ok()?;
    Some(inverse.map(ring, |weight| ring.point(weight)))
}
