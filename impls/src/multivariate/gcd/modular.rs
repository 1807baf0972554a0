//! The GCD over finite fields, Z and Q: interpolate a candidate, then prove it by division.

use std::cell::OnceCell;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rug::{Integer, Rational};
use zeroset_traits::{FiniteField, Ring, RingExt};

use super::GcdCoefficients;
use super::interpolation::{Exponents, Inputs, Interpolator, Terms};
use super::zech::ZechField;
use crate::{Integers, Monomial, Polynomial, PrimeField, Rationals};

/// Fresh starts in one field before subresultants take over.
const ATTEMPTS: usize = 8;
/// A candidate over Z is tried once its coefficients are this many bits shorter than the modulus.
const SPARE_BITS: u32 = 8;

/// The answer is canonical, so the choice of points is no concern of the caller's.
fn generator() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(0)
}

struct Problem<'a, R: Ring> {
    operands: [&'a Polynomial<R>; 2],
    /// Those that occur, the main one first.
    variables: Vec<usize>,
    /// The GCD of the leading coefficients, which coprime operands never need.
    leading: OnceCell<Polynomial<R>>,
}

impl<'a, R: GcdCoefficients> Problem<'a, R> {
    fn new(a: &'a Polynomial<R>, b: &'a Polynomial<R>, main: usize) -> Self {
        let variables = [main].into_iter().chain(a.degrees().without(main).powers().map(|power| power.0)).collect();
        Self { operands: [a, b], variables, leading: OnceCell::new() }
    }

    fn flatten<E>(&self, polynomial: &Polynomial<R>, embed: &impl Fn(&R::Element) -> E) -> Vec<(Exponents, E)> {
        let exponents = |monomial: &Monomial| self.variables.iter().map(|&v| monomial.exponent(v)).collect();
        let mut terms: Vec<(Exponents, E)> =
            polynomial.terms().iter().rev().map(|(m, c)| (exponents(m), embed(c))).collect();
        terms.sort_by_key(|term| term.0[0]);
        terms
    }

    fn inputs<F: Ring>(&self, embed: &impl Fn(&R::Element) -> F::Element) -> Inputs<F> {
        let [a, b] = self.operands;
        let leading = |f: &Polynomial<R>| f.in_variable(self.variables[0]).leading_coefficient();
        [a, b, self.leading.get_or_init(|| leading(a).gcd(&leading(b)))].map(|f| self.flatten(f, embed))
    }

    /// The answer if one image shows that it is one or an operand.
    fn obvious<F: FiniteField>(&self, field: &F, embed: &impl Fn(&R::Element) -> F::Element) -> Option<Polynomial<R>> {
        let [a, b]: [Terms<F>; 2] = self.operands.map(|f| self.flatten(f, embed));
        match (Interpolator { field, generator: &mut generator() }).degree_bound(&a, &b)? {
            0 => Some(self.operands[0].ring().one()),
            bound => self.certify(self.operands.iter().find(|f| f.degree_in(self.variables[0]) as usize == bound)?),
        }
    }

    /// The primitive part of `candidate` if it is a common divisor. Its degree is that of an image, so none is greater.
    fn certify(&self, candidate: &Polynomial<R>) -> Option<Polynomial<R>> {
        let part = candidate.primitive_part_in(self.variables[0]);
        self.operands.iter().all(|f| f.divide_exact(&part).is_some()).then_some(part)
    }

    fn assemble<'e>(&self, terms: impl Iterator<Item = (&'e Exponents, R::Element)>) -> Polynomial<R> {
        let monomial = |e: &Exponents| Monomial::from_powers(self.variables.iter().copied().zip(e.iter().copied()));
        self.operands[0].ring().polynomial(terms.map(|(exponents, c)| (monomial(exponents), c)))
    }

    /// Solves the problem in a field that holds the coefficients.
    fn solve_in<F: FiniteField>(
        &self,
        field: &F,
        embed: impl Fn(&R::Element) -> F::Element,
        restrict: impl Fn(&F::Element) -> Option<R::Element>,
    ) -> Option<Polynomial<R>> {
        self.obvious(field, &embed).or_else(|| {
            let (inputs, generator) = (self.inputs::<F>(&embed), &mut generator());
            (0..ATTEMPTS).find_map(|_| {
                let image = Interpolator { field, generator }.scaled_gcd(&inputs)?;
                let coefficients: Vec<_> = image.iter().map(|(_, c)| restrict(c)).collect::<Option<_>>()?;
                self.certify(&self.assemble(image.iter().map(|term| &term.0).zip(coefficients)))
            })
        })
    }
}

impl<F: FiniteField> GcdCoefficients for F {
    fn primitive_gcd(a: &Polynomial<F>, b: &Polynomial<F>, variable: usize) -> Option<Polynomial<F>> {
        let (field, problem) = (a.ring().base(), Problem::new(a, b, variable));
        let short_of_points = problem.variables.len() > 1 && field.cardinality() == field.characteristic();
        let prime = field.characteristic().to_u64().filter(|_| short_of_points);
        let Some(extension) = prime.and_then(ZechField::above) else {
            return problem.solve_in(field, Clone::clone, |c| Some(c.clone()));
        };
        let residues: Vec<_> = (0..prime? as i64).map(|value| field.integer(value)).collect();
        let embed =
            |c: &F::Element| extension.integer(residues.iter().take_while(|residue| *residue != c).count() as i64);
        problem.solve_in(&extension, embed, |c| extension.residue(*c).map(|value| residues[value].clone()))
    }

    fn inverse_frobenius(&self, value: &F::Element) -> F::Element {
        let exponent = Integers.natural(&self.cardinality()) / Integers.natural(&self.characteristic());
        self.pow(value, Integers::magnitude(&exponent))
    }
}

impl GcdCoefficients for Integers {
    fn primitive_gcd(a: &Polynomial<Self>, b: &Polynomial<Self>, variable: usize) -> Option<Polynomial<Self>> {
        let (problem, generator) = (Problem::new(a, b, variable), &mut generator());
        let mut fields = (1 << 30..1 << 31).rev().filter_map(PrimeField::if_prime).peekable();
        let embedding = |field: PrimeField| move |c: &Integer| field.residue(c);
        let first = *fields.peek()?;
        if let Some(gcd) = problem.obvious(&first, &embedding(first)) {
            return Some(gcd);
        }
        loop {
            let field = &fields.next()?;
            let inputs = problem.inputs::<PrimeField>(&embedding(*field));
            let Some(image) = (Interpolator { field, generator }).scaled_gcd(&inputs) else { continue };
            let (skeleton, residues): (Vec<_>, Vec<_>) = image.into_iter().unzip();
            let (mut modulus, mut values) = (Integer::from(1), vec![Integer::new(); skeleton.len()]);
            combine(&mut values, &mut modulus, field, &residues);
            // An image that does not fit the skeleton shows that a prime was unlucky.
            loop {
                if values.iter().all(|value| value.significant_bits() + SPARE_BITS < modulus.significant_bits())
                    && let Some(gcd) = problem.certify(&problem.assemble(skeleton.iter().zip(values.iter().cloned())))
                {
                    return Some(gcd);
                }
                let field = &fields.next()?;
                let inputs = problem.inputs::<PrimeField>(&embedding(*field));
                let Some(residues) = (Interpolator { field, generator }).on_skeleton(&inputs, &skeleton, true) else {
                    break;
                };
                combine(&mut values, &mut modulus, field, &residues);
            }
        }
    }
}

/// One step of Garner's method, which keeps `values` between `-modulus / 2` and `modulus / 2`.
fn combine(values: &mut [Integer], modulus: &mut Integer, field: &PrimeField, residues: &[u32]) {
    let prime = field.modulus();
    let inverse = field.invert(&modulus.mod_u(prime)).expect("the primes are distinct");
    for (value, residue) in values.iter_mut().zip(residues) {
        let digit = field.mul(&field.sub(residue, &value.mod_u(prime)), &inverse);
        *value += &*modulus * (i64::from(digit) - if digit > prime / 2 { i64::from(prime) } else { 0 });
    }
    *modulus *= prime;
}

impl GcdCoefficients for Rationals {
    fn primitive_gcd(a: &Polynomial<Self>, b: &Polynomial<Self>, variable: usize) -> Option<Polynomial<Self>> {
        let gcd = Integers::primitive_gcd(&a.to_primitive_integers(), &b.to_primitive_integers(), variable)?;
        Some(gcd.map(a.ring(), |c| Rational::from(c)))
    }
}

impl Polynomial<Rationals> {
    /// The rational multiple whose coefficients are coprime integers, the first of them positive.
    pub fn to_primitive_integers(&self) -> Polynomial<Integers> {
        let (monomials, values): (Vec<_>, Vec<_>) = self.terms().iter().cloned().unzip();
        let numerators = Rationals::clear_denominators(&values).1;
        self.ring().over(Integers).polynomial(monomials.into_iter().zip(numerators)).primitive_part()
    }
}
