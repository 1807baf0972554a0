//! The answer to a system with parameters.

use zeroset_impls::{Integer, Polynomial, PolynomialRing, Rationals};
use zeroset_traits::Guarantee;

use crate::algebra::chains::decomposition::RegularChain;
use crate::problem::semialgebraic::Condition;
use crate::problem::system::by_name;

/// The solutions of a system wherever none of the polynomials in [`provided`](Self::provided) vanishes.
///
/// It displays as formulas where a chain has degree one or two in an unknown.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GeneralSolutions {
    /// The names of the unknowns, greatest first.
    pub variables: Vec<String>,
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// What the answer rests on.
    pub guarantee: Guarantee,
    /// The dimension of the complex points of the chains, for fixed parameters; `None` if there is no chain.
    pub dimension: Option<usize>,
    /// The number of complex solutions without multiplicity, if it is finite and the problem is not a real one.
    pub distinct: Option<Integer>,
    /// Polynomials in the parameters. The answer says nothing of values at which one of them vanishes.
    pub provided: Vec<Polynomial<Rationals>>,
    /// The solutions are exactly the points of these chains that meet the [`inequalities`](Self::inequalities).
    ///
    /// The parameters are free variables of each chain. A root, a sine or a cosine of a problem is a variable that is
    /// named as it is written, such as `cos(t)`.
    pub chains: Vec<RegularChain>,
    /// The inequalities of a problem, and the signs of its roots. Whether they hold depends on the parameters.
    pub inequalities: Vec<Condition>,
    /// How many variables of the chains, from the first, were solved for.
    pub(crate) solved_count: usize,
}

impl GeneralSolutions {
    /// The answer without the first `count` variables of its chains, which must be functions of the others.
    pub(crate) fn without_first(mut self, count: usize) -> Self {
        for chain in &mut self.chains {
            let ring = PolynomialRing::new(Rationals, &chain.ring.variables()[count..]);
            chain.polynomials.retain(|f| f.main_variable() >= Some(count));
            chain.polynomials.iter_mut().chain(&mut chain.inequations).for_each(|f| *f = by_name(f, &ring));
            chain.ring = ring;
        }
        Self { solved_count: self.solved_count - count, ..self }
    }
}
