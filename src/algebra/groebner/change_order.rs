//! From a grevlex basis to the basis of another order.

use zeroset_impls::{Echelon, Monomial, MonomialOrder, Polynomial, PolynomialRing, Univariate};
use zeroset_traits::{Context, DensePoly, Error, Field, Poly, Result, SparseVector};

use super::MonomialIdeal;
use super::f4::{Basis, Input, Strategy};
use super::quotient::{Multiplication, Quotient};
use super::reduced::Reduced;

/// The greatest degree for which the cubic FGLM algorithm is used.
const DENSE_LIMIT: usize = 1500;

/// The greatest degree for which shape position is tried.
const SPARSE_LIMIT: usize = 1 << 16;

/// The reduced basis in `order`. `reduce` gives the reduced form of `grevlex`.
pub(super) fn change_order<F: Field>(
    grevlex: &Basis<F>,
    reduce: impl FnOnce() -> Result<Reduced<F::Element>>,
    order: &MonomialOrder,
    strategy: Strategy,
    context: &Context,
) -> Result<Reduced<F::Element>> {
    let leading = MonomialIdeal::leading(&grevlex.skeleton);
    if leading.is_unit() || leading.variables() <= 1 {
        return reduce();
    }
    if let Some(quotient) = leading.is_zero_dimensional().then(|| Quotient::within(&leading, SPARSE_LIMIT)).flatten() {
        if *order == MonomialOrder::Lex
            && let Some(reduced) = shape_position(grevlex, &quotient, context)?
        {
            return Ok(reduced);
        }
        if quotient.dimension() <= DENSE_LIMIT {
            return fglm(grevlex, &quotient, order, context);
        }
    }
    through_homogenization(grevlex, &reduce()?, order, strategy, context)
}

/// The lex basis `w(z), y - g(z), …`, if the powers of the last variable span the quotient.
fn shape_position<F: Field>(
    basis: &Basis<F>,
    quotient: &Quotient,
    context: &Context,
) -> Result<Option<Reduced<F::Element>>> {
    let (last, degree) = (quotient.variables() - 1, quotient.dimension());
    let plan = Multiplication::new(basis, quotient, &[last], context)?;
    let sequences = plan.operator(basis, &[basis.field.one()], context)?.sequences(0, context)?;
    let Some(coordinates) = sequences.coordinates() else { return Ok(None) };
    let minimal = sequences.minimal().coefficients();
    let power = minimal[..degree].iter().map(|c| basis.field.neg(c)).collect();
    let power = Univariate::new(basis.field.clone(), power);
    let decreasing = |f: &Univariate<F>| {
        let mut terms: SparseVector<_> = f.terms().map(|(exponent, c)| ((degree - 1 - exponent) as u32, c)).collect();
        terms.reverse();
        terms
    };
    let others = (0..last).rev();
    Ok(Some(Reduced {
        leads: [Monomial::power(last, degree as u32)]
            .into_iter()
            .chain(others.clone().map(|v| Monomial::power(v, 1)))
            .collect(),
        standard: (0..degree as u32).rev().map(|exponent| Monomial::power(last, exponent)).collect(),
        normal_forms: [&power]
            .into_iter()
            .chain(others.map(|variable| &coordinates[variable]))
            .map(decreasing)
            .collect(),
        guarantee: basis.guarantee,
    }))
}

/// The algorithm of Faugère, Gianni, Lazard and Mora: finds the first linear relations among rising monomials.
fn fglm<F: Field>(
    basis: &Basis<F>,
    quotient: &Quotient,
    order: &MonomialOrder,
    context: &Context,
) -> Result<Reduced<F::Element>> {
    let (field, size) = (&basis.field, quotient.dimension());
    let operator =
        |variable| Multiplication::new(basis, quotient, &[variable], context)?.operator(basis, &[field.one()], context);
    let operators = (0..quotient.variables()).map(operator).collect::<Result<Vec<_>>>()?;
    // A row is a normal form, then its combination of the new standard monomials, the greatest first.
    let mut echelon = Echelon::new(field.clone(), 2 * size);
    let mut leads = MonomialIdeal::new(quotient.variables(), Vec::new());
    let (mut standard, mut vectors, mut normal_forms) = (Vec::new(), Vec::<Vec<_>>::new(), Vec::new());
    let mut candidates: Vec<(Monomial, Option<(usize, usize)>)> = vec![(Monomial::one(), None)];
    while let Some((monomial, origin)) = candidates.pop() {
        if leads.contains(&monomial) {
            continue;
        }
        context.report("change of order", standard.len() as u64, Some(size as u64))?;
        let vector = origin
            .map_or_else(|| operators[0].one(), |(variable, parent)| operators[variable].multiply(&vectors[parent]));
        let mut row = vector.clone();
        row.resize(2 * size, field.zero());
        echelon.reduce(&mut row);
        if row[..size].iter().all(|entry| field.is_zero(entry)) {
            let terms = (0..).zip(&row[size..]).filter(|(_, c)| !field.is_zero(c));
            normal_forms.push(terms.map(|(column, c)| (column, field.neg(c))).collect());
            leads.insert(monomial);
            continue;
        }
        row[2 * size - 1 - standard.len()] = field.one();
        echelon.insert(row)?;
        for variable in 0..quotient.variables() {
            let multiple = &monomial * &Monomial::power(variable, 1);
            if let Err(place) = candidates.binary_search_by(|known| order.compare(&multiple, &known.0)) {
                candidates.insert(place, (multiple, Some((variable, standard.len()))));
            }
        }
        standard.push(monomial);
        vectors.push(vector);
    }
    standard.reverse();
    Ok(Reduced { leads: leads.generators().to_vec(), standard, normal_forms, guarantee: basis.guarantee })
}

/// A graded basis homogenises to generators of the homogenised ideal, on which F4 meets no fall of degree in any order.
fn through_homogenization<F: Field>(
    grevlex: &Basis<F>,
    reduced: &Reduced<F::Element>,
    order: &MonomialOrder,
    strategy: Strategy,
    context: &Context,
) -> Result<Reduced<F::Element>> {
    let variables = grevlex.skeleton.variables();
    let (affine, projective) = (grevlex.ring(variables), grevlex.ring(variables + 1));
    let homogenize = |f: &Polynomial<F>| {
        let degree = u32::try_from(f.degree().unwrap_or(0)).map_err(|_| Error::limit("a degree has reached 2^32"))?;
        let filled = |m: &Monomial| m * &Monomial::power(variables, degree - m.degree() as u32);
        Ok(projective.polynomial(f.terms().iter().map(|(monomial, c)| (filled(monomial), c.clone()))))
    };
    let generators = reduced.polynomials(&affine).iter().map(homogenize).collect::<Result<Vec<_>>>()?;
    let input =
        Input { homogenized: true, guarantee: reduced.guarantee, ..Input::new(&projective, &generators, order) };
    let homogeneous = Reduced::of(&input.basis(strategy, context)?, context)?;
    let generators: Vec<_> = homogeneous.polynomials(&projective).iter().map(|f| dehomogenize(f, &affine)).collect();
    Reduced::of(&Input::new(&affine, &generators, order).adopt(homogeneous.guarantee)?, context)
}

fn dehomogenize<F: Field>(f: &Polynomial<F>, affine: &PolynomialRing<F>) -> Polynomial<F> {
    let stripped = |m: &Monomial| Monomial::from_powers(m.powers().filter(|power| power.0 < affine.variables().len()));
    affine.polynomial(f.terms().iter().map(|(monomial, c)| (stripped(monomial), c.clone())))
}
