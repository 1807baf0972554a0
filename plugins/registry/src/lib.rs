//! Solvers and shapes that a program finds at run time, built in or in plugins.
//!
//! A host keeps a [`Registry`]. A plugin is a `cdylib` that lists its types in [`export!`], or a C library written
//! against `include/zeroset_plugin.h`. This crate needs no GMP: exact [numbers](Number) cross as text.
//!
//! **A plugin is trusted native code.** Loading one runs it with all the rights of the host.
//!
//! ```no_run
//! use zeroset_plugin::{Context, Options, Problem, Query, Registry};
//!
//! let mut registry: Registry = Registry::default();
//! registry.load("target/release/libzeroset_solvers.so")?;
//! let problem = Problem::Text("x^2 + y^2 = 4, x*y = 1".to_owned());
//! let answer = registry.best(&Query::default())?.solve(&problem, &Options::default(), &Context::default())?;
//! assert_eq!(answer.real.len(), 4);
//! # Ok::<(), zeroset_plugin::Error>(())
//! ```

pub mod answer;
mod boundary;
mod description;
mod method;
mod number;
mod options;
mod problem;
mod registry;
pub mod shape;

pub use answer::Answer;
#[doc(hidden)]
pub use boundary::{Exports, PluginTable};
pub use description::{BoxUse, Description, Domain, Query};
pub use method::{Method, Portable, Registered};
pub use number::Number;
pub use options::{Options, Threads};
pub use problem::{Equations, Problem, Term};
pub use registry::Registry;
pub use zeroset_traits::{Context, Error, Guarantee, Observer, Progress, Result, Solver};

/// Makes the crate a plugin, with types that implement [`Method`] or [`Define`](shape::Define).
///
/// Each part may be left out. A `prefix` goes before every name, to tell them from those of the host.
///
/// ```
/// # use zeroset_plugin::*;
/// # struct Newton;
/// # impl Solver<Equations> for Newton {
/// #     type Answer = Answer;
/// #     fn name(&self) -> &str { "newton" }
/// #     fn solve(&self, _: &Equations, _: &Context) -> Result<Answer> { Ok(Answer::new(Guarantee::Numerical)) }
/// # }
/// # impl Method<Equations> for Newton {
/// #     fn description() -> Description { Description::new("newton", "", Guarantee::Numerical) }
/// #     fn configure(_: &Options) -> Result<Self> { Ok(Self) }
/// # }
/// zeroset_plugin::export! {
///     prefix: "my-",
///     solvers: [Newton],
///     shapes: [],
/// }
/// ```
#[macro_export]
macro_rules! export {
    (
        $(prefix: $prefix:expr,)?
        $(solvers: [$($solver:ty),* $(,)?] $(,)?)?
        $(shapes: [$($shape:ty),* $(,)?] $(,)?)?
    ) => {
        #[unsafe(no_mangle)]
        extern "C" fn zeroset_plugin_entry() -> *const $crate::PluginTable {
            $crate::Exports::publish(|exports| {
                $(exports.prefix($prefix);)?
                $($(exports.solver::<$solver, _>();)*)?
                $($(exports.shape::<$shape>();)*)?
            })
        }
    };
}
