//! Other ways to write a part of an expression: `Rational(1, 2)`, `np.sqrt(x)`, `sin 2t`, `|x|`, `30°`, `x(1)`, `1.5d0`.

use rustc_hash::FxHashMap;

use super::edits::Edits;
use super::tokens::Tokens;
use crate::text::fault::{Parsed, refuse};
use crate::text::functions::{Function, function, is_reserved, takes_angle};
use crate::text::lexer::Kind;

/// Python's and Julia's prefixes of names.
const MODULES: [&str; 10] = ["sp", "sy", "sym", "smp", "sympy", "np", "numpy", "math", "Math", "Symbolics"];
/// Calls that only give a number its type.
const CASTS: [&str; 11] =
    ["S", "Integer", "Float", "Rational", "Fraction", "sym", "sympify", "nsimplify", "big", "QQ", "ZZ"];

/// How a name is used all over the text.
#[derive(Default)]
struct Use<'a> {
    /// Whether it ever stands without a parenthesis after it.
    is_bare: bool,
    /// Whether it ever stands otherwise than in `x(1)`.
    is_unindexed: bool,
    /// Its first index, and whether there is another.
    index: Option<(&'a str, bool)>,
}

struct Calls<'a, 'e, 'd> {
    tokens: Tokens<'a>,
    uses: FxHashMap<&'a str, Use<'a>>,
    edits: &'e mut Edits<'d>,
}

pub(super) fn rewrite(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    let tokens = Tokens::new(text);
    let mut uses: FxHashMap<_, Use> = FxHashMap::default();
    for number in (0..tokens.len()).filter(|&number| tokens.kind(number) == Kind::Name) {
        let found = uses.entry(tokens.text(number)).or_default();
        found.is_bare |= !tokens.kind(number + 1).is_opening() && tokens.text(number + 1) != ".";
        let is_indexed = [1, 2, 3].map(|ahead| tokens.kind(number + ahead)) == [Kind::Open, Kind::Integer, Kind::Close];
        found.is_unindexed |= !is_indexed || !tokens.is_attached(number + 1);
        let (first, has_other) = found.index.get_or_insert((tokens.text(number + 2), false));
        *has_other |= *first != tokens.text(number + 2);
    }
    let mut calls = Calls { tokens, uses, edits };
    let (mut open_bars, mut is_quoted, mut follows_operand) = (0_usize, false, false);
    for number in 0..calls.tokens.len() {
        let (kind, place, next) =
            (calls.tokens.kind(number), calls.tokens.place(number), calls.tokens.kind(number + 1));
        let after_operand = std::mem::replace(&mut follows_operand, kind.ends_operand());
        match (kind, calls.tokens.text(number)) {
            (Kind::Name, name) if !(calls.edits.is_declared)(name) => {
                calls.name(number)?;
                follows_operand = name != "and" && !is_reserved(name);
            }
            (Kind::Integer | Kind::Decimal, _) => calls.exponent(number),
            (Kind::Stray, "|") if calls.tokens.text(number + 1) == "|" && open_bars == 0 && after_operand => {
                return refuse(place.start, ALTERNATIVES);
            }
            (Kind::Stray, "|") if after_operand && open_bars > 0 => {
                if open_bars == 1 && calls.tokens.is_attached(number + 1) && (next == Kind::Name || next.is_number()) {
                    return refuse(place.start, "these bars are ambiguous: write abs(…)");
                }
                (open_bars, follows_operand) = (open_bars - 1, true);
                calls.edits.replace(place, ")");
            }
            (Kind::Stray, "|") => {
                open_bars += 1;
                calls.edits.replace(place, " abs(");
            }
            (Kind::Stray, "°") => {
                follows_operand = true;
                calls.edits.replace(place, "*pi/180 ");
            }
            // The quotes of a string, but no prime after a name.
            (Kind::Stray, "\"" | "'" | "`") if is_quoted || !after_operand => {
                is_quoted = !is_quoted;
                calls.edits.blank(place);
            }
            // The end of a sentence.
            (Kind::Stray, ".") if after_operand && matches!(next, Kind::LineEnd | Kind::End) => {
                calls.edits.blank(place)
            }
            _ => {}
        }
    }
    Ok(())
}

const ALTERNATIVES: &str = "alternatives are not supported: solve each, or write a = 0 or b = 0 as a*b = 0";

impl Calls<'_, '_, '_> {
    fn name(&mut self, number: usize) -> Parsed<()> {
        let Self { tokens, edits, uses } = self;
        let (name, place) = (tokens.text(number), tokens.place(number));
        let is_between = || {
            tokens.kind_before(number).ends_operand()
                && !tokens.is_attached(number)
                && !tokens.kind(number + 1).is_relation()
        };
        let starts_line = matches!(tokens.kind_before(number), Kind::LineEnd | Kind::Comma | Kind::Semicolon);
        let found = &uses[name];
        match (name, tokens.arguments(number + 1).as_deref()) {
            ("and" | "AND", _) if is_between() => edits.replace(place, ", "),
            ("and" | "AND", _) if starts_line && !tokens.kind(number + 1).is_relation() => edits.blank(place),
            ("or" | "OR", _) if is_between() => return refuse(place.start, ALTERNATIVES),
            _ if MODULES.contains(&name) && tokens.text(number + 1) == "." && tokens.kind(number + 2) == Kind::Name => {
                edits.blank(tokens.span(number..number + 2));
            }
            (_, Some([first, _])) if matches!(function(name), Some(Function::Root(_))) => {
                edits.replace(tokens.place(first.end), ", ");
            }
            (_, Some(_)) if found.is_bare || is_reserved(name) || function(name).is_some() => {}
            // With brackets it is a ring, which the next pass reads.
            ("QQ", _) if tokens.kind(number + 1) == Kind::OpenList => {}
            ("Rational" | "Fraction" | "QQ" | "pow" | "Pow" | "Power" | "power", Some([first, second])) => {
                edits.replace(tokens.span(number..number + 2), "((");
                edits.replace(tokens.place(first.end), if name.starts_with(['p', 'P']) { ")^(" } else { ")/(" });
                edits.replace(tokens.place(second.end), "))");
            }
            (_, Some([only])) if CASTS.contains(&name) && tokens.names(only.clone()).next().is_none() => {
                edits.replace(place, "")
            }
            // MATLAB and Singular number their variables so.
            (_, Some([index]))
                if !found.is_unindexed && name.len() <= 2 && found.index.is_some_and(|index| index.1) =>
            {
                edits.replace(tokens.place(number + 1), "[");
                edits.replace(tokens.place(index.end), "]");
            }
            (_, None) if is_reserved(name) && function(name).is_some() => self.bare_argument(number),
            _ => {}
        }
        Ok(())
    }

    /// Puts parentheses around the argument of `sqrt 2`, `sin 2t` or `cos^2 t`, if it is clear where that ends.
    fn bare_argument(&mut self, name: usize) {
        let tokens = &self.tokens;
        let is_angle = takes_angle(tokens.text(name));
        let first = match tokens.kind(name + 1) {
            Kind::Superscript => name + 2,
            Kind::Caret => tokens.closing(name + 2).unwrap_or(name + 2) + 1,
            _ => name + 1,
        };
        let is_variable = |number: usize| tokens.kind(number) == Kind::Name && !is_reserved(tokens.text(number));
        let is_number = tokens.kind(first).is_number();
        let last = if is_angle && is_number && (is_variable(first + 1) || tokens.text(first + 1) == "°") {
            first + 1
        } else {
            first
        };
        let is_unclear = match tokens.kind(last + 1) {
            Kind::Over => is_angle,
            Kind::Caret | Kind::Superscript => true,
            Kind::Name | Kind::Open if is_number && !is_angle => tokens.is_attached(last + 1) && is_variable(last + 1),
            Kind::Name => is_variable(last + 1) && tokens.text(last + 1) != "and",
            _ => false,
        };
        if (is_number || is_variable(first)) && !is_unclear {
            self.edits.insert(tokens.place(first).start, "(");
            self.edits.insert(tokens.place(last).end, ")");
        }
    }

    /// Mathematica's `1.5*^-3` and Fortran's `1.5d-3`.
    fn exponent(&mut self, number: usize) {
        let Self { tokens, edits, uses } = self;
        let (mark, place) = (tokens.text(number + 1), tokens.place(number + 1));
        if mark == "*" && tokens.kind(number + 2) == Kind::Caret && tokens.is_attached(number + 2) {
            return edits.replace(tokens.span(number + 1..number + 3), "e");
        }
        let is_signed =
            matches!(tokens.kind(number + 2), Kind::Plus | Kind::Minus) && tokens.kind(number + 3) == Kind::Integer;
        let (digits, last) = match mark.strip_prefix(['d', 'D']) {
            Some("") if is_signed => (tokens.text(number + 3), number + 3),
            Some(digits) if !digits.is_empty() && digits.bytes().all(|byte| byte == b'0') => (digits, number + 1),
            _ => return,
        };
        // Beside `c` or `d1`, it is the next unknown.
        let has_neighbour = ["c", "C", "d1", "D1"].iter().any(|name| uses.contains_key(name));
        if !(number + 1..=last).all(|part| tokens.is_attached(part)) || has_neighbour || (edits.is_declared)(mark) {
            return;
        }
        let is_alone =
            tokens.kind_before(number).is_relation() || matches!(tokens.kind(last + 1), Kind::Times | Kind::Over);
        if tokens.text(number).contains('.') && (digits.starts_with('0') || is_alone) {
            edits.replace(place.start..place.start + 1, "e");
            if !digits.starts_with('0') {
                edits.doubt(
                    place.start,
                    "this letter is read as Fortran's power of ten; write * before it for a variable",
                );
            }
        } else if tokens.text(number).contains('.') || tokens.text(number) == "1" {
            edits.doubt(place.start, format!("`{mark}` is read as a variable; write e for a power of ten"));
        }
    }
}
