//! The cost of generic code: each loop through the traits, beside the same loop written for its concrete type.

use std::hint::black_box;

use criterion::Criterion;
use zeroset::prelude::*;
use zeroset::{DenseSlice, Numbers, generic};

const LENGTH: u32 = 1000;

fn compare<T: PartialEq>(criterion: &mut Criterion, name: &str, generic: impl Fn() -> T, concrete: impl Fn() -> T) {
    assert!(generic() == concrete(), "{name}: the results differ");
    let mut group = criterion.benchmark_group(name);
    for (side, run) in [("generic", &generic as &dyn Fn() -> T), ("concrete", &concrete)] {
        group.bench_function(side, |bencher| bencher.iter(|| black_box(run)()));
    }
}

/// Horner's rule, reached through view dispatch.
fn evaluate<R: Ring>(ring: &R, coefficients: &[R::Element], x: &R::Element) -> R::Element {
    DenseSlice::new(ring, coefficients).evaluate(x)
}

fn doubles(criterion: &mut Criterion) {
    let (ring, x) = (Numbers::<f64>::new(), black_box(0.999));
    let f: Vec<_> = (1..=LENGTH).map(f64::from).collect();
    compare(criterion, "Horner, f64", || evaluate(&ring, &f, &x), || f.iter().rfold(0.0, |sum, c| sum * x + c));
    let g = &f[..100];
    let product = || {
        let mut product = vec![0.0; f.len() + g.len() - 1];
        for (shift, factor) in g.iter().enumerate() {
            product[shift..].iter_mut().zip(&f).for_each(|(slot, c)| *slot += factor * c);
        }
        product
    };
    compare(criterion, "product, f64", || ring.polynomial_product(&f, g), product);
}

fn residues(criterion: &mut Criterion) {
    let p: u32 = black_box(1_073_741_827);
    let (field, x, reciprocal) = (PrimeField::new(p).unwrap(), black_box(12_345), u64::MAX / u64::from(p));
    let multiply_add = |a: u32, b: u32, c: u32| {
        let value = u64::from(a) * u64::from(b) + u64::from(c);
        let rest = (value - ((u128::from(value) * u128::from(reciprocal)) >> 64) as u64 * u64::from(p)) as u32;
        rest.min(rest.wrapping_sub(p))
    };
    let f: Vec<_> = (1..=LENGTH).map(|k| p - k * k).collect();
    compare(
        criterion,
        "Horner, GF(p)",
        || evaluate(&field, &f, &x),
        || f.iter().rfold(0, |sum, &c| multiply_add(sum, x, c)),
    );
    let dot = || f.iter().zip(&f).fold(0, |sum, (&a, &b)| multiply_add(a, b, sum));
    compare(criterion, "dot product, GF(p)", || generic::dot(&field, &f, &f), dot);
}

fn integers(criterion: &mut Criterion) {
    let f: Vec<_> = (1..=LENGTH).map(|k| Integer::from(Integer::u_pow_u(k, 30))).collect();
    let x = Integer::from(12_345);
    compare(
        criterion,
        "Horner, Z",
        || evaluate(&Integers, &f, &x),
        || f.iter().rfold(Integer::new(), |sum, c| sum * &x + c),
    );
    compare(
        criterion,
        "dot product, Z",
        || Integers.dot(&f, &f),
        || f.iter().zip(&f).fold(Integer::new(), |sum, (a, b)| sum + a * b),
    );
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    doubles(&mut criterion);
    residues(&mut criterion);
    integers(&mut criterion);
    criterion.final_summary();
}
