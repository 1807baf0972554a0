//! Solve polynomial equations.

mod algebraic;
pub mod chains;
mod characteristic;
mod exact;
pub mod groebner;
pub mod io;
mod modular;
pub mod parametrize;
mod random;
mod roots;
mod solutions;
mod system;

pub use algebraic::{FiberRoot, Fibers, RealAlgebraic, RealAlgebraics};
pub use characteristic::{FieldVisitor, ResidueField};
pub use exact::ExactSolver;
pub use io::Reader;
pub use roots::{
    ContinuedFractions, Descartes, ExactBernstein, FamilyRoot, FamilySolver, Hybrid, RealRoot, RootCount, RootCounter,
    RootInterval, RootSolver, Sturm,
};
pub use solutions::{ComplexSolution, Disc, Parametrization, Point, RealSolution, Side, Solutions};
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
