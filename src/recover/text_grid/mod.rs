//! A symbol typed out as text.
//!
//! In: text, in one of several layouts. Out: a soft grid for each way that it may lie.

mod colours;
mod drawn;
mod error;
mod glyphs;
mod layouts;
mod margin;
mod screen;
mod seen;

use std::str::FromStr;

pub use error::GridError;

use super::formats::function_modules;
use super::module_map::{ModuleMap, sign_of};
use super::soft_grid::SoftGrid;
use crate::order::falling;
use crate::symbol::{Matrix, Version};
use margin::version_of;

/// Fixed patterns that fit so well are really there. If they do so as a negative, it is light on dark.
const CLEAR_FIT: f32 = 0.5;

/// A symbol given module by module, some of them perhaps unknown.
///
/// As text, a grid is a row a line: `#`, `X` or `1` for dark, `.`, `_` or `0` for light, and `?`
/// for unknown. Letter case, blank lines, white space, commas, semicolons, quotes, a byte-order
/// mark and a title do not matter. It may be turned, mirrored or light on dark, and may have a margin.
///
/// A spreadsheet may leave its light cells empty. What a program draws as text is a grid too, also
/// within a log: in `##` and spaces, blocks, shades, braille or a terminal's colours.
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

/// A grid set the right way up.
pub(crate) struct Orientation {
    /// Clockwise quarters, after any mirroring about the diagonal.
    pub turns: usize,
    pub mirrored: bool,
    pub inverted: bool,
    pub version: Version,
    pub grid: SoftGrid,
    fit: f32,
}

impl Grid {
    /// Every symbol in a text. There is at least one.
    pub(crate) fn all_in(text: &str) -> Result<Vec<Self>, GridError> {
        let grid = |darkness| Self { darkness };
        let drawn = Vec::from_iter(drawn::symbols(text).into_iter().map(grid));
        match (layouts::parse(text).map(grid), drawn.len()) {
            (typed, 0) => Ok(vec![typed?]),
            // Taken as a whole, it keeps its marks and its polarity, and a slip is named.
            (Ok(typed), 1) if typed.fit() > CLEAR_FIT => Ok(vec![typed]),
            (Err(slip @ GridError::Ragged { .. }), 1) => Err(slip),
            _ => Ok(drawn),
        }
    }

    /// How well the fixed patterns fit at best, up to 1.
    fn fit(&self) -> f32 {
        self.orientations().first().map_or(0.0, |way| way.fit)
    }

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
                let inverted = fit < -CLEAR_FIT;
                let grid = SoftGrid::from_darkness(if inverted {
                    darkness.map(|darkness| -darkness)
                } else {
                    darkness
                });
                ways.push(Orientation {
                    turns,
                    mirrored,
                    inverted,
                    version,
                    grid,
                    fit: if inverted { -fit } else { fit },
                });
            }
        }
        ways.sort_by_cached_key(|way| falling(way.fit));
        ways
    }

    /// Width and height in modules.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.darkness.width, self.darkness.height)
    }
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
        match <[Self; 1]>::try_from(Self::all_in(text)?) {
            Ok([grid]) => Ok(grid),
            Err(grids) => Err(GridError::Several { count: grids.len() }),
        }
    }
}

#[cfg(all(test, feature = "std"))]
mod tests;
