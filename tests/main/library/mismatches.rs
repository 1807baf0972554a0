//! Arguments that do not fit each other are matched up or refused, and never give a wrong answer.

use zeroset::groebner::{F4, Ideal};
use zeroset::prelude::*;
use zeroset::resultant::{Bezoutian, ResultantMatrix, implicit_equation, mixed_volume};
use zeroset::{
    BigPrimeField, BorderBasis, Echelon, Extension, IntegersModulo, Matrix, MonomialOrder, PointTree, Region,
    SubdivisionSolver, SubresultantCube, TriangularRing, WordField,
};

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn modulo(prime: u32, text: &str) -> System {
    system(text).with_characteristic(prime.into()).unwrap()
}

#[test]
fn variables_are_matched_by_name() {
    let image = |text: &str, names: &[&str]| {
        let images = system(text).equations_in(&PolynomialRing::new(Rationals, names.iter().copied()));
        images.map(|images| images[0].to_string()).map_err(|error| error.to_string())
    };
    assert_eq!(image("y - 1", &["x", "y"]).unwrap(), "y-1");
    assert_eq!(image("x^2 - y", &["y", "t", "x"]).unwrap(), "x^2-y");
    assert!(image("x^2 - y", &["u", "v"]).is_err());
    assert_eq!(image("x^2 - y", &["x"]).unwrap_err(), "y is not among the variables x");
    assert!(image("x^2 - y", &["u"]).is_err() && image("x^2 - y", &["u", "x"]).is_err());
    let inequations = system("x = 1, y != 2").inequations_in(&PolynomialRing::new(Rationals, ["y", "x"]));
    assert_eq!(inequations.unwrap()[0].to_string(), "y-2");
}

#[test]
fn a_system_modulo_a_prime_stays_there() {
    let (seven, method, context) = (modulo(7, "x^2 - 2"), F4::default(), Context::default());
    let over = |p| PrimeField::new(p).unwrap();
    assert!(Ideal::of_system(&seven, Rationals, &method, &context).is_err());
    assert!(Ideal::of_system(&seven, over(11), &method, &context).is_err());
    assert!(Ideal::of_system(&seven, over(7), &method, &context).is_ok());
    assert!(seven.equations_in(&seven.ring().over(over(11))).is_err());
    assert!(seven.equations_in(&seven.ring().over(IntegersModulo::new(49.into()).unwrap())).is_ok());
}

/// `raw` is an element that `field` would write as `reduced`.
fn is_reduced_on_entry<F: Field>(field: F, raw: F::Element, reduced: i64) {
    let (ring, value) = (PolynomialRing::new(field.clone(), ["x"]), field.integer(reduced));
    let [x] = ring.unknowns();
    assert_eq!(&x - ring.constant(raw.clone()), &x - reduced);
    assert_eq!(x.scaled(&raw), &x * reduced);
    assert_eq!(x.pow(2).evaluate(std::slice::from_ref(&raw)), field.integer(reduced * reduced));
    let dense = Univariate::new(field.clone(), vec![raw.clone(); 40]);
    assert_eq!(dense, Univariate::from_integers(field.clone(), &[reduced; 40]));
    assert_eq!(dense.clone().scaled(&raw).shifted(&raw), (&dense * reduced).shifted(&value));
    assert_eq!(dense.evaluate(&raw), dense.evaluate(&value));
    assert_eq!(PointTree::new(field.clone(), std::slice::from_ref(&raw)).evaluate(&dense), [dense.evaluate(&value)]);
    assert_eq!((-field.scalar(raw.clone())).into_element(), field.integer(-reduced));
    assert_eq!(Matrix::new(field, 1, 1, vec![raw]).entries(), [value]);
}

#[test]
fn elements_are_reduced_on_entry() {
    let seven = PrimeField::new(7).unwrap();
    is_reduced_on_entry(seven, 9, 2);
    is_reduced_on_entry(seven, u32::MAX, 3);
    is_reduced_on_entry(WordField::new(7).unwrap(), u64::MAX, 1);
    is_reduced_on_entry(BigPrimeField::new(7.into()).unwrap(), (-5).into(), 2);
    let gaussian = Extension::finite(&Univariate::from_integers(seven, &[1, 0, 1]), "i").unwrap();
    is_reduced_on_entry(gaussian, Univariate::from_integers(seven, &[0, 0, 1]), -1);
    assert!(PolynomialRing::new(seven, ["x"]).constant(7).is_zero());
}

#[test]
fn polynomials_of_another_ring_are_refused() {
    let (context, ring) = (Context::default(), PolynomialRing::new(Rationals, ["x", "y"]));
    let ([x, y], [u, v, w]) = (ring.unknowns(), PolynomialRing::new(Rationals, ["u", "v", "w"]).unknowns());
    let mixed = [x.pow(2) - 1, &y - 2, &u + &v * &w];
    let accepted = [
        ("border basis", BorderBasis::exact(&ring, &mixed, &context).is_ok()),
        ("border normal form", BorderBasis::exact(&ring, &mixed[..2], &context).unwrap().normal_form(&w).is_ok()),
        ("Bezoutian", Bezoutian::new(&mixed, &context).is_ok()),
        ("Macaulay matrix", ResultantMatrix::macaulay(&mixed).is_ok()),
        ("toric matrix", ResultantMatrix::toric(&mixed, &context).is_ok()),
        ("mixed volume", mixed_volume(&mixed[1..], &context).is_ok()),
        ("implicit equation", implicit_equation(&mixed, &ring.one(), u.ring(), &context).is_ok()),
    ];
    assert_eq!(accepted.iter().filter(|case| case.1).collect::<Vec<_>>(), [&("", true); 0]);

    let family = [x.map(&ring.over(zeroset::DoubleIntervals), |_| zeroset::DoubleIntervals.one())];
    assert!(
        SubdivisionSolver::default().with_box(Region::cube(0, 1, 3).unwrap()).solve_family(&family, &context).is_err()
    );

    let [[a], [b]] = [7, 11].map(|p| PolynomialRing::new(PrimeField::new(p).unwrap(), ["a"]).unknowns());
    assert!(SubresultantCube::new(&a.pow(2), &b, 0, &context).is_err());
    let [set, other] = [1, 2].map(|c| TriangularRing::from_polynomials(*a.ring().base(), &[a.pow(2) - c]).unwrap());
    let f = Univariate::from_integers(other, &[1, 1]);
    assert!(set.gcds([&f, &f], &context).is_err() && set.regularize(&[1, 2, 3], &context).is_err());
    assert!(Echelon::new(*a.ring().base(), 2).insert(vec![1, 2, 3]).is_err());
    assert_eq!((&x + y.pow(3)).leading_term(&MonomialOrder::Weights(vec![2])).unwrap().0.degree(), 3);
}

#[test]
fn a_parametrization_over_the_rationals_certifies_nothing_modulo_a_prime() {
    let (text, context) = ("x^2 - 7", Context::default());
    let found = ExactSolver::default().with_parametrization(true).solve(&system(text), &context).unwrap();
    let Some(zeroset::Parametrization::Rational(found)) = found.parametrization else { panic!("there are two points") };
    assert_eq!(found.certify(&system(text), &context), Ok(true));
    assert_eq!(found.certify(&modulo(7, text), &context), Ok(false));
}
