//! Places in a text, and the messages that point at them.

use std::sync::Arc;

use zeroset_traits::{Error, SyntaxError};

/// Characters shown on each side of the caret.
const EXCERPT_REACH: usize = 40;

pub(crate) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(crate) fn count_line_ends(text: &str) -> usize {
    text.matches(is_line_end).count() - text.matches("\r\n").count()
}

/// `text`, cut short enough to stand in a message.
pub(crate) fn brief(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_REACH) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// One of the texts of a problem, as it was written.
pub(crate) struct Text {
    pub(crate) content: String,
    /// How many lines the texts before it have.
    pub(crate) lines_before: usize,
    /// What each message about it starts with, such as "in the objective: ".
    pub(crate) context: String,
}

/// A byte offset in a text.
#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) text: Arc<Text>,
    pub(crate) at: usize,
}

impl Place {
    /// `cause` with the line, the column and an excerpt.
    pub(crate) fn show(&self, cause: &str) -> SyntaxError {
        let (before, after) = self.text.content.split_at(self.at);
        let line = 1 + self.text.lines_before + count_line_ends(before);
        let before = before.rsplit(is_line_end).next().unwrap_or_default();
        let after = after.split(is_line_end).next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let before = match before.char_indices().rev().nth(EXCERPT_REACH) {
            Some((start, _)) => format!("…{}", &before[start..]),
            None => before.to_owned(),
        };
        let shown = format!("{before}{}", brief(after)).replace(char::is_control, " ");
        let excerpt = format!("  {shown}\n  {}^", " ".repeat(before.chars().count()));
        SyntaxError::new(line, column, excerpt, format!("{}{cause}", self.text.context))
    }
}

/// `error` with its place, if there is one and the error has none yet.
pub(crate) fn located(error: Error, place: Option<&Place>) -> Error {
    match (error, place) {
        (Error::Invalid(cause), Some(place)) => place.show(&cause).into(),
        (Error::Limit(cause), Some(place)) => Error::limit(place.show(&cause).to_string()),
        (error, _) => error,
    }
}
