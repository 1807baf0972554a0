//! What a caller asks of a solver that it knows only by name.

use std::fmt::Display;
use std::str::FromStr;

use zeroset_traits::{Error, Result};

use crate::Number;

/// The settings of one call.
///
/// ```
/// use zeroset_plugin::Options;
///
/// let options = Options::default().with_precision(100).with("max-boxes", 500);
/// assert_eq!((options.value("max-boxes")?, options.flag("complex")?), (Some(500_u64), false));
/// # Ok::<(), zeroset_plugin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// No side of a solution's box should exceed `2^-precision · max(1, |x|)`. The default is 64.
    pub precision: u32,
    /// The ends of each side of the box to search; empty for none.
    pub region: Vec<[Number; 2]>,
    /// Names and values. A solver is never given a name that its [`Description`](crate::Description) lacks.
    pub settings: Vec<(String, String)>,
}

impl Default for Options {
    fn default() -> Self {
        Self { precision: 64, region: Vec::new(), settings: Vec::new() }
    }
}

impl Options {
    /// Sets the [`precision`](Self::precision).
    pub fn with_precision(self, bits: u32) -> Self {
        Self { precision: bits, ..self }
    }

    /// Sets the [`region`](Self::region).
    pub fn with_box(self, sides: Vec<[Number; 2]>) -> Self {
        Self { region: sides, ..self }
    }

    /// Adds a setting. The value of a flag is `true`.
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.settings.push((name.to_owned(), value.to_string()));
        self
    }

    /// The last value of the setting `name`. Fails if that is no `T`.
    pub fn value<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>> {
        let parse = |(_, value): &(String, String)| {
            value.parse().map_err(|cause| Error::invalid(format!("the option {name} cannot be {value:?}: {cause}")))
        };
        self.settings.iter().rfind(|(given, _)| given == name).map(parse).transpose()
    }

    /// Whether the setting `name` is `true`.
    pub fn flag(&self, name: &str) -> Result<bool> {
        Ok(self.value(name)?.unwrap_or(false))
    }
}

/// A [service](zeroset_traits::Context::with_service) that says how many threads a plugin may use; 0 for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threads(pub u32);
