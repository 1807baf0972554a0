//! Other programs' notations and the debris of pasting, rewritten in the core notation that the parser reads.
//!
//! Each pass looks at the text as the passes before it left it, and lists edits. A draft remembers them, so that every
//! message points into the text as it was written.
//!
//! | Pass | Rewrites |
//! |---|---|
//! | `characters` | `𝑥`, `２`, `½`, `√` |
//! | `comments` | `% …`, `// …`, `/* … */`, `(* … *)`, and marks that continue a line |
//! | `files` | PHCpack's and Bertini's input files |
//! | `latex` | `\frac{1}{2}`, `x_{1}`, `&=`, `\\` |
//! | `labels` | Prompts, bullets and the numbers of equations |
//! | `calls` | `Rational(1, 2)`, `sin t`, `\|x\|`, `x(1)`, `and` |
//! | `scripts` | `Eq(a, b)`, `ideal(…)`, `F := […]:`, `syms x y`, `solve(…)` |
//! | `wrapping` | An equation that runs over several lines |
//!
//! A text in msolve's form takes no pass, and one that [`is_ordinary`] only those that look at the ends of lines.

mod calls;
mod characters;
mod comments;
mod edits;
mod files;
mod labels;
mod latex;
mod scripts;
mod statements;
mod tokens;
mod wrapping;

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use zeroset_impls::Integer;

use self::edits::{Edits, Shifts};
use super::fault::{Doubt, Parsed};
use super::header::Header;
use super::lexer::Lexer;

/// The texts to which a pass applies.
#[derive(PartialEq, Eq)]
enum Reach {
    /// Any that is not ordinary, be it a single expression.
    Expressions,
    /// Any list of relations that is not ordinary.
    Lists,
    /// Every list of relations.
    Lines,
}

type Pass = fn(&str, &mut Edits<'_>) -> Parsed<()>;

const PASSES: [(Pass, Reach); 8] = [
    (characters::rewrite, Reach::Expressions),
    (comments::rewrite, Reach::Expressions),
    (files::rewrite, Reach::Lines),
    (latex::rewrite, Reach::Expressions),
    (labels::rewrite, Reach::Lines),
    (calls::rewrite, Reach::Expressions),
    (scripts::rewrite, Reach::Lists),
    (wrapping::rewrite, Reach::Lines),
];

/// A text on its way to the core notation.
pub(super) struct Draft<'a> {
    pub(super) original: &'a str,
    pub(super) text: Cow<'a, str>,
    /// How each pass moved the text.
    history: Vec<Shifts>,
    /// At offsets of the original.
    pub(super) doubts: Vec<Doubt>,
    /// What the text declares, in a file's or a script's own way.
    pub(super) variables: Option<Vec<String>>,
    pub(super) characteristic: Option<Integer>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(original: &'a str) -> Self {
        let (history, doubts) = (Vec::new(), Vec::new());
        Self { original, text: original.into(), history, doubts, variables: None, characteristic: None }
    }

    /// Runs the passes on a list of relations, or else on one expression. A fault is at an offset of the present text.
    pub(super) fn rewrite(&mut self, is_list: bool, is_declared: &dyn Fn(&str) -> bool) -> Parsed<()> {
        let mut ordinary = None;
        for (pass, reach) in PASSES.iter().filter(|(_, reach)| is_list || *reach == Reach::Expressions) {
            let text = &*self.text;
            if is_list && Header::find(Lexer::new(text, 0..text.len())).is_ok_and(|header| header.is_some()) {
                break;
            }
            if *reach != Reach::Lines && *ordinary.get_or_insert_with(|| is_ordinary(text)) {
                continue;
            }
            let own: FxHashSet<&str> = self.variables.iter().flatten().map(String::as_str).collect();
            let is_declared = |name: &str| is_declared(name) || own.contains(name);
            let mut edits = Edits::new(&is_declared);
            pass(text, &mut edits)?;
            let rewritten = edits.apply(text);
            let Edits { doubts, variables, characteristic, .. } = edits;
            let doubts: Vec<_> = doubts.into_iter().map(|(at, cause)| (self.original_offset(at), cause)).collect();
            self.doubts.extend(doubts);
            self.variables = variables.or(self.variables.take());
            self.characteristic = characteristic.or(self.characteristic.take());
            if let Some((text, shifts)) = rewritten {
                (self.text, ordinary) = (text.into(), None);
                self.history.push(shifts);
            }
        }
        Ok(())
    }

    pub(super) fn original_offset(&self, at: usize) -> usize {
        self.history.iter().rev().fold(at, |at, shifts| shifts.before(at))
    }
}

/// Whether the text has only the plainest signs, no call, and no words side by side. One look at each byte spares a
/// huge expanded input the passes that need its tokens.
fn is_ordinary(text: &str) -> bool {
    let text = text.trim();
    let (mut last, mut is_spaced) = (b'\n', false);
    let body = text.strip_prefix('[').unwrap_or(text);
    !text.starts_with('(')
        && body.bytes().all(|byte| {
            let is_plain = match byte {
                b' ' | b'\t' => {
                    is_spaced = true;
                    return true;
                }
                b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' if is_spaced => {
                    !last.is_ascii_alphanumeric() && last != b')'
                }
                b'd' | b'D' => !last.is_ascii_digit() && last != b'.',
                b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' => true,
                b'(' => !last.is_ascii_alphabetic() && last != b'\n',
                b'[' => last.is_ascii_alphanumeric() && !is_spaced || last == b']',
                b'.' => !last.is_ascii_alphabetic() && !b").".contains(&last),
                b'=' => last != b'=',
                b'/' | b'*' => last != b'/' && last != b'(',
                b'^' => last != b'*',
                b'+' | b'-' | b')' | b']' | b',' | b';' | b'\n' | b'\r' => true,
                _ => false,
            };
            (last, is_spaced) = (byte, false);
            is_plain
        })
        && !["and", "QQ", "ZZ"].iter().any(|word| text.contains(word))
}
