//! A system with parameters, over the integers.

use zeroset_impls::{Integers, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, Result};

use super::reduced::{main_variable, remainder};
use crate::algebra::chains::decomposition::Sense;
use crate::algebra::chains::engine::{self, General, Members};
use crate::algebra::chains::finite;
use crate::problem::system::{System, by_name};

/// A system whose variables are the unknowns, then the constants, then the parameters.
pub(super) struct Family {
    pub(super) ring: PolynomialRing<Integers>,
    /// The number of unknowns.
    pub(super) unknowns: usize,
    pub(super) equations: Vec<Polynomial<Integers>>,
    pub(super) inequations: Vec<Polynomial<Integers>>,
    /// The polynomials that the constants are roots of, with constant initials.
    pub(super) constants: Members<Integers>,
}

impl Family {
    /// The main variable of each of `constants` is a root of it. Its others are parameters, or constants before it.
    pub(super) fn new(system: &System, unknowns: &[String], constants: &[Polynomial<Rationals>]) -> Result<Self> {
        if !system.characteristic().is_zero() {
            return Err(Error::invalid("parameters need characteristic 0; `triangularize` takes any characteristic"));
        }
        let name = |f: &Polynomial<Rationals>| Some(f.ring().variables()[f.main_variable()?].clone());
        let mut names: Vec<_> = unknowns.iter().cloned().chain(constants.iter().rev().filter_map(name)).collect();
        names.extend(system.variables().iter().filter(|name| !names.contains(name)).cloned().collect::<Vec<_>>());
        let ring = PolynomialRing::new(Rationals, names);
        let moved = |list: &[_]| list.iter().map(|f| by_name(f, &ring).integer_multiple()).collect::<Vec<_>>();
        let constants = moved(constants);
        let simplified = |list: &[_]| moved(list).iter().map(|f| remainder(f, &constants)).collect();
        Ok(Self {
            ring: ring.over(Integers),
            unknowns: unknowns.len(),
            equations: simplified(system.equations()),
            inequations: simplified(system.inequations()),
            constants,
        })
    }

    /// Decomposes the solutions, without following the branches that bind a variable which is no unknown.
    pub(super) fn decompose(&self, certification: bool, context: &Context) -> Result<General<Integers>> {
        let Self { ring, equations, inequations, .. } = self;
        let (sense, points) = (Sense::Lazard, finite::points_over_rationals);
        engine::Problem { ring, equations, inequations, sense, certification, points, on_chain: &|_, _| {} }
            .general(self.unknowns, context)
    }

    pub(super) fn has_unknown(&self, polynomial: &Polynomial<Integers>) -> bool {
        polynomial.main_variable().is_some_and(|variable| variable < self.unknowns)
    }

    /// `member` without the high powers of the constants. Its initial must not vanish at their true values.
    pub(super) fn simplified_member(&self, member: &Polynomial<Integers>) -> Polynomial<Integers> {
        match remainder(member, &self.constants) {
            same if same == *member => same,
            simplified => simplified.primitive_part_in(main_variable(member)).canonical(),
        }
    }
}
