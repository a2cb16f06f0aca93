//! Text: a typed grid as editors and spreadsheets save it, or codes that programs drew among other
//! lines.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::HEAD_BYTES;
use crate::input::page::{Body, Opened};
use crate::input::source::Source;
use crate::input::{DataError, Error, LimitError, Page, guard};
use crate::recover::Grid;

/// The largest symbol, typed in UTF-16 with a space after each module, is an eighth of this.
const MAX_BYTES: u64 = 1_000_000;

/// Text is taken for a grid when this share of it is modules, so that a slip of the finger gets a
/// message about its row and not "not an image".
const GRID_SHARE: f32 = 0.75;

const MODULES: &str = "#Xx1._0?█▀▄";
const SEPARATORS: &str = ",;\"";

const HTML_TAGS: [&str; 7] = [
    "<!doctype html",
    "<html",
    "<body",
    "<div",
    "<table",
    "<img",
    "<pre",
];
const HTML: DataError = DataError::NeedsConverting {
    format: "HTML",
    command: "chromium --headless --window-size=1280,4000 --screenshot=page.png FILE",
};

/// Opens what is of no other format. Each symbol is a page.
pub fn open(mut source: Source) -> Opened {
    let head = source.peek(HEAD_BYTES)?;
    let head = decode_text(&head[..head.len().min(HEAD_BYTES)]);
    if head.contains('\0') {
        return Err(DataError::Unrecognised.into());
    }
    let mut bytes = Vec::new();
    let is_too_long = guard::read_up_to(source, MAX_BYTES + 1, &mut bytes)?;
    let text = decode_text(&bytes);
    let refusal: Error = match (!is_too_long).then(|| Grid::all_in(&text)) {
        Some(Ok(grids)) => {
            let pages = grids.into_iter().map(|grid| Ok(Page::of(Body::Grid(grid))));
            return Ok(Box::new(pages));
        }
        _ if is_html(&head) => HTML.into(),
        None => LimitError::GridTooLong.into(),
        _ if text.trim().is_empty() => DataError::Empty.into(),
        Some(Err(slip)) if resembles_grid(&text) => DataError::Grid(slip).into(),
        _ => DataError::Unrecognised.into(),
    };
    Err(refusal)
}

fn is_html(head: &str) -> bool {
    let head = head.to_ascii_lowercase();
    head.trim_start().starts_with('<') && HTML_TAGS.iter().any(|tag| head.contains(tag))
}

/// UTF-8 or UTF-16, with or without a byte-order mark, with U+FFFD for whatever is malformed.
pub fn decode_text(bytes: &[u8]) -> String {
    let without_mark = match bytes {
        [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    };
    without_mark.decode(bytes).0.into_owned()
}

fn resembles_grid(text: &str) -> bool {
    let mut pieces = text.split('\x1b');
    // A terminal's colours run from an escape to an `m`.
    let first = pieces.next().into_iter();
    let plain = first.chain(pieces.map(|piece| piece.split_once('m').map_or("", |split| split.1)));
    let (mut marks, mut modules) = (0, 0);
    for mark in plain.flat_map(str::chars) {
        marks += usize::from(!mark.is_whitespace() && !SEPARATORS.contains(mark));
        modules += usize::from(MODULES.contains(mark));
    }
    modules as f32 >= GRID_SHARE * marks as f32
}
