//! Messages and exit statuses.

use std::fmt::Display;
use std::io::Write;

use zeroset::Error;

pub type Outcome<T = ()> = Result<T, Failure>;

/// Why the command gives no answer.
#[derive(Debug)]
pub struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    /// Bad input or usage.
    pub fn usage(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    /// Neither the user's fault nor a limit.
    pub fn other(message: impl Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    /// The same failure, said of a file or a flag.
    pub fn within(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    pub fn followed_by(self, text: &str) -> Self {
        Self { message: self.message + text, ..self }
    }

    /// Prints the message, and returns the status.
    pub fn report(self) -> u8 {
        say(format_args!("error: {}", self.message));
        self.status
    }
}

/// Writes a line to standard error. If that is closed, the status still tells.
pub fn say(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Syntax(_) | Error::Invalid(_) => Self::usage(error),
            Error::Limit(message) => Self { status: 3, message },
            _ => Self::other(error),
        }
    }
}
