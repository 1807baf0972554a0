//! Critical points: finitely many solutions among which is every local minimum of a function.
//!
//! With a random center `c` and the polynomials `g` of the strict conditions, the function
//! `|x - c|²/2 - Σ log |g|` grows without bound toward infinity and toward the zeros of each `g`. So it has a minimum
//! on every connected component, bounded or not, open or not. That minimum is found as follows.
//!
//! 1. Some weak inequalities are tight there. Each choice of them, with the equations, is a *face*.
//! 2. Where the equations of the face have independent gradients, Lagrange's conditions hold.
//! 3. The other points of the face are singular. If they are finitely many, all are taken. Otherwise regular chains
//!    split the face into smooth *strata*, and Lagrange's conditions hold on the stratum of the minimum.
//!
//! For nearly every center, all these systems have finitely many solutions, and the exact solver finds them. A center
//! that fails is noticed. Every point is then checked exactly against all constraints.
//!
//! References: Rouillier, Roy and Safey El Din (2000) for the distance function; Aubry, Rouillier and Safey El Din
//! (2002) for the use of chains on singular sets.

use rand::RngExt;
use zeroset_impls::{Integers, PolynomialRing};
use zeroset_traits::{Context, Error, Guarantee, Result, Ring, Sign, Solver};

use super::constraint::{Conjunction, factors};
use super::finite::{Variety, counted, system, variety};
use super::samples::least_rank;
use crate::algebra::algebraic::point::Point;
use crate::algebra::algebraic::resultant::Integral;
use crate::algebra::chains::Triangularize;
use crate::data::ahead::side_by_side;
use crate::data::random::generator;

/// A solution that is a critical point.
pub(super) struct Critical {
    pub point: Point,
    /// Whether it is known to lie on a curve of solutions.
    pub is_on_curve: bool,
}

/// The function whose critical points are wanted.
pub(super) enum Function<'a> {
    /// The one above. Each attempt has another center, with larger coordinates.
    Distance { attempt: u64 },
    /// A polynomial. The conjunction must have no strict condition.
    Polynomial(&'a Integral),
}

/// A chain of positive dimension whose points lie in a face.
struct Chain {
    members: Vec<Integral>,
    /// What must not vanish at its points, and the weak inequalities that are not tight on the face.
    nonzero: Vec<Integral>,
}

impl Chain {
    /// Whether the solution `point` is a smooth point of the chain, so that all points of it nearby are solutions.
    fn passes_through(&self, point: &mut Point, context: &Context) -> Result<bool> {
        for (f, must_vanish) in self.members.iter().map(|f| (f, true)).chain(self.nonzero.iter().map(|g| (g, false))) {
            if (point.sign(f, context)? == Sign::Zero) != must_vanish {
                return Ok(false);
            }
        }
        Ok(least_rank(&self.members, point) == self.members.len())
    }
}

/// The walk through the faces, with what it has found.
struct Faces<'a> {
    conjunction: &'a Conjunction,
    /// The gradient of the function, without that of the logarithms.
    gradient: &'a [Integral],
    barriers: &'a [Integral],
    /// The square-free polynomials of the weak inequalities.
    weak: &'a [Integral],
    stops_at_first: bool,
    found: Vec<Point>,
    chains: Vec<Chain>,
    guarantee: Guarantee,
    context: &'a Context,
}

/// The solutions of `conjunction` that are critical for `function`, some perhaps twice, and what it rests on that none
/// is missing. Fails with [`Error::Undecided`] if they are infinitely many over the complex numbers.
pub(super) fn critical_points(
    conjunction: &Conjunction,
    function: Function,
    stops_at_first: bool,
    context: &Context,
) -> Result<(Vec<Critical>, Guarantee)> {
    let (ring, variables) = (&conjunction.ring, 0..conjunction.dimension());
    let gradient: &Vec<_> = &match function {
        Function::Polynomial(f) => variables.map(|variable| f.derivative(variable)).collect(),
        Function::Distance { attempt } => {
            let (mut random, range) = (generator(context.seed(), attempt), 16 << attempt.min(24));
            variables
                .map(|variable| ring.variable(variable) - ring.integer(random.random_range(-range..range)))
                .collect()
        }
    };
    let (mut equations, mut weak, mut barriers) = (Vec::new(), Vec::new(), Vec::new());
    for constraint in &conjunction.constraints {
        let factors = constraint.factors.iter().map(|factor| factor.0.clone());
        match constraint.signs {
            signs if signs.is_strict() => barriers.extend(factors),
            _ if constraint.is_equation() => equations.push(factors.fold(ring.one(), |product, f| product * f)),
            _ => weak.extend(factors),
        }
    }
    let [weak, barriers] = &[weak, barriers].map(distinct);
    let (found, chains, guarantee) = (Vec::new(), Vec::new(), Guarantee::Proved);
    let mut faces = Faces { conjunction, gradient, barriers, weak, stops_at_first, found, chains, guarantee, context };
    faces.face(&equations, 0)?;
    let mut found = Vec::new();
    for mut point in faces.found {
        let mut is_on_curve = false;
        for chain in &faces.chains {
            is_on_curve = is_on_curve || chain.passes_through(&mut point, context)?;
        }
        found.push(Critical { point, is_on_curve });
    }
    Ok((found, faces.guarantee))
}

fn distinct(polynomials: Vec<Integral>) -> Vec<Integral> {
    let is_first = |(place, f): &(usize, &Integral)| !polynomials[..*place].contains(f);
    polynomials.iter().enumerate().filter(is_first).map(|(_, f)| f.clone()).collect()
}

/// Equations in the variables of the problem and in multipliers after them.
struct LagrangeSystem {
    ring: PolynomialRing<Integers>,
    equations: Vec<Integral>,
    /// The number of variables in use.
    used: usize,
}

impl LagrangeSystem {
    /// The `equations`, with room for some `multipliers` beside `dimension` variables.
    fn new(equations: &[Integral], dimension: usize, multipliers: usize) -> Self {
        let ring = PolynomialRing::new(Integers, (0..dimension + multipliers).map(|k| format!("x{k}")));
        let equations = equations.iter().map(|f| f.map(&ring, Clone::clone)).collect();
        Self { ring, equations, used: dimension }
    }

    fn lift(&self, f: &Integral) -> Integral {
        f.map(&self.ring, Clone::clone)
    }

    fn multiplier(&mut self) -> Integral {
        self.used += 1;
        self.ring.variable(self.used - 1)
    }

    /// A multiplier that is the inverse of `g`.
    fn inverse(&mut self, g: &Integral) -> Integral {
        let inverse = self.multiplier();
        self.equations.push(&inverse * &self.lift(g) - self.ring.one());
        inverse
    }

    /// Requires that `start` is the sum of the gradients of `terms`, each times its multiplier.
    fn combine(&mut self, start: impl Iterator<Item = Integral>, terms: &[(Integral, &Integral)]) {
        for (variable, first) in start.enumerate() {
            let subtract =
                |rest, (factor, f): &(Integral, &Integral)| rest - factor * &self.lift(&f.derivative(variable));
            self.equations.push(terms.iter().fold(self.lift(&first), subtract));
        }
    }
}

impl Faces<'_> {
    fn is_finished(&self) -> bool {
        self.stops_at_first && !self.found.is_empty()
    }

    /// Examines the face of `equations`, and those in which weak inequalities from `next` on are tight too.
    fn face(&mut self, equations: &[Integral], next: usize) -> Result<()> {
        let variables = self.conjunction.dimension();
        let Some(dimension) = self.take(LagrangeSystem::new(equations, variables, 0))? else { return Ok(()) };
        // The inside of the face, and then the face on which one more inequality is tight, for each of them.
        let parts = [None].into_iter().chain((next..self.weak.len()).map(Some));
        let examine = |tight: Option<usize>, context: &Context| {
            let mut part = Faces { found: Vec::new(), chains: Vec::new(), context, ..*self };
            match tight {
                None => part.inside(equations, dimension)?,
                Some(index) => part.face(&[equations, &self.weak[index..=index]].concat(), index + 1)?,
            }
            Ok((part.found, part.chains, part.guarantee))
        };
        let outcomes = side_by_side(self.context, true, parts, examine, |it| self.stops_at_first && !it.0.is_empty());
        for outcome in outcomes {
            let (found, chains, guarantee) = outcome?;
            self.found.extend(found);
            self.chains.extend(chains);
            self.guarantee = self.guarantee.min(guarantee);
        }
        Ok(())
    }

    /// Takes the critical points of the face of `equations`, whose complex points have this positive `dimension`.
    fn inside(&mut self, equations: &[Integral], dimension: usize) -> Result<()> {
        let variables = self.conjunction.dimension();
        if dimension + equations.len() == variables && self.singular_points(equations)? {
            return self.lagrange(equations, &[]);
        }
        let [f] = equations else { return self.strata(equations, &[], equations) };
        // The chains of a hypersurface are needed only for its singular points.
        self.lagrange(equations, &[])?;
        let singular: Vec<_> = (0..variables).map(|variable| f.derivative(variable)).chain([f.clone()]).collect();
        self.strata(&singular, &[], equations)
    }

    /// Takes the points where the gradients of `equations` are dependent. Tells whether they are finitely many.
    fn singular_points(&mut self, equations: &[Integral]) -> Result<bool> {
        let variables = self.conjunction.dimension();
        // In a relation between the gradients, the first multiplier that is not zero can be taken to be one.
        for (first, f) in equations.iter().enumerate() {
            let mut system = LagrangeSystem::new(equations, variables, equations.len());
            let terms: Vec<_> = equations[first + 1..].iter().map(|g| (system.multiplier(), g)).collect();
            system.combine((0..variables).map(|variable| f.derivative(variable)), &terms);
            if self.take(system)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Takes the critical points on each smooth stratum of `equations = 0`, `nonzero ≠ 0`, which lies in `face`.
    fn strata(&mut self, equations: &[Integral], nonzero: &[Integral], face: &[Integral]) -> Result<()> {
        if self.is_finished() {
            return Ok(());
        }
        let (ring, variables): (_, Vec<_>) = (&self.conjunction.ring, (0..self.conjunction.dimension()).collect());
        let inequations = system(nonzero, &variables)?.equations().to_vec();
        let problem = system(equations, &variables)?.with_inequations(inequations)?;
        let decomposition =
            counted(equations, self.context, |context| Triangularize::default().solve(&problem, context))?;
        self.guarantee = self.guarantee.min(decomposition.guarantee);
        for chain in &decomposition.chains {
            let members: Vec<_> =
                chain.polynomials().iter().map(|f| f.integer_multiple().map(ring, Clone::clone)).collect();
            if chain.dimension() == 0 {
                self.take(LagrangeSystem::new(&members, variables.len(), 0))?;
                continue;
            }
            let mut nonzero = Vec::new();
            for condition in chain.conditions() {
                let condition = condition.integer_multiple().map(ring, Clone::clone);
                nonzero.extend(factors(&condition, self.context)?.into_iter().map(|factor| factor.0));
            }
            let loose = self.weak.iter().filter(|g| !face.contains(g));
            self.chains
                .push(Chain { members: members.clone(), nonzero: nonzero.iter().chain(loose).cloned().collect() });
            // The Jacobian of a chain is triangular, so it is regular where no separant vanishes.
            for member in members.iter().filter(|member| member.main_degree() > 1) {
                let separant = member.derivative(member.main_variable().expect("a member is not constant"));
                for (factor, _) in factors(&separant, self.context)? {
                    if !nonzero.contains(&factor) {
                        self.strata(&[&members[..], std::slice::from_ref(&factor)].concat(), &nonzero, face)?;
                        nonzero.push(factor);
                    }
                }
            }
            self.lagrange(&members, &distinct(nonzero))?;
        }
        Ok(())
    }

    /// Takes the points of `equations = 0`, `nonzero ≠ 0` at which Lagrange's conditions hold.
    fn lagrange(&mut self, equations: &[Integral], nonzero: &[Integral]) -> Result<()> {
        let multipliers = equations.len() + nonzero.len() + self.barriers.len();
        let mut system = LagrangeSystem::new(equations, self.conjunction.dimension(), multipliers);
        let mut terms: Vec<_> = equations.iter().map(|f| (system.multiplier(), f)).collect();
        terms.extend(self.barriers.iter().map(|g| (system.inverse(g), g)));
        system.combine(self.gradient.iter().cloned(), &terms);
        nonzero.iter().filter(|g| !self.barriers.contains(g)).for_each(|g| drop(system.inverse(g)));
        match self.take(system)? {
            None => Ok(()),
            Some(_) => Err(Error::undecided("the critical points are infinitely many")),
        }
    }

    /// Keeps those solutions of `system` that meet the constraints, or gives the dimension of infinitely many.
    fn take(&mut self, system: LagrangeSystem) -> Result<Option<usize>> {
        if self.is_finished() {
            return Ok(None);
        }
        if system.equations.is_empty() {
            return Ok(Some(system.used));
        }
        // The multipliers come first, so that the exact solver separates the solutions by a variable of the problem.
        let dimension = self.conjunction.dimension();
        let variables: Vec<_> = (dimension..system.used).chain(0..dimension).collect();
        let (variety, guarantee) = variety(&system.equations, &variables, self.context)?;
        self.guarantee = self.guarantee.min(guarantee);
        let points = match variety {
            Variety::Infinite(dimension) => return Ok(Some(dimension)),
            Variety::Finite(points) => points,
        };
        for mut point in points {
            point.0.drain(..system.used - dimension);
            if !self.is_finished() && point.satisfies(self.conjunction, self.context)? {
                self.found.push(point);
            }
        }
        Ok(None)
    }
}
