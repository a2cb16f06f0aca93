//! Micro QR and rMQR: read when they are there, and never when they are not.

use fastrand::Rng;
use glam::{Vec2, vec2};
use qrmend::{Effort, Level, Scanner};

use crate::camera::Camera;
use crate::check::{assert_read, full_code};
use crate::print::{
    GREY, INK, Print, any_direction, blot, disc, ink_if, rectangle, speckle, waves,
};

fn aslant(print: &Print, rng: &mut Rng) -> Camera {
    let away = any_direction(rng) * 0.12 / print.size().x;
    Camera::new(5.0, rng).bent(move |seen| seen / (1.0 - seen.dot(away)))
}

#[test]
fn micro_at_any_angle() {
    for version in ["M1", "M2", "M3", "M4"] {
        assert_read(version, Level::L, |print, rng| {
            aslant(&print, rng).defocus(0.25).shoot(&print)
        });
    }
}

#[test]
fn rmqr_at_any_angle() {
    for version in ["R7x43", "R11x27", "R13x77", "R17x139"] {
        assert_read(version, Level::M, |print, rng| {
            aslant(&print, rng).defocus(0.25).shoot(&print)
        });
    }
}

#[test]
fn blotted_micro() {
    assert_read("M4", Level::Q, |print, rng| {
        let centre = Vec2::splat(12.0) + any_direction(rng);
        aslant(&print, rng).shoot(&print.cover(disc(centre, 3.6), INK))
    })
    .restoring_over(4);
}

#[test]
fn blotted_rmqr() {
    assert_read("R17x43", Level::H, |print, rng| {
        let shape = blot(print.size(), 0.2, rng);
        aslant(&print, rng).shoot(&print.cover(shape, INK))
    })
    .restoring_over(12);
}

#[test]
fn rmqr_with_its_far_end_torn_off() {
    assert_read("R13x77", Level::H, |print, rng| {
        aslant(&print, rng).shoot(&print.cover(|at| at.x > 64.0, GREY))
    })
    .restoring_over(8);
}

#[track_caller]
fn assert_nothing_in(version: &str, efforts: &[Effort], scene: impl Fn(Print, &mut Rng) -> Print) {
    for (seed, &effort) in (0..).zip(efforts) {
        let rng = &mut Rng::with_seed(seed);
        let print = scene(Print::of(&full_code(version, Level::L, rng)), rng);
        let picture = Camera::new(4.0, rng).shoot(&print).into();
        let found = Scanner::new().effort(effort).scan(&picture);
        let phantoms = Vec::from_iter(found.iter().map(|found| found.version()));
        assert_eq!(phantoms, [], "seed {seed}");
    }
}

#[test]
fn no_phantom_in_textures() {
    assert_nothing_in("4", &[Effort::Normal, Effort::Max], |print, rng| {
        let modules = speckle(1.0, rng);
        print.layer(move |at, _| ink_if(modules(at) < 0.5))
    });
    assert_nothing_in("4", &[Effort::Normal, Effort::Max], |print, rng| {
        let weave = waves(3.0, rng);
        print.layer(move |at, _| GREY + 0.4 * weave(at))
    });
}

#[test]
fn no_phantom_in_a_wallpaper_of_finders() {
    // Each tile is a Micro QR's finder, timing and quiet zone, around modules that are random.
    assert_nothing_in("2", &[Effort::Normal], |print, rng| {
        let modules = speckle(1.0, rng);
        print.layer(move |at, _| {
            let in_tile = at.floor().rem_euclid(Vec2::splat(15.0));
            let ring = (in_tile - 3.0).abs().max_element();
            ink_if(match (in_tile.min_element(), in_tile.max_element()) {
                (_, 13.0..) => false,
                (_, ..8.0) => ring != 2.0 && ring != 4.0,
                (0.0, along) => along % 2.0 == 0.0,
                _ => modules(at) < 0.5,
            })
        })
    });
}

#[test]
fn no_phantom_inside_an_ordinary_code_that_is_past_reading() {
    for version in ["1", "3"] {
        assert_nothing_in(version, &[Effort::Normal, Effort::Max], |print, rng| {
            let (data, chance) = (rectangle(Vec2::splat(9.0), print.size()), speckle(1.0, rng));
            print.layer(move |at, tone| match data(at) {
                true => ink_if(chance(at) < 0.5),
                false => tone,
            })
        });
    }
}

#[test]
fn taped_rmqr() {
    // Plain correction restores at most 28 codewords of this size.
    assert_read("R13x77", Level::H, |print, rng| {
        let tape = rectangle(vec2(28.0, -3.0), vec2(28.0 + 22.0, 16.0));
        aslant(&print, rng).shoot(&print.cover(tape, GREY))
    })
    .restoring_over(28);
}

#[test]
fn flat_ones_are_read_at_the_first_look() {
    for (seed, version) in (0..).zip(["M2", "M4", "R7x43", "R11x27", "R17x139"]) {
        let rng = &mut Rng::with_seed(seed);
        let code = full_code(version, Level::M, rng);
        let picture = Camera::new(5.0, rng).shoot(&Print::of(&code));
        let report = Scanner::new().trace(true).examine_frame((&picture).into());
        let step = report.trace().iter().find(|step| step.is_read());
        assert!(*report.found()[0].code() == code);
        assert_eq!(step.unwrap().method(), Some("small symbol"), "{version}");
    }
}
