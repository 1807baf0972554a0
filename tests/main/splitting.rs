//! Systems whose structure the exact solver uses: built from known solutions, or compared with another route.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zeroset::groebner::{F4, Ideal};
use zeroset::prelude::*;
use zeroset::{Error, FiniteFieldSolver, Guarantee, Parametrization, Side};

const PRIME: u32 = 1_073_741_827;

fn system(text: &str, characteristic: u32) -> System {
    text.parse::<System>().unwrap().with_characteristic(characteristic.into()).unwrap()
}

fn solve_with(solver: ExactSolver, text: &str, characteristic: u32) -> Solutions {
    solver.solve(&system(text, characteristic), &Context::default()).unwrap()
}

fn solve(text: &str, characteristic: u32) -> Solutions {
    solve_with(ExactSolver::default(), text, characteristic)
}

/// The equations that `equation` gives for the numbers from 1 to `count`.
fn each(count: usize, equation: impl Fn(usize) -> String) -> String {
    (1..=count).map(equation).collect::<Vec<_>>().join(", ")
}

/// The degree, the number of distinct solutions, and the multiplicities of those listed, sorted.
fn counts(found: &Solutions) -> (usize, usize, Vec<usize>) {
    let mut listed: Vec<_> =
        found.real.iter().map(|s| s.multiplicity).chain(found.points.iter().map(|s| s.multiplicity)).collect();
    listed.sort_unstable();
    (found.degree.to_usize().unwrap(), found.distinct.unwrap_or(0), listed)
}

fn meet(a: &[Side], b: &[Side]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.lower <= b.upper && b.lower <= a.upper)
}

fn assert_same(found: &Solutions, expected: &Solutions, text: &str) {
    assert_eq!(
        (found.dimension, counts(found), &found.points),
        (expected.dimension, counts(expected), &expected.points),
        "{text}"
    );
    for (a, b) in found.real.iter().zip(&expected.real) {
        assert!(meet(&a.sides, &b.sides) && a.multiplicity == b.multiplicity, "{text}");
    }
}

/// The independent sets of a cycle.
fn cycle(length: usize) -> String {
    each(length, |i| format!("x{i}^2 - x{i}, x{i}*x{}", i % length + 1))
}

#[test]
fn substitution_is_proved_and_agrees_with_root_finding() {
    let (found, roots) = (solve("y = x^301, x + y = 1", 0), solve("x^301 + x = 1", 0));
    assert_eq!((counts(&found), found.guarantee), ((301, 301, vec![1]), Guarantee::Proved));
    let (x, y) = (&found.real[0].sides[0], &found.real[0].sides[1]);
    assert!(meet(&found.real[0].sides[..1], &roots.real[0].sides));
    assert!(x.lower.clone() + &y.lower <= 1 && x.upper.clone() + &y.upper >= 1);
}

#[test]
fn substitution_keeps_multiplicities_and_inequations() {
    // The two linear equations give y and z only together.
    let text = "y + z = 2*x^9, y - z = 2*x, w = (y - x^9)^2/4, (w - 1)^3*(x - 3)*(z - x^9 + 5)^4 = 0, x != 3";
    for characteristic in [0, 101] {
        let parametrized = ExactSolver::default().with_parametrization(true);
        let found = solve_with(parametrized, text, characteristic);
        assert_eq!(counts(&found), (10, 3, vec![3, 3, 4]));
        if let Some(Parametrization::Rational(found)) = &found.parametrization {
            assert_eq!(found.certify(&system(text, 0), &Context::default()), Ok(true));
        }
    }
    assert_eq!(solve("y = x^100, y = 2*x^100 - 1, x^2 != 1, y != 1", 0).dimension, None);
    assert_eq!(solve("y = x^100, 2*y = 2*x^100", 0).degree, 100);
}

#[test]
fn independent_blocks_are_counted_without_being_listed() {
    assert_eq!(counts(&solve(&each(12, |i| format!("x{i}^2 + x{i}")), 2)), (4096, 4096, vec![1; 4096]));
    let none_real = solve(&each(40, |i| format!("x{i}^2 + {i}")), 0);
    assert_eq!((none_real.distinct, none_real.real.len()), (Some(1 << 40), 0));
    let too_many = system(&each(40, |i| format!("x{i}^2 - {i}")), 0);
    assert!(matches!(ExactSolver::default().solve(&too_many, &Context::default()), Err(Error::Limit(_))));
    let text = "a^2*(a - 1)^3, b^3 = 2*c, c^2 = b + 1, d^5 = 3*d";
    assert_same(&solve(text, 0), &solve_with(ExactSolver::default().with_parametrization(true), text, 0), text);
    let all = solve_with(ExactSolver::default().with_complex(true), text, 0);
    assert_eq!((all.complex.as_ref().unwrap().len(), all.real.len()), (60, solve(text, 0).real.len()));
}

#[test]
fn enumeration_finds_the_lucas_numbers_and_the_queens() {
    for characteristic in [0, 2, 3, PRIME] {
        let found = solve(&cycle(15), characteristic);
        assert_eq!((counts(&found), found.guarantee), ((1364, 1364, vec![1; 1364]), Guarantee::Proved));
    }
    let rows = each(7, |i| (1..=7).map(|k| format!("(x{i} - {k})")).collect::<Vec<_>>().join("*"));
    let pairs =
        (1..=7).flat_map(|i| (1..i).map(move |j| format!("x{i} != x{j}, (x{i} - x{j})^2 != {}", (i - j) * (i - j))));
    assert_eq!(solve(&format!("{rows}, {}", pairs.collect::<Vec<_>>().join(", ")), 0).real.len(), 40);
}

#[test]
fn a_basis_is_split_along_the_factors_of_minimal_polynomials() {
    // The 3-colourings of a cycle of eight number 2^8 + 2, by its chromatic polynomial.
    let colourings = each(8, |i| format!("x{i}^3 - 1, x{i}^2 + x{i}*x{j} + x{j}^2", j = i % 8 + 1));
    assert_eq!(counts(&solve(&colourings, 0)), (258, 258, vec![]));
    assert_eq!(counts(&solve(&colourings, 5)), (258, 258, vec![]));
    assert_eq!(counts(&solve(&colourings, 7)), (258, 258, vec![1; 258]));
    let all = solve_with(ExactSolver::default().with_complex(true).with_certification(true), &colourings, 0);
    assert!(all.complex.unwrap().len() == 258 && all.guarantee == Guarantee::Proved);
    // Without an edge and with an inequation in its place, the solutions are the same.
    let unequal = colourings.replace("x1^2 + x1*x2 + x2^2", "x1 != x2");
    assert_eq!(counts(&solve(&unequal, 0)), (258, 258, vec![]));
}

#[test]
fn pieces_agree_with_one_parametrization() {
    for seed in 0..12 {
        let (mut random, characteristic) =
            (Xoshiro256PlusPlus::seed_from_u64(seed), [0, 2, 3, 7, 101, 0][seed as usize % 6]);
        // A triangular system with multiple and irrational solutions, whose first equation no longer shows its factors.
        let mut small = || random.random_range(-2..3);
        let (a, b, c) = (small(), small(), small());
        let (f, g) = (format!("(z - {a})^2*(z - 1)*(z^2 - 2)"), format!("(y - z)^2*(y + {b})*(y^2 - 3)"));
        let text = format!("{f} + x*{g}, {g}, (x - y - {c})*(x^2 - z - 1)*(x - 1)^3")
            .replace("- -", "+ ")
            .replace("+ -", "- ");
        let found = solve(&text, characteristic);
        assert_eq!(found.degree, 150);
        if characteristic == 0 {
            assert_same(&found, &solve_with(ExactSolver::default().with_parametrization(true), &text, 0), &text);
            continue;
        }
        let (field, context) = (PrimeField::new(characteristic).unwrap(), Context::default());
        let ideal = Ideal::of_system(&system(&text, characteristic), field, &F4::default(), &context).unwrap();
        let mut whole = FiniteFieldSolver::default().solve(&ideal, &context).unwrap();
        whole.points.sort();
        let listed = |point: &zeroset::Point| {
            (point.coordinates.iter().map(|x| x.to_u32().unwrap()).collect(), point.multiplicity)
        };
        assert_eq!(found.distinct, whole.distinct, "{text}");
        assert!(
            found.points.iter().map(listed).eq(whole.points.into_iter().map(|p| (p.coordinates, p.multiplicity))),
            "{text}"
        );
    }
}

#[test]
fn products_are_split_only_where_their_factors_do_not_meet() {
    let rates =
        |i: usize| (1..=7).map(|j| format!("{}*x{j}", (i * i * j + 3 * j * j * j + i) % 23 + 1)).collect::<Vec<_>>();
    let species = each(7, |i| format!("x{i}*({} - {})", rates(i).join(" + "), 2 * i + 1));
    let meeting = "x*(x + y + z), (y - 1)*(y^4 - x*z - 1), z^2*(z^5 - x - y - 2)";
    let apart = "(x^2 + y - 1)^2*(x^2 + y - 2), y^4 - x*z - 1, z^5 - x - y";
    for text in [&species, meeting, apart] {
        for characteristic in [0, PRIME] {
            let whole = solve_with(ExactSolver::default().with_parametrization(true), text, characteristic);
            assert_same(&solve(text, characteristic), &whole, text);
        }
    }
    // One factor leaves the curve y^5 = z^3, and the other finitely many points.
    let curve = solve("x*(x - 1 + y^5 - z^3), y^5 - z^3, x*(z^4 - y - 2)", 0);
    assert_eq!((curve.dimension, curve.degree), (Some(1), 5.into()));
}

#[test]
fn towers_agree_with_one_parametrization() {
    let simple = "b^3 = 3*b + 1, d^3 = 4*d + b, a^4 = 5*a^2 - b*d, c^4 = c*a + 2, e = a*c - d";
    // In the first, d = 1 is a double root. In the second, a coordinate is zero.
    let (multiple, zero) = ("b^5 = 3, d^3 = b^5*d - 2, a^3 = d + b, c^3 = a", "b^3 = 2, d^7 = b*d, a^7 = a*b + d + 1");
    for text in [simple, multiple, zero, "b^3 = 3*b + 1, (d^7 - 4*d - b)^2, a^7 = 5*a^2 - b*d"] {
        assert_same(&solve(text, 0), &solve_with(ExactSolver::default().with_parametrization(true), text, 0), text);
    }
}

#[test]
fn boxes_of_different_pieces_are_disjoint() {
    // At every precision asked for, the roots of the first two factors share their boxes.
    let text = "(x^2 - 2)*(x^2 - 2 - 1/10^40)*(x^2 + 1), y^5 = x + 3*z, z^5 = y + 1";
    let found = solve_with(ExactSolver::default().with_precision(8), text, 0);
    assert!(found.real.len() >= 4 && found.real.len() == solve(text, 0).real.len());
    for (place, a) in found.real.iter().enumerate() {
        assert!(found.real[..place].iter().all(|b| !meet(&a.sides, &b.sides)));
    }
}

#[test]
fn points_of_high_multiplicity() {
    for characteristic in [0, 3, PRIME] {
        let powers = solve("(x + y - 2)^40, 5*(x - y)^30, (z^2 - x)^20", characteristic);
        assert_eq!(counts(&powers), (48000, 2, vec![24000; 2]));
        // A spare equation forbids taking roots, and no variable stands alone.
        let mixed = solve("(x + y - 2)^7, (y - z)^6, (z^2 - 1)^5*(z - 3), (x + y - 2)^7*z", characteristic);
        assert_eq!(counts(&mixed), (462, 3, vec![42, 210, 210]));
    }
    assert_eq!(solve("(x - y)^10, (x - y)^12", 0).degree, 10);
    assert_eq!(solve("7*(x - 1)^10, (y - x)^10", 7).dimension, Some(1));
}

#[test]
fn multiplicities_that_the_minimal_polynomial_does_not_tell_apart() {
    // A generic form has a pole of order 3 at the points of multiplicity 4, and at those of multiplicity 3.
    let (f, g) = ("(x^2 - 3^20*y - 1)", "(y^2 + 5^10*x - 7)");
    let text = format!("{f}^2*(x^3 - y - 5), {g}^2*(y^3 - 2*x - 11)^3");
    for characteristic in [0, PRIME] {
        let found = solve_with(ExactSolver::default().with_parametrization(true), &text, characteristic);
        let factors = found.parametrization.unwrap();
        let shape: Vec<_> = factors.factors().iter().map(|(f, m)| (f.degree().unwrap(), *m)).collect();
        assert_eq!(shape, [(6, 2), (9, 3), (4, 4), (6, 6)]);
    }
}

#[test]
fn inequations_agree_with_saturation() {
    let finite = "x^3 - y*z - x, y^3 - x*z - y, z^3 - x*y*w - z, w^3 - w*x";
    let line = "x*(x^2 - y*z - 2), x*(y^3 - x*z - y), z^3 - x*y*w - z, w^3 - w*x - 1";
    let cases =
        [(finite, "x != y"), (finite, "w != 0, z^2 != 1"), (finite, "w^3 != w*x"), (line, "x != 0"), (line, "y != 1")];
    for ((equations, inequations), characteristic) in
        cases.into_iter().flat_map(|case| [0, 2, 7, PRIME].map(|p| (case, p)))
    {
        let text = format!("{equations}, {inequations}");
        let (system, context) = (system(&text, characteristic), Context::default());
        let found = ExactSolver::default().solve(&system, &context).unwrap();
        let generators = if characteristic == 0 {
            Ideal::of_system(&system, Rationals, &F4::default(), &context).unwrap().generators().to_vec()
        } else {
            let field = PrimeField::new(characteristic).unwrap();
            let ideal = Ideal::of_system(&system, field, &F4::default(), &context).unwrap();
            ideal.generators().iter().map(|f| f.map(system.ring(), |&c| c.into())).collect()
        };
        let saturated =
            System::new(system.ring().clone(), generators).unwrap().with_characteristic(characteristic.into());
        assert_same(&found, &ExactSolver::default().solve(&saturated.unwrap(), &context).unwrap(), &text);
    }
}

#[test]
fn high_powers_are_reduced_modulo_the_other_equations() {
    let quadrics = "x^2 + 3*y*z - 5*x + 1, y^2 - x*z + 2*y - 2, z^2 + x*y - 7*z + 5";
    for p in [31, 65521] {
        let rational = solve(&format!("{quadrics}, x^{p} - x, y^{p} - y, z^{p} - z"), p);
        let expected = solve(quadrics, p).points;
        assert!(!expected.is_empty() && rational.degree == expected.len());
        assert!(rational.points.iter().map(|p| &p.coordinates).eq(expected.iter().map(|p| &p.coordinates)));
    }
    assert_eq!(counts(&solve(&format!("{quadrics}, x^100000*y^77 = z^9999"), 0)), (1, 1, vec![1]));
    assert_eq!(solve(&format!("{quadrics}, x^100000 = 2"), 0).dimension, None);
    // Too few equations are left without the field equations, and too many points to enumerate.
    let quadrics = each(4, |i| format!("x{i}^2 - x{}*x5 - {i}", i % 4 + 1));
    let found = solve(&format!("{quadrics}, {}", each(5, |i| format!("x{i}^101 - x{i}"))), 101);
    let slices: usize = (0..101).map(|a| solve(&format!("{quadrics}, x5 = {a}"), 101).points.len()).sum();
    assert_eq!(counts(&found), (slices, slices, vec![1; slices]));
}

#[test]
fn constants_of_high_degree_serve_as_coefficients() {
    for p in [0, PRIME] {
        let solve = |text| ExactSolver::default().solve(&system(text, p), &Context::default()).unwrap();
        let quick = solve("z^16 = 3, z^9*x^2 + y = 1, x*y - z^11*y = 2");
        // The spare equation adds nothing, but the system is then no longer small in x and y.
        let plain = solve("z^16 = 3, z^9*x^2 + y = 1, x*y - z^11*y = 2, x^15*(x*y - z^11*y - 2)");
        assert_eq!((quick.distinct, &quick.points, quick.real.len()), (Some(48), &plain.points, plain.real.len()));
        let curves = solve("z^16 = 3, z^9*x*y = 1, z^10*x*y = z");
        assert_eq!((curves.dimension, curves.degree), (Some(1), 32.into()));
        assert_eq!(solve("z^16 = 3, z^9*x*y = 1, z^10*x*y = 1").dimension, None);
    }
}

#[test]
fn the_solver_explains_which_methods_answered() {
    #[derive(Default)]
    struct Log(std::sync::Mutex<String>);

    impl zeroset::Observer for Log {
        fn explain(&self, text: &dyn Fn() -> String) {
            *self.0.lock().unwrap() += &(text() + "\n");
        }
    }
    for (text, method) in [
        ("x^2 + y^2 = 4, x*y = 1", "F4 and FGLM"),
        ("y = x^200, x + y = 1", "substitution and roots"),
        ("x^5 = 2, y^5 = x*y + 1, z^7 = y", "regular chain"),
        ("x^9 = 2, y^9 = 3", "blocks"),
        ("z^16 = 3, z^9*x^2 + y = 1, x*y - z^11*y = 2", "F4 over the constants"),
        ("x^5 + 2*y*z + y = 1, y^5 + 3*x*z - z = 2, z^5 - x*y + 2*x = 3", "paths"),
    ] {
        let log = std::sync::Arc::new(Log::default());
        ExactSolver::default().solve(&system(text, 0), &Context::default().with_observer(log.clone())).unwrap();
        let log = log.0.lock().unwrap();
        assert!(log.contains(&format!("trying {method}: ")), "{log}");
        assert!(method == "paths" || log.contains(&format!("{method}: answered")), "{log}");
    }
}
