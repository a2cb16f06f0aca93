//! Pictures and hints at the edge of what the types allow.

#![cfg(feature = "std")]

use qrmend::image::{DynamicImage, GrayImage, ImageBuffer, Luma, Pixel};
use qrmend::{Effort, Encoder, Scanner, explain};

const EFFORTS: [Effort; 3] = [Effort::Fast, Effort::Normal, Effort::Max];
const MESSAGE: &str = "still here";

fn symbol() -> GrayImage {
    Encoder::new().encode(MESSAGE).unwrap().to_image(3)
}

fn noise(width: u32, height: u32) -> DynamicImage {
    let mut rng = fastrand::Rng::with_seed(1);
    GrayImage::from_fn(width, height, |_, _| Luma([rng.u8(..)])).into()
}

fn texts(scanner: &mut Scanner, picture: &DynamicImage) -> Vec<String> {
    let found = scanner.scan(picture);
    found.iter().map(|f| f.text().unwrap().into()).collect()
}

#[test]
fn senseless_corners_change_nothing() {
    let numbers = [
        0.0,
        1e-30,
        -1.0,
        40.0,
        1e5,
        -1e9,
        1e19,
        f32::MAX,
        f32::INFINITY,
        f32::NAN,
    ];
    let pictures = [(symbol().into(), &[MESSAGE][..]), (noise(48, 48), &[])];
    let mut rng = fastrand::Rng::with_seed(2);
    for number in numbers {
        let square = [[0.0, 0.0], [number, 0.0], [number, number], [0.0, number]];
        let one_astray = [[4.0, 4.0], [44.0, 4.0], [number, number], [4.0, 44.0]];
        let mixed = [[(); 2]; 4].map(|corner| corner.map(|()| rng.choice(numbers).unwrap()));
        for corners in [[[number; 2]; 4], square, one_astray, mixed] {
            for (picture, expected) in &pictures {
                let mut scanner = Scanner::new().corners(corners);
                assert_eq!(texts(&mut scanner, picture), *expected, "{corners:?}");
            }
        }
    }
}

#[test]
fn tiny_and_thin_pictures_hold_nothing() {
    let sides = [0, 1, 6, 7, 8, 9, 15, 16, 17];
    let tiny = sides
        .into_iter()
        .flat_map(|width| sides.map(|height| (width, height)));
    for (width, height) in tiny.chain([(7, 3000), (3000, 7), (0, 3000), (3000, 1)]) {
        let picture = noise(width, height);
        for effort in EFFORTS {
            let corners = [[0.0, 0.0], [30.0, 0.0], [30.0, 30.0], [0.0, 30.0]];
            let mut scanner = Scanner::new().effort(effort).corners(corners);
            assert!(scanner.scan(&picture).is_empty(), "{width}×{height}");
        }
        let colour = picture.into_rgba8().into();
        let report = Scanner::new().examine(&colour);
        assert!(report.found().is_empty(), "{width}×{height}");
        if width == height || width.max(height) > 17 {
            assert!(!explain(Some(&colour), &report).is_empty());
        }
    }
}

/// `image` lets a buffer be longer than its picture.
#[test]
fn samples_past_the_last_pixel_are_ignored() {
    fn with_surplus<P: Pixel>(picture: ImageBuffer<P, Vec<P::Subpixel>>) -> DynamicImage
    where
        DynamicImage: From<ImageBuffer<P, Vec<P::Subpixel>>>,
    {
        let (width, height) = picture.dimensions();
        let mut samples = picture.into_raw();
        samples.extend_from_within(..1001);
        ImageBuffer::from_raw(width, height, samples)
            .unwrap()
            .into()
    }
    for (picture, expected) in [(symbol().into(), &[MESSAGE][..]), (noise(48, 48), &[])] {
        for picture in [
            with_surplus(picture.to_luma8()),
            with_surplus(picture.to_luma_alpha8()),
            with_surplus(picture.to_rgb8()),
            with_surplus(picture.to_rgba8()),
            with_surplus(picture.to_luma16()),
            with_surplus(picture.to_rgb16()),
            with_surplus(picture.to_rgba32f()),
        ] {
            let mut scanner = Scanner::new();
            assert_eq!(
                texts(&mut scanner, &picture),
                expected,
                "{:?}",
                picture.color()
            );
            assert!(!explain(Some(&picture), &scanner.examine(&picture)).is_empty());
        }
    }
}
