//! The one error type of the workspace.

use std::fmt;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a system of polynomial equations.
    Syntax(Box<SyntaxError>),
    /// The problem or an option lies outside the method's domain.
    Invalid(String),
    /// A stated limit was reached.
    Limit(String),
    /// The method is unable to decide; another method or more precision may.
    Undecided(String),
    /// A file, a plugin or another process failed.
    External(String),
    /// An observer stopped the run.
    Cancelled,
}

impl Error {
    /// An [`Error::Invalid`].
    pub fn invalid(cause: impl Into<String>) -> Self {
        Self::Invalid(cause.into())
    }

    /// An [`Error::Limit`].
    pub fn limit(cause: impl Into<String>) -> Self {
        Self::Limit(cause.into())
    }

    /// An [`Error::Undecided`].
    pub fn undecided(cause: impl Into<String>) -> Self {
        Self::Undecided(cause.into())
    }

    /// An [`Error::External`].
    pub fn external(cause: impl Into<String>) -> Self {
        Self::External(cause.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(error) => error.fmt(out),
            Self::Invalid(cause) | Self::Limit(cause) | Self::Undecided(cause) | Self::External(cause) => {
                out.write_str(cause)
            }
            Self::Cancelled => out.write_str("the computation was cancelled"),
        }
    }
}

impl std::error::Error for Error {}

/// A fault at one place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The text around the place, and a caret on a second line.
    pub excerpt: String,
    /// What is wrong.
    pub cause: String,
}

impl SyntaxError {
    /// The fault `cause` at `line` and `column`.
    pub fn new(line: usize, column: usize, excerpt: String, cause: String) -> Self {
        Self { line, column, excerpt, cause }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}, column {}: {}\n{}", self.line, self.column, self.cause, self.excerpt)
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Self::Syntax(Box::new(error))
    }
}
