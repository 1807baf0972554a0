//! The concepts of zeroset.
//!
//! A ring is a value ([`Ring`]) and its elements are plain data. Algorithms are written against the concepts, and a
//! domain makes them fast by overriding hooks on whole slices and matrices. The default of each hook is a function
//! of [`generic`], and [`laws`] checks an implementation against them.

#[cfg(windows)]
compile_error!("zeroset does not build on Windows itself. Build and run it in WSL, the Windows Subsystem for Linux.");

mod advance;
mod bernstein;
mod budget;
mod context;
mod error;
mod field;
mod float_environment;
pub mod generic;
mod inexact;
pub mod laws;
mod map;
mod matrix_view;
mod natural;
mod numbers;
mod poly;
mod ring;
mod scalar;
mod sign;
mod solver;
mod substitution;
mod triangular;

pub use advance::Advance;
pub use bernstein::{AsBernstein, BernsteinPoly, Variations};
pub use context::{Context, Observer, Progress};
pub use error::{Error, Result, SyntaxError};
pub use field::{Field, FiniteField, GcdDomain, IntegralDomain};
pub use float_environment::FloatEnvironment;
pub use inexact::{FloatField, Inexact, IntervalRing};
pub use map::{Composition, RingMap};
pub use matrix_view::{MatrixView, MatrixViewMut};
pub use natural::Natural;
pub use numbers::Numbers;
pub use poly::{AsDense, AsPoly, DensePoly, DenseSlice, Poly, PolyExt, PolyView};
pub use ring::{ColumnTerm, NotInvertible, Ring, RingExt};
pub use scalar::Scalar;
pub use sign::{OrderedRing, Sign};
pub use solver::{Guarantee, Solver};
pub use substitution::{SparseVector, Substitution, Update, UpdateRow};
pub use triangular::TriangularSet;
