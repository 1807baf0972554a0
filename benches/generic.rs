//! The cost of generic code: each loop through the traits, beside the same loop written for its concrete type.
//!
//! The two alternate, and the best time of each counts, so that the ratio holds on a busy machine.

use std::hint::black_box;
use std::time::Instant;

use zeroset::prelude::*;
use zeroset::{DenseSlice, Numbers, generic};

const LENGTH: u32 = 1000;
const ROUNDS: usize = 3000;

fn compare<T: PartialEq>(name: &str, generic: impl Fn() -> T, concrete: impl Fn() -> T) {
    assert!(generic() == concrete(), "{name}: the results differ");
    let mut best = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        for (best, run) in best.iter_mut().zip([&generic as &dyn Fn() -> T, &concrete]) {
            let start = Instant::now();
            black_box(black_box(run)());
            *best = best.min(start.elapsed().as_secs_f64() * 1e6);
        }
    }
    println!("{name:24}{:10.2} µs{:10.2} µs{:8.3}", best[0], best[1], best[0] / best[1]);
}

/// Horner's rule, reached through view dispatch.
fn evaluate<R: Ring>(ring: &R, coefficients: &[R::Element], x: &R::Element) -> R::Element {
    DenseSlice::new(ring, coefficients).evaluate(x)
}

fn doubles() {
    let (ring, x) = (Numbers::<f64>::new(), black_box(0.999));
    let f: Vec<_> = (1..=LENGTH).map(f64::from).collect();
    compare("Horner, f64", || evaluate(&ring, &f, &x), || f.iter().rfold(0.0, |sum, c| sum * x + c));
    let g = &f[..100];
    let product = || {
        let mut product = vec![0.0; f.len() + g.len() - 1];
        for (shift, factor) in g.iter().enumerate() {
            product[shift..].iter_mut().zip(&f).for_each(|(slot, c)| *slot += factor * c);
        }
        product
    };
    compare("product, f64", || ring.polynomial_product(&f, g), product);
}

fn residues() {
    let p: u32 = black_box(1_073_741_827);
    let (field, x, reciprocal) = (PrimeField::new(p).unwrap(), black_box(12_345), u64::MAX / u64::from(p));
    let multiply_add = |a: u32, b: u32, c: u32| {
        let value = u64::from(a) * u64::from(b) + u64::from(c);
        let rest = (value - ((u128::from(value) * u128::from(reciprocal)) >> 64) as u64 * u64::from(p)) as u32;
        rest.min(rest.wrapping_sub(p))
    };
    let f: Vec<_> = (1..=LENGTH).map(|k| p - k * k).collect();
    compare("Horner, GF(p)", || evaluate(&field, &f, &x), || f.iter().rfold(0, |sum, &c| multiply_add(sum, x, c)));
    let dot = || f.iter().zip(&f).fold(0, |sum, (&a, &b)| multiply_add(a, b, sum));
    compare("dot product, GF(p)", || generic::dot(&field, &f, &f), dot);
}

fn integers() {
    let f: Vec<_> = (1..=LENGTH).map(|k| Integer::from(Integer::u_pow_u(k, 30))).collect();
    let x = Integer::from(12_345);
    compare("Horner, Z", || evaluate(&Integers, &f, &x), || f.iter().rfold(Integer::new(), |sum, c| sum * &x + c));
    compare(
        "dot product, Z",
        || Integers.dot(&f, &f),
        || f.iter().zip(&f).fold(Integer::new(), |sum, (a, b)| sum + a * b),
    );
}

fn main() {
    println!("{:24}{:>13}{:>13}{:>8}", "", "generic", "concrete", "ratio");
    doubles();
    residues();
    integers();
}
