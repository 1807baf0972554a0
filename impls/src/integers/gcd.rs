//! The greatest common divisor of integer polynomials, from its images modulo primes.

use rug::Integer;
use zeroset_traits::{Field, GcdDomain, IntegralDomain, Ring, RingExt, generic};

use super::{ChineseRemainder, Image, Integers, Lifting};
use crate::{PrimeField, Rationals};

/// A fraction is tried when the modulus exceeds its size by this many bits. A false one only costs a trial division.
const MARGIN: u32 = 20;

pub(super) fn polynomial_gcd(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    if a.len().min(b.len()) <= 1 {
        return generic::polynomial_gcd(&Integers, a, b);
    }
    let ((first, a), (second, b)) = (generic::split_content(&Integers, a), generic::split_content(&Integers, b));
    let mut gcd = primitive_gcd(&a, &b);
    Integers.scale(&mut gcd, &Integers.gcd(&first, &second));
    gcd
}

/// No image has a lower degree than the answer, so a common divisor of an image's degree is the answer.
fn primitive_gcd(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let leading = [a, b].map(|f| &f[f.len() - 1]);
    let scale = Integers.gcd(leading[0], leading[1]);
    let mut primes = PrimeField::fourier_primes().filter(|field| leading.iter().all(|c| field.residue(c) != 0));
    let mut round = |images: &mut Vec<Image>, quota| {
        let batch: Vec<_> = primes.by_ref().take(quota).collect();
        assert!(!batch.is_empty(), "the coefficients outgrow the product of all word primes");
        let basis = ChineseRemainder::new(&batch)?;
        let residues = [a, b].map(|f| f.iter().map(|c| basis.residues(c)).collect::<Vec<_>>());
        for (index, field) in batch.into_iter().enumerate() {
            let [a, b] = residues.each_ref().map(|f| f.iter().map(|c| c[index]).collect::<Vec<_>>());
            let mut residues = field.monic_gcd(&a, &b);
            match images.first().map_or(usize::MAX, |image| image.residues.len()) {
                // The two are coprime, and there is nothing to lift.
                _ if residues.len() == 1 => return Ok(false),
                length if length < residues.len() => continue,
                length if length > residues.len() => images.clear(),
                _ => {}
            }
            field.scale(&mut residues, &field.residue(&scale));
            images.push(Image { field, residues });
        }
        Ok(true)
    };
    let mut gcd = vec![Integer::from(1)];
    let mut attempt = |lifting: &Lifting| {
        let remainders = lifting.remainders();
        let lifted = lifting.stable_integers(&remainders).or_else(|| from_fractions(lifting, &remainders));
        let divides = |candidate: &Vec<_>| [a, b].iter().all(|f| Integers.polynomial_quotient(f, candidate).is_some());
        let found = lifted.map(|lifted| generic::split_content(&Integers, &lifted).1).filter(divides);
        Ok(found.map(|found| gcd = found).is_some())
    };
    Lifting::new(Vec::new(), 2).run(&mut round, &mut attempt).expect("the primes are distinct");
    gcd
}

/// A multiple of the monic form of the images. A divisor with a short leading coefficient shows sooner in this way.
fn from_fractions(lifting: &Lifting, remainders: &ChineseRemainder) -> Option<Vec<Integer>> {
    let length = lifting.images()[0].residues.len();
    let fraction = |index: usize| {
        let monic = |Image { field, residues }: &Image| field.div(&residues[index], &residues[length - 1]).ok();
        let residues: Vec<_> = lifting.images().iter().map(monic).collect::<Option<_>>()?;
        Integers::reconstruct_rational(&remainders.combine(&residues), remainders.modulus(), MARGIN)
    };
    Some(Rationals::clear_denominators(&(0..length).map(fraction).collect::<Option<Vec<_>>>()?).1)
}
