//! Forward and backward propagation of intervals through the graph, and shaving.
//!
//! Each node is bounded by its operands, and each operand by the node and the other operands. Only what has changed is
//! looked at again. Shaving does that on slices of one variable, and keeps the hull of what is left.
//!
//! References: Benhamou, Goualard, Granvilliers and Puget, *Revising hull and box consistency* (1999); Trombettoni and
//! Chabert, *Constructive interval disjunction* (2007).

use smallvec::SmallVec;
use zeroset_impls::DoubleInterval as Interval;

use super::bisection::split;
use super::graph::Node;
use super::model::Model;
use super::unary::quotient;

/// A change by less than this share of a width, or of an end, is kept and not passed on.
const LEAST_CHANGE: f64 = 0.05;
/// Propagation can creep on for ever, where a split would gain more.
const MOST_SWEEPS: usize = 12;
/// Shaving stops after so many variables in a row that gain nothing.
const PATIENCE: usize = 2;

/// For each node, an interval that holds its value at every solution in a box. Methods give `None` if one is empty.
#[derive(Clone)]
pub(super) struct Ranges<'a> {
    model: &'a Model,
    pub values: Vec<Interval>,
    /// Whether an operand has changed since the node was bounded by them.
    is_stale: Vec<bool>,
    /// Whether the node is narrower than its operands make it.
    is_tight: Vec<bool>,
    /// The counted work so far.
    pub work: u64,
}

/// Whether `new`, which lies in `old`, is worth passing on.
pub(super) fn is_gain(old: Interval, new: Interval, share: f64) -> bool {
    let moved =
        |old: f64, new: f64| old != new && (old.is_infinite() || (old - new).abs() > 0.5 * old.abs().max(new.abs()));
    new.width() < (1.0 - share) * old.width() || moved(old.lower(), new.lower()) || moved(old.upper(), new.upper())
}

impl<'a> Ranges<'a> {
    /// The ranges that the conditions alone give.
    pub fn new(model: &'a Model) -> Option<Self> {
        let count = model.graph.nodes.len();
        let (values, is_stale) = (vec![Interval::WHOLE; count], vec![true; count]);
        let mut ranges = Self { model, values, is_stale, is_tight: vec![false; count], work: 0 };
        model.bounds.iter().chain(&model.rows).try_for_each(|row| ranges.restrict(row.node, row.outer()))?;
        ranges.propagate().map(|()| ranges)
    }

    /// The ranges on a box, given the `values` on a box around it.
    pub fn within(model: &'a Model, values: &[Interval], sides: &[Interval]) -> Option<Self> {
        let (is_stale, is_tight) = (vec![true; values.len()], vec![false; values.len()]);
        let mut ranges = Self { model, values: values.to_vec(), is_stale, is_tight, work: 0 };
        sides.iter().enumerate().try_for_each(|(variable, side)| ranges.restrict(variable, *side))?;
        Some(ranges)
    }

    pub fn sides(&self) -> &[Interval] {
        &self.values[..self.model.variables()]
    }

    /// Narrows a node. [`propagate`](Self::propagate) passes that on.
    #[inline]
    pub fn restrict(&mut self, node: usize, range: Interval) -> Option<()> {
        let (old, new) = (self.values[node], self.values[node].meet(range)?);
        if new != old {
            self.values[node] = new;
            if is_gain(old, new, LEAST_CHANGE) {
                self.is_tight[node] = true;
                self.model.users[node].iter().for_each(|&user| self.is_stale[user] = true);
            }
        }
        Some(())
    }

    pub fn propagate(&mut self) -> Option<()> {
        let (model, first) = (self.model, self.model.variables());
        for _ in 0..MOST_SWEEPS {
            let before = self.work;
            for (k, node) in model.graph.nodes.iter().enumerate().skip(first) {
                if std::mem::take(&mut self.is_stale[k]) {
                    self.work += work(node);
                    let image = node.apply(&self.values)?;
                    self.restrict(k, image)?;
                    // Outside its domain a function has no image, so its operand may be narrowed all the same.
                    self.is_tight[k] =
                        self.values[k] != image || matches!(node, Node::Unary(f, a) if !f.is_total(self.values[*a]));
                }
            }
            for (k, node) in model.graph.nodes.iter().enumerate().skip(first).rev() {
                if std::mem::take(&mut self.is_tight[k]) {
                    self.work += 2 * work(node);
                    self.invert(node, self.values[k])?;
                }
            }
            if self.work == before {
                break;
            }
        }
        model.bounds.iter().chain(&model.rows).all(|row| !row.fails_strictly(self.values[row.node])).then_some(())
    }

    /// Bounds the operands of `node` by its `value`.
    fn invert(&mut self, node: &Node, value: Interval) -> Option<()> {
        match node {
            Node::Variable => Some(()),
            Node::Sum(terms, constant) => self.restrict_sum(terms, value - *constant),
            &Node::Product(a, b) => {
                self.restrict(a, quotient(value, self.values[b], self.values[a])?)?;
                self.restrict(b, quotient(value, self.values[a], self.values[b])?)
            }
            Node::Unary(function, a) => self.restrict(*a, function.preimage(value, self.values[*a])?),
        }
    }

    /// Bounds each node of `terms` by the `range` of their sum and by the others.
    pub fn restrict_sum(&mut self, terms: &[(Interval, usize)], mut range: Interval) -> Option<()> {
        // Each term, with the sum of those after it.
        let (mut summands, mut sum) = (SmallVec::<[_; 16]>::with_capacity(terms.len()), Interval::point(0.0));
        for &(c, node) in terms.iter().rev() {
            let summand = c * self.values[node];
            summands.push((summand, sum));
            sum = sum + summand;
        }
        sum.meet(range)?;
        for (&(c, node), &(summand, later)) in terms.iter().zip(summands.iter().rev()) {
            let allowed = summand.meet(range - later)?;
            if allowed != summand {
                self.restrict(node, quotient(allowed, c, self.values[node])?)?;
            }
            range = range - summand;
        }
        Some(())
    }

    /// Shaves the `variables` in their order, for as long as that gains something.
    pub fn shave(&mut self, variables: &[usize]) -> Option<()> {
        let mut failures = 0;
        for &variable in variables {
            let slices =
                split(self.values[variable]).into_iter().flatten().flat_map(|half| split(half).into_iter().flatten());
            let slices: SmallVec<[_; 4]> = slices.collect();
            if slices.len() < 4 || failures > PATIENCE {
                continue;
            }
            let (mut hull, mut part): (Option<Vec<Interval>>, _) = (None, self.clone());
            for slice in slices {
                part.values.copy_from_slice(&self.values);
                part.work += self.values.len() as u64;
                if part.restrict(variable, slice).and_then(|()| part.propagate()).is_some() {
                    match &mut hull {
                        Some(hull) => hull.iter_mut().zip(&part.values).for_each(|(all, one)| *all = all.hull(*one)),
                        None => hull = Some(part.values.clone()),
                    }
                }
            }
            self.work = part.work;
            let hull = hull?;
            let gains = self.sides().iter().zip(&hull).any(|(old, new)| is_gain(*old, *new, LEAST_CHANGE));
            failures = if gains { 0 } else { failures + 1 };
            hull.iter().enumerate().try_for_each(|(node, range)| self.restrict(node, *range))?;
            self.propagate()?;
        }
        Some(())
    }
}

/// About the nanoseconds that one node takes.
pub(super) fn work(node: &Node) -> u64 {
    match node {
        Node::Variable => 0,
        Node::Sum(terms, _) => 20 + 25 * terms.len() as u64,
        Node::Product(..) => 40,
        Node::Unary(..) => 160,
    }
}
