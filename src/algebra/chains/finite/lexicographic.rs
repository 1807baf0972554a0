//! From a lexicographic Gröbner basis of dimension zero to square-free triangular sets.

use zeroset_impls::{Matrix, Polynomial, PolynomialRing, TriangularRing, Univariate, parallel};
use zeroset_traits::{Context, DensePoly, NotInvertible, Poly, Result, Ring, RingExt, TriangularSet, generic};

use super::Towers;
use crate::algebra::characteristic::ResidueField;

type Member<F> = Univariate<TriangularRing<F>>;
type Split<F> = NotInvertible<Vec<<F as Ring>::Element>>;

/// The solutions of `basis`, which increases.
pub(super) fn towers<F: ResidueField>(
    ring: &PolynomialRing<F>,
    basis: &[Polynomial<F>],
    context: &Context,
) -> Result<Towers<F>> {
    if basis.iter().any(|f| f.main_variable().is_none()) {
        return Ok(Vec::new());
    }
    let (count, mut towers) = (ring.variables().len(), vec![TriangularRing::new(ring.base().clone())]);
    for variable in (0..count).rev() {
        let candidates: Vec<_> = basis.iter().filter(|f| f.main_variable() == Some(variable)).collect();
        let lower: Vec<_> = (variable + 1..count).collect();
        towers = parallel::try_map(&towers, |tower| extensions(tower, &lower, &candidates, context))?.concat();
    }
    Ok(towers)
}

/// By the theorem of Gianni and Kalkbrener, the fibre is that of the first candidate whose initial does not vanish.
fn extensions<F: ResidueField>(
    tower: &TriangularRing<F>,
    variables: &[usize],
    candidates: &[&Polynomial<F>],
    context: &Context,
) -> Result<Towers<F>> {
    let (first, later) = candidates.split_first().expect("the last candidate is monic");
    let dense = first.in_variable(first.main_variable().expect("not constant")).to_dense();
    let coefficients: Vec<_> = dense.coefficients().iter().map(|c| tower.value_of(c, variables)).collect();
    let fibre = |part: &TriangularRing<F>, coefficients: &[Vec<F::Element>]| {
        let f = Univariate::new(part.clone(), coefficients.to_vec());
        (f.degree() == dense.degree()).then(|| square_free_part(f.monic()?)).transpose()
    };
    let mut towers = Vec::new();
    for (part, member) in tower.by_cases(&coefficients, context, &fibre)? {
        match member {
            Some(member) => towers.push(TriangularRing::extension(&member)?),
            None => towers.extend(extensions(&part, variables, later, context)?),
        }
    }
    Ok(towers)
}

pub(super) fn monic_gcd<F: Ring>(f: &Member<F>, g: &Member<F>) -> Result<Member<F>, Split<F>> {
    Ok(Univariate::new(f.ring().clone(), generic::monic_gcd(f.ring(), f.coefficients(), g.coefficients())?))
}

/// The monic polynomial with the roots of the monic `f`, each once.
pub(super) fn square_free_part<F: ResidueField>(f: Member<F>) -> Result<Member<F>, Split<F>> {
    let mut rest = monic_gcd(&f, &f.derivative())?;
    let simple = f.div_rem(&rest)?.0;
    let characteristic = f.ring().characteristic().to_u64().and_then(|p| usize::try_from(p).ok());
    let Some(p) = characteristic.filter(|&p| Some(p) <= rest.degree()) else { return Ok(simple) };
    // What remains of `rest` has the roots whose multiplicity `p` divides, so it is a p-th power.
    let mut shared = monic_gcd(&rest, &simple)?;
    while shared.degree() > Some(0) {
        rest = rest.div_rem(&shared)?.0;
        shared = monic_gcd(&rest, &(&shared * &shared))?;
    }
    let powers: Vec<_> = rest.coefficients().iter().step_by(p).cloned().collect();
    if powers.len() == 1 {
        return Ok(simple);
    }
    Ok(simple * square_free_part(Univariate::new(f.ring().clone(), inverse_frobenius(f.ring(), &powers)))?)
}

/// The p-th roots of `powers`. Taking powers is linear over the prime field, and bijective on a square-free tower.
fn inverse_frobenius<F: ResidueField>(tower: &TriangularRing<F>, powers: &[Vec<F::Element>]) -> Vec<Vec<F::Element>> {
    let (field, size) = (tower.base(), tower.size());
    let monomials = Matrix::identity(field.clone(), size);
    let images = (0..size).flat_map(|k| tower.pow(&monomials.row(k).to_vec(), field.characteristic())).collect();
    let frobenius = Matrix::new(field.clone(), size, size, images).transpose();
    let roots = frobenius.solve(&Matrix::new(field.clone(), powers.len(), size, powers.concat()).transpose());
    roots
        .ok()
        .flatten()
        .expect("the tower is square-free")
        .transpose()
        .entries()
        .chunks(size)
        .map(<[_]>::to_vec)
        .collect()
}
