//! Lists of relations and definitions.

use super::{LineEnds, Parser};
use crate::problem::semialgebraic::Relation;
use crate::text::fault::{Parsed, exceed, refuse};
use crate::text::lexer::Kind;
use crate::text::machine::{MAX_NESTING, Purpose};

fn relation(kind: Kind) -> Option<Relation> {
    Some(match kind {
        Kind::Equal => Relation::Equal,
        Kind::Unequal => Relation::NotEqual,
        Kind::Less => Relation::Less,
        Kind::AtMost => Relation::LessOrEqual,
        Kind::Greater => Relation::Greater,
        Kind::AtLeast => Relation::GreaterOrEqual,
        _ => return None,
    })
}

/// Whether two signs may stand in one chain, as in `0 < x <= 2`.
fn is_chain(first: Kind, second: Kind) -> bool {
    let rises = |kind| matches!(kind, Kind::Less | Kind::AtMost);
    first.is_inequality() && second.is_inequality() && rises(first) == rises(second)
}

impl Parser<'_, '_> {
    /// Reads a whole text. Brackets may enclose its items, and lists of them.
    pub(super) fn list(&mut self) -> Parsed<()> {
        // The place of each open bracket, and what line ends mean outside it.
        let mut open: Vec<(usize, LineEnds)> = Vec::new();
        let mut is_empty = true;
        loop {
            self.cursor.skip_line_ends();
            match self.cursor.kind {
                Kind::End | Kind::CloseList if is_empty => {
                    return refuse(self.cursor.previous_end, "there is no equation");
                }
                Kind::End => {
                    return open.pop().map_or(Ok(()), |(start, _)| refuse(start, "this bracket is never closed"));
                }
                Kind::OpenList if open.len() == MAX_NESTING => {
                    return exceed(self.cursor.start, "the limit is 1,000 nested lists");
                }
                Kind::OpenList => {
                    open.push((self.cursor.start, self.line_ends));
                    self.line_ends = if self.scope.is_plain { LineEnds::DependOnList } else { LineEnds::Continue };
                    self.cursor.advance();
                    continue;
                }
                Kind::CloseList => {
                    let Some((_, outside)) = open.pop() else {
                        return refuse(self.cursor.start, "this bracket closes nothing");
                    };
                    self.line_ends = outside;
                    self.cursor.advance();
                    if self.cursor.take(Kind::Colon) {
                        self.cursor.take(Kind::Semicolon);
                        continue;
                    }
                }
                _ => self.item()?,
            }
            is_empty = false;
            self.separator()?;
        }
    }

    fn separator(&mut self) -> Parsed<()> {
        let ends_line = self.cursor.kind == Kind::LineEnd;
        self.cursor.skip_line_ends();
        match self.cursor.kind {
            Kind::Comma | Kind::Semicolon => {
                if self.line_ends == LineEnds::DependOnList {
                    self.line_ends = LineEnds::Continue;
                }
                self.cursor.advance();
                Ok(())
            }
            Kind::End | Kind::CloseList => Ok(()),
            _ if ends_line => Ok(()),
            Kind::Close => refuse(self.cursor.start, "this parenthesis closes nothing"),
            kind if kind.is_relation() => {
                refuse(self.cursor.start, "an equation has two sides; separate equations by commas")
            }
            _ => self.cursor.unexpected("an operator or a comma"),
        }
    }

    fn item(&mut self) -> Parsed<()> {
        if self.cursor.kind == Kind::Name && self.cursor.following().kind == Kind::Assign {
            self.cursor = self.cursor.following().following();
            return self.expression(Purpose::Definition);
        }
        loop {
            let left = self.cursor;
            self.machine.open();
            self.sum(false)?;
            let sign = self.cursor;
            let Some(relation) = relation(sign.kind) else {
                return self.machine.finish(Purpose::Condition(Relation::Equal), left.start);
            };
            if sign.kind.is_inequality() && !self.scope.characteristic.is_zero() {
                return refuse(sign.start, "inequalities need characteristic 0");
            }
            self.cursor.advance();
            let right = self.cursor;
            self.sum(true)?;
            let place = if sign.kind.is_inequality() { sign.start } else { left.start };
            self.machine.finish(Purpose::Condition(relation), place)?;
            if !is_chain(sign.kind, self.cursor.kind) {
                return Ok(());
            }
            let second = right.following();
            if left.kind == Kind::Name && right.kind.is_number() && second.kind == Kind::Name && !second.is_attached() {
                return refuse(right.end, "a comma or * is missing here");
            }
            // The middle of a chain is read again, as the left side of the next link.
            self.cursor = right;
        }
    }
}
