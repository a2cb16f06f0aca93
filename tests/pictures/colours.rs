//! Pictures in which the code is not simply dark grey on light grey.

use fastrand::Rng;
use qrmend::Level;
use qrmend::image::{DynamicImage, GrayImage, ImageBuffer, Luma, Rgb, Rgba, imageops};

use crate::camera::Camera;
use crate::check::{assert_only, assert_read, full_code, scan};
use crate::print::{Print, within};

/// Asserts that a photo still reads when its grey levels are stored in another way.
#[track_caller]
fn assert_read_as<P: Into<DynamicImage>>(case: &str, store: impl Fn(&GrayImage) -> P) {
    let rng = &mut Rng::with_seed(0);
    let code = full_code("4", Level::M, rng);
    let photo = Camera::new(4.0, rng).shoot(&Print::of(&code));
    assert_only(&scan(store(&photo)), &code, case);
}

fn map<P: qrmend::image::Pixel>(
    photo: &GrayImage,
    pixel: impl Fn(u8) -> P,
) -> ImageBuffer<P, Vec<P::Subpixel>> {
    ImageBuffer::from_fn(photo.width(), photo.height(), |x, y| {
        pixel(photo[(x, y)].0[0])
    })
}

#[test]
fn ink_of_any_colour_on_transparency() {
    for [r, g, b] in [[0; 3], [128; 3], [255; 3], [255, 220, 0]] {
        assert_read_as(&format!("ink {r} {g} {b}"), |photo| {
            map(photo, |grey| Rgba([r, g, b, !grey]))
        });
    }
}

#[test]
fn part_of_a_sixteen_bit_range() {
    for (floor, gain) in [(0, 1), (0, 16), (30_000, 1), (64_000, 4)] {
        assert_read_as(&format!("from {floor} in steps of {gain}"), |photo| {
            map(photo, |grey| Luma([floor + gain * u16::from(grey)]))
        });
    }
}

#[test]
fn colours_of_equal_brightness() {
    // Equal by the weights of television (BT.601) and of sRGB (BT.709), two pairs each.
    for (ink, paper) in [
        ([255, 0, 0], [0, 130, 0]),
        ([60, 110, 255], [135, 120, 7]),
        ([255, 60, 60], [0, 133, 88]),
        ([128, 128, 128], [200, 100, 193]),
    ] {
        let mix = |grey: u8| {
            let share = f32::from(grey) / 255.0;
            Rgb([0, 1, 2].map(|i| (ink[i] as f32 + (paper[i] - ink[i]) as f32 * share) as u8))
        };
        assert_read_as(&format!("{ink:?} on {paper:?}"), |photo| map(photo, mix));
    }
}

/// A scan of greyish ink on greyish paper, so that dither speckles both.
fn dull_scan(print: Print, rng: &mut Rng) -> GrayImage {
    let camera = Camera::new(5.0, rng).turned(within(5.0, rng));
    camera
        .margin(3.0)
        .shoot(&print.layer(|_, tone| 0.15 + 0.75 * tone))
}

#[test]
fn dithered_by_error_diffusion() {
    assert_read("4", Level::M, |print, rng| {
        let mut scan = dull_scan(print, rng);
        imageops::dither(&mut scan, &imageops::BiLevel);
        scan
    })
    .where_rqrr_fails();
}

#[test]
fn dithered_by_a_pattern() {
    const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    assert_read("1", Level::M, |print, rng| {
        let mut scan = dull_scan(print, rng);
        for (x, y, Luma([grey])) in scan.enumerate_pixels_mut() {
            let threshold = 16 * BAYER[y as usize % 4][x as usize % 4] + 8;
            *grey = if *grey > threshold { 255 } else { 0 };
        }
        scan
    })
    .where_rqrr_fails();
}

#[test]
fn part_of_a_sixteen_bit_range_with_stuck_pixels() {
    assert_read_as("stuck pixels", |photo| {
        let mut deep = map(photo, |grey| Rgb([2000 + u16::from(grey); 3]));
        deep[(3, 3)] = Rgb([u16::MAX; 3]);
        deep[(9, 5)] = Rgb([0; 3]);
        deep
    });
}

#[test]
fn a_code_that_shows_only_in_colour_beside_an_ordinary_one() {
    let rng = &mut Rng::with_seed(0);
    let [plain, tinted] = [(); 2].map(|()| full_code("3", Level::M, rng).to_image(4));
    let tint = |grey| Rgb(if grey < 128 { [255, 0, 0] } else { [0, 130, 0] });
    let mut picture = ImageBuffer::from_pixel(320, 160, Rgb([255; 3]));
    imageops::replace(&mut picture, &map(&plain, |grey| Rgb([grey; 3])), 0, 0);
    imageops::replace(&mut picture, &map(&tinted, tint), 160, 0);
    assert_eq!(scan(picture).len(), 2);
}
