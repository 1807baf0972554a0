//! The input files of PHCpack and Bertini.

use super::edits::{Edits, offset, span};
use crate::text::encoding::is_line_end;
use crate::text::fault::{Parsed, brief, refuse};
use crate::text::lexer::{Kind, Lexer};

pub(super) fn rewrite(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    let first = text.split_whitespace().next().unwrap_or_default();
    if first.starts_with(|first: char| first.is_ascii_digit()) {
        phcpack(text, edits);
    } else if ["CONFIG", "INPUT", "variable_group", "hom_variable_group", "function", "variable", "constant"]
        .contains(&first)
        && !(edits.is_declared)(first)
        && text.contains("function")
        && text.contains("variable")
    {
        return bertini(text, edits);
    }
    Ok(())
}

/// A line with the number of polynomials, and perhaps that of the variables. Then the polynomials, each up to a
/// semicolon. Whatever follows them, such as a title or solutions, is no part of the system.
fn phcpack(text: &str, edits: &mut Edits<'_>) {
    let Some((head, body)) = text.trim_start().split_once(is_line_end) else { return };
    let counts: Option<Vec<usize>> = head.split_whitespace().take(3).map(|count| count.parse().ok()).collect();
    let Some([count @ 1..=usize::MAX] | [count @ 1..=usize::MAX, _]) = counts.as_deref() else { return };
    let Some((last, _)) = body.match_indices(';').nth(count - 1) else { return };
    let (polynomials, rest) = body.split_at(last + 1);
    // A further polynomial shows that the first line is no count.
    let next = rest.trim_start().split(is_line_end).next().unwrap_or_default();
    if next.contains(';') && !next.contains(':') {
        return;
    }
    if !next.is_empty() && !next.contains(':') && !next.starts_with(char::is_uppercase) {
        edits.doubt(offset(text, next), format!("the first line counts {count} polynomials, so the rest is not read"));
    }
    edits.blank(0..offset(text, body));
    edits.blank(span(text, rest));
    join_lines(text, polynomials, edits);
    let mut tokens = Lexer::new(text, span(text, polynomials)).tokens();
    if let Some(unit) = tokens.find(|token| matches!(token.text(), "i" | "I") && !(edits.is_declared)(token.text())) {
        let name = unit.text();
        edits.doubt(
            unit.start,
            format!("`{name}` is read as a variable; for PHCpack's imaginary unit, add --imaginary {name}"),
        );
    }
}

fn join_lines(text: &str, part: &str, edits: &mut Edits<'_>) {
    part.matches(is_line_end).for_each(|line_end| edits.blank(span(text, line_end)));
}

/// Statements up to a semicolon, between `INPUT` and `END`. They declare variables, functions and constants, and
/// give the last two their values. The functions are the equations; any other name with a value is a definition.
fn bertini(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    let body = match text.split_once("INPUT") {
        Some((_, body)) => body,
        None if text.trim_start().starts_with("CONFIG") => text.split_once("END;").map_or(text, |parts| parts.1),
        None => text,
    };
    edits.blank(0..offset(text, body));
    let (mut variables, mut functions) = (Vec::new(), Vec::new());
    for whole in body.split_inclusive(';') {
        let (place, head) = (span(text, whole), Lexer::new(text, span(text, whole.trim_start())));
        let names = head.tokens().skip(1).filter(|token| token.kind == Kind::Name);
        match head.text() {
            "END" => {
                edits.blank(place.start..text.len());
                break;
            }
            "variable_group" | "variable" | "hom_variable_group" => {
                if head.text().starts_with("hom") {
                    edits.doubt(
                        head.start,
                        "these are read as affine variables; add an equation such as x = 1 to choose a chart",
                    );
                }
                variables.extend(names.map(|name| name.name().into_owned()));
            }
            "function" => functions.extend(names),
            "constant" | "subfunction" => {}
            "random" | "random_real" | "pathvariable" | "parameter" | "definedSubfunction" => {
                let remedy =
                    "declare a constant and give it a value, or declare a variable and name it in --parameters";
                return refuse(head.start, format!("Bertini's `{}` is not supported: {remedy}", head.text()));
            }
            name => {
                let sign = head.following();
                if let Some(place) =
                    functions.iter().position(|function| function.text() == name).filter(|_| sign.kind == Kind::Equal)
                {
                    functions.remove(place);
                    edits.blank(head.start..sign.end);
                } else if sign.kind == Kind::Equal {
                    edits.replace(sign.start..sign.end, ":=");
                }
                join_lines(text, whole, edits);
                continue;
            }
        }
        edits.blank(place);
    }
    if let Some(function) = functions.first() {
        return refuse(
            function.start,
            format!("the function `{}` is declared, and never given", brief(function.text())),
        );
    }
    let mut tokens = Lexer::new(text, span(text, body)).tokens();
    if let Some(unit) = tokens.find(|token| token.text() == "I" && !variables.iter().any(|name| name == "I"))
        && !(edits.is_declared)("I")
    {
        return refuse(unit.start, "`I` is Bertini's imaginary unit: add --imaginary I");
    }
    edits.variables = Some(variables);
    Ok(())
}
