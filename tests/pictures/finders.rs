//! Finders that are not three crisp squares on clear paper.

use glam::Vec2;
use qrmend::Level;

use crate::camera::Camera;
use crate::check::assert_read;
use crate::print::{PAPER, any_direction, ink_if, rectangle, speckle};

#[test]
fn two_broken_by_scratches() {
    assert_read("3", Level::Q, |mut print, rng| {
        for centre in rng.choose_multiple(print.finders(), 2) {
            let (across, width) = (any_direction(rng), 0.7);
            let scratch = move |at: Vec2| {
                at.distance(centre) < 5.0 && ((at - centre).dot(across) - 0.5).abs() < width / 2.0
            };
            print = print.cover(scratch, PAPER);
        }
        Camera::new(6.0, rng).shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn made_of_dots() {
    assert_read("3", Level::M, |print, rng| {
        let radius = 0.45;
        let between_dots = move |at: Vec2| (at.fract_gl() - 0.5).length() > radius;
        Camera::new(8.0, rng).shoot(&print.cover(between_dots, PAPER))
    })
    .where_rqrr_fails();
}

#[test]
fn round() {
    assert_read("3", Level::M, |print, rng| {
        let print = print.restyle_finders(|at| matches!(at.length(), ..1.5 | 2.5..3.5));
        Camera::new(6.0, rng).shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn hollow_solid_or_open_at_a_corner() {
    let styles: [fn(Vec2) -> bool; 3] = [
        |at| at.abs().max_element() > 2.5,
        |_| true,
        |at| !(1.5..2.5).contains(&at.abs().max_element()) && at.min_element() < 1.5,
    ];
    for style in styles {
        assert_read("3", Level::M, |print, rng| {
            Camera::new(5.0, rng).shoot(&print.restyle_finders(style))
        });
    }
}

#[test]
fn with_clutter_for_a_quiet_zone() {
    assert_read("3", Level::M, |print, rng| {
        let (inside, clutter) = (rectangle(Vec2::ZERO, print.size()), speckle(1.4, rng));
        let print = print.layer(move |at, tone| match inside(at) {
            true => tone,
            false => ink_if(clutter(at) < 0.5),
        });
        Camera::new(5.0, rng).shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn cropped_to_the_very_edge() {
    assert_read("3", Level::M, |print, rng| {
        Camera::new(4.3, rng).turned(0.0).margin(0.0).shoot(&print)
    });
}

#[test]
fn on_a_dark_ground_with_no_quiet_zone() {
    assert_read("3", Level::M, |print, rng| {
        let inside = rectangle(Vec2::ZERO, print.size());
        Camera::new(5.0, rng).shoot(&print.cover(move |at| !inside(at), ink_if(true)))
    })
    .where_rqrr_fails();
}
