//! CSV as spreadsheets save it: any separator and encoding, empty rows, and titles above the header.

use std::cmp::Reverse;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use csv::StringRecord;
use encoding_rs::{Encoding, UTF_8};

use super::template::NUMBER;
use crate::cli::lines;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// The header is looked for in so many rows that are not empty.
const HEAD_ROWS: usize = 50;
/// A line added at the end, which a quote that is never closed swallows.
const END: &str = "\0";

pub struct Table {
    header: Vec<String>,
    /// The header's cells, those without a name included.
    columns: usize,
    pub rows: Vec<Row>,
}

pub struct Row {
    /// Where it starts in the file, from 1.
    pub line: u64,
    cells: StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim()
    }

    /// Up to its last cell that is not empty.
    fn width(&self) -> usize {
        (0..self.cells.len())
            .rposition(|column| !self.cell(column).is_empty())
            .map_or(0, |last| last + 1)
    }

    fn names(&self) -> Vec<String> {
        (0..self.width())
            .map(|column| key(self.cell(column)))
            .collect()
    }
}

/// The text of a file, and its encoding if that had to be guessed.
pub fn decode(
    bytes: &[u8],
    named: Option<&'static Encoding>,
) -> Result<(String, Option<&'static Encoding>), String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err("this is a workbook; save its sheet as CSV".into());
    }
    let (shown, mark) = lines::encoding_of(bytes);
    let is_plain = shown != UTF_8 || mark > 0;
    let known = if is_plain {
        Some(shown)
    } else {
        named.or(is_meant_as_utf8(bytes).then_some(UTF_8))
    };
    let encoding = known.unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(None, Utf8Detection::Deny)
    });
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // One line end for all keeps the count of lines, and cells of several lines, the same.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let faults = |character: char| {
        character == '\0' || is_malformed && character == char::REPLACEMENT_CHARACTER
    };
    match text.lines().position(|line| line.contains(faults)) {
        Some(index) => Err(format!(
            "line {} is not {} text; mend it, save the file as UTF-8, or name its character set with --csv-charset",
            index + 1,
            encoding.name()
        )),
        None => Ok((text, known.is_none().then_some(encoding))),
    }
}

/// A few stray bytes must not turn all the other letters into those of a code page.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    let (mut letters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        letters += chunk
            .valid()
            .chars()
            .filter(|letter| !letter.is_ascii())
            .count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    letters >= 3 * strays
}

impl Table {
    /// Reads the rows below the header, which is the row that has the `wanted` columns.
    pub fn parse(text: &str, wanted: &[String]) -> Result<Self, String> {
        let wanted = Vec::from_iter(
            wanted
                .iter()
                .map(|name| key(name))
                .filter(|name| name != NUMBER),
        );
        let text = format!("{text}\n{END}");
        let mut best = None;
        for separator in SEPARATORS {
            let head = Vec::from_iter(rows(&text, separator).take(HEAD_ROWS));
            for (index, row) in head
                .iter()
                .enumerate()
                .filter(|(_, row)| row.cell(0) != END)
            {
                let names = row.names();
                let found = wanted.iter().filter(|name| names.contains(name)).count();
                let named = names.iter().filter(|name| !name.is_empty()).count();
                // A file of one column shows its separator only by what it leaves unquoted.
                let too_wide = head[index..]
                    .iter()
                    .filter(|below| below.width() > names.len())
                    .count();
                let merit = (found, named, Reverse(index), Reverse(too_wide));
                if best.is_none_or(|(best, _, _)| merit > best) {
                    best = Some((merit, separator, index));
                }
            }
        }
        let (_, separator, index) =
            best.ok_or("it is empty; it needs a header and a row for each code")?;
        let mut rows = Vec::from_iter(rows(&text, separator).skip(index));
        if let Some(last) = rows.pop().filter(|last| last.cell(0) != END) {
            return Err(format!(
                "a quote on line {} or after is never closed",
                last.line
            ));
        }
        let first = rows.remove(0);
        let header = first.names();
        for name in &wanted {
            let columns =
                || Vec::from_iter((0..header.len()).map(|column| first.cell(column))).join(", ");
            match header.iter().filter(|own| *own == name).count() {
                0 => {
                    return Err(format!(
                        "no column is named {name:?}; line {} has {}",
                        first.line,
                        columns()
                    ));
                }
                1 => {}
                _ => {
                    return Err(format!(
                        "several columns are named {name:?}; rename all but one"
                    ));
                }
            }
        }
        // Exports that were joined, or printed page by page, repeat it.
        rows.retain(|row| header.len() == 1 || row.names() != header);
        let columns = first.cells.len();
        Ok(Self {
            header,
            columns,
            rows,
        })
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        let name = key(name);
        self.header.iter().position(|own| *own == name)
    }

    /// Whether a row runs past the header, so that its cells may have slipped.
    pub fn overflows(&self, row: &Row) -> bool {
        row.width() > self.columns
    }
}

/// A column's name without regard to capitals and spacing.
fn key(name: &str) -> String {
    Vec::from_iter(name.split_whitespace())
        .join(" ")
        .to_lowercase()
}

/// The rows that are not empty.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    // Text in memory, in rows of any length, gives no errors.
    let rows = reader.into_records().flatten().map(|cells| {
        let (line, byte) = cells
            .position()
            .map_or((0, 0), |start| (start.line(), start.byte()));
        // The reader counts the blank lines before a row as its own.
        let blank = text.as_bytes()[byte as usize..]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count();
        Row {
            line: line + blank as u64,
            cells,
        }
    });
    rows.filter(|row| row.width() > 0)
}
