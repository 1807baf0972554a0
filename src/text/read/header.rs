//! The two lines that open msolve's form.

use zeroset_impls::Integer;
use zeroset_traits::Error;

use super::Reader;
use super::fault::{Parsed, exceed, refuse};
use super::lexer::{Kind, Lexer};
use super::names::check_declarations;

pub(super) struct Header<'a> {
    pub(super) variables: Vec<String>,
    /// The start and the text of the characteristic.
    pub(super) characteristic: (Lexer<'a>, &'a str),
    pub(super) body: Lexer<'a>,
}

impl<'a> Header<'a> {
    /// The header, if the text opens with a line of names and a line with a constant.
    pub(super) fn find(mut start: Lexer<'a>) -> Parsed<Option<Self>> {
        use Kind::*;
        start.skip_line_ends();
        let names_end = start.past(|kind| matches!(kind, Name | Integer | Decimal | Stray) || kind.is_separator());
        if start.kind != Name || names_end.kind != LineEnd {
            return Ok(None);
        }
        let names = start.until(names_end.start);
        let second = names_end.past(|kind| kind == LineEnd);
        let is_arithmetic =
            |kind| matches!(kind, Integer | Decimal | Superscript | Plus | Minus | Times | Over | Caret | Open | Close);
        let constant_end = second.past(is_arithmetic);
        let body = constant_end.past(Kind::is_separator);
        if constant_end.start == second.start || !matches!(body.kind, LineEnd | End) {
            return check_not_truncated(names, second).map(|()| None);
        }
        Ok(Some(Self {
            variables: declarations(names)?,
            characteristic: (second, second.text_before(&constant_end)),
            body,
        }))
    }
}

/// The variables of a list of names.
fn declarations(cursor: Lexer<'_>) -> Parsed<Vec<String>> {
    check_declarations(cursor.tokens().filter(|token| !token.kind.is_separator()))
}

/// A first line that lists all the variables would set them all to zero: the characteristic has been left out.
fn check_not_truncated(names: Lexer<'_>, second: Lexer<'_>) -> Parsed<()> {
    let is_list = names.following().kind == Kind::Comma && names.following().following().kind == Kind::Name;
    let Some(variables) = declarations(names).ok().filter(|_| is_list && second.kind != Kind::End) else {
        return Ok(());
    };
    if second.tokens().any(|token| token.kind == Kind::Name && !variables.iter().any(|name| *name == token.name())) {
        return Ok(());
    }
    refuse(second.start, "after a line of variables, expected a line with the characteristic, such as 0")
}

/// The value of a `text` such as `0`, `65521` or `2^61-1` that starts at `at`, if it is zero or a prime.
pub(super) fn characteristic(at: usize, text: &str) -> Parsed<Integer> {
    Reader::characteristic(text).or_else(|error| match error {
        Error::Syntax(error) => refuse(at, error.cause),
        Error::Limit(_) => exceed(at, "the characteristic exceeds the limit of 2^15 bits"),
        other => refuse(at, other.to_string()),
    })
}
