//! Turns a picture the way its EXIF data says it is displayed.

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer, Pixel};

use super::{Error, guard};

/// Columns are gathered this many rows at a time, so that each cache line is fetched once.
const BAND: usize = 64;

/// A picture is turned in strips of about this size, each given up once it is copied, so that a
/// colour photo is never in memory twice. The brightness of a 12-megapixel photo is one strip.
const STRIP_BYTES: usize = 13_000_000;

/// Giving up a strip moves all the others, so a huge picture gets larger strips and not more.
const MAX_STRIPS: usize = 4;

pub fn swaps_axes(orientation: Orientation) -> bool {
    use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
    matches!(
        orientation,
        Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH
    )
}

pub fn apply(picture: DynamicImage, orientation: Orientation) -> Result<DynamicImage, Error> {
    if swaps_axes(orientation) {
        guard::check_memory(picture.as_bytes().len() as u64)?;
    }
    let strips = picture
        .as_bytes()
        .len()
        .div_ceil(STRIP_BYTES)
        .min(MAX_STRIPS);
    // A phone held upright stores its photos a quarter turn round, so that case must be cheap.
    Ok(match (picture, orientation) {
        (DynamicImage::ImageLuma8(grey), Orientation::Rotate90) if strips > 0 => {
            turn_clockwise::<_, 1>(grey, strips).into()
        }
        (DynamicImage::ImageRgb8(colour), Orientation::Rotate90) if strips > 0 => {
            turn_clockwise::<_, 3>(colour, strips).into()
        }
        (mut picture, _) => {
            picture.apply_orientation(orientation);
            picture
        }
    })
}

fn turn_clockwise<P: Pixel<Subpixel = u8>, const CHANNELS: usize>(
    picture: ImageBuffer<P, Vec<u8>>,
    strips: usize,
) -> ImageBuffer<P, Vec<u8>> {
    let (mut width, height) = (picture.width() as usize, picture.height() as usize);
    let mut turned = ImageBuffer::new(picture.height(), picture.width());
    let mut source = picture.into_raw();
    let (turned_pixels, _) = turned.as_chunks_mut::<CHANNELS>();
    for strip in turned_pixels.rchunks_mut(width.div_ceil(strips) * height) {
        let kept = width - strip.len() / height;
        let pixels = &mut source.as_chunks_mut::<CHANNELS>().0[..width * height];
        for (band, rows) in pixels.rchunks(BAND * width).enumerate() {
            for (x, turned_row) in (kept..).zip(strip.chunks_exact_mut(height)) {
                let column = rows.rchunks_exact(width).map(|row| row[x]);
                for (target, pixel) in turned_row[band * BAND..].iter_mut().zip(column) {
                    *target = pixel;
                }
            }
        }
        for y in 1..height {
            pixels.copy_within(y * width..y * width + kept, y * kept);
        }
        width = kept;
        source.truncate(width * height * CHANNELS);
        source.shrink_to_fit();
    }
    turned
}

#[cfg(test)]
mod tests {
    use super::*;
    use image::{Rgb, RgbImage, imageops};

    #[test]
    fn the_cheap_turn_matches_the_plain_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for (width, height) in [(1, 1), (3, 64), (70, 65), (129, 200)] {
            let colour =
                RgbImage::from_fn(width, height, |_, _| Rgb([(); 3].map(|()| random.u8(..))));
            let grey = imageops::grayscale(&colour);
            for strips in 1..=MAX_STRIPS {
                assert_eq!(
                    turn_clockwise::<_, 3>(colour.clone(), strips),
                    imageops::rotate90(&colour)
                );
                assert_eq!(
                    turn_clockwise::<_, 1>(grey.clone(), strips),
                    imageops::rotate90(&grey)
                );
            }
        }
    }
}
