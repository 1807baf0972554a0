//! Names that stand for expressions, conditions and functions.

use super::arithmetic::Atom;
use super::{Frame, Parser};
use crate::problem::expr::Expr;
use crate::problem::formula::Formula;
use crate::problem::place::brief;
use crate::text::read::dialect::{Constant, Dialect};
use crate::text::read::fault::{Parsed, refuse};
use crate::text::read::lexer::{Kind, Lexer};
use crate::text::read::names::check_declarations;
use crate::text::read::scope::{Definition, Value};

impl<'t> Parser<'t, '_, '_> {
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
        let enter = |frame: &mut Frame<'t>| (frame.is_defining, frame.is_code) = (true, true);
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

    /// The value of a defined name, or of a defined function at its arguments.
    pub(super) fn recall(&mut self, token: &Lexer<'t>) -> Parsed<Atom> {
        let definition = self.scope.definitions.get_mut(&*token.name()).expect("the name is defined");
        definition.is_used = true;
        let (value, names) = (definition.value.clone(), definition.arguments.clone());
        let Value::Expression(body) = &value else { return Ok(Atom::Value(value)) };
        if names.is_empty() {
            // An angle needs π itself, even where a rounded value is given for the rest.
            let is_pi = matches!(self.dialect.constant(token.text(), false), Some(Constant::Pi));
            let is_rounded = || body.as_number().is_some_and(|number| (3.1..3.2).contains(&number.to_f64()));
            return Ok(if self.frame.is_angle && is_pi && is_rounded() {
                Expr::pi().into()
            } else {
                Atom::Value(value)
            });
        } else if self.cursor.kind != Kind::Open {
            return refuse(
                token.start,
                format!("`{}` is a function: put its arguments in parentheses", brief(token.text())),
            );
        }
        let arguments = self.bracketed(true)?;
        let arguments = self.expressions(token, arguments, names.len())?;
        self.charge(body, 1, token.start)?;
        Ok(body.substitute(&names.into_iter().zip(arguments).collect::<Vec<_>>()).into())
    }
}
