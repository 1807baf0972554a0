//! Groups of variables that share no polynomial. The solutions are then all combinations of those of the groups.

use zeroset_impls::Monomial;

use crate::data::components::component_labels;

/// The finest partition of the variables in which each of `supports` lies within one block. Blocks are increasing,
/// and come in the order of their first variables.
pub(crate) fn independent_blocks(variables: usize, supports: &[Monomial]) -> Vec<Vec<usize>> {
    let links = supports.iter().flat_map(|it| it.powers().zip(it.powers().skip(1)).map(|(a, b)| [a.0, b.0]));
    let mut blocks = vec![Vec::new(); variables];
    component_labels(variables, links)
        .into_iter()
        .enumerate()
        .for_each(|(variable, first)| blocks[first].push(variable));
    blocks.retain(|block| !block.is_empty());
    blocks
}

/// Whether the variables fall into several blocks, not counting those that one of `supports` gives as a constant.
pub(super) fn has_several_blocks(variables: usize, supports: &[Monomial]) -> bool {
    let constants = supports.iter().filter(|support| support.degree() == 1).count();
    independent_blocks(variables, supports).len() > constants + 1
}
