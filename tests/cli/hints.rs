//! What is known of the text: a pattern, siblings, and the rest of the batch.

use qrmend::image::{GrayImage, Luma};
use qrmend::{Code, Encoder, Level};

use crate::support::{Folder, png, side_by_side};

const PATTERN: &str = r"\d{6};lot=A7;site=north-quay;bay=chilled-goods;qty=\d{1,3}";

fn text(serial: u32) -> String {
    format!("{serial:06};lot=A7;site=north-quay;bay=chilled-goods;qty=12")
}

fn code(serial: u32) -> Code {
    Encoder::new().level(Level::L).encode(text(serial)).unwrap()
}

/// Its first ten columns of data are inked over, which is half as much again as its parity.
fn ruined(serial: u32) -> GrayImage {
    let mut picture = code(serial).to_image(4);
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        if (23..33).contains(&(x / 4)) && (13..33).contains(&(y / 4)) {
            *pixel = Luma([0]);
        }
    }
    picture
}

/// `a.png` is ruined, and its neighbours are in `box/`.
fn labels() -> Folder {
    let folder = Folder::new();
    folder.write("a.png", png(ruined(4217)));
    folder.write("box/b.png", png(code(4216).to_image(4)));
    folder.write("box/c.png", png(code(4218).to_image(4)));
    folder
}

#[test]
fn a_pattern_or_siblings_read_what_nothing_else_does() {
    let folder = labels();
    folder.run("decode a.png --effort max").says(1, "--pattern");
    let pattern = format!("--pattern {PATTERN}");
    for hint in [&pattern, "--like box/b.png --like box/c.png", "--like box"] {
        let run = folder.run(&format!("decode a.png {hint}"));
        run.prints(text(4217) + "\n");
        let run = folder.run(&format!("repair a.png -t grid -o - {hint}"));
        assert_eq!(run.text(), code(4217).to_grid());
    }
}

#[test]
fn a_batch_teaches_only_when_asked_and_keeps_its_order() {
    let folder = labels();
    folder.run("decode a.png box").says(1, "a.png: found a");
    let lines = folder.run("decode --json --like-batch a.png box").json();
    let texts = lines.iter().map(|line| line["symbols"][0]["text"].as_str());
    let expected = [4217, 4216, 4218].map(text);
    assert!(texts.eq(expected.iter().map(|text| Some(&text[..]))));
    assert_eq!(lines[0]["unread"].as_array().unwrap().len(), 0);
}

#[test]
fn a_sheet_is_a_batch() {
    let folder = Folder::new();
    let sheet = side_by_side(&code(4216).to_image(4), &ruined(4217));
    folder.write("sheet.png", png(sheet));
    folder.run("repair sheet.png --like-batch -o new.png");
    let both = folder.run("decode new-01.png new-02.png --raw -q");
    both.prints(text(4216) + &text(4217));
}

#[test]
fn a_false_hint_is_no_filter_and_is_called_false() {
    let folder = labels();
    let run = folder.run("decode box/b.png --pattern [a-z]+");
    run.prints(text(4216) + "\n");
    let run = folder.run("decode a.png --pattern [a-z]+");
    assert!(run.says(1, "the hint contradicts").stdout.is_empty());
}

#[test]
fn hints_that_cannot_be_used_are_refused_by_name() {
    let folder = labels();
    for (hint, words) in [
        (r"--pattern (a)\1", "backreferences"),
        ("--pattern (a{999}){999}", "no code holds"),
        ("--like a.png", "a.png: no code was read"),
        ("--like gone.png", "gone.png"),
        ("--like-batch --merge", "--merge"),
    ] {
        folder.run(&format!("decode a.png {hint}")).says(2, words);
    }
    let before = folder.read("box/b.png");
    let run = folder.run("repair a.png --like box/b.png -o box/b.png");
    run.says(2, "b.png");
    assert_eq!(folder.read("box/b.png"), before);
}
