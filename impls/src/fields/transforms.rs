//! Products of polynomials modulo a prime of one or several words, by transforms modulo small primes.
//!
//! 1. The coefficients are reduced modulo enough primes `q` of 30 bits that their product `M` exceeds twice any
//!    coefficient of the product over the integers.
//! 2. The product is taken modulo each, by the vector transforms of [`PrimeField`].
//! 3. With `y = image / (M / q)` modulo `q`, a coefficient is `Σ y · M / q - ⌊Σ y / q⌋ · M`. That is taken modulo the
//!    large prime term by term, so no number is as long as `M`.
//!
//! See Bernstein and Sorenson, "Modular exponentiation via the explicit Chinese remainder theorem" (2007).

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::LazyLock;

use rug::integer::Order;
use rug::{Complete, Integer};
use zeroset_traits::{Ring, generic};

use super::residues::FixedWidth;
use crate::PrimeField;

/// Enough primes for a modulus of sixteen words.
const MOST_PRIMES: usize = 80;

/// The fraction bits of `Σ y / q`. Its integer part, below the number of primes, fills the rest of a word.
const FRACTION_BITS: u32 = 56;

/// The primes, and the constants of the third step, for one modulus.
struct Basis {
    modulus: Vec<u64>,
    /// The bits that the primes have beyond twice those of the modulus.
    spare_bits: u32,
    primes: &'static [PrimeField],
    /// For each prime, `1 / (M / q)` modulo it.
    weights: Vec<u32>,
    /// For each prime, `2^FRACTION_BITS / q`.
    reciprocals: Vec<u64>,
    /// For each word of the modulus, that word of each `M / q` and then of `-M`, all modulo the modulus.
    words: Vec<u64>,
}

impl Basis {
    /// The basis for sums of `terms` products. The last one made on this thread is kept.
    fn shared(modulus: &[u64], terms: usize) -> Rc<Self> {
        thread_local!(static LAST: RefCell<Option<Rc<Basis>>> = const { RefCell::new(None) });
        let spare_bits = terms.next_power_of_two().ilog2() + 1;
        let fits = |basis: &Rc<Self>| basis.modulus == modulus && basis.spare_bits >= spare_bits;
        LAST.with_borrow_mut(|last| {
            let basis = last.take().filter(fits).unwrap_or_else(|| Rc::new(Self::new(modulus, spare_bits)));
            last.insert(basis).clone()
        })
    }

    fn new(modulus: &[u64], spare_bits: u32) -> Self {
        static PRIMES: LazyLock<Vec<PrimeField>> =
            LazyLock::new(|| PrimeField::fourier_primes().take(MOST_PRIMES).collect());
        let large = Integer::from_digits(modulus, Order::Lsf);
        let (squared_bits, mut product, mut count) = (2 * large.significant_bits(), Integer::from(1), 0);
        while product.significant_bits() <= squared_bits + spare_bits {
            product *= PRIMES[count].modulus();
            count += 1;
        }
        let primes = &PRIMES[..count];
        let cofactors: Vec<_> = primes.iter().map(|prime| (&product / prime.modulus()).complete()).collect();
        let weight =
            |(prime, cofactor): (&PrimeField, _)| prime.invert(&prime.residue(cofactor)).expect("the primes differ");
        let negated = &large - (&product % &large).complete();
        let constants: Vec<_> =
            cofactors.iter().chain([&negated]).map(|c| (c % &large).complete().to_digits(Order::Lsf)).collect();
        let word = |index: usize| constants.iter().map(move |words: &Vec<u64>| words.get(index).copied().unwrap_or(0));
        Self {
            modulus: modulus.to_vec(),
            spare_bits: product.significant_bits() - 1 - squared_bits,
            primes,
            weights: primes.iter().zip(&cofactors).map(weight).collect(),
            reciprocals: primes.iter().map(|prime| (1 << FRACTION_BITS) / u64::from(prime.modulus())).collect(),
            words: (0..modulus.len()).flat_map(word).collect(),
        }
    }

    /// The coefficients with these `images`, as numbers one word longer than the modulus, one after another.
    fn combine(&self, mut images: Vec<Vec<u32>>) -> Vec<u64> {
        let (count, length) = (self.primes.len(), images.iter().map(Vec::len).max().unwrap_or(0));
        for ((image, prime), weight) in images.iter_mut().zip(self.primes).zip(&self.weights) {
            prime.scale(image, weight);
            image.resize(length, 0);
        }
        let (mut sums, mut digits) = (Vec::with_capacity(length * (self.modulus.len() + 1)), vec![0; count + 1]);
        for index in 0..length {
            // The true fraction is below a half, and the rounded reciprocals lose far less than a quarter.
            let mut quotient = 1 << (FRACTION_BITS - 2);
            for ((digit, image), reciprocal) in digits.iter_mut().zip(&images).zip(&self.reciprocals) {
                *digit = u64::from(image[index]);
                quotient += *digit * reciprocal;
            }
            digits[count] = quotient >> FRACTION_BITS;
            let mut carry = 0;
            for words in self.words.chunks_exact(count + 1) {
                let sum = digits.iter().zip(words).fold(carry, |sum, (&a, &b)| sum + u128::from(a) * u128::from(b));
                sums.push(sum as u64);
                carry = sum >> 64;
            }
            sums.push(carry as u64);
        }
        sums
    }
}

/// A polynomial as the 32-bit digits of its coefficients: first the lowest of each, then the next.
struct Digits {
    digits: Vec<u32>,
    length: usize,
}

impl Digits {
    fn of<F: FixedWidth>(field: &F, f: &[F::Element]) -> Self {
        let mut digits = vec![0; 2 * field.modulus_words().len() * f.len()];
        for (index, coefficient) in f.iter().enumerate() {
            for (place, &word) in F::words(coefficient).iter().enumerate() {
                digits[2 * place * f.len() + index] = word as u32;
                digits[(2 * place + 1) * f.len() + index] = (word >> 32) as u32;
            }
        }
        Self { digits, length: f.len() }
    }

    fn image(&self, prime: &PrimeField) -> Vec<u32> {
        let (mut image, mut weight, base) = (vec![0; self.length], 1, prime.reduce(1 << 32));
        for digits in self.digits.chunks(self.length.max(1)) {
            // The linear kernels take any word as the operand of a product.
            prime.add_scaled(&mut image, &weight, digits);
            weight = prime.mul(&weight, &base);
        }
        image
    }
}

/// The unreduced coefficients in `part` of `a · b`, or of `a²` if there is no `b`.
fn product_sums(modulus: &[u64], a: &Digits, b: Option<&Digits>, part: Range<usize>) -> Vec<u64> {
    let basis = Basis::shared(modulus, a.length.min(b.unwrap_or(a).length));
    let image = |prime: &PrimeField| {
        let (first, second) = (a.image(prime), b.map(|b| b.image(prime)));
        prime.polynomial_product_part(&first, second.as_ref().unwrap_or(&first), part.clone())
    };
    basis.combine(basis.primes.iter().map(image).collect())
}

/// The unreduced coefficients of each entry of a product of matrices.
fn matrix_product_sums(modulus: &[u64], left: &[Digits], right: &[Digits], inner: usize) -> Vec<Vec<u64>> {
    let basis = Basis::shared(modulus, inner * left.iter().map(|f| f.length).max().unwrap_or(0));
    let mut entries = vec![Vec::new(); left.len() / inner * (right.len() / inner)];
    for prime in basis.primes {
        let images = [left, right].map(|matrix| matrix.iter().map(|f| f.image(prime)).collect::<Vec<_>>());
        let [left, right] = images.each_ref().map(|matrix| matrix.iter().map(Vec::as_slice).collect::<Vec<_>>());
        entries
            .iter_mut()
            .zip(prime.polynomial_matrix_product(&left, &right, inner))
            .for_each(|(entry, image)| entry.push(image));
    }
    entries.into_iter().map(|images| basis.combine(images)).collect()
}

fn settled<F: FixedWidth>(field: &F, sums: &[u64]) -> Vec<F::Element> {
    sums.chunks_exact(field.modulus_words().len() + 1).map(|sum| field.settle_words(sum)).collect()
}

/// [`Ring::polynomial_product_part`].
pub(super) fn product_part<F: FixedWidth>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    part: Range<usize>,
) -> Vec<F::Element> {
    let (a, b) = (&a[..a.len().min(part.end)], &b[..b.len().min(part.end)]);
    if a.len().min(b.len()).min(part.len()) < F::TRANSFORM_LENGTH {
        return super::delayed::polynomial_product_part(field, a, b, part);
    }
    let second = (!std::ptr::eq(a, b)).then(|| Digits::of(field, b));
    settled(field, &product_sums(field.modulus_words(), &Digits::of(field, a), second.as_ref(), part))
}

/// [`Ring::polynomial_matrix_product`]. Each entry is reduced and transformed once.
pub(super) fn matrix_product<F: FixedWidth>(
    field: &F,
    left: &[&[F::Element]],
    right: &[&[F::Element]],
    inner: usize,
) -> Vec<Vec<F::Element>> {
    // Shared transforms about halve the cost of a product.
    if [left, right].iter().any(|matrix| matrix.iter().all(|f| 2 * f.len() < F::TRANSFORM_LENGTH)) {
        return generic::polynomial_matrix_product(field, left, right, inner);
    }
    let [left, right] = [left, right].map(|matrix| matrix.iter().map(|f| Digits::of(field, f)).collect::<Vec<_>>());
    let entry = |sums: &Vec<u64>| {
        let mut entry = settled(field, sums);
        generic::trim(field, &mut entry);
        entry
    };
    matrix_product_sums(field.modulus_words(), &left, &right, inner).iter().map(entry).collect()
}
