//! Arguments, files, printing and exit codes.

mod damage;
mod decode;
mod drawing;
mod encode;
mod escape;
mod lines;
mod load;
mod manual;
mod outcome;
mod reading;
mod repair;
mod save;
mod streams;
mod tips;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use outcome::Stop;

const AFTER_HELP: &str = "\
Exit status:
  0  done
  1  some input gave no code, or the data does not fit one
  2  a file could not be read or written, or the usage is wrong

Examples:
  qrmend encode https://example.org -o code.png
  qrmend decode photo.jpg
  qrmend decode torn.jpg --explain why.png
  qrmend repair torn.jpg -o clean.svg";

/// Writes QR codes, and reads the torn, stained and badly photographed ones
#[derive(Parser)]
#[command(name = "qrmend", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Encode(encode::Encode),
    Decode(decode::Decode),
    Repair(repair::Repair),
    Damage(damage::Damage),
    Completions(manual::Completions),
    Man(manual::Man),
}

pub fn run() -> ExitCode {
    let cli = Cli::try_parse().unwrap_or_else(|error| tips::add(error).exit());
    let outcome = match cli.command {
        Command::Encode(encode) => encode.run(),
        Command::Decode(decode) => decode.run(),
        Command::Repair(repair) => repair.run(),
        Command::Damage(damage) => damage.run(),
        Command::Completions(completions) => completions.run(),
        Command::Man(man) => man.run(),
    };
    outcome.unwrap_or_else(Stop::report).into()
}
