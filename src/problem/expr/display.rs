//! The text of an expression or a formula, which reads back as the same.

use std::fmt;

use rustc_hash::FxHashMap;

use super::Expr;
use super::node::{Kind, deep, walk};

/// A shared part of more nodes is written once, as a definition. Written out, the text could be exponentially long.
const LARGEST_REPEATED: u64 = 200;

/// How tightly a text holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Quantifier,
    Implies,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

#[derive(Default)]
struct Writer {
    text: String,
    /// The names of the parts that have been defined, by their addresses.
    defined: FxHashMap<usize, String>,
}

/// The denominator of `1/f`.
fn divisor(node: &Expr) -> Option<&Expr> {
    (*node.kind() == Kind::Power && node.operands()[1].as_number()? == -1).then(|| &node.operands()[0])
}

fn level(node: &Expr) -> Level {
    match node.kind() {
        Kind::Polynomial(polynomial) => match polynomial.terms() {
            [] => Level::Atom,
            [(_, coefficient)] if coefficient.is_negative() => Level::Sum,
            [(monomial, coefficient)] if monomial.is_one() && coefficient.is_integer() => Level::Atom,
            [(monomial, coefficient)] if *coefficient == 1 && monomial.powers().len() == 1 => {
                if monomial.degree() == 1 { Level::Atom } else { Level::Power }
            }
            [_] => Level::Product,
            _ => Level::Sum,
        },
        Kind::And | Kind::Or if node.operands().is_empty() => Level::Atom,
        Kind::Pi | Kind::OddRoot(_) | Kind::Call(_) => Level::Atom,
        Kind::Power if divisor(node).is_none() => Level::Power,
        Kind::Product | Kind::Power => Level::Product,
        Kind::Sum => Level::Sum,
        Kind::Comparison(_) | Kind::Not => Level::Comparison,
        Kind::And => Level::And,
        Kind::Or => Level::Or,
        Kind::Implies => Level::Implies,
        Kind::Quantifier(_) => Level::Quantifier,
    }
}

impl Writer {
    /// Writes `before` and then `node`, in parentheses if it is looser than `least`.
    fn operand(&mut self, before: &str, node: &Expr, least: Level) {
        self.text += before;
        if let Some(name) = self.defined.get(&node.address()) {
            self.text += name;
        } else if level(node) < least {
            self.operand("(", node, Level::Quantifier);
            self.text += ")";
        } else {
            deep(|| self.node(node));
        }
    }

    fn list(&mut self, nodes: &[Expr], separator: &str, least: Level) {
        for (index, node) in nodes.iter().enumerate() {
            self.operand(if index == 0 { "" } else { separator }, node, least);
        }
    }

    fn node(&mut self, node: &Expr) {
        let operands = node.written();
        match node.kind() {
            Kind::Polynomial(polynomial) => {
                let text = polynomial.to_string();
                let (first, rest) = text.split_at(usize::from(text.starts_with('-')));
                self.text.extend([first, &rest.replace('+', " + ").replace('-', " - ")]);
            }
            Kind::Pi => self.text += "pi",
            Kind::Sum => {
                self.operand("", &operands[0], Level::Sum);
                for term in &operands[1..] {
                    let sign = self.text.len();
                    self.operand(" + ", term, Level::Sum);
                    if self.text[sign..].starts_with(" + -") {
                        self.text.replace_range(sign..sign + " + -".len(), " - ");
                    }
                }
            }
            Kind::Product => self.product(operands),
            Kind::Power => match divisor(node) {
                Some(divisor) => self.operand("1/", divisor, Level::Power),
                None => self.list(operands, "^", Level::Atom),
            },
            Kind::OddRoot(index) => {
                self.operand("root(", &operands[0], Level::Sum);
                self.text += &format!(", {index})");
            }
            Kind::Call(function) => {
                self.text.extend([function.name, "("]);
                self.list(operands, ", ", Level::Sum);
                self.text += ")";
            }
            Kind::Comparison(relation) => self.list(operands, &format!(" {relation} "), Level::Sum),
            Kind::And if operands.is_empty() => self.text += "true",
            Kind::Or if operands.is_empty() => self.text += "false",
            Kind::And => self.list(operands, " and ", Level::And),
            Kind::Or => self.list(operands, " or ", Level::Or),
            Kind::Implies => self.list(operands, " implies ", Level::Or),
            Kind::Not => self.operand("not ", &operands[0], Level::Atom),
            Kind::Quantifier(binding) => {
                let word = if binding.is_universal { "forall" } else { "exists" };
                self.operand(&format!("{word} {}: ", binding.bound.join(", ")), &operands[0], Level::Quantifier);
            }
        }
    }

    fn product(&mut self, factors: &[Expr]) {
        let is_monomial = factors[0].as_polynomial().is_some_and(|f| f.terms().len() == 1);
        let is_sign = factors[0].as_number().is_some_and(|c| c == -1) && divisor(&factors[1]).is_none();
        if !is_sign {
            self.operand("", &factors[0], if is_monomial { Level::Sum } else { Level::Product });
        }
        for (index, factor) in factors[1..].iter().enumerate() {
            match divisor(factor).filter(|_| !self.defined.contains_key(&factor.address())) {
                Some(divisor) => self.operand("/", divisor, Level::Power),
                None => self.operand(if is_sign && index == 0 { "-" } else { "*" }, factor, Level::Product),
            }
        }
    }
}

/// Large parts that occur more than once are defined first, one a line.
impl fmt::Display for Expr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (steps, _) = walk([self], Self::written);
        let (mut writer, mut uses, mut sizes) = (Writer::default(), vec![0_usize; steps.len()], Vec::new());
        steps.iter().flat_map(|step| &step.operands).for_each(|&operand| uses[operand] += 1);
        let mut stem = String::from("part_");
        let rings = || steps.iter().filter_map(|step| Some(step.node.as_polynomial()?.ring()));
        for (step, uses) in steps.iter().zip(uses) {
            let size = 1 + step.operands.iter().map(|&operand| sizes[operand]).sum::<u64>();
            let is_defined = uses > 1 && size > LARGEST_REPEATED;
            sizes.push(if is_defined { 1 } else { size });
            if is_defined {
                while writer.defined.is_empty() && rings().flat_map(|r| r.variables()).any(|v| v.starts_with(&stem)) {
                    stem.push('_');
                }
                let name = format!("{stem}{}", writer.defined.len() + 1);
                writer.operand(&format!("{name} := "), step.node, Level::Quantifier);
                writer.text += ";\n";
                writer.defined.insert(step.node.address(), name);
            }
        }
        writer.node(self);
        out.write_str(&writer.text)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
