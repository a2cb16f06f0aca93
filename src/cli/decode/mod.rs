//! `qrmend decode`.

mod inputs;
mod json;
mod ordered;
mod parts;
mod print;
mod progress;
mod tally;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::thread;

use clap::{Args, ValueHint, value_parser};
use indicatif::ProgressBar;
use qrmend::Charset;

use super::load::{Limits, LoadError};
use super::outcome::{Status, Stop};
use super::reading::{Effort, Hints, ReadError, Reader, Reading};
use super::save::Saver;
use super::streams;
use inputs::Input;
use print::{Form, Printer};
use tally::Tally;

const EXAMPLES: &str = "\
Examples:
  qrmend decode photo.jpg
  qrmend decode scans/ --json > codes.jsonl
  qrmend decode part-*.png --raw > key.bin
  qrmend decode torn.jpg --effort max --explain why.png
  qrmend decode torn.jpg --prefix https:// --corners 40,35,410,50,400,420,30,400
  find . -name '*.tif' | qrmend decode --files-from -";

/// Read the codes in pictures and typed grids
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Decode {
    /// Pictures, typed grids, or folders of them; - is standard input
    #[arg(value_name = "FILE", required_unless_present = "files_from")]
    files: Vec<PathBuf>,

    /// Also read the files named in LIST, one a line; - is standard input
    #[arg(long, value_name = "LIST", value_hint = ValueHint::FilePath)]
    files_from: Option<PathBuf>,

    /// Print one line of JSON for each input
    #[arg(long, conflicts_with = "raw")]
    json: bool,

    /// Print the payloads' exact bytes, with nothing added
    #[arg(long)]
    raw: bool,

    /// How hard to try; each reads all that the one before it reads
    #[arg(long, default_value = "normal", ignore_case = true)]
    effort: Effort,

    /// The character set of text that declares none, such as latin1, shift_jis or gbk [default: guess]
    #[arg(long, value_name = "NAME")]
    charset: Option<Charset>,

    /// Draw what was repaired, or how far the read got, in a picture; takes one input
    #[arg(long, value_name = "OUT.png", conflicts_with = "files_from")]
    explain: Option<PathBuf>,

    /// When correction fails, print what is still legible, unverified and with its gaps marked
    #[arg(long, conflicts_with = "raw")]
    partial: bool,

    /// How many files to read at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    #[command(flatten)]
    hints: Hints,

    #[command(flatten)]
    limits: Limits,
}

impl Decode {
    pub fn run(self) -> Result<Status, Stop> {
        self.check_standard_input()?;
        let explanation = self.explanation()?;
        let mut scanner = self.hints.scanner(self.effort);
        if let Some(charset) = self.charset {
            scanner = scanner.charset(charset);
        }
        let mut reader =
            Reader::new(scanner, self.effort, self.limits).keep_exhibit(explanation.is_some());

        let inputs = inputs::all(self.files.clone(), self.files_from.as_deref())?;
        let (threads, bar) = match self.only_input() {
            Some(_) => (1, ProgressBar::hidden()),
            None => (
                self.threads(),
                progress::start(&self.files, self.files_from.as_ref()),
            ),
        };
        let mut tally = Tally::new(self.printer(), &self.hints, self.effort);
        let read = move |input| read(&mut reader, input);
        let delivered = ordered::map(inputs, threads, read, |result| {
            bar.inc(1);
            let Some((file, reading)) = result else {
                tally.pass_over();
                return Ok(());
            };
            bar.suspend(|| tally.report(&file, &reading))?;
            match (&explanation, &reading.exhibit) {
                (Some((saver, path)), Some(exhibit)) => {
                    let picture = qrmend::explain(exhibit.picture.as_ref(), &exhibit.report);
                    saver.save_png(path, &picture)
                }
                _ => Ok(()),
            }
        });
        bar.finish_and_clear();
        delivered.map(|()| tally.finish())
    }

    /// The input, if there can be no other.
    fn only_input(&self) -> Option<&Path> {
        match (self.files.as_slice(), &self.files_from) {
            ([file], None) if streams::is_standard(file) || !file.is_dir() => Some(file),
            _ => None,
        }
    }

    fn check_standard_input(&self) -> Result<(), Stop> {
        let paths = self.files.iter().chain(&self.files_from);
        match Vec::from_iter(paths.filter(|path| streams::is_standard(path)))[..] {
            [] => {}
            [path] => streams::prompt_if_typed(path),
            _ => {
                return Err(Stop::trouble(
                    "standard input can be read only once; give one -",
                ));
            }
        }
        Ok(())
    }

    /// Where the `--explain` picture goes.
    fn explanation(&self) -> Result<Option<(Saver, &Path)>, Stop> {
        let Some(path) = &self.explain else {
            return Ok(None);
        };
        let input = self.only_input().ok_or_else(|| {
            Stop::trouble("--explain draws one picture; give it one file at a time")
        })?;
        if streams::is_standard(path) {
            return Err(Stop::trouble(
                "standard output carries the payload; give --explain a file name",
            ));
        }
        let saver = Saver::sparing(Some(input));
        saver.check_png(path)?;
        Ok(Some((saver, path)))
    }

    fn threads(&self) -> usize {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        self.jobs.map_or_else(cores, usize::from)
    }

    fn printer(&self) -> Printer {
        Printer {
            form: match (self.json, self.raw) {
                (true, _) => Form::Json,
                (_, true) => Form::Raw,
                _ => Form::Plain,
            },
            names_files: self.only_input().is_none(),
            partial: self.partial,
            on_terminal: io::stdout().is_terminal(),
        }
    }
}

/// The input's name and what it gave, unless it is to be passed over.
fn read(reader: &mut Reader, input: Input) -> Option<(PathBuf, Reading)> {
    let (file, is_stray) = match input {
        Input::Named(file) => (file, false),
        Input::Stray(file) => (file, true),
        Input::Broken(place, fault) => {
            let reading = Reading {
                error: Some(ReadError::Listing(fault)),
                ..Reading::default()
            };
            return Some((place, reading));
        }
    };
    let reading = reader.read(&file);
    match reading.error {
        Some(ReadError::Load(LoadError::NotAnImage | LoadError::Empty)) if is_stray => None,
        _ => Some((file, reading)),
    }
}
