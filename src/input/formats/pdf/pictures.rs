//! The pictures and shadings on a PDF page.

use std::sync::Arc;

use glam::Vec2;
use hayro_interpret::hayro_syntax::object::{ObjectIdentifier, Stream};
use hayro_interpret::kurbo::Point;
use hayro_interpret::pattern::ShadingPattern;
use hayro_interpret::{Image, ImageData, LumaData, Paint};
use image::{DynamicImage, Rgba, RgbaImage};
use tiny_skia::Transform;

use super::unpacking;
use crate::input::drawing::{Area, Effect, Mask, Recorder};
use crate::input::{Error, Limits, guard, samples};

pub const UNDECODED: &str = "a picture on it is corrupt or of an unknown kind";

/// The decoder's own copies, and ours.
const WORKING_BYTES_A_PIXEL: u64 = 8;

/// A shading is sampled at up to so many points across the page, and at a few across a small shape.
const SHADING_SAMPLES: f32 = 128.0;
const FEWEST_SAMPLES: f32 = 4.0;

/// Pixels, and their size in those that the picture's dictionary states.
#[derive(Clone)]
struct Plane(Arc<DynamicImage>, (f32, f32));

#[derive(Clone)]
pub struct Decoded {
    colours: Plane,
    /// It may have a resolution of its own.
    alpha: Option<Plane>,
}

impl Decoded {
    pub fn record(self, recorder: &mut Recorder, placing: Transform) -> Result<(), Error> {
        let place = |recorder: &mut Recorder, Plane(picture, (across, down))| {
            recorder.picture(picture, placing.pre_scale(across, down))
        };
        let Some(alpha) = self.alpha else {
            return place(recorder, self.colours);
        };
        let start = recorder.begin()?;
        place(recorder, alpha)?;
        let mask = Mask {
            items: recorder.take(start),
            by_lightness: true,
            is_inverted: false,
        };
        place(recorder, self.colours)?;
        recorder.end(
            start,
            Effect {
                mask: Some(mask.into()),
                ..Effect::default()
            },
        )
    }
}

/// A name under which a picture may be kept for when it is shown again. An inline picture has none,
/// and a stencil takes the colour of the moment.
pub fn name(image: &Image<'_, '_>) -> Option<ObjectIdentifier> {
    match image {
        Image::Raster(raster) => raster
            .stream()
            .dict()
            .obj_id()
            .filter(|_| raster.stream().dict().contains_key(b"Subtype")),
        Image::Stencil(_) => None,
    }
}

fn stream<'a>(image: &'a Image<'_, 'a>) -> &'a Stream<'a> {
    match image {
        Image::Stencil(stencil) => stencil.stream(),
        Image::Raster(raster) => raster.stream(),
    }
}

pub fn decode(image: &Image<'_, '_>, limits: Limits) -> Result<Option<Decoded>, Error> {
    let masks = [&b"SMask"[..], b"Mask"].map(|key| stream(image).dict().get::<Stream<'_>>(key));
    for stream in masks.iter().flatten().chain([stream(image)]) {
        let side = |keys: [&[u8]; 2]| {
            keys.into_iter()
                .find_map(|key| stream.dict().get::<u32>(key))
                .unwrap_or(0)
        };
        let (width, height) = (side([b"Width", b"W"]), side([b"Height", b"H"]));
        limits.check_pixels(width, height)?;
        let is_bilevel = side([b"BitsPerComponent", b"BPC"]) <= 1;
        let bytes_a_pixel = if is_bilevel { 2 } else { WORKING_BYTES_A_PIXEL };
        guard::check_memory(u64::from(width) * u64::from(height) * bytes_a_pixel)?;
        unpacking::check_stream(stream, limits)?;
    }
    let stated = (image.width() as f32, image.height() as f32);
    let mut decoded = None;
    match image {
        Image::Raster(raster) => {
            raster.with_rgba(|colours, alpha| decoded = of_raster(colours, alpha), None)
        }
        Image::Stencil(stencil) => stencil.with_stencil(
            |alpha, paint| decoded = of_stencil(alpha, paint, stated),
            None,
        ),
    }
    Ok(decoded)
}

fn grey(luma: LumaData) -> Option<Plane> {
    let picture = samples::picture_8((luma.width, luma.height), 1, luma.data).ok()?;
    Some(Plane(picture.into(), luma.scale_factors))
}

fn of_raster(colours: ImageData, alpha: Option<LumaData>) -> Option<Decoded> {
    let (width, height, (across, down)) =
        (colours.width(), colours.height(), colours.scale_factors());
    let colours = match colours {
        ImageData::Luma(luma) => grey(luma)?,
        ImageData::Rgb(rgb) => Plane(
            samples::picture_8((width, height), 3, rgb.data)
                .ok()?
                .into(),
            (across, down),
        ),
    };
    let alpha = alpha.filter(|alpha| alpha.data.iter().any(|&level| level < u8::MAX));
    let alpha = alpha.and_then(|mut alpha| {
        alpha.scale_factors = (
            across * width as f32 / alpha.width as f32,
            down * height as f32 / alpha.height as f32,
        );
        grey(alpha)
    });
    Some(Decoded { colours, alpha })
}

fn of_stencil(alpha: LumaData, paint: &Paint<'_>, stated: (f32, f32)) -> Option<Decoded> {
    let ink = match paint {
        Paint::Color(colour) => colour.to_rgba().to_rgba8(),
        Paint::Pattern(_) => [0, 0, 0, u8::MAX],
    };
    let swatch = RgbaImage::from_pixel(1, 1, Rgba(ink));
    Some(Decoded {
        colours: Plane(Arc::new(swatch.into()), stated),
        alpha: Some(grey(alpha)?),
    })
}

/// A shading over an area, and the map from its pixels to the page.
pub fn shading(shading: &ShadingPattern, area: Area, page: Area) -> (DynamicImage, Transform) {
    let counts = (area.size() / page.size().max_element() * SHADING_SAMPLES)
        .ceil()
        .max(Vec2::splat(FEWEST_SAMPLES));
    let (step, encoded) = (area.size() / counts, shading.encode());
    let picture = RgbaImage::from_fn(counts.x as u32, counts.y as u32, |x, y| {
        let point = (area.min + (Vec2::new(x as f32, y as f32) + 0.5) * step).as_dvec2();
        let sample = encoded.sample(encoded.base_transform * Point::new(point.x, point.y));
        Rgba(sample.map(|level| (level * 255.0 + 0.5) as u8))
    });
    (
        picture.into(),
        Transform::from_row(step.x, 0.0, 0.0, step.y, area.min.x, area.min.y),
    )
}
