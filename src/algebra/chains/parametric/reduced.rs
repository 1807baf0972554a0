//! Chains in the form that reads best, over the field of the parameters.
//!
//! Each member is reduced by those below it, and its initial is freed of the unknowns whose members are quadratic, as
//! one rationalises a denominator. Members of higher degree keep their place in initials: the result would be far longer.

use zeroset_impls::{Integers, Polynomial};
use zeroset_traits::{Context, Result};

use crate::algebra::chains::engine::Members;

/// The pseudo-remainder of `polynomial` by the members of `chain`, which are least first.
pub(super) fn remainder(polynomial: &Polynomial<Integers>, chain: &[Polynomial<Integers>]) -> Polynomial<Integers> {
    chain.iter().rev().fold(polynomial.clone(), |rest, member| {
        let variable = main_variable(member);
        if rest.degree_in(variable) < member.main_degree() {
            return rest;
        }
        rest.pseudo_div_rem(member, variable).expect("a member is not zero").1
    })
}

pub(super) fn main_variable(member: &Polynomial<Integers>) -> usize {
    member.main_variable().expect("a member is not constant")
}

/// Reduced chains with the same points as `chain` for general values of the parameters. No unknown may be free in it.
pub(super) fn chains(chain: &[Polynomial<Integers>], context: &Context) -> Result<Vec<Members<Integers>>> {
    let mut found = vec![Members::new()];
    for member in chain {
        let mut longer = Vec::new();
        for lower in found {
            context.proceed()?;
            let reduced = rationalised(member, &lower);
            // What reduction has changed may have factors, which give shorter formulas.
            let is_whole = reduced == *member || reduced.main_degree() == 1;
            let factors = if is_whole { vec![(reduced, 1)] } else { reduced.partial_factors(context)? };
            for (factor, _) in factors {
                longer.push([&lower[..], &[rationalised(&factor, &lower)]].concat());
            }
        }
        found = longer;
    }
    Ok(found)
}

fn rationalised(member: &Polynomial<Integers>, lower: &[Polynomial<Integers>]) -> Polynomial<Integers> {
    let variable = main_variable(member);
    let reduce = |f: &Polynomial<Integers>| remainder(f, lower).primitive_part_in(variable);
    let mut member = reduce(member);
    for quadratic in lower.iter().rev().filter(|below| below.main_degree() == 2) {
        let (initial, y) = (member.initial(), main_variable(quadratic));
        if initial.degree_in(y) == 1 {
            // If a·y² + b·y + c = 0, then a times the conjugate of p·y + q is a·q − p·(a·y + b).
            let [a, b] = [2, 1].map(|power| quadratic.in_variable(y).coefficient(power));
            let [p, q] = [1, 0].map(|power| initial.in_variable(y).coefficient(power));
            let conjugate = &a * &q - p * (&a * &member.ring().variable(y) + b);
            member = reduce(&(member * conjugate));
        }
    }
    member.canonical()
}
