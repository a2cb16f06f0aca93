//! A symbol typed out as text.
//!
//! In: text, in one of several layouts. Out: a soft grid for each way that it may lie.

mod error;
mod layouts;
mod margin;
mod seen;

use std::str::FromStr;

pub use error::GridError;

use super::formats::function_modules;
use super::module_map::{ModuleMap, sign_of};
use super::soft_grid::SoftGrid;
use crate::recover::falling;
use crate::symbol::{Matrix, Version};
use margin::version_of;

/// A grid is taken to be light on dark if its fixed patterns fit this much better that way.
const CLEARLY_INVERTED: f32 = 0.5;

/// A symbol given module by module, some of them perhaps unknown.
///
/// As text, a grid is a row a line: `#`, `X` or `1` for dark, `.`, `_` or `0` for light, and `?`
/// for unknown. Letter case, blank lines, white space, commas, semicolons, quotes, a byte-order
/// mark and a title do not matter. It may be turned, mirrored or light on dark, and may have a margin.
///
/// A spreadsheet may leave its light cells empty. What [`Code`](crate::Code) draws as text, with
/// `##` and spaces or with half blocks, is a grid too.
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
        ways.sort_by_cached_key(|way| falling(way.0));
        ways.into_iter().map(|(_, way)| way).collect()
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
        layouts::parse(text).map(|darkness| Self { darkness })
    }
}

#[cfg(all(test, feature = "std"))]
mod tests;
