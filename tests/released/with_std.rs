//! Every item that the feature `std` added.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use qrmend::image::{DynamicImage, GrayImage, RgbImage};
use qrmend::{
    Charset, Code, Color, Contrast, Damage, DamageError, Effort, Found, Frame, FrameError, Grid,
    GridError, JoinError, Joined, Level, Mask, Matrix, ParseCharsetError, ParseColorError, Part,
    RenderError, Repairs, Report, Scanner, Style, Unread, Version,
};

implements!(Damage: Clone + Debug + Default + PartialEq);
const _: fn() -> Damage = Damage::new;
const _: fn(Damage, usize) -> Damage = Damage::flip;
const _: fn(Damage, f32) -> Damage = Damage::blot;
const _: fn(Damage, f32) -> Damage = Damage::tear;
const _: fn(Damage, usize) -> Damage = Damage::scratch;
const _: fn(Damage, f32) -> Damage = Damage::blur;
const _: fn(Damage, u64) -> Damage = Damage::seed;
const _: fn(&Damage, &DynamicImage) -> Result<RgbImage, DamageError> = Damage::apply;

implements!(DamageError: Clone + Debug + PartialEq + Error + Display);
has_fields!(DamageError::OutOfRange { kind: &'static str, limit: f32 });
has_fields!(DamageError::TooManyFlips { limit: usize });
const _: [DamageError; 1] = [DamageError::NoCode];

const _: fn(&Code, u32) -> GrayImage = Code::to_image;
const _: fn(&Code, &Style) -> Result<Vec<u8>, RenderError> = Code::to_png;
const _: fn(&Code, &Style) -> Result<String, RenderError> = Code::to_svg;
const _: fn(&Code, &Style) -> Result<String, RenderError> = Code::to_terminal;
const _: fn(&Code, &Style) -> Result<String, RenderError> = Code::to_utf8;
const _: fn(&Code, &Style) -> Result<String, RenderError> = Code::to_ascii;
const _: fn(&Code) -> String = Code::to_grid;

implements!(Charset: Clone + Copy + Debug + PartialEq + Eq + Hash + FromStr<Err = ParseCharsetError> + Display);

implements!(ParseCharsetError: Clone + Debug + PartialEq + Eq + Error + Display);

implements!(Repairs: Clone + Copy + Debug + Default + PartialEq + Eq + Hash);
const _: fn(&Repairs) -> usize = Repairs::errors;
const _: fn(&Repairs) -> usize = Repairs::erasures;
const _: fn(&Repairs) -> usize = Repairs::total;

implements!(Grid: Clone + Debug + PartialEq + From<&'static Matrix> + FromStr<Err = GridError>);

implements!(GridError: Clone + Debug + PartialEq + Eq + Error + Display);
has_fields!(GridError::Character {
    line: usize,
    column: usize,
    character: char
});
has_fields!(GridError::Ragged {
    row: usize,
    line: usize,
    len: usize,
    expected: usize
});
has_fields!(GridError::Size {
    width: usize,
    height: usize
});
const _: [GridError; 1] = [GridError::Empty];

implements!(Color: Clone + Copy + Debug + PartialEq + Eq + Hash + From<[u8; 4]> + FromStr<Err = ParseColorError> + Display);
const _: Color = Color::BLACK;
const _: Color = Color::WHITE;
implements!([u8; 4]: From<Color>);

implements!(ParseColorError: Clone + Debug + PartialEq + Eq + Error + Display);

implements!(RenderError: Clone + Debug + PartialEq + Eq + Error + Display);
has_fields!(RenderError::TooLarge {
    width: u64,
    height: u64,
    largest_scale: u32
});
const _: [RenderError; 3] = [
    RenderError::ZeroScale,
    RenderError::Resolution,
    RenderError::MarginTooWide,
];

implements!(Contrast: Clone + Copy + Debug + PartialEq + Eq + Hash);
const _: [Contrast; 4] = [
    Contrast::Good,
    Contrast::Inverted,
    Contrast::Low,
    Contrast::Invisible,
];

implements!(Style: Clone + Debug + PartialEq + Eq + Hash + Default);
const _: u64 = Style::MAX_PIXELS;
const _: u32 = Style::MAX_MARGIN;
const _: u32 = Style::MAX_DPI;
const _: fn() -> Style = Style::new;
const _: fn(Style, u32) -> Style = Style::scale;
const _: fn(Style, u32) -> Style = Style::margin;
const _: fn(Style, u32) -> Style = Style::dpi;
const _: fn(Style, Color) -> Style = Style::foreground;
const _: fn(Style, [u8; 4]) -> Style = Style::foreground;
const _: fn(Style, Color) -> Style = Style::background;
const _: fn(Style, [u8; 4]) -> Style = Style::background;
const _: fn(&Style) -> Contrast = Style::contrast;

implements!(Frame<'static>: Clone + Copy + From<&'static GrayImage> + Debug);
const _: fn(&'static [u8], usize, usize, usize) -> Result<Frame<'static>, FrameError> = Frame::new;
const _: fn(&Frame<'static>) -> usize = Frame::width;
const _: fn(&Frame<'static>) -> usize = Frame::height;

implements!(FrameError: Clone + Copy + Debug + PartialEq + Eq + Error + Display);
const _: [FrameError; 2] = [FrameError::Stride, FrameError::TooShort];

implements!(JoinError: Clone + Debug + PartialEq + Eq + Error + Display);
has_fields!(JoinError::Missing { indices: Vec<usize>, total: usize });
const _: [JoinError; 3] = [JoinError::NotParts, JoinError::Mixed, JoinError::Parity];

implements!(Joined: Clone + Debug + PartialEq + Eq);
const _: fn(&Joined) -> Option<&str> = Joined::text;
const _: fn(&Joined) -> &[u8] = Joined::bytes;

implements!(Found: Clone + Debug);
const _: fn(&Found) -> Option<&str> = Found::text;
const _: fn(&Found) -> &[u8] = Found::bytes;
const _: fn(&Found) -> Version = Found::version;
const _: fn(&Found) -> Level = Found::level;
const _: fn(&Found) -> Mask = Found::mask;
const _: fn(&Found) -> [[f32; 2]; 4] = Found::corners;
const _: fn(&Found) -> bool = Found::is_mirrored;
const _: fn(&Found) -> bool = Found::is_inverted;
const _: fn(&Found) -> Option<Part> = Found::part;
const _: fn(&Found) -> &str = Found::symbology_identifier;
const _: fn(&Found) -> Repairs = Found::repairs;
const _: fn(&Found) -> &Code = Found::code;

implements!(Report: Clone + Debug + Default);
const _: fn(&Report) -> &[Found] = Report::found;
const _: fn(&Report) -> &[Unread] = Report::unread;
const _: fn(Report) -> Vec<Found> = Report::into_found;

implements!(Unread: Clone + Debug + Display);
const _: fn(&Unread) -> [[f32; 2]; 4] = Unread::corners;
const _: fn(&Unread) -> Option<&str> = Unread::legible;
const _: fn(&Unread) -> Version = Unread::version;

implements!(Effort: Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash);
const _: [Effort; 3] = [Effort::Fast, Effort::Normal, Effort::Max];

implements!(Scanner: Clone + Default + Debug);
const _: fn() -> Scanner = Scanner::new;
const _: fn(Scanner, Effort) -> Scanner = Scanner::effort;
const _: fn(Scanner, Charset) -> Scanner = Scanner::charset;
const _: fn(Scanner, &'static str) -> Scanner = Scanner::prefix;
const _: fn(Scanner, Vec<u8>) -> Scanner = Scanner::prefix;
const _: fn(Scanner, [[f32; 2]; 4]) -> Scanner = Scanner::corners;
const _: fn(&mut Scanner, &DynamicImage) -> Vec<Found> = Scanner::scan;
const _: fn(&mut Scanner, Frame<'_>) -> Vec<Found> = Scanner::scan_frame;
const _: fn(&mut Scanner, &DynamicImage) -> Report = Scanner::examine;
const _: fn(&Scanner, &Grid) -> Report = Scanner::examine_grid;

const _: fn(Option<&DynamicImage>, &Report) -> RgbImage = qrmend::explain;
const _: fn(&'static [Found]) -> Result<Joined, JoinError> = qrmend::join;
const _: fn(Vec<&'static Found>) -> Result<Joined, JoinError> = qrmend::join;
