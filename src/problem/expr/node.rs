//! The nodes that expressions and formulas share, and the walk over them.
//!
//! A node may be an operand of many others, and may lie at any depth. So every algorithm goes through [`walk`], which
//! lists each node once and uses no call stack, or else remembers its results and recurses through [`deep`].

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zeroset_impls::{Polynomial, Rational, Rationals};

use super::Expr;
use super::functions::Function;
use crate::problem::place::Place;
use crate::problem::semialgebraic::Relation;

pub(super) struct Node {
    kind: Kind,
    operands: Vec<Expr>,
    /// Whether no name occurs in it.
    is_constant: bool,
    place: Option<Place>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Kind {
    /// A number, a name or an expanded polynomial. Its variables are known by their names in its ring.
    Polynomial(Polynomial<Rationals>),
    Pi,
    Sum,
    Product,
    /// A base and an exponent.
    Power,
    /// The real root of an odd index.
    OddRoot(u32),
    /// The arguments, and after them the value if the function is defined by others.
    Call(&'static Function),
    /// Two sides. This kind and the following are those of formulas.
    Comparison(Relation),
    And,
    Or,
    Not,
    Implies,
    Quantifier(Box<Binding>),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Binding {
    pub(crate) is_universal: bool,
    pub(crate) bound: Vec<String>,
    /// The other names in its scope.
    pub(crate) free: Vec<String>,
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.operands);
        while let Some(orphan) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(orphan.0) {
                orphans.append(&mut node.operands);
            }
        }
    }
}

/// Runs one level of a recursion, on a new piece of stack if the present one is nearly used up.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    const RESERVE: usize = 1 << 17;
    const PIECE: usize = 1 << 21;
    stacker::maybe_grow(RESERVE, PIECE, level)
}

/// A node, with the positions of its operands among the steps before it.
pub(crate) struct Step<'a> {
    pub(crate) node: &'a Expr,
    pub(crate) operands: Vec<usize>,
}

/// Each node that `operands` leads to from the `roots`, once and after its operands. Then the position of each root.
pub(crate) fn walk<'a>(
    roots: impl IntoIterator<Item = &'a Expr>,
    operands: fn(&Expr) -> &[Expr],
) -> (Vec<Step<'a>>, Vec<usize>) {
    let (mut steps, mut positions, mut ends) = (Vec::new(), FxHashMap::default(), Vec::new());
    for root in roots {
        let mut pending = vec![(root, false)];
        while let Some((node, is_ready)) = pending.pop() {
            if is_ready {
                let operands = operands(node).iter().map(|operand| positions[&operand.address()]).collect();
                positions.insert(node.address(), steps.len());
                steps.push(Step { node, operands });
            } else if !positions.contains_key(&node.address()) {
                pending.push((node, true));
                pending.extend(operands(node).iter().rev().map(|operand| (operand, false)));
            }
        }
        ends.push(positions[&root.address()]);
    }
    (steps, ends)
}

impl Expr {
    /// The node just as it is given.
    pub(crate) fn node(kind: Kind, operands: Vec<Self>) -> Self {
        let is_constant = match &kind {
            Kind::Polynomial(f) => f.terms().first().is_none_or(|term| term.0.is_one()),
            _ => operands.iter().all(Self::is_constant),
        };
        Self(Arc::new(Node { kind, operands, is_constant, place: None }))
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub(crate) fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    /// The operands that give its value, in which the names are those outside it.
    pub(crate) fn inputs(&self) -> &[Self] {
        match self.kind() {
            Kind::Call(_) => &self.operands()[self.operands().len() - 1..],
            Kind::Quantifier(_) => &[],
            _ => self.operands(),
        }
    }

    /// The operands that its text shows.
    pub(crate) fn written(&self) -> &[Self] {
        match self.kind() {
            Kind::Call(function) => &self.operands()[..function.arity],
            _ => self.operands(),
        }
    }

    /// Whether no name occurs in it.
    pub(crate) fn is_constant(&self) -> bool {
        self.0.is_constant
    }

    /// What tells this node from all others that exist.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// Gives a new node its place. A polynomial needs none, so that a text of polynomials need not be kept.
    pub(crate) fn at(mut self, place: impl FnOnce() -> Option<Place>) -> Self {
        if self.as_polynomial().is_none()
            && let Some(node) = Arc::get_mut(&mut self.0).filter(|node| node.place.is_none())
        {
            node.place = place();
        }
        self
    }

    /// The polynomial, if the expression is one that needs no expanding.
    pub(crate) fn as_polynomial(&self) -> Option<&Polynomial<Rationals>> {
        if let Kind::Polynomial(polynomial) = self.kind() { Some(polynomial) } else { None }
    }

    /// As [`as_polynomial`](Self::as_polynomial), but it is copied only if it is shared.
    pub(crate) fn into_polynomial(mut self) -> Option<Polynomial<Rationals>> {
        match Arc::get_mut(&mut self.0).map(|node| std::mem::replace(&mut node.kind, Kind::Pi)) {
            Some(Kind::Polynomial(polynomial)) => Some(polynomial),
            _ => self.as_polynomial().cloned(),
        }
    }

    /// The value, if the expression is a rational number that needs no computing.
    pub(crate) fn as_number(&self) -> Option<Rational> {
        self.as_polynomial()?.as_constant()
    }

    /// The name, if the expression is nothing else.
    pub(crate) fn as_name(&self) -> Option<&str> {
        let polynomial = self.as_polynomial()?;
        let [(monomial, coefficient)] = polynomial.terms() else { return None };
        let (variable, _) = monomial.powers().next().filter(|_| monomial.degree() == 1 && *coefficient == 1)?;
        Some(&polynomial.ring().variables()[variable])
    }

    /// The names in it, in natural order: `x2` is before `x10`.
    pub fn names(&self) -> Vec<String> {
        let mut names = FxHashSet::default();
        for step in walk([self], Self::inputs).0 {
            match step.node.kind() {
                Kind::Polynomial(f) => names.extend(f.degrees().powers().map(|power| &f.ring().variables()[power.0])),
                Kind::Quantifier(binding) => names.extend(&binding.free),
                _ => {}
            }
        }
        let mut names: Vec<_> = names.into_iter().cloned().collect();
        sort_naturally(&mut names);
        names
    }
}

/// Whether two expressions are built alike. `x*(x + 1)` differs from `x^2 + x`.
impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        let (mut pending, mut compared) = (vec![(self, other)], FxHashSet::default());
        while let Some((a, b)) = pending.pop() {
            if !compared.insert((a.address(), b.address())) {
                continue;
            }
            let is_alike = match (a.kind(), b.kind()) {
                (Kind::Polynomial(f), Kind::Polynomial(g)) if f.ring() != g.ring() => named_terms(f) == named_terms(g),
                (first, second) => first == second && a.operands().len() == b.operands().len(),
            };
            if !is_alike {
                return false;
            }
            pending.extend(a.written().iter().zip(b.written()));
        }
        true
    }
}

fn named_terms(f: &Polynomial<Rationals>) -> FxHashMap<Vec<(&String, u32)>, &Rational> {
    let terms = f.terms().iter().map(|(monomial, coefficient)| {
        let mut powers: Vec<_> = monomial.powers().map(|(v, power)| (&f.ring().variables()[v], power)).collect();
        powers.sort_unstable();
        (powers, coefficient)
    });
    terms.collect()
}

/// Sorts by runs of letters, and by the values of the runs of digits between them.
pub(crate) fn sort_naturally(names: &mut [String]) {
    names.sort_by_cached_key(|name| (natural_key(name), name.clone()));
}

/// Runs of letters, each with the run of digits after it as its length and its digits.
fn natural_key(name: &str) -> Vec<(String, usize, String)> {
    let mut key = vec![(String::new(), 0, String::new())];
    let mut in_digits = false;
    for character in name.chars() {
        let digit = ('₀'..='₉').position(|low| low == character).map(|d| d as u32).or(character.to_digit(10));
        if in_digits && digit.is_none() {
            key.push(Default::default());
        }
        in_digits = digit.is_some();
        let (letters, length, digits) = key.last_mut().expect("the key starts with one run");
        match digit {
            None => letters.push(character),
            Some(0) if digits.is_empty() => {}
            Some(digit) => {
                digits.extend(char::from_digit(digit, 10));
                *length += 1;
            }
        }
    }
    key
}
