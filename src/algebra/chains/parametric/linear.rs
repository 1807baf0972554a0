//! Systems that are linear in the unknowns, by Cramer's rule.
//!
//! Fraction-free Gauss-Jordan elimination (Bareiss, 1968) keeps every entry a minor of the augmented matrix. So the last
//! pivot is the one condition that the answer needs, and no earlier pivot has to be assumed nonzero.

use zeroset_impls::Polynomial;
use zeroset_traits::{Context, Result, Ring};

use super::family::Family;
use super::reduced::remainder;
use crate::algebra::chains::engine::{Domain, Members};

/// The solutions wherever `minor` does not vanish.
pub(super) struct Solved<R: Domain> {
    pub(super) minor: Polynomial<R>,
    /// `None` if there is no solution.
    pub(super) chain: Option<Members<R>>,
}

/// `None` unless the equations are linear in the unknowns and no inequation vanishes on all their solutions.
pub(super) fn solve<R: Domain>(family: &Family<R>, context: &Context) -> Result<Option<Solved<R>>> {
    let is_linear = |f: &Polynomial<R>| {
        let unknown_part = |(variable, power): (usize, u32)| if variable < family.unknowns { power } else { 0 };
        f.terms().iter().all(|(monomial, _)| monomial.powers().map(unknown_part).map(u64::from).sum::<u64>() <= 1)
    };
    if !family.equations.iter().all(is_linear) {
        return Ok(None);
    }
    // A row is kept as the polynomial that it stands for.
    let (mut waiting, mut solved) = (family.equations.clone(), Members::new());
    let mut minor = family.ring.one();
    for variable in 0..family.unknowns {
        context.report("unknowns", variable as u64, Some(family.unknowns as u64))?;
        let candidates = (0..waiting.len()).filter(|&row| waiting[row].degree_in(variable) > 0);
        let Some(shortest) = candidates.min_by_key(|&row| waiting[row].terms().len()) else { continue };
        let row = waiting.swap_remove(shortest);
        let pivot = row.derivative(variable);
        for other in waiting.iter_mut().chain(&mut solved) {
            context.proceed()?;
            let cross = &*other * &pivot - other.derivative(variable) * &row;
            *other = cross.divide_exact(&minor).expect("Sylvester's identity");
        }
        solved.push(row);
        minor = pivot;
    }
    // A row that is left is a larger minor, with the constant terms as its last column.
    if let Some(minor) = waiting.into_iter().filter(|row| !row.is_zero()).min_by_key(|row| row.terms().len()) {
        return Ok(Some(Solved { minor, chain: None }));
    }
    let primitive = |row: &Polynomial<R>| {
        let variable = row.main_variable().expect("a solved row holds its unknown");
        context.proceed().map(|()| row.primitive_part_in(variable).canonical())
    };
    let chain = solved.iter().rev().map(primitive).collect::<Result<Members<_>>>()?;
    let is_excluded = family.inequations.iter().any(|inequation| remainder(inequation, &chain).is_zero());
    Ok((!is_excluded).then_some(Solved { minor, chain: Some(chain) }))
}
