use rand::RngExt;
use zeroset_impls::{Cube, PointTree, Polynomial, PolynomialRing, PrimeField, TriangularRing};
use zeroset_traits::{Context, Ring, RingExt, Solver, TriangularSet};

use super::*;
use crate::algebra::groebner::Ideal;
use crate::algebra::parametrize::FiniteFieldSolver;
use crate::data::random::{Generator, generator};

type Modular = Polynomial<PrimeField>;

fn ring(modulus: u32, variables: &[&str]) -> PolynomialRing<PrimeField> {
    PolynomialRing::new(PrimeField::new(modulus).unwrap(), variables.iter().copied())
}

fn draw(ring: &PolynomialRing<PrimeField>, extents: &[usize], density: f64, random: &mut Generator) -> Modular {
    let coefficient = |_| if random.random_bool(density) { random.random_range(0..ring.base().modulus()) } else { 0 };
    Cube::new(*ring.base(), extents.to_vec(), (0..extents.iter().product()).map(coefficient).collect())
        .unwrap()
        .to_sparse(ring)
}

#[test]
fn the_gcd_sequence_of_the_paper() {
    let ring = ring(101, &["y", "x"]);
    let (y, x, one) = (ring.variable(0), ring.variable(1), ring.one());
    let shared = (&x + &one) * (&y + &one);
    let (f, g) = (&x * &y + &shared, &x * &(&y + &one) + &shared);
    let chain = NormalizedChain::new(ring, &[&x * &(&x + &one)]).unwrap();
    let sequence = chain.regular_gcd(&f, &g, &Context::default()).unwrap();
    let sequence: Vec<_> = sequence.into_iter().map(|(gcd, part)| (part.polynomials().remove(0), gcd)).collect();
    assert_eq!(sequence, [(x.clone(), y + &one), (x + &one, one)]);
}

#[test]
fn bivariate_chains_hold_each_solution_once() {
    let (mut random, context, mut split) = (generator(1, 0), Context::default(), 0);
    for round in 0..400 {
        let ring = ring([2, 3, 7, 101, 65521][round % 5], &["y", "x"]);
        let mut small = || draw(&ring, &[random.random_range(1..4), random.random_range(1..4)], 0.7, &mut random);
        let [a, b, c, d, e] = [(); 5].map(|()| small());
        let vanishing = ring.variable(1) * ring.pow(&ring.variable(0), 3);
        let equations = match round / 5 % 4 {
            0 => [a, b],
            1 => [&a * &a * b, c * d],
            2 => [&vanishing + &a, vanishing * ring.variable(0) + b],
            _ => [&a * &b + &c * &d, a * e + &c * &c],
        };
        // A third generator keeps the reference on Gröbner bases.
        let ideal =
            Ideal::new(ring.clone(), vec![equations[0].clone(), equations[1].clone(), &equations[0] + &equations[1]])
                .unwrap();
        let expected = FiniteFieldSolver::default().with_certification(true).solve(&ideal, &context).unwrap();
        let Ok(chains) = BivariateSolver::default().solve(&equations, &context) else {
            assert!(expected.dimension > Some(0), "{equations:?}");
            continue;
        };
        assert!(expected.dimension <= Some(0), "{equations:?}");
        let chains: Vec<_> = chains.iter().map(|chain| NormalizedChain::new(ring.clone(), chain).unwrap()).collect();
        for chain in &chains {
            assert!(equations.iter().all(|f| chain.normal_form(f).unwrap().is_zero()));
            assert!(
                chain
                    .polynomials()
                    .iter()
                    .zip(0..)
                    .all(|(t, v)| chain.is_invertible(&t.derivative(v), &context).unwrap())
            );
        }
        assert_eq!(
            chains.iter().map(|chain| chain.quotient().size()).sum::<usize>(),
            expected.distinct.unwrap_or(0),
            "{equations:?}"
        );
        split += usize::from(chains.len() > 1);
    }
    assert!(split > 50);
}

#[test]
fn two_equations_are_covered_where_an_initial_is_nonzero() {
    let (mut random, ring) = (generator(2, 0), ring(7, &["z", "y", "x"]));
    for _ in 0..30 {
        let equations = [[3, 2, 2], [4, 2, 1]].map(|extents| draw(&ring, &extents, 0.6, &mut random));
        let Ok(chains) = TwoEquationSolver::default().solve(&equations, &Context::default()) else {
            assert!(equations.iter().any(|f| f.degree_in(0) == 0) || equations[0].gcd(&equations[1]).degree_in(0) > 0);
            continue;
        };
        for point in (0..343).map(|k| [k / 49, k / 7 % 7, k % 7]) {
            let vanishes = |f: &Modular| f.evaluate(&point) == 0;
            let solves = equations.iter().all(vanishes);
            assert!(solves || !chains.iter().any(|chain| chain.iter().all(|t| vanishes(t) && !vanishes(&t.initial()))));
            let covered = chains.iter().any(|chain| chain.iter().all(vanishes));
            assert!(!solves || covered || equations.iter().all(|f| vanishes(&f.initial())));
        }
    }
}

#[test]
fn inputs_built_by_chinese_remaindering_come_apart() {
    let (mut random, context) = (generator(3, 0), Context::default());
    let ring = ring(998_244_353, &["z", "y", "x"]);
    let field = *ring.base();
    // A grid, sheared so that every member holds every lower variable.
    let axes = [6, 4, 3].map(|count| PointTree::new(field, &(0..count).collect::<Vec<_>>()));
    let shears = [draw(&ring, &[4, 3], 1.0, &mut random), draw(&ring, &[3], 1.0, &mut random), ring.zero()];
    let members = [0, 1, 2].map(|v| ring.from_univariate(axes[v].vanishing_polynomial(), v).in_variable(v).to_dense());
    let members = [0, 1, 2].map(|v| zeroset_traits::Poly::evaluate(&members[v], &(ring.variable(v) - &shears[v])));
    let chain = NormalizedChain::new(ring.clone(), &members).unwrap();
    let quotient: &TriangularRing<_> = chain.quotient();
    let coordinates = [0, 1, 2].map(|v| quotient.element(&(ring.variable(v) - &shears[v])).unwrap());
    for probability in [0.5, 0.98, 1.0] {
        let values: Vec<_> =
            (0..72).map(|_| if random.random_bool(probability) { random.random_range(1..1000) } else { 0 }).collect();
        let f = Cube::interpolate_grid(field, &axes, values.clone()).unwrap().to_sparse(&ring);
        let f = quotient.polynomial(&ring, &f.evaluate_in(quotient, |&c| quotient.integer(c.into()), &coordinates));
        let parts = chain.regularize(&f, &context).unwrap();
        for (index, value) in (0..).zip(&values) {
            let mut point = [index / 12, index / 3 % 4, index % 3];
            (0..3).rev().for_each(|v| point[v] = field.add(&point[v], &shears[v].evaluate(&point)));
            let holders = parts.iter().filter(|(_, part)| part.polynomials().iter().all(|t| t.evaluate(&point) == 0));
            let found: Vec<_> = holders.map(|(image, _)| (image.is_zero(), image.evaluate(&point))).collect();
            assert_eq!(found, [(*value == 0, *value)]);
        }
        assert_eq!(
            parts.iter().map(|(_, part)| part.quotient().degrees().iter().product::<usize>()).sum::<usize>(),
            72
        );
        let product = values.iter().fold(1, |product, value| field.mul(&product, value));
        assert_eq!(chain.iterated_resultant(&f, &context).unwrap(), ring.constant(product));
        assert_eq!(chain.is_invertible(&f, &context).unwrap(), product != 0);
    }
}

#[test]
fn repeated_points_keep_their_multiplicity_when_regularized() {
    let (mut random, context) = (generator(4, 0), Context::default());
    for modulus in [2, 3, 5].repeat(10) {
        let ring = ring(modulus, &["y", "x"]);
        let members = [0, 1]
            .map(|v| ring.pow(&(ring.pow(&ring.variable(v), 3) + draw(&ring, &[3, 3][v..], 1.0, &mut random)), 2));
        let (chain, f) =
            (NormalizedChain::new(ring.clone(), &members).unwrap(), draw(&ring, &[4, 4], 1.0, &mut random));
        let parts = chain.regularize(&f, &context).unwrap();
        assert_eq!(parts.iter().map(|(_, part)| part.quotient().size()).sum::<usize>(), 36);
        for (image, part) in parts {
            assert_eq!(part.normal_form(&f).unwrap(), image);
            assert_eq!(part.iterated_resultant(&f, &context).unwrap().is_zero(), image.is_zero());
        }
    }
}

#[test]
fn normalizing_inverts_the_initial_or_fails() {
    let ring = ring(7, &["z", "y", "x"]);
    let [z, y, x] = [0, 1, 2].map(|index| ring.variable(index));
    let chain = NormalizedChain::new(ring.clone(), &[&x * &x - ring.one()]).unwrap();
    assert_eq!(chain.normalize(&(&x * &z + &y)).unwrap(), &z + &(&x * &y));
    assert!(chain.normalize(&((&x - &ring.one()) * &y)).is_err());
    assert!(chain.regularize(&y, &Context::default()).is_err());
    assert!(NormalizedChain::new(ring.clone(), &[&x * &y + ring.one(), &x * &x]).is_err());
    assert!(NormalizedChain::new(ring, &[z, x]).is_err());
}
