//! Groups of variables that share no polynomial. The solutions are then all combinations of those of the groups.

use zeroset_impls::Monomial;

/// The finest partition of the variables in which each of `supports` lies within one block. Blocks are increasing,
/// and come in the order of their first variables.
pub(crate) fn independent_blocks(variables: usize, supports: &[Monomial]) -> Vec<Vec<usize>> {
    // Union-find, in which the root of a block is its first variable.
    fn root(parents: &mut [usize], mut variable: usize) -> usize {
        while parents[variable] != variable {
            parents[variable] = parents[parents[variable]];
            variable = parents[variable];
        }
        variable
    }
    let mut parents: Vec<_> = (0..variables).collect();
    for support in supports {
        for (a, b) in support.powers().zip(support.powers().skip(1)) {
            let (a, b) = (root(&mut parents, a.0), root(&mut parents, b.0));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut blocks = vec![Vec::new(); variables];
    (0..variables).for_each(|variable| blocks[root(&mut parents, variable)].push(variable));
    blocks.retain(|block| !block.is_empty());
    blocks
}

/// Whether the variables fall into several blocks, not counting those that one of `supports` gives as a constant.
pub(super) fn has_several_blocks(variables: usize, supports: &[Monomial]) -> bool {
    let constants = supports.iter().filter(|support| support.degree() == 1).count();
    independent_blocks(variables, supports).len() > constants + 1
}
