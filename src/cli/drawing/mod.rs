//! How a code is drawn and where it goes: the flags that `encode` and `repair` share.

mod characters;
mod kind;
mod pen;

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint, value_parser};
use qrmend::input::Options;
use qrmend::{Color, Contrast, Length, Logo, LogoSize, Shape, Style};

use super::outcome::Stop;
use super::{open, save, streams};
use kind::Type;
pub use pen::{Pen, logo_refusal, refusal, suffixed};

const LOOKS: &str = "Looks";

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Drawing {
    /// Write to FILE; - is standard output [default: draw in the terminal]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// What to write, also any type of qrencode's [default: by the extension of -o]
    #[arg(short = 't', long = "type", value_name = "TYPE", ignore_case = true)]
    kind: Option<Type>,

    /// Pixels a module [default: 8]
    #[arg(short, long, value_name = "PIXELS", value_parser = value_parser!(u32).range(1..))]
    size: Option<u32>,

    /// The exact width with the margin, in place of -s: 300, 25mm or 1in
    #[arg(long, value_name = "LENGTH", conflicts_with = "size")]
    width: Option<Length>,

    /// The margin in modules [default: 4, or 2 for Micro QR and rMQR]
    #[arg(short, long, value_name = "MODULES")]
    margin: Option<u32>,

    /// Pixels an inch, which sets the printed size
    #[arg(short, long, value_parser = value_parser!(u32).range(1..))]
    dpi: Option<u32>,

    /// The colour of dark modules, as RRGGBB[AA], a CSS name, or cmyk(C,M,Y,K) [default: 000000]
    #[arg(long, value_name = "COLOUR", help_heading = LOOKS)]
    foreground: Option<Color>,

    /// The colour of light modules and the margin [default: FFFFFF]
    #[arg(long, value_name = "COLOUR", help_heading = LOOKS)]
    background: Option<Color>,

    /// The modules' shape: square, rounded or dots
    #[arg(long, help_heading = LOOKS)]
    shape: Option<Shape>,

    /// The finders' shape [default: square among squares, else rounded]
    #[arg(long, value_name = "SHAPE", help_heading = LOOKS)]
    finder_shape: Option<Shape>,

    /// The finders' colour [default: the foreground]
    #[arg(long, value_name = "COLOUR", alias = "finder-colour", help_heading = LOOKS)]
    finder_color: Option<Color>,

    /// A picture for the middle; refused unless the code still reads
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = LOOKS)]
    logo: Option<PathBuf>,

    /// The logo's longer side, in percent of the symbol's, or as 7/46 or 7mm [default: 20]
    #[arg(long, value_name = "SIZE", requires = "logo", help_heading = LOOKS)]
    logo_size: Option<LogoSize>,

    /// Text under the code
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = LOOKS)]
    caption: Option<String>,
}

impl Drawing {
    pub fn destination(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
    }

    pub fn caption(&self) -> Option<&str> {
        self.caption.as_deref()
    }

    pub fn has_logo(&self) -> bool {
        self.logo.is_some()
    }

    pub fn pen(&self) -> Result<Pen, Stop> {
        self.pen_of(match self.kind.unwrap_or_else(|| self.implied_type()) {
            Type::Utf8 if streams::is_terminal(self.destination()) => Type::AnsiUtf8,
            kind => kind,
        })
    }

    /// A pen for a sheet of labels, which is always PDF.
    pub fn sheet_pen(&self) -> Result<Pen, Stop> {
        let is_pdf = match (self.kind, &self.output) {
            (Some(kind), _) => kind == Type::Pdf,
            (None, Some(path)) => {
                path.extension().is_none() || Type::of_file(path) == Some(Type::Pdf)
            }
            (None, None) => false,
        };
        if !is_pdf {
            return Err(Stop::trouble(
                "a sheet is a PDF; name one, as in -o labels.pdf",
            ));
        }
        self.pen_of(Type::Pdf)
    }

    fn pen_of(&self, kind: Type) -> Result<Pen, Stop> {
        if kind.is_png() {
            save::refuse_png_on_terminal(self.destination())?;
        } else if kind == Type::Pdf && streams::is_terminal(self.destination()) {
            return Err(Stop::trouble(
                "a PDF would garble the terminal; name a file with -o, or redirect the output",
            ));
        }
        self.check_looks(kind)?;
        let style = self.style()?.rgba(kind == Type::Png32);
        if kind.has_colours() {
            check_contrast(&style, self.finder_color.is_some())?;
        }
        let colours = [
            self.foreground.unwrap_or(Color::BLACK),
            self.background.unwrap_or(Color::WHITE),
        ];
        let pen = Pen::new(
            kind,
            style,
            colours,
            self.logo.as_deref(),
            streams::is_terminal(self.destination()),
        );
        pen.spare_logo(self.destination())?;
        Ok(pen)
    }

    /// Refuses what the type cannot show, which would otherwise be lost without a word.
    fn check_looks(&self, kind: Type) -> Result<(), Stop> {
        let is_rich = kind.is_png() || kind.is_vector();
        let is_curved = |shape: Option<Shape>| shape.is_some_and(|shape| shape != Shape::Square);
        let looks = [
            ("--width", self.width.is_some() && kind != Type::Xpm),
            ("--shape", is_curved(self.shape)),
            ("--finder-shape", is_curved(self.finder_shape)),
            ("--finder-color", self.finder_color.is_some()),
            ("--logo", self.logo.is_some()),
            ("--caption", self.caption.is_some()),
        ];
        match looks
            .into_iter()
            .find(|&(_, is_given)| is_given && !is_rich)
        {
            Some((flag, _)) => Err(Stop::trouble(format_args!(
                "{flag} needs PNG, SVG, PDF or EPS; name such a file with -o"
            ))),
            None => Ok(()),
        }
    }

    fn style(&self) -> Result<Style, Stop> {
        fn with<T>(style: Style, value: Option<T>, set: fn(Style, T) -> Style) -> Style {
            value.into_iter().fold(style, set)
        }
        let logo = self.logo.as_deref().map(open_logo).transpose()?;
        let logo = logo.map(|logo| self.logo_size.into_iter().fold(logo, Logo::sized));
        let mut style = Style::new();
        style = with(style, self.size, Style::scale);
        style = with(style, self.width, Style::width);
        style = with(style, self.margin, Style::margin);
        style = with(style, self.dpi, Style::dpi);
        style = with(style, self.foreground, Style::foreground);
        style = with(style, self.background, Style::background);
        style = with(style, self.shape, Style::shape);
        style = with(style, self.finder_shape, Style::finder_shape);
        style = with(style, self.finder_color, Style::finder_color);
        style = with(style, self.caption(), Style::caption);
        Ok(with(style, logo, Style::logo))
    }

    fn implied_type(&self) -> Type {
        let Some(path) = &self.output else {
            return Type::AnsiUtf8;
        };
        Type::of_file(path).unwrap_or_else(|| {
            streams::say(format_args!(
                "warning: {} will be a PNG; end the name in .png, .svg, .pdf, .eps or .txt, \
                 or choose the type with -t",
                path.display()
            ));
            Type::Png
        })
    }
}

/// The first page of any picture that we open.
fn open_logo(path: &Path) -> Result<Logo, Stop> {
    let unreadable = |error| Stop::input(path, open::describe(&error));
    let pages = open::pages(path, &Options::new()).map_err(unreadable)?;
    let (picture, warnings) = pages.into_picture().map_err(unreadable)?;
    for warning in warnings {
        streams::say(format_args!("warning: {}: {warning}", path.display()));
    }
    Logo::new(&picture).map_err(|error| Stop::input(path, error))
}

fn check_contrast(style: &Style, has_finder_colour: bool) -> Result<(), Stop> {
    let advice = if has_finder_colour {
        "choose a --foreground and a --finder-color that are about as dark, and a light --background"
    } else {
        "choose a dark --foreground and a light --background"
    };
    let risk = match style.contrast() {
        Contrast::Invisible => {
            let fault = "the colours are alike, so there would be no code to see";
            return Err(Stop::trouble(format_args!("{fault}; {advice}")));
        }
        Contrast::Low => "the colours are close in brightness, so many readers will fail",
        Contrast::Inverted => "some readers cannot read light on dark",
        _ => return Ok(()),
    };
    streams::say(format_args!("warning: {risk}; {advice}"));
    Ok(())
}
