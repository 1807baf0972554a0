//! Tokens.

use std::borrow::Cow;
use std::ops::Range;

use super::dialect::takes_brackets;
use super::fault::{Parsed, refuse};
use crate::problem::place::{brief, is_line_end};
use crate::problem::semialgebraic::Relation;

pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Digits alone.
    Integer,
    /// A number with a point, a power of ten or groups of digits.
    Decimal,
    Name,
    Superscript,
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Open,
    Close,
    OpenList,
    CloseList,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// `&` or `&&`
    And,
    /// `:=`
    Assign,
    Comma,
    Semicolon,
    Colon,
    LineEnd,
    End,
    /// A character outside the language.
    Stray,
}

/// A cursor on one token of a text. Offsets count from the start of the whole text.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    source: &'a str,
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
    /// The end of the last token before this one, line ends aside.
    pub(super) previous_end: usize,
}

impl Kind {
    pub(super) fn relation(self) -> Option<Relation> {
        Some(match self {
            Self::Equal => Relation::Equal,
            Self::Unequal => Relation::NotEqual,
            Self::Less => Relation::Less,
            Self::AtMost => Relation::LessOrEqual,
            Self::Greater => Relation::Greater,
            Self::AtLeast => Relation::GreaterOrEqual,
            _ => return None,
        })
    }

    /// For an inequality, whether its left side is the lesser.
    pub(super) fn rises(self) -> Option<bool> {
        match self {
            Self::Less | Self::AtMost => Some(true),
            Self::Greater | Self::AtLeast => Some(false),
            _ => None,
        }
    }

    pub(super) fn is_sign(self) -> bool {
        matches!(self, Self::Plus | Self::Minus)
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal)
    }

    pub(super) fn is_opening(self) -> bool {
        matches!(self, Self::Open | Self::OpenList)
    }

    pub(super) fn is_closing(self) -> bool {
        matches!(self, Self::Close | Self::CloseList)
    }

    pub(super) fn is_separator(self) -> bool {
        matches!(self, Self::Comma | Self::Semicolon)
    }

    pub(super) fn ends_statement(self) -> bool {
        matches!(self, Self::Semicolon | Self::Colon | Self::LineEnd | Self::End)
    }
}

fn is_blank(character: char) -> bool {
    let is_invisible = matches!(character, '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}');
    is_invisible || (character.is_whitespace() && !is_line_end(character))
}

fn continues_name(character: char) -> bool {
    character.is_alphabetic() || matches!(character, '0'..='9' | '_' | '₀'..='₉' | '\u{300}'..='\u{36f}')
}

impl<'a> Lexer<'a> {
    /// A cursor on the first token of `source[part]`.
    pub(super) fn new(source: &'a str, part: Range<usize>) -> Self {
        let at = part.start;
        let mut lexer = Self { source: &source[..part.end], kind: Kind::End, start: at, end: at, previous_end: at };
        lexer.advance();
        lexer
    }

    /// This cursor on a text that stops at `end`.
    pub(super) fn until(self, end: usize) -> Self {
        Self::new(self.source, self.start..end)
    }

    pub(super) fn text(&self) -> &'a str {
        &self.source[self.start..self.end]
    }

    /// The text after the token.
    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.end..]
    }

    /// The name at the cursor, without the spaces of an index such as `[1, 2]`.
    pub(super) fn name(&self) -> Cow<'a, str> {
        let text = self.text();
        if text.ends_with(']') && text.contains(' ') { text.replace(' ', "").into() } else { text.into() }
    }

    /// The cursor on the next token.
    pub(super) fn following(mut self) -> Self {
        self.advance();
        self
    }

    /// This cursor and those on all later tokens.
    pub(super) fn tokens(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |token| Some(token.following())).take_while(|token| token.kind != Kind::End)
    }

    /// Whether the token touches the one before it.
    pub(super) fn is_attached(&self) -> bool {
        self.start == self.previous_end
    }

    /// The last character before the token on its line, blanks aside.
    fn preceding(&self) -> Option<char> {
        self.source[..self.start].trim_end_matches(is_blank).chars().next_back().filter(|&last| !is_line_end(last))
    }

    /// The blanks between the token and the one before it.
    pub(super) fn gap(&self) -> &'a str {
        &self.source[self.previous_end..self.start]
    }

    /// The text from this token up to the one at `end`.
    pub(super) fn text_before(&self, end: &Self) -> &'a str {
        &self.source[self.start..end.previous_end.max(self.start)]
    }

    /// How many blanks the token's line starts with.
    pub(super) fn indent(&self) -> usize {
        let line = self.source[..self.start].rsplit(is_line_end).next().unwrap_or_default();
        line.chars().take_while(|&character| is_blank(character)).count()
    }

    /// The tokens from this one on that no bracket among them encloses, up to a closing bracket that is theirs.
    pub(super) fn outermost(self) -> impl Iterator<Item = Self> {
        let depths = self.tokens().scan(0_usize, |depth, token| {
            let outer = depth.checked_sub(token.kind.is_closing().into())?;
            *depth = outer + usize::from(token.kind.is_opening());
            Some((outer, token))
        });
        depths.filter(|(depth, _)| *depth == 0).map(|(_, token)| token)
    }

    /// The cursor after all tokens of some kinds.
    pub(super) fn past(mut self, is_passed: impl Fn(Kind) -> bool) -> Self {
        while is_passed(self.kind) {
            self.advance();
        }
        self
    }

    /// Advances past a token with this text, and fails on any other.
    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.text() != text {
            return self.unexpected(&format!("`{text}`"));
        }
        self.advance();
        Ok(())
    }

    pub(super) fn follows_number(&self) -> bool {
        self.preceding().is_some_and(|last| last.is_ascii_digit())
    }

    /// Whether it is the first token of a line or of an item of a list.
    pub(super) fn starts_item(&self) -> bool {
        self.preceding().is_none_or(|last| ",;[{".contains(last))
    }

    /// Advances if the token is of this kind.
    pub(super) fn take(&mut self, kind: Kind) -> bool {
        let found = self.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn skip_line_ends(&mut self) {
        while self.take(Kind::LineEnd) {}
    }

    pub(super) fn advance(&mut self) {
        if self.kind != Kind::LineEnd {
            self.previous_end = self.end;
        }
        self.kind = loop {
            self.start = self.end;
            let Some(character) = self.rest().chars().next() else { break Kind::End };
            self.end += character.len_utf8();
            break match character {
                ' ' => continue,
                '0'..='9' => self.number(),
                'a'..='z' | 'A'..='Z' | '_' => self.finish_name(),
                '+' | '＋' => Kind::Plus,
                '-' | '−' | '‐' | '‑' | '–' | '－' => Kind::Minus,
                '*' if self.eat(b'*') => Kind::Caret,
                '*' | '·' | '×' | '⋅' | '∙' | '∗' | '＊' => Kind::Times,
                '/' | '÷' | '∕' | '⁄' | '／' => {
                    self.eat(b'/');
                    Kind::Over
                }
                '^' | 'ˆ' | '＾' => Kind::Caret,
                '(' | '（' => Kind::Open,
                ')' | '）' => Kind::Close,
                '[' | '{' => Kind::OpenList,
                ']' | '}' => Kind::CloseList,
                ',' | '，' => Kind::Comma,
                '&' => {
                    self.eat(b'&');
                    Kind::And
                }
                ';' | '；' => Kind::Semicolon,
                ':' if self.eat(b'=') => Kind::Assign,
                ':' => Kind::Colon,
                '=' | '＝' => {
                    self.eat(b'=');
                    Kind::Equal
                }
                '!' | '~' if self.eat(b'=') => Kind::Unequal,
                '~' => Kind::Equal,
                '<' if self.eat(b'>') => Kind::Unequal,
                '≠' => Kind::Unequal,
                '<' if self.eat(b'=') => Kind::AtMost,
                '>' if self.eat(b'=') => Kind::AtLeast,
                '<' | '＜' => Kind::Less,
                '>' | '＞' => Kind::Greater,
                '≤' | '⩽' | '≦' => Kind::AtMost,
                '≥' | '⩾' | '≧' => Kind::AtLeast,
                '.' if self.is_digit(0) => self.number(),
                // MATLAB's operators on the elements of arrays.
                '.' if matches!(self.byte(0), Some(b'*' | b'/' | b'^')) => continue,
                '#' => {
                    self.skip(|character| !is_line_end(character));
                    continue;
                }
                _ if is_line_end(character) => Kind::LineEnd,
                _ if is_blank(character) => continue,
                _ if character == '⁻' || SUPERSCRIPTS.contains(&character) => {
                    self.skip(|character| SUPERSCRIPTS.contains(&character));
                    if self.text() == "⁻" { Kind::Stray } else { Kind::Superscript }
                }
                _ if character.is_alphabetic() => self.finish_name(),
                _ => Kind::Stray,
            };
        };
    }

    /// Refuses the token where `wanted` should stand.
    pub(super) fn unexpected<T>(&self, wanted: &str) -> Parsed<T> {
        let text = self.text();
        let cause = match (self.kind, text) {
            (Kind::End | Kind::LineEnd, _) => return refuse(self.previous_end, format!("expected {wanted} here")),
            (Kind::Stray, "\u{fffd}") => "this is not Unicode text; save the file as UTF-8".to_owned(),
            (Kind::Stray, "±" | "∓") => "solve once for each sign, or write x = ±a as x^2 = a^2".to_owned(),
            (Kind::Stray, "%") => "write 5% as 0.05; a comment starts with #".to_owned(),
            (Kind::Stray, "'" | "′") => "a name has no prime; write diff(f, x) for a derivative".to_owned(),
            (Kind::Stray, _) => format!("the character {text:?} has no meaning in an equation"),
            _ => format!("expected {wanted}, found `{}`", brief(text)),
        };
        refuse(self.start, cause)
    }

    fn byte(&self, ahead: usize) -> Option<u8> {
        self.source.as_bytes().get(self.end + ahead).copied()
    }

    fn is_digit(&self, ahead: usize) -> bool {
        self.byte(ahead).is_some_and(|byte| byte.is_ascii_digit())
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.byte(0) == Some(byte);
        self.end += usize::from(found);
        found
    }

    fn skip(&mut self, is_skipped: impl Fn(char) -> bool) {
        self.end += self.rest().find(|character| !is_skipped(character)).unwrap_or(self.rest().len());
    }

    fn skip_ascii(&mut self, is_skipped: impl Fn(&u8) -> bool) {
        self.end += self.source.as_bytes()[self.end..].iter().take_while(|byte| is_skipped(byte)).count();
    }

    fn number(&mut self) -> Kind {
        self.end = self.start;
        self.skip_ascii(u8::is_ascii_digit);
        let integer_end = self.end;
        self.skip_digit_groups();
        if self.eat(b'.') {
            self.skip_ascii(u8::is_ascii_digit);
            self.skip_digit_groups();
        }
        let mark = match self.byte(0) {
            Some(b'e' | b'E') => 1,
            Some(b'*') if self.byte(1) == Some(b'^') => 2,
            Some(b'd' | b'D') if self.end > integer_end && self.has_fortran_exponent() => 1,
            _ => 0,
        };
        if mark > 0 {
            let sign =
                ["+", "-", "−"].into_iter().find(|sign| self.rest()[mark..].starts_with(sign)).map_or(0, str::len);
            if self.is_digit(mark + sign) {
                self.end += mark + sign;
                self.skip_ascii(u8::is_ascii_digit);
            }
        }
        if self.end == integer_end { Kind::Integer } else { Kind::Decimal }
    }

    /// Whether the letter that comes next goes on as in `d0` or `D+05`. In `1.5d-3`, it may be a variable.
    fn has_fortran_exponent(&self) -> bool {
        let is_signed = matches!(self.byte(1), Some(b'+' | b'-'));
        self.byte(1 + usize::from(is_signed)) == Some(b'0') && (!is_signed || self.is_digit(3))
    }

    /// Passes the rest of `1_000_000`.
    fn skip_digit_groups(&mut self) {
        while self.byte(0) == Some(b'_') && self.is_digit(1) {
            self.end += 1;
            self.skip_ascii(u8::is_ascii_digit);
        }
    }

    fn finish_name(&mut self) -> Kind {
        self.skip_ascii(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        if self.byte(0).is_some_and(|byte| !byte.is_ascii()) {
            self.skip(|character| character != 'ˆ' && continues_name(character));
        }
        while self.byte(0) == Some(b'[') && !takes_brackets(self.text()) {
            let mut index = Self { start: self.end + 1, end: self.end + 1, ..*self };
            index.skip_ascii(|byte| matches!(byte, b'0'..=b'9' | b',' | b' '));
            if !(index.text().split(',').all(|part| part.trim().parse::<u64>().is_ok()) && index.eat(b']')) {
                break;
            }
            self.end = index.end;
        }
        Kind::Name
    }
}
