//! The whole scanner, with all its looks, searches and guesses, on pictures past recovery.

use fastrand::Rng;
use qrmend::image::{DynamicImage, Rgb, RgbImage};
use qrmend::{Effort, Level, Scanner};

use crate::camera::Camera;
use crate::check::full_code;
use crate::print::{GREY, INK, PAPER, Print, any_direction, blot, ink_if, speckle};

/// Returns how many pictures gave their own code, and panics if one gives another.
fn try_pictures(seeds: std::ops::Range<u64>) -> usize {
    let read_right = |&seed: &u64| {
        let rng = &mut Rng::with_seed(seed);
        // The smallest symbols have the least parity to go by, and in larger ones a solved block
        // is fed back to the others.
        let (version, level) = [
            ("1", Level::L),
            ("1", Level::M),
            ("2", Level::L),
            ("M1", Level::L),
            ("M2", Level::L),
            ("M3", Level::M),
            ("R7x43", Level::M),
            ("3", Level::H),
            ("4", Level::M),
            ("5", Level::Q),
            ("7", Level::L),
            ("R13x77", Level::H),
        ][rng.usize(..12)];
        let code = full_code(version, level, rng);
        let (print, camera) = (Print::of(&code), Camera::new(4.0, rng));
        let (patch, noise) = (
            blot(print.size(), 0.1 + 0.3 * rng.f32(), rng),
            speckle(1.0, rng),
        );
        let grey = match rng.u8(..5) {
            0 => camera.shoot(&print.cover(patch, [INK, GREY, PAPER][rng.usize(..3)])),
            // Other modules, as clear as the true ones.
            1 => camera.shoot(&print.layer(move |at, own| {
                if patch(at) {
                    ink_if(noise(at) > 0.5)
                } else {
                    own
                }
            })),
            2 => camera.defocus(0.9 + 0.7 * rng.f32()).shoot(&print),
            3 => camera
                .shake(5.0 * any_direction(rng))
                .shoot(&print.cover(patch, GREY)),
            _ => camera.noise(0.5 + 0.5 * rng.f32()).shoot(&print),
        };
        // Tinted, so that the colours are searched too.
        let tinted = RgbImage::from_fn(grey.width(), grey.height(), |x, y| {
            Rgb([grey[(x, y)][0], grey[(x, y)][0], 128])
        });
        let mut scanner = Scanner::new()
            .effort(Effort::Max)
            .prefix(rng.u16(..100).to_string());
        let found = scanner.scan(&DynamicImage::from(tinted));
        assert!(
            found.iter().all(|found| *found.code() == code),
            "seed {seed} gave another symbol"
        );
        !found.is_empty()
    };
    seeds.filter(read_right).count()
}

#[test]
fn ruined_pictures_never_give_another_symbol() {
    let right = try_pictures(0..48);
    // The damage must straddle the limit, or this would show nothing.
    assert!((1..30).contains(&right), "{right} were read");
}

#[test]
#[ignore = "takes some minutes"]
fn hundreds_of_ruined_pictures_never_give_another_symbol() {
    let right = try_pictures(48..448);
    println!("of 400 pictures, {right} gave their own symbol and none gave another");
    assert!((10..250).contains(&right));
}
