//! The corners to which wear is fitted.

use glam::{IVec2, Vec2};
use image::RgbImage;

use crate::scan::Found;

/// How far from a drawn code's true corner the scanner's may be, in pixels.
const SLACK: i32 = 3;

/// The symbol's own top left, top right, bottom right and bottom left.
///
/// They are exact for a code drawn in whole pixels, so that a flipped module leaves no sliver, and
/// rounded for a photo, so that the scanner's last digits do not move the wear.
pub(super) fn corners(found: &Found, picture: &RgbImage) -> [Vec2; 4] {
    let mut corners = found.corners().map(Vec2::from);
    if found.is_mirrored() {
        corners.swap(1, 3);
    }
    let (columns, rows) = (
        found.version().width() as i32,
        found.version().height() as i32,
    );
    let right = ((corners[1] - corners[0]) / columns as f32)
        .round()
        .as_ivec2();
    let down = ((corners[3] - corners[0]) / rows as f32).round().as_ivec2();

    let is_drawn_from = |&origin: &IVec2| {
        (0..columns * rows).all(|at| {
            let start = origin + right * (at % columns) + down * (at / columns);
            is_one_color(picture, start, start + right + down)
        })
    };
    let upright = right.x * right.y == 0 && right.abs() == down.perp().abs();
    let shifts = (-SLACK..=SLACK).flat_map(|y| (-SLACK..=SLACK).map(move |x| IVec2::new(x, y)));
    let guess = corners[0].round().as_ivec2();
    let origins = shifts
        .map(|shift| guess + shift)
        .filter(|_| upright)
        .filter(is_drawn_from);
    match origins.min_by_key(|origin| origin.distance_squared(guess)) {
        Some(origin) => [(0, 0), (columns, 0), (columns, rows), (0, rows)]
            .map(|(x, y)| (origin + right * x + down * y).as_vec2()),
        None => corners.map(|corner| (corner * 4.0).round() / 4.0),
    }
}

/// Whether the first and last pixel of the square between two opposite corners are alike.
fn is_one_color(picture: &RgbImage, corner: IVec2, opposite: IVec2) -> bool {
    let pixel = |at: IVec2| picture.get_pixel_checked(at.x as u32, at.y as u32);
    let (first, last) = (pixel(corner.min(opposite)), pixel(corner.max(opposite) - 1));
    first.is_some() && first == last
}
