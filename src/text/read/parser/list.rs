//! Lists of conditions, and the definitions among them.

use super::{LineEnds, Parser};
use crate::problem::formula::Formula;
use crate::problem::place::{brief, is_line_end};
use crate::text::read::dialect::{Constant, Dialect};
use crate::text::read::fault::{Parsed, refuse};
use crate::text::read::lexer::{Kind, Lexer};
use crate::text::read::names::check_declarations;
use crate::text::read::scope::{Definition, Value, is_false_equation};

pub(super) struct Item<'t> {
    pub(super) value: Value,
    /// Its first token, and the one after its last.
    pub(super) start: Lexer<'t>,
    pub(super) end: Lexer<'t>,
}

impl<'t> Item<'t> {
    fn is_bare(&self) -> bool {
        matches!(self.value, Value::Expression(_))
    }

    fn text(&self) -> &'t str {
        self.start.text_before(&self.end)
    }

    fn tokens(&self) -> impl Iterator<Item = Lexer<'t>> + use<'t> {
        self.start.until(self.end.previous_end).tokens()
    }

    /// The text of the left side, the sign and the text of the right side, if it is one comparison or one interval.
    fn sides(&self) -> Option<(&'t str, Lexer<'t>, &'t str)> {
        let tokens = self.start.until(self.end.previous_end).outermost();
        let mut signs = tokens.filter(|token| token.kind.relation().is_some() || token.text() == "in");
        let sign = signs.next().filter(|_| !self.is_bare())?;
        signs.next().is_none().then(|| (self.start.text_before(&sign), sign, sign.following().text_before(&self.end)))
    }

    /// Whether only a comma on the same line stands between it and `next`.
    fn adjoins(&self, next: &Self) -> bool {
        self.end.kind == Kind::Comma && self.end.following().start == next.start.start
    }
}

fn is_name(text: &str) -> bool {
    let token = Lexer::new(text, 0..text.len());
    token.kind == Kind::Name && token.end == text.len()
}

impl<'t> Parser<'t, '_, '_> {
    /// Reads a whole text into the scope.
    pub(in crate::text::read) fn statements(&mut self) -> Parsed<()> {
        let first = self.cursor.past(|kind| kind == Kind::LineEnd);
        if first.kind == Kind::End {
            return refuse(first.previous_end, "there is no equation");
        } else if self.dialect == Dialect::Bertini {
            return self.bertini();
        }
        let items = self.list()?;
        if self.cursor.kind != Kind::End {
            let bracket = if self.cursor.kind == Kind::Close { "parenthesis" } else { "bracket" };
            return refuse(self.cursor.start, format!("this {bracket} closes nothing"));
        }
        if let Some(item) = items.first().filter(|_| self.scope.call.is_some()) {
            return refuse(
                item.start.start,
                "this is no part of what the script solves; remove it, or paste only the equations",
            );
        }
        if let [_, .., last] = &items[..]
            && last.start.kind == Kind::OpenList
            && last.tokens().all(|token| token.kind.is_opening() || token.kind.is_closing() || self.is_listed(&token))
        {
            return refuse(
                last.start.start,
                "this looks like a list of the unknowns: leave it out, or pass it to --variables",
            );
        }
        let conditions = self.conditions(items);
        self.scope.conditions.extend(conditions);
        Ok(())
    }

    fn is_listed(&self, token: &Lexer<'_>) -> bool {
        let is_repeated = || self.scope.names.get(&token.name()).is_some_and(|found| found.first.start < token.start);
        token.kind == Kind::Comma || (token.kind == Kind::Name && is_repeated() && !self.scope.is_taken(token.text()))
    }

    pub(super) fn conditions(&mut self, items: Vec<Item<'t>>) -> Vec<Formula> {
        let condition = |item: Item<'t>| {
            let condition = item.value.into_condition();
            if self.dialect != Dialect::Msolve && is_false_equation(&condition) {
                self.doubt(item.start.start, "this equation has no unknown and is false, so that there is no solution");
            }
            condition
        };
        items.into_iter().map(condition).collect()
    }

    /// Reads brackets, around one item or a list.
    pub(super) fn group(&mut self) -> Parsed<Value> {
        let opening = self.cursor;
        let mut items = self.bracketed(false)?;
        match &items[..] {
            [] => refuse(opening.end, "there is no equation"),
            [only] if only.is_bare() || opening.kind == Kind::Open => Ok(items.remove(0).value),
            _ => Ok(Value::List(Formula::all(self.conditions(items)))),
        }
    }

    /// Reads the items between the bracket at the cursor and the one that closes it.
    pub(super) fn bracketed(&mut self, is_call: bool) -> Parsed<Vec<Item<'t>>> {
        let opening = self.cursor;
        self.cursor.advance();
        let is_list = opening.kind == Kind::OpenList && !is_call && !self.dialect.ignores_line_ends();
        let is_row = is_list && matches!(self.dialect, Dialect::Matlab | Dialect::Julia);
        let line_ends = match (is_list, is_row) {
            (_, true) => LineEnds::Separate,
            (true, _) => LineEnds::DependOnList(self.cursor),
            _ => LineEnds::Continue,
        };
        let enter = |frame: &mut super::Frame<'t>| {
            (frame.line_ends, frame.is_row, frame.open_bars) = (line_ends, is_row, 0);
            frame.is_code |= is_call;
        };
        let items = self.nested(enter, Self::list)?;
        self.close(&opening).map(|()| items)
    }

    /// Reads items up to a closing bracket or the end of the text.
    fn list(&mut self) -> Parsed<Vec<Item<'t>>> {
        let (mut items, is_top) = (Vec::<Item<'t>>::new(), self.frame.depth == 0);
        // Whether nothing but a line end has come after the last item.
        let mut follows_line = false;
        // The names of the quantifiers whose scopes a comma or a line end has cut off.
        let mut just_bound: Vec<String> = Vec::new();
        loop {
            self.cursor.skip_line_ends();
            if self.cursor.kind == Kind::End || self.cursor.kind.is_closing() {
                return if self.frame.is_code { Ok(items) } else { self.share_bounds(items) };
            }
            if !items.is_empty() && self.is_word(&self.cursor, "and") {
                self.cursor.advance();
            }
            let start = self.cursor;
            let is_item = !((is_top && self.scope.is_script && self.statement()?)
                || (!self.scope.is_script && self.definition()?));
            if is_item {
                self.check_left_side()?;
                let item = Item { value: self.formula()?, start, end: self.cursor };
                if follows_line {
                    self.check_new_line(items.last(), &item)?;
                }
                if !just_bound.is_empty()
                    && let Some(name) =
                        item.value.clone().into_condition().names().iter().find(|it| just_bound.contains(*it))
                {
                    let cause = format!(
                        "`{name}` may be that of the quantifier before: join the parts by `and`, or put the quantifier in parentheses"
                    );
                    return refuse(start.start, cause);
                }
                just_bound.append(&mut self.open_scopes);
                items.push(item);
            }
            follows_line = !self.separator()?;
            if follows_line && !is_item && self.cursor.kind.is_sign() {
                return refuse(self.cursor.start, SIGNED_LINE);
            }
        }
    }

    /// Reads what stands between two items, and tells whether that is more than a line end.
    fn separator(&mut self) -> Parsed<bool> {
        let token = self.cursor;
        let ends_line = |token: &Lexer<'_>| matches!(token.kind, Kind::LineEnd | Kind::End);
        let next = token.past(|kind| kind == Kind::LineEnd);
        let is_terminator = match next.text() {
            "." => ends_line(&next.following()),
            // A colon ends a statement of Maple, and is a ratio in `x:y = 2`.
            ":" => {
                self.frame.depth == 0
                    && (self.scope.is_script
                        || ends_line(&next.following())
                        || self.draft.text().contains(":=") && !next.following().is_attached())
            }
            _ => next.kind.is_separator(),
        };
        if is_terminator {
            self.cursor = next.following().past(|kind| kind == Kind::Semicolon);
        } else if ends_line(&token) || token.kind.is_closing() || (self.frame.is_row && !token.is_attached()) {
            self.cursor = next;
        } else {
            return token.unexpected("an operator or a comma");
        }
        Ok(is_terminator)
    }

    /// Fails if an item that starts a line may just as well be the rest of the one before.
    fn check_new_line(&mut self, before: Option<&Item<'t>>, item: &Item<'t>) -> Parsed<()> {
        let Some(before) = before.filter(|before| before.is_bare() || item.is_bare()) else { return Ok(()) };
        let (sign, is_indented) = (item.start, item.start.indent() > before.start.indent());
        if !sign.kind.is_sign() {
            if is_indented && before.is_bare() && !item.is_bare() {
                self.doubt(
                    sign.start,
                    "this line is read as a new equation; if it continues the line before, end that with an operator",
                );
            }
            return Ok(());
        }
        let ends_item = |line: &str| line.trim_end().ends_with([',', ';']);
        let has_terminators =
            *self.has_terminators.get_or_insert_with(|| self.draft.text().split(is_line_end).any(ends_item));
        let is_unary = sign.following().is_attached() && (sign.kind == Kind::Minus || before.start.kind == Kind::Plus);
        let is_new = before.is_bare() && item.is_bare() && is_unary && !is_indented && !has_terminators;
        if is_new { Ok(()) } else { refuse(sign.start, SIGNED_LINE) }
    }

    /// `pi = 3.14` is meant as a value, and would be a false equation.
    fn check_left_side(&self) -> Parsed<()> {
        let name = self.cursor.text();
        let is_pi = matches!(self.dialect.constant(name, false), Some(Constant::Pi)) && !self.scope.is_taken(name);
        let sign = || self.cursor.following();
        if is_pi && sign().kind == Kind::Equal && sign().following().kind == Kind::Decimal {
            let cause = format!("`{name}` is the number; write {name} := … to round it, or declare it as a variable");
            return refuse(self.cursor.start, cause);
        }
        Ok(())
    }

    /// Lets `x, y > 0` bound both names. Fails on the other lists in which items may or may not share a sign.
    fn share_bounds(&mut self, mut items: Vec<Item<'t>>) -> Parsed<Vec<Item<'t>>> {
        // The first of the bare items that directly precede the present one.
        let mut first = 0;
        for index in 1..items.len() {
            let (before, item) = (&items[index - 1], &items[index]);
            if !before.adjoins(item) {
                first = index;
                continue;
            }
            first = if before.is_bare() { first } else { index };
            let opener =
                first.checked_sub(1).filter(|&at| items[at].adjoins(&items[at + 1])).and_then(|at| items[at].sides());
            let opener = opener.filter(|(_, sign, name)| sign.kind.rises().is_some() && is_name(name));
            let run = &items[first..index];
            let has_names = run.iter().all(|item| is_name(item.text()));
            let Some((left, sign, right)) = item.sides() else {
                let is_last = items.get(index + 1).is_none_or(|next| !item.adjoins(next));
                let has_number = opener.is_some_and(|(bound, ..)| !bound.contains(char::is_alphabetic));
                if is_last && has_number && has_names && is_name(item.text()) {
                    return ambiguous(&items[first - 1], item);
                }
                continue;
            };
            if let Some((bound, opening, name)) = opener.filter(|_| has_names && is_name(left)) {
                let is_number = !bound.contains(char::is_alphabetic);
                let is_mirrored = bound.strip_prefix('-') == Some(right) || right.strip_prefix('-') == Some(bound);
                let is_free =
                    name != left && !Lexer::new(right, 0..right.len()).tokens().any(|token| token.text() == name);
                if opening.kind.rises() == sign.kind.rises()
                    && (!run.is_empty() || (is_free && (is_number || is_mirrored)))
                {
                    return ambiguous(&items[first - 1], item);
                }
            }
            let kinds = |text: &'t str| Lexer::new(text, 0..text.len()).outermost().map(|token| token.kind);
            let is_alike = |other: &&Item<'t>| kinds(other.text()).eq(kinds(left)) && !kinds(left).any(Kind::is_sign);
            let alike = run.iter().rev().take_while(is_alike).count();
            if alike == 0 || (sign.kind == Kind::Equal && right == "0") {
                continue;
            } else if !is_name(left) || matches!(sign.kind, Kind::Equal | Kind::Unequal) {
                return ambiguous(&items[index - alike], item);
            }
            let (bounded, left) = (item.value.clone().into_condition(), Lexer::new(left, 0..left.len()).name());
            if self.scope.definitions.contains_key(&*left)
                || Lexer::new(right, 0..right.len()).tokens().any(|it| it.name() == left)
            {
                return ambiguous(&items[index - alike], item);
            }
            for shared in &mut items[index - alike..index] {
                if let Value::Expression(name) = &shared.value {
                    shared.value = Value::Formula(bounded.substitute(&[(&left, name.clone())]));
                }
            }
        }
        Ok(items)
    }

    /// Reads `name := value`, `f(a, b) := value` or the label in `name: equation`, if one comes.
    pub(super) fn definition(&mut self) -> Parsed<bool> {
        self.cursor.skip_line_ends();
        let name = self.cursor;
        if name.kind != Kind::Name {
            return Ok(false);
        }
        let open = name.following();
        let close = if open.kind == Kind::Open {
            open.following().past(|kind| matches!(kind, Kind::Name | Kind::Comma))
        } else {
            name
        };
        let sign = close.following();
        let is_label = open.kind == Kind::Colon && open.is_attached() && !open.following().is_attached();
        if !(is_label || (sign.kind == Kind::Assign && (close.kind == Kind::Close || close.start == name.start))) {
            return Ok(false);
        }
        let arguments = open.following().tokens().take_while(|token| token.start < close.start);
        let arguments = check_declarations(arguments.filter(|token| token.kind != Kind::Comma))?;
        self.cursor = sign.following();
        let value = self.binding(&arguments, |parser| parser.defined_value(false))?;
        match (&value, is_label) {
            (Value::Expression(_), true) => {
                refuse(open.start, "a label needs an equation after it; write := to give a name a value")
            }
            (Value::Formula(_) | Value::List(_), _) if !arguments.is_empty() => {
                refuse(sign.end, "the value of a function is an expression")
            }
            _ => self.define(&name.name(), name.start, value, arguments).map(|()| true),
        }
    }

    /// Reads the value of a name. In a script, it may be a sequence, which is one item even so if it `is_list`.
    pub(super) fn defined_value(&mut self, is_list: bool) -> Parsed<Value> {
        let enter = |frame: &mut super::Frame<'t>| (frame.is_defining, frame.is_code) = (true, true);
        self.nested(enter, |parser| {
            let mut values = vec![parser.formula()?];
            // In MATLAB, a comma may end a statement.
            while parser.scope.is_script && parser.dialect != Dialect::Matlab && parser.cursor.kind == Kind::Comma {
                let next = parser.cursor.following().past(|kind| kind == Kind::LineEnd);
                if parser.dialect == Dialect::Plain
                    && (matches!(next.following().text(), "=" | ":=") || parser.is_solver(next))
                {
                    break;
                }
                parser.cursor = next;
                values.push(parser.formula()?);
            }
            let is_single = values.len() == 1 && !is_list;
            Ok(if is_single {
                values.remove(0)
            } else {
                Value::List(Formula::all(values.into_iter().map(Value::into_condition)))
            })
        })
    }

    pub(super) fn define(&mut self, name: &str, at: usize, value: Value, arguments: Vec<String>) -> Parsed<()> {
        let shown = brief(name);
        if self.scope.definitions.contains_key(name) {
            return refuse(at, format!("`{shown}` is given a value twice; give each value a name of its own"));
        } else if self.scope.variables.get(name).is_some_and(|variable| variable.is_seen) {
            return refuse(at, format!("`{shown}` is used as a variable before it has its value here"));
        } else if self.scope.is_parameter(name) {
            return refuse(at, format!("`{shown}` is a parameter, and cannot have a value"));
        }
        let (place, number) = (self.draft.place(at), self.scope.definitions.len());
        let definition = Definition { value, arguments, place, is_given: false, is_used: false, number };
        self.scope.definitions.insert(name.to_owned(), definition);
        Ok(())
    }
}

const SIGNED_LINE: &str =
    "this line is ambiguous: end the line before with a comma if it is a new equation, or else with this sign";

/// Refuses the items from `first` to `last`, with both spellings.
fn ambiguous<T>(first: &Item<'_>, last: &Item<'_>) -> Parsed<T> {
    let (one, other) = (brief(first.text()), brief(last.text()));
    let (shared, apart) = match (first.sides(), last.sides()) {
        (Some((bound, opening, _)), Some((_, closing, limit))) => (
            format!("{one} {} {}, {} {} {other}", closing.text(), brief(limit), brief(bound), opening.text()),
            format!("{one}; {other}"),
        ),
        (Some((bound, sign, _)), None) => {
            (format!("{one}, {} {} {other}", brief(bound), sign.text()), format!("{one}, {other} = 0"))
        }
        (None, sides) => {
            let (sign, limit) = sides.map_or(("", ""), |(_, sign, limit)| (sign.text(), limit));
            (format!("{one} {sign} {}, {other}", brief(limit)), format!("{one} = 0, {other}"))
        }
    };
    refuse(first.end.start, format!("this comma is ambiguous: write `{shared}`, or `{apart}`"))
}
