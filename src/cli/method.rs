//! The choice of a method for `zeroset solve`.

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};
use zeroset::{BorderSolver, ExactSolver, Reader, ResultantSolver, Side, Solutions, Solver, SubdivisionSolver};

use super::common::Job;
use super::failure::{Failure, Outcome};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Method {
    /// Exact, through a Gröbner basis
    Groebner,
    /// The real solutions in a box, each proved or left undecided
    Subdivision,
    /// Eigenvalues of a resultant matrix
    Resultant,
    /// Eigenvalues of the multiplication matrices of a border basis
    Border,
}

#[derive(Args)]
pub struct Choice {
    /// How to solve [default: groebner; subdivision if there is a box]
    #[arg(long, value_name = "NAME")]
    method: Option<Method>,
    /// Only the real solutions in this box: one side for each variable, or one for all
    #[arg(long = "box", value_name = "LO:HI,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = side, conflicts_with = "complex")]
    sides: Vec<Side>,
    /// For subdivision and border: each coefficient may be off by this fraction of itself
    #[arg(long, value_name = "FRACTION")]
    tolerance: Option<f64>,
    /// For subdivision: the reduction and the preconditioner [default: rdl]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(SubdivisionSolver::STRATEGIES))]
    strategy: Option<String>,
    /// For subdivision: the most boxes to examine [default: 1000000]
    #[arg(long, value_name = "COUNT")]
    max_boxes: Option<u64>,
}

/// What the user asks of the answer.
#[derive(Clone, Copy)]
pub struct Request {
    pub bits: u32,
    pub complex: bool,
    pub certify: bool,
    pub parametrization: bool,
}

pub fn side(text: &str) -> Result<Side, String> {
    let (lower, upper) = text.split_once(':').ok_or("write a side as LO:HI")?;
    let [lower, upper] = [lower, upper].map(|end| Reader::number(end).map_err(|error| error.to_string()));
    Some(Side { lower: lower?, upper: upper? })
        .filter(|side| side.lower < side.upper)
        .ok_or_else(|| "LO must lie below HI".to_owned())
}

impl Choice {
    pub fn solve(&self, job: &Job, request: Request) -> Outcome<Solutions> {
        let method = self.method.unwrap_or(if self.sides.is_empty() { Method::Groebner } else { Method::Subdivision });
        self.check(method, request)?;
        let (Job { system, context, .. }, Request { bits, complex, certify, .. }) = (job, request);
        let region = match (&self.sides[..], system.variables().len()) {
            ([], _) => None,
            _ if !system.characteristic().is_zero() => return Err(Failure::usage("--box needs characteristic 0")),
            ([side], count) => Some(vec![side.clone(); count]),
            (sides, count) if sides.len() == count => Some(sides.to_vec()),
            (sides, count) => {
                return Err(Failure::usage(format!("--box has {} sides for {count} variables", sides.len())));
            }
        };
        let solutions = match method {
            Method::Subdivision => return Ok(self.subdivision(region, bits)?.solve(system, context)?),
            Method::Groebner => ExactSolver::default()
                .with_precision(bits)
                .with_certification(certify)
                .with_complex(complex)
                .solve(system, context)?,
            Method::Resultant => {
                ResultantSolver::default().with_precision(bits).with_complex(complex).solve(system, context)?
            }
            Method::Border => {
                let solver = BorderSolver::default().with_precision(bits).with_complex(complex);
                self.tolerance.into_iter().fold(solver, BorderSolver::with_tolerance).solve(system, context)?
            }
        };
        Ok(region.into_iter().fold(solutions, Solutions::within))
    }

    fn subdivision(&self, region: Option<Vec<Side>>, bits: u32) -> Outcome<SubdivisionSolver> {
        let solver = SubdivisionSolver::default().with_precision(bits).with_uncertainty(self.tolerance.unwrap_or(0.0));
        let solver = region.into_iter().fold(solver, SubdivisionSolver::with_box);
        let solver = self.max_boxes.into_iter().fold(solver, SubdivisionSolver::with_max_boxes);
        Ok(self.strategy.iter().try_fold(solver, |solver, name| solver.with_strategy(name))?)
    }

    /// Refuses an option that the method would ignore.
    fn check(&self, method: Method, request: Request) -> Outcome {
        use Method::{Border, Groebner, Resultant, Subdivision};
        let options: [(_, _, &[_]); 6] = [
            ("--tolerance", self.tolerance.is_some(), &[Subdivision, Border]),
            ("--strategy", self.strategy.is_some(), &[Subdivision]),
            ("--max-boxes", self.max_boxes.is_some(), &[Subdivision]),
            ("--complex", request.complex, &[Groebner, Resultant, Border]),
            ("--certify", request.certify, &[Groebner, Subdivision]),
            ("--parametrization", request.parametrization, &[Groebner]),
        ];
        let Some((flag, _, methods)) = options.iter().find(|(_, given, methods)| *given && !methods.contains(&method))
        else {
            return Ok(());
        };
        let names: Vec<_> =
            methods.iter().filter_map(Method::to_possible_value).map(|value| value.get_name().to_owned()).collect();
        Err(Failure::usage(format!("{flag} needs --method {}", names.join(" or "))))
    }
}
