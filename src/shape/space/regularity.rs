//! The test that a curve is a graph over one axis in a cell.
//!
//! Of `n - 1` equations in `n` variables, combinations are formed that each depend, at the middle of the cell, on one
//! coordinate and on the axis along which the curve runs. Any weights are sound. If the slopes of the combinations across
//! that axis form only regular matrices, then by the mean value theorem no two zeros share a plane across it.

use zeroset_impls::{Decompositions, Dimension, DoubleInterval, DoubleIntervals, Doubles, Matrix, Patch};
use zeroset_traits::{Inexact, Result};

use super::cell::across;
use super::locus::pairs;
use super::patches::{CellPatch, determinant, has_no_zero, least, slope};
use super::tree::Verdict;

/// The axis over which the curve of two surfaces is a graph.
pub(crate) fn in_space(f: &CellPatch, g: &CellPatch) -> Result<Verdict<usize>> {
    let [a, b] = [f, g].map(|patch| [0, 1, 2].map(|axis| slope(patch, axis).midpoint()));
    let tangent = [0, 1, 2].map(across).map(|[i, j]| (a[i] * b[j] - a[j] * b[i]).abs());
    let axis = (0..3).max_by(|&i, &j| tangent[i].total_cmp(&tangent[j])).unwrap_or(0);
    let weights = across(axis).map(|free| {
        let scale = a[free].abs().max(b[free].abs()).max(f64::MIN_POSITIVE);
        vec![b[free] / scale, -a[free] / scale]
    });
    let Some(rows) = slopes(&[f.clone(), g.clone()], &weights, &across(axis))? else { return Ok(Verdict::Empty) };
    let is_regular = least(determinant([rows[0][0], rows[0][1]], [rows[1][0], rows[1][1]])) > 0.0;
    Ok(if is_regular { Verdict::Known(axis) } else { Verdict::Unknown })
}

/// Whether a combination of two of the surfaces shows that they have no common point.
pub(crate) fn are_disjoint(patches: &[CellPatch]) -> Result<bool> {
    pairs(patches).try_fold(false, |is_shown, [f, g]| Ok(is_shown || matches!(in_space(f, g)?, Verdict::Empty)))
}

/// The axis over which the curve of one equation fewer than variables is a graph.
pub(super) fn in_any_dimension(patches: &[Patch<DoubleIntervals>]) -> Result<Verdict<usize>> {
    let count = patches.len();
    let row = |patch| {
        let row: Vec<_> = (0..=count).map(|axis| slope(patch, axis).midpoint()).collect();
        (row.iter().fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs())), row)
    };
    let rows: Vec<_> = patches.iter().map(row).collect();
    // With a row of zeros added, the last singular vector is the tangent.
    let jacobian =
        Matrix::from_fn(Doubles, count + 1, count + 1, |i, j| rows.get(i).map_or(0.0, |(size, row)| row[j] / size));
    let Ok(svd) = Doubles.svd(&jacobian) else { return Ok(Verdict::Unknown) };
    let tangent = svd.vectors.row(count);
    let axis = (0..=count).max_by(|&i, &j| tangent[i].abs().total_cmp(&tangent[j].abs())).unwrap_or(0);
    let others: Vec<_> = (0..=count).filter(|&other| other != axis).collect();
    let minor = Matrix::from_fn(Doubles, count, count, |i, j| jacobian[(i, others[j])]);
    let Ok(inverse) = minor.solve_pivoted(&Matrix::identity(Doubles, count)) else { return Ok(Verdict::Unknown) };
    let weights: Vec<Vec<_>> = (0..count).map(|i| (0..count).map(|k| inverse[(i, k)] / rows[k].0).collect()).collect();
    let Some(slopes) = slopes(patches, &weights, &others)? else { return Ok(Verdict::Empty) };
    // A matrix whose diagonal dominates each row is regular. The last factor covers the rounding of the sum.
    let dominates = |(i, row): (usize, &Vec<DoubleInterval>)| {
        let rest: f64 = (0..count).filter(|&j| j != i).map(|j| DoubleIntervals.magnitude(&row[j])).sum();
        least(row[i]) > rest * 1.001
    };
    Ok(if slopes.iter().enumerate().all(dominates) { Verdict::Known(axis) } else { Verdict::Unknown })
}

/// The slopes along `axes` of the combination of `patches` with each row of `weights`; `None` if one has no zero.
fn slopes<N: Dimension>(
    patches: &[Patch<DoubleIntervals, N>],
    weights: &[Vec<f64>],
    axes: &[usize],
) -> Result<Option<Vec<Vec<DoubleInterval>>>> {
    let mut rows = Vec::new();
    for weights in weights {
        let combined =
            Patch::combination(patches, &weights.iter().map(|&w| DoubleIntervals.double(w)).collect::<Vec<_>>())?;
        if has_no_zero(&combined) {
            return Ok(None);
        }
        rows.push(axes.iter().map(|&axis| slope(&combined, axis)).collect());
    }
    Ok(Some(rows))
}
