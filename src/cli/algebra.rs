//! The subcommands of the everyday algebra, from `zeroset factor` to `zeroset member`.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use zeroset::{MonomialOrder, Operation, Reader};

use super::common::Common;
use super::failure::{Failure, Outcome};
use super::field::FieldFlags;
use crate::text::names;

#[derive(Subcommand)]
pub enum Command {
    /// Factor polynomials into irreducible ones
    #[command(
        after_help = "Examples:\n  zeroset factor -e 'x^4 + 4*y^4'\n  zeroset factor -e 'x^4 + 1' --extension a^2-2"
    )]
    Factor(Input),
    /// Compute the resultant of two polynomials, or of n + 1 in n variables
    #[command(after_help = "Examples:\n  zeroset resultant -e 'x^2 + y^2 = 1, x*y = a' --eliminate x")]
    Resultant(Elimination),
    /// Compute the discriminant of a polynomial
    #[command(after_help = "Examples:\n  zeroset discriminant -e 'x^3 + p*x + q' --eliminate x")]
    Discriminant(Elimination),
    /// Split the solutions into irreducible components: the minimal primes
    #[command(
        after_help = "Examples:\n  zeroset decompose -e 'x*z = y^2, x^2 = y*z'\n  zeroset decompose system.ms --certify"
    )]
    Decompose(Ideal),
    /// Compute the radical: all polynomials that vanish at the solutions
    #[command(after_help = "Examples:\n  zeroset radical -e 'x^2 + y^2 = 1, y = 1'")]
    Radical(Ideal),
    /// Intersect ideals, which unites their solutions
    #[command(
        after_help = "Examples:\n  zeroset intersect-ideals -e 'x, y' --with 'z, x - 1'\n  zeroset intersect-ideals a.ms --with-file b.ms"
    )]
    IntersectIdeals {
        /// The generators of another ideal; may be repeated
        #[arg(long, value_name = "EQUATIONS", allow_hyphen_values = true, required_unless_present = "with_file")]
        with: Vec<String>,
        /// A file with those of another ideal; may be repeated
        #[arg(long, value_name = "FILE")]
        with_file: Vec<PathBuf>,
        #[command(flatten)]
        ideal: Ideal,
    },
    /// Reduce polynomials to their normal forms modulo an ideal
    #[command(after_help = "Examples:\n  zeroset reduce -e 'x^2 + y^2 = 1, x = y' -p 'x^3'")]
    Reduce {
        /// grevlex, lex, deglex, weights:2,3,1 or blocks:2,1
        #[arg(long, default_value = "grevlex")]
        order: MonomialOrder,
        #[command(flatten)]
        question: Membership,
    },
    /// Tell whether polynomials lie in an ideal
    #[command(after_help = "Examples:\n  zeroset member -e 'x^2 + y^2 = 1, y = 1' -p x --radical")]
    Member {
        /// Ask only whether they vanish at all solutions
        #[arg(long)]
        radical: bool,
        #[command(flatten)]
        question: Membership,
    },
}

#[derive(Args)]
pub struct Input {
    #[command(flatten)]
    field: FieldFlags,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Elimination {
    /// The variable to eliminate, or several [default: the only ones]
    #[arg(long, value_name = "x")]
    eliminate: Option<String>,
    #[command(flatten)]
    input: Input,
}

#[derive(Args)]
pub struct Ideal {
    /// Prove the result, however long that takes
    #[arg(long)]
    certify: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Args)]
pub struct Membership {
    /// The polynomials in question; may be repeated
    #[arg(
        short,
        long,
        value_name = "POLYNOMIAL",
        allow_hyphen_values = true,
        required_unless_present = "polynomial_file"
    )]
    polynomial: Vec<String>,
    /// A file with further ones; may be repeated
    #[arg(long, value_name = "FILE")]
    polynomial_file: Vec<PathBuf>,
    #[command(flatten)]
    ideal: Ideal,
}

/// The flag that gives operands as texts, those texts, and the files of further ones.
type Operands<'a> = (&'a str, &'a [String], &'a [PathBuf]);

const NONE: Operands = ("", &[], &[]);

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Factor(input) => input.run(Operation::Factor, NONE, false),
            Self::Resultant(it) => it.input.run(Operation::Resultant(it.names()), NONE, false),
            Self::Discriminant(it) => it.input.run(Operation::Discriminant(it.names()), NONE, false),
            Self::Decompose(ideal) => ideal.run(Operation::Decompose, NONE),
            Self::Radical(ideal) => ideal.run(Operation::Radical, NONE),
            Self::IntersectIdeals { with, with_file, ideal } => {
                ideal.run(Operation::Intersect, ("--with", &with, &with_file))
            }
            Self::Reduce { order, question } => question.run(Operation::Reduce(order)),
            Self::Member { radical, question } => question.run(Operation::Member { radical }),
        }
    }
}

impl Elimination {
    fn names(&self) -> Vec<String> {
        self.eliminate.iter().flat_map(|list| names(list)).map(|name| name.trim().to_owned()).collect()
    }
}

impl Membership {
    fn run(&self, operation: Operation) -> Outcome {
        self.ideal.run(operation, ("--polynomial", &self.polynomial, &self.polynomial_file))
    }
}

impl Ideal {
    fn run(&self, operation: Operation, operands: Operands) -> Outcome {
        self.input.run(operation, operands, self.certify)
    }
}

impl Input {
    fn run(&self, operation: Operation, (flag, texts, files): Operands, certify: bool) -> Outcome {
        let known = texts.iter().cloned().map(Some).chain(files.iter().map(|_| None)).collect();
        let reader = Reader::default().with_zeros(operation.takes_list()).with_operands(known);
        let (job, system) = self.common.start_over(&self.field, reader)?;
        let mut sources: Vec<_> = texts.iter().map(|text| (flag.to_owned(), text.clone().into_bytes())).collect();
        for path in files {
            sources.push((path.display().to_string(), self.common.read_other(path)?));
        }
        let (reader, mut operands) = (self.common.reader(Reader::default())?, Vec::new());
        for (name, text) in sources {
            let read = Operation::operand(&system, &reader, &text);
            let (operand, warnings) = read.map_err(|error| Failure::from(error).within(&name))?;
            warnings.iter().for_each(|warning| job.context.warn(&format!("{name}: {warning}")));
            operands.push(operand);
        }
        let answer = operation.answer(&system, &operands, certify, &job.context)?;
        job.answer(&answer, &answer)
    }
}
