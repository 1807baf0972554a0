//! The real roots of several polynomials on one line, which are known through intervals and their exact GCDs.

use zeroset_impls::{BigInterval, Sorting};
use zeroset_traits::{Poly, Result};

use crate::shape::plane::enclosed::Enclosed;
use crate::shape::plane::fiber::{is_shared, roots_with_multiplicities};

/// A polynomial that vanishes at a root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Owner {
    pub index: usize,
    /// The number of its distinct real roots below.
    pub rank: usize,
    pub multiplicity: usize,
}

pub(super) struct Root {
    pub value: BigInterval,
    pub owners: Vec<Owner>,
}

/// The distinct roots of `polynomials` that are `wanted`, in increasing and disjoint intervals; `None` if the precision
/// is too low. `gcd` gives the GCD of two of them, and for equal indices that of one with its derivative.
pub(super) fn merged(
    polynomials: &[Enclosed],
    gcd: &dyn Fn(usize, usize) -> Result<Enclosed>,
    wanted: &dyn Fn(&BigInterval) -> bool,
) -> Result<Option<Vec<Root>>> {
    let mut all = Vec::new();
    for (index, f) in polynomials.iter().enumerate().filter(|(_, f)| f.degree() > Some(0)) {
        let Some(roots) = roots_with_multiplicities(f, &gcd(index, index)?) else { return Ok(None) };
        let owned = |(rank, (value, multiplicity))| (value, Owner { index, rank, multiplicity });
        all.extend(roots.into_iter().enumerate().map(owned));
    }
    all.order_by(|a: &(BigInterval, Owner), b| a.0.lower().total_cmp(b.0.lower()));
    let (mut rest, mut roots) = (&all[..], Vec::new());
    while let [(value, first), ..] = rest {
        let overlaps = |k: &usize| rest[..*k].iter().any(|(below, _)| below.upper() >= rest[*k].0.lower());
        let group;
        (group, rest) = rest.split_at(1 + (1..rest.len()).take_while(overlaps).count());
        if !group.iter().any(|(value, _)| wanted(value)) {
            continue;
        }
        // If the first root is one of another polynomial too, it is the only root of that in the group.
        for (k, (_, other)) in group.iter().enumerate().skip(1) {
            if group[..k].iter().any(|(_, earlier)| earlier.index == other.index)
                || !is_shared(&polynomials[first.index], &gcd(first.index, other.index)?, value, first.multiplicity)
            {
                return Ok(None);
            }
        }
        roots.push(Root { value: value.clone(), owners: group.iter().map(|&(_, owner)| owner).collect() });
    }
    Ok(Some(roots))
}
