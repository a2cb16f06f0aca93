//! `qrmend check`.

mod json;
mod text;

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint, value_parser};
use qrmend::input::{Error, Reading};
use qrmend::{Found, Scanner};

use super::open::{self, Opening};
use super::outcome::{Status, Stop};
use super::{streams, wildcards};

const EXAMPLES: &str = "\
Examples:
  qrmend check poster.png
  qrmend check --dpi 300 --json proofs/*.png";

/// Tell whether a code will scan for other people
///
/// It measures the picture as an ordinary reader sees it. The status is 0 only if such readers
/// should read every code in it. This is a forecast, and no ISO 15415 grade.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Pictures or documents; - is standard input
    #[arg(value_name = "PICTURE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    /// Print a line of JSON for each picture
    #[arg(long)]
    json: bool,

    /// The pixels an inch at which it is printed [default: what the file says]
    #[arg(short, long, value_parser = value_parser!(u32).range(1..))]
    dpi: Option<u32>,

    #[command(flatten)]
    opening: Opening,
}

/// All that was seen in one file.
#[derive(Default)]
struct Verdict {
    symbols: Vec<Symbol>,
    /// The page of each symbol that was found but that not even we can read, and why.
    unread: Vec<(usize, String)>,
    error: Option<String>,
}

struct Symbol {
    page: usize,
    found: Found,
    check: qrmend::Check,
}

impl Verdict {
    fn status(&self) -> Status {
        let all_pass = self.symbols.iter().all(|symbol| symbol.check.passes());
        match self.error {
            Some(_) => Status::Trouble,
            None if all_pass && self.unread.is_empty() && !self.symbols.is_empty() => Status::Done,
            None => Status::NoCode,
        }
    }
}

impl Check {
    pub fn run(self) -> Result<Status, Stop> {
        let (mut scanner, mut status) = (Scanner::new(), Status::Done);
        for file in &Vec::from_iter(self.files.iter().cloned().flat_map(wildcards::expand)) {
            streams::prompt_if_typed(file);
            let verdict = self.judge(file, &mut scanner);
            let report = if self.json {
                json::line(file, &verdict)
            } else {
                text::report(file, &verdict)
            };
            status = status.max(verdict.status());
            match streams::print(report.as_bytes()).map_err(Stop::from) {
                // A verdict holds whether or not anyone reads on.
                Err(Stop::PipeClosed) => {}
                printed => printed?,
            }
            if let Some(error) = &verdict.error {
                Stop::input(file, error).report();
            }
        }
        Ok(status)
    }

    fn judge(&self, file: &Path, scanner: &mut Scanner) -> Verdict {
        let mut verdict = Verdict::default();
        match open::pages(file, &self.opening.options()) {
            Ok(pages) => {
                for reading in scanner.read(pages) {
                    let fault = match reading {
                        Ok(reading) => self
                            .measure(&reading, &mut verdict)
                            .err()
                            .map(|error| open::describe(&error)),
                        Err(fault) => {
                            Some(open::on_page(fault.page(), open::describe(fault.error())))
                        }
                    };
                    verdict.error = verdict.error.or(fault);
                }
            }
            Err(error) => verdict.error = Some(open::describe(&error)),
        }
        verdict
    }

    fn measure(&self, reading: &Reading, verdict: &mut Verdict) -> Result<(), Error> {
        let (page, report) = (reading.page(), reading.report_in_pixels());
        if page.is_frame() && !report.found().is_empty() {
            // What an earlier frame left unread was on its way into view.
            verdict.unread.clear();
        }
        verdict.unread.extend(
            report
                .unread()
                .iter()
                .map(|unread| (page.number(), unread.to_string())),
        );
        if report.found().is_empty() && page.grid().is_none() {
            return Ok(());
        }
        let picture = page.picture()?;
        let dpi = self.dpi.map(|dpi| dpi as f32).or(page.dpi());
        verdict
            .symbols
            .extend(report.into_found().into_iter().map(|found| Symbol {
                page: page.number(),
                check: qrmend::Check::new(&picture, &found, dpi),
                found,
            }));
        Ok(())
    }
}
