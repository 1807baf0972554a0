use std::env::consts::DLL_SUFFIX;

use serde_json::Value;
use zeroset::plugin::shape::Definition;
use zeroset::plugin::{Context, Registry};

use super::c_plugin;
use crate::binary::{command, feed, run};

const ECHO: &str = "tests/fixtures/echo.c";

#[test]
fn each_faulty_file_is_named_and_the_others_load() {
    let folder = tempfile::tempdir().unwrap();
    let echo = |name, flags: &[&str]| c_plugin(ECHO, &folder, name, flags);
    let (good, text) = (echo("b", &[]), format!("{}/c{DLL_SUFFIX}", folder.path().display()));
    std::fs::write(&text, "This is a text, and long enough for the loader to look for a header in it. ".repeat(9))
        .unwrap();
    let faults = [
        ("missing.so".to_owned(), "No such file".to_owned()),
        (echo("a", &["-DVERSION=2"]), "it has ABI version 2, and this program 1".to_owned()),
        (text, "invalid ELF header".to_owned()),
        (echo("d", &["-Dzeroset_plugin_entry=other"]), "it is no plugin".to_owned()),
        (echo("e", &[]), format!("the name echo is taken by {good}")),
        (echo("f", &["-DNAME=\"sturm\""]), "the name sturm is taken by a built-in one".to_owned()),
        (echo("g", &["-DNAME=\"a b\""]), "\"a b\" is not a name".to_owned()),
        (echo("h", &["-DSIZE=16"]), "the table of a solver has 16 bytes".to_owned()),
    ];
    echo("i", &["-DNAME=\"last\""]);
    let mut listing = command(&["solvers", "--format", "json", "--plugin", "missing.so", "--plugin", &good]);
    let outcome = feed(listing.env("ZEROSET_PLUGIN_PATH", format!("{}:/no/folder", folder.path().display())), "");
    for (file, cause) in &faults {
        assert!(outcome.stderr.contains(&format!("warning: cannot load the plugin {file}: {cause}")), "{outcome:?}");
    }
    assert!(outcome.stderr.contains("folder /no/folder") && outcome.stderr.lines().count() == faults.len() + 1);
    let list: Value = serde_json::from_str(&outcome.stdout).unwrap();
    let loaded = list["solvers"].as_array().unwrap().iter().filter(|solver| !solver["plugin"].is_null());
    assert_eq!(loaded.map(|solver| &solver["name"]).collect::<Vec<_>>(), ["echo", "last"]);
}

#[test]
fn the_current_folder_is_searched_only_on_request_and_priority_sets_the_default() {
    let folder = tempfile::tempdir().unwrap();
    c_plugin(ECHO, &folder, "echo", &["-DPRIORITY=101"]);
    let solve = |path: &str, flags: &[&str]| {
        let mut solve = command(&["solve", "-e", "x = 1"]);
        feed(solve.args(flags).current_dir(&folder).env("ZEROSET_PLUGIN_PATH", path), "")
    };
    assert!(["", ":"].iter().all(|path| solve(path, &[]).answer().starts_with("1 real solution")));
    let reply = ["--option", "reply={\"guarantee\": \"proved\"}"];
    assert_eq!(solve(".", &reply).answer(), "no real solution found (proved)\nThe variable is x.\n");
    solve("", &["--plugin", &format!("echo{DLL_SUFFIX}")]).fails(1, "malformed");
}

#[test]
fn a_malformed_result_names_the_file_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let plugin = c_plugin(ECHO, &folder, "echo", &[]);
    let echo = |settings: &[&str]| {
        let settings = settings.iter().flat_map(|setting| ["--option", setting]);
        run(&["solve", "-e", "x", "--plugin", &plugin, "--method", "echo"]
            .into_iter()
            .chain(settings)
            .collect::<Vec<_>>())
    };
    let real = |sides: &str, m: i32| format!(r#""proved", "real": [{{"sides": [{sides}], "multiplicity": {m}}}]"#);
    let cases = [
        (r#""proved", "real": ["#.to_owned(), "expected value"),
        (r#""certain""#.to_owned(), "unknown guarantee"),
        (r#""numerical""#.to_owned(), "it is numerical, and should be probable"),
        (real(r#"["1/0", "1"]"#, 1), "\"1/0\" is not an exact number"),
        (real(r#"["2", "1"]"#, 1), "a side is reversed"),
        (real(r#"["0", "1"], ["0", "1"]"#, 1), "it has 2 coordinates for 1 variables"),
        (real(r#"["0", "1"]"#, 0), "a solution has multiplicity 0"),
        (real(r#"["0", "1"]"#, 2) + r#", "count": {"dimension": 0, "degree": "1"}"#, "its count does not fit"),
        (
            r#""proved", "points": [{"coordinates": ["0"], "multiplicity": 1}]"#.to_owned(),
            "its solutions are of another",
        ),
    ];
    for (reply, cause) in cases {
        let outcome = echo(&[&format!("reply={{\"guarantee\": {reply}}}")]);
        outcome.fails(1, &format!("echo of {plugin} gave a malformed result: {cause}"));
    }
    echo(&["status=9"]).fails(1, "its status is 9");
    echo(&["status=2", "reply=too large"]).fails(3, "too large");

    let (mut registry, mut definition, context) = (<Registry>::default(), Definition::default(), Context::default());
    registry.load(&plugin).unwrap();
    definition.variables = vec!["x".into(), "y".into()];
    let shape = registry.create("implicit-curve", &definition, &context).unwrap();
    let fault = shape.view().implicit_curve().unwrap().graph(1, &context).unwrap_err().to_string();
    assert!(fault.starts_with(&format!("echo-curve of {plugin} gave a malformed result")), "{fault}");
}

#[test]
fn a_plugin_of_the_released_header_loads_and_so_does_a_shorter_table() {
    let folder = tempfile::tempdir().unwrap();
    let released = "-iquotetests/fixtures/plugin-abi-1";
    // The priority lies beyond the shorter table, so it must not be read.
    let shorter = [released, "-DSIZE=offsetof(zeroset_solver, priority)", "-DPRIORITY=101"];
    for (name, flags) in [("released", &[released][..]), ("shorter", &shorter)] {
        let plugin = c_plugin(ECHO, &folder, name, flags);
        let solve = |flags: &[&str]| run(&[&["solve", "-e", "x = 1", "--plugin", &plugin], flags].concat()).answer();
        let reply = ["--method", "echo", "--option", "reply={\"guarantee\": \"proved\"}"];
        assert_eq!(solve(&reply), "no real solution found (proved)\nThe variable is x.\n");
        assert!(solve(&[]).starts_with("1 real solution"));
    }
}
