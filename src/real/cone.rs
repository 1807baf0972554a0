//! Systems that are homogeneous in some of their variables, as those of a mechanism are in its lengths.
//!
//! Shrinking these variables by a common factor keeps a solution a solution, as far as zero if no strict condition has
//! them. So every connected component holds a point at which they all vanish, and samples of those points are enough.

use zeroset_impls::Monomial;

use super::constraint::{Conjunction, Constraint, Signs};
use crate::algebra::algebraic::resultant::Integral;

/// `system` with such variables set to zero, if it has any.
pub(super) fn apex(system: &Conjunction) -> Option<Conjunction> {
    let mut shrinks = vec![true; system.dimension()];
    let fix = |shrinks: &mut [bool], f: &Integral| f.degrees().powers().for_each(|power| shrinks[power.0] = false);
    let is_homogeneous = |shrinks: &[bool], f: &Integral| {
        let degree = |m: &Monomial| m.powers().filter(|p| shrinks[p.0]).map(|p| u64::from(p.1)).sum::<u64>();
        f.terms().iter().all(|term| degree(&term.0) == degree(&f.terms()[0].0))
    };
    let factors = || system.constraints.iter().flat_map(|c| c.factors.iter().map(|factor| (&factor.0, c.signs)));
    for (f, signs) in factors() {
        if signs.is_strict() || f.terms().iter().any(|term| term.0.is_one()) {
            fix(&mut shrinks, f);
        }
    }
    while let Some((f, _)) = factors().find(|(f, _)| !is_homogeneous(&shrinks, f)) {
        fix(&mut shrinks, f);
    }
    // A constraint that has such a variable vanishes with them, and it is weak.
    let stays = |c: &&Constraint| c.factors.iter().all(|(f, _)| f.degrees().powers().all(|power| !shrinks[power.0]));
    let vanishes = |variable| Constraint::of_product([(system.ring.variable(variable), 1)], Signs::ZERO);
    let zeros = (0..shrinks.len()).filter(|&variable| shrinks[variable]).map(vanishes);
    shrinks
        .contains(&true)
        .then(|| system.with(system.constraints.iter().filter(stays).cloned().chain(zeros).collect()))
}
