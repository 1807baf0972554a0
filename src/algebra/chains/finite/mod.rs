//! Finitely many solutions, as their equiprojectable decomposition.

mod equiprojectable;
mod fibred;
mod hensel;
mod lexicographic;
mod rational;
mod reconstruction;
mod remaindering;

use zeroset_impls::{MonomialOrder, TriangularRing, Univariate};
use zeroset_traits::{Context, DensePoly, Guarantee, Poly, Result, Ring, TriangularSet};

use self::equiprojectable::equiprojectable;
pub(super) use self::fibred::{points_over_rationals, points_over_residues};
pub(super) use self::rational::over_rationals;
use super::dense::{finite_chains, suits_evaluation};
use crate::algebra::characteristic::ResidueField;
use crate::algebra::groebner::{F4, Ideal};
use crate::data::system::System;

/// Square-free triangular sets with no point in common.
type Towers<R> = Vec<TriangularRing<R>>;

/// The equiprojectable decomposition over `field`, by increasing degrees; `None` if there are infinitely many solutions.
pub(super) fn over_residues<F: ResidueField>(
    system: &System,
    field: F,
    certification: bool,
    context: &Context,
) -> Result<Option<(Towers<F>, Guarantee)>> {
    let Some((towers, guarantee)) = any_towers(system, field, certification, context)? else { return Ok(None) };
    Ok(Some((sorted(equiprojectable(towers, context)?), guarantee)))
}

fn sorted<R: Ring>(mut towers: Towers<R>) -> Towers<R> {
    towers.sort_by(|a, b| a.degrees().cmp(b.degrees()));
    towers
}

/// The solutions as towers, split in any way.
fn any_towers<F: ResidueField>(
    system: &System,
    field: F,
    certification: bool,
    context: &Context,
) -> Result<Option<(Towers<F>, Guarantee)>> {
    let method = F4::default().with_order(MonomialOrder::Lex).with_certification(certification);
    let ideal = Ideal::of_system(system, field.clone(), &method, context)?;
    if let Some([f, g]) = suits_evaluation(ideal.generators()) {
        let Some(chains) = finite_chains(f, g, context)? else { return Ok(None) };
        let towers = chains.iter().map(|chain| TriangularRing::from_polynomials(field.clone(), chain));
        return Ok(Some((towers.collect::<Result<_>>()?, ideal.guarantee())));
    }
    let Some((basis, guarantee)) = method.basis_if_finite(&ideal, context)? else { return Ok(None) };
    Ok(Some((lexicographic::towers(ideal.ring(), &basis, context)?, guarantee)))
}

/// `f` over a tower whose points are among those of its own.
fn restrict<R: Ring>(f: &Univariate<TriangularRing<R>>, part: &TriangularRing<R>) -> Univariate<TriangularRing<R>> {
    Univariate::new(part.clone(), part.images(f.ring(), f.coefficients()))
}

/// The members, greatest first, each over the quotient by the later ones.
fn members<R: Ring>(tower: &TriangularRing<R>) -> impl Iterator<Item = &Univariate<TriangularRing<R>>> {
    std::iter::successors(tower.top(), |member| member.ring().top())
}

/// The tower over `base` with these `degrees` and `tails`, greatest variable first.
fn assemble<R: Ring>(base: R, degrees: &[usize], tails: &[Vec<R::Element>]) -> Result<TriangularRing<R>> {
    degrees.iter().zip(tails).rev().try_fold(TriangularRing::new(base), |lower, (degree, tail)| {
        let coefficients = tail.chunks(tail.len() / degree).map(<[_]>::to_vec).chain([lower.one()]).collect();
        TriangularRing::extension(&Univariate::new(lower, coefficients))
    })
}

/// The inverse of [`assemble`].
fn tails<R: Ring>(tower: &TriangularRing<R>) -> Vec<Vec<R::Element>> {
    (0..tower.degrees().len()).map(|variable| tower.tail(variable)).collect()
}

/// An element of a lower part of `tower` as one of all of it.
fn raise<R: Ring>(tower: &TriangularRing<R>, mut element: Vec<R::Element>) -> Vec<R::Element> {
    element.resize(tower.size(), tower.base().zero());
    element
}
