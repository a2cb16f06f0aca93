//! The colours that a terminal's escape sequences set, as brightness.

use std::str::Chars;

pub(super) const ESCAPE: char = '\x1b';

/// A theme may be dark or light, so its own colours must differ from both black and white.
const THEME_INK: u8 = 170;
const THEME_GROUND: u8 = 85;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Colours {
    pub ink: u8,
    pub ground: u8,
    is_reversed: bool,
}

impl Colours {
    pub const THEME: Self = Self {
        ink: THEME_INK,
        ground: THEME_GROUND,
        is_reversed: false,
    };

    /// As they are shown.
    pub fn shown(self) -> Self {
        let (ink, ground) = match self.is_reversed {
            true => (self.ground, self.ink),
            false => (self.ink, self.ground),
        };
        Self {
            ink,
            ground,
            is_reversed: false,
        }
    }

    /// Takes the sequence that follows an escape, and obeys it if it sets colours (ECMA-48's SGR).
    pub fn take_sequence(&mut self, text: &mut Chars<'_>) {
        let Some(rest) = text.as_str().strip_prefix('[') else {
            // `tput sgr0` also chooses a character set.
            *text = text
                .as_str()
                .strip_prefix("(B")
                .unwrap_or(text.as_str())
                .chars();
            return;
        };
        let end = rest.find(|next| !(' '..='?').contains(&next));
        let (parameters, rest) = rest.split_at(end.unwrap_or(rest.len()));
        *text = rest.chars();
        if text.next() == Some('m') {
            let parameters = parameters.replace("::", ":");
            self.obey(
                parameters
                    .split([';', ':'])
                    .map(|number| number.parse().unwrap_or(0)),
            );
        }
    }

    fn obey(&mut self, mut numbers: impl Iterator<Item = u8>) {
        while let Some(number) = numbers.next() {
            match number {
                0 => *self = Self::THEME,
                7 | 27 => self.is_reversed = number == 7,
                30..=37 | 90..=97 => self.ink = indexed(number % 10),
                40..=47 | 100..=107 => self.ground = indexed(number % 10),
                38 => self.ink = extended(&mut numbers),
                48 => self.ground = extended(&mut numbers),
                39 => self.ink = THEME_INK,
                49 => self.ground = THEME_GROUND,
                _ => {}
            }
        }
    }
}

fn extended(numbers: &mut impl Iterator<Item = u8>) -> u8 {
    let mut next = || numbers.next().unwrap_or(0);
    match next() {
        5 => indexed(next()),
        _ => brightness([next(), next(), next()]),
    }
}

/// Of xterm's 256 colours: twice eight, a cube of six, and greys.
fn indexed(index: u8) -> u8 {
    match index {
        ..16 => brightness([0, 1, 2].map(|bit| 255 * (index >> bit & 1))),
        16..232 => brightness([36, 6, 1].map(|place| 51 * ((index - 16) / place % 6))),
        _ => 8 + 10 * (index - 232),
    }
}

fn brightness(colour: [u8; 3]) -> u8 {
    let [red, green, blue] = colour.map(u32::from);
    ((77 * red + 150 * green + 29 * blue) >> 8) as u8
}
