//! Running the `zeroset` binary.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

/// What one run gave.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The binary with these arguments and pipes on all three streams.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zeroset"));
    command.args(arguments);
    piped(command)
}

/// The binary with these arguments, after a shell has run `setup`.
pub fn command_after(setup: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{setup}; exec \"$@\""), "sh", env!("CARGO_BIN_EXE_zeroset")]).args(arguments);
    piped(command)
}

pub fn piped(mut command: Command) -> Command {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).env_remove("ZEROSET_PLUGIN_PATH");
    command
}

/// Runs `command` with `input` on its standard input.
pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let mut child = command.spawn().unwrap();
    // A run that is refused early closes its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn run(arguments: &[&str]) -> Run {
    feed(&mut command(arguments), "")
}

/// The JSON answer of a run that must succeed.
pub fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(&[arguments, &["--format", "json"]].concat()).answer()).unwrap()
}

impl Run {
    /// The output of a run that must succeed in silence.
    #[track_caller]
    pub fn answer(self) -> String {
        assert!(self.status == Some(0) && self.stderr.is_empty(), "{self:?}");
        self.stdout
    }

    /// Asserts that the run printed no answer, and failed with `status` and a message that holds `cause`.
    #[track_caller]
    pub fn fails(&self, status: i32, cause: &str) {
        assert!(self.status == Some(status) && self.stdout.is_empty() && self.stderr.contains(cause), "{self:?}");
    }
}
