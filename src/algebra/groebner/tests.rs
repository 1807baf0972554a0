use rand::RngExt;
use zeroset_impls::{Monomial, MonomialOrder, Polynomial, PolynomialRing, PrimeField, Rationals};
use zeroset_traits::{Context, Error, Field, Guarantee, Ring, RingExt, Solver};

use super::f4::Strategy;
use super::{F4, GroebnerBasis, GroebnerField, Ideal};
use crate::data::random::generator;
use crate::problem::system::System;

fn ideal<F: GroebnerField>(field: F, text: &str) -> Ideal<F> {
    Ideal::of_system(&text.parse::<System>().unwrap(), field, &F4::default(), &Context::default()).unwrap()
}

fn basis<F: GroebnerField>(ideal: &Ideal<F>, order: &str) -> GroebnerBasis<F> {
    F4::default().with_order(order.parse().unwrap()).solve(ideal, &Context::default()).unwrap()
}

fn texts<F: Field>(polynomials: &[Polynomial<F>]) -> Vec<String> {
    polynomials.iter().map(ToString::to_string).collect()
}

fn random_ideal<F: Field>(field: F, seed: u64, variables: usize, generators: usize, terms: usize) -> Ideal<F> {
    let (mut random, ring) = (generator(seed, 0), PolynomialRing::new(field, (0..variables).map(|k| format!("x{k}"))));
    let mut term = || {
        let factors: Vec<_> = (0..random.random_range(0..=2 + usize::from(variables < 4)))
            .map(|_| random.random_range(0..variables))
            .collect();
        let monomial = factors.into_iter().fold(Monomial::one(), |m, variable| &m * &Monomial::power(variable, 1));
        (monomial, ring.base().integer(random.random_range(-9..=9)))
    };
    let generators = (0..generators).map(|_| ring.polynomial((0..terms).map(|_| term()))).collect();
    Ideal::new(ring, generators).unwrap()
}

/// Textbook division, which shares nothing with F4.
fn remainder<F: Field>(mut f: Polynomial<F>, divisors: &[Polynomial<F>], order: &MonomialOrder) -> Polynomial<F> {
    let ring = f.ring().clone();
    let mut rest = ring.zero();
    while let Some((monomial, c)) = f.leading_term(order).cloned() {
        let multiple = divisors.iter().find_map(|g| {
            let (lead, leading) = g.leading_term(order)?;
            Some(ring.polynomial([(monomial.divide(lead)?, ring.base().div(&c, leading).unwrap())]) * g)
        });
        let term = ring.polynomial([(monomial, c)]);
        rest = if multiple.is_none() { rest + &term } else { rest };
        f -= multiple.unwrap_or(term);
    }
    rest
}

/// Textbook Buchberger, with the smallest lcm first.
fn buchberger<F: Field>(ideal: &Ideal<F>, order: &MonomialOrder) -> Vec<Polynomial<F>> {
    let (ring, mut basis) = (ideal.ring(), Vec::<Polynomial<F>>::new());
    let lead = |f: &Polynomial<F>| f.leading_term(order).unwrap().0.clone();
    let mut queue: Vec<_> = ideal.generators().iter().map(|f| (Monomial::one(), f.clone())).collect();
    while let Some((_, f)) = queue.pop() {
        let f = remainder(f, &basis, order);
        let Some((_, leading)) = f.leading_term(order) else { continue };
        let f = f.scaled(&ring.base().invert(leading).unwrap());
        for g in &basis {
            let lcm = Monomial::from_powers(
                (0..ring.variables().len()).map(|v| (v, lead(&f).exponent(v).max(lead(g).exponent(v)))),
            );
            let half = |h| ring.polynomial([(lcm.divide(&lead(h)).unwrap(), ring.base().one())]) * h;
            queue.push((lcm.clone(), half(&f) - half(g)));
        }
        queue.sort_by(|a, b| order.compare(&b.0, &a.0));
        basis.push(f);
    }
    basis.sort_by(|a, b| order.compare(&lead(a), &lead(b)));
    basis.iter().fold(Vec::new(), |mut reduced, f| {
        reduced.extend(Some(remainder(f.clone(), &reduced, order)).filter(|f| !f.is_zero()));
        reduced
    })
}

#[test]
fn every_order_agrees_with_buchberger() {
    for seed in 0..60 {
        let field = PrimeField::new([2, 3, 65521][seed as usize % 3]).unwrap();
        let ideal = random_ideal(field, seed, 3, 2 + seed as usize % 2, 3);
        let graded = basis(&ideal, "grevlex");
        for order in ["grevlex", "lex", "deglex", "weights:1,3,2", "blocks:1"] {
            let found = basis(&ideal, order);
            assert_eq!(found.polynomials(), buchberger(&ideal, &order.parse().unwrap()), "seed {seed}, {order}");
            assert_eq!(found.leading_ideal().degree(), graded.leading_ideal().degree());
        }
    }
}

#[test]
fn probabilistic_elimination_agrees_with_exact_in_small_fields_too() {
    for (seed, modulus) in (0..).zip([2, 2, 3, 7, 2147483647]) {
        let ideal = random_ideal(PrimeField::new(modulus).unwrap(), seed, 8, 7, 60);
        // With a generator twice, no series bounds the ranks.
        let ideal = Ideal::new(ideal.ring().clone(), [ideal.generators(), &ideal.generators()[..1]].concat()).unwrap();
        let exact = F4::default().with_certification(true).solve(&ideal, &Context::default()).unwrap();
        let probable = basis(&ideal, "grevlex");
        assert_eq!(probable.polynomials(), exact.polynomials());
        assert_eq!(
            [&probable, &exact].map(|basis| basis.leading_ideal().guarantee()),
            [Guarantee::Probable, Guarantee::Proved]
        );
    }
}

#[test]
fn lifting_agrees_with_rational_arithmetic() {
    for seed in 0..24 {
        let ideal = random_ideal(Rationals, seed, 3 + seed as usize % 2, 3, 4);
        for order in [MonomialOrder::Grevlex, MonomialOrder::Lex, MonomialOrder::Blocks(vec![1])] {
            let method = F4::default().with_order(order);
            let exact = method.direct_basis(&ideal, &Context::default()).unwrap();
            let proved = method.clone().with_certification(true).solve(&ideal, &Context::default()).unwrap();
            assert_eq!(proved.polynomials(), exact.polynomials());
            assert_eq!(proved.leading_ideal(), exact.leading_ideal());
            let leading = method.leading_ideal(&ideal, &Context::default()).unwrap();
            assert_eq!(leading.monomials(), exact.leading_ideal().monomials());
        }
    }
}

#[test]
fn a_replay_equals_a_fresh_run_and_refuses_another_shape() {
    let (method, context) = (F4::default(), Context::default());
    let rational = random_ideal(Rationals, 1, 7, 7, 40);
    let modular = super::rational::ModularIdeal::new(&rational);
    let mut primes = modular.primes(&context);
    let (_, trace) = method.input(&modular.fresh_image(&mut primes).unwrap()).learn(&context).unwrap();
    let other = modular.fresh_image(&mut primes).unwrap();
    let replayed = modular.replay(&trace, *other.ring().base(), &context).unwrap().unwrap();
    let reduced = super::reduced::Reduced::of(&replayed, &context).unwrap();
    assert_eq!(reduced.polynomials(other.ring()), basis(&other, "grevlex").polynomials());
    assert!(modular.replay(&trace, PrimeField::new(11).unwrap(), &context).unwrap().is_none());
}

#[test]
fn normal_forms_equal_textbook_remainders() {
    let (ideal, context) = (random_ideal(Rationals, 5, 3, 2, 4), Context::default());
    let basis = basis(&ideal, "grevlex");
    for f in random_ideal(Rationals, 6, 3, 5, 5).generators() {
        let f = f * f;
        let expected = remainder(f.clone(), basis.polynomials(), &MonomialOrder::Grevlex);
        assert_eq!(basis.normal_form(&f, &context).unwrap(), expected);
        assert_eq!(basis.contains(&(f * &ideal.generators()[0]), &context), Ok(true));
    }
    assert_eq!(basis.contains(&ideal.ring().one(), &context), Ok(false));
}

#[test]
fn exponent_fields_widen() {
    let (context, chain) = (Context::default(), ideal(Rationals, "x - y^100, y - z^100, z - t^100"));
    assert_eq!(texts(basis(&ideal(Rationals, "x^100*y - 1, x*y^100 - 1"), "lex").polynomials())[0], "y^9999-1");
    assert_eq!(basis(&chain, "grevlex").leading_ideal().degree(), &1_000_000);
    let small = ideal(PrimeField::new(7).unwrap(), "x^2 - x");
    let power = small.ring().polynomial([(Monomial::power(0, 70_000), 1)]);
    assert_eq!(basis(&small, "grevlex").normal_form(&power, &context).unwrap().to_string(), "x");
}

#[test]
fn elimination_saturation_and_colon() {
    let (method, context) = (F4::default(), Context::default());
    let cusp = ideal(Rationals, "x - t^2, y - t^3").eliminate(1, &method, &context).unwrap();
    assert_eq!(texts(cusp.generators()), ["x^3-y^2"]);
    assert!(matches!(cusp.eliminate(3, &method, &context), Err(Error::Invalid(_))));
    let fat = ideal(Rationals, "x^3*(y - 1), x^4*(x - 2)");
    let x = fat.ring().variable(0);
    let reduced = |ideal: Ideal<Rationals>| texts(basis(&ideal, "grevlex").polynomials());
    assert_eq!(reduced(fat.saturate(&x, &method, &context).unwrap()), ["y-1", "x-2"]);
    assert_eq!(reduced(fat.colon(&(&x * &x), &method, &context).unwrap()), ["x*y-x", "x^3-2*x^2"]);
    assert_eq!(reduced(fat.colon(&fat.ring().zero(), &method, &context).unwrap()), ["1"]);
}

#[test]
fn hilbert_series_count_standard_monomials() {
    for seed in 0..30 {
        let basis = basis(&random_ideal(PrimeField::new(101).unwrap(), seed, 4, 1 + seed as usize % 4, 2), "grevlex");
        let leading = basis.leading_ideal();
        let all = (0..6u32.pow(4)).map(|k| Monomial::from_exponents(&[k % 6, k / 6 % 6, k / 36 % 6, k / 216]));
        let standard: Vec<_> = all.filter(|m| !leading.monomials().iter().any(|lead| lead.divides(m))).collect();
        for degree in 0..6 {
            assert_eq!(
                leading.hilbert_series().coefficient(degree),
                standard.iter().filter(|m| m.degree() == degree).count()
            );
        }
    }
    let twisted_cubic = basis(&ideal(Rationals, "y - x^2, z - x^3"), "lex");
    let leading = twisted_cubic.leading_ideal();
    assert_eq!((leading.dimension(), leading.degree()), (Some(1), &3.into()));
    assert_eq!(leading.hilbert_series().to_string(), "(1-3*t^2+2*t^3)/(1-t)^3");
}

#[test]
fn a_graded_ideal_has_the_same_basis_in_parts_as_in_one_matrix() {
    // The permanents of order two of a matrix are homogeneous in each row and in each column, and so are these.
    let pairs = |size| (0..size).flat_map(move |a| (0..a).map(move |b| (a, b)));
    let permanent = |((a, b), (c, d))| format!("x{a}{c}*x{b}{d} + {}*x{a}{d}*x{b}{c}", 1 + (a + d) % 2);
    let permanents: Vec<_> =
        pairs(4).flat_map(|rows| pairs(5).map(move |columns| (rows, columns))).map(permanent).collect();
    let long_rows = "a^5, b^5, a^2*c^4 + b^2*d^4 + a*b*(c^2*e^2 + 2*d^2*f^2 + c*d*e*f + c*d*g*h)";
    for text in [&permanents.join(","), long_rows] {
        let graded = ideal(Rationals, text);
        // This multiple of a generator changes nothing, but leaves no grading.
        let (ring, mut generators) = (graded.ring(), graded.generators().to_vec());
        generators.push((0..ring.variables().len()).fold(ring.one(), |sum, k| sum + ring.variable(k)) * &generators[0]);
        let whole = Ideal::new(ring.clone(), generators).unwrap();
        assert_eq!(basis(&graded, "grevlex").polynomials(), basis(&whole, "grevlex").polynomials());
    }
}

#[test]
fn late_pairs_lose_nothing_in_the_columns_of_the_last_matrix() {
    // Degrees fall again and again here, and some lcms get a better reducer while their columns are kept.
    let text = "6*e + b*c^2*f*g, 2 + c^2*d + 8a*b^2*d^2, 10 + 8d + d^2*e^2, g + 7a*c*e + 4a*b*c*g + 7a*b^2*c*f, \
                9b*c*f + b*d^2*e^2 + 8a*c*e*f*g, g + 8a*b^2*e*g, 6c*d + b*c*e*g + 2f + 2";
    let ring = PolynomialRing::new(PrimeField::new(1_073_741_827).unwrap(), ["a", "b", "c", "d", "e", "f", "g"]);
    let ideal = Ideal::new(ring.clone(), text.parse::<System>().unwrap().equations_in(&ring).unwrap()).unwrap();
    let (method, context) = (F4::default(), Context::default());
    // A run that learns a trace builds each matrix anew.
    let expected = method.input(&ideal).learn(&context).unwrap().0.skeleton.leading_monomials();
    assert_eq!(expected.len(), 259);
    for strategy in [Strategy::Exact, Strategy::Probabilistic] {
        assert_eq!(method.input(&ideal).basis(strategy, &context).unwrap().skeleton.leading_monomials(), expected);
    }
}
