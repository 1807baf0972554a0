//! Row reduction and matrix products on vectors of sums.
//!
//! Row reduction puts one input in each lane, so that a coefficient of a reducer is one broadcast. A matrix product
//! does the same with the rows of its left factor. A matrix times a vector, the step of a Krylov sequence, has no
//! such rows to spare, and puts consecutive entries of one row in the lanes.

use zeroset_traits::{MatrixView, MatrixViewMut, SparseVector, Substitution};

use super::schemes::{MOST_LIMBS, Scheme};
use super::sums::{Elements, Sums};
use crate::fields::delayed;
use crate::fields::residues::FixedWidth;
use crate::simd::lanes::MOST_LANES;

/// The lanes that must be in use. A vector of products costs about as much as two scalar ones.
const LEAST_LANES: usize = 3;

/// For each multiple of a factor, the coefficients that the factor must meet to repay its preparation.
const USES_OF_A_MULTIPLE: usize = 4;

/// The entries that a row must have for the reduction of all its lanes to be a small part of a dot product.
const LEAST_DOT_LENGTH: usize = 64;

pub(super) fn reduce_rows<F: FixedWidth, S: Scheme<N>, const N: usize, const TILE: usize>(
    field: &F,
    simd: S,
    plan: &Substitution,
    blocks: &[MatrixView<'_, F::Element>],
    inputs: &[SparseVector<F::Element>],
) -> Vec<F::Element> {
    let sources = (plan.length() - plan.outputs()).max(1);
    if inputs.len() < LEAST_LANES || plan.work() < (sources * S::MULTIPLES * USES_OF_A_MULTIPLE) as u64 {
        return delayed::reduce_rows(field, plan, blocks, inputs);
    }
    simd.run(
        #[inline(always)]
        || {
            let mut outputs = vec![field.zero(); inputs.len() * plan.outputs()];
            // An entry of the vector is what the input gave it, plus its sum.
            let zeros: Elements<F> = [field.zero(); MOST_LANES];
            let (mut given, mut sums) = (vec![zeros; plan.length()], Sums::<F, S, N>::new(field, simd, plan.length()));
            let (mut factors, mut rows) = (Vec::new(), Vec::new());
            for (pass, inputs) in inputs.chunks(S::COUNT).enumerate() {
                if pass > 0 {
                    given.fill(zeros);
                    sums.clear();
                }
                for (lane, input) in inputs.iter().enumerate() {
                    input
                        .iter()
                        .for_each(|(position, value)| field.add_assign(&mut given[*position as usize][lane], value));
                }
                for update in plan.updates() {
                    for (count, row) in (1..).zip(update.rows) {
                        let mut values = given[row.source as usize];
                        sums.add_to(row.source as usize, &mut values[..inputs.len()]);
                        if values != zeros {
                            sums.push_factor(&mut factors, values.map(|value| field.neg(&value)));
                            rows.push(&blocks[update.block].row(row.index as usize)[update.offset..]);
                        }
                        if rows.len() == S::BATCH || (count == update.rows.len() && !rows.is_empty()) {
                            sums.add_rows::<TILE>(update.targets, &rows, &factors);
                            factors.clear();
                            rows.clear();
                        }
                    }
                }
                for (position, values) in given[..plan.outputs()].iter_mut().enumerate() {
                    sums.add_to(position, &mut values[..inputs.len()]);
                    for lane in 0..inputs.len() {
                        outputs[(pass * S::COUNT + lane) * plan.outputs() + position] = values[lane];
                    }
                }
            }
            outputs
        },
    )
}

pub(super) fn add_matrix_product<F: FixedWidth, S: Scheme<N>, const N: usize, const TILE: usize>(
    field: &F,
    simd: S,
    target: MatrixViewMut<'_, F::Element>,
    left: MatrixView<'_, F::Element>,
    right: MatrixView<'_, F::Element>,
) {
    assert_eq!((target.rows(), left.columns(), target.columns()), (left.rows(), right.rows(), right.columns()));
    let uses = S::MULTIPLES * USES_OF_A_MULTIPLE;
    if left.rows().min(left.columns()) >= LEAST_LANES && right.columns() >= uses.max(MOST_LANES) {
        by_rows::<F, S, N, TILE>(field, simd, target, left, right);
    } else if left.rows() >= uses && left.columns() >= LEAST_DOT_LENGTH {
        by_dot_products::<F, S, N, TILE>(field, simd, target, left, right);
    } else {
        delayed::add_matrix_product(field, target, left, right);
    }
}

/// The product with one row of `left` in each lane.
fn by_rows<F: FixedWidth, S: Scheme<N>, const N: usize, const TILE: usize>(
    field: &F,
    simd: S,
    mut target: MatrixViewMut<'_, F::Element>,
    left: MatrixView<'_, F::Element>,
    right: MatrixView<'_, F::Element>,
) {
    simd.run(
        #[inline(always)]
        || {
            let columns: Vec<u32> = (0..right.columns() as u32).collect();
            let (zeros, mut sums) = ([field.zero(); MOST_LANES], Sums::<F, S, N>::new(field, simd, columns.len()));
            let (mut factors, mut rows) = (Vec::new(), Vec::new());
            for first in (0..left.rows()).step_by(S::COUNT) {
                let lanes = S::COUNT.min(left.rows() - first);
                for inner in 0..left.columns() {
                    let mut values = zeros;
                    (0..lanes).for_each(|lane| values[lane] = left.row(first + lane)[inner]);
                    if values != zeros {
                        sums.push_factor(&mut factors, values);
                        rows.push(right.row(inner));
                    }
                    if rows.len() == S::BATCH || (inner + 1 == left.columns() && !rows.is_empty()) {
                        sums.add_rows::<TILE>(&columns, &rows, &factors);
                        factors.clear();
                        rows.clear();
                    }
                }
                for column in 0..columns.len() {
                    let mut values = zeros;
                    sums.add_to(column, &mut values[..lanes]);
                    (0..lanes)
                        .for_each(|lane| field.add_assign(&mut target.row_mut(first + lane)[column], &values[lane]));
                }
                sums.clear();
            }
        },
    );
}

/// The product one column after another, with consecutive entries of a row of `left` in the lanes.
fn by_dot_products<F: FixedWidth, S: Scheme<N>, const N: usize, const TILE: usize>(
    field: &F,
    simd: S,
    mut target: MatrixViewMut<'_, F::Element>,
    left: MatrixView<'_, F::Element>,
    right: MatrixView<'_, F::Element>,
) {
    simd.run(
        #[inline(always)]
        || {
            let (size, whole) = (Sums::<F, S, N>::FACTOR, left.columns() / S::COUNT * S::COUNT);
            let (mut sums, mut factors) = (Sums::<F, S, N>::new(field, simd, TILE), Vec::new());
            for column in 0..right.columns() {
                let vector = right.column(column);
                factors.clear();
                for elements in vector.chunks_exact(S::COUNT) {
                    sums.push_factor(&mut factors, std::array::from_fn(|lane| elements[lane % S::COUNT]));
                }
                for first in (0..left.rows()).step_by(TILE) {
                    // The last tile repeats the last row.
                    let rows: [_; TILE] = std::array::from_fn(|k| left.row((first + k).min(left.rows() - 1)));
                    sums.clear();
                    for (batch, factors) in factors.chunks(S::BATCH * size).enumerate() {
                        let mut tile = [[simd.splat(0); MOST_LIMBS]; TILE];
                        for (step, factor) in factors.chunks_exact(size).enumerate() {
                            let at = (batch * S::BATCH + step) * S::COUNT;
                            for (sum, row) in tile.iter_mut().zip(&rows) {
                                simd.add_product(sum, sums.load(&row[at..]), factor);
                            }
                        }
                        for (position, sum) in tile.iter().enumerate() {
                            sums.add(position, sum);
                        }
                    }
                    for (position, row) in rows.iter().enumerate().take(left.rows() - first) {
                        let mut values = [field.zero(); MOST_LANES];
                        values[0] = field.dot(&row[whole..], &vector[whole..]);
                        sums.add_to(position, &mut values);
                        let entry = &mut target.row_mut(first + position)[column];
                        values.iter().for_each(|value| field.add_assign(entry, value));
                    }
                }
            }
        },
    );
}
