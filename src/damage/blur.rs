//! Defocus.

use image::RgbImage;
use image::imageops::{FilterType, resize};
use imageproc::filter::separable_filter_equal;

/// Wider blurs are made on a smaller copy, which looks the same and keeps the time in step with
/// the pixels.
const WIDEST_DIRECT: f32 = 8.0;
/// imageproc rounds down, so weights that sum to a hair under 1 would turn white grey.
const GAIN: f32 = 1.001;

/// Blurs with a standard deviation of `sigma` pixels.
pub(super) fn blur(picture: RgbImage, sigma: f32) -> RgbImage {
    if sigma <= WIDEST_DIRECT {
        let kernel = kernel(sigma);
        return if kernel.len() > 1 {
            separable_filter_equal(&picture, &kernel)
        } else {
            picture
        };
    }
    let (width, height) = picture.dimensions();
    let shrink = |side: u32| ((side as f32 * WIDEST_DIRECT / sigma) as u32).max(1);
    let small = resize(
        &picture,
        shrink(width),
        shrink(height),
        FilterType::Triangle,
    );
    resize(
        &blur(small, WIDEST_DIRECT),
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
