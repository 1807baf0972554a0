//! Finite fields whose elements fit a word.
//!
//! An element is a polynomial in the generator, whose coefficients are the digits of the word. Sums take all digits at
//! once. Products come from tables of logarithms in the smallest fields, and from the schoolbook in the others.

mod linear;

use std::fmt;
use std::sync::Arc;

use zeroset_traits::{
    DensePoly, Error, Field, FiniteField, MatrixView, MatrixViewMut, Natural, NotInvertible, Result, Ring, RingExt,
    SparseVector, Substitution, generic,
};

use crate::{Extension, Integer, Integers, PrimeField, Univariate};

/// Elements of up to so many bits have their logarithms tabulated, which takes a few milliseconds and fits the cache.
const TABLE_BITS: u32 = 16;
/// The most coefficients of a product of two elements in odd characteristic, where a digit has two bits or more.
const PRODUCT_DIGITS: usize = 63;
/// From this length on, a product of polynomials is faster as one long product over the prime field.
const SPREAD_LENGTH: usize = 32;

/// GF(p^k), for p below 2^31 and as long as k residues fit 64 bits. It has vector kernels, which [`Extension`] lacks.
///
/// ```
/// use zeroset_impls::{GaloisField, PrimeField, Univariate};
/// use zeroset_traits::RingExt;
///
/// let field = GaloisField::new(&Univariate::from_integers(PrimeField::new(2)?, &[1, 1, 0, 0, 1]), "a")?;
/// assert_eq!(field.scalar(field.pow(&field.generator(), 5_u64)).to_string(), "a^2+a");
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone)]
pub struct GaloisField(Arc<Data>);

#[derive(Clone)]
struct Data {
    base: PrimeField,
    modulus: Univariate<PrimeField>,
    name: String,
    degree: usize,
    /// The bits of a digit.
    width: u32,
    /// The lowest bit of every other digit. Between those digits there is room for their carries.
    alternate: u64,
    /// The digits of `a^k` to `a^(2k-2)`, one row for each power. With `k = 1`, there is the row of `a`.
    high_powers: Vec<u32>,
    /// The logarithm of each element to a primitive one, and the powers of that in two full turns. Both may be empty.
    logarithms: Vec<u16>,
    powers: Vec<u16>,
}

impl GaloisField {
    /// Whether this type takes the extension of this `degree` of the field of `prime` elements.
    pub fn fits(prime: &Integer, degree: usize) -> bool {
        let width = Integer::from(prime - 1_u8).significant_bits() as usize;
        prime.significant_bits() <= 31 && degree.saturating_mul(width) <= 64
    }

    /// The field with a root of `modulus`, which is called `name`. Fails unless that is irreducible, and the field
    /// [`fits`](Self::fits).
    pub fn new(modulus: &Univariate<PrimeField>, name: &str) -> Result<Self> {
        let general = Extension::finite(modulus, name)?;
        let (base, degree) = (*general.base(), general.degree());
        if !Self::fits(&base.modulus().into(), degree) {
            return Err(Error::invalid(format!("the elements of {general:?} do not fit 64 bits; use an `Extension`")));
        }
        let width = (base.modulus() - 1).ilog2() + 1;
        let powers = (degree..2 * degree).take((degree - 1).max(1));
        let powers = powers.map(|exponent| general.pow(&general.generator(), exponent as u64));
        let field = Self(Arc::new(Data {
            base,
            modulus: general.modulus().clone(),
            name: name.to_owned(),
            degree,
            width,
            alternate: (0..degree as u32).step_by(2).map(|digit| 1 << (digit * width)).sum(),
            high_powers: powers.flat_map(|power| (0..degree).map(move |digit| power.coefficient(digit))).collect(),
            logarithms: Vec::new(),
            powers: Vec::new(),
        }));
        Ok(if degree > 1 && degree as u32 * width <= TABLE_BITS { field.tabulated() } else { field })
    }

    fn tabulated(self) -> Self {
        let turn = |base: u64| {
            let powers = std::iter::successors(Some(1), |power| Some(self.mul(power, &base)).filter(|&next| next != 1));
            powers.map(|power| power as u16).collect::<Vec<_>>()
        };
        let mut turns = self.elements().skip(self.prime() as usize).map(turn);
        let powers = turns.find(|turn| turn.len() as u64 == self.units()).expect("some element is primitive");
        let mut logarithms = vec![0; 1 << (self.degree() as u32 * self.0.width)];
        powers.iter().enumerate().for_each(|(exponent, &power)| logarithms[usize::from(power)] = exponent as u16);
        Self(Arc::new(Data { logarithms, powers: powers.repeat(2), ..Data::clone(&self.0) }))
    }

    /// The prime field.
    pub fn base(&self) -> &PrimeField {
        &self.0.base
    }

    /// The monic minimal polynomial of the generator.
    pub fn modulus(&self) -> &Univariate<PrimeField> {
        &self.0.modulus
    }

    /// The dimension over the prime field.
    pub fn degree(&self) -> usize {
        self.0.degree
    }

    /// The root `a` of the modulus.
    pub fn generator(&self) -> u64 {
        if self.degree() == 1 { self.0.high_powers[0].into() } else { 1 << self.0.width }
    }

    /// All elements, in increasing order of their words.
    pub fn elements(&self) -> impl Iterator<Item = u64> {
        (0..=self.units()).map(|index| {
            let quotients = std::iter::successors(Some(index), |rest| Some(rest / self.prime()));
            self.pack(quotients.map(|rest| (rest % self.prime()) as u32))
        })
    }

    /// The coefficients of an element as a polynomial in the generator, constant first.
    #[inline]
    pub fn coefficients(&self, element: u64) -> impl DoubleEndedIterator<Item = u32> + use<> {
        let width = self.0.width;
        (0..self.degree() as u32).map(move |digit| (element >> (digit * width) & ((1 << width) - 1)) as u32)
    }

    #[inline]
    fn pack(&self, digits: impl Iterator<Item = u32>) -> u64 {
        (0..self.degree() as u32).zip(digits).map(|(place, digit)| u64::from(digit) << (place * self.0.width)).sum()
    }

    #[inline]
    fn prime(&self) -> u64 {
        self.0.base.modulus().into()
    }

    /// The number of nonzero elements.
    fn units(&self) -> u64 {
        (u128::from(self.prime()).pow(self.degree() as u32) - 1) as u64
    }

    /// The digits `operation(a, b)` modulo an odd prime. It is given every other digit, and keeps them below twice that.
    #[inline]
    fn digitwise(&self, a: u64, b: u64, operation: impl Fn(u64, u64) -> u64) -> u64 {
        let (Data { width, alternate, .. }, p) = (&*self.0, self.prime());
        let mask = alternate * ((1 << width) - 1);
        let half = |a: u64, b: u64| {
            let digits = operation(a & mask, b & mask);
            digits - p * ((digits + alternate * ((1 << width) - p)) >> width & alternate)
        };
        half(a, b) | half(a >> width, b >> width) << width
    }

    /// The element with these `2k - 1` coefficients, which have room for `k - 1` more products.
    #[inline]
    fn settle(&self, sums: &mut [u64]) -> u64 {
        let (low, high) = sums.split_at_mut(self.degree());
        for (&sum, power) in high.iter().zip(self.0.high_powers.chunks(self.degree())) {
            let factor = u64::from(self.0.base.reduce(sum));
            low.iter_mut().zip(power).for_each(|(sum, &digit)| *sum += factor * u64::from(digit));
        }
        self.pack(low.iter().map(|&sum| self.0.base.reduce(sum)))
    }

    /// In characteristic 2, the word of `a^k`.
    fn binary_tail(&self) -> u64 {
        self.pack(self.0.high_powers.iter().copied())
    }

    fn schoolbook_product(&self, a: u64, b: u64) -> u64 {
        if self.prime() == 2 {
            let (top, tail) = (self.degree() - 1, self.binary_tail());
            let step = |sum: u64, bit: usize| ((sum & !(1 << top)) << 1) ^ ((sum >> top) * tail) ^ ((b >> bit & 1) * a);
            return (0..=top).rev().fold(0, step);
        }
        let mut sums = [0; PRODUCT_DIGITS];
        for (shift, x) in self.coefficients(a).enumerate() {
            sums[shift..].iter_mut().zip(self.coefficients(b)).for_each(|(sum, y)| *sum += u64::from(x) * u64::from(y));
        }
        self.settle(&mut sums[..2 * self.degree() - 1])
    }
}

impl PartialEq for GaloisField {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.modulus(), &self.0.name) == (other.modulus(), &other.0.name)
    }
}

impl fmt::Debug for GaloisField {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}[{}]/({})", self.base(), self.0.name, self.modulus().display(&self.0.name))
    }
}

impl Ring for GaloisField {
    type Element = u64;

    #[inline]
    fn integer(&self, value: i64) -> u64 {
        self.base().integer(value).into()
    }

    fn natural(&self, value: &Natural) -> u64 {
        self.base().natural(value).into()
    }

    fn to_canonical(&self, a: &u64) -> Option<u64> {
        let p = self.base().modulus();
        Some(self.pack(self.coefficients(*a).map(|digit| digit.min(digit.wrapping_sub(p))))).filter(|own| own != a)
    }

    fn characteristic(&self) -> Natural {
        self.prime().into()
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        if self.prime() == 2 { a ^ b } else { self.digitwise(*a, *b, |a, b| a + b) }
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        if self.prime() == 2 { a ^ b } else { self.digitwise(*a, *b, |a, b| a + self.prime() * self.0.alternate - b) }
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.sub(&0, a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let Data { logarithms, powers, .. } = &*self.0;
        match (*a, *b) {
            (0, _) | (_, 0) => 0,
            (a, b) if powers.is_empty() => self.schoolbook_product(a, b),
            (a, b) => powers[usize::from(logarithms[a as usize]) + usize::from(logarithms[b as usize])].into(),
        }
    }

    fn invert(&self, a: &u64) -> Result<u64, NotInvertible<u64>> {
        let Data { logarithms, powers, .. } = &*self.0;
        match *a {
            0 => Err(NotInvertible::Zero),
            _ if powers.is_empty() => Ok(self.pow(a, self.units() - 1)),
            a => Ok(powers[powers.len() / 2 - usize::from(logarithms[a as usize])].into()),
        }
    }

    fn format(&self, a: &u64, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", Univariate::new(*self.base(), self.coefficients(*a).collect()).display(&self.0.name))
    }

    fn generators(&self) -> Vec<(String, u64)> {
        vec![(self.0.name.clone(), self.generator())]
    }

    fn specialize<T: Ring>(&self, a: &u64, target: &T, values: &[T::Element]) -> Option<T::Element> {
        super::extension::value_at(self.base(), &self.coefficients(*a).collect::<Vec<_>>(), target, values)
    }

    fn relations<T: Ring>(&self, target: &T, values: &[T::Element]) -> Option<Vec<T::Element>> {
        Some(vec![super::extension::value_at(self.base(), self.modulus().coefficients(), target, values)?])
    }

    /// One product over the prime field, with each coefficient spread over as many places as a product of two needs.
    fn polynomial_product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (degree, stride) = (self.degree(), 2 * self.degree() - 1);
        if a.len().min(b.len()) < self.fast_product_length() {
            return generic::schoolbook_product(self, a, b);
        }
        let spread = |f: &[u64]| -> Vec<_> {
            f.iter().flat_map(|&c| self.coefficients(c).chain(std::iter::repeat_n(0, degree - 1))).collect()
        };
        let product = self.base().polynomial_product(&spread(a), &spread(b));
        linear::settled(self, &product[..(a.len() + b.len() - 1) * stride])
    }

    /// Tables make the schoolbook faster by a factor that grows with the degree.
    fn fast_product_length(&self) -> usize {
        if self.0.powers.is_empty() { SPREAD_LENGTH } else { SPREAD_LENGTH * self.degree() }
    }

    fn add_matrix_product(
        &self,
        target: MatrixViewMut<'_, u64>,
        left: MatrixView<'_, u64>,
        right: MatrixView<'_, u64>,
    ) {
        linear::add_matrix_product(self, target, left, right);
    }

    /// Each call spreads the plan or the inputs over digits, which more rows repay.
    fn rows_per_pass(&self) -> usize {
        32
    }

    fn reduce_rows(
        &self,
        plan: &Substitution,
        blocks: &[MatrixView<'_, u64>],
        inputs: &[SparseVector<u64>],
    ) -> Vec<u64> {
        linear::reduce_rows(self, plan, blocks, inputs)
    }
}

impl Field for GaloisField {}

impl FiniteField for GaloisField {
    fn cardinality(&self) -> Natural {
        Integers::magnitude(&(Integer::from(self.units()) + 1_u8))
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> u64 {
        self.pack(std::iter::repeat_with(|| self.base().reduce(words())))
    }
}
