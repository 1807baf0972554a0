//! A constructible set on its way to being a regular chain.

use std::sync::Arc;

use zeroset_impls::Polynomial;

use super::chain::{Chain, without_factors};
use super::domain::{Domain, rank};
use super::elimination::Origin;

/// The points where the chain, the levels and the equations vanish, and no inequation does.
///
/// No initial of the chain vanishes at such a point. Every step replaces a task by disjoint ones with the same union.
#[derive(Clone)]
pub(super) struct Task<R: Domain> {
    pub(super) chain: Chain<R>,
    /// Members to come, all above the chain, greatest first.
    pub(super) levels: Vec<Level<R>>,
    pub(super) equations: Vec<Equation<R>>,
    pub(super) inequations: Vec<Inequation<R>>,
    /// The codimension is known to be at least this.
    least_codimension: usize,
}

/// A member that waits for the chain below it.
#[derive(Clone)]
pub(super) enum Level<R: Domain> {
    /// A polynomial whose initial vanishes nowhere.
    Known { member: Equation<R>, origin: Option<Origin<R>> },
    /// The first candidate from this one on whose initial does not vanish.
    Gcd(Origin<R>),
}

impl<R: Domain> Level<R> {
    pub(super) fn variable(&self) -> Option<usize> {
        match self {
            Self::Known { member, .. } => member.polynomial.main_variable(),
            Self::Gcd(from) => Some(from.elimination.variable),
        }
    }
}

#[derive(Clone)]
pub(super) struct Equation<R: Domain> {
    pub(super) polynomial: Arc<Polynomial<R>>,
    /// Whether it has been split into factors.
    pub(super) factored: bool,
}

#[derive(Clone)]
pub(super) struct Inequation<R: Domain> {
    pub(super) polynomial: Arc<Polynomial<R>>,
    pub(super) status: Status,
}

/// What is known of an inequation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Untested,
    /// It is regular modulo the present chain.
    Regular,
    /// It follows from the others, and serves only to discard factors.
    Implied,
}

impl<R: Domain> Task<R> {
    /// The whole space.
    pub(super) fn new(chain: Chain<R>) -> Self {
        Self { chain, levels: Vec::new(), equations: Vec::new(), inequations: Vec::new(), least_codimension: 0 }
    }

    /// The number of variables that are not free.
    pub(super) fn height(&self) -> usize {
        self.chain.members().len() + self.levels.len()
    }

    /// A lower bound for the codimension.
    pub(super) fn codimension(&self) -> usize {
        self.least_codimension.max(self.height())
    }

    /// Notes that one of the equations is regular modulo the chain, so that the task has a lower dimension than the chain.
    pub(super) fn with_lower_dimension(self) -> Self {
        Self { least_codimension: self.least_codimension.max(self.height() + 1), ..self }
    }

    /// The part where `polynomial` vanishes; `None` if that is plainly empty.
    pub(super) fn with_equation(mut self, polynomial: Polynomial<R>, factored: bool) -> Option<Self> {
        if polynomial.is_zero() {
            return Some(self);
        }
        let polynomial = self.stripped(polynomial);
        polynomial.main_variable()?;
        if self.equations.iter().all(|equation| *equation.polynomial != polynomial) {
            self.equations.push(Equation { polynomial: Arc::new(polynomial), factored });
        }
        Some(self)
    }

    /// The primitive part of `polynomial` without the factors that are inequations.
    pub(super) fn stripped(&self, polynomial: Polynomial<R>) -> Polynomial<R> {
        without_factors(polynomial.primitive_part(), self.inequations.iter().map(|known| &*known.polynomial))
    }

    /// Keeps the part where the primitive and nonconstant `polynomial` does not vanish.
    pub(super) fn exclude(&mut self, polynomial: Polynomial<R>, status: Status) {
        if self.inequations.iter().all(|known| *known.polynomial != polynomial) {
            self.inequations.push(Inequation { polynomial: Arc::new(polynomial), status });
        }
    }

    /// Turns the members from `variable` up into levels, so that the chain below them can change.
    pub(super) fn reopen(&mut self, variable: usize) {
        while let Some(member) = self.chain.pop_down_to(variable) {
            self.push_level(member.polynomial.clone(), member.origin.clone(), true);
        }
    }

    /// Adds a level below the others. The initial of `member` vanishes nowhere.
    pub(super) fn push_level(&mut self, member: Polynomial<R>, origin: Option<Origin<R>>, factored: bool) {
        self.levels.push(Level::Known { member: Equation { polynomial: Arc::new(member), factored }, origin });
    }

    /// The place of the equation of least rank, and the shortest among those.
    pub(super) fn least_equation(&self) -> Option<usize> {
        (0..self.equations.len()).min_by_key(|&place| rank(&self.equations[place].polynomial))
    }
}
