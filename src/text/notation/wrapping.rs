//! Equations that run over several lines.
//!
//! The parser goes on after a line that ends in an operator, and inside brackets. This pass decides about a line that
//! *starts* with an operator. Only a sign leaves a choice, which the other lines settle.

use super::edits::{Edits, lines, offset, span};
use crate::text::fault::Parsed;
use crate::text::lexer::{Kind, Lexer};

const JOINED: &str =
    "this line is read as the rest of the line before; end that with a comma if they are two equations";
const APART: &str =
    "this line is read as a new equation; if it continues the line before, move its sign to the end of that";

const INDENTED: &str =
    "this line is read as a new equation; if it continues the line before, end that with an operator";

/// Lines that belong together, as far as is known.
struct Item<'a> {
    last_line: &'a str,
    has_relation: bool,
}

/// One search for each sign is several times as fast as one for all of them.
fn has_any(text: &str, signs: &str) -> bool {
    signs.chars().any(|sign| text.contains(sign))
}

fn has_relation(line: &str) -> bool {
    has_any(line, "=<>~") || (!line.is_ascii() && has_any(line, "≤≥≠＝"))
}

fn is_terminated(line: &str) -> bool {
    line.ends_with([',', ';', '&'])
}

pub(super) fn rewrite(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    let lines = lines(text);
    let first_kind = |line: &str| Lexer::new(line, 0..line.len()).kind;
    let is_sign = |line: &str| matches!(first_kind(line), Kind::Plus | Kind::Minus);
    let needs_left = |line: &str| {
        matches!(first_kind(line), Kind::Times | Kind::Over | Kind::Caret) || first_kind(line).is_relation()
    };
    let indent = |line: &str| text[..offset(text, line)].bytes().rev().take_while(|byte| b" \t".contains(byte)).count();
    let may_continue = |before, line| is_sign(line) || needs_left(line) || indent(line) > indent(before);
    if !lines.windows(2).any(|pair| !is_terminated(pair[0]) && may_continue(pair[0], pair[1])) {
        return Ok(());
    }
    // Inside brackets, only a list without commas is read line by line.
    let has_commas = has_any(text, ",;");
    let brackets = |line: &str| -> i64 {
        let step = |byte| match byte {
            b'(' => 1,
            b')' => -1,
            b'[' | b'{' => i64::from(has_commas),
            b']' | b'}' => -i64::from(has_commas),
            _ => 0,
        };
        if has_any(line, "()[]{}") { line.bytes().map(step).sum() } else { 0 }
    };
    let terminators = lines.iter().filter(|line| is_terminated(line)).count();
    let uses_relations = lines.iter().any(|line| has_relation(line));
    let uses_signs = first_kind(lines[0]) == Kind::Plus;
    let (mut item, mut depth) =
        (Item { last_line: lines[0], has_relation: has_relation(lines[0]) }, brackets(lines[0]));
    for &line in &lines[1..] {
        let (before, at) = (item.last_line, offset(text, line));
        // The part of this line that would go on with the item.
        let head = if has_commas { line.split([',', ';']).next().unwrap_or(line) } else { line };
        let is_open = depth > 0 || before.ends_with(['+', '-', '−', '*', '/', '^', '=']);
        let is_closed = is_terminated(before) || before.ends_with(':') || (item.has_relation && has_relation(head));
        let is_zero = item.has_relation && before.strip_suffix('0').is_some_and(|rest| rest.trim_end().ends_with('='));
        let continues = match () {
            _ if is_open || is_closed => false,
            _ if needs_left(line) || is_zero => needs_left(line),
            _ if !is_sign(line) => {
                if indent(line) > indent(before)
                    && !item.has_relation
                    && has_relation(head)
                    && before.ends_with(char::is_alphanumeric)
                {
                    edits.doubt(at, INDENTED);
                }
                false
            }
            _ => {
                let is_plus = first_kind(line) == Kind::Plus && !uses_signs;
                let (is_indented, is_spaced) = (indent(line) > indent(before), line.chars().nth(1) == Some(' '));
                // Three signs that a line goes on: a plus, its layout, and that one of the two is no whole equation.
                let signs =
                    [is_plus, is_indented || is_spaced, uses_relations].into_iter().filter(|&sign| sign).count();
                let continues = signs >= 2 || (terminators > 0 && (is_spaced || signs >= 1 || is_terminated(line)));
                if continues && !(terminators > 1 && is_spaced) {
                    edits.doubt(at, JOINED);
                } else if !continues && (is_plus || is_indented || uses_relations || has_commas) {
                    edits.doubt(at, APART);
                }
                continues
            }
        };
        if continues {
            edits.blank(span(text, before).end..at);
        }
        let tail = if has_commas { line.rsplit([',', ';']).next().unwrap_or(line) } else { line };
        let inherits = (continues || is_open) && tail.len() == line.len();
        item = Item { last_line: line, has_relation: has_relation(tail) || (inherits && item.has_relation) };
        depth += brackets(line);
    }
    Ok(())
}
