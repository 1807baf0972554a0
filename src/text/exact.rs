//! Exact coordinates as text.

use std::fmt;
use std::sync::Arc;

use zeroset_impls::{Integers, PolynomialRing};
use zeroset_traits::Poly;

use super::formula::{root, spaced};
use crate::answer::forms::{ExactValue, Form, Root};
use crate::data::points::Disc;

/// A polynomial of more characters than this fills a dozen lines, and is shown only once.
const LONGEST_REPEATED: usize = 1000;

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

impl ExactValue {
    /// The value as a root of a long polynomial, if that was shown with one of the `earlier` solutions, whose
    /// coordinates of this unknown are given. Hundreds of conjugate solutions may share megabytes of digits.
    pub(crate) fn by_reference<'a>(&self, mut earlier: impl Iterator<Item = &'a Self>) -> Option<impl fmt::Display> {
        let Form::Algebraic(Root { minimal, disc, .. }) = &self.form else { return None };
        minimal.text.get().filter(|text| text.len() > LONGEST_REPEATED)?;
        let shares = |other: &Self| matches!(&other.form, Form::Algebraic(root) if Arc::ptr_eq(&root.minimal, minimal));
        Some(Reference { solution: earlier.position(shares)? + 1, disc })
    }
}

struct Reference<'a> {
    solution: usize,
    disc: &'a Disc,
}

impl fmt::Display for Reference<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "root of the same polynomial as in solution {},", self.solution)?;
        write_near(self.disc, out)
    }
}

fn write_root(Root { minimal, disc, is_upper }: &Root, name: &str, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let polynomial = || PolynomialRing::new(Integers, [name]).from_univariate(&minimal.polynomial, 0);
    if minimal.polynomial.degree() <= Some(2)
        && let Some(formula) = root(&polynomial(), if *is_upper { '+' } else { '-' })
    {
        return out.write_str(&formula);
    }
    write!(out, "root of {}", minimal.text.get_or_init(|| spaced(polynomial())))?;
    write_near(disc, out)
}

fn write_near(disc: &Disc, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(out, " near {}", disc.real_side())?;
    let imaginary = disc.imaginary_side().to_string();
    match imaginary.strip_prefix('-') {
        _ if disc.imaginary.is_zero() => Ok(()),
        Some(magnitude) => write!(out, " - {magnitude}i"),
        None => write!(out, " + {imaginary}i"),
    }
}
