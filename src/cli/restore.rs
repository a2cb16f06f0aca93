//! `qrmend restore`.

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::thread;

use clap::{Args, value_parser};
use indicatif::ProgressBar;
use qrmend::backup::{RestoreError, Restorer, Summary};
use qrmend::input::Options;
use qrmend::{Effort, Report, Scanner};

use super::decode::inputs::{self, Input};
use super::decode::ordered;
use super::open::{self, Opening};
use super::outcome::{Status, Stop};
use super::save::Saver;
use super::{escape, streams, waiting, wildcards};

const EXAMPLES: &str = "\
Examples:
  qrmend restore scans/ -o keys.tar
  qrmend restore scan.pdf photo-*.jpg -o keys.tar --effort max
  qrmend restore shoebox/ --backup keys.tar.age -o - | age -d > keys.tar";

/// Get a file back from scans or photos of the pages that `backup` made
///
/// Codes that do not read by themselves still count. The output is the exact file, or nothing.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Restore {
    /// Pictures, documents, or folders of them, in any order; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The file to write; - is standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// Replace OUT if it exists
    #[arg(short, long)]
    force: bool,

    /// Which of several backups: its id or name, as its pages show it
    #[arg(long, value_name = "ID")]
    backup: Option<String>,

    /// How hard to try
    #[arg(long, default_value = "normal", ignore_case = true, value_parser = super::searching::efforts())]
    effort: Effort,

    /// How many files to read at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// Print no summary or progress; only errors
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    opening: Opening,
}

/// What one page shows, or the words for why it could not be seen.
type Delivery = Result<Report, String>;

impl Restore {
    pub fn run(self) -> Result<Status, Stop> {
        let files = Vec::from_iter(self.files.iter().cloned().flat_map(wildcards::expand));
        let inputs = Vec::from_iter(inputs::all(files.clone(), None)?);
        let scans = Vec::from_iter(inputs.iter().filter_map(|input| match input {
            Input::Named(path) => Some(path.clone()),
            _ => None,
        }));
        let saver = Saver::sparing_all(&scans).replacing(self.force);
        saver.check(&self.output)?;
        streams::check_standard_input(&files).map_err(Stop::trouble)?;

        let bar = waiting::bar(
            "{spinner} {human_pos} pages read{msg}, {elapsed}",
            self.quiet,
        );
        let restorer = self.read(inputs, &bar)?;
        bar.set_message("; correcting");
        let restored = restorer.restore(self.backup.as_deref());
        bar.finish_and_clear();
        let restored = restored.map_err(|error| self.explain(&error))?;
        if streams::is_terminal(&self.output) {
            let lines = restored.bytes().split(|&byte| byte == b'\n');
            let shown = Vec::from_iter(lines.map(escape::visible)).join("\n");
            streams::print(shown.as_bytes())?;
        } else {
            saver.save(&self.output, restored.bytes())?;
        }
        if !self.quiet {
            tell(restored.summary(), restored.bytes().len(), &restorer);
        }
        Ok(Status::Done)
    }

    /// An input that cannot be read is only one more lost page, unless all are.
    fn read(&self, inputs: Vec<Input>, bar: &ProgressBar) -> Result<Restorer, Stop> {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = self.jobs.map_or_else(cores, usize::from).min(inputs.len());
        let mut scanner = Scanner::new().effort(self.effort);
        let options = self.opening.options();
        let work = move |input, deliver: &mut dyn FnMut(Delivery)| {
            read_one(&mut scanner, &options, input, deliver);
        };
        let (mut restorer, mut has_faults) = (Restorer::new(), false);
        let Ok(()) = ordered::flat_map(inputs.into_iter(), threads, work, |delivery| {
            match delivery {
                Ok(report) => {
                    restorer.add(&report);
                    bar.inc(1);
                }
                Err(fault) => {
                    has_faults = true;
                    bar.suspend(|| streams::say(fault));
                }
            }
            Ok::<(), Infallible>(())
        });
        match (bar.position(), has_faults) {
            (0, true) => Err(Stop::trouble("none of the inputs could be read")),
            (0, false) => Err(Stop::no_code("there is no picture among the inputs")),
            _ => Ok(restorer),
        }
    }

    fn explain(&self, error: &RestoreError) -> Stop {
        match error {
            RestoreError::Several(_) | RestoreError::NoSuchBackup(_) => {
                Stop::trouble(format_args!("{error}; choose one with --backup ID"))
            }
            RestoreError::TooLittle(_) if self.effort != Effort::Max => {
                Stop::no_code(format_args!("{error}; or try --effort max"))
            }
            _ => Stop::no_code(error),
        }
    }
}

fn read_one(
    scanner: &mut Scanner,
    options: &Options,
    input: Input,
    deliver: &mut dyn FnMut(Delivery),
) {
    let fault = |path: &Path, words: String| Err(format!("{}: {words}", streams::input_name(path)));
    let (path, is_stray) = match input {
        Input::Named(path) => (path, false),
        Input::Stray(path) => (path, true),
        Input::Broken(path, words) => return deliver(fault(&path, words)),
    };
    let pages = match open::pages(&path, options) {
        Ok(pages) => pages,
        Err(_) if is_stray => return,
        Err(error) => return deliver(fault(&path, open::describe(&error))),
    };
    for reading in scanner.read(pages).with_repeats() {
        deliver(match reading {
            Ok(reading) => Ok(reading.into_report()),
            Err(error) => {
                let (page, error) = (error.page(), error.into_error());
                fault(&path, open::on_page(page, open::describe(&error)))
            }
        });
    }
}

/// What was restored, how near a thing it was, and what else was seen.
fn tell(summary: &Summary, len: usize, restorer: &Restorer) {
    let (read, symbols, needed) = (summary.read(), summary.symbols(), summary.needed());
    let in_part = match summary.half_read() {
        0 => String::new(),
        count => format!(" and {count} in part"),
    };
    streams::say(format_args!(
        "restored {summary}: {len} bytes, with the right SHA-256; \
         of {symbols} codes, {read} were read whole{in_part}, and it takes {needed}"
    ));
    for other in restorer.backups() {
        if other.id() != summary.id() && other.read() > 0 {
            streams::say(format_args!("passed over {other}"));
        }
    }
}
