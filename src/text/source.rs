//! The texts of one problem, side by side in the core notation, and the way back to what was written.

use std::ops::Range;

use zeroset_traits::{Result, SyntaxError};

use super::definitions::Role;
use super::fault::{count_line_ends, show};
use super::lexer::Lexer;
use super::notation::Draft;

pub(super) struct Source<'a> {
    pub(super) drafts: Vec<(Role<'a>, Draft<'a>)>,
    /// The rewritten texts with line ends between them, unless there is only one.
    joined: String,
    /// Where each text is in that.
    parts: Vec<Range<usize>>,
}

impl<'a> Source<'a> {
    /// Rewrites each text. A name that `is_declared` is never taken for a word of some notation.
    pub(super) fn new(texts: &[(Role<'a>, &'a str)], is_declared: &dyn Fn(&str) -> bool) -> Result<Self> {
        let drafts = texts.iter().map(|&(role, text)| (role, Draft::new(text.trim_start_matches('\u{feff}'))));
        let mut source = Self { drafts: drafts.collect(), joined: String::new(), parts: Vec::new() };
        for number in 0..texts.len() {
            let (role, draft) = &mut source.drafts[number];
            let outcome = draft.rewrite(*role == Role::Relations, is_declared);
            let place = |at, cause| source.show_in(number, source.drafts[number].1.original_offset(at), cause);
            outcome.map_err(|fault| fault.locate_by(&place))?;
            let start = source.parts.last().map_or(0, |part| part.end + 1);
            source.parts.push(start..start + source.drafts[number].1.text.len());
        }
        if texts.len() > 1 {
            source.joined = source.drafts.iter().map(|(_, draft)| &*draft.text).collect::<Vec<_>>().join("\n");
        }
        Ok(source)
    }

    /// A cursor on each text.
    pub(super) fn cursors(&self) -> Vec<(Role<'a>, Lexer<'_>)> {
        let whole = if let [(_, only)] = &self.drafts[..] { &*only.text } else { &*self.joined };
        self.drafts.iter().zip(&self.parts).map(|((role, _), part)| (*role, Lexer::new(whole, part.clone()))).collect()
    }

    /// Shows the place of an offset that a cursor gave.
    pub(super) fn show(&self, at: usize, cause: String) -> SyntaxError {
        let number = self.parts.partition_point(|part| part.start <= at) - 1;
        self.show_in(number, self.drafts[number].1.original_offset(at - self.parts[number].start), cause)
    }

    /// Shows an offset of one text as it was written. The texts of relations count as consecutive lines.
    pub(super) fn show_in(&self, number: usize, at: usize, cause: String) -> SyntaxError {
        let (role, draft) = &self.drafts[number];
        let mut shown = show(draft.original, at, cause);
        match role {
            Role::Value(name) => shown.cause = format!("in the value of {name}: {}", shown.cause),
            Role::Objective => shown.cause = format!("in the objective: {}", shown.cause),
            Role::Relations => {
                let earlier = self.drafts[..number].iter().filter(|(role, _)| *role == Role::Relations);
                shown.line += earlier.map(|(_, draft)| 1 + count_line_ends(draft.original)).sum::<usize>();
            }
        }
        shown
    }
}
