//! Solvers and shapes by name and by capability.

use std::cmp::Reverse;
use std::env::consts::DLL_EXTENSION;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use zeroset_traits::{Context, Error, Result};

use crate::shape::{Define, Definition, Factory, Shape};
use crate::{Method, Portable, Problem, Query, Registered, boundary};

/// The solvers of problems of type `P`, and the shapes, that a program has built in or has loaded.
///
/// The [crate](crate) has an example. A plugin, once loaded, stays until the process ends: it may own threads.
pub struct Registry<P: Portable = Problem> {
    /// By decreasing priority, and then by age.
    solvers: Vec<Registered<P>>,
    shapes: Vec<Factory>,
}

impl<P: Portable> Default for Registry<P> {
    fn default() -> Self {
        Self { solvers: Vec::new(), shapes: Vec::new() }
    }
}

impl<P: Portable> Registry<P> {
    /// Adds a solver of this program. Fails if its name is taken.
    pub fn add<S: Method<P>>(&mut self) -> Result<()> {
        self.extend(vec![Registered::built_in::<S>()], Vec::new())
    }

    /// Adds a shape of this program. Fails if its name is taken.
    pub fn add_shape<S: Define>(&mut self) -> Result<()> {
        self.extend(Vec::new(), vec![Factory::built_in::<S>()])
    }

    /// Adds all that the plugin at `path` has, or fails and adds nothing. A file that is loaded already adds nothing.
    ///
    /// This runs the file's code, so it must be trusted.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let failed = |cause: &dyn fmt::Display| {
            Error::invalid(format!("cannot load the plugin {}: {cause}", path.as_ref().display()))
        };
        // A bare name would send the system's loader searching.
        let file = fs::canonicalize(&path).map_err(|error| failed(&error))?;
        if self.names().any(|(_, plugin)| plugin == Some(&file)) {
            return Ok(());
        }
        let (solvers, shapes) = boundary::load(&file).map_err(|error| failed(&error))?;
        self.extend(solvers, shapes).map_err(|error| failed(&error))
    }

    /// Loads each library in the folders of `ZEROSET_PLUGIN_PATH`, and returns the failures.
    pub fn load_from_environment(&mut self) -> Vec<Error> {
        let list = std::env::var_os("ZEROSET_PLUGIN_PATH").unwrap_or_default();
        let mut failures = Vec::new();
        // In other lists of folders, an empty entry stands for the current one.
        for folder in std::env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()) {
            match libraries(&folder) {
                Ok(files) => failures.extend(files.iter().filter_map(|file| self.load(file).err())),
                Err(error) => failures
                    .push(Error::invalid(format!("cannot read the plugin folder {}: {error}", folder.display()))),
            }
        }
        failures
    }

    /// The solvers, by decreasing priority.
    pub fn solvers(&self) -> &[Registered<P>] {
        &self.solvers
    }

    /// The solver of this name.
    pub fn solver(&self, name: &str) -> Result<&Registered<P>> {
        self.solvers.iter().find(|solver| solver.description.name == name).ok_or_else(|| {
            let names: Vec<_> = self.solvers.iter().map(|solver| &*solver.description.name).collect();
            Error::invalid(format!("there is no method {name:?}; the methods are: {}", names.join(", ")))
        })
    }

    /// The solvers that fit `query`, by decreasing priority.
    pub fn find<'a>(&'a self, query: &Query) -> impl Iterator<Item = &'a Registered<P>> {
        self.solvers.iter().filter(|solver| solver.description.objection(query).is_none())
    }

    /// The first that [`find`](Self::find) gives. If there is none, the error says why the foremost does not fit.
    pub fn best(&self, query: &Query) -> Result<&Registered<P>> {
        self.find(query).next().ok_or_else(|| {
            let objection = self.solvers.first().and_then(|solver| solver.description.objection(query));
            Error::invalid(objection.map_or("no solver is loaded".to_owned(), |why| format!("no method fits: {why}")))
        })
    }

    /// The factories of shapes, by decreasing priority.
    pub fn shapes(&self) -> &[Factory] {
        &self.shapes
    }

    /// A shape from the foremost factory that has this interface or this name, and the dimension of `definition`.
    pub fn create(&self, name: &str, definition: &Definition, context: &Context) -> Result<Box<dyn Shape>> {
        let is_named = |factory: &&Factory| factory.interface().name() == name || factory.name() == name;
        let mut named = self.shapes.iter().filter(is_named).peekable();
        let first = named.peek().ok_or_else(|| Error::invalid(format!("no plugin makes a shape {name:?}")))?;
        let dimension = definition.dimension(first.interface());
        let missing = || Error::invalid(format!("no plugin makes a shape {name:?} with {dimension} coordinates"));
        named.find(|factory| factory.dimension() == dimension).ok_or_else(missing)?.create(definition, context)
    }

    fn names(&self) -> impl Iterator<Item = (&str, Option<&Path>)> {
        let solvers = self.solvers.iter().map(|solver| (&*solver.description.name, solver.plugin()));
        solvers.chain(self.shapes.iter().map(|factory| (factory.name(), factory.plugin())))
    }

    fn extend(&mut self, solvers: Vec<Registered<P>>, shapes: Vec<Factory>) -> Result<()> {
        let added = Self { solvers, shapes };
        for (place, (name, _)) in added.names().enumerate() {
            if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c)) {
                return Err(Error::invalid(format!("{name:?} is not a name of letters, digits, '-', '_' and '.'")));
            }
            if let Some((_, plugin)) = self.names().chain(added.names().take(place)).find(|other| other.0 == name) {
                let owner = plugin.map_or("a built-in one".to_owned(), |file| file.display().to_string());
                return Err(Error::invalid(format!("the name {name} is taken by {owner}")));
            }
        }
        self.solvers.extend(added.solvers);
        self.solvers.sort_by_key(|solver| Reverse(solver.description.priority));
        self.shapes.extend(added.shapes);
        self.shapes.sort_by_key(|factory| Reverse(factory.priority()));
        Ok(())
    }
}

impl<P: Portable> fmt::Debug for Registry<P> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_map().entries(self.names()).finish()
    }
}

/// The shared libraries in `folder`, by name.
fn libraries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == DLL_EXTENSION));
    files.sort();
    Ok(files)
}
