//! The pictures within an SVG. They are decoded here, within our limits and with our mends, and the
//! renderer gets each as a plain PNG.

use image::DynamicImage;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};

use crate::input::formats::signatures;
use crate::input::{Error, Limits, Options, PageError, guard};

pub fn is_picture(head: &[u8]) -> bool {
    use signatures::{bmp, gif, jpeg, png, webp};
    [png, jpeg, gif, webp, bmp]
        .iter()
        .any(|begins| begins(head))
}

pub fn decode(file: &[u8], limits: Limits) -> Result<DynamicImage, Error> {
    guard::check_memory(file.len() as u64)?;
    let first = Options::new().limits(limits).open_bytes(file)?.next();
    let page = first
        .ok_or(Error::TRUNCATED)?
        .map_err(PageError::into_error)?;
    let picture = page.picture()?;
    guard::check_memory(picture.as_bytes().len() as u64)?;
    Ok(picture.into_owned())
}

/// It is not compressed, which makes it quick to write and to read.
pub fn plain_png(picture: &DynamicImage) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    guard::check_memory(3 * picture.as_bytes().len() as u64)?;
    let encoder = PngEncoder::new_with_quality(
        &mut file,
        CompressionType::Uncompressed,
        FilterType::NoFilter,
    );
    picture
        .write_with_encoder(encoder)
        .map_err(Error::of_image)?;
    Ok(file)
}
