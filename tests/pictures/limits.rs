//! Limits that a caller sets: on how far a read may go, and on how long a search may take.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use fastrand::Rng;
use qrmend::image::{GrayImage, imageops};
use qrmend::{Cancel, Effort, Encoder, Level, Merger, Report, Scanner};

use crate::camera::Camera;
use crate::check::full_code;
use crate::print::{GREY, Print, blot};

fn stained(share: f32) -> GrayImage {
    let rng = &mut Rng::with_seed(1);
    let print = Print::of(&full_code("5", Level::H, rng));
    let stain = blot(print.size(), share, rng);
    Camera::new(4.0, rng).shoot(&print.cover(stain, GREY))
}

#[test]
fn a_read_says_how_sure_it_is_and_strict_takes_only_the_surest() {
    let examine = |strict, share| {
        Scanner::new()
            .strict(strict)
            .examine_frame((&stained(share)).into())
    };
    for strict in [false, true] {
        let found = examine(strict, 0.05).into_found().remove(0);
        assert_eq!((found.is_within_limit(), found.evidence()), (true, None));
    }
    let found = examine(false, 0.33).into_found().remove(0);
    assert!(!found.is_within_limit() && found.evidence().unwrap() > 20.0);
    let report = examine(true, 0.33);
    assert_eq!((report.found().len(), report.unread().len()), (0, 1));
}

const CODES: usize = 16;

fn sheet() -> GrayImage {
    let mut sheet = GrayImage::from_pixel(500, 500, [255].into());
    for at in 0..CODES as i64 {
        let code = Encoder::new().encode(format!("number {at}")).unwrap();
        imageops::replace(&mut sheet, &code.to_image(4), at % 4 * 120, at / 4 * 120);
    }
    sheet
}

/// The report of a search that is told to stop when it asks for this time, and how often it asked.
fn stopped_at(stop: usize, picture: &GrayImage) -> (Report, usize) {
    let asked = Arc::new(AtomicUsize::new(0));
    let counter = asked.clone();
    let scanner = Scanner::new().effort(Effort::Max);
    let report = scanner
        .stop_when(move || counter.fetch_add(1, Ordering::Relaxed) >= stop)
        .examine_frame(picture.into());
    (report, asked.load(Ordering::Relaxed))
}

#[test]
fn a_search_that_is_stopped_midway_keeps_what_it_read() {
    let sheet = sheet();
    let (whole, questions) = stopped_at(usize::MAX, &sheet);
    assert_eq!((whole.found().len(), whole.is_cut_short()), (CODES, false));
    let mut counts = Vec::new();
    for stop in 0..questions {
        let (report, asked) = stopped_at(stop, &sheet);
        assert!(report.is_cut_short() && asked == stop + 1);
        counts.push(report.found().len());
        if counts.last() == Some(&CODES) {
            break;
        }
    }
    assert!(counts.is_sorted() && counts.contains(&0) && counts.contains(&(CODES / 2)));
}

#[test]
fn a_search_is_stopped_in_the_middle_of_a_hard_symbol() {
    let ruin = stained(0.55);
    let (whole, questions) = stopped_at(usize::MAX, &ruin);
    assert!(whole.found().is_empty() && questions > 50);
    let (report, _) = stopped_at(questions / 2, &ruin);
    assert!(report.is_cut_short() && report.unread().len() == 1);
}

#[test]
fn a_flag_or_a_time_limit_stops_a_search_and_its_merging() {
    let cancel = Cancel::new();
    cancel.cancel();
    for (mut scanner, is_stopped) in [
        (Scanner::new().cancel_on(cancel), true),
        (Scanner::new().cancel_on(Cancel::when(|| true)), true),
        (Scanner::new().time_limit(Duration::ZERO), true),
        (Scanner::new().cancel_on(Cancel::new()), false),
        (Scanner::new().time_limit(Duration::MAX), false),
    ] {
        let report = scanner.examine_frame((&sheet()).into());
        let mut merger = Merger::new(&scanner);
        let read = merger.add((), &report).len();
        assert_eq!(read, if is_stopped { 0 } else { CODES });
        assert_eq!(
            [report.is_cut_short(), merger.is_cut_short()],
            [is_stopped; 2]
        );
    }
}
