//! The JPEG compression of TIFF 6.0, which was withdrawn. Scanners write a whole JPEG file at an
//! offset of its own, or its headers there and the rest in the strips.

use super::layout::Layout;
use super::{Tiff, tags};
use crate::input::formats::jpeg::{self, Decoded};
use crate::input::ifd::Directory;
use crate::input::{Error, guard};

pub fn picture(file: &mut Tiff, directory: &Directory, layout: &Layout) -> Result<Decoded, Error> {
    let mut number = |tag| Ok::<_, Error>(file.number(directory, tag)?.map(u64::from));
    let (offset, length) = (
        number(tags::OLD_JPEG_OFFSET)?,
        number(tags::OLD_JPEG_LENGTH)?,
    );
    let headers = offset.map_or(0..0, |offset| {
        offset..length.map_or(file.length, |length| file.length.min(offset + length))
    });
    let mut bytes = file.bytes_at(headers.start, headers.end.saturating_sub(headers.start))?;
    for (&offset, &length) in layout.offsets.iter().zip(&layout.lengths) {
        if !headers.contains(&offset) && bytes.len() as u64 <= file.length {
            guard::append(&mut bytes, &file.bytes_at(offset, length)?)?;
        }
    }
    if !bytes.starts_with(b"\xFF\xD8") {
        return Err(Error::unsupported(
            "TIFF with old-style JPEG whose tables are in tags",
        ));
    }
    jpeg::embedded(bytes, (layout.width, layout.height))
}
