//! A session over the frames of a camera.

use fastrand::Rng;
use glam::vec2;
use qrmend::image::{GrayImage, Luma, imageops};
use qrmend::{Level, Region, Scanner, Session};

use crate::camera::Camera;
use crate::check::full_code;
use crate::kinds::any_code;
use crate::print::{GREY, Print, blot, rectangle};

/// A frame with pictures in a row, 300 pixels apart.
fn frame(pictures: &[&GrayImage], drift: i64) -> GrayImage {
    let mut frame = GrayImage::from_pixel(1280, 720, Luma([150]));
    for (at, picture) in (0..).zip(pictures) {
        imageops::replace(&mut frame, *picture, 20 + 300 * at + drift, 200 + drift);
    }
    frame
}

fn ruin(pixels: f32, rng: &mut Rng) -> GrayImage {
    let print = Print::of(&full_code("3", Level::L, rng));
    let stain = blot(print.size(), 0.3, rng);
    Camera::new(pixels, rng).shoot(&print.cover(stain, GREY))
}

#[test]
fn a_code_is_fresh_once_and_in_view_while_it_stays() {
    let rng = &mut Rng::with_seed(0);
    let [first, second] = [(); 2].map(|()| any_code(rng).to_image(4));
    let mut session = Session::new(Scanner::new());
    let mut read = |pictures: &[&GrayImage], drift| {
        let update = session.read((&frame(pictures, drift)).into());
        (update.fresh().len(), update.in_view().len())
    };
    assert_eq!(read(&[&first], 0), (1, 1));
    assert_eq!(read(&[&first, &second], 9), (1, 2));
    assert_eq!(read(&[], 0), (0, 0));
    assert_eq!(read(&[&second], 0), (0, 1));
    session.forget();
    assert_eq!(session.read((&frame(&[&first], 0)).into()).fresh().len(), 1);
}

#[test]
fn it_looks_first_where_a_code_was_and_only_in_its_region() {
    let rng = &mut Rng::with_seed(1);
    let codes = [(); 2].map(|()| any_code(rng));
    let both = frame(&[&codes[0].to_image(6), &codes[1].to_image(3)], 0);
    let mut session = Session::new(Scanner::new().max_symbols(1));
    for (region, seen) in [
        (Some(Region::new(310, 100, 9999, 9999)), Some(1)),
        (None, Some(1)),
        (Some(Region::new(0, 0, 310, 720)), Some(0)),
        (Some(Region::new(1280, 0, 10, 10)), None),
        (Some(Region::new(usize::MAX, 5, usize::MAX, 0)), None),
    ] {
        session.set_region(region);
        let update = session.read((&both).into());
        let found = update.in_view().first();
        assert!(
            found.map(|found| found.code()) == seen.map(|at: usize| &codes[at]),
            "{region:?}"
        );
        let left = found.map(|found| found.corners()[0][0].round());
        assert_eq!(left, seen.map(|at| [44.0, 332.0][at]));
    }
}

#[test]
fn ruins_take_turns_with_a_blurred_code() {
    let rng = &mut Rng::with_seed(2);
    let code = any_code(rng);
    let blurred = Camera::new(4.0, rng)
        .defocus(0.85)
        .noise(0.008)
        .shoot(&Print::of(&code));
    let (ruins, mut session) = (
        [(); 2].map(|()| ruin(4.0, rng)),
        Session::new(Scanner::new()),
    );
    let mut updates =
        (0..90).map(|at| session.read((&frame(&[&ruins[0], &ruins[1], &blurred], at % 3)).into()));
    assert!(updates.next().unwrap().fresh().is_empty());
    let update = updates.find(|update| !update.fresh().is_empty()).unwrap();
    assert!(*update.fresh()[0].code() == code && update.unread().len() == 2);
}

#[test]
fn glare_that_moves_gives_the_code_that_no_frame_does() {
    let rng = &mut Rng::with_seed(3);
    let code = full_code("5", Level::L, rng);
    let mut session = Session::new(Scanner::new());
    let mut fresh = Vec::new();
    for at in 0..8 {
        let top = [9.0, 22.0][at % 2];
        let glare = Print::of(&code).cover(rectangle(vec2(9.0, top), vec2(40.0, top + 11.0)), 1.0);
        let frame = frame(&[&Camera::new(4.0, rng).shoot(&glare)], 0);
        assert!(at > 1 || Scanner::new().scan_frame((&frame).into()).is_empty());
        fresh.extend_from_slice(session.read((&frame).into()).fresh());
    }
    assert!(fresh.len() == 1 && *fresh[0].code() == code);
}

#[test]
fn an_unread_symbol_says_whether_it_is_too_small() {
    for (pixels, is_too_small) in [(1.8, true), (4.0, false)] {
        let ruin = ruin(pixels, &mut Rng::with_seed(4));
        let update = Session::new(Scanner::new()).read((&frame(&[&ruin], 0)).into());
        assert_eq!(update.unread()[0].is_too_small(), is_too_small);
    }
}
