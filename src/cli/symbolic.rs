//! The flags of `zeroset solve` that ask for formulas and exact values, or name special numbers.

use clap::Args;
use zeroset::{ExactForms, ProblemSolver, Reader};

use super::answer::{Precision, answer_exactly};
use super::common::Common;
use super::exact::Exact;
use super::failure::Outcome;
use super::{extension, parameters};

/// The flags that speak of real solutions alone.
const REAL: [&str; 4] = ["sides", "real", "any", "real_method"];

#[derive(Args)]
#[group(multiple = true, conflicts_with_all = ["method", "settings", "tolerance", "strategy", "max_boxes", "parametrization"])]
pub struct Symbolic {
    /// Also give each coordinate exactly: as a fraction, with a square root, or by its minimal polynomial
    #[arg(long)]
    pub exact: bool,
    /// These names are data: give formulas for the other variables, for general values
    #[arg(long, value_name = "a,b,c", conflicts_with_all = REAL)]
    parameters: Option<String>,
    /// This name is the imaginary unit; implies --complex
    #[arg(long, value_name = "NAME", conflicts_with_all = REAL)]
    imaginary: Option<String>,
    /// With --characteristic: solve in the field of a root of this irreducible polynomial, such as g^2+1
    #[arg(long, value_name = "POLYNOMIAL", conflicts_with_all = REAL, conflicts_with_all = ["complex", "parameters", "imaginary"])]
    extension: Option<String>,
}

impl Symbolic {
    /// Solves a problem that has parameters or special numbers. `None` if it has neither.
    pub fn run(&self, common: &Common, precision: Precision, certify: bool) -> Option<Outcome> {
        let unit = self.imaginary.as_deref();
        match (&self.extension, &self.parameters) {
            (Some(modulus), _) => Some(extension::run(common, modulus, certify)),
            (_, Some(list)) => Some(parameters::run(common, list, unit, certify)),
            _ => unit.map(|unit| self.run_imaginary(common, unit, precision, certify)),
        }
    }

    fn run_imaginary(&self, common: &Common, unit: &str, precision: Precision, certify: bool) -> Outcome {
        let (job, reduction) = common.start_reduced(Reader::default().with_parameters([unit]))?;
        let solver = ProblemSolver::default().with_certification(certify);
        let solve = |bits| Ok(solver.clone().with_precision(bits).solve_imaginary(&reduction, &job.context)?);
        let forms = || Ok(ExactForms::new(&reduction, certify, &job.context)?);
        let solutions = solve(precision.bits())?;
        let (solutions, exact) = match self.exact {
            true => Exact::find(solutions, &solve, &forms, precision.bits(), Some(unit))?,
            false => (solutions, Exact::default()),
        };
        answer_exactly(&job, &solutions, &exact, precision)
    }
}
