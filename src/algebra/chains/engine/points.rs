//! The last two dimensions, where subresultants swell most: from a curve down to points, and from points back up.

use std::collections::BTreeSet;

use zeroset_impls::{Polynomial, PolynomialRing, Sorting};
use zeroset_traits::{Context, Result, Ring};

use super::Members;
use super::domain::{Domain, size};
use super::elimination::Elimination;
use super::probe::Evidence;
use super::regularity::Engine;
use super::step::LONG;
use super::task::{Level, Status, Task};

/// The unit tests lower this, so that their small systems take these routes too.
const LONG_TASK: usize = if cfg!(test) { 8 } else { LONG };

/// The fraction of the degree of the usual resultant that another may have, to be worth its superfluous zeros.
const WORTHWHILE: (u64, u64) = (2, 3);

/// The points at which all equations vanish, but no inequation, nor the initial of the first equation of any fibre.
pub(crate) struct Fibred<R: Ring> {
    pub(crate) ring: PolynomialRing<R>,
    /// One for each variable.
    pub(crate) fibres: Vec<Fibre<R>>,
}

/// The polynomials of one main variable. There is an equation.
pub(crate) struct Fibre<R: Ring> {
    pub(crate) equations: Vec<Polynomial<R>>,
    pub(crate) inequations: Vec<Polynomial<R>>,
}

/// Finds such points as square-free, disjoint chains. Over Q the answer is probable.
pub(crate) type PointSolver<R> = fn(&Fibred<R>, &Context) -> Result<Vec<Members<R>>>;

impl<R: Domain> Task<R> {
    /// What vanishes on the task. Of each main variable that is not free, the member comes first.
    fn vanishing(&self) -> impl Iterator<Item = &Polynomial<R>> {
        let levels = self.levels.iter().flat_map(|level| match level {
            Level::Known { member, .. } => vec![&*member.polynomial],
            Level::Gcd(from) => vec![&from.elimination.member, &from.elimination.other],
        });
        let members = self.chain.members().iter().map(|member| &member.polynomial);
        members.chain(levels).chain(self.equations.iter().map(|equation| &*equation.polynomial))
    }

    fn nonvanishing(&self) -> impl Iterator<Item = &Polynomial<R>> {
        let needed = self.inequations.iter().filter(|inequation| inequation.status != Status::Implied);
        needed.map(|inequation| &*inequation.polynomial)
    }

    /// The variables that occur, greatest first, if `free` of them are free and some polynomial is long.
    fn long_variables(&self, free: usize) -> Option<Vec<usize>> {
        self.vanishing().find(|f| size(f) > LONG_TASK)?;
        let all = self.vanishing().chain(self.nonvanishing());
        let variables: BTreeSet<_> = all.flat_map(|f| f.degrees().powers().map(|p| p.0).collect::<Vec<_>>()).collect();
        (variables.len() == self.height() + free).then(|| variables.into_iter().collect())
    }
}

impl Engine<'_> {
    /// The solved tasks of a long one with finitely many points in the variables that occur; `None` for any other.
    pub(super) fn points<R: Domain>(&self, task: &Task<R>, solver: PointSolver<R>) -> Result<Option<Vec<Task<R>>>> {
        let is_open = !task.levels.is_empty() || !task.equations.is_empty();
        let Some(variables) = is_open.then(|| task.long_variables(0)).flatten() else { return Ok(None) };
        let whole = task.vanishing().next().expect("one is long").ring();
        if whole.characteristic().is_zero() && !self.may_rely_on_chance() {
            return Ok(None);
        }
        let ring = PolynomialRing::new(whole.base().clone(), variables.iter().map(|&v| &whole.variables()[v]));
        let narrowed =
            |f: &Polynomial<R>| f.renumbered(&ring, &|variable| variables.partition_point(|&other| other < variable));
        let fibre = |&variable: &usize| Fibre {
            equations: task.vanishing().filter(|f| f.main_variable() == Some(variable)).map(narrowed).collect(),
            inequations: task.nonvanishing().filter(|f| f.main_variable() == Some(variable)).map(narrowed).collect(),
        };
        let set = Fibred { fibres: variables.iter().map(fibre).collect(), ring: ring.clone() };
        let solved = |members: &Members<R>| {
            let mut chain = task.chain.emptied();
            for member in members {
                chain.push(
                    member.renumbered(whole, &|variable| variables[variable]),
                    None,
                    Vec::new(),
                    self.context,
                )?;
            }
            Ok(Task::new(chain))
        };
        solver(&set, self.context)?.iter().map(solved).collect::<Result<_>>().map(Some)
    }

    /// On a curve, a short and regular consequence of `polynomial` without its main variable, whose member is long.
    ///
    /// The member divides the polynomials that it came from, so a resultant with one of those will do. It has more
    /// zeros, but they are points, and cheap to dismiss.
    pub(super) fn short_consequence<R: Domain>(
        &self,
        task: &Task<R>,
        polynomial: &Polynomial<R>,
    ) -> Result<Option<Polynomial<R>>> {
        let Some(member) = polynomial.main_variable().and_then(|main| task.chain.member(main)) else { return Ok(None) };
        let own = |f: &Polynomial<R>| f.degree().unwrap_or(0) - u64::from(f.main_degree());
        // The total degree of the resultant with `f` is at most this.
        let degree = |f: &Polynomial<R>| {
            let [m, n] = [f, polynomial].map(|f| u64::from(f.main_degree()));
            m * n + m * own(polynomial) + n * own(f)
        };
        let origins = std::iter::successors(member.origin.as_ref(), |origin| origin.elimination.origin.as_ref());
        let mut parents: Vec<_> =
            origins.flat_map(|from| [&from.elimination.member, &from.elimination.other]).collect();
        parents.retain(|parent| degree(parent) <= degree(&member.polynomial) * WORTHWHILE.0 / WORTHWHILE.1);
        if parents.is_empty() || task.long_variables(1).is_none() {
            return Ok(None);
        }
        parents.order_by_key(|parent| degree(parent));
        for parent in parents {
            let resultant =
                Elimination::new(parent.clone(), None, polynomial.clone(), self.context)?.resultant().clone();
            if task.chain.evidence(&resultant, self.context)? == Evidence::Regular {
                return Ok(Some(resultant));
            }
        }
        Ok(None)
    }
}
