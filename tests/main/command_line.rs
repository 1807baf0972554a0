//! What all subcommands share.

use std::fs;

use serde_json::json;

use crate::binary::{command, feed, json, run};

#[test]
fn files_standard_input_and_equations_agree() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("system.ms");
    let text = "\u{feff}x, y\r\n0\r\n-x^2+2,\r\ny-x";
    fs::write(&file, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    let expected = run(&["solve", "-e", "-x^2+2", "--threads", "1", "-e", "y = x"]).answer();
    assert_eq!(run(&["solve", file.to_str().unwrap(), "--threads", "3"]).answer(), expected);
    assert_eq!(feed(&mut command(&["solve", "-"]), text).answer(), expected);
    let indexed = json(&["solve", "-e", "y=1; x[1,2]=2", "--variables", "y, x[1,2]"]);
    assert_eq!(indexed["variables"], json!(["y", "x[1,2]"]));
}

#[test]
fn statuses_tell_bad_input_from_limits() {
    run(&["solve", "-e", "x", "-e", "x/0"]).fails(2, "line 2, column 3");
    run(&["solve", "-e", "(x+y+z)^100000"]).fails(3, "10^8 terms");
    run(&["solve", "x^2=2"]).fails(2, "after -e");
    run(&["solve"]).fails(2, "FILE");
    run(&["solve", "-"]).fails(2, "no equation");
    run(&["solve", "-e", "x", "--threads", "0"]).fails(2, "--threads");
    run(&["solve", "-e", "x", "--characteristic", "91"]).fails(2, "neither 0 nor a prime");
    run(&["solve", "-e", "x", "--variables", "x,x"]).fails(2, "twice");
    feed(command(&["solve", "-e", "x"]).env("ZEROSET_ISA", "sse"), "").fails(2, "ZEROSET_ISA");
}

#[test]
fn every_subcommand_has_examples_completions_and_a_section_of_the_man_page() {
    let (page, script) = (run(&["man"]).answer(), run(&["completions", "bash"]).answer());
    for name in ["solve", "groebner", "roots", "triangularize", "curve", "surface", "solvers", "msolve"] {
        assert!(run(&[name, "--help"]).answer().contains(&format!("Examples:\n  zeroset {name}")), "{name}");
        assert!(page.contains(&format!(".SH \"ZEROSET {}\"", name.to_uppercase())) && script.contains(name), "{name}");
    }
    assert!(page.contains("\\-\\-checkpoint") && script.contains("--checkpoint"));
}

#[test]
fn an_output_file_is_whole_or_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let run_there = |arguments: &[&str]| feed(command(arguments).current_dir(&folder), "");
    let content = || fs::read_to_string(folder.path().join("out")).unwrap();
    assert_eq!(run_there(&["groebner", "-e", "2x-2", "-o", "out"]).answer(), "");
    let written = content();
    assert!(written.ends_with("\nx-1\n"));
    run_there(&["solve", "-e", "x+", "-o", "out"]).fails(2, "expected");
    run_there(&["solve", "out", "-o", "./out"]).fails(2, "it is the input");
    run_there(&["solve", "out", "-o", "missing/out"]).fails(2, "folder does not exist");
    run_there(&["solve", "out", "-o", "."]).fails(2, "directory");
    assert_eq!((content(), fs::read_dir(&folder).unwrap().count()), (written, 1));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("out", folder.path().join("link")).unwrap();
        run_there(&["groebner", "-e", "y", "-o", "link"]).answer();
        assert!(content().ends_with("\ny\n") && folder.path().join("link").is_symlink());
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    for format in ["text", "json"] {
        let mut command = command(&["groebner", "-e", "(x+y)^900", "--format", format]);
        feed(command.stdout(writer.try_clone().unwrap()), "").answer();
    }
}
