//! LaTeX. Braces become parentheses, each letter is a variable of its own, and `\\` ends an equation.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::dialect::{is_greek, is_reserved};
use super::draft::Edits;
use super::fault::{Parsed, refuse};
use crate::problem::expr::functions::Function;
use crate::problem::place::{brief, is_line_end};

/// Commands that only affect how a formula looks.
const LAYOUT: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr displaystyle textstyle nonumber notag \
                      quad qquad limits rm it hfill";
/// Commands whose argument is a name or a word.
const FONTS: &str = "text textrm textit mathrm mathit mathsf mathbf boldsymbol operatorname mbox";
const SIGNS: [(&str, &str); 21] = [
    ("cdot", "*"),
    ("times", "*"),
    ("ast", "*"),
    ("div", "/"),
    ("le", "<="),
    ("leq", "<="),
    ("leqslant", "<="),
    ("ge", ">="),
    ("geq", ">="),
    ("geqslant", ">="),
    ("lt", "<"),
    ("gt", ">"),
    ("ne", "!="),
    ("neq", "!="),
    ("lvert", "|"),
    ("rvert", "|"),
    ("vert", "|"),
    ("land", " and "),
    ("wedge", " and "),
    ("lor", " or "),
    ("vee", " or "),
];

struct Latex<'a, 'e, 'd> {
    text: &'a str,
    edits: &'e mut Edits<'d>,
    /// The place of the brace that closes each opening one.
    closings: FxHashMap<usize, usize>,
    /// What the braces at some places become, in place of a parenthesis.
    braces: FxHashMap<usize, String>,
    /// Whether a Greek letter came last, which a parenthesis would turn into a call.
    follows_letter: bool,
    /// Whether a tall brace is ever closed. If not, it only gathers the equations.
    closes_braces: bool,
}

fn has_commands(text: &str) -> bool {
    text.contains('\\') || text.trim_start().starts_with('$')
}

pub(super) fn is_latex(text: &str) -> bool {
    has_commands(text) || text.contains("&=") || text.contains("_{")
}

pub(super) fn rewrite(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    let has_commands = has_commands(text);
    let (mut closings, mut open) = (FxHashMap::default(), Vec::new());
    for (at, brace) in text.match_indices(['{', '}']).filter(|(at, _)| !text[..*at].ends_with('\\')) {
        match brace {
            "{" => open.push(at),
            _ => closings.extend(open.pop().map(|start| (start, at))),
        }
    }
    let has_rows = text.contains("\\\\");
    let mut latex = Latex {
        text,
        edits,
        closings,
        braces: FxHashMap::default(),
        follows_letter: false,
        closes_braces: text.contains("\\right\\}"),
    };
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let here = at..at + character.len_utf8();
        at = match character {
            '\\' => latex.command(at)?,
            '_' => latex.subscript(at),
            'a'..='z' | 'A'..='Z' if has_commands => latex.letters(at),
            '^' if text[at..].starts_with("^\\circ") => latex.put(at..at + 6, "°"),
            '^' if text[at..].starts_with("^{\\circ}") => latex.put(at..at + 8, "°"),
            '{' | '}' | '[' | ']' | '(' => {
                let plain = if "{[(".contains(character) { "(" } else { ")" };
                let bracket = latex.braces.remove(&at).unwrap_or_else(|| plain.to_owned());
                latex.put(here, &bracket)
            }
            '$' => latex.put(here, "\n"),
            '&' | '~' => latex.put(here, " "),
            _ if is_line_end(character) && has_rows => latex.put(here, " "),
            _ => {
                latex.follows_letter &= character == ' ';
                here.end
            }
        };
    }
    Ok(())
}

fn is_among(words: &str, name: &str) -> bool {
    words.split_whitespace().any(|word| word == name)
}

impl<'a> Latex<'a, '_, '_> {
    /// Replaces `part`, and returns its end.
    fn put(&mut self, part: Range<usize>, text: &str) -> usize {
        let times = if self.follows_letter && text.starts_with('(') { "*" } else { "" };
        self.follows_letter &= text == " ";
        self.edits.replace(part, format!("{times}{text}"))
    }

    fn skip_blanks(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start().len()
    }

    /// The text between the braces that open at `at`, and the place after them.
    fn group(&self, at: usize) -> Option<(&'a str, usize)> {
        let at = self.skip_blanks(at);
        self.closings.get(&at).map(|&end| (&self.text[at + 1..end], end + 1))
    }

    fn word(&self, at: usize) -> &'a str {
        let rest = &self.text[at..];
        &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()]
    }

    /// Writes a name, apart from what follows unless that is its subscript.
    fn name(&mut self, part: Range<usize>, name: &str) -> usize {
        let gap = if self.text[part.end..].starts_with('_') { "" } else { " " };
        let end = self.put(part, &format!(" {name}{gap}"));
        self.follows_letter =
            !is_reserved(name) && Function::named(name).is_none() && !matches!(name, "Gamma" | "zeta" | "and" | "or");
        end
    }

    /// A run of letters is a product, unless it is declared, a function, or the exponent of a number.
    fn letters(&mut self, at: usize) -> usize {
        let word = self.word(at);
        self.follows_letter = false;
        if word.len() > 1
            && !(self.edits.is_declared)(word)
            && !is_reserved(word)
            && !matches!(word, "and" | "or" | "pi")
        {
            (at + 1..at + word.len()).for_each(|gap| self.edits.insert(gap, "*"));
            if word.len() > 3 || word.bytes().all(|letter| letter.is_ascii_uppercase()) {
                let shown = brief(word);
                self.edits.doubt(at, format!("`{shown}` is read as a product; write \\mathrm{{{shown}}} for one name"));
            }
        }
        at + word.len()
    }

    /// `x_{12}`, `x_{i,j}`, `K_\text{eq}` and `x_1` become names that end there.
    fn subscript(&mut self, at: usize) -> usize {
        let rest = &self.text[at + 1..];
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let (index, end) = match self.group(at + 1) {
            Some(group) => group,
            None if rest.starts_with('\\') => {
                let command = self.word(at + 2);
                let end = at + 2 + command.len();
                self.group(end).filter(|_| is_among(FONTS, command)).unwrap_or((command, end))
            }
            None if digits > 0 => (&rest[..digits], at + 1 + digits),
            None if rest.starts_with(|first: char| first.is_ascii_alphabetic()) => (&rest[..1], at + 2),
            None => return at + 1,
        };
        // An index with arithmetic in it stays, for the parser to refuse.
        if !index.chars().all(|c| c.is_alphanumeric() || "\\{}, ".contains(c)) {
            return self.put(at..at + 1, "?");
        }
        let parts =
            index.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty() && !is_among(FONTS, part));
        let end = self.put(at..end, &format!("_{} ", parts.collect::<Vec<_>>().join("_")));
        self.follows_letter = true;
        end
    }

    fn command(&mut self, at: usize) -> Parsed<usize> {
        let name = self.word(at + 1);
        let end = at + 1 + name.len();
        let unknown = || refuse(at, format!("the command `\\{}` is not supported", brief(name)));
        Ok(match name {
            "" => return self.symbol(at),
            "left" | "right" if self.text[end..].starts_with('.') => self.put(at..end + 1, " "),
            "left" if self.text[end..].starts_with("\\{") && !self.closes_braces => self.put(at..end + 2, " "),
            "begin" | "end" | "label" | "tag" | "hspace" => {
                let Some((argument, end)) = self.group(end) else { return unknown() };
                let has_columns = name == "begin" && (argument == "array" || argument.starts_with("alignat"));
                let end = self.group(end).filter(|_| has_columns).map_or(end, |columns| columns.1);
                self.put(at..end, if matches!(name, "begin" | "end") { "\n" } else { " " })
            }
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                let is_number = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
                let has_whole_part = self.text[..at].trim_end().ends_with(|last: char| last.is_ascii_digit());
                let above = self.group(end).filter(|above| has_whole_part && is_number(above.0));
                if above.and_then(|above| self.group(above.1)).is_some_and(|below| is_number(below.0)) {
                    return refuse(at, "a mixed number is ambiguous: write + or \\cdot before the fraction");
                }
                self.put(at..end, "(");
                let (resume, middle) = self.argument(end, ")/")?;
                let (skipped, _) = self.argument(middle, "))")?;
                if resume == middle { skipped } else { resume }
            }
            "sqrt" => match self.text[end..].strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                Some((index, _)) => {
                    self.put(at..end + index.len() + 2, " root");
                    self.argument(end + index.len() + 2, &format!(", {})", brief(index)))?.0
                }
                None => {
                    self.put(at..end, " sqrt");
                    self.argument(end, ")")?.0
                }
            },
            _ if is_among(LAYOUT, name) => self.put(at..end, if name.ends_with("quad") { "  " } else { " " }),
            _ if is_among(FONTS, name) => {
                let Some((word, end)) = self.group(end) else { return unknown() };
                self.name(at..end, word.trim().trim_start_matches('\\'))
            }
            _ if is_greek(name) || is_reserved(name) || Function::named(name).is_some() || name == "ell" => {
                self.name(at..end, name)
            }
            _ => match SIGNS.iter().find(|sign| sign.0 == name) {
                Some((_, sign)) => self.put(at..end, sign),
                None => return unknown(),
            },
        })
    }

    /// A backslash with one sign after it.
    fn symbol(&mut self, at: usize) -> Parsed<usize> {
        let rest = &self.text[at + 1..];
        Ok(match rest.bytes().next() {
            Some(b'\\') => {
                let space = rest[1..].strip_prefix('[').and_then(|rest| rest.split_once(']')).map(|parts| parts.0);
                let space =
                    space.filter(|space| ["pt", "mm", "cm", "em", "ex"].iter().any(|unit| space.ends_with(unit)));
                self.put(at..at + 2 + space.map_or(0, |space| space.len() + 2), "\n")
            }
            Some(b',' | b';' | b':' | b'!' | b' ') => self.put(at..at + 2, " "),
            Some(b'[' | b']' | b'(' | b')') => self.put(at..at + 2, "\n"),
            Some(b'{') => self.put(at..at + 2, "("),
            Some(b'}') => self.put(at..at + 2, ")"),
            _ => return refuse(at, "this backslash starts no command that is supported"),
        })
    }

    /// Puts the argument at `at` in parentheses, of which the second is `closing`. Returns the place from which the
    /// text is still to be rewritten, and that after the argument.
    fn argument(&mut self, at: usize, closing: &str) -> Parsed<(usize, usize)> {
        let at = self.skip_blanks(at);
        if let Some(&end) = self.closings.get(&at) {
            self.braces.insert(end, closing.to_owned());
            return Ok((at, end + 1));
        }
        let (name, end) = match self.text[at..].bytes().next() {
            Some(b'\\') if is_greek(self.word(at + 1)) => (self.word(at + 1), at + 1 + self.word(at + 1).len()),
            Some(byte) if byte.is_ascii_alphanumeric() => (&self.text[at..=at], at + 1),
            _ => return refuse(at, "expected an argument in braces"),
        };
        self.put(at..end, &format!("({name}{closing}"));
        Ok((end, end))
    }
}
