//! A symbol typed out as text.

use std::str::FromStr;

use super::formats::function_modules;
use super::module_map::{ModuleMap, sign_of};
use super::soft_grid::SoftGrid;
use crate::symbol::{Family, Matrix, Version};

/// The widest symbol has 177 modules; the rest is room for a margin.
const MAX_SIDE: usize = 256;

/// A grid is taken to be light on dark if its fixed patterns fit this much better that way.
const CLEARLY_INVERTED: f32 = 0.5;

/// Skipped like white space: what a spreadsheet puts between cells, and a byte-order mark.
const SEPARATORS: [char; 3] = [',', ';', '\u{FEFF}'];

/// A symbol given module by module, some of them perhaps unknown.
///
/// As text, a grid is a row a line: `#`, `X` or `1` for dark, `.`, `_` or `0` for light, and `?`
/// for unknown. Letter case, blank lines, white space, commas, semicolons and a byte-order mark do
/// not matter. It may be turned, mirrored or light on dark, and may have a light margin.
///
/// ```
/// use qrmend::{Encoder, Grid, Scanner};
///
/// let mut typed = Encoder::new().encode("hello")?.to_grid();
/// typed.replace_range(12..20, "????????");
/// let report = Scanner::new().examine_grid(&typed.parse::<Grid>()?);
/// assert_eq!(report.found()[0].text(), Some("hello"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    darkness: ModuleMap,
}

/// Why a text is not a [`Grid`]. Rows, lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GridError {
    /// There are no rows.
    #[error("the grid is empty; type a row a line, with # for dark and . for light")]
    Empty,
    /// A character stands for no module.
    #[error(
        "line {line}, column {column} has {character:?}; \
         use #, X or 1 for dark, ., _ or 0 for light, and ? for unknown"
    )]
    #[non_exhaustive]
    Character {
        /// The line of the text.
        line: usize,
        /// The character's place in that line.
        column: usize,
        /// The character.
        character: char,
    },
    /// A row is longer or shorter than most.
    #[error(
        "row {row} (line {line}) has {len} modules where the others have {expected}; \
         count it again, and type ? for any that you cannot see"
    )]
    #[non_exhaustive]
    Ragged {
        /// The row of the grid.
        row: usize,
        /// The line of the text, which differs from the row after a blank line.
        line: usize,
        /// The modules in this row.
        len: usize,
        /// The modules in most rows.
        expected: usize,
    },
    /// No symbol has this size.
    #[error(
        "no symbol is {width} modules wide and {height} high; a QR code is a square of \
         21, 25, 29 … 177, so look for a missing row or column and fill it with ?"
    )]
    #[non_exhaustive]
    Size {
        /// The modules in a row.
        width: usize,
        /// The rows.
        height: usize,
    },
}

/// A grid set the right way up.
pub(crate) struct Orientation {
    /// Clockwise quarters, after any mirroring about the diagonal.
    pub turns: usize,
    pub mirrored: bool,
    pub inverted: bool,
    pub version: Version,
    pub grid: SoftGrid,
}

impl Grid {
    /// The ways that the grid may lie, by how well the fixed patterns fit.
    pub(crate) fn orientations(&self) -> Vec<Orientation> {
        let turn = |darkness: &ModuleMap| {
            let (width, height) = (darkness.height, darkness.width);
            Some(ModuleMap::from_fn(width, height, |x, y| {
                darkness[(y, width - 1 - x)]
            }))
        };
        // Recovery itself tries the mirror image of a square.
        let oblong = self.darkness.width != self.darkness.height;
        let mirror_image = oblong.then(|| (true, self.darkness.transposed()));
        let mut ways = Vec::new();
        for (mirrored, start) in [(false, self.darkness.clone())]
            .into_iter()
            .chain(mirror_image)
        {
            for (turns, darkness) in std::iter::successors(Some(start), turn).take(4).enumerate() {
                let Some(version) = version_of(darkness.width, darkness.height) else {
                    continue;
                };
                let fixed = function_modules(version, None);
                let fit = fixed
                    .zip(&darkness, |fixed, darkness| fixed * darkness)
                    .mean()
                    / fixed.map(f32::abs).mean();
                let inverted = fit < -CLEARLY_INVERTED;
                let grid = SoftGrid::from_darkness(if inverted {
                    darkness.map(|darkness| -darkness)
                } else {
                    darkness
                });
                ways.push((
                    if inverted { -fit } else { fit },
                    Orientation {
                        turns,
                        mirrored,
                        inverted,
                        version,
                        grid,
                    },
                ));
            }
        }
        ways.sort_by(|a, b| b.0.total_cmp(&a.0));
        ways.into_iter().map(|(_, way)| way).collect()
    }

    /// Width and height in modules.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.darkness.width, self.darkness.height)
    }
}

fn version_of(width: usize, height: usize) -> Option<Version> {
    let mut versions = [Family::Qr, Family::Micro, Family::Rmqr]
        .into_iter()
        .flat_map(Version::all);
    versions.find(|version| (version.width(), version.height()) == (width, height))
}

impl From<&Matrix> for Grid {
    fn from(matrix: &Matrix) -> Self {
        let darkness = |x, y| sign_of(matrix.is_dark(x, y));
        Self {
            darkness: ModuleMap::from_fn(matrix.width(), matrix.height(), darkness),
        }
    }
}

impl FromStr for Grid {
    type Err = GridError;

    fn from_str(text: &str) -> Result<Self, GridError> {
        let mut rows = Vec::new();
        for (line, typed) in (1..).zip(text.lines().flat_map(|line| line.split('\r'))) {
            let row = parse_row(typed, line)?;
            if row.len().max(rows.len()) > MAX_SIDE {
                let (width, height) = (row.len(), text.lines().count());
                return Err(GridError::Size { width, height });
            }
            if !row.is_empty() {
                rows.push((line, row));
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
        without_margin(ModuleMap::from_fn(expected, rows.len(), |x, y| {
            rows[y].1[x]
        }))
    }
}

fn parse_row(typed: &str, line: usize) -> Result<Vec<f32>, GridError> {
    let characters = (1..).zip(typed.chars());
    characters
        .filter(|&(_, character)| !character.is_whitespace() && !SEPARATORS.contains(&character))
        .map(|(column, character)| match character {
            '#' | 'X' | 'x' | '1' => Ok(1.0),
            '.' | '_' | '0' => Ok(-1.0),
            '?' => Ok(0.0),
            _ => Err(GridError::Character {
                line,
                column,
                character,
            }),
        })
        .collect()
}

/// Peels off light borders until the rest has a symbol's size.
fn without_margin(typed: ModuleMap) -> Result<Grid, GridError> {
    let refusal = GridError::Size {
        width: typed.width,
        height: typed.height,
    };
    let is_symbol = |darkness: &ModuleMap| {
        version_of(
            darkness.width.max(darkness.height),
            darkness.width.min(darkness.height),
        )
        .is_some()
    };
    let marked = |darkness: &ModuleMap| {
        darkness
            .values
            .iter()
            .filter(|&&darkness| darkness >= 0.0)
            .count()
    };
    let mut symbol = is_symbol(&typed).then(|| typed.clone());
    let mut darkness = typed;
    while darkness.width.min(darkness.height) > 2 {
        let inner = darkness.trimmed(1);
        if marked(&inner) != marked(&darkness) {
            break;
        }
        darkness = inner;
        if is_symbol(&darkness) {
            symbol = Some(darkness.clone());
        }
    }
    symbol.map(|darkness| Grid { darkness }).ok_or(refusal)
}
