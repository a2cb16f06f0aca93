//! Where a symbol lies in a picture, and in which colours.

use image::{Rgb, RgbImage};
use imageproc::geometric_transformations::Projection;

use super::outline;
use crate::encode::Code;
use crate::scan::Found;

/// A position in modules from the symbol's top left corner.
pub(super) type Spot = (f32, f32);

/// Colours are matched among the modules this near, so that they follow shade across a photo.
const NEIGHBOURHOOD: usize = 4;

pub(super) struct Surface {
    pub code: Code,
    pub width: f32,
    pub height: f32,
    /// The mean side of a module.
    pub module_pixels: f32,
    pub to_picture: Projection,
    /// The colour at the centre of each module before any wear, row by row.
    colors: Vec<Option<Rgb<u8>>>,
}

impl Surface {
    pub fn new(found: &Found, picture: &RgbImage) -> Option<Self> {
        let code = found.code().clone();
        let (columns, rows) = (code.matrix().width(), code.matrix().height());
        let (width, height) = (columns as f32, rows as f32);
        let corners = outline::corners(found, picture).map(Spot::from);
        let square = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)];
        let to_picture = Projection::from_control_points(square, corners)?;

        let sides = (0..4).map(|side| distance(corners[side], corners[(side + 1) % 4]));
        let module_pixels = sides.sum::<f32>() / (2.0 * (width + height));
        let colors = (0..columns * rows).map(|at| {
            let (x, y) = to_picture * ((at % columns) as f32 + 0.5, (at / columns) as f32 + 0.5);
            picture.get_pixel_checked(x as u32, y as u32).copied()
        });
        Some(Self {
            code,
            width,
            height,
            module_pixels,
            to_picture,
            colors: colors.collect(),
        })
    }

    /// The mean colour of the dark or the light modules around a module.
    pub fn color_near(&self, x: usize, y: usize, dark: bool) -> Rgb<u8> {
        let matrix = self.code.matrix();
        let near =
            |n: usize, end| n.saturating_sub(NEIGHBOURHOOD)..(n + NEIGHBOURHOOD + 1).min(end);
        let colors: Vec<Rgb<u8>> = near(y, matrix.height())
            .flat_map(|y| near(x, matrix.width()).map(move |x| (x, y)))
            .filter(|&(x, y)| matrix.is_dark(x, y) == dark)
            .filter_map(|(x, y)| self.colors[y * matrix.width() + x])
            .collect();
        Rgb([0, 1, 2].map(|channel| {
            let sum: usize = colors.iter().map(|color| usize::from(color[channel])).sum();
            sum.checked_div(colors.len())
                .unwrap_or(if dark { 0 } else { 0xFF }) as u8
        }))
    }

    /// Calls `paint` on each pixel whose centre lies in the rectangle between two spots.
    pub fn paint(
        &self,
        picture: &mut RgbImage,
        (left, top): Spot,
        (right, bottom): Spot,
        mut paint: impl FnMut(Spot, &mut Rgb<u8>),
    ) {
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
        let corners = corners.map(|corner| self.to_picture * corner);
        let span = |values: [f32; 4], end: u32| {
            let least = values.into_iter().fold(f32::INFINITY, f32::min);
            let most = values.into_iter().fold(0.0, f32::max);
            least as u32..(most.ceil() as u32).min(end)
        };
        let to_symbol = self.to_picture.invert();
        for row in span(corners.map(|corner| corner.1), picture.height()) {
            for column in span(corners.map(|corner| corner.0), picture.width()) {
                let (x, y) = to_symbol * (column as f32 + 0.5, row as f32 + 0.5);
                if (left..right).contains(&x) && (top..bottom).contains(&y) {
                    paint((x, y), picture.get_pixel_mut(column, row));
                }
            }
        }
    }
}

pub(super) fn distance(a: Spot, b: Spot) -> f32 {
    let (across, down) = (a.0 - b.0, a.1 - b.1);
    (across * across + down * down).sqrt()
}
