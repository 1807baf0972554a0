//! The solutions of a system for general values of its parameters, and the conditions that make values general.
//!
//! 1. Decompose with the parameters as the least variables. A branch that forces an equation on the parameters is not
//!    followed: that equation is an *exception*. A linear system is solved by its minors instead (`linear`).
//! 2. Reduce each chain with finitely many points, so that it reads as formulas (`reduced`).
//! 3. Collect what must not vanish for the chains to keep their shape and their number of points (`provisos`).
//! 4. Add the exceptions, but for those at which the chains are proved to give all solutions still.
//!
//! This is the generic branch of a comprehensive triangular decomposition (Chen, Golubitsky, Lemaire, Moreno Maza and
//! Pan, 2007). The product of the conditions is a border polynomial in the sense of Yang, Hou and Xia (2001).

mod answer;
mod family;
mod linear;
mod provisos;
mod reduced;

use zeroset_impls::{Integer, Integers, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Result, Ring, Solver};

pub use self::answer::GeneralSolutions;
use self::family::Family;
use self::provisos::Provisos;
use super::decomposition::RegularChain;
use super::engine::Members;
use crate::problem::system::System;

/// Solves a [`System`] of characteristic zero for general values of some of its variables.
///
/// ```
/// use zeroset::chains::ParametricSolver;
/// use zeroset::{Context, Solver, System};
///
/// let system: System = "a*x^2 + b*x + c = 0".parse()?;
/// let found = ParametricSolver::default().with_parameters(["a", "b", "c"]).solve(&system, &Context::default())?;
/// assert_eq!(found.distinct, Some(2.into()));
/// assert!(found.to_string().contains("x = (-b ± sqrt(b^2 - 4*a*c))/(2*a)"));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParametricSolver {
    pub(crate) parameters: Vec<String>,
    pub(crate) imaginary_unit: Option<String>,
    certification: bool,
}

impl ParametricSolver {
    /// The solver that takes the variables of these names for data.
    pub fn with_parameters(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { parameters: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// The solver that takes the variable of this name for the imaginary unit. Parameters may then be complex.
    pub fn with_imaginary_unit(self, name: impl Into<String>) -> Self {
        Self { imaginary_unit: Some(name.into()), ..self }
    }

    /// Whether to make every exact check, however long it takes. By default, images stand in for the slowest.
    pub fn with_certification(self, certification: bool) -> Self {
        Self { certification, ..self }
    }

    /// Solves for `unknowns`, greatest first. The `constants` are variables that stand for roots of their polynomials.
    ///
    /// They are taken for parameters too. The answer then holds for their true values, unless a condition vanishes
    /// there.
    pub(crate) fn solve_for(
        &self,
        system: &System,
        unknowns: &[String],
        constants: &[Polynomial<Rationals>],
        context: &Context,
    ) -> Result<GeneralSolutions> {
        let family = Family::new(system, unknowns, constants)?;
        let mut provisos = Provisos::new(&family, context);
        let (mut chains, mut exceptions, mut guarantee) = (Vec::new(), Vec::new(), Guarantee::Proved);
        if let Some(solved) = linear::solve(&family, context)? {
            provisos.require(&solved.minor)?;
            chains.extend(solved.chain);
        } else {
            let general = family.decompose(self.certification, context)?;
            for chain in general.chains {
                let is_finite = chain.len() == family.unknowns;
                chains.extend(if is_finite { reduced::chains(&chain, context)? } else { vec![chain] });
            }
            (exceptions, guarantee) = (general.exceptions, general.guarantee);
        }
        provisos.keep_chains(&chains)?;
        provisos.exclude(&exceptions, &chains)?;

        let ring = family.ring.over(Rationals);
        let rational = |f: &Polynomial<Integers>| f.map(&ring, |c| c.into());
        let provided = provisos.into_factors()?.iter().map(rational).collect();
        let member = |f: &Polynomial<Integers>| rational(&family.simplified_member(f));
        let chain = |members: &Members<Integers>| {
            let may_vanish = |f: &&Polynomial<_>| members.len() < family.unknowns && family.has_unknown(f);
            RegularChain {
                ring: ring.clone(),
                characteristic: Integer::new(),
                polynomials: members.iter().rev().map(member).collect(),
                inequations: family.inequations.iter().filter(may_vanish).map(rational).collect(),
            }
        };
        let dimension = chains.iter().map(|chain| family.unknowns - chain.len()).max();
        let chains: Vec<_> = chains.iter().map(chain).collect();
        Ok(GeneralSolutions {
            variables: unknowns.to_vec(),
            parameters: self.parameters.clone(),
            guarantee,
            dimension,
            distinct: (dimension <= Some(0)).then(|| chains.iter().map(RegularChain::degree).sum()),
            provided,
            chains,
            inequalities: Vec::new(),
            solved_count: unknowns.len(),
        })
    }

    /// `i² + 1` in `ring`, if there is an imaginary unit.
    pub(crate) fn unit_relation(&self, ring: &PolynomialRing<Rationals>) -> Option<Polynomial<Rationals>> {
        let unit = ring.variables().iter().position(|name| Some(name) == self.imaginary_unit.as_ref())?;
        Some(ring.variable(unit) * ring.variable(unit) + ring.one())
    }
}

impl Solver<System> for ParametricSolver {
    type Answer = GeneralSolutions;

    fn name(&self) -> &str {
        "parametric"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<GeneralSolutions> {
        let data: Vec<_> = self.parameters.iter().chain(&self.imaginary_unit).collect();
        for (place, name) in data.iter().enumerate() {
            if !system.variables().contains(name) || data[..place].contains(name) {
                return Err(Error::invalid(format!("the parameter {name} is repeated, or is no variable")));
            }
        }
        let unknowns: Vec<_> = system.variables().iter().filter(|name| !data.contains(name)).cloned().collect();
        self.solve_for(system, &unknowns, self.unit_relation(system.ring()).as_slice(), context)
    }
}
