//! A finite set in which each variable has an equation of its own, solved from the least variable up.
//!
//! Over a finite field that needs only GCDs modulo monic towers, where nothing swells. Over Q, the towers are lifted.

use zeroset_impls::{Integers, Polynomial, PrimeField, TriangularRing, Univariate};
use zeroset_traits::{Context, DensePoly, Poly, Result, Ring};

use super::equiprojectable::equiprojectable;
use super::lexicographic::{monic_gcd, square_free_part};
use super::remaindering::{Remaindering, likely_bits, same_degrees};
use super::{Towers, sorted};
use crate::algebra::chains::engine::{Fibre, Fibred, Members};
use crate::algebra::characteristic::ResidueField;
use crate::algebra::modular::{Primes, listed, until_lucky};

/// The equiprojectable decomposition of the points.
pub(in crate::algebra::chains) fn points_over_residues<F: ResidueField>(
    set: &Fibred<F>,
    context: &Context,
) -> Result<Vec<Members<F>>> {
    let towers = towers(set, set.ring.base(), &Clone::clone, context)?;
    Ok(towers.iter().map(|tower| tower.polynomials(&set.ring).into_iter().rev().collect()).collect())
}

/// The same, from images on whose degrees two random primes agree.
pub(in crate::algebra::chains) fn points_over_rationals(
    set: &Fibred<Integers>,
    context: &Context,
) -> Result<Vec<Members<Integers>>> {
    let problem: Vec<_> = set.fibres.iter().map(|fibre| (&fibre.equations, &fibre.inequations)).collect();
    let (mut primes, context) = (Primes::new(context.seed(), &problem), &context.muted());
    let mut most_bits = likely_bits(&set.ring, set.fibres.iter().flat_map(|fibre| &fibre.equations));
    let image = |field: PrimeField, context: &Context| towers(set, &field, &|c| field.residue(c), context).map(Some);
    let fibre = |fibre: &Fibre<_>| format!("{};{}", listed(&fibre.equations, ","), listed(&fibre.inequations, ","));
    let definition = || format!("fibres\n{}", listed(set.fibres.iter().map(fibre), "\n"));
    until_lucky(|| {
        let mut fresh = || image(primes.next(), context).map(Option::unwrap_or_default);
        let (first, witness) = (fresh()?, fresh()?);
        let mut chains = vec![None; first.len()];
        let lifting = Remaindering { ring: &set.ring, definition: &definition, image: &image, context };
        let is_lucky = same_degrees(&first, &witness)
            && lifting.fill(&mut chains, [&first, &witness], &mut primes, &mut most_bits)?;
        Ok(is_lucky.then(|| chains.into_iter().flatten().collect()))
    })
}

fn towers<R: Ring, F: ResidueField>(
    set: &Fibred<R>,
    field: &F,
    embed: &dyn Fn(&R::Element) -> F::Element,
    context: &Context,
) -> Result<Towers<F>> {
    let (ring, mut towers) = (set.ring.over(field.clone()), vec![TriangularRing::new(field.clone())]);
    for (variable, Fibre { equations, inequations }) in set.fibres.iter().enumerate().rev() {
        let lower: Vec<_> = (variable + 1..set.fibres.len()).collect();
        let coefficients = |f: &Polynomial<R>| {
            f.in_variable(variable).to_dense().coefficients().iter().map(|c| c.map(&ring, embed)).collect::<Vec<_>>()
        };
        let all: Vec<_> = equations.iter().chain(inequations).map(coefficients).collect();
        let lengths: Vec<_> = all.iter().map(Vec::len).collect();
        let mut extended = Vec::new();
        for tower in &towers {
            let values: Vec<_> = all.iter().flatten().map(|c| tower.value_of(c, &lower)).collect();
            extended.extend(extensions(tower, &values, &lengths, equations.len(), context)?);
        }
        towers = extended;
    }
    equiprojectable(towers, context).map(sorted)
}

/// The points above `tower`. `values` are the coefficients of polynomials of these `lengths`: first so many
/// `equations`, then the inequations.
fn extensions<F: ResidueField>(
    tower: &TriangularRing<F>,
    values: &[Vec<F::Element>],
    lengths: &[usize],
    equations: usize,
    context: &Context,
) -> Result<Towers<F>> {
    let fibre = |part: &TriangularRing<F>, mut values: &[Vec<F::Element>]| {
        let mut all = lengths.iter().map(|&length| {
            Univariate::new(part.clone(), values.split_off(..length).expect("the lengths add up").to_vec())
        });
        let Some(member) = all.next().filter(|member| member.degree() == Some(lengths[0] - 1)) else { return Ok(None) };
        let common = all.by_ref().take(equations - 1).try_fold(member.monic()?, |f, g| monic_gcd(&f, &g))?;
        let rest =
            all.try_fold(square_free_part(common)?, |f, h| f.div_rem(&monic_gcd(&f, &h)?).map(|parts| parts.0))?;
        Ok((rest.degree() > Some(0)).then_some(rest))
    };
    let members = tower.by_cases(values, context, &fibre)?.into_iter().filter_map(|(_, member)| member);
    members.map(|member| TriangularRing::extension(&member)).collect()
}
