//! Refinement of boxes until they are disjoint.

use std::ops::Range;

use zeroset_impls::Sorting;
use zeroset_traits::Result;

use super::try_map;
use crate::data::region::Side;

/// Gives each of `items`, which stand for distinct points, a box from `enclose` at an accuracy of `bits`, and more
/// where boxes meet. Returns them in lexicographic order. `length` measures the work, as for [`try_map`].
pub(crate) fn refine_apart<T: Send>(
    items: Vec<T>,
    mut bits: i64,
    length: usize,
    enclose: impl Fn(&mut T, i64) -> Result<Vec<Side>> + Send + Sync,
) -> Result<Vec<(T, Vec<Side>)>> {
    let (mut pending, mut boxed) = (items, Vec::new());
    while !pending.is_empty() {
        boxed.extend(try_map(pending, length, |mut item| enclose(&mut item, bits).map(|sides| (item, sides)))?);
        let crowds = sort_apart(&mut boxed, |(_, sides)| sides).into_iter().rev();
        pending = crowds.flat_map(|crowd| boxed.drain(crowd).map(|(item, _)| item).collect::<Vec<_>>()).collect();
        bits = 2 * bits + 16;
    }
    Ok(boxed)
}

/// Sorts boxes by their first sides, those whose sides overlap by the next, and so on. Returns the increasing ranges
/// of boxes that no side tells apart; any two other boxes are disjoint.
pub(crate) fn sort_apart<T>(items: &mut [T], sides: impl Fn(&T) -> &[Side]) -> Vec<Range<usize>> {
    let mut crowds: Vec<_> = std::iter::once(0..items.len()).filter(|all| all.len() > 1).collect();
    let dimension = items.first().map_or(0, |item| sides(item).len());
    // A box that leaves a crowd may have been all that joined it on an earlier axis, so the axes come round again.
    let (mut axes, mut idle) = ((0..dimension).cycle(), 0);
    while let Some(axis) = axes.next().filter(|_| idle < dimension && !crowds.is_empty()) {
        let before = crowds.len();
        for crowd in std::mem::take(&mut crowds) {
            items[crowd.clone()].order_by(|a, b| sides(a)[axis].lower.cmp(&sides(b)[axis].lower));
            let (mut start, mut reach) = (crowd.start, &sides(&items[crowd.start])[axis].upper);
            for index in crowd.clone() {
                let side = &sides(&items[index])[axis];
                if side.lower > *reach {
                    crowds.push(start..index);
                    start = index;
                }
                reach = reach.max(&side.upper);
            }
            crowds.push(start..crowd.end);
        }
        idle = if crowds.len() == before { idle + 1 } else { 0 };
        crowds.retain(|crowd| crowd.len() > 1);
    }
    crowds
}
