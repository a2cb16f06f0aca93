//! Turns a picture the way its EXIF data says it is displayed.

use qrmend::image::metadata::Orientation;
use qrmend::image::{DynamicImage, GrayImage};

/// Columns are gathered this many at a time, so that each cache line is fetched once.
const BAND: usize = 64;

pub fn apply(picture: DynamicImage, orientation: Orientation) -> DynamicImage {
    // A phone held upright stores its photos a quarter turn round, so that case must be quick.
    match (picture, orientation) {
        (DynamicImage::ImageLuma8(grey), Orientation::Rotate90) => turn_clockwise(&grey).into(),
        (mut picture, _) => {
            picture.apply_orientation(orientation);
            picture
        }
    }
}

fn turn_clockwise(grey: &GrayImage) -> GrayImage {
    let (width, height) = (grey.width() as usize, grey.height() as usize);
    let mut turned = GrayImage::new(grey.height(), grey.width());
    if width == 0 {
        return turned;
    }
    for (band, rows) in grey.rchunks(BAND * width).enumerate() {
        for (x, turned_row) in turned.chunks_exact_mut(height).enumerate() {
            let column = rows.rchunks_exact(width).map(|row| row[x]);
            for (target, pixel) in turned_row[band * BAND..].iter_mut().zip(column) {
                *target = pixel;
            }
        }
    }
    turned
}

#[cfg(test)]
mod tests {
    use super::*;
    use qrmend::image::{Luma, imageops};

    #[test]
    fn the_quick_turn_matches_the_plain_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for (width, height) in [(1, 1), (3, 64), (70, 65), (129, 200)] {
            let grey = GrayImage::from_fn(width, height, |_, _| Luma([random.u8(..)]));
            assert_eq!(turn_clockwise(&grey), imageops::rotate90(&grey));
        }
    }
}
