//! The search against the lifting, and the proofs on points that must not pass.

use zeroset_impls::{Complex64, Rational};
use zeroset_traits::Solver;

use super::*;
use crate::algebra::exact::ExactSolver;
use crate::algebra::roots::sort_apart;
use crate::data::points::RealSolution;
use crate::data::region::meet;
use crate::numeric::proof::Ball;
use crate::problem::system::System;

/// The real solutions by monodromy, with counts from the exact solver.
fn tracked(text: &str, bits: u32) -> Option<(usize, Vec<RealSolution>)> {
    let (system, context): (System, _) = (text.parse().unwrap(), &Context::default());
    let count = |extra: &[Polynomial<Rationals>]| {
        let system = System::new(system.ring().clone(), [system.equations(), extra].concat()).unwrap();
        ExactSolver::default().solve(&system, context).unwrap().distinct.unwrap_or(0)
    };
    let zero_count = &|g: &Polynomial<Rationals>| Ok(Some(count(std::slice::from_ref(g))));
    let counted = Counted { equations: system.equations(), count: count(&[]), zero_count };
    let found = counted.solve(system.inequations(), bits, u64::MAX, context).unwrap()?;
    let mut boxes = found.boxes(bits, context).unwrap();
    assert!(sort_apart(&mut boxes, |solution| &solution.sides).is_empty());
    Some((found.count(), boxes))
}

#[test]
fn the_search_agrees_with_the_lifting() {
    let systems = [
        "a + 2b + 2c + 2d = 1, a^2 + 2b^2 + 2c^2 + 2d^2 = a, 2a*b + 2b*c + 2c*d = b, b^2 + 2a*c + 2b*d = c",
        "x^2 + y*z = x, y^2 + 3x*z = 2y, z^2 - x*y = 5z",
        "x^2 + y*z = x, y^2 + 3x*z = 2y, z^2 - x*y = 5z, x != 0, y + z != 7",
        "x*(x - 1/3)*(x^2 - 2) = 0, y^2 = x + 3, z^3 = x*y + z",
        "x^2 + y^2 = 1e6, x*y = 1/1000, z^3 - z = x",
        "(x - 1)^2 = 1e-10, y^2 = x + 1, z^2 + y*z = 1",
        "(x - 1)^2 = -1e-10, y^2 = x + 1, z^2 + y*z = 1",
        "x^5 + y*z = 3, x*y^3 - z^2 = 1/7, z^3*x + y = x^2",
    ];
    for (text, bits) in systems.into_iter().flat_map(|text| [(text, 64), (text, 700)]) {
        let expected =
            ExactSolver::default().with_precision(bits + 64).solve(&text.parse().unwrap(), &Context::default());
        let (expected, (count, boxes)) = (expected.unwrap(), tracked(text, bits).expect(text));
        assert_eq!((Some(count), boxes.len()), (expected.distinct, expected.real.len()), "{text}");
        for (found, expected) in boxes.iter().zip(&expected.real) {
            assert!(meet(&found.sides, &expected.sides), "{text}");
            for (side, expected) in found.sides.iter().zip(&expected.sides) {
                assert_eq!(side.lower == side.upper, expected.lower == expected.upper, "{text}");
                assert!(Rational::from(&side.upper - &side.lower) << bits <= side.lower.clone().abs(), "{text}");
            }
        }
    }
}

#[test]
fn a_tiny_value_is_never_taken_for_zero() {
    let (_, boxes) = tracked("x^2 + y^2 = 5, y^3 = x + 3, z*(x + 9) = 1e-50", 64).unwrap();
    assert!(boxes.len() == 2 && boxes.iter().all(|solution| solution.sides[2].lower > 0));
    // A zero beside it leaves the count no way to tell them apart.
    assert!(tracked("x*(x - 1) = 0, y^2 = 2, z = 1e-50 x", 64).is_none_or(|(_, boxes)| boxes[3].sides[2].lower > 0));
}

#[test]
fn no_proof_succeeds_without_a_simple_solution() {
    for text in ["x^2 = 0, y = 1", "x^2 = -1e-40, y^2 - 2y + 1 = 0", "x*y = x, x*y^2 = x", "x*y = 1e-3, x = 0"] {
        let equations = ScaledSystem::new(text.parse::<System>().unwrap().equations()).unwrap();
        for x in [0.0, 1e-18, 1e-9, 1e-3] {
            let guess = [Complex64::new(x, x / 2.0), (1.0 + x).into()];
            assert!(Ball::new(&equations, &guess).is_none(), "{text} at {x}");
        }
    }
}
