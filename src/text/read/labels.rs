//! What stands around an equation on its line: a prompt, a bullet, or its number at either end. And a heading.

use super::dialect::is_reserved;
use super::draft::{Edits, lines, offset, span};
use super::fault::{Parsed, refuse};
use crate::problem::expr::functions::Function;

/// No equation starts with one of these.
const PROMPTS: [&str; 4] = [">>> ", ">> ", "julia> ", "sage: "];
/// One of these counts only if the first line starts with it.
const BULLETS: [&str; 7] = ["> ", "? ", "* ", "• ", "◦ ", "· ", "▪ "];
const ROMAN: [&str; 12] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];
/// No label is longer than `(eq. 12.34a)`.
const LONGEST_LABEL: usize = 14;

/// Blanks prompts, bullets, a heading and the fences of Markdown.
pub(super) fn remove_prompts(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    let (fences, mut lines): (Vec<_>, Vec<_>) = lines(text).into_iter().partition(|line| line.starts_with("```"));
    for fence in fences {
        edits
            .blank(span(text, &fence[..fence.find(|c: char| c != '`' && !c.is_alphanumeric()).unwrap_or(fence.len())]));
    }
    lines.retain(|line| !line.starts_with('#'));
    if lines.len() > 1 && is_heading(lines[0]) {
        edits.blank(span(text, lines.remove(0)));
    }
    let first = lines.first().copied().unwrap_or_default();
    // A brace before each line stands for one tall brace.
    let brace = (first.starts_with('{') && !text.contains('}')).then_some("{");
    let bullet = BULLETS.into_iter().find(|bullet| first.starts_with(bullet)).or(brace);
    let marks: Vec<_> = PROMPTS.into_iter().chain(bullet).chain(first.starts_with(">>>").then_some("... ")).collect();
    for line in lines {
        if let Some(rest) = marks.iter().find_map(|mark| line.strip_prefix(mark)).or_else(|| after_cell_number(line)) {
            edits.blank(offset(text, line)..offset(text, rest));
        }
    }
    Ok(())
}

/// Blanks the numbers before or after the equations.
pub(super) fn remove_numbers(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    let lines = lines(text);
    if let Some(rule) = lines.iter().find(|line| line.len() > 2 && line.chars().all(|c| "-−─_ ".contains(c))) {
        return refuse(offset(text, rule), "a rule is not read: write a fraction as (a)/(b), on one line");
    }
    if lines.len() > 1 && lines.iter().all(|line| line.starts_with("- ") && line.contains('=')) {
        let cause = "the dash before each line is read as a minus sign; remove it if it is a bullet";
        edits.doubt(offset(text, lines[0]), cause);
    }
    remove_leading(text, &lines, edits)?;
    remove_trailing(text, &lines, edits)
}

const NUMBER_OR_FACTOR: &str = "this is ambiguous: remove it if it numbers the equation, or write * if it is a factor";

/// Whether the line is words before a colon, as `Solve the following system:` is.
fn is_heading(line: &str) -> bool {
    line.strip_suffix(':').is_some_and(|words| {
        words.chars().take_while(|c| c.is_alphabetic()).count() > 2
            && !["restart", "exists", "forall"].iter().any(|keyword| words.starts_with(keyword))
            && words.chars().all(|c| c.is_alphanumeric() || " ,.".contains(c))
    })
}

/// The rest of a line that starts as `In[1]:=`, `In [1]:`, `Out[1]=` or `i1 :`.
fn after_cell_number(line: &str) -> Option<&str> {
    let rest = ["In[", "In [", "Out[", "i"].iter().find_map(|start| line.strip_prefix(start))?;
    let rest = rest.strip_prefix(|c: char| c.is_ascii_digit())?.trim_start_matches(|c: char| c.is_ascii_digit());
    let ends: &[&str] = if line.starts_with('i') { &[" : "] } else { &["]:=", "]:", "]="] };
    ends.iter().find_map(|end| rest.strip_prefix(end))
}

/// Whether the labels count on by one, in digits, letters or Roman numerals.
fn is_sequence(labels: &[&str]) -> bool {
    let ways: [fn(&str) -> Option<usize>; 3] = [
        |label| label.rsplit(['.', ' ']).next()?.parse().ok(),
        |label| ROMAN.iter().position(|numeral| numeral.eq_ignore_ascii_case(label)),
        |label| match label.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.').as_bytes() {
            [letter] if letter.is_ascii_alphabetic() => Some(usize::from(*letter)),
            _ => None,
        },
    ];
    let follows = |way: &fn(&str) -> Option<usize>, pair: &[&str]| {
        way(pair[0]).zip(way(pair[1])).is_some_and(|(first, second)| second.checked_sub(first) == Some(1))
    };
    labels.len() > 1 && ways.iter().any(|way| labels.windows(2).all(|pair| follows(way, pair)))
}

/// The label and the rest of a line that starts as `1. `, `1) `, `1: `, `(1) ` or `[1] `.
fn leading(line: &str) -> Option<(&str, &str)> {
    let length = line.bytes().take(LONGEST_LABEL).position(|byte| byte == b' ' || byte == b'\t')?;
    let (head, rest) = (&line[..length], line[length..].trim_start());
    let label = head.strip_suffix([')', '.', ':', ']'])?.trim_end_matches(')').trim_start_matches(['(', '[']);
    let is_label = !label.is_empty() && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
    // `(a) (x + 1)` is a product, and `1. x + 2. y` is how Mathematica writes floating-point coefficients.
    let is_factor = (head.starts_with('(') && rest.starts_with('(') && label.starts_with(char::is_alphabetic))
        || (head.ends_with('.') && rest.contains(". "));
    (is_label && !is_factor && !rest.starts_with(['*', '/', '^', '=', '+'])).then_some((label, rest))
}

fn remove_leading(text: &str, lines: &[&str], edits: &mut Edits<'_>) -> Parsed<()> {
    if lines.first().is_none_or(|first| leading(first).is_none()) {
        return Ok(());
    }
    let found: Vec<_> = lines.iter().filter_map(|line| Some((*line, leading(line)?))).collect();
    let labels: Vec<_> = found.iter().map(|(_, (label, _))| *label).collect();
    let is_numbered =
        lines[0].starts_with("(1)") || (labels.len() > 1 && labels[0].starts_with(|c: char| c.is_ascii_digit()));
    if is_sequence(&labels) || (labels.len() == 1 && (lines[0].starts_with("1)") || lines[0].starts_with("1:"))) {
        for (line, (_, rest)) in found {
            edits.blank(offset(text, line)..offset(text, rest));
        }
    } else if lines[0].contains('=') && is_numbered {
        return refuse(offset(text, lines[0]), NUMBER_OR_FACTOR);
    }
    Ok(())
}

/// The equation, the gap and the label of a line that ends as `  (1)`, ` ... (2a)` or ` [ii]`.
fn trailing(line: &str) -> Option<(&str, &str, &str)> {
    let inner = line.trim_end_matches([',', ';', '.']).strip_suffix([')', ']'])?;
    let length = inner.bytes().rev().take(LONGEST_LABEL).position(|byte| byte == b'(' || byte == b'[')?;
    let (before, label) = (&inner[..inner.len() - length - 1], &inner[inner.len() - length..]);
    let spaced = before.trim_end();
    let undotted = spaced.trim_end_matches(['.', '…', '-', '→', '>']);
    let equation = if spaced.len() - undotted.len() >= 3 { undotted.trim_end() } else { spaced };
    let number = label.trim_start_matches(['e', 'E', 'q', 'n', '.', ' ']);
    let digits = number.trim_end_matches(|c: char| c.is_ascii_lowercase());
    let is_number =
        digits.starts_with(|c: char| c.is_ascii_digit()) && digits.bytes().all(|b| b.is_ascii_digit() || b == b'.');
    let is_label = is_number || label == "*" || ROMAN.iter().any(|numeral| numeral.eq_ignore_ascii_case(label));
    let word = equation.rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let is_argument = is_reserved(word) || Function::named(word).is_some();
    let is_whole = equation.ends_with(|last: char| last.is_alphanumeric() || ")]|,.;".contains(last));
    (is_label && is_whole && !is_argument && equation.len() < before.len())
        .then(|| (equation, &before[equation.len()..], label))
}

fn remove_trailing(text: &str, lines: &[&str], edits: &mut Edits<'_>) -> Parsed<()> {
    let found: Vec<_> = lines.iter().filter_map(|line| trailing(line)).collect();
    let is_counted = is_sequence(&found.iter().map(|found| found.2).collect::<Vec<_>>());
    for (equation, gap, label) in found {
        let is_integer = label.bytes().all(|byte| byte.is_ascii_digit());
        let is_apart = gap.len() > 1 || gap == "\t" || equation.ends_with([',', ';']);
        if is_counted || (is_apart && (is_integer || label == "*")) {
            edits.blank(offset(text, gap)..span(text, label).end + 1);
        } else if is_integer || is_apart {
            return refuse(span(text, gap).end, NUMBER_OR_FACTOR);
        }
    }
    Ok(())
}
