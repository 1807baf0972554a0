//! Imports run one way, and name the place where a thing is defined.

use std::fs;
use std::path::{Path, PathBuf};

/// A module may use those before it. `docs/architecture.md` says what each folder holds.
const MODULES: &[&str] = &[
    "data::random",
    "data::region",
    "data::points",
    "data::decimal",
    "data::limits",
    "data::precision",
    "data::log",
    "data::ahead",
    "data::strategy",
    "data::components",
    "data::memo",
    "problem::system",
    "problem::semialgebraic",
    // Expressions, formulas and problems, with the ways from them to polynomials.
    "problem",
    "algebra::modular",
    "algebra::groebner",
    "algebra::characteristic",
    "algebra::domain",
    "algebra::basis",
    "algebra::thresholds",
    "algebra::roots",
    "algebra::algebraic",
    "algebra::chains",
    "algebra::ideals",
    "numeric::search",
    "numeric::boxes",
    "numeric::precision",
    "numeric::reduction",
    "numeric::branch",
    "numeric::float_intervals",
    "numeric::map",
    "numeric::newton",
    "numeric::equations",
    "numeric::proof",
    "numeric::units",
    "numeric::tracker",
    "numeric::start",
    "numeric::paths",
    "algebra::parametrize",
    "algebra::solutions",
    "algebra::exact",
    "numeric::homotopy",
    "real",
    "numeric::box_solver",
    "numeric::refinement",
    "numeric::eigenvalues",
    "numeric::subdivision",
    "numeric::border",
    "numeric::resultant",
    "numeric::family",
    "numeric::continuation",
    "shape",
    "answer::forms",
    "text",
    "answer",
    "plugin",
    "plan",
    "serialization",
];

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// The position in `MODULES` of the module in which `path` lies.
fn height(path: &str) -> Option<usize> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    MODULES.iter().position(|module| path.strip_prefix(module).is_some_and(|rest| !rest.starts_with(is_name)))
}

/// The text of a file without its comments and tests.
fn code(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).collect()
}

#[test]
fn a_module_uses_only_those_below_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in sources(root.clone()) {
        let name = file.strip_prefix(&root).unwrap().to_str().unwrap().replace('/', "::");
        if name.starts_with("cli::") || name.ends_with("tests.rs") || !name.contains("::") {
            continue;
        }
        let is_layer = name.ends_with("::mod.rs") && name.matches("::").count() == 1;
        assert!(is_layer || height(&name).is_some(), "{name} has no place in the order");
        // A public module also shows, under its own name, what is defined above it.
        for path in code(&file).replace("pub use crate::", "").split("crate::").skip(1) {
            let shown = path.split([';', '(', ')']).next().unwrap();
            assert!(height(path).is_some(), "{name}: crate::{shown} does not say where it is defined");
            assert!(height(path) <= height(&name), "{name} uses {shown}, which is above it");
        }
    }
}
