//! Images at points and modulo primes, from which GCDs and factors are interpolated.

mod sparse;

use rand::{Rng, SeedableRng};
use rug::Integer;
use zeroset_traits::{FiniteField, Ring};

pub(super) use self::sparse::*;
use super::{Monomial, Polynomial, PolynomialRing};
use crate::integers::{Image, Lifting};
use crate::sorting::Sorting;
use crate::{PrimeField, ZechField};

/// An image costs far more than Chinese remaindering, so a round adds only one prime to each so many.
const ROUND_PARTS: usize = 16;

/// One exponent for each variable, the main one first.
pub(super) type Exponents = Vec<u32>;

/// Terms by increasing exponents.
pub(super) type Terms<F> = Vec<(Exponents, <F as Ring>::Element)>;

pub(super) type Generator = rand::rngs::Xoshiro256PlusPlus;

/// Every answer is checked by division, so the choice of points is no concern of the caller's.
pub(super) fn generator() -> Generator {
    Generator::seed_from_u64(0)
}

pub(super) fn random_element<F: FiniteField>(field: &F, generator: &mut Generator) -> F::Element {
    field.random(&mut || generator.next_u64())
}

pub(super) fn random_point<F: FiniteField>(field: &F, generator: &mut Generator, length: usize) -> Vec<F::Element> {
    (0..length).map(|_| random_element(field, generator)).collect()
}

/// The variables of a polynomial, with a chosen one first.
pub(super) struct Layout<R: Ring> {
    ring: PolynomialRing<R>,
    variables: Vec<usize>,
}

impl<R: Ring> Layout<R> {
    pub(super) fn new(polynomial: &Polynomial<R>, main: usize) -> Self {
        let others = polynomial.degrees().without(main);
        Self {
            ring: polynomial.ring().clone(),
            variables: [main].into_iter().chain(others.powers().map(|p| p.0)).collect(),
        }
    }

    pub(super) fn main(&self) -> usize {
        self.variables[0]
    }

    pub(super) fn variables(&self) -> usize {
        self.variables.len()
    }

    pub(super) fn flatten<E>(
        &self,
        polynomial: &Polynomial<R>,
        embed: &dyn Fn(&R::Element) -> E,
    ) -> Vec<(Exponents, E)> {
        let mut terms = Vec::with_capacity(polynomial.terms().len());
        for (monomial, c) in polynomial.terms().iter().rev() {
            terms.push((exponents_of(monomial, &self.variables), embed(c)));
        }
        terms.order_by_key(|term| term.0[0]);
        terms
    }

    pub(super) fn assemble<'e>(&self, terms: impl Iterator<Item = (&'e Exponents, R::Element)>) -> Polynomial<R> {
        self.ring.polynomial(terms.map(|(exponents, c)| (monomial_of(exponents, &self.variables), c)))
    }
}

fn exponents_of(monomial: &Monomial, variables: &[usize]) -> Exponents {
    variables.iter().map(|&variable| monomial.exponent(variable)).collect()
}

fn monomial_of(exponents: &[u32], variables: &[usize]) -> Monomial {
    Monomial::from_powers(variables.iter().copied().zip(exponents.iter().copied()))
}

/// A small prime field inside an extension with more points.
pub(super) struct Enlargement<F: Ring> {
    extension: ZechField,
    residues: Vec<F::Element>,
}

impl<F: FiniteField> Enlargement<F> {
    /// `None` unless `field` is a small prime field.
    pub(super) fn of(field: &F) -> Option<Self> {
        let prime = field.characteristic().to_u64().filter(|_| field.cardinality() == field.characteristic())?;
        let extension = ZechField::above(prime)?;
        Some(Self { extension, residues: (0..prime as i64).map(|value| field.integer(value)).collect() })
    }

    pub(super) fn field(&self) -> &ZechField {
        &self.extension
    }

    pub(super) fn embed(&self, value: &F::Element) -> u32 {
        self.extension.integer(self.residues.iter().take_while(|residue| *residue != value).count() as i64)
    }

    pub(super) fn restrict(&self, value: &u32) -> Option<F::Element> {
        self.extension.residue(*value).map(|residue| self.residues[residue].clone())
    }
}

pub(super) fn primes() -> impl Iterator<Item = PrimeField> {
    (1 << 30..1 << 31).rev().filter_map(PrimeField::if_prime)
}

/// The primes from a random one down, so that one which is unlucky for a polynomial does not come in every attempt.
pub(super) fn primes_from(generator: &mut Generator) -> impl Iterator<Item = PrimeField> + use<> {
    (1 << 30..(1 << 31) - generator.next_u32() % (1 << 29)).rev().filter_map(PrimeField::if_prime)
}

/// What `accept` makes of the first integers that look complete and that it takes, from the images that `next` gives.
/// `None` once `next` has no more.
pub(super) fn lift_integers<T>(
    mut next: impl FnMut(&mut Vec<Image>) -> Option<Image>,
    mut accept: impl FnMut(Vec<Integer>) -> Option<T>,
) -> Option<T> {
    let mut round =
        |images: &mut Vec<Image>, quota| Ok((0..quota).all(|_| next(images).map(|image| images.push(image)).is_some()));
    let mut found = None;
    let mut attempt = |lifting: &Lifting| {
        found = lifting.stable_integers(&lifting.remainders()).and_then(&mut accept);
        Ok(found.is_some())
    };
    Lifting::new(Vec::new(), ROUND_PARTS).run(&mut round, &mut attempt).ok()?;
    found
}
