//! Runs each main kernel once, so that `scripts/arm.sh count` can count its instructions in an emulator.

use std::hint::black_box;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use zeroset_impls::{PrimeField, WordField};
use zeroset_traits::{MatrixView, MatrixViewMut, Ring, Substitution, UpdateRow};

/// Runs `work` between two lines of output, which give its name and the number of its units.
fn count<T>(name: &str, units: usize, work: impl FnOnce() -> T) {
    println!("start");
    black_box(work());
    println!("stop\t{name}\t{units}");
}

fn random<R: Ring>(ring: &R, length: usize) -> Vec<R::Element> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(length as u64);
    (0..length).map(|_| ring.integer(generator.next_u64() as i64)).collect()
}

/// The kernels on a square matrix of `n` rows. The unit is a product of two coefficients.
fn linear<R: Ring>(name: &str, ring: &R, n: usize) {
    const INPUTS: usize = 16;
    let (entries, mut target) = (random(ring, n * n), vec![ring.zero(); INPUTS * n]);
    let square = MatrixView::new(&entries, n, n);
    let mut plan = Substitution::new(2 * n, n, (0..n as u32).collect());
    plan.push(0, 0, (0..n as u32).map(|index| UpdateRow { source: n as u32 + index, index }), 0..n);
    let inputs: Vec<_> = entries.chunks(2 * n).take(INPUTS).map(|row| (0..).zip(row.to_vec()).collect()).collect();
    count(&format!("Row reduction, {name}"), INPUTS * n * n, || ring.reduce_rows(&plan, &[square], &inputs));
    count(&format!("Matrix product, {name}"), INPUTS * n * n, || {
        let left = MatrixView::new(&entries[..INPUTS * n], INPUTS, n);
        ring.add_matrix_product(MatrixViewMut::new(&mut target, INPUTS, n), left, square);
    });
    count(&format!("Matrix times vector, {name}"), n * n, || {
        let vector = MatrixView::new(&entries[..n], n, 1);
        ring.add_matrix_product(MatrixViewMut::new(&mut target[..n], n, 1), square, vector);
    });
}

fn main() {
    let field = PrimeField::new(998_244_353).unwrap();
    linear("30 bits", &field, 168);
    linear("31 bits", &PrimeField::new(2_147_483_647).unwrap(), 168);
    linear("64 bits", &WordField::new(0xffff_ffff_0000_0001).unwrap(), 168);
    // The unit is a coefficient of an operand.
    let (a, b) = (random(&field, 4096), random(&field, 4095));
    // The first product fills the tables of roots.
    field.polynomial_product(&a, &b);
    count("Polynomial product, 30 bits", 4096, || field.polynomial_product(&a, &b));
}
