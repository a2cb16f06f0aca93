//! The shortest mix of modes for a run of bytes.
//!
//! This is a shortest path over (position, mode of the open segment). Lengths are kept in sixths
//! of a bit, in which a digit costs 20 and an alphanumeric character 33, and are rounded up to a
//! whole bit when a segment closes. That gives exactly the standard's 4, 7 and 10 bits for one to
//! three digits and 6 and 11 for one or two characters. Rounding never reverses the order of two
//! lengths, so keeping only the shortest way into each state loses nothing: the result is optimal.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::kanji;
use crate::payload::grammar::{ALPHANUMERIC, GROUP_SEPARATOR, Grammar, Mode};

/// A stretch of the data in one mode.
#[derive(Clone, Debug)]
pub(super) struct Segment {
    pub mode: Mode,
    pub bytes: Range<usize>,
    /// The value of its count field.
    pub count: usize,
}

/// What to do with two-byte Shift JIS characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DoubleBytes {
    /// The data is not Shift JIS.
    None,
    /// The data came as Shift JIS, so readers get the same bytes either way.
    KanjiOrBytes,
    /// The data came as Unicode, and only Kanji mode tells readers the charset.
    KanjiOnly,
}

const MODES: [Mode; 4] = [Mode::Numeric, Mode::Alphanumeric, Mode::Byte, Mode::Kanji];
const SIXTHS: u64 = 6;
/// Longer than any stream, yet far from overflow when added up over any input.
const NEVER: u64 = 1 << 40;

/// The modes that can hold one byte of the data.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Digit,
    Alphanumeric,
    Byte,
    /// `%` under GS1, which alphanumeric mode doubles.
    Percent,
    /// Half of a Shift JIS character.
    KanjiOrByte,
    KanjiOnly,
}

impl Class {
    /// The cost of such a byte in each of [`MODES`], in sixths of a bit.
    fn costs(self) -> [u64; 4] {
        const COSTS: [[u64; 4]; 6] = [
            [20, 33, 48, NEVER],
            [NEVER, 33, 48, NEVER],
            [NEVER, NEVER, 48, NEVER],
            [NEVER, 66, 48, NEVER],
            [NEVER, NEVER, 48, 39],
            [NEVER, NEVER, NEVER, 39],
        ];
        COSTS[self as usize]
    }
}

const PLAIN_CLASSES: [Class; 256] = {
    let mut classes = [Class::Byte; 256];
    let mut value = 0;
    while value < ALPHANUMERIC.len() {
        let class = if value < 10 {
            Class::Digit
        } else {
            Class::Alphanumeric
        };
        classes[ALPHANUMERIC[value] as usize] = class;
        value += 1;
    }
    classes
};

/// Whether a numeric, alphanumeric or byte segment can hold all of `data`.
pub(in crate::payload) fn fits_mode(data: &[u8], mode: Mode) -> bool {
    data.iter()
        .all(|&byte| PLAIN_CLASSES[usize::from(byte)].costs()[mode as usize] < NEVER)
}

/// The segments that hold `data` in the fewest bits, or `None` if a needed mode is missing.
pub(super) fn shortest(
    data: &[u8],
    grammar: &Grammar,
    gs1: bool,
    pairs: DoubleBytes,
) -> Option<Vec<Segment>> {
    let headers = MODES.map(|mode| {
        grammar
            .header_bits(mode)
            .map_or(NEVER, |b| b as u64 * SIXTHS)
    });
    let mut steps = Vec::new();
    if gs1 || pairs != DoubleBytes::None {
        steps = special_steps(data, gs1, pairs);
    } else if let Some(mode) = obvious_mode(data, grammar) {
        return Some(vec![Segment {
            mode,
            bytes: 0..data.len(),
            count: data.len(),
        }]);
    } else {
        steps.extend(
            data.iter()
                .map(|&byte| Step::new(PLAIN_CLASSES[usize::from(byte)], 1)),
        );
    }

    let mut open = [NEVER; 4];
    let mut closed = 0;
    for step in &mut steps {
        let costs = step.class.costs();
        for mode in 0..MODES.len() {
            let fresh = closed + headers[mode];
            step.opens |= u8::from(fresh < open[mode]) << mode;
            open[mode] = open[mode].min(fresh) + costs[mode] * u64::from(step.len);
        }
        // The low bits carry the mode through the comparison.
        let best = (0..MODES.len()).fold(u64::MAX, |best, m| best.min(open[m] << 2 | m as u64));
        step.best = (best & 3) as u8;
        closed = (best >> 2).next_multiple_of(SIXTHS);
        if closed >= NEVER {
            return None;
        }
    }
    Some(trace_back(&steps, data, gs1))
}

/// One character of the data, and what the search decided there.
#[derive(Clone, Copy)]
struct Step {
    class: Class,
    len: u8,
    /// A bit for each mode: the shortest stream with this character in it opens a segment here.
    opens: u8,
    /// The last mode of the shortest stream that ends after this character.
    best: u8,
}

impl Step {
    fn new(class: Class, len: u8) -> Self {
        Self {
            class,
            len,
            opens: 0,
            best: 0,
        }
    }
}

/// The mode of a single segment that no mix can beat, where a quick look proves it.
fn obvious_mode(data: &[u8], grammar: &Grammar) -> Option<Mode> {
    if fits_mode(data, Mode::Numeric) {
        return (!data.is_empty()).then_some(Mode::Numeric);
    }
    // Taking a run of bytes out of a byte segment saves at most 28 sixths for each digit and 15
    // for each other character, and costs a header; a second one unless the run is at either end.
    let byte_header = grammar.header_bits(Mode::Byte)? as u64 * SIXTHS;
    let least_header = grammar.header_bits(Mode::Alphanumeric)? as u64 * SIXTHS;
    let mut allowance = least_header;
    let mut saving = 0;
    let mut worthwhile = false;
    let mut needs_bytes = false;
    for &byte in data {
        let class = PLAIN_CLASSES[usize::from(byte)];
        let breaks = class == Class::Byte;
        saving = if breaks {
            0
        } else {
            saving + if class == Class::Digit { 28 } else { 15 }
        };
        allowance = if breaks {
            least_header + byte_header
        } else {
            allowance
        };
        needs_bytes |= breaks;
        worthwhile |= saving > allowance;
    }
    let at_the_end = saving > least_header;
    (needs_bytes && !worthwhile && !at_the_end).then_some(Mode::Byte)
}

fn special_steps(data: &[u8], gs1: bool, pairs: DoubleBytes) -> Vec<Step> {
    let mut steps = Vec::with_capacity(data.len());
    let mut rest = data;
    while !rest.is_empty() {
        let step = match *rest {
            [lead, trail, ..] if pairs != DoubleBytes::None && kanji::is_lead(lead) => {
                match (kanji::value(lead, trail), pairs) {
                    (None, _) => Step::new(Class::Byte, 2),
                    (_, DoubleBytes::KanjiOnly) => Step::new(Class::KanjiOnly, 2),
                    _ => Step::new(Class::KanjiOrByte, 2),
                }
            }
            // As `%`, this separator would pair up with the next `%` and read as a percent sign.
            [GROUP_SEPARATOR, GROUP_SEPARATOR | b'%', ..] => Step::new(Class::Byte, 1),
            [GROUP_SEPARATOR, ..] if gs1 => Step::new(Class::Alphanumeric, 1),
            [b'%', ..] if gs1 => Step::new(Class::Percent, 1),
            _ => Step::new(PLAIN_CLASSES[usize::from(rest[0])], 1),
        };
        rest = &rest[step.len.into()..];
        steps.push(step);
    }
    steps
}

fn trace_back(steps: &[Step], data: &[u8], gs1: bool) -> Vec<Segment> {
    let mut segments = Vec::new();
    let mut steps = steps.iter().rev().peekable();
    let mut end = data.len();
    while let Some(&&Step { best, .. }) = steps.peek() {
        let mut start = end;
        for step in steps.by_ref() {
            start -= usize::from(step.len);
            if step.opens >> best & 1 == 1 {
                break;
            }
        }
        let mode = MODES[usize::from(best)];
        let bytes = &data[start..end];
        let count = match mode {
            Mode::Kanji => bytes.len() / 2,
            Mode::Alphanumeric if gs1 => bytes.len() + bytes.iter().filter(|&&b| b == b'%').count(),
            _ => bytes.len(),
        };
        segments.push(Segment {
            mode,
            bytes: start..end,
            count,
        });
        end = start;
    }
    segments.reverse();
    segments
}
