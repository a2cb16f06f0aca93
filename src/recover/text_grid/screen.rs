//! A text as a terminal shows it: lines of cells, each a glyph in two colours.

use super::colours::{Colours, ESCAPE};
use super::glyphs::Glyph;
use super::layouts::lines;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub glyph: Glyph,
    colours: Colours,
}

/// The modules that a character holds, across and down. With none across, it takes two for one.
pub(super) type Density = (usize, usize);

/// Two characters a module; one; half blocks; quadrants; sextants; braille.
const DENSITIES: [Density; 6] = [(0, 1), (1, 1), (1, 2), (2, 2), (2, 3), (2, 4)];

/// Those that a text has the characters for.
pub(super) fn densities(cells: &[Vec<Cell>]) -> Vec<Density> {
    let shows = |&(across, down): &Density| {
        let mut glyphs = cells.iter().flatten().map(|cell| cell.glyph);
        down == 1 || glyphs.any(|glyph| glyph.has_parts(across, down))
    };
    DENSITIES.into_iter().filter(shows).collect()
}

/// Each line's cells. Colours last until they are changed.
pub(super) fn cells(text: &str) -> Vec<Vec<Cell>> {
    let mut colours = Colours::THEME;
    let cells_of = |(_, line): (usize, &str)| {
        let (mut cells, mut rest) = (Vec::new(), line.chars());
        while let Some(character) = rest.next() {
            match character {
                ESCAPE => colours.take_sequence(&mut rest),
                // The byte-order mark, and what asks for an emoji, take no room.
                '\u{FEFF}' | '\u{FE0F}' => {}
                _ => cells.push(Cell {
                    glyph: Glyph::of(character),
                    colours: colours.shown(),
                }),
            }
        }
        cells
    };
    lines(text).into_iter().map(cells_of).collect()
}

impl Cell {
    const EMPTY: Self = Self {
        glyph: Glyph::Blank,
        colours: Colours::THEME,
    };

    /// Whether it may be a part of a drawing, and is not empty.
    pub fn is_drawn(&self) -> bool {
        match self.glyph {
            Glyph::Blank => self.colours.ground != Colours::THEME.ground,
            Glyph::Mosaic { .. } | Glyph::Shade(_) => true,
            Glyph::Unknown | Glyph::Text => false,
        }
    }
}

/// Lines of cells, taken as modules of one density.
#[derive(Clone, Copy)]
pub(super) struct Screen<'a> {
    /// Each with its number in the text.
    pub lines: &'a [(usize, &'a [Cell])],
    pub density: Density,
}

impl Screen<'_> {
    pub fn height(self) -> usize {
        self.lines.len() * self.density.1
    }

    /// The modules in a row, and its line's number.
    pub fn row(self, y: usize) -> (usize, usize) {
        let (number, cells) = self.lines[y / self.density.1];
        let width = match self.density.0 {
            0 => cells.len().div_ceil(2),
            across => cells.len() * across,
        };
        (width, number)
    }

    /// The cell that a module is in. Editors strip the empty ones from the ends of lines.
    pub fn cell(self, x: usize, y: usize) -> Cell {
        let index = x.checked_div(self.density.0).unwrap_or(2 * x);
        let line = self.lines.get(y / self.density.1);
        *line
            .and_then(|line| line.1.get(index))
            .unwrap_or(&Cell::EMPTY)
    }

    pub fn brightness(self, x: usize, y: usize) -> Option<i32> {
        let (Cell { glyph, colours }, (across, down)) = (self.cell(x, y), self.density);
        let ink = i32::from(glyph.ink(x % across.max(1), y % down, down)?);
        Some(ink * i32::from(colours.ink) + (4 - ink) * i32::from(colours.ground))
    }
}
