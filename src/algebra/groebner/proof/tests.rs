//! True claims are proved, and the false ones that unlucky primes would suggest are refused.

use zeroset_impls::{Integers, MonomialOrder, Rationals, Univariate};
use zeroset_traits::Context;

use super::*;
use crate::algebra::groebner::LeadingIdeal;
use crate::text::Reader;

fn ideal(text: &str) -> Ideal<Rationals> {
    let system = Reader::default().with_variables(["x", "y", "z"]).read(text).unwrap();
    Ideal::new(system.ring().clone(), system.equations().to_vec()).unwrap()
}

#[test]
fn a_basis_of_a_larger_ideal_is_refused() {
    // Each false basis is a Gröbner basis that reduces the input. It is the image of the basis modulo 7.
    let cases = [
        ("x + y - 1, x + 8y - 2, z", "z, y - 1/7, x - 6/7", "1"),
        ("7x^2 - 8x + 1, y, z", "z, y, x^2 - 8/7x + 1/7", "z, y, x - 1"),
        ("x*y - x, 7x*z + x^2 - x - y + 1", "x*y - x, x^2 + 7x*z - x - y + 1, y^2 - 2y + 1", "y - 1, x"),
    ];
    for (input, right, wrong) in cases {
        let check = |basis| check_grevlex(&ideal(input), ideal(basis).generators(), &Context::default());
        assert_eq!((check(right), check(wrong)), (Ok(()), Err(refuted())), "{input}");
    }
}

#[test]
fn generators_that_are_no_basis_are_refused() {
    let input = ideal("x*y - 1, y^2 - x");
    assert_eq!(check_grevlex(&input, input.generators(), &Context::default()), Err(refuted()));
}

#[test]
fn an_elimination_ideal_is_neither_larger_nor_smaller() {
    let (input, context, order) = (ideal("y - x^2, z - x^3"), Context::default(), MonomialOrder::Blocks(vec![1]));
    let graded = MonomialIdeal::of_basis(&proved_basis(&input, &context).unwrap());
    let check = |text| {
        let claimed = ideal(text);
        let leads = claimed.generators().iter().map(|f| f.leading_term(&order).unwrap().0.clone()).collect();
        let leading = LeadingIdeal::new(&order, leads, graded.clone(), Guarantee::Probable);
        let found = GroebnerBasis::new(input.ring(), claimed.generators().to_vec(), leading);
        check_basis(&input, Target { order: &order, eliminated: 1 }, &found, &context).is_ok()
    };
    assert_eq!(["y^3 - z^2", "y^3 - 8z^2", "y^4 - y*z^2"].map(check), [true, false, false]);
}

#[test]
fn a_count_misses_no_solution() {
    let cases = [
        ("x^2 - 1, y^2 - 1, z - x", 4),
        // With solutions at infinity, with too many equations, and with multiple solutions.
        ("x*y - 1, x*z - 2, x + y + z - 4", 2),
        ("x^2 - 1, y^2 - 1, x*y - 1, z", 2),
        ("x^2, x*y, y^2*(y - 7), (z^2 - 2)^3", 4),
    ];
    for (text, count) in cases {
        let check = |count| check_count(&ideal(text), count, &Context::default()).is_ok();
        assert_eq!([count, count - 1, 0].map(check), [true, false, false], "{text}");
    }
    assert_eq!(check_count(&ideal("x*y - 1, x*z - 1, y - z - 1"), 0, &Context::default()), Ok(()));
    assert!(check_count(&ideal("x*y, x*z, x*(x - 1)"), 8, &Context::default()).is_err());
}

#[test]
fn multiplicities_belong_to_their_solutions() {
    let check = |text, multiplicities: [usize; 2]| {
        let factors = [[0, 1], [-1, 1]].map(|factor| Univariate::from_integers(Integers, &factor));
        let factors: Vec<_> = factors.into_iter().zip(multiplicities).collect();
        check_points(&ideal(text), &[0.into(), 0.into(), 1.into()], &factors, &Context::default()).is_ok()
    };
    assert!(check("x^2, y, z^2*(z - 1)", [4, 2]));
    assert!(!check("x^2, y, z^2*(z - 1)", [2, 4]));
    // The form has the same characteristic polynomial here, but there are twice as many solutions.
    assert!(!check("x^2 - 7x, y, z^2*(z - 1)", [4, 2]));
}

#[test]
fn dimension_and_degree() {
    let check = |text, dimension, degree: u32| {
        check_size(&ideal(text), Some(dimension), &degree.into(), &Context::default()).is_ok()
    };
    assert!(check("x^2 + y^2 + z^2 - 1, x*y - z", 1, 4) && check("y - x^2, z - x*y", 1, 3));
    assert!(!check("y - x^2, z - x*y", 1, 4) && !check("x*y, x*z", 1, 4));
}
