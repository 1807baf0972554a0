//! Comparisons of expressions, joined by logic.

use std::fmt;
use std::ops::Not;

use rustc_hash::FxHashSet;

use super::expr::Expr;
use super::expr::enclosure::BoxTest;
use super::expr::node::{Binding, Kind};
use super::semialgebraic::{Condition, Relation, SemialgebraicSystem};
use super::system::System;
use crate::data::region::Side;

/// Comparisons of expressions under `and`, `or`, `not`, `implies` and quantifiers over the real numbers.
///
/// Where a side of a comparison has no value, neither the comparison nor its negation holds.
///
/// ```
/// use zeroset::{Expr, Side};
///
/// let [x] = Expr::unknowns(["x"]);
/// let formula = (&x + 1).sqrt().equals(&x - 1).and(x.greater_than(0));
/// assert_eq!(formula.to_string(), "sqrt(x + 1) = x - 1 and x > 0");
/// let truth = |lower: i32, upper: i32| formula.truth_on(&["x"], &[Side { lower: lower.into(), upper: upper.into() }], 64);
/// assert_eq!([truth(3, 3), truth(2, 4), truth(5, 6)], [Some(true), None, Some(false)]);
/// ```
#[derive(Clone, PartialEq)]
pub struct Formula(
    /// A node of one of the logical kinds, which is never handed out as an expression.
    pub(crate) Expr,
);

impl Expr {
    /// The formula `self relation other`.
    pub fn compare(&self, relation: Relation, other: impl Into<Self>) -> Formula {
        Formula(Self::node(Kind::Comparison(relation), vec![self.clone(), other.into()]))
    }

    /// `self = other`
    pub fn equals(&self, other: impl Into<Self>) -> Formula {
        self.compare(Relation::Equal, other)
    }

    /// `self != other`
    pub fn differs(&self, other: impl Into<Self>) -> Formula {
        self.compare(Relation::NotEqual, other)
    }

    /// `self < other`
    pub fn less_than(&self, other: impl Into<Self>) -> Formula {
        self.compare(Relation::Less, other)
    }

    /// `self <= other`
    pub fn at_most(&self, other: impl Into<Self>) -> Formula {
        self.compare(Relation::LessOrEqual, other)
    }

    /// `self > other`
    pub fn greater_than(&self, other: impl Into<Self>) -> Formula {
        self.compare(Relation::Greater, other)
    }

    /// `self >= other`
    pub fn at_least(&self, other: impl Into<Self>) -> Formula {
        self.compare(Relation::GreaterOrEqual, other)
    }

    /// `lower <= self <= upper`
    pub fn within(&self, lower: impl Into<Self>, upper: impl Into<Self>) -> Formula {
        lower.into().at_most(self).and(self.at_most(upper))
    }
}

impl Formula {
    /// The formula that holds where all `parts` do.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self(Expr::joined(Kind::And, parts.into_iter().map(|part| part.0).collect()))
    }

    /// The formula that holds where any of the `parts` does.
    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self(Expr::joined(Kind::Or, parts.into_iter().map(|part| part.0).collect()))
    }

    /// Both hold.
    pub fn and(self, other: Self) -> Self {
        Self::all([self, other])
    }

    /// One holds, or both.
    pub fn or(self, other: Self) -> Self {
        Self::any([self, other])
    }

    /// `not self or other`
    pub fn implies(self, other: Self) -> Self {
        Self(Expr::node(Kind::Implies, vec![self.0, other.0]))
    }

    /// It holds for some real values of the `names`.
    pub fn exists(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.quantified(false, names.into_iter().map(Into::into).collect())
    }

    /// It holds for all real values of the `names`.
    pub fn forall(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.quantified(true, names.into_iter().map(Into::into).collect())
    }

    pub(crate) fn quantified(self, is_universal: bool, bound: Vec<String>) -> Self {
        if bound.is_empty() {
            return self;
        }
        let free = self.names().into_iter().filter(|name| !bound.contains(name)).collect();
        Self(Expr::node(Kind::Quantifier(Box::new(Binding { is_universal, bound, free })), vec![self.0]))
    }

    /// The names that no quantifier binds, in natural order.
    pub fn names(&self) -> Vec<String> {
        self.0.names()
    }

    /// The formula with each of these names replaced by its value, unless a quantifier binds it.
    pub fn substitute(&self, values: &[(impl AsRef<str>, Expr)]) -> Self {
        Self(self.0.substitute(values))
    }

    /// The sides and the relation, if it is one comparison.
    pub(crate) fn as_comparison(&self) -> Option<(&Expr, Relation, &Expr)> {
        match (self.0.kind(), self.0.operands()) {
            (Kind::Comparison(relation), [left, right]) => Some((left, *relation, right)),
            _ => None,
        }
    }

    /// As many parts as it can be split into that must all hold. `not` is moved inward, up to the comparisons.
    pub(crate) fn conjuncts(&self) -> Vec<Self> {
        let (mut pending, mut met, mut parts) = (vec![(&self.0, true)], FxHashSet::default(), Vec::new());
        while let Some((node, holds)) = pending.pop() {
            match (node.kind(), node.operands(), holds) {
                _ if !met.insert((node.address(), holds)) => {}
                (Kind::And, all, true) | (Kind::Or, all, false) => {
                    pending.extend(all.iter().rev().map(|it| (it, holds)))
                }
                (Kind::Not, [inner], _) => pending.push((inner, !holds)),
                (Kind::Implies, [premise, conclusion], false) => pending.extend([(conclusion, false), (premise, true)]),
                (_, _, true) => parts.push(Self(node.clone())),
                (Kind::Comparison(relation), [left, right], false) => {
                    parts.push(Self(left.compare(!*relation, right).0.at(|| node.place().cloned())));
                }
                (Kind::And, [], false) => parts.push(false.into()),
                (_, _, false) => parts.push(Self((!Self(node.clone())).0.at(|| node.place().cloned()))),
            }
        }
        parts
    }

    /// Whether it holds at every point of a box, or at none. `None` if intervals of so many `bits` do not tell.
    ///
    /// The box has one of the `sides` for each of the `names`, and a name that is not listed may have any value. A part
    /// under a quantifier is never decided. Panics if there are fewer sides than names.
    pub fn truth_on(&self, names: &[impl AsRef<str>], sides: &[Side], bits: u32) -> Option<bool> {
        self.prepare(names).truth_on(sides, bits)
    }

    /// Does once what [`truth_on`](Self::truth_on) would do for each box.
    pub(crate) fn prepare(&self, names: &[impl AsRef<str>]) -> BoxTest {
        BoxTest::new(&self.0, names)
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self(Expr::node(Kind::Not, vec![self.0]))
    }
}

impl Not for Relation {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Self {
        if truth { Self::all([]) } else { Self::any([]) }
    }
}

impl From<Condition> for Formula {
    fn from(condition: Condition) -> Self {
        Expr::from(condition.polynomial).compare(condition.relation, 0)
    }
}

/// The equations and inequations, without the characteristic.
impl From<&System> for Formula {
    fn from(system: &System) -> Self {
        let equations = system.equations().iter().map(|f| Expr::from(f.clone()).equals(0));
        Self::all(equations.chain(system.inequations().iter().map(|g| Expr::from(g.clone()).differs(0))))
    }
}

impl From<&SemialgebraicSystem> for Formula {
    fn from(system: &SemialgebraicSystem) -> Self {
        Self::all(system.conditions().iter().cloned().map(Self::from))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
