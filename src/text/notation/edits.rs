//! What one pass finds: replacements, doubts and declarations.

use std::borrow::Cow;
use std::ops::Range;

use zeroset_impls::{Integer, Sorting};

use crate::text::encoding::is_line_end;
use crate::text::expand::MAX_DOUBTS;
use crate::text::fault::Doubt;

pub(super) struct Edits<'a> {
    /// A declared name is a variable, whatever it means in some notation.
    pub(super) is_declared: &'a dyn Fn(&str) -> bool,
    replacements: Vec<(Range<usize>, Cow<'static, str>)>,
    pub(super) doubts: Vec<Doubt>,
    pub(super) variables: Option<Vec<String>>,
    pub(super) characteristic: Option<Integer>,
}

/// The place of each replacement after and before a pass, in increasing order.
pub(super) struct Shifts(Vec<(Range<usize>, Range<usize>)>);

impl<'a> Edits<'a> {
    pub(super) fn new(is_declared: &'a dyn Fn(&str) -> bool) -> Self {
        Self { is_declared, replacements: Vec::new(), doubts: Vec::new(), variables: None, characteristic: None }
    }

    pub(super) fn replace(&mut self, part: Range<usize>, text: impl Into<Cow<'static, str>>) {
        self.replacements.push((part, text.into()));
    }

    /// Insertions at one place keep their order, and come before a replacement that starts there.
    pub(super) fn insert(&mut self, at: usize, text: impl Into<Cow<'static, str>>) {
        self.replace(at..at, text);
    }

    /// A space keeps the neighbours of `part` apart.
    pub(super) fn blank(&mut self, part: Range<usize>) {
        self.replace(part, " ");
    }

    pub(super) fn doubt(&mut self, at: usize, cause: impl Into<String>) {
        if self.doubts.len() < MAX_DOUBTS {
            self.doubts.push((at, cause.into()));
        }
    }

    /// The text after the replacements, if there are any. One that starts inside another is dropped.
    pub(super) fn apply(&mut self, text: &str) -> Option<(String, Shifts)> {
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
    pub(super) fn before(&self, at: usize) -> usize {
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
