//! `Check`, and `qrmend check`.

use qrmend::image::{DynamicImage, GrayImage, Luma, imageops};
use qrmend::{Check, Encoder, Family, Flaw, Level, Medium, Scanner, Shape, Style};

use crate::support::{Folder, blank, png, side_by_side};
use crate::{code, drawn};

const SCALE: u32 = 6;

fn check(picture: impl Into<DynamicImage>, dpi: Option<f32>) -> Check {
    let picture = picture.into();
    Check::new(&picture, &Scanner::new().scan(&picture)[0], dpi)
}

/// Version 2 at level H: one block, which corrects 14 codewords.
fn sample() -> GrayImage {
    Encoder::new()
        .level(Level::H)
        .encode("hello, world")
        .unwrap()
        .to_image(SCALE)
}

fn repainted(modules: impl IntoIterator<Item = (u32, u32)>, shade: fn(u8) -> u8) -> GrayImage {
    let mut picture = sample();
    for (x, y) in modules {
        let corner = [x, y].map(|module| (module + 4) * SCALE);
        let patch = GrayImage::from_pixel(SCALE, SCALE, Luma([shade(picture[corner.into()][0])]));
        imageops::replace(&mut picture, &patch, corner[0].into(), corner[1].into());
    }
    picture
}

fn area(
    columns: std::ops::Range<u32>,
    rows: std::ops::Range<u32>,
) -> impl Iterator<Item = (u32, u32)> {
    rows.flat_map(move |y| columns.clone().map(move |x| (x, y)))
}

#[test]
fn a_clean_code_has_its_true_measures_however_it_is_turned() {
    for picture in [
        sample(),
        imageops::rotate90(&sample()),
        imageops::flip_horizontal(&sample()),
    ] {
        let check = check(picture, Some(254.0));
        assert!(check.passes(), "{check:?}");
        assert_eq!(check.correction().to_string(), "14 of 14 codewords");
        assert_eq!((check.quiet_zone(), check.damaged_finders()), (4, 0));
        assert!((check.contrast() - 1.0).abs() < 0.01);
        assert!((check.module_millimetres().unwrap() - 0.6).abs() < 0.01);
    }
}

#[test]
fn each_wrong_codeword_is_counted_once() {
    // The first codewords lie two wide and four high, upward from the bottom right.
    let flipped = check(repainted(area(23..25, 14..25), |shade| !shade), None);
    assert_eq!(flipped.correction().left(), 14 - 3);
    assert!(flipped.passes());
}

#[test]
fn each_fault_that_we_read_past_is_named() {
    let mut faded = sample();
    faded.iter_mut().for_each(|shade| *shade = 200 + *shade / 8);
    let mut negative = sample();
    imageops::invert(&mut negative);
    let cropped = imageops::crop_imm(&sample(), 24, 24, 150, 150).to_image();
    let mut thin = sample();
    for (x, y, pixel) in thin.enumerate_pixels_mut() {
        let is_data = [x, y].iter().all(|at| at / SCALE >= 13);
        if is_data && [x, y].iter().any(|at| !(2..4).contains(&(at % SCALE))) {
            *pixel = Luma([255]);
        }
    }
    let formats = [
        (8, 0),
        (8, 1),
        (8, 2),
        (8, 3),
        (24, 8),
        (23, 8),
        (22, 8),
        (21, 8),
    ];
    for (picture, dpi, flaw) in [
        (repainted(area(9..21, 7..16), |_| 0), None, Flaw::Errors),
        (repainted(area(0..7, 1..3), |_| 0), None, Flaw::Finder),
        (repainted(formats, |shade| !shade), None, Flaw::Format),
        (thin, None, Flaw::Fragile),
        (faded, None, Flaw::LowContrast),
        (negative, None, Flaw::Inverted),
        (cropped, None, Flaw::NoQuietZone),
        (code("hi").to_image(1), None, Flaw::FewPixels),
        (sample(), Some(1200.0), Flaw::SmallPrint),
    ] {
        let check = check(picture, dpi);
        assert_eq!(
            (check.passes(), check.flaws().first()),
            (false, Some(&flaw)),
            "{check:?}"
        );
    }
}

#[test]
fn a_drawing_passes_if_and_only_if_no_fatal_flaw_was_foreseen() {
    let mut chance = fastrand::Rng::with_seed(2);
    let mut passed = 0;
    for _ in 0..120 {
        let family = [Family::Qr, Family::Qr, Family::Micro, Family::Rmqr][chance.usize(..4)];
        let length = if family == Family::Qr {
            chance.usize(1..400)
        } else {
            chance.usize(1..12)
        };
        let code = Encoder::new()
            .family(family)
            .encode("x".repeat(length))
            .unwrap();
        let scale = chance.u32(2..7);
        let shape = [Shape::Square, Shape::Rounded, Shape::Dots]
            [if scale > 2 { chance.usize(..3) } else { 0 }];
        let (ink, dpi) = (chance.u8(..150), chance.u32(100..500));
        let style = Style::new()
            .scale(scale)
            .shape(shape)
            .margin(chance.u32(..6))
            .dpi(dpi);
        let style = style.foreground([ink, ink, ink, 255]);
        let foreseen = code.flaws(&style, Medium::Png).unwrap();
        let picture = drawn(&code, &style);
        let found = Scanner::new().scan(&picture);
        let check = found
            .first()
            .map(|found| Check::new(&picture, found, Some(dpi as f32)));
        let passes = check.as_ref().is_some_and(Check::passes);
        assert_eq!(
            passes,
            !foreseen.iter().any(|flaw| flaw.is_fatal()),
            "{} {style:?} {check:?}",
            code.version()
        );
        passed += usize::from(passes);
    }
    assert!((60..110).contains(&passed), "{passed}");
}

#[test]
fn the_status_is_0_only_if_every_code_passes() {
    let folder = Folder::new();
    let blotted = repainted(area(9..21, 7..16), |_| 0);
    folder
        .run("encode hello --width 25mm -o good.png")
        .prints("");
    folder.write("mixed.png", png(side_by_side(&sample(), &blotted)));
    folder.write("blank.png", png(blank()));

    let good = folder.run("check good.png");
    for words in [
        "PASS",
        "4 of 4 codewords",
        "0.85 mm",
        "dark on light",
        "not an ISO 15415 grade",
    ] {
        assert!(good.says(0, "").text().contains(words), "{}", good.text());
    }
    assert!(
        folder
            .run("check good.png --dpi 2400")
            .says(1, "")
            .text()
            .contains("too fine")
    );
    assert!(
        folder
            .run("check blank.png")
            .says(1, "")
            .text()
            .contains("FAIL: no code")
    );
    let lines = folder
        .run("check --json mixed.png good.png none.png")
        .says(2, "no such file")
        .json();
    let passes = |value: &serde_json::Value| value["pass"].as_bool().unwrap();
    assert_eq!(
        Vec::from_iter(lines.iter().map(passes)),
        [false, true, false]
    );
    let symbols = &lines[0]["symbols"];
    assert!(passes(&symbols[0]) && !passes(&symbols[1]));
    assert_eq!(symbols[1]["flaws"][0]["name"], "errors");
}

#[test]
fn encode_warns_of_what_check_would_fail() {
    for (flags, words) in [
        ("-m 0", "no clear margin"),
        ("-s 1", "under 2 pixels"),
        ("--width 6mm", "too fine"),
    ] {
        let folder = Folder::new();
        folder
            .run(&format!("encode hi -o a.png {flags}"))
            .says(0, words);
        assert_eq!(folder.run("check a.png").status, 1, "{flags}");
    }
}
