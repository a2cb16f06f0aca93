//! Results in the form that `qrmend decode --json` prints, for any serde serializer.
//!
//! `docs/command-line.md` describes the fields. They may be added to, but are never changed.

use serde::Serialize;

use crate::input::Unit;
use crate::{Cause, Found, Mode};

/// All that one input gave.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Line<'a> {
    /// Its name.
    pub file: String,
    /// The symbols that were read.
    pub symbols: Vec<Symbol<'a>>,
    /// The structured-append messages that it completed.
    pub joined: Vec<Joined<'a>>,
    /// The symbols that were found but not read.
    pub unread: Vec<Unread<'a>>,
    error: Option<String>,
    /// What was amiss with pages that were read all the same.
    pub warnings: Vec<String>,
    /// Whether the search of any page ended early, so that symbols may be missing.
    pub cut_short: bool,
}

impl Line<'_> {
    /// That of an input which gave nothing.
    pub fn new(file: impl Into<String>) -> Self {
        Self {
            file: file.into(),
            ..Self::default()
        }
    }

    /// Says why the input, or pages of it, could not be read.
    #[must_use]
    pub fn errors(self, errors: impl IntoIterator<Item = String>) -> Self {
        let error = errors.into_iter().reduce(|all, next| all + ". " + &next);
        Self { error, ..self }
    }
}

/// A symbol that was read.
#[derive(Clone, Debug, Serialize)]
pub struct Symbol<'a> {
    text: Option<&'a str>,
    hex: String,
    family: String,
    version: String,
    level: String,
    mask: u8,
    corners: Corners,
    errors: usize,
    erasures: usize,
    mirrored: bool,
    inverted: bool,
    page: usize,
    symbology: &'a str,
    part: Option<Part>,
    unit: String,
    charset: Option<String>,
    charset_guessed: bool,
    eci: Option<u32>,
    segments: Vec<Segment>,
    merged: Option<Vec<View>>,
    within_limit: bool,
    evidence: Option<f32>,
}

impl<'a> Symbol<'a> {
    /// `unit` is that of its corners.
    pub fn new(found: &'a Found, page: usize, unit: Unit) -> Self {
        Self {
            text: found.text(),
            hex: hex(found.bytes()),
            family: found.version().family().to_string(),
            version: found.version().to_string(),
            level: found.level().to_string(),
            mask: found.mask().index(),
            corners: rounded(found.corners(), unit),
            errors: found.repairs().errors(),
            erasures: found.repairs().erasures(),
            mirrored: found.is_mirrored(),
            inverted: found.is_inverted(),
            page,
            symbology: found.symbology_identifier(),
            part: found.part().map(|part| Part {
                index: part.index() + 1,
                total: part.total(),
                parity: part.parity(),
            }),
            unit: unit.to_string(),
            charset: found.charset().map(|charset| charset.to_string()),
            charset_guessed: found.is_charset_guessed(),
            eci: found.eci(),
            segments: found.segments().iter().map(Segment::new).collect(),
            merged: None,
            within_limit: found.is_within_limit(),
            // Rounded up, so that it never seems to be on the bar that it passed.
            evidence: found.evidence().map(|bits| (bits * 100.0).ceil() / 100.0),
        }
    }

    /// Names the file and page of each view that gave it. With fewer than two, it was read alone.
    #[must_use]
    pub fn merged(self, views: impl IntoIterator<Item = (String, usize)>) -> Self {
        let views = Vec::from_iter(views.into_iter().map(|(file, page)| View { file, page }));
        let merged = (views.len() > 1).then_some(views);
        Self { merged, ..self }
    }
}

#[derive(Clone, Debug, Serialize)]
struct View {
    file: String,
    page: usize,
}

#[derive(Clone, Debug, Serialize)]
struct Part {
    index: usize,
    total: usize,
    parity: u8,
}

#[derive(Clone, Debug, Serialize)]
struct Segment {
    mode: &'static str,
    bytes: usize,
    eci: Option<u32>,
}

impl Segment {
    fn new(segment: &crate::Segment) -> Self {
        Self {
            mode: match segment.mode() {
                Mode::Numeric => "numeric",
                Mode::Alphanumeric => "alphanumeric",
                Mode::Byte => "byte",
                Mode::Kanji => "kanji",
                Mode::Hanzi => "hanzi",
            },
            bytes: segment.range().len(),
            eci: segment.eci(),
        }
    }
}

/// A message that was spread over several symbols.
#[derive(Clone, Debug, Serialize)]
pub struct Joined<'a> {
    text: Option<&'a str>,
    hex: String,
    parts: usize,
    charset: Option<String>,
    charset_guessed: bool,
    parity_checked: bool,
}

impl<'a> From<&'a crate::Joined> for Joined<'a> {
    fn from(message: &'a crate::Joined) -> Self {
        Self {
            text: message.text(),
            hex: hex(message.bytes()),
            parts: message.parts(),
            charset: message.charset().map(|charset| charset.to_string()),
            charset_guessed: message.is_charset_guessed(),
            parity_checked: message.is_parity_checked(),
        }
    }
}

/// A symbol that was found but not read.
#[derive(Clone, Debug, Serialize)]
pub struct Unread<'a> {
    reason: String,
    corners: Corners,
    page: usize,
    unverified: Option<&'a str>,
    unit: String,
    cause: &'static str,
}

impl<'a> Unread<'a> {
    /// Only with `partial` does it hold the [unverified text](crate::Unread::legible).
    pub fn new(unread: &'a crate::Unread, page: usize, unit: Unit, partial: bool) -> Self {
        Self {
            reason: unread.to_string(),
            corners: rounded(unread.corners(), unit),
            page,
            unverified: unread.legible().filter(|_| partial),
            unit: unit.to_string(),
            cause: match unread.cause() {
                Cause::NoFormat => "no_format",
                Cause::TooDamaged { .. } => "too_damaged",
                Cause::Malformed => "malformed",
                Cause::Ambiguous => "ambiguous",
            },
        }
    }
}

/// How a symbol looks to an ordinary reader, as in `qrmend check --json`.
#[derive(Clone, Debug, Serialize)]
pub struct Check<'a> {
    pass: bool,
    text: Option<&'a str>,
    family: String,
    version: String,
    level: String,
    page: usize,
    corners: [[i32; 2]; 4],
    correction_left: isize,
    correction_capacity: usize,
    contrast: f32,
    quiet_zone: usize,
    module_pixels: f32,
    module_mm: Option<f32>,
    inverted: bool,
    damaged_finders: usize,
    flaws: Vec<Flaw>,
}

impl<'a> Check<'a> {
    /// `check` is that of `found`, whose corners are in pixels.
    pub fn new(found: &'a Found, check: &crate::Check, page: usize) -> Self {
        let rounded = |value: f32| (value * 1000.0).round() / 1000.0;
        let flaws = check.flaws().iter().map(|flaw| Flaw {
            name: flaw.name(),
            fatal: flaw.is_fatal(),
            reason: flaw.to_string(),
        });
        Self {
            pass: check.passes(),
            text: found.text(),
            family: found.version().family().to_string(),
            version: found.version().to_string(),
            level: found.level().to_string(),
            page,
            corners: found
                .corners()
                .map(|corner| corner.map(|at| at.round() as i32)),
            correction_left: check.correction().left(),
            correction_capacity: check.correction().capacity(),
            contrast: rounded(check.contrast()),
            quiet_zone: check.quiet_zone(),
            module_pixels: rounded(check.module_pixels()),
            module_mm: check.module_millimetres().map(rounded),
            inverted: check.is_inverted(),
            damaged_finders: check.damaged_finders(),
            flaws: flaws.collect(),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
struct Flaw {
    name: &'static str,
    fatal: bool,
    reason: String,
}

type Corners = [[Coordinate; 2]; 4];

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
enum Coordinate {
    Whole(i64),
    Decimal(f64),
}

/// Whole numbers, except of points, which can be larger than a module.
fn rounded(corners: [[f32; 2]; 4], unit: Unit) -> Corners {
    let round = |along: f32| match unit {
        Unit::Point => Coordinate::Decimal((f64::from(along) * 100.0).round() / 100.0),
        _ => Coordinate::Whole(along.round() as i64),
    };
    corners.map(|corner| corner.map(round))
}

fn hex(bytes: &[u8]) -> String {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
    nibbles
        .filter_map(|nibble| char::from_digit(nibble.into(), 16))
        .collect()
}
