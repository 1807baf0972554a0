//! Gröbner bases and solutions over large primes, extensions and fractions.

use serde_json::json;
use zeroset::FiniteFieldSolver;
use zeroset::groebner::{F4, GroebnerField, Ideal};
use zeroset::prelude::*;
use zeroset::{Extension, Fractions, MonomialOrder, Reader};

use crate::binary::json;

const PRIMES: [&str; 6] = ["2^31+11", "2^61-1", "2^64-59", "2^89-1", "2^255-19", "2^521-1"];

#[test]
fn solve_takes_any_prime() {
    for prime in PRIMES {
        let answer = json(&["solve", "-e", "(x+1)(x-2)^2, 3y = 6x^2, z^2 = y*z, z != 0", "--characteristic", prime]);
        let minus_one = (Reader::characteristic(prime).unwrap() - 1_u8).to_string();
        let points =
            json!([{"point": ["2", "8", "8"], "multiplicity": 2}, {"point": [minus_one, "2", "2"], "multiplicity": 1}]);
        assert_eq!(answer["solutions"], points, "{prime}");
    }
}

#[test]
fn a_basis_modulo_a_large_prime_is_the_image_of_the_rational_one() {
    let system = "a+b+c+d-1, a*b+b*c+c*d+2*d*a, a*b*c+b*c*d+3*c*d*a+d*a*b, a*b*c*d-1";
    let basis = |prime| -> Vec<String> {
        serde_json::from_value(json(&["groebner", "-e", system, "--characteristic", prime])["basis"].take()).unwrap()
    };
    let rational = basis("0");
    for prime in PRIMES {
        let reader = Reader::default().with_characteristic(Reader::characteristic(prime).unwrap());
        assert_eq!(reader.read_all(basis(prime)), reader.read_all(&rational), "{prime}");
    }
}

/// The circle `x² + y² = 1` cut by the line `y = slope · x`.
fn circle_and_line<F: GroebnerField>(field: F, slope: F::Element) -> Vec<String> {
    let ring = PolynomialRing::new(field, ["y", "x"]);
    let (y, x) = (ring.variable(0), ring.variable(1));
    let ideal = Ideal::new(ring.clone(), vec![&x * &x + &y * &y - ring.one(), y - x.scaled(&slope)]).unwrap();
    let basis = F4::default().with_order(MonomialOrder::Lex).solve(&ideal, &Context::default()).unwrap();
    basis.polynomials().iter().map(ToString::to_string).collect()
}

#[test]
fn bases_over_number_fields_and_with_parameters() {
    let root_of = |square: i64| Extension::number_field(&Univariate::from_integers(Rationals, &[-square, 0, 1]), "a");
    let (real, gaussian) = (root_of(2).unwrap(), root_of(-1).unwrap());
    assert_eq!(circle_and_line(real.clone(), real.generator()), ["x^2-1/3", "y-a*x"]);
    assert_eq!(circle_and_line(gaussian.clone(), gaussian.generator()), ["1"]);
    let functions = Fractions::new(PolynomialRing::new(Integers, ["t"]));
    let t = functions.embed(functions.domain().variable(0));
    assert_eq!(circle_and_line(functions, t), ["x^2-1/(t^2+1)", "y-t*x"]);
    let binary = Fractions::new(PolynomialRing::new(PrimeField::new(2).unwrap(), ["t"]));
    let t = binary.embed(binary.domain().variable(0));
    assert_eq!(circle_and_line(binary, t), ["x^2+1/(t^2+1)", "y+t*x"]);
}

#[test]
fn an_extension_holds_more_solutions() {
    let (system, context): (System, _) = ("x^16 + x, y^2 + y + x".parse().unwrap(), Context::default());
    // y² + y = x has two roots where the trace of x is zero, and none elsewhere.
    for (degree, points) in [(1, 2), (2, 4), (4, 16), (8, 32)] {
        let field = Extension::of_degree(PrimeField::new(2).unwrap(), degree, "a").unwrap();
        let ideal = Ideal::of_system(&system, field, &F4::default(), &context).unwrap();
        let found = FiniteFieldSolver::default().solve(&ideal, &context).unwrap();
        assert_eq!((found.distinct, found.points.len()), (Some(32), points));
    }
}
