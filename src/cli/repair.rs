//! `qrmend repair`.

use std::path::PathBuf;

use clap::Args;
use qrmend::Found;

use super::drawing::Drawing;
use super::hints::{Effort, Hints};
use super::open::Opening;
use super::outcome::{Status, Stop};
use super::reader::Reader;
use super::save::Saver;
use super::streams;

const EXAMPLES: &str = "\
Examples:
  qrmend repair torn.jpg -o clean.png
  qrmend repair torn.jpg -o clean.svg --prefix https://
  qrmend repair typed.txt -o label.png -s 12 -d 300";

/// Draw a damaged code as it was, module for module, ready to print
///
/// Several different codes in one file are written as OUT-01, OUT-02 and so on.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Repair {
    /// A picture or a typed grid; - is standard input
    file: PathBuf,

    /// How hard to try
    #[arg(long, default_value = "max", ignore_case = true)]
    effort: Effort,

    #[command(flatten)]
    drawing: Drawing,

    #[command(flatten)]
    hints: Hints,

    #[command(flatten)]
    opening: Opening,
}

impl Repair {
    pub fn run(self) -> Result<Status, Stop> {
        let pen = self.drawing.pen()?;
        let saver = Saver::sparing(Some(&self.file));
        saver.check(self.drawing.destination())?;
        streams::prompt_if_typed(&self.file);

        let mut reader = Reader::new(self.hints.scanner(self.effort), self.opening.options());
        let report = reader.read(&self.file);
        let name = streams::input_name(&self.file);
        let (mut codes, mut summaries) = (Vec::new(), Vec::new());
        for found in report.found() {
            let code = found.code().clone();
            if !codes.contains(&code) {
                codes.push(code);
                summaries.push(summary(found));
            }
        }
        let destination = self.drawing.destination();
        match &codes[..] {
            [] if report.errors.is_empty() => {
                let failure = self.hints.explain_failure(&report, self.effort, false);
                return Err(Stop::no_code(format_args!("{name}: {failure}")));
            }
            [] => {}
            [code] => {
                saver.save(destination, &pen.draw(code)?)?;
                streams::say(format_args!("{name}: {}", summaries[0]));
            }
            codes => {
                let paths = pen.save_numbered(codes, destination, &saver)?;
                for (path, summary) in paths.iter().zip(summaries) {
                    streams::say(format_args!("{name}: {summary}: {}", path.display()));
                }
            }
        }
        for warning in &report.warnings {
            streams::say(format_args!("{name}: warning: {warning}"));
        }
        let errors = report
            .error_messages()
            .map(|error| Stop::input(&self.file, error).report());
        Ok(errors.max().unwrap_or(Status::Done))
    }
}

fn summary(found: &Found) -> String {
    let (version, level) = (found.version(), found.level());
    let repairs = match found.repairs().total() {
        0 => "no codeword was damaged".into(),
        1 => "1 codeword restored".into(),
        count => format!("{count} codewords restored"),
    };
    format!("version {version} at level {level}, {repairs}")
}
