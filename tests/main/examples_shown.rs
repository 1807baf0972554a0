//! The commands that some pages of the manual show give the output that they show.

use std::process::Command;

use crate::binary::{feed, piped};

#[test]
fn each_page_opens_with_a_command_that_gives_what_it_shows() {
    let folder = tempfile::tempdir().unwrap();
    for page in ["roots", "numerical", "curves", "surfaces", "msolve"] {
        let text = std::fs::read_to_string(format!("{}/docs/{page}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let examples: Vec<_> = text.split("```").filter_map(|block| block.strip_prefix("console\n$ ")).collect();
        assert!(!examples.is_empty(), "{page} has no example");
        for (command, output) in examples.iter().filter_map(|example| example.split_once('\n')) {
            let mut shell = piped(Command::new("sh"));
            shell.args(["-c", &format!(r#"zeroset() {{ "$0" "$@"; }}; {command}"#), env!("CARGO_BIN_EXE_zeroset")]);
            assert_eq!(feed(shell.current_dir(&folder), "").answer(), output, "{page}: {command}");
        }
    }
}
