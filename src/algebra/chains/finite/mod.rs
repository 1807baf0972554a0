//! Finitely many solutions, as their equiprojectable decomposition.
//!
//! Over a finite field, a lex Gröbner basis or a chain of subresultants gives *towers*: monic, square-free triangular sets
//! with no point in common. These are then merged and split until each is equiprojectable. Over Q, that is lifted.

mod equiprojectable;
mod fibred;
mod hensel;
mod lexicographic;
mod rational;
mod rational_points;
mod reconstruction;
mod remaindering;

use zeroset_impls::{MonomialOrder, Sorting, TriangularRing, Univariate};
use zeroset_traits::{Context, DensePoly, Guarantee, Poly, Result, Ring, TriangularSet};

use self::equiprojectable::equiprojectable;
pub(super) use self::fibred::{points_over_rationals, points_over_residues};
pub(super) use self::rational::over_rationals;
use super::dense::{finite_chains, suits_evaluation};
use crate::algebra::characteristic::ResidueField;
use crate::algebra::groebner::{F4, Ideal};
use crate::problem::system::System;

/// With fewer nonlinear elements in the basis, arithmetic modulo towers costs no more than a search for roots.
const MANY_MEMBERS: usize = 3;

/// Square-free triangular sets with no point in common.
type Towers<R> = Vec<TriangularRing<R>>;

/// The equiprojectable decomposition over `field`, by increasing degrees; `None` if there are infinitely many solutions.
pub(super) fn over_residues<F: ResidueField>(
    system: &System,
    field: F,
    certification: bool,
    context: &Context,
) -> Result<Option<(Towers<F>, Guarantee)>> {
    let method = F4::default().with_order(MonomialOrder::Lex).with_certification(certification);
    let ideal = Ideal::of_system(system, field.clone(), &method, context)?;
    let (towers, guarantee) = if let Some([f, g]) = suits_evaluation(ideal.generators()) {
        let Some(chains) = finite_chains(f, g, context)? else { return Ok(None) };
        let towers = chains.iter().map(|chain| TriangularRing::from_polynomials(field.clone(), chain));
        (towers.collect::<Result<_>>()?, ideal.guarantee())
    } else {
        let Some((basis, guarantee)) = method.basis_if_finite(&ideal, context)? else { return Ok(None) };
        if basis.iter().filter(|f| f.main_degree() > 1).count() >= MANY_MEMBERS
            && let Some(towers) = rational_points::decompose(ideal.ring(), &basis, context)?
        {
            return Ok(Some((sorted(towers), guarantee)));
        }
        (lexicographic::towers(ideal.ring(), &basis, context)?, guarantee)
    };
    Ok(Some((sorted(equiprojectable(towers, context)?), guarantee)))
}

fn sorted<R: Ring>(mut towers: Towers<R>) -> Towers<R> {
    towers.order_by(|a, b| a.degrees().cmp(b.degrees()));
    towers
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
