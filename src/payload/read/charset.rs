//! Character sets, by ECI number and by name.

use std::fmt;
use std::str::FromStr;

use encoding_rs::{self as web, Encoding};

use crate::payload::eci::{CP437_UPPER_HALF, web_encoding};

/// A character set: one that a code's text was read in, or one for bytes that it does not label.
///
/// Parse one from any label that web browsers know, or from `cp437`, `utf-32be` or `utf-32le`.
///
/// ```
/// let charset: qrmend::Charset = "sjis".parse()?;
/// assert_eq!(charset.to_string(), "Shift_JIS");
/// # Ok::<(), qrmend::ParseCharsetError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Charset(Table);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Table {
    Web(&'static Encoding),
    /// ISO 8859-1 proper; browsers take that name to mean Windows-1252.
    Latin1,
    Cp437,
    Utf32Be,
    Utf32Le,
}

/// A name that is not one of a [`Charset`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "unknown character set {0:?}; try utf-8, latin1, shift_jis, gbk, big5, euc-kr, \
     windows-1251, iso-8859-2, cp437 or utf-16be"
)]
pub struct ParseCharsetError(String);

// Only the guess names most of these.
#[cfg_attr(not(feature = "scan"), allow(dead_code))]
impl Charset {
    pub(super) const UTF8: Self = Self(Table::Web(web::UTF_8));
    pub(super) const UTF16BE: Self = Self(Table::Web(web::UTF_16BE));
    pub(super) const UTF16LE: Self = Self(Table::Web(web::UTF_16LE));
    pub(super) const WINDOWS_1252: Self = Self(Table::Web(web::WINDOWS_1252));
    pub(super) const SHIFT_JIS: Self = Self(Table::Web(web::SHIFT_JIS));
    pub(super) const GBK: Self = Self(Table::Web(web::GBK));
    pub(super) const BIG5: Self = Self(Table::Web(web::BIG5));
    pub(super) const EUC_KR: Self = Self(Table::Web(web::EUC_KR));
    pub(super) const EUC_JP: Self = Self(Table::Web(web::EUC_JP));
    pub(super) const WINDOWS_1251: Self = Self(Table::Web(web::WINDOWS_1251));

    pub(super) fn from_encoding(encoding: &'static Encoding) -> Self {
        Self(Table::Web(encoding))
    }

    /// `None` for the ECIs that do not name a character set, such as 899, binary data.
    pub(super) fn from_eci(eci: u32) -> Option<Self> {
        Some(Self(match eci {
            0 | 2 => Table::Cp437,
            1 | 3 => Table::Latin1,
            34 => Table::Utf32Be,
            35 => Table::Utf32Le,
            _ => Table::Web(web_encoding(eci)?),
        }))
    }

    /// The character set that the bytes are in, and those that are text. In UTF-16 and UTF-32 a
    /// byte-order mark is part of the encoding, and overrules the order that was named.
    pub(super) fn as_marked(self, bytes: &[u8]) -> (Self, &[u8]) {
        let is_utf16 = self == Self::UTF16BE || self == Self::UTF16LE;
        let is_utf32 = matches!(self.0, Table::Utf32Be | Table::Utf32Le);
        match bytes {
            [0xFE, 0xFF, text @ ..] if is_utf16 => (Self::UTF16BE, text),
            [0xFF, 0xFE, text @ ..] if is_utf16 => (Self::UTF16LE, text),
            [0, 0, 0xFE, 0xFF, text @ ..] if is_utf32 => (Self(Table::Utf32Be), text),
            [0xFF, 0xFE, 0, 0, text @ ..] if is_utf32 => (Self(Table::Utf32Le), text),
            _ => (self, bytes),
        }
    }

    /// `None` if the bytes are not valid in this character set.
    pub(super) fn decode(self, bytes: &[u8]) -> Option<String> {
        let (Self(table), bytes) = self.as_marked(bytes);
        match table {
            #[cfg(not(feature = "scan"))]
            Table::Web(encoding) => str::from_utf8(bytes)
                .ok()
                .filter(|_| encoding == web::UTF_8)
                .map(Into::into),
            #[cfg(feature = "scan")]
            Table::Web(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .map(Into::into),
            Table::Latin1 => Some(bytes.iter().copied().map(char::from).collect()),
            Table::Cp437 => {
                let table: Vec<char> = ('\0'..='\x7F').chain(CP437_UPPER_HALF.chars()).collect();
                Some(bytes.iter().map(|&byte| table[usize::from(byte)]).collect())
            }
            Table::Utf32Be => decode_utf32(bytes, u32::from_be_bytes),
            Table::Utf32Le => decode_utf32(bytes, u32::from_le_bytes),
        }
    }
}

/// The characters of Kanji mode, which are those of JIS X 0208. Windows, and so the browsers' Shift
/// JIS, has look-alikes in the place of six of them.
pub(super) fn decode_kanji(bytes: &[u8]) -> Option<String> {
    let standard = |character| match character {
        '\u{FF5E}' => '〜',
        '\u{2225}' => '‖',
        '\u{FF0D}' => '−',
        '\u{FFE0}' => '¢',
        '\u{FFE1}' => '£',
        '\u{FFE2}' => '¬',
        _ => character,
    };
    let text = Charset::SHIFT_JIS.decode(bytes)?;
    Some(text.chars().map(standard).collect())
}

fn decode_utf32(bytes: &[u8], value: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    units
        .iter()
        .map(|&unit| char::from_u32(value(unit)))
        .collect()
}

impl FromStr for Charset {
    type Err = ParseCharsetError;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let lower = label.trim().to_ascii_lowercase();
        let bare = lower.replace(['-', '_', ' '], "");
        let table = match bare.as_str() {
            "latin1" | "iso88591" | "l1" => Table::Latin1,
            "cp437" | "ibm437" | "437" => Table::Cp437,
            "utf32" | "utf32be" => Table::Utf32Be,
            "utf32le" => Table::Utf32Le,
            "utf16be" => Table::Web(web::UTF_16BE),
            "utf16le" => Table::Web(web::UTF_16LE),
            "shiftjis" | "cp932" => Table::Web(web::SHIFT_JIS),
            "cp936" => Table::Web(web::GBK),
            _ => [lower.replace('_', "-"), lower, bare]
                .iter()
                .find_map(|name| Encoding::for_label_no_replacement(name.as_bytes()))
                .map(Table::Web)
                .ok_or_else(|| ParseCharsetError(label.to_owned()))?,
        };
        Ok(Self(table))
    }
}

impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            Table::Web(encoding) => encoding.name(),
            Table::Latin1 => "ISO-8859-1",
            Table::Cp437 => "CP437",
            Table::Utf32Be => "UTF-32BE",
            Table::Utf32Le => "UTF-32LE",
        })
    }
}
