//! Whose notation a text is in, which settles its comments, its constants and its products.

use std::ops::Range;

use super::draft::{Edits, offset};
use super::fault::{Parsed, refuse};
use super::lexer::{Kind, Lexer};
use crate::problem::expr::functions::Function;
use crate::problem::place::is_line_end;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Plain,
    Latex,
    Msolve,
    Phcpack,
    Bertini,
    Python,
    Julia,
    Mathematica,
    Matlab,
    Maple,
    Macaulay,
    Singular,
}

/// What a name means that the text does not declare.
pub(super) enum Constant {
    Pi,
    Degree,
    Euler,
    ImaginaryUnit,
    /// A constant that has no counterpart here.
    Unsupported,
}

/// Calls whose first argument holds the equations, and whose last ones list the unknowns.
pub(super) fn is_solver(name: &str) -> bool {
    matches!(name, "solve" | "Solve" | "NSolve" | "Reduce" | "fsolve" | "vpasolve" | "nonlinsolve" | "linsolve")
        || matches!(
            name,
            "solveset" | "solve_poly_system" | "symbolic_solve" | "groebner" | "GroebnerBasis" | "std" | "gb"
        )
}

/// Whether the name is a function even without a parenthesis after it. `min`, `max` and `log2` are then variables.
pub(super) fn is_reserved(name: &str) -> bool {
    let is_word = |function: &Function| function.arity == 1 && !function.name.ends_with(|c: char| c.is_ascii_digit());
    name.eq_ignore_ascii_case("root") || Function::named(name).is_some_and(is_word)
}

/// Whether `name[3]` is a call of Mathematica, and not a variable with an index.
pub(super) fn takes_brackets(name: &str) -> bool {
    let is_other =
        matches!(name, "Root" | "Surd" | "Rational" | "Power" | "Gamma" | "Erf" | "Zeta" | "Factorial" | "Binomial");
    name.starts_with(|first: char| first.is_ascii_uppercase()) && (is_other || Function::named(name).is_some())
}

/// Whether this is the name of a Greek letter, small or capital.
pub(super) fn is_greek(name: &str) -> bool {
    const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi \
                         rho varrho sigma tau upsilon phi varphi chi psi omega";
    GREEK.split(' ').any(|letter| letter.eq_ignore_ascii_case(name))
}

impl Dialect {
    /// The program that a text without comments comes from, and whether it is a script, in which `=` gives a name.
    pub(super) fn of(text: &str, is_declared: &dyn Fn(&str) -> bool) -> (Self, bool) {
        let (mut declared, mut hinted, mut has_solver) = (None, None, false);
        for token in Lexer::new(text, 0..text.len()).tokens().filter(|token| !is_declared(token.text())) {
            if token.kind == Kind::Name || token.text() == "@" {
                declared = declared.or_else(|| Self::of_declaration(&token));
                hinted = hinted.or_else(|| Self::of_call(&token));
                has_solver |= is_solver(token.text()) && token.following().kind.is_opening();
            }
        }
        let hinted = hinted.or(text.contains(".^").then_some(Self::Matlab));
        let hinted = hinted.or((text.contains(" ~ ") && !text.contains('\\')).then_some(Self::Julia));
        (declared.or(hinted).unwrap_or(Self::Plain), declared.is_some() || has_solver)
    }

    fn of_declaration(token: &Lexer<'_>) -> Option<Self> {
        let next = token.following();
        Some(match (token.text(), next.kind) {
            ("symbols" | "Symbol" | "var", Kind::Open) => Self::Python,
            ("QQ" | "ZZ", kind) if kind != Kind::Open => Self::Macaulay,
            _ if !token.starts_item() => return None,
            ("variable_group" | "hom_variable_group" | "function", Kind::Name) => Self::Bertini,
            ("CONFIG" | "INPUT", Kind::Name | Kind::LineEnd) => Self::Bertini,
            ("from" | "import", Kind::Name) => Self::Python,
            ("using" | "@", Kind::Name) => Self::Julia,
            ("syms", Kind::Name) => Self::Matlab,
            ("restart", Kind::Semicolon | Kind::Colon) | ("with", Kind::Open) => Self::Maple,
            ("ring" | "poly" | "ideal", Kind::Name) => Self::Singular,
            _ => return None,
        })
    }

    fn of_call(token: &Lexer<'_>) -> Option<Self> {
        Some(match (token.text(), token.following().kind) {
            ("Eq" | "Ne" | "nonlinsolve" | "linsolve" | "solveset" | "solve_poly_system", Kind::Open) => Self::Python,
            ("System" | "symbolic_solve", Kind::Open) => Self::Julia,
            ("vpasolve", Kind::Open) => Self::Matlab,
            ("ideal", Kind::Open) => Self::Macaulay,
            (name, Kind::OpenList) if token.rest().starts_with('[') && (is_solver(name) || takes_brackets(name)) => {
                Self::Mathematica
            }
            _ => return None,
        })
    }

    pub(super) fn constant(self, name: &str, is_script: bool) -> Option<Constant> {
        Some(match (self, name) {
            (_, "pi" | "Pi" | "PI" | "π") => Constant::Pi,
            (_, "Degree") => Constant::Degree,
            (_, "oo" | "inf" | "Inf" | "infinity" | "Infinity") => Constant::Unsupported,
            (Self::Phcpack, "i" | "I") | (Self::Bertini | Self::Mathematica, "I") => Constant::ImaginaryUnit,
            (Self::Mathematica, "E") => Constant::Euler,
            _ if !is_script && self != Self::Mathematica => return None,
            (Self::Python, "E") | (Self::Julia, "ℯ") => Constant::Euler,
            (Self::Python | Self::Maple, "I") | (Self::Matlab, "i" | "j") => Constant::ImaginaryUnit,
            (Self::Julia, "im") | (Self::Macaulay, "ii") => Constant::ImaginaryUnit,
            (Self::Maple, "gamma") | (Self::Matlab, "eps") => Constant::Unsupported,
            (_, "nan" | "NaN" | "True" | "False") => Constant::Unsupported,
            (_, "GoldenRatio" | "EulerGamma" | "Catalan") => Constant::Unsupported,
            _ => return None,
        })
    }

    /// Whether only a comma or a semicolon ends an expression, and no line end.
    pub(super) fn ignores_line_ends(self) -> bool {
        matches!(self, Self::Msolve | Self::Phcpack | Self::Bertini | Self::Singular)
    }

    /// Whether it is written for people, who may mean `0,5` for a half and `x, y > 0` for two bounds.
    pub(super) fn is_prose(self) -> bool {
        matches!(self, Self::Plain | Self::Latex)
    }
}

/// The polynomials of a file of PHCpack. It has a line with their number, and perhaps that of the variables. Each then
/// runs up to a semicolon. Whatever follows them, such as a title or solutions, is no part of the system.
pub(super) fn phcpack(text: &str, edits: &mut Edits<'_>) -> Parsed<Option<Range<usize>>> {
    let Some((head, body)) = text.trim_start().split_once(is_line_end) else { return Ok(None) };
    let counts: Option<Vec<usize>> = head.split_whitespace().take(3).map(|count| count.parse().ok()).collect();
    let Some(&[count @ 1..=usize::MAX] | &[count @ 1..=usize::MAX, _]) = counts.as_deref() else { return Ok(None) };
    let Some((last, _)) = body.match_indices(';').nth(count - 1) else {
        let cause = format!("this line counts {count} polynomials, as PHCpack does, but fewer end in a semicolon");
        return if body.contains(';') { refuse(offset(text, head), cause) } else { Ok(None) };
    };
    let next = body[last + 1..].trim_start().split(is_line_end).next().unwrap_or_default();
    if !next.is_empty() && !next.contains(':') && (next.contains(';') || !next.starts_with(char::is_uppercase)) {
        edits.doubt(offset(text, next), format!("the first line counts {count} polynomials, so the rest is not read"));
    }
    Ok(Some(offset(text, body)..offset(text, body) + last + 1))
}
