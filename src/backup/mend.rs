//! Lets columns and rows correct each other in turn, until the hash is right.
//!
//! A row is a symbol, with the parity of its own blocks. It gives the columns its solved blocks and
//! its clear codewords, and what they restore may solve more of its blocks.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::columns::Decoder;
use super::evidence::most_errors;
use super::fragment::{BLOCKS, CERTAIN, Fragment, Seen};
use super::label::Series;
use super::stream::{self, Header};
use super::symbol::{self, BODY_LEN, Body, Kind, WORDS};

/// The bits of evidence that a column needs. Whenever nothing moves, less will do.
const BARS: [f32; 3] = [16.0, 6.0, 0.0];

/// A column is tried with the words that are at least so sure. How sure a word seems is only an
/// estimate, and even odds are the best cut only if it is a good one.
const CUTS: [u8; 6] = [CERTAIN, 128, 200, 235, 64, 16];

/// The sureness of what a column restores with the highest bar, and with a lower one.
const PROVEN: u8 = CERTAIN - 1;
const GUESSED: u8 = 200;

/// The columns share the damage about evenly, and a long one takes long to fail. So a pass ends
/// once columns of so many words in all have failed in a row.
const PATIENCE: usize = 200_000;

/// What there is of one symbol.
pub enum Source<'a> {
    Whole(&'a Body),
    Half(Fragment),
    Lost,
}

struct Row<'a> {
    number: usize,
    kind: Kind,
    source: Source<'a>,
    /// What the columns say, where they are solved.
    restored: Body,
}

struct Column {
    word: usize,
    /// Which bytes of that word it has: both, or one.
    bytes: &'static [usize],
    /// 0 while it is open.
    sureness: u8,
}

struct Product<'a> {
    series: Series,
    /// The data symbols first.
    rows: Vec<Row<'a>>,
    columns: Vec<Column>,
    decoder: Decoder,
}

/// The file, if there is enough of its symbols, by number.
pub fn restore(series: Series, mut sources: BTreeMap<usize, Source>) -> Option<(Header, Vec<u8>)> {
    // After this, memory is in step with what was seen, whatever the label says.
    if sources.len() < series.data_symbols {
        return None;
    }
    let whole = (0..series.data_symbols).map(|number| match sources.get(&number)? {
        Source::Whole(body) => Some(*body),
        _ => None,
    });
    if let Some(file) = unpack(series, whole) {
        return Some(file);
    }
    for number in 0..series.data_symbols {
        sources.entry(number).or_insert(Source::Lost);
    }
    let mut product = Product::new(series, sources);
    product.solve_rows();
    BARS.into_iter().find_map(|bar| {
        loop {
            product.solve_columns(bar);
            if let Some(file) = product.file() {
                return Some(file);
            }
            if !product.solve_rows() {
                return None;
            }
        }
    })
}

fn unpack<'a>(
    series: Series,
    bodies: impl Iterator<Item = Option<&'a Body>>,
) -> Option<(Header, Vec<u8>)> {
    let mut stream = Vec::new();
    for body in bodies {
        stream.append(&mut symbol::chunk_in(body?)?);
    }
    stream::unpack(series, &stream)
}

impl<'a> Product<'a> {
    fn new(series: Series, sources: BTreeMap<usize, Source<'a>>) -> Self {
        let len = sources.last_key_value().map_or(0, |(number, _)| number + 1);
        // Points below 256 lie in GF(256), and then a word's bytes do not mix.
        let parts: &[&[usize]] = if len <= 256 {
            &[&[0], &[1]]
        } else {
            &[&[0, 1]]
        };
        let columns = (0..WORDS).flat_map(|word| {
            parts.iter().map(move |&bytes| Column {
                word,
                bytes,
                sureness: 0,
            })
        });
        let rows = sources.into_iter().map(|(number, source)| Row {
            number,
            kind: Kind::of(series.label(number)),
            source,
            restored: [0; BODY_LEN],
        });
        Self {
            series,
            rows: rows.collect(),
            columns: columns.collect(),
            decoder: Decoder::new(series.data_symbols, len),
        }
    }

    fn file(&self) -> Option<(Header, Vec<u8>)> {
        if self.columns.iter().any(|column| column.sureness == 0) {
            return None;
        }
        let data = &self.rows[..self.series.data_symbols];
        unpack(self.series, data.iter().map(|row| Some(&row.restored)))
    }

    fn solve_columns(&mut self, bar: f32) {
        let mut failed_words = 0;
        for column in &mut self.columns {
            let mut words = Vec::from_iter(self.rows.iter().map(|row| row.word(column)));
            let is_refuted = |(word, row): (&Word, &Row)| {
                word.sureness == CERTAIN && word.value != row.restored_word(column)
            };
            if column.sureness == PROVEN && !words.iter().zip(&self.rows).any(is_refuted) {
                continue;
            }
            words.sort_by_key(|word| Reverse(word.sureness));
            let width = u8::BITS * column.bytes.len() as u32;
            let solved = decode(&mut self.decoder, self.series, &words, width, bar);
            column.sureness = solved.as_ref().map_or(0, |&(_, sureness)| sureness);
            match solved {
                Some((values, _)) => {
                    failed_words = 0;
                    for row in &mut self.rows {
                        row.restore_word(column, values[row.number]);
                    }
                }
                None if failed_words >= PATIENCE => return,
                None => failed_words += words.len(),
            }
        }
    }

    /// Tells whether any block was solved.
    fn solve_rows(&mut self) -> bool {
        let mut has_moved = false;
        for row in &mut self.rows {
            let Source::Half(fragment) = &mut row.source else {
                continue;
            };
            let mut restored = [Seen::default(); BODY_LEN];
            for column in &self.columns {
                for at in column.places(row.number) {
                    let (byte, sureness) = (row.restored[at], column.sureness);
                    restored[at] = Seen { byte, sureness };
                }
            }
            let body = row.kind.body();
            let restored = |at| match body.contains(&at) {
                true => restored[at - body.start],
                false => Seen::default(),
            };
            for block in 0..BLOCKS {
                has_moved |= fragment.solve(block, restored);
            }
        }
        has_moved
    }
}

/// A row's word in one column.
struct Word {
    number: usize,
    value: u16,
    sureness: u8,
}

/// The whole column by number, and how sure it is. `words` has the surest first.
fn decode(
    decoder: &mut Decoder,
    series: Series,
    words: &[Word],
    width: u32,
    bar: f32,
) -> Option<(Vec<u16>, u8)> {
    let at_least = |cut| words.partition_point(|word| word.sureness >= cut);
    let (certain, usable) = (at_least(CERTAIN), at_least(CUTS[CUTS.len() - 1]));
    let fewest = series.data_symbols + (bar / width as f32).ceil() as usize;
    let mut tried = Vec::new();
    CUTS.into_iter().find_map(|cut| {
        let count = match at_least(cut) {
            count if count == certain && count >= series.data_symbols => count,
            count => count.max(fewest),
        };
        if count > usable || tried.contains(&count) {
            return None;
        }
        tried.push(count);
        let (mut values, mut known) = (vec![0; decoder.len()], vec![false; decoder.len()]);
        for word in &words[..count] {
            (values[word.number], known[word.number]) = (word.value, true);
        }
        let most = most_errors(width, count, count - series.data_symbols, bar);
        decoder.decode(&mut values, known, most.unwrap_or(0))?;
        let is_proven = bar == BARS[0] || count == certain;
        Some((values, if is_proven { PROVEN } else { GUESSED }))
    })
}

impl Column {
    /// Where its bytes are in a symbol's body, the high one first.
    fn places(&self, number: usize) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let places = symbol::word_in(number, self.word);
        self.bytes.iter().map(move |&byte| places[byte])
    }
}

impl Row<'_> {
    fn word(&self, column: &Column) -> Word {
        let mut word = Word {
            number: self.number,
            value: 0,
            sureness: CERTAIN,
        };
        for at in column.places(self.number) {
            let seen = match &self.source {
                Source::Whole(body) => Seen::certain(body[at]),
                Source::Half(fragment) => fragment.0[self.kind.body().start + at],
                Source::Lost => Seen::default(),
            };
            word.value = word.value << 8 | u16::from(seen.byte);
            let both = u16::from(word.sureness) * u16::from(seen.sureness);
            word.sureness = (both / u16::from(CERTAIN)) as u8;
        }
        word
    }

    fn restored_word(&self, column: &Column) -> u16 {
        let places = column.places(self.number);
        places.fold(0, |word, at| word << 8 | u16::from(self.restored[at]))
    }

    fn restore_word(&mut self, column: &Column, word: u16) {
        for (at, byte) in column.places(self.number).rev().zip(word.to_le_bytes()) {
            self.restored[at] = byte;
        }
    }
}
