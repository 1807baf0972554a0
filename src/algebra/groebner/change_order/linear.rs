//! Changes of order by linear algebra in a quotient of finite dimension.
//!
//! A polynomial lies in the ideal just if the normal forms of its monomials are linearly dependent. So the new basis
//! consists of the first dependencies among monomials that rise in the new order.
//!
//! References: Faugère, Gianni, Lazard and Mora, *Efficient computation of zero-dimensional Gröbner bases by change of
//! ordering*, 1993; for shape position, Faugère and Mou, *Sparse FGLM algorithms*, 2017.

use zeroset_impls::{Echelon, Matrix, Monomial, MonomialOrder, PrimeField, Univariate};
use zeroset_traits::{Context, DensePoly, Field, Poly, Result, SparseVector};

use super::Target;
use crate::algebra::groebner::MonomialIdeal;
use crate::algebra::groebner::f4::Basis;
use crate::algebra::groebner::quotient::{Multiplication, Operator, Quotient};
use crate::algebra::groebner::reduced::Reduced;

/// The plan of the lex basis `w(z), y - g(z), …`, or of `w` alone if the other variables are eliminated.
pub(in crate::algebra::groebner) struct ShapePosition {
    multiplication: Multiplication,
    degree: usize,
    /// The last variable.
    last: usize,
    eliminated: usize,
}

impl ShapePosition {
    pub(super) fn new<F: Field>(
        basis: &Basis<F>,
        quotient: &Quotient,
        target: Target<'_>,
        context: &Context,
    ) -> Result<Self> {
        let last = quotient.variables() - 1;
        let multiplication = Multiplication::new(basis, quotient, &[last], context)?;
        Ok(Self { multiplication, degree: quotient.dimension(), last, eliminated: target.eliminated })
    }

    /// `None` unless the powers of the last variable span the quotient.
    pub(super) fn run<F: Field>(&self, basis: &Basis<F>, context: &Context) -> Result<Option<Reduced<F::Element>>> {
        let (field, &Self { degree, last, eliminated, .. }) = (&basis.field, self);
        context.charge((degree as u64).pow(3))?;
        let sequences = self.multiplication.operator(basis, &[field.one()], context)?.sequences(0, context)?;
        let coordinates =
            if eliminated == last { sequences.is_cyclic().then(Vec::new) } else { sequences.coordinates() };
        let Some(coordinates) = coordinates else { return Ok(None) };
        let power = sequences.minimal().coefficients()[..degree].iter().map(|c| field.neg(c)).collect();
        let decreasing = |f: &Univariate<F>| {
            let mut terms: SparseVector<_> =
                f.terms().map(|(exponent, c)| ((degree - 1 - exponent) as u32, c)).collect();
            terms.reverse();
            terms
        };
        let mut leads = vec![Monomial::power(last, degree as u32)];
        let mut normal_forms = vec![decreasing(&Univariate::new(field.clone(), power))];
        for variable in (eliminated..last).rev() {
            leads.push(Monomial::power(variable, 1));
            normal_forms.push(decreasing(&coordinates[variable]));
        }
        let standard = (0..degree as u32).rev().map(|exponent| Monomial::power(last, exponent)).collect();
        Ok(Some(Reduced { leads, standard, normal_forms, guarantee: basis.guarantee }))
    }
}

/// A monomial as a variable, counted from the first that remains, times the new standard monomial at some place.
/// The monomial 1 has none.
type Origin = Option<(usize, usize)>;

/// The plan of the FGLM algorithm: the monomials that it visits, increasing.
pub(in crate::algebra::groebner) struct Fglm {
    /// For each remaining variable.
    multiplications: Vec<Multiplication>,
    size: usize,
    standard: Vec<(Monomial, Origin)>,
    leads: Vec<(Monomial, Origin)>,
}

impl Fglm {
    pub(super) fn learn<F: Field>(
        basis: &Basis<F>,
        quotient: &Quotient,
        target: Target<'_>,
        context: &Context,
    ) -> Result<(Reduced<F::Element>, Self)> {
        let (field, size, remaining) = (&basis.field, quotient.dimension(), target.eliminated..quotient.variables());
        let multiplication = |variable| Multiplication::new(basis, quotient, &[variable], context);
        let multiplications = remaining.clone().map(multiplication).collect::<Result<_>>()?;
        let mut plan = Self { multiplications, size, standard: Vec::new(), leads: Vec::new() };
        let operators = plan.operators(basis, context)?;
        // A row is a normal form, then its combination of the new standard monomials, the greatest first.
        let mut echelon = Echelon::new(field.clone(), 2 * size);
        let mut leading = MonomialIdeal::new(quotient.variables(), Vec::new());
        let (mut vectors, mut relations) = (Vec::new(), Vec::new());
        let mut candidates = vec![(Monomial::one(), None)];
        while let Some((monomial, origin)) = candidates.pop() {
            if leading.contains(&monomial) {
                continue;
            }
            context.report("change of order", vectors.len() as u64, Some(size as u64))?;
            let vector = grevlex_form(&operators, &vectors, origin);
            let mut row = vector.clone();
            row.resize(2 * size, field.zero());
            echelon.reduce(&mut row);
            if row[..size].iter().all(|entry| field.is_zero(entry)) {
                relations.push(row);
                leading.insert(monomial.clone());
                plan.leads.push((monomial, origin));
                continue;
            }
            row[2 * size - 1 - vectors.len()] = field.one();
            echelon.insert(row)?;
            add_multiples(&mut candidates, &monomial, vectors.len(), remaining.clone(), target.order);
            plan.standard.push((monomial, origin));
            vectors.push(vector);
        }
        let normal_form = |row: &Vec<F::Element>| {
            let terms = (0..).zip(&row[2 * size - vectors.len()..]).filter(|(_, c)| !field.is_zero(c));
            terms.map(|(column, c)| (column, field.neg(c))).collect()
        };
        Ok((plan.reduced(relations.iter().map(normal_form).collect(), basis), plan))
    }

    /// With the monomials known, one linear system with many right sides gives all normal forms.
    pub(super) fn replay(&self, basis: &Basis<PrimeField>, context: &Context) -> Result<Option<Reduced<u32>>> {
        let (field, count, operators) = (basis.field, self.standard.len(), self.operators(basis, context)?);
        let mut vectors = Vec::with_capacity(count + self.leads.len());
        for (_, origin) in self.standard.iter().chain(&self.leads) {
            context.proceed()?;
            vectors.push(grevlex_form(&operators, &vectors, *origin));
        }
        let echelon = Matrix::new(field, vectors.len(), self.size, vectors.concat()).transpose().echelon()?;
        if echelon.pivots().len() != count || echelon.pivots().iter().any(|&pivot| pivot >= count) {
            return Ok(None);
        }
        let mut rows = vec![0; count];
        echelon.pivots().iter().enumerate().for_each(|(row, pivot)| rows[count - 1 - pivot] = row);
        let normal_form = |column: usize| {
            (0..).zip(&rows).map(|(place, &row)| (place, echelon.row(row)[column])).filter(|term| term.1 != 0).collect()
        };
        Ok(Some(self.reduced((count..vectors.len()).map(normal_form).collect(), basis)))
    }

    fn operators<F: Field>(&self, basis: &Basis<F>, context: &Context) -> Result<Vec<Operator<F>>> {
        context.charge((self.size as u64).pow(3))?;
        self.multiplications.iter().map(|plan| plan.operator(basis, &[basis.field.one()], context)).collect()
    }

    fn reduced<F: Field>(&self, normal_forms: Vec<SparseVector<F::Element>>, basis: &Basis<F>) -> Reduced<F::Element> {
        let leads = self.leads.iter().map(|lead| lead.0.clone()).collect();
        let standard = self.standard.iter().rev().map(|standard| standard.0.clone()).collect();
        Reduced { leads, standard, normal_forms, guarantee: basis.guarantee }
    }
}

/// The grevlex normal form of a monomial, given the `vectors` of the new standard monomials below it.
fn grevlex_form<F: Field>(operators: &[Operator<F>], vectors: &[Vec<F::Element>], origin: Origin) -> Vec<F::Element> {
    origin.map_or_else(|| operators[0].one(), |(variable, parent)| operators[variable].multiply(&vectors[parent]))
}

/// Puts the multiples by `variables` of the standard monomial at `place` among the decreasing `candidates`.
fn add_multiples(
    candidates: &mut Vec<(Monomial, Origin)>,
    monomial: &Monomial,
    place: usize,
    variables: std::ops::Range<usize>,
    order: &MonomialOrder,
) {
    for (operator, variable) in variables.enumerate() {
        let multiple = monomial * &Monomial::power(variable, 1);
        if let Err(gap) = candidates.binary_search_by(|known| order.compare(&multiple, &known.0)) {
            candidates.insert(gap, (multiple, Some((operator, place))));
        }
    }
}
