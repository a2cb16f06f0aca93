//! What may be lost, and what is said when more is.

use fastrand::Rng;
use qrmend::backup::{Backup, RestoreError};
use qrmend::image::Luma;

use crate::support::{Sheet, WHITE, coarse, print, random_bytes, scan};

#[test]
fn any_30_percent_of_the_symbols_may_be_lost_and_one_more_is_reported() {
    // Six pages have more symbols than GF(256) has points.
    let file = random_bytes(127_000, 1);
    let mut sheets = print(&Backup::new().name("keys.tar"), &file);
    assert_eq!(sheets.len(), 6);
    let mut numbers = Vec::from_iter(1..288);
    Rng::with_seed(1).shuffle(&mut numbers);
    for number in &numbers[..87] {
        sheets[number / 48].erase([number % 48]);
    }
    let restored = scan(sheets.iter().rev()).restore(None).unwrap();
    assert!(restored.bytes() == file);
    assert_eq!(restored.summary().read(), restored.summary().needed());

    sheets[numbers[87] / 48].erase([numbers[87] % 48]);
    let refusal = scan(&sheets).restore(None).unwrap_err().to_string();
    let words = "it takes 201 of its 288 codes, and has 200 whole. For the missing 1,";
    assert!(refusal.contains(words), "{refusal}");
    assert!(refusal.contains(r#"of "keys.tar""#), "{refusal}");
}

#[test]
fn five_pages_survive_the_loss_of_one_and_a_blot_on_each_other() {
    let file = random_bytes(106_000, 2);
    let mut sheets = print(&Backup::new(), &file);
    assert_eq!(sheets.len(), 5);
    let mut rng = Rng::with_seed(2);
    for sheet in &mut sheets {
        // 5 cm across.
        let (centre, radius) = ([rng.i32(400..2100), rng.i32(700..3100)], 295);
        for (x, y, pixel) in sheet.picture.enumerate_pixels_mut() {
            if (x as i32 - centre[0]).pow(2) + (y as i32 - centre[1]).pow(2) < radius * radius {
                *pixel = Luma([20]);
            }
        }
    }
    for lost in 0..5 {
        let rest = sheets.iter().enumerate().filter(|&(page, _)| page != lost);
        let restored = scan(rest.map(|(_, sheet)| sheet)).restore(None).unwrap();
        assert!(restored.bytes() == file);
    }
}

/// Whites out a band that has 22% of each symbol, at a place of its own.
fn cut_every_symbol(sheet: &mut Sheet, rng: &mut Rng) {
    for symbol in 0..sheet.symbols.len() {
        let (start, is_upright) = (0.11 + 0.53 * rng.f32(), rng.bool());
        sheet.paint(symbol, |x, y| {
            let across = if is_upright { x } else { y };
            (start..start + 0.22).contains(&across).then_some(WHITE)
        });
    }
}

fn assert_restored_with_no_symbol_read(len: usize, pages: usize) {
    let (file, mut rng) = (random_bytes(len, 3), Rng::with_seed(3));
    let mut sheets = print(&Backup::new().name("ruined"), &file);
    assert_eq!(sheets.len(), pages);
    for sheet in &mut sheets {
        cut_every_symbol(sheet, &mut rng);
    }
    let pictures = Vec::from_iter(sheets.iter().flat_map(Sheet::close_ups));
    let restored = scan(&pictures).restore(None).unwrap();
    assert!(restored.bytes() == file);
    assert_eq!(restored.summary().read(), 0);
    assert_eq!(restored.summary().name(), Some("ruined"));
}

#[test]
fn a_page_on_which_no_symbol_reads_gives_the_file() {
    assert_restored_with_no_symbol_read(20_480, 1);
}

#[test]
#[ignore = "takes some minutes"]
fn six_pages_on_which_no_symbol_reads_give_the_file() {
    assert_restored_with_no_symbol_read(127_000, 6);
}

#[test]
fn the_same_stripe_through_every_symbol_is_shared_among_the_columns() {
    let file = random_bytes(20_480, 4);
    let mut sheets = print(&Backup::new(), &file);
    for symbol in 0..48 {
        sheets[0].paint(symbol, |x, _| (0.4..0.58).contains(&x).then_some(0));
    }
    let pictures = Vec::from_iter(sheets[0].close_ups());
    let restored = scan(&pictures).restore(None).unwrap();
    assert!(restored.bytes() == file);
    assert_eq!(restored.summary().read(), 0);
}

#[test]
fn two_poor_scans_of_a_page_add_up() {
    let file = random_bytes(3000, 5);
    let sheet = print(&coarse().redundancy(0), &file).remove(0);
    let scans = [0.12..0.48, 0.52..0.88].map(|glare| {
        let mut scan = sheet.clone();
        for symbol in 0..6 {
            scan.paint(symbol, |_, y| glare.contains(&y).then_some(WHITE));
        }
        scan
    });
    assert!(scan(&scans[..1]).restore(None).is_err());
    assert!(scan(&scans).restore(None).unwrap().bytes() == file);
}

#[test]
fn too_little_names_the_pages_to_scan_again() {
    let mut sheets = print(&coarse(), &random_bytes(12_000, 6));
    assert_eq!(sheets.len(), 5);
    sheets[4].erase([1, 2]);
    let refusal = scan([&sheets[0], &sheets[4]]).restore(None).unwrap_err();
    let RestoreError::TooLittle(summary) = &refusal else {
        panic!("{refusal}");
    };
    assert_eq!((summary.read(), summary.needed()), (10, 20));
    assert_eq!(summary.pages_to_scan(), [2, 3, 4, 5]);
    let words = "For the missing 10, scan again pages 2-4 (not seen) or page 5 (seen in part)";
    assert!(refusal.to_string().ends_with(words), "{refusal}");
}
