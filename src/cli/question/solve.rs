//! `solve`: which solver a problem and its flags go to.

use clap::Args;
use clap::builder::PossibleValuesParser;
use zeroset::chains::{GeneralSolutions, ParametricSolver};
use zeroset::plugin::Options;
use zeroset::problem::{ExactForms, Problem, ProblemSolver, Reduction};
use zeroset::real::{Extent, Listing, RealSolutions};
use zeroset::{Context, Error, Guarantee, Reader, Result, Solutions, Solver, SubdivisionSolver, System};

use super::bounds::Bounds;
use super::exact::Exact;
use super::extension::{ExtensionSolutions, Modulus};
use super::method::Choice;
use super::real::{RealFlags, check_characteristic};
use super::{exclude, first_given};
use crate::cli::common::names;

#[derive(Args, Clone, Default)]
pub struct Solve {
    /// Also enclose the solutions that are not real
    #[arg(long)]
    pub complex: bool,
    /// Prove the whole answer, however long that takes
    #[arg(long)]
    pub certify: bool,
    /// Also give all solutions as functions of the roots of one polynomial
    #[arg(long)]
    pub parametrization: bool,
    #[command(flatten)]
    pub real: RealFlags,
    /// Also give each coordinate exactly: as a fraction, with a square root, or by its minimal polynomial
    #[arg(long)]
    pub exact: bool,
    /// These names are data: give formulas for the other variables, for general values
    #[arg(long, value_name = "a,b,c")]
    pub parameters: Option<String>,
    /// This name is the imaginary unit; implies --complex
    #[arg(long, value_name = "NAME")]
    pub imaginary: Option<String>,
    /// With --characteristic: solve in the field of a root of this irreducible polynomial, such as g^2+1
    #[arg(long, value_name = "POLYNOMIAL")]
    pub extension: Option<String>,
    #[command(flatten)]
    pub bounds: Bounds,
    #[command(flatten)]
    pub choice: Choice,
    /// For subdivision and border: each coefficient may be off by this fraction of itself
    #[arg(long, value_name = "FRACTION")]
    pub tolerance: Option<f64>,
    /// For subdivision: the reduction and the preconditioner [default: rdl]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(SubdivisionSolver::STRATEGIES))]
    pub strategy: Option<String>,
    /// For subdivision: the most boxes to examine [default: 1000000]
    #[arg(long, value_name = "COUNT")]
    pub max_boxes: Option<u64>,
}

/// What a solver needs of a problem besides its polynomial system.
pub struct Posed(Route);

enum Route {
    /// The system says all.
    Polynomial,
    /// Finitely many complex solutions are hoped for.
    Reduced(Reduction),
    Real(Reduction),
    Imaginary(Reduction),
    Parametric(Problem),
    Extension(Modulus),
}

/// The answer of [`Solve`].
pub enum Found {
    Solutions(Solutions, Exact),
    Real(RealAnswer),
    General(GeneralSolutions),
    Extension(ExtensionSolutions),
}

pub struct RealAnswer {
    pub listing: Listing,
    pub exact: Exact,
    /// The dimension and the degree of the complex solutions, if those were looked at first.
    pub complex: Option<Solutions>,
}

impl RealAnswer {
    /// One guarantee speaks for the dimension too, but the points shown stay proved.
    pub fn guarantee(&self) -> Guarantee {
        let Listing { extent, guarantee, .. } = self.listing;
        let least = if extent == Extent::Empty { Guarantee::Numerical } else { Guarantee::Verified };
        self.complex.as_ref().map_or(guarantee, |complex| guarantee.min(complex.guarantee.max(least)))
    }
}

impl Solve {
    /// The flags that only a solver of polynomial systems takes.
    fn polynomial_flags(&self) -> [(&'static str, bool); 5] {
        [
            ("this --method or --option", !self.choice.is_exact()),
            ("--parametrization", self.parametrization),
            ("--tolerance", self.tolerance.is_some()),
            ("--strategy", self.strategy.is_some()),
            ("--max-boxes", self.max_boxes.is_some()),
        ]
    }

    fn check(&self) -> Result<()> {
        let symbolic = [
            ("--extension", self.extension.is_some()),
            ("--parameters", self.parameters.is_some()),
            ("--imaginary", self.imaginary.is_some()),
        ];
        let (complex, boxed) = ([("--complex", self.complex)], [("--box", self.bounds.is_given())]);
        exclude(&self.real.flags(), &self.polynomial_flags())?;
        exclude(&[("--exact", self.exact)], &self.polynomial_flags())?;
        exclude(&complex, &boxed)?;
        exclude(&self.real.flags()[..2], &complex)?;
        exclude(&symbolic[..1], &[complex[0], symbolic[1], symbolic[2]])?;
        [&self.real.flags()[..], &boxed, &self.polynomial_flags()]
            .iter()
            .try_for_each(|other| exclude(&symbolic, other))
    }

    /// `reader`, told of the names that are no unknowns. Fails if the flags do not go together.
    pub fn reader(&self, reader: Reader) -> Result<Reader> {
        self.check()?;
        let generator = self.extension.as_deref().map(Modulus::read).transpose()?;
        let reader = reader.with_parameters(generator.as_ref().map(Modulus::generator));
        Ok(reader
            .with_parameters(self.parameters.as_deref().into_iter().flat_map(names))
            .with_parameters(&self.imaginary))
    }

    /// Reduces a problem that the [`reader`](Self::reader) has read.
    pub fn pose(&self, problem: Problem) -> Result<(System, Posed)> {
        let reduced = |route: fn(Reduction) -> Route| problem.reduce().map(|it| (it.equations(), route(it)));
        let is_real = first_given(&self.real.flags()).is_some();
        let (system, route) = if self.real.is_direct() || (is_real && self.bounds.is_given()) {
            reduced(Route::Real)?
        } else if let Some(modulus) = &self.extension {
            (problem.into_system()?, Route::Extension(Modulus::read(modulus)?))
        } else if self.parameters.is_some() {
            (problem.reduce()?.equations(), Route::Parametric(problem))
        } else if self.imaginary.is_some() {
            reduced(Route::Imaginary)?
        } else if self.exact {
            reduced(Route::Reduced)?
        } else if let Some(flag) = first_given(&self.polynomial_flags()) {
            (polynomial_system(problem, flag)?, Route::Polynomial)
        } else if problem.is_polynomial() {
            (problem.into_system()?, Route::Polynomial)
        } else {
            // Without its denominators, a small problem is a system like any other.
            reduced(|it| if it.is_real() || it.helper_count() > 0 { Route::Reduced(it) } else { Route::Polynomial })?
        };
        if is_real {
            check_characteristic(&system)?;
        }
        if self.exact && matches!(route, Route::Reduced(_)) && !system.characteristic().is_zero() {
            return Err(Error::invalid("--exact needs characteristic 0; modulo a prime, the points are exact already"));
        }
        Ok((system, Posed(route)))
    }

    /// Solves what [`pose`](Self::pose) gave, with `bits` bits in each coordinate.
    pub fn answer(&self, system: &System, posed: &Posed, bits: u32, context: &Context) -> Result<Found> {
        let run = Run { flags: self, system, bits, context };
        match &posed.0 {
            Route::Polynomial => run.polynomial(),
            Route::Reduced(reduction) => run.reduced(reduction),
            Route::Real(reduction) => run.real(reduction),
            Route::Imaginary(reduction) => run.imaginary(reduction),
            Route::Extension(modulus) => modulus.solve(system, self.certify, context).map(Found::Extension),
            Route::Parametric(problem) => {
                let solver = ParametricSolver::default().with_certification(self.certify);
                let solver = self.imaginary.iter().fold(solver, |solver, unit| solver.with_imaginary_unit(unit));
                solver.solve(problem, context).map(Found::General)
            }
        }
    }

    /// The answer of `roots`, which prefers the methods for one variable.
    pub fn roots(&self, system: &System, bits: u32, context: &Context) -> Result<Solutions> {
        if let names @ ([] | [_, _, ..]) = system.variables() {
            let listed = if names.is_empty() { String::new() } else { format!(" ({})", names.join(", ")) };
            return Err(Error::invalid(format!(
                "roots needs one variable, and the system has {}{listed}",
                names.len()
            )));
        }
        self.choice.solve(
            system,
            self.options(bits),
            None,
            |solver| *solver.description().variables.end() == 1,
            context,
        )
    }

    fn options(&self, bits: u32) -> Options {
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
        given.fold(Options::default().with_precision(bits), |all, (name, value)| all.with(name, value))
    }
}

/// The system of a problem, for the sake of a `flag` that needs one.
fn polynomial_system(problem: Problem, flag: &str) -> Result<System> {
    problem.into_system().map_err(|mut error| {
        if let Error::Syntax(place) = &mut error {
            place.cause = format!("roots, absolute values, angles and inequalities do not go with {flag}");
        }
        error
    })
}

struct Run<'a> {
    flags: &'a Solve,
    system: &'a System,
    bits: u32,
    context: &'a Context,
}

impl Run<'_> {
    fn polynomial(&self) -> Result<Found> {
        let Self { flags, system, bits, context } = *self;
        let region = flags.bounds.region(system.variables().len())?;
        if region.is_some() && !system.characteristic().is_zero() {
            return Err(Error::invalid("--box needs characteristic 0"));
        }
        let solutions = flags.choice.solve(system, flags.options(bits), region, |_| true, context)?;
        match self.examine(None, &solutions)? {
            Some(found) => self.list(None, &found, Some(solutions)),
            None => Ok(Found::Solutions(solutions, Exact::default())),
        }
    }

    fn reduced(&self, reduction: &Reduction) -> Result<Found> {
        let region = self.flags.bounds.region(reduction.variables().len())?;
        let solver = ProblemSolver::default().with_complex(self.flags.complex).with_certification(self.flags.certify);
        let solve = |bits| {
            let found = solver.clone().with_precision(bits).solve_reduced(reduction, self.context)?;
            found.map(|solutions| region.iter().try_fold(solutions, Solutions::try_within)).transpose()
        };
        let Some(solutions) = solve(self.bits)? else { return self.real(reduction) };
        if let Some(found) = self.examine(Some(reduction), &solutions)? {
            return self.list(Some(reduction), &found, Some(solutions));
        }
        let refine = |bits| solve(bits)?.ok_or_else(|| Error::undecided("two runs disagree; try another seed"));
        self.with_exact(reduction, solutions, &refine)
    }

    fn imaginary(&self, reduction: &Reduction) -> Result<Found> {
        let solver = ProblemSolver::default().with_certification(self.flags.certify);
        let solve = |bits| solver.clone().with_precision(bits).solve_imaginary(reduction, self.context);
        self.with_exact(reduction, solve(self.bits)?, &solve)
    }

    fn real(&self, reduction: &Reduction) -> Result<Found> {
        let region = self.flags.bounds.region(reduction.variables().len())?;
        self.list(Some(reduction), &self.flags.real.solve(reduction, region.as_ref(), self.context)?, None)
    }

    fn with_exact(
        &self,
        reduction: &Reduction,
        found: Solutions,
        refine: &dyn Fn(u32) -> Result<Solutions>,
    ) -> Result<Found> {
        if !self.flags.exact {
            return Ok(Found::Solutions(found, Exact::default()));
        }
        let forms = || ExactForms::new(reduction, self.flags.certify, self.context);
        let (solutions, exact) = Exact::find(found, refine, &forms, self.bits)?;
        Ok(Found::Solutions(solutions, Exact { unit: self.flags.imaginary.clone(), ..exact }))
    }

    /// The real ones among infinitely many `solutions`, where those can be had.
    fn examine(&self, reduction: Option<&Reduction>, solutions: &Solutions) -> Result<Option<RealSolutions>> {
        match first_given(&self.flags.polynomial_flags()).is_some() || self.flags.bounds.is_given() {
            true => Ok(None),
            false => self.flags.real.examine(self.system, reduction, solutions, self.context),
        }
    }

    fn list(&self, reduction: Option<&Reduction>, found: &RealSolutions, complex: Option<Solutions>) -> Result<Found> {
        let listing = reduction.map_or_else(|| found.listing(self.bits), |it| it.listing(found, self.bits));
        let exact = match reduction.filter(|_| self.flags.exact) {
            Some(reduction) => Exact::of_points(reduction, found, self.bits, self.context)?,
            None => Exact::default(),
        };
        Ok(Found::Real(RealAnswer { listing, exact, complex }))
    }
}
