//! Blur: soft, out of focus, and from motion.

use glam::{IVec2, Vec2};
use image::imageops::{FilterType, resize};
use image::{Rgb, RgbImage};
use imageproc::filter::separable_filter_equal;

/// Wider blurs are made on a smaller copy, which looks the same and keeps the time in step with
/// the pixels.
const WIDEST_DIRECT: f32 = 8.0;
/// imageproc rounds down, so weights that sum to a hair under 1 would turn white grey.
const GAIN: f32 = 1.001;

/// Blurs with a standard deviation of `sigma` pixels.
pub(super) fn blur(picture: RgbImage, sigma: f32) -> RgbImage {
    at_workable_size(picture, sigma, |picture, sigma| {
        let kernel = kernel(sigma);
        if kernel.len() > 1 {
            separable_filter_equal(&picture, &kernel)
        } else {
            picture
        }
    })
}

/// Spreads each point evenly over a disc of this radius in pixels.
pub(super) fn defocus(picture: RgbImage, radius: f32) -> RgbImage {
    at_workable_size(picture, radius, |picture, radius| {
        spread(picture, radius, |at| radius - at.length())
    })
}

/// Spreads each point evenly along this line, in pixels.
pub(super) fn motion(picture: RgbImage, line: Vec2) -> RgbImage {
    // A line has far fewer pixels than a disc, so it can be longer.
    const SAVING: f32 = 16.0;
    let direction = line.normalize_or_zero();
    at_workable_size(picture, line.length() / SAVING, |picture, length| {
        let half = length * SAVING / 2.0;
        spread(picture, half, |at| {
            (half - at.dot(direction).abs()).min(0.5 - at.perp_dot(direction).abs())
        })
    })
}

/// Averages over a shape, given how far each offset lies inside it.
fn spread(picture: RgbImage, reach: f32, depth: impl Fn(Vec2) -> f32) -> RgbImage {
    if reach < 0.5 {
        return picture;
    }
    let span = -(reach as i32) - 1..=reach as i32 + 1;
    let offsets = span
        .clone()
        .flat_map(|y| span.clone().map(move |x| IVec2::new(x, y)));
    let weighted = offsets.map(|offset| (offset, (depth(offset.as_vec2()) + 0.5).min(1.0)));
    let taps: Vec<(IVec2, f32)> = weighted.filter(|tap| tap.1 > 0.0).collect();
    let total: f32 = taps.iter().map(|tap| tap.1).sum();
    let last = IVec2::new(picture.width() as i32, picture.height() as i32) - 1;
    RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let mut sums = [0.0; 3];
        for &(offset, weight) in &taps {
            let at = (IVec2::new(x as i32, y as i32) + offset)
                .clamp(IVec2::ZERO, last)
                .as_uvec2();
            for (sum, value) in sums.iter_mut().zip(picture[(at.x, at.y)].0) {
                *sum += weight * f32::from(value);
            }
        }
        Rgb(sums.map(|sum| (sum / total).round() as u8))
    })
}

/// Applies a blur of this size to the picture, or a narrower one to a smaller copy.
fn at_workable_size(
    picture: RgbImage,
    size: f32,
    apply: impl Fn(RgbImage, f32) -> RgbImage,
) -> RgbImage {
    if size <= WIDEST_DIRECT {
        return apply(picture, size);
    }
    let (width, height) = picture.dimensions();
    let shrink = |side: u32| ((side as f32 * WIDEST_DIRECT / size) as u32).max(1);
    let small = resize(
        &picture,
        shrink(width),
        shrink(height),
        FilterType::Triangle,
    );
    resize(
        &apply(small, WIDEST_DIRECT),
        width,
        height,
        FilterType::Triangle,
    )
}

/// The bell (1 - t²)³, which is close to a Gaussian and ends at three standard deviations.
fn kernel(sigma: f32) -> Vec<f32> {
    let reach = (3.0 * sigma).max(0.5);
    let weights = (-(reach as i32)..=reach as i32).map(|offset| {
        let t = offset as f32 / reach;
        let parabola = 1.0 - t * t;
        parabola * parabola * parabola
    });
    let sum: f32 = weights.clone().sum();
    weights.map(|weight| GAIN * weight / sum).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_spreads_over_a_disc_or_along_a_line() {
        let point = RgbImage::from_fn(21, 21, |x, y| {
            Rgb([if (x, y) == (10, 10) { 255 } else { 0 }; 3])
        });
        let (disc, line) = (
            defocus(point.clone(), 3.0),
            motion(point, Vec2::new(0.0, 5.0)),
        );
        assert_eq!(
            [(10, 10), (12, 9), (14, 10)].map(|at| disc[at][0]),
            [9, 9, 0]
        );
        assert_eq!(
            [(10, 8), (10, 12), (10, 13), (11, 10)].map(|at| line[at][0]),
            [51, 51, 0, 0]
        );
    }
}
