//! Factors, resultants, minimal primes and the other operations on ideals.

use std::collections::BTreeSet;

use rand::{Rng, SeedableRng};
use zeroset::groebner::{F4, GroebnerBasis, Ideal, MinimalPrimes};
use zeroset::resultant::{discriminant, macaulay_resultant, resultant, sylvester};
use zeroset::{
    AnyField, Context, Factorization, Guarantee, Monomial, Parse, Polynomial, PolynomialRing, Reader, Ring, Solver,
};

use crate::binary::{json, run};

type Generator = rand::rngs::Xoshiro256PlusPlus;

fn field(characteristic: u64, modulus: &str, parameters: &[&str]) -> AnyField {
    let prime = AnyField::prime(&characteristic.into()).unwrap();
    let field = if modulus.is_empty() { prime } else { prime.extended(&Reader::modulus(modulus).unwrap()).unwrap() };
    field.with_parameters(parameters.iter().copied())
}

fn fields() -> Vec<AnyField> {
    let primes = [0, 2, 3, 32003, (1 << 61) - 1].map(|p| field(p, "", &[]));
    let others = [field(0, "a^2 - 2", &[]), field(2, "a^2 + a + 1", &[]), field(0, "", &["t"]), field(5, "", &["t"])];
    [&primes[..], &others].concat()
}

/// Its coefficients are small fractions, some times a generator of the field.
fn random(ring: &PolynomialRing<AnyField>, terms: usize, most: u32, generator: &mut Generator) -> Polynomial<AnyField> {
    let field = ring.base();
    let term = |_| {
        let exponents: Vec<_> = ring.variables().iter().map(|_| generator.next_u32() % (most + 1)).collect();
        let [above, below] = [7, 3].map(|bound| field.integer(i64::from(generator.next_u32() % bound) - 1));
        let special =
            field.generators().pop().filter(|_| generator.next_u32().is_multiple_of(3)).map_or(field.one(), |it| it.1);
        let c = field.mul(&field.mul(&above, &special), &field.invert(&below).unwrap_or(field.one()));
        (Monomial::from_exponents(&exponents), c)
    };
    ring.polynomial((0..terms).map(term).collect::<Vec<_>>())
}

fn basis(ideal: &Ideal<AnyField>) -> GroebnerBasis<AnyField> {
    F4::default().solve(ideal, &Context::default()).unwrap()
}

fn texts(primes: &[GroebnerBasis<AnyField>]) -> BTreeSet<String> {
    primes.iter().map(|prime| format!("{:?}", prime.polynomials())).collect()
}

/// The output without its summaries, on one line.
fn body(arguments: &[&str]) -> String {
    let output = run(arguments).answer();
    let lines = output.lines().skip(1).filter(|line| !line.starts_with('#'));
    lines.map(|line| if line.is_empty() { "|" } else { line }).collect::<Vec<_>>().join(" ")
}

/// The dimension and the degree of each component.
fn sizes(equations: &str, flags: &[&str]) -> Vec<[u64; 2]> {
    let answer = json(&[&["decompose", "-e", equations], flags].concat());
    let components = answer["components"].as_array().unwrap().iter();
    components.map(|it| ["dimension", "degree"].map(|name| it[name].as_u64().unwrap())).collect()
}

#[test]
fn factors_multiply_to_the_polynomial_and_read_back() {
    let (context, mut generator) = (Context::default(), Generator::seed_from_u64(1));
    for field in fields() {
        let ring = PolynomialRing::new(field, ["x", "y"]);
        for _ in 0..5 {
            let [f, g] = [3, 2].map(|terms| random(&ring, terms, 2, &mut generator));
            let product = &f * g.pow(2);
            let found = Factorization::of(&product, &context).unwrap();
            let powers = found.factors.iter().map(|(factor, times)| factor.pow(*times));
            assert_eq!(ring.product(powers) * &found.constant, product);
            assert_eq!(ring.parse(&found.to_string()).unwrap(), product, "{found}");
            assert!(product.is_zero() || g.degree() == Some(0) || found.factors.iter().any(|factor| factor.1 > 1));
        }
    }
}

#[test]
fn factors_depend_on_the_field() {
    let factor = |text, flags: &[&str]| body(&[&["factor", "-e", text], flags].concat());
    assert_eq!(factor("x^4 + 1", &[]), "x^4+1");
    assert_eq!(factor("x^4 + 1", &["--characteristic", "2"]), "(x+1)^4");
    assert_eq!(factor("x^4 + 1", &["--extension", "a^2-2"]), "(x^2+a*x+1)*(x^2-a*x+1)");
    assert_eq!(factor("x^2 + x + 1", &["--characteristic", "2^2"]).matches('x').count(), 2);
    assert_eq!(factor("x^2*t - 1/t", &["--parameters", "t"]), "1/t*(t*x+1)*(t*x-1)");
    assert_eq!(factor("(a + 1)*(x^2 - 2)", &["--extension", "a^2-2"]), "(a+1)*(x+a)*(x-a)");
    assert_eq!(factor("1/4 - x^2, 0, 6, -x^2*y", &[]), "-1/4*(2*x+1)*(2*x-1) 0 6 -x^2*y");
    let answer = json(&["factor", "-e", "2*(x-1)^3"]);
    assert_eq!(answer["factorizations"][0]["constant"], "2");
    assert_eq!(answer["factorizations"][0]["factors"], serde_json::json!([{"polynomial": "x-1", "multiplicity": 3}]));
    run(&["factor", "-e", "1/x + 1"]).fails(2, "only polynomials");
}

#[test]
fn a_resultant_is_sylvesters_determinant() {
    let (context, mut generator) = (Context::default(), Generator::seed_from_u64(2));
    for field in fields() {
        let ring = PolynomialRing::new(field, ["x", "y"]);
        for round in 0..8 {
            let (variable, [f, g]) = (round % 2, [4, 3].map(|terms| random(&ring, terms, 3, &mut generator)));
            let [a, b] = [&f, &g].map(|h| h.in_variable(variable).to_dense());
            if !f.is_zero() && !g.is_zero() {
                let value = resultant(&f, &g, variable, &context).unwrap();
                assert_eq!(value, sylvester(&a, &b).fraction_free_determinant(), "{f}, {g} over {:?}", ring.base());
            }
            if f.degree_in(variable) > 0 {
                assert_eq!(
                    discriminant(&f, variable, &context).unwrap(),
                    zeroset::algorithms::DensePolyExt::discriminant(&a)
                );
            }
        }
    }
}

#[test]
fn long_resultants_by_evaluation_agree_with_subresultants() {
    for p in [0, 32003] {
        let (ring, mut generator) = (PolynomialRing::new(field(p, "", &[]), ["x", "y"]), Generator::seed_from_u64(3));
        let [f, g] = [8, 7].map(|degree| random(&ring, 70, degree, &mut generator));
        assert_eq!(resultant(&f, &g, 0, &Context::default()).unwrap(), f.resultant(&g, 0));
    }
}

/// Poisson's formula, for polynomials whose highest parts are pure powers. In another order, the extraneous factor is zero.
#[test]
fn macaulays_resultant_is_the_product_over_the_common_zeros() {
    let (ring, context) = (PolynomialRing::new(field(0, "", &[]), ["x", "y", "u"]), Context::default());
    let [f, g, h] =
        ["(x - 1)*(x - u)", "(y - x)*(y + 2) + x*y", "x*y + y^2 + 3*x - u"].map(|text| ring.parse(text).unwrap());
    let product = g.resultant(&h, 1).resultant(&f, 0);
    for order in [[&f, &g, &h], [&g, &f, &h], [&h, &g, &f], [&g, &h, &f]] {
        assert_eq!(macaulay_resultant(&order.map(Clone::clone), &[0, 1], &context).unwrap(), product);
    }
    assert_eq!(body(&["resultant", "-e", "x + 2*y + 3, 4*x + 5*y + 6, 7*x + 8*y + 10"]), "-3");
    // The first needs an odd permutation of its polynomials, and the second has a vanishing minor in every order.
    assert_eq!(body(&["resultant", "-e", "y^3 - 2, x - y, x*y^2 - u", "--eliminate", "x,y"]), "u^3-6*u^2+12*u-8");
    assert_eq!(body(&["resultant", "-e", "x*y + x, x*y + y, x + y"]), "0");
    assert_eq!(body(&["resultant", "-e", "x^2 + y, y^3 + x, 2"]), "64");
}

#[test]
fn resultants_and_discriminants_have_their_constants() {
    assert_eq!(body(&["resultant", "-e", "x/2 - 1, 3*x^2 + 1"]), "13/4");
    assert_eq!(body(&["resultant", "-e", "x - a, x - b", "--eliminate", "x"]), "a-b");
    assert_eq!(
        body(&["resultant", "-e", "x/t - 1, x^2 - a", "--parameters", "t", "--extension", "a^2-2"]),
        "(t^2-a)/t^2"
    );
    assert_eq!(body(&["resultant", "-e", "x, 0"]), "0");
    assert_eq!(body(&["discriminant", "-e", "a*x^2 + b*x + c", "--eliminate", "x"]), "b^2-4*a*c");
    assert_eq!(body(&["discriminant", "-e", "a*x^2 + b*x + c", "--eliminate", "x", "--characteristic", "2"]), "b^2");
    assert_eq!(json(&["discriminant", "-e", "x^5 - x - 1"])["polynomial"], "2869");
    run(&["discriminant", "-e", "a*x^2 + 1"]).fails(2, "--eliminate");
    run(&["resultant", "-e", "x, x + y", "--eliminate", "z"]).fails(2, "z is not among");
    run(&["resultant", "-e", "x^2 + 1"]).fails(2, "takes 2 polynomials");
    run(&["resultant", "-e", "x^1000000 + 1, x^2 + 2"]).fails(3, "limit");
}

/// Each graph of a polynomial map is prime. Their product, with a square in it, has them as its minimal primes.
#[test]
fn planted_primes_are_found_and_intersect_to_the_radical() {
    let (method, context, mut generator) = (F4::default(), Context::default(), Generator::seed_from_u64(4));
    for field in fields() {
        let (ring, line) = (PolynomialRing::new(field.clone(), ["x", "y", "z"]), PolynomialRing::new(field, ["s"]));
        for round in 0..3 {
            let mut graph = |free: usize, count: usize| {
                let image = |k| {
                    let f = random(&line, 2, if count == 3 { 0 } else { 2 }, &mut generator);
                    ring.variable((free + k) % 3) - f.renumbered(&ring, &|_| free)
                };
                Ideal::new(ring.clone(), (1..=count).map(image).collect()).unwrap()
            };
            let planted = [graph(0, 2), graph(1, 2), graph(2, 1 + round)];
            let times = |a: Vec<Polynomial<_>>, b: &Ideal<_>| {
                a.iter().flat_map(|f| b.generators().iter().map(move |g| f * g)).collect()
            };
            let squared = planted[0].generators().iter().map(|f| f.pow(2)).collect();
            let ideal = Ideal::new(ring.clone(), planted[1..].iter().fold(squared, times)).unwrap();
            let mut primes: Vec<_> = planted.iter().map(basis).collect();
            let holds = |a: &GroebnerBasis<_>, b: &GroebnerBasis<_>| {
                b.polynomials().iter().all(|f| a.contains(f, &context).unwrap())
            };
            let all = primes.clone();
            primes.retain(|prime| all.iter().all(|other| !holds(prime, other) || holds(other, prime)));

            let found = MinimalPrimes::default().solve(&ideal, &context).unwrap().components;
            assert_eq!((texts(&found), found.len()), (texts(&primes), texts(&primes).len()), "over {:?}", ring.base());
            let meet = planted[1..].iter().fold(planted[0].clone(), |a, b| a.intersect(b, &method, &context).unwrap());
            assert_eq!(basis(&ideal.radical(&method, &context).unwrap()).polynomials(), basis(&meet).polynomials());
            for f in meet.generators().iter().take(1) {
                assert!(ideal.radical_contains(f, &method, &context).unwrap().0);
                assert!(!ideal.radical_contains(&(f + 1), &method, &context).unwrap().0);
            }
        }
    }
}

#[test]
fn components_that_no_equation_shows() {
    assert_eq!(sizes("x^2 = u^3 + 1, y^2 = (u^3 + 1)*(v^2 + 1)^2", &[]).len(), 2);
    assert_eq!(sizes("x^2 = 2, y^2 = 3, z^2 = 6", &[]), [[0, 4], [0, 4]]);
    assert_eq!(sizes("x^2 + y^2 = 0", &[]), [[1, 2]]);
    assert_eq!(sizes("x^2 + y^2 = 0", &["--extension", "i^2+1"]), [[1, 1], [1, 1]]);
    assert_eq!(sizes("x^2 = t, y^2 = t", &["--parameters", "t"]), [[0, 2], [0, 2]]);
    assert_eq!(sizes("x*z = y^2, x^2 = y*z", &[]), [[1, 1], [1, 1], [1, 2]]);
    assert_eq!(sizes("x^2 + y^2 + z^2 + w^2 = 1, x^3 + y^3 + z^3 + 2*w^3 = 2", &[]), [[2, 6]]);
    // No fibre of this one over a finite field is irreducible.
    assert_eq!(sizes("x^2 = u^3 + 1, y^2 = u^3 + 2*u + 1", &["--characteristic", "7"]), [[1, 6]]);
}

#[test]
fn small_characteristics_have_inseparable_projections_and_few_linear_forms() {
    let two = ["--characteristic", "2", "--variables", "x,y,u,v"];
    assert_eq!(sizes("x^2 = u^3 + v^3, y^2 = (u^3 + v^3)*(v^2 + u^4)", &two).len(), 1);
    let field_equations = "x^4 + x, y^4 + y, z^4 + z";
    assert_eq!(sizes(field_equations, &two[..2]), [vec![[0, 1]; 8], vec![[0, 2]; 28]].concat());
    assert_eq!(sizes(field_equations, &["--characteristic", "2^2"]).len(), 64);
    assert_eq!(body(&["radical", "-e", "x^2 + t, y^2 + t", "--characteristic", "2", "--parameters", "t"]), "x+y y^2+t");
    assert_eq!(sizes("x^2 + s, y^2 + t", &["--characteristic", "2", "--parameters", "s,t"]), [[0, 4]]);
}

#[test]
fn embedded_primes_and_special_cases_are_no_components() {
    assert_eq!(body(&["decompose", "-e", "x^2, x*y"]), "| x");
    assert_eq!(sizes("a*d = b*c, a*f = b*e, c*f = d*e", &[]), [[4, 3]]);
    assert_eq!(sizes("a*d = b*c, c*f = d*e", &[]), [[4, 1], [4, 3]]);
    assert_eq!(sizes("a*d = b*c, c*f = d*e, c != 0", &[]), [[4, 3]]);
    assert_eq!(sizes("x*y = 1, x*z = 0, z != 0", &[]), [[0; 2]; 0]);
    assert_eq!(sizes("0 = 0", &["--variables", "x,y"]), [[2, 1]]);
    assert_eq!(json(&["decompose", "-e", "x, x + 1"])["dimension"], -1);
}

#[test]
fn a_decomposition_is_proved_on_request_and_depends_on_no_seed() {
    let cyclic = "a+b+c+d, a*b+b*c+c*d+d*a, a*b*c+b*c*d+c*d*a+d*a*b, a*b*c*d-1";
    let answer = json(&["decompose", "-e", cyclic, "--certify"]);
    assert_eq!(answer["guarantee"], Guarantee::Proved.to_string());
    assert_eq!(answer["components"][0]["basis"], serde_json::json!(["b+d", "a+c", "c*d+1"]));
    assert_eq!(json(&["decompose", "-e", cyclic, "--seed", "5", "--threads", "3"])["components"], answer["components"]);
}

#[test]
fn normal_forms_and_membership() {
    let ideal = ["-e", "x^2 + y^2 = 1, y = 1"];
    let ask = |command, rest: &[&str]| body(&[&[command], &ideal[..], rest].concat());
    assert_eq!(ask("reduce", &["-p", "x^3 + x*y/2, 0", "-p", "w*y"]), "1/2*x 0 w");
    assert_eq!(ask("member", &["-p", "x, x^2, x + 1"]), "false true false");
    assert_eq!(ask("member", &["-p", "x, x^2, x + 1", "--radical"]), "true true false");
    assert_eq!(ask("radical", &[]), "y-1 x");
    assert_eq!(body(&["reduce", "-e", "x = y^2", "-p", "x*y", "--order", "lex"]), "y^3");
    assert_eq!(body(&["reduce", "-e", "t*x = a", "-p", "x^2/t", "--parameters", "t", "--extension", "a^2-2"]), "2/t^3");
    assert_eq!(body(&["reduce", "-e", "x = g", "-p", "x^2 + g", "--characteristic", "2^2"]), "1");
    assert_eq!(body(&["reduce", "-e", "x = c", "-p", "x*c", "--let", "c=3"]), "9");
    assert_eq!(body(&["reduce", "-e", "x = 2", "-p", "x*c", "--let", "c=3"]), "6");
    assert!(run(&["reduce", "-e", "x = 2", "-p", "x*c", "--let", "d=3"]).stderr.contains("the name occurs nowhere"));
    assert_eq!(body(&["member", "-e", "x*y = 0, y != 0", "-p", "x"]), "true");
    run(&["member", "-e", "x", "-p", "1/x"]).fails(2, "only polynomials");
    run(&["member", "-e", "x", "-p", "x +"]).fails(2, "--polynomial");
}

#[test]
fn intersections_take_files_and_never_overwrite_them() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("line.ms");
    std::fs::write(&file, "y,x\n7\nx,\ny+8").unwrap();
    let arguments = ["intersect-ideals", "-e", "z", "--with-file", file.to_str().unwrap()];
    assert_eq!(body(&[&arguments[..], &["--characteristic", "7"]].concat()), "z*x z*y+z");
    run(&arguments).fails(2, "characteristic 7");
    run(&[&arguments[..], &["-o", arguments[4]]].concat()).fails(2, "it is the input");
    assert_eq!(body(&["intersect-ideals", "-e", "x^2", "--with", "x*y", "--with", "y - 1"]), "x^2*y^2-x^2*y");
}

#[test]
fn variables_are_eliminated_by_name() {
    let answer = json(&["groebner", "-e", "z^2 = a, z^3 = b", "--eliminate", "z"]);
    assert_eq!([&answer["eliminated"][0], &answer["variables"][1], &answer["basis"][0]], ["z", "b", "a^3-b^2"]);
    run(&["groebner", "-e", "z^2 = a", "--eliminate", "w"]).fails(2, "w is not among");
    let ring = PolynomialRing::new(field(0, "", &[]), ["a", "z", "b"]);
    let ideal = Ideal::new(ring.clone(), ["a - z^2", "b - z^3"].map(|text| ring.parse(text).unwrap()).into()).unwrap();
    let left = ideal.eliminate_named(&["z"], &F4::default(), &Context::default()).unwrap();
    assert_eq!(format!("{:?}", left.generators()), "[a^3-b^2]");
}
