//! The comments of other programs, and their marks for a line that goes on.

use super::edits::Edits;
use crate::text::encoding::is_line_end;
use crate::text::fault::{Parsed, refuse};

pub(super) fn rewrite(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    // Elsewhere, two minus signs cancel.
    let is_macaulay = ["QQ[", "ZZ/", "ideal("].iter().any(|sign| text.contains(sign));
    let (mut at, mut line_end) = (0, 0);
    while let Some(skipped) = text[at..].find(['#', '%', '/', '(', '-', '.', '\\', '`']) {
        let start = at + skipped;
        let (before, rest) = text.split_at(start);
        if line_end <= start {
            line_end = start + rest.find(is_line_end).unwrap_or(rest.len());
        }
        let line = &text[start..line_end];
        let follows_item = || {
            before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| is_line_end(c) || ";,".contains(c))
        };
        let is_comment = |mark: &str| {
            line.starts_with(mark)
                && (follows_item() || (before.ends_with([' ', '\t']) && has_words(&line[mark.len()..])))
        };
        // Maxima's constants.
        let constant =
            line.strip_prefix('%').map(|rest| &rest[..rest.bytes().take_while(u8::is_ascii_alphanumeric).count()]);
        if matches!(constant, Some("pi" | "e" | "i")) {
            edits.blank(start..start + 1);
            at = start + 1;
            continue;
        }
        let closing = [("/*", "*/"), ("(*", "*)")].into_iter().find(|marks| rest.starts_with(marks.0));
        let end = if let Some((_, closing)) = closing {
            let Some(length) = rest[2..].find(closing) else { return refuse(start, "this comment is never closed") };
            start + length + 4
        } else if line.starts_with('#')
            || ["%", "//", "```"].into_iter().any(is_comment)
            || (is_macaulay && is_comment("-- "))
        {
            line_end
        } else if line.starts_with("//") && before.ends_with(' ') && !is_denominator(&line[2..]) {
            return refuse(start, "`//` is ambiguous here: write / for a quotient, or # for a comment");
        } else if ["...", "\\"]
            .iter()
            .any(|mark| line.strip_prefix(mark).is_some_and(|after| after.trim_start().is_empty()))
        {
            // A backslash joins even the halves of a number.
            let next = text[line_end..].trim_start_matches(is_line_end);
            edits.replace(start..text.len() - next.len(), if line.starts_with('.') { " " } else { "" });
            at = text.len() - next.len();
            continue;
        } else {
            at = start
                + if rest.starts_with("\\\\") || rest.starts_with("\\%") || rest.starts_with("//") { 2 } else { 1 };
            continue;
        };
        edits.blank(start..end);
        at = end;
    }
    Ok(())
}

/// Whether the text opens with a word, where an operand would open with a number or a letter or two.
fn has_words(text: &str) -> bool {
    let is_word = |word: &str| word.chars().take_while(|c| c.is_alphabetic()).count() >= 3;
    text.split_whitespace().take(2).any(is_word) && !text.trim_start().starts_with(['+', '-', '*', '/', '='])
}

/// Whether the text opens as the rest of Julia's `1 // 2` does.
fn is_denominator(text: &str) -> bool {
    text.trim_start().starts_with(|first: char| first.is_ascii_digit())
}
