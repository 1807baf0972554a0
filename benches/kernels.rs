//! Each tuned hook beside its generic default. The sizes straddle the thresholds between algorithms.

#![allow(missing_docs)]

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use zeroset::*;

/// A Fourier prime, and one that needs three auxiliary primes.
const PRIMES: [u32; 2] = [998_244_353, 1_073_741_827];

/// Random elements of about `64 · words` bits.
fn random<R: Ring>(ring: &R, length: usize, words: usize, seed: u64) -> Vec<R::Element> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
    let element = |_| ring.natural(&Natural::from_limbs((0..words).map(|_| generator.next_u64()).collect()));
    (0..length).map(element).collect()
}

/// Times each named variant on one size.
macro_rules! compare {
    ($criterion:expr, $group:expr, $size:expr, $($name:literal => $work:expr),+ $(,)?) => {{
        let mut group = $criterion.benchmark_group($group);
        $(group.bench_function(BenchmarkId::new($name, $size), |bencher| bencher.iter(|| $work));)+
    }};
}

fn linear(criterion: &mut Criterion) {
    let field = &PrimeField::new(PRIMES[1]).unwrap();
    for n in [16, 64, 4096] {
        let (a, mut b) = (random(field, n, 1, 1), random(field, n, 1, 2));
        compare!(criterion, "dot", n, "default" => generic::dot(field, &a, &b), "tuned" => field.dot(&a, &b));
        compare!(criterion, "add_scaled", n,
            "default" => generic::add_scaled(field, &mut b, &a[0], &a),
            "tuned" => field.add_scaled(&mut b, &a[0], &a));
        compare!(criterion, "scale", n,
            "default" => generic::scale(field, &mut b, &a[0]),
            "tuned" => field.scale(&mut b, &a[0]));
        let terms = [ColumnTerm { factors: &a[..], source: &a[..] }; 2];
        compare!(criterion, "combine_columns", n,
            "default" => generic::combine_columns(field, &mut b, &a[..n.min(256)], &terms),
            "tuned" => field.combine_columns(&mut b, &a[..n.min(256)], &terms));
    }
    for n in [16, 256] {
        let (entries, mut target) = (random(field, n * n, 1, 1), vec![0; n * n]);
        let square = MatrixView::new(&entries, n, n);
        compare!(criterion, "add_matrix_product", n,
            "default" => generic::add_matrix_product(field, MatrixViewMut::new(&mut target, n, n), square, square),
            "tuned" => field.add_matrix_product(MatrixViewMut::new(&mut target, n, n), square, square));
        // Blocks of 16 entries of the second half of a row update its first half.
        let mut plan = Substitution::new(2 * n, n, (0..n as u32).collect());
        for first in (0..n as u32).step_by(16) {
            plan.push(0, 0, (first..first + 16).map(|index| UpdateRow { source: n as u32 + index, index }), 0..n);
        }
        let rows: Vec<_> = (0..32).map(|seed| (0..).zip(random(field, 2 * n, 1, seed)).collect()).collect();
        compare!(criterion, "reduce_rows", n,
            "default" => generic::reduce_rows(field, &plan, &[square], &rows),
            "tuned" => field.reduce_rows(&plan, &[square], &rows));
    }
}

fn modular_polynomials(criterion: &mut Criterion) {
    for p in PRIMES {
        let field = &PrimeField::new(p).unwrap();
        for n in [8, 32, 64, 128, 256, 1024, 4096] {
            let [a, b, long] = [(n + 1, 1), (n, 2), (2 * n, 3)].map(|(length, seed)| random(field, length, 1, seed));
            let (inverse, mut shifted) = (field.invert(&a[n]).unwrap(), a.clone());
            compare!(criterion, format!("product/{p}"), n,
                "schoolbook" => generic::schoolbook_product(field, &a, &b),
                "default" => generic::polynomial_product(field, &a, &b),
                "tuned" => field.polynomial_product(&a, &b));
            compare!(criterion, format!("division/{p}"), n,
                "classical" => generic::classical_div_rem(field, long.clone(), &a, &inverse),
                "tuned" => generic::polynomial_div_rem(field, &long, &a));
            compare!(criterion, format!("remainders/{p}"), n,
                "classical" => generic::classical_remainders(field, &a, &b, n / 2),
                "recursive" => generic::recursive_remainders(field, &a, &b, n / 2),
                "tuned" => field.polynomial_remainders(&a, &b, n / 2));
            compare!(criterion, format!("gcd/{p}"), n,
                "default" => generic::monic_gcd(field, &a, &b),
                "tuned" => field.monic_gcd(&a, &b));
            compare!(criterion, format!("taylor_shift/{p}"), n,
                "default" => generic::taylor_shift(field, &mut shifted, &3),
                "tuned" => field.taylor_shift(&mut shifted, &3));
        }
    }
}

/// The sizes that `benches/peers/ntl.sh` compares: three powers of two, and just past them.
fn long_products(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("long_product");
    for field in PRIMES.map(|p| PrimeField::new(p).unwrap()) {
        for n in [10, 16, 20].into_iter().flat_map(|bits| [1 << bits, (1 << bits) + 1]) {
            let (a, b) = (random(&field, n, 1, 1), random(&field, n, 1, 2));
            let name = BenchmarkId::new(field.modulus().to_string(), n);
            group.bench_function(name, |bencher| bencher.iter(|| field.polynomial_product(&a, &b)));
        }
    }
}

/// The hooks modulo a prime of one word or of four. `ZEROSET_ISA=portable` gives the times of the scalar code.
fn large_prime<F: FiniteField>(criterion: &mut Criterion, name: &str, field: &F) {
    let n = 512;
    let (entries, mut target) = (random(field, n * n, 4, 1), vec![field.zero(); n]);
    let square = MatrixView::new(&entries, n, n);
    let vector = MatrixView::new(&entries[..n], n, 1);
    compare!(criterion, format!("krylov_step/{name}"), n,
        "tuned" => field.add_matrix_product(MatrixViewMut::new(&mut target, n, 1), square, vector));
    let mut plan = Substitution::new(2 * n, n, (0..n as u32).collect());
    for first in (0..n as u32).step_by(16) {
        plan.push(0, 0, (first..first + 16).map(|index| UpdateRow { source: n as u32 + index, index }), 0..n);
    }
    let rows: Vec<_> = (0..8).map(|seed| (0..).zip(random(field, 2 * n, 4, seed)).collect()).collect();
    compare!(criterion, format!("reduce_rows/{name}"), n, "tuned" => field.reduce_rows(&plan, &[square], &rows));
    for n in [32, 64, 128, 256, 2048] {
        let (a, b) = (&entries[..n], &entries[n..2 * n]);
        let f = Univariate::new(field.clone(), a.to_vec());
        compare!(criterion, format!("product/{name}"), n,
            "default" => generic::polynomial_product(field, a, b),
            "tuned" => field.polynomial_product(a, b));
        compare!(criterion, format!("roots/{name}"), n, "tuned" => f.roots(0));
    }
}

fn large_primes(criterion: &mut Criterion) {
    large_prime(criterion, "64 bits", &WordField::new(0xffff_ffff_0000_0001).unwrap());
    large_prime(
        criterion,
        "255 bits",
        &MontgomeryField::<typenum::U4>::new(&((Integer::from(1) << 255) - 19)).unwrap(),
    );
}

fn integer_polynomials(criterion: &mut Criterion) {
    for (n, words) in [(8, 1), (16, 1), (256, 1), (16, 64), (256, 8)] {
        let [a, b] = [1, 2].map(|seed| random(&Integers, n, words, seed));
        let product = Integers.polynomial_product(&a, &b);
        compare!(criterion, format!("integer_product/{words}"), n,
            "default" => generic::polynomial_product(&Integers, &a, &b),
            "tuned" => Integers.polynomial_product(&a, &b));
        compare!(criterion, format!("integer_quotient/{words}"), n,
            "default" => generic::polynomial_quotient(&Integers, &product, &b),
            "tuned" => Integers.polynomial_quotient(&product, &b));
    }
    for n in [8, 32] {
        let factor = random(&Integers, n, 1, 3);
        let [a, b] = [1, 2].map(|seed| Integers.polynomial_product(&random(&Integers, n, 1, seed), &factor));
        compare!(criterion, "integer_gcd", n,
            "default" => generic::polynomial_gcd(&Integers, &a, &b),
            "tuned" => Integers.polynomial_gcd(&a, &b));
    }
    for n in [256, 1024, 2048] {
        let (a, one) = (random(&Integers, n, 8, 1), Integer::from(1));
        compare!(criterion, "integer_taylor_shift", n,
            "default" => generic::taylor_shift(&Integers, &mut a.clone(), &one),
            "tuned" => Integers.taylor_shift(&mut a.clone(), &one));
    }
}

criterion_group! {
    name = kernels;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(300));
    targets = linear, modular_polynomials, long_products, large_primes, integer_polynomials
}
criterion_main!(kernels);
