//! Data that is hidden or gone, mostly more of it than plain correction can restore.

use fastrand::Rng;
use glam::{Vec2, vec2};
use qrmend::Level;
use qrmend::image::{GrayImage, imageops};

use crate::camera::{Camera, MARGIN};
use crate::check::assert_read;
use crate::print::{
    GREY, INK, PAPER, Print, any_direction, blot, disc, ink_if, rectangle, speckle, square, waves,
    within,
};

/// Version 5 at level H has 88 parity codewords, so plain correction restores at most 44.
const PLAIN_LIMIT: usize = 44;
const CENTRE: Vec2 = Vec2::splat(18.5);

#[track_caller]
fn assert_mended(scene: impl Fn(Print, &mut Rng) -> GrayImage) {
    assert_read("5", Level::H, scene).restoring_over(PLAIN_LIMIT);
}

#[track_caller]
fn assert_survives(damage: impl Fn(Print, &mut Rng) -> Print) {
    assert_mended(|print, rng| Camera::new(5.0, rng).shoot(&damage(print, rng)));
}

#[track_caller]
fn assert_survives_blot(tone: f32) {
    assert_survives(|print, rng| {
        let shape = blot(print.size(), 0.31, rng);
        print.cover(shape, tone)
    });
}

#[test]
fn black_blot() {
    assert_survives_blot(INK);
}

#[test]
fn white_blot() {
    assert_survives_blot(PAPER);
}

#[test]
fn grey_blot() {
    assert_survives_blot(GREY);
}

#[test]
fn textured_blot() {
    for grain in [0.4, 0.7] {
        assert_survives(|print, rng| {
            let shape = blot(print.size(), 0.3, rng);
            let (texture, turn) = (speckle(grain, rng), any_direction(rng));
            print.layer(move |at, under| match shape(at) {
                true => texture(turn.rotate(at)),
                false => under,
            })
        });
    }
}

#[test]
fn sticker_with_lines_of_print() {
    assert_survives(|print, rng| {
        let (turn, letters) = (any_direction(rng), speckle(0.45, rng));
        let sticker = rectangle(-vec2(12.0, 8.0), vec2(12.0, 8.0));
        print.layer(move |at, under| {
            let at = turn.rotate(at - CENTRE - 2.0);
            let on_letter = at.y.rem_euclid(4.0) < 2.0 && letters(at) < 0.5;
            if sticker(at) {
                ink_if(on_letter)
            } else {
                under
            }
        })
    });
}

#[test]
fn logo() {
    assert_survives(|print, _| {
        print
            .cover(square(CENTRE, 20.0), PAPER)
            .cover(disc(CENTRE, 9.0), INK)
            .cover(disc(CENTRE, 6.3), 0.6)
            .cover(
                rectangle(CENTRE - vec2(1.3, 5.0), CENTRE + vec2(1.3, 5.0)),
                PAPER,
            )
    });
}

#[test]
fn tape() {
    assert_survives(|print, rng| {
        let (across, width) = (Vec2::from_angle(within(0.15, rng)), 10.0);
        let strip = move |at: Vec2| (at - CENTRE).dot(across).abs() < width / 2.0;
        print.cover(strip, 0.35)
    });
}

#[test]
fn pen_strokes() {
    assert_survives(|mut print, rng| {
        for _ in 0..5 {
            let (through, turn) = (CENTRE + 2.0 + 6.0 * any_direction(rng), any_direction(rng));
            let width = 2.4;
            let stroke = move |at: Vec2| {
                let at = turn.rotate(at - through);
                at.x.abs() < 14.0 && (at.y - 2.0 * (at.x / 4.0).sin()).abs() < width / 2.0
            };
            print = print.cover(stroke, 0.2);
        }
        print
    });
}

#[test]
fn punched_holes() {
    assert_survives(|mut print, rng| {
        for (x, y) in [(18, 6), (6, 18), (18, 18), (30, 18), (18, 30), (30, 30)] {
            let centre = vec2(x as f32, y as f32) + any_direction(rng);
            print = print.cover(disc(centre, 4.2), INK);
        }
        print
    });
}

#[test]
fn dead_printer_lines() {
    assert_survives(|mut print, rng| {
        for left in [9.0, 13.0, 17.0, 21.0, 25.0] {
            let left = left + within(0.5, rng);
            let line = left..left + 1.7;
            print = print.cover(move |at| line.contains(&at.x), PAPER);
        }
        print
    });
}

#[test]
fn corner_torn_off() {
    assert_survives(|print, rng| {
        let (ragged, table) = (waves(6.0, rng), waves(9.0, rng));
        print.layer(move |at, under| match at.x + at.y + ragged(at) > 46.0 {
            true => 0.35 + 0.15 * table(at),
            false => under,
        })
    });
}

#[test]
fn corner_outside_the_frame() {
    assert_mended(|print, rng| {
        let whole = Camera::new(5.0, rng).turned(45.0).shoot(&print);
        let lost = 5 * (MARGIN as u32 + 21);
        imageops::crop_imm(&whole, 0, 0, whole.width(), whole.height() - lost).to_image()
    });
}

#[test]
fn side_outside_the_frame() {
    assert_mended(|print, rng| {
        let whole = Camera::new(5.0, rng).turned(within(2.0, rng)).shoot(&print);
        let lost = 5 * (MARGIN as u32 + 14);
        imageops::crop_imm(&whole, 0, 0, whole.width() - lost, whole.height()).to_image()
    });
}
