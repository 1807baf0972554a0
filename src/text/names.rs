//! The names of a text that declares none: which are its variables, and which are probably mistakes.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use zeroset_impls::Sorting;

use super::definitions::Role;
use super::fault::{Doubt, Parsed, brief, refuse};
use super::functions::{function, is_greek, is_pi, is_reserved, refusal, split_reserved, takes_angle};
use super::lexer::{Kind, Lexer};
use super::variables::{Variables, ambiguity, check_count, looks_called, product};

/// Letters of the Cyrillic and Greek alphabets and signs of units, above the letters that they look like.
const LOOK_ALIKES: [&str; 2] = [
    "аеорсухіјѕкАВЕКМНОРСТХУοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ\u{b5}\u{2126}\u{212a}",
    "aeopcyxijskABEKMHOPCTXYoABEZHIKMNOPTYX\u{3bc}\u{3a9}K",
];
/// Words that stand around equations, and are hardly ever unknowns.
const PROSE: &str = "also assume compute determine equals equation equations find for given if in is let minus mod of \
                     over plus roots solve squared such system that the then times to when where with";
const UNITS: &str = "mm cm km kg mg ms mA kA mV kV kN kW MW kJ Hz kHz MHz Pa kPa MPa bar mol mL ml uF nF pF mH ohm Ohm \
                     kOhm Ω kΩ deg rad m s g k K M N V A W J";

struct Use<'a> {
    first: Lexer<'a>,
    count: usize,
    is_only_called: bool,
}

/// Where and how each name is used.
pub(super) struct Names<'a> {
    uses: FxHashMap<Cow<'a, str>, Use<'a>>,
    has_power: bool,
    /// Tells the names that the caller or a definition has settled.
    is_settled: &'a dyn Fn(&str) -> bool,
}

/// The names from the cursor on, but for those in the argument of a sine or its like, and in definitions.
pub(super) fn outside_angles<'a>(cursor: Lexer<'a>) -> impl Iterator<Item = Lexer<'a>> {
    // The depth of parentheses, that at which an angle is about to open or has opened, and whether a definition runs.
    let (mut depth, mut angle_depth, mut is_defining, mut is_exponent) = (0_i64, None, false, false);
    let mut previous = Kind::End;
    cursor.tokens().filter(move |token| {
        match token.kind {
            Kind::Name if angle_depth.is_none() && takes_angle(token.text()) => angle_depth = Some(depth),
            kind if kind.is_opening() => {
                is_exponent = if angle_depth == Some(depth) { previous == Kind::Caret } else { is_exponent };
                depth += 1;
            }
            kind if kind.is_closing() => {
                depth -= 1;
                angle_depth = angle_depth.filter(|&start| start < depth || (start == depth && is_exponent));
            }
            Kind::Assign => is_defining = true,
            Kind::LineEnd if depth <= 0 && previous.ends_operand() => is_defining = false,
            kind if kind.is_separator() && depth <= 0 => is_defining = false,
            _ => {}
        }
        previous = token.kind;
        token.kind == Kind::Name && angle_depth.is_none_or(|start| start == depth) && !is_defining
    })
}

impl<'a> Names<'a> {
    /// The names of `texts` that are no functions. Fails on the call of a function that is not supported.
    pub(super) fn of(texts: &[(Role<'a>, Lexer<'a>)], is_settled: &'a dyn Fn(&str) -> bool) -> Parsed<Self> {
        let (mut uses, mut has_power) = (FxHashMap::<Cow<'a, str>, Use<'a>>::default(), false);
        for (_, mut cursor) in texts.iter().copied() {
            while cursor.kind != Kind::End {
                match cursor.kind {
                    Kind::Stray => return cursor.unexpected("a polynomial"),
                    Kind::Caret | Kind::Superscript => has_power = true,
                    Kind::Name => match uses.get_mut(&cursor.name()) {
                        Some(known) => {
                            known.count += 1;
                            known.is_only_called = known.is_only_called && looks_called(&cursor);
                        }
                        None => {
                            check_count(uses.len(), &cursor)?;
                            let is_only_called = looks_called(&cursor);
                            uses.insert(cursor.name(), Use { first: cursor, count: 1, is_only_called });
                        }
                    },
                    _ => {}
                }
                cursor.advance();
            }
        }
        let is_call = |name: &str, found: &Use| !is_settled(name) && (found.is_only_called || is_reserved(name));
        let unsupported = uses.iter().filter(|(name, found)| is_call(name, found) && function(name).is_none());
        if let Some((name, found)) = unsupported.min_by_key(|(_, found)| found.first.start) {
            return refuse(found.first.start, refusal(&brief(name)));
        }
        uses.retain(|name, found| {
            let asked = texts.iter().filter(|text| !matches!(text.0, Role::Value(_)));
            let mut outside = asked.flat_map(|text| outside_angles(text.1));
            !is_call(name, found) && (!is_pi(name) || is_settled(name) || outside.any(|token| token.text() == name))
        });
        let names = Self { uses, has_power, is_settled };
        names.check_look_alikes().map(|()| names)
    }

    pub(super) fn variables(&self) -> Variables<'a> {
        Variables::sorted(self.uses.keys().cloned().collect())
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.uses.contains_key(name)
    }

    /// The names that nothing has settled, in the order of their first uses.
    fn open_names(&self) -> Vec<(&str, &Use<'a>)> {
        let all = self.uses.iter().map(|(name, found)| (&**name, found));
        let mut open: Vec<_> = all.filter(|(name, _)| !(self.is_settled)(name)).collect();
        open.order_by_key(|(_, found)| found.first.start);
        open
    }

    /// Two names that no reader can tell apart are one mistake or two variables.
    fn check_look_alikes(&self) -> Parsed<()> {
        let twin = |letter: char| LOOK_ALIKES[0].chars().zip(LOOK_ALIKES[1].chars()).find(|pair| pair.0 == letter);
        for (name, found) in self.open_names().into_iter().filter(|(name, _)| !name.is_ascii()) {
            let plain: String = name.chars().map(|letter| twin(letter).map_or(letter, |pair| pair.1)).collect();
            if let Some((odd, _)) = name.chars().find_map(twin).filter(|_| self.contains(&plain)) {
                let (name, plain, code) = (brief(name), brief(&plain), u32::from(odd));
                let cause = format!("`{name}` only looks like `{plain}`: it has the letter U+{code:04X}");
                return refuse(found.first.start, format!("{cause}; type it again, or declare both as variables"));
            }
        }
        Ok(())
    }

    /// The names that are probably mistakes, in a text of so many unknowns and equations. Fails on a name that may be
    /// a product, unless it makes these two numbers equal.
    pub(super) fn doubts(&self, unknowns: usize, equations: usize) -> Parsed<Vec<Doubt>> {
        let mut doubts = Vec::new();
        for (name, found) in self.open_names() {
            let cause = match product(name, &|part| self.contains(part) || (self.is_settled)(part)) {
                Some(product) if unknowns != equations => return refuse(found.first.start, ambiguity(name, &product)),
                Some(product) => Some(format!(
                    "`{name}` is read as a variable, which gives as many unknowns as equations; write {product} for the \
                     product"
                )),
                None => self.doubt(name, found).or_else(|| self.surplus(name, found).filter(|_| unknowns > equations)),
            };
            doubts.extend(cause.map(|cause| (found.first.start, cause)));
        }
        Ok(doubts)
    }

    /// Why the name is suspect in any system.
    fn doubt(&self, name: &str, found: &Use<'_>) -> Option<String> {
        let (stem, next) = (name.trim_end_matches(|c: char| c.is_ascii_digit()), found.first.following());
        let (digits, shown) = (&name[stem.len()..], brief(name));
        let is_numbered = |digits: &str| self.contains(&format!("{stem}{digits}"));
        let is_series = || is_numbered("0") || is_numbered("1");
        let remedy = if matches!(digits, "2" | "3" | "4" | "5") && !self.has_power && is_numbered("") && !is_series() {
            format!("write {stem}^{digits} for a power")
        } else if matches!(name, "x10" | "X10") && next.kind == Kind::Caret && !is_series() && !is_numbered("9") {
            "write *10^ for a power of ten".to_owned()
        } else if let Some(other) = respellings(name).into_iter().find(|other| self.contains(other)) {
            format!("it is not the same as `{}`", brief(&other))
        } else if let Some((function, argument)) = split_reserved(name).filter(|(_, rest)| self.contains(rest)) {
            format!("write {function}({argument}) for the function")
        } else if name.len() > 1 && name.len() <= 3 && name.bytes().all(|letter| b"xyz".contains(&letter)) {
            format!("write {} for the product", letters(name))
        } else if is_among(PROSE, &name.to_ascii_lowercase()) && found.count == 1 && stands_apart(&found.first) {
            "leave out the words around the equations".to_owned()
        } else if found.count == 1 && found.first.starts_item() && is_word(name) && next.kind == Kind::LineEnd {
            "remove it if it is a heading".to_owned()
        } else if is_differential(&found.first) && next.kind == Kind::Over && is_differential(&next.following()) {
            "derivatives are not supported, so write 0 for it to find the equilibria".to_owned()
        } else if found.first.is_attached() && found.first.follows_number() && is_suffix(&found.first) {
            "write the number in decimal, without a suffix".to_owned()
        } else {
            return None;
        };
        Some(format!("`{shown}` is read as a variable; {remedy}"))
    }

    /// Why the name is suspect in a system with more unknowns than equations.
    fn surplus(&self, name: &str, found: &Use<'_>) -> Option<String> {
        let (token, next) = (found.first, found.first.following());
        let lacks = |neighbours: &[&str]| !neighbours.iter().any(|neighbour| self.contains(neighbour));
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        let is_small_word = name.len() == 2 && name.bytes().all(|byte| byte.is_ascii_lowercase()) && !is_greek(name);
        let remedy = match name {
            _ if is_pi(name) => format!("for the number, add --let {name}=3.14159265358979"),
            "I" | "im" | "ⅈ" => format!("for the imaginary unit, add --imaginary {name}"),
            "i" | "j" if lacks(&["h", "k", if name == "i" { "j" } else { "i" }]) => {
                format!("for the imaginary unit, add --imaginary {name}")
            }
            "e" | "E"
                if found.count == 1
                    && token.follows_number()
                    && next.following().kind == Kind::Integer
                    && lacks(&["d"]) =>
            {
                "write a power of ten without spaces, as in 1.5e-3".to_owned()
            }
            "e" if lacks(&["d", "f"]) && next.kind == Kind::Caret => {
                "for the number, add --let e=2.71828182845905".to_owned()
            }
            _ if is_among(UNITS, name) && token.follows_number() && !next.kind.is_opening() && ends_side(&next) => {
                "leave out the units".to_owned()
            }
            _ if found.count == 1 && next.kind == Kind::Equal && token.starts_item() && is_label(stem, name) => {
                format!("if it only names the expression, write {name} := … or leave it out")
            }
            _ if split_reserved(name)
                .is_some_and(|(_, rest)| rest.chars().count() == 1 || rest.parse::<u64>().is_ok()) =>
            {
                let (function, argument) = split_reserved(name)?;
                format!("write {function}({argument}) for the function")
            }
            _ if name.len() == 2 && name.ends_with('2') && !self.has_power && self.lacks_first_indices() => {
                format!("write {stem}^2 for a power")
            }
            _ if is_small_word && self.shares_letter(name) => format!("write {} for the product", letters(name)),
            _ if name.len() == 1 && name != name.to_lowercase() && found.count == 1 && self.is_mostly_small(name) => {
                format!("it is not the same as `{}`", name.to_lowercase())
            }
            _ if matches!(name, "l" | "O") && found.count == 1 && token.follows_number() && token.is_attached() => {
                "it looks like a digit".to_owned()
            }
            _ if name.len() >= 3
                && found.count == 1
                && next.kind == Kind::Name
                && stands_apart(&token)
                && !is_greek(stem) =>
            {
                "leave out the words around the equations".to_owned()
            }
            _ => return None,
        };
        Some(format!("`{}` is read as a variable, and there are more unknowns than equations; {remedy}", brief(name)))
    }

    /// Whether the two letters of `name` look like a product, as in `ax^2 + bx + c`, `ab = 6` and `x + xu`.
    fn shares_letter(&self, name: &str) -> bool {
        let is_run = name.bytes().all(|letter| (b'a'..=b'd').contains(&letter));
        is_run
            || name.ends_with(['x', 'y', 'z']) && name.starts_with(['a', 'b', 'c', 'k', 'm'])
            || (self.contains(&name[..1]) || self.contains(&name[1..]))
                && name.contains(['x', 'y', 'z'])
                && !name.starts_with(['d', 'v'])
    }

    /// Whether no name ends in 1, as one would if the 2 in `a2 + b2` were an index.
    fn lacks_first_indices(&self) -> bool {
        !self.uses.keys().any(|name| name.ends_with('1'))
    }

    /// Whether the capital `name` is the only one, and its small letter is a variable too.
    fn is_mostly_small(&self, name: &str) -> bool {
        let is_capital = |other: &&Cow<str>| other.starts_with(char::is_uppercase);
        matches!(name, "X" | "Y" | "Z")
            && self.contains(&name.to_lowercase())
            && self.uses.keys().filter(is_capital).count() == 1
    }
}

fn is_among(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// Whether `name`, which is `stem` with a number or without, is what people call an equation.
fn is_label(stem: &str, name: &str) -> bool {
    let is_listed =
        name.split_once('[').is_some_and(|(list, _)| matches!(list, "_" | "i" | "I" | "j" | "J" | "f" | "G"));
    is_listed
        || matches!(stem, "eq" | "eqn" | "Eq" | "expr")
        || (stem == "f" || (matches!(stem, "F" | "p" | "g") && stem != name))
}

fn is_word(name: &str) -> bool {
    name.len() > 3 && name.bytes().all(|byte| byte.is_ascii_alphabetic()) && !is_greek(name)
}

fn is_differential(token: &Lexer<'_>) -> bool {
    token.kind == Kind::Name
        && token.text().len() == 2
        && token.text().starts_with('d')
        && token.text().ends_with(char::is_alphabetic)
}

/// Whether a name right after a digit belongs to the number, as in `0x1F` and `1.0_dp`.
fn is_suffix(token: &Lexer<'_>) -> bool {
    let is_hexadecimal = |digits: &str| digits.len() > 1 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    matches!(token.text(), "_dp" | "_wp" | "_rk")
        || (token.text().strip_prefix('x').is_some_and(is_hexadecimal) && token.follows_zero())
}

fn ends_side(token: &Lexer<'_>) -> bool {
    matches!(token.kind, Kind::End | Kind::LineEnd | Kind::Over) || token.kind.is_separator()
}

/// Whether only a space separates the name from an operand before or after it.
fn stands_apart(token: &Lexer<'_>) -> bool {
    let next = token.following();
    (!token.is_attached() && token.follows_operand())
        || (!next.is_attached() && (next.kind == Kind::Name || next.kind.is_number()))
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
