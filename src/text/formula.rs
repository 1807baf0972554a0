//! Formulas as people write them: factored, without common factors, and with spaces around signs.

use zeroset_impls::{Integer, Integers, MonomialOrder, Polynomial, Sorting};
use zeroset_traits::{Context, Ring};

/// Longer polynomials are left unfactored: nobody reads them, and factoring them may take long.
const FACTORED_TERMS: usize = 2000;
/// Squares of numbers up to this are taken out of a square root. Finding all would mean factoring the radicand.
const TRIAL_DIVISORS: u32 = 1 << 16;

/// `text` with a space on either side of each sign between two terms.
pub(super) fn spaced(text: impl ToString) -> String {
    let (mut result, mut depth) = (String::new(), 0);
    for character in text.to_string().chars() {
        depth += i32::from(character == '[') - i32::from(character == ']');
        match character {
            '+' | '-' if depth == 0 && !result.is_empty() && !result.ends_with('(') => {
                result.extend([' ', character, ' '])
            }
            _ => result.push(character),
        }
    }
    result
}

/// Whether the text of `polynomial` begins with a minus sign.
fn leads_negative(polynomial: &Polynomial<Integers>) -> bool {
    polynomial.leading_term(&MonomialOrder::Grevlex).is_some_and(|(_, coefficient)| coefficient.is_negative())
}

/// The one of `±polynomial` whose text begins with no sign.
pub(super) fn positive(polynomial: &Polynomial<Integers>) -> Polynomial<Integers> {
    if leads_negative(polynomial) { -polynomial } else { polynomial.clone() }
}

/// A constant times powers of polynomials.
struct Product {
    constant: Integer,
    factors: Vec<(Polynomial<Integers>, u32)>,
}

impl Product {
    fn of(polynomial: &Polynomial<Integers>) -> Self {
        if let Some(constant) = polynomial.as_constant() {
            return Self { constant, factors: Vec::new() };
        }
        let found =
            (polynomial.terms().len() <= FACTORED_TERMS).then(|| polynomial.partial_factors(&Context::default()));
        let mut factors = found.and_then(Result::ok).unwrap_or_else(|| vec![(polynomial.primitive_part(), 1)]);
        factors.iter_mut().for_each(|(f, _)| *f = positive(f));
        factors.order_by_key(|(f, _)| (f.terms().len(), f.degree(), f.main_variable()));
        let content = polynomial.content().abs();
        Self { constant: if leads_negative(polynomial) { -content } else { content }, factors }
    }

    /// Moves a minus sign into a difference, so that `-(a - b)` becomes `b - a`.
    fn tidied(mut self) -> Self {
        let is_difference = |f: &Polynomial<Integers>| f.terms().iter().any(|(_, c)| c.is_negative());
        let taker = self.factors.iter_mut().find(|(f, power)| power % 2 == 1 && is_difference(f));
        if let Some((factor, _)) = taker.filter(|_| self.constant.is_negative()) {
            (*factor, self.constant) = (-&*factor, -self.constant);
        }
        self
    }

    /// `[s, r]` such that this is `s² · r`.
    fn split_square(self) -> [Self; 2] {
        let (mut outside, mut inside) = (Integer::from(1), self.constant);
        for divisor in (2..=TRIAL_DIVISORS).map(u64::from) {
            if *inside.as_abs() < divisor * divisor {
                break;
            }
            let square = Integer::from(divisor * divisor);
            while inside.is_divisible(&square) {
                (outside, inside) = (outside * divisor, inside / &square);
            }
        }
        let powers = |part: fn(u32) -> u32| {
            self.factors.iter().map(|(f, power)| (f.clone(), part(*power))).filter(|(_, power)| *power > 0).collect()
        };
        [Self { constant: outside, factors: powers(|e| e / 2) }, Self { constant: inside, factors: powers(|e| e % 2) }]
    }

    fn is_sum(&self) -> bool {
        self.constant == 1 && matches!(&self.factors[..], [(f, 1)] if f.terms().len() > 1)
    }

    /// The text, with `last` as one more factor.
    fn text(&self, last: Option<String>) -> String {
        let is_alone = self.is_sum() && last.is_none();
        let power = |(factor, power): &(Polynomial<Integers>, u32)| {
            let text = positive_first(factor);
            let base = if factor.terms().len() > 1 && !is_alone { format!("({text})") } else { text };
            if *power > 1 { format!("{base}^{power}") } else { base }
        };
        let powers = self.factors.iter().map(power).chain(last.clone()).collect::<Vec<_>>().join("*");
        match self.constant.to_i8() {
            _ if powers.is_empty() => self.constant.to_string(),
            Some(1) => powers,
            Some(-1) => format!("-{powers}"),
            _ => format!("{}*{powers}", self.constant),
        }
    }

    /// `numerator / self`, where the numerator needs no parentheses.
    fn below(&self, numerator: String) -> String {
        match self.factors.len() + usize::from(self.constant != 1) {
            0 => numerator,
            1 if !self.is_sum() => format!("{numerator}/{}", self.text(None)),
            _ => format!("{numerator}/({})", self.text(None)),
        }
    }
}

/// The text of `polynomial`, with its positive terms first if it would begin with a minus sign.
fn positive_first(polynomial: &Polynomial<Integers>) -> String {
    let part = |is_positive| {
        polynomial.ring().polynomial(polynomial.terms().iter().filter(|(_, c)| c.is_positive() == is_positive).cloned())
    };
    if leads_negative(polynomial) && !part(true).is_zero() {
        return spaced(format_args!("{}{}", part(true), part(false)));
    }
    spaced(polynomial)
}

/// `polynomial` by falling powers of its main variable, with factored coefficients.
pub(super) fn in_powers(polynomial: &Polynomial<Integers>) -> String {
    let Some(variable) = polynomial.main_variable() else { return polynomial.to_string() };
    let name = &polynomial.ring().variables()[variable];
    let mut powers: Vec<_> = polynomial.terms().iter().map(|(monomial, _)| monomial.exponent(variable)).collect();
    powers.dedup();
    let mut text = String::new();
    for power in powers {
        let last = (power > 0).then(|| if power == 1 { name.clone() } else { format!("{name}^{power}") });
        let term = Product::of(&polynomial.in_variable(variable).coefficient(power)).text(last);
        match term.strip_prefix('-') {
            _ if text.is_empty() => text = term,
            Some(magnitude) => text.extend([" - ", magnitude]),
            None => text.extend([" + ", &term]),
        }
    }
    text
}

/// The roots of a `polynomial` of degree one or two in its main variable, which has no content in it. `sign` is
/// written before the square root: `'+'` gives the greater root if the polynomial has constant coefficients.
pub(super) fn root(polynomial: &Polynomial<Integers>, sign: char) -> Option<String> {
    let variable = polynomial.main_variable()?;
    let polynomial = if leads_negative(&polynomial.initial()) { -polynomial } else { polynomial.clone() };
    let coefficient = |power| polynomial.in_variable(variable).coefficient(power);
    match polynomial.main_degree() {
        1 => {
            let (above, below) = (Product::of(&-coefficient(0)).tidied(), Product::of(&coefficient(1)));
            let is_whole = below.constant == 1 && below.factors.is_empty();
            let text = above.text(None);
            Some(below.below(if above.is_sum() && !is_whole { format!("({text})") } else { text }))
        }
        2 => Some(quadratic_root([2, 1, 0].map(coefficient), sign)),
        _ => None,
    }
}

/// `(−b ± s·√r) / 2a`, where `b² − 4ac = s²·r`, without the common factor of `b`, `s` and `2a`.
fn quadratic_root([a, b, c]: [Polynomial<Integers>; 3], sign: char) -> String {
    let ring = a.ring();
    let [outside, inside] = Product::of(&(&b * &b - ring.integer(4) * &a * &c)).split_square();
    let powers = outside.factors.iter().flat_map(|(f, power)| (0..*power).map(move |_| f));
    let outside = powers.fold(ring.constant(outside.constant.clone()), |product, f| product * f);
    let parts = [-b, outside, ring.integer(2) * &a];
    let common = positive(&parts[2].gcd(&parts[1]).gcd(&parts[0]));
    let [middle, outside, below] = parts.map(|part| Product::of(&part.divide_exact(&common).expect("a common factor")));

    let radicand = inside.tidied().text(None);
    let radical = match radicand.as_str() {
        "1" if outside.is_sum() => format!("({})", outside.text(None)),
        "1" => outside.text(None),
        _ => outside.text(Some(format!("sqrt({radicand})"))),
    };
    let is_whole = below.constant == 1 && below.factors.is_empty();
    if middle.constant.is_zero() {
        return below.below(if sign == '+' { radical } else { format!("{sign}{radical}") });
    }
    let sum = format!("{} {sign} {radical}", middle.tidied().text(None));
    below.below(if is_whole { sum } else { format!("({sum})") })
}
