//! A session on generated 720p clips from a camera that is held in the hand.

use std::time::Instant;

use fastrand::Rng;
use qrmend::image::{GrayImage, imageops};
use qrmend::{Scanner, Session};

use crate::camera::Camera;
use crate::clutter::{CLUTTER, draw};
use crate::kinds::any_code;
use crate::print::{GREY, Print, any_direction, blot};

const CLIPS: u64 = 30;

/// The frames of a clip in which a picture trembles on a ground of clutter, under fresh noise.
fn clip(seed: u64, picture: Option<GrayImage>) -> impl Iterator<Item = GrayImage> {
    let mut rng = Rng::with_seed(seed);
    let ground = draw(
        &CLUTTER[seed as usize % CLUTTER.len()].1(&mut rng),
        1280,
        720,
    );
    let (x, y, mut noise) = (rng.i64(20..900), rng.i64(20..350), vec![0; 1280 * 720]);
    std::iter::repeat_with(move || {
        let mut frame = ground.clone();
        if let Some(picture) = &picture {
            imageops::replace(
                &mut frame,
                picture,
                x + rng.i64(-4..=4),
                y + rng.i64(-4..=4),
            );
        }
        rng.fill(&mut noise);
        frame
            .iter_mut()
            .zip(&noise)
            .for_each(|(grey, noise)| *grey = grey.saturating_add(noise % 4));
        frame
    })
}

/// Returns whether clean and blurred codes were reported as soon as they should be.
pub fn clips() -> bool {
    let reported_within = |frames: usize, is_blurred: bool| {
        let is_reported = |&seed: &u64| {
            let rng = &mut Rng::with_seed(seed);
            let (code, camera) = (
                any_code(rng),
                Camera::new(3.5 + 1.5 * rng.f32(), rng).noise(0.008),
            );
            let camera = match (is_blurred, seed % 2) {
                (false, _) => camera,
                (true, 0) => camera.defocus(0.7 + 0.22 * rng.f32()),
                (true, _) => camera.shake((2.0 + 2.5 * rng.f32()) * any_direction(rng)),
            };
            let mut session = Session::new(Scanner::new());
            // The camera is already running when the code comes into view.
            let mut frames = clip(seed, None)
                .take(5)
                .chain(clip(seed, Some(camera.shoot(&Print::of(&code)))).take(frames));
            let first =
                frames.find_map(|frame| session.read((&frame).into()).fresh().first().cloned());
            first
                .inspect(|found| assert!(*found.code() == code, "a wrong read"))
                .is_some()
        };
        (0..CLIPS).filter(is_reported).count() as u64
    };
    let (clean, blurred) = (reported_within(1, false), reported_within(15, true));
    println!("clean codes reported on their first frame: {clean} of {CLIPS}");
    println!("blurred codes reported within 15 frames: {blurred} of {CLIPS}");

    let milliseconds = |has_ruin: bool| {
        let of_clip = |seed: u64| {
            let rng = &mut Rng::with_seed(seed);
            let print = Print::of(&any_code(rng));
            let stain = blot(print.size(), 0.4, rng);
            let camera = Camera::new(4.0, rng).defocus(0.7 * (seed % 2) as f32);
            let mut session = Session::new(Scanner::new());
            let time = |frame: GrayImage| {
                let start = Instant::now();
                session.read((&frame).into());
                start.elapsed().as_secs_f64()
            };
            clip(
                seed,
                has_ruin.then(|| camera.shoot(&print.cover(stain, GREY))),
            )
            .take(100)
            .map(time)
            .sum::<f64>()
        };
        (0..6).map(of_clip).sum::<f64>() / 0.6
    };
    let (empty, ruin) = (milliseconds(false), milliseconds(true));
    println!(
        "a frame with no code: {empty:.1} ms; with an unreadable one: {ruin:.1} ms, {:.1} times that",
        ruin / empty
    );
    clean == CLIPS && 10 * blurred >= 9 * CLIPS
}
