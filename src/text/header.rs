//! The two lines that open msolve's form.

use zeroset_impls::Integer;

use super::fault::{Parsed, exceed, refuse};
use super::lexer::{Kind, Lexer};
use super::machine::MAX_CHARACTERISTIC_BITS;
use super::parser::constant;
use super::variables::Variables;
use crate::problem::system::System;

pub(super) struct Header<'a> {
    pub(super) variables: Variables<'a>,
    /// The text of the characteristic.
    pub(super) characteristic: Lexer<'a>,
    pub(super) body: Lexer<'a>,
}

/// The cursor after all tokens of some kinds.
fn past(mut cursor: Lexer<'_>, is_passed: impl Fn(Kind) -> bool) -> Lexer<'_> {
    while is_passed(cursor.kind) {
        cursor.advance();
    }
    cursor
}

impl<'a> Header<'a> {
    /// The header, if the text opens with a line of names and a line with a constant.
    pub(super) fn find(mut start: Lexer<'a>) -> Parsed<Option<Self>> {
        use Kind::*;
        start.skip_line_ends();
        let names_end = past(start, |kind| matches!(kind, Name | Integer | Decimal | Stray) || kind.is_separator());
        if start.kind != Name || names_end.kind != LineEnd {
            return Ok(None);
        }
        let names = start.until(names_end.start);
        let second = past(names_end, |kind| kind == LineEnd);
        let is_arithmetic =
            |kind| matches!(kind, Integer | Decimal | Superscript | Plus | Minus | Times | Over | Caret | Open | Close);
        let constant_end = past(second, is_arithmetic);
        let body = past(constant_end, Kind::is_separator);
        if constant_end.start == second.start || !matches!(body.kind, LineEnd | End) {
            return check_not_truncated(names, second).map(|()| None);
        }
        Ok(Some(Self { variables: declarations(names)?, characteristic: second.until(constant_end.start), body }))
    }
}

/// The variables of a list of names.
fn declarations(mut cursor: Lexer<'_>) -> Parsed<Variables<'_>> {
    let mut variables = Variables::default();
    while cursor.kind != Kind::End {
        variables.declare(&cursor)?;
        cursor.advance();
        if cursor.kind.is_separator() {
            cursor.advance();
        }
    }
    Ok(variables)
}

/// A first line that lists all the variables would set them all to zero: the characteristic has been left out.
fn check_not_truncated(names: Lexer<'_>, second: Lexer<'_>) -> Parsed<()> {
    let is_list = names.following().kind == Kind::Comma && names.following().following().kind == Kind::Name;
    let Some(variables) = declarations(names).ok().filter(|_| is_list && second.kind != Kind::End) else {
        return Ok(());
    };
    let mut cursor = second;
    while cursor.kind != Kind::End {
        if cursor.kind == Kind::Name && !variables.contains(&cursor.name()) {
            return Ok(());
        }
        cursor.advance();
    }
    refuse(second.start, "after a line of variables, expected a line with the characteristic, such as 0")
}

/// The value of a text such as `0`, `65521` or `2^61-1`, if it is zero or a prime.
pub(super) fn characteristic(cursor: Lexer<'_>) -> Parsed<Integer> {
    let (value, denominator) = constant(cursor)?.into_numer_denom();
    if denominator != 1 {
        return refuse(cursor.start, "the characteristic is not an integer");
    }
    if value.significant_bits() > MAX_CHARACTERISTIC_BITS {
        return exceed(cursor.start, "the characteristic exceeds the limit of 2^15 bits");
    }
    System::check_characteristic(&value).map(|()| value).or_else(|error| refuse(cursor.start, error.to_string()))
}
