//! The line that `--json` prints for each input.

use qrmend::json::{Line, Symbol, Unread};

use super::entry::Entry;
use crate::cli::escape;
use crate::cli::merging::View;

pub fn line(entry: &Entry, partial: bool) -> String {
    let report = &entry.report;
    let mut line = Line::new(entry.file.to_string_lossy()).errors(report.error_messages());
    line.joined = Vec::from_iter(entry.joined.iter().map(|(_, message)| message.into()));
    line.warnings.clone_from(&report.warnings);
    line.cut_short = report.is_cut_short;
    let named = |view: &View| (view.file.to_string_lossy().into_owned(), view.page);
    for page in &report.pages {
        for read in &page.symbols {
            let symbol = Symbol::new(&read.found, page.number, page.unit);
            line.symbols
                .push(symbol.merged(read.merged.iter().map(named)));
        }
        let describe = |unread| Unread::new(unread, page.number, page.unit, partial);
        line.unread.extend(page.unread.iter().map(describe));
    }
    let compact = serde_json::to_string(&line).expect("plain structures always serialize");
    escape::json(&compact) + "\n"
}
