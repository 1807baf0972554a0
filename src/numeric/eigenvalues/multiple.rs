//! Multiple solutions, from clusters of eigenvalues.
//!
//! Rounding scatters an eigenvalue of multiplicity `m` by up to the `m`-th root of the error, but barely moves the
//! invariant subspace of the whole cluster. That subspace gives the solution to nearly full precision.

use zeroset_impls::{Complex, Complexes, RealFloats, Schur, Sorting};
use zeroset_traits::{Inexact, Ring};

use crate::numeric::newton::Guess;

/// A multiple solution, with the places of its eigenvalues.
pub(crate) struct Cluster<F: RealFloats> {
    pub point: Guess<F>,
    pub members: Vec<usize>,
}

/// The largest isolated groups of eigenvalues, given by their places, that are `allowed` and have a solution.
/// `locate` gives the solution of an invariant subspace, if it has one, from an orthonormal basis.
pub(crate) fn multiple_solutions<F: RealFloats>(
    complexes: &Complexes<F>,
    schur: &Schur<F>,
    allowed: impl Fn(&[usize]) -> bool,
    locate: impl Fn(&[&[Complex<F::Element>]]) -> Option<Guess<F>>,
) -> Vec<Cluster<F>> {
    let values = schur.eigenvalues();
    let mut found: Vec<Cluster<F>> = Vec::new();
    for members in isolated_groups(complexes, &values).into_iter().rev().filter(|group| allowed(group)) {
        if found.iter().any(|larger| larger.members.contains(&members[0])) {
            continue;
        }
        let mut sorted = schur.clone();
        sorted.sort(&(0..values.len()).map(|k| usize::from(!members.contains(&k))).collect::<Vec<_>>());
        let basis: Vec<_> = (0..members.len()).map(|k| sorted.vectors().row(k)).collect();
        found.extend(locate(&basis).map(|point| Cluster { point, members }));
    }
    found
}

/// The groups of single linkage that lie four times their longest link from all else; each before those that hold it.
fn isolated_groups<F: RealFloats>(c: &Complexes<F>, values: &[Complex<F::Element>]) -> Vec<Vec<usize>> {
    let pairs = (0..values.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let mut links: Vec<_> = pairs.map(|(i, j)| (c.log2_magnitude(&c.sub(&values[i], &values[j])), i, j)).collect();
    links.order_by(|a, b| a.0.total_cmp(&b.0));
    let mut owners: Vec<_> = (0..values.len()).collect();
    let mut groups: Vec<_> = owners.iter().map(|&k| (vec![k], f64::NEG_INFINITY)).collect();
    let mut isolated = Vec::new();
    for (length, i, j) in links {
        let (a, b) = (owners[i], owners[j]);
        if a == b {
            continue;
        }
        let apart = [&groups[a], &groups[b]]
            .into_iter()
            .filter(|(members, longest)| members.len() > 1 && length > longest + 2.0);
        isolated.extend(apart.map(|(members, _)| members.clone()));
        let moved = std::mem::take(&mut groups[b].0);
        moved.iter().for_each(|&k| owners[k] = a);
        groups[a].0.extend(moved);
        groups[a].1 = length;
    }
    isolated.extend(groups.into_iter().map(|(members, _)| members).filter(|members| members.len() > 1));
    isolated
}
