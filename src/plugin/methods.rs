//! The capabilities and the options of the built-in solvers.

use zeroset_plugin::{BoxUse, Description, Domain, Method, Options};
use zeroset_traits::{Guarantee, Result, Solver};

use super::numbers::region;
use crate::algebra::exact::ExactSolver;
use crate::algebra::roots::{ContinuedFractions, Descartes, ExactBernstein, Hybrid, RootCounter, RootSolver, Sturm};
use crate::numeric::border::BorderSolver;
use crate::numeric::resultant::ResultantSolver;
use crate::numeric::subdivision::SubdivisionSolver;
use crate::problem::system::System;

const EVERY_DOMAIN: &[Domain] = &[Domain::Rationals, Domain::PrimeField];

impl Method<System> for ExactSolver {
    fn description() -> Description {
        Description::new(Self::default().name(), "Exact, through a Gröbner basis", Guarantee::Probable)
            .with_domains(EVERY_DOMAIN)
            .with_options(&["complex", "certify", "parametrization"])
            .with_priority(100)
    }

    fn configure(options: &Options) -> Result<Self> {
        Ok(Self::default()
            .with_precision(options.precision)
            .with_complex(options.flag("complex")?)
            .with_certification(options.flag("certify")?)
            .with_parametrization(options.flag("parametrization")?))
    }
}

impl Method<System> for SubdivisionSolver {
    fn description() -> Description {
        // Its boxes are always certified.
        Description::new(Self::default().name(), "The real solutions in a box, proved or undecided", Guarantee::Proved)
            .with_box_use(BoxUse::Optional)
            .with_options(&["certify", "tolerance", "strategy", "max-boxes"])
            .with_priority(40)
    }

    fn configure(options: &Options) -> Result<Self> {
        let mut solver = Self::default().with_precision(options.precision);
        solver = options.value("tolerance")?.into_iter().fold(solver, Self::with_tolerance);
        solver = options.value("max-boxes")?.into_iter().fold(solver, Self::with_max_boxes);
        solver = region(&options.region)?.into_iter().fold(solver, Self::with_box);
        options.value::<String>("strategy")?.iter().try_fold(solver, |solver, name| solver.with_strategy(name))
    }
}

impl Method<System> for BorderSolver {
    fn description() -> Description {
        Description::new(Self::default().name(), "Eigenvalues of the matrices of a border basis", Guarantee::Numerical)
            .with_options(&["complex", "tolerance"])
            .with_priority(20)
    }

    fn configure(options: &Options) -> Result<Self> {
        let solver = Self::default().with_precision(options.precision).with_complex(options.flag("complex")?);
        Ok(options.value("tolerance")?.into_iter().fold(solver, Self::with_tolerance))
    }
}

impl Method<System> for ResultantSolver {
    fn description() -> Description {
        Description::new(Self::default().name(), "Eigenvalues of a resultant matrix", Guarantee::Numerical)
            .with_options(&["complex"])
            .with_priority(10)
    }

    fn configure(options: &Options) -> Result<Self> {
        Ok(Self::default().with_precision(options.precision).with_complex(options.flag("complex")?))
    }
}

macro_rules! root_methods {
    ($($counter:ident, $priority:literal, $summary:literal;)*) => {
        $(impl Method<System> for RootSolver<$counter> {
            fn description() -> Description {
                Description::new($counter.name(), $summary, Guarantee::Proved)
                    .with_domains(EVERY_DOMAIN)
                    .with_variables(1..=1)
                    .with_options(&["complex"])
                    .with_priority($priority)
            }

            fn configure(options: &Options) -> Result<Self> {
                Ok(Self::new($counter).with_precision(options.precision).with_complex(options.flag("complex")?))
            }
        })*
    };
}

root_methods! {
    Descartes, 90, "Descartes' rule on truncated expansions: the fastest";
    Hybrid, 80, "Bernstein coefficients as intervals, exact where those cannot decide";
    ContinuedFractions, 70, "Continued fractions";
    ExactBernstein, 60, "Exact Bernstein coefficients";
    Sturm, 50, "Sturm sequences";
}
