//! The commands in the manual give the output that it shows.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::binary::{feed, piped};

/// Whether a command needs no file but those in `examples`.
fn is_inline(command: &str) -> bool {
    let has_input = [" -e ", " --objective ", " examples/"].iter().any(|input| command.contains(input));
    (command.starts_with("zeroset ") && has_input && !command.contains("--plugin")) || command.starts_with("echo ")
}

/// Each such command, with the lines that follow it in its block.
fn examples(page: &str) -> Vec<(&str, Vec<&str>)> {
    let (mut found, mut lines) = (Vec::new(), page.lines().peekable());
    while let Some(line) = lines.next() {
        if let Some(command) = line.strip_prefix("$ ").filter(|c| is_inline(c)) {
            let is_output = |line: &&str| !line.starts_with("$ ") && !line.starts_with("```");
            found.push((command, std::iter::from_fn(|| lines.next_if(is_output)).collect()));
        }
    }
    found
}

#[test]
fn commands_give_the_output_that_is_shown() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let (mut count, mut faults) = (0, String::new());
    for path in pages.filter(|path| path.extension() == Some("md".as_ref())).chain([root.join("README.md")]) {
        for (command, shown) in examples(&fs::read_to_string(&path).unwrap()) {
            let mut shell = Command::new("sh");
            let script = format!("zeroset() {{ \"$BINARY\" \"$@\" 2>&1; }}; {command}");
            shell.args(["-c", &script]).env("BINARY", env!("CARGO_BIN_EXE_zeroset")).current_dir(&folder);
            let (run, shown) = (feed(&mut piped(shell), ""), shown.join("\n"));
            if !(run.stdout.trim_end() == shown.trim_end() || shown.trim().is_empty() && run.status == Some(0)) {
                faults += &format!("\n{}\n$ {command}\n{}", path.display(), run.stdout);
            }
            count += 1;
        }
    }
    assert!(faults.is_empty() && count > 10, "{faults}");
}
