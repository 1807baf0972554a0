//! The GCD over finite fields, Z and Q: interpolate a candidate, then prove it by division.

use std::cell::OnceCell;

use rug::{Integer, Rational};
use zeroset_traits::{Context, FiniteField, Result, Ring, RingExt};

use super::GcdCoefficients;
use super::interpolation::{Inputs, Interpolator};
use crate::integers::Image;
use crate::multivariate::factor::{irreducible, partial};
use crate::multivariate::images::{Enlargement, Layout, Terms, generator, lift_integers, primes};
use crate::{Integers, Polynomial, PolynomialRing, PrimeField, Rationals};

/// Fresh starts in one field before subresultants take over.
const ATTEMPTS: usize = 8;

struct Problem<'a, R: Ring> {
    operands: [&'a Polynomial<R>; 2],
    layout: Layout<R>,
    /// The GCD of the leading coefficients, which coprime operands never need.
    leading: OnceCell<Polynomial<R>>,
}

impl<'a, R: GcdCoefficients> Problem<'a, R> {
    fn new(a: &'a Polynomial<R>, b: &'a Polynomial<R>, main: usize) -> Self {
        Self { operands: [a, b], layout: Layout::new(a, main), leading: OnceCell::new() }
    }

    fn inputs<F: Ring>(&self, embed: &dyn Fn(&R::Element) -> F::Element) -> Inputs<F> {
        let [a, b] = self.operands;
        let leading = |f: &Polynomial<R>| f.in_variable(self.layout.main()).leading_coefficient();
        [a, b, self.leading.get_or_init(|| leading(a).gcd(&leading(b)))].map(|f| self.layout.flatten(f, embed))
    }

    /// The answer if one image shows that it is one or an operand.
    fn obvious<F: FiniteField>(&self, field: &F, embed: &dyn Fn(&R::Element) -> F::Element) -> Option<Polynomial<R>> {
        let [a, b]: [Terms<F>; 2] = self.operands.map(|f| self.layout.flatten(f, embed));
        match (Interpolator { field, generator: &mut generator() }).degree_bound(&a, &b)? {
            0 => Some(self.operands[0].ring().one()),
            bound => self.certify(self.operands.iter().find(|f| f.degree_in(self.layout.main()) as usize == bound)?),
        }
    }

    /// The primitive part of `candidate` if it is a common divisor. Its degree is that of an image, so none is greater.
    fn certify(&self, candidate: &Polynomial<R>) -> Option<Polynomial<R>> {
        let part = candidate.primitive_part_in(self.layout.main());
        self.operands.iter().all(|f| f.divide_exact(&part).is_some()).then_some(part)
    }

    /// Solves the problem in a field that holds the coefficients.
    fn solve_in<F: FiniteField>(
        &self,
        field: &F,
        embed: &dyn Fn(&R::Element) -> F::Element,
        restrict: &dyn Fn(&F::Element) -> Option<R::Element>,
    ) -> Option<Polynomial<R>> {
        self.obvious(field, embed).or_else(|| {
            let (inputs, generator) = (self.inputs::<F>(embed), &mut generator());
            (0..ATTEMPTS).find_map(|_| {
                let image = Interpolator { field, generator }.scaled_gcd(&inputs)?;
                let coefficients: Vec<_> = image.iter().map(|(_, c)| restrict(c)).collect::<Option<_>>()?;
                self.certify(&self.layout.assemble(image.iter().map(|term| &term.0).zip(coefficients)))
            })
        })
    }
}

impl<F: FiniteField> GcdCoefficients for F {
    fn primitive_gcd(a: &Polynomial<F>, b: &Polynomial<F>, variable: usize) -> Option<Polynomial<F>> {
        let (field, problem) = (a.ring().base(), Problem::new(a, b, variable));
        match Enlargement::of(field).filter(|_| problem.layout.variables() > 1) {
            Some(large) => problem.solve_in(large.field(), &|c| large.embed(c), &|c| large.restrict(c)),
            None => problem.solve_in(field, &Clone::clone, &|c| Some(c.clone())),
        }
    }

    fn split(f: &Polynomial<F>, variable: usize, context: &Context) -> Result<Vec<Polynomial<F>>> {
        partial::over_finite_field(f, variable, context)
    }

    fn irreducible_factors(f: &Polynomial<F>, variable: usize, context: &Context) -> Result<Vec<Polynomial<F>>> {
        irreducible::over_finite_field(f, variable, context)
    }

    fn inverse_frobenius(&self, value: &F::Element) -> F::Element {
        let exponent = Integers.natural(&self.cardinality()) / Integers.natural(&self.characteristic());
        self.pow(value, Integers::magnitude(&exponent))
    }
}

impl GcdCoefficients for Integers {
    fn split(f: &Polynomial<Self>, variable: usize, context: &Context) -> Result<Vec<Polynomial<Self>>> {
        partial::over_integers(f, variable, context)
    }

    fn irreducible_factors(f: &Polynomial<Self>, variable: usize, context: &Context) -> Result<Vec<Polynomial<Self>>> {
        irreducible::over_integers(f, variable, context)
    }

    fn primitive_gcd(a: &Polynomial<Self>, b: &Polynomial<Self>, variable: usize) -> Option<Polynomial<Self>> {
        let (problem, generator) = (Problem::new(a, b, variable), &mut generator());
        let mut fields = primes().peekable();
        let embedding = |field: PrimeField| move |c: &Integer| field.residue(c);
        let first = *fields.peek()?;
        if let Some(gcd) = problem.obvious(&first, &embedding(first)) {
            return Some(gcd);
        }
        loop {
            crate::interruption::point();
            let field = &fields.next()?;
            let inputs = problem.inputs::<PrimeField>(&embedding(*field));
            let Some(image) = (Interpolator { field, generator }).scaled_gcd(&inputs) else { continue };
            let (skeleton, residues): (Vec<_>, Vec<_>) = image.into_iter().unzip();
            let mut first = Some(Image { field: *field, residues });
            // An image that does not fit the skeleton shows that a prime was unlucky, and all starts again.
            let next = |_: &mut Vec<Image>| {
                first.take().or_else(|| {
                    let field = &fields.next()?;
                    let inputs = problem.inputs::<PrimeField>(&embedding(*field));
                    let residues = (Interpolator { field, generator }).on_skeleton(&inputs, &skeleton, true)?;
                    Some(Image { field: *field, residues })
                })
            };
            let accept = |values: Vec<Integer>| problem.certify(&problem.layout.assemble(skeleton.iter().zip(values)));
            if let Some(gcd) = lift_integers(next, accept) {
                return Some(gcd);
            }
        }
    }
}

impl GcdCoefficients for Rationals {
    fn split(f: &Polynomial<Self>, variable: usize, context: &Context) -> Result<Vec<Polynomial<Self>>> {
        Ok(monic_in(f.ring(), &Integers::split(&f.integer_multiple(), variable, context)?))
    }

    fn irreducible_factors(f: &Polynomial<Self>, variable: usize, context: &Context) -> Result<Vec<Polynomial<Self>>> {
        Ok(monic_in(f.ring(), &Integers::irreducible_factors(&f.integer_multiple(), variable, context)?))
    }

    fn primitive_gcd(a: &Polynomial<Self>, b: &Polynomial<Self>, variable: usize) -> Option<Polynomial<Self>> {
        let gcd = Integers::primitive_gcd(&a.integer_multiple(), &b.integer_multiple(), variable)?;
        Some(gcd.map(a.ring(), |c| Rational::from(c)))
    }
}

fn monic_in(ring: &PolynomialRing<Rationals>, factors: &[Polynomial<Integers>]) -> Vec<Polynomial<Rationals>> {
    factors.iter().map(|factor| factor.map(ring, |c| Rational::from(c)).canonical()).collect()
}

impl Polynomial<Rationals> {
    /// The rational multiple whose coefficients are coprime integers, the first of them positive.
    pub fn integer_multiple(&self) -> Polynomial<Integers> {
        let (monomials, values): (Vec<_>, Vec<_>) = self.terms().iter().cloned().unzip();
        let numerators = Rationals::clear_denominators(&values).1;
        self.ring().over(Integers).polynomial(monomials.into_iter().zip(numerators)).primitive_part()
    }
}
