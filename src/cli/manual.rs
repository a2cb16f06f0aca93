//! `qrmend completions` and `qrmend man`, both made from the definition of the arguments.

use std::io::{self, Write};

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::roff::{Roff, roman};

use super::outcome::{Status, Stop};
use super::streams;

/// Print a script that completes qrmend's commands and flags in a shell
#[derive(Args)]
#[command(after_help = "\
Examples:
  qrmend completions bash > ~/.local/share/bash-completion/completions/qrmend
  qrmend completions zsh > ~/.zfunc/_qrmend
  qrmend completions fish > ~/.config/fish/completions/qrmend.fish")]
pub struct Completions {
    /// The shell that the script is for
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut cli: Command) -> Result<Status, Stop> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli, "qrmend", &mut script);
        streams::print(&script)?;
        Ok(Status::Done)
    }
}

/// Print the manual page, in roff
#[derive(Args)]
#[command(after_help = "\
Examples:
  qrmend man | man -l -
  qrmend man > ~/.local/share/man/man1/qrmend.1")]
pub struct Man {}

impl Man {
    pub fn run(self, cli: Command) -> Result<Status, Stop> {
        streams::print(&page(cli).map_err(Stop::trouble)?)?;
        Ok(Status::Done)
    }
}

/// One page, with a section for each command.
fn page(cli: Command) -> io::Result<Vec<u8>> {
    let mut cli = cli.disable_help_subcommand(true);
    cli.build();
    let mut page = Vec::new();
    let top = clap_mangen::Man::new(cli.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_description_section(&mut page)?;
    write_after_help(&cli, &mut page)?;
    for command in cli.get_subcommands() {
        write_command(command, &mut page)?;
    }
    Ok(page)
}

fn write_command(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = clap_mangen::Man::new(command.clone());
    let mut sections = Vec::new();
    man.render_synopsis_section(&mut sections)?;
    man.render_description_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    let subsections = String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ");
    let name = command.get_name().to_uppercase();
    write!(page, ".SH \"QRMEND {name}\"\n{subsections}")?;
    write_after_help(command, page)
}

/// The examples, with their lines kept as they are.
fn write_after_help(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string);
    let mut roff = Roff::new();
    roff.control("PP", []).control("nf", []);
    for line in text.unwrap_or_default().lines() {
        roff.text([roman(line)]);
    }
    roff.control("fi", []).to_writer(page)
}
