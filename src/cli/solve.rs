//! `zeroset solve`.

use clap::Args;
use clap::builder::PossibleValuesParser;
use zeroset::plugin::Options;
use zeroset::real::{Extent, RealSolutions};
use zeroset::{Error, ExactForms, ProblemSolver, Reader, Reduction, Solutions, SubdivisionSolver};

use super::answer::{PARAMETERS_HINT, Precision, Unknowns, answer, answer_exactly};
use super::bounds::Bounds;
use super::common::{Common, Job};
use super::exact::Exact;
use super::failure::{Failure, Outcome};
use super::json::Lazy;
use super::method::Choice;
use super::real::{self, ListingJson};
use super::symbolic::Symbolic;

const EXAMPLES: &str = "\
The built-in methods are groebner (the default), subdivision (the default with a box), border and resultant.

Examples:
  zeroset solve -e 'x^2 + y^2 = 4' -e 'x*y = 1'
  zeroset solve -e '5cos(p) + 3cos(p+q) = 6' -e '5sin(p) + 3sin(p+q) = 2'
  zeroset solve -e 'g*t^2/2 = sqrt(h), t > 0' --let g=9.81 --let h=20
  zeroset solve -e 'a*x^2 + b*x + c = 0' --parameters a,b,c
  zeroset solve -e 'x^3 = 2x, x != 0' --precision 200
  zeroset solve -e 'x^2 + y^2 = 1' -e 'y = x^3' --box=0:1,0:1
  zeroset solve -e 'y^2 = x^3 - x^2' --real
  zeroset solve -e 'x^2 + y^2 < 2*x*y' --any
  zeroset solve system.ms --characteristic 65521 --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    precision: Precision,
    /// Also enclose the solutions that are not real
    #[arg(long, conflicts_with = "sides")]
    complex: bool,
    /// Prove the whole answer, however long that takes
    #[arg(long)]
    certify: bool,
    /// Also give all solutions as functions of the roots of one polynomial
    #[arg(long)]
    parametrization: bool,
    #[command(flatten)]
    real: real::Flags,
    #[command(flatten)]
    symbolic: Symbolic,
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    choice: Choice,
    /// For subdivision and border: each coefficient may be off by this fraction of itself
    #[arg(long, value_name = "FRACTION")]
    tolerance: Option<f64>,
    /// For subdivision: the reduction and the preconditioner [default: rdl]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(SubdivisionSolver::STRATEGIES))]
    strategy: Option<String>,
    /// For subdivision: the most boxes to examine [default: 1000000]
    #[arg(long, value_name = "COUNT")]
    max_boxes: Option<u64>,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        if let (Some(real), Some(other)) = (self.real.given(), self.polynomial_flag()) {
            return Err(Failure::usage(format!("{real} does not go with {other}")));
        }
        if self.real.is_direct() || (self.real.given().is_some() && self.bounds.is_given()) {
            let (job, reduction) = real::start(&self.common, Reader::default())?;
            return self.solve_real(&job, &reduction);
        }
        if let Some(outcome) = self.symbolic.run(&self.common, self.precision, self.certify) {
            return outcome;
        }
        if self.symbolic.exact {
            let (job, reduction) = self.common.start_reduced(Reader::default())?;
            if !job.system.characteristic().is_zero() {
                return Err(Failure::usage(
                    "--exact needs characteristic 0; modulo a prime, the points are exact already",
                ));
            }
            return self.solve_problem(&job, &reduction);
        }
        let (job, reduction) = match self.polynomial_flag() {
            Some(flag) => (self.start_polynomial(flag)?, None),
            None => self.common.start_problem(Reader::default())?,
        };
        if self.real.given().is_some() && !job.system.characteristic().is_zero() {
            return Err(Failure::usage("real solutions need characteristic 0"));
        }
        // Without its denominators, a small problem is a system like any other.
        if let Some(reduction) = reduction.filter(|reduction| reduction.is_real() || reduction.helper_count() > 0) {
            return self.solve_problem(&job, &reduction);
        }
        let region = self.bounds.region(job.system.variables().len())?;
        if region.is_some() && !job.system.characteristic().is_zero() {
            return Err(Failure::usage("--box needs characteristic 0"));
        }
        let solutions = self.choice.solve(&job, self.options(), region, |_| true)?;
        match self.examine(&job, None, &solutions)? {
            Some(found) => self.answer_real(&job, None, &found, Some(&solutions)),
            None => answer(&job, &solutions, self.precision),
        }
    }

    /// The real ones among infinitely many `solutions`, where those can be had.
    fn examine(
        &self,
        job: &Job,
        reduction: Option<&Reduction>,
        solutions: &Solutions,
    ) -> Outcome<Option<RealSolutions>> {
        match self.polynomial_flag().is_some() || self.bounds.is_given() {
            true => Ok(None),
            false => self.real.examine(job, reduction, solutions),
        }
    }

    fn solve_real(&self, job: &Job, reduction: &Reduction) -> Outcome {
        let region = self.bounds.region(reduction.variables().len())?;
        self.answer_real(job, Some(reduction), &self.real.solve(job, reduction, region.as_ref())?, None)
    }

    fn answer_real(
        &self,
        job: &Job,
        reduction: Option<&Reduction>,
        found: &RealSolutions,
        complex: Option<&Solutions>,
    ) -> Outcome {
        let bits = self.precision.bits();
        let listing = reduction.map_or_else(|| found.listing(bits), |reduction| reduction.listing(found, bits));
        let exact = match reduction.filter(|_| self.symbolic.exact) {
            Some(reduction) => Exact::of_points(reduction, found, &job.context)?,
            None => Exact::default(),
        };
        let (mut text, unknowns) = (format!("{}{exact}", self.precision.show(&listing)), Unknowns(&listing.variables));
        if let Some(complex) = complex {
            text += &format!("\n\nThere are {complex}.\n{unknowns} `zeroset triangularize` describes the solutions.");
            if listing.extent == Extent::Infinite && job.is_underdetermined() {
                text += &format!("\n{PARAMETERS_HINT}");
            }
        } else if listing.extent == Extent::Empty {
            text += &format!("\n{unknowns}");
        }
        job.answer(text, Lazy(|| ListingJson::new(job, &listing, complex, &exact)))
    }

    /// A flag that is given, and that only a solver of polynomial systems takes.
    fn polynomial_flag(&self) -> Option<&'static str> {
        let flags = [
            ("this --method or --option", !self.choice.is_exact()),
            ("--parametrization", self.parametrization),
            ("--tolerance", self.tolerance.is_some()),
            ("--strategy", self.strategy.is_some()),
            ("--max-boxes", self.max_boxes.is_some()),
        ];
        flags.into_iter().find(|flag| flag.1).map(|flag| flag.0)
    }

    fn start_polynomial(&self, flag: &str) -> Outcome<Job> {
        self.common.start_by(Reader::default(), &mut |problem| match problem.into_system() {
            Err(Error::Syntax(mut place)) => {
                place.cause = format!("roots, absolute values, angles and inequalities do not go with {flag}");
                Err(Error::Syntax(place).into())
            }
            outcome => Ok(outcome?),
        })
    }

    fn solve_problem(&self, job: &Job, reduction: &Reduction) -> Outcome {
        let region = self.bounds.region(reduction.variables().len())?;
        let solver = ProblemSolver::default().with_complex(self.complex).with_certification(self.certify);
        let solve = |bits| {
            let found = solver.clone().with_precision(bits).solve_reduced(reduction, &job.context)?;
            Outcome::Ok(found.map(|solutions| region.iter().fold(solutions, Solutions::within)))
        };
        let Some(solutions) = solve(self.precision.bits())? else { return self.solve_real(job, reduction) };
        if let Some(found) = self.examine(job, Some(reduction), &solutions)? {
            return self.answer_real(job, Some(reduction), &found, Some(&solutions));
        }
        if !self.symbolic.exact {
            return answer(job, &solutions, self.precision);
        }
        let refine = |bits| solve(bits)?.ok_or_else(|| Error::undecided("two runs disagree; try another seed").into());
        let forms = || Ok(ExactForms::new(reduction, self.certify, &job.context)?);
        let (solutions, exact) = Exact::find(solutions, &refine, &forms, self.precision.bits(), None)?;
        answer_exactly(job, &solutions, &exact, self.precision)
    }

    fn options(&self) -> Options {
        let flag = |is_given: bool| is_given.then(|| true.to_string());
        let settings = [
            ("complex", flag(self.complex)),
            ("certify", flag(self.certify)),
            ("parametrization", flag(self.parametrization)),
            ("tolerance", self.tolerance.as_ref().map(f64::to_string)),
            ("strategy", self.strategy.clone()),
            ("max-boxes", self.max_boxes.as_ref().map(u64::to_string)),
        ];
        let given = settings.into_iter().filter_map(|(name, value)| Some((name, value?)));
        given.fold(Options::default().with_precision(self.precision.bits()), |all, (name, value)| all.with(name, value))
    }
}
