//! Everyday algebra compiles, and so does what compiled before there were more operators.

use std::collections::HashSet;
use std::sync::Arc;

use zeroset::groebner::{F4, Ideal};
use zeroset::prelude::*;
use zeroset::{BorderSolver, Complex64, MonomialOrder, RealAlgebraic, RealAlgebraics};

fn plane() -> PolynomialRing<Rationals> {
    PolynomialRing::new(Rationals, ["x", "y"])
}

fn root(value: i64) -> RealAlgebraic {
    RealAlgebraic::from(value).nth_root(2).unwrap()
}

#[test]
fn polynomials_take_every_form_of_operand() {
    let [x, y] = plane().unknowns();
    assert_eq!((&x * (&x + &y) - (2 * &y).pow(2) + 1).to_string(), "x^2+x*y-4*y^2+1");
    assert_eq!(((&x + 1).pow(2) * (1 - y.clone()) * -1).degree(), Some(3));
    let mut f = x.clone();
    f += &y;
    f *= 3;
    f -= x.pow(0);
    assert_eq!(f.to_string(), "3*x+3*y-1");
    let line = Univariate::from_integers(Rationals, &[1, 1]);
    assert_eq!((2 * line.pow(2) - 1).compose(&(&line - 2)).to_string(), "2*x^2-1");
}

#[test]
#[allow(clippy::op_ref, clippy::needless_borrow)]
fn right_sides_that_were_coerced_still_compile() {
    let [x, mut y] = plane().unknowns();
    let (sum, borrowed, shared) = (&x + &y, &y.clone(), Arc::new(y.clone()));
    assert_eq!([&x + &borrowed, &x + &shared, &x + &Box::new(y.clone()), &x + &mut y], [(); 4].map(|()| sum.clone()));
    let (two, borrowed) = (root(2), &root(2));
    assert_eq!(&two * &borrowed, &RealAlgebraic::from(1) + &1.into());
}

#[test]
fn sums_and_products_of_any_length() {
    let ring = plane();
    let [x, y] = ring.unknowns();
    let series: Polynomial<_> = (0..100).map(|k| x.pow(k)).sum();
    assert_eq!(series * (&x - 1), x.pow(100) - 1);
    let factors = [&x - &y, &x + &y];
    assert_eq!(factors.iter().product::<Polynomial<_>>(), x.pow(2) - y.pow(2));
    assert_eq!((ring.sum(&factors[..0]), ring.product(&factors[..0])), (ring.zero(), ring.one()));
    assert_eq!(factors.into_iter().take(0).sum::<Option<Polynomial<_>>>(), None);
}

#[test]
fn polynomials_replace_variables() {
    let [x, y] = plane().unknowns();
    let f = x.pow(3) - y.pow(2) * &x;
    assert_eq!(f.compose(&[y.clone(), x.clone()]), Ok(y.pow(3) - x.pow(2) * &y));
    assert_eq!(f.substitute_polynomial(1, &(&x + 1)), -2 * x.pow(2) - &x);
    let t = PolynomialRing::new(Rationals, ["t"]).variable_named("t").unwrap();
    assert_eq!(f.compose(&[2 * &t, t.clone()]), Ok(6 * t.pow(3)));
    assert!(f.compose(&[x.clone(), t]).is_err() && f.compose(&[x]).is_err());
}

#[test]
#[allow(clippy::mutable_key_type)]
fn equal_values_hash_alike() {
    let [x, y] = plane().unknowns();
    assert_eq!(HashSet::from([(&x + &y).pow(2), x.pow(2) + 2 * &x * &y + y.pow(2), x]).len(), 2);
    assert_eq!(HashSet::from([root(8), 2 * root(2), root(4), 2.into()]).len(), 2);
    assert_eq!(HashSet::<System>::from(["x = 1", "x - 1", "x = 2"].map(|text| text.parse().unwrap())).len(), 2);
}

#[test]
fn solutions_become_doubles() {
    let solver = ExactSolver::default().with_complex(true);
    let found = solver.solve(&"(x^2 - 2)(x^2 + 1), 10y = 1".parse().unwrap(), &Context::default()).unwrap();
    assert!(found.real.iter().any(|solution| solution.to_f64() == [std::f64::consts::SQRT_2, 0.1]));
    assert!(found.complex.unwrap().iter().any(|solution| (solution.to_complex64()[0] - Complex64::I).norm() < 1e-15));
}

#[test]
fn algebraic_numbers_divide_and_carry_bases() {
    assert_eq!(1 / (root(3) - root(2)), root(3) + root(2));
    assert_eq!(&root(6) / &root(2), root(3));
    assert_eq!([root(2), root(3), root(6)].iter().product::<RealAlgebraic>(), root(6).pow(2));

    let ring = PolynomialRing::new(RealAlgebraics, ["x", "y"]);
    let [x, y] = ring.unknowns();
    let ideal = Ideal::new(ring, vec![x.pow(2) + y.pow(2) - 1, &x - y.scaled(&root(2))]).unwrap();
    let basis = F4::default().with_order(MonomialOrder::Lex).solve(&ideal, &Context::default()).unwrap();
    assert_eq!(basis.polynomials()[0].to_string(), "y^2-1/3");
    assert_eq!(basis.polynomials()[1], ideal.generators()[1]);
}

#[test]
fn systems_and_solutions_pass_through_serde() {
    let (solver, context) = (ExactSolver::default().with_parametrization(true), Context::default());
    let system: System = "(x^2 - 2/3)^2 (x^2 + 1) = 0, y = 10^30 x, y != 1".parse().unwrap();
    let modular = system.clone().with_characteristic(101.into()).unwrap();
    let found = [
        solver.solve(&modular, &context),
        solver.with_complex(true).solve(&system, &context),
        BorderSolver::default().with_tolerance(1e-9).solve(&"x^2 = 2.5".parse().unwrap(), &context),
    ];
    let value = ([system, modular], found.map(Result::unwrap));
    let text = serde_json::to_string(&value).unwrap();
    assert_eq!(serde_json::from_str::<([System; 2], [Solutions; 3])>(&text).unwrap(), value);

    let read = |characteristic: &str, term: &str| {
        let text = format!(
            r#"{{"variables":["x"],"characteristic":"{characteristic}","equations":[[{term}]],"inequations":[]}}"#
        );
        serde_json::from_str::<System>(&text).map(|system| system.equations()[0].to_string()).ok()
    };
    assert_eq!(read("7", r#"["1/2",[[0,3]]]"#).as_deref(), Some("1/2*x^3"));
    let bad = [
        ("6", r#"["1",[]]"#),
        ("2", r#"["1/2",[]]"#),
        ("0", r#"["1/0",[]]"#),
        ("0", r#"["1",[[1,1]]]"#),
        ("0", r#"["1",[[0,1],[0,1]]]"#),
    ];
    assert!(bad.iter().all(|(characteristic, term)| read(characteristic, term).is_none()));
}
