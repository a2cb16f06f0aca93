//! HEIC, as phones save it. Each picture of a burst or a collection is a page.

use std::sync::Arc;

use heifer::heifer_isobmff::{self, HeifFile, ItemId};

use crate::input::page::Opened;
use crate::input::source::Source;
use crate::input::{Error, Limits, Options, Page, guard, samples};

/// The decoded planes, the colours, and a turned copy of them.
const WORKING_BYTES_A_PIXEL: u64 = 12;

pub fn open(source: Source, options: &Options) -> Opened {
    let limits = options.limits;
    let bytes = Arc::new(source.into_bytes(limits)?);
    let file = parse(&bytes)?;
    let mut pictures = file.top_level_image_ids();
    // The second of a stereo pair, or an HDR version, may be derived in a way that is not read.
    let is_plain = |id| {
        file.item(id)
            .is_ok_and(|item| [b"hvc1", b"grid"].contains(&&item.item_type.0))
    };
    pictures.retain(|&id| id != file.primary_id && is_plain(id));
    pictures.insert(0, file.primary_id);
    limits.check_pages(options.selection.count_within(pictures.len()))?;
    let pages = pictures
        .into_iter()
        .map(move |id| guard::shielded(|| page(&bytes, id, limits)));
    Ok(Box::new(pages))
}

fn parse(bytes: &[u8]) -> Result<HeifFile<'_>, Error> {
    HeifFile::parse(bytes).map_err(|error| explain(error.into(), bytes))
}

fn page(bytes: &[u8], id: ItemId, limits: Limits) -> Result<Page, Error> {
    let file = parse(bytes)?;
    let size = file
        .image_size(id)
        .map_err(|error| explain(error.into(), bytes))?;
    let (width, height) = size.ok_or_else(|| Error::corrupt("the picture has no size"))?;
    limits.check_pixels(width, height)?;
    let pixels = u64::from(width) * u64::from(height);
    guard::check_memory(WORKING_BYTES_A_PIXEL.saturating_mul(pixels))?;
    let decoded = if id == file.primary_id {
        let settings = heifer::Options {
            max_threads: 1,
            // What is coded may be larger than what is shown, but not by much.
            max_pixels: pixels.saturating_mul(2).max(1 << 20),
        };
        heifer::decode_rgba8(bytes, &settings)
            .map(|image| ((image.width, image.height), image.data))
    } else {
        heifer::decode_item(&file, id, 0)
            .map(|image| ((image.width, image.height), image.to_rgba8()))
    };
    let (size, pixels) = decoded.map_err(|error| explain(error, bytes))?;
    Ok(Page::new(samples::picture_8(size, 4, pixels)?))
}

fn explain(error: heifer::Error, bytes: &[u8]) -> Error {
    use heifer::Error::{Container, Hevc, Unsupported};
    match error {
        Container(heifer_isobmff::Error::UnexpectedEof) => Error::TRUNCATED,
        Container(heifer_isobmff::Error::Unimplemented(what))
        | Hevc(heifer::heifer_hevc_dec::Error::Unimplemented(what)) => {
            Error::unsupported(format_args!("HEIC with {what}"))
        }
        Unsupported(what) => Error::unsupported(format_args!("HEIC with {}", what.escape_debug())),
        error => Error::corrupt(error.to_string().escape_debug()).or_truncated(is_cut(bytes)),
    }
}

/// Whether the last box runs past the end of the file.
fn is_cut(mut bytes: &[u8]) -> bool {
    while let Some(&length) = bytes.first_chunk() {
        match u32::from_be_bytes(length) as usize {
            ..8 => return false,
            length if length > bytes.len() => return true,
            length => bytes = &bytes[length..],
        }
    }
    !bytes.is_empty()
}
