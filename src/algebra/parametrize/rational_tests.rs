//! Parametrizations built from known points.

use proptest::prelude::*;
use zeroset_impls::{Integer, Integers, PolynomialRing, Rational, Rationals, Univariate};
use zeroset_traits::{Context, Ring};

use super::RationalParametrization;

fn polynomial(coefficients: &[i64]) -> Univariate<Integers> {
    Univariate::from_integers(Integers, coefficients)
}

/// The points `(x / 7, y / 3)`, separated by `t = x + 1000 y`.
fn through(points: &[(i64, i64)]) -> RationalParametrization {
    let linear: Vec<_> = points.iter().map(|(x, y)| polynomial(&[-x - 1000 * y, 1])).collect();
    let eliminant = linear.iter().fold(polynomial(&[1]), |product, factor| &product * factor);
    let numerator = |coordinate: fn(&(i64, i64)) -> i64| {
        let terms = points.iter().zip(&linear);
        let terms =
            terms.map(|(point, factor)| eliminant.divide_exact(factor).unwrap().scaled(&coordinate(point).into()));
        terms.fold(polynomial(&[]), |sum, term| sum + term)
    };
    let coordinates = vec![(numerator(|point| point.0), 7.into()), (numerator(|point| point.1), 3.into())];
    RationalParametrization::new(vec![7.into(), 3000.into()], vec![(eliminant, 1)], coordinates)
}

/// `x = t^2 - 2` and `y = t` on `t^4 - 4 t^2 + 2`: then `x = ±√2`.
fn nested_roots() -> RationalParametrization {
    let coordinates = vec![(polynomial(&[0, 8]), 1.into()), (polynomial(&[-8, 0, 8]), 1.into())];
    RationalParametrization::new(vec![0.into(), 1.into()], vec![(polynomial(&[2, 0, -4, 0, 1]), 1)], coordinates)
}

proptest! {
    #![proptest_config(crate::algebra::roots::tests::seeded(40))]

    #[test]
    fn boxes_hold_the_known_points_in_order(
        points in prop::collection::btree_set((-6i64..6, -40i64..40), 1..60),
        bits in prop::sample::select(vec![0u32, 1, 64, 300]),
    ) {
        let points: Vec<_> = points.into_iter().collect();
        let mut solutions = through(&points).real_solutions(bits, &Context::default()).unwrap();
        prop_assert_eq!(solutions.len(), points.len());
        for &(x, y) in &points {
            let point = [Rational::from((x, 7)), Rational::from((y, 3))];
            let holds = |sides: &[crate::data::region::Side]| sides.iter().zip(&point).all(|(side, x)| side.lower <= *x && *x <= side.upper);
            let index = solutions.iter().position(|solution| holds(&solution.sides)).unwrap();
            prop_assert!(index == 0 || bits < 64);
            for (side, x) in solutions.remove(index).sides.into_iter().zip(&point) {
                prop_assert!((side.upper - side.lower) << bits <= x.clone().abs().max(1.into()));
            }
            prop_assert!(!solutions.iter().any(|solution| holds(&solution.sides)));
        }
    }
}

#[test]
fn irrational_coordinates_are_enclosed() {
    let solutions = nested_roots().real_solutions(200, &Context::default()).unwrap();
    assert_eq!(solutions.len(), 4);
    for solution in solutions {
        let [lower, upper] = [&solution.sides[0].lower, &solution.sides[0].upper].map(|end| end.clone().square() - 2u8);
        assert!(lower.clone() * upper < 0 && lower.abs() << 190u32 < 1);
    }
}

#[test]
fn a_rational_coordinate_beside_an_irrational_one_is_exact() {
    // x = 1/3 where t^2 = 2, and x = 1/3 + 2^-200 · t where t^2 = 3.
    let (two, three, huge) = (polynomial(&[-2, 0, 1]), polynomial(&[-3, 0, 1]), Integer::from(1) << 200u32);
    let x = (&two * &three).derivative().scaled(&huge) + two.clone().scaled(&18.into());
    let t = three.clone().scaled(&4.into()) + two.clone().scaled(&6.into());
    let coordinates = vec![(x, huge * 3u8), (t, 1.into())];
    let parametrization = RationalParametrization::new(vec![0.into(), 1.into()], vec![(two * three, 1)], coordinates);
    for solution in parametrization.real_solutions(64, &Context::default()).unwrap() {
        let [x, t] = &solution.sides[..] else { panic!("two sides") };
        assert_eq!(x.lower == x.upper, t.lower.clone().square() < 2.5);
        assert!(x.lower <= Rational::from((1, 3)) && Rational::from((1, 3)) <= x.upper);
    }
}

#[test]
fn certifies_solutions_and_nothing_else() {
    let (ring, context) = (PolynomialRing::new(Rationals, ["x", "y"]), Context::default());
    let (x, y, two) = (ring.variable(0), ring.variable(1), ring.integer(2));
    let (first, second) = (&(&x * &x) - &two, &(&y * &y) - &(&x + &two));
    let mixed = (&(&first * &y) + &(&second * &(&x * &x))).scaled(&Rational::from((2, 3)));
    let good = nested_roots();
    let system = |equations| crate::problem::system::System::new(x.ring().clone(), equations).unwrap();
    let unless = |g| system(vec![first.clone()]).with_inequations(vec![g]).unwrap();
    assert_eq!(
        [&first, &(&first + &x.ring().one())].map(|g| good.certify(&unless(g.clone()), &context)),
        [Ok(false), Ok(true)]
    );
    assert_eq!(good.certify(&system(vec![first.clone(), second.clone(), mixed]), &context), Ok(true));
    assert_eq!(good.certify(&system(vec![first.clone(), &second + &x]), &context), Ok(false));
    let form = vec![Integer::from(1), Integer::new()];
    let wrong_form = RationalParametrization::new(form, good.factors().to_vec(), good.coordinates().to_vec());
    assert_eq!(wrong_form.certify(&system(vec![first]), &context), Ok(false));
}
