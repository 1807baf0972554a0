//! The flags of `zeroset solve` for real solutions in any dimension, and the JSON of their answer.

use clap::{Args, ValueEnum};
use serde::Serialize;
use zeroset::real::{Extent, Listing, RealSolutions, RealSolver};
use zeroset::{
    Condition, Coordinate, Error, Guarantee, Integer, Rational, Reader, Reduction, Region, Relation,
    SemialgebraicSystem, Side, Solutions, Solver,
};

use super::common::{Common, Job};
use super::exact::{Exact, ValueJson};
use super::failure::{Failure, Outcome};
use super::json::{Head, Number, Text, approximation, dimension, ends};
use super::ranks;

/// The work that is spent on real solutions that nobody asked for: some tens of milliseconds.
const BUDGET: u64 = 60_000_000;
/// With more variables or a higher degree, that budget is hardly ever enough, and is not spent.
const LARGEST_UNASKED: (usize, u32) = (8, 100);

#[derive(Args)]
pub struct Flags {
    /// Examine the real solutions of a system with infinitely many complex ones, however long that takes
    #[arg(long)]
    real: bool,
    /// Stop at the first real solution, or at the proof that there is none
    #[arg(long)]
    any: bool,
    #[command(flatten)]
    method: MethodFlag,
}

#[derive(Args)]
pub struct MethodFlag {
    /// Use only this method for real solutions [default: all take turns]
    #[arg(long, value_enum, value_name = "NAME")]
    real_method: Option<Method>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Coverings,
    CriticalPoints,
}

impl MethodFlag {
    pub fn solver(&self) -> RealSolver {
        match self.real_method {
            None => RealSolver::default(),
            Some(Method::Coverings) => RealSolver::coverings(),
            Some(Method::CriticalPoints) => RealSolver::critical_points(),
        }
    }
}

/// Reads a problem over the real numbers.
pub fn start(common: &Common, reader: Reader) -> Outcome<(Job, Reduction)> {
    let (job, reduction) = common.start_reduced(reader)?;
    if !job.system.characteristic().is_zero() {
        return Err(Failure::usage("real solutions need characteristic 0"));
    }
    if ranks::is_helper() {
        // There are no primes to share.
        return Err(Error::Cancelled.into());
    }
    Ok((job, reduction))
}

/// The conditions of `reduction`, and those that keep its unknowns in `region`.
pub fn conditions(reduction: &Reduction, region: Option<&Region>) -> Outcome<SemialgebraicSystem> {
    let (ring, mut conditions) = (reduction.system().ring(), reduction.system().conditions().to_vec());
    for (coordinate, side) in reduction.coordinates().iter().zip(region.map_or(&[][..], Region::sides)) {
        let &Coordinate::Variable(variable) = coordinate else {
            return Err(Failure::usage("here --box cannot bound an angle; bound its sine and its cosine"));
        };
        for (end, relation) in [(&side.lower, Relation::GreaterOrEqual), (&side.upper, Relation::LessOrEqual)] {
            conditions.push(Condition::new(ring.variable(variable) - ring.constant(end.clone()), relation));
        }
    }
    Ok(SemialgebraicSystem::new(ring.clone(), conditions)?)
}

impl Flags {
    /// The flag that asks for real solutions, if there is one.
    pub fn given(&self) -> Option<&'static str> {
        let flags = [("--any", self.any), ("--real-method", self.method.real_method.is_some()), ("--real", self.real)];
        flags.into_iter().find(|flag| flag.1).map(|flag| flag.0)
    }

    /// Whether the complex solutions are not to be looked at first.
    pub fn is_direct(&self) -> bool {
        self.any || self.method.real_method.is_some()
    }

    /// The real solutions of a problem, however long they take.
    pub fn solve(&self, job: &Job, reduction: &Reduction, region: Option<&Region>) -> Outcome<RealSolutions> {
        let solver = self.method.solver().with_any(self.any);
        Ok(solver.solve(&conditions(reduction, region)?, &job.context)?)
    }

    /// The real ones among infinitely many `complex` solutions, if they were asked for or cost little.
    pub fn examine(
        &self,
        job: &Job,
        reduction: Option<&Reduction>,
        complex: &Solutions,
    ) -> Outcome<Option<RealSolutions>> {
        let is_small = complex.variables.len() <= LARGEST_UNASKED.0 && complex.degree <= LARGEST_UNASKED.1;
        let is_open = complex.dimension > Some(0) && complex.characteristic.is_zero() && !ranks::is_helper();
        if !is_open || !(self.real || is_small) {
            return Ok(None);
        }
        let system = reduction.map_or_else(|| (&job.system).try_into(), |reduction| Ok(reduction.system().clone()))?;
        Ok(match self.real {
            true => Some(RealSolver::default().solve(&system, &job.context)?),
            false => RealSolver::default().with_budget(BUDGET).solve_within_budget(&system, &job.context)?,
        })
    }
}

#[derive(Serialize)]
pub struct PointJson<'a> {
    r#box: Vec<[Text<&'a Rational>; 2]>,
    approximation: Vec<Number<String>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    isolated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<&'a [ValueJson]>,
}

/// All points of `listing`. Only among infinitely many is an isolated one marked.
pub fn points(listing: &Listing) -> Vec<PointJson<'_>> {
    fn point(sides: &[Side], isolated: bool) -> PointJson<'_> {
        let approximation = sides.iter().map(approximation).collect();
        PointJson { r#box: sides.iter().map(ends).collect(), approximation, isolated, exact: None }
    }
    let isolated = listing.isolated.iter().map(|sides| point(sides, listing.extent == Extent::Infinite));
    isolated.chain(listing.samples.iter().map(|sides| point(sides, false))).collect()
}

/// The value of the field `real`.
pub fn extent(listing: &Listing) -> &'static str {
    match listing.extent {
        Extent::Empty => "none",
        Extent::Finite => "finite",
        Extent::Infinite => "infinite",
        _ => "some",
    }
}

#[derive(Serialize)]
pub struct ListingJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<Number<&'a Integer>>,
    real: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<PointJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    samples: Option<Vec<PointJson<'a>>>,
}

impl<'a> ListingJson<'a> {
    pub fn new(job: &'a Job, listing: &'a Listing, complex: Option<&'a Solutions>, exact: &'a Exact) -> Self {
        let listed = || {
            let mut points = points(listing);
            points.iter_mut().zip(&exact.real).for_each(|(point, values)| point.exact = Some(values));
            points
        };
        let is_complete = matches!(listing.extent, Extent::Empty | Extent::Finite);
        // One guarantee speaks for the dimension too, but the points shown stay proved.
        let least = if listing.extent == Extent::Empty { Guarantee::Numerical } else { Guarantee::Verified };
        let guarantee =
            complex.map_or(listing.guarantee, |complex| listing.guarantee.min(complex.guarantee.max(least)));
        Self {
            head: Head::new(&listing.variables, job.system.characteristic(), guarantee),
            dimension: complex.map(|complex| dimension(complex.dimension)),
            degree: complex.map(|complex| Number(&complex.degree)),
            real: extent(listing),
            solutions: is_complete.then(listed),
            samples: (!is_complete).then(listed),
        }
    }
}
