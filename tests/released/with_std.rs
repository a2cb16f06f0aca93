//! Every item that the feature `std` added. The features for formats added none.

use std::borrow::Cow;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::fs::File;
use std::hash::Hash;
use std::io;
use std::path::PathBuf;
use std::str::FromStr;

use qrmend::image::{DynamicImage, GrayImage, RgbImage};
use qrmend::input::{Error as InputError, *};
use qrmend::*;

implements!(Flaw: Copy + Debug + Eq + Hash + Display);
has!(Flaw {
    is_fatal: fn(Flaw) -> bool,
    name: fn(Flaw) -> &'static str,
});
has_variants!(Flaw {
    Errors,
    LittleCorrection,
    Fragile,
    Finder,
    Format,
    LowContrast,
    Inverted,
    NoQuietZone,
    FewPixels,
    SmallPrint,
    WeakContrast,
    NarrowQuietZone,
    Mirrored,
    RareFamily,
});

implements!(Check: Clone + Debug + PartialEq);
has!(Check {
    new: fn(&DynamicImage, &Found, Option<f32>) -> Check,
    passes: fn(&Check) -> bool,
    flaws: fn(&Check) -> &[Flaw],
    correction: fn(&Check) -> Correction,
    contrast: fn(&Check) -> f32,
    quiet_zone: fn(&Check) -> usize,
    module_pixels: fn(&Check) -> f32,
    module_millimetres: fn(&Check) -> Option<f32>,
    is_inverted: fn(&Check) -> bool,
    damaged_finders: fn(&Check) -> usize,
});

implements!(Damage: Clone + Debug + Default + PartialEq);
has!(Damage {
    new: fn() -> Damage,
    flip: fn(Damage, usize) -> Damage,
    blot: fn(Damage, f32) -> Damage,
    tear: fn(Damage, f32) -> Damage,
    scratch: fn(Damage, usize) -> Damage,
    blur: fn(Damage, f32) -> Damage,
    defocus: fn(Damage, f32) -> Damage,
    motion: fn(Damage, f32) -> Damage,
    seed: fn(Damage, u64) -> Damage,
    apply: fn(&Damage, &DynamicImage) -> Result<RgbImage, DamageError>,
});

implements!(DamageError: Clone + PartialEq + Error);
has_variants!(DamageError {
    NoCode,
    OutOfRange { kind: &'static str, limit: f32, .. },
    TooManyFlips { limit: usize, .. },
});

has!(Code {
    flaws: fn(&Code, &Style, Medium<'_>) -> Result<Vec<Flaw>, RenderError>,
    correction_left: fn(&Code, &Style) -> Result<Correction, RenderError>,
    to_eps: fn(&Code, &Style) -> Result<String, RenderError>,
    to_pdf: fn(&Code, &Style) -> Result<Vec<u8>, RenderError>,
    to_png: fn(&Code, &Style) -> Result<Vec<u8>, RenderError>,
    to_image: fn(&Code, u32) -> GrayImage,
    to_svg: fn(&Code, &Style) -> Result<String, RenderError>,
    to_terminal: fn(&Code, &Style) -> Result<String, RenderError>,
    to_utf8: fn(&Code, &Style) -> Result<String, RenderError>,
    to_ascii: fn(&Code, &Style) -> Result<String, RenderError>,
    to_grid: fn(&Code) -> String,
});

has!(Encoder {
    encode_for: fn(&Encoder, &'static str, &Style) -> Result<Code, EncodeError>,
    encode_for: fn(&Encoder, Vec<u8>, &Style) -> Result<Code, EncodeError>,
});

const _: fn(Option<&DynamicImage>, &Report) -> RgbImage = explain;

const _: fn(&[(Option<&DynamicImage>, &Report)], &[&Found]) -> RgbImage = explain_merged;

implements_only!(InputError: Error + From<DataError> + From<CallerError> + From<LimitError> + From<io::Error> + Send + Sync + Unpin);
has_variants!(InputError {
    Io(io::Error),
    Data(DataError),
    Caller(CallerError),
    Limit(LimitError),
});

implements!(DataError: Clone + Eq + Error + From<GridError>);
has_variants!(DataError {
    Empty, Truncated, Unrecognised,
    Corrupt(String),
    Unsupported(String),
    NeedsConverting { format: &'static str, command: &'static str, .. },
    NotBuilt { format: &'static str, feature: &'static str, .. },
    Grid(GridError),
    Incomplete(Warning),
});

implements!(CallerError: Clone + Eq + Error);
has_variants!(CallerError {
    PasswordNeeded, WrongPassword, NotAPicture,
    NoSuchPage { pages: usize, .. },
    Selection(String),
});

implements!(LimitError: Clone + Eq + Error);
has_variants!(LimitError {
    GridTooLong, TooIntricate,
    Pixels { width: u32, height: u32, limit: u64, needed: u64, .. },
    Animation { frames: u64, limit: u64, needed: u64, .. },
    Pages { limit: u64, .. },
    Bytes { limit: u64, .. },
    Nesting { limit: usize, .. },
    Memory { bytes: u64, .. },
});

implements_only!(PageError: Error + Send + Sync + Unpin);
has!(PageError {
    page: fn(&PageError) -> usize,
    error: fn(&PageError) -> &InputError,
    into_error: fn(PageError) -> InputError,
});

implements!(Warning: Clone + Eq + Error);
has_variants!(Warning {
    MissingEnd,
    RowsLost { lost: u32, rows: u32, .. },
    PartLost(String),
});

implements!(Limits: Copy + Debug + Eq + Default);
has!(Limits {
    new: fn() -> Limits,
    megapixels: fn(Limits, u64) -> Limits,
    pages: fn(Limits, u64) -> Limits,
    megabytes: fn(Limits, u64) -> Limits,
});

implements!(Options: Clone + Default + Debug);
has!(Options {
    new: fn() -> Options,
    limits: fn(Options, Limits) -> Options,
    password: fn(Options, &'static str) -> Options,
    password: fn(Options, String) -> Options,
    select: fn(Options, Selection) -> Options,
    open: fn(&Options, &'static str) -> Result<Pages, InputError>,
    open: fn(&Options, PathBuf) -> Result<Pages, InputError>,
    open_bytes: fn(&Options, &'static [u8]) -> Result<Pages, InputError>,
    open_bytes: fn(&Options, Vec<u8>) -> Result<Pages, InputError>,
    open_reader: fn(&Options, File) -> Result<Pages, InputError>,
});

implements!(Unit: Copy + Debug + Eq + Hash + Display);
has_variants!(Unit {
    Pixel,
    Point,
    Module
});

implements_only!(Page: Debug + Send + Sync + Unpin);
has!(Page {
    number: fn(&Page) -> usize,
    picture: fn(&Page) -> Result<Cow<'_, DynamicImage>, InputError>,
    grid: fn(&Page) -> Option<&Grid>,
    unit: fn(&Page) -> Unit,
    pixels_per_unit: fn(&Page) -> f32,
    dpi: fn(&Page) -> Option<f32>,
    warnings: fn(&Page) -> &[Warning],
    is_frame: fn(&Page) -> bool,
    is_streamed: fn(&Page) -> bool,
});

const _: fn(PathBuf) -> Result<Pages, InputError> = input::open;

implements_only!(Pages: Iterator<Item = Result<Page, PageError>> + Debug + Send + Unpin);

implements_only!(Reading: Debug + Send + Sync + Unpin);
has!(Reading {
    page: fn(&Reading) -> &Page,
    report: fn(&Reading) -> &Report,
    report_in_pixels: fn(&Reading) -> Report,
    into_report: fn(Reading) -> Report,
    into_parts: fn(Reading) -> (Page, Report),
});

implements_only!(Readings<'static>: Iterator<Item = Result<Reading, PageError>> + Debug + Send + Unpin);
has!(Readings<'static> {
    with_repeats: fn(Readings<'static>) -> Readings<'static>,
});

implements!(Seen: Clone + Debug + Default);
has!(Seen {
    new: fn() -> Seen,
    keep_new: fn(&mut Seen, Report) -> Report,
});

implements!(Selection: Clone + Debug + Eq + Default + FromIterator<usize> + FromStr<Err = CallerError>);
has!(Selection {
    contains: fn(&Selection, usize) -> bool,
});

implements!(Color: Copy + Debug + Eq + Hash + From<[u8; 4]> + FromStr<Err = ParseColorError> + Display);
has!(Color {
    BLACK: Color,
    WHITE: Color,
});
implements!([u8; 4]: From<Color>);

implements!(ParseColorError: Clone + Eq + Error);

implements!(Correction: Copy + Debug + Eq + Hash + Display);
has!(Correction {
    capacity: fn(Correction) -> usize,
    left: fn(Correction) -> isize,
});

implements!(RenderError: Clone + Eq + Error);
has_variants!(RenderError {
    ZeroScale, Resolution, MarginTooWide, LoneFinder, BlankLogo, CaptionTooLong, NoRoomOnSheet,
    EmptySheet,
    TooLarge { width: u64, height: u64, largest_scale: u32, .. },
    TooNarrow { least: u32, .. },
    Logo(LogoTooLarge),
    WiderThanLabel { tenths: u32, .. },
});

implements!(Length: Copy + Debug + Eq + Hash + FromStr<Err = ParseLengthError>);
has!(Length {
    pixels: fn(u32) -> Length,
    millimetres: fn(f64) -> Length,
});

implements!(ParseLengthError: Clone + Eq + Error);

implements!(Logo: Clone + Eq + Hash + Debug);
has!(Logo {
    new: fn(&DynamicImage) -> Result<Logo, RenderError>,
    size: fn(Logo, u32) -> Logo,
});

implements!(Shape: Copy + Debug + Default + Eq + Hash + Display + FromStr<Err = ParseShapeError>);
has_variants!(Shape {
    Square,
    Rounded,
    Dots
});

implements!(ParseShapeError: Clone + Eq + Error);

implements!(Paper: Copy + Debug + Default + Eq + Hash + FromStr<Err = ParsePaperError>);
has_variants!(Paper { A4, Letter });

implements!(ParsePaperError: Clone + Eq + Error);

implements!(Sheet: Clone + Debug + Eq + Hash);
has!(Sheet {
    new: fn(u32, u32) -> Sheet,
    paper: fn(Sheet, Paper) -> Sheet,
    margins: fn(Sheet, Length, Length) -> Sheet,
    gaps: fn(Sheet, Length, Length) -> Sheet,
    to_pdf: fn(&Sheet, Vec<(Code, Style)>) -> Result<Vec<u8>, RenderError>,
});

implements!(Medium<'static>: Copy + Debug + Eq + Hash);
has_variants!(Medium<'static> { Png, Vector, Sheet(&'static Sheet) });

implements!(Style: Clone + Debug + Eq + Hash + Default);
has!(Style {
    MAX_PIXELS: u64,
    MAX_MARGIN: u32,
    MAX_DPI: u32,
    MAX_CAPTION: usize,
    new: fn() -> Style,
    scale: fn(Style, u32) -> Style,
    margin: fn(Style, u32) -> Style,
    dpi: fn(Style, u32) -> Style,
    foreground: fn(Style, Color) -> Style,
    foreground: fn(Style, [u8; 4]) -> Style,
    background: fn(Style, Color) -> Style,
    background: fn(Style, [u8; 4]) -> Style,
    width: fn(Style, Length) -> Style,
    shape: fn(Style, Shape) -> Style,
    finder_shape: fn(Style, Shape) -> Style,
    finder_color: fn(Style, Color) -> Style,
    finder_color: fn(Style, [u8; 4]) -> Style,
    logo: fn(Style, Logo) -> Style,
    caption: fn(Style, &'static str) -> Style,
    caption: fn(Style, String) -> Style,
    rgba: fn(Style, bool) -> Style,
    contrast: fn(&Style) -> Contrast,
    missing_glyph: fn(&Style) -> Option<char>,
});

implements!(Contrast: Copy + Debug + Eq + Hash);
has_variants!(Contrast {
    Good,
    Inverted,
    Low,
    Invisible
});

implements!(Frame<'static>: From<&'static GrayImage>);

has!(Scanner {
    scan: fn(&mut Scanner, &DynamicImage) -> Vec<Found>,
    examine: fn(&mut Scanner, &DynamicImage) -> Report,
    read: fn(&mut Scanner, Pages) -> Readings<'_>,
    into_readings: fn(Scanner, Pages) -> Readings<'static>,
});

// These may be called in constants.
const _: [Length; 2] = [Length::pixels(1), Length::millimetres(1.0)];
const _: Limits = Limits::new().megapixels(1).pages(1).megabytes(1);
