//! Arguments, files, printing and exit codes.
//!
//! In: the arguments. Out: files, standard output and a status. The work is the library's.

mod backup;
mod check;
mod damage;
mod decode;
mod drawing;
mod encode;
mod escape;
mod hints;
mod lines;
mod manual;
mod merging;
mod open;
mod outcome;
mod panics;
mod reader;
mod repair;
mod report;
mod restore;
mod save;
mod searching;
mod streams;
mod usage;
mod waiting;
mod wildcards;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use outcome::{Status, Stop};

const AFTER_HELP: &str = "\
Exit status:
  0  done
  1  some input gave no code, the data does not fit, a code fails its check,
     or too little is left of a backup
  2  a file could not be read or written, or the usage is wrong

Examples:
  qrmend encode https://example.org -o code.png
  qrmend decode photo.jpg
  qrmend decode torn.jpg --explain why.png
  qrmend repair torn.jpg -o clean.svg
  qrmend check label.png
  qrmend backup keys.tar -o pages.pdf
  qrmend restore scans/ -o keys.tar";

/// Writes QR codes, and reads the torn, stained and badly photographed ones
#[derive(Parser)]
#[command(name = "qrmend", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Encode(Box<encode::Encode>),
    Decode(decode::Decode),
    Repair(repair::Repair),
    Check(check::Check),
    Damage(damage::Damage),
    Backup(backup::Backup),
    Restore(restore::Restore),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Runs the `qrmend` command, and returns its exit status.
///
/// The arguments are those after the program's name. This is public so that a package for another
/// language can ship the same command; it is no part of the library's interface.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    /// As any Rust program ends on a panic.
    const PANICKED: u8 = 101;
    let arguments = Vec::from_iter(arguments);
    let status = panics::unless_fatal(|| match usage::parse::<Cli>(&arguments) {
        Ok(cli) => cli.command.run().unwrap_or_else(Stop::report),
        Err(status) => status,
    });
    status.map_or(PANICKED, |status| status as u8)
}

impl Command {
    fn run(self) -> Result<Status, Stop> {
        match self {
            Self::Encode(encode) => encode.run(),
            Self::Decode(decode) => decode.run(),
            Self::Repair(repair) => repair.run(),
            Self::Check(check) => check.run(),
            Self::Damage(damage) => damage.run(),
            Self::Backup(backup) => backup.run(),
            Self::Restore(restore) => restore.run(),
            Self::Completions(completions) => completions.run(Cli::command()),
            Self::Man(man) => man.run(Cli::command()),
        }
    }
}
