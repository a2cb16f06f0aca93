//! One file in, its symbols out: the part that `decode` and `repair` share.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::Path;

use clap::{Args, ValueEnum};
use qrmend::image::DynamicImage;
use qrmend::{Found, Grid, GridError, Report, Scanner, Unread};

use super::load::{self, Content, Jpeg, Limits, LoadError, Pictures, View};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Effort {
    /// Quick enough for video frames
    Fast,
    /// Reads nearly all that can be read
    Normal,
    /// A second or two for one precious picture
    Max,
}

/// What the person holding a ruined code may know about it.
#[derive(Args, Clone)]
#[command(next_help_heading = "Hints for a ruined code")]
pub struct Hints {
    /// The symbol's rough outline: its four corners in pixels, in order round it
    #[arg(long, value_name = "X,Y,X,Y,X,Y,X,Y", value_parser = parse_corners, allow_hyphen_values = true)]
    corners: Option<[[f32; 2]; 4]>,

    /// How the text is known to start; a wrong guess gives no read
    #[arg(long, value_name = "TEXT")]
    prefix: Option<OsString>,
}

impl Hints {
    pub fn scanner(&self, effort: Effort) -> Scanner {
        let mut scanner = Scanner::new().effort(match effort {
            Effort::Fast => qrmend::Effort::Fast,
            Effort::Normal => qrmend::Effort::Normal,
            Effort::Max => qrmend::Effort::Max,
        });
        if let Some(corners) = self.corners {
            scanner = scanner.corners(corners);
        }
        if let Some(prefix) = &self.prefix {
            scanner = scanner.prefix(prefix.as_encoded_bytes());
        }
        scanner
    }

    /// How far a failed reading got, and the flags not yet tried that could take it further.
    pub fn explain_failure(&self, reading: &Reading, effort: Effort, partial: bool) -> String {
        let furthest = reading.unread.first().map(|(_, unread)| unread);
        let legible = furthest.is_some_and(|unread| unread.legible().is_some());
        let remedies = [
            (effort != Effort::Max && !reading.typed, "--effort max"),
            (
                furthest.is_none() && self.corners.is_none() && !reading.typed,
                "--corners to outline it",
            ),
            (
                furthest.is_some() && self.prefix.is_none(),
                "--prefix if you know how it starts",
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
            [] if reading.typed => format!("{progress}; check the grid against the original"),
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

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error("page {0}: {1}")]
    LaterPage(usize, LoadError),
    #[error(transparent)]
    Grid(#[from] GridError),
    /// The folder or list that should have named a file could not be read.
    #[error("{0}")]
    Listing(String),
}

/// All that one file gave. Symbols come with their page, counted from 1.
#[derive(Default)]
pub struct Reading {
    pub found: Vec<(usize, Found)>,
    pub unread: Vec<(usize, Unread)>,
    /// Why the file, or the rest of it, could not be read.
    pub error: Option<ReadError>,
    /// Whether the file is a typed grid.
    pub typed: bool,
    /// The page most worth explaining, if one was asked for.
    pub exhibit: Option<Exhibit>,
}

pub struct Exhibit {
    pub picture: Option<DynamicImage>,
    pub report: Report,
}

#[derive(Clone)]
pub struct Reader {
    scanner: Scanner,
    /// The same settings, without the buffers that `scanner` gathers.
    unused_scanner: Scanner,
    limits: Limits,
    keeps_exhibit: bool,
    effort: Effort,
}

impl Reader {
    pub fn new(scanner: Scanner, effort: Effort, limits: Limits) -> Self {
        Self {
            unused_scanner: scanner.clone(),
            scanner,
            limits,
            keeps_exhibit: false,
            effort,
        }
    }

    pub fn keep_exhibit(mut self, keep: bool) -> Self {
        self.keeps_exhibit = keep;
        self
    }

    pub fn read(&mut self, path: &Path) -> Reading {
        let mut reading = Reading::default();
        reading.error = self.read_into(path, &mut reading).err();
        reading
    }

    fn read_into(&mut self, path: &Path, reading: &mut Reading) -> Result<(), ReadError> {
        match load::open(path, self.limits)? {
            Content::Grid(text) => {
                reading.typed = true;
                let report = self.scanner.examine_grid(&text.parse::<Grid>()?);
                self.record(reading, 1, None, report);
                Ok(())
            }
            Content::Jpeg(jpeg) => Ok(self.read_jpeg(jpeg, reading)?),
            Content::Pages(pages) => self.read_pages(pages, reading, |_, _| {}),
            Content::Frames(frames) => self.read_pages(frames, reading, drop_repeats),
        }
    }

    /// Brightness nearly always suffices, so at normal effort the colours are decoded only when it
    /// gives no code.
    fn read_jpeg(&mut self, mut jpeg: Jpeg, reading: &mut Reading) -> Result<(), LoadError> {
        let mut best: Option<Report> = None;
        let views = match self.effort {
            Effort::Fast => &jpeg.views()[..1],
            Effort::Normal => jpeg.views(),
            Effort::Max => &[View::Whole],
        };
        for &view in views {
            if best.is_some() {
                // Decoding the colours is the peak of memory use, so the buffers make way for it.
                self.scanner = self.unused_scanner.clone();
            }
            let report = self.scanner.examine(&jpeg.view(view)?);
            if Some(interest(&report)) > best.as_ref().map(interest) {
                best = Some(report);
            }
            if best.as_ref().is_some_and(|best| !best.found().is_empty()) {
                break;
            }
        }
        if let Some(report) = best {
            let picture = self.keeps_exhibit.then(|| jpeg.picture()).transpose()?;
            self.record(reading, 1, picture, report);
        }
        if jpeg.is_truncated() {
            return Err(LoadError::Truncated);
        }
        Ok(())
    }

    fn read_pages(
        &mut self,
        pictures: Pictures,
        reading: &mut Reading,
        tidy: fn(&mut Reading, usize),
    ) -> Result<(), ReadError> {
        for (page, picture) in (1..).zip(pictures) {
            let picture = picture.map_err(|error| match page {
                1 => ReadError::Load(error),
                _ => ReadError::LaterPage(page, error),
            })?;
            let report = self.scanner.examine(&picture);
            self.record(reading, page, Some(picture), report);
            tidy(reading, page);
        }
        Ok(())
    }

    fn record(
        &self,
        reading: &mut Reading,
        page: usize,
        picture: Option<DynamicImage>,
        report: Report,
    ) {
        let found = report.found().iter().map(|found| (page, found.clone()));
        let unread = report.unread().iter().map(|unread| (page, unread.clone()));
        reading.found.extend(found);
        reading.unread.extend(unread);

        let best = reading.exhibit.as_ref().map(|best| interest(&best.report));
        if self.keeps_exhibit && Some(interest(&report)) > best {
            reading.exhibit = Some(Exhibit { picture, report });
        }
    }
}

/// Ranks a read above a failed read, and that above nothing.
fn interest(report: &Report) -> (bool, bool) {
    (!report.found().is_empty(), !report.unread().is_empty())
}

/// Keeps a code that stays on over an animation's frames once, or as many times as any one frame
/// shows it. Unread symbols are kept from one frame only, and only while no frame gives a code.
fn drop_repeats(reading: &mut Reading, latest_frame: usize) {
    let mut unmatched: HashMap<_, usize> = HashMap::new();
    reading.found.retain(|(frame, found)| {
        let copies = unmatched
            .entry((found.bytes().to_vec(), found.part()))
            .or_default();
        if *frame < latest_frame {
            *copies += 1;
            return true;
        }
        let is_new = *copies == 0;
        *copies = copies.saturating_sub(1);
        is_new
    });
    let first = reading.unread.first().map(|&(frame, _)| frame);
    let kept_frame = first.filter(|_| reading.found.is_empty());
    reading
        .unread
        .retain(|&(frame, _)| Some(frame) == kept_frame);
}
