//! A code's fate does not depend on its neighbours.

use fastrand::Rng;
use qrmend::image::{GrayImage, Luma, imageops};
use qrmend::{Check, Code, Effort, Encoder, Flaw, Level, Scanner};

use crate::camera::Camera;
use crate::check::full_code;
use crate::clutter::{CLUTTER, draw, page};
use crate::kinds::{KINDS, any_code};
use crate::print::{GREY, Print, blot};

fn codes_in(picture: &GrayImage, effort: Effort) -> Vec<Code> {
    let found = Scanner::new().effort(effort).scan_frame(picture.into());
    found.iter().map(|found| found.code().clone()).collect()
}

#[test]
fn what_reads_alone_reads_on_a_cluttered_page() {
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let take = |at: usize| {
            let code = any_code(rng);
            let picture = KINDS[at % 5].1(Print::of(&code), 0.7 * rng.f32(), rng);
            (code, picture)
        };
        let (codes, pictures): (Vec<_>, Vec<_>) = (0..15).map(take).unzip();
        let alone = Vec::from_iter(
            pictures
                .iter()
                .flat_map(|picture| codes_in(picture, Effort::Normal)),
        );
        let together = codes_in(&page(&pictures, rng), Effort::Normal);
        let lost = (0..codes.len())
            .filter(|&at| alone.contains(&codes[at]) && !together.contains(&codes[at]));
        let lost = Vec::from_iter(lost.map(|at| KINDS[at % 5].0));
        assert!(lost.is_empty(), "seed {seed} lost {lost:?}");
        assert!(alone.len() >= 14 && together.iter().all(|code| codes.contains(code)));
    }
}

#[test]
fn each_kind_mostly_reads_when_it_is_mild() {
    for (name, scene) in KINDS {
        let is_read = |&seed: &u64| {
            let rng = &mut Rng::with_seed(seed);
            let code = any_code(rng);
            codes_in(&scene(Print::of(&code), 0.4, rng), Effort::Normal) == [code]
        };
        assert!((0..5).filter(is_read).count() >= 4, "{name}");
    }
}

#[test]
fn clutter_gives_nothing_read_or_unread() {
    for (seed, (name, clutter)) in (0..).zip(CLUTTER) {
        let picture = draw(&clutter(&mut Rng::with_seed(seed)), 640, 480);
        let report = Scanner::new().examine_frame((&picture).into());
        assert!(
            report.found().is_empty() && report.unread().is_empty(),
            "{name}"
        );
    }
}

#[test]
fn another_kind_of_barcode_is_not_worked_on() {
    let (_, data_matrix) = CLUTTER.iter().find(|own| own.0 == "data matrix").unwrap();
    let picture = draw(&data_matrix(&mut Rng::with_seed(1)), 640, 480);
    let report = Scanner::new().trace(true).examine_frame((&picture).into());
    let steps = report.trace().iter();
    let mut blobs = steps.filter(|step| step.detector() == "blobs");
    assert!(blobs.clone().count() > 0 && blobs.all(|step| step.method().is_none()));
}

#[test]
fn a_full_sheet_loses_none_to_its_neighbours_finders() {
    let rng = &mut Rng::with_seed(0);
    let mut sheet = GrayImage::from_pixel(10 * 183 + 12, 10 * 183 + 12, Luma([255]));
    for at in 0..100 {
        let picture = full_code("10", Level::L, rng).to_image(3);
        imageops::replace(&mut sheet, &picture, at % 10 * 183, at / 10 * 183);
    }
    assert_eq!(codes_in(&sheet, Effort::Fast).len(), 100);
}

#[test]
fn four_codes_on_a_sheet_are_not_taken_for_a_fifth() {
    let mut sheet = GrayImage::new(20 * 87, 20 * 87);
    for at in 0..400 {
        let code = Encoder::new().encode(format!("label {at:05}")).unwrap();
        imageops::replace(&mut sheet, &code.to_image(3), at % 20 * 87, at / 20 * 87);
    }
    let report = Scanner::new().examine_frame((&sheet).into());
    assert_eq!((report.found().len(), report.unread().len()), (400, 0));
}

#[test]
fn a_code_inside_another_is_read_and_fails_the_check_of_the_outer() {
    let outer = Encoder::new()
        .level(Level::H)
        .min_version("12".parse().unwrap());
    let outer = outer.encode("https://bank.example").unwrap();
    let inner = Encoder::new().encode("thief").unwrap();
    for pixels in [2, 4, 6] {
        let (mut picture, patch) = (outer.to_image(8), inner.to_image(pixels));
        let corner = i64::from(picture.width() - patch.width()) / 2;
        imageops::replace(&mut picture, &patch, corner, corner);
        let picture = picture.into();
        let found = Scanner::new().scan(&picture);
        assert_eq!(found.len(), 2, "at {pixels} pixels");
        for found in found {
            let holds_another = Check::new(&picture, &found, None)
                .flaws()
                .contains(&Flaw::HoldsAnother);
            assert!(found.code() == if holds_another { &outer } else { &inner });
        }
    }
}

#[test]
fn a_blurred_symbol_that_does_not_read_is_told_of_and_traced() {
    let rng = &mut Rng::with_seed(3);
    let print = Print::of(&full_code("5", Level::L, rng));
    let stain = blot(print.size(), 0.25, rng);
    let ruin = Camera::new(4.0, rng)
        .defocus(0.75)
        .noise(0.008)
        .shoot(&print.cover(stain, GREY));
    let page = page(&[ruin, any_code(rng).to_image(4)], rng);
    let report = Scanner::new().trace(true).examine_frame((&page).into());
    assert_eq!((report.found().len(), report.unread().len()), (1, 1));
    let methods = |is_read: bool| {
        let steps = report
            .trace()
            .iter()
            .filter(|step| step.is_read() == is_read);
        Vec::from_iter(steps.filter_map(|step| step.method()))
    };
    assert!(methods(true) == ["first look"] && methods(false).contains(&"blur"));
    assert!(
        Scanner::new()
            .examine_frame((&page).into())
            .trace()
            .is_empty()
    );
}
