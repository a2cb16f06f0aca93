//! Paper that is not flat, or does not face the camera.

use fastrand::Rng;
use glam::{Vec2, vec2};
use qrmend::Level;

use crate::camera::Camera;
use crate::check::assert_read;
use crate::print::{any_direction, waves, within};

/// Moves every point by up to about `depth` modules.
fn crumple(depth: f32, wavelength: f32, rng: &mut Rng) -> impl Fn(Vec2) -> Vec2 + use<> {
    let (across, down) = (waves(wavelength, rng), waves(wavelength, rng));
    move |seen| seen + depth * vec2(across(seen), down(seen))
}

#[test]
fn wrapped_round_a_bottle() {
    for version in ["2", "6"] {
        assert_read(version, Level::M, |print, rng| {
            let radius = print.size().x / 100_f32.to_radians();
            // Seen from a little above, so that the rows sag.
            let bottle = move |seen: Vec2| {
                let angle = (seen.x / radius).asin();
                vec2(radius * angle, seen.y + 0.3 * radius * (1.0 - angle.cos()))
            };
            Camera::new(5.0, rng).bent(bottle).shoot(&print)
        })
        .where_rqrr_fails();
    }
}

#[test]
fn creased() {
    assert_read("5", Level::M, |print, rng| {
        let (fold, slope) = (within(5.0, rng), 0.25);
        let crease = move |seen: Vec2| seen + slope * (seen.x - fold).max(0.0);
        let shaded = move |at: Vec2, tone| tone * if at.x > 18.5 + fold { 0.7 } else { 1.0 };
        let camera = Camera::new(5.0, rng).bent(crease);
        camera.shoot(&print.layer(shaded))
    })
    .where_rqrr_fails();
}

#[test]
fn crumpled() {
    assert_read("7", Level::M, |print, rng| {
        let camera = Camera::new(4.0, rng).bent(crumple(0.7, 28.0, rng));
        camera.shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn crumpled_with_one_alignment_pattern_or_none() {
    for version in ["1", "2"] {
        assert_read(version, Level::M, |print, rng| {
            let camera = Camera::new(5.0, rng).bent(crumple(0.52, 22.0, rng));
            camera.shoot(&print)
        })
        .where_rqrr_fails();
    }
}

#[test]
fn high_versions_through_a_lens_that_bulges() {
    for version in ["25", "40"] {
        assert_read(version, Level::L, |print, rng| {
            let bulge = 0.3 / print.size().length_squared();
            let lens = move |seen: Vec2| seen * (1.0 + bulge * seen.length_squared());
            let camera = Camera::new(2.7, rng).turned(within(10.0, rng));
            camera.bent(lens).shoot(&print)
        });
    }
}

#[test]
fn in_strong_perspective() {
    assert_read("4", Level::M, |print, rng| {
        let away = any_direction(rng);
        // At 60° to the camera, and so close that the near side is about twice as large as the far.
        let nearness = 0.8 / print.size().x;
        let slant = move |seen: Vec2| {
            let depth = 2.0 * seen.dot(away);
            (seen + away * seen.dot(away)) / (1.0 - nearness * depth).max(0.01)
        };
        Camera::new(6.0, rng).margin(12.0).bent(slant).shoot(&print)
    });
}
