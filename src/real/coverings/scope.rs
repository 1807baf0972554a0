//! Formulas in the form in which the search evaluates them: with alternatives, and with nested quantifiers.
//!
//! A formula is evaluated as soon as enough variables have values. The reason for its truth holds only the atoms that
//! decide it. A quantifier is decided by a search of its own, whose reason is in its free variables.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use zeroset_impls::{Integers, PolynomialRing, Sorting};
use zeroset_traits::{Context, Result, Sign};

use super::line::Reason;
use super::order::order;
use super::projection::{Id, Projection};
use super::search::{Covering, Goal, Subject};
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::point::Point;
use crate::real::constraint::Signs;
use crate::real::tarski::{Atom, Table, Tarski};

/// Some variables, and the conditions that a search for their values must meet.
#[derive(Clone)]
pub(super) struct Scope {
    /// Those of the scopes around it come after them, and those of the scopes within it before.
    pub variables: Range<usize>,
    /// For each of them, the conditions on products of which it is the main variable, simplest first.
    levels: Vec<Vec<Atom>>,
    /// The conjunction of all other conditions.
    pub rest: Vec<Node>,
}

/// A formula with the order in which its parts are evaluated.
#[derive(Clone)]
pub(crate) struct Node {
    /// The first of its free variables. Once that has a value, so have all.
    level: usize,
    kind: Kind,
}

#[derive(Clone)]
enum Kind {
    Atom(Atom),
    Junction { is_and: bool, parts: Vec<Node> },
    Quantified(Arc<Quantified>),
}

/// The statement that a scope has a solution or, if it `is_negated`, that it has none.
struct Quantified {
    scope: Scope,
    is_negated: bool,
    free: Vec<usize>,
    /// The outcome of the search for the values of the free variables that have been met.
    known: Mutex<BTreeMap<Vec<RealAlgebraic>, Reason>>,
}

impl Scope {
    pub fn new(variables: Range<usize>) -> Self {
        Self { levels: vec![Vec::new(); variables.len()], variables, rest: Vec::new() }
    }

    pub fn add(&mut self, atom: Atom, projection: &Projection) {
        let node = Node::of_atom(atom, projection);
        match node.kind {
            Kind::Atom(atom) if node.level < self.variables.end => {
                self.levels[node.level - self.variables.start].push(atom)
            }
            _ => self.rest.push(node),
        }
    }

    pub fn constraints(&self, variable: usize) -> &[Atom] {
        &self.levels[variable - self.variables.start]
    }

    /// Whether the solutions are known to form an open set, every component of which meets an open cell.
    pub fn is_open(&self) -> bool {
        self.rest.is_empty() && self.levels.iter().flatten().all(|atom| atom.signs.is_strict())
    }
}

impl Node {
    fn of_atom(atom: Atom, projection: &Projection) -> Self {
        let level = atom.ids().map(|id| projection.level(id)).min().expect("it is not constant");
        Self { level, kind: Kind::Atom(atom) }
    }

    /// The first decisive part gives the reason. So those come first that need no search and few values, then those
    /// that decide at almost every point, and then the simplest.
    fn junction(is_and: bool, mut parts: Vec<Self>, projection: &Projection) -> Self {
        parts.order_by_key(|part| {
            let decisive = if is_and { Signs::ZERO } else { Signs::NONZERO };
            let rank = if let Kind::Atom(atom) = &part.kind {
                Ok((atom.signs != decisive, projection.size(atom)))
            } else {
                Err(())
            };
            (part.has_quantifier(), Reverse(part.level), rank)
        });
        let level = parts.iter().map(|part| part.level).min().unwrap_or(usize::MAX);
        Self { level, kind: Kind::Junction { is_and, parts } }
    }

    fn has_quantifier(&self) -> bool {
        match &self.kind {
            Kind::Atom(_) => false,
            Kind::Junction { parts, .. } => parts.iter().any(Self::has_quantifier),
            Kind::Quantified(_) => true,
        }
    }
}

/// A formula with a list of variables, among which are all its free ones.
pub(crate) struct Posed<'a> {
    pub table: &'a Table,
    pub formula: &'a Tarski,
    pub variables: &'a [usize],
}

/// Renumbers the variables of a formula. Quantifiers that lie side by side share their numbers, and so their projections.
struct Compiler<'a> {
    table: &'a Table,
    ring: PolynomialRing<Integers>,
    projection: Projection,
    /// For each variable of the table, how late it is to be projected away, and its present number.
    ranks: Vec<usize>,
    places: Vec<usize>,
    /// The variables of all quantifiers, in the order that they got.
    bound: Vec<usize>,
}

/// The most variables that are bound around one atom.
fn depth(formula: &Tarski) -> usize {
    match formula {
        Tarski::Atom(_) => 0,
        Tarski::Junction { parts, .. } => parts.iter().map(depth).max().unwrap_or(0),
        Tarski::Quantified { bound, body, .. } => bound.len() + depth(body),
    }
}

impl Subject for Posed<'_> {
    fn covering(&self, rule: u64, seed: u64, last: Option<usize>) -> Covering {
        let Self { table, formula, variables } = *self;
        let factors: Vec<_> = formula.ids().into_iter().map(|id| table.factor(id)).collect();
        let polynomials: Vec<_> = factors.iter().map(|factor| &factor.polynomial).collect();
        let count = table.ring.variables().len();
        let mut ranks = vec![0; count];
        order(&polynomials, count, rule, seed).into_iter().enumerate().for_each(|(rank, v)| ranks[v] = rank);
        let mut order: Vec<_> = (0..variables.len()).collect();
        order.order_by_key(|&place| (last.is_some_and(|last| place >= last), ranks[variables[place]]));

        let (first, mut places) = (depth(formula), vec![usize::MAX; count]);
        order.iter().zip(first..).for_each(|(&place, number)| places[variables[place]] = number);
        let ring = PolynomialRing::new(Integers, (0..first + order.len()).map(|number| format!("x{number}")));
        let mut compiler =
            Compiler { table, ring, projection: Projection::default(), ranks, places, bound: Vec::new() };
        let root = compiler.scope(first..first + order.len(), formula);
        Covering::of_scope(root, compiler.ring, compiler.projection, order, compiler.bound)
    }
}

impl Compiler<'_> {
    fn atom(&mut self, atom: &Atom) -> Atom {
        let (mut factors, mut signs) = (Vec::new(), atom.signs);
        for id in atom.ids() {
            let f = self.table.factor(id).polynomial.renumbered(&self.ring, &|variable| self.places[variable]);
            signs = signs * Signs::of_integer(&f.terms()[0].1);
            factors.push((self.projection.intern(&f.primitive_part()), 1));
        }
        Atom { factors, signs }
    }

    fn scope(&mut self, variables: Range<usize>, body: &Tarski) -> Scope {
        let (mut scope, mut atoms) = (Scope::new(variables), Vec::new());
        for part in body.parts(true) {
            match part.as_product() {
                Some(atom) => atoms.push(self.atom(&atom)),
                None => scope.rest.push(self.node(part, scope.variables.start)),
            }
        }
        atoms.order_by_key(|atom| (atom.signs != Signs::ZERO, self.projection.size(atom)));
        atoms.into_iter().for_each(|atom| scope.add(atom, &self.projection));
        if scope.rest.len() > 1 {
            scope.rest = vec![Node::junction(true, std::mem::take(&mut scope.rest), &self.projection)];
        }
        scope
    }

    /// The numbers below `end` are spare for quantifiers.
    fn node(&mut self, formula: &Tarski, end: usize) -> Node {
        match formula {
            Tarski::Atom(atom) => Node::of_atom(self.atom(atom), &self.projection),
            Tarski::Junction { is_and, parts } => {
                let parts = parts.iter().map(|part| self.node(part, end)).collect();
                Node::junction(*is_and, parts, &self.projection)
            }
            Tarski::Quantified { is_universal, bound, body } => {
                let (mut bound, start) = (bound.clone(), end - bound.len());
                bound.order_by_key(|&variable| self.ranks[variable]);
                bound.iter().zip(start..).for_each(|(&variable, number)| self.places[variable] = number);
                self.bound.extend(bound);
                let free: Vec<_> = self.table.free_variables(formula).into_iter().map(|v| self.places[v]).collect();
                let level = free.iter().copied().min().unwrap_or(usize::MAX);
                let scope = self.scope(start..end, &if *is_universal { body.negated() } else { (**body).clone() });
                let quantified = Quantified { scope, is_negated: *is_universal, free, known: Mutex::default() };
                Node { level, kind: Kind::Quantified(Arc::new(quantified)) }
            }
        }
    }
}

impl Covering {
    /// A formula without quantifiers in the numbers of the covering's own polynomials.
    pub fn node(&self, formula: &Tarski) -> Node {
        match formula {
            Tarski::Atom(atom) => Node::of_atom(atom.clone(), &self.projection),
            Tarski::Junction { is_and, parts } => {
                Node::junction(*is_and, parts.iter().map(|part| self.node(part)).collect(), &self.projection)
            }
            Tarski::Quantified { .. } => unreachable!("the formula has no quantifier"),
        }
    }

    /// All conditions on the free variables, as one formula.
    pub fn whole(&self) -> Node {
        let atoms = self.root.levels.iter().flatten().map(|atom| Node::of_atom(atom.clone(), &self.projection));
        Node::junction(true, atoms.chain(self.root.rest.iter().cloned()).collect(), &self.projection)
    }

    /// The sign of a polynomial all of whose variables have their values.
    pub fn sign(&mut self, id: Id, point: &mut Point, context: &Context) -> Result<Sign> {
        let level = self.projection.level(id);
        if let Some(&known) = self.signs[level].get(&id) {
            return Ok(known);
        }
        let sign = point.sign(&self.projection.polynomial(id), context)?;
        self.signs[level].insert(id, sign);
        Ok(sign)
    }

    /// The truth of `node` and the reason for it, if the coordinates from `level` on decide it.
    pub fn evaluate(
        &mut self,
        node: &Node,
        level: usize,
        point: &mut Point,
        context: &Context,
    ) -> Result<Option<Reason>> {
        match &node.kind {
            Kind::Junction { is_and, parts } => self.evaluate_all(*is_and, parts, level, point, context),
            _ if node.level < level => Ok(None),
            Kind::Atom(atom) => {
                context.charge(300)?;
                let (mut product, mut polynomials) = (Signs::POSITIVE, atom.ids().collect());
                for &(id, exponent) in &atom.factors {
                    product = product * Signs::from(self.sign(id, point, context)?).power(exponent);
                    if product == Signs::ZERO {
                        polynomials = BTreeSet::from([id]);
                        break;
                    }
                }
                let is_feasible = atom.signs.includes(product);
                Ok(Some(Reason { is_feasible, is_closed: !is_feasible && atom.signs.is_strict(), polynomials }))
            }
            Kind::Quantified(quantified) => {
                let reason = self.decide(quantified, point, context)?;
                let is_closed = reason.is_closed && !quantified.is_negated;
                Ok(Some(Reason { is_feasible: reason.is_feasible != quantified.is_negated, is_closed, ..reason }))
            }
        }
    }

    pub(super) fn evaluate_all(
        &mut self,
        is_and: bool,
        parts: &[Node],
        level: usize,
        point: &mut Point,
        context: &Context,
    ) -> Result<Option<Reason>> {
        let mut all = Some(Reason { is_feasible: is_and, is_closed: !is_and, polynomials: BTreeSet::new() });
        for part in parts {
            match (self.evaluate(part, level, point, context)?, &mut all) {
                (Some(reason), _) if reason.is_feasible != is_and => return Ok(Some(reason)),
                (Some(reason), Some(all)) => {
                    all.is_closed &= reason.is_closed;
                    all.polynomials.extend(reason.polynomials);
                }
                _ => all = None,
            }
        }
        Ok(all)
    }

    /// Whether the scope has a solution above `point`.
    fn decide(&mut self, quantified: &Quantified, point: &mut Point, context: &Context) -> Result<Reason> {
        let Quantified { scope, free, known, .. } = quantified;
        let known = || known.lock().unwrap_or_else(PoisonError::into_inner);
        context.charge(2_000)?;
        let values: Vec<_> = free.iter().map(|&variable| self.values[variable].clone()).collect();
        if let Some(reason) = known().get(&values) {
            return Ok(reason.clone());
        }
        let (goal, found) = (if free.is_empty() { Goal::Witness } else { Goal::Existence }, self.found.len());
        let mut reason = self.examine_above(scope, scope.variables.end, point, goal, !free.is_empty(), context)?;
        self.found.truncate(found);
        reason.polynomials.retain(|_| !free.is_empty());
        known().insert(values, reason.clone());
        Ok(reason)
    }

    /// For a formula `exists x: F`, the number of solutions of `F` above `point`, or `None` for infinitely many.
    pub fn count(&mut self, point: &mut Point, context: &Context) -> Result<(Option<usize>, Reason)> {
        let root = Arc::clone(&self.root);
        let [Node { kind: Kind::Quantified(quantified), .. }] = &root.rest[..] else {
            unreachable!("the formula begins with a quantifier")
        };
        self.found.clear();
        let reason = self.examine_above(&quantified.scope, root.variables.start, point, Goal::Count, true, context)?;
        Ok((self.found.iter().all(|cell| cell.is_point).then_some(self.found.len()), reason))
    }
}
