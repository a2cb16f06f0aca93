//! Any picture as opaque 8-bit RGB in which its code can still be seen.

use image::{DynamicImage, Rgb, RgbImage, Rgba};

/// Puts transparent parts on a page that contrasts with the ink, and stretches deep pictures,
/// which often use only the bottom of their range.
pub(crate) fn flatten(picture: &DynamicImage) -> RgbImage {
    let color = picture.color();
    let deep = color.bytes_per_pixel() > color.channel_count();
    if !deep && !color.has_alpha() {
        return picture.to_rgb8();
    }
    let pixels = picture.to_rgba16();
    let visible = || {
        pixels
            .pixels()
            .filter(|pixel| pixel[3] > 0)
            .flat_map(|pixel| &pixel.0[..3])
    };
    let (least, most) = visible().fold((u16::MAX, 0), |(least, most), &value| {
        (value.min(least), value.max(most))
    });
    let opaque = pixels.pixels().all(|pixel| pixel[3] == u16::MAX);
    let (black, white) = if deep && opaque && least < most {
        (least, most)
    } else {
        (0, u16::MAX)
    };
    let page = if least > u16::MAX / 2 { 0.0 } else { 1.0 };

    imageproc::map::map_pixels(&pixels, |Rgba([red, green, blue, alpha])| {
        let alpha = f32::from(alpha) / f32::from(u16::MAX);
        Rgb([red, green, blue].map(|value| {
            let ink = f32::from(value.saturating_sub(black)) / f32::from(white - black);
            (255.0 * (ink * alpha + page * (1.0 - alpha))).round() as u8
        }))
    })
}
