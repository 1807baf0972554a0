//! Items of a list that may share one sign, as in `x, y > 0` and `0 <= x, y <= 1`.

use super::Parser;
use super::list::Item;
use crate::problem::place::brief;
use crate::text::read::fault::{Parsed, refuse};
use crate::text::read::lexer::{Kind, Lexer};
use crate::text::read::scope::Value;

/// An item that is one comparison or one interval, as it is written.
struct Sides<'t> {
    left: &'t str,
    sign: Lexer<'t>,
    right: &'t str,
}

impl<'t> Item<'t> {
    fn text(&self) -> &'t str {
        self.start.text_before(&self.end)
    }

    fn sides(&self) -> Option<Sides<'t>> {
        let tokens = (!self.is_bare()).then(|| self.start.until(self.end.previous_end).outermost())?;
        let mut signs = tokens.filter(|token| token.kind.relation().is_some() || token.text() == "in");
        let sign = signs.next().filter(|_| signs.next().is_none())?;
        Some(Sides { left: self.start.text_before(&sign), sign, right: sign.following().text_before(&self.end) })
    }

    /// Whether only a comma on the same line stands between it and `next`.
    fn adjoins(&self, next: &Self) -> bool {
        self.end.kind == Kind::Comma && self.end.following().start == next.start.start
    }
}

fn lexer(text: &str) -> Lexer<'_> {
    Lexer::new(text, 0..text.len())
}

fn is_name(text: &str) -> bool {
    lexer(text).kind == Kind::Name && lexer(text).end == text.len()
}

fn mentions(text: &str, name: &str) -> bool {
    lexer(text).tokens().any(|token| token.text() == name)
}

impl<'t> Parser<'t, '_, '_> {
    /// Lets `x, y > 0` bound both names. Fails on the other lists in which items may or may not share a sign.
    pub(super) fn share_bounds(&self, items: &mut [Item<'t>]) -> Parsed<()> {
        for line in items.chunk_by_mut(Item::adjoins).filter(|line| line.len() > 1) {
            (0..line.len()).try_for_each(|first| check_range(&line[first..]))?;
            line.split_inclusive_mut(|item| !item.is_bare()).try_for_each(|run| self.share(run))?;
        }
        Ok(())
    }

    /// Gives the bound of the last item to the bare items before it that are single terms of its left side's form.
    fn share(&self, run: &mut [Item<'t>]) -> Parsed<()> {
        let Some((last, bare @ [_, ..])) = run.split_last_mut() else { return Ok(()) };
        let Some(Sides { left, sign, right }) = last.sides() else { return Ok(()) };
        let form = |text| lexer(text).outermost().map(|token| token.kind);
        let is_alike = |text| text != left && form(text).eq(form(left)) && !form(left).any(Kind::is_sign);
        let first = bare.len() - bare.iter().rev().take_while(|item| is_alike(item.text())).count();
        if first == bare.len() || (sign.kind == Kind::Equal && right == "0") {
            return Ok(());
        }
        let name = lexer(left).name();
        let is_plain_name = is_name(left) && !self.scope.definitions.contains_key(&*name) && !mentions(right, left);
        if !is_plain_name || matches!(sign.kind, Kind::Equal | Kind::Unequal) {
            let (one, other) = (brief(bare[first].text()), brief(last.text()));
            let shared = format!("{one} {} {}, {other}", sign.text(), brief(right));
            return ambiguous(&bare[first], &shared, &format!("{one} = 0, {other}"));
        }
        let bounded = last.value.clone().into_condition();
        for item in &mut bare[first..] {
            if let Value::Expression(other) = &item.value {
                item.value = Value::Formula(bounded.substitute(&[(&name, other.clone())]));
            }
        }
        Ok(())
    }
}

/// Fails if the items start with a range of several names, as in `0 < x, y < 1`, `a < x, y, z < b` or `0 < x, y`.
fn check_range(items: &[Item<'_>]) -> Parsed<()> {
    let (first, rest) = (&items[0], &items[1..]);
    let Some(opening) = first.sides().filter(|it| it.sign.kind.rises().is_some() && is_name(it.right)) else {
        return Ok(());
    };
    let (one, bound, sign) = (brief(first.text()), brief(opening.left), opening.sign.text());
    let is_number = !opening.left.contains(char::is_alphabetic);
    let names = rest.iter().take_while(|item| item.is_bare() && is_name(item.text())).count();
    let Some(last) = rest.get(names) else {
        let Some(other) = rest.last().filter(|_| is_number).map(|item| brief(item.text())) else { return Ok(()) };
        return ambiguous(first, &format!("{one}, {bound} {sign} {other}"), &format!("{one}, {other} = 0"));
    };
    let closes = |it: &Sides<'_>| is_name(it.left) && it.sign.kind.rises() == opening.sign.kind.rises();
    let Some(closing) = last.sides().filter(closes) else { return Ok(()) };
    let is_mirrored = opening.left.trim_start_matches('-') == closing.right.trim_start_matches('-');
    if names > 0 || ((is_number || is_mirrored) && !mentions(last.text(), opening.right)) {
        let (other, limit) = (brief(last.text()), brief(closing.right));
        let shared = format!("{one} {} {limit}, {bound} {sign} {other}", closing.sign.text());
        return ambiguous(first, &shared, &format!("{one}; {other}"));
    }
    Ok(())
}

fn ambiguous(before: &Item<'_>, shared: &str, apart: &str) -> Parsed<()> {
    refuse(before.end.start, format!("this comma is ambiguous: write `{shared}`, or `{apart}`"))
}
