//! `zeroset solve`.

use clap::Args;
use zeroset::Reader;

use super::answer::{Precision, answer};
use super::common::Common;
use super::failure::Outcome;
use super::question::{Found, Solve};
use super::{extension, parameters, real};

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
    #[command(flatten)]
    question: Solve,
    #[command(flatten)]
    common: Common,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (Self { precision, question, common }, mut posed) = (self, None);
        let job = common.start_by(question.reader(Reader::default())?, &mut |problem| {
            let (system, rest) = question.pose(problem)?;
            posed = Some(rest);
            Ok(system)
        })?;
        match question.answer(&job.system, &posed.expect("the job has read it"), precision.bits(), &job.context)? {
            Found::Solutions(solutions, exact) => answer(&job, &solutions, &exact, precision),
            Found::Real(found) => real::answer(&job, &found, precision),
            Found::General(found) => parameters::answer(&job, &found),
            Found::Extension(found) => extension::answer(&job, &found),
        }
    }
}
