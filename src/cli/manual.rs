//! `zeroset completions` and `zeroset man`, both made from the definitions of the flags.

use std::io::{self, Write};

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use super::failure::Outcome;
use super::output::Destination;

#[derive(Args)]
#[command(after_help = "Examples:\n  zeroset completions bash > ~/.local/share/bash-completion/completions/zeroset")]
pub struct Completions {
    /// The shell to complete in
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "zeroset", &mut script);
        Destination::Standard.write(|out| out.write_all(&script))
    }
}

#[derive(Args)]
#[command(after_help = "Examples:\n  zeroset man | man -l -\n  zeroset man > ~/.local/share/man/man1/zeroset.1")]
pub struct Page {}

impl Page {
    /// One page, with a section for each subcommand.
    pub fn run(self, command: Command) -> Outcome {
        let mut command = command.disable_help_subcommand(true);
        command.build();
        Destination::Standard.write(|out| {
            let page = Man::new(command.clone());
            page.render_title(out)?;
            page.render_name_section(out)?;
            page.render_synopsis_section(out)?;
            examples(&command, out)?;
            command.get_subcommands().try_for_each(|subcommand| section(subcommand, out))
        })
    }
}

fn section(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, ".SH \"ZEROSET {}\"", command.get_name().to_uppercase())?;
    let (page, mut text) = (Man::new(command.clone()), Vec::new());
    page.render_description_section(&mut text)?;
    page.render_options_section(&mut text)?;
    let text = String::from_utf8_lossy(&text).replace(".SH DESCRIPTION\n", "").replace(".SH ", ".SS ");
    out.write_all(text.as_bytes())?;
    examples(command, out)
}

fn examples(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let escaped = text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq").replace('^', "\\(ha");
    writeln!(out, ".PP\n.nf\n{escaped}\n.fi")
}
