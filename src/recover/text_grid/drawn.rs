//! Finds the symbols that programs have drawn among other text, as in a log.
//!
//! Text is exact, so a symbol is known by its fixed patterns alone.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::glyphs::Glyph;
use super::screen::{self, Cell, Screen};
use crate::recover::module_map::{ModuleMap, sign_of};
use crate::symbol::{Family, Layout, Role, Version};

const FINDER: usize = 7;

/// With three finders to vouch for it, so many of a symbol's fixed modules may be wrong.
const SLIPS: usize = 4;

/// The symbols, from the top of the text.
pub(super) fn symbols(text: &str) -> Vec<ModuleMap> {
    let cells = screen::cells(text);
    let mut by_line = BTreeMap::<usize, Vec<ModuleMap>>::new();
    let densities = screen::densities(&cells);
    for lines in arrangements(&cells) {
        for &density in &densities {
            let mut found = search(Screen {
                lines: &lines,
                density,
            });
            found.retain(|(line, symbol)| {
                by_line
                    .get(line)
                    .is_none_or(|known| !known.contains(symbol))
            });
            for (line, symbol) in found {
                by_line.entry(line).or_default().push(symbol);
            }
        }
    }
    by_line.into_values().flatten().collect()
}

/// A log's prefixes may be of one width or of many, and a line with nothing drawn on it may be a
/// light row or another program's. So the lines are tried in each of those ways.
fn arrangements(cells: &[Vec<Cell>]) -> Vec<Vec<(usize, &[Cell])>> {
    let ways = [(false, true), (true, true), (false, false), (true, false)];
    let arranged = ways.map(|(cuts_prefixes, keeps_undrawn)| {
        let lines = cells.iter().enumerate().filter_map(|(number, line)| {
            let Some(last) = line.iter().rposition(Cell::is_drawn) else {
                return keeps_undrawn.then_some((number, &line[..0]));
            };
            let prefix = line[..last]
                .iter()
                .rposition(|cell| cell.glyph == Glyph::Text);
            let start = prefix.filter(|_| cuts_prefixes).map_or(0, |end| end + 1);
            Some((number, &line[start..]))
        });
        Vec::from_iter(lines)
    });
    // Most texts come out the same in several ways.
    let mut shapes = BTreeSet::new();
    let is_new = |lines: &Vec<(usize, &[Cell])>| {
        shapes.insert(Vec::from_iter(
            lines.iter().map(|line| (line.0, line.1.len())),
        ))
    };
    arranged.into_iter().filter(is_new).collect()
}

/// Each symbol with the line that it starts on.
fn search(screen: Screen<'_>) -> Vec<(usize, ModuleMap)> {
    let (mut symbols, mut explained) = (Vec::new(), BTreeSet::new());
    for y in 0..screen.height() {
        let (width, line) = screen.row(y);
        for x in 0..width {
            let corner = Corner::at(screen, x, y).filter(|_| !explained.contains(&(x, y)));
            if let Some(symbol) = corner.and_then(Corner::symbol) {
                let far = symbol.width - FINDER;
                if symbol.width == symbol.height {
                    explained.extend([(x + far, y), (x, y + far)]);
                }
                symbols.push((line, symbol));
            }
        }
    }
    symbols
}

/// The top left of a finder, which tells how dark and light are drawn.
#[derive(Clone, Copy)]
struct Corner<'a> {
    screen: Screen<'a>,
    left: usize,
    top: usize,
    dark: i32,
    light: i32,
}

impl<'a> Corner<'a> {
    fn at(screen: Screen<'a>, left: usize, top: usize) -> Option<Self> {
        let (dark, light) = (
            screen.brightness(left, top)?,
            screen.brightness(left + 1, top + 1)?,
        );
        let corner = Self {
            screen,
            left,
            top,
            dark,
            light,
        };
        (dark != light && corner.has_finder(0, 0)).then_some(corner)
    }

    fn is_dark(self, x: usize, y: usize) -> Option<bool> {
        let level = self.screen.brightness(self.left + x, self.top + y)?;
        Some(level.abs_diff(self.dark) < level.abs_diff(self.light))
    }

    fn has_finder(self, left: usize, top: usize) -> bool {
        modules(FINDER, FINDER).all(|(x, y)| {
            self.is_dark(left + x, top + y) == Some(x.abs_diff(3).max(y.abs_diff(3)) != 2)
        })
    }

    fn symbol(self) -> Option<ModuleMap> {
        let full = Version::all(Family::Qr).find(|&version| {
            let far = version.width() - FINDER;
            self.has_finder(far, 0) && self.has_finder(0, far) && self.shows(version, SLIPS)
        });
        // The patterns of a smaller symbol may be a part of a larger one's.
        let version = full.or_else(|| {
            let small = Version::all(Family::Micro).chain(Version::all(Family::Rmqr));
            let shown = small.filter(|&version| self.shows(version, 0));
            shown.min_by_key(|version| Reverse(version.width() * version.height()))
        })?;
        let (width, height) = (version.width(), version.height());
        let is_text = |(x, y)| self.screen.cell(self.left + x, self.top + y).glyph == Glyph::Text;
        (!modules(width, height).any(is_text)).then(|| {
            ModuleMap::from_fn(width, height, |x, y| {
                self.is_dark(x, y).map_or(0.0, sign_of)
            })
        })
    }

    fn shows(self, version: Version, slips: usize) -> bool {
        let layout = Layout::of(version);
        let mut wrong = modules(version.width(), version.height()).filter(|&(x, y)| {
            matches!(layout.role(x, y), Role::Fixed(is_dark) if self.is_dark(x, y) != Some(is_dark))
        });
        wrong.nth(slips).is_none()
    }
}

fn modules(width: usize, height: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
}
