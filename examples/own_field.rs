//! A field defined outside the library, GF(p²) for p = 2^31 - 1, and a system solved over it.

use std::fmt;

use zeroset::FiniteFieldSolver;
use zeroset::groebner::{F4, GroebnerField, Ideal};
use zeroset::prelude::*;
use zeroset::{MonomialOrder, Natural, NotInvertible, laws};

const P: i64 = (1 << 31) - 1;

/// The numbers `a + b·i` modulo `P`, where `i² = -1`.
#[derive(Clone, Debug, PartialEq)]
struct Gaussian;

impl Ring for Gaussian {
    type Element = [i64; 2];

    fn integer(&self, value: i64) -> [i64; 2] {
        [value.rem_euclid(P), 0]
    }

    fn characteristic(&self) -> Natural {
        (P as u64).into()
    }

    fn add(&self, [a, b]: &[i64; 2], [c, d]: &[i64; 2]) -> [i64; 2] {
        [(a + c) % P, (b + d) % P]
    }

    fn neg(&self, z: &[i64; 2]) -> [i64; 2] {
        z.map(|part| (P - part) % P)
    }

    fn mul(&self, [a, b]: &[i64; 2], [c, d]: &[i64; 2]) -> [i64; 2] {
        [(a * c - b * d).rem_euclid(P), (a * d + b * c) % P]
    }

    fn invert(&self, z: &[i64; 2]) -> Result<[i64; 2], NotInvertible<[i64; 2]>> {
        if self.is_zero(z) { Err(NotInvertible::Zero) } else { Ok(self.pow(z, (P * P - 2) as u64)) }
    }

    fn format(&self, z: &[i64; 2], out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = z.map(|part| if part > P / 2 { part - P } else { part });
        if b == 0 { write!(out, "{a}") } else { write!(out, "{a}{b:+}*i") }
    }
}

impl Field for Gaussian {}

impl GroebnerField for Gaussian {}

impl FiniteField for Gaussian {
    fn cardinality(&self) -> Natural {
        ((P * P) as u64).into()
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> [i64; 2] {
        [words(), words()].map(|word| (word % P as u64) as i64)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    laws::finite_field(&Gaussian, &[[0, 0], [1, 0], [0, 1], [P - 1, 12345]])?;

    let (system, context) = ("x^2 + y^2 + 5, x*y + 2".parse()?, Context::default());
    let ideal = Ideal::of_system(&system, Gaussian, &F4::default(), &context)?;
    for polynomial in F4::default().with_order(MonomialOrder::Lex).solve(&ideal, &context)?.polynomials() {
        println!("{polynomial} = 0");
    }
    let points = FiniteFieldSolver::default().solve(&ideal, &context)?.points;
    for point in &points {
        println!("x = {}, y = {}", Gaussian.scalar(point.coordinates[0]), Gaussian.scalar(point.coordinates[1]));
    }
    assert!(points.len() == 4 && points.iter().any(|point| point.coordinates == [[0, 1], [0, 2]]));
    Ok(())
}
