//! Imports run one way.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// A module may use those before it. `docs/architecture.md` shows the same order.
const LAYERS: &str = "random region points system limits modular groebner characteristic roots algebraic chains \
                      parametrize solutions exact numerical subdivision border resultant shape io plugin";

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

#[test]
fn a_module_uses_only_those_below_it() {
    let (root, layers): (_, Vec<_>) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), words(LAYERS).collect());
    let library = fs::read_to_string(root.join("lib.rs")).unwrap();
    let modules: Vec<_> = library.lines().filter_map(|line| line.split_once("mod ")?.1.strip_suffix(';')).collect();
    assert!(modules.len() == layers.len() && modules.iter().all(|module| layers.contains(module)));
    let mut heights: HashMap<_, _> = layers.iter().copied().zip(0..).collect();
    for export in library.split("\npub use ").skip(1).map(|rest| rest.split(';').next().unwrap()) {
        if let Some(&height) = heights.get(words(export).next().unwrap()) {
            heights.extend(words(export).map(|name| (name, height)));
        }
    }
    for (height, layer) in layers.iter().enumerate() {
        for file in sources(root.join(layer)).iter().filter(|file| !file.to_str().unwrap().ends_with("tests.rs")) {
            let text = fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let code: String = code.filter(|line| !line.trim_start().starts_with("//")).collect();
            for path in code.split("crate::").skip(1) {
                let count = path.strip_prefix('{').map_or(1, |list| words(list.split('}').next().unwrap()).count());
                let above = words(path).take(count).find(|name| heights.get(name) > Some(&height));
                assert_eq!(above, None, "{}", file.display());
            }
        }
    }
}
