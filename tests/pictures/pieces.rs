//! Symbols whose lattice is broken in two.

use glam::{Vec2, vec2};
use qrmend::Level;

use crate::camera::Camera;
use crate::check::assert_read;
use crate::print::{GREY, Print};

/// Moves all below a slanted line by `shift`: apart for a tear, together for a pleat.
fn broken(whole: Print, shift: Vec2) -> Print {
    let depth = |at: Vec2| at.y - 15.0 - 0.2 * at.x;
    whole.fresh().layer(
        move |at, _| match (depth(at) < 0.0, depth(at - shift) >= 0.0) {
            (true, _) => whole.tone(at),
            (_, true) => whole.tone(at - shift),
            _ => GREY,
        },
    )
}

#[test]
fn torn_in_two_and_laid_apart() {
    assert_read("5", Level::Q, |print, rng| {
        Camera::new(6.0, rng)
            .margin(9.0)
            .shoot(&broken(print, vec2(1.4, 3.5)))
    })
    .where_rqrr_fails();
}

#[test]
fn pleated_so_that_a_strip_is_hidden() {
    assert_read("5", Level::H, |print, rng| {
        Camera::new(6.0, rng).shoot(&broken(print, vec2(0.5, -2.5)))
    })
    .where_rqrr_fails();
}
