//! Pixels.

use ab_glyph::{GlyphId, Outline, OutlineCurve, OutlinedGlyph, PxScaleFactor, Rect, point};
use glam::Vec2;
use image::{GrayImage, Rgba, RgbaImage, imageops};

use super::Color;
use super::figure::Figure;
use super::path::{Path, Step};
use super::plate::Plate;
use super::size::Raster;
use crate::encode::Code;

/// About how many pixels are painted at a time, so that a poster takes no more memory than a label.
const BAND_PIXELS: u32 = 1 << 20;

impl Code {
    /// The code in black on white, with its standard margin and `scale` pixels a module.
    ///
    /// The scale is raised to 1, or lowered until the picture is within
    /// [`Style::MAX_PIXELS`](crate::Style::MAX_PIXELS).
    ///
    /// ```
    /// let image = qrmend::Encoder::new().encode("hello")?.to_image(2);
    /// assert_eq!(image.dimensions(), (58, 58));
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    #[must_use]
    pub fn to_image(&self, scale: u32) -> GrayImage {
        let plate = Plate::standard(self);
        let scale = scale.clamp(1, plate.largest_scale()) as usize;
        let width = plate.width * scale;
        let mut image = GrayImage::new(width as u32, (plate.height * scale) as u32);
        for (y, band) in image.chunks_exact_mut(width * scale).enumerate() {
            let (first, others) = band.split_at_mut(width);
            for (x, module) in first.chunks_exact_mut(scale).enumerate() {
                module.fill(if plate.is_dark(x, y) { 0 } else { 0xFF });
            }
            others
                .chunks_exact_mut(width)
                .for_each(|row| row.copy_from_slice(first));
        }
        image
    }
}

/// Paints a figure with smooth edges, and hands out bands of whole rows from the top down.
pub(super) fn paint(figure: &Figure, raster: &Raster, mut take: impl FnMut(&RgbaImage)) {
    let to_pixels = |point: Vec2| point * raster.scale as f32 + raster.offset() as f32;
    let caption = figure
        .caption
        .as_ref()
        .map(|caption| (caption.color, caption.outlines()));
    let inks: Vec<(Color, Path)> = (figure.inks.iter().chain(&caption))
        .map(|(color, path)| (*color, path.map(to_pixels)))
        .collect();
    let logo = figure.logo.as_ref().map(|placed| {
        let corner = to_pixels(placed.corner).round();
        let size = (to_pixels(placed.corner + placed.size).round() - corner).max(Vec2::ONE);
        (
            corner.as_i64vec2(),
            placed.logo.resized(size.x as u32, size.y as u32),
        )
    });

    let rows = (BAND_PIXELS / raster.width).max(1);
    for top in (0..raster.height).step_by(rows as usize) {
        let height = rows.min(raster.height - top);
        let mut band = RgbaImage::from_pixel(raster.width, height, Rgba(figure.ground.into()));
        for (color, path) in &inks {
            fill(&mut band, top as f32, path, *color);
        }
        if let Some((corner, picture)) = &logo {
            imageops::overlay(&mut band, picture, corner.x, corner.y - i64::from(top));
        }
        take(&band);
    }
}

/// Replaces what the path covers of a band, so that a transparent ink leaves a hole.
fn fill(band: &mut RgbaImage, top: f32, path: &Path, ink: Color) {
    let (right, bottom) = (band.width() as f32, band.height() as f32);
    // The font library fills any outline, and takes y to run upward.
    let place = |at: Vec2| point(at.x.clamp(0.0, right), top - at.y);
    let in_band = |a: Vec2, b: Vec2| a.y.max(b.y) > top && a.y.min(b.y) < top + bottom;
    let (mut start, mut pen, mut curves) = (Vec2::ZERO, Vec2::ZERO, Vec::new());
    for &step in path.steps() {
        let from = pen;
        pen = step.end().unwrap_or(start);
        match step {
            Step::Move(to) => start = to,
            Step::Curve(a, b, _)
                if in_band(from.min(a).min(b).min(pen), from.max(a).max(b).max(pen)) =>
            {
                curves.push(OutlineCurve::Cubic(
                    place(from),
                    place(a),
                    place(b),
                    place(pen),
                ));
            }
            Step::Line(_) | Step::Close if in_band(from, pen) => {
                curves.push(OutlineCurve::Line(place(from), place(pen)));
            }
            _ => {}
        }
    }
    let bounds = Rect {
        min: point(0.0, 0.0),
        max: point(right, -bottom),
    };
    let unscaled = PxScaleFactor {
        horizontal: 1.0,
        vertical: 1.0,
    };
    let outline = OutlinedGlyph::new(
        GlyphId(0).with_scale(1.0),
        Outline { bounds, curves },
        unscaled,
    );
    outline.draw(|x, y, coverage| {
        if coverage > 0.995 {
            band[(x, y)].0 = ink.into();
        } else if coverage > 0.005 {
            band[(x, y)].0 = Color::from(band[(x, y)].0).towards(ink, coverage).into();
        }
    });
}
