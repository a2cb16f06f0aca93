//! A file's type, from its first bytes.

use qrmend::image::ImageFormat;

use super::LoadError;
use crate::cli::lines;

/// Text is taken for a grid when this share of it is modules, so that a slip of the finger gets a
/// message about its row and not "not an image".
const GRID_SHARE: f32 = 0.75;

const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

pub enum Kind {
    Picture(ImageFormat),
    Grid,
}

pub fn of(head: &[u8]) -> Result<Kind, LoadError> {
    if let Some(format) = picture_format(head) {
        return Ok(Kind::Picture(format));
    }
    let text = lines::decode(head);
    if text.trim().is_empty() {
        Err(LoadError::Empty)
    } else if PNG_SIGNATURE.starts_with(head) {
        Err(LoadError::Truncated)
    } else if let Some((format, command)) = foreign_format(head, &text) {
        Err(LoadError::NeedsConverting { format, command })
    } else if resembles_grid(&text) {
        Ok(Kind::Grid)
    } else {
        Err(LoadError::NotAnImage)
    }
}

fn picture_format(head: &[u8]) -> Option<ImageFormat> {
    Some(match head {
        _ if head.starts_with(PNG_SIGNATURE) => ImageFormat::Png,
        [0xFF, 0xD8, ..] => ImageFormat::Jpeg,
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => ImageFormat::Gif,
        [
            b'R',
            b'I',
            b'F',
            b'F',
            _,
            _,
            _,
            _,
            b'W',
            b'E',
            b'B',
            b'P',
            ..,
        ] => ImageFormat::WebP,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => ImageFormat::Tiff,
        // Text may begin with "BM" too, but has no zero bytes.
        [b'B', b'M', rest @ ..] if rest.contains(&0) => ImageFormat::Bmp,
        [b'P', b'1'..=b'7', rest @ ..] if continues_as_pnm(rest) => ImageFormat::Pnm,
        _ => return None,
    })
}

/// After its magic number a PNM file has a line end, or else a comment or its width.
fn continues_as_pnm(rest: &[u8]) -> bool {
    matches!(rest, [b'\n' | b'\r', ..])
        || matches!(rest.trim_ascii_start(), [b'#' | b'0'..=b'9', ..])
}

/// A format that people will try and qrmend does not read, and a command that converts it.
fn foreign_format(head: &[u8], text: &str) -> Option<(&'static str, &'static str)> {
    let text = text.trim_start();
    let is_markup = text.starts_with('<') && !text.contains("<html");
    let has_brand = |wanted: &[&[u8; 4]]| brands(head).any(|brand| wanted.contains(&brand));
    if text.starts_with("%PDF-") {
        Some(("PDF", "pdftoppm -r 300 -png FILE page"))
    } else if is_markup && text.contains("<svg") {
        Some(("SVG", "rsvg-convert -b white -w 1000 FILE -o picture.png"))
    } else if has_brand(&[b"avif", b"avis"]) {
        Some(("AVIF", "avifdec FILE picture.png"))
    } else if has_brand(&[
        b"heic", b"heix", b"hevc", b"heim", b"heis", b"mif1", b"msf1",
    ]) {
        Some(("HEIC", "heif-convert FILE picture.png"))
    } else if head.starts_with(b"\xFF\x0A") || head.starts_with(b"\0\0\0\x0CJXL ") {
        Some(("JPEG XL", "djxl FILE picture.png"))
    } else {
        None
    }
}

/// The brands in the `ftyp` box that opens an ISO media file.
fn brands(head: &[u8]) -> impl Iterator<Item = &[u8; 4]> {
    let words = match head.as_chunks().0 {
        [length, [b'f', b't', b'y', b'p'], words @ ..] => {
            let count = (u32::from_be_bytes(*length) as usize / 4).saturating_sub(2);
            &words[..count.min(words.len())]
        }
        _ => &[],
    };
    words.iter()
}

fn resembles_grid(text: &str) -> bool {
    let is_separator = |mark: char| mark.is_whitespace() || mark == ',' || mark == ';';
    let marks = || text.chars().filter(|&mark| !is_separator(mark));
    let modules = marks().filter(|&mark| "#Xx1._0?".contains(mark));
    modules.count() as f32 >= GRID_SHARE * marks().count() as f32
}
