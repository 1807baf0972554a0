//! The comments of other programs, and their marks for a line that goes on.

use super::dialect::Dialect;
use super::draft::Edits;
use super::fault::{Parsed, refuse};
use crate::problem::place::is_line_end;

/// Blanks the comments of `dialect`. Without one, it blanks those of every program, so that the dialect can be told.
pub(super) fn rewrite(text: &str, dialect: Option<Dialect>, edits: &mut Edits<'_>) -> Parsed<()> {
    let (mut at, mut line_end) = (0, 0);
    while let Some(skipped) = text[at..].find(['#', '%', '/', '(', '-', '.', '\\']) {
        let start = at + skipped;
        let (before, rest) = text.split_at(start);
        if line_end <= start {
            line_end = start + rest.find(is_line_end).unwrap_or(rest.len());
        }
        let line = &text[start..line_end];
        let is_block = |(opening, _): &(&str, &str)| match *opening {
            "#=" => dialect == Some(Dialect::Julia) && line.starts_with(opening),
            "%{" => line.trim_end() == *opening,
            _ => line.starts_with(opening),
        };
        at = if let Some((_, closing)) =
            [("/*", "*/"), ("(*", "*)"), ("#=", "=#"), ("%{", "%}")].into_iter().find(is_block)
        {
            let Some(length) = rest[2..].find(closing) else { return refuse(start, "this comment is never closed") };
            edits.blank(start..start + length + 4)
        } else if is_comment(before, line, dialect).or_else(|cause| refuse(start, cause))? {
            edits.blank(start..line_end)
        } else if word_after("%", line) == Some("pi") {
            edits.blank(start..start + 1)
        } else if ["...", "\\"]
            .iter()
            .any(|mark| line.strip_prefix(mark).is_some_and(|after| after.trim_start().is_empty()))
        {
            // A backslash joins even the halves of a number.
            let next = text.len() - text[line_end..].trim_start_matches(is_line_end).len();
            edits.replace(start..next, if line.starts_with('.') { " " } else { "" })
        } else {
            start + if ["\\\\", "\\%", "//", "--"].iter().any(|pair| line.starts_with(pair)) { 2 } else { 1 }
        };
    }
    Ok(())
}

fn word_after<'a>(mark: &str, line: &'a str) -> Option<&'a str> {
    line.strip_prefix(mark)?.split(|character: char| !character.is_alphanumeric()).next()
}

/// Whether the rest of a `line` is a comment. Fails if it may be one, and may be mathematics.
fn is_comment(before: &str, line: &str, dialect: Option<Dialect>) -> Result<bool, &'static str> {
    let Some(mark) = ["#", "%", "//", "--"].into_iter().find(|mark| line.starts_with(mark)) else { return Ok(false) };
    let last = before.trim_end_matches([' ', '\t']).chars().next_back();
    let starts_item = last.is_none_or(|last| is_line_end(last) || ";,".contains(last));
    let (is_apart, rest) = (starts_item || before.ends_with([' ', '\t']), &line[mark.len()..]);
    Ok(match (mark, dialect) {
        ("#", _) | ("%", Some(Dialect::Matlab | Dialect::Bertini)) => true,
        ("//", Some(Dialect::Singular)) | ("--", Some(Dialect::Macaulay)) => true,
        (_, None) => is_apart,
        // These are Maxima's constants.
        ("%", _) if matches!(word_after(mark, line), Some("pi" | "e" | "i")) => false,
        // A remainder would have a number or a letter or two after its sign.
        ("%", Some(Dialect::Plain)) => {
            let is_word = |word: &str| word.chars().take_while(|letter| letter.is_alphabetic()).count() >= 3;
            starts_item || (is_apart && rest.split_whitespace().take(2).any(is_word))
        }
        ("//", Some(Dialect::Plain)) => starts_item,
        ("--", Some(Dialect::Plain)) if is_apart && rest.starts_with(' ') => {
            return Err("`--` is ambiguous here: write + for two minus signs, or # for a comment");
        }
        _ => false,
    })
}
