//! The statements of scripts and of Bertini's files. The forms are a closed list, and nothing is run.

use zeroset_impls::Integer;

use super::Parser;
use crate::problem::formula::Formula;
use crate::problem::place::brief;
use crate::text::read::dialect::{Dialect, is_solver};
use crate::text::read::fault::{Parsed, refuse};
use crate::text::read::header::characteristic;
use crate::text::read::lexer::{Kind, Lexer};
use crate::text::read::names::check_declarations;
use crate::text::read::scope::{SolverCall, Value};

const ASSUMPTION: &str = "assumptions on symbols are not read: write conditions, such as x > 0";

impl<'t> Parser<'t, '_, '_> {
    /// Reads a statement, unless what comes is a bare condition or expression.
    pub(super) fn statement(&mut self) -> Parsed<bool> {
        let first = self.cursor;
        // What is assigned to: names, perhaps in brackets. Without an assignment, the value is the whole statement.
        let sign =
            first.past(|kind| matches!(kind, Kind::Name | Kind::Comma) || kind.is_opening() || kind.is_closing());
        let is_target = |token: &Lexer<'_>| token.start == first.start || !token.kind.is_opening();
        let assigns = (sign.kind == Kind::Assign || (sign.text() == "=" && self.dialect != Dialect::Maple))
            && first.until(sign.start).tokens().all(|token| is_target(&token));
        let mut targets: Vec<_> =
            first.until(sign.start).tokens().filter(|it| assigns && it.kind == Kind::Name).collect();
        let value = if assigns { sign.following().past(|kind| kind == Kind::LineEnd) } else { first };
        let is_typed = self.dialect == Dialect::Singular && targets.len() == 2 && first.following().kind == Kind::Name;
        let kind = is_typed.then(|| targets.remove(0).text());
        let (callee, is_single) = (self.past_module(value), targets.len() == 1 && targets[0].end == sign.previous_end);

        if matches!(callee.text(), "print" | "pprint" | "disp" | "display" | "Print")
            && callee.following().kind.is_opening()
        {
            let opening = callee.following();
            self.cursor = opening.following();
            if !self.solver_call(&[])? && !self.answer() {
                return refuse(callee.start, "only the answer of a solver may be printed");
            }
            self.close(&opening)?;
        } else if self.scope.call.is_some() {
            if assigns || !self.answer() {
                return refuse(first.start, "a text asks one question, and this comes after it");
            }
        } else if self.is_solver(value) {
            self.cursor = value;
            self.solver_call(&targets)?;
        } else if matches!(callee.text(), "symbols" | "Symbol" | "var") && callee.following().kind == Kind::Open {
            self.symbols(callee, &targets)?;
        } else if is_single && (kind == Some("ring") || matches!(value.text(), "QQ" | "ZZ")) {
            self.cursor = value;
            self.ring(first.start)?;
        } else if is_single && matches!(kind, None | Some("poly" | "number" | "ideal")) {
            self.cursor = value;
            let value = self.defined_value(kind == Some("ideal"))?;
            self.define(&targets[0].name(), targets[0].start, value, Vec::new())?;
        } else if assigns && (is_typed || first.until(sign.start).tokens().any(|token| token.kind == Kind::Comma))
            || first.text() == "\""
        {
            return refuse(first.start, "this statement is not read");
        } else {
            return Ok(self.preamble()? || self.definition()?);
        }
        Ok(true)
    }

    /// Reads the name of the solver's answer, if that comes.
    fn answer(&mut self) -> bool {
        let is_answer = |call: &SolverCall| call.answers.iter().any(|name| name == self.cursor.text());
        self.scope.call.as_ref().is_some_and(is_answer) && self.cursor.take(Kind::Name)
    }

    /// Reads a statement that loads a package, clears a session or declares symbols, if one comes.
    fn preamble(&mut self) -> Parsed<bool> {
        let (first, second) = (self.past_module(self.cursor), self.past_module(self.cursor).following());
        let end = || {
            first
                .outermost()
                .find(|token| token.kind.ends_statement())
                .unwrap_or_else(|| first.past(|kind| kind != Kind::End))
        };
        let names = || second.until(end().start).tokens().filter(|token| token.kind == Kind::Name).collect::<Vec<_>>();
        let is_first = self.scope.definitions.values().all(|definition| definition.is_given);
        match (first.text(), second.kind) {
            (word, _) if self.scope.is_taken(word) => return Ok(false),
            ("import", Kind::Name) => self.scope.modules.extend(names().last().map(|name| name.text().to_owned())),
            ("from", Kind::Name) => match &names()[..] {
                all if all.iter().any(|name| name.text() == "as") => {
                    return refuse(first.start, "a name is not imported as another");
                }
                [_, abc, _, symbols @ ..] if abc.text() == "abc" => self.declare_symbols(symbols, false),
                _ => {}
            },
            ("using", Kind::Name) | ("LIB", Kind::Stray) | ("init_printing" | "option", Kind::Open) => {}
            ("with", Kind::Open) if second.following().text() != "RealDomain" => {}
            ("restart" | "clear" | "clc" | "close" | "Clear" | "ClearAll", _)
                if is_first && !first.text_before(&end()).contains('=') => {}
            ("syms", Kind::Name) => return self.symbol_list(second).map(|()| true),
            ("@", Kind::Name) if matches!(second.text(), "variables" | "var" | "polyvar" | "syms") => {
                return self.symbol_list(second.following()).map(|()| true);
            }
            _ => return Ok(false),
        }
        self.cursor = end();
        Ok(true)
    }

    fn declare_symbols(&mut self, names: &[Lexer<'t>], are_arrays: bool) {
        self.scope.has_symbols |= !names.is_empty();
        for name in names.iter().map(|name| name.name().into_owned()) {
            if are_arrays {
                self.scope.arrays.insert(name);
            } else if self.scope.listed.is_none() {
                self.scope.variables.entry(name).or_default().is_declared = true;
            }
        }
    }

    /// Reads the rest of `syms x y real` or `@variables x, y[1:3]`.
    fn symbol_list(&mut self, start: Lexer<'t>) -> Parsed<()> {
        self.cursor = start;
        while self.cursor.kind == Kind::Name {
            let name = self.cursor;
            self.cursor.advance();
            let is_array = self.dialect == Dialect::Julia && self.cursor.text() == "[" && self.cursor.is_attached();
            match name.text() {
                "positive" | "integer" | "rational" | "clear" | "matrix" => return refuse(name.start, ASSUMPTION),
                "real" => {}
                _ => self.declare_symbols(&[name], is_array),
            }
            if is_array {
                self.cursor =
                    self.cursor.following().past(|kind| matches!(kind, Kind::Integer | Kind::Colon | Kind::Comma));
                self.cursor.expect("]")?;
            }
            if self.dialect == Dialect::Julia {
                self.cursor.take(Kind::Comma);
            }
        }
        Ok(())
    }

    /// Reads `symbols('x y', real=True)`, whose symbols go by the names of the `targets` if there are any.
    fn symbols(&mut self, callee: Lexer<'t>, targets: &[Lexer<'t>]) -> Parsed<()> {
        let quote = callee.following().following();
        let Some(end) =
            quote.following().tokens().find(|token| token.text() == quote.text() && "'\"".contains(token.text()))
        else {
            return quote.unexpected("the names of the symbols, in quotes");
        };
        let written = || quote.following().until(end.start).tokens();
        let names = check_declarations(written().filter(|token| token.kind == Kind::Name))?;
        let is_array = targets.len() == 1
            && callee.text() == "symbols"
            && (names.len() > 1 || written().any(|it| it.kind == Kind::Colon));
        let own: Vec<_> = written().filter(|token| token.kind == Kind::Name).collect();
        self.declare_symbols(if targets.is_empty() { &own } else { targets }, is_array);
        self.cursor = end.following();
        while self.cursor.take(Kind::Comma) {
            let option = self.cursor;
            if !["real", "=", "True"].iter().all(|word| self.cursor.expect(word).is_ok()) {
                return refuse(option.start, ASSUMPTION);
            }
        }
        self.close(&callee.following())
    }

    /// Reads the value of Singular's `ring r = 0, (x, y), dp` or of Macaulay2's `R = QQ[x, y]` and `R = ZZ/7[x, y]`.
    fn ring(&mut self, at: usize) -> Parsed<()> {
        if self.scope.has_symbols || self.scope.variables.values().any(|variable| variable.is_seen) {
            return refuse(at, "a text has one ring, which comes first");
        }
        let is_singular = self.dialect == Dialect::Singular;
        if self.cursor.text() == "ZZ" {
            self.cursor.advance();
            self.cursor.expect("/")?;
        }
        let prime = match (self.cursor.kind, self.cursor.text()) {
            (_, "QQ") => Integer::new(),
            (Kind::Integer, digits) => characteristic(self.cursor.start, digits)?,
            _ => return self.cursor.unexpected("a ring such as `0, (x, y), dp`, `QQ[x, y]` or `ZZ/7[x, y]`"),
        };
        self.cursor.advance();
        self.cursor.expect(if is_singular { "," } else { "[" })?;
        let first = self.cursor;
        let names = if !is_singular || self.cursor.take(Kind::Open) {
            let names = self.names_between_commas()?;
            self.cursor.expect(if is_singular { ")" } else { "]" }).map(|()| names)?
        } else {
            self.cursor.advance();
            vec![first]
        };
        if is_singular {
            self.cursor.expect(",")?;
            match self.cursor.text() {
                "dp" => {}
                "lp" | "Dp" | "rp" => self
                    .doubt(self.cursor.start, "the order of this ring is not read; `groebner` takes it from --order"),
                _ => return self.cursor.unexpected("a global order such as dp"),
            }
            self.cursor.advance();
        }
        self.scope.characteristic.get_or_insert(prime);
        self.list_variables(check_declarations(names)?);
        Ok(())
    }

    fn list_variables(&mut self, names: Vec<String>) {
        self.scope.has_symbols = true;
        if !self.scope.is_fixed {
            self.scope.listed = Some(names);
            self.scope.make_ring();
        }
    }

    pub(super) fn is_solver(&self, token: Lexer<'t>) -> bool {
        let name = self.past_module(token);
        is_solver(name.text()) && !self.scope.is_taken(name.text()) && name.following().kind.is_opening()
    }

    /// Reads `solve(equations, unknowns)`, if that comes. Its answer has the names of the `targets`.
    fn solver_call(&mut self, targets: &[Lexer<'t>]) -> Parsed<bool> {
        if self.scope.call.is_some() || !self.is_solver(self.cursor) {
            return Ok(false);
        }
        let opening = self.past_module(self.cursor).following();
        self.cursor = opening.following();
        let unknowns = self.nested(|frame| frame.line_ends = super::LineEnds::Continue, Self::solver_arguments)?;
        self.close(&opening)?;
        let is_open = self.scope.variables.get("I").is_some_and(|variable| variable.is_seen && !variable.is_declared);
        if is_open && self.dialect == Dialect::Plain && !unknowns.iter().any(|name| name == "I") {
            return refuse(opening.start, "`I` is ambiguous here: write --imaginary I, or declare I as a variable");
        }
        let answers = targets.iter().map(|name| name.text().to_owned()).collect();
        self.scope.call = Some(SolverCall { unknowns, answers });
        Ok(true)
    }

    fn solver_arguments(&mut self) -> Parsed<Vec<String>> {
        let (mut conditions, mut unknowns) = (vec![self.formula()?.into_condition()], Vec::new());
        while self.cursor.take(Kind::Comma) {
            self.cursor.skip_line_ends();
            let start = self.cursor;
            let unread =
                || refuse(start.start, "after the equations, only a list of their unknowns is read; options are flags");
            let end = start.outermost().find(|token| token.kind == Kind::Comma);
            let end = end.or_else(|| start.outermost().last().map(Lexer::following)).unwrap_or(start);
            let tokens = || start.until(end.start).tokens().filter(|token| token.kind != Kind::LineEnd);
            let is_unknown = |token: Lexer<'_>| match token.kind {
                Kind::Name => self.scope.definitions.get(token.text()).is_none_or(|definition| definition.is_given),
                kind => kind == Kind::Comma || kind.is_closing() || (kind.is_opening() && token.start == start.start),
            };
            let is_row = start.kind.is_opening()
                && (self.dialect == Dialect::Matlab
                    || tokens().count() % 2 == 1 && tokens().skip(2).step_by(2).all(|it| it.kind != Kind::Name));
            let text: String = tokens().map(|token| token.text()).collect();
            if matches!(&*text, "" | "Reals" | "S.Reals" | "Complexes" | "dict=True") {
                self.cursor = end;
            } else if tokens().all(is_unknown) && (is_row || tokens().count() == 1) {
                // Mathematica eliminates the variables of a second list.
                if !unknowns.is_empty() && (start.kind.is_opening() || self.dialect == Dialect::Mathematica) {
                    return unread();
                }
                unknowns.extend(tokens().filter(|token| token.kind == Kind::Name));
                self.cursor = end;
            } else if unknowns.is_empty() && matches!(self.dialect, Dialect::Matlab | Dialect::Plain) {
                let is_option = start.kind == Kind::Stray || start.following().text() == "=";
                match self.formula()? {
                    Value::Expression(_) if self.dialect == Dialect::Plain && tokens().count() > 1 => return unread(),
                    value => conditions.push(value.into_condition()),
                }
                if is_option || conditions.last().is_some_and(|last| last.0.is_constant()) {
                    return unread();
                }
            } else {
                return unread();
            }
        }
        self.scope.conditions.push(Formula::all(conditions));
        check_declarations(unknowns.iter().copied())?;
        unknowns.iter().map(|token| self.listed_unknowns(token)).collect::<Parsed<Vec<_>>>().map(|all| all.concat())
    }

    /// The unknown of this name, or the elements of this array.
    fn listed_unknowns(&mut self, token: &Lexer<'t>) -> Parsed<Vec<String>> {
        let name = token.name();
        if self.scope.arrays.contains(&*name) {
            let is_element = |other: &&String| other.strip_prefix(&*name).is_some_and(|index| index.starts_with('['));
            return Ok(self.scope.ring.variables().iter().filter(is_element).cloned().collect());
        }
        let is_variable =
            self.scope.is_taken(&name) || self.scope.variables.get(&*name).is_some_and(|variable| variable.is_seen);
        if !is_variable {
            return refuse(
                token.start,
                format!("`{}` is no variable of the equations; options are flags", brief(&name)),
            );
        }
        Ok(vec![name.into_owned()])
    }

    /// Reads statements up to a semicolon, between `INPUT` and `END`. They declare variables, functions and constants,
    /// and give names their values. The functions are the equations.
    pub(super) fn bertini(&mut self) -> Parsed<()> {
        let (mut variables, mut functions) = (Vec::new(), Vec::new());
        loop {
            self.cursor = self.cursor.past(|kind| matches!(kind, Kind::LineEnd | Kind::Semicolon));
            let first = self.cursor;
            self.cursor.advance();
            match first.text() {
                "" | "END" => break,
                "INPUT" => continue,
                "CONFIG" => {
                    self.cursor = first.tokens().find(|token| token.text() == "END").unwrap_or(first).following()
                }
                "variable_group" | "variable" if !self.scope.variables.values().any(|variable| variable.is_seen) => {
                    variables.extend(self.names_between_commas()?);
                    self.list_variables(check_declarations(variables.iter().copied())?);
                }
                "function" => functions.extend(self.names_between_commas()?),
                "constant" | "subfunction" => drop(self.names_between_commas()?),
                _ if first.kind == Kind::Name && self.cursor.take(Kind::Equal) => {
                    let value = self.nested(|frame| frame.is_defining = true, Self::expression)?;
                    self.define(&first.name(), first.start, Value::Expression(value), Vec::new())?;
                }
                word => {
                    let remedy = "give a constant its value, or declare a variable in a variable_group at the top";
                    return refuse(first.start, format!("Bertini's `{}` is not supported: {remedy}", brief(word)));
                }
            }
            self.cursor.skip_line_ends();
            self.cursor.expect(";")?;
        }
        if functions.is_empty() {
            return refuse(self.cursor.previous_end, "there is no equation: declare them by `function`");
        }
        for function in functions {
            let Some(definition) = self.scope.definitions.get(&*function.name()) else {
                return refuse(
                    function.start,
                    format!("the function `{}` is declared, and never given", brief(function.text())),
                );
            };
            self.scope.conditions.push(definition.value.clone().into_condition());
        }
        self.scope.call = Some(SolverCall::default());
        Ok(())
    }
}
