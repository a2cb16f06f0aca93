//! `qrmend repair`.

use std::path::{Path, PathBuf};

use clap::Args;
use qrmend::{Code, Effort};

use super::drawing::Drawing;
use super::hints::{Advice, Hints, Siblings, Verdict};
use super::open::Opening;
use super::outcome::{Status, Stop};
use super::reader::Reader;
use super::report::Symbol;
use super::save::Saver;
use super::searching::{self, Searching};
use super::{streams, wildcards};

const EXAMPLES: &str = "\
Examples:
  qrmend repair torn.jpg -o clean.png
  qrmend repair torn.jpg -o clean.svg --prefix https://
  qrmend repair torn.jpg -o clean.png --like others/
  qrmend repair typed.txt -o label.png -s 12 -d 300
  qrmend repair --merge left.jpg right.jpg -o clean.png";

/// Draw a damaged code as it was, module for module, ready to print
///
/// Several different codes in one file are written as OUT-01, OUT-02 and so on.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Repair {
    /// A picture or a typed grid; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Take several inputs, and their pages and frames, as views of the same codes
    #[arg(long)]
    merge: bool,

    /// How hard to try
    #[arg(long, default_value = "max", ignore_case = true, value_parser = searching::efforts())]
    effort: Effort,

    #[command(flatten)]
    searching: Searching,

    #[command(flatten)]
    drawing: Drawing,

    #[command(flatten)]
    hints: Hints,

    #[command(flatten)]
    opening: Opening,
}

impl Repair {
    pub fn run(self) -> Result<Status, Stop> {
        let files = Vec::from_iter(self.files.iter().cloned().flat_map(wildcards::expand));
        if files.len() > 1 && !self.merge {
            return Err(Stop::trouble(
                "give one input, and put -o before the output's name; \
                 for several views of a code, add --merge",
            ));
        }
        let (pen, destination) = (self.drawing.pen()?, self.drawing.destination());
        let named = [&files[..], &self.hints.like].concat();
        let saver = Saver::sparing_all(&named);
        saver.check(destination)?;
        streams::check_standard_input(&named).map_err(Stop::trouble)?;

        let mut codes = Vec::new();
        let status = self.read(&files, self.hints.siblings(&self.opening)?, &mut codes);
        let (codes, summaries): (Vec<Code>, Vec<String>) = codes.into_iter().unzip();
        match &codes[..] {
            [] => {}
            [code] => {
                saver.save(destination, &pen.draw(code)?)?;
                streams::say(&summaries[0]);
            }
            codes => {
                let paths = pen.save_numbered(codes, destination, &saver)?;
                for (path, summary) in paths.iter().zip(summaries) {
                    streams::say(format_args!("{summary}: {}", path.display()));
                }
            }
        }
        Ok(status)
    }

    /// Gathers each different code with a line about it, and tells of whatever goes wrong.
    fn read(
        &self,
        files: &[PathBuf],
        mut siblings: Siblings,
        codes: &mut Vec<(Code, String)>,
    ) -> Status {
        let scanner = self.searching.limit(self.hints.scanner(self.effort));
        let mut reader = Reader::new(siblings.teach(scanner.clone()), self.opening.options())
            .merging(self.merge);
        let advice = Advice {
            hints: &self.hints,
            effort: self.effort,
            strict: self.searching.strict,
        };
        let (mut status, mut verdict) = (Status::Done, Verdict::default());
        for file in files {
            let mut report = reader.read(file);
            if self.hints.like_batch {
                siblings.add(&report);
                report.reconsider(&siblings.teach(scanner.clone()));
            }
            for symbol in report.pages.iter().flat_map(|page| &page.symbols) {
                if codes.iter().all(|(code, _)| code != symbol.found.code()) {
                    codes.push((symbol.found.code().clone(), summary(file, symbol)));
                }
            }
            let name = streams::input_name(file);
            for warning in &report.warnings {
                streams::say(format_args!("{name}: warning: {warning}"));
            }
            for error in report.error_messages() {
                status = Stop::input(file, error).report();
            }
            if self.merge {
                verdict.weigh(&report, advice);
            } else if codes.is_empty() && report.errors.is_empty() {
                let failure = advice.explain_failure(&report, false);
                status = Stop::no_code(format_args!("{name}: {failure}")).report();
            } else if let Some(unread) = report.also_unread() {
                streams::say(format_args!("{name}: warning: {unread}"));
            }
        }
        let failure = verdict.failure().map(Stop::no_code);
        status.max(failure.map_or(Status::Done, Stop::report))
    }
}

fn summary(file: &Path, Symbol { found, merged }: &Symbol) -> String {
    let mut names = Vec::from_iter(merged.iter().map(|view| streams::input_name(&view.file)));
    names.push(streams::input_name(file));
    names.dedup();
    let (version, level) = (found.version(), found.level());
    let repairs = match found.repairs().total() {
        0 => "no codeword was damaged".into(),
        1 => "1 codeword restored".into(),
        count => format!("{count} codewords restored"),
    };
    format!(
        "{}: version {version} at level {level}, {repairs}",
        names.join(", ")
    )
}
