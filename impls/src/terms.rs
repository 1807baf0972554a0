//! What the polynomial types share: their text and their operators.

use std::fmt;

/// Writes a sum such as `x^2-3/2*x*y+1` from the texts of each coefficient and monomial; an empty monomial is 1.
pub(crate) fn write_sum(out: &mut fmt::Formatter<'_>, terms: impl Iterator<Item = (String, String)>) -> fmt::Result {
    let mut first = true;
    for (coefficient, monomial) in terms {
        let coefficient = if is_sum(&coefficient) { format!("({coefficient})") } else { coefficient };
        if !first && !coefficient.starts_with('-') {
            out.write_str("+")?;
        }
        match coefficient.as_str() {
            _ if monomial.is_empty() => out.write_str(&coefficient)?,
            "1" => out.write_str(&monomial)?,
            "-1" => write!(out, "-{monomial}")?,
            _ => write!(out, "{coefficient}*{monomial}")?,
        }
        first = false;
    }
    if first { out.write_str("0") } else { Ok(()) }
}

/// Whether `text` has a sign after its start and outside all brackets.
fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    text.bytes().enumerate().any(|(index, byte)| {
        depth += i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
        index > 0 && depth == 0 && matches!(byte, b'+' | b'-')
    })
}

/// `name^exponent`, with exponents 0 and 1 left out.
pub(crate) fn power_text(name: &str, exponent: u64) -> String {
    match exponent {
        0 => String::new(),
        1 => name.to_owned(),
        _ => format!("{name}^{exponent}"),
    }
}

/// Derives the by-value operators of a type generic in its ring from those on references.
macro_rules! owned_operators {
    ($type:ident) => {
        $crate::terms::owned_operators!($type, Add, add);
        $crate::terms::owned_operators!($type, Sub, sub);
        $crate::terms::owned_operators!($type, Mul, mul);

        impl<R: zeroset_traits::Ring> std::ops::Neg for $type<R> {
            type Output = Self;

            fn neg(self) -> Self {
                -&self
            }
        }
    };
    ($type:ident, $operator:ident, $method:ident) => {
        impl<R: zeroset_traits::Ring, Other: std::borrow::Borrow<$type<R>>> std::ops::$operator<Other> for $type<R> {
            type Output = Self;

            fn $method(self, other: Other) -> Self {
                std::ops::$operator::$method(&self, other.borrow())
            }
        }
    };
}

pub(crate) use owned_operators;
