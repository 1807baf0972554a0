//! Solve polynomial equations: exactly, with a stated [`Guarantee`], and fast.
//!
//! ```
//! use zeroset::prelude::*;
//!
//! let system: System = "x^2 + y^2 = 4, y = x^3 - 3x + 1/2".parse()?;
//! let solutions = ExactSolver::default().solve(&system, &Context::default())?;
//! println!("{solutions}");
//! # assert_eq!(solutions.real.len(), 4);
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! Every method is a [`Solver`]: a value that starts as `default()`, takes its settings by `with_` methods, runs under
//! a [`Context`] and fails with an [`Error`].
//!
//! | For | Use |
//! |---|---|
//! | All solutions, exactly | [`ExactSolver`] |
//! | Fractions, roots, angles, inequalities | [`problem`] |
//! | One variable | [`RootSolver`], [`RealAlgebraic`] |
//! | The solutions in a box, or inexact coefficients | [`SubdivisionSolver`], [`BorderSolver`], [`ResultantSolver`] |
//! | Ideals | [`groebner`] |
//! | Infinitely many solutions | [`chains`] |
//! | Inequalities, real solutions in any dimension, global optima | [`real`] |
//! | Curves and surfaces | [`shape`] |
//! | Your own coefficients | [`Ring`], [`Field`], [`laws`] |
//! | Long runs | [`Checkpoint`], [`Limits`] |
//!
//! The default feature `cli` builds the command; a library wants `default-features = false`. The features `plugin`,
//! `mpi` and `lapack` add the module `plugin`, the type `Cluster`, and the system's OpenBLAS. With
//! `serde`, or with `cli`, [`System`] and [`Solutions`] implement `Serialize` and `Deserialize`.

// The command names the library as any other program does.
#[cfg(feature = "cli")]
extern crate self as zeroset;

mod algebra;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod data;
mod numeric;
mod plan;
#[cfg(feature = "plugin")]
pub mod plugin;
pub mod problem;
pub mod real;
#[cfg(any(feature = "serde", feature = "cli"))]
mod serialization;
pub mod shape;
mod text;

pub use algebra::algebraic::{FiberRoot, Fibers, RealAlgebraic, RealAlgebraics};
pub use algebra::characteristic::{FieldVisitor, ResidueField};
pub use algebra::exact::ExactSolver;
pub use algebra::modular::Checkpoint;
#[cfg(feature = "mpi")]
pub use algebra::modular::Cluster;
pub use algebra::parametrize::{
    FiniteFieldSolutions, FiniteFieldSolver, FiniteParametrization, RationalParametrization,
};
pub use algebra::roots::{
    ContinuedFractions, Descartes, ExactBernstein, FamilyRoot, FamilySolver, Hybrid, RealRoot, RootCount, RootCounter,
    RootInterval, RootSolver, Sturm,
};
pub use algebra::solutions::{Parametrization, Solutions};
pub use algebra::{chains, groebner};
pub use data::limits::Limits;
pub use data::points::{ApproximateSolution, ComplexSolution, Disc, Point, RealSolution};
pub use data::region::{Region, Side};
pub use numeric::border::{BorderBasis, BorderSolver};
pub use numeric::resultant::{PreparedResultant, ResultantSolver};
pub use numeric::subdivision::SubdivisionSolver;
pub use numeric::{resultant, subdivision};
pub use problem::semialgebraic::{Condition, Relation, SemialgebraicSystem};
pub use problem::system::System;
pub use text::{Parse, Reader};
pub use zeroset_impls::*;
pub use zeroset_traits::*;

/// The algorithms that come with each concept, for the library's types and for yours.
///
/// They are methods of the traits here, which apply to every type of the concept once they are imported.
pub mod algorithms {
    pub use zeroset_impls::algorithms::*;

    pub use crate::algebra::roots::{BernsteinRootsExt, DenseRootsExt, RationalCoefficients};
}

/// What most programs need: the concepts, the common domains and the exact solver.
pub mod prelude {
    pub use crate::{
        Context, DensePoly, ExactSolver, Field, FiniteField, Integer, Integers, IntoRing, Parse, Poly, PolyExt,
        Polynomial, PolynomialRing, PrimeField, Rational, Rationals, Ring, RingExt, Solutions, Solver, System,
        Univariate,
    };
}
