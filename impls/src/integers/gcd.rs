//! The greatest common divisor of integer polynomials, from its images modulo primes.

use rug::Integer;
use zeroset_traits::{Field, GcdDomain, IntegralDomain, Ring, RingExt, generic};

use super::{ChineseRemainder, Integers};
use crate::{PrimeField, Rationals};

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
    let (mut fields, mut images) = (Vec::new(), Vec::<Vec<u32>>::new());
    loop {
        let batch: Vec<_> = primes.by_ref().take(fields.len() / 2 + 1).collect();
        assert!(!batch.is_empty(), "the coefficients outgrow the product of all word primes");
        let basis = ChineseRemainder::new(&batch).expect("distinct primes");
        let residues = [a, b].map(|f| f.iter().map(|c| basis.residues(c)).collect::<Vec<_>>());
        for (index, field) in batch.into_iter().enumerate() {
            let [a, b] = residues.each_ref().map(|f| f.iter().map(|c| c[index]).collect::<Vec<_>>());
            let mut image = field.monic_gcd(&a, &b);
            match images.first().map_or(usize::MAX, Vec::len) {
                _ if image.len() == 1 => return vec![Integer::from(1)],
                length if length < image.len() => continue,
                length if length > image.len() => (fields, images) = (Vec::new(), Vec::new()),
                _ => {}
            }
            field.scale(&mut image, &field.residue(&scale));
            fields.push(field);
            images.push(image);
        }
        let basis = ChineseRemainder::new(&fields).expect("distinct primes");
        // A coefficient that fills the modulus is probably not yet complete.
        let room = basis.modulus().significant_bits() - 8;
        let lift = |index: usize| {
            let residues: Vec<_> = images.iter().map(|image| image[index]).collect();
            Some(basis.combine_signed(&residues)).filter(|c| c.significant_bits() <= room)
        };
        // A divisor of much less height than `scale` shows sooner in the fractions of its monic form.
        let fraction = |index: usize| {
            let monic =
                |(field, image): (&PrimeField, &Vec<u32>)| field.div(&image[index], &image[image.len() - 1]).ok();
            let residues: Option<Vec<_>> = fields.iter().zip(&images).map(monic).collect();
            Integers::reconstruct_rational(&basis.combine(&residues?), basis.modulus(), 20)
        };
        let from_fractions = || {
            let fractions: Option<Vec<_>> = (0..images[0].len()).map(fraction).collect();
            Some(Rationals::clear_denominators(&fractions?).1)
        };
        if let Some(lifted) = (0..images[0].len()).map(lift).collect::<Option<Vec<_>>>().or_else(from_fractions) {
            let candidate = generic::split_content(&Integers, &lifted).1;
            if [a, b].iter().all(|f| Integers.polynomial_quotient(f, &candidate).is_some()) {
                return candidate;
            }
        }
    }
}
