//! Exact coordinates as text.

use std::fmt;

use zeroset_impls::{Integers, PolynomialRing};

use super::formula::{root, spaced};
use crate::plan::problem::{ExactValue, Form, Root};

/// `-3/2`, `(1 + sqrt(5))/2`, `root of x^3 - 2 near 1.25992104989487`, `2*pi/3` or `acos(1/3)`.
impl fmt::Display for ExactValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.form {
            Form::Algebraic(root) => out.write_str(&text(root, &self.name)),
            Form::Arccosine { cosine, is_negative } => {
                write!(out, "{}acos({})", if *is_negative { "-" } else { "" }, text(cosine, "c"))
            }
            Form::HalfTurns(multiple) => {
                match multiple.numer().to_i8() {
                    Some(1) => write!(out, "pi")?,
                    Some(-1) => write!(out, "-pi")?,
                    _ => write!(out, "{}*pi", multiple.numer())?,
                }
                if multiple.is_integer() { Ok(()) } else { write!(out, "/{}", multiple.denom()) }
            }
        }
    }
}

fn text(Root { polynomial, disc, is_upper }: &Root, name: &str) -> String {
    let polynomial = PolynomialRing::new(Integers, [name]).from_univariate(polynomial, 0);
    root(&polynomial, if *is_upper { '+' } else { '-' }).unwrap_or_else(|| {
        let (real, imaginary) = (disc.real_side(), disc.imaginary_side().to_string());
        let near = match imaginary.strip_prefix('-') {
            _ if disc.imaginary.is_zero() => real.to_string(),
            Some(magnitude) => format!("{real} - {magnitude}i"),
            None => format!("{real} + {imaginary}i"),
        };
        format!("root of {} near {near}", spaced(&polynomial))
    })
}
