//! What a scan tells besides the message, and what holds between one scan and another.

use fastrand::Rng;
use glam::Vec2;
use qrmend::image::{DynamicImage, GrayImage, imageops};
use qrmend::{Effort, Family, Found, Frame, FrameError, Level, Scanner};

use crate::camera::Camera;
use crate::check::{assert_only, full_code, scan};
use crate::print::{INK, Print, blot};

const CLOCKWISE: [Vec2; 4] = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
const MODULE_PIXELS: f32 = 6.0;

#[track_caller]
fn assert_near(found: &Found, truth: [Vec2; 4], case: &str) {
    // With one finder, the far corners are less sure.
    let slack = match found.version().family() {
        Family::Qr => 0.3,
        _ => 0.75,
    };
    let corners = found.corners();
    let misses = [0, 1, 2, 3].map(|i| truth[i].distance(corners[i].into()) / MODULE_PIXELS);
    assert!(
        misses.iter().all(|&miss| miss < slack),
        "{case}: corners are off by {misses:?} modules"
    );
}

#[test]
fn corners_run_clockwise_from_the_symbols_own_top_left() {
    let rng = &mut Rng::with_seed(0);
    for version in ["1", "7", "M3", "R11x43"] {
        for degrees in [0.0, 33.0, 90.0, 160.0, 250.0] {
            let code = full_code(version, Level::M, rng);
            let print = Print::of(&code);
            let camera = Camera::new(MODULE_PIXELS, rng).turned(degrees);
            let truth = CLOCKWISE.map(|corner| camera.project(&print, corner * print.size()));
            let case = format!("version {version} at {degrees}°");
            let found = scan(camera.shoot(&print));
            assert_near(assert_only(&found, &code, &case), truth, &case);
        }
    }
}

#[test]
fn mirrored_and_inverted_symbols_are_flagged() {
    let rng = &mut Rng::with_seed(0);
    for version in ["2", "M4", "R11x43"] {
        for (mirrored, inverted) in [(false, false), (true, false), (false, true), (true, true)] {
            let code = full_code(version, Level::M, rng);
            let print = Print::of(&code);
            let camera = Camera::new(MODULE_PIXELS, rng);
            let mut picture = camera.shoot(&print);
            let mut truth = CLOCKWISE.map(|corner| camera.project(&print, corner * print.size()));
            if mirrored {
                imageops::flip_horizontal_in_place(&mut picture);
                truth = truth.map(|at| at.with_x(picture.width() as f32 - at.x));
                truth.swap(1, 3);
            }
            if inverted {
                imageops::invert(&mut picture);
            }
            let case = format!("version {version}, mirrored {mirrored}, inverted {inverted}");
            let found = scan(picture);
            let found = assert_only(&found, &code, &case);
            let flags = (found.is_mirrored(), found.is_inverted());
            assert_eq!(flags, (mirrored, inverted), "{case}");
            assert_near(found, truth, &case);
        }
    }
}

#[test]
fn a_frame_ignores_the_bytes_between_its_rows() {
    let rng = &mut Rng::with_seed(0);
    let [left, right] = [(); 2].map(|()| full_code("2", Level::M, rng));
    let camera = Camera::new(4.0, rng);
    let [picture, decoy] = [&left, &right].map(|code| camera.shoot(&Print::of(code)));
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let stride = 2 * width + 3;
    let rows = picture.chunks(width).zip(decoy.chunks(width));
    let mut bytes = Vec::from_iter(rows.flat_map(|(row, decoy)| [row, decoy, &[0; 3]].concat()));
    bytes.truncate(stride * (height - 1) + width);

    let found = Scanner::new().scan_frame(Frame::new(&bytes, width, height, stride).unwrap());
    let corners = assert_only(&found, &left, "the frame").corners();
    assert_eq!(corners, scan(picture)[0].corners());
}

#[test]
fn a_frame_must_fit_its_bytes() {
    let fault = |width, height, stride| Frame::new(&[0; 100], width, height, stride).err();
    assert_eq!(fault(10, 10, 10), None);
    assert_eq!(fault(4, 9, 12), None);
    assert_eq!(fault(5, 9, 12), Some(FrameError::TooShort));
    assert_eq!(fault(10, 10, 9), Some(FrameError::Stride));
    assert_eq!(fault(10, usize::MAX, 10), Some(FrameError::TooShort));
    assert_eq!(fault(10, 3, usize::MAX), Some(FrameError::TooShort));
}

#[test]
fn frames_too_small_for_a_code_are_empty() {
    for (width, height) in [
        (0, 0),
        (0, 50),
        (50, 0),
        (1, 100),
        (100, 1),
        (7, 7),
        (9, 11),
    ] {
        let frame = Frame::new(&[128; 100], width, height, width).unwrap();
        let found = Scanner::new().effort(Effort::Max).scan_frame(frame);
        assert!(found.is_empty());
    }
}

/// Pictures of different sizes, from easy to hopeless.
fn ever_worse() -> Vec<DynamicImage> {
    let picture = |step: u64| -> GrayImage {
        let rng = &mut Rng::with_seed(step);
        let version = ["2", "5", "3"][step as usize % 3];
        let print = Print::of(&full_code(version, Level::Q, rng));
        let (camera, trouble) = (Camera::new(4.0, rng), step as f32 / 8.0);
        if step.is_multiple_of(2) {
            return camera.defocus(trouble).shoot(&print);
        }
        let shape = blot(print.size(), 0.5 * trouble, rng);
        camera.shoot(&print.cover(shape, INK))
    };
    (0..8).map(|step| picture(step).into()).collect()
}

#[test]
fn each_effort_reads_all_that_the_one_before_reads() {
    let mut totals = [0; 3];
    for (step, picture) in ever_worse().iter().enumerate() {
        let mut before = Vec::new();
        let efforts = [Effort::Fast, Effort::Normal, Effort::Max];
        for (effort, total) in efforts.into_iter().zip(&mut totals) {
            let found = Scanner::new().effort(effort).scan(picture);
            let codes = Vec::from_iter(found.iter().map(|found| found.code().clone()));
            let kept = before.iter().all(|code| codes.contains(code));
            assert!(kept, "{effort:?} loses a code in picture {step}");
            *total += codes.len();
            before = codes;
        }
    }
    assert!(0 < totals[0] && totals[0] < totals[2], "{totals:?}");
}

#[test]
fn a_scanner_that_is_used_again_gives_what_a_new_one_gives() {
    let mut reused = Scanner::new();
    for (step, picture) in ever_worse().iter().enumerate().rev() {
        let [again, fresh] = [&mut reused, &mut Scanner::new()]
            .map(|scanner| format!("{:?}", scanner.examine(picture)));
        assert!(again == fresh, "picture {step}");
    }
}

#[test]
fn a_typed_grid_may_be_light_on_dark() {
    let typed = qrmend::Encoder::new().encode("negative").unwrap().to_grid();
    let swapped = typed.replace('#', "0").replace('.', "1");
    let report = Scanner::new().examine_grid(&swapped.parse().unwrap());
    assert_eq!(report.found()[0].text(), Some("negative"));
    assert!(report.found()[0].is_inverted());
}
