//! From a statically typed solver to a dynamic one.

use std::fmt;
use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

use zeroset_traits::{Context, Error, Result, Solver};

use crate::{Answer, Description, Options, Problem, Query};

/// A type of problem that can cross to a plugin, and whose answer can cross back.
///
/// [`Problem`] and [`Equations`](crate::Equations) are such types, and so is zeroset's `System`.
pub trait Portable: Sized + Sync + 'static {
    /// What solvers of this type answer.
    type Answer: Send;

    /// What a solver must take, as far as that is known.
    fn query(&self) -> Query;

    /// In the host: the problem as plain data.
    fn to_problem(&self) -> Result<Problem>;

    /// In the plugin: the problem from plain data.
    fn from_problem(problem: Problem) -> Result<Self>;

    /// In the plugin: the answer as plain data.
    fn to_answer(answer: Self::Answer) -> Answer;

    /// In the host: the answer to this problem from plain data. Fails if it makes no sense.
    fn accept(&self, answer: Answer) -> Result<Self::Answer>;

    /// In the plugin: runs `work` on no more than the [`Threads`](crate::Threads) of `context`.
    fn on_threads<T: Send>(_context: &Context, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        work()
    }
}

/// A [`Solver`] that can be [added](crate::Registry::add) to a registry, or [exported](crate::export).
///
/// ```
/// use zeroset_plugin::*;
///
/// /// Finds nothing, and claims nothing.
/// struct Idle;
///
/// impl Solver<Problem> for Idle {
///     type Answer = Answer;
///
///     fn name(&self) -> &str {
///         "idle"
///     }
///
///     fn solve(&self, _: &Problem, _: &Context) -> Result<Answer> {
///         Ok(Answer::new(Guarantee::Numerical))
///     }
/// }
///
/// impl Method<Problem> for Idle {
///     fn description() -> Description {
///         Description::new(Idle.name(), "Finds nothing", Guarantee::Numerical)
///     }
///
///     fn configure(_: &Options) -> Result<Self> {
///         Ok(Idle)
///     }
/// }
///
/// let mut registry = Registry::default();
/// registry.add::<Idle>()?;
/// assert_eq!(registry.best(&Query::default())?.description().name, "idle");
/// assert!(registry.best(&Query::default().with_guarantee(Guarantee::Proved)).is_err());
/// # Ok::<(), Error>(())
/// ```
pub trait Method<P: Portable>: Solver<P, Answer = P::Answer> + Sized + 'static {
    /// The name and the capabilities. No call is made that they rule out.
    fn description() -> Description;

    /// The solver for one call.
    fn configure(options: &Options) -> Result<Self>;
}

/// A solver without its type.
pub(crate) trait DynSolver<P: Portable>: Send + Sync {
    fn solve(&self, problem: &P, options: &Options, context: &Context) -> Result<P::Answer>;
}

/// A solver of this program, whose problems and answers need no conversion.
struct BuiltIn<S>(PhantomData<fn() -> S>);

impl<P: Portable, S: Method<P>> DynSolver<P> for BuiltIn<S> {
    fn solve(&self, problem: &P, options: &Options, context: &Context) -> Result<P::Answer> {
        S::configure(options)?.solve(problem, context)
    }
}

/// A solver of a [`Registry`](crate::Registry), which it may outlive.
pub struct Registered<P: Portable = Problem> {
    pub(crate) description: Arc<Description>,
    pub(crate) plugin: Option<Arc<Path>>,
    pub(crate) solver: Arc<dyn DynSolver<P>>,
}

impl<P: Portable> Registered<P> {
    pub(crate) fn built_in<S: Method<P>>() -> Self {
        Self { description: Arc::new(S::description()), plugin: None, solver: Arc::new(BuiltIn::<S>(PhantomData)) }
    }

    /// The name and the capabilities.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The file that it came from; `None` if it is built in.
    pub fn plugin(&self) -> Option<&Path> {
        self.plugin.as_deref()
    }

    /// Solves `problem`. Fails if the description rules out the problem or an option.
    pub fn solve(&self, problem: &P, options: &Options, context: &Context) -> Result<P::Answer> {
        let query = problem.query().with_options(options);
        if let Some(objection) = self.description.objection(&query) {
            return Err(Error::invalid(objection));
        }
        match (options.region.len(), query.variables) {
            (sides @ 1.., Some(count)) if sides != count => {
                Err(Error::invalid(format!("the box has {sides} sides for {count} variables")))
            }
            _ => self.solver.solve(problem, options, context),
        }
    }
}

impl<P: Portable> Clone for Registered<P> {
    fn clone(&self) -> Self {
        Self { description: self.description.clone(), plugin: self.plugin.clone(), solver: self.solver.clone() }
    }
}

impl<P: Portable> fmt::Debug for Registered<P> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Registered").field("name", &self.description.name).field("plugin", &self.plugin).finish()
    }
}
