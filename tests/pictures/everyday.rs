//! Undamaged codes that are easy to overlook.

use fastrand::Rng;
use glam::vec2;
use qrmend::image::{GrayImage, Luma, imageops};
use qrmend::{Effort, Level, Scanner};

use crate::camera::Camera;
use crate::check::{assert_only, assert_read, full_code, scan};
use crate::print::{PAPER, Print, within};

#[test]
fn a_tiny_label_anywhere_on_a_large_page() {
    let rng = &mut Rng::with_seed(0);
    for take in 0..12 {
        let code = full_code("1", Level::M, rng);
        let camera = Camera::new(1.7 + 0.05 * take as f32, rng).turned(within(3.0, rng));
        let mut page = GrayImage::from_pixel(1654, 2339, Luma([222]));
        let label = camera.defocus(0.3).noise(0.005).shoot(&Print::of(&code));
        imageops::replace(&mut page, &label, rng.i64(0..1500), rng.i64(0..2200));
        assert_only(&scan(page), &code, &format!("take {take}"));
    }
}

#[test]
fn no_margin_on_a_dark_page() {
    let rng = &mut Rng::with_seed(1);
    for side in (66..110).step_by(3) {
        let code = full_code("4", Level::M, rng);
        let bare = imageops::crop_imm(&code.to_image(8), 32, 32, 264, 264).to_image();
        let mut page = GrayImage::from_pixel(400, 300, Luma([18]));
        let bare = imageops::resize(&bare, side, side, imageops::FilterType::Triangle);
        imageops::replace(&mut page, &bare, rng.i64(10..280), rng.i64(10..180));
        assert_only(&scan(page), &code, &format!("{side} pixels"));
    }
}

#[test]
fn white_stripes_through_all_three_finders() {
    assert_read("4", Level::Q, |print, rng| {
        let stripes = |at: glam::Vec2| {
            [3.0, 29.2]
                .iter()
                .any(|left| (*left..left + 0.8).contains(&at.x))
        };
        Camera::new(6.0, rng).shoot(&print.cover(stripes, PAPER))
    })
    .where_rqrr_fails();
}

#[test]
fn a_clean_code_needs_no_repair_and_has_exact_corners_at_every_effort() {
    let rng = &mut Rng::with_seed(2);
    for (version, effort) in [
        ("1", Effort::Fast),
        ("5", Effort::Normal),
        ("14", Effort::Max),
    ] {
        let (code, camera) = (full_code(version, Level::L, rng), Camera::new(5.0, rng));
        let print = Print::of(&code);
        let found = Scanner::new()
            .effort(effort)
            .scan_frame((&camera.shoot(&print)).into());
        let found = assert_only(&found, &code, version);
        assert_eq!(found.repairs().total(), 0);
        for (seen, corner) in found.corners().into_iter().zip([
            vec2(0.0, 0.0),
            vec2(1.0, 0.0),
            vec2(1.0, 1.0),
            vec2(0.0, 1.0),
        ]) {
            let off = camera
                .project(&print, corner * print.size())
                .distance(seen.into());
            assert!(
                off < 1.0,
                "a corner of version {version} is {off} pixels off"
            );
        }
    }
}
