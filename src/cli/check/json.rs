//! A verdict for programs.

use std::borrow::Cow;
use std::path::Path;

use serde::Serialize;

use super::{Symbol, Verdict};
use crate::cli::escape;
use crate::cli::outcome::Status;

#[derive(Serialize)]
struct File<'a> {
    file: Cow<'a, str>,
    pass: bool,
    symbols: Vec<Measures<'a>>,
    unread: Vec<Unread<'a>>,
    error: Option<&'a str>,
}

#[derive(Serialize)]
struct Measures<'a> {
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

#[derive(Serialize)]
struct Flaw {
    name: &'static str,
    fatal: bool,
    reason: String,
}

#[derive(Serialize)]
struct Unread<'a> {
    page: usize,
    reason: &'a str,
}

pub fn line(file: &Path, verdict: &Verdict) -> String {
    let file = File {
        file: file.to_string_lossy(),
        pass: verdict.status() == Status::Done,
        symbols: verdict.symbols.iter().map(measures).collect(),
        unread: Vec::from_iter(verdict.unread.iter().map(|(page, reason)| Unread {
            page: *page,
            reason,
        })),
        error: verdict.error.as_deref(),
    };
    let compact = serde_json::to_string(&file).expect("these types always serialise");
    escape::json(&compact) + "\n"
}

fn measures(Symbol { page, found, check }: &Symbol) -> Measures<'_> {
    let rounded = |value: f32| (value * 1000.0).round() / 1000.0;
    let flaws = check.flaws().iter().map(|flaw| Flaw {
        name: flaw.name(),
        fatal: flaw.is_fatal(),
        reason: flaw.to_string(),
    });
    Measures {
        pass: check.passes(),
        text: found.text(),
        family: found.version().family().to_string(),
        version: found.version().to_string(),
        level: found.level().to_string(),
        page: *page,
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
