//! Equations as a script states them: in calls such as `Eq(a, b)` and `ideal(…)`, under names, or inside `solve(…)`.
//!
//! A name for equations is dropped, and the equations stay where they are. A name for an expression becomes a
//! definition. Every kind of collection becomes a list in brackets.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::edits::Edits;
use super::statements::{is_preamble, ring, statements};
use super::tokens::Tokens;
use crate::text::fault::{Parsed, refuse};
use crate::text::lexer::Kind;

const RELATIONS: [(&str, &str); 8] = [
    ("Eq", ") = ("),
    ("Equal", ") = ("),
    ("Ne", ") != ("),
    ("Unequal", ") != ("),
    ("Lt", ") < ("),
    ("Le", ") <= ("),
    ("Gt", ") > ("),
    ("Ge", ") >= ("),
];
const COLLECTIONS: [&str; 6] = ["ideal", "Ideal", "And", "System", "Matrix", "List"];
/// Calls whose first argument holds the equations, and whose others list the unknowns.
const SOLVERS: &str = "solve Solve NSolve Reduce fsolve vpasolve nonlinsolve linsolve solveset solve_poly_system \
                       symbolic_solve groebner GroebnerBasis std gb";
/// The types before a name in Singular.
const TYPES: [&str; 4] = ["ideal", "poly", "number", "int"];
/// A bound that several names share is copied for each.
const LONGEST_BOUND: usize = 100;
/// Collections are opened by recursion.
const MAX_DEPTH: usize = 20;

struct Script<'a, 'e, 'd> {
    text: &'a str,
    tokens: &'e Tokens<'a>,
    edits: &'e mut Edits<'d>,
    /// The names of equations, each with its place while no later statement has used it.
    labels: FxHashMap<&'a str, Option<usize>>,
    /// The tokens at which such a name is given, or stands for its equations.
    label_tokens: FxHashSet<usize>,
    definitions: Vec<&'a str>,
    /// The names in the statements so far.
    seen: FxHashSet<&'a str>,
    has_solver: bool,
}

pub(super) fn rewrite(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    let tokens = &Tokens::new(text);
    let mut kept = Vec::new();
    for statement in statements(tokens) {
        if is_preamble(tokens, statement.clone(), edits)? || ring(text, tokens, statement.clone(), edits)? {
            edits.replace(tokens.span(statement.start..statement.end + 1), "\n");
            continue;
        }
        if tokens.kind(statement.end) == Kind::Colon {
            edits.replace(tokens.place(statement.end), ";");
        }
        kept.push(statement);
    }
    let (labels, label_tokens, definitions, seen) = Default::default();
    let mut script = Script { text, tokens, edits, labels, label_tokens, definitions, seen, has_solver: false };
    // Before a statement that gathers equations, `f = x - 1` names an expression. Elsewhere it is an equation.
    let last_gathering = kept.iter().rposition(|statement| script.gathers(statement.clone()));
    let mut used = FxHashSet::default();
    for (number, statement) in kept.iter().enumerate() {
        let body = script.statement(statement.clone(), Some(number) < last_gathering)?;
        used.extend(tokens.names(body));
        script.seen.extend(tokens.names(statement.clone()));
    }
    let is_stray =
        |number: &usize| script.labels.contains_key(tokens.text(*number)) && !script.label_tokens.contains(number);
    if let Some(stray) = kept.iter().cloned().flatten().find(is_stray) {
        let cause = "this name stands for equations, so it cannot be part of an expression; is a comma missing?";
        return refuse(tokens.place(stray).start, cause);
    }
    // If there is nothing else, the expressions that nothing uses are the equations.
    if script.definitions.len() == kept.len() {
        let unused = script.definitions.iter().filter(|name| !used.contains(*name));
        script.edits.insert(text.len(), unused.map(|name| format!("\n{name}")).collect::<String>());
    }
    if let Some(at) = script.labels.values().flatten().min().filter(|_| script.has_solver) {
        script.edits.doubt(*at, "this is read as an equation, though no later statement uses it");
    }
    Ok(())
}

impl<'a> Script<'a, '_, '_> {
    /// The name of the function that `item` calls, if it is one call and nothing else.
    fn call(&self, item: &Range<usize>) -> Option<&'a str> {
        let name = self.tokens.text(item.start);
        let is_call =
            self.tokens.kind(item.start) == Kind::Name && self.tokens.closing(item.start + 1) == Some(item.end - 1);
        (is_call && !(self.edits.is_declared)(name)).then_some(name)
    }

    fn has_relation(&self, item: Range<usize>) -> bool {
        self.tokens.outermost(item).any(|number| self.tokens.kind(number).is_relation())
    }

    /// Whether `item` is brackets or a call around equations.
    fn is_collection(&self, item: &Range<usize>) -> bool {
        let (tokens, inner) = (self.tokens, item.start + 1..item.end.saturating_sub(1));
        match self.call(item) {
            Some(name) => COLLECTIONS.contains(&name) || is_solver(name),
            None if item.len() < 3 => false,
            None if (tokens.kind(item.start), tokens.kind(inner.end)) == (Kind::Less, Kind::Greater) => true,
            None if tokens.closing(item.start) != Some(inner.end) => false,
            None => {
                tokens.kind(item.start) == Kind::OpenList
                    || tokens.items(inner.clone()).len() > 1
                    || self.has_relation(inner)
            }
        }
    }

    /// The sign and the right side of a statement such as `eq1 = …`, `poly f = …`, `eq1: …` or `[a, b] = solve(…)`.
    fn assignment(&self, statement: Range<usize>) -> Option<(usize, Range<usize>)> {
        let (tokens, first) = (self.tokens, statement.start);
        let sign = match (tokens.kind(first), tokens.kind(first + 1)) {
            (Kind::Name, Kind::Name)
                if TYPES.contains(&tokens.text(first)) && !(self.edits.is_declared)(tokens.text(first)) =>
            {
                first + 2
            }
            (Kind::Name, Kind::Integer) if tokens.kind(first + 2) == Kind::Colon => first + 2,
            (Kind::Name, _) => first + 1,
            _ => tokens.closing(first).filter(|last| is_solver(tokens.text(last + 2)))? + 1,
        };
        let value = tokens.trimmed(sign + 1..statement.end);
        // `a:b` and `a : b` are ratios.
        let is_label = tokens.text(sign) == ":" && tokens.is_attached(sign) && !tokens.is_attached(sign + 1);
        ((is_label || matches!(tokens.text(sign), "=" | ":=")) && !value.is_empty()).then_some((sign, value))
    }

    fn gathers(&self, statement: Range<usize>) -> bool {
        match self.assignment(statement.clone()) {
            Some((sign, value)) => {
                self.names_equations(statement.start, sign, &value) && self.tokens.kind(sign) != Kind::Colon
            }
            None => self.call(&statement).is_some() && self.is_collection(&statement),
        }
    }

    /// Whether the value of an assignment is one or more equations, and no expression.
    fn names_equations(&self, first: usize, sign: usize, value: &Range<usize>) -> bool {
        let tokens = self.tokens;
        let mut inner = tokens.outermost(value.clone()).take_while(|&number| !tokens.kind(number).is_separator());
        // In `x = y = 1`, `y = x > 0` and `y = [x + 1]`, the first sign is that of an equation.
        let is_word = tokens.text(first).chars().count() > 1;
        let is_inner = |n: usize| {
            tokens.text(sign) != "=" || matches!(tokens.text(n), "==" | "~") || (is_word && tokens.text(n) != "=")
        };
        let has_relation = inner.any(|n| tokens.kind(n).is_relation() && is_inner(n));
        let is_group = tokens.text(sign) == "="
            && tokens
                .arguments(value.start)
                .is_some_and(|items| matches!(&items[..], [only] if !self.has_relation(only.clone())));
        has_relation
            || tokens.kind(sign) == Kind::Colon
            || (tokens.text(first) == "ideal" && sign == first + 2)
            || self.call(value).is_some_and(|name| RELATIONS.iter().any(|relation| relation.0 == name))
            || (self.is_collection(value) && !is_group)
    }

    /// Rewrites one statement, and returns its part after any name that it gives.
    fn statement(&mut self, statement: Range<usize>, may_define: bool) -> Parsed<Range<usize>> {
        let tokens = self.tokens;
        let mut body = statement.clone();
        if let Some((sign, value)) = self.assignment(statement.clone()) {
            let (name, is_typed) = (tokens.text(sign - 1), sign == statement.start + 2);
            if self.names_equations(statement.start, sign, &value) {
                self.edits.blank(tokens.span(statement.start..sign + 1));
                self.items(value.clone(), is_typed, 0)?;
                let is_question = self.call(&value).is_some_and(is_solver);
                if tokens.kind(sign - 1) == Kind::Name && !is_question {
                    self.labels.insert(name, Some(tokens.place(statement.start).start));
                    self.label_tokens.insert(sign - 1);
                }
                return Ok(value);
            }
            let is_single = tokens.items(value.clone()).len() == 1;
            if tokens.kind(sign) == Kind::Assign || is_typed || (may_define && is_single && !self.seen.contains(name)) {
                self.edits.replace(tokens.span(statement.start..sign + 1), format!("{name} :="));
                self.definitions.push(name);
                if is_single {
                    return Ok(value);
                }
                body = value;
            }
        }
        self.items(body.clone(), false, 0).map(|()| body)
    }

    /// Rewrites a sequence. A program's commas are never decimal ones, which a space after them tells the parser.
    fn items(&mut self, sequence: Range<usize>, is_code: bool, depth: usize) -> Parsed<()> {
        let tokens = self.tokens;
        if depth == 0 && self.is_collection(&sequence) {
            return self.item(sequence, is_code, depth);
        }
        let items = tokens.items(sequence.clone());
        let mut names: Vec<usize> = Vec::new();
        for item in items {
            if is_code && item.end < sequence.end {
                self.edits.insert(tokens.place(item.end).end, " ");
            }
            let item = tokens.trimmed(item);
            if depth == 0
                && item.start > sequence.start
                && item.end == sequence.end
                && self.lists_unknowns(&item, sequence.start)
            {
                return refuse(
                    tokens.place(item.start).start,
                    "this looks like a list of the unknowns: leave it out, or pass it to --variables",
                );
            }
            // `x, y > 0` bounds both.
            let is_name = tokens.kind(item.start) == Kind::Name && !self.labels.contains_key(tokens.text(item.start));
            if is_name && item.len() > 2 && tokens.kind(item.start + 1).is_inequality() && !names.is_empty() {
                let bound = &self.text[tokens.span(item.start + 1..item.end)];
                if bound.len() > LONGEST_BOUND {
                    return refuse(tokens.place(item.start).start, "write this bound for each name before it");
                }
                names.iter().for_each(|&name| self.edits.insert(tokens.place(name).end, format!(" {bound}")));
            }
            if is_name
                && item.len() == 1
                && tokens.kind(item.end + 1) == Kind::Name
                && !self.definitions.contains(&tokens.text(item.start))
            {
                names.push(item.start);
            } else {
                names.clear();
            }
            self.item(item, is_code, depth)?;
        }
        Ok(())
    }

    /// Whether `item` is a list of bare names, as at the end of `x^2 == y, {x, y}`.
    fn lists_unknowns(&self, item: &Range<usize>, start: usize) -> bool {
        let tokens = self.tokens;
        let is_name = |part: &Range<usize>| {
            let name = tokens.text(part.start);
            part.len() == 1
                && !self.definitions.contains(&name)
                && tokens.names(start..item.start).any(|other| other == name)
        };
        self.is_collection(item) && tokens.arguments(item.start).is_some_and(|parts| parts.iter().all(is_name))
    }

    fn item(&mut self, item: Range<usize>, is_code: bool, depth: usize) -> Parsed<()> {
        let (tokens, first) = (self.tokens, item.start);
        if item.is_empty() || depth > MAX_DEPTH {
            return Ok(());
        }
        let (call, last) = (self.call(&item), item.end - 1);
        if let Some(unused) = self.labels.get_mut(tokens.text(first)).filter(|_| item.len() == 1) {
            // Its equations are stated already, and `0 = 0` is ignored.
            *unused = None;
            self.label_tokens.insert(first);
            self.edits.replace(tokens.place(first), "0");
        } else if let Some((_, sign)) = RELATIONS.iter().find(|relation| Some(relation.0) == call) {
            let sides = tokens.arguments(first + 1).unwrap_or_default();
            let [left, _] = &sides[..] else {
                return refuse(tokens.place(first).start, format!("`{}` takes two sides", tokens.text(first)));
            };
            self.edits.replace(tokens.span(first..first + 2), "(");
            self.edits.replace(tokens.place(left.end), *sign);
            self.edits.replace(tokens.place(last), ")");
        } else if self.is_collection(&item) {
            let opening = if call.is_some() { first + 1 } else { first };
            self.edits.replace(tokens.span(first..opening + 1), "[");
            self.edits.replace(tokens.place(last), "]");
            let end = if call.is_some_and(is_solver) { self.drop_unknowns(opening)? } else { last };
            let is_bare =
                call.is_none() && tokens.kind_before(first) != Kind::Assign && tokens.kind_before(first) != Kind::Equal;
            self.items(opening + 1..end, is_code || !is_bare, depth + 1)?;
        }
        Ok(())
    }

    /// Drops the arguments of a solver that list its unknowns, and returns the token at which the equations end.
    fn drop_unknowns(&mut self, opening: usize) -> Parsed<usize> {
        let tokens = self.tokens;
        self.has_solver = true;
        let arguments = tokens.arguments(opening).unwrap_or_default();
        let is_equation = |argument: &&Range<usize>| {
            let name = tokens.text(tokens.trimmed((*argument).clone()).start);
            let is_named = self.labels.contains_key(name) || self.definitions.contains(&name);
            is_named
                || tokens.outermost((*argument).clone()).any(|n| tokens.kind(n).is_relation() && tokens.text(n) != "=")
        };
        let count = 1 + arguments[1..].iter().take_while(is_equation).count();
        let (end, last) = (arguments[count - 1].end, arguments[arguments.len() - 1].end);
        self.seen.extend(tokens.names(opening..end));
        let is_harmless = |&number: &usize| match tokens.kind(number) {
            Kind::Name => {
                self.seen.contains(tokens.text(number)) || ["Reals", "dict", "True"].contains(&tokens.text(number))
            }
            Kind::Equal => tokens.text(number - 1) == "dict",
            kind => kind.is_opening() || kind.is_closing() || matches!(kind, Kind::Comma | Kind::LineEnd),
        };
        if let Some(other) = (end..last).find(|number| !is_harmless(number)) {
            return refuse(
                tokens.place(other).start,
                "after the equations, only a list of their unknowns is read; options are flags",
            );
        }
        if end < last {
            self.edits.blank(tokens.span(end..last));
        }
        Ok(end)
    }
}

fn is_solver(name: &str) -> bool {
    SOLVERS.split_whitespace().any(|solver| solver == name)
}
