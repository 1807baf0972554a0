//! From a [`Problem`](super::Problem) to one polynomial system with sign conditions, and from its points back to the unknowns.
//!
//! 1. Each helper gets the conditions that define it (`definitions`, `angles`).
//! 2. Denominators are cleared where that keeps the polynomials small (`denominators`).
//! 3. The variables that are left are renumbered: helpers first, then unknowns, then parameters.
//!
//! | Helper | Conditions |
//! |---|---|
//! | `u = 1/f` | `u·f = 1`; or, once it is cleared, `f ≠ 0` |
//! | `r = f^(1/n)` | `r^n = f`, `r ≥ 0` |
//! | `a = abs(f)` | `a² = f²`, `a ≥ 0` |
//! | `c = cos(t)`, `s = sin(t)` | `c² + s² = 1`, and `t` itself goes |
//!
//! Each helper is thus a continuous function of the unknowns. So the real solutions of the system correspond one to
//! one to those of the problem, and so do their connected components, with angles taken on the circle.

mod angles;
mod definitions;
mod denominators;

use zeroset_impls::{Integer, Monomial, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Error, Result};

use self::angles::Rotations;
use self::definitions::Definitions;
pub(crate) use self::denominators::monomial_count;
use self::denominators::{LARGEST_SIZE, SMALL_SIZE, cleared, is_inequality};
use crate::problem::lower::{AngleUnit, Helper, Lowered, helper_name};
use crate::problem::semialgebraic::{Condition, Relation, SemialgebraicSystem};
use crate::problem::system::System;

/// A [`Problem`](super::Problem) as polynomials. Its variables are helpers, then the unknowns that are no angles, then the parameters.
///
/// ```
/// use zeroset::problem::Problem;
///
/// let reduction = "sqrt(x + 2) = x".parse::<Problem>()?.reduce()?;
/// assert_eq!(reduction.system().to_string(), "@1-x = 0\n@1^2-x-2 = 0\n@1 >= 0");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Reduction {
    system: SemialgebraicSystem,
    characteristic: Integer,
    objective: Option<Polynomial<Rationals>>,
    variables: Vec<String>,
    coordinates: Vec<Coordinate>,
    helper_count: usize,
    parameter_count: usize,
    is_real: bool,
    /// The variables of roots and absolute values. Where one is zero, the problem is not differentiable.
    pub(crate) branches: Vec<usize>,
    /// Whether there is no inequality, and every root and angle is a constant.
    pub(crate) has_complex_meaning: bool,
    /// The variables of constants, each with the equation in it alone of which it is the greatest real root.
    pub(crate) constants: Vec<(usize, Polynomial<Rationals>)>,
    /// For each variable, its number in the problem. Those that the reduction added have greater ones.
    pub(crate) origins: Vec<usize>,
}

/// Where an unknown of a problem is found among the variables of its [`Reduction`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinate {
    /// It is the variable of this number.
    Variable(usize),
    /// It is an angle in (−π, π].
    Angle {
        /// The number of the variable that is its cosine.
        cosine: usize,
        /// The number of the variable that is its sine.
        sine: usize,
    },
}

impl Lowered {
    /// The problem as one polynomial system with sign conditions.
    ///
    /// Large denominators stay as helpers, unless there are parameters or the characteristic is positive.
    pub(crate) fn reduce(&self) -> Result<Reduction> {
        self.reduce_with(!self.parameters().is_empty() || !self.characteristic.is_zero())
    }

    /// The system in the unknowns and parameters alone: equations without their denominators, which become
    /// inequations. Fails, and names the place, if the problem [`is_real`](Self::is_real).
    pub(crate) fn into_system(self) -> Result<System> {
        match self.real_part {
            Some(refusal) => Err(refusal),
            None if self.helpers.is_empty() => Ok(system_of(self.ring, self.characteristic, self.conditions)),
            None => Ok(Self { objective: None, ..self }.reduce_with(true)?.equations()),
        }
    }

    fn reduce_with(&self, must_clear: bool) -> Result<Reduction> {
        let angles = || self.helpers.iter().filter_map(Helper::angle).flat_map(|angle| &angle.multiples);
        let operands = self.helpers.iter().filter_map(Helper::operand).chain(&self.objective);
        let polynomials = operands.chain(self.conditions.iter().map(|condition| &condition.polynomial));
        let is_bare = |angle: usize| angle >= self.unknown_count || polynomials.clone().any(|f| f.degree_in(angle) > 0);
        if self.helpers.contains(&Helper::Pi) {
            return Err(Error::invalid(
                "π is exact only as part of an angle; elsewhere, write --let pi=3.14159265358979",
            ));
        } else if angles().any(|angle| is_bare(angle.0)) {
            return Err(Error::invalid("an angle must be an unknown that occurs only inside sin, cos and tan"));
        } else if self.angle_units.iter().any(|unit| *unit != AngleUnit::default()) {
            return Err(Error::invalid("an angle takes only integer multiples of its unknowns"));
        }
        let mut definitions = Definitions::new(self, Rotations::room(self));
        definitions.define_radicals();
        let angles = Rotations::define(&mut definitions);

        // The objective is no condition that could be multiplied through, so it keeps its helpers.
        let is_in_objective = |variable: usize| self.objective.as_ref().is_some_and(|f| f.degree_in(variable) > 0);
        let (kept, mut inverses): (Vec<_>, Vec<_>) =
            definitions.inverses().into_iter().partition(|inverse| is_in_objective(inverse.0));
        kept.iter().for_each(|(variable, denominator)| definitions.define_inverse(*variable, denominator));
        let size = if must_clear { LARGEST_SIZE } else { SMALL_SIZE };
        match cleared(&definitions.conditions, &inverses, size, &self.characteristic) {
            Some(conditions) => definitions.conditions = conditions,
            None if must_clear => return Err(Error::limit("without its denominators, the system may be too large")),
            None => inverses.drain(..).for_each(|(variable, f)| definitions.define_inverse(variable, &f)),
        }

        // A helper is greater than those that define it.
        let is_cleared = |variable: usize| inverses.iter().any(|inverse| inverse.0 == variable);
        let mut order: Vec<_> = (self.first_helper()..definitions.used).rev().filter(|&v| !is_cleared(v)).collect();
        let helper_count = order.len();
        let is_angle = |variable: usize| matches!(angles.get(variable), Some(Some(_)));
        order.extend((0..self.first_helper()).filter(|&variable| !is_angle(variable)));
        let mut places = vec![usize::MAX; definitions.used];
        order.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);

        let own_names = order[helper_count..].iter().map(|&variable| self.ring.variables()[variable].clone());
        let ring = PolynomialRing::new(Rationals, (0..helper_count).map(helper_name).chain(own_names));
        let moved = |f: &Polynomial<Rationals>| {
            let monomial = |m: &Monomial| Monomial::from_powers(m.powers().map(|(v, power)| (places[v], power)));
            ring.polynomial(f.terms().iter().map(|(m, coefficient)| (monomial(m), coefficient.clone())))
        };
        let coordinate = |unknown: usize| match angles[unknown] {
            Some([cosine, sine]) => Coordinate::Angle { cosine: places[cosine], sine: places[sine] },
            None => Coordinate::Variable(places[unknown]),
        };
        let conditions = definitions.conditions.iter().map(|c| Condition::new(moved(&c.polynomial), c.relation));
        let is_complex = |helper: &Helper| match helper {
            Helper::Inverse(_) => true,
            Helper::Root { base, .. } => base.as_constant().is_some(),
            _ => helper.angle().is_some_and(|angle| angle.multiples.is_empty()),
        };
        let is_branch = |helper: &Helper| matches!(helper, Helper::Root { .. } | Helper::Absolute(_));
        let branches = self.helpers.iter().zip(self.first_helper()..).filter(|(helper, _)| is_branch(helper));
        Ok(Reduction {
            system: SemialgebraicSystem::new(ring.clone(), conditions.collect())?,
            characteristic: self.characteristic.clone(),
            objective: self.objective.as_ref().map(moved),
            variables: self.variables().to_vec(),
            coordinates: (0..self.unknown_count).map(coordinate).collect(),
            helper_count,
            parameter_count: self.parameters().len(),
            is_real: self.is_real(),
            has_complex_meaning: !self.conditions.iter().any(is_inequality) && self.helpers.iter().all(is_complex),
            branches: branches.map(|(_, variable)| places[variable]).collect(),
            constants: definitions.constants.iter().map(|(variable, f)| (places[*variable], moved(f))).collect(),
            origins: order,
        })
    }
}

/// The equations and inequations among `conditions`.
fn system_of(ring: PolynomialRing<Rationals>, characteristic: Integer, conditions: Vec<Condition>) -> System {
    let (mut equations, mut inequations) = (Vec::new(), Vec::new());
    for Condition { polynomial, relation } in conditions {
        match relation {
            Relation::Equal => equations.push(polynomial),
            Relation::NotEqual => inequations.push(polynomial),
            _ => {}
        }
    }
    System::from_checked_parts(ring, characteristic, equations, inequations)
}

impl Reduction {
    /// All conditions. They are read in the problem's characteristic, which is zero if there is an inequality.
    pub fn system(&self) -> &SemialgebraicSystem {
        &self.system
    }

    /// The equations and inequations alone. If the problem [`is_real`](Self::is_real), they have false solutions too.
    pub fn equations(&self) -> System {
        system_of(self.system.ring().clone(), self.characteristic.clone(), self.system.conditions().to_vec())
    }

    /// The conditions that [`equations`](Self::equations) leaves out.
    pub(crate) fn inequalities(&self) -> Vec<&Condition> {
        self.system.conditions().iter().filter(|condition| is_inequality(condition)).collect()
    }

    /// The expression to optimise, if the reader was given one.
    pub fn objective(&self) -> Option<&Polynomial<Rationals>> {
        self.objective.as_ref()
    }

    /// The unknowns of the problem.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Where each of those unknowns is found.
    pub fn coordinates(&self) -> &[Coordinate] {
        &self.coordinates
    }

    /// How many variables of the system, from the first, are helpers.
    pub fn helper_count(&self) -> usize {
        self.helper_count
    }

    /// The parameters of the problem, which are the last variables of the system.
    pub fn parameters(&self) -> &[String] {
        let names = self.system.variables();
        &names[names.len() - self.parameter_count..]
    }

    /// Whether only real solutions have a meaning, as [`Problem::is_real`](super::Problem::is_real) tells.
    pub fn is_real(&self) -> bool {
        self.is_real
    }
}
