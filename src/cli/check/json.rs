//! A verdict for programs.

use std::borrow::Cow;
use std::path::Path;

use qrmend::json::Check;
use serde::Serialize;

use super::{Symbol, Verdict};
use crate::cli::escape;
use crate::cli::outcome::Status;

#[derive(Serialize)]
struct File<'a> {
    file: Cow<'a, str>,
    pass: bool,
    symbols: Vec<Check<'a>>,
    unread: Vec<Unread<'a>>,
    error: Option<&'a str>,
}

#[derive(Serialize)]
struct Unread<'a> {
    page: usize,
    reason: &'a str,
}

pub fn line(file: &Path, verdict: &Verdict) -> String {
    let symbols = verdict.symbols.iter();
    let checks = symbols.map(|Symbol { page, found, check }| Check::new(found, check, *page));
    let file = File {
        file: file.to_string_lossy(),
        pass: verdict.status() == Status::Done,
        symbols: checks.collect(),
        unread: Vec::from_iter(verdict.unread.iter().map(|(page, reason)| Unread {
            page: *page,
            reason,
        })),
        error: verdict.error.as_deref(),
    };
    let compact = serde_json::to_string(&file).expect("these types always serialise");
    escape::json(&compact) + "\n"
}
