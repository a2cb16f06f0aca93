//! The pictures on a PDF page: their checks, and their own pixels.

use glam::{Affine2, Vec2};
use hayro::hayro_interpret::{Image, ImageData, LumaData, Paint};
use hayro::hayro_syntax::object::{ObjectIdentifier, Stream};
use image::{Rgb, RgbImage};

use super::{bilevel, unpacking};
use crate::input::drawing::{Layer, Plane};
use crate::input::{Error, Limits, guard, samples};

pub const UNDECODED: &str = "a picture on it is corrupt or of an unknown kind";

/// The decoder's own copies.
const WORKING_BYTES_A_PIXEL: u64 = 8;

/// The picture's own stream, and those of its masks.
pub fn streams<'a>(image: &'a Image<'_, 'a>) -> Vec<Stream<'a>> {
    let own = match image {
        Image::Stencil(stencil) => stencil.stream(),
        Image::Raster(raster) => raster.stream(),
    };
    let masks = [&b"SMask"[..], b"Mask"].map(|key| own.dict().get::<Stream<'_>>(key));
    [own.clone()]
        .into_iter()
        .chain(masks.into_iter().flatten())
        .collect()
}

/// An inline picture has none.
pub fn name(stream: &Stream<'_>) -> Option<ObjectIdentifier> {
    stream
        .dict()
        .obj_id()
        .filter(|_| stream.dict().contains_key(b"Subtype"))
}

fn number(stream: &Stream<'_>, keys: [&[u8]; 2]) -> u32 {
    keys.into_iter()
        .find_map(|key| stream.dict().get(key))
        .unwrap_or(0)
}

pub fn size(stream: &Stream<'_>) -> (u32, u32) {
    (
        number(stream, [b"W", b"Width"]),
        number(stream, [b"H", b"Height"]),
    )
}

/// Checks that decoding it stays within the limits and the memory.
pub fn check(stream: &Stream<'_>, limits: Limits) -> Result<(), Error> {
    let (width, height) = size(stream);
    limits.check_pixels(width, height)?;
    let is_bilevel = number(stream, [b"BPC", b"BitsPerComponent"]) <= 1;
    let bytes_a_pixel = if is_bilevel { 2 } else { WORKING_BYTES_A_PIXEL };
    guard::check_memory(u64::from(width) * u64::from(height) * bytes_a_pixel)?;
    for globals in bilevel::globals(stream.dict()) {
        unpacking::check_stream(&globals, limits)?;
        bilevel::check_jbig2(&globals.decoded_data().unwrap_or_default(), limits)?;
    }
    unpacking::check_stream(stream, limits).map(drop)
}

/// `placing` is for the pixels that its dictionary states. `None` for a stencil that is not of one
/// colour, and for what does not decode.
pub fn decode(image: &Image<'_, '_>, placing: Affine2) -> Option<Layer> {
    let stated = Vec2::new(image.width() as f32, image.height() as f32);
    let mut layer = None;
    match image {
        Image::Raster(raster) => raster.with_rgba(
            |colours, alpha| layer = of_raster(colours, alpha, placing),
            None,
        ),
        Image::Stencil(stencil) => stencil.with_stencil(
            |alpha, paint| layer = of_stencil(alpha, paint, placing, stated),
            None,
        ),
    }
    layer
}

fn plane(size: (u32, u32), channels: usize, data: Vec<u8>, placing: Affine2) -> Option<Plane> {
    let pixels = samples::picture_8(size, channels, data).ok()?;
    (size.0 > 0 && size.1 > 0).then_some(Plane { pixels, placing })
}

fn of_raster(colours: ImageData, alpha: Option<LumaData>, placing: Affine2) -> Option<Layer> {
    let size = (colours.width(), colours.height());
    let placing = placing * Affine2::from_scale(colours.scale_factors().into());
    let colours = match colours {
        ImageData::Luma(luma) => plane(size, 1, luma.data, placing)?,
        ImageData::Rgb(rgb) => plane(size, 3, rgb.data, placing)?,
    };
    let alpha = alpha.filter(|alpha| alpha.data.iter().any(|&level| level < u8::MAX));
    let alpha = alpha.and_then(
        |LumaData {
             data,
             width,
             height,
             ..
         }| {
            let scale = Vec2::new(size.0 as f32 / width as f32, size.1 as f32 / height as f32);
            plane(
                (width, height),
                1,
                data,
                placing * Affine2::from_scale(scale),
            )
        },
    );
    Some(Layer { colours, alpha })
}

fn of_stencil(alpha: LumaData, paint: &Paint<'_>, placing: Affine2, stated: Vec2) -> Option<Layer> {
    let Paint::Color(ink) = paint else {
        return None;
    };
    let [red, green, blue, _] = ink.to_rgba().to_rgba8();
    let colours = Plane {
        pixels: RgbImage::from_pixel(1, 1, Rgb([red, green, blue])).into(),
        placing: placing * Affine2::from_scale(stated),
    };
    let placing = placing * Affine2::from_scale(alpha.scale_factors.into());
    let alpha = Some(plane((alpha.width, alpha.height), 1, alpha.data, placing)?);
    Some(Layer { colours, alpha })
}
