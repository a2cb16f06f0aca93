//! How a code is drawn and where it goes: the flags that `encode` and `repair` share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint, value_parser};
use qrmend::{Code, Color, Contrast, Style};

use super::outcome::Stop;
use super::save::{self, Saver};
use super::streams;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Type {
    /// A picture
    #[value(alias = "png32")]
    Png,
    /// A drawing that scales to any size
    Svg,
    /// Block characters; on a terminal, the same as ansiutf8
    Utf8,
    /// Block characters in black and white, which scan on a dark or a light theme
    #[value(name = "ansiutf8")]
    AnsiUtf8,
    /// ## for a dark module, two spaces for a light one
    Ascii,
    /// A row a line, # dark and . light, with no margin; decode reads it back
    Grid,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Drawing {
    /// Write to FILE; - is standard output [default: draw in the terminal]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// What to write [default: by the extension of -o: .png, .svg, or .txt for a grid]
    #[arg(short = 't', long = "type", value_name = "TYPE", ignore_case = true)]
    kind: Option<Type>,

    /// Pixels a module [default: 8]
    #[arg(short, long, value_name = "PIXELS", value_parser = value_parser!(u32).range(1..))]
    size: Option<u32>,

    /// The margin's width in modules [default: 4, or 2 for Micro QR and rMQR]
    #[arg(short, long, value_name = "MODULES")]
    margin: Option<u32>,

    /// Pixels an inch, which sets the printed size
    #[arg(short, long, value_parser = value_parser!(u32).range(1..))]
    dpi: Option<u32>,

    /// The colour of dark modules, as RRGGBB or RRGGBBAA [default: 000000]
    #[arg(long, value_name = "HEX")]
    foreground: Option<Color>,

    /// The colour of light modules and the margin [default: FFFFFF]
    #[arg(long, value_name = "HEX")]
    background: Option<Color>,
}

/// Draws codes in one type and style.
pub struct Pen {
    kind: Type,
    style: Style,
}

impl Drawing {
    pub fn destination(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
    }

    pub fn pen(&self) -> Result<Pen, Stop> {
        let kind = match self.kind.map_or_else(|| self.implied_type(), Ok)? {
            Type::Utf8 if streams::is_terminal(self.destination()) => Type::AnsiUtf8,
            kind => kind,
        };
        if kind == Type::Png {
            save::refuse_png_on_terminal(self.destination())?;
        }
        let style = self.style();
        if matches!(kind, Type::Png | Type::Svg | Type::AnsiUtf8) {
            check_contrast(&style)?;
        }
        Ok(Pen { kind, style })
    }

    fn style(&self) -> Style {
        let mut style = Style::new();
        if let Some(size) = self.size {
            style = style.scale(size);
        }
        if let Some(margin) = self.margin {
            style = style.margin(margin);
        }
        if let Some(dpi) = self.dpi {
            style = style.dpi(dpi);
        }
        if let Some(colour) = self.foreground {
            style = style.foreground(colour);
        }
        if let Some(colour) = self.background {
            style = style.background(colour);
        }
        style
    }

    fn implied_type(&self) -> Result<Type, Stop> {
        let Some(path) = &self.output else {
            return Ok(Type::AnsiUtf8);
        };
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        match extension.to_ascii_lowercase().as_str() {
            "png" | "" => Ok(Type::Png),
            "svg" => Ok(Type::Svg),
            "txt" | "grid" => Ok(Type::Grid),
            _ => Err(Stop::trouble(format_args!(
                "cannot write a .{extension} file; end the name in .png, .svg or .txt, \
                 or choose the type with -t"
            ))),
        }
    }
}

impl Pen {
    pub fn draw(&self, code: &Code) -> Result<Vec<u8>, Stop> {
        let drawn = match self.kind {
            Type::Png => code.to_png(&self.style),
            Type::Svg => code.to_svg(&self.style).map(String::into_bytes),
            Type::Utf8 => code.to_utf8(&self.style).map(String::into_bytes),
            Type::AnsiUtf8 => code.to_terminal(&self.style).map(String::into_bytes),
            Type::Ascii => code.to_ascii(&self.style).map(String::into_bytes),
            Type::Grid => Ok(code.to_grid().into_bytes()),
        };
        drawn.map_err(Stop::trouble)
    }

    /// Refuses to put several pictures in one stream, where only the first would be seen.
    pub fn check_several(&self, destination: &Path, example: &str) -> Result<(), Stop> {
        if streams::is_standard(destination) && matches!(self.kind, Type::Png | Type::Svg) {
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
            let mut bytes = self.draw(code)?;
            if streams::is_standard(destination) {
                bytes.push(b'\n');
                files.push((destination.to_owned(), bytes));
            } else {
                files.push((numbered(destination, number), bytes));
            }
        }
        saver.save_all(&files)?;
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
}

fn check_contrast(style: &Style) -> Result<(), Stop> {
    const ADVICE: &str = "choose a dark --foreground and a light --background";
    let risk = match style.contrast() {
        Contrast::Invisible => {
            let fault = "the two colours are alike, so there would be no code to see";
            return Err(Stop::trouble(format_args!("{fault}; {ADVICE}")));
        }
        Contrast::Low => "the two colours are close in brightness, so many readers will fail",
        Contrast::Inverted => "some readers cannot read light on dark",
        _ => return Ok(()),
    };
    streams::say(format_args!("warning: {risk}; {ADVICE}"));
    Ok(())
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:02}"));
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
