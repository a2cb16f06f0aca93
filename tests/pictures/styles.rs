//! Modules that are not plain squares of ink.

use glam::Vec2;
use qrmend::{Effort, Level};

use crate::camera::Camera;
use crate::check::{assert_read, assert_read_at};
use crate::print::{GREY, INK, PAPER, Print, any_direction, ink_if, waves};

fn from_centre(at: Vec2) -> Vec2 {
    at - at.floor() - 0.5
}

fn in_finder(print: &Print) -> impl Fn(Vec2) -> bool + use<> {
    let finders = print.finders();
    move |at| {
        finders
            .iter()
            .any(|&centre| (at - centre).abs().max_element() < 4.5)
    }
}

#[test]
fn data_only_in_a_dot_at_each_centre() {
    assert_read("3", Level::M, |print, rng| {
        let (art, in_finder, size) = (waves(7.0, rng), in_finder(&print), print.size());
        let print = print.layer(move |at, own| {
            let inside = at.min_element() > 0.0 && at.cmplt(size).all();
            let kept = !inside || in_finder(at) || from_centre(at).abs().max_element() < 0.17;
            if kept { own } else { ink_if(art(at) > 0.0) }
        });
        Camera::new(12.0, rng).shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn finders_dissolved_into_a_picture_with_no_quiet_zone() {
    assert_read("2", Level::H, |print, rng| {
        let (coarse, fine) = (waves(5.0, rng), waves(0.9, rng));
        let print = print.layer(move |at, own| {
            let own = if at.min_element() < 0.0 || at.max_element() > 25.0 {
                GREY
            } else {
                own
            };
            GREY + 0.4 * (own - GREY) + 0.07 * coarse(at) + 0.25 * fine(at)
        });
        Camera::new(18.0, rng).turned(0.0).margin(3.0).shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn dents_in_metal_that_have_no_colour_of_their_own() {
    assert_read_at(Effort::Max, "2", Level::M, |print, rng| {
        let light = any_direction(rng);
        let print = print.layer(move |at, own| {
            let dented = own == INK && from_centre(at).length() < 0.42;
            GREY + if dented {
                0.7 * from_centre(at).dot(light)
            } else {
                0.0
            }
        });
        Camera::new(8.0, rng).noise(0.005).shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn print_fainter_than_the_noise() {
    assert_read_at(Effort::Max, "2", Level::Q, |print, rng| {
        let print = print.layer(|_, own| 0.75 + 0.05 * (own - INK) / (PAPER - INK));
        Camera::new(5.0, rng).noise(0.05).shoot(&print)
    })
    .where_rqrr_fails();
}
