//! The names of functions and constants, and what to do about those that are not read.

/// A function whose graph polynomial conditions can describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Inverse,
    /// A power whose exponent is the fraction `numerator/index` and no integer. Its base is not negative.
    Power {
        numerator: i64,
        index: u32,
    },
    /// The real root, which for an odd index has the sign of its base.
    Root(u32),
    Absolute,
    /// The quotient of two coordinates of an angle.
    Ratio(Circular, Circular),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Circular {
    One,
    Cosine,
    Sine,
}

/// The index of `root(x, n)`, until its second argument is read.
pub(super) const UNREAD_INDEX: u32 = 0;

/// These are functions even without a parenthesis after them. Any other name is then a variable.
const RESERVED: [&str; 20] = [
    "abs", "acos", "arccos", "arcsin", "arctan", "asin", "atan", "cbrt", "cos", "cosh", "cot", "exp", "ln", "log",
    "root", "sin", "sinh", "sqrt", "tan", "tanh",
];

/// Further names after which Mathematica's square brackets hold arguments, and no index.
const BRACKETED: [&str; 9] = ["Rational", "Power", "Gamma", "Log10", "Log2", "Erf", "Zeta", "Factorial", "Binomial"];

const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho \
                     varrho sigma tau upsilon phi varphi chi psi omega";

/// The function of this name, in any case.
pub(super) fn function(name: &str) -> Option<Function> {
    use Circular::*;
    Some(match name.to_ascii_lowercase().as_str() {
        "sqrt" => Function::Root(2),
        "cbrt" | "cuberoot" => Function::Root(3),
        "root" | "nthroot" | "surd" | "real_root" => Function::Root(UNREAD_INDEX),
        "abs" | "fabs" | "realabs" => Function::Absolute,
        "sin" => Function::Ratio(Sine, One),
        "cos" => Function::Ratio(Cosine, One),
        "tan" => Function::Ratio(Sine, Cosine),
        "cot" => Function::Ratio(Cosine, Sine),
        "sec" => Function::Ratio(One, Cosine),
        "csc" => Function::Ratio(One, Sine),
        _ => return None,
    })
}

pub(super) fn takes_angle(name: &str) -> bool {
    matches!(function(name), Some(Function::Ratio(..)))
}

pub(super) fn is_reserved(name: &str) -> bool {
    RESERVED.iter().any(|reserved| reserved.eq_ignore_ascii_case(name))
}

/// The reserved name with which `name` starts, and the rest, as for `sinx`.
pub(super) fn split_reserved(name: &str) -> Option<(&str, &str)> {
    let split = |reserved: &&str| name.split_at_checked(reserved.len()).filter(|(head, _)| head == reserved);
    RESERVED.iter().filter_map(split).max_by_key(|(head, _)| head.len())
}

/// Whether `name[3]` is a call, and not a variable with an index.
pub(super) fn takes_brackets(name: &str) -> bool {
    let is_word = name.len() >= 3 && name.starts_with(|first: char| first.is_ascii_uppercase());
    is_word && (is_reserved(name) || function(name).is_some() || BRACKETED.contains(&name))
}

pub(super) fn is_pi(name: &str) -> bool {
    matches!(name, "pi" | "Pi" | "PI" | "π")
}

/// Whether this is the name of a Greek letter, small or capital.
pub(super) fn is_greek(name: &str) -> bool {
    GREEK.split(' ').any(|letter| letter.eq_ignore_ascii_case(name))
}

/// Why a call of `name` is refused, and what can be done.
pub(super) fn refusal(name: &str) -> String {
    let remedy = match name.to_ascii_lowercase().as_str() {
        _ if function(name).is_some() => {
            return format!("`{name}` is a function: put its argument in parentheses, or declare {name} as a variable");
        }
        "exp" | "sinh" | "cosh" | "tanh" => {
            "if x occurs only in exponentials, write them in a new unknown u = exp(x), add u > 0 and take the logarithm \
             of the answer; for a constant, write its decimal value"
        }
        "ln" | "log" | "log10" | "log2" => {
            "if x occurs only in its logarithm, solve for that as a new unknown; write log(a) + log(b) = log(c) as \
             a*b = c, a > 0, b > 0; for a constant, write its decimal value"
        }
        "asin" | "acos" | "atan" | "arcsin" | "arccos" | "arctan" | "atan2" => {
            "name the angle: for t = asin(x) write sin(t) = x, cos(t) >= 0; for acos, cos(t) = x, sin(t) >= 0; for atan, \
             tan(t) = x, cos(t) > 0"
        }
        "sind" | "cosd" | "tand" => {
            "write sin(30°) for a constant, and sin(t) for an unknown, which is given in radians"
        }
        "max" | "min" => "max(a, b) is (a + b + abs(a - b))/2, and min(a, b) is (a + b - abs(a - b))/2",
        "sign" | "sgn" => "where x is not zero, its sign is x/abs(x)",
        _ => {
            return format!(
                "`{name}` reads as a function, and only sqrt, cbrt, root, abs, sin, cos, tan, cot, sec and csc are \
                 known; write out what it stands for, or {name}*(…) if it is a variable"
            );
        }
    };
    format!("the function `{name}` is not supported: {remedy}")
}
