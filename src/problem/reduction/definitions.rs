//! The conditions of a problem, and those that define its roots, absolute values and inverses.

use zeroset_impls::{Integer, Monomial, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::Ring;

use crate::problem::lower::{Helper, Lowered, helper_name};
use crate::problem::semialgebraic::{Condition, Relation};

/// A growing list of conditions, in the ring of a problem with spare variables at its end.
pub(super) struct Definitions<'a> {
    pub(super) problem: &'a Lowered,
    /// Of each variable, whether it occurs only in bounds, and so needs no definition.
    is_transcendental: &'a [bool],
    pub(super) ring: PolynomialRing<Rationals>,
    /// The number of the first variable that is still spare.
    pub(super) used: usize,
    pub(super) conditions: Vec<Condition>,
    /// Each variable that is the greatest real root of a polynomial in it alone, with that polynomial.
    pub(super) constants: Vec<(usize, Polynomial<Rationals>)>,
    /// The roots that were added, of which those of the problem are powers.
    pub(super) common_roots: Vec<(usize, Helper)>,
}

impl<'a> Definitions<'a> {
    /// The conditions as they were asked, with `room` for so many more helpers than the roots need.
    pub(super) fn new(problem: &'a Lowered, is_transcendental: &'a [bool], room: usize) -> Self {
        let (names, count) = (problem.ring.variables(), problem.helpers.len());
        let ring =
            PolynomialRing::new(Rationals, names.iter().cloned().chain((count..2 * count + room).map(helper_name)));
        let widened = |c: &Condition| Condition::new(c.polynomial.map(&ring, Clone::clone), c.relation);
        let conditions = problem.conditions.iter().map(widened).collect();
        Self {
            problem,
            is_transcendental,
            ring,
            used: names.len(),
            conditions,
            constants: Vec::new(),
            common_roots: Vec::new(),
        }
    }

    /// Each helper of the problem, with its variable.
    pub(super) fn helpers(&self) -> impl Iterator<Item = (&'a Helper, usize)> + use<'a> {
        let is_transcendental = self.is_transcendental;
        self.problem
            .helpers
            .iter()
            .zip(self.problem.first_helper()..)
            .filter(move |(_, variable)| !is_transcendental[*variable])
    }

    pub(super) fn fresh_variable(&mut self) -> usize {
        self.used += 1;
        self.used - 1
    }

    pub(super) fn require(&mut self, polynomial: Polynomial<Rationals>, relation: Relation) {
        self.conditions.push(Condition::new(polynomial, relation));
    }

    fn widened(&self, polynomial: &Polynomial<Rationals>) -> Polynomial<Rationals> {
        polynomial.map(&self.ring, Clone::clone)
    }

    fn power(&self, variable: usize, exponent: u32) -> Polynomial<Rationals> {
        self.ring.polynomial([(Monomial::power(variable, exponent), 1.into())])
    }

    /// The variable and the denominator of each inverse.
    pub(super) fn inverses(&self) -> Vec<(usize, Polynomial<Rationals>)> {
        let inverse = |(helper, variable): (&Helper, usize)| match helper {
            Helper::Inverse(denominator) => Some((variable, self.widened(denominator))),
            _ => None,
        };
        self.helpers().filter_map(inverse).collect()
    }

    pub(super) fn define_inverse(&mut self, variable: usize, denominator: &Polynomial<Rationals>) {
        self.require(&self.power(variable, 1) * denominator - self.ring.one(), Relation::Equal);
    }

    /// Defines the roots and the absolute values.
    pub(super) fn define_radicals(&mut self) {
        // For each base, the variable and the index of each of its roots that are not negative.
        let mut families: Vec<(_, Vec<(usize, u32)>)> = Vec::new();
        for (helper, variable) in self.helpers() {
            match helper {
                Helper::Root { base, index, is_signed: true } => {
                    self.require(self.power(variable, *index) - self.widened(base), Relation::Equal);
                }
                Helper::Root { base, index, .. } => match families.iter_mut().find(|family| family.0 == base) {
                    Some(family) => family.1.push((variable, *index)),
                    None => families.push((base, vec![(variable, *index)])),
                },
                Helper::Absolute(operand) => {
                    self.require(self.power(variable, 2) - self.widened(&(operand * operand)), Relation::Equal);
                    self.require(self.power(variable, 1), Relation::GreaterOrEqual);
                }
                _ => {}
            }
        }
        families.iter().for_each(|(base, roots)| self.define_roots(base, roots));
    }

    /// Defines the roots of one base as powers of a single root. `10^(1/20)` and `10^(1/25)` then multiply the number
    /// of complex solutions by 100, and not by 500.
    fn define_roots(&mut self, base: &Polynomial<Rationals>, roots: &[(usize, u32)]) {
        let common = roots.iter().fold(Integer::from(1), |common, root| common.lcm_u(root.1));
        let common = common.to_u32().expect("the reader limits the indices");
        let finest = roots.iter().find(|root| root.1 == common).map_or_else(|| self.fresh_variable(), |root| root.0);
        if finest >= self.problem.ring.variables().len() {
            self.common_roots.push((finest, Helper::Root { base: base.clone(), index: common, is_signed: false }));
        }
        let equation = self.power(finest, common) - self.widened(base);
        self.constants.extend(base.as_constant().map(|_| (finest, equation.clone())));
        self.require(equation, Relation::Equal);
        self.require(self.power(finest, 1), Relation::GreaterOrEqual);
        for &(variable, index) in roots.iter().filter(|root| root.0 != finest) {
            self.require(self.power(variable, 1) - self.power(finest, common / index), Relation::Equal);
        }
    }
}
