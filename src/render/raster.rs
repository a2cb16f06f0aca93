//! Pixels and PNG.

use bitvec::prelude::*;
use image::GrayImage;

use super::style::Sheet;
use super::{Color, RenderError, Style};
use crate::encode::Code;

const INCHES_A_METRE: f64 = 1.0 / 0.0254;

impl Code {
    /// The code in black on white, with its standard margin and `scale` pixels a module.
    ///
    /// The scale is raised to 1, or lowered until the picture is within [`Style::MAX_PIXELS`].
    ///
    /// ```
    /// let image = qrmend::Encoder::new().encode("hello")?.to_image(2);
    /// assert_eq!(image.dimensions(), (58, 58));
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    #[must_use]
    pub fn to_image(&self, scale: u32) -> GrayImage {
        let sheet = Sheet::standard(self);
        let scale = scale.clamp(1, sheet.largest_scale()) as usize;
        let width = sheet.width * scale;
        let mut image = GrayImage::new(width as u32, (sheet.height * scale) as u32);
        for (y, band) in image.chunks_exact_mut(width * scale).enumerate() {
            let (first, others) = band.split_at_mut(width);
            for (x, module) in first.chunks_exact_mut(scale).enumerate() {
                module.fill(if sheet.is_dark(x, y) { 0 } else { 0xFF });
            }
            others
                .chunks_exact_mut(width)
                .for_each(|row| row.copy_from_slice(first));
        }
        image
    }

    /// The bytes of a PNG file with one bit a pixel. See [`Style`] for an example.
    ///
    /// # Errors
    ///
    /// If the style is outside its limits, or the picture would exceed [`Style::MAX_PIXELS`].
    pub fn to_png(&self, style: &Style) -> Result<Vec<u8>, RenderError> {
        let sheet = style.sheet(self)?;
        let scale = style.checked_scale()?;
        let [width, height] = [sheet.width, sheet.height].map(|n| n as u64 * u64::from(scale));
        let largest_scale = sheet.largest_scale();
        if scale > largest_scale {
            return Err(RenderError::TooLarge {
                width,
                height,
                largest_scale,
            });
        }

        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
        encoder.set_depth(png::BitDepth::One);
        encoder.set_compression(png::Compression::High);
        // Deflate finds repeated rows by itself, and filters only blur the few byte values there are.
        encoder.set_filter(png::Filter::NoFilter);
        encoder.set_pixel_dims(style.checked_dpi()?.map(pixel_dimensions));
        set_colors(&mut encoder, [style.foreground, style.background]);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(&packed_rows(&sheet, scale as usize))?;
            writer.finish()
        });
        written.expect("the size was checked, and writing to memory cannot fail");
        Ok(file)
    }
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
fn set_colors(encoder: &mut png::Encoder<&mut Vec<u8>>, colors: [Color; 2]) {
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
fn packed_rows(sheet: &Sheet, scale: usize) -> Vec<u8> {
    let mut row = vec![0_u8; (sheet.width * scale).div_ceil(8)];
    let mut rows = Vec::with_capacity(row.len() * sheet.height * scale);
    for y in 0..sheet.height {
        let modules = row.view_bits_mut::<Msb0>().chunks_mut(scale);
        modules
            .enumerate()
            .for_each(|(x, module)| module.fill(!sheet.is_dark(x, y)));
        (0..scale).for_each(|_| rows.extend_from_slice(&row));
    }
    rows
}
