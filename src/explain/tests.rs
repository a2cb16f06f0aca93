use image::{DynamicImage, GrayImage, Luma, Rgb, RgbImage, imageops};

use super::explain;
use super::page::{BLUE, MEASURE, ORANGE, PALE_BLUE, PALE_ORANGE, Type};
use super::subject::Subject;
use crate::{Code, Damage, Encoder, Grid, Level, Report, Scanner, Version};

fn code(version: u8, text: impl AsRef<[u8]>) -> Code {
    let encoder = Encoder::new()
        .level(Level::H)
        .min_version(Version::qr(version).unwrap());
    encoder.encode(text).unwrap()
}

fn explained(picture: impl Into<DynamicImage>) -> (Report, RgbImage) {
    let picture = picture.into();
    let report = Scanner::new().examine(&picture);
    let sheet = explain(Some(&picture), &report);
    (report, sheet)
}

fn worn(damage: Damage) -> RgbImage {
    damage
        .apply(
            &code(4, "https://example.org/a/long/address")
                .to_image(6)
                .into(),
        )
        .unwrap()
}

fn area(sheet: &RgbImage, colors: [Rgb<u8>; 2]) -> usize {
    sheet
        .pixels()
        .filter(|pixel| colors.contains(pixel))
        .count()
}

#[test]
fn hidden_modules_show_blue_and_wrong_ones_orange() {
    let marks = |damage| {
        let (report, sheet) = explained(worn(damage));
        assert_eq!(report.found().len(), 1);
        (
            area(&sheet, [BLUE, PALE_BLUE]),
            area(&sheet, [ORANGE, PALE_ORANGE]),
        )
    };
    let legend = marks(Damage::new());
    let (blotted, flipped) = (
        marks(Damage::new().blot(15.0)),
        marks(Damage::new().flip(8)),
    );
    assert!(
        blotted.0 > legend.0 + 20_000,
        "{blotted:?} against {legend:?}"
    );
    assert!(
        flipped.1 > legend.1 + 1000,
        "{flipped:?} against {legend:?}"
    );
}

#[test]
fn a_failed_read_shows_how_far_it_got() {
    let (report, sheet) = explained(worn(Damage::new().flip(300)));
    let subjects = Subject::all(&report);
    assert_eq!(subjects[0].verdict(), "Not read: too much is damaged");
    assert_eq!(
        subjects[0].message(),
        "4 of its 4 blocks could not be rebuilt."
    );
    assert!(sheet.height() > 900);
}

#[test]
fn a_picture_without_a_code_is_still_shown() {
    let red = Rgb([200, 30, 30]);
    for (width, height) in [(0, 0), (1, 1), (300, 200), (5000, 1), (1, 5000)] {
        let (_, sheet) = explained(RgbImage::from_pixel(width, height, red));
        assert_eq!(area(&sheet, [red; 2]) > 0, width > 0);
    }
}

#[test]
fn many_codes_make_a_sheet_of_bounded_height() {
    let sheet_of = |count: u8| {
        let mut picture = GrayImage::from_pixel(100 * u32::from(count), 100, Luma([255]));
        for index in 0..count {
            let tile = code(1, [b'a' + index]).to_image(3);
            imageops::replace(&mut picture, &tile, 100 * i64::from(index), 0);
        }
        let (report, sheet) = explained(picture);
        assert_eq!(report.found().len(), usize::from(count));
        sheet.height()
    };
    assert!(sheet_of(2) > 2 * sheet_of(1));
    assert!(sheet_of(12) <= sheet_of(5));
}

#[test]
fn a_typed_grid_with_81_blocks_fits() {
    let report = Scanner::new().examine_grid(&Grid::from(code(40, "hello").matrix()));
    assert_eq!(report.found()[0].diagnosis().blocks.len(), 81);
    assert!(explain(None, &report).height() < 1500);
}

#[test]
fn quotes_only_what_it_can_draw() {
    let message = |data: &[u8]| {
        let report = Scanner::new().examine_grid(&Grid::from(code(1, data).matrix()));
        Subject::all(&report)[0].message()
    };
    assert_eq!(message("Größe\n\x1b".as_bytes()), "“Größe  ”");
    assert_eq!(message("東京".as_bytes()), "Text, 2 characters");
    assert_eq!(message(b"\0\xFF\0"), "Binary data, 3 bytes");

    let cut = Type::LEAD.fit(&"é".repeat(500), MEASURE);
    assert!(cut.ends_with("é…") && (MEASURE - 30..=MEASURE).contains(&Type::LEAD.width(&cut)));
}

#[test]
fn a_turned_or_mirrored_picture_is_shown_as_its_grid_lies() {
    let red = Rgb([200, 30, 30]);
    let mut picture = DynamicImage::from(code(2, "hello").to_image(6)).to_rgb8();
    // A spot in the margin, above the top right finder.
    imageops::replace(&mut picture, &RgbImage::from_pixel(8, 8, red), 150, 8);
    for picture in [imageops::flip_horizontal(&picture), picture] {
        for turned in std::iter::successors(Some(picture), |p| Some(imageops::rotate90(p))).take(4)
        {
            let (_, sheet) = explained(turned);
            let (x, y, _) = sheet
                .enumerate_pixels()
                .find(|pixel| *pixel.2 == red)
                .unwrap();
            assert!(
                (430..490).contains(&x) && y < 260,
                "the spot is at {x}, {y}"
            );
        }
    }
}
