//! Cubes and programs against sparse polynomials.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zeroset_traits::Ring;

use super::{Cube, Program};
use crate::{Monomial, PointTree, Polynomial, PolynomialRing, PrimeField};

/// A polynomial within `extents`, each of whose terms is there with probability `density`.
pub(crate) fn random(
    ring: &PolynomialRing<PrimeField>,
    extents: &[usize],
    density: f64,
    seed: u64,
) -> Polynomial<PrimeField> {
    let (mut generator, field) = (Xoshiro256PlusPlus::seed_from_u64(seed), *ring.base());
    let draw = |_| if generator.random_bool(density) { field.reduce(generator.random()) } else { 0 };
    let coefficients = (0..extents.iter().product()).map(draw).collect();
    Cube::new(field, extents.to_vec(), coefficients).unwrap().to_sparse(ring)
}

pub(crate) fn ring(modulus: u32, variables: &[&str]) -> PolynomialRing<PrimeField> {
    PolynomialRing::new(PrimeField::new(modulus).unwrap(), variables.iter().copied())
}

#[test]
fn cubes_compute_as_sparse_polynomials_do() {
    let ring = ring(998_244_353, &["z", "y", "x"]);
    let (f, g) = (random(&ring, &[5, 9, 7], 0.8, 1), random(&ring, &[8, 1, 11], 0.5, 2));
    let (a, b) = (Cube::from_sparse(&f).unwrap(), Cube::from_sparse(&g).unwrap());
    assert_eq!((&a * &b - &a + -&b).to_sparse(&ring), &f * &g - &f - &g);
    assert_eq!(&a + &b - &b, a);
    assert_eq!(a.evaluate(&[3, 4, 5]), f.evaluate(&[3, 4, 5]));
    assert_eq!(a.coefficient(2).to_sparse(&ring), f.in_variable(0).coefficient(2));
    let axes = [5, 9, 8].map(|count| PointTree::new(*ring.base(), &(10..10 + count).collect::<Vec<_>>()));
    let values = a.evaluate_grid(&axes);
    assert_eq!(values[(2 * 9 + 3) * 8 + 7], f.evaluate(&[12, 13, 17]));
    assert_eq!(Cube::interpolate_grid(*ring.base(), &axes, values), Ok(a));
    assert!(Cube::from_sparse(&ring.polynomial([(Monomial::from_exponents(&[1 << 30; 3]), 1)])).is_err());
}

#[test]
fn programs_compute_values_and_derivatives() {
    let ring = ring(65521, &["z", "y", "x"]);
    let system = [random(&ring, &[4, 9, 3], 0.3, 1), ring.zero(), random(&ring, &[40, 1, 2], 0.1, 2)];
    let program = Program::from_polynomials(&ring, &system);
    assert_eq!(program.to_polynomials(&ring), system);
    let (values, jacobian) = program.jacobian_in(ring.base(), |c| *c, &[7, 8, 9]);
    assert_eq!(values, system.each_ref().map(|f| f.evaluate(&[7, 8, 9])));
    assert_eq!(jacobian, system.each_ref().map(|f| [0, 1, 2].map(|v| f.derivative(v).evaluate(&[7, 8, 9]))));
}

#[test]
fn the_derivatives_of_any_program_are_those_of_its_polynomials() {
    let ring = ring(65521, &["z", "y", "x"]);
    let system = [random(&ring, &[4, 5, 3], 0.3, 1), ring.zero(), random(&ring, &[9, 1, 2], 0.2, 2)];
    let mut program = Program::from_terms(3, &system.each_ref().map(|f| f.terms()));
    assert_eq!(program.differentiated().to_polynomials(&ring).len(), 12);
    let (five, square) = (program.constant(5), program.pow(program.variable(1), 2));
    let (sum, difference) = (program.add(square, five), program.sub(program.variable(0), square));
    let (power, product) = (program.pow(difference, 7), program.mul(sum, difference));
    let last = program.sub(product, power);
    program.push_output(last);
    assert_eq!(program.to_polynomials(&ring)[..3], system);
    for program in [program.differentiated(), program] {
        let rows = program.to_polynomials(&ring).into_iter();
        let expected: Vec<_> = rows.flat_map(|f| [f.derivative(0), f.derivative(1), f.derivative(2), f]).collect();
        assert_eq!(program.differentiated().to_polynomials(&ring), expected);
    }
}
