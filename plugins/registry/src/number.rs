//! Exact numbers as text.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use zeroset_traits::{Error, Result};

/// A rational number of any length. It is written `-3`, `22/7` or `1.25`, and displays as an integer or a fraction.
///
/// Two numbers are equal if they display alike: `2/4` is not reduced.
///
/// ```
/// use zeroset_plugin::Number;
///
/// let number: Number = "-1.25".parse()?;
/// assert_eq!((number.as_str(), number.to_f64()), ("-125/100", -1.25));
/// assert!("1/0".parse::<Number>().is_err());
/// # Ok::<(), zeroset_plugin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Number(String);

impl Number {
    /// The exact value of a double; `None` unless it is finite.
    pub fn from_f64(value: f64) -> Option<Self> {
        // No double has more decimal places.
        format!("{value:.1074}").trim_end_matches('0').trim_end_matches('.').parse().ok()
    }

    /// The value within a few units in the last place.
    pub fn to_f64(&self) -> f64 {
        let (numerator, denominator) = self.0.split_once('/').unwrap_or((&self.0, "1"));
        let denominator = denominator.trim_start_matches('0');
        // Scaled alike, neither part leaves the range of doubles unless the quotient does.
        let excess = if denominator.len() > 22 { denominator.len() } else { 0 };
        let scaled = |digits: &str| format!("{digits}e-{excess}").parse().unwrap_or(f64::NAN);
        scaled(numerator) / scaled(denominator)
    }

    /// The digits of an integer, or of a numerator and a denominator around a slash.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl TryFrom<String> for Number {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let unsigned = text.strip_prefix('-').unwrap_or(&text);
        let (whole, rest) = unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
        match rest.split_at_checked(1) {
            _ if whole.is_empty() => {}
            None if rest.is_empty() => return Ok(Self(text)),
            Some(("/", bottom)) if is_digits(bottom) && bottom.bytes().any(|byte| byte != b'0') => {
                return Ok(Self(text));
            }
            Some((".", places)) if is_digits(places) => {
                return Ok(Self(format!("{}/1{}", text.replace('.', ""), "0".repeat(places.len()))));
            }
            _ => {}
        }
        Err(Error::invalid(format!("{:?} is not an exact number", text.chars().take(40).collect::<String>())))
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.to_owned().try_into()
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self(value.to_string())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_cross_and_other_text_is_refused() {
        for value in [0.0, -10.0, 0.1, 1e300, -3e-300, 1.0 / 3.0] {
            assert!((Number::from_f64(value).unwrap().to_f64() - value).abs() <= 1e-15 * value.abs(), "{value}");
        }
        assert_eq!([f64::NAN, f64::INFINITY].map(Number::from_f64), [None, None]);
        for text in ["", "-", "+1", "1/", "/2", "1/-2", "1/00", "1.", ".5", "1e3", "1 ", "1/2/3", "1é", "0x1"] {
            assert!(text.parse::<Number>().is_err(), "{text}");
        }
    }
}
