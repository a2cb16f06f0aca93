use image::{DynamicImage, GrayImage, Luma, RgbImage, Rgba, imageops};
use imageproc::geometric_transformations::{Border, Interpolation, Projection, warp_into};

use super::*;
use crate::symbol::{Layout, Role};
use crate::{Code, Encoder, Family, Level, Version};

const SCALE: u32 = 8;

fn code() -> Code {
    let encoder = Encoder::new()
        .level(Level::H)
        .min_version(Version::qr(5).unwrap());
    encoder.encode("https://example.org").unwrap()
}

fn wear(damage: Damage, picture: &GrayImage) -> RgbImage {
    damage.apply(&picture.clone().into()).unwrap()
}

/// Takes a point in modules to its place in `code.to_image(SCALE)`.
fn upright(code: &Code) -> Projection {
    let margin = (code.to_image(1).width() as usize - code.matrix().width()) as f32 / 2.0;
    Projection::translate(margin, margin).and_then(Projection::scale(SCALE as f32, SCALE as f32))
}

/// The code straight on, mirrored, and turned in perspective, each with the way from modules to it.
fn views(code: &Code) -> [(GrayImage, Projection); 3] {
    let flat = code.to_image(SCALE);
    let (width, height) = (flat.width() as f32, flat.height() as f32);
    let mirror = Projection::scale(-1.0, 1.0).and_then(Projection::translate(width, 0.0));
    let from = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)];
    let to = [(470.0, 40.0), (440.0, 460.0), (60.0, 420.0), (30.0, 90.0)];
    let tilt = Projection::from_control_points(from, to).unwrap();
    let mut tilted = GrayImage::new(500, 500);
    warp_into(
        &flat,
        tilt,
        Interpolation::Bilinear,
        Border::Constant(Luma([255])),
        &mut tilted,
    );
    [
        (
            imageops::flip_horizontal(&flat),
            upright(code).and_then(mirror),
        ),
        (tilted, upright(code).and_then(tilt)),
        (flat, upright(code)),
    ]
}

/// The percentage of the symbol that is no longer grey; ink and cardboard both have a hue.
fn percent_covered(code: &Code, worn: &RgbImage, to_picture: Projection) -> f32 {
    let (columns, rows) = (code.matrix().width() * 4, code.matrix().height() * 4);
    let covered = (0..columns * rows).filter(|at| {
        let spot = (
            ((at % columns) as f32 + 0.5) / 4.0,
            ((at / columns) as f32 + 0.5) / 4.0,
        );
        let (x, y) = to_picture * spot;
        let [red, _, blue] = worn.get_pixel(x as u32, y as u32).0;
        red.abs_diff(blue) > 8
    });
    100.0 * covered.count() as f32 / (columns * rows) as f32
}

#[test]
fn percentages_are_shares_of_the_symbol() {
    let rmqr = Encoder::new()
        .family(Family::Rmqr)
        .encode("https://example.org")
        .unwrap();
    let mut cases: Vec<_> = views(&code())
        .into_iter()
        .map(|view| (code(), view))
        .collect();
    cases.push((rmqr.clone(), (rmqr.to_image(SCALE), upright(&rmqr))));
    for (code, (picture, to_picture)) in cases {
        for (seed, (blot, tear)) in (0..).zip([
            (5.0, 0.0),
            (60.0, 0.0),
            (0.0, 5.0),
            (0.0, 60.0),
            (30.0, 30.0),
            (100.0, 0.0),
        ]) {
            let worn = wear(Damage::new().blot(blot).tear(tear).seed(seed), &picture);
            let covered = percent_covered(&code, &worn, to_picture);
            assert!(
                (covered - blot - tear).abs() < 2.0,
                "{covered} for {blot} + {tear}"
            );
        }
    }
}

#[test]
fn flips_turn_that_many_data_modules() {
    let code = code();
    let side = code.matrix().width();
    for (picture, to_picture) in views(&code) {
        for count in [1, 40, 1072] {
            let worn = wear(Damage::new().flip(count), &picture);
            let modules = (0..side).flat_map(|y| (0..side).map(move |x| (x, y)));
            let turned = modules.filter(|&(x, y)| {
                let (column, row) = to_picture * (x as f32 + 0.5, y as f32 + 0.5);
                (worn.get_pixel(column as u32, row as u32)[0] < 128) != code.matrix().is_dark(x, y)
            });
            let roles: Vec<_> = turned
                .map(|(x, y)| Layout::of(code.version()).role(x, y))
                .collect();
            assert_eq!(roles, vec![Role::Data; count]);
        }
    }
}

#[test]
fn scratches_only_lighten_and_blur_only_mixes() {
    let clean = code().to_image(SCALE);
    let scratched = wear(Damage::new().scratch(3), &clean);
    let changed = || {
        clean
            .pixels()
            .zip(scratched.pixels())
            .filter(|(a, b)| a[0] != b[0])
    };
    assert!(changed().count() > 500);
    assert!(changed().all(|(_, after)| after.0 == [255; 3]));

    let mean =
        |samples: &[u8]| samples.iter().map(|&n| f64::from(n)).sum::<f64>() / samples.len() as f64;
    for modules in [0.3, 1.5] {
        let blurred = wear(Damage::new().blur(modules), &clean);
        assert!((mean(&blurred) - mean(&clean)).abs() < 2.0);
        let grey = blurred
            .pixels()
            .filter(|pixel| (40..215).contains(&pixel[0]))
            .count();
        assert!(grey > clean.len() / 5);
    }
}

#[test]
fn a_seed_fixes_the_wear() {
    let clean = code().to_image(SCALE);
    let damage = Damage::new()
        .flip(9)
        .blot(7.0)
        .tear(6.0)
        .scratch(2)
        .blur(0.2);
    let fingerprint = |seed| {
        let worn = wear(damage.clone().seed(seed), &clean);
        worn.iter().fold(0_u64, |hash, &sample| {
            hash.wrapping_mul(31).wrapping_add(sample.into())
        })
    };
    // Pinned, so that a change of machine or of dependency that moves the wear is noticed.
    assert_eq!(fingerprint(1), 327_149_120_136_578_173);
    assert_ne!(fingerprint(1), fingerprint(2));
    // The first output of SplitMix64 from seed 0, as its authors' code gives it.
    assert_eq!(chance::Chance::new(0).next(), 0xE220_A839_7B1D_CDAF);
}

#[test]
fn no_wear_keeps_the_picture_also_on_transparency() {
    let clean = code().to_image(SCALE);
    let expected = DynamicImage::from(clean.clone()).to_rgb8();
    assert_eq!(wear(Damage::new(), &clean), expected);
    let ink = imageproc::map::map_pixels(&clean, |Luma([grey])| Rgba([0, 0, 0, 255 - grey]));
    assert_eq!(Damage::new().apply(&ink.into()).unwrap(), expected);
    let dim = imageproc::map::map_pixels(&clean, |Luma([grey])| Luma([100 + u16::from(grey)]));
    assert_eq!(Damage::new().apply(&dim.into()).unwrap(), expected);
}

#[test]
fn refuses_what_cannot_be_done() {
    let clean = code().to_image(2).into();
    let refusal = |damage: Damage| damage.apply(&clean).unwrap_err().to_string();
    assert_eq!(
        refusal(Damage::new().blot(101.0)),
        "blot must be from 0 to 100"
    );
    assert_eq!(
        refusal(Damage::new().tear(-1.0)),
        "tear must be from 0 to 100"
    );
    assert_eq!(
        refusal(Damage::new().blur(f32::NAN)),
        "blur must be from 0 to 10"
    );
    assert_eq!(
        refusal(Damage::new().scratch(usize::MAX)),
        "scratch must be from 0 to 1000"
    );
    assert!(refusal(Damage::new().flip(1073)).contains("only 1072"));
    for blank in [GrayImage::new(0, 0), GrayImage::new(50, 50)] {
        assert_eq!(Damage::new().apply(&blank.into()), Err(DamageError::NoCode));
    }
}

#[test]
fn flips_on_a_drawn_code_are_whole_modules() {
    for scale in [1, 2, 5, 12] {
        let upright = code().to_image(scale);
        for clean in [
            imageops::rotate90(&upright),
            imageops::flip_vertical(&upright),
            upright,
        ] {
            let worn = wear(Damage::new().flip(300), &clean);
            let changed = clean
                .pixels()
                .zip(worn.pixels())
                .filter(|(a, b)| a[0] != b[0]);
            assert_eq!(changed.count() as u32, 300 * scale * scale);
        }
    }
}
