//! Splits a system along its structure, so that each piece has few solutions.
//!
//! One parametrization of `D` solutions takes time cubic in `D`, and over the rationals its coefficients have about `D`
//! digits or more. Combinatorial systems have thousands of solutions that are each very simple, and there a split is
//! far cheaper. The equations as given may show:
//!
//! 1. [powers](super::powers), whose roots are taken;
//! 2. blocks of variables that share no equation, which are solved apart;
//! 3. a few values for every variable, which are [enumerated](super::enumeration) or tried in turn;
//! 4. a [product](super::products), whose factors are taken one at a time;
//! 5. a [triangular](super::towers) shape, which gives the real solutions one coordinate after another.
//!
//! Otherwise the system goes to F4. If its basis shows blocks, or a variable whose minimal polynomial has few factors
//! `f^e`, the search goes on in each block, or with each `f^e = 0` as a further equation. Those are coprime, so the pieces
//! have no solution in common and keep their multiplicities.
//!
//! Reference: Gräbe, *On factorized Gröbner bases*, 1995. Here a split is made only where it keeps multiplicities.

use std::cell::Cell;

use zeroset_impls::{Integer, MonomialOrder, Polynomial, PolynomialRing, Rational, Rationals, Univariate};
use zeroset_traits::{Context, Guarantee, Poly, Result, Ring, RingExt};

use super::enumeration::enumerate;
use super::parts::{Part, check_degree};
use super::pieces::{Factors, MinimalPolynomial, PieceSolver};
use super::products::two_factors;
use super::towers::Tower;
use crate::algebra::groebner::MonomialIdeal;
use crate::algebra::parametrize::{Splitting, independent_blocks};
use crate::algebra::thresholds::{FACTORED_DEGREE, SPLITTING_DEGREE, SPLITTING_FAILURES, is_last_piece};
use crate::data::points::Point;
use crate::problem::system::System;

/// The kinds of pieces that the caller can use. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pieces {
    /// A single one, which has a parametrization if the field allows.
    One,
    Products,
    /// For a caller that lists no solution that is not real.
    Towers,
}

/// The solutions of `system`, and what they rest on.
pub(super) fn decompose(
    system: &System,
    piece_solver: &dyn PieceSolver,
    pieces: Pieces,
    context: &Context,
) -> Result<(Part, Guarantee)> {
    let decomposition = Decomposition { piece_solver, pieces, context, guarantee: Cell::new(Guarantee::Proved) };
    Ok((decomposition.solve(system)?, decomposition.guarantee.get()))
}

pub(super) struct Decomposition<'a> {
    piece_solver: &'a dyn PieceSolver,
    pub(super) pieces: Pieces,
    pub(super) context: &'a Context,
    /// The weakest of all steps so far.
    guarantee: Cell<Guarantee>,
}

/// A given equation in one variable.
pub(super) struct OwnEquation {
    /// Its place among the equations.
    place: usize,
    degree: u32,
    pub(super) factors: Factors,
}

impl Decomposition<'_> {
    /// The solutions, if those of the `roots` of the equations are finitely many. `exponent` is the product of the powers.
    pub(super) fn by_roots(&self, roots: &System, exponent: &Integer) -> Result<Option<Part>> {
        let mut part = self.solve(roots)?;
        let size = part.size();
        if size.dimension > Some(0) {
            return Ok(None);
        }
        check_degree(&(size.degree * exponent))?;
        part.repeat(exponent.to_usize_wrapping());
        Ok(Some(part))
    }

    pub(super) fn by_blocks(&self, blocks: Vec<Block>) -> Result<Part> {
        product(blocks, &|_, block| self.solve(block))
    }

    /// The solutions in one piece, unless the Gröbner basis shows that `splitting` applies.
    pub(super) fn by_basis(&self, system: &System, splitting: Splitting) -> Result<Part> {
        if let Some((part, guarantee)) = self.piece_solver.solve(system, splitting)? {
            return Ok(self.resting_on(guarantee, part));
        }
        self.context
            .explain(|| "splitting the basis: it has blocks, or a variable whose few values fall into classes".into());
        self.finite(system)
    }

    fn resting_on<T>(&self, guarantee: Guarantee, result: T) -> T {
        self.guarantee.set(self.guarantee.get().min(guarantee));
        result
    }

    /// The solutions, without a split.
    pub(super) fn piece(&self, system: &System) -> Result<Part> {
        let (part, guarantee) = self.piece_solver.solve(system, Splitting::Never)?.expect("no split was offered");
        Ok(self.resting_on(guarantee, part))
    }

    /// The independent blocks of `system`, if their product is of use.
    pub(super) fn blocks(&self, system: &System) -> Vec<Block> {
        if self.pieces >= Pieces::Products { blocks(system) } else { vec![whole(system)] }
    }

    pub(super) fn tower(&self, system: &System) -> Result<Option<Part>> {
        let tower = if self.pieces >= Pieces::Towers { Tower::new(system, self.piece_solver)? } else { None };
        Ok(tower.map(|(tower, guarantee)| self.resting_on(guarantee, Part::Tower(tower, 1))))
    }

    /// For each variable, the equation of least degree in it alone.
    pub(super) fn own_equations(&self, system: &System) -> Result<Vec<Option<OwnEquation>>> {
        let mut found: Vec<Option<OwnEquation>> = system.variables().iter().map(|_| None).collect();
        for (place, f) in system.equations().iter().enumerate() {
            let Some((variable, degree)) = sole_power(f).filter(|power| power.1 <= FACTORED_DEGREE) else { continue };
            if found[variable].as_ref().is_none_or(|known| degree < known.degree) {
                let factors = self.piece_solver.factors(&f.to_univariate(variable).expect("there is one variable"))?;
                // Modulo a prime the equation may be a constant.
                if !factors.is_empty() {
                    found[variable] = Some(OwnEquation { place, degree, factors });
                }
            }
        }
        Ok(found)
    }

    /// The solutions of a system that has an equation in each variable alone, if trying values beats F4.
    pub(super) fn bounded(&self, system: &System, own_equations: &[&OwnEquation]) -> Result<Option<Part>> {
        let mut others: Vec<_> = system.equations().iter().map(Some).collect();
        own_equations.iter().for_each(|equation| others[equation.place] = None);
        let others: Vec<_> = others.into_iter().flatten().cloned().collect();
        let simple_root = |(f, exponent): &(Univariate<Rationals>, usize)| {
            (f.degree() == Some(1) && *exponent == 1).then(|| negated(&f.coefficient(0), system.characteristic()))
        };
        let roots = |equation: &&OwnEquation| equation.factors.iter().map(simple_root).collect::<Option<Vec<_>>>();
        if let Some(values) = own_equations.iter().map(roots).collect::<Option<Vec<_>>>()
            && let Some(points) = enumerate(&with_equations(system, others.clone()), &values, self.context)?
        {
            return Ok(Some(Part::Points(points)));
        }
        // Equations of high degree can be reduced modulo the others only if those have finitely many solutions. Each
        // value that is tried adds one to them.
        let high = 2 * others.iter().filter_map(Polynomial::degree).max().unwrap_or(0);
        let is_high = |variable: &usize| u64::from(own_equations[*variable].degree) > high;
        let variables = 0..own_equations.len();
        let is_short = others.len() < variables.clone().filter(is_high).count();
        let branching = variables.filter(is_high).find(|&variable| own_equations[variable].factors.len() > 1);
        let Some(variable) = branching.filter(|_| is_short) else { return Ok(None) };
        let OwnEquation { place, factors, .. } = own_equations[variable];
        let mut rest = system.equations().to_vec();
        rest.remove(*place);
        union(&with_equations(system, rest), variable, factors, &|branch| self.solve(branch)).map(Some)
    }

    /// The solutions, if the first equation in several variables that is a product splits them.
    pub(super) fn along_a_product(&self, system: &System) -> Result<Option<Part>> {
        for (place, f) in system.equations().iter().enumerate().filter(|(_, f)| sole_power(f).is_none()) {
            let Some(factors) = two_factors(f, system.characteristic(), self.context)? else { continue };
            let with = |factors: &[Polynomial<Rationals>]| {
                let equations = system.equations();
                with_equations(system, [&equations[..place], factors, &equations[place + 1..]].concat())
            };
            // Where one pair of factors has a common solution most have, and each test is a Gröbner basis.
            let Some(guarantee) = self.piece_solver.inconsistency(&with(&factors))? else { break };
            let first = self.solve(&with(&factors[..1]))?;
            // Without any solution every product splits, and the branches would double with each.
            if first.size().dimension.is_none()
                && let Some(guarantee) = self.piece_solver.inconsistency(system)?
            {
                return Ok(Some(self.resting_on(guarantee, Part::empty())));
            }
            let parts = vec![first, self.solve(&with(&factors[1..]))?];
            return Ok(Some(self.resting_on(guarantee, Part::Union(parts))));
        }
        Ok(None)
    }

    /// The solutions of a system whose equations have finitely many, by its Gröbner basis.
    fn finite(&self, system: &System) -> Result<Part> {
        self.context.proceed()?;
        let reduced = self.piece_solver.reduce(system)?;
        let (system, is_constant) = (&reduced.system, |f: &Polynomial<Rationals>| f.as_constant().is_some());
        if system.equations().iter().any(is_constant) || system.inequations().iter().any(Polynomial::is_zero) {
            return Ok(self.resting_on(reduced.guarantee, Part::empty()));
        }
        let solve = |variables: &[usize], block: &System| {
            self.block(block, &|variable, degree| (reduced.minimal_polynomial)(variables[variable], degree))
        };
        Ok(self.resting_on(reduced.guarantee, product(self.blocks(system), &solve)?))
    }

    /// The solutions of one block of a reduced Gröbner basis, whose inequations are normal forms other than zero.
    fn block(&self, block: &System, minimal_polynomial: &MinimalPolynomial) -> Result<Part> {
        let (variables, p) = (block.variables().len(), block.characteristic());
        let lead = |f: &Polynomial<Rationals>| Some(f.leading_term(&MonomialOrder::Grevlex)?.0.clone());
        let leading = MonomialIdeal::new(variables, block.equations().iter().filter_map(lead).collect());
        let degree = leading.dimension_and_degree().1;
        if degree == 1 {
            // The equations are `x - a`, from the last variable to the first, and the inequations are constants.
            let constant =
                |f: &Polynomial<Rationals>| f.terms().get(1).map_or_else(Rational::new, |term| negated(&term.1, p));
            let coordinates = block.equations().iter().rev().map(constant).collect();
            return Ok(Part::Points(vec![Point { coordinates, multiplicity: 1 }]));
        }
        if variables == 1 || is_last_piece(&degree, p) {
            return self.piece(block);
        }
        let (limit, mut failures) = (degree.to_usize().unwrap_or(usize::MAX).min(SPLITTING_DEGREE), 0);
        // A variable with an equation of its own is sure to succeed. Of the others, the last have the shortest forms.
        let mut order: Vec<_> = block.equations().iter().filter_map(sole_power).map(|power| power.0).collect();
        order.extend((0..variables).rev().filter(|variable| !order.contains(variable)).collect::<Vec<_>>());
        for variable in order {
            let Some(minimal) = minimal_polynomial(variable, limit)? else {
                failures += 1;
                if failures == SPLITTING_FAILURES {
                    break;
                }
                continue;
            };
            let factors = self.piece_solver.factors(&minimal)?;
            if factors.len() > 1 {
                return union(block, variable, &factors, &|branch| self.finite(branch));
            }
        }
        self.tower(block)?.map_or_else(|| self.piece(block), Ok)
    }
}

/// The variable of a polynomial that has just one, and its degree.
pub(super) fn sole_power<R: Ring>(f: &Polynomial<R>) -> Option<(usize, u32)> {
    let degrees = f.degrees();
    degrees.powers().next().filter(|_| degrees.powers().len() == 1)
}

/// `-value`; in positive characteristic, where `value` is a residue, as a residue.
fn negated(value: &Rational, characteristic: &Integer) -> Rational {
    if value.is_zero() { Rational::new() } else { Rational::from(characteristic - value) }
}

fn with_equations(system: &System, equations: Vec<Polynomial<Rationals>>) -> System {
    let (ring, p) = (system.ring().clone(), system.characteristic().clone());
    System::from_checked_parts(ring, p, equations, system.inequations().to_vec())
}

/// The union of the solutions of `system` with each of the coprime `factors` in `variable` as a further equation.
fn union(system: &System, variable: usize, factors: &Factors, solve: &dyn Fn(&System) -> Result<Part>) -> Result<Part> {
    let (ring, mut parts) = (system.ring(), Vec::new());
    for (factor, exponent) in factors {
        let mut equations = system.equations().to_vec();
        equations.push(ring.pow(&ring.from_univariate(factor, variable), *exponent as u64));
        parts.push(solve(&with_equations(system, equations))?);
    }
    Ok(Part::Union(parts))
}

/// A system in some of the variables of another.
pub(super) type Block = (Vec<usize>, System);

fn whole(system: &System) -> Block {
    ((0..system.variables().len()).collect(), system.clone())
}

/// The product of the solutions of `blocks`. An empty one settles it.
fn product(blocks: Vec<Block>, solve: &dyn Fn(&[usize], &System) -> Result<Part>) -> Result<Part> {
    let mut parts = Vec::new();
    for (variables, block) in blocks {
        let part = solve(&variables, &block)?;
        if part.size().dimension.is_none() {
            return Ok(part);
        }
        parts.push((variables, part));
    }
    Ok(if parts.len() == 1 { parts.remove(0).1 } else { Part::Product(parts) })
}

/// The independent blocks of `system`. Constant conditions go to the first.
fn blocks(system: &System) -> Vec<Block> {
    let conditions = || system.equations().iter().chain(system.inequations());
    let supports: Vec<_> = conditions().map(Polynomial::degrees).collect();
    let blocks = independent_blocks(system.variables().len(), &supports);
    if blocks.len() == 1 {
        return vec![whole(system)];
    }
    // For each variable, its block and its place in that.
    let mut homes = vec![(0, 0); system.variables().len()];
    for (block, variables) in blocks.iter().enumerate() {
        variables.iter().enumerate().for_each(|(place, &variable)| homes[variable] = (block, place));
    }
    let ring = |block: &Vec<usize>| PolynomialRing::new(Rationals, block.iter().map(|&k| &system.variables()[k]));
    let mut members: Vec<_> = blocks.iter().map(|block| (ring(block), [Vec::new(), Vec::new()])).collect();
    for (place, (f, support)) in conditions().zip(&supports).enumerate() {
        let (ring, lists) = &mut members[support.powers().next().map_or(0, |power| homes[power.0].0)];
        lists[usize::from(place >= system.equations().len())].push(f.renumbered(ring, &|variable| homes[variable].1));
    }
    let block = |(ring, [equations, inequations]): (_, [_; 2])| {
        System::from_checked_parts(ring, system.characteristic().clone(), equations, inequations)
    };
    blocks.into_iter().zip(members.into_iter().map(block)).collect()
}
