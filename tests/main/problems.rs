//! Problems with fractions, roots, absolute values, angles and inequalities.

use std::f64::consts::PI;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;
use zeroset::problem::{Problem, ProblemSolver};
use zeroset::{Context, Error, Reader, Solutions, Solver};

use crate::binary::{json, run};

/// The precision of the solutions that are substituted, and twice that of the check.
const BITS: u32 = 200;

fn solve(text: &str) -> zeroset::Result<Solutions> {
    ProblemSolver::default().with_precision(BITS).solve(&text.parse()?, &Context::default())
}

#[track_caller]
fn assert_solutions(text: &str, expected: &[&[f64]]) {
    let solutions = solve(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let found: Vec<Vec<_>> =
        solutions.real.iter().map(|s| s.sides.iter().map(|side| side.lower.to_f64()).collect()).collect();
    let is_near = |(a, b): (&Vec<f64>, &&[f64])| a.iter().zip(*b).all(|(a, b)| (a - b).abs() <= 1e-11 * b.abs());
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{text}: {found:?}");
}

#[test]
fn no_denominator_is_zero() {
    assert_solutions("(x^2 - 1)/(x - 1) = x^2 + 1", &[&[0.0]]);
    assert_solutions("x/x = x + 1", &[]);
    assert_solutions("1/(1/x) = x^2", &[&[1.0]]);
    assert_solutions("1/x^-2 = x", &[&[1.0]]);
    assert_solutions("0/(x - 1) + x^2 = 1", &[&[-1.0]]);
    assert_solutions("1/(1 + 1/x) = x", &[]);
    assert_solutions("x^2 = 4, 1/(x - 1) < 0", &[&[-2.0]]);
    assert_solutions("x^2 = 4, 1/(1 - x)^3 >= -1", &[&[-2.0], &[2.0]]);
}

#[test]
fn cleared_denominators_leave_residues() {
    let system = |text: &str| format!("x\n7\n{text}").parse::<Problem>().unwrap().into_system().unwrap();
    assert_eq!(system("-(x/x)^2 + 1/2"), system("3*x^2, x != 0"));
    assert_eq!(system("x/(x + 1) + 6"), system("6, x + 1 != 0"));
    assert_eq!(system("x/x - 1"), system("x != 0"));
    assert_eq!(system("(x + 1)/x + 6 - 1/x"), system("x != 0"));
    let kept = Reader::default().with_zeros(true).read_problem("x/x - 1, y").unwrap().into_system().unwrap();
    assert!(kept.equations()[0].is_zero() && kept.equations().len() == 2);
}

#[test]
fn many_denominators_keep_their_helpers() {
    let text = "1/(x+y+z+1)^9 = 1/(x-y+z+2)^9, x = 1, z = y";
    assert!(text.parse::<Problem>().unwrap().reduce().unwrap().helper_count() > 0);
    assert_solutions(text, &[&[1.0, 0.5, 0.5]]);
    assert_eq!(solve(text).unwrap().distinct, Some(9));
}

#[test]
fn roots_are_real_and_principal() {
    assert_solutions("sqrt(x + 2) = x", &[&[2.0]]);
    assert_solutions("sqrt(x)^2 = -1", &[]);
    assert_solutions("cbrt(x) = x", &[&[-1.0], &[0.0], &[1.0]]);
    assert_solutions("x^(1/3) = x", &[&[0.0], &[1.0]]);
    assert_solutions("root(x, 5) = -2", &[&[-32.0]]);
    assert_solutions("x^(1/2) + x^(1/3) = 12", &[&[64.0]]);
    assert_solutions("x^-1.5 = 8", &[&[0.25]]);
    assert_solutions(
        "x = 10^-2.15 + 0.01^(1/8) + 1/sqrt(2)",
        &[&[10_f64.powf(-2.15) + 0.01_f64.powf(0.125) + 0.5_f64.sqrt()]],
    );
    assert_solutions("abs(abs(x) - 2) = abs(-1)", &[&[-3.0], &[-1.0], &[1.0], &[3.0]]);
    assert_eq!(solve("abs(x) = 0").unwrap().real[0].multiplicity, 0);
}

#[test]
fn angles_lie_in_one_turn() {
    assert_solutions("sin(2t) = sin(t)", &[&[-PI / 3.0], &[0.0], &[PI / 3.0], &[PI]]);
    assert_solutions("tan(t) = sqrt(3)", &[&[-2.0 * PI / 3.0], &[PI / 3.0]]);
    assert_solutions("tan(t)*cos(t) = 1", &[]);
    assert_solutions("cos(pi/7 - 3t) = 1, cos(t) > 0", &[&[PI / 21.0]]);
    assert_solutions("x = sin(-50°) + cos(7pi/3)", &[&[0.5 - 50_f64.to_radians().sin()]]);
    assert_solutions("sin(t) = 1e-40", &[&[1e-40], &[PI]]);
    assert_solutions("sin(t) = -1e-40, cos(t) < 0", &[&[-PI]]);
    assert_solutions("a := pi/6; sin(t + a) = 1", &[&[PI / 3.0]]);
}

#[test]
fn inequalities_are_decided_on_their_boundaries() {
    let (root, equations) = (2_f64.sqrt(), "x^2 = 2, y^2 = 8, x > 0");
    assert_solutions(&format!("{equations}, x*y >= 4"), &[&[root, 2.0 * root]]);
    assert_solutions(&format!("{equations}, x*y > 4"), &[]);
    assert_solutions(&format!("{equations}, x*y > 4 - 1e-200"), &[&[root, 2.0 * root]]);
    assert_solutions(&format!("{equations}, x*y >= 4 + 1e-200"), &[]);
    assert_solutions(&format!("{equations}, y < 2x + 1e-200"), &[&[root, -2.0 * root], &[root, 2.0 * root]]);
    assert_solutions("x*(x - 1) = 0, x*y = x, x > 0", &[&[1.0, 1.0]]);
}

/// The short cut for constants of high degree agrees with solving for all their conjugates, as certification does.
#[test]
fn constants_of_high_degree() {
    for text in [
        "x^2 = 2^(1/33)*y, x*y = 1",
        "x^2 + 3^(1/32) = 0",
        "x^2 = sin(5°) + sqrt(2), x > 0",
        "x^2 = 2^(1/32), x >= 2^(1/64)",
    ] {
        let (problem, solver) = (text.parse().unwrap(), ProblemSolver::default());
        let [quick, whole] =
            [false, true].map(|all| solver.clone().with_certification(all).solve(&problem, &Context::default()));
        let rows = |solutions: Solutions| solutions.to_string().lines().skip(1).map(String::from).collect::<Vec<_>>();
        assert_eq!(rows(quick.unwrap()), rows(whole.unwrap()), "{text}");
    }
    let acid = "H*B/A = 10^-6.35, H*C/B = 10^-10.33, H*W = 1e-14, A + B + C = 0.01, H = B + 2C + W, H > 0";
    let solutions = solve(acid).unwrap();
    let [a, b, c, h, _] = solutions.real[0].sides.iter().map(|side| side.lower.to_f64()).collect::<Vec<_>>()[..] else {
        panic!()
    };
    assert!(
        solutions.real.len() == 1 && ((h * b / a).log10() + 6.35).abs() + ((h * c / b).log10() + 10.33).abs() < 1e-12
    );
}

#[test]
fn limits_hold() {
    let nested = |function: &str| format!("{}x{} = 2", format!("{function}(1 + ").repeat(1000), ")".repeat(1000));
    let fractions: String = (0..1001).map(|k| format!("+1/(x+{k})")).collect();
    let doubling: String = (0..40).map(|k| format!("a{} := a{k}*a{k}; ", k + 1)).collect();
    let made = [nested("sqrt"), nested("abs"), fractions, format!("a0 := x + 1; {doubling} a40 = 0")];
    let fixed = ["x^(1/10^9)", "sin(10^9*t)", "sin(pi/10^9)", "root(x, 99999999999)", "x^(10^15/7)", "10^(10^12/7)"];
    for text in made.iter().map(String::as_str).chain(fixed).chain(["1/(x+1)^(10^7) = 1", "(1/x^5000)^5000"]) {
        assert!(matches!(text.parse().and_then(Problem::into_system), Err(Error::Limit(_))), "{text:.60}");
    }
}

#[test]
fn the_command_solves_problems() {
    let answer = json(&["solve", "-e", "g*t^2/2 = sqrt(h), t > 0", "--let", "g=9.81", "--let", "h=4g^2"]);
    assert_eq!((&answer["variables"][0], &answer["solutions"][0]["box"][0][0]), (&"t".into(), &"2".into()));
    assert!(answer.get("dimension").is_none() && answer.get("distinct").is_none());
    assert_eq!(json(&["solve", "-e", "1/x = x^2", "--complex"])["complex_solutions"].as_array().unwrap().len(), 3);
    let eighth_roots = json(&["solve", "-e", "x^2 + sqrt(2)*x + 1 = 0", "--complex"]);
    let real_parts =
        eighth_roots["complex_solutions"].as_array().unwrap().iter().map(|z| z["approximation"][0][0].as_f64());
    assert_eq!(real_parts.map(|x| (x.unwrap() * 1e6).round()).collect::<Vec<_>>(), [-707107.0; 2]);
    run(&["solve", "-e", "sqrt(x) = 2", "--complex"]).fails(2, "only real solutions");
    assert_eq!(json(&["solve", "-e", "sin(2t) = 0", "--box=1:4"])["solutions"].as_array().unwrap().len(), 2);
    assert!(
        run(&["solve", "-e", "x = 1", "--let", "y=2"]).stderr.contains("in the value of y: the name occurs nowhere")
    );
    run(&["solve", "-e", "x = 1", "--let", "y"]).fails(2, "NAME=VALUE");
}

#[test]
fn parameters_and_objectives_share_the_ring() {
    let reader = Reader::default().with_parameters(["a"]).with_objective("1/x + sqrt(y)");
    let reduction = reader.read_problem("x/a = sqrt(y)").unwrap().reduce().unwrap();
    assert_eq!(reduction.system().variables()[reduction.helper_count()..], ["x", "y", "a"]);
    assert_eq!((reduction.helper_count(), reduction.parameters()), (2, &["a".to_owned()][..]));
    assert_eq!(reduction.objective().unwrap().to_string(), "@1+@2");
}

/// An expression in `x` and in the angle `t`.
enum Expression {
    /// `a·x + b`
    Linear(i32, i32),
    /// The sine or the cosine of `k·t`, after so many quarter turns.
    Wave(bool, i32, i32),
    Unary(&'static str, Box<Expression>),
    Binary(char, Box<[Expression; 2]>),
}

impl Expression {
    fn random(depth: u32, has_angle: bool, random: &mut Xoshiro256PlusPlus) -> Self {
        let choice = random.random_range(0..7);
        let mut operand = || Self::random(depth - 1, has_angle, random);
        match (depth, choice) {
            (1.., 0..3) => Self::Unary(["sqrt", "cbrt", "abs"][choice], Box::new(operand())),
            (1.., _) => Self::Binary(['+', '-', '*', '/'][choice - 3], Box::new([operand(), operand()])),
            _ if has_angle => Self::Wave(random.random(), random.random_range(-2..=2), random.random_range(0..4)),
            _ => Self::Linear(random.random_range(-3..=3), random.random_range(-3..=3)),
        }
    }

    fn text(&self, x: &str) -> String {
        match self {
            Self::Linear(a, b) => format!("({a}*{x} + {b})"),
            Self::Wave(is_sine, k, turns) => {
                format!("{}({k}*{x} + {turns}*pi/2)", if *is_sine { "sin" } else { "cos" })
            }
            Self::Unary(name, operand) => format!("{name}({})", operand.text(x)),
            Self::Binary(sign, operands) => format!("({} {sign} {})", operands[0].text(x), operands[1].text(x)),
        }
    }

    /// The value, which outside the domain is not a number. What is nearly zero counts as zero.
    fn value(&self, x: &Float) -> Float {
        let value = match self {
            Self::Linear(a, b) => x.clone() * a + b,
            Self::Wave(is_sine, k, turns) => {
                let angle: Float = x.clone() * k + Float::with_val(BITS, Constant::Pi) * turns / 2;
                if *is_sine { angle.sin() } else { angle.cos() }
            }
            Self::Unary("sqrt", operand) => operand.value(x).sqrt(),
            Self::Unary("cbrt", operand) => operand.value(x).cbrt(),
            Self::Unary(_, operand) => operand.value(x).abs(),
            Self::Binary(sign, operands) => match (sign, operands[0].value(x), operands[1].value(x)) {
                ('+', a, b) => a + b,
                ('-', a, b) => a - b,
                ('*', a, b) => a * b,
                (_, a, b) => a / if b.is_zero() { Float::with_val(BITS, f64::NAN) } else { b },
            },
        };
        if is_tiny(&value) { Float::new(BITS) } else { value }
    }
}

fn is_tiny(value: &Float) -> bool {
    value.clone().abs() < Float::with_val(BITS, 0.5).pow(BITS / 2)
}

/// The planted solution is found, and every solution that is found holds in the text as it was typed.
#[test]
fn planted_solutions_are_found_and_no_false_ones() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    let mut solved = 0;
    for round in 0..300 {
        let has_angle = round % 3 == 0;
        let expression = Expression::random(2, has_angle, &mut random);
        let quarters = random.random_range(-3..=4);
        let planted = Float::with_val(BITS, quarters) / 4;
        let (planted, written): (Float, _) = match has_angle {
            true => (planted * Float::with_val(BITS, Constant::Pi), format!("({quarters}*pi/4)")),
            false => (planted, format!("({quarters}/4)")),
        };
        let (level, text) =
            (expression.value(&planted), format!("{} = {}", expression.text("x"), expression.text(&written)));
        if level.is_nan() {
            continue;
        }
        let solutions = match solve(&text) {
            Ok(solutions) if solutions.dimension <= Some(0) => solutions,
            // The expression is constant on some interval.
            Ok(_) | Err(Error::Undecided(_)) => continue,
            Err(error) => panic!("{text}: {error}"),
        };
        let found: Vec<_> = solutions.real.iter().map(|s| Float::with_val(BITS, &s.sides[0].lower)).collect();
        assert!(found.iter().any(|x| is_tiny(&(x.clone() - &planted))), "{text}: {solutions}");
        assert!(found.iter().all(|x| is_tiny(&(expression.value(x) - &level))), "{text}: {solutions}");
        solved += 1;
    }
    assert!(solved > 150, "{solved}");
}
