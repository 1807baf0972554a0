//! The public door to the input language.

use std::ops::Range;
use std::str::FromStr;

use zeroset_impls::{Integer, Rational};
use zeroset_traits::{Error, Result};

use super::encoding::decode;
use super::fault::Parsed;
use super::header::{self, Header};
use super::lexer::{Kind, Lexer};
use super::parser::{Scope, constant};
use super::variables::Variables;
use crate::data::system::System;

/// Reads systems in the plain form or in msolve's. Without options, `text.parse::<System>()` does the same.
///
/// ```
/// use zeroset::Reader;
///
/// let reader = Reader::default().with_variables(["y", "x"]).with_characteristic(7.into());
/// let system = reader.read("(x + y)^7 = 1; x != 0")?;
/// assert_eq!(system.equations()[0].to_string(), "y^7+x^7+6");
/// assert_eq!(system.inequations()[0].to_string(), "x");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    variables: Option<Vec<String>>,
    characteristic: Option<Integer>,
    zeros: bool,
}

impl Reader {
    /// Declares the variables, greatest first, in place of those that the text lists or uses.
    pub fn with_variables(self, variables: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { variables: Some(variables.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets the characteristic, in place of the text's own.
    pub fn with_characteristic(self, characteristic: Integer) -> Self {
        Self { characteristic: Some(characteristic), ..self }
    }

    /// Whether to keep the equations `0 = 0`, for a caller to whom the place of each polynomial matters.
    pub fn with_zeros(self, zeros: bool) -> Self {
        Self { zeros, ..self }
    }

    /// Reads a text, or the bytes of a file in UTF-8, UTF-16 or UTF-32.
    pub fn read(&self, bytes: impl AsRef<[u8]>) -> Result<System> {
        self.read_all([decode(bytes.as_ref())])
    }

    /// Reads one system from several texts, each complete in itself. Errors count them as consecutive lines.
    pub fn read_all(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<System> {
        let texts: Vec<_> = texts.into_iter().collect();
        let texts: Vec<_> = texts.iter().map(|text| text.as_ref().trim_start_matches('\u{feff}')).collect();
        let mut start = 0;
        let place = |text: &&str| {
            let part = start..start + text.len();
            start = part.end + 1;
            part
        };
        let parts: Vec<_> = texts.iter().map(place).collect();
        match texts[..] {
            [] => Err(Error::invalid("there is no equation")),
            [text] => self.read_parts(text, &parts),
            _ => self.read_parts(&texts.join("\n"), &parts),
        }
    }

    /// The exact value of a text without variables, such as `-1.5`, `1/3` or `2^61-1`.
    pub fn number(text: &str) -> Result<Rational> {
        constant(Lexer::new(text, 0..text.len())).map_err(|fault| fault.locate(text))
    }

    /// The value of a text such as `0` or `2^61-1`. Fails unless it is zero or a prime.
    pub fn characteristic(text: &str) -> Result<Integer> {
        header::characteristic(Lexer::new(text, 0..text.len())).map_err(|fault| fault.locate(text))
    }

    fn read_parts(&self, text: &str, parts: &[Range<usize>]) -> Result<System> {
        self.characteristic.iter().try_for_each(System::check_characteristic)?;
        let declared = self.variables.as_deref().map(declare).transpose()?;
        let cursors = parts.iter().map(|part| Lexer::new(text, part.clone())).collect();
        self.parse(cursors, declared).map_err(|fault| fault.locate(text))
    }

    fn parse<'a>(&self, mut texts: Vec<Lexer<'a>>, declared: Option<Variables<'a>>) -> Parsed<System> {
        let header = if let [only] = texts[..] { Header::find(only)? } else { None };
        let is_plain = header.is_none();
        let characteristic = match (&self.characteristic, &header) {
            (None, Some(header)) => header::characteristic(header.characteristic)?,
            (given, _) => given.clone().unwrap_or_default(),
        };
        let listed = header.map(|header| {
            texts[0] = header.body;
            header.variables
        });
        let variables = declared.or(listed).map_or_else(|| Variables::infer(&texts), Ok)?;
        let ring = variables.ring();
        let scope = Scope { variables: &variables, ring: &ring, characteristic: &characteristic, is_plain };
        let read = scope.relations(&texts)?;
        let (mut equations, inequations) = (read.equations, read.inequations);
        equations.retain(|equation| self.zeros || !equation.is_zero());
        Ok(System::from_checked_parts(ring, characteristic, equations, inequations))
    }
}

fn declare(names: &[String]) -> Result<Variables<'_>> {
    let mut variables = Variables::default();
    for name in names {
        let cursor = Lexer::new(name, 0..name.len());
        if cursor.kind != Kind::Name || cursor.following().kind != Kind::End {
            return Err(Error::invalid(format!("{name:?} is not the name of a variable")));
        }
        variables.declare(&cursor).map_err(|fault| match fault.locate(name) {
            Error::Syntax(error) => Error::invalid(error.cause),
            other => other,
        })?;
    }
    Ok(variables)
}

impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::default().read_all([text])
    }
}
