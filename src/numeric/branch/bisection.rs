//! Which variable of a box is split, and where.

use zeroset_impls::{DoubleInterval as Interval, Sorting};

use super::model::{Gradient, Model};

/// A side whose ends differ by more than this factor is split by orders of magnitude.
const WIDE_RATIO: f64 = 1e3;
/// A cut lies a little off the middle, where simple solutions do not.
const CUT: f64 = 0.4871;
/// The share of its volume below which a box is narrowed again. Three splits would leave as much.
const SHRUNK: f64 = 0.1;
/// The weight of the size of a derivative beside that of its variation, which is what a split reduces.
const SIZE_WEIGHT: f64 = 0.1;

/// The two parts of `side`. `None` if no double lies within it.
pub(super) fn split(side: Interval) -> Option<[Interval; 2]> {
    let (lower, upper) = (side.lower(), side.upper());
    let by_magnitude = |near: f64, far: f64| match near.max(1.0) {
        near if far == f64::INFINITY => Some((near * near).clamp(16.0, f64::MAX)),
        near if far > WIDE_RATIO * near => Some(near.sqrt() * far.sqrt()),
        _ => (near > 0.0 && far > WIDE_RATIO * WIDE_RATIO * near).then(|| near.sqrt() * far.sqrt()),
    };
    let cut = match () {
        _ if lower >= 0.0 => by_magnitude(lower, upper),
        _ if upper <= 0.0 => by_magnitude(-upper, -lower).map(|cut| -cut),
        _ => (side.magnitude() > WIDE_RATIO).then_some(0.0),
    };
    let cut = cut.unwrap_or(lower * (1.0 - CUT) + upper * CUT);
    (lower < cut && cut < upper).then(|| [Interval::new(lower, cut), Interval::new(cut, upper)])
}

/// The two parts of a box that is split along `variable`.
pub(super) fn halved(sides: &[Interval], variable: usize) -> Option<[Vec<Interval>; 2]> {
    Some(split(sides[variable])?.map(|half| [&sides[..variable], &[half], &sides[variable + 1..]].concat()))
}

/// Whether a box has shrunk so much, and along several sides, that narrowing it again is worth more than a split.
pub(super) fn has_shrunk(old: &[Interval], new: &[Interval]) -> bool {
    let wide = old
        .iter()
        .zip(new)
        .filter(|(old, _)| old.width() > 1e-12 * old.magnitude().max(1.0) && old.width().is_finite());
    wide.map(|(old, new)| (new.width() / old.width()).max(2.0 * SHRUNK)).product::<f64>() < SHRUNK
}

/// The variables, from the one whose width makes the rows most uncertain (Kearfott and Novoa's smear, relative to each
/// row). `weights` says how much each row counts, and `root` is the first box.
pub(super) fn ranking(
    model: &Model,
    sides: &[Interval],
    root: &[Interval],
    gradients: &[Gradient],
    weights: &[f64],
) -> Vec<usize> {
    let mut scores = vec![0.0; sides.len()];
    // A width in which each order of magnitude counts alike stands in where derivatives are unbounded.
    let spread = |side: Interval| side.upper().min(f64::MAX).asinh() - side.lower().max(f64::MIN).asinh();
    let size_weight = if model.objective.is_some() { 0.0 } else { SIZE_WEIGHT };
    for (gradient, weight) in gradients.iter().zip(weights).filter(|(_, weight)| **weight > 0.0) {
        let smear = |&(k, slope): &(usize, Interval)| match sides[k].width() {
            0.0 => 0.0,
            width => (slope.width() + size_weight * slope.magnitude()) * width,
        };
        let total: f64 = gradient.iter().map(smear).sum();
        let share = |term: &(usize, Interval)| match total.is_finite() {
            true => smear(term),
            false => {
                if smear(term).is_finite() {
                    0.0
                } else {
                    spread(sides[term.0])
                }
            }
        };
        let total: f64 = gradient.iter().map(share).sum();
        gradient.iter().filter(|_| total > 0.0).for_each(|term| scores[term.0] += weight * share(term) / total);
    }
    // The two factors of a product score alike, so the share that is left of each side breaks the tie.
    for ((score, side), first) in scores.iter_mut().zip(sides).zip(root) {
        let left = (spread(*side) / spread(*first)).clamp(0.0, 1.0);
        *score = if left > 0.0 { (*score + 1e-6) * left.sqrt().sqrt() } else { 0.0 };
    }
    let mut order: Vec<_> = (0..sides.len()).collect();
    order.order_by(|&a, &b| scores[b].total_cmp(&scores[a]));
    order
}
