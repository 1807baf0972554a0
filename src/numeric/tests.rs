//! The numerical methods against each other and against the exact solver.

use rand::RngExt;
use zeroset_impls::{Monomial, PolynomialRing, PrimeField, Rational, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Result, Solver};

use crate::algebra::exact::ExactSolver;
use crate::algebra::solutions::Solutions;
use crate::data::random::generator;
use crate::data::region::{Region, Side, meet};
use crate::numeric::border::{BorderBasis, BorderSolver};
use crate::numeric::resultant::{Construction, ResultantSolver};
use crate::numeric::subdivision::SubdivisionSolver;
use crate::problem::system::System;

fn by_eigenvalues(system: &System) -> [Result<Solutions>; 3] {
    let (context, toric) = (Context::default(), ResultantSolver::default().with_construction(Construction::Toric));
    [
        ResultantSolver::default().solve(system, &context),
        toric.solve(system, &context),
        BorderSolver::default().solve(system, &context),
    ]
}

fn by_every_method(system: &System) -> Vec<Solutions> {
    let cube = Region::cube(-500, 500, system.variables().len()).unwrap();
    let subdivision = SubdivisionSolver::default().with_box(cube).solve(system, &Context::default());
    by_eigenvalues(system).into_iter().chain([subdivision]).map(Result::unwrap).collect()
}

fn assert_agreement(system: &System) {
    let exact = ExactSolver::default().solve(system, &Context::default()).unwrap();
    for found in by_every_method(system) {
        assert_eq!((found.real.len(), found.undecided.len()), (exact.real.len(), 0), "{system:?}");
        assert!(exact.real.iter().all(|truth| found.real.iter().any(|solution| meet(&solution.sides, &truth.sides))));
        assert!(found.region.is_some() || (found.degree == exact.degree && found.guarantee == Guarantee::Verified));
    }
}

fn random_system(variables: usize, degree: u32, seed: u64) -> System {
    let (ring, mut random) =
        (PolynomialRing::new(Rationals, ["x", "y", "z"].into_iter().take(variables)), generator(seed, 0));
    let exponents =
        |code: u32| (0..variables as u32).map(|k| code / (degree + 1).pow(k) % (degree + 1)).collect::<Vec<_>>();
    let monomials = (0..(degree + 1).pow(variables as u32)).map(|code| Monomial::from_exponents(&exponents(code)));
    let monomials = monomials.filter(|monomial| monomial.degree() <= u64::from(degree));
    let equations = (0..variables)
        .map(|_| ring.polynomial(monomials.clone().map(|m| (m, Rational::from(random.random_range(-20..20i32))))));
    System::new(ring.clone(), equations.collect()).unwrap()
}

#[test]
fn the_methods_agree_on_random_systems() {
    for seed in 0..4 {
        [(1, 9), (2, 4), (3, 2)]
            .into_iter()
            .for_each(|(variables, degree)| assert_agreement(&random_system(variables, degree, seed)));
    }
}

#[test]
fn the_methods_agree_on_awkward_systems() {
    let shared_coordinates = "x^2-2; y^2-3; z^2-x*y";
    let lines_at_infinity = "y*z^2+x-2; x^2*z+y-2; x*y^2+z-2";
    let close = "x^12-2*(1000x-1)^2";
    let badly_scaled = "10^28*x^2-y; y^2-10^9*x-1";
    let large_pencil = "w^2-x*y+z-2; x^2+w*z-y-1; y^2-w*x+2z-3; z^2+x*y-w-1";
    [badly_scaled, large_pencil].into_iter().for_each(|text| assert_agreement(&text.parse().unwrap()));
    for text in
        [shared_coordinates, lines_at_infinity, close, "x; y; z", "x*y-1; x*y-2", "x^2+1; y-x", "x^2-1; y-x; x*y+y-2"]
    {
        assert_agreement(&text.parse().unwrap());
    }
}

#[test]
fn tangent_curves_have_their_multiplicities() {
    let tacnode = ("x^4-2x^2*y+y^2+y^4-y^3; y-2x^2", &[(-0.5, 0.5, 2), (0.5, 0.5, 2), (0.0, 0.0, 4)][..], 0);
    let rose = ("x^6+3x^4*y^2+3x^2*y^4+y^6-4x^2*y^2; y^2-x^2+x^3", &[(0.0, 0.0, 8)][..], 4);
    let one_abscissa = ("(x-5)^2; (y^2-4)*(y-2)", &[(5.0, -2.0, 2), (5.0, 2.0, 4)][..], 0);
    for (text, multiple, simple) in [tacnode, rose, one_abscissa] {
        for found in by_eigenvalues(&text.parse().unwrap()).map(Result::unwrap) {
            let real: Vec<_> = found.approximate.iter().filter(|solution| solution.is_real()).collect();
            assert_eq!((found.real.len(), real.len(), found.guarantee), (simple, multiple.len(), Guarantee::Numerical));
            for &(x, y, multiplicity) in multiple {
                let near = |z: &[zeroset_impls::Complex64]| (z[0].re - x).hypot(z[1].re - y) < 1e-9;
                assert!(
                    real.iter().any(|solution| near(&solution.coordinates) && solution.multiplicity == multiplicity),
                    "{real:?}"
                );
            }
        }
    }
}

#[test]
fn small_changes_move_solutions_a_little_and_lose_none() {
    let mut random = generator(7, 0);
    for text in
        ["x+2y+2z-1; x^2+2y^2+2z^2-x; 2x*y+2y*z-y", "x^4+y^4-1; x^5*y^2+x^2*y^5-4x^3*y^3+1/10", "x*y-1; x^2*y+x-y-2"]
    {
        let system: System = text.parse().unwrap();
        let mut nudge = |c: &Rational| c.clone() + Rational::from((random.random_range(-1000..1000), 10i64.pow(13)));
        let nudged = system.equations().iter().map(|f| f.map(system.ring(), &mut nudge)).collect();
        let before = ExactSolver::default().solve(&system, &Context::default()).unwrap().real;
        assert!(!before.is_empty());
        for after in by_every_method(&System::new(system.ring().clone(), nudged).unwrap()) {
            let near = |a: &[Side], b: &[Side]| {
                a.iter().zip(b).all(|(a, b)| (a.lower.to_f64() - b.lower.to_f64()).abs() < 1e-8)
            };
            assert!(before.iter().all(|old| after.real.iter().any(|new| near(&old.sides, &new.sides))), "{text}");
        }
    }
}

#[test]
fn a_tolerance_keeps_the_solutions_of_measured_equations() {
    let solve = |text: &str, tolerance| {
        let found =
            BorderSolver::default().with_tolerance(tolerance).solve(&text.parse().unwrap(), &Context::default());
        found.unwrap().approximate.iter().map(|s| (s.coordinates[0].re.round(), s.multiplicity)).collect::<Vec<_>>()
    };
    let three_curves = "x^2+y^2-25.00000001; x*y-11.99999998; x+y-7.00000001";
    assert_eq!(solve(three_curves, 1e-8), [(3.0, 1), (4.0, 1)]);
    assert!(solve(three_curves, 1e-20).is_empty());
    assert_eq!(solve("y-x^2; y-2x+1.0000000001", 1e-9), [(1.0, 2)]);
}

#[test]
fn exact_border_bases_reduce_their_ideal_to_zero() {
    let system: System = "x^2*y-z^2+1; y^2*z-x; x*y*z-y^3+2".parse().unwrap();
    let (ring, context) = (system.ring().over(PrimeField::new(65521).unwrap()), Context::default());
    let generators = system.equations_in(&ring).unwrap();
    let basis = BorderBasis::exact(&ring, &generators, &context).unwrap();
    assert_eq!(basis.monomials().len(), ExactSolver::default().solve(&system, &context).unwrap().degree);
    assert!(generators.iter().all(|f| basis.normal_form(&(f * &ring.variable(1))).unwrap().is_zero()));
    let [x, y] = [0, 1].map(|variable| basis.multiplications()[variable].to_dense());
    assert_eq!(&x * &y, &y * &x);
    let curve: System = "x^2+y^2-1".parse().unwrap();
    assert!(matches!(BorderBasis::exact(curve.ring(), curve.equations(), &context), Err(Error::Undecided(_))));
}

#[test]
fn what_the_methods_cannot_take_is_an_error() {
    for text in ["x^2+y^2-1", "x,y\n7\nx-1,y-2"] {
        assert!(by_eigenvalues(&text.parse().unwrap()).iter().all(|found| matches!(found, Err(Error::Invalid(_)))));
    }
}

#[test]
fn close_solutions_take_more_bits() {
    let tiny_and_close = "(x-70y)^2-y^3; 2^150*y-1".parse().unwrap();
    assert!(by_eigenvalues(&tiny_and_close).into_iter().all(|found| found.unwrap().real.len() == 2));
    let close = "x^12-2*(1000x-1)^2".parse().unwrap();
    let in_doubles = BorderSolver::default().with_max_precision(53).solve(&close, &Context::default());
    assert!(matches!(in_doubles, Err(Error::Undecided(_))));
}
