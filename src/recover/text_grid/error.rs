//! Why a text is not a grid.

/// Why a text is not a [`Grid`](crate::Grid). Rows, lines and columns count from 1.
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
    /// The text holds more than one symbol.
    #[error("the text holds {count} symbols; open it as a file, which gives a page for each")]
    #[non_exhaustive]
    Several {
        /// How many.
        count: usize,
    },
}
