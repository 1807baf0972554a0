//! The variables of a system: declared, or inferred from its text.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use zeroset_impls::{PolynomialRing, Rationals};

use super::fault::{Parsed, brief, exceed, refuse};
use super::lexer::{Kind, Lexer};
use super::machine::MAX_VARIABLES;

const FUNCTIONS: [&str; 20] = [
    "abs", "acos", "arccos", "arcsin", "arctan", "asin", "atan", "cbrt", "cos", "cosh", "cot", "exp", "ln", "log",
    "root", "sin", "sinh", "sqrt", "tan", "tanh",
];
/// A longer name is not taken for a product of others.
const LONGEST_PRODUCT: usize = 40;

/// Names, numbered in the order of their declaration.
#[derive(Default)]
pub(super) struct Variables<'a> {
    indices: FxHashMap<Cow<'a, str>, usize>,
}

impl<'a> Variables<'a> {
    /// Adds the name at the cursor as the least variable.
    pub(super) fn declare(&mut self, cursor: &Lexer<'a>) -> Parsed<()> {
        if cursor.kind != Kind::Name {
            return cursor.unexpected("the name of a variable");
        }
        check_count(self.indices.len(), cursor)?;
        match self.indices.insert(cursor.name(), self.indices.len()) {
            Some(_) => refuse(cursor.start, format!("the variable `{}` is declared twice", brief(cursor.text()))),
            None => Ok(()),
        }
    }

    /// Every name in `texts`, in natural order. Fails on one that may be a function or a product.
    pub(super) fn infer(texts: &[Lexer<'a>]) -> Parsed<Self> {
        // The first use of each name, and whether all its uses look like calls.
        let mut uses: FxHashMap<Cow<'a, str>, (Lexer<'a>, bool)> = FxHashMap::default();
        for mut cursor in texts.iter().copied() {
            while !matches!(cursor.kind, Kind::End) {
                match cursor.kind {
                    Kind::Stray => return cursor.unexpected("a polynomial"),
                    Kind::Name => match uses.get_mut(&cursor.name()) {
                        Some((_, only_called)) => *only_called = *only_called && looks_called(&cursor),
                        None => {
                            check_count(uses.len(), &cursor)?;
                            uses.insert(cursor.name(), (cursor, looks_called(&cursor)));
                        }
                    },
                    _ => {}
                }
                cursor.advance();
            }
        }
        let mut names: Vec<_> = uses.keys().cloned().collect();
        names.sort_by_cached_key(|name| (natural_key(name), name.clone()));
        let variables = Self { indices: names.into_iter().zip(0..).collect() };
        let doubts = uses.values().filter_map(|(cursor, only_called)| {
            let doubt =
                if *only_called || is_function(cursor) { Some(call(cursor)) } else { variables.product(cursor) };
            Some((cursor.start, doubt?))
        });
        doubts.min().map_or(Ok(variables), |(at, cause)| refuse(at, cause))
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    /// The number of the variable at the cursor.
    pub(super) fn index(&self, cursor: &Lexer<'_>) -> Parsed<usize> {
        if let Some(&index) = self.indices.get(&*cursor.name()) {
            return Ok(index);
        }
        let undeclared = || match self.names().join(", ") {
            names if names.is_empty() => format!("expected a number, found `{}`", brief(cursor.text())),
            names => format!("`{}` is not among the variables {}", brief(cursor.text()), brief(&names)),
        };
        let is_call = is_function(cursor) || looks_called(cursor);
        refuse(cursor.start, if is_call { call(cursor) } else { self.product(cursor).unwrap_or_else(undeclared) })
    }

    pub(super) fn ring(&self) -> PolynomialRing<Rationals> {
        PolynomialRing::new(Rationals, self.names())
    }

    fn names(&self) -> Vec<&str> {
        let mut names = vec![""; self.indices.len()];
        self.indices.iter().for_each(|(name, &index)| names[index] = name);
        names
    }

    /// The complaint, if the name at the cursor spells other variables one after another.
    fn product(&self, cursor: &Lexer<'_>) -> Option<String> {
        let name = Some(cursor.text()).filter(|name| (2..=LONGEST_PRODUCT).contains(&name.len()))?;
        // The spelling of each prefix as a product, by its length.
        let mut spellings = vec![None; name.len() + 1];
        spellings[0] = Some(String::new());
        for start in 0..name.len() {
            let Some(prefix) = spellings[start].take() else { continue };
            for (end, spelling) in spellings.iter_mut().enumerate().skip(start + 1) {
                if let Some(factor) = name.get(start..end).filter(|&part| part != name && self.contains(part)) {
                    *spelling = Some(format!("{prefix}*{factor}"));
                }
            }
        }
        let product = spellings.pop()??.split_off(1);
        Some(format!("`{name}` is ambiguous: write {product} for the product, or declare {name} as a variable"))
    }
}

fn check_count(declared: usize, cursor: &Lexer<'_>) -> Parsed<()> {
    if declared < MAX_VARIABLES { Ok(()) } else { exceed(cursor.start, "the limit is 10,000 variables") }
}

fn is_function(cursor: &Lexer<'_>) -> bool {
    FUNCTIONS.iter().any(|function| function.eq_ignore_ascii_case(cursor.text()))
}

/// Whether the name stands as in `f(x)` or `erf(x+1)`, and not as in `a(x+1)`.
fn looks_called(cursor: &Lexer<'_>) -> bool {
    let open = cursor.following();
    let is_word = || cursor.text().chars().take_while(|character| character.is_alphabetic()).count() > 1;
    open.kind == Kind::Open && (is_word() || matches!(open.following().following().kind, Kind::Close | Kind::Comma))
}

fn call(cursor: &Lexer<'_>) -> String {
    let name = brief(cursor.text());
    let remedy = if is_function(cursor) { "declare it".to_owned() } else { format!("write {name}*(…)") };
    format!("`{name}` reads as a function, and polynomials have none; if it is a variable, {remedy}")
}

/// Runs of letters, each with the run of digits after it as its length and its digits: `x2` is before `x10`.
fn natural_key(name: &str) -> Vec<(String, usize, String)> {
    let mut key = vec![(String::new(), 0, String::new())];
    let mut in_digits = false;
    for character in name.chars() {
        let digit = ('₀'..='₉').position(|low| low == character).map(|d| d as u32).or(character.to_digit(10));
        if in_digits && digit.is_none() {
            key.push(Default::default());
        }
        in_digits = digit.is_some();
        let (letters, length, digits) = key.last_mut().expect("the key starts with one run");
        match digit {
            None => letters.push(character),
            Some(0) if digits.is_empty() => {}
            Some(digit) => {
                digits.extend(char::from_digit(digit, 10));
                *length += 1;
            }
        }
    }
    key
}
