//! What is wrong with a text, and where.

use zeroset_traits::{Error, SyntaxError};

use super::encoding::is_line_end;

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

/// What is valid but probably a mistake, at a byte offset.
pub(super) type Doubt = (usize, String);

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

pub(super) fn count_line_ends(text: &str) -> usize {
    text.matches(is_line_end).count() - text.matches("\r\n").count()
}

/// `cause` with the line, the column and an excerpt of the offset `at` in `text`.
pub(super) fn show(text: &str, at: usize, cause: String) -> SyntaxError {
    let (before, after) = text.split_at(at);
    let line = 1 + count_line_ends(before);
    let before = before.rsplit(is_line_end).next().unwrap_or_default();
    let after = after.split(is_line_end).next().unwrap_or_default();
    let column = before.chars().count() + 1;
    let before = match before.char_indices().rev().nth(EXCERPT_REACH) {
        Some((start, _)) => format!("…{}", &before[start..]),
        None => before.to_owned(),
    };
    let shown = format!("{before}{}", brief(after)).replace(char::is_control, " ");
    SyntaxError::new(line, column, format!("  {shown}\n  {}^", " ".repeat(before.chars().count())), cause)
}

impl Fault {
    /// The error that shows this place in `text`.
    pub(super) fn locate(self, text: &str) -> Error {
        self.locate_by(&|at, cause| show(text, at, cause))
    }

    /// The error whose place `show` finds.
    pub(super) fn locate_by(self, show: &dyn Fn(usize, String) -> SyntaxError) -> Error {
        match self.cause {
            Cause::Syntax(cause) => show(self.at, cause).into(),
            Cause::Limit(cause) => Error::limit(show(self.at, cause).to_string()),
            Cause::Unestimated => unreachable!("the parser estimates and starts again"),
        }
    }
}
