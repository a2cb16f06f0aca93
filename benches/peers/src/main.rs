//! Times qrmend beside the fastest other implementation of each job: in one process, on one thread,
//! on the same input, in alternation.

mod correcting;
mod reading;
mod suite;
mod timing;
mod writing;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Times qrmend beside fast_qr, fec and zxing-cpp
#[derive(Parser)]
struct Options {
    /// A folder of pictures with a manifest.jsonl, for the reading job
    suite: Option<PathBuf>,
    /// Run only these jobs [default: all]
    #[arg(long, value_delimiter = ',')]
    job: Vec<Job>,
    /// Read only these groups of the suite
    #[arg(long, value_delimiter = ',', requires = "suite")]
    group: Vec<String>,
    /// Read only at these efforts [default: all]
    #[arg(long, value_delimiter = ',', requires = "suite")]
    effort: Vec<reading::Effort>,
    /// How often each reader reads each picture; its shortest time counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Print each group's codes and times too
    #[arg(long, requires = "suite")]
    by_group: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Job {
    Write,
    Correct,
    Read,
}

fn run(options: &Options) -> Result<()> {
    let wants = |job| options.job.is_empty() || options.job.contains(&job);
    // First, so that a mistyped folder is reported before the wait.
    let suite = options
        .suite
        .as_deref()
        .map(|folder| suite::load(folder, &options.group))
        .transpose()?;
    if suite.is_none() && options.job.contains(&Job::Read) {
        return Err("the reading job needs a suite folder".into());
    }
    if wants(Job::Write) {
        writing::compare()?;
    }
    if wants(Job::Correct) {
        correcting::compare()?;
    }
    match suite {
        Some(pictures) if wants(Job::Read) => {
            reading::compare(&pictures, &options.effort, options.rounds, options.by_group)
        }
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("peers: {error}");
            ExitCode::FAILURE
        }
    }
}
