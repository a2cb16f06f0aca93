//! The line that `--json` prints for each input. Fields may be added, but never changed.

use std::borrow::Cow;

use qrmend::input::Unit;
use qrmend::{Cause, Mode, Unread};
use serde::Serialize;
use serde_json::Value;

use super::entry::Entry;
use crate::cli::escape;
use crate::cli::report::{self, PageReport};

#[derive(Serialize)]
struct Line<'a> {
    file: Cow<'a, str>,
    symbols: Vec<Symbol<'a>>,
    joined: Vec<Joined<'a>>,
    unread: Vec<Failure<'a>>,
    error: Option<String>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Symbol<'a> {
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
    merged: Option<Vec<View<'a>>>,
}

#[derive(Serialize)]
struct View<'a> {
    file: Cow<'a, str>,
    page: usize,
}

#[derive(Serialize)]
struct Part {
    index: usize,
    total: usize,
    parity: u8,
}

#[derive(Serialize)]
struct Segment {
    mode: &'static str,
    bytes: usize,
    eci: Option<u32>,
}

#[derive(Serialize)]
struct Joined<'a> {
    text: Option<&'a str>,
    hex: String,
    parts: usize,
    charset: Option<String>,
    charset_guessed: bool,
    parity_checked: bool,
}

#[derive(Serialize)]
struct Failure<'a> {
    reason: String,
    corners: Corners,
    page: usize,
    unverified: Option<&'a str>,
    unit: String,
    cause: &'static str,
}

type Corners = [[Value; 2]; 4];

pub fn line(entry: &Entry, partial: bool) -> String {
    let errors: Vec<String> = entry.report.error_messages().collect();
    let mut line = Line {
        file: entry.file.to_string_lossy(),
        symbols: Vec::new(),
        joined: entry
            .joined
            .iter()
            .map(|(_, message)| joined(message))
            .collect(),
        unread: Vec::new(),
        error: (!errors.is_empty()).then(|| errors.join(". ")),
        warnings: &entry.report.warnings,
    };
    for page in &entry.report.pages {
        let (found, unread) = (page.symbols.iter(), page.unread.iter());
        line.symbols.extend(found.map(|found| symbol(page, found)));
        line.unread
            .extend(unread.map(|unread| failure(page, unread, partial)));
    }
    let compact = serde_json::to_string(&line).expect("plain structures always serialize");
    escape::json(&compact) + "\n"
}

fn symbol<'a>(page: &PageReport, read: &'a report::Symbol) -> Symbol<'a> {
    let found = &read.found;
    let views = read.merged.iter().map(|view| View {
        file: view.file.to_string_lossy(),
        page: view.page,
    });
    Symbol {
        text: found.text(),
        hex: hex(found.bytes()),
        family: found.version().family().to_string(),
        version: found.version().to_string(),
        level: found.level().to_string(),
        mask: found.mask().index(),
        corners: rounded(found.corners(), page.unit),
        errors: found.repairs().errors(),
        erasures: found.repairs().erasures(),
        mirrored: found.is_mirrored(),
        inverted: found.is_inverted(),
        page: page.number,
        symbology: found.symbology_identifier(),
        part: found.part().map(|part| Part {
            index: part.index() + 1,
            total: part.total(),
            parity: part.parity(),
        }),
        unit: page.unit.to_string(),
        charset: found.charset().map(|charset| charset.to_string()),
        charset_guessed: found.is_charset_guessed(),
        eci: found.eci(),
        segments: found.segments().iter().map(segment).collect(),
        merged: (!read.merged.is_empty()).then(|| views.collect()),
    }
}

fn segment(segment: &qrmend::Segment) -> Segment {
    Segment {
        mode: match segment.mode() {
            Mode::Numeric => "numeric",
            Mode::Alphanumeric => "alphanumeric",
            Mode::Kanji => "kanji",
            Mode::Hanzi => "hanzi",
            _ => "byte",
        },
        bytes: segment.range().len(),
        eci: segment.eci(),
    }
}

fn joined(message: &qrmend::Joined) -> Joined<'_> {
    Joined {
        text: message.text(),
        hex: hex(message.bytes()),
        parts: message.parts(),
        charset: message.charset().map(|charset| charset.to_string()),
        charset_guessed: message.is_charset_guessed(),
        parity_checked: message.is_parity_checked(),
    }
}

fn failure<'a>(page: &PageReport, unread: &'a Unread, partial: bool) -> Failure<'a> {
    Failure {
        reason: unread.to_string(),
        corners: rounded(unread.corners(), page.unit),
        page: page.number,
        unverified: unread.legible().filter(|_| partial),
        unit: page.unit.to_string(),
        cause: match unread.cause() {
            Cause::NoFormat => "no_format",
            Cause::TooDamaged { .. } => "too_damaged",
            Cause::Malformed => "malformed",
            Cause::Ambiguous => "ambiguous",
            _ => "other",
        },
    }
}

/// Whole numbers, except of points, which can be larger than a module.
fn rounded(corners: [[f32; 2]; 4], unit: Unit) -> Corners {
    let round = |along: f32| match unit {
        Unit::Point => ((f64::from(along) * 100.0).round() / 100.0).into(),
        _ => (along.round() as i64).into(),
    };
    corners.map(|corner| corner.map(round))
}

fn hex(bytes: &[u8]) -> String {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
    nibbles
        .filter_map(|nibble| char::from_digit(nibble.into(), 16))
        .collect()
}
