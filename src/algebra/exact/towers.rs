//! Triangular systems, such as `x² = 2, y³ = x + 1, z² = x · y`, in which each equation brings one more variable.
//!
//! The number of solutions is the product of the degrees, and a parametrization has about its square in digits. If no
//! solution is multiple, the real ones need none: they are found one coordinate after another, as for a regular chain.

use zeroset_impls::{Integer, Monomial, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Guarantee, Result};

use super::pieces::PieceSolver;
use crate::algebra::chains::RegularChain;
use crate::algebra::roots::sort_apart;
use crate::algebra::thresholds::PARAMETRIZED_DEGREE;
use crate::data::points::RealSolution;
use crate::problem::system::System;

/// A triangular system over the rationals whose solutions are all simple.
pub(super) struct Tower {
    chain: RegularChain,
    /// For each variable of the system, its place in the chain.
    places: Vec<usize>,
    pub(super) degree: Integer,
}

impl Tower {
    /// Whether `system` is triangular and has many solutions.
    pub(super) fn suits(system: &System) -> bool {
        large_steps(system).is_some()
    }

    /// `system` as a tower, if it suits and its solutions are simple, and what their simplicity rests on.
    pub(super) fn new(system: &System, piece_solver: &dyn PieceSolver) -> Result<Option<(Self, Guarantee)>> {
        let Some((steps, degree)) = large_steps(system) else { return Ok(None) };
        // The Jacobian matrix is triangular, so a solution is simple if no entry of its diagonal vanishes there.
        let mut guarantee = Guarantee::Proved;
        for (step, &(variable, f)) in steps.iter().enumerate().filter(|(_, step)| step.1.degree_in(step.0) > 1) {
            let equations = steps[..=step].iter().map(|step| step.1.clone()).chain([f.derivative(variable)]);
            let singular = System::new(system.ring().clone(), equations.collect())?;
            let Some(is_simple) = piece_solver.inconsistency(&singular)? else { return Ok(None) };
            guarantee = guarantee.min(is_simple);
        }
        // In a chain, the variable of the first step comes last.
        let mut places = vec![0; steps.len()];
        steps.iter().rev().enumerate().for_each(|(place, step)| places[step.0] = place);
        let ring = PolynomialRing::new(Rationals, steps.iter().rev().map(|step| &system.variables()[step.0]));
        let moved = |f: &Polynomial<Rationals>| f.renumbered(&ring, &|variable| places[variable]);
        let chain = RegularChain::of_points(ring.clone(), steps.iter().rev().map(|step| moved(step.1)).collect());
        Ok(Some((Self { chain, places, degree }, guarantee)))
    }

    /// The real solutions in lexicographic order, in disjoint boxes.
    pub(super) fn real_solutions(&self, bits: u32, context: &Context) -> Result<Vec<RealSolution>> {
        let mut solutions = self.chain.real_solutions(bits, context)?;
        for solution in &mut solutions {
            solution.sides = self.places.iter().map(|&place| solution.sides[place].clone()).collect();
        }
        sort_apart(&mut solutions, |solution| &solution.sides);
        Ok(solutions)
    }
}

/// Each equation with the variable that it brings.
type Steps<'a> = Vec<(usize, &'a Polynomial<Rationals>)>;

/// The steps of a triangular system over the rationals and its number of solutions, if those are many.
fn large_steps(system: &System) -> Option<(Steps<'_>, Integer)> {
    let is_square = system.equations().len() == system.variables().len() && system.inequations().is_empty();
    let steps = (is_square && system.characteristic().is_zero()).then(|| steps(system.equations()))??;
    let degrees = || steps.iter().map(|&(variable, f)| f.degree_in(variable));
    let degree: Integer = degrees().map(Integer::from).product();
    // With one step that is not linear, the system is a parametrization already.
    (degree > PARAMETRIZED_DEGREE && degrees().filter(|&degree| degree > 1).count() >= 2).then_some((steps, degree))
}

/// The equations in an order in which each has one new variable, and a constant as the coefficient of its highest power.
fn steps(equations: &[Polynomial<Rationals>]) -> Option<Steps<'_>> {
    let (mut is_known, mut steps) = (vec![false; equations.len()], Vec::new());
    let mut open: Vec<_> = equations.iter().map(|f| (f, f.degrees())).collect();
    while !open.is_empty() {
        let new = |degrees: &Monomial| {
            let mut unknown = degrees.powers().map(|power| power.0).filter(|&variable| !is_known[variable]);
            unknown.next().filter(|_| unknown.next().is_none())
        };
        let (place, variable) = open.iter().enumerate().find_map(|(place, open)| Some((place, new(&open.1)?)))?;
        let f = open.swap_remove(place).0;
        f.in_variable(variable).leading_coefficient().as_constant()?;
        is_known[variable] = true;
        steps.push((variable, f));
    }
    Some(steps)
}
