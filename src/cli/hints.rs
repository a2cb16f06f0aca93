//! What is known of a ruined code, and what to try next when that fails.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use qrmend::{Cause, Effort, Found, Pattern, Scanner, Unread};

use super::decode::inputs::{self, Input};
use super::open::Opening;
use super::outcome::Stop;
use super::reader::Reader;
use super::report::FileReport;
use super::wildcards;

/// More would teach nothing new, and a batch may have no end.
const MAX_SIBLINGS: usize = 4096;

/// What the person holding a ruined code may know about it.
#[derive(Args, Clone)]
#[command(next_help_heading = "Hints for a ruined code")]
pub struct Hints {
    /// The symbol's rough outline: its four corners in pixels, in order round it. The rest of the picture is searched too
    #[arg(long, value_name = "X,Y,X,Y,X,Y,X,Y", value_parser = parse_corners, allow_hyphen_values = true)]
    corners: Option<[[f32; 2]; 4]>,

    /// How the text is known to start; the parity that is left must confirm it
    #[arg(long, value_name = "TEXT")]
    prefix: Option<OsString>,

    /// The form of the whole text, such as '[0-9]{6};lot=A7;qty=[0-9]{1,3}'; it is a help, and no filter
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    pattern: Option<Pattern>,

    /// Learn the form from the codes in this file or folder, which come from the same source; may repeat
    #[arg(long, value_name = "FILE")]
    pub like: Vec<PathBuf>,

    /// Learn the form from the codes that read in this run, then go back to those that did not
    #[arg(long, conflicts_with = "merge")]
    pub like_batch: bool,
}

impl Hints {
    /// Reads those that `--like` names.
    pub fn siblings(&self, opening: &Opening) -> Result<Siblings, Stop> {
        let mut reader = Reader::new(Scanner::new(), opening.options_for_all_pages());
        let mut siblings = Siblings::default();
        for named in &self.like {
            let mut has_code = false;
            for input in inputs::all(Vec::from_iter(wildcards::expand(named.clone())), None)? {
                let (file, is_stray) = match input {
                    Input::Named(file) => (file, false),
                    Input::Stray(file) => (file, true),
                    Input::Broken(place, fault) => return Err(Stop::input(&place, fault)),
                };
                let report = reader.read(&file);
                if let Some(error) = report.error_messages().next().filter(|_| !is_stray) {
                    return Err(Stop::input(&file, error));
                }
                has_code |= report.found().next().is_some();
                siblings.add(&report);
            }
            if !has_code {
                let fault = "no code was read, so --like has nothing to learn from it";
                return Err(Stop::input(named, fault));
            }
        }
        Ok(siblings)
    }

    /// With all hints but the siblings.
    pub fn scanner(&self, effort: Effort) -> Scanner {
        let mut scanner = Scanner::new().effort(effort);
        if let Some(corners) = self.corners {
            scanner = scanner.corners(corners);
        }
        if let Some(prefix) = &self.prefix {
            scanner = scanner.prefix(prefix.as_encoded_bytes());
        }
        if let Some(pattern) = &self.pattern {
            scanner = scanner.pattern(pattern.clone());
        }
        scanner
    }
}

/// Codes from the same source as a ruined one.
#[derive(Default)]
pub struct Siblings(Vec<Found>);

impl Siblings {
    pub fn add(&mut self, report: &FileReport) {
        let room = MAX_SIBLINGS - self.0.len();
        self.0.extend(report.found().take(room).cloned());
    }

    pub fn teach(&self, scanner: Scanner) -> Scanner {
        scanner.like(&self.0)
    }
}

/// What has been tried, from which follows what to try next.
#[derive(Clone, Copy)]
pub struct Advice<'a> {
    pub hints: &'a Hints,
    pub effort: Effort,
    pub strict: bool,
}

impl Advice<'_> {
    /// How far a failed reading got, and the flags not yet tried that could take it further.
    pub fn explain_failure(self, report: &FileReport, partial: bool) -> String {
        let (Self { hints, effort, .. }, furthest) = (self, report.unread().next());
        let legible = furthest.is_some_and(|unread| unread.legible().is_some());
        let knows_form = hints.pattern.is_some() || !hints.like.is_empty() || hints.like_batch;
        let remedies = [
            (report.is_cut_short, "a longer --timeout"),
            (
                furthest.is_some_and(Unread::contradicts_hints),
                "another hint",
            ),
            (furthest.is_some() && self.strict, "without --strict"),
            (effort != Effort::Max && !report.typed, "--effort max"),
            (
                furthest.is_none() && hints.corners.is_none() && !report.typed,
                "--corners to outline it",
            ),
            (
                furthest.is_some_and(|unread| unread.cause() != Cause::Ambiguous) && !knows_form,
                match hints.prefix {
                    None => "--prefix, --pattern or --like if you know something of the text",
                    Some(_) => "--pattern or --like if you know more of the text",
                },
            ),
            (
                legible && !partial,
                "`decode --partial` for what is legible",
            ),
        ];
        let remedies: Vec<_> = remedies
            .iter()
            .filter_map(|&(applies, remedy)| applies.then_some(remedy))
            .collect();
        let progress = furthest.map_or("no code found".into(), Unread::to_string);
        match remedies.as_slice() {
            [] if report.typed => format!("{progress}; check the grid against the original"),
            [] => format!("{progress}; try a sharper, straighter picture"),
            remedies => format!("{progress}; try {}", remedies.join(", or ")),
        }
    }
}

fn parse_corners(text: &str) -> Result<[[f32; 2]; 4], String> {
    let numbers = text.split([',', ' ']).filter(|word| !word.is_empty());
    let numbers: Vec<f32> = numbers
        .map(|word| {
            let number = word.parse().ok().filter(|number: &f32| number.is_finite());
            number.ok_or_else(|| format!("'{word}' is not a number of pixels"))
        })
        .collect::<Result<_, _>>()?;
    match numbers.as_chunks() {
        (&[a, b, c, d], []) => Ok([a, b, c, d]),
        _ => Err(format!(
            "four corners take 8 numbers, such as 10,10,200,12,198,205,8,200, and this has {}",
            numbers.len()
        )),
    }
}

/// How far the inputs got that are merged, and so fail only together.
#[derive(Default)]
pub struct Verdict {
    any_read: bool,
    /// Whether a symbol was seen, and the words for that.
    furthest: Option<(bool, String)>,
}

impl Verdict {
    pub fn weigh(&mut self, report: &FileReport, advice: Advice<'_>) {
        self.any_read |= report.found().next().is_some();
        let seen = report.unread().next().is_some();
        if report.opened && Some(seen) > self.furthest.as_ref().map(|furthest| furthest.0) {
            self.furthest = Some((seen, advice.explain_failure(report, true)));
        }
    }

    /// `None` if a code was read, or no input could be opened.
    pub fn failure(&self) -> Option<String> {
        let (_, failure) = self.furthest.as_ref().filter(|_| !self.any_read)?;
        Some(format!(
            "the views give no code, alone or merged; {failure}, or more views"
        ))
    }
}
