//! The variables of a system: their names and their order.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use zeroset_impls::{PolynomialRing, Rationals, Sorting};

use super::fault::{Parsed, brief, exceed, refuse};
use super::functions::{is_greek, is_reserved, refusal};
use super::lexer::{Kind, Lexer};
use super::machine::MAX_VARIABLES;

/// A longer name is not taken for a product of others.
const LONGEST_PRODUCT: usize = 40;

/// Names, numbered in the order of their declaration.
#[derive(Default)]
pub(super) struct Variables<'a> {
    indices: FxHashMap<Cow<'a, str>, usize>,
    /// Whether a list named them, so that no name is in doubt.
    pub(super) is_declared: bool,
}

impl<'a> Variables<'a> {
    /// Adds the name at the cursor as the least variable.
    pub(super) fn declare(&mut self, cursor: &Lexer<'a>) -> Parsed<()> {
        if cursor.kind != Kind::Name {
            return cursor.unexpected("the name of a variable");
        }
        check_count(self.indices.len(), cursor)?;
        self.is_declared = true;
        match self.indices.insert(cursor.name(), self.indices.len()) {
            Some(_) => refuse(cursor.start, format!("the variable `{}` is declared twice", brief(cursor.text()))),
            None => Ok(()),
        }
    }

    /// The variables of a ring, whose names need not be ones that a text can spell.
    pub(super) fn of_ring(names: &'a [String]) -> Self {
        Self { indices: names.iter().map(Cow::from).zip(0..).collect(), is_declared: true }
    }

    /// These names, in natural order: `x2` is before `x10`.
    pub(super) fn sorted(mut names: Vec<Cow<'a, str>>) -> Self {
        names.order_by_key(|name| (natural_key(name), name.clone()));
        Self { indices: names.into_iter().zip(0..).collect(), is_declared: false }
    }

    /// Those that are not `defined`, with the `parameters` at the end.
    pub(super) fn arranged(self, is_defined: &dyn Fn(&str) -> bool, parameters: &Self) -> Self {
        let in_order = |indices: FxHashMap<Cow<'a, str>, usize>| {
            let mut names: Vec<_> = indices.into_iter().collect();
            names.order_by_key(|name| name.1);
            names.into_iter().map(|name| name.0)
        };
        let unknowns = in_order(self.indices).filter(|name| !is_defined(name) && !parameters.contains(name));
        Self { indices: unknowns.chain(in_order(parameters.indices.clone())).zip(0..).collect(), ..self }
    }

    pub(super) fn len(&self) -> usize {
        self.indices.len()
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    pub(super) fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// Refuses the name at the cursor, which is no variable.
    pub(super) fn unknown_name<T>(&self, cursor: &Lexer<'_>) -> Parsed<T> {
        let name = brief(cursor.text());
        let cause = match (product(cursor.text(), &|part| self.contains(part)), self.names().join(", ")) {
            _ if is_reserved(&name) || looks_called(cursor) => refusal(&name),
            (Some(product), _) => ambiguity(&name, &product),
            (None, names) if names.is_empty() => format!("expected a number, found `{name}`"),
            (None, names) => format!("`{name}` is not among the variables {}", brief(&names)),
        };
        refuse(cursor.start, cause)
    }

    pub(super) fn ring(&self) -> PolynomialRing<Rationals> {
        PolynomialRing::new(Rationals, self.names())
    }

    fn names(&self) -> Vec<&str> {
        let mut all: Vec<_> = self.indices.iter().map(|(name, &index)| (index, &**name)).collect();
        all.sort_unstable();
        all.into_iter().map(|(_, name)| name).collect()
    }
}

/// `name` as a product such as `x*y`, if it spells other names one after another.
pub(super) fn product(name: &str, is_name: &dyn Fn(&str) -> bool) -> Option<String> {
    if !(2..=LONGEST_PRODUCT).contains(&name.len()) || is_greek(name) {
        return None;
    }
    // The spelling of each prefix as a product, by its length.
    let mut spellings = vec![None; name.len() + 1];
    spellings[0] = Some(String::new());
    for start in 0..name.len() {
        let Some(prefix) = spellings[start].take() else { continue };
        for (end, spelling) in spellings.iter_mut().enumerate().skip(start + 1) {
            if let Some(factor) = name.get(start..end).filter(|&part| part != name && is_name(part)) {
                *spelling = Some(format!("{prefix}*{factor}"));
            }
        }
    }
    Some(spellings.pop()??.split_off(1))
}

pub(super) fn ambiguity(name: &str, product: &str) -> String {
    format!("`{name}` is ambiguous: write {product} for the product, or declare {name} as a variable")
}

pub(super) fn check_count(declared: usize, cursor: &Lexer<'_>) -> Parsed<()> {
    if declared < MAX_VARIABLES { Ok(()) } else { exceed(cursor.start, "the limit is 10,000 variables") }
}

/// Whether the name stands as in `f(x)` or `erf(x+1)`, and not as in `a(x+1)`.
pub(super) fn looks_called(cursor: &Lexer<'_>) -> bool {
    let open = cursor.following();
    let is_word = || cursor.text().chars().take_while(|character| character.is_alphabetic()).count() > 1;
    let opens = open.kind == Kind::Open || (open.kind == Kind::OpenList && is_word());
    opens && (is_word() || matches!(open.following().following().kind, Kind::Close | Kind::Comma))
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
