//! Regular chains on fast dense arithmetic, after the modpn library of Li, Moreno Maza, Rasheed and Schost.

mod bivariate;
mod elimination;
mod normalized;
#[cfg(test)]
mod tests;

pub use bivariate::BivariateSolver;
pub(crate) use bivariate::{finite_chains, suits_evaluation};
pub(crate) use elimination::Elimination;
pub use elimination::TwoEquationSolver;
pub use normalized::NormalizedChain;
