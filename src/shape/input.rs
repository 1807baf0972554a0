//! The equations of a shape, each with the denominators that must not vanish, and the checks that every shape makes.

use std::collections::BTreeSet;

use zeroset_impls::Fractions;
use zeroset_traits::{Error, Result, Ring};

use super::space::locus::Equation;
use crate::problem::semialgebraic::Relation;
use crate::problem::statement::Problem;
use crate::problem::system::System;

/// Equations that may have no value at some of their zeros.
pub(crate) struct Equations {
    /// It has no inequation, and no equation shares a factor with one of its denominators.
    pub system: System,
    /// For each equation, the polynomials at whose zeros it has no point.
    pub denominators: Vec<Vec<Equation>>,
    /// For each equation, a factor with which it has the sign of its left side less its right side, as they were given.
    pub sign_factors: Vec<Equation>,
}

impl Equations {
    /// An inequation holds for every equation.
    pub fn of_system(system: &System) -> Result<Self> {
        let fraction = |f: &Equation| (f.clone(), system.ring().one(), system.inequations().to_vec());
        Self::new(system, system.equations().iter().map(fraction).collect())
    }

    /// A denominator holds for the equations in which it occurs. In an arrangement, another curve may pass its zeros.
    pub fn of_problem(problem: &Problem) -> Result<Self> {
        let system = problem.clone().into_system()?;
        if problem.is_polynomial() || !system.characteristic().is_zero() {
            return Self::of_system(&system);
        }
        let problem = problem.lower()?;
        let (ring, first_helper) = (system.ring(), problem.first_helper());
        let field = Fractions::new(ring.clone());
        let mut values: Vec<_> = (0..first_helper).map(|variable| field.embed(ring.variable(variable))).collect();
        values.resize(first_helper + problem.helpers.len(), field.zero());
        let value =
            |f: &Equation, values: &[_]| f.evaluate_in(&field, |c| field.embed(ring.constant(c.clone())), values);
        // For each helper, which is an inverse here: the helpers within it, itself included.
        let mut nested: Vec<BTreeSet<usize>> = Vec::new();
        let helpers_in = |f: &Equation, nested: &[BTreeSet<usize>]| -> BTreeSet<usize> {
            let own: Vec<_> = f.degrees().powers().filter_map(|power| power.0.checked_sub(first_helper)).collect();
            own.into_iter().flat_map(|helper| nested[helper].clone()).collect()
        };
        for (helper, operand) in problem.helpers.iter().filter_map(|helper| helper.operand()).enumerate() {
            let inverse = field.invert(&value(operand, &values));
            values[first_helper + helper] = inverse.map_err(|_| Error::invalid("a denominator is zero everywhere"))?;
            nested.push(helpers_in(operand, &nested).into_iter().chain([helper]).collect());
        }
        let with = |relation| problem.conditions.iter().filter(move |c| c.relation == relation).map(|c| &c.polynomial);
        let in_equations: BTreeSet<_> = with(Relation::Equal).flat_map(|f| helpers_in(f, &nested)).collect();
        let denominator = |helper: usize| values[first_helper + helper].denominator().clone();
        // A denominator that has cancelled out is no longer seen in its equation.
        let cancelled = (0..nested.len()).filter(|helper| !in_equations.contains(helper));
        let general = cancelled.chain(with(Relation::NotEqual).flat_map(|g| helpers_in(g, &nested))).map(denominator);
        let inequations = with(Relation::NotEqual).map(|g| value(g, &values).numerator().clone());
        let general: Vec<_> = general.chain(inequations).collect();
        let fraction = |f: &Equation| {
            let (quotient, own) = (value(f, &values), helpers_in(f, &nested).into_iter().map(denominator));
            (quotient.numerator().clone(), quotient.denominator().clone(), own.chain(general.clone()).collect())
        };
        Self::new(&system, with(Relation::Equal).map(fraction).collect())
    }

    /// Each of `fractions` is a numerator, its denominator, and all that must not vanish. The ring is that of `system`.
    fn new(system: &System, fractions: Vec<(Equation, Equation, Vec<Equation>)>) -> Result<Self> {
        if !system.characteristic().is_zero() {
            return Err(Error::invalid("a curve or a surface needs characteristic 0"));
        }
        let (mut equations, mut denominators, mut sign_factors) = (Vec::new(), Vec::new(), Vec::new());
        for (mut f, mut sign_factor, mut own) in fractions {
            own.retain(|g| g.degree() != Some(0));
            for g in &own {
                while let Some(common) = Some(f.gcd(g)).filter(|common| !f.is_zero() && common.degree() > Some(0)) {
                    f = f.divide_exact(&common).expect("a GCD divides");
                    sign_factor *= common;
                }
            }
            own.retain(|g| !g.is_zero());
            equations.push(f);
            denominators.push(own);
            sign_factors.push(sign_factor);
        }
        Ok(Self { system: System::new(system.ring().clone(), equations)?, denominators, sign_factors })
    }

    /// The denominators of all equations, each once.
    pub fn all_denominators(&self) -> Vec<Equation> {
        let mut all = Vec::new();
        for g in self.denominators.iter().flatten() {
            all.extend((!all.contains(g)).then(|| g.clone()));
        }
        all
    }
}

/// Fails unless `system` has equations, none of them zero, in `dimension` variables. `shape` names what it is for.
pub(crate) fn check_system(system: &System, dimension: usize, shape: &str) -> Result<()> {
    let (variables, equations) = (system.variables(), system.equations());
    let fault = if equations.is_empty() || equations.iter().any(|f| f.is_zero()) {
        format!("the zero polynomial vanishes everywhere, so it defines no {shape}")
    } else if variables.len() != dimension {
        let names = if variables.is_empty() { String::new() } else { format!(" ({})", variables.join(", ")) };
        format!("a {shape} needs {dimension} variables, not {}{names}", variables.len())
    } else {
        return Ok(());
    };
    Err(Error::invalid(fault))
}

/// The square-free part of the one equation. It has the sign of the equation where that has no square factor.
pub(crate) fn surface_equation(system: &System) -> Result<Equation> {
    check_system(system, 3, "surface")?;
    let [f] = system.equations() else {
        return Err(Error::invalid(format!("a surface needs one equation, not {}", system.equations().len())));
    };
    Ok(signed_like(f.square_free_part(), f))
}

/// The square-free polynomial that has the sign of `f` wherever that is not zero.
pub(crate) fn without_squares(f: &Equation) -> Equation {
    let odd = f.square_free_factors().into_iter().filter(|(_, multiplicity)| multiplicity % 2 == 1);
    signed_like(odd.fold(f.ring().one(), |product, (factor, _)| product * factor), f)
}

/// `part` or its negative, whichever has a leading coefficient of the sign of that of `f`.
fn signed_like(part: Equation, f: &Equation) -> Equation {
    if part.terms()[0].1.is_positive() == f.terms()[0].1.is_positive() { part } else { -part }
}
