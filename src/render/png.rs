//! PNG: one bit a pixel where two colours will do, and else grey or RGBA.

use std::io::Write;

use bitvec::prelude::*;

use super::figure::Figure;
use super::plate::Plate;
use super::size::Raster;
use super::{Color, RenderError, Style, raster};
use crate::encode::Code;

const INCHES_A_METRE: f64 = 1.0 / 0.0254;
const CANNOT_FAIL: &str = "the size was checked, and writing to memory cannot fail";

type Encoder<'a> = png::Encoder<'static, &'a mut Vec<u8>>;

impl Code {
    /// The bytes of a PNG file, with one bit a pixel for plain squares in two colours. See
    /// [`Style`] for an example.
    ///
    /// # Errors
    ///
    /// If the style is outside its limits, its logo does not fit, or the picture would exceed
    /// [`Style::MAX_PIXELS`].
    pub fn to_png(&self, style: &Style) -> Result<Vec<u8>, RenderError> {
        let plate = style.plate(self)?;
        let raster = Raster::of(&plate, style)?;
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, raster.width, raster.height);
        encoder.set_pixel_dims(raster.dpi.map(pixel_dimensions));
        let is_bare = style.logo.is_none() && style.caption.is_none();
        if is_bare && style.has_plain_modules() && !style.rgba {
            set_colors(&mut encoder, [style.foreground, style.background]);
            write_bits(encoder, &packed_rows(&plate, &raster))
        } else {
            let colors = [style.foreground, style.background, style.finders().1];
            let is_grey =
                style.logo.is_none() && !style.rgba && colors.into_iter().all(is_opaque_grey);
            write_painted(encoder, &Figure::in_pixels(self, style)?, &raster, is_grey)
        }
        .expect(CANNOT_FAIL);
        Ok(file)
    }
}

fn write_bits(mut encoder: Encoder, rows: &[u8]) -> Result<(), png::EncodingError> {
    encoder.set_depth(png::BitDepth::One);
    encoder.set_compression(png::Compression::High);
    // Deflate finds repeated rows by itself, and filters only blur the few byte values there are.
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(rows)?;
    writer.finish()
}

fn is_opaque_grey(color: Color) -> bool {
    let [red, green, blue] = color.rgb();
    red == green && green == blue && color.alpha() == 0xFF
}

fn write_painted(
    mut encoder: Encoder,
    figure: &Figure,
    raster: &Raster,
    is_grey: bool,
) -> Result<(), png::EncodingError> {
    encoder.set_color(if is_grey {
        png::ColorType::Grayscale
    } else {
        png::ColorType::Rgba
    });
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    encoder.set_filter(png::Filter::Up);
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer()?;
    raster::paint(figure, raster, |band| {
        let written = if is_grey {
            stream.write_all(&Vec::from_iter(
                band.as_chunks::<4>().0.iter().map(|pixel| pixel[0]),
            ))
        } else {
            stream.write_all(band)
        };
        written.expect(CANNOT_FAIL);
    });
    stream.finish()?;
    writer.finish()
}

fn pixel_dimensions(dpi: u32) -> png::PixelDimensions {
    let a_metre = (f64::from(dpi) * INCHES_A_METRE).round() as u32;
    png::PixelDimensions {
        xppu: a_metre,
        yppu: a_metre,
        unit: png::Unit::Meter,
    }
}

/// Gives bit values 0 and 1 their colours.
fn set_colors(encoder: &mut Encoder, colors: [Color; 2]) {
    if colors == [Color::BLACK, Color::WHITE] {
        return encoder.set_color(png::ColorType::Grayscale);
    }
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(colors.map(Color::rgb).concat());
    let alphas = colors.map(Color::alpha);
    if alphas != [0xFF; 2] {
        encoder.set_trns(alphas.to_vec());
    }
}

/// A bit a pixel, 0 for dark, with each row filled to a whole byte.
fn packed_rows(plate: &Plate, raster: &Raster) -> Vec<u8> {
    let (scale, offset) = (raster.scale as usize, raster.offset() as usize);
    let mut row = vec![0xFF_u8; (raster.width as usize).div_ceil(8)];
    let mut rows = row.repeat(offset);
    for y in 0..plate.height {
        let modules = row.view_bits_mut::<Msb0>()[offset..].chunks_mut(scale);
        modules
            .enumerate()
            .for_each(|(x, module)| module.fill(!plate.is_dark(x, y)));
        (0..scale).for_each(|_| rows.extend_from_slice(&row));
    }
    rows.resize(row.len() * raster.height as usize, 0xFF);
    rows
}
