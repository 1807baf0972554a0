//! Dense matrix products.

use zeroset_traits::{MatrixView, MatrixViewMut, Ring, generic};

use super::accumulator::{Accumulator, MAX_WORDS, Wide, load_padded, store_clipped};
use super::centered::{self, Centered};
use super::vectors::dots;
use crate::PrimeField;
use crate::simd::{Kernel, Simd};

/// The rows and the greatest inner length of a part of the left factor that stays in the second-level cache.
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
        // A tile takes half of the registers, of which the widest vectors have twice as many.
        match self.right.columns() {
            1 => self.by_column(simd),
            _ if S::WORDS < 16 => self.by_tiles::<S, 4, 1>(simd),
            ..=16 => self.by_tiles::<S, 8, 1>(simd),
            _ => self.by_tiles::<S, 4, 2>(simd),
        }
    }
}

impl Product<'_> {
    #[inline(always)]
    fn by_column<S: Simd>(self, simd: S) {
        let Self { field, mut target, left, right } = self;
        let (accumulator, column) = (&Accumulator::new(simd, field), right.column(0));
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
    fn by_tiles<S: Simd, const HEIGHT: usize, const WIDTH: usize>(self, simd: S) {
        let Self { field, mut target, left, right } = self;
        let (centered, mut scalars, mut vectors) = (&Centered::new(simd, field), Vec::new(), Vec::new());
        // The inner length is cut evenly, into sums that fit a lane.
        let depth = left.columns().div_ceil(left.columns().div_ceil(centered::budget(field.modulus).min(PANEL.1)));
        for first_inner in (0..left.columns()).step_by(depth) {
            let inner = first_inner..left.columns().min(first_inner + depth);
            for first_row in (0..left.rows()).step_by(PANEL.0) {
                let rows = first_row..left.rows().min(first_row + PANEL.0);
                interleave::<S, HEIGHT>(centered, left.part(rows.clone(), inner.clone()), &mut scalars);
                let strip = (PACKED_ENTRIES / inner.len()).next_multiple_of(WIDTH * S::WORDS);
                for first_column in (0..right.columns()).step_by(strip) {
                    let columns = first_column..right.columns().min(first_column + strip);
                    spread::<S, WIDTH>(centered, right.part(inner.clone(), columns.clone()), &mut vectors);
                    for (top, scalars) in rows.clone().step_by(HEIGHT).zip(scalars.chunks(inner.len())) {
                        let band = target.reborrow().part(top..rows.end.min(top + HEIGHT), columns.clone());
                        add_band(centered, band, scalars, &vectors);
                    }
                }
            }
        }
    }
}

/// Adds the product of one band of the left factor and the `panels` of the right one to `target`.
#[inline(always)]
fn add_band<S: Simd, const HEIGHT: usize, const WIDTH: usize>(
    centered: &Centered<S>,
    mut target: MatrixViewMut<'_, u32>,
    band: &[[u32; HEIGHT]],
    panels: &[[Wide<S>; WIDTH]],
) {
    let simd = centered.simd;
    for (start, panel) in (0..).step_by(WIDTH * S::WORDS).zip(panels.chunks_exact(band.len())) {
        let tile = centered.tile(band, panel);
        if target.rows() == HEIGHT && start + WIDTH * S::WORDS <= target.columns() {
            for (row, sums) in tile.iter().enumerate() {
                for (column, &sum) in sums.iter().enumerate() {
                    let words = &mut target.row_mut(row)[start + column * S::WORDS..];
                    simd.store(words, centered.add(simd.load(words), sum));
                }
            }
            continue;
        }
        for (row, sums) in (0..target.rows()).zip(tile) {
            for (words, sum) in target.row_mut(row)[start..].chunks_mut(S::WORDS).zip(sums) {
                store_clipped(simd, words, centered.add(load_padded(simd, words), sum));
            }
        }
    }
}

/// Lays out each panel of `WIDTH` vectors row by row, as operands.
#[inline(always)]
fn spread<S: Simd, const WIDTH: usize>(
    centered: &Centered<S>,
    matrix: MatrixView<'_, u32>,
    panels: &mut Vec<[Wide<S>; WIDTH]>,
) {
    let simd = centered.simd;
    panels.resize(matrix.columns().div_ceil(WIDTH * S::WORDS) * matrix.rows(), [[simd.splat(0); 2]; WIDTH]);
    let whole = matrix.columns() / (WIDTH * S::WORDS);
    for row in 0..matrix.rows() {
        let (words, rest) = matrix.row(row).split_at(whole * WIDTH * S::WORDS);
        for (panel, words) in panels.chunks_exact_mut(matrix.rows()).zip(words.chunks_exact(WIDTH * S::WORDS)) {
            for (vector, words) in panel[row].iter_mut().zip(words.chunks_exact(S::WORDS)) {
                *vector = simd.spread(centered.right(simd.load(words)));
            }
        }
        for (vector, words) in rest.chunks(S::WORDS).enumerate() {
            panels[whole * matrix.rows() + row][vector] = simd.spread(centered.right(load_padded(simd, words)));
        }
    }
}

/// Lays out each band of `HEIGHT` rows column by column, padding the last with zeros.
#[inline(always)]
fn interleave<S: Simd, const HEIGHT: usize>(
    centered: &Centered<S>,
    matrix: MatrixView<'_, u32>,
    bands: &mut Vec<[u32; HEIGHT]>,
) {
    bands.clear();
    bands.resize(matrix.rows().div_ceil(HEIGHT) * matrix.columns(), [0; HEIGHT]);
    for (band, top) in bands.chunks_mut(matrix.columns()).zip((0..).step_by(HEIGHT)) {
        for row in 0..HEIGHT.min(matrix.rows() - top) {
            for (column, &entry) in band.iter_mut().zip(matrix.row(top + row)) {
                column[row] = entry;
            }
        }
    }
    for words in bands.as_flattened_mut().chunks_mut(S::WORDS) {
        store_clipped(centered.simd, words, centered.left(load_padded(centered.simd, words)));
    }
}
