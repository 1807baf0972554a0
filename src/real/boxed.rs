//! The real solutions of equations that have finitely many complex ones, known by their boxes.
//!
//! The equations are solved once, and the boxes decide nearly every sign. Exact work is done only where they do not, or
//! where an exact number is asked for. It is then done on the *local system* of the point: the factors of the equations
//! that may vanish on its box, and the coordinates that are known exactly. That is often far smaller than the whole.

use std::sync::{Arc, OnceLock};

use zeroset_impls::{BigInterval, BigIntervals, Enclosures, Monomial, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::{Context, Error, Guarantee, OrderedRing, Result, Ring, RingExt, Sign, Solver};

use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::exact::ExactSolver;
use crate::algebra::solutions::Solutions;
use crate::data::memo::Memo;
use crate::data::points::RealSolution;
use crate::data::region::{Side, holds, meet};
use crate::numeric::boxes::sides_of;
use crate::numeric::equations::Equations;
use crate::numeric::precision::Precision;
use crate::numeric::proof::Prover;
use crate::problem::semialgebraic::{Condition, Relation};
use crate::problem::system::System;

/// The least precision at which a system is solved here. A listing of the default precision then needs no second run.
pub(super) const FIRST_BITS: u32 = 128;

/// Intervals are rounded so many bits below the widths of the boxes.
const ROUNDING_BITS: u32 = 64;

/// The work of a term in such intervals, and of Krawczyk's test for each cube of the number of variables.
const TERM_WORK: u64 = 1_000;
const KRAWCZYK_WORK: u64 = 2_000;

/// Real solutions of one system, and what it rests on that none is missing.
pub(crate) struct BoxedSolutions {
    pub(super) points: Vec<BoxedPoint>,
    pub guarantee: Guarantee,
}

/// One of them.
#[derive(Clone, Debug)]
pub(super) struct BoxedPoint {
    all: Arc<Shared>,
    multiplicity: usize,
    sides: Vec<Side>,
    /// The relative precision of the sides.
    bits: u32,
    /// Polynomials that were found to vanish here.
    vanishing: Vec<Polynomial<Rationals>>,
    /// What its existence and the answers about it rest on.
    pub guarantee: Guarantee,
}

/// What the points of one system share.
#[derive(Debug)]
struct Shared {
    system: System,
    solver: ExactSolver,
    seed: u64,
    /// All real solutions, in disjoint boxes.
    real: Vec<RealSolution>,
    /// The factors of each equation.
    factors: OnceLock<Vec<Vec<Polynomial<Rationals>>>>,
    /// By the system, the precision, and whether a proof was asked for.
    solutions: Memo<(System, u32, bool), Solutions>,
    /// The real numbers among which the values of some variables are.
    values: Memo<(System, Vec<usize>), Candidates>,
}

/// For each of some variables, numbers among which its values are, and what that rests on.
type Candidates = (Vec<Vec<RealAlgebraic>>, Guarantee);

fn disagreement() -> Error {
    Error::undecided("two runs of the exact solver disagree; try another seed")
}

impl BoxedSolutions {
    /// The finitely many solutions that `solver` has `found` for `system`, with at least so many `bits`.
    pub fn new(system: System, solver: &ExactSolver, found: &Solutions, bits: u32, context: &Context) -> Self {
        let all = Arc::new(Shared {
            system,
            solver: solver.clone().with_complex(false).with_parametrization(false),
            seed: context.seed(),
            real: found.real.clone(),
            factors: OnceLock::new(),
            solutions: Memo::new(),
            values: Memo::new(),
        });
        let guarantee = found.guarantee;
        let point = |solution: &RealSolution| BoxedPoint {
            all: all.clone(),
            multiplicity: solution.multiplicity,
            sides: solution.sides.clone(),
            bits,
            vanishing: Vec::new(),
            guarantee,
        };
        Self { points: found.real.iter().map(point).collect(), guarantee }
    }

    /// Those that meet all `conditions`, which is decided on their boundaries too.
    pub fn meeting(self, conditions: &[Condition], context: &Context) -> Result<Self> {
        let (mut points, mut guarantee) = (Vec::new(), self.guarantee);
        for mut point in self.points {
            let is_kept = point.meets(conditions, context)?;
            guarantee = guarantee.min(point.guarantee);
            points.extend(is_kept.then_some(point));
        }
        Ok(Self { points, guarantee })
    }

    /// Their multiplicities and disjoint boxes, of which no side exceeds `2^-bits · |x|`.
    pub fn boxes(&mut self, bits: u32, context: &Context) -> Result<Vec<RealSolution>> {
        for point in self.points.iter_mut().filter(|point| point.bits < bits) {
            point.refine(bits, context)?;
            self.guarantee = self.guarantee.min(point.guarantee);
        }
        Ok(self.points.iter().map(|point| RealSolution::new(point.sides.clone(), point.multiplicity)).collect())
    }

    /// Whether `f` is exactly zero at `solution`, which [`boxes`](Self::boxes) has given.
    pub fn vanishes(&mut self, solution: &RealSolution, f: &Polynomial<Rationals>, context: &Context) -> Result<bool> {
        let point = self.points.iter_mut().find(|point| meet(&point.sides, &solution.sides));
        let point = point.ok_or_else(|| Error::invalid("the box holds none of the solutions"))?;
        let is_zero = point.meets(&[Condition::new(f.clone(), Relation::Equal)], context)?;
        self.guarantee = self.guarantee.min(point.guarantee);
        Ok(is_zero)
    }
}

impl BoxedPoint {
    /// A box with no side above `2^-bits · |x|`.
    pub fn sides(&self, bits: u32) -> Vec<Side> {
        let mut point = self.clone();
        if bits > self.bits {
            let context = Context::default().with_seed(self.all.seed);
            point.refine(bits.next_power_of_two(), &context).expect("a part of a solved system can be solved");
        }
        point.sides
    }

    /// The coordinates, exactly.
    pub fn coordinates(&self, context: &Context) -> Result<Vec<RealAlgebraic>> {
        let (mut point, ring) = (self.clone(), self.all.system.ring());
        let inexact: Vec<_> = (0..self.sides.len()).filter(|&k| self.sides[k].lower != self.sides[k].upper).collect();
        let mut coordinates: Vec<_> = self.sides.iter().map(|side| side.lower.clone().into()).collect();
        if !inexact.is_empty() {
            let candidates = self.all.values(self.local_system(context)?, inexact.clone(), context)?;
            for (&variable, candidates) in inexact.iter().zip(&candidates.0) {
                coordinates[variable] = point.identify(&ring.variable(variable), candidates, context)?;
            }
        }
        Ok(coordinates)
    }

    /// The value of `f`, exactly.
    pub fn value(&mut self, f: &Polynomial<Rationals>, context: &Context) -> Result<RealAlgebraic> {
        let rest = self.with_exact_coordinates(f);
        if rest.degree() <= Some(0) {
            return Ok(rest.as_constant().unwrap_or_default().into());
        }
        // The value is one more variable.
        let (local, place) = (self.local_system(context)?, self.sides.len());
        let ring = PolynomialRing::new(Rationals, local.variables().iter().map(String::as_str).chain(["#value"]));
        let lifted =
            |list: &[Polynomial<Rationals>]| list.iter().map(|g| g.map(&ring, Clone::clone)).collect::<Vec<_>>();
        let mut equations = lifted(local.equations());
        equations.push(ring.variable(place) - rest.map(&ring, Clone::clone));
        let graph = System::new(ring.clone(), equations)?.with_inequations(lifted(local.inequations()))?;
        let (candidates, guarantee) = &*self.all.values(graph, vec![place], context)?;
        self.guarantee = self.guarantee.min(*guarantee);
        self.identify(&rest, &candidates[0], context)
    }

    /// An interval around the value of `f`.
    pub fn enclose(&self, f: &Polynomial<Rationals>) -> Result<Side> {
        let ring = self.intervals()?;
        let bounds = ring.rational_bounds(&f.evaluate_in(&ring, |c| ring.enclose(c), &self.in_intervals(ring)));
        bounds
            .map(|[lower, upper]| Side { lower, upper })
            .ok_or_else(|| Error::limit("a value is too large to enclose"))
    }

    /// Proves that the box holds a solution of the local system, if that rests on random primes so far. Every sign
    /// that was decided here is right at such a solution.
    pub fn prove(&mut self, context: &Context) -> Result<()> {
        if self.guarantee == Guarantee::Proved {
            return Ok(());
        }
        let local = self.local_system(context)?;
        if !self.passes_krawczyk(&local, context)? {
            self.find_in(&local, true, self.bits, context)?.then_some(()).ok_or_else(disagreement)?;
        }
        Ok(())
    }

    fn passes_krawczyk(&self, local: &System, context: &Context) -> Result<bool> {
        let size = self.sides.len() as u64;
        context.charge(KRAWCZYK_WORK * size.pow(3))?;
        let Ok(equations) = Equations::new(local.variables(), local.equations()) else { return Ok(false) };
        if !equations.is_square() {
            return Ok(false);
        }
        let ring = self.intervals()?;
        let prover = Prover::new(&equations, ring);
        // An exact coordinate has its own equation.
        let is_inside = |found: &[BigInterval]| {
            let is_held =
                |(own, new): (&Side, Side)| own.lower == own.upper || holds(std::slice::from_ref(own), &[new]);
            sides_of(&ring, found).is_some_and(|found| self.sides.iter().zip(found).all(is_held))
        };
        let Some(certificate) = prover.prove(&self.in_intervals(ring)) else { return Ok(false) };
        let start = certificate.enclosure.iter().map(|side| ring.between(&side.lower, &side.upper)).collect();
        Ok(prover.narrow(start, is_inside).is_some_and(|found| is_inside(&found)))
    }

    fn meets(&mut self, conditions: &[Condition], context: &Context) -> Result<bool> {
        // A condition that plainly fails saves the exact work on the others.
        let mut open = Vec::new();
        for condition in conditions {
            context.charge(TERM_WORK * condition.polynomial.terms().len() as u64)?;
            match self.sign_on_box(&condition.polynomial)? {
                Sign::Unknown => open.push(condition),
                sign if !condition.relation.holds(sign) => return Ok(false),
                _ => {}
            }
        }
        for condition in open {
            if !condition.relation.holds(self.sign(&condition.polynomial, context)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The sign of `g`, which the box does not show.
    fn sign(&mut self, g: &Polynomial<Rationals>, context: &Context) -> Result<Sign> {
        let (local, rest) = (self.local_system(context)?, self.with_exact_coordinates(g));
        // So it is in `x · g = 0`, where `x` is not zero.
        if local.equations().iter().any(|f| rest.divide_exact(f).is_some()) {
            return Ok(Sign::Zero);
        }
        let smaller = self.all.with_equations([local.equations(), &[rest]].concat())?;
        if self.find_in(&smaller, false, self.bits, context)? {
            self.vanishing.push(g.clone());
            return Ok(Sign::Zero);
        }
        loop {
            self.refine(self.more_bits(), context)?;
            match self.sign_on_box(g)? {
                Sign::Unknown => {}
                sign => return Ok(sign),
            }
        }
    }

    fn sign_on_box(&self, g: &Polynomial<Rationals>) -> Result<Sign> {
        let ring = self.intervals()?;
        let sign =
            |g: &Polynomial<Rationals>| ring.sign(&g.evaluate_in(&ring, |c| ring.enclose(c), &self.in_intervals(ring)));
        // No interval shows that `x - 1/3` is zero, but a box may give `x` exactly.
        Ok(match sign(g) {
            Sign::Unknown => sign(&self.with_exact_coordinates(g)),
            known => known,
        })
    }

    /// The one of the distinct `candidates` that is the value of `f`.
    fn identify(
        &mut self,
        f: &Polynomial<Rationals>,
        candidates: &[RealAlgebraic],
        context: &Context,
    ) -> Result<RealAlgebraic> {
        loop {
            let Side { lower, upper } = self.enclose(f)?;
            let range = RealAlgebraic::from(lower)..=RealAlgebraic::from(upper);
            match candidates.iter().filter(|x| range.contains(x)).collect::<Vec<_>>()[..] {
                [] => return Err(disagreement()),
                [only] => return Ok(only.clone()),
                _ => self.refine(self.more_bits(), context)?,
            }
        }
    }

    fn more_bits(&self) -> u32 {
        self.bits.saturating_mul(2).max(FIRST_BITS)
    }

    fn refine(&mut self, bits: u32, context: &Context) -> Result<()> {
        if self.sides.iter().any(|side| side.lower != side.upper) {
            let local = self.local_system(context)?;
            self.find_in(&local, false, bits, context)?.then_some(()).ok_or_else(disagreement)?;
        }
        self.bits = self.bits.max(bits);
        Ok(())
    }

    /// Whether this is a solution of `part`, all of whose solutions are the system's. If so, it takes its box there.
    fn find_in(&mut self, part: &System, needs_proof: bool, bits: u32, context: &Context) -> Result<bool> {
        let (all, mut bits) = (self.all.clone(), bits.max(FIRST_BITS));
        loop {
            let solver = all.solver.clone().with_precision(bits);
            let solver = if needs_proof { solver.with_certification(true) } else { solver };
            let found =
                all.solutions.get((part.clone(), bits, needs_proof), || solver.solve(part, &context.muted()))?;
            (found.dimension <= Some(0)).then_some(()).ok_or_else(disagreement)?;
            self.guarantee = self.guarantee.min(found.guarantee);
            let mut near = found.real.iter().filter(|solution| meet(&solution.sides, &self.sides));
            let Some(RealSolution { sides, .. }) = near.next() else { return Ok(false) };
            // That solution lies in one of the boxes of the system, so in the only one that its own meets.
            if near.next().is_none() && all.real.iter().filter(|other| meet(&other.sides, sides)).count() == 1 {
                self.sides.iter_mut().zip(sides).for_each(|(own, side)| *own = own.intersection(side));
                self.bits = self.bits.max(bits);
                return Ok(true);
            }
            bits = bits.saturating_mul(2);
        }
    }

    fn local_system(&self, context: &Context) -> Result<System> {
        let ring = self.all.system.ring();
        let mut equations = Vec::new();
        for factors in self.all.factors(context)? {
            let mut product = ring.one();
            for factor in factors {
                if factors.len() == 1 || matches!(self.sign_on_box(factor)?, Sign::Zero | Sign::Unknown) {
                    product *= factor;
                }
            }
            equations.push(product);
        }
        let mut distinct = Vec::new();
        for f in equations.iter().chain(&self.vanishing).map(|f| self.with_exact_coordinates(f)) {
            if !f.is_zero() && !distinct.contains(&f) {
                distinct.push(f);
            }
        }
        let exact = self.sides.iter().enumerate().filter(|(_, side)| side.lower == side.upper);
        distinct.extend(exact.map(|(variable, side)| ring.variable(variable) - ring.constant(side.lower.clone())));
        self.all.with_equations(distinct)
    }

    /// `f` with the coordinates that are known exactly in the place of their variables.
    fn with_exact_coordinates(&self, f: &Polynomial<Rationals>) -> Polynomial<Rationals> {
        let is_exact = |power: &(usize, u32)| self.sides[power.0].lower == self.sides[power.0].upper;
        f.ring().polynomial(f.terms().iter().map(|(monomial, c)| {
            let times = |c, (variable, e): (usize, u32)| c * Rationals.pow(&self.sides[variable].lower, u64::from(e));
            let rest = Monomial::from_powers(monomial.powers().filter(|power| !is_exact(power)));
            (rest, monomial.powers().filter(is_exact).fold(c.clone(), times))
        }))
    }

    fn intervals(&self) -> Result<BigIntervals> {
        BigIntervals::new(self.bits.saturating_add(ROUNDING_BITS))
    }

    fn in_intervals(&self, ring: BigIntervals) -> Vec<BigInterval> {
        self.sides.iter().map(|side| ring.between(&side.lower, &side.upper)).collect()
    }
}

impl Shared {
    fn with_equations(&self, equations: Vec<Polynomial<Rationals>>) -> Result<System> {
        System::new(self.system.ring().clone(), equations)?.with_inequations(self.system.inequations().to_vec())
    }

    fn factors(&self, context: &Context) -> Result<&[Vec<Polynomial<Rationals>>]> {
        if let Some(known) = self.factors.get() {
            return Ok(known);
        }
        let mut all = Vec::new();
        for f in self.system.equations().iter().filter(|f| !f.is_zero()) {
            all.push(f.partial_factors(context)?.into_iter().map(|factor| factor.0).collect());
        }
        Ok(self.factors.get_or_init(|| all))
    }

    fn values(&self, system: System, variables: Vec<usize>, context: &Context) -> Result<Arc<Candidates>> {
        self.values.get((system.clone(), variables.clone()), || {
            let found = self.solver.minimal_polynomials(&system, &variables, &context.muted())?;
            let (polynomials, guarantee) = found.ok_or_else(disagreement)?;
            let mut all = vec![Vec::new(); variables.len()];
            for (roots, polynomials) in all.iter_mut().zip(&polynomials) {
                for f in polynomials {
                    roots.extend(RealAlgebraic::roots(f, context)?.into_iter().map(|root| root.0));
                }
            }
            Ok((all, guarantee))
        })
    }
}
