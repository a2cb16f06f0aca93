//! `--merge`: several views of the same codes.

use qrmend::image::{GrayImage, imageops};
use qrmend::{Encoder, Level, Mask};
use serde_json::json;

use crate::formats::gif;
use crate::support::{Folder, blank, png};

const TEXT: &str = "neither half is enough";

fn whole(text: &str) -> GrayImage {
    let encoder = Encoder::new().level(Level::L).mask(Mask::new(2).unwrap());
    encoder.encode(text).unwrap().to_image(4)
}

/// The code under a black patch that starts this far down.
fn covered(text: &str, top: i64) -> GrayImage {
    let mut picture = whole(text);
    imageops::replace(&mut picture, &GrayImage::new(64, 32), 52, top);
    picture
}

fn with_views() -> Folder {
    let folder = Folder::new();
    folder.write("a.png", png(covered(TEXT, 52)));
    folder.write("b.png", png(covered(TEXT, 84)));
    folder.write("whole.png", png(whole(TEXT)));
    folder.write("blank.png", png(blank()));
    folder
}

#[test]
fn views_that_do_not_read_alone_read_together_and_once() {
    let folder = with_views();
    assert_eq!(
        folder.run("decode a.png b.png").says(1, "found a").text(),
        ""
    );
    folder
        .run("decode --merge a.png blank.png b.png whole.png")
        .prints(format!("b.png: {TEXT}\n"));
    folder
        .run("decode --merge whole.png a.png b.png whole.png")
        .prints(format!("whole.png: {TEXT}\n"));
    folder
        .run("decode --merge a.png blank.png")
        .says(1, "alone or merged; found a 25×25");
    let run = folder.run("decode --merge --raw a.png missing.png b.png");
    assert_eq!(run.says(2, "missing.png: no such file").text(), TEXT);
}

#[test]
fn json_has_a_line_for_each_input_and_names_the_views() {
    let folder = with_views();
    folder.write_code("other.png", "other");
    let lines = folder
        .run("decode --merge --json a.png other.png b.png")
        .json();
    assert_eq!((lines.len(), &lines[0]["symbols"]), (3, &json!([])));
    let [alone, merged] = [1, 2].map(|line| &lines[line]["symbols"][0]);
    assert_eq!([&alone["text"], &merged["text"]], ["other", TEXT]);
    assert_eq!(alone["merged"], json!(null));
    let views = json!([{"file": "a.png", "page": 1}, {"file": "b.png", "page": 1}]);
    assert_eq!(merged["merged"], views);
}

#[test]
fn frames_are_views_too() {
    let file = gif(&[covered(TEXT, 52), covered(TEXT, 84)]);
    Folder::new().pipe("decode -", &file).says(1, "found a");
    Folder::new()
        .pipe("decode --merge -", &file)
        .prints(format!("{TEXT}\n"));
}

#[test]
fn views_of_different_codes_are_not_mixed() {
    let folder = with_views();
    folder.write("c.png", png(covered("neither half is enouGh", 84)));
    assert_eq!(
        folder
            .run("decode --merge a.png c.png")
            .says(1, "no code")
            .text(),
        ""
    );
}

#[test]
fn each_view_is_explained_and_no_view_is_overwritten() {
    let folder = with_views();
    folder
        .run("decode a.png --explain why.png")
        .says(1, "found a");
    let one_view = folder.open("why.png").height();
    for _ in 0..2 {
        folder
            .run("decode --merge --raw a.png b.png --explain why.png")
            .prints(TEXT);
        assert!(folder.open("why.png").height() > 2 * one_view);
    }
    folder
        .run("decode --merge --explain whole.png a.png b.png")
        .says(2, "did not draw");
    folder
        .run("repair --merge a.png b.png -o b.png")
        .says(2, "never overwritten");
}

#[test]
fn the_original_is_drawn_from_its_views() {
    let folder = with_views();
    let run = folder.run("repair --merge a.png b.png -s 4 -o clean.png");
    run.says(0, "a.png, b.png: version 2 at level L");
    assert_eq!(folder.open("clean.png").into_luma8(), whole(TEXT));
    folder.run("repair a.png b.png").says(2, "add --merge");
    folder
        .run("repair --merge a.png blank.png")
        .says(1, "alone or merged");
}
