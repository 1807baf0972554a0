//! The solver.

use zeroset_impls::{
    BigFloats, Decompositions, DoubleIntervals, Doubles, IntoRing, PolynomialRing, PrimeField, RealFloats,
};
use zeroset_traits::{Context, Error, Guarantee, Inexact, Result, Solver};

use super::BorderBasis;
use super::builder::Builder;
use super::eigen::Spectrum;
use super::elimination::Pivoting;
use super::shadow::Shadowed;
use crate::data::points::ApproximateSolution;
use crate::data::random::generator;
use crate::data::system::System;
use crate::solvers::numerical::{
    Census, Equations, Harvest, MAX_WORK, Precision, eigenvalue_work, multiple_solutions, precisions, primes_for,
};
use crate::solvers::solutions::Solutions;

/// Finds all complex solutions from the multiplication matrices of a border basis over floats.
///
/// Simple solutions are polished and proved, multiple ones are approximated, and the precision rises until they match
/// a count modulo a random prime.
///
/// ```
/// use zeroset::{BorderSolver, Context, Guarantee, Solver, System};
///
/// let system: System = "x^2 + y^2 = 4; x*y = 1".parse()?;
/// let solutions = BorderSolver::default().solve(&system, &Context::default())?;
/// assert_eq!((solutions.real.len(), solutions.guarantee), (4, Guarantee::Verified));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct BorderSolver {
    precision: u32,
    max_precision: u32,
    complex: bool,
    tolerance: Option<f64>,
}

impl Default for BorderSolver {
    fn default() -> Self {
        Self { precision: 64, max_precision: 2048, complex: false, tolerance: None }
    }
}

impl BorderSolver {
    /// No side of a proved box exceeds `2^-bits · max(1, |x|)`. The default is 64.
    pub fn with_precision(self, bits: u32) -> Self {
        Self { precision: bits, ..self }
    }

    /// Whether to enclose all simple solutions in discs. Otherwise those that are not real come as approximations.
    pub fn with_complex(self, complex: bool) -> Self {
        Self { complex, ..self }
    }

    /// The most bits to work with. The default is 2048; 53 keeps to doubles.
    pub fn with_max_precision(self, bits: u32) -> Self {
        Self { max_precision: bits, ..self }
    }

    /// Takes the coefficients as inexact by about the fraction `tolerance`. Then measured equations that outnumber
    /// the unknowns keep their solutions, a scattered multiple solution stays one, and nothing is proved.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }
}

impl Solver<System> for BorderSolver {
    type Answer = Solutions;

    fn name(&self) -> &str {
        "border"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<Solutions> {
        let equations = Equations::of_system(system)?;
        if let Some(tolerance) = self.tolerance {
            let found = if (1e-300..1e-11).contains(&tolerance) {
                within_tolerance(
                    BigFloats::new((64.0 - 2.0 * tolerance.log2()) as u32)?,
                    &equations,
                    tolerance,
                    context,
                )?
            } else {
                within_tolerance(Doubles, &equations, tolerance, context)?
            };
            let mut solutions = Solutions::none(system, Guarantee::Numerical);
            solutions.degree = found.iter().map(|solution| solution.multiplicity).sum::<usize>().into();
            solutions.dimension = (!found.is_empty()).then_some(0);
            (solutions.distinct, solutions.approximate) = (solutions.dimension.map(|_| found.len()), found);
            solutions.complex = self.complex.then(Vec::new);
            return Ok(solutions);
        }
        let mut primes = primes_for(system, context.seed());
        let mut prime = || primes.next().expect("primes without end");
        let census = Census::of(system, &prime(), context)?;
        let (degree, mut harvest) = (census.degree(), Harvest::new(&equations, census));
        attempt(DoubleIntervals, prime(), &equations, &mut harvest, context)?;
        for ring in precisions(self.max_precision).filter(|ring| eigenvalue_work(degree, ring.precision()) <= MAX_WORK)
        {
            attempt(ring, prime(), &equations, &mut harvest, context)?;
        }
        harvest.finish(system, self.precision, self.complex, context)
    }
}

/// Offers `harvest` what it lacks, as far as one precision shows it.
fn attempt<P: Precision>(
    ring: P,
    residues: PrimeField,
    equations: &Equations,
    harvest: &mut Harvest<'_>,
    context: &Context,
) -> Result<()> {
    if harvest.is_complete() {
        return Ok(());
    }
    let (floats, mut random) = (ring.floats(), generator(context.seed(), ring.precision().into()));
    let field = Shadowed { floats, residues };
    let image = |side: &crate::data::region::Side| {
        (floats.nearest(&side.lower), field.residues.rational(&side.lower).unwrap_or(0))
    };
    let pivoting = Pivoting { size: &|entry| field.size(entry), threshold: f64::NEG_INFINITY };
    let built = Builder::new(&field, equations.variables.len(), pivoting)
        .run(equations.over(field.clone(), image).terms(), context);
    // A float that vanishes or overflows where its residue does not calls for more bits.
    let (monomials, shadowed) = match built {
        Err(Error::Undecided(_)) => return Ok(()),
        built => built?,
    };
    let multiplications: Vec<_> = shadowed.iter().map(|matrix| matrix.map(floats, |entry| entry.0.clone())).collect();
    // In doubles, further combinations cost far less than the next precision.
    for _ in 0..if ring.precision() == f64::MANTISSA_DIGITS { 3 } else { 1 } {
        let Ok(spectrum) = Spectrum::new(&floats, &multiplications, &mut random) else { break };
        if harvest.lacks_simple() {
            harvest.offer(ring, (0..monomials.len()).filter_map(|index| spectrum.simple_point(index)), context)?;
        }
        if harvest.lacks_multiple() {
            harvest.offer_clusters(ring, &spectrum.schur, |basis| spectrum.point(basis));
        }
        if harvest.is_complete() {
            break;
        }
    }
    Ok(())
}

fn within_tolerance<F: Decompositions>(
    field: F,
    equations: &Equations,
    tolerance: f64,
    context: &Context,
) -> Result<Vec<ApproximateSolution>> {
    let (ring, real) = (PolynomialRing::new(field.clone(), &equations.variables), equations.rounded(field.clone()));
    let generators: Vec<_> = real.terms().iter().map(|terms| ring.polynomial(terms.iter().cloned())).collect();
    // Elimination amplifies the errors of the input.
    let slack = (100.0 * tolerance).min(tolerance.sqrt());
    let basis = BorderBasis::numerical(&ring, &generators, slack, context)?;
    let (spectrum, rounded) =
        (Spectrum::new(&field, basis.multiplications(), &mut generator(context.seed(), 0))?, real.complex());
    let clusters = multiple_solutions(&spectrum.schur, &rounded, slack, |_| true, |basis| spectrum.point(basis));
    let bits = -slack.log2();
    let mut found: Vec<_> =
        clusters.iter().map(|cluster| rounded.approximation(&cluster.point, cluster.members.len(), bits)).collect();
    for index in
        (0..basis.monomials().len()).filter(|index| clusters.iter().all(|cluster| !cluster.members.contains(index)))
    {
        context.proceed()?;
        let guess = spectrum.simple_point(index).filter(|guess| rounded.residual(guess) <= slack.sqrt());
        let point = guess.map(|guess| rounded.polish(guess.clone()).unwrap_or(guess));
        match point.map(|point| rounded.approximation(&point, 1, bits)) {
            Some(solution)
                if solution.residual <= slack && !found.iter().any(|other| other.is_near(&solution, tolerance)) =>
            {
                found.push(solution);
            }
            _ => return Err(Error::undecided("the method could not decide: the ranks are unclear at this tolerance")),
        }
    }
    found.sort_by(ApproximateSolution::order);
    Ok(found)
}
