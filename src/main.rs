//! The `zeroset` command, a thin caller of the library.

mod allocation;

fn main() -> std::process::ExitCode {
    allocation::install();
    zeroset::cli::run(std::env::args_os().collect()).into()
}
