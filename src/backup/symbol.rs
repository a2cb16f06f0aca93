//! A symbol's codewords: a label, and a body through which the columns run.
//!
//! A data symbol is text, for any reader and a shell. The columns protect that text as it is packed,
//! and a parity symbol holds plain bytes, so each byte of a body is one codeword. A codeword that is
//! lost then costs one word, where it would cost several of the file's own bytes.

use std::ops::Range;
use std::sync::LazyLock;

use bitvec::prelude::*;
use data_encoding::BASE32;

use super::label::{LABEL_LEN, Label};
use crate::encode::Code;
use crate::symbol::{Level, Version};

pub const VERSION: Version = Version::qr(18).unwrap();
pub const LEVEL: Level = Level::L;

/// Modules across a symbol, and from one symbol to the next.
pub const SIDE: usize = VERSION.width();
pub const PITCH: usize = SIDE + 4;

pub const DATA_CODEWORDS: usize = 721;
/// The data codewords of each block but the last, which has one more.
pub const BLOCK_STRIDE: usize = 120;

/// The bytes of the stream in a data symbol, and the characters that they make.
pub const CHUNK_LEN: usize = 635;
const TEXT_LEN: usize = CHUNK_LEN / 5 * 8;

pub const BODY_LEN: usize = 700;
pub const WORDS: usize = BODY_LEN / 2;
pub type Body = [u8; BODY_LEN];

/// A label's codewords, with the mode and the count before it.
pub const LABEL_CODEWORDS: usize = 17;

/// ECI 3, so that readers take each byte for one Latin-1 character; then byte mode, and 700.
const BEFORE_PARITY: [u8; 4] = [0x70, 0x34, 0x02, 0xBC];
/// The pad codewords after the terminator. The first is still in the body.
const AFTER_TEXT: [u8; 5] = [0xEC, 0x11, 0xEC, 0x11, 0xEC];

const ALPHANUMERIC_MODE: u16 = 0b0010;
const PAIR_BITS: usize = 11;
const COUNT_BITS: usize = 11;
/// The mode and the count.
const SEGMENT_BITS: usize = 4 + COUNT_BITS;

/// Each symbol's words are turned this much further, so that damage at the same spot of every
/// symbol is shared among the columns.
const SKEW: usize = 143;

/// The two kinds have their labels in different places, so that no one tear hides them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Data,
    Parity,
}

impl Kind {
    pub fn of(label: Label) -> Self {
        if label.is_data() {
            Self::Data
        } else {
            Self::Parity
        }
    }

    pub fn label(self) -> Range<usize> {
        match self {
            Self::Data => 0..LABEL_CODEWORDS,
            Self::Parity => DATA_CODEWORDS - LABEL_CODEWORDS..DATA_CODEWORDS,
        }
    }

    pub fn body(self) -> Range<usize> {
        let start = match self {
            Self::Data => LABEL_CODEWORDS,
            Self::Parity => BEFORE_PARITY.len(),
        };
        start..start + BODY_LEN
    }

    /// The four codewords that are neither, and where they start.
    pub fn filler(self) -> (usize, &'static [u8]) {
        match self {
            Self::Data => (self.body().end, &AFTER_TEXT[1..]),
            Self::Parity => (0, &BEFORE_PARITY),
        }
    }
}

/// Where in a symbol's body the high and the low byte of a column's word are.
pub fn word_in(number: usize, column: usize) -> [usize; 2] {
    // Codewords at the same place in neighbouring blocks touch, and are mostly lost together.
    static ORDER: LazyLock<Vec<usize>> = LazyLock::new(|| {
        let mut order = Vec::from_iter(0..BODY_LEN);
        order.sort_by_key(|at| at % BLOCK_STRIDE);
        order
    });
    ORDER.as_chunks().0[(column + SKEW * number) % WORDS]
}

pub fn label_codewords(label: Label) -> [u8; LABEL_CODEWORDS] {
    let count = match Kind::of(label) {
        Kind::Data => LABEL_LEN + TEXT_LEN,
        Kind::Parity => LABEL_LEN,
    };
    let mut codewords = [0; LABEL_CODEWORDS];
    let bits = codewords.view_bits_mut::<Msb0>();
    bits[..SEGMENT_BITS].store_be(ALPHANUMERIC_MODE << COUNT_BITS | count as u16);
    pack(label.to_string().as_bytes(), &mut bits[SEGMENT_BITS..]);
    codewords
}

/// The inverse of [`label_codewords`].
pub fn label_in(codewords: &[u8]) -> Option<Label> {
    let text = unpack(&codewords.view_bits()[SEGMENT_BITS..])?;
    Label::parse(text.first_chunk()?)
}

/// The body of the data symbol that holds this part of the stream.
pub fn body_of(chunk: &[u8]) -> Body {
    body_of_text(BASE32.encode(chunk).as_bytes())
}

fn body_of_text(text: &[u8]) -> Body {
    let mut body = [0; BODY_LEN];
    pack(text, body.view_bits_mut());
    body[BODY_LEN - 1] = AFTER_TEXT[0];
    body
}

/// The inverse of [`body_of`].
pub fn chunk_in(body: &Body) -> Option<Vec<u8>> {
    let text = unpack(&body.view_bits()[..TEXT_LEN / 2 * PAIR_BITS])?;
    BASE32.decode(&text).ok()
}

pub fn code(label: Label, body: &Body) -> Code {
    let kind = Kind::of(label);
    let (start, filler) = kind.filler();
    let mut data = [0; DATA_CODEWORDS];
    data[kind.label()].copy_from_slice(&label_codewords(label));
    data[kind.body()].copy_from_slice(body);
    data[start..][..filler.len()].copy_from_slice(filler);
    Code::with_best_mask(VERSION, LEVEL, &data)
}

/// What a symbol that was read holds, if it is part of a backup.
pub fn parse(bytes: &[u8]) -> Option<(Label, Body)> {
    let (label, body, kind) = if bytes.len() == LABEL_LEN + TEXT_LEN {
        let (label, text) = bytes.split_first_chunk()?;
        (label, body_of_text(text), Kind::Data)
    } else {
        let (body, label) = bytes.split_first_chunk()?;
        (label.try_into().ok()?, *body, Kind::Parity)
    };
    let label = Label::parse(label)?;
    (Kind::of(label) == kind).then_some((label, body))
}

/// Digits and capitals two at a time, as in alphanumeric mode. Any other byte counts as 0.
fn pack(text: &[u8], bits: &mut BitSlice<u8, Msb0>) {
    let value = |character: u8| char::from(character).to_digit(36).unwrap_or(0);
    for (bits, &[first, second]) in bits.chunks_mut(PAIR_BITS).zip(text.as_chunks().0) {
        bits.store_be(45 * value(first) + value(second));
    }
}

fn unpack(bits: &BitSlice<u8, Msb0>) -> Option<Vec<u8>> {
    let pairs = bits
        .chunks_exact(PAIR_BITS)
        .map(|pair| pair.load_be::<u32>());
    let values = pairs.flat_map(|pair| [pair / 45, pair % 45]);
    let character = |value| Some(char::from_digit(value, 36)?.to_ascii_uppercase() as u8);
    values.map(character).collect()
}
