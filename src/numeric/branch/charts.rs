//! The far field of a problem as bounded problems.
//!
//! Far out, one unbounded unknown is the greatest. It is written `±1/s`, and each other one `u/s`, with `|u| ≤ 1` and a
//! small `s > 0`. Powers of `s` are then cancelled, so that `x^2 − x` becomes `(1 − s)/s^2`, whose sign intervals see.

use zeroset_impls::{DoubleInterval as Interval, Monomial, Rational};
use zeroset_traits::Result;

use super::model::Model;
use super::unary::inverse;
use crate::problem::expr::Expr;
use crate::problem::expr::functions::{Function, Meaning};
use crate::problem::expr::node::{Kind, walk};
use crate::problem::formula::Formula;

/// The name of `s`, which no text can spell.
const SCALE: &str = "@scale";

/// A model whose unbounded unknowns are told apart from the others.
pub(super) struct Atlas<'a> {
    pub model: &'a Model,
    pub objective: Option<&'a Expr>,
    /// Each unknown's side, as far as the conditions bound it.
    pub sides: &'a [Interval],
}

impl Atlas<'_> {
    fn is_unbounded(&self, variable: usize) -> bool {
        self.sides[variable].magnitude().is_infinite()
    }

    fn unbounded(&self) -> impl Iterator<Item = (usize, Expr)> {
        self.model
            .names
            .iter()
            .enumerate()
            .filter(|(k, _)| self.is_unbounded(*k))
            .map(|(k, name)| (k, Expr::unknown(name)))
    }

    /// The model in which no unbounded unknown exceeds `radius`.
    pub fn near(&self, radius: &Rational) -> Result<Model> {
        let bounds = self.unbounded().map(|(_, x)| x.within(-radius.clone(), radius.clone()));
        Model::new(
            &self.model.names,
            &Formula::all(self.model.conditions.iter().cloned().chain(bounds)),
            self.objective,
        )
    }

    /// The models of all that lies beyond `radius`, with `s` as one more variable, and whether nothing depends on `s`.
    pub fn far(&self, radius: &Rational) -> Result<(Vec<Model>, bool)> {
        let (scale, names) = (Expr::unknown(SCALE), [&self.model.names[..], &[SCALE.to_owned()]].concat());
        let comparisons = self.model.conditions.iter().filter_map(Formula::as_comparison);
        let mut conditions: Vec<_> =
            comparisons.map(|(left, relation, right)| self.scaled(&(left - right)).0.compare(relation, 0)).collect();
        let objective = self.objective.map(|f| unscaled(self.scaled(f)));
        let mut used = conditions.iter().flat_map(Formula::names).chain(objective.iter().flat_map(Expr::names));
        let is_homogeneous = used.all(|name| name != SCALE);
        drop(used);
        conditions.extend(match is_homogeneous {
            true => [scale.at_least(1), scale.at_most(1)],
            false => [scale.greater_than(0), scale.at_most(radius.clone().recip())],
        });
        conditions.extend(self.unbounded().map(|(_, u)| u.within(-1, 1)));
        let mut charts = Vec::new();
        for (k, u) in self.unbounded() {
            for (end, sign) in [(self.sides[k].lower(), -1), (self.sides[k].upper(), 1)] {
                if end * f64::from(sign) > if is_homogeneous { 0.0 } else { radius.to_f64() } {
                    let formula = Formula::all(conditions.iter().cloned().chain([u.within(sign, sign)]));
                    charts.push(Model::new(&names, &formula, objective.as_ref())?);
                }
            }
        }
        Ok((charts, is_homogeneous))
    }

    /// The box in the unknowns that holds the image of a box of any of these models.
    pub fn restored(&self, sides: &[Interval]) -> Vec<Interval> {
        let factor = sides
            .get(self.sides.len())
            .map_or(Interval::point(1.0), |scale| inverse(*scale).unwrap_or(Interval::WHOLE));
        sides
            .iter()
            .take(self.sides.len())
            .enumerate()
            .map(|(k, side)| if self.is_unbounded(k) { *side * factor } else { *side })
            .collect()
    }

    /// An expression `g` in the new variables and a degree `d` with `f = g / s^d`.
    fn scaled(&self, f: &Expr) -> (Expr, i64) {
        let mut done: Vec<(Expr, i64)> = Vec::new();
        for step in walk([f], |node| if node.is_constant() { &[] } else { node.inputs() }).0 {
            let (node, parts): (_, Vec<_>) =
                (step.node, step.operands.iter().map(|&place| done[place].clone()).collect());
            let exponent = node
                .operands()
                .get(1)
                .and_then(Expr::as_number)
                .filter(|_| *node.kind() == Kind::Power && !node.is_constant());
            let degree = exponent.as_ref().map(|exponent| exponent.clone() * parts[0].1).filter(Rational::is_integer);
            done.push(match (node.kind(), degree.and_then(|degree| degree.numer().to_i32())) {
                _ if node.is_constant() => (node.clone(), 0),
                (Kind::Polynomial(polynomial), _) => sum(polynomial.terms().iter().map(|(monomial, c)| {
                    let degree = self.degree(monomial, polynomial.ring().variables());
                    (polynomial.ring().polynomial([(monomial.clone(), c.clone())]).into(), degree)
                })),
                (Kind::Sum, _) => sum(parts),
                (Kind::Product, _) => {
                    (Expr::product(parts.iter().map(|part| part.0.clone())), parts.iter().map(|part| part.1).sum())
                }
                (Kind::Power, Some(degree)) => (parts[0].0.pow(&node.operands()[1]), degree.into()),
                (Kind::Call(Function { meaning: Meaning::Defined(_), .. }), _) => parts[0].clone(),
                (kind, _) => (Expr::node(kind.clone(), parts.into_iter().map(unscaled).collect()), 0),
            });
        }
        done.pop().expect("the root is the last step")
    }

    fn degree(&self, monomial: &Monomial, names: &[String]) -> i64 {
        let is_scaled =
            |name: &String| self.model.names.iter().position(|own| own == name).is_some_and(|k| self.is_unbounded(k));
        monomial.powers().filter(|power| is_scaled(&names[power.0])).map(|power| i64::from(power.1)).sum()
    }
}

fn unscaled((g, degree): (Expr, i64)) -> Expr {
    if degree == 0 { g } else { g * Expr::unknown(SCALE).pow(-degree) }
}

fn sum(terms: impl IntoIterator<Item = (Expr, i64)>) -> (Expr, i64) {
    let terms: Vec<_> = terms.into_iter().collect();
    let greatest = terms.iter().map(|term| term.1).max().unwrap_or(0);
    (Expr::sum(terms.into_iter().map(|(g, degree)| unscaled((g, degree - greatest)))), greatest)
}
