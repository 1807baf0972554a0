//! Exact coordinates as text.

use std::fmt;

use zeroset_impls::{Integers, PolynomialRing};
use zeroset_traits::Poly;

use super::formula::{root, spaced};
use crate::answer::forms::{ExactValue, Form, Root};

/// `-3/2`, `(1 + sqrt(5))/2`, `root of x^3 - 2 near 1.25992104989487`, `2*pi/3` or `2*pi - acos(1/3)`.
impl fmt::Display for ExactValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.form {
            Form::Algebraic(root) => write_root(root, &self.name, out),
            Form::Arccosine { half_turns, cosine, is_negative } => {
                match (half_turns.is_zero(), is_negative) {
                    (true, false) => {}
                    (true, true) => write!(out, "-")?,
                    (false, _) => write!(out, "{half_turns}*pi {} ", if *is_negative { '-' } else { '+' })?,
                }
                write!(out, "acos(")?;
                write_root(cosine, "c", out)?;
                write!(out, ")")
            }
            Form::InUnit(form, unit) => {
                let angle = Self { name: self.name.clone(), form: (**form).clone() };
                write!(out, "{}*({angle}){}", unit.factor.clone().recip(), if unit.has_pi { "/pi" } else { "" })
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

fn write_root(Root { minimal, disc, is_upper }: &Root, name: &str, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let polynomial = || PolynomialRing::new(Integers, [name]).from_univariate(&minimal.polynomial, 0);
    if minimal.polynomial.degree() <= Some(2)
        && let Some(formula) = root(&polynomial(), if *is_upper { '+' } else { '-' })
    {
        return out.write_str(&formula);
    }
    write!(out, "root of {} near {}", minimal.text.get_or_init(|| spaced(polynomial())), disc.real_side())?;
    let imaginary = disc.imaginary_side().to_string();
    match imaginary.strip_prefix('-') {
        _ if disc.imaginary.is_zero() => Ok(()),
        Some(magnitude) => write!(out, " - {magnitude}i"),
        None => write!(out, " + {imaginary}i"),
    }
}
