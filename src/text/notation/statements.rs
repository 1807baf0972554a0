//! The statements of a script, and those among them that only declare something.

use std::ops::Range;

use zeroset_impls::Integer;

use super::edits::Edits;
use super::tokens::Tokens;
use crate::text::fault::{Parsed, refuse};
use crate::text::header::characteristic;
use crate::text::lexer::{Kind, Lexer};

/// The tokens of each statement. Its terminator, which is a semicolon, a line end or Maple's colon, is the next token.
pub(super) fn statements(tokens: &Tokens<'_>) -> Vec<Range<usize>> {
    let is_end = |&number: &usize| match tokens.kind(number) {
        Kind::Semicolon | Kind::End => true,
        Kind::Colon => {
            matches!(tokens.kind(number + 1), Kind::LineEnd | Kind::End)
                || tokens.kind(number + 2) == Kind::Assign
                || tokens.kind_before(number).is_closing()
        }
        Kind::LineEnd => tokens.kind_before(number).ends_operand() || tokens.text(number.wrapping_sub(2)) == "import",
        _ => false,
    };
    let mut start = 0;
    let all =
        tokens.outermost(0..tokens.len() + 1).filter(is_end).map(|end| std::mem::replace(&mut start, end + 1)..end);
    all.map(|statement| tokens.trimmed(statement)).filter(|statement| !statement.is_empty()).collect()
}

/// Whether the statement loads a package, declares symbols or prints, none of which changes the equations.
pub(super) fn is_preamble(tokens: &Tokens<'_>, statement: Range<usize>, edits: &Edits<'_>) -> Parsed<bool> {
    let (first, second) = (tokens.text(statement.start), tokens.kind(statement.start + 1));
    let is_call = |name: usize| tokens.closing(name + 1) == Some(statement.end - 1);
    let sign = tokens.outermost(statement.clone()).find(|&number| tokens.kind(number).is_relation());
    let declares = |name: usize| matches!(tokens.text(name), "symbols" | "Symbol" | "var") && is_call(name);
    let is_declaration = match first {
        _ if (edits.is_declared)(first) && sign.is_none() => false,
        "from" | "import" | "using" => return Ok(second == Kind::Name && sign.is_none()),
        "restart" | "clear" | "clc" => return Ok(statement.len() == 1 || tokens.text(statement.start + 1) == "all"),
        "with" | "print" | "pprint" | "disp" | "display" | "Clear" | "ClearAll" => return Ok(is_call(statement.start)),
        "syms" => second == Kind::Name && sign.is_none(),
        "@" => matches!(tokens.text(statement.start + 1), "variables" | "var" | "polyvar" | "syms"),
        _ => declares(statement.start) || sign.is_some_and(|sign| declares(sign + 1)),
    };
    let is_assumption = |&number: &usize| {
        matches!(
            tokens.text(number),
            "positive" | "negative" | "nonnegative" | "nonpositive" | "nonzero" | "integer" | "rational"
        )
    };
    match statement.clone().find(is_assumption).filter(|_| is_declaration) {
        Some(word) => {
            refuse(tokens.place(word).start, "assumptions on symbols are not read: write conditions, such as x > 0")
        }
        None => Ok(is_declaration),
    }
}

/// Reads Singular's `ring r = 0, (x, y), dp` or Macaulay2's `R = QQ[x, y]` and `R = ZZ/7[x, y]`, and tells whether the
/// statement is one of these.
pub(super) fn ring(text: &str, tokens: &Tokens<'_>, statement: Range<usize>, edits: &mut Edits<'_>) -> Parsed<bool> {
    let start = statement.start;
    let number = |at: usize| characteristic(Lexer::new(text, tokens.place(at)));
    let (prime, list) = match [0, 1, 2, 3, 4].map(|ahead| tokens.text(start + ahead)) {
        ["ring", _, "=", _, ","] if tokens.kind(start + 3) == Kind::Integer => {
            let order = tokens.closing(start + 5).unwrap_or(start + 5) + 2;
            if tokens.text(order) != "dp" {
                edits.doubt(
                    tokens.place(order).start,
                    "the order of this ring is not read; `groebner` takes it from --order",
                );
            }
            (number(start + 3)?, start + 5)
        }
        [_, "=", "QQ", "[", _] => (Integer::new(), start + 3),
        [_, "=", "ZZ", "/", _] if tokens.text(start + 5) == "[" => (number(start + 4)?, start + 5),
        _ => return Ok(false),
    };
    let unread = || refuse(tokens.place(list).start, "list the variables of the ring one by one, and nothing else");
    let items = tokens.arguments(list).unwrap_or_else(|| std::iter::once(list..list + 1).collect());
    if items.iter().any(|item| item.len() != 1 || tokens.kind(item.start) != Kind::Name) {
        return unread();
    }
    if tokens.text(start) != "ring" && tokens.closing(list) != Some(statement.end - 1) {
        return unread();
    }
    edits.variables = Some(items.iter().map(|item| tokens.text(item.start).to_owned()).collect());
    edits.characteristic = Some(prime);
    Ok(true)
}
