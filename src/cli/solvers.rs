//! `zeroset solvers`, and the loading of plugins.

use std::fmt;
use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;
use zeroset::plugin::shape::Factory;
use zeroset::plugin::{BoxUse, Domain, Registered, Registry, registry};
use zeroset::{Guarantee, System};

use super::common::Format;
use super::failure::{Outcome, warn};
use super::output::Destination;
use crate::answer::json::Text;

const EXAMPLES: &str = "\
A plugin is native code that runs with all your rights: load only those that you trust.

Examples:
  zeroset solvers
  zeroset solvers --plugin target/release/libzeroset_shapes.so --format json";

#[derive(Args)]
pub struct Plugins {
    /// Load this plugin, besides those in the folders of ZEROSET_PLUGIN_PATH; may be repeated
    #[arg(long = "plugin", value_name = "PATH")]
    files: Vec<PathBuf>,
}

impl Plugins {
    /// The built-in solvers and those of every plugin that loads. Each other one draws a warning.
    pub fn registry(&self) -> Registry<System> {
        let mut registry = registry();
        let named: Vec<_> = self.files.iter().filter_map(|file| registry.load(file).err()).collect();
        named.into_iter().chain(registry.load_from_environment()).for_each(warn);
        registry
    }
}

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    plugins: Plugins,
    /// Text for people or JSON for programs
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    _unused: Unused,
}

/// The flags that every subcommand takes, and that change nothing in a list.
#[derive(Args)]
struct Unused {
    #[arg(long, hide = true)]
    threads: Option<u16>,
    #[arg(long, hide = true)]
    seed: Option<u64>,
    #[arg(long, hide = true)]
    variables: Option<String>,
    #[arg(long, hide = true)]
    characteristic: Option<String>,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (destination, registry) = (Destination::new(self.output.as_deref(), &[])?, self.plugins.registry());
        let solvers = registry.solvers().iter().map(SolverRow::new).collect();
        let list = List { solvers, shapes: registry.shapes().iter().map(ShapeRow::new).collect() };
        Format::choose(self.format, self.output.as_deref()).without_table()?.write(&destination, &list, &list)
    }
}

#[derive(Serialize)]
struct List<'a> {
    solvers: Vec<SolverRow<'a>>,
    shapes: Vec<ShapeRow<'a>>,
}

#[derive(Serialize)]
struct SolverRow<'a> {
    name: &'a str,
    summary: &'a str,
    priority: i32,
    guarantee: Text<Guarantee>,
    domains: Vec<Text<Domain>>,
    min_variables: usize,
    max_variables: Option<usize>,
    r#box: Text<BoxUse>,
    options: &'a [String],
    plugin: Option<String>,
}

#[derive(Serialize)]
struct ShapeRow<'a> {
    name: &'a str,
    interfaces: &'a [&'a str],
    dimension: usize,
    priority: i32,
    plugin: Option<String>,
}

fn file_name(path: &Path) -> String {
    path.display().to_string()
}

impl<'a> SolverRow<'a> {
    fn new(solver: &'a Registered<System>) -> Self {
        let description = solver.description();
        Self {
            name: &description.name,
            summary: &description.summary,
            priority: description.priority,
            guarantee: Text(description.guarantee),
            domains: description.domains.iter().copied().map(Text).collect(),
            min_variables: *description.variables.start(),
            max_variables: Some(*description.variables.end()).filter(|&most| most < usize::MAX),
            r#box: Text(description.box_use),
            options: &description.options,
            plugin: solver.plugin().map(file_name),
        }
    }

    fn capabilities(&self) -> String {
        let variables = match (self.min_variables, self.max_variables) {
            (0 | 1, None) => None,
            (least, None) => Some(format!("{least} or more variables")),
            (1, Some(1)) => Some("one variable".to_owned()),
            (least, Some(most)) => Some(format!("{least} to {most} variables")),
        };
        let region = (self.r#box.0 != BoxUse::Never).then(|| format!("box {}", self.r#box.0));
        let options = (!self.options.is_empty()).then(|| format!("options {}", self.options.join(", ")));
        let domains: Vec<_> = self.domains.iter().map(|domain| domain.0.to_string()).collect();
        let always =
            [format!("priority {}", self.priority), format!("at least {}", self.guarantee.0), domains.join(", ")];
        always.into_iter().chain(variables).chain(region).chain(options).collect::<Vec<_>>().join("; ")
    }
}

impl<'a> ShapeRow<'a> {
    fn new(factory: &'a Factory) -> Self {
        Self {
            name: factory.name(),
            interfaces: factory.interface().lineage(),
            dimension: factory.dimension(),
            priority: factory.priority(),
            plugin: factory.plugin().map(file_name),
        }
    }
}

impl fmt::Display for List<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.solvers.iter().map(|row| row.name).chain(self.shapes.iter().map(|row| row.name));
        let width = names.map(str::len).max().unwrap_or(0);
        let entry = |out: &mut fmt::Formatter<'_>, name: &str, lines: &[String], plugin: &Option<String>| {
            let lines = lines.iter().cloned().chain(plugin.iter().map(|file| format!("from {file}")));
            let labels = std::iter::once(name).chain(std::iter::repeat(""));
            labels.zip(lines).try_for_each(|(label, line)| write!(out, "\n  {label:width$}  {line}"))
        };
        write!(out, "solvers:")?;
        for row in &self.solvers {
            entry(out, row.name, &[row.summary.to_owned(), row.capabilities()], &row.plugin)?;
        }
        if !self.shapes.is_empty() {
            write!(out, "\n\nshapes:")?;
        }
        self.shapes.iter().try_for_each(|row| {
            entry(
                out,
                row.name,
                &[format!("{}; {} coordinates", row.interfaces.join(", "), row.dimension)],
                &row.plugin,
            )
        })
    }
}
