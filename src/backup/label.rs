//! The 22 characters that say which symbol of which backup this is.

use std::fmt;

use glam::IVec2;

/// Begins every label, of whichever format version.
const MAGIC: &[u8] = b"QRM";
const FORMAT_VERSION: u8 = b'1';

pub const LABEL_LEN: usize = 22;

/// A column has a word for each symbol, at a point of its own.
pub const MAX_SYMBOLS: usize = 1 << 16;

/// The most that three digits count: data symbols, and pages.
pub const MAX_COUNT: usize = 32 * 32 * 32 - 1;

/// There are at most so many symbols for each data symbol, and the rest of a page. So no label can
/// ask for much more work than the symbols that were seen.
const MAX_EXPANSION: usize = 10;

/// What all the symbols of one backup have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Series {
    /// 24 bits.
    pub id: u32,
    pub data_symbols: usize,
    pub pages: usize,
    pub across: usize,
    pub down: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub series: Series,
    /// From 0, in reading order. The data symbols come first.
    pub number: usize,
}

impl Series {
    pub fn per_page(self) -> usize {
        self.across * self.down
    }

    pub fn symbols(self) -> usize {
        self.pages * self.per_page()
    }

    pub fn id_text(self) -> String {
        format!("{:06X}", self.id)
    }

    /// How its labels begin.
    pub fn prefix(self) -> String {
        let start = [MAGIC, &[FORMAT_VERSION]].concat();
        format!("{}{}", start.escape_ascii(), self.id_text())
    }

    /// The eight characters that follow the id.
    pub fn shape_text(self) -> String {
        let counts = [self.data_symbols, self.pages].map(|count| digits(count, 3));
        let sides = [self.across, self.down].map(|side| digits(side, 1));
        counts.concat() + &sides.concat()
    }

    pub fn label(self, number: usize) -> Label {
        Label {
            series: self,
            number,
        }
    }
}

impl Label {
    /// `None` unless it is a possible label of this format version.
    pub fn parse(text: &[u8; LABEL_LEN]) -> Option<Self> {
        let fields = text.strip_prefix(MAGIC)?.strip_prefix(&[FORMAT_VERSION])?;
        let series = Series {
            id: number(&fields[..6], 16)? as u32,
            data_symbols: number(&fields[6..9], 32)?,
            pages: number(&fields[9..12], 32)?,
            across: number(&fields[12..13], 32)?,
            down: number(&fields[13..14], 32)?,
        };
        let label = series.label(number(&fields[14..], 32)?);
        let is_possible = series.symbols() <= MAX_SYMBOLS
            && (1..=series.symbols()).contains(&series.data_symbols)
            && series.symbols() < MAX_EXPANSION * series.data_symbols + series.per_page()
            && label.number < series.symbols();
        is_possible.then_some(label)
    }

    pub fn is_data(self) -> bool {
        self.number < self.series.data_symbols
    }

    /// The label so many places to the right and down, if that is on the same page.
    pub fn beside(self, step: IVec2) -> Option<Self> {
        let Series { across, down, .. } = self.series;
        let (x, y) = (self.number % across, self.number / across % down);
        let to_x = x.checked_add_signed(step.x as isize)?;
        let to_y = y.checked_add_signed(step.y as isize)?;
        let number = self.number - (y * across + x) + to_y * across + to_x;
        (to_x < across && to_y < down).then_some(Self { number, ..self })
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, shape) = (self.series.prefix(), self.series.shape_text());
        write!(f, "{prefix}{shape}{}", digits(self.number, 4))
    }
}

/// Whether a symbol's text begins with the label of a later format version.
pub fn is_newer(text: &[u8]) -> bool {
    let rest = text.get(MAGIC.len()..LABEL_LEN);
    rest.is_some_and(|rest| {
        text.starts_with(MAGIC)
            && (FORMAT_VERSION + 1..=b'9').contains(&rest[0])
            && rest.iter().all(u8::is_ascii_alphanumeric)
    })
}

/// In base 32, with the digits 0 to 9 and A to V.
fn digits(number: usize, width: usize) -> String {
    let digit = |place: usize| char::from_digit((number >> (5 * place) & 31) as u32, 32);
    let digits = (0..width).rev().filter_map(digit);
    digits.map(|digit| digit.to_ascii_uppercase()).collect()
}

fn number(digits: &[u8], radix: u32) -> Option<usize> {
    digits.iter().try_fold(0, |sum, &digit| {
        Some(sum * radix as usize + char::from(digit).to_digit(radix)? as usize)
    })
}
