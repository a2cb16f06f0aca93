//! JPEG 2000, as a JP2 file or a bare codestream.

use hayro_jpeg2000::{ColorSpace, DecodeSettings, DecoderContext, Image};

use crate::input::page::{Opened, single};
use crate::input::source::Source;
use crate::input::{Error, Limits, Options, Page, guard, samples};

/// The decoder keeps its coefficients and its samples as floats.
const BYTES_A_SAMPLE: u64 = 10;

const START_OF_TILE: &[u8] = b"\xFF\x90";
const END_OF_CODESTREAM: &[u8] = b"\xFF\xD9";

pub fn open(source: Source, options: &Options) -> Opened {
    let limits = options.limits;
    let file = source.into_bytes(limits)?;
    single(move || {
        let mut markers = file.windows(2);
        let last = markers.rfind(|marker| [START_OF_TILE, END_OF_CODESTREAM].contains(marker));
        let is_cut = last != Some(END_OF_CODESTREAM);
        let mut page = decode(&file, limits).map_err(|error| error.or_truncated(is_cut))?;
        page.is_truncated = is_cut;
        Ok(page)
    })
}

/// Checks the size in the header, at which a picture is decoded whatever a PDF says of it.
#[cfg(feature = "pdf")]
pub fn check_size(file: &[u8], limits: Limits) -> Result<(), Error> {
    Image::new(file, &DecodeSettings::default()).map_or(Ok(()), |image| admit(&image, limits))
}

fn channels(image: &Image<'_>) -> usize {
    usize::from(image.color_space().num_channels()) + usize::from(image.has_alpha())
}

fn admit(image: &Image<'_>, limits: Limits) -> Result<(), Error> {
    limits.check_pixels(image.width(), image.height())?;
    let pixels = u64::from(image.width()) * u64::from(image.height());
    let bytes = pixels.saturating_mul(BYTES_A_SAMPLE * channels(image) as u64);
    Ok(guard::check_memory(bytes)?)
}

fn decode(file: &[u8], limits: Limits) -> Result<Page, Error> {
    let image = Image::new(file, &DecodeSettings::default()).map_err(Error::corrupt)?;
    admit(&image, limits)?;
    let (size, channels) = ((image.width(), image.height()), channels(&image));
    let is_inks = match image.color_space() {
        ColorSpace::CMYK
        | ColorSpace::Icc {
            num_channels: 4, ..
        } => true,
        _ if channels <= 4 => false,
        _ => {
            return Err(Error::unsupported(format_args!(
                "JPEG 2000 with {channels} channels"
            )));
        }
    };
    let mut context = DecoderContext::default();
    let bytes = image
        .decode(&mut context)
        .map_err(Error::corrupt)?
        .data_u8();
    Ok(Page::new(if is_inks {
        samples::picture_of_inks(size, channels, bytes)?
    } else {
        samples::picture_8(size, channels, bytes)?
    }))
}
