//! Which codec a page's strips or tiles need.

use hayro_ccitt::EncodingMode;

use super::{Tiff, tags};
use crate::input::Error;
use crate::input::ifd::Directory;

pub enum Codec {
    None,
    PackBits,
    Lzw,
    Deflate,
    Fax {
        mode: EncodingMode,
        has_line_ends: bool,
    },
    Jpeg {
        /// The tables that all chunks share, as a file of their own.
        tables: Vec<u8>,
    },
}

impl Codec {
    pub fn of(file: &mut Tiff, directory: &Directory) -> Result<Self, Error> {
        let fax = |mode, has_line_ends| Self::Fax {
            mode,
            has_line_ends,
        };
        let two_dimensional = file.number(directory, tags::T4_OPTIONS)?.unwrap_or(0) & 1 == 1;
        Ok(
            match file.number(directory, tags::COMPRESSION)?.unwrap_or(1) {
                1 => Self::None,
                2 => fax(EncodingMode::Group3_1D, false),
                3 if two_dimensional => fax(EncodingMode::Group3_2D, true),
                3 => fax(EncodingMode::Group3_1D, true),
                4 => fax(EncodingMode::Group4, false),
                5 => Self::Lzw,
                tags::OLD_JPEG | 7 => Self::Jpeg {
                    tables: file.bytes(directory, tags::JPEG_TABLES)?,
                },
                8 | 32946 => Self::Deflate,
                32773 => Self::PackBits,
                other => {
                    let name = match other {
                        9 | 10 | 34661 => "JBIG",
                        33003 | 33005 | 34712 => "JPEG 2000",
                        34887 => "LERC",
                        34925 => "LZMA",
                        50000 => "Zstandard",
                        50001 => "WebP",
                        50002 | 52546 => "JPEG XL",
                        _ => &format!("type {other}"),
                    };
                    return Err(Error::unsupported(format_args!(
                        "TIFF with {name} compression"
                    )));
                }
            },
        )
    }
}
