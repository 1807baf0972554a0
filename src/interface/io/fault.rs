//! What is wrong with a text, and where.

use zeroset_traits::{Error, SyntaxError};

use super::lexer::is_line_end;

/// Characters shown on each side of the caret.
const EXCERPT_REACH: usize = 40;

pub(super) type Parsed<T> = Result<T, Box<Fault>>;

/// A fault at a byte offset.
#[derive(Debug)]
pub(super) struct Fault {
    pub(super) at: usize,
    pub(super) cause: Cause,
}

#[derive(Debug)]
pub(super) enum Cause {
    Syntax(String),
    Limit(String),
    /// The text needs expanding, and its size has not been estimated yet.
    Unestimated,
}

impl Cause {
    pub(super) fn at(self, at: usize) -> Box<Fault> {
        Box::new(Fault { at, cause: self })
    }
}

#[cold]
pub(super) fn refuse<T>(at: usize, cause: impl Into<String>) -> Parsed<T> {
    Err(Cause::Syntax(cause.into()).at(at))
}

#[cold]
pub(super) fn exceed<T>(at: usize, cause: impl Into<String>) -> Parsed<T> {
    Err(Cause::Limit(cause.into()).at(at))
}

/// `text`, cut short enough to stand in a message.
pub(super) fn brief(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_REACH) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

impl Fault {
    /// The error that shows this place in `text`.
    pub(super) fn locate(self, text: &str) -> Error {
        let (before, after) = text.split_at(self.at);
        let line = 1 + before.matches(is_line_end).count() - before.matches("\r\n").count();
        let before = before.rsplit(is_line_end).next().unwrap_or_default();
        let after = after.split(is_line_end).next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let before = match before.char_indices().rev().nth(EXCERPT_REACH) {
            Some((start, _)) => format!("…{}", &before[start..]),
            None => before.to_owned(),
        };
        let shown = format!("{before}{}", brief(after)).replace(char::is_control, " ");
        let excerpt = format!("  {shown}\n  {}^", " ".repeat(before.chars().count()));
        match self.cause {
            Cause::Syntax(cause) => SyntaxError::new(line, column, excerpt, cause).into(),
            Cause::Limit(cause) => Error::limit(SyntaxError::new(line, column, excerpt, cause).to_string()),
            Cause::Unestimated => unreachable!("the parser estimates and starts again"),
        }
    }
}
