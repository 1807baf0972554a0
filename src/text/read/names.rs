//! The names of a text that declares none: which may be variables, and which are probably mistakes.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use zeroset_impls::Sorting;
use zeroset_traits::Result;

use super::dialect::{Dialect, is_greek, is_reserved};
use super::draft::Draft;
use super::fault::{Parsed, exceed, refuse};
use super::lexer::{Kind, Lexer};
use crate::problem::expr::node::sort_naturally;
use crate::problem::place::brief;
use crate::problem::statement::Warning;

const MAX_VARIABLES: usize = 10_000;
/// A longer name is not taken for a product of others.
const LONGEST_PRODUCT: usize = 40;
/// Letters of the Cyrillic and Greek alphabets and signs of units, above the letters that they look like.
const LOOK_ALIKES: [&str; 2] = [
    "аеорсухіјѕкАВЕКМНОРСТХУοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ\u{b5}\u{2126}\u{212a}",
    "aeopcyxijskABEKMHOPCTXYoABEZHIKMNOPTYX\u{3bc}\u{3a9}K",
];

pub(super) struct Use<'a> {
    draft: &'a Draft<'a>,
    pub(super) first: Lexer<'a>,
    pub(super) count: usize,
    /// Whether it ever stands without a bracket after it.
    pub(super) is_bare: bool,
    /// Whether it always stands as in `f(x)` or `erf(x + 1)`, and never as in `a(x + 1)`.
    pub(super) is_only_called: bool,
    /// Whether it always stands as in `x(1)`.
    pub(super) is_only_indexed: bool,
    /// Whether it always stands as the `d` in `1.5d-3`.
    is_only_exponent: bool,
}

/// Where and how each name is used.
#[derive(Default)]
pub(super) struct Names<'a> {
    uses: FxHashMap<Cow<'a, str>, Use<'a>>,
    has_power: bool,
}

/// The names of some tokens, if each is a name and none is repeated.
pub(super) fn check_declarations<'a>(tokens: impl IntoIterator<Item = Lexer<'a>>) -> Parsed<Vec<String>> {
    let mut met = FxHashSet::default();
    let names = tokens.into_iter().map(|token| match token.kind {
        Kind::Name if met.insert(token.name()) => check_count(met.len(), &token).map(|()| token.name().into_owned()),
        Kind::Name => refuse(token.start, format!("the variable `{}` is declared twice", brief(token.text()))),
        _ => token.unexpected("the name of a variable"),
    });
    names.collect()
}

fn check_count(count: usize, token: &Lexer<'_>) -> Parsed<()> {
    if count <= MAX_VARIABLES { Ok(()) } else { exceed(token.start, "the limit is 10,000 variables") }
}

pub(super) fn looks_called(name: &Lexer<'_>, open: &Lexer<'_>) -> bool {
    let is_word = || name.text().chars().take_while(|character| character.is_alphabetic()).count() > 1;
    let opens = open.kind == Kind::Open || (open.kind == Kind::OpenList && is_word());
    opens && (is_word() || matches!(open.following().following().kind, Kind::Close | Kind::Comma))
}

fn looks_like_exponent(name: &Lexer<'_>, sign: &Lexer<'_>) -> bool {
    let digits = || sign.following();
    matches!(name.text(), "d" | "D" | "e" | "E")
        && name.follows_number()
        && (sign.kind.is_sign() && sign.is_attached() && digits().kind == Kind::Integer && digits().is_attached())
}

impl<'a> Names<'a> {
    pub(super) fn of(drafts: impl IntoIterator<Item = &'a Draft<'a>>) -> Result<Self> {
        let mut names = Self::default();
        for draft in drafts {
            let mut next = draft.cursor();
            while next.kind != Kind::End {
                let token = next;
                next.advance();
                names.has_power |= matches!(token.kind, Kind::Caret | Kind::Superscript);
                if token.kind == Kind::Name {
                    let new = || Use {
                        draft,
                        first: token,
                        count: 0,
                        is_bare: false,
                        is_only_called: true,
                        is_only_indexed: true,
                        is_only_exponent: true,
                    };
                    let found = names.uses.entry(token.name()).or_insert_with(new);
                    found.count += 1;
                    found.is_bare |= !next.kind.is_opening();
                    found.is_only_called = found.is_only_called && looks_called(&token, &next);
                    found.is_only_indexed =
                        found.is_only_indexed && found.is_only_called && next.following().kind == Kind::Integer;
                    found.is_only_exponent = found.is_only_exponent && looks_like_exponent(&token, &next);
                    check_count(names.uses.len(), &token).map_err(|fault| draft.locate(*fault))?;
                }
            }
        }
        Ok(names)
    }

    pub(super) fn get(&self, name: &str) -> Option<&Use<'a>> {
        self.uses.get(name)
    }

    /// The names that may be variables, in natural order.
    pub(super) fn candidates(&self) -> Vec<String> {
        let uses = self.uses.iter().filter(|(name, found)| !found.is_only_called && !is_reserved(name));
        let mut names: Vec<_> = uses.map(|(name, _)| name.to_string()).collect();
        sort_naturally(&mut names);
        names
    }

    /// The warnings about the `open` names, which are variables that nothing declares. `is_known` tells all variables
    /// and defined names, and `surplus` is the number of unknowns less that of the equations.
    pub(super) fn review(
        &self,
        open: &[&str],
        is_known: &dyn Fn(&str) -> bool,
        surplus: isize,
    ) -> Result<Vec<Warning>> {
        let mut open: Vec<_> = open.iter().filter_map(|name| Some((*name, self.get(name)?))).collect();
        open.order_by_key(|(_, found)| found.first.start);
        let (review, mut warnings) = (Review { has_power: self.has_power, is_known }, Vec::new());
        for (name, found) in open {
            review.check(name, found, surplus).map_err(|fault| found.draft.locate(*fault))?;
            let remedy = review.doubt(name, found).or_else(|| review.surplus(name, found).filter(|_| surplus > 0));
            if let Some(remedy) = remedy.filter(|_| warnings.len() < super::MAX_WARNINGS) {
                let cause = format!("`{}` is read as a variable; {remedy}", brief(name));
                warnings.push(found.draft.warning(found.first.start, &cause));
            }
        }
        Ok(warnings)
    }
}

struct Review<'a> {
    has_power: bool,
    is_known: &'a dyn Fn(&str) -> bool,
}

impl Review<'_> {
    /// Fails if the name has two readings.
    fn check(&self, name: &str, found: &Use<'_>, surplus: isize) -> Parsed<()> {
        let twin = |letter: char| LOOK_ALIKES[0].chars().zip(LOOK_ALIKES[1].chars()).find(|pair| pair.0 == letter);
        let plain = || name.chars().map(|letter| twin(letter).map_or(letter, |pair| pair.1)).collect::<String>();
        let odd = name.chars().filter(|letter| !letter.is_ascii()).find_map(twin);
        let cause = if let Some((odd, _)) = odd.filter(|_| (self.is_known)(&plain())) {
            let (name, plain, code) = (brief(name), brief(&plain()), u32::from(odd));
            format!(
                "`{name}` only looks like `{plain}`: it has the letter U+{code:04X}; type it again, or declare both"
            )
        } else if let Some(product) = product(name, self.is_known).filter(|_| surplus != 0) {
            ambiguity(name, &product)
        } else if is_stray_word(name, found) && surplus > 0 {
            format!("`{}` may be a word or a unit: leave it out, or write * if it is a factor", brief(name))
        } else if found.is_only_exponent && surplus > 0 {
            format!(
                "`{name}` is ambiguous: write a power of ten as in 1.5e-3, without spaces, or *{name} for a variable"
            )
        } else {
            return Ok(());
        };
        refuse(found.first.start, cause)
    }

    /// The remedy, if the name is suspect in any system.
    fn doubt(&self, name: &str, found: &Use<'_>) -> Option<String> {
        let (token, next, is_known) = (found.first, found.first.following(), self.is_known);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let digits = &name[stem.len()..];
        let is_numbered = |digits: &str| is_known(&format!("{stem}{digits}"));
        let is_series = || is_numbered("0") || is_numbered("1");
        Some(if let Some(product) = product(name, is_known) {
            format!("that gives as many unknowns as equations, but write {product} for the product")
        } else if matches!(digits, "2" | "3" | "4" | "5") && !self.has_power && is_numbered("") && !is_series() {
            format!("write {stem}^{digits} for a power")
        } else if digits == "10" && token.follows_number() && token.is_attached() && !is_series() && !is_numbered("9") {
            "write *10^ for a power of ten, and numbers in decimal".to_owned()
        } else if let Some(other) = respellings(name).into_iter().find(|other| is_known(other)) {
            format!("it is not the same as `{}`", brief(&other))
        } else if let Some((function, argument)) = split_reserved(name).filter(|(_, rest)| is_known(rest)) {
            format!("write {function}({argument}) for the function")
        } else if (2..=3).contains(&name.len()) && name.bytes().all(|letter| b"xyz".contains(&letter)) {
            format!("write {} for the product", letters(name))
        } else if is_stray_word(name, found) {
            "leave out words and units, or write * for a product".to_owned()
        } else if is_word(name) && found.count == 1 && token.starts_item() && next.kind == Kind::LineEnd {
            "remove it if it is a heading".to_owned()
        } else if is_differential(&token) && next.kind == Kind::Over && is_differential(&next.following()) {
            "differential equations are not solved, so write 0 for the derivative to find the equilibria".to_owned()
        } else if name.starts_with('_') && token.follows_number() && token.is_attached() {
            "write the number in decimal, without a suffix".to_owned()
        } else {
            return None;
        })
    }

    /// The remedy, if the name is suspect in a system with more unknowns than equations.
    fn surplus(&self, name: &str, found: &Use<'_>) -> Option<String> {
        let (token, next, is_known) = (found.first, found.first.following(), self.is_known);
        let is_alone = found.count == 1 && token.starts_item() && next.text() == "=";
        let ends_side = next.kind.ends_statement() || matches!(next.kind, Kind::Comma | Kind::Over);
        Some(match name {
            // `y = x^2` is how curves and surfaces are given.
            _ if is_alone && (!matches!(name, "x" | "y" | "z") || next.following().kind == Kind::LineEnd) => {
                format!("if it only names the expression, write {} := … or leave it out", brief(name))
            }
            "I" | "im" | "ⅈ" => format!("for the imaginary unit, add --imaginary {name}"),
            "i" | "j" if !["h", "k", if name == "i" { "j" } else { "i" }].into_iter().any(is_known) => {
                format!("for the imaginary unit, add --imaginary {name}")
            }
            "e" if !is_known("d") && !is_known("f") && next.kind == Kind::Caret => {
                "write exp(1) for the number".to_owned()
            }
            _ if found.count == 1 && token.follows_number() && !token.is_attached() && ends_side => {
                "leave out units, or write * for a product".to_owned()
            }
            _ if name.len() == 2 && name.ends_with('2') && !self.has_power && !is_known(&name.replace('2', "1")) => {
                format!("write {}^2 for a power", &name[..1])
            }
            _ if self.looks_like_product(name) => format!("write {} for the product", letters(name)),
            "X" | "Y" | "Z" if found.count == 1 && is_known(&name.to_lowercase()) => {
                format!("it is not the same as `{}`", name.to_lowercase())
            }
            _ => {
                let is_short = |(_, rest): &(&str, &str)| rest.chars().count() == 1 || rest.parse::<u64>().is_ok();
                let (function, argument) = split_reserved(name).filter(is_short)?;
                format!("write {function}({argument}) for the function")
            }
        })
    }

    /// Whether two small letters look like a product, as in `ax^2 + bx + c`, `ab = 6` and `x + xu`.
    fn looks_like_product(&self, name: &str) -> bool {
        let has_known_letter = || (self.is_known)(&name[..1]) || (self.is_known)(&name[1..]);
        match name.as_bytes() {
            [b'a'..=b'd', b'a'..=b'd'] | [b'a'..=b'c' | b'k' | b'm', b'x'..=b'z'] => true,
            [b'd' | b'v', _] => false,
            [b'a'..=b'z', b'x'..=b'z'] | [b'x'..=b'z', b'a'..=b'z'] => has_known_letter() && !is_greek(name),
            _ => false,
        }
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

/// The function with which `name` starts, and the rest, as for `sinx`.
fn split_reserved(name: &str) -> Option<(&str, &str)> {
    (2..name.len().min("arcsin".len() + 1))
        .rev()
        .filter_map(|at| name.split_at_checked(at))
        .find(|it| is_reserved(it.0))
}

fn is_differential(token: &Lexer<'_>) -> bool {
    token.kind == Kind::Name && token.text().len() == 2 && token.text().starts_with('d')
}

fn is_word(name: &str) -> bool {
    name.len() > 1 && name.chars().all(|letter| letter.is_ascii_alphabetic()) && !is_greek(name)
}

/// Whether the name is a word that occurs once, with only a space between it and a number before or a name after it.
fn is_stray_word(name: &str, found: &Use<'_>) -> bool {
    let (token, next) = (found.first, found.first.following());
    let is_factor = next.kind == Kind::Name && !matches!(next.text(), "and" | "or" | "implies" | "in");
    let stands_apart = (!token.is_attached() && token.follows_number()) || (!next.is_attached() && is_factor);
    found.count == 1 && found.draft.dialect == Dialect::Plain && stands_apart && is_word(name)
}

/// `x*y` for `xy`.
fn letters(name: &str) -> String {
    name.chars().map(String::from).collect::<Vec<_>>().join("*")
}

/// Plainer ways to write the same name: `x1` for `x_1`, `x[1]` and `x₁`, and `x` for a bold `𝐱`.
fn respellings(name: &str) -> Vec<String> {
    let plain = |letter: char| match u32::from(letter) {
        code @ 0x2080..=0x2089 => char::from_digit(code - 0x2080, 10),
        code @ 0x1d400..=0x1d6a3 => {
            (b'A'..=b'Z').chain(b'a'..=b'z').nth((code - 0x1d400) as usize % 52).map(char::from)
        }
        _ => Some(letter),
    };
    let folded: String = name.chars().filter_map(plain).collect();
    let (stem, index) =
        folded.split_at(folded.find(|c: char| c.is_ascii_digit() || "_[".contains(c)).unwrap_or(folded.len()));
    let digits = index.trim_matches(['_', '[', ']']);
    let is_simple = index.is_empty() || (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()));
    let spellings = [format!("{stem}{digits}"), format!("{stem}_{digits}")].into_iter().filter(|_| is_simple);
    spellings.take_while(|other| other != name).take(if index.is_empty() { 1 } else { 2 }).collect()
}
