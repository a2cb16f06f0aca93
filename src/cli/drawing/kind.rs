//! The types of output.

use std::path::Path;

use clap::ValueEnum;

/// The hidden ones are there for scripts that were written for qrencode.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
#[value(rename_all = "lower")]
pub enum Type {
    Png,
    Svg,
    Pdf,
    Eps,
    Utf8,
    #[value(alias = "ansi256utf8")]
    AnsiUtf8,
    Ascii,
    Grid,
    #[value(hide = true)]
    Png32,
    #[value(hide = true)]
    Xpm,
    #[value(hide = true)]
    Ansi,
    #[value(hide = true)]
    Ansi256,
    #[value(hide = true)]
    Utf8i,
    #[value(hide = true)]
    AnsiUtf8i,
    #[value(hide = true)]
    Asciii,
}

impl Type {
    /// The type that a file's extension names. Without one, that is PNG.
    pub fn of_file(path: &Path) -> Option<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        Some(match extension.to_str()? {
            "png" | "" => Self::Png,
            "svg" => Self::Svg,
            "pdf" => Self::Pdf,
            "eps" => Self::Eps,
            "xpm" => Self::Xpm,
            "txt" | "grid" => Self::Grid,
            _ => return None,
        })
    }

    pub fn is_png(self) -> bool {
        matches!(self, Self::Png | Self::Png32)
    }

    pub fn is_vector(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf | Self::Eps)
    }

    pub fn is_picture(self) -> bool {
        self.is_png() || self.is_vector() || self == Self::Xpm
    }

    pub fn has_colours(self) -> bool {
        self.is_picture() || matches!(self, Self::AnsiUtf8 | Self::AnsiUtf8i)
    }
}
