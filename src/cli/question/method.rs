//! The choice of a solver from the registry, for `solve` and `roots`.

use std::path::PathBuf;

use clap::Args;
use zeroset::plugin::{BoxUse, Options, Registered, Registry, registry};
use zeroset::{Context, Error, ExactSolver, Region, Result, Solutions, System};

#[derive(Args, Clone, Default)]
pub struct Plugins {
    /// Load this plugin, besides those in the folders of ZEROSET_PLUGIN_PATH; may be repeated
    #[arg(long = "plugin", value_name = "PATH")]
    pub files: Vec<PathBuf>,
}

impl Plugins {
    /// The built-in solvers and those of every plugin that loads. `warn` hears of each other one.
    pub fn registry(&self, warn: &dyn Fn(&str)) -> Registry<System> {
        let mut registry = registry();
        let named: Vec<_> = self.files.iter().filter_map(|file| registry.load(file).err()).collect();
        named.into_iter().chain(registry.load_from_environment()).for_each(|fault| warn(&fault.to_string()));
        registry
    }
}

#[derive(Args, Clone, Default)]
pub struct Choice {
    /// How to solve; `zeroset solvers` lists the methods [default: of those that fit, the one of highest priority]
    #[arg(long, value_name = "NAME")]
    pub method: Option<String>,
    /// A setting of the method, such as one of a plugin; may be repeated
    #[arg(long = "option", value_name = "NAME[=VALUE]")]
    pub settings: Vec<String>,
    #[command(flatten)]
    pub plugins: Plugins,
}

/// Which of the solvers that fit a subcommand takes by itself.
pub(super) type Preference = fn(&Registered<System>) -> bool;

impl Choice {
    /// Whether nothing asks for another method than the exact one.
    pub(super) fn is_exact(&self) -> bool {
        self.method.as_ref().is_none_or(|name| name == "groebner") && self.settings.is_empty()
    }

    /// A solver that takes no box finds all solutions, and those outside `region` are then dropped.
    pub(super) fn solve(
        &self,
        system: &System,
        options: Options,
        region: Option<Region>,
        prefers: Preference,
        context: &Context,
    ) -> Result<Solutions> {
        let registry = self.plugins.registry(&|fault| context.warn(fault));
        let mut options = self.settings.iter().fold(options, |options, setting| {
            let (name, value) = setting.split_once('=').unwrap_or((setting, "true"));
            options.with(name, value)
        });
        let number = |end: &zeroset::Rational| end.to_string().parse().expect("a rational is a number");
        let sides = region.iter().flat_map(Region::sides);
        let ends: Vec<_> = sides.map(|side| [number(&side.lower), number(&side.upper)]).collect();
        let solver = match &self.method {
            Some(name) => registry.solver(name)?,
            None => default(&registry, system, &Options::default().with_box(ends.clone()), prefers)?,
        };
        check_settings(&registry, solver, &options)?;
        if solver.description().box_use != BoxUse::Never {
            options = options.with_box(ends);
        }
        let mut solutions = solver.solve(system, &options, context)?;
        let is_set = |name: &str| options.settings.iter().any(|(given, _)| given == name);
        // A method that was asked for by name gives its own answer, and inexact equations have no exact one.
        if self.method.is_none() && !is_set("tolerance") {
            let exact = ExactSolver::default().with_precision(options.precision).with_certification(is_set("certify"));
            solutions = exact.settle(system, solutions, context)?;
        }
        let unconfined = region.filter(|_| solutions.region.is_none());
        Ok(unconfined.iter().fold(solutions, Solutions::within))
    }
}

/// Settings play no part, so that none changes the method unasked.
fn default<'a>(
    registry: &'a Registry<System>,
    system: &System,
    boxed: &Options,
    prefers: Preference,
) -> Result<&'a Registered<System>> {
    let query = zeroset::plugin::Portable::query(system).with_options(boxed);
    let preferred = registry.find(&query).find(|solver| prefers(solver));
    preferred.map_or_else(|| registry.best(&query), Ok)
}

/// Refuses a setting that the solver would ignore, and names those that take it.
fn check_settings(registry: &Registry<System>, solver: &Registered<System>, options: &Options) -> Result<()> {
    let takes = |solver: &Registered<System>, name| solver.description().options.contains(name);
    let Some((name, _)) = options.settings.iter().find(|(name, _)| !takes(solver, name)) else { return Ok(()) };
    let others = registry.solvers().iter().filter(|other| takes(other, name));
    let others: Vec<_> = others.map(|other| other.description().name.as_str()).collect();
    let advice = if others.is_empty() { String::new() } else { format!("; it needs --method {}", others.join(" or ")) };
    Err(Error::invalid(format!("the method {} has no option {name}{advice}", solver.description().name)))
}
