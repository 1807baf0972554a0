//! Dense matrix products.

use zeroset_traits::{MatrixView, MatrixViewMut, Ring, generic};

use super::accumulator::{Accumulator, MAX_WORDS, Wide, load_padded, store_clipped};
use super::vectors::dots;
use crate::PrimeField;
use crate::simd::{Kernel, Simd};

/// The rows and the inner length of a part of the left factor that stays in the second-level cache.
const PANEL: (usize, usize) = (512, 128);

/// The entries of the right factor that are laid out at a time. Whole strips are read along their rows.
const PACKED_ENTRIES: usize = 1 << 13;

pub(in crate::prime_field) fn add_matrix_product(
    field: &PrimeField,
    mut target: MatrixViewMut<'_, u32>,
    left: MatrixView<'_, u32>,
    right: MatrixView<'_, u32>,
) {
    assert_eq!((target.rows(), left.columns(), target.columns()), (left.rows(), right.rows(), right.columns()));
    if right.columns() == 1 && left.columns() < MAX_WORDS {
        let column = right.column(0);
        return (0..left.rows())
            .for_each(|row| field.add_assign(&mut target.row_mut(row)[0], &field.dot(left.row(row), &column)));
    }
    let thin = right.columns() > 1 && left.rows().min(left.columns()) <= 2;
    if thin || left.rows() * left.columns() * right.columns() < 64 {
        return generic::add_matrix_product(field, target, left, right);
    }
    field.instructions.run(Product { field, target, left, right });
}

struct Product<'a> {
    field: &'a PrimeField,
    target: MatrixViewMut<'a, u32>,
    left: MatrixView<'a, u32>,
    right: MatrixView<'a, u32>,
}

impl Kernel for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let accumulator = Accumulator::new(simd, self.field);
        // A tile takes half of the registers, of which the widest vectors have twice as many.
        match self.right.columns() {
            1 => self.by_column(&accumulator),
            _ if S::WORDS < 16 => self.by_tiles::<S, 4, 1>(&accumulator),
            ..=16 => self.by_tiles::<S, 8, 1>(&accumulator),
            _ => self.by_tiles::<S, 4, 2>(&accumulator),
        }
    }
}

impl Product<'_> {
    #[inline(always)]
    fn by_column<S: Simd>(self, accumulator: &Accumulator<S>) {
        let Self { field, mut target, left, right } = self;
        let column = right.column(0);
        let whole = left.rows() / 4 * 4;
        for first in (0..whole).step_by(4) {
            let rows = [left.row(first), left.row(first + 1), left.row(first + 2), left.row(first + 3)];
            for (row, value) in (first..).zip(dots(field, accumulator, rows, &column)) {
                field.add_assign(&mut target.row_mut(row)[0], &value);
            }
        }
        for row in whole..left.rows() {
            field.add_assign(&mut target.row_mut(row)[0], &dots(field, accumulator, [left.row(row)], &column)[0]);
        }
    }

    #[inline(always)]
    fn by_tiles<S: Simd, const HEIGHT: usize, const WIDTH: usize>(self, accumulator: &Accumulator<S>) {
        let Self { mut target, left, right, .. } = self;
        let (mut scalars, mut vectors) = (Vec::new(), Vec::new());
        for first_inner in (0..left.columns()).step_by(PANEL.1) {
            let inner = first_inner..left.columns().min(first_inner + PANEL.1);
            for first_row in (0..left.rows()).step_by(PANEL.0) {
                let rows = first_row..left.rows().min(first_row + PANEL.0);
                interleave::<HEIGHT>(left.part(rows.clone(), inner.clone()), &mut scalars);
                let strip = (PACKED_ENTRIES / inner.len()).next_multiple_of(WIDTH * S::WORDS);
                for first_column in (0..right.columns()).step_by(strip) {
                    let columns = first_column..right.columns().min(first_column + strip);
                    spread::<S, WIDTH>(accumulator, right.part(inner.clone(), columns.clone()), &mut vectors);
                    for (top, scalars) in rows.clone().step_by(HEIGHT).zip(scalars.chunks(inner.len())) {
                        for (start, vectors) in
                            columns.clone().step_by(WIDTH * S::WORDS).zip(vectors.chunks(inner.len()))
                        {
                            let zeros = [[accumulator.zero(); WIDTH]; HEIGHT];
                            let tile = accumulator.add_tile(zeros, scalars, |column| column, vectors);
                            let mut residues = [[accumulator.simd.splat(0); WIDTH]; HEIGHT];
                            for row in 0..HEIGHT {
                                for column in 0..WIDTH {
                                    residues[row][column] = accumulator.residues(tile[row][column]);
                                }
                            }
                            for (row, residues) in (top..rows.end).zip(&residues) {
                                add_to_row(accumulator, &mut target.row_mut(row)[start..], residues);
                            }
                        }
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn add_to_row<S: Simd>(accumulator: &Accumulator<S>, row: &mut [u32], residues: &[S::Vector]) {
    for (residues, words) in residues.iter().zip(row.chunks_mut(S::WORDS)) {
        let total = accumulator.add(load_padded(accumulator.simd, words), *residues);
        store_clipped(accumulator.simd, words, total);
    }
}

/// Lays out each panel of `WIDTH` vectors row by row, as operands.
#[inline(always)]
fn spread<S: Simd, const WIDTH: usize>(
    accumulator: &Accumulator<S>,
    matrix: MatrixView<'_, u32>,
    panels: &mut Vec<[Wide<S>; WIDTH]>,
) {
    panels.resize(matrix.columns().div_ceil(WIDTH * S::WORDS) * matrix.rows(), [accumulator.zero(); WIDTH]);
    for row in 0..matrix.rows() {
        for (vector, words) in matrix.row(row).chunks(S::WORDS).enumerate() {
            panels[vector / WIDTH * matrix.rows() + row][vector % WIDTH] =
                accumulator.spread(load_padded(accumulator.simd, words));
        }
    }
}

/// Lays out each band of `HEIGHT` rows column by column, padding the last with zeros.
#[inline(always)]
fn interleave<const HEIGHT: usize>(matrix: MatrixView<'_, u32>, bands: &mut Vec<[u32; HEIGHT]>) {
    bands.clear();
    bands.resize(matrix.rows().div_ceil(HEIGHT) * matrix.columns(), [0; HEIGHT]);
    for (band, top) in bands.chunks_mut(matrix.columns()).zip((0..).step_by(HEIGHT)) {
        for row in 0..HEIGHT.min(matrix.rows() - top) {
            for (column, &entry) in band.iter_mut().zip(matrix.row(top + row)) {
                column[row] = entry;
            }
        }
    }
}
