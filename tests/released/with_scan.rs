//! Every item that the feature `scan` added.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::str::FromStr;

use qrmend::*;

implements!(Joiner<u8>: Default + Debug);
has!(Joiner<u8> {
    new: fn() -> Joiner<u8>,
    add: fn(&mut Joiner<u8>, u8, Vec<&'static Found>) -> Vec<PartSet<u8>>,
    flush: fn(&mut Joiner<u8>) -> Vec<PartSet<u8>>,
    finish: fn(Joiner<u8>) -> Vec<PartSet<u8>>,
});

implements!(Joined: Clone + Debug + Eq);
has!(Joined {
    text: fn(&Joined) -> Option<&str>,
    bytes: fn(&Joined) -> &[u8],
    charset: fn(&Joined) -> Option<Charset>,
    is_charset_guessed: fn(&Joined) -> bool,
    is_charset_doubtful: fn(&Joined) -> bool,
    parts: fn(&Joined) -> usize,
    is_parity_checked: fn(&Joined) -> bool,
});

implements!(JoinError: Clone + Eq + Error);
has_variants!(JoinError {
    NotParts, Mixed, Parity,
    Missing { indices: Vec<usize>, total: usize, .. },
});

const _: fn(Vec<&'static Found>) -> Result<Joined, JoinError> = join;

implements!(PartSet<u8>: Clone + Debug);
has!(PartSet<u8> {
    sources: fn(&PartSet<u8>) -> &[u8],
    message: fn(&PartSet<u8>) -> Result<&Joined, &JoinError>,
});

implements!(Merged<u8>: Clone + Debug);
has!(Merged<u8> {
    found: fn(&Merged<u8>) -> &Found,
    into_found: fn(Merged<u8>) -> Found,
    sources: fn(&Merged<u8>) -> &[u8],
});

implements!(Merger<u8>: Debug);
has!(Merger<u8> {
    new: fn(&Scanner) -> Merger<u8>,
    add: fn(&mut Merger<u8>, u8, &Report) -> Vec<Merged<u8>>,
});

implements!(Mode: Copy + Debug + Eq + Hash);
has_variants!(Mode {
    Numeric,
    Alphanumeric,
    Byte,
    Kanji,
    Hanzi
});

implements!(Charset: Copy + Debug + Eq + Hash + FromStr<Err = ParseCharsetError> + Display);

implements!(ParseCharsetError: Clone + Eq + Error);

implements!(Segment: Clone + Debug + Eq + Hash);
has!(Segment {
    mode: fn(&Segment) -> Mode,
    eci: fn(&Segment) -> Option<u32>,
    range: fn(&Segment) -> Range<usize>,
});

implements!(Repairs: Copy + Debug + Default + Eq + Hash);
has!(Repairs {
    errors: fn(&Repairs) -> usize,
    erasures: fn(&Repairs) -> usize,
    total: fn(&Repairs) -> usize,
});

implements!(BlockUse: Copy + Debug + Default + Eq + Hash);
has!(BlockUse {
    parity: fn(&BlockUse) -> usize,
    errors: fn(&BlockUse) -> usize,
    erasures: fn(&BlockUse) -> usize,
    known: fn(&BlockUse) -> usize,
    is_solved: fn(&BlockUse) -> bool,
    short_by: fn(&BlockUse) -> usize,
});

implements!(GridError: Clone + Eq + Error);
has_variants!(GridError {
    Empty,
    Character { line: usize, column: usize, character: char, .. },
    Ragged { row: usize, line: usize, len: usize, expected: usize, .. },
    Size { width: usize, height: usize, .. },
});

implements!(Grid: Display + Clone + Debug + PartialEq + From<&'static Matrix> + FromStr<Err = GridError>);
has!(Grid {
    sample: fn(Frame<'_>, [[f32; 2]; 4], Option<Version>) -> Option<Grid>,
});

implements!(PixelFormat: Copy + Debug + Default + Eq + Hash);
has_variants!(PixelFormat {
    Grey,
    Rgb,
    Bgr,
    Rgba,
    Bgra,
    Yuyv
});

implements!(Frame<'static>: Copy + Debug);
has!(Frame<'static> {
    new: fn(&'static [u8], usize, usize, usize) -> Result<Frame<'static>, FrameError>,
    with_format: fn(&'static [u8], usize, usize, usize, PixelFormat) -> Result<Frame<'static>, FrameError>,
    width: fn(&Frame<'static>) -> usize,
    height: fn(&Frame<'static>) -> usize,
});

implements!(FrameError: Copy + Eq + Error);
has_variants!(FrameError { Stride, TooShort });

implements!(Found: Clone + Debug);
has!(Found {
    text: fn(&Found) -> Option<&str>,
    charset: fn(&Found) -> Option<Charset>,
    is_charset_guessed: fn(&Found) -> bool,
    is_charset_doubtful: fn(&Found) -> bool,
    bytes: fn(&Found) -> &[u8],
    segments: fn(&Found) -> &[Segment],
    eci: fn(&Found) -> Option<u32>,
    version: fn(&Found) -> Version,
    level: fn(&Found) -> Level,
    mask: fn(&Found) -> Mask,
    corners: fn(&Found) -> [[f32; 2]; 4],
    is_mirrored: fn(&Found) -> bool,
    is_inverted: fn(&Found) -> bool,
    part: fn(&Found) -> Option<Part>,
    symbology_identifier: fn(&Found) -> &str,
    repairs: fn(&Found) -> Repairs,
    code: fn(&Found) -> &Code,
    grid: fn(&Found) -> Grid,
    blocks: fn(&Found) -> &[BlockUse],
});

implements!(Report: Clone + Debug + Default);
has!(Report {
    found: fn(&Report) -> &[Found],
    unread: fn(&Report) -> &[Unread],
    into_found: fn(Report) -> Vec<Found>,
});

implements!(Cause: Copy + Debug + Eq + Hash);
has_variants!(Cause {
    NoFormat, Malformed, Ambiguous,
    TooDamaged { failed: usize, blocks: usize, codewords: usize, .. },
});

implements!(Unread: Clone + Debug + Display);
has!(Unread {
    cause: fn(&Unread) -> Cause,
    level: fn(&Unread) -> Option<Level>,
    corners: fn(&Unread) -> [[f32; 2]; 4],
    legible: fn(&Unread) -> Option<&str>,
    grid: fn(&Unread) -> Grid,
    blocks: fn(&Unread) -> &[BlockUse],
    block_map: fn(&Unread) -> Vec<Option<usize>>,
    is_mirrored: fn(&Unread) -> bool,
    version: fn(&Unread) -> Version,
});

implements!(Scanner: Clone + Default + Debug);
has!(Scanner {
    new: fn() -> Scanner,
    effort: fn(Scanner, Effort) -> Scanner,
    charset: fn(Scanner, Charset) -> Scanner,
    prefix: fn(Scanner, &'static str) -> Scanner,
    prefix: fn(Scanner, Vec<u8>) -> Scanner,
    corners: fn(Scanner, [[f32; 2]; 4]) -> Scanner,
    clear_corners: fn(Scanner) -> Scanner,
    families: fn(Scanner, Vec<Family>) -> Scanner,
    max_symbols: fn(Scanner, usize) -> Scanner,
    cancel_on: fn(Scanner, Cancel) -> Scanner,
    scan_frame: fn(&mut Scanner, Frame<'_>) -> Vec<Found>,
    examine_frame: fn(&mut Scanner, Frame<'_>) -> Report,
    examine_grid: fn(&Scanner, &Grid) -> Report,
});

implements!(Effort: Copy + Debug + Default + Ord + Hash);
has_variants!(Effort { Fast, Normal, Max });

implements!(Cancel: Clone + Debug + Default);
has!(Cancel {
    new: fn() -> Cancel,
    when: fn(fn() -> bool) -> Cancel,
    cancel: fn(&Cancel),
    is_cancelled: fn(&Cancel) -> bool,
});

const _: fn(&'static [Found]) -> Result<Joined, JoinError> = join;
const _: fn(&Joiner) -> Option<&()> = |joiner| joiner.waiting().next();
