//! Texts as people paste them: each is read as it was meant, or draws a warning, or is refused.

use zeroset::prelude::*;
use zeroset::problem::Problem;
use zeroset::{Doubles, Error, Reader, UnivariateRing};

use crate::binary::{json, run};

/// The conditions of a problem, with its variables and its characteristic.
fn meaning(problem: &Problem) -> String {
    let conditions = problem.reduce().map_or_else(|_| problem.formula().to_string(), |it| it.system().to_string());
    let (unknowns, parameters, unit) = (problem.variables(), problem.parameters(), problem.imaginary_unit());
    format!("{unknowns:?} {parameters:?} {unit:?} modulo {}: {conditions}", problem.characteristic())
}

fn check(verdict: &str, text: &str) -> Result<(), String> {
    let (kind, expected) = verdict.split_at(3);
    let (clean, cause) = expected.split_once(" ?? ").unwrap_or((expected, ""));
    let problem = match (kind, text.parse::<Problem>()) {
        ("!= ", Err(Error::Syntax(error))) if error.cause.contains(expected) => return Ok(()),
        (_, Err(error)) => return Err(error.to_string()),
        ("!= ", Ok(problem)) => {
            return match problem.reduce() {
                Err(Error::Syntax(error)) if error.cause.contains(expected) => Ok(()),
                _ => Err(format!("accepted as {}", meaning(&problem))),
            };
        }
        (_, Ok(problem)) => problem,
    };
    let clean: Problem = clean.replace('|', "\n").parse().map_err(|error| format!("the clean text: {error}"))?;
    let warnings = problem.warnings();
    let is_warned =
        if cause.is_empty() { warnings.is_empty() } else { warnings.iter().any(|w| w.cause().contains(cause)) };
    if meaning(&problem) == meaning(&clean) && is_warned {
        Ok(())
    } else {
        Err(format!("{} {warnings:?}", meaning(&problem)))
    }
}

/// Each paste of the fixture, after its verdict.
pub fn pastes() -> Vec<(String, String)> {
    let file = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/pastes.txt")).unwrap();
    let cases = file.split("\n=").skip(1).map(|case| case.split_once('\n').unwrap());
    cases.map(|(verdict, text)| (verdict.to_owned(), text.to_owned())).collect()
}

#[test]
fn pastes_are_read_warned_of_or_refused() {
    let mut faults = Vec::new();
    for (verdict, text) in pastes() {
        let outcome = check(&verdict, &text).and_then(|()| check(&verdict, &(text.replace('\n', "\r\n") + "\r\n")));
        faults.extend(outcome.err().map(|fault| format!("={verdict}\n{text}\n--> {fault}\n")));
    }
    assert!(pastes().len() > 100 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn messages_point_into_the_text_as_written() {
    let Err(Error::Syntax(error)) = "\\frac{𝑥}{2} &= 1 \\\\\n\\alpha + * 2".parse::<Problem>() else { panic!() };
    assert_eq!((error.line, error.column), (2, 10));
    assert!(error.excerpt.starts_with("  \\alpha + * 2\n"));
    let problem = Reader::default().read_problem_all(["Eq(x, 1)\ny != 2", "x = y + sinx"]).unwrap();
    assert_eq!((problem.warnings()[0].line(), problem.warnings()[0].column()), (3, 9));
    let error = Reader::default().with_value("g", "9.8 +").read("x = g").unwrap_err();
    assert!(error.to_string().contains("in the value of g"), "{error}");
}

#[test]
fn declared_names_stay_variables() {
    let read = |names: &str, text: &str| Reader::default().with_variables(names.split(',')).read_problem(text).unwrap();
    for (names, text, expected) in [
        ("sin,x", "sin(x+1)", "sin*x+sin"),
        ("and,x", "x and x", "and*x^2"),
        ("S,x", "S(2) + x", "2*S+x"),
        ("𝑥,x", "𝑥 - x", "𝑥-x"),
        ("х,x", "х - x", "х-x"),
        ("I,pi,xy", "I*pi - xy", "I*pi-xy"),
    ] {
        let problem = read(names, text);
        assert!(problem.warnings().is_empty(), "{text}");
        assert_eq!(problem.into_system().unwrap().equations()[0].to_string(), expected);
    }
}

#[test]
fn the_command_warns_and_names_the_variables() {
    let warned = run(&["solve", "-e", "r + r2 = 10"]);
    assert!(warned.status == Some(0) && warned.stderr.starts_with("warning: line 1, column 5: `r2`"), "{warned:?}");
    assert!(warned.stdout.contains("The variables are r, r2."), "{warned:?}");
    assert!(run(&["solve", "-e", "a = b, a = b + 1"]).answer().contains("The variables are a, b."));
}

#[test]
fn every_subcommand_takes_notations_values_and_denominators() {
    assert_eq!(json(&["groebner", "-e", "Eq((x^2 - c)/(x - 1), 0)", "--let", "c=1"])["basis"][0], "x+1");
    assert_eq!(json(&["roots", "-e", "\\frac{x^3 - x}{x} = 0"])["solutions"].as_array().unwrap().len(), 2);
    assert_eq!(json(&["triangularize", "-e", "x*(x - 1)/x = 0, y = 1/x"])["chains"].as_array().unwrap().len(), 1);
    assert_eq!(json(&["solve", "-e", "1/x + 1/(3x) = 1", "--characteristic", "7"])["solutions"][0]["point"][0], "6");
    assert_eq!(json(&["curve", "-e", "y = 1/x"])["edges"], json(&["curve", "-e", "x*y = 1"])["edges"]);
    run(&["groebner", "-e", "x = sqrt(y)"]).fails(2, "column 5: only `solve`");
    run(&["solve", "-e", "x > 0", "--characteristic", "7"]).fails(2, "characteristic 0");
}

#[test]
fn rings_parse_their_polynomials() {
    let ring = PolynomialRing::new(Rationals, ["y", "x"]);
    let (y, x) = (ring.variable(0), ring.variable(1));
    assert_eq!(ring.parse("x^2\n - y").unwrap(), &x * &x - &y);
    assert!(["z", "x = y", "x, y", "1/x", "sqrt(2)", ""].iter().all(|text| ring.parse(text).is_err()));
    assert_eq!(ring.over(PrimeField::new(2).unwrap()).parse("(x + 1)^(2^20)").unwrap().terms().len(), 2);
    assert_eq!(ring.over(Doubles).parse("x/4").unwrap().terms()[0].1, 0.25);
    assert!(ring.over(Integers).parse("x/2").is_err());
    assert_eq!(ring.over(UnivariateRing::new(Integers)).parse("(x + y)^2").unwrap().terms().len(), 3);
}

#[test]
fn scripts_and_files_name_their_unknowns_and_their_imaginary_units() {
    for (text, unknowns, parameters, unit) in [
        ("solve([w*h - area, w - h - gap], [w, h])", "w,h", "area,gap", None),
        ("syms a x y\nsolve(x + y == a, x == 2*y, y, x)", "y,x", "a", None),
        ("x = symbols('x0:2')\nsolve([x[0] - 1, x[1] - x[0]], x)", "x[0],x[1]", "", None),
        ("1\n x^2 + 2*i*x + 3*I;", "x", "i", Some("i")),
        ("Solve[x == 2 I + a, x]", "x", "a,I", Some("I")),
        ("from sympy import *\nsolve(x - I)", "x", "I", Some("I")),
        ("V, I = symbols('V I')\nsolve([V - 2*I, V - 4])", "I,V", "", None),
        ("variable_group x; function f; f = x - I; END;", "x", "I", Some("I")),
    ] {
        let problem: Problem = text.parse().unwrap();
        let found = (problem.variables().join(","), problem.parameters().join(","), problem.imaginary_unit());
        assert_eq!(found, (unknowns.to_owned(), parameters.to_owned(), unit), "{text}");
    }
    run(&["groebner", "-e", "1\n x - i;"]).fails(2, "imaginary unit");
}
