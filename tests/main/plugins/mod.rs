//! Plugins, as the real libraries.

mod faults;
mod hosts;
mod shapes;
mod solvers;

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The plugin of a package of the workspace, which cargo has built beside this test.
fn library(name: &str) -> String {
    let test = std::env::current_exe().unwrap();
    test.with_file_name(format!("{DLL_PREFIX}zeroset_{name}{DLL_SUFFIX}")).to_str().unwrap().to_owned()
}

/// Compiles the C file `source` of the repository to `name` in `folder`.
fn compile(source: &str, folder: impl AsRef<Path>, name: &str, flags: &[&str]) -> String {
    let (output, mut compiler) = (folder.as_ref().join(name), Command::new("cc"));
    compiler.current_dir(ROOT).args(["-std=c11", "-Wall", "-Wextra", "-Werror", "-Iplugins/registry/include", source]);
    assert!(compiler.args(flags).arg("-o").arg(&output).status().unwrap().success());
    output.to_str().unwrap().to_owned()
}

fn c_plugin(source: &str, folder: impl AsRef<Path>, name: &str, flags: &[&str]) -> String {
    compile(source, folder, &format!("{name}{DLL_SUFFIX}"), &[&["-shared", "-fPIC"], flags].concat())
}

/// Builds a copy of the template outside the checkout and under the release profile, after `edit` of its source.
fn template(name: &str, edit: impl Fn(String) -> String) -> String {
    let (folder, original) = (tempfile::tempdir().unwrap(), Path::new(ROOT).join("plugins/template"));
    let read = |file: &str| fs::read_to_string(original.join(file)).unwrap();
    let manifest = read("Cargo.toml").replace("../registry", &format!("{ROOT}/plugins/registry"));
    fs::create_dir(folder.path().join("src")).unwrap();
    fs::write(folder.path().join("Cargo.toml"), manifest.replace("zeroset-newton", name)).unwrap();
    fs::write(folder.path().join("Cargo.lock"), read("../../Cargo.lock")).unwrap();
    fs::write(folder.path().join("src/lib.rs"), edit(read("src/lib.rs"))).unwrap();
    let (target, mut cargo) =
        (PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("template"), Command::new(env!("CARGO")));
    cargo.current_dir(&folder).args(["build", "--release", "--offline", "--quiet", "--target-dir"]).arg(&target);
    assert!(cargo.env("RUSTFLAGS", "-D warnings").status().unwrap().success());
    format!("{}/release/{DLL_PREFIX}{name}{DLL_SUFFIX}", target.display())
}
