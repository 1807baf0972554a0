//! The parts of which every JSON answer is made.

use std::fmt::Display;

use serde::ser::{Error as _, SerializeMap};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;
#[cfg(feature = "cli")]
use zeroset_impls::Integer;
use zeroset_impls::Rational;
#[cfg(feature = "cli")]
use zeroset_traits::Guarantee;

#[cfg(feature = "cli")]
use crate::algebra::domain::AnyField;
use crate::data::region::Side;

/// Enough digits to tell doubles apart.
pub(crate) const APPROXIMATION_DIGITS: usize = 17;

/// A value as the string that it displays.
pub(crate) struct Text<T>(pub T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A value as the number that it displays, of any length.
pub(crate) struct Number<T>(pub T);

impl<T: Display> Serialize for Number<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// A value that is built only if it is written.
#[cfg(feature = "cli")]
pub(crate) struct Lazy<F>(pub F);

#[cfg(feature = "cli")]
impl<T: Serialize, F: Fn() -> T> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0().serialize(serializer)
    }
}

/// The fields that every answer has.
#[cfg(feature = "cli")]
#[derive(Serialize)]
pub(crate) struct Head<'a> {
    variables: &'a [String],
    characteristic: Text<&'a Integer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    extension: Option<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    parameters: &'a [String],
    guarantee: Text<Guarantee>,
}

#[cfg(feature = "cli")]
impl<'a> Head<'a> {
    pub fn new(variables: &'a [String], characteristic: &'a Integer, guarantee: Guarantee) -> Self {
        Self {
            variables,
            characteristic: Text(characteristic),
            extension: None,
            parameters: &[],
            guarantee: Text(guarantee),
        }
    }

    /// With what `field` has beyond its prime field.
    pub fn over(self, field: &'a AnyField) -> Self {
        Self { extension: field.modulus().map(|modulus| modulus.to_string()), parameters: field.parameters(), ..self }
    }
}

/// The empty set has dimension -1.
pub(crate) fn dimension(dimension: Option<usize>) -> i64 {
    dimension.map_or(-1, |dimension| dimension as i64)
}

pub(crate) fn ends(side: &Side) -> [Text<&Rational>; 2] {
    [Text(&side.lower), Text(&side.upper)]
}

pub(super) fn sides(sides: &[Side]) -> Vec<[Text<&Rational>; 2]> {
    sides.iter().map(ends).collect()
}

pub(super) fn approximation(side: &Side) -> Number<String> {
    Number(side.approximation(APPROXIMATION_DIGITS))
}

/// Writes the fields of an object that have a value.
pub(super) struct Fields<M>(pub M);

impl<M: SerializeMap> Fields<M> {
    pub fn put(&mut self, name: &str, value: impl Serialize) -> Result<(), M::Error> {
        self.0.serialize_entry(name, &value)
    }

    pub fn maybe(&mut self, name: &str, value: Option<impl Serialize>) -> Result<(), M::Error> {
        value.map_or(Ok(()), |value| self.put(name, value))
    }
}
