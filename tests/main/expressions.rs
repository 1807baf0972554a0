//! Expressions and formulas: their texts, derivatives, substitutions and enclosures.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use zeroset::problem::Problem;
use zeroset::{Error, Expr, Formula, Rational, Reader, Side, System};

fn expr(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn formula(text: &str) -> Formula {
    text.parse::<Problem>().unwrap_or_else(|error| panic!("{text}: {error}")).formula().clone()
}

fn side(lower: f64, upper: f64) -> Side {
    Side { lower: Rational::from_f64(lower).unwrap(), upper: Rational::from_f64(upper).unwrap() }
}

/// The ends of the values of `f` for `x` in a side, if it is proved to have a value all over it.
fn range(f: &Expr, x: Side, bits: u32) -> Option<[f64; 2]> {
    let enclosure = f.enclose(&["x"], &[x], bits);
    enclosure.range.filter(|_| enclosure.is_total).map(|range| [range.lower().to_f64(), range.upper().to_f64()])
}

fn value(f: &Expr, x: f64) -> Option<f64> {
    range(f, side(x, x), 200).filter(|[lower, upper]| upper - lower < 1e-20 && upper.abs() < 1e6).map(|ends| ends[0])
}

type Known = (&'static str, fn(f64) -> f64);

const FUNCTIONS: [Known; 29] = [
    ("sqrt(@)", f64::sqrt),
    ("cbrt(@)", f64::cbrt),
    ("abs(@)", f64::abs),
    ("min(@, 1/3)", |x| x.min(1.0 / 3.0)),
    ("max(1/3, -1, @)", |x| x.max(1.0 / 3.0)),
    ("sin(@)", f64::sin),
    ("cos(@)", f64::cos),
    ("tan(@)", f64::tan),
    ("cot(@)", |x| 1.0 / x.tan()),
    ("sec(@)", |x| 1.0 / x.cos()),
    ("csc(@)", |x| 1.0 / x.sin()),
    ("asin(@)", f64::asin),
    ("acos(@)", f64::acos),
    ("atan(@)", f64::atan),
    ("e^(@)", f64::exp),
    ("ln(@)", f64::ln),
    ("log2(@)", f64::log2),
    ("log10(@)", f64::log10),
    ("sinh(@)", f64::sinh),
    ("cosh(@)", f64::cosh),
    ("tanh(@)", f64::tanh),
    ("coth(@)", |x| 1.0 / x.tanh()),
    ("sech(@)", |x| 1.0 / x.cosh()),
    ("csch(@)", |x| 1.0 / x.sinh()),
    ("asinh(@)", f64::asinh),
    ("acosh(@)", f64::acosh),
    ("atanh(@)", f64::atanh),
    ("(@)^x", |x| x.powf(x)),
    ("(@)^(-3/2)", |x| x.powf(-1.5)),
];

#[test]
fn functions_have_their_values_and_domains() {
    for (text, known) in FUNCTIONS {
        let f = expr(&text.replace('@', "x"));
        for x in [-2.75, -0.625, 0.125, 0.875, 1.5, 5.25] {
            match value(&f, x) {
                Some(found) => assert!((found - known(x)).abs() < 1e-9, "{f} at {x}: {found}"),
                None => {
                    assert!(known(x).is_nan() && f.enclose(&["x"], &[side(x, x)], 64).range.is_none(), "{f} at {x}")
                }
            }
            assert!(!known(x).is_nan() || value(&f.derivative("x"), x).is_none(), "the derivative of {f} at {x}");
        }
    }
}

fn random_text(depth: u32, random: &mut Xoshiro256PlusPlus) -> String {
    if depth == 0 {
        return ["x", "-x", "x^2 - 1", "2/3", "-2", "pi", "x/2 + 1", "3*x^3"].choose(random).unwrap().to_string();
    }
    let first = random_text(depth - 1, random);
    match ["+", "-", "*", "/"].get(random.random_range(0..7)) {
        Some(sign) => format!("({first}) {sign} ({})", random_text(depth - 1, random)),
        None => FUNCTIONS.choose(random).unwrap().0.replace('@', &first),
    }
}

#[test]
fn random_expressions_keep_the_laws() {
    let (mut random, mut checked) = (Xoshiro256PlusPlus::seed_from_u64(3), 0);
    for _ in 0..600 {
        let Ok(f) = random_text(random.random_range(1..4), &mut random).parse::<Expr>() else { continue };
        let (x, step) = (f64::from(random.random_range(-300..300)) / 128.0 + 1.0 / 1024.0, 0.5_f64.powi(24));
        let Some(at) = value(&f, x) else { continue };
        let is_close = |other: Option<f64>| other.is_some_and(|other| (other - at).abs() <= 1e-12 * (1.0 + at.abs()));
        assert!(is_close(value(&expr(&f.to_string()), x)), "{f} does not read back");
        assert!(is_close(value(&f.substitute(&[("x", expr("2x - 1"))]), (x + 1.0) / 2.0)), "{f}");
        for (width, bits) in [(0.01, 53), (2.0, 53), (0.3, 100)] {
            let found = f.enclose(&["x"], &[side(x - width, x + width / 3.0)], bits).range.unwrap();
            assert!(found.lower().to_f64() <= at && at <= found.upper().to_f64(), "{f} near {x}");
        }
        if let [Some(before), Some(after), Some(slope)] =
            [value(&f, x - step), value(&f, x + step), value(&f.derivative("x"), x)]
        {
            let quotient = (after - before) / (2.0 * step);
            assert!((quotient - slope).abs() <= 1e-4 * (1.0 + slope.abs() + at.abs()), "{f} at {x}: {slope}");
            checked += 1;
        }
    }
    assert!(checked > 200, "{checked}");
}

#[test]
fn formulas_are_true_false_or_undecided_on_boxes() {
    for (text, lower, upper, expected) in [
        ("x^2 < 2", -1.0, 1.25, Some(true)),
        ("x^2 < 2", 1.0, 2.0, None),
        ("x^2 = 2", 1.5, 2.0, Some(false)),
        ("x in [0, 2]", 2.0, 2.0, Some(true)),
        ("x in [0, 2)", 2.0, 2.0, Some(false)),
        ("sqrt(x) >= 0", -1.0, 1.0, None),
        ("sqrt(x) > 5", -1.0, 1.0, Some(false)),
        ("not sqrt(x) > 5", -2.0, -1.0, Some(false)),
        ("0*log(x) = 0", -1.0, 0.0, Some(false)),
        ("1/x != 0", 0.0, 0.0, Some(false)),
        ("x < 0 or sqrt(x) = 1", -2.0, -1.0, Some(true)),
        ("x > 3 implies false", 0.0, 1.0, Some(true)),
        ("sin(x) < 1", 1.5, 1.75, None),
        ("sin(x) > 0.97", 1.5, 1.75, Some(true)),
        ("cos(x) > -0.9999", 3.0, 3.25, None),
        ("x < pi", 3.0, 3.140625, Some(true)),
        ("x*y = 1", 1.0, 1.0, None),
        ("x < 0 and (exists y: y > x)", 1.0, 2.0, Some(false)),
        ("1e400*x > 1e399", 1.0, 2.0, Some(true)),
    ] {
        assert_eq!(formula(text).truth_on(&["x"], &[side(lower, upper)], 64), expected, "{text}");
    }
    let close = formula("x + 1e-30 > 1");
    assert_eq!([53, 200].map(|bits| close.truth_on(&["x"], &[side(1.0, 1.0)], bits)), [None, Some(true)]);
}

#[test]
fn formulas_read_back() {
    for text in [
        "x < 1 and y > 2 or not (x = y)",
        "(x < 1 or y > 2) and x != y",
        "x > 0 implies (y > 0 implies x*y > 0)",
        "(exists y: x = y^2 and y > 1) and y < 0",
        "forall a, b: exists c: a + b = c or false",
        "-sin(x)/(x + 1)^2 = 2^(-x) - root(x, 5)",
    ] {
        assert_eq!(formula(&formula(text).to_string()), formula(text), "{text}");
    }
    assert_eq!(formula("x = 1 || x = 2 && y = 3"), formula("x = 1 or (x = 2 and y = 3)"));
    assert_eq!(formula("∀x: ¬(x < 0) ∨ x < y"), formula("forall x: not x < 0 or x < y"));
    assert_eq!(formula("exists x: x > y and (forall y: y != z)").names(), ["y", "z"]);
}

#[test]
fn a_quantifier_captures_no_value() {
    let replaced = formula("(exists y: x < y) and y = 0").substitute(&[("x", expr("y")), ("y", expr("1"))]);
    assert_eq!(replaced.names(), ["y"]);
    assert!(replaced.to_string().starts_with("(exists y_1: y < y_1)"), "{replaced}");
}

#[test]
fn problems_need_no_text() {
    let [x, y, a] = Expr::unknowns(["x", "y", "a"]);
    let system = |problem: Problem| problem.into_system().unwrap();
    let problem =
        Problem::new((&x + &y).pow(2).equals(&a).and(!(x.equals(0).or(y.equals(1))))).with_unknowns(["y", "x"]);
    assert_eq!((problem.variables(), problem.parameters()), (&["y", "x"].map(String::from)[..], &["a".to_owned()][..]));
    let expected: System = "y,x\n7\n(x + y)^2 = 1/2, x != 0, y != 1".parse().unwrap();
    let given = problem.with_values(&[("a", expr("1/2"))]).with_characteristic(7.into()).unwrap();
    assert_eq!(system(given), expected);
    assert_eq!(system(Problem::from(&expected)), expected);
    assert!(problem.with_values(&[("a", expr("1/7"))]).with_characteristic(7.into()).unwrap().into_system().is_err());
    let boxed = problem.and(Expr::unknown("z").within(0, 1));
    assert!(boxed.variables() == ["y", "x", "z"] && boxed.is_real());
    assert!(matches!(Problem::new(x.exp().equals(2)).reduce(), Err(Error::Invalid(_))));
}

#[test]
fn long_deep_and_shared_expressions_are_cheap() {
    let work = || {
        let [x] = Expr::unknowns(["x"]);
        let deep = (0..20_000).fold(x.clone(), |sum, _| sum + (&x + 1) * (&x - 1));
        let expected: System = "20000x^2 + x - 20000".parse().unwrap();
        assert_eq!(Problem::new(deep.equals(0)).into_system().unwrap(), expected);
        assert_eq!(deep.substitute(&[("x", 2.into())]), 60_002.into());
        assert_eq!(value(&deep.derivative("x"), 1.0), Some(40_001.0));
        assert_eq!(deep.to_string().matches('*').count(), 20_000);

        let shared = (0..100).fold(x.clone(), |part, _| (part.sin() + part.cos()) / 2);
        let read = expr(&shared.to_string());
        assert!(value(&shared, 0.5).is_some() && value(&read, 0.5) == value(&shared, 0.5));
        assert!(value(&shared.derivative("x"), 0.5).is_some() && shared.substitute(&[("x", x.clone())]) == shared);
        let doubled = (0..100).fold(x.equals(1), |part, _| part.clone().and(part));
        assert_eq!(Problem::new(doubled).into_system().unwrap().equations().len(), 1);
    };
    std::thread::Builder::new().stack_size(1 << 18).spawn(work).unwrap().join().unwrap();

    let functions: String = (0..40).map(|k| format!("f{}(x) := f{k}(sin(x)) + f{k}(cos(x)); ", k + 1)).collect();
    let numbers: String = (0..60).map(|k| format!("a{} := a{k} + 1/a{k}; ", k + 1)).collect();
    for text in [
        format!("f0(x) := x; {functions} f40(y) = 0"),
        format!("a0 := 3; {numbers} x = a60"),
        format!("{}x = 1", "not ".repeat(5000)),
        "sum(x^k, k, 1, 10^12)".to_owned(),
    ] {
        assert!(matches!(Reader::default().read(&text), Err(Error::Limit(_))), "{text:.50}");
    }
}
