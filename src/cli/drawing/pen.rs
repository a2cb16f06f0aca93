//! Draws codes in one type and style, and warns of what will not scan.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use qrmend::{Code, Color, Flaw, Medium, RenderError, Style, image};
use terminal_size::{Height, Width, terminal_size};

use super::Type;
use super::characters::{self, ANSI, ANSI256};
use crate::cli::outcome::Stop;
use crate::cli::save::Saver;
use crate::cli::streams;

pub struct Pen {
    kind: Type,
    style: Style,
    /// The foreground and the background.
    colours: [Color; 2],
    logo: Option<Saver>,
    on_terminal: bool,
    /// Hidden unless a list shows it. Messages are written round it.
    pub progress: ProgressBar,
    warned_of: RefCell<HashSet<&'static str>>,
}

impl Pen {
    pub(super) fn new(
        kind: Type,
        style: Style,
        colours: [Color; 2],
        logo: Option<&Path>,
        on_terminal: bool,
    ) -> Self {
        Self {
            kind,
            style,
            colours,
            logo: logo.map(|logo| Saver::sparing(Some(logo))),
            on_terminal,
            progress: ProgressBar::hidden(),
            warned_of: RefCell::default(),
        }
    }

    pub fn style(&self) -> &Style {
        &self.style
    }

    /// The logo is an input too, and so is never overwritten.
    pub fn spare_logo(&self, destination: &Path) -> Result<(), Stop> {
        match &self.logo {
            Some(saver) if destination.is_file() => saver.check(destination),
            _ => Ok(()),
        }
    }

    pub fn say(&self, message: impl Display) {
        self.progress.suspend(|| streams::say(message));
    }

    /// Gives a warning, unless one of its kind has been given.
    pub fn warn(&self, kind: &'static str, warning: impl Display) {
        if self.warned_of.borrow_mut().insert(kind) {
            self.say(format_args!("warning: {warning}"));
        }
    }

    /// Draws a code in the pen's style, and reports what a logo leaves.
    pub fn draw(&self, code: &Code) -> Result<Vec<u8>, Stop> {
        let drawn = self.draw_in(code, &self.style).map_err(refusal)?;
        self.report_logo(code);
        Ok(drawn)
    }

    pub fn draw_in(&self, code: &Code, style: &Style) -> Result<Vec<u8>, RenderError> {
        let text = match self.kind {
            Type::Png | Type::Png32 => return self.reviewed(code.to_png(style)?, code, style),
            Type::Pdf => return self.reviewed(code.to_pdf(style)?, code, style),
            Type::Svg => code.to_svg(style)?,
            Type::Eps => code.to_eps(style)?,
            Type::Xpm => characters::xpm(&pixels(&code.to_png(style)?), self.colours),
            Type::Utf8 => code.to_utf8(style)?,
            Type::Utf8i => characters::inverted(&code.to_utf8(style)?, '█'),
            Type::AnsiUtf8 => code.to_terminal(style)?,
            Type::AnsiUtf8i => characters::inverted(&code.to_terminal(style)?, '█'),
            Type::Ascii => code.to_ascii(style)?,
            Type::Asciii => characters::inverted(&code.to_ascii(style)?, '#'),
            Type::Ansi => characters::coloured(&code.to_ascii(style)?, ANSI),
            Type::Ansi256 => characters::coloured(&code.to_ascii(style)?, ANSI256),
            Type::Grid => code.to_grid(),
        };
        if self.kind.is_picture() {
            return self.reviewed(text.into_bytes(), code, style);
        }
        self.warn_of_terminal(&text);
        Ok(text.into_bytes())
    }

    fn reviewed(&self, drawn: Vec<u8>, code: &Code, style: &Style) -> Result<Vec<u8>, RenderError> {
        let medium = if self.kind.is_vector() {
            Medium::Vector
        } else {
            Medium::Png
        };
        self.review(code, style, medium).map(|()| drawn)
    }

    /// Warns of all that `qrmend check` would fail, but for the colours, which were judged before.
    pub fn review(&self, code: &Code, style: &Style, medium: Medium) -> Result<(), RenderError> {
        for flaw in code.flaws(style, medium)? {
            let remedy = match (flaw, medium) {
                (Flaw::NoQuietZone, _) => "leave 4 modules clear where you place it, or raise -m",
                (Flaw::SmallPrint, Medium::Sheet(_)) => "use larger labels or less data",
                (Flaw::FewPixels | Flaw::SmallPrint, _) => "raise -s or --width",
                _ => continue,
            };
            self.warn(flaw.name(), format_args!("{flaw}; {remedy}"));
        }
        if let Some(character) = style.missing_glyph().filter(|_| self.kind != Type::Svg) {
            let remedy = "the font has Latin, Greek and Cyrillic, and SVG takes any script";
            self.warn(
                "glyph",
                format_args!("the caption shows a box for {character:?}; {remedy}"),
            );
        }
        Ok(())
    }

    fn report_logo(&self, code: &Code) {
        if let (Some(_), Ok(left)) = (&self.logo, code.correction_left(&self.style)) {
            let (version, level) = (code.version(), code.level());
            self.say(format_args!(
                "version {version} at level {level}; the logo leaves {left} of correction in the worst block"
            ));
        }
    }

    fn warn_of_terminal(&self, text: &str) {
        let Some((Width(columns), Height(lines))) = self.on_terminal.then(terminal_size).flatten()
        else {
            return;
        };
        let (width, height) = characters::extent(text);
        if width > columns.into() || height > lines.into() {
            self.warn(
                "terminal",
                format_args!(
                    "the code takes {width} columns and {height} lines, but the terminal has \
                     {columns} and {lines}; enlarge it, or write a file with -o"
                ),
            );
        }
    }

    /// Refuses to put several pictures in one stream, where only the first would be seen.
    pub fn check_several(&self, destination: &Path, example: &str) -> Result<(), Stop> {
        if streams::is_standard(destination) && self.kind.is_picture() {
            return Err(Stop::trouble(format_args!(
                "several pictures cannot share standard output; name them, as in -o {example}"
            )));
        }
        Ok(())
    }

    /// Writes `part.png` as `part-01.png` onward, and returns those names.
    pub fn save_numbered(
        &self,
        codes: &[Code],
        destination: &Path,
        saver: &Saver,
    ) -> Result<Vec<PathBuf>, Stop> {
        self.check_several(destination, "part.png")?;
        let mut files = Vec::new();
        for (number, code) in (1..).zip(codes) {
            let mut bytes = self.draw_in(code, &self.style).map_err(refusal)?;
            if streams::is_standard(destination) {
                bytes.push(b'\n');
                files.push((destination.to_owned(), bytes));
            } else {
                let path = numbered(destination, number);
                self.spare_logo(&path)?;
                files.push((path, bytes));
            }
        }
        saver.save_all(&files)?;
        self.report_worst_logo(codes);
        let next = numbered(destination, codes.len() + 1);
        if !streams::is_standard(destination) && next.exists() {
            streams::say(format_args!(
                "warning: {} was there before and is not of this set; \
                 move it and any that follow, so that they are not taken for it",
                next.display()
            ));
        }
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }

    /// Of these codes, the one to which the logo leaves the least. `None` without a logo.
    pub fn worst_for_logo<'a>(
        &self,
        codes: impl IntoIterator<Item = &'a Code>,
    ) -> Option<&'a Code> {
        self.logo.as_ref()?;
        let left = |code: &&Code| {
            code.correction_left(&self.style)
                .ok()
                .map(|left| left.left())
        };
        codes.into_iter().min_by_key(left)
    }

    pub fn report_worst_logo<'a>(&self, codes: impl IntoIterator<Item = &'a Code>) {
        if let Some(code) = self.worst_for_logo(codes) {
            self.report_logo(code);
        }
    }
}

/// The library's account of why a code was not drawn, with the flag that would mend it.
pub fn refusal(error: RenderError) -> Stop {
    match error {
        RenderError::Logo(logo) => logo_refusal(&logo),
        RenderError::LogoLength => Stop::trouble(format_args!("{error}, with --width")),
        error => Stop::trouble(error),
    }
}

pub fn logo_refusal(error: &qrmend::LogoTooLarge) -> Stop {
    match error.largest() {
        Some(percent) => Stop::no_code(format_args!("{error}, with --logo-size {percent}")),
        None => Stop::no_code(error),
    }
}

fn pixels(png: &[u8]) -> image::RgbaImage {
    let mut reader =
        image::ImageReader::with_format(std::io::Cursor::new(png), image::ImageFormat::Png);
    reader.no_limits();
    reader
        .decode()
        .expect("the library wrote this PNG")
        .into_rgba8()
}

/// `name.png` with `-suffix` before its extension.
pub fn suffixed(path: &Path, suffix: impl Display) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{suffix}"));
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    suffixed(path, format_args!("{number:02}"))
}
