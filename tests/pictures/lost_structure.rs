//! Finders, format, version words and timing that are gone.

use fastrand::Rng;
use glam::{Vec2, vec2};
use qrmend::{Level, Scanner};

use crate::camera::Camera;
use crate::check::{assert_only, assert_read, full_code};
use crate::print::{INK, PAPER, Print, any_direction, rectangle, square};

fn without_finders(mut print: Print, gone: &[usize], tone: f32) -> Print {
    for &finder in gone {
        let centre = print.finders()[finder];
        print = print.cover(square(centre, 9.0), tone);
    }
    print
}

/// Seen a little from one side, so that the finders that are left do not give the rest away.
fn aslant(rng: &mut Rng) -> Camera {
    let away = any_direction(rng) * 0.004;
    Camera::new(5.0, rng).bent(move |seen| seen / (1.0 - seen.dot(away)))
}

#[test]
fn any_one_finder() {
    for (gone, tone) in [(0, PAPER), (1, INK), (2, PAPER)] {
        assert_read("4", Level::Q, |print, rng| {
            aslant(rng).shoot(&without_finders(print, &[gone], tone))
        });
    }
}

#[test]
fn any_two_finders() {
    for (gone, tone) in [([0, 1], INK), ([0, 2], PAPER), ([1, 2], PAPER)] {
        assert_read("4", Level::Q, |print, rng| {
            aslant(rng).shoot(&without_finders(print, &gone, tone))
        });
    }
}

#[test]
fn every_finder_given_a_rough_outline() {
    for first_corner in 0..4 {
        let rng = &mut Rng::with_seed(first_corner as u64);
        let code = full_code("4", Level::Q, rng);
        let print = without_finders(Print::of(&code), &[0, 1, 2], PAPER);
        let camera = Camera::new(5.0, rng);
        let mut outline = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| {
            let a_module_off = corner * print.size() + any_direction(rng);
            camera.project(&print, a_module_off).into()
        });
        outline.rotate_left(first_corner);
        let mut scanner = Scanner::new().corners(outline);
        let found = scanner.scan(&camera.shoot(&print).into());
        assert_only(&found, &code, &format!("from corner {first_corner}"));
    }
}

#[test]
fn both_copies_of_the_format() {
    for (level, tone) in [(Level::L, PAPER), (Level::H, INK)] {
        assert_read("3", level, |print, rng| {
            let format = |at: Vec2| {
                let beside_finder = |along| matches!(along, 0.0..9.0 | 21.0..29.0);
                at.x.floor() == 8.0 && beside_finder(at.y)
                    || at.y.floor() == 8.0 && beside_finder(at.x)
            };
            aslant(rng).shoot(&print.cover(format, tone))
        })
        .where_rqrr_fails();
    }
}

#[test]
fn version_words_and_timing() {
    for (version, tone) in [("7", PAPER), ("14", INK)] {
        assert_read(version, Level::M, |print, rng| {
            let far = print.size().x - 8.0;
            let word = rectangle(vec2(far - 3.0, 0.0), vec2(far, 6.0));
            let timing = rectangle(vec2(8.0, 6.0), vec2(far, 7.0));
            let both = move |at: Vec2| {
                let sides = [at, vec2(at.y, at.x)];
                sides.into_iter().any(|at| word(at) || timing(at))
            };
            aslant(rng).shoot(&print.cover(both, tone))
        })
        .where_rqrr_fails();
    }
}
