//! Solve polynomial equations.

mod algebraic;
mod border;
pub mod chains;
mod characteristic;
mod exact;
pub mod groebner;
pub mod io;
mod modular;
mod numerical;
pub mod parametrize;
mod random;
pub mod resultant;
mod roots;
pub mod shape;
mod solutions;
pub mod subdivision;
mod system;

pub use algebraic::{FiberRoot, Fibers, RealAlgebraic, RealAlgebraics};
pub use border::{BorderBasis, BorderSolver};
pub use characteristic::{FieldVisitor, ResidueField};
pub use exact::ExactSolver;
pub use io::Reader;
pub use resultant::{PreparedResultant, ResultantSolver};
pub use roots::{
    ContinuedFractions, Descartes, ExactBernstein, FamilyRoot, FamilySolver, Hybrid, RealRoot, RootCount, RootCounter,
    RootInterval, RootSolver, Sturm,
};
pub use solutions::{
    ApproximateSolution, ComplexSolution, Disc, Parametrization, Point, RealSolution, Side, Solutions,
};
pub use subdivision::SubdivisionSolver;
pub use system::System;
pub use zeroset_impls::*;
pub use zeroset_traits::*;

/// What most programs need: the concepts, the common domains and the exact solver.
pub mod prelude {
    pub use crate::{
        Context, DensePoly, ExactSolver, Field, FiniteField, Integer, Integers, IntoRing, Poly, PolyExt, Polynomial,
        PolynomialRing, PrimeField, Rational, Rationals, Ring, RingExt, Solutions, Solver, System, Univariate,
    };
}
