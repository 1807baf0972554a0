//! Names that stand for expressions: those that the caller gives a value, and those that a text defines by `:=`.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use zeroset_impls::Rational;

use super::fault::{Parsed, brief, refuse};
use super::lexer::{Kind, Lexer};

/// What one of the texts of a problem holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role<'a> {
    /// The value of this name.
    Value(&'a str),
    Relations,
    Objective,
}

pub(super) struct Definition<'a> {
    /// How many definitions come before it.
    pub(super) number: usize,
    /// The start of its expression.
    pub(super) cursor: Lexer<'a>,
    /// Its value if that is rational, once an exponent has asked for it.
    pub(super) constant: OnceCell<Option<Rational>>,
}

#[derive(Default)]
pub(super) struct Definitions<'a>(FxHashMap<Cow<'a, str>, Definition<'a>>);

impl<'a> Definitions<'a> {
    pub(super) fn find(texts: &[(Role<'a>, Lexer<'a>)]) -> Parsed<Self> {
        let mut definitions = Self::default();
        for &(role, start) in texts {
            match role {
                Role::Value(name) => definitions.add(name.into(), start.start, start)?,
                Role::Relations if start.rest().contains(":=") => {
                    for name in start.tokens().filter(|name| name.kind == Kind::Name) {
                        let sign = name.following();
                        if sign.kind == Kind::Assign {
                            definitions.add(name.name(), name.start, sign.following())?;
                        }
                    }
                }
                _ => {}
            }
        }
        Ok(definitions)
    }

    fn add(&mut self, name: Cow<'a, str>, at: usize, cursor: Lexer<'a>) -> Parsed<()> {
        if self.0.contains_key(&name) {
            return refuse(at, format!("`{}` is given a value twice", brief(&name)));
        }
        self.0.insert(name, Definition { number: self.0.len(), cursor, constant: OnceCell::new() });
        Ok(())
    }

    pub(super) fn get(&self, name: &str) -> Option<&Definition<'a>> {
        self.0.get(name)
    }
}
