//! The tokens of a whole text, with its brackets matched, for passes that look ahead and back.

use std::ops::Range;

use crate::text::lexer::{Kind, Lexer};

struct Token {
    kind: Kind,
    place: Range<usize>,
    /// For an opening bracket, the number of the one that closes it; else its own.
    last: usize,
}

/// Tokens are known by their numbers. Beyond the last, every number is that of an empty token of the kind `End`.
pub(super) struct Tokens<'a> {
    text: &'a str,
    all: Vec<Token>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let (mut all, mut open) = (Vec::<Token>::new(), Vec::<usize>::new());
        for (number, token) in Lexer::new(text, 0..text.len()).tokens().enumerate() {
            if token.kind.is_opening() {
                open.push(number);
            } else if token.kind.is_closing()
                && let Some(first) = open.pop()
                && (all[first].kind == Kind::Open) == (token.kind == Kind::Close)
            {
                all[first].last = number;
            }
            all.push(Token { kind: token.kind, place: token.start..token.end, last: number });
        }
        Self { text, all }
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn kind(&self, number: usize) -> Kind {
        self.all.get(number).map_or(Kind::End, |token| token.kind)
    }

    /// The kind of the token before, which for the first is `End`.
    pub(super) fn kind_before(&self, number: usize) -> Kind {
        self.kind(number.wrapping_sub(1))
    }

    pub(super) fn place(&self, number: usize) -> Range<usize> {
        self.all.get(number).map_or(self.text.len()..self.text.len(), |token| token.place.clone())
    }

    /// The place of some tokens, of which there is at least one.
    pub(super) fn span(&self, numbers: Range<usize>) -> Range<usize> {
        self.place(numbers.start).start..self.place(numbers.end - 1).end
    }

    pub(super) fn text(&self, number: usize) -> &'a str {
        &self.text[self.place(number)]
    }

    /// Whether the token touches the one before it.
    pub(super) fn is_attached(&self, number: usize) -> bool {
        number > 0 && self.place(number - 1).end == self.place(number).start
    }

    /// The bracket that closes the token, if that is an opening bracket.
    pub(super) fn closing(&self, number: usize) -> Option<usize> {
        self.all.get(number).map(|token| token.last).filter(|&last| last > number)
    }

    /// Those of `numbers` that no bracket among them encloses. A pair of brackets is represented by the first.
    pub(super) fn outermost(&self, numbers: Range<usize>) -> impl Iterator<Item = usize> {
        let after = |&number: &usize| Some(self.closing(number).unwrap_or(number) + 1);
        std::iter::successors(Some(numbers.start), after).take_while(move |&number| number < numbers.end)
    }

    /// `numbers` without the line ends at both ends.
    pub(super) fn trimmed(&self, mut numbers: Range<usize>) -> Range<usize> {
        while !numbers.is_empty() && self.kind(numbers.start) == Kind::LineEnd {
            numbers.start += 1;
        }
        while !numbers.is_empty() && self.kind(numbers.end - 1) == Kind::LineEnd {
            numbers.end -= 1;
        }
        numbers
    }

    /// The parts of `numbers` between its outermost commas and semicolons. Each ends at the number of its separator.
    pub(super) fn items(&self, numbers: Range<usize>) -> Vec<Range<usize>> {
        let ends = self.outermost(numbers.clone()).filter(|&number| self.kind(number).is_separator());
        let mut start = numbers.start;
        ends.chain([numbers.end]).map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    /// The items inside the bracket `opening`, if it is one and is closed.
    pub(super) fn arguments(&self, opening: usize) -> Option<Vec<Range<usize>>> {
        Some(self.items(opening + 1..self.closing(opening)?))
    }

    pub(super) fn names(&self, numbers: Range<usize>) -> impl Iterator<Item = &'a str> {
        numbers.filter(|&number| self.kind(number) == Kind::Name).map(|number| self.text(number))
    }
}
