//! The equiprojectable decomposition of Dahan, Moreno Maza, Schost, Wu and Xie.
//!
//! Points are grouped by how many share their other coordinates when the greatest variable is dropped, and the
//! projection of each group is decomposed in turn. The result depends on the points alone, so its image modulo almost
//! every prime is the decomposition of the image.

use zeroset_impls::{Matrix, TriangularRing, Univariate, grouped};
use zeroset_traits::{Context, DensePoly, Field, Poly, Result, Ring, TriangularSet};

use super::lexicographic::monic_gcd;
use super::{Towers, members, restrict};

/// A polynomial whose roots are the fibres above the points of its tower.
type Fibre<F> = Univariate<TriangularRing<F>>;

/// Merges towers in the same variables.
pub(in crate::algebra::chains) fn equiprojectable<F: Field>(towers: Towers<F>, context: &Context) -> Result<Towers<F>> {
    if towers.len() < 2 {
        return Ok(towers);
    }
    let groups = grouped(whole_fibres(&towers, context)?.into_iter().map(|fibre| (fibre.degree(), fibre)).collect());
    let mut merged = Vec::new();
    for (_, fibres) in &groups {
        for lower in equiprojectable(fibres.iter().map(|fibre| fibre.ring().clone()).collect(), context)? {
            let mut pieces = Vec::new();
            for fibre in fibres {
                pieces.extend(partition(fibre.ring(), &lower, context)?[0].iter().map(|part| restrict(fibre, part)));
            }
            merged.push(TriangularRing::extension(&interpolate(&lower, &pieces)?)?);
        }
    }
    Ok(merged)
}

/// The same points, as fibres above disjoint towers.
fn whole_fibres<F: Field>(towers: &Towers<F>, context: &Context) -> Result<Vec<Fibre<F>>> {
    let mut fibres: Vec<Fibre<F>> = Vec::new();
    for top in towers.iter().filter_map(TriangularRing::top) {
        let mut fresh = vec![top.ring().clone()];
        for known in std::mem::take(&mut fibres) {
            let [shared, own] = partition(known.ring(), top.ring(), context)?;
            if shared.is_empty() {
                fibres.push(known);
                continue;
            }
            fibres.extend(shared.iter().map(|part| restrict(&known, part) * restrict(top, part)));
            fibres.extend(own.iter().map(|part| restrict(&known, part)));
            for part in std::mem::take(&mut fresh) {
                let [_, outside] = partition(&part, known.ring(), context)?;
                fresh.extend(outside);
            }
        }
        fibres.extend(fresh.iter().map(|part| restrict(top, part)));
    }
    Ok(fibres)
}

/// The points of `tower` that lie in `other`, and those that do not.
fn partition<F: Field>(
    tower: &TriangularRing<F>,
    other: &TriangularRing<F>,
    context: &Context,
) -> Result<[Towers<F>; 2]> {
    let (Some(top), Some(cut)) = (tower.top(), other.top()) else { return Ok([vec![tower.clone()], Vec::new()]) };
    let [shared, apart] = partition(top.ring(), cut.ring(), context)?;
    let apart = apart.iter().map(|part| TriangularRing::extension(&restrict(top, part)));
    let mut sides = [Vec::new(), apart.collect::<Result<_>>()?];
    let divide = |part: &TriangularRing<F>, _: &[Vec<F::Element>]| {
        let whole = restrict(top, part);
        let common = monic_gcd(&whole, &restrict(cut, part))?;
        Ok([whole.div_rem(&common)?.0, common])
    };
    for lower in shared {
        for (_, [outside, inside]) in lower.by_cases(&[], context, &divide)? {
            for (side, member) in sides.iter_mut().zip([inside, outside]).filter(|(_, f)| f.degree() > Some(0)) {
                side.push(TriangularRing::extension(&member)?);
            }
        }
    }
    Ok(sides)
}

/// The polynomial over `tower` that is each of `pieces`, which have one degree, on its share of the points.
fn interpolate<F: Field>(tower: &TriangularRing<F>, pieces: &[Fibre<F>]) -> Result<Fibre<F>> {
    let (field, size, length) = (tower.base(), tower.size(), pieces[0].coefficients().len());
    if let [whole] = pieces {
        return Ok(restrict(whole, tower));
    }
    let least = |tower: &TriangularRing<F>| {
        Univariate::new(field.clone(), members(tower).last().expect("a tower that splits").coefficients().concat())
    };
    if tower.degrees().last() == Some(&size) {
        // Elements are polynomials in the least variable, so this is Chinese remaindering.
        let (mut sums, whole) = (vec![tower.zero(); length], least(tower));
        for piece in pieces {
            let modulus = least(piece.ring());
            let cofactor = whole.div_rem(&modulus)?.0;
            let idempotent = super::raise(tower, (cofactor.inverse_modulo(&modulus)? * cofactor).into_coefficients());
            let values: Vec<_> = piece.coefficients().iter().map(|c| super::raise(tower, c.clone())).collect();
            tower.add_scaled(&mut sums, &idempotent, &values);
        }
        return Ok(Univariate::new(tower.clone(), sums));
    }
    let monomials: Vec<_> = Matrix::identity(field.clone(), size).entries().chunks(size).map(<[_]>::to_vec).collect();
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for piece in pieces {
        let columns = |elements: &[Vec<F::Element>]| {
            Matrix::new(field.clone(), elements.len(), piece.ring().size(), elements.concat()).transpose()
        };
        left.extend_from_slice(columns(&piece.ring().images(tower, &monomials)).entries());
        right.extend_from_slice(columns(piece.coefficients()).entries());
    }
    let solution =
        Matrix::new(field.clone(), size, size, left).solve(&Matrix::new(field.clone(), size, length, right))?;
    let rows = solution.expect("the pieces share out the points").transpose();
    Ok(Univariate::new(tower.clone(), rows.entries().chunks(size).map(<[_]>::to_vec).collect()))
}
