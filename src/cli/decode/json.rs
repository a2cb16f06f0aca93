//! The line that `--json` prints for each input. Fields may be added, but never changed.

use std::borrow::Cow;
use std::path::Path;

use qrmend::{Found, Unread};
use serde::Serialize;

use super::parts::Message;
use crate::cli::escape;
use crate::cli::reading::Reading;

#[derive(Serialize)]
struct Line<'a> {
    file: Cow<'a, str>,
    symbols: Vec<Symbol<'a>>,
    joined: Vec<Joined<'a>>,
    unread: Vec<Failure<'a>>,
    error: Option<String>,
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
}

#[derive(Serialize)]
struct Part {
    index: usize,
    total: usize,
    parity: u8,
}

#[derive(Serialize)]
struct Joined<'a> {
    text: Option<&'a str>,
    hex: String,
    parts: usize,
}

#[derive(Serialize)]
struct Failure<'a> {
    reason: String,
    corners: Corners,
    page: usize,
    unverified: Option<&'a str>,
}

type Corners = [[i64; 2]; 4];

pub fn line(file: &Path, reading: &Reading, messages: &[Message], partial: bool) -> String {
    let (found, unread) = (reading.found.iter(), reading.unread.iter());
    let line = Line {
        file: file.to_string_lossy(),
        symbols: found.map(|(page, found)| symbol(*page, found)).collect(),
        joined: messages.iter().map(joined).collect(),
        unread: unread
            .map(|(page, unread)| failure(*page, unread, partial))
            .collect(),
        error: reading.error.as_ref().map(ToString::to_string),
    };
    let compact = serde_json::to_string(&line).expect("plain structures always serialize");
    escape::json(&compact) + "\n"
}

fn symbol(page: usize, found: &Found) -> Symbol<'_> {
    Symbol {
        text: found.text(),
        hex: hex(found.bytes()),
        family: found.version().family().to_string(),
        version: found.version().to_string(),
        level: found.level().to_string(),
        mask: found.mask().index(),
        corners: whole_pixels(found.corners()),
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
    }
}

fn joined(message: &Message) -> Joined<'_> {
    Joined {
        text: message.joined.text(),
        hex: hex(message.joined.bytes()),
        parts: message.parts,
    }
}

fn failure(page: usize, unread: &Unread, partial: bool) -> Failure<'_> {
    Failure {
        reason: unread.to_string(),
        corners: whole_pixels(unread.corners()),
        page,
        unverified: unread.legible().filter(|_| partial),
    }
}

fn whole_pixels(corners: [[f32; 2]; 4]) -> Corners {
    corners.map(|corner| corner.map(|along| along.round() as i64))
}

fn hex(bytes: &[u8]) -> String {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
    nibbles
        .filter_map(|nibble| char::from_digit(nibble.into(), 16))
        .collect()
}
