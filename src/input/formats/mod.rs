//! The formats: how each is recognised, and what opens it.
//!
//! In: a [`Source`] at its start. Out: its pages, not yet numbered.
//!
//! A new format is a file in this folder and a line in [`FORMATS`].

#[cfg(feature = "bmp")]
mod bmp;
mod chain;
mod data_uri;
#[cfg(feature = "gif")]
mod gif;
mod grid;
#[cfg(feature = "heic")]
mod heic;
#[cfg(feature = "jpeg")]
mod jpeg;
#[cfg(feature = "jpeg2000")]
mod jpeg_2000;
#[cfg(feature = "pdf")]
mod pdf;
mod png;
#[cfg(feature = "pnm")]
mod pnm;
mod signatures;
#[cfg(feature = "svg")]
mod svg;
#[cfg(feature = "tiff")]
mod tiff;
#[cfg(feature = "webp")]
mod webp;
mod y4m;

use super::page::Opened;
use super::source::Source;
use super::{DataError, Error, Limits, Options};
use Opener::{Chained, Whole};

/// Enough to get past the comments at the top of an SVG file.
const HEAD_BYTES: usize = 4096;

struct Format {
    name: &'static str,
    /// Whether these first bytes, however few, show that a file is of this format.
    begins: fn(&[u8]) -> bool,
    opener: Opener,
}

#[derive(Clone, Copy)]
enum Opener {
    /// Takes the whole input.
    Whole(fn(Source, &Options) -> Opened),
    /// Takes one picture and no byte more, so that another may follow.
    Chained(fn(&mut Source, Limits) -> Opened),
    /// Left out of this build, for want of this feature.
    #[allow(dead_code)]
    NotBuilt(&'static str),
    /// Not read. This command converts it.
    Foreign(&'static str),
}

/// An opener that is there only with a feature.
macro_rules! with {
    ($feature:literal, $opener:expr) => {{
        #[cfg(feature = $feature)]
        let opener = $opener;
        #[cfg(not(feature = $feature))]
        let opener = Opener::NotBuilt($feature);
        opener
    }};
}

const fn format(name: &'static str, begins: fn(&[u8]) -> bool, opener: Opener) -> Format {
    Format {
        name,
        begins,
        opener,
    }
}

#[rustfmt::skip]
const FORMATS: &[Format] = &[
    format("PNG", signatures::png, Chained(png::open)),
    format("JPEG", signatures::jpeg, with!("jpeg", Chained(jpeg::open))),
    format("WebP", signatures::webp, with!("webp", Whole(webp::open))),
    format("GIF", signatures::gif, with!("gif", Whole(gif::open))),
    format("BMP", signatures::bmp, with!("bmp", Whole(bmp::open))),
    format("TIFF", signatures::tiff, with!("tiff", Whole(tiff::open))),
    format("PNM", signatures::pnm, with!("pnm", Chained(pnm::open))),
    format("MJPEG", signatures::multipart, Whole(chain::open_multipart)),
    format("Y4M", signatures::y4m, Whole(y4m::open)),
    format("data: URIs", signatures::data_uri, Whole(data_uri::open)),
    format("AVIF", signatures::avif, Opener::Foreign("avifdec FILE picture.png")),
    format("HEIC", signatures::heic, with!("heic", Whole(heic::open))),
    format("PDF", signatures::pdf, with!("pdf", Whole(pdf::open))),
    format("SVG", signatures::svg, with!("svg", Whole(svg::open))),
    format("SVGZ", signatures::svgz, with!("svg", Whole(svg::open))),
    format("JPEG XL", signatures::jpeg_xl, Opener::Foreign("djxl FILE picture.png")),
    format("JPEG 2000", signatures::jpeg_2000, with!("jpeg2000", Whole(jpeg_2000::open))),
    format("video", signatures::video, Opener::Foreign("ffmpeg -i FILE -f image2pipe -c:v png - | qrmend decode -")),
];

/// The formats that this build reads.
pub fn names() -> String {
    let built = FORMATS
        .iter()
        .filter(|format| matches!(format.opener, Whole(_) | Chained(_)));
    Vec::from_iter(built.map(|format| format.name)).join(", ")
}

pub fn open(mut source: Source, options: &Options) -> Opened {
    let Some(&Format { name, opener, .. }) = recognise(&mut source)? else {
        return grid::open(source);
    };
    let format = name;
    match opener {
        Whole(open) => open(source, options),
        Chained(open) => chain::open(source, open, options.limits),
        Opener::NotBuilt(feature) => Err(DataError::NotBuilt { format, feature }.into()),
        Opener::Foreign(command) => Err(DataError::NeedsConverting { format, command }.into()),
    }
}

/// The format of what comes next. It waits for no more bytes than it needs, so that a small frame
/// in a pipe is not held up by the one after it.
fn recognise(source: &mut Source) -> Result<Option<&'static Format>, Error> {
    for wanted in [signatures::LONGEST_MAGIC, HEAD_BYTES] {
        let head = source.peek(wanted)?;
        let head = &head[..head.len().min(wanted)];
        if let Some(format) = FORMATS.iter().find(|format| (format.begins)(head)) {
            return Ok(Some(format));
        }
    }
    Ok(None)
}

/// Decodes a picture with one of the `image` crate's decoders, which abort for want of memory.
#[cfg(any(feature = "bmp", feature = "pnm"))]
fn decode(decoder: impl image::ImageDecoder, limits: Limits) -> Result<image::DynamicImage, Error> {
    let (width, height) = decoder.dimensions();
    limits.check_pixels(width, height)?;
    super::guard::check_memory(decoder.total_bytes().saturating_mul(2))?;
    image::DynamicImage::from_decoder(decoder).map_err(Error::of_image)
}
