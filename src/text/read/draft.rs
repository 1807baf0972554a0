//! A text on its way to the parser, and the way back from an offset to what was written.
//!
//! Each pass looks at the text as the passes before it left it, and lists edits.
//!
//! | Pass | Rewrites |
//! |---|---|
//! | `characters` | `𝑥`, `２`, `½`, `√` |
//! | `labels` | Prompts; later a heading, bullets and the numbers of equations |
//! | `comments` | `% …`, `// …`, `/* … */`, `(* … *)`, and marks that continue a line |
//! | `latex` | `\frac{1}{2}`, `x_{1}`, `&=`, `\\` |

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use zeroset_impls::Sorting;
use zeroset_traits::Error;

use super::dialect::{Dialect, phcpack};
use super::fault::{Fault, Parsed};
use super::header::Header;
use super::lexer::Lexer;
use super::{MAX_WARNINGS, characters, comments, labels, latex};
use crate::problem::place::{Place, Text, is_line_end, located};
use crate::problem::statement::Warning;

pub(super) struct Draft<'a> {
    original: &'a str,
    lines_before: usize,
    context: String,
    /// The copy that places refer to, once one is needed.
    kept: OnceCell<Arc<Text>>,
    text: Cow<'a, str>,
    /// How each pass moved the text.
    history: Vec<Shifts>,
    /// The part of the text that is read, if that is not all.
    body: Option<Range<usize>>,
    pub(super) dialect: Dialect,
    pub(super) is_script: bool,
    pub(super) warnings: Vec<Warning>,
}

impl<'a> Draft<'a> {
    /// A text that follows so many lines, and whose messages start with `context`.
    pub(super) fn new(original: &'a str, lines_before: usize, context: String) -> Self {
        let original = original.trim_start_matches('\u{feff}');
        Self {
            original,
            lines_before,
            context,
            kept: OnceCell::new(),
            text: original.into(),
            history: Vec::new(),
            body: None,
            dialect: Dialect::Plain,
            is_script: false,
            warnings: Vec::new(),
        }
    }

    pub(super) fn cursor(&self) -> Lexer<'_> {
        Lexer::new(&self.text, self.body.clone().unwrap_or(0..self.text.len()))
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// Where an offset of the present text was written.
    pub(super) fn place(&self, at: usize) -> Place {
        let (content, lines_before, context) = (self.original, self.lines_before, &self.context);
        let text = self
            .kept
            .get_or_init(|| Arc::new(Text { content: content.into(), lines_before, context: context.clone() }));
        Place { text: text.clone(), at: self.history.iter().rev().fold(at, |at, shifts| shifts.before(at)) }
    }

    pub(super) fn locate(&self, fault: Fault) -> Error {
        located(fault.error, Some(&self.place(fault.at)))
    }

    pub(super) fn warning(&self, at: usize, cause: &str) -> Warning {
        Warning(self.place(at).show(cause))
    }

    /// Finds the dialect and runs its passes, on a list of conditions or else on one expression.
    pub(super) fn rewrite(&mut self, is_list: bool, is_declared: &dyn Fn(&str) -> bool) -> Parsed<()> {
        if is_list && self.is_file(is_declared)? {
            return Ok(());
        }
        if !is_ordinary(&self.text) {
            self.pass(is_declared, characters::rewrite)?;
            self.pass(is_declared, labels::remove_prompts)?;
            let mut edits = Edits::new(is_declared);
            comments::rewrite(&self.text, None, &mut edits)?;
            let code = edits.apply(&self.text).map_or(Cow::Borrowed(&*self.text), |(code, _)| code.into());
            let (dialect, is_script) = Dialect::of(&code, is_declared);
            (self.dialect, self.is_script) = (dialect, is_script && is_list);
            self.pass(is_declared, |text, edits| comments::rewrite(text, Some(dialect), edits))?;
            if dialect == Dialect::Plain && !is_script && latex::is_latex(&self.text) {
                self.dialect = Dialect::Latex;
                self.pass(is_declared, latex::rewrite)?;
            } else if is_list && dialect == Dialect::Plain && self.is_file(is_declared)? {
                return Ok(());
            }
        }
        if is_list && !self.is_script { self.pass(is_declared, labels::remove_numbers) } else { Ok(()) }
    }

    /// Whether the text is in msolve's form or in PHCpack's, which it then notes.
    fn is_file(&mut self, is_declared: &dyn Fn(&str) -> bool) -> Parsed<bool> {
        if Header::find(self.cursor()).is_ok_and(|header| header.is_some()) {
            self.dialect = Dialect::Msolve;
            return Ok(true);
        }
        self.body = self.pass(is_declared, phcpack)?;
        self.dialect = if self.body.is_some() { Dialect::Phcpack } else { Dialect::Plain };
        Ok(self.body.is_some())
    }

    fn pass<T>(
        &mut self,
        is_declared: &dyn Fn(&str) -> bool,
        pass: impl FnOnce(&str, &mut Edits<'_>) -> Parsed<T>,
    ) -> Parsed<T> {
        let mut edits = Edits::new(is_declared);
        let outcome = pass(&self.text, &mut edits)?;
        for (at, cause) in &edits.doubts {
            self.warnings.push(self.warning(*at, cause));
        }
        if let Some((text, shifts)) = edits.apply(&self.text) {
            self.text = text.into();
            self.history.push(shifts);
        }
        Ok(outcome)
    }
}

/// Whether the text has only the plainest signs, no call, and no words side by side. One look at each byte spares a
/// huge input the passes.
fn is_ordinary(text: &str) -> bool {
    // The last byte that is no blank, whether a blank came after it, and whether it ends a name of several letters.
    let (mut last, mut is_spaced, mut is_word) = (b'\n', false, false);
    text.bytes().all(|byte| {
        let is_plain = match (last, byte) {
            (_, b' ' | b'\t') => {
                is_spaced = true;
                return true;
            }
            (b'/', b'/' | b'*') | (b'(', b'*') | (b'-', b'-') | (b'.', b'.' | b'^') | (b'\n', b'>' | b'*') => false,
            (b'Q', b'Q') | (b'Z', b'Z') => false,
            (_, b'a'..=b'z' | b'A'..=b'Z' | b'(' | b'[') if is_word => byte.is_ascii_alphabetic() && !is_spaced,
            (_, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\n' | b'\r' | b'.' | b',' | b';') => true,
            (_, sign) => b"()[]+-*/^=<>!".contains(&sign),
        };
        is_word = byte.is_ascii_alphabetic() && last.is_ascii_alphabetic() && !is_spaced;
        (last, is_spaced) = (byte, false);
        is_plain
    })
}

/// What one pass finds.
pub(super) struct Edits<'a> {
    /// A declared name is a variable, whatever it means in some notation.
    pub(super) is_declared: &'a dyn Fn(&str) -> bool,
    replacements: Vec<(Range<usize>, Cow<'static, str>)>,
    doubts: Vec<(usize, String)>,
}

/// The place of each replacement after and before a pass, in increasing order.
struct Shifts(Vec<(Range<usize>, Range<usize>)>);

impl<'a> Edits<'a> {
    fn new(is_declared: &'a dyn Fn(&str) -> bool) -> Self {
        Self { is_declared, replacements: Vec::new(), doubts: Vec::new() }
    }

    /// Returns the end of `part`.
    pub(super) fn replace(&mut self, part: Range<usize>, text: impl Into<Cow<'static, str>>) -> usize {
        self.replacements.push((part.clone(), text.into()));
        part.end
    }

    /// Insertions at one place keep their order, and come before a replacement that starts there.
    pub(super) fn insert(&mut self, at: usize, text: impl Into<Cow<'static, str>>) {
        self.replace(at..at, text);
    }

    /// A space keeps the neighbours of `part` apart.
    pub(super) fn blank(&mut self, part: Range<usize>) -> usize {
        self.replace(part, " ")
    }

    pub(super) fn doubt(&mut self, at: usize, cause: impl Into<String>) {
        if self.doubts.len() < MAX_WARNINGS {
            self.doubts.push((at, cause.into()));
        }
    }

    /// The text after the replacements, if there are any. One that starts inside another is dropped.
    fn apply(&mut self, text: &str) -> Option<(String, Shifts)> {
        if self.replacements.is_empty() {
            return None;
        }
        self.replacements.order_by_key(|(part, _)| (part.start, !part.is_empty(), std::cmp::Reverse(part.end)));
        let (mut new, mut shifts, mut copied) = (String::with_capacity(text.len()), Vec::new(), 0);
        for (part, replacement) in self.replacements.drain(..) {
            if part.start >= copied {
                new.push_str(&text[copied..part.start]);
                copied = part.end;
                shifts.push((new.len()..new.len() + replacement.len(), part));
                new.push_str(&replacement);
            }
        }
        new.push_str(&text[copied..]);
        Some((new, Shifts(shifts)))
    }
}

impl Shifts {
    /// Where the offset `at` was before the pass. A place inside a replacement was at the start of what it replaced.
    fn before(&self, at: usize) -> usize {
        match self.0[..self.0.partition_point(|(new, _)| new.start <= at)].last() {
            None => at,
            Some((new, old)) if at < new.end => old.start,
            Some((new, old)) => old.end + (at - new.end),
        }
    }
}

/// The offset of `part`, which is a slice of `text`.
pub(super) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The place of `part`, which is a slice of `text`.
pub(super) fn span(text: &str, part: &str) -> Range<usize> {
    offset(text, part)..offset(text, part) + part.len()
}

/// The lines that are not blank, trimmed.
pub(super) fn lines(text: &str) -> Vec<&str> {
    // Searching for one byte is several times as fast as decoding characters.
    let is_simple = text.is_ascii() && !text.contains('\r');
    let all: Vec<_> = if is_simple { text.split('\n').collect() } else { text.split(is_line_end).collect() };
    all.into_iter().map(str::trim).filter(|line| !line.is_empty()).collect()
}
