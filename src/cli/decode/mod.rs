//! `qrmend decode`.

mod entry;
mod explanation;
mod hindsight;
pub(super) mod inputs;
mod json;
pub(super) mod ordered;
mod print;
mod progress;
mod tally;
mod worker;
mod zbar;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::thread;

use clap::{Args, ValueHint, value_parser};
use indicatif::ProgressBar;
use qrmend::{Cancel, Charset, Effort, Scanner};

use super::hints::{Advice, Hints};
use super::open::Opening;
use super::outcome::{Status, Stop};
use super::reader::Reader;
use super::searching::{self, Searching};
use super::{streams, wildcards};
use explanation::Destination;
use hindsight::Hindsight;
use print::{Form, Printer};
use tally::Tally;
use worker::{Delivery, Worker};

const EXAMPLES: &str = "\
Examples:
  qrmend decode photo.jpg
  qrmend decode scans/ --json > codes.jsonl
  qrmend decode invoice.pdf --pages 1-2
  qrmend decode part-*.png --raw > key.bin
  qrmend decode torn.jpg --effort max --explain why.png
  qrmend decode torn.jpg --prefix https:// --corners 40,35,410,50,400,420,30,400
  qrmend decode torn.jpg --pattern 'SN[0-9]{8};lot=[A-Z][0-9]'
  qrmend decode labels/ --like-batch
  qrmend decode --merge glare-*.jpg
  ffmpeg -i clip.mp4 -f yuv4mpegpipe - | qrmend decode -
  find . -name '*.tif' | qrmend decode --files-from -";

/// Read the codes in pictures, documents, video and typed grids
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Decode {
    /// Pictures, documents, typed grids, or folders of them; - is standard input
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

    /// End each payload with a zero byte, and not a line end
    #[arg(short = '0', long, conflicts_with = "json")]
    null: bool,

    /// Stop each input at its first payload
    #[arg(short = '1', long, conflicts_with = "like_batch")]
    oneshot: bool,

    /// Print no warnings, hints or progress; only errors
    #[arg(short, long)]
    quiet: bool,

    /// How hard to try; each reads all that the one before it reads
    #[arg(long, default_value = "normal", ignore_case = true, value_parser = searching::efforts())]
    effort: Effort,

    #[command(flatten)]
    searching: Searching,

    /// The character set of text that declares none, such as latin1, shift_jis or gbk [default: guess]
    #[arg(long, value_name = "NAME")]
    charset: Option<Charset>,

    /// Draw what was repaired, or how far the read got, in a picture; takes one input, or --merge
    #[arg(long, value_name = "OUT.png", conflicts_with_all = ["files_from", "like_batch"])]
    explain: Option<PathBuf>,

    /// Take all inputs, pages and frames as views of the same codes, and read them together
    #[arg(long, conflicts_with = "partial")]
    merge: bool,

    /// When correction fails, print what is still legible, unverified and with its gaps marked
    #[arg(long, conflicts_with = "raw")]
    partial: bool,

    /// How many files to read at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    #[command(flatten)]
    _habits: zbar::Habits,

    #[command(flatten)]
    hints: Hints,

    #[command(flatten)]
    opening: Opening,
}

impl Decode {
    pub fn run(mut self) -> Result<Status, Stop> {
        self.files = self.files.into_iter().flat_map(wildcards::expand).collect();
        let named = self.files.iter().chain(&self.hints.like);
        streams::check_standard_input(named.chain(&self.files_from)).map_err(Stop::trouble)?;
        let destination = self.explanation_destination()?;
        let siblings = self.hints.siblings(&self.opening)?;
        let inputs = inputs::all(self.files.clone(), self.files_from.as_deref())?;
        let (threads, bar) = match self.only_input() {
            Some(_) => (1, ProgressBar::hidden()),
            None if self.quiet => (self.threads(), ProgressBar::hidden()),
            None => (
                self.threads(),
                progress::start(&self.files, self.files_from.as_ref()),
            ),
        };
        let advice = Advice {
            hints: &self.hints,
            effort: self.effort,
            strict: self.searching.strict,
        };
        let mut tally = Tally::new(self.printer(), advice)
            .quiet(self.quiet)
            .merging(self.merge)
            .live(self.files_from.as_deref().is_some_and(streams::is_live));
        let (mut worker, mut explanation) = (self.worker(siblings.teach(self.scanner())), None);
        let mut hindsight = self.hints.like_batch.then(|| Hindsight::new(siblings));
        let (cancel, reader) = (worker.cancel.clone(), worker.reader.clone());
        let read = move |input, deliver: &mut dyn FnMut(Delivery)| worker.read(input, deliver);
        let delivered = ordered::flat_map(inputs, threads, read, |mut delivery| {
            match &mut delivery {
                Delivery::SoFar(..) => {}
                Delivery::End(_, report) => {
                    explanation = report.explanation.take();
                    bar.inc(1);
                }
                Delivery::PassedOver => bar.inc(1),
            }
            let due = match &mut hindsight {
                Some(hindsight) => hindsight.hold(delivery),
                None => Some(delivery),
            };
            bar.suspend(|| due.map_or(Ok(()), |due| tally.take(due)))
                .inspect_err(|_| cancel.cancel())
        });
        bar.finish_and_clear();
        delivered?;
        if let Some(hindsight) = hindsight {
            let mut held = hindsight.release(self.scanner());
            held.try_for_each(|delivery| tally.take(delivery))?;
        }
        let status = tally.finish()?;
        let explanation = explanation.or_else(|| reader.merged_explanation());
        if let (Some(destination), Some(explanation)) = (destination, explanation) {
            destination.save(&explanation)?;
        }
        Ok(status)
    }

    fn scanner(&self) -> Scanner {
        let scanner = self.searching.limit(self.hints.scanner(self.effort));
        match self.charset {
            Some(charset) => scanner.charset(charset),
            None => scanner,
        }
    }

    fn worker(&self, scanner: Scanner) -> Worker {
        let cancel = Cancel::new();
        let scanner = scanner.cancel_on(cancel.clone());
        Worker {
            reader: Reader::new(scanner, self.opening.options())
                .explaining(self.explain.is_some())
                .merging(self.merge),
            json: self.json,
            oneshot: self.oneshot,
            cancel,
        }
    }

    /// The input, if there can be no other.
    fn only_input(&self) -> Option<&Path> {
        match (self.files.as_slice(), &self.files_from) {
            ([file], None) if streams::is_standard(file) || !file.is_dir() => Some(file),
            _ => None,
        }
    }

    fn explanation_destination(&self) -> Result<Option<Destination<'_>>, Stop> {
        let Some(path) = &self.explain else {
            return Ok(None);
        };
        if self.only_input().is_none() && !self.merge {
            return Err(Stop::trouble(
                "--explain draws one picture; give it one file at a time",
            ));
        }
        Destination::new(path, &[&self.files[..], &self.hints.like].concat()).map(Some)
    }

    fn threads(&self) -> usize {
        if self.merge {
            // Each view is tried with those before it.
            return 1;
        }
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
            null: self.null,
            partial: self.partial,
            on_terminal: io::stdout().is_terminal(),
        }
    }
}
