//! Newton steps toward a cluster of roots, each proved by Pellet's test.
//!
//! If a disc and a smaller one inside it both hold `k` complex roots, nothing lies between them. A step that succeeds
//! doubles the bits that the next one tries to gain.
//!
//! Reference: Becker, Sagraloff, Sharma and Yap, *A near-optimal subdivision algorithm for complex root isolation based
//! on the Pellet test and Newton iteration* (2018).

use zeroset_impls::Integer;
use zeroset_traits::{Context, Result};

use super::expansion::{Disc, Expansion};
use crate::algebra::roots::dyadic::{Dyadic, count_size, shifted, size};

/// A step that gains fewer bits does no better than the search in doubles.
const LEAST_GAIN: i64 = 8;

/// A term dominates the later ones if it is `2^DOMINANCE_BITS` times their sum, beyond the factor that its degree costs.
const DOMINANCE_BITS: i64 = 4;

/// The center of a new disc is placed to within `2^-CENTER_BITS` of its radius.
const CENTER_BITS: i64 = 4;

/// An expansion keeps so many bits below the least term that the next step reads, so that noise fails no test.
const GUARD_BITS: i64 = 64;

/// A much smaller disc that holds every root of `f` in the disc of `expansion`, if they form a cluster.
pub(super) fn contract(f: &[Integer], expansion: &Expansion, context: &Context) -> Result<Option<Disc>> {
    let Some(count) = apparent_degree(expansion).filter(|&count| count >= 2) else { return Ok(None) };
    // The first disc is four times as large, so that it covers the given one although its center has moved.
    let mut outer = newton_step(f, expansion, count, -2);
    if !outer.disc.contains(&expansion.disc) || !passes_pellet(&outer, count) {
        return Ok(None);
    }
    let mut gain = LEAST_GAIN;
    while gain >= LEAST_GAIN {
        context.proceed()?;
        let inner = newton_step(f, &outer, count, gain);
        if outer.disc.contains(&inner.disc) && passes_pellet(&inner, count) {
            (outer, gain) = (inner, 2 * gain);
        } else {
            gain /= 4;
        }
    }
    Ok((outer.disc.scale < expansion.disc.scale).then_some(outer.disc))
}

/// The first power after which the rest of the expansion is small.
fn apparent_degree(expansion: &Expansion) -> Option<usize> {
    let mut rest: Integer = expansion.coefficients.iter().map(|c| c.clone().abs()).sum();
    expansion.coefficients.iter().enumerate().position(|(power, c)| {
        rest -= &*c.as_abs();
        size(c) > size(&rest) + count_size(power) + DOMINANCE_BITS
    })
}

/// Pellet's test: whether the term of degree `count` outweighs all others, so that the disc holds so many roots.
fn passes_pellet(expansion: &Expansion, count: usize) -> bool {
    let total: Integer = expansion.coefficients.iter().map(|c| c.clone().abs()).sum();
    let noise = shifted(Integer::ONE, expansion.noise - expansion.unit);
    expansion.coefficients.get(count).is_some_and(|c| shifted(c, 1).abs() > total + noise)
}

/// The expansion on a disc `2^gain` times smaller, around Newton's guess at the root of the derivative of order
/// `count - 1`. It is accurate enough for a next step of twice the gain.
fn newton_step(f: &[Integer], from: &Expansion, count: usize, gain: i64) -> Expansion {
    let (leading, next) = (&from.coefficients[count], &from.coefficients[count - 1]);
    let bits = gain + count_size(count) + CENTER_BITS;
    let unit = from.disc.scale - bits;
    let step = shifted(next, bits) / (leading.clone() * count);
    let disc = Disc { center: Dyadic::new(from.disc.center.round(unit) - step, unit), scale: from.disc.scale - gain };
    // On the smaller disc, the term of degree `count` has shrunk by `gain` bits for each root.
    let dominant = from.unit + from.divisor_size(0.0) + size(leading) - gain * count as i64;
    Expansion::new(f, disc, dominant - 2 * gain.abs() - GUARD_BITS)
}
