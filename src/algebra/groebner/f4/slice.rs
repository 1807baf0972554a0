//! The part of a plan on which some of its outputs depend.

use zeroset_traits::{Substitution, Update};

/// A plan with the same inputs whose outputs are right at the places `wanted`, and end with the last of those.
///
/// Targets decrease as monomials. So for the leading columns of new elements, all of lower degree is cut off.
pub(super) fn slice(plan: &Substitution, wanted: &[usize]) -> Substitution {
    let mut matters = vec![false; plan.length()];
    wanted.iter().for_each(|&output| matters[output] = true);
    let mut kept = Vec::new();
    for mut update in plan.updates().rev() {
        let Some(last) = update.targets.iter().rposition(|&target| matters[target as usize]) else { continue };
        update.rows.iter().for_each(|row| matters[row.source as usize] = true);
        update.targets = &update.targets[..=last];
        kept.push(update);
    }
    kept.reverse();
    from_updates(plan.length(), wanted.iter().max().map_or(0, |last| last + 1), &kept)
}

/// The plan of these `updates`. A target beyond the `length` goes to the last entry, which takes the zeros.
pub(super) fn from_updates(length: usize, outputs: usize, updates: &[Update<'_>]) -> Substitution {
    let mut targets = updates.iter().map(|update| update.targets).collect::<Vec<_>>().concat();
    targets.iter_mut().for_each(|target| *target = (*target).min(length as u32 - 1));
    let (mut plan, mut start) = (Substitution::new(length, outputs, targets), 0);
    for update in updates {
        let end = start + update.targets.len();
        plan.push(update.block as u32, update.offset as u32, update.rows.iter().copied(), start..end);
        start = end;
    }
    plan
}

#[cfg(test)]
mod tests {
    use zeroset_impls::PrimeField;
    use zeroset_traits::{MatrixView, Ring, UpdateRow};

    use super::*;

    #[test]
    fn a_slice_gives_the_wanted_outputs_with_less_work() {
        // Entry 3 reaches output 0 through entry 4. Entry 5 reaches only the outputs 1 and 2.
        let mut plan = Substitution::new(6, 3, vec![4, 5, 2, 0, 5, 1, 1, 2]);
        for (source, targets) in [(3, 0..3), (4, 3..6), (5, 6..8)] {
            plan.push(0, 0, [UpdateRow { source, index: 0 }], targets);
        }
        let (field, blocks) = (PrimeField::new(101).unwrap(), [MatrixView::new(&[2, 3, 5], 1, 3)]);
        let run = |plan: &Substitution| field.reduce_rows(plan, &blocks, &[vec![(3, 7), (4, 1)]]);
        for (output, work) in [(0, 2), (1, 6), (2, 7)] {
            let sliced = slice(&plan, &[output]);
            assert_eq!((run(&sliced)[output], sliced.work()), (run(&plan)[output], work));
        }
    }
}
