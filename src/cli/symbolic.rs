//! The flags of `zeroset solve` that ask for formulas and exact values, or name special numbers.

use clap::Args;
use zeroset::{Error, ExactForms, ExactSolver, ProblemSolver, Reader, Solutions, Solver};

use super::answer::{Precision, answer_exactly};
use super::bounds::Bounds;
use super::common::Common;
use super::exact::Exact;
use super::failure::Outcome;
use super::{extension, parameters};

#[derive(Args)]
#[group(multiple = true, conflicts_with_all = ["method", "settings", "tolerance", "strategy", "max_boxes", "parametrization"])]
pub struct Symbolic {
    /// Also give each coordinate exactly: as a fraction, with a square root, or by its minimal polynomial
    #[arg(long)]
    exact: bool,
    /// These names are data: give formulas for the other variables, for general values
    #[arg(long, value_name = "a,b,c", conflicts_with = "sides")]
    parameters: Option<String>,
    /// This name is the imaginary unit; implies --complex
    #[arg(long, value_name = "NAME", conflicts_with = "sides")]
    imaginary: Option<String>,
    /// With --characteristic: solve in the field of a root of this irreducible polynomial, such as g^2+1
    #[arg(long, value_name = "POLYNOMIAL", conflicts_with_all = ["sides", "complex", "parameters", "imaginary"])]
    extension: Option<String>,
}

/// The other flags of `solve` that these go with.
pub struct Settings<'a> {
    pub common: &'a Common,
    pub bounds: &'a Bounds,
    pub precision: Precision,
    pub complex: bool,
    pub certify: bool,
}

impl Symbolic {
    pub fn is_asked(&self) -> bool {
        self.exact || self.parameters.is_some() || self.imaginary.is_some() || self.extension.is_some()
    }

    pub fn run(&self, Settings { common, bounds, precision, complex, certify }: Settings<'_>) -> Outcome {
        let unit = self.imaginary.as_deref();
        if let Some(modulus) = &self.extension {
            return extension::run(common, modulus, certify);
        }
        if let Some(list) = &self.parameters {
            return parameters::run(common, list, unit, certify);
        }
        let mut reduction = None;
        let job = common.start_by(Reader::default().with_parameters(unit), &mut |problem| {
            let reduction = reduction.insert(problem.reduce()?);
            // Complex solutions are those of the system without its denominators, which refuses what is real.
            Ok(if complex && unit.is_none() { problem.into_system()? } else { reduction.equations() })
        })?;
        let (reduction, context) = (reduction.expect("the job has read it"), &job.context);
        let region = bounds.region(reduction.variables().len())?;
        let solve = |bits| {
            let solver = ProblemSolver::default().with_precision(bits).with_certification(certify);
            let solutions = if unit.is_some() {
                solver.solve_imaginary(&reduction, context)?
            } else if complex {
                let solver = ExactSolver::default().with_precision(bits).with_certification(certify);
                solver.with_complex(true).solve(&job.system, context)?
            } else {
                let infinite = || Error::undecided("the equations have infinitely many complex solutions");
                solver.solve_reduced(&reduction, context)?.ok_or_else(infinite)?
            };
            Ok(region.iter().fold(solutions, Solutions::within))
        };
        let forms = || Ok(ExactForms::new(&reduction, certify, context)?);
        let (solutions, exact) = match self.exact {
            true => Exact::find(&solve, &forms, precision.bits(), unit)?,
            false => (solve(precision.bits())?, Exact::default()),
        };
        answer_exactly(&job, &solutions, &exact, precision)
    }
}
