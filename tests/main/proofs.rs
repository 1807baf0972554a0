//! Guarantees over the rationals: small systems are proved, `--certify` proves the rest, and unlucky primes do no harm.

use std::collections::BTreeMap;

use serde_json::value::RawValue;
use serde_json::{Value, json as value};
use zeroset::{Integer, PrimeField};

use crate::binary::{command, feed, json, run};

const SUBCOMMANDS: [&[&str]; 7] = [
    &["solve"],
    &["triangularize"],
    &["groebner"],
    &["groebner", "--leading"],
    &["groebner", "--order", "lex"],
    &["groebner", "--eliminate", "1"],
    &["groebner", "--eliminate", "1", "--leading"],
];

fn answer(subcommand: &[&str], text: &str, flags: &[&str]) -> Value {
    let arguments = [subcommand, &["-", "--format", "json"], flags].concat();
    let fields: BTreeMap<String, Box<RawValue>> =
        serde_json::from_str(&feed(&mut command(&arguments), text).answer()).unwrap();
    // A field with a number beyond the doubles is kept as text.
    let value = |raw: &RawValue| serde_json::from_str(raw.get()).unwrap_or_else(|_| value!(raw.get()));
    fields.into_iter().map(|(name, raw)| (name, value(&raw))).collect()
}

#[test]
fn small_systems_are_proved_unasked() {
    for text in [
        "x + y = 3, x - y = 1",
        "x + y = 1, x + y = 2",
        "x^2 + y^2 = 4, y = x^3 - 3x + 1/2",
        "x^2 + y^2 = 1, y = 1",
        "x*y = 1, x*z = 2, x + y + z = 4",
        "x^2 + y + z = 1, x + y^2 + z = 1, x + y + z^2 = 1",
        "y = x^2, z = x^3",
        "x^2 = y, y^2 = x, x != 0",
    ] {
        for subcommand in SUBCOMMANDS {
            assert_eq!(answer(subcommand, text, &[])["guarantee"], "proved", "{subcommand:?} on {text}");
        }
    }
}

#[test]
fn certification_proves_the_same_answer() {
    // Long coefficients put most of these beyond a short proof.
    for text in [
        "x^2 + 3^900*y*z - 5, y^2 - 7^500*x*z + y, z^2 + x*y - 11^400",
        "x*y - 3^2000, x*z - 5^1000, x + y + z - 7^800",
        "x*y - 3^30000, x*z - 5^20000, y - z",
        "(x - 3^900*y)^2, (y^2 - 5^700)^2, z^2 - x",
        "y - 3^2000*x^2, z - 5^1000*x^3",
        "x*(y - 3^3000), x*(x^2 - 5^2000*y), z^2 - 7^2000*x, x != 0",
    ] {
        for subcommand in SUBCOMMANDS {
            let (mut plain, proved) = (answer(subcommand, text, &[]), answer(subcommand, text, &["--certify"]));
            plain["guarantee"] = value!("proved");
            assert!(plain == proved, "{subcommand:?} on {text}");
        }
    }
}

#[test]
fn the_guarantee_does_not_depend_on_the_threads() {
    // The proofs grow from well within the budget to far beyond it.
    let guarantees = |threads| {
        let text = |bits: u32| format!("x*y^2 - 2^{bits}*z - 1, x*z^2 - y - 3, x*y + y*z + 5*z - 7");
        [1, 30, 100, 300, 3000].map(|bits| answer(&["solve"], &text(bits), &["--threads", threads])["guarantee"].take())
    };
    let serial = guarantees("1");
    assert_eq!((&serial[0], &serial[4]), (&value!("proved"), &value!("probable")));
    assert_eq!(serial, guarantees("3"));
}

#[test]
fn all_fourier_primes_may_be_unlucky() {
    // Modulo each of these primes the two lines are parallel, and the solution on them is lost.
    let primes = (3_u32 << 28..1 << 30).step_by(1 << 14).filter(|even| PrimeField::new(even + 1).is_ok());
    let product: Integer = primes.map(|even| Integer::from(even + 1)).product();
    let text = format!("x + y - 1, (x + (1 + {product})*y - 2)*(y - 5)");
    for subcommand in ["solve", "triangularize"] {
        assert_eq!(answer(&[subcommand], &text, &[])["distinct"], 2);
    }
}

#[test]
fn the_examples_of_the_manual() {
    assert!(run(&["solve", "-e", "x*y = 1, x*z = 1, y - z = 1", "--certify"]).answer().contains("(proved)"));
    assert_eq!(json(&["solve", "-e", "x*y = 1, x*z = 1, y - z = 1"])["dimension"], -1);
    let cusp = run(&["groebner", "-e", "x = t^2, y = t^3", "--eliminate", "1"]).answer();
    assert!(include_str!("../../docs/algebra.md").contains(&cusp), "{cusp}");
}
