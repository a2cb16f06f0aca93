//! The characters that codes are drawn with, and where each has ink.

/// What a character shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Glyph {
    Blank,
    /// Two columns of so many rows, with a bit for each part from the top left.
    Mosaic {
        rows: u8,
        bits: u8,
    },
    /// So many quarters of ink all over.
    Shade(u8),
    /// A typed `?`.
    Unknown,
    /// A letter, or anything else that is no part of a drawing.
    Text,
}

/// In the order of their bits.
const QUADRANTS: &str = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";

const FIRST_BRAILLE: char = '\u{2800}';
/// The part that each braille dot is. They count down the columns, and the last row came later.
const BRAILLE_PARTS: [u8; 8] = [0, 2, 4, 1, 3, 5, 6, 7];

const FIRST_SEXTANT: char = '\u{1FB00}';

impl Glyph {
    pub fn of(character: char) -> Self {
        let after = |first: char| (u32::from(character) - u32::from(first)) as u8;
        match character {
            '?' => Self::Unknown,
            '.' | '·' | '□' | '○' | '⬜' | '⚪' | FIRST_BRAILLE => Self::Blank,
            _ if character.is_whitespace() => Self::Blank,
            '#' | '@' | 'X' | '█' | '■' | '●' | '⬛' | '⚫' => Self::Shade(4),
            '░'..='▓' => Self::Shade(1 + after('░')),
            FIRST_BRAILLE..='\u{28FF}' => {
                let dots = (0..).zip(BRAILLE_PARTS);
                let bits = dots.map(|(dot, part)| (after(FIRST_BRAILLE) >> dot & 1) << part);
                Self::Mosaic {
                    rows: 4,
                    bits: bits.sum(),
                }
            }
            // They leave out the blank, the two half blocks and the full one.
            FIRST_SEXTANT..='\u{1FB3B}' => {
                let index = after(FIRST_SEXTANT);
                Self::Mosaic {
                    rows: 3,
                    bits: 1 + index + index / 20,
                }
            }
            '▀'..='▟' => {
                let bits = QUADRANTS.chars().position(|quadrant| quadrant == character);
                bits.map_or(Self::Text, |bits| Self::Mosaic {
                    rows: 2,
                    bits: bits as u8,
                })
            }
            _ => Self::Text,
        }
    }

    /// Whether it may be drawn to show so many modules across and down.
    pub fn has_parts(self, across: usize, down: usize) -> bool {
        let Self::Mosaic { rows, bits } = self else {
            return false;
        };
        let columns_differ = (bits ^ bits >> 1) & 0x55 != 0;
        usize::from(rows) % down == 0 && (across == 1 || columns_differ)
    }

    /// The quarters of ink in a column, 0 or 1, and in the middle of one of so many rows.
    pub fn ink(self, column: usize, row: usize, of_rows: usize) -> Option<u8> {
        match self {
            Self::Blank => Some(0),
            Self::Shade(quarters) => Some(quarters),
            Self::Mosaic { rows, bits } => {
                let row = (2 * row + 1) * usize::from(rows) / (2 * of_rows);
                Some(4 * (bits >> (2 * row + column) & 1))
            }
            Self::Unknown | Self::Text => None,
        }
    }
}
