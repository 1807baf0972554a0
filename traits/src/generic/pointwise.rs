//! Operations on many independent values at once.

use crate::{ColumnTerm, NotInvertible, Ring};

/// The independent chains of products come in multiples of this, which fill whole vectors.
const LANES: usize = 16;

/// The default of [`Ring::combine_columns`].
pub fn combine_columns<R: Ring>(
    ring: &R,
    target: &mut [R::Element],
    scales: &[R::Element],
    terms: &[ColumnTerm<'_, R::Element>],
) {
    for ((index, target), column) in target.iter_mut().enumerate().zip((0..scales.len()).cycle()) {
        *target = ring.mul(target, &scales[column]);
        for term in terms {
            ring.add_product(target, &term.factors[column], &term.source[index]);
        }
    }
}

/// The first `count` powers of `base`, from one.
pub fn powers<R: Ring>(ring: &R, base: &R::Element, count: usize) -> Vec<R::Element> {
    let mut powers = vec![ring.one(); count.min(1)];
    while powers.len() < count {
        let known = powers.len();
        let factor = ring.mul(&powers[known - 1], base);
        powers.extend_from_within(..known.min(count - known));
        ring.scale(&mut powers[known..], &factor);
    }
    powers
}

/// The inverse of each value, by Montgomery's trick: one inversion, and three products for each value.
pub fn invert_all<R: Ring>(ring: &R, values: &[R::Element]) -> Result<Vec<R::Element>, NotInvertible<R::Element>> {
    if values.len() <= 1 {
        return values.iter().map(|value| ring.invert(value)).collect();
    }
    let width = if values.len() >= 4 * LANES { values.len().isqrt().next_multiple_of(LANES) } else { 1 };
    let mut running = vec![ring.one(); width];
    let mut inverses = Vec::with_capacity(values.len());
    for row in values.chunks(width) {
        inverses.extend_from_slice(&running[..row.len()]);
        ring.combine_columns(&mut running[..row.len()], row, &[]);
    }
    running = invert_all(ring, &running)?;
    for (inverses, row) in inverses.chunks_mut(width).zip(values.chunks(width)).rev() {
        ring.combine_columns(inverses, &running[..row.len()], &[]);
        ring.combine_columns(&mut running[..row.len()], row, &[]);
    }
    Ok(inverses)
}
