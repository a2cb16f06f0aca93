//! Any text is a grid or gets an error, and the way a symbol is typed does not change what it says.

#![no_main]

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use qrmend::{Grid, Matrix, Scanner};
use qrmend_fuzz::choice::{AnySymbol, pick};

#[derive(Arbitrary, Debug)]
enum Input<'a> {
    Text(&'a str),
    /// Rows, each typed many times over, which reaches the size limits.
    Repeated(Vec<(&'a str, u8, u16)>),
    Typed(AnySymbol, Typing, Vec<Slip>),
}

#[derive(Arbitrary, Clone, Copy, Debug)]
struct Typing {
    letters: u8,
    gap: u8,
    line_end: u8,
    margin: u8,
    /// A bit each for swapping the axes and for reversing either one.
    orientation: u8,
    byte_order_mark: bool,
}

/// Some characters replaced by others.
#[derive(Arbitrary, Clone, Copy, Debug)]
struct Slip {
    at: u16,
    removed: u8,
    inserted: Option<u8>,
    character: u8,
}

fuzz_target!(|input: Input| match input {
    Input::Text(text) => examine(text),
    Input::Repeated(rows) => {
        let lines = rows.iter().take(4).map(|&(piece, across, down)| {
            let piece: String = piece.chars().take(8).collect();
            (piece.repeat(across.into()) + "\n").repeat(usize::from(down) % 300)
        });
        examine(&lines.collect::<String>());
    }
    Input::Typed(symbol, typing, slips) => {
        let (code, message) = symbol.get();
        let text = typing.type_out(code.matrix());
        if slips.is_empty() {
            let report = Scanner::new().examine_grid(&text.parse().expect("it is a symbol"));
            let found = &report.found()[0];
            assert_eq!((found.code(), found.bytes()), (&code, &message[..]));
            assert_eq!(found.repairs().total(), 0);
        } else {
            let mut characters = text.chars().collect();
            slips.iter().for_each(|slip| slip.apply(&mut characters));
            examine(&String::from_iter(characters));
        }
    }
});

fn examine(text: &str) {
    match text.parse::<Grid>() {
        Ok(grid) => {
            let report = Scanner::new().examine_grid(&grid);
            assert_eq!(report.found().len() + report.unread().len(), 1);
            assert!(
                report
                    .unread()
                    .iter()
                    .all(|unread| !unread.to_string().is_empty())
            );
        }
        Err(error) => {
            let message = error.to_string();
            assert!(!message.contains(char::is_control), "{message:?}");
        }
    }
}

impl Typing {
    fn type_out(self, matrix: &Matrix) -> String {
        let [light, dark] = pick(
            &[['.', '#'], ['_', 'X'], ['0', '1'], ['.', 'x']],
            self.letters,
        );
        let gap = pick(&["", " ", "\t", "\u{A0}"], self.gap);
        let line_end = pick(&["\n", "\r\n", "\r", " \n\n"], self.line_end);
        let margin = usize::from(self.margin) % 8;
        let [swapped, leftwards, upwards] = [1, 2, 4].map(|bit| self.orientation & bit != 0);
        let axis = |len: usize, reversed: bool| {
            let len = len + 2 * margin;
            let place = move |at| if reversed { len - 1 - at } else { at };
            (0..len).map(move |at| usize::wrapping_sub(place(at), margin))
        };
        let (width, height) = (matrix.width(), matrix.height());
        let (columns, rows) = if swapped {
            (height, width)
        } else {
            (width, height)
        };

        let mut text = String::from(if self.byte_order_mark { "\u{FEFF}" } else { "" });
        for row in axis(rows, upwards) {
            for column in axis(columns, leftwards) {
                let (x, y) = if swapped {
                    (row, column)
                } else {
                    (column, row)
                };
                text.push(if matrix.is_dark(x, y) { dark } else { light });
                text += gap;
            }
            text += line_end;
        }
        text
    }
}

impl Slip {
    fn apply(self, text: &mut Vec<char>) {
        let start = usize::from(self.at) % (text.len() + 1);
        let end = text.len().min(start + usize::from(self.removed));
        let character = pick(
            &['?', '#', '.', ' ', '\n', '\r', 'é', '\u{1B}'],
            self.character,
        );
        match self.inserted {
            Some(count) => drop(text.splice(start..end, vec![character; count.into()])),
            None => text[start..end]
                .iter_mut()
                .filter(|old| !old.is_whitespace())
                .for_each(|old| *old = character),
        }
    }
}
