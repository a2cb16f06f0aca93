//! Too much light, too little, and too little ink.

use glam::Vec2;
use qrmend::Level;

use crate::camera::Camera;
use crate::check::assert_read;
use crate::print::{PAPER, any_direction, waves};

/// 1 at the centre, falling smoothly to about a third at `radius`.
fn glow(offset: Vec2, radius: f32) -> f32 {
    (-offset.length_squared() / radius.powi(2)).exp()
}

#[test]
fn glare_that_burns_out_a_streak() {
    assert_read("5", Level::Q, |print, rng| {
        let (centre, along, width) = (print.size() * 0.55, any_direction(rng), 4.9);
        let glare = move |at: Vec2, tone: f32| {
            let offset = along.rotate(at - centre) * Vec2::new(0.35, 1.0);
            (tone + 2.0 * glow(offset, width)).min(1.2)
        };
        Camera::new(5.0, rng).shoot(&print.layer(glare))
    })
    .where_rqrr_fails();
}

#[test]
fn bright_spots_on_a_dim_code() {
    assert_read("4", Level::M, |mut print, rng| {
        print = print.layer(|_, tone| 0.25 * tone);
        for _ in 0..4 {
            let (centre, radius) = (print.size() / 2.0 + 12.0 * any_direction(rng), 3.5);
            let gain = move |at: Vec2| 1.0 + 6.0 * glow(at - centre, radius);
            print = print.layer(move |at, tone| (tone * gain(at)).min(1.2));
        }
        Camera::new(5.0, rng).noise(0.01).shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn hard_shadows() {
    assert_read("4", Level::M, |print, rng| {
        let (leaves, left) = (waves(30.0, rng), 0.32);
        let shade = move |at, tone| tone * (0.6 + 4.0 * leaves(at)).clamp(left, 1.0);
        Camera::new(5.0, rng).noise(0.01).shoot(&print.layer(shade))
    })
    .where_rqrr_fails();
}

#[test]
fn moire_from_a_screen() {
    assert_read("4", Level::M, |print, rng| {
        let (bands, depth) = (any_direction(rng) * 1.7, 0.22);
        // The gaps between the screen's pixels, and their beat with the sensor's.
        let screen = move |at: Vec2, tone: f32| {
            let in_gap = (at * 2.0).fract_gl().min_element() < 0.25;
            let beat = 1.0 - depth + depth * bands.dot(at).sin();
            (0.1 + tone) * beat * if in_gap { 0.4 } else { 1.0 }
        };
        Camera::new(7.0, rng).shoot(&print.layer(screen))
    })
    .where_rqrr_fails();
}

#[test]
fn faded_unevenly() {
    assert_read("4", Level::M, |print, rng| {
        let (patches, ink_left) = (waves(20.0, rng), 0.11);
        let fade = move |at, tone| PAPER - (PAPER - tone) * ink_left * (1.0 + 0.4 * patches(at));
        Camera::new(5.0, rng).noise(0.012).shoot(&print.layer(fade))
    })
    .where_rqrr_fails();
}
