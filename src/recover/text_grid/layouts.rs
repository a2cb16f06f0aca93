//! The ways that modules are set out as text: typed marks, a spreadsheet's cells, and drawings.

use super::error::GridError;
use super::margin::{cropped, without_margin};
use crate::recover::module_map::ModuleMap;

const DARK: f32 = 1.0;
const LIGHT: f32 = -1.0;
const UNKNOWN: f32 = 0.0;
/// An empty cell, until it is known what those stand for.
const BLANK: f32 = 2.0;

/// The widest symbol has 177 modules; the rest is room for a margin.
const MAX_SIDE: usize = 256;
/// Short lines are filled up to the longest, so a small text could make a vast drawing.
const MAX_AREA: usize = 1 << 23;
/// The lowest symbol has so many rows, in half blocks.
const FEWEST_LINES: usize = 4;

const DELIMITERS: [char; 3] = [',', ';', '\t'];
const HALF_BLOCKS: [char; 2] = ['▀', '▄'];
const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// A line of the text, and its number from 1.
type Line<'a> = (usize, &'a str);

pub(super) fn parse(text: &str) -> Result<ModuleMap, GridError> {
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    if text.contains(HALF_BLOCKS) {
        return without_margin(&half_blocks(without_titles(&lines(&without_colours(
            text,
        ))))?);
    }
    let lines = lines(text);
    let lines = without_titles(&lines);
    marks(lines)
        .and_then(|map| without_margin(&map))
        .or_else(|error| {
            let other = match delimiter(lines) {
                Some(delimiter) => cells(lines, delimiter)?,
                None => drawing(lines)?,
            };
            without_margin(&other.ok_or(error)?)
        })
}

fn module(character: char) -> Option<f32> {
    match character {
        '#' | 'X' | 'x' | '1' | '█' => Some(DARK),
        '.' | '_' | '0' => Some(LIGHT),
        '?' => Some(UNKNOWN),
        _ => None,
    }
}

/// White space, and what a spreadsheet puts round its cells.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';' | '"' | BYTE_ORDER_MARK)
}

/// `None` if there is nothing but separators.
fn share_of_modules(characters: impl Iterator<Item = char>) -> Option<f32> {
    let (mut modules, mut all) = (0, 0);
    for character in characters.filter(|&character| !is_separator(character)) {
        modules += usize::from(module(character).is_some() || HALF_BLOCKS.contains(&character));
        all += 1;
    }
    (all > 0).then(|| modules as f32 / all as f32)
}

pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    (1..)
        .zip(text.lines().flat_map(|line| line.split('\r')))
        .collect()
}

/// Leaves out a title, column headings or a caption, if there are rows enough between them.
fn without_titles<'a, 'b>(lines: &'a [Line<'b>]) -> &'a [Line<'b>] {
    let is_row = |(_, line): &Line| share_of_modules(line.chars()).is_some_and(|share| share > 0.6);
    let rows = lines.iter().filter(|line| is_row(line)).count();
    let worded = lines
        .iter()
        .filter(|(_, line)| !line.chars().all(is_separator));
    match (
        lines.iter().position(is_row),
        lines.iter().rposition(is_row),
    ) {
        (Some(first), Some(last)) if rows >= FEWEST_LINES && 2 * rows > worded.count() => {
            &lines[first..=last]
        }
        _ => lines,
    }
}

/// Leaves out the escape sequences that set a terminal's colours.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| {
        let piece = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        piece.strip_prefix('m').unwrap_or(piece)
    });
    std::iter::once(first).chain(rest).collect()
}

/// The characters of a line, each as `read` makes it.
fn read_line<T>(
    (line, typed): Line,
    skip: fn(char) -> bool,
    read: impl Fn(char) -> Option<T>,
) -> Result<Vec<T>, GridError> {
    let characters = (1..).zip(typed.chars());
    characters
        .filter(|&(_, character)| !skip(character))
        .map(|(column, character)| {
            read(character).ok_or(GridError::Character {
                line,
                column,
                character,
            })
        })
        .collect()
}

/// A mark for every module.
fn marks(lines: &[Line]) -> Result<ModuleMap, GridError> {
    let mut rows = Vec::new();
    for &line in lines {
        let row = read_line(line, is_separator, module)?;
        if row.len().max(rows.len()) > MAX_SIDE {
            let (width, height) = (row.len(), lines.len());
            return Err(GridError::Size { width, height });
        }
        if !row.is_empty() {
            rows.push((line.0, row));
        }
    }
    let lens = || rows.iter().map(|(_, row)| row.len());
    let commonest = lens()
        .rev()
        .max_by_key(|&len| lens().filter(|&other| other == len).count());
    let expected = commonest.ok_or(GridError::Empty)?;
    if let Some(index) = lens().position(|len| len != expected) {
        let (row, line, len) = (index + 1, rows[index].0, rows[index].1.len());
        return Err(GridError::Ragged {
            row,
            line,
            len,
            expected,
        });
    }
    Ok(ModuleMap::from_fn(expected, rows.len(), |x, y| {
        rows[y].1[x]
    }))
}

/// What parts the cells, if the text is a table.
fn delimiter(lines: &[Line]) -> Option<char> {
    let count = |delimiter: char| -> usize {
        let counts = lines
            .iter()
            .map(|(_, line)| line.trim().matches(delimiter).count());
        counts.sum()
    };
    let commonest = DELIMITERS
        .into_iter()
        .max_by_key(|&delimiter| count(delimiter));
    commonest.filter(|&delimiter| count(delimiter) > lines.len())
}

/// A table with empty cells: light ones if few are marked as light, and else unknown ones.
/// `None` if it is not such a table, and so has a slip that [`marks`] names better.
fn cells(lines: &[Line], delimiter: char) -> Result<Option<ModuleMap>, GridError> {
    let cell = |cell: &str| {
        let cell = cell.trim_matches(is_separator);
        match (cell.parse(), cell.parse()) {
            _ if cell.is_empty() => Some(BLANK),
            (Ok(mark), _) => module(mark),
            // A table of numbers may spell them 1.0 and 0.0.
            (_, Ok(1.0)) => Some(DARK),
            (_, Ok(0.0f32)) => Some(LIGHT),
            _ => None,
        }
    };
    let rows = lines.iter().filter(|(_, line)| !line.trim().is_empty());
    let rows = rows.map(|(_, line)| line.split(delimiter).map(cell).collect());
    let Some(rows) = rows.collect::<Option<Vec<Vec<f32>>>>() else {
        return Ok(None);
    };
    let Some((table, ..)) = cropped(&filled_up(&rows, BLANK)?, BLANK) else {
        return Ok(None);
    };
    let count = |value| table.values.iter().filter(|&&cell| cell == value).count();
    let blank = if count(BLANK) > count(LIGHT) {
        LIGHT
    } else {
        UNKNOWN
    };
    // Editors strip empty cells from the end of a line, but a marked row that is short has a slip.
    let ragged = blank == UNKNOWN && rows.iter().any(|row| row.len() != rows[0].len());
    Ok((!ragged).then(|| table.map(|cell| if cell == BLANK { blank } else { cell })))
}

/// Dark marks with spaces for the light modules. `None` if light ones are marked too.
fn drawing(lines: &[Line]) -> Result<Option<ModuleMap>, GridError> {
    let read = |character: char| module(character).or(character.is_whitespace().then_some(BLANK));
    let rows = lines.iter().filter(|(_, line)| !line.trim().is_empty());
    let rows = rows.map(|&line| read_line(line, |_| false, read));
    let Ok(rows) = rows.collect::<Result<Vec<_>, _>>() else {
        return Ok(None);
    };
    let has = |value| rows.iter().any(|row| row.contains(&value));
    if has(LIGHT) || !has(BLANK) {
        return Ok(None);
    }
    Ok(Some(
        filled_up(&rows, BLANK)?.map(|cell| if cell == BLANK { LIGHT } else { cell }),
    ))
}

/// Two rows a line. The blocks are the light modules, as on a dark terminal.
fn half_blocks(lines: &[Line]) -> Result<ModuleMap, GridError> {
    let read = |character: char| match character {
        '█' => Some((LIGHT, LIGHT)),
        '▀' => Some((LIGHT, DARK)),
        '▄' => Some((DARK, LIGHT)),
        '?' => Some((UNKNOWN, UNKNOWN)),
        _ => character.is_whitespace().then_some((DARK, DARK)),
    };
    let mut rows = Vec::new();
    for &line in lines.iter().filter(|(_, line)| !line.trim().is_empty()) {
        let (upper, lower) = read_line(line, |_| false, read)?.into_iter().unzip();
        rows.extend([upper, lower]);
    }
    filled_up(&rows, DARK)
}

/// The rows, each made as long as the longest.
fn filled_up(rows: &[Vec<f32>], fill: f32) -> Result<ModuleMap, GridError> {
    let (width, height) = (rows.iter().map(Vec::len).max().unwrap_or(0), rows.len());
    if width.saturating_mul(height) > MAX_AREA {
        return Err(GridError::Size { width, height });
    }
    Ok(ModuleMap::from_fn(width, height, |x, y| {
        rows[y].get(x).copied().unwrap_or(fill)
    }))
}
