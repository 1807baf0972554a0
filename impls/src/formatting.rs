//! The text of a polynomial, for every polynomial type.

use std::fmt::{self, Write};

use zeroset_traits::Ring;

/// Writes a sum such as `x^2-3/2*x*y+1` from each coefficient and the names and exponents of its monomial.
pub(crate) fn write_sum<'a, R: Ring<Element: 'a>>(
    out: &mut fmt::Formatter<'_>,
    ring: &R,
    terms: impl Iterator<Item = (&'a R::Element, impl IntoIterator<Item = (&'a str, u64)>)>,
) -> fmt::Result {
    let (mut text, mut is_first) = (String::new(), true);
    for (coefficient, powers) in terms {
        // A term is built with a plus sign, which the first one and a negative one then drop.
        text.clear();
        text.push('+');
        write!(text, "{}", Coefficient(ring, coefficient))?;
        if is_sum(&text[1..]) {
            text.insert(1, '(');
            text.push(')');
        }
        for (name, exponent) in powers.into_iter().filter(|&(_, exponent)| exponent > 0) {
            if text == "+1" || text == "+-1" {
                text.pop();
            } else {
                text.push('*');
            }
            text.push_str(name);
            if exponent > 1 {
                text.push('^');
                text.push_str(itoa::Buffer::new().format(exponent));
            }
        }
        out.write_str(&text[usize::from(is_first || text.starts_with("+-"))..])?;
        is_first = false;
    }
    if is_first { out.write_str("0") } else { Ok(()) }
}

struct Coefficient<'a, R: Ring>(&'a R, &'a R::Element);

impl<R: Ring> fmt::Display for Coefficient<'_, R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.format(self.1, out)
    }
}

/// Whether `text` has a sign after its start and outside all brackets.
fn is_sum(text: &str) -> bool {
    if text.bytes().skip(1).all(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let mut depth = 0;
    text.bytes().enumerate().any(|(index, byte)| {
        depth += i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
        index > 0 && depth == 0 && matches!(byte, b'+' | b'-')
    })
}
