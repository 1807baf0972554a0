//! From a [`Problem`](super::Problem) to one polynomial system with sign conditions, and from its points back to the unknowns.
//!
//! 1. Bounds on angles are set aside (`bounds`).
//! 2. Each helper gets the conditions that define it (`definitions`, `angles`).
//! 3. Denominators are cleared where that keeps the polynomials small (`denominators`).
//! 4. The variables that are left are renumbered: helpers first, then unknowns, then parameters.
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
mod bounds;
mod cosines;
mod definitions;
mod denominators;
mod imaginary;
mod region;

use std::sync::OnceLock;

use zeroset_impls::{Integer, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Error, Result};

use self::angles::Rotations;
pub(crate) use self::bounds::Bound;
pub(crate) use self::cosines::CosineField;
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
#[derive(Clone, Debug)]
pub struct Reduction {
    equations: System,
    inequalities: Vec<Condition>,
    /// Both together, once they are asked for.
    system: OnceLock<SemialgebraicSystem>,
    /// The conditions that are no polynomials, and select among the solutions of the system.
    pub(crate) bounds: Vec<Bound>,
    /// One for each unknown.
    pub(crate) units: Vec<AngleUnit>,
    /// The roots, absolute values and inverses, each after those that it depends on. Variables are numbered as in the
    /// problem.
    definitions: Vec<(usize, Helper)>,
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
    pub(crate) fn reduce(self) -> Result<Reduction> {
        self.reduce_with(false)
    }

    /// The system in the unknowns and parameters alone: equations without their denominators, which become
    /// inequations. Fails, and names the place, if the problem [`is_real`](Self::is_real).
    pub(crate) fn into_system(self) -> Result<System> {
        if let Some(refusal) = self.real_part {
            return Err(refusal);
        }
        Ok(Self { objective: None, ..self }.reduce_with(true)?.equations)
    }

    /// As [`reduce`](Self::reduce). If it `must_clear` the denominators, it does so however large they are.
    pub(crate) fn reduce_with(mut self, must_clear: bool) -> Result<Reduction> {
        let (variables, parameter_count, is_real) =
            (self.variables().to_vec(), self.parameters().len(), self.is_real());
        let units = self.angle_units[..self.unknown_count].to_vec();
        let is_complex = |helper: &Helper| match helper {
            Helper::Inverse(_) => true,
            Helper::Root { base, .. } => base.as_constant().is_some(),
            _ => helper.angle().is_some_and(|angle| angle.multiples.is_empty()),
        };
        let has_complex_meaning = !self.conditions.iter().any(is_inequality) && self.helpers.iter().all(is_complex);
        let conditions = if self.helpers.is_empty() { std::mem::take(&mut self.conditions) } else { Vec::new() };
        let (equations, inequalities) = split(self.ring.clone(), self.characteristic.clone(), conditions);
        let plain = Reduction {
            equations,
            inequalities,
            system: OnceLock::new(),
            bounds: Vec::new(),
            units,
            definitions: Vec::new(),
            objective: self.objective.clone(),
            variables,
            coordinates: (0..self.unknown_count).map(Coordinate::Variable).collect(),
            helper_count: 0,
            parameter_count,
            is_real,
            has_complex_meaning,
            branches: Vec::new(),
            constants: Vec::new(),
            origins: (0..self.first_helper()).collect(),
        };
        if self.helpers.is_empty() {
            return Ok(plain);
        }
        let must_clear = must_clear || parameter_count > 0 || !self.characteristic.is_zero();
        let (bounds, is_transcendental) = bounds::split_off(&mut self)?;
        self.with_helpers(Reduction { bounds, ..plain }, &is_transcendental, must_clear)
    }

    /// Fills in the fields of `plain` that helpers change.
    fn with_helpers(&self, plain: Reduction, is_transcendental: &[bool], must_clear: bool) -> Result<Reduction> {
        let mut definitions = Definitions::new(self, is_transcendental, Rotations::room(self));
        definitions.define_radicals();
        let angles = Rotations::define(&mut definitions);

        // The objective and the bounds cannot be multiplied through, so they keep their helpers.
        let whole = || self.objective.iter().chain(plain.bounds.iter().map(|bound| &bound.rest));
        let is_kept = |variable: usize| whole().any(|f| f.degree_in(variable) > 0);
        let (kept, mut inverses): (Vec<_>, Vec<_>) =
            definitions.inverses().into_iter().partition(|inverse| is_kept(inverse.0));
        kept.iter().for_each(|(variable, denominator)| definitions.define_inverse(*variable, denominator));
        let size = if must_clear { LARGEST_SIZE } else { SMALL_SIZE };
        match cleared(&definitions.conditions, &inverses, size, &self.characteristic) {
            Some(conditions) => definitions.conditions = conditions,
            None if must_clear => return Err(Error::limit("without its denominators, the system may be too large")),
            None => inverses.drain(..).for_each(|(variable, f)| definitions.define_inverse(variable, &f)),
        }
        // Of `x/x = 1`, only `x ≠ 0` is left.
        definitions.conditions.retain(|condition| self.keeps_zeros || !condition.is_identity());

        // A helper is greater than those that define it.
        let is_gone = |variable: usize| {
            is_transcendental.get(variable) == Some(&true) || inverses.iter().any(|inverse| inverse.0 == variable)
        };
        let mut order: Vec<_> = (self.first_helper()..definitions.used).rev().filter(|&v| !is_gone(v)).collect();
        let helper_count = order.len();
        let is_angle = |variable: usize| matches!(angles.get(variable), Some(Some(_)));
        order.extend((0..self.first_helper()).filter(|&variable| !is_angle(variable)));
        let mut places = vec![usize::MAX; definitions.used];
        order.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);

        let own_names = order[helper_count..].iter().map(|&variable| self.ring.variables()[variable].clone());
        let ring = PolynomialRing::new(Rationals, (0..helper_count).map(helper_name).chain(own_names));
        let moved = |f: &Polynomial<Rationals>| f.renumbered(&ring, &|variable| places[variable]);
        let coordinate = |unknown: usize| match angles[unknown] {
            Some([cosine, sine]) => Coordinate::Angle { cosine: places[cosine], sine: places[sine] },
            None => Coordinate::Variable(places[unknown]),
        };
        let conditions = definitions.conditions.iter().map(|c| Condition::new(moved(&c.polynomial), c.relation));
        let (equations, inequalities) = split(ring.clone(), self.characteristic.clone(), conditions.collect());
        let is_branch = |(helper, _): &(&Helper, usize)| matches!(helper, Helper::Root { .. } | Helper::Absolute(_));
        let functions = definitions.helpers().filter(|(helper, _)| helper.operand().is_some());
        let functions = functions.map(|(helper, variable)| (variable, helper.clone()));
        Ok(Reduction {
            equations,
            inequalities,
            bounds: plain.bounds.iter().map(|bound| Bound { rest: moved(&bound.rest), ..bound.clone() }).collect(),
            definitions: functions.chain(definitions.common_roots.clone()).collect(),
            objective: self.objective.as_ref().map(moved),
            coordinates: (0..self.unknown_count).map(coordinate).collect(),
            helper_count,
            branches: definitions.helpers().filter(is_branch).map(|(_, variable)| places[variable]).collect(),
            constants: definitions.constants.iter().map(|(variable, f)| (places[*variable], moved(f))).collect(),
            origins: order,
            ..plain
        })
    }
}

/// The system of the equations and inequations among `conditions`, and the inequalities.
fn split(
    ring: PolynomialRing<Rationals>,
    characteristic: Integer,
    conditions: Vec<Condition>,
) -> (System, Vec<Condition>) {
    let (mut equations, mut inequations, mut inequalities) = (Vec::new(), Vec::new(), Vec::new());
    for condition in conditions {
        match condition.relation {
            Relation::Equal => equations.push(condition.polynomial),
            Relation::NotEqual => inequations.push(condition.polynomial),
            _ => inequalities.push(condition),
        }
    }
    (System::from_checked_parts(ring, characteristic, equations, inequations), inequalities)
}

impl Reduction {
    /// All polynomial conditions. They are read in the problem's characteristic, which is zero if there is an
    /// inequality.
    pub fn system(&self) -> &SemialgebraicSystem {
        self.system.get_or_init(|| {
            let equations = self.equations.equations().iter().map(|f| Condition::new(f.clone(), Relation::Equal));
            let inequations =
                self.equations.inequations().iter().map(|g| Condition::new(g.clone(), Relation::NotEqual));
            let conditions = equations.chain(inequations).chain(self.inequalities.iter().cloned()).collect();
            SemialgebraicSystem::new(self.equations.ring().clone(), conditions).expect("they share one ring")
        })
    }

    /// The equations and inequations alone. If the problem [`is_real`](Self::is_real), they have false solutions too.
    pub fn equations(&self) -> System {
        self.equations.clone()
    }

    /// As [`equations`](Self::equations), without a copy.
    pub(crate) fn polynomial_system(&self) -> &System {
        &self.equations
    }

    /// The conditions that [`equations`](Self::equations) leaves out.
    pub(crate) fn inequalities(&self) -> Vec<&Condition> {
        self.inequalities.iter().collect()
    }

    /// Whether the solutions of the equations are those of the problem as they stand.
    pub(crate) fn is_plain(&self) -> bool {
        !self.is_real && self.helper_count == 0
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
        let names = self.equations.variables();
        &names[names.len() - self.parameter_count..]
    }

    /// Whether only real solutions have a meaning, as [`Problem::is_real`](super::Problem::is_real) tells.
    pub fn is_real(&self) -> bool {
        self.is_real
    }
}
