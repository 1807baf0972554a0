//! Gröbner bases, and what they tell about an ideal.
//!
//! ```
//! use zeroset::groebner::{F4, Ideal};
//! use zeroset::{Context, MonomialOrder, Solver, System};
//!
//! let system: System = "x^2 + y^2 = 1, x = y".parse()?;
//! let ideal = Ideal::new(system.ring().clone(), system.equations().to_vec())?;
//! let basis = F4::default().with_order(MonomialOrder::Lex).solve(&ideal, &Context::default())?;
//! assert_eq!(basis.polynomials()[0].to_string(), "y^2-1/2");
//! assert_eq!(basis.leading_ideal().dimension(), Some(0));
//! # Ok::<(), zeroset::Error>(())
//! ```

mod basis;
mod change_order;
pub(crate) mod f4;
mod finite;
mod hilbert;
mod ideal;
mod lifted;
mod method;
mod modular_ideal;
mod monomial_ideal;
mod number_types;
pub(crate) mod proof;
pub(crate) mod quotient;
pub(crate) mod rational;
pub(crate) mod reduced;
mod system;
#[cfg(test)]
mod tests;

pub use basis::{GroebnerBasis, LeadingIdeal};
pub use hilbert::HilbertSeries;
pub use ideal::Ideal;
pub(crate) use ideal::bezout_bound;
pub use method::{F4, GroebnerField};
pub(crate) use monomial_ideal::MonomialIdeal;
pub use system::{BasisSolver, SystemBasis};
