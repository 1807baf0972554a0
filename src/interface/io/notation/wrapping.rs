//! Equations that run over several lines.
//!
//! The parser goes on after a line that ends in an operator, and inside brackets. This pass decides about a line that
//! *starts* with an operator. Only a sign leaves a choice, which the other lines settle.

use super::edits::{Edits, lines, offset, span};
use crate::interface::io::fault::Parsed;
use crate::interface::io::lexer::{Kind, Lexer};

const JOINED: &str =
    "this line is read as the rest of the line before; end that with a comma if they are two equations";
const APART: &str =
    "this line is read as a new equation; if it continues the line before, move its sign to the end of that";

/// Lines that belong together, as far as is known.
struct Item<'a> {
    last_line: &'a str,
    has_relation: bool,
}

fn has_relation(line: &str) -> bool {
    line.contains(['=', '<', '>', '~', '≤', '≥', '≠', '＝'])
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
    if !lines.windows(2).any(|pair| !is_terminated(pair[0]) && (is_sign(pair[1]) || needs_left(pair[1]))) {
        return Ok(());
    }
    // Inside brackets, only a list without commas is read line by line.
    let has_commas = text.contains([',', ';']);
    let brackets = |line: &str| -> i64 {
        let step = |byte| match byte {
            b'(' => 1,
            b')' => -1,
            b'[' | b'{' => i64::from(has_commas),
            b']' | b'}' => -i64::from(has_commas),
            _ => 0,
        };
        line.bytes().map(step).sum()
    };
    let indent = |line: &str| text[..offset(text, line)].bytes().rev().take_while(|byte| b" \t".contains(byte)).count();
    let uses_terminators = lines.iter().any(|line| is_terminated(line));
    let uses_relations = lines.iter().any(|line| has_relation(line));
    let uses_signs = first_kind(lines[0]) == Kind::Plus;
    let (mut item, mut depth) =
        (Item { last_line: lines[0], has_relation: has_relation(lines[0]) }, brackets(lines[0]));
    for &line in &lines[1..] {
        let (before, at) = (item.last_line, offset(text, line));
        // The part of this line that would go on with the item.
        let head = line.split([',', ';']).next().unwrap_or(line);
        let is_open = depth > 0 || before.ends_with(['+', '-', '−', '*', '/', '^', '=']);
        let is_closed = is_terminated(before) || before.ends_with(':') || (item.has_relation && has_relation(head));
        let is_zero = item.has_relation && before.strip_suffix('0').is_some_and(|rest| rest.trim_end().ends_with('='));
        let continues = match () {
            _ if is_open || is_closed => false,
            _ if !is_sign(line) || is_zero => needs_left(line),
            _ => {
                let is_plus = first_kind(line) == Kind::Plus && !uses_signs;
                let (is_indented, is_spaced) = (indent(line) > indent(before), line.chars().nth(1) == Some(' '));
                // Three signs that a line goes on: a plus, its layout, and that one of the two is no whole equation.
                let signs =
                    [is_plus, is_indented || is_spaced, uses_relations].into_iter().filter(|&sign| sign).count();
                let continues = signs >= 2 || (uses_terminators && (is_spaced || signs >= 1 || is_terminated(line)));
                if continues && !(uses_terminators && is_spaced) {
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
        let tail = line.rsplit([',', ';']).next().unwrap_or(line);
        let inherits = (continues || is_open) && tail.len() == line.len();
        item = Item { last_line: line, has_relation: has_relation(tail) || (inherits && item.has_relation) };
        depth += brackets(line);
    }
    Ok(())
}
